// Decides before the first paint whether the page is embedded (see src/platform/host.rs), and sets its theme: the one that the
// address asks for, or that the user chose, or else the system's.

document.documentElement.toggleAttribute("data-embedded", top !== self || /\/embed(\.html)?$/.test(location.pathname));

const darkScheme = matchMedia("(prefers-color-scheme: dark)");

/** @returns {string | null} */
function chosenTheme() {
  const asked = new URLSearchParams(location.search).get("theme");
  if (asked === "light" || asked === "dark") return asked;
  try {
    return localStorage.getItem("boxwise.theme");
  } catch {
    // Storage is blocked, so no choice was kept.
    return null;
  }
}

/**
 * @param {string} theme
 * @returns {void}
 */
function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  dispatchEvent(new Event("themechange"));
}

/** @returns {void} */
function applyTheme() {
  setTheme(chosenTheme() ?? (darkScheme.matches ? "dark" : "light"));
}

/** @returns {void} */
function toggleTheme() {
  const theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  setTheme(theme);
  try {
    if (!document.documentElement.hasAttribute("data-embedded")) localStorage.setItem("boxwise.theme", theme);
  } catch {
    // Storage is blocked or full, so the choice lasts only as long as the page.
  }
}

darkScheme.addEventListener("change", applyTheme);
// Every toolbar's button sends this.
addEventListener("themetoggle", toggleTheme);
applyTheme();
