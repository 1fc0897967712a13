// Starts a Boxwise server and a Chromium for one file of journeys, and has the steps that journeys share.
//
// BOXWISE_BIN names the binary (target/release/boxwise), and CHROMIUM the browser (the first found on PATH).
// BOXWISE_SITE names a folder that the binary serves in place of its own page.
// BOXWISE_URL names a server that is already running, to be used instead.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, before } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { deflateRawSync } from "node:zlib";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** The binary under test. */
export const BINARY = process.env.BOXWISE_BIN ?? path.join(ROOT, "target/release/boxwise");
/** Milliseconds to wait for anything. Nothing takes this long, unless the machine is overloaded. */
const PATIENCE = 60_000;

/** @returns {string} */
function findChromium() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const found = process.env.CHROMIUM ?? names.flatMap((name) => folders.map((at) => path.join(at, name))).find(existsSync);
  assert.ok(found, "no Chromium on PATH: install one, or name it in CHROMIUM");
  return found;
}

/** @returns {Promise<number>} */
async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (probe.address());
  await once(probe.close(), "close");
  return port;
}

/** A server with a database of its own, and a browser. */
export class Site {
  /** The server's address, with a final slash. */
  url = "";
  #folder = "";
  /** @type {import("node:child_process").ChildProcess | undefined} */
  #server;
  /** @type {import("playwright-core").Browser | undefined} */
  #browser;

  /** Starts before the file's tests, and stops after them. */
  constructor() {
    before(async () => {
      this.#folder = await mkdtemp(path.join(tmpdir(), "boxwise-e2e-"));
      this.url = `${process.env.BOXWISE_URL ?? `http://127.0.0.1:${await freePort()}`}/`;
      if (!process.env.BOXWISE_URL) await this.start();
      const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];
      this.#browser = await chromium.launch({ executablePath: findChromium(), args });
    });
    after(async () => {
      await this.#browser?.close();
      await this.kill();
      await rm(this.#folder, { recursive: true, force: true });
    });
  }

  /**
   * Starts the server, on the same port and database each time.
   * @returns {Promise<void>}
   */
  async start() {
    assert.ok(existsSync(BINARY), `${BINARY} is missing: run cargo build --release`);
    const args = ["serve", "--port", new URL(this.url).port, "--database", path.join(this.#folder, "boxwise.db")];
    const server = (this.#server = spawn(BINARY, args, { stdio: ["ignore", "ignore", "pipe"] }));
    let log = "";
    server.stderr.on("data", (text) => (log += text));
    const isUp = () => fetch(`${this.url}healthz`).then((response) => response.ok, () => false);
    for (const end = Date.now() + PATIENCE; !(await isUp()); await sleep(50)) {
      assert.ok(server.exitCode === null && Date.now() < end, `the server did not start:\n${log}`);
    }
  }

  /**
   * Ends the server as a crash would.
   * @returns {Promise<void>}
   */
  async kill() {
    if (this.#server?.kill("SIGKILL")) await once(this.#server, "exit");
  }

  /**
   * Opens an address in a fresh profile. The test fails if the page throws, panics or loads from another host.
   * @param {import("node:test").TestContext} test
   * @param {string} address Absolute, or relative to the server's.
   * @param {import("playwright-core").BrowserContextOptions} options
   * @returns {Promise<Page>}
   */
  async open(test, address = "", options = {}) {
    const page = await this.blank(test, [this.url], { options });
    await page.goto(new URL(address, this.url).href);
    await page.locator(".toolbar").waitFor();
    return page;
  }

  /**
   * An empty page in a fresh profile. The test fails if it throws, panics or loads from outside some addresses.
   * @param {import("node:test").TestContext} test
   * @param {string[]} roots
   * @param {{ options?: import("playwright-core").BrowserContextOptions, expected?: RegExp }} choices `expected` matches
   *   console errors that the test provokes.
   * @returns {Promise<Page>}
   */
  async blank(test, roots, { options, expected } = {}) {
    assert.ok(this.#browser);
    const context = await this.#browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
    context.setDefaultTimeout(PATIENCE);
    /** @type {string[]} */
    const faults = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("console", (message) => {
      if (expected?.test(message.text())) return;
      // Chromium logs each failed request, and some journeys make requests fail.
      if (message.type() === "error" && !message.text().startsWith("Failed to load resource")) faults.push(message.text());
    });
    context.on("request", (request) => {
      const url = request.url().replace(/^blob:/, "");
      if (!roots.some((root) => url.startsWith(root))) faults.push(`requested ${request.url()}`);
    });
    test.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    return context.newPage();
  }
}

/**
 * A file of the repository.
 * @param {string} name
 * @returns {Promise<string>}
 */
export const source = (name) => readFile(path.join(ROOT, name), "utf8");

/**
 * A self-contained link.
 * @param {object} job
 * @param {object} view
 * @returns {string}
 */
export const link = (job, view) => `#/job/1.${deflateRawSync(JSON.stringify({ job, view })).toString("base64url")}`;

/**
 * @param {Page} page
 * @param {string} name
 * @returns {import("playwright-core").Locator}
 */
export const button = (page, name) => page.getByRole("button", { name, exact: true });

/**
 * Waits until an element's text matches, and gives that text.
 * @param {Page} page
 * @param {string} selector
 * @param {string | RegExp} expected
 * @returns {Promise<string>}
 */
export async function shows(page, selector, expected) {
  const element = page.locator(selector).filter({ hasText: expected }).first();
  try {
    return /** @type {string} */ (await element.textContent());
  } catch {
    return assert.fail(`${selector} should show ${expected}, not ${await page.locator(selector).allTextContents()}`);
  }
}

/**
 * Waits until the answer's headline matches, and gives it.
 * @param {Page} page
 * @param {string | RegExp} expected
 * @returns {Promise<string>}
 */
export const answer = (page, expected) => shows(page, ".answer h2", expected);

/**
 * Drops a file on the page, or several at once.
 * @param {Page} page
 * @param {string} name
 * @param {string | Buffer} content
 * @param {Record<string, string | Buffer>} others The contents of further files, by name.
 * @returns {Promise<void>}
 */
export async function drop(page, name, content, others = {}) {
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const data = new DataTransfer();
      for (const { name, bytes } of files) data.items.add(new File([new Uint8Array(bytes)], name));
      return data;
    },
    Object.entries({ [name]: content, ...others }).map(([name, content]) => ({ name, bytes: [...Buffer.from(content)] })),
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

/**
 * Presses a button that saves a file, and gives the file's text.
 * @param {import("playwright-core").Locator} control
 * @returns {Promise<string>}
 */
export async function download(control) {
  const [file] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return readFile(await file.path(), "utf8");
}

/**
 * Saves a file with the Export dialog, and gives its text.
 * @param {Page} page
 * @param {string} choice
 * @returns {Promise<string>}
 */
export async function exported(page, choice = "Result") {
  await button(page, "Export").click();
  const text = await download(button(page, choice));
  await page.keyboard.press("Escape");
  return text;
}

/**
 * Waits until a canvas holds more than a few pixels of a colour of the theme.
 * @param {Page} page
 * @param {string} selector The canvas, or an ancestor of it.
 * @param {string} token The colour's custom property, such as `--proved`.
 * @returns {Promise<void>}
 */
export async function painted(page, selector, token) {
  await page.waitForFunction(
    ({ selector, token }) => {
      const canvas = /** @type {HTMLCanvasElement | null} */ (document.querySelector(`${selector} canvas`));
      const data = canvas?.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      const hex = getComputedStyle(document.documentElement).getPropertyValue(token).trim();
      const colour = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
      let pixels = 0;
      for (let at = 0; at < data.length; at += 4) {
        if (data[at + 3] > 60 && colour.every((value, channel) => Math.abs(data[at + channel] - value) < 8)) pixels += 1;
      }
      return pixels > 10;
    },
    { selector, token },
    { polling: 100 },
  );
}

/** A system that outlasts any test: it has trillions of solutions. */
export const ENDLESS = `variables x[6] in [-90, 90];
constraints for i = 1:5; sin(x(i) * x(i+1)) = 0.3; end sin(x(6) * x(1) + x(2)) = 0.3; end`;
