// Looking into a run: one selection and one timeline for every view, the strategy, themes and screen sizes.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Site, answer, button, download, drop, exported, painted, shows } from "./harness.js";

const site = new Site();

async function solved(t, example, options) {
  const page = await site.open(t, `#/example/${example}`, options);
  await answer(page, "Proved:");
  return page;
}

const nodes = async (page) => JSON.parse(await exported(page)).outcome.nodes;

test("a selection made in one view shows in the others", async (t) => {
  const page = await solved(t, "two-circles");
  await page.getByLabel("Preset").selectOption("Propagation + Newton");
  await button(page, "Run").click();
  await shows(page, ".effort", /^3 nodes/);
  await button(page, "solution 2").click();
  await shows(page, ".inspector", "Proved to hold exactly one solution.");
  const node = await page.locator(".inspector h2").textContent();

  await page.locator(".tree .plot").focus();
  await page.keyboard.press("ArrowUp");
  await shows(page, ".inspector", /Split in two at [xy] = .*Why split/);
  assert.equal(await page.locator("tr.selected").count(), 0);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowRight");
  await shows(page, ".inspector h2", node);
  await shows(page, "tr.selected th", "2");

  // The root's first cut takes the domain's corners.
  await page.locator(".boxes .plot").click({ position: { x: 75, y: 75 } });
  await shows(page, ".inspector header", /Node 0\s*the root/);
  await page.keyboard.press("Escape");
  await shows(page, ".inspector h2", "Search");
});

test("the timeline steps, scrubs and plays", async (t) => {
  const page = await solved(t, "wave-and-ellipse");
  const length = await nodes(page);
  await page.getByRole("slider").fill("3");
  await shows(page, ".transport output", `node 3 of ${length}`);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  await shows(page, ".inspector h2", "Node 0");
  await shows(page, ".track .legend", "waiting 2");
  await page.getByLabel("Playback speed").selectOption("20 a second");
  await page.getByRole("slider").press("Space");
  await shows(page, ".transport output", `node ${length} of ${length}`);
  await button(page, "Play").waitFor();
});

test("a large paving arrives whole, and its last box can be reached in the table and the tree", async (t) => {
  const page = await solved(t, "two-circles");
  const input = "variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 <= 2; end";
  await drop(page, "disc.json", JSON.stringify({ kind: "solve", input, settings: { contractors: ["hc4"], eps_min: 0.001 } }));
  const boxes = (await answer(page, /all solutions lie in/)).match(/[\d,]{6,}/)[0];
  await shows(page, ".track .legend", `kept ${boxes}`);
  await painted(page, ".boxes", "--undecided");
  await page.getByLabel("Page of the table").press("End");
  await shows(page, ".solutions .aside", `–${boxes} of ${boxes}`);
  await page.locator(".solutions tbody tr").last().click();
  await shows(page, ".inspector", `Box ${boxes.replace(",", "")} of the answer`);
  await page.locator(".tree .plot").press("ArrowUp");
  await shows(page, ".inspector", "Split in two");
  assert.ok(await button(page, "Show the whole tree").isEnabled());
});

test("a strategy changes the search and not the answer", async (t) => {
  const page = await solved(t, "springs");
  const [headline, before] = [await answer(page, "exactly"), await nodes(page)];
  await page.getByLabel("Preset").selectOption("Propagation + Newton");
  await shows(page, ".remarks", "have changed since this run");
  await button(page, "Run again").click();
  await page.locator(".remarks li").waitFor({ state: "detached" });
  await answer(page, headline);
  assert.ok((await nodes(page)) > before);

  await page.getByText("Precision and limits").click();
  await page.getByLabel("Node limit").fill("many");
  await shows(page, ".field [role=alert]", "Write a whole number");
  await page.getByLabel("Node limit").fill("4");
  await page.keyboard.press("Control+Enter");
  await answer(page, "So far:");
  assert.equal(await nodes(page), 4);
});

test("an operator of the registry is picked with its parameters, and a bad value is named", async (t) => {
  const page = await solved(t, "wave-and-ellipse");
  await page.getByText("Operators", { exact: true }).click();
  await button(page, "TEC").click();
  await page.getByLabel("TEC: nodes").pressSequentially("12x");
  await button(page, "Run").click();
  await answer(page, /Not solved:.*nodes/);
  await page.getByLabel("TEC: nodes").press("End");
  await page.keyboard.press("Backspace");
  await button(page, "Run").click();
  await answer(page, "Proved: exactly 10 solutions.");
  await shows(page, ".boxes .legend", "cut by TEC");
  assert.deepEqual(JSON.parse(await exported(page)).job.settings.contractors, ["hc4", "newton", "tec:nodes=12"]);
});

test("figures save as SVG, and the solutions as CSV", async (t) => {
  const page = await solved(t, "two-circles");
  await painted(page, ".boxes", "--proved");
  await page.locator(".boxes").getByRole("button", { name: "Save this figure" }).click();
  const svg = await download(button(page, "Save as SVG"));
  const labels = await page.evaluate(
    (svg) => [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text")].map((text) => text.textContent),
    svg,
  );
  assert.ok(labels.includes("x →") && labels.includes("−2"), `${labels}`);
  const rows = (await exported(page, "Table")).trim().split("\n");
  assert.deepEqual(rows.map((row) => row.split(",")[0]), ["verdict", "unique", "unique"]);
});

test("canvases follow the theme, which is remembered, and the screen's density", async (t) => {
  const page = await solved(t, "two-circles", { colorScheme: "dark", deviceScaleFactor: 2 });
  const theme = () => page.locator("html").getAttribute("data-theme");
  assert.equal(await theme(), "dark");
  await painted(page, ".boxes", "--proved");
  assert.equal(await page.locator(".boxes canvas").evaluate((canvas) => canvas.width / canvas.clientWidth), 2);
  await button(page, "Switch between light and dark").click();
  assert.equal(await theme(), "light");
  await painted(page, ".boxes", "--proved");
  await page.reload();
  assert.equal(await theme(), "light");
});

test("the workbench fits 1280 x 720, and stacks on a phone", async (t) => {
  const page = await solved(t, "springs");
  const extent = () => page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
  await page.getByText("Operators", { exact: true }).click();
  await page.getByText("Precision and limits").click();
  assert.deepEqual(await extent(), [1280, 720]);
  await page.setViewportSize({ width: 375, height: 740 });
  assert.equal((await extent())[0], 375);
  for (const panel of [".answer", ".tree", ".boxes", ".editor"]) {
    assert.equal((await page.locator(panel).boundingBox()).width, 375, panel);
  }
});
