// Reloads the page when `./x dev` has made any of its files again. No other build has this script.

/** Milliseconds between two looks. */
const PERIOD = 300;

/** @type {string | undefined} */
let shown;

setInterval(async () => {
  // No answer means that the server is being restarted.
  const response = await fetch(new URL("version.txt", import.meta.url)).catch(() => undefined);
  if (!response?.ok) return;
  const version = await response.text();
  if (version !== (shown ??= version)) location.reload();
}, PERIOD);
