// The labs, by pointer and by keyboard, and the help beside an input.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

import { Site, answer, button, download, painted, shows, source } from "./harness.js";

const site = new Site();

/**
 * @param {import("playwright-core").Page} page
 * @param {string} name
 * @returns {import("playwright-core").Locator}
 */
const field = (page, name) => page.getByRole("textbox", { name, exact: true });

test("a function is typed, its interval dragged and nudged, and the address keeps it all", async (t) => {
  const page = await site.open(t);
  await page.locator('.lab-shelf .card svg [style*="var(--proved)"]').first().waitFor({ state: "attached" });
  await page.locator(".lab-shelf .card").first().click();
  await answer(page, "Natural: every value lies in [0, 1], 4 times the sampled range.");

  await field(page, "Function").fill("x - sine(x)");
  await answer(page, /Not computed:.*sine/);
  await field(page, "Function").fill("x^2 - x");
  await field(page, "Range of x").fill("[3, 1]");
  await page.getByText("Write two numbers, the lower first").waitFor();
  await field(page, "Range of x").fill("[1, 3]");
  await answer(page, "[−2, 8]");
  await button(page, "Centre the interval").click();

  const graph = page.locator(".lab-graph .plot");
  await graph.press("ArrowRight");
  await answer(page, "[−1.902, 8.4582]");
  const { x, y, width, height } = await graph.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 - 50, y + height / 2, { steps: 4 });
  await page.mouse.up();
  const [lo, hi] = JSON.parse(await field(page, "Range of x").inputValue());
  assert.ok(lo < 0.9 && Math.abs(hi - lo - 2) < 1e-9, `[${lo}, ${hi}]`);

  await page.locator(".lab-bars .plot").press("ArrowDown");
  await shows(page, ".lab-table tr.selected", /Taylor.*2\.0$/);
  await button(page, "Share").click();
  await page.waitForURL(await page.getByLabel("Link to this lab").inputValue());
  const words = await shows(page, '.answer[aria-busy="false"] h2', "Taylor:");
  await page.reload();
  await answer(page, words);

  await page.keyboard.press("p");
  await page.locator("html[data-presenting]").waitFor({ state: "attached" });
  await button(page, "A pole").click();
  await answer(page, "which is unbounded");
});

test("a system is edited, and each preconditioner's box is set against the hull", async (t) => {
  const [, link] = (await source("app/state/tests/state/fixtures/lab-links-1.txt")).split("\n");
  const page = await site.open(t, link);
  await answer(page, "LP opt:");
  await button(page, "Plain numbers").click();
  await answer(page, "No preconditioner: it leaves a box, where the optimal one is a point.");
  await field(page, "b, row 1").fill("[1, ");
  await answer(page, "row 1 of b cannot be read");
  assert.equal(await field(page, "b, row 1").getAttribute("aria-invalid"), "true");
  await field(page, "b, row 1").fill("3 +/- 1");
  await button(page, "Inverse").press("Enter");
  await answer(page, "Inverse: its box is the optimal one");
  await painted(page, ".lab-plane", "--proved");

  const csv = await download(page.locator(".lab-table").getByRole("button", { name: "Save as CSV" }));
  const hull = csv.split("\n")[1].split(",").slice(1);
  assert.deepEqual(hull.map((cell) => Number(cell).toFixed(6)).map(Number), [2, 0.5, 1.5, 1.5, 2.5]);

  const plane = page.locator(".lab-plane");
  await plane.getByRole("button", { name: "Save this figure" }).click();
  assert.match(await download(button(page, "Save as SVG")), />exact hull</);
  await plane.getByRole("button", { name: "Save this figure" }).click();
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, "Save as PNG").click()]);
  const png = await readFile(await file.path());
  assert.deepEqual([file.suggestedFilename(), png.toString("latin1", 1, 4)], ["linear-plane.png", "PNG"]);
  assert.ok(Math.abs(png.readUInt32BE(16) - 3 * (await plane.locator("canvas").boundingBox()).width) <= 3);

  await page.getByLabel("Unknowns").selectOption("3 unknowns");
  await shows(page, ".answer p", "more unknowns than equations");
  await page.goto(`${site.url}${link.slice(0, -9)}`);
  await shows(page, "[role=alert]", "cut short");
});

test("the help is one key away, and gives the focus back", async (t) => {
  const page = await site.open(t, "#/example/two-circles");
  await answer(page, "Proved:");
  await page.keyboard.press("?");
  await shows(page, ".reference h4", "A system");
  await page.keyboard.press("Escape");
  await page.locator(".reference").waitFor({ state: "detached" });

  const editor = page.locator(".editor textarea");
  await editor.press("F1");
  await page.locator(".reference input:focus").waitFor();
  await page.keyboard.type("loop");
  await shows(page, ".reference article:first-of-type", /^Loops.*for i = 1:2;/s);
  await page.keyboard.press("F1");
  await page.keyboard.press("?");
  assert.match(await editor.inputValue(), /\?/);
  assert.equal(await page.locator(".reference").count(), 0);
});
