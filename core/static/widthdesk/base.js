// A live update that fails must not leave old figures looking current.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const superseded = !detail.error && !detail.xhr.status;
  if (!superseded) document.getElementById("connection-lost").hidden = Boolean(detail.successful);
});
document.addEventListener("htmx:sendError", () => {
  document.getElementById("connection-lost").hidden = false;
});
