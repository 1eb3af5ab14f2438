// The form is replaced when it comes back with an error, so these listen on the document.
const say = (id, text) => (document.getElementById(id).textContent = text);

// Refuses a file that is too large before it is sent; a browser may not show an early answer from the server.
document.addEventListener("change", ({ target: input }) => {
  if (input.id !== "id_file") return;
  const tooLarge = input.files[0]?.size > Number(input.dataset.maxBytes);
  const message = tooLarge ? input.dataset.tooLarge : "";
  input.setCustomValidity(message);
  say("id_file_error", message);
});
