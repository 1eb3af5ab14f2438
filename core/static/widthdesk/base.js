// A live update that fails must not leave old figures looking current.
const show = (id, shown) => {
  document.getElementById(id).hidden = !shown;
};
document.addEventListener("htmx:afterRequest", ({ detail: { xhr } }) => {
  // A request that gave way to a newer one says nothing.
  if (!xhr.status) return;
  show("signed-out", xhr.status === 401);
  show("connection-lost", xhr.status >= 400 && xhr.status !== 401);
});
for (const failure of ["htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(failure, () => show("connection-lost", true));
}

document.addEventListener("click", (event) => {
  const question = event.target.closest("[data-confirm]")?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// A form with `data-unsaved` warns before it is left, once it is typed in or the server marks it so.
document.addEventListener("input", ({ target }) => {
  if (target.form?.dataset.unsaved) target.form.dataset.unsaved = "yes";
});
document.addEventListener("htmx:beforeOnLoad", ({ detail: { xhr, elt } }) => {
  if (xhr.getResponseHeader("HX-Redirect")) delete elt.dataset.unsaved;
});
document.addEventListener("submit", ({ target, defaultPrevented }) => {
  if (target.dataset.unsaved && !defaultPrevented) target.dataset.unsaved = "no";
});
// The server shows such a form again as it was sent, so Back needn't offer to post it once more.
if (document.querySelector("form[data-remembered]")) history.replaceState(null, "");
addEventListener("beforeunload", (event) => {
  if (document.querySelector("[data-unsaved=yes]")) event.preventDefault();
});
