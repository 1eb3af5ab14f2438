// Refuses files that are too large before they are sent; a browser may not show an early answer from the server.
// The form is replaced when it comes back with an error, so this listens on the document.
document.addEventListener("change", ({ target: { form } }) => {
  const inputs = [...(form?.querySelectorAll("[data-max-bytes]") ?? [])];
  if (!inputs.length) return;
  const shown = inputs.filter((input) => input.offsetParent);
  const size = shown.reduce((sum, input) => sum + (input.files[0]?.size ?? 0), 0);
  const [first] = inputs;
  const message = size > Number(first.dataset.maxBytes) ? first.dataset.tooLarge : "";
  first.setCustomValidity(message);
  const place = document.getElementById("id_file_error");
  if (place) place.textContent = message;
});
