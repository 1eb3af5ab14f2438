// Refuses a file that is too large before it is sent; a browser may not show an early answer from the server.
const input = document.getElementById("id_file");
const sending = document.getElementById("sending");

input.addEventListener("change", () => {
  const tooLarge = input.files[0]?.size > Number(input.dataset.maxBytes);
  const message = tooLarge ? input.dataset.tooLarge : "";
  input.setCustomValidity(message);
  document.getElementById("id_file_error").textContent = message;
});
input.form.addEventListener("submit", () => (sending.textContent = "Sending…"));
window.addEventListener("pageshow", () => (sending.textContent = ""));
