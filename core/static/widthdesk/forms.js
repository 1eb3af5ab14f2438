// What every form gets without asking. The pages work without this file.

// Each date box gets a calendar that fills it in.
const addCalendars = () => {
  for (const box of document.querySelectorAll(".picked > input:only-child")) {
    const calendar = Object.assign(document.createElement("input"), { type: "date", tabIndex: -1 });
    calendar.ariaLabel = "Pick from a calendar";
    calendar.addEventListener("click", () => calendar.showPicker?.());
    calendar.addEventListener("input", () => (box.value = calendar.value));
    box.after(calendar);
  }
};
addCalendars();
document.addEventListener("htmx:load", addCalendars);

// After a form is refused, its first error comes into view.
const showFirstError = () => {
  const errors = document.querySelectorAll("main :is(.error, .errorlist, .notice.bad[role=alert])");
  const error = [...errors].find((each) => each.textContent.trim() && !each.closest("[hidden]"));
  if (!error) return;
  for (const details of document.querySelectorAll("details")) {
    if (details.contains(error)) details.open = true;
  }
  document.querySelector("main [aria-invalid=true]")?.focus({ preventScroll: true });
  error.scrollIntoView({ block: "center" });
};
if (document.querySelector("main[data-sent]")) addEventListener("load", showFirstError);
document.addEventListener("htmx:afterSettle", ({ detail }) => {
  if (detail.requestConfig?.elt.matches("[data-show-errors]")) showFirstError();
});

const typedFields = (form) => [...form.querySelectorAll("input:not([type=hidden]), select, textarea")];
const postedForms = () => document.querySelectorAll("form[method=post]");

// Back fetches a page anew, with new keys. A form gets back the key that it was sent with, so that it counts once.
const keyName = (form) => `key ${location.href} ${form.getAttribute("action")} ${typedFields(form)[0].name}`;
const keepsItsKey = (form) => form.elements.key && typedFields(form).length;
document.addEventListener("submit", ({ target: form }) => {
  if (keepsItsKey(form)) sessionStorage[keyName(form)] = form.querySelector("[name=key]").value;
});
addEventListener("pageshow", () => {
  if (performance.getEntriesByType("navigation")[0]?.type !== "back_forward") return;
  for (const form of postedForms()) {
    const key = keepsItsKey(form) && sessionStorage[keyName(form)];
    if (key) form.querySelector("[name=key]").value = key;
    // The browser puts back what was typed, without a word to the live preview.
    if (document.getElementById("preview")) setTimeout(() => form.dispatchEvent(new Event("input", { bubbles: true })));
  }
});

// A new page can't be given a chosen file. So a form with a file and other fields is sent from this page.
let leftToBrowser = false;
document.addEventListener("submit", async (event) => {
  const form = event.target;
  const chosen = [...form.querySelectorAll("input[type=file]")].filter((input) => input.files.length);
  if (event.defaultPrevented || leftToBrowser || !chosen.length || typedFields(form).length < 2) return;
  event.preventDefault();
  const body = new FormData(form, event.submitter);
  let response, html;
  form.ariaBusy = "true";
  try {
    // With this header, the page that a redirect leads to leaves its messages for our visit.
    const headers = { "HX-Request": "true" };
    response = await fetch(form.getAttribute("action") ?? location.href, { method: "POST", body, headers });
    html = await response.text();
  } catch {
    const notice = document.getElementById("not-sent");
    notice.hidden = false;
    notice.scrollIntoView({ block: "center" });
    return;
  } finally {
    form.ariaBusy = null;
  }
  const next = response.redirected ? response.url : response.headers.get("HX-Redirect");
  if (next) return location.assign(next);
  const main = new DOMParser().parseFromString(html, "text/html").querySelector("main");
  if (!main?.querySelector("input[type=file]")) {
    // A download, or a refusal with no form. Back from that returns here.
    leftToBrowser = true;
    form.requestSubmit(event.submitter);
    leftToBrowser = false;
    return;
  }
  for (const { name, files } of chosen) {
    const empty = main.querySelector(`input[type=file][name="${name}"]`);
    if (empty && empty.ariaInvalid !== "true") empty.files = files;
  }
  document.querySelector("main").replaceWith(main);
  htmx.process(main);
  addCalendars();
  showFirstError();
});
