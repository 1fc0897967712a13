// Servers other than Boxwise's own, for the journeys that need one.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";

import { BINARY } from "./harness.js";

/** All that the file server knows. It has no type for WebAssembly, and no index for a folder. */
const TYPES = { ".css": "text/css", ".html": "text/html", ".js": "text/javascript", ".svg": "image/svg+xml" };

/**
 * Starts a server that lasts as long as a test, and gives its address.
 * @param {import("node:test").TestContext} t
 * @param {import("node:http").RequestListener} listener
 * @returns {Promise<string>}
 */
export async function serve(t, listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

/**
 * Exports the site, and serves it from a plain file server under a sub-path.
 * @param {import("node:test").TestContext} t
 * @returns {Promise<{ root: string, folder: string, missing: string[] }>} The site's address and its folder, and the
 *   requests that have found no file.
 */
export async function exportedSite(t) {
  const [top, below] = [await mkdtemp(path.join(tmpdir(), "boxwise-site-")), "courses/week-3/"];
  t.after(() => rm(top, { recursive: true }));
  execFileSync(BINARY, ["export-site", path.join(top, below)]);
  /** @type {string[]} */
  const missing = [];
  const host = await serve(t, async (request, response) => {
    const file = path.join(top, new URL(request.url, "http://host").pathname);
    const content = await readFile(file).catch(() => void missing.push(request.url));
    response.writeHead(content ? 200 : 404, { "content-type": TYPES[path.extname(file)] ?? "application/octet-stream" });
    response.end(content);
  });
  return { root: host + below, folder: path.join(top, below), missing };
}
