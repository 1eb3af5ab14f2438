// Ctrl+Enter sends the request from any box.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) event.target.form?.requestSubmit();
});
// A row of terms shows while a ticked exchange has that limit, or while something is written in it.
document.addEventListener("change", ({ target }) => {
  if (target.name !== "exchanges") return;
  const ticked = new FormData(target.form).getAll("exchanges");
  if (!ticked.length) return;
  for (const row of target.form.querySelectorAll("[data-exchanges]")) {
    const served = row.dataset.exchanges.split(" ").some((code) => ticked.includes(code));
    row.hidden = !served && !row.querySelector("textarea:not(:placeholder-shown), .error");
  }
});
