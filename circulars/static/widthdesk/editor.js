// The grid editor's buttons go to the server, whose answer replaces the form. Nothing typed meanwhile is lost.
const editor = () => document.getElementById("editor");
const boxes = () => [...editor().querySelectorAll("input[name]:not([type=hidden]), select, textarea")];
const keyOf = (box) => (box.type === "checkbox" ? `${box.name}=${box.value}` : box.name);
const property = (box) => (box.type === "checkbox" ? "checked" : "value");
const values = () => new Map(boxes().map((box) => [keyOf(box), box[property(box)]]));
const saves = (button) => button.value === "save" || button.name === "keep_mine";
const say = (text, style) => {
  const status = Object.assign(document.createElement("span"), { textContent: text, className: style });
  document.getElementById("editor-status").replaceChildren(status);
};

// The press that awaits its answer, and the buttons that follow it.
let running = null;
let waiting = [];

// Whether the answer keeps each box where it is. Pasted tiers and a move count whichever button is pressed.
const keepsPlaces = (button) =>
  /^(check|add:|attach:)/.test(button.value) &&
  !boxes().some((box) => /\.paste$|^move\..*\.symbol$/.test(box.name) && box.value);

const press = ({ name, value }) => {
  const button = [...editor().querySelectorAll("button")].find((each) => each.name === name && each.value === value);
  if (button) editor().requestSubmit(button);
};

document.addEventListener(
  "submit",
  (event) => {
    if (event.target !== editor()) return;
    const button = event.submitter;
    if (!running) {
      running = { button, sent: values(), keepsPlaces: keepsPlaces(button), typed: [] };
      // A saved draft's page takes the place of this one, so there would be nowhere to keep more typing.
      editor().inert = saves(button);
      say(saves(button) ? "Saving…" : "Working…", "muted");
      return;
    }
    event.preventDefault();
    event.stopPropagation();
    const isRepeated = [running.button, ...waiting].some((each) => each.value === button.value);
    // Other buttons name their part by its place, which the answer may shift.
    const isSafe = saves(button) || (running.keepsPlaces && !waiting.length);
    if (isSafe && !isRepeated) waiting.push(button);
  },
  { capture: true },
);

// htmx goes by the button that has the focus, which one that had to wait may have lost.
document.addEventListener("htmx:configRequest", ({ target, detail: { formData } }) => {
  if (target !== editor() || !running) return;
  formData.delete("keep_mine");
  formData.set(running.button.name, running.button.value);
});

// What the server said no longer holds for the form.
document.addEventListener("input", ({ target }) => {
  if (target.form === editor()) document.querySelector("#editor-status .good")?.remove();
});

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.target !== editor() || !running || !detail.shouldSwap) return;
  running.typed = [...values()].filter(([key, value]) => running.sent.get(key) !== value);
  running.caret = document.activeElement.selectionStart;
  const answer = new DOMParser().parseFromString(detail.serverResponse, "text/html");
  const isThere = ([key]) => answer.getElementsByName(key.split("=")[0]).length;
  if (running.typed.length && !(running.keepsPlaces && running.typed.every(isThere))) {
    // Only saving stores anything, so the same button can be pressed again on the newer text.
    detail.shouldSwap = false;
    running.typed = [];
    waiting.unshift(running.button);
  }
});

document.addEventListener("htmx:afterSwap", ({ target }) => {
  if (target !== editor() || !running) return;
  const byKey = new Map(boxes().map((box) => [keyOf(box), box]));
  for (const [key, value] of running.typed) {
    const box = byKey.get(key);
    box[property(box)] = value;
    box.closest("details")?.setAttribute("open", "");
    if (box === document.activeElement) box.setSelectionRange?.(running.caret, running.caret);
  }
  if (running.typed.length) say("You have typed since, and that is not checked yet.", "muted");
  else if (saves(running.button) && !document.getElementById("conflict")) showFirstError();
});

// Failures are told in the save bar, which is always in view. The page's own notice would advise a reload.
const tellFailure = (event) => {
  const { status } = event.detail.xhr;
  const what = saves(running.button) ? "Not saved" : "Not done";
  const why = status === 401 ? "You are signed out. Sign in again in another tab, and then try" : "The server didn't answer. Try";
  say(`${what}. ${why} again: what you typed is still here.`, "error");
  // A save that waited behind a failed check is still wanted.
  waiting = waiting.filter(saves);
};

document.body.addEventListener("htmx:afterRequest", (event) => {
  // Once the form is replaced, the event comes from its parent.
  if (event.detail.requestConfig.elt.id !== "editor" || !running) return;
  event.stopPropagation();
  if (event.detail.xhr.getResponseHeader("HX-Redirect")) return;
  if (!event.detail.successful) tellFailure(event);
  editor().inert = false;
  // htmx is not done with this request until its events have been handled.
  setTimeout(() => {
    running = null;
    if (waiting.length) press(waiting.shift());
  });
});
for (const failure of ["htmx:sendError", "htmx:timeout"]) {
  document.body.addEventListener(failure, (event) => event.target === editor() && event.stopPropagation());
}

// Back from the saved draft can bring this page back as it was left.
addEventListener("pageshow", () => {
  running = null;
  editor().inert = false;
});
