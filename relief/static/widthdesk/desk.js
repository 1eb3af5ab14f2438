// The form that asks for relief.
const requestForm = document.getElementById("request");

// Ctrl+Enter sends the request from any box.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) event.target.form?.requestSubmit();
});

// A row of terms shows while a ticked exchange has that limit, or while something is written in it.
const WRITTEN = "textarea:not(:placeholder-shown), textarea:focus, .error";
requestForm.addEventListener("input", () => {
  const ticked = new FormData(requestForm).getAll("exchanges");
  if (!ticked.length) return;
  for (const row of requestForm.querySelectorAll("[data-exchanges]")) {
    const served = row.dataset.exchanges.split(" ").some((code) => ticked.includes(code));
    row.hidden = !served && !row.querySelector(WRITTEN);
  }
  const bands = requestForm.querySelector(".bands");
  if (bands?.querySelector(WRITTEN)) bands.open = true;
});

// Back fetches the newest version, but the browser fills in what was typed over the one that was opened.
addEventListener("pageshow", () => {
  const { version } = requestForm.elements;
  const cameBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
  if (cameBack && history.state?.version) version.value = history.state.version;
  else history.replaceState({ version: version.value }, "");
});
