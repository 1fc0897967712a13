// The explorer away from its server's own page: exported to a plain file server, and framed by a course page.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Site, answer, button, painted, shows } from "./harness.js";
import { exportedSite, serve } from "./hosts.js";

const site = new Site();

test("an exported site solves, teaches and shares from a plain file server, under a sub-path", async (t) => {
  const { root, missing } = await exportedSite(t);
  const page = await site.blank(t, [root]);
  await page.goto(`${root}index.html`);
  await page.getByRole("link", { name: "Two circles" }).click();
  await answer(page, "exactly 2 solutions");
  await painted(page, ".boxes", "--proved");
  assert.equal(await button(page, "Server").count(), 0);
  await button(page, "Share").click();
  const link = await page.getByLabel("Self-contained link", { exact: true }).inputValue();
  assert.equal(await button(page, "Make a short link").count(), 0);

  const other = await site.blank(t, [root]);
  await other.goto(link);
  await answer(other, "exactly 2 solutions");
  await other.goto(`${root}embed.html#/lesson/propagation`);
  await button(other, "Just show me").click();
  await shows(other, ".judgement", /\[3,\s6\]/);
  assert.deepEqual(missing, []);
});

test("a course page can frame the embed address, and no other", async (t) => {
  const lecturer = await site.open(t, "#/lesson/intervals/3");
  await button(lecturer, "Share").click();
  const snippet = await lecturer.getByLabel("HTML to embed", { exact: true }).inputValue();
  const course = await serve(t, (request, response) => {
    response.writeHead(200, { "content-type": "text/html" });
    response.end(request.url === "/" ? snippet : snippet.replace("embed.html", "index.html"));
  });

  const page = await site.blank(t, [site.url, course], { expected: /frame-ancestors/ });
  const calls = [];
  page.on("request", (request) => request.url().includes("/api/") && calls.push(request.url()));
  await page.goto(course);
  const frame = page.frameLocator("iframe");
  await frame.getByRole("button", { name: "No point" }).click();
  await shows(frame, ".judgement", "Right");
  await button(frame, "Explore").click();
  await frame.locator(".editor textarea").fill("variables z in [0, 2]; constraints z^2 = 2; end");
  await button(frame, "Run").click();
  await answer(frame, "Proved:");
  assert.deepEqual([calls, await page.frames()[1].evaluate(() => localStorage.length)], [[], 0]);

  const refusal = page.waitForEvent("console", (message) => message.text().includes("frame-ancestors"));
  await page.goto(`${course}other`);
  await refusal;
});
