// What a visit to the release downloads, and when.

import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { Site, answer, button, painted, shows } from "./harness.js";
import { exportedSite } from "./hosts.js";

const site = new Site();

/** Milliseconds without a byte after which a page is taken to have fetched all that it will. */
const QUIET = 2000;

/**
 * Puts a relay before the server. It counts on the wire, so that headers and the workers' requests are included.
 * @param {import("node:test").TestContext} t
 * @returns {Promise<{ root: string, total: () => Promise<number> }>} Its address, and the bytes that it has passed to the
 *   browser by the time that no more come.
 */
async function meter(t) {
  let bytes = 0;
  const relay = createServer((browser) => {
    const server = connect(Number(new URL(site.url).port), "127.0.0.1");
    server.on("data", (data) => (bytes += data.length));
    for (const socket of [browser, server]) socket.on("error", () => socket.destroy());
    browser.pipe(server).pipe(browser);
  }).listen(0, "127.0.0.1");
  await once(relay, "listening");
  t.after(() => relay.close());
  const total = async () => {
    const before = bytes;
    await sleep(QUIET);
    return bytes === before ? bytes : total();
  };
  return { root: `http://127.0.0.1:${relay.address().port}/`, total };
}

test("the home page with its pictures transfers under 400 kB, and with a solved example under 1.2 MB", async (t) => {
  const { root, total } = await meter(t);
  const page = await site.blank(t, [root]);
  await page.goto(root);
  await page.locator(".card:last-child svg path").last().waitFor({ state: "attached" });
  await page.keyboard.press("End");
  const home = await total();

  await page.locator('a[href^="#/example/"]').first().click();
  await answer(page, "Proved");
  await painted(page, ".boxes", "--proved");
  const solved = await total();
  t.diagnostic(`${home} bytes for the home page, and ${solved} with a solved example`);
  assert.ok(home > 10_000 && home < 400_000, `${home} bytes for the home page`);
  assert.ok(solved > home && solved < 1_200_000, `${solved} bytes with a solved example`);
});

test("a feature's code is fetched when it is opened, on the server and on an exported site", async (t) => {
  const exported = await exportedSite(t);
  for (const root of [site.url, exported.root]) {
    const page = await site.blank(t, [root]);
    /** @type {Set<string>} */
    const parts = new Set();
    page.context().on("request", (request) => {
      const part = /split_(\w+)\.wasm$/.exec(request.url());
      if (part) parts.add(part[1]);
    });
    /** @type {(address: string, selector: string, text: string, expected: string[]) => Promise<void>} */
    const opens = async (address, selector, text, expected) => {
      parts.clear();
      await page.goto(`${root}index.html#/${address}`);
      await shows(page, selector, text);
      assert.deepEqual([...parts].sort(), expected, address);
    };
    await opens("example/two-circles", ".answer h2", "exactly 2 solutions", []);
    await opens("example/tight-bay", ".answer h2", "no plan is shorter", ["bay", "bay_solver"]);
    await opens("example/broken-front", ".front .gap", "gap ≤", ["front", "front_solver"]);
    await opens("example/first-bay", ".answer h2", "moves", []);
  }
  assert.deepEqual(exported.missing, []);
});

test("a part that cannot be fetched is reported, and asked for again", async (t) => {
  const page = await site.blank(t, [site.url], { expected: /Failed to fetch/ });
  await page.goto(`${site.url}#/example/two-circles`);
  await answer(page, "Proved");
  await page.context().route("**/split_compare.wasm", (route) => route.abort(), { times: 1 });
  await button(page, "Compare").click();
  await shows(page, ".notice", "could not be loaded");
  await button(page, "Compare").click();
  await page.locator(".compare").waitFor();

  await page.context().route("**/split_bay_solver.wasm", (route) => route.abort(), { times: 1 });
  await page.goto(`${site.url}#/example/tight-bay`);
  await shows(page, ".answer", "could not be fetched");
  await button(page, "Run").click();
  await answer(page, "no plan is shorter");
});
