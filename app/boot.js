// Starts the page. The home page is plain HTML, so the WebAssembly module is fetched only once it is needed: for any
// other address, or for a button, a key or a file that the home page cannot deal with alone.

import * as home from "./home.js";

/** The keys that do something on every page: the help's and the presentation's. */
const KEYS = ["F1", "?", "p", "P"];
/** The beginnings of the keys under which drafts and runs are stored. The module lists those on the home page. */
const OWN_WORK = ["boxwise.draft.", "boxwise.run."];

const status = /** @type {HTMLElement} */ (document.getElementById("boot"));
const base = /** @type {HTMLBaseElement} */ (document.querySelector("base"));
const root = /** @type {string} */ (base.getAttribute("href"));
/** Ends this script's listeners, once the module has its own. */
const asleep = new AbortController();
/** @type {Promise<{ showPage: (home: object) => void }> | undefined} */
let loading;
/** @type {(() => void) | undefined} Repeats, for the module, what the user last did before it was there. */
let repeat;

/**
 * A short link has no fragment either, but is this page one folder down.
 * @returns {boolean}
 */
const isHome = () => root === "./" && ["", "#/"].includes(location.hash);

/** @returns {NonNullable<typeof loading>} */
function load() {
  loading ??= import("./pkg/app.js").then((module) => module.default().then(() => module));
  // A later attempt fetches it again.
  loading.catch(() => (loading = undefined));
  return loading;
}

/**
 * Hands the page over to the module.
 * @returns {Promise<void>}
 */
async function wake() {
  try {
    const { showPage } = await load();
    if (asleep.signal.aborted) return;
    asleep.abort();
    // The address may have changed so lately that its event has yet to come.
    if (!isHome()) home.hide();
    base.setAttribute("href", root);
    showPage({ ...home, show: showForModule });
    status.remove();
  } catch (error) {
    status.textContent = `Boxwise could not load (${error}). Reload the page, in a browser that runs WebAssembly.`;
    status.hidden = false;
  }
}

/**
 * The module adds its listeners to the home page as soon as this has returned.
 * @returns {ReturnType<typeof home.show>}
 */
function showForModule() {
  if (repeat) setTimeout(repeat);
  repeat = undefined;
  return home.show();
}

/**
 * Wakes the module for an event, and sends it another like it.
 * @param {Event} event
 * @param {Event} again
 * @returns {void}
 */
function hold(event, again) {
  const target = /** @type {EventTarget} */ (event.target);
  event.preventDefault();
  repeat = () => target.dispatchEvent(again);
  status.hidden = false;
  wake();
}

/** @returns {void} */
function followAddress() {
  status.hidden = isHome();
  status.className = isHome() ? "notice" : "blank";
  repeat = undefined;
  if (!isHome()) {
    home.hide();
    wake();
    return;
  }
  home.show();
  // The cards' links must stay in this page, which may be the embedded one, or not be served at its folder's address.
  base.href = location.href;
  if (hasOwnWork()) wake();
  home.staleGallery().then((gallery) => gallery && wake());
}

/** @returns {boolean} */
function hasOwnWork() {
  try {
    return Object.keys(localStorage).some((key) => OWN_WORK.some((prefix) => key.startsWith(prefix)));
  } catch {
    // Storage is blocked, so nothing was kept.
    return false;
  }
}

/**
 * @param {Event} event
 * @param {string} selector
 * @returns {boolean}
 */
const isOn = ({ target }, selector) => target instanceof Element && target.closest(selector) !== null;

/** @type {{ [Name in keyof WindowEventMap]?: (event: WindowEventMap[Name]) => void }} */
const listeners = {
  hashchange: followAddress,
  // A pointer that rests on a button is about to press it.
  pointerover(event) {
    if (isOn(event, ".card, .starters button")) load();
  },
  click(event) {
    if (isOn(event, "[data-starter], .present")) hold(event, new MouseEvent("click", event));
  },
  change(event) {
    hold(event, new Event("change", event));
  },
  keydown(event) {
    if (KEYS.includes(event.key) && !event.ctrlKey && !event.metaKey) hold(event, new KeyboardEvent("keydown", event));
  },
  dragover(event) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    wake();
  },
  drop(event) {
    // The browser takes the files out of the event once it has been handled.
    const dataTransfer = new DataTransfer();
    for (const file of event.dataTransfer?.files ?? []) dataTransfer.items.add(file);
    if (dataTransfer.files.length > 0) hold(event, new DragEvent("drop", { bubbles: true, dataTransfer }));
  },
};

for (const [name, listener] of Object.entries(listeners)) addEventListener(name, listener, { signal: asleep.signal });
followAddress();
