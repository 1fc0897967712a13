// Decides before the first paint whether the page is embedded (see src/host.rs), and sets its theme: the one that the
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

/** @returns {void} */
function applyTheme() {
  document.documentElement.dataset.theme = chosenTheme() ?? (darkScheme.matches ? "dark" : "light");
  dispatchEvent(new Event("themechange"));
}

darkScheme.addEventListener("change", applyTheme);
applyTheme();
