// Loads the page's WebAssembly, and says what to do if that fails.

const boot = /** @type {HTMLElement} */ (document.getElementById("boot"));
try {
  const { default: load, showPage } = await import("./pkg/app.js");
  await load();
  showPage();
  boot.remove();
} catch (error) {
  boot.textContent = `Boxwise could not load (${error}). Reload the page, in a browser that runs WebAssembly.`;
}
