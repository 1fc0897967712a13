// Lints every script of the repository: the journeys here, and the few that the page loads.

import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", "**/node_modules/"] },
  js.configs.recommended,
  // A journey runs in Node and passes functions to the browser.
  { files: ["e2e/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["app/**/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["wasm-core/**"], languageOptions: { globals: globals.worker } },
];
