// A live update that fails must not leave old figures looking current.
const showLost = (lost) => {
  document.getElementById("connection-lost").hidden = !lost;
};
for (const failure of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
  document.addEventListener(failure, () => showLost(true));
}
document.addEventListener("htmx:afterRequest", ({ detail }) => detail.successful && showLost(false));
