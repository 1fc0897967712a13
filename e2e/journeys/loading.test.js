// What a first visit costs.

import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { test } from "node:test";

import { Site, answer } from "./harness.js";

const site = new Site();

test("a first visit, up to a solved example, transfers under 1.5 MB", async (t) => {
  // Counted on the wire, so that headers and the workers' requests are included.
  let bytes = 0;
  const direct = site.url;
  const meter = createServer((browser) => {
    const server = connect(Number(new URL(direct).port), "127.0.0.1");
    server.on("data", (data) => (bytes += data.length));
    for (const socket of [browser, server]) socket.on("error", () => socket.destroy());
    browser.pipe(server).pipe(browser);
  }).listen(0, "127.0.0.1");
  await once(meter, "listening");
  t.after(() => meter.close());
  site.url = `http://127.0.0.1:${meter.address().port}/`;

  const page = await site.open(t);
  await page.waitForLoadState("networkidle");
  await page.locator('a[href^="#/example/"]').first().click();
  await answer(page, "Proved");
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes > 100_000 && bytes < 1_500_000, `${bytes} bytes`);
});
