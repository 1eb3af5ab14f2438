// For whoever is signed in: the inbox's count, and moving through decisions by keyboard.
new Worker(document.currentScript.dataset.ticker).onmessage = () => htmx.trigger(document.body, "tick");

document.addEventListener("htmx:afterSettle", () => {
  const count = Number(document.getElementById("pulse").dataset.count);
  document.title = document.title.replace(/^(\(\d+\) )?/, count ? `(${count}) ` : "");
});

document.addEventListener("click", ({ target }) => {
  if (target.id !== "tick-all") return;
  for (const box of target.form.querySelectorAll("[name=item]")) box.checked = true;
});

// No key decides anything: `a` only goes to the button.
document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (target.matches("textarea, select, input:not([type=checkbox])")) return;
  const rows = [...document.querySelectorAll(".inbox > li")];
  const row = target.closest(".inbox > li");
  const step = { j: 1, k: -1 }[key];
  if (step && rows.length) {
    rows[row ? rows.indexOf(row) + step : 0]?.querySelector(".open").focus();
  } else if (step) {
    document.getElementById(step > 0 ? "next-decision" : "previous-decision")?.click();
  } else if (key === "x") {
    row?.querySelector("[name=item]")?.click();
  } else if (key === "a") {
    document.querySelector("[name=acknowledged]:not(:checked), #approve button.primary")?.focus();
  }
});
