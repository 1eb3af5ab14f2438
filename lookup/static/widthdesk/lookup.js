// Conveniences only: the pages work without this file.
const REFRESH_MS = 30_000;

// The exchanges' links were made for the last answer, and the form may have been typed in since.
const keepTyping = (event) => {
  const link = event.target.closest("nav[aria-label=Exchange] a");
  const form = document.querySelector("form.ask, form.filters");
  if (!link || !form) return;
  const query = new URLSearchParams(link.search);
  for (const [name, value] of new FormData(form)) {
    if (name === "exchange") continue;
    // Without its box, even an empty one, the page would fall back on a link's `symbol`.
    if (value || name === "q") query.set(name, value);
    else query.delete(name);
  }
  link.search = query;
};
document.addEventListener("click", keepTyping);
document.addEventListener("auxclick", keepTyping);

const form = document.querySelector("form.ask");
if (form) {
  const box = form.elements.q;
  const suggestions = () => [...form.querySelectorAll("[data-symbol]")];
  const refresh = () => htmx.trigger(form, "refresh");

  form.addEventListener("click", (event) => {
    const suggestion = event.target.closest("[data-symbol]");
    if (!suggestion) return;
    event.preventDefault();
    box.value = `${suggestion.dataset.symbol} `;
    box.focus();
    refresh();
  });

  document.addEventListener("keydown", (event) => {
    const stops = [box, ...suggestions()];
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move && stops.includes(event.target)) {
      event.preventDefault();
      stops[stops.indexOf(event.target) + move]?.focus();
    } else if (event.key === "/" && !event.target.matches("input, select, textarea")) {
      event.preventDefault();
      box.select();
      box.focus();
    }
  });

  let openSteps = [];
  document.addEventListener("htmx:beforeSwap", () => {
    openSteps = [...document.querySelectorAll("#answer details[open]")].map((details) => details.id);
  });
  document.addEventListener("htmx:afterSwap", () => {
    for (const id of openSteps) document.getElementById(id)?.setAttribute("open", "");
    // What belonged to the symbol before goes, unless it has been typed over meanwhile.
    for (const [name, value] of new URLSearchParams(form.elements.given_for.dataset.cleared)) {
      if (form.elements[name]?.value === value) form.elements[name].value = "";
    }
    for (const error of form.querySelectorAll(".error")) {
      if (error.textContent) error.closest("details")?.setAttribute("open", "");
      error.parentElement.querySelector("input, select").ariaInvalid = String(Boolean(error.textContent));
    }
    const spoken = document.getElementById("spoken");
    const words = document.getElementById("answer").dataset.spoken;
    if (spoken.textContent !== words) spoken.textContent = words;
  });

  // A tab that is left open must not go on showing relief that has been withdrawn.
  const refreshIfSeen = () => !document.hidden && box.value && refresh();
  setInterval(refreshIfSeen, REFRESH_MS);
  document.addEventListener("visibilitychange", refreshIfSeen);
}
