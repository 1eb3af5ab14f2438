// Keeps the board current. Only its table is replaced, so what is being typed stays.
const POLL_MS = 5_000;
const TIMEOUT_MS = 10_000;

if (document.getElementById("board")) {
  const stale = document.getElementById("board-stale");
  let confirmedAt = new Date();
  let askedAt = Date.now();
  let asking = false;

  const showAge = (reached) => {
    const time = confirmedAt.toLocaleTimeString([], { hourCycle: "h23", timeZoneName: "short" });
    stale.hidden = reached;
    stale.querySelector("time").textContent = `${time} on ${confirmedAt.toLocaleDateString([], { dateStyle: "medium" })}`;
    document.getElementById("board").classList.toggle("stale", !reached);
    const badge = document.getElementById("board-confirmed");
    if (badge) badge.textContent = `${reached ? "Live, confirmed" : "As of"} ${time}`;
  };

  const replaceBoard = (html) => {
    const fresh = new DOMParser().parseFromString(html, "text/html").getElementById("board");
    // A proxy's or a sign-in page is no board.
    if (!fresh) throw new Error("The answer has no board.");
    const old = document.getElementById("board");
    old.dataset.update = fresh.dataset.update;
    old.querySelector("h2").replaceWith(fresh.querySelector("h2"));
    const [oldTable, table] = [old, fresh].map((board) => board.querySelector("#board-table"));
    // Most changes are to other people's classes.
    if (table.isEqualNode(oldTable)) return;
    const focused = oldTable.contains(document.activeElement) && document.activeElement.href;
    oldTable.replaceWith(table);
    [...table.querySelectorAll("a")].find((link) => link.href === focused)?.focus({ preventScroll: true });
  };

  const update = async () => {
    if (asking) return;
    asking = true;
    askedAt = Date.now();
    try {
      const url = document.getElementById("board").dataset.update;
      const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
      if (!response.ok) throw new Error(response.statusText);
      if (response.status !== 204) replaceBoard(await response.text());
      confirmedAt = new Date(askedAt);
      showAge(true);
    } catch {
      showAge(false);
    }
    asking = false;
  };

  new Worker(document.currentScript.dataset.ticker).onmessage = () => {
    if (Math.abs(Date.now() - askedAt) >= POLL_MS) update();
  };
  document.addEventListener("visibilitychange", update);
  addEventListener("pageshow", update);
  addEventListener("online", update);
}
