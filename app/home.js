// The home page: its markup from index.html, and the gallery that app/site has made. `boot.js` shows it at first, and
// the module from then on (see src/shell/home.rs).

const template = /** @type {HTMLTemplateElement} */ (document.getElementById("home"));
/** The toolbar and the page under it. They last as long as the document, shown or not. */
const [toolbar, main] = document.importNode(template.content, true).children;
/** The elements that the module has a hand in. */
const parts = {
  present: toolbar.querySelector(".present"),
  aside: main.querySelector("aside"),
  picker: main.querySelector("input"),
};
/** @type {Promise<Element | undefined> | undefined} */
let gallery;

toolbar.querySelector(".theme")?.addEventListener("click", () => dispatchEvent(new Event("themetoggle")));
main.querySelector(".open")?.addEventListener("click", () => parts.picker?.click());

/**
 * The same as `fingerprint` in state/src/gallery/mod.rs.
 * @param {Uint8Array} bytes
 * @returns {number}
 */
const fingerprint = (bytes) => bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;

/**
 * Whether one of the files that the gallery was made from has been edited since.
 * @param {[string, number]} source Its path in `assets`, and its fingerprint then.
 * @returns {Promise<boolean>}
 */
async function isEdited([path, built]) {
  const response = await fetch(new URL(`assets/${path}`, import.meta.url));
  return fingerprint(new Uint8Array(await response.arrayBuffer())) !== built;
}

/** @returns {Promise<Element | undefined>} */
async function fetchGallery() {
  const place = /** @type {HTMLElement} */ (main.querySelector(".gallery"));
  const response = await fetch(new URL("gallery.html", import.meta.url)).catch(() => undefined);
  const html = response?.ok ? await response.text().catch(() => undefined) : undefined;
  if (html === undefined) {
    place.innerHTML = '<p class="note error" role="alert">The examples cannot be listed. Reload the page to try again.</p>';
    // The next visit to the home page asks again.
    return (gallery = undefined);
  }
  place.outerHTML = html;
  const shown = /** @type {HTMLElement} */ (main.querySelector(".gallery"));
  // Only the owner of an exported site can have edited its files.
  if (document.documentElement.hasAttribute("data-exported")) {
    const sources = Object.entries(JSON.parse(shown.dataset.sources ?? "{}"));
    const edited = await Promise.all(sources.map((source) => isEdited(source).catch(() => false)));
    shown.toggleAttribute("data-stale", edited.includes(true));
  }
  return shown;
}

/**
 * Puts the home page at the top of the document.
 * @returns {typeof parts}
 */
export function show() {
  if (!main.isConnected) document.body.prepend(toolbar, main);
  gallery ??= fetchGallery();
  return parts;
}

/** @returns {void} */
export function hide() {
  toolbar.remove();
  main.remove();
}

/**
 * The gallery, if it has to be made again. Whoever does that takes its `data-stale` away.
 * @returns {Promise<Element | undefined>}
 */
export async function staleGallery() {
  const shown = await gallery;
  return shown?.hasAttribute("data-stale") ? shown : undefined;
}
