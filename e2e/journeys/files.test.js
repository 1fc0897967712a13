// Files as people save them, models at the limits, and names that must stay text.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Site, answer, button, download, drop, exported, shows, source } from "./harness.js";

const site = new Site();

test("a spreadsheet's bay and a paper's model are read as clean ones, and an ambiguous number is named", async (t) => {
  const page = await site.open(t);
  const sheet = "Bahía 7;;;\r\n;A;B;C\r\nTier 4;;;\r\nTier 3;;5,00;\r\nTier 2;1;4;\r\nTier 1;3;2;\r\n;;;\r\n";
  await drop(page, "bay.csv", Buffer.from(sheet, "latin1"));
  await answer(page, /2 moves/);
  assert.deepEqual(JSON.parse(await exported(page)).outcome.stacks, [[3, 1], [2, 4, 5], []]);

  await drop(page, "thousands.csv", "0;1.000;0\n1;2;3\n");
  await answer(page, /1\.000.*separator of thousands/);

  await page.locator("textarea").fill("1 variables 𝑥 ∈ [−2, 2];\n2 constraints ½·𝑥² − 1 = 0;  (3.1)\n3 end");
  await button(page, "Run").click();
  await answer(page, "Proved: exactly 2 solutions.");
  await shows(page, ".diagnostics .warning", "equation's number");
});

test("the deepest expression allowed is solved, and a deeper one is refused by name", async (t) => {
  const page = await site.open(t);
  /** @param {number} depth */
  const model = (depth) => `variables x in [1,3]; constraints\n${"abs(1+".repeat(depth)}x${")".repeat(depth)} = ${depth + 2};`;
  await drop(page, "deep.mbx", model(4990));
  await answer(page, "Proved: exactly 1 solution.");
  await page.locator("input[type=file]").setInputFiles({ name: "deeper.mbx", mimeType: "", buffer: Buffer.from(model(50_000)) });
  await answer(page, /limit of 10000/);
});

test("a file's name and its comments stay text", async (t) => {
  const page = await site.open(t);
  const markup = "<img src=x id=planted>";
  await drop(page, `=1+1${markup}.csv`, `// </span></textarea>${markup}\nvariables x in [0,2]; constraints x^2 = 2;`);
  await answer(page, "Proved: exactly 1 solution.");
  await shows(page, ".sheet .comment", markup);

  await button(page, "Export").click();
  const [file] = await Promise.all([page.waitForEvent("download"), download(button(page, "Input"))]);
  assert.match(file.suggestedFilename(), /\.csv\.txt$/);
  await page.keyboard.press("Escape");
  assert.equal(await page.locator("#planted").count(), 0);

  await page.goto(site.url);
  await shows(page, "main", `=1+1${markup}`);
  assert.equal(await page.locator("#planted").count(), 0);
});

test("variables' names stay text in SVG and CSV", async (t) => {
  const page = await site.open(t);
  const names = ["<script>", "=1+1;@b", "c", "d", "e"];
  const model = await source("wasm-core/model/tests/nl/fixtures/workshop.nl");
  await drop(page, "workshop.nl", model, { "workshop.col": names.join("\n") });
  await answer(page, /Proved: the maximum/);
  assert.ok((await download(button(page, "Save as CSV").first())).includes(`"'=1+1;'@b`));

  await page.locator(".boxes").getByRole("button", { name: "Save this figure" }).click();
  const [faults, text] = await page.evaluate((svg) => {
    const figure = new DOMParser().parseFromString(svg, "image/svg+xml");
    return [figure.querySelectorAll("script, parsererror").length, figure.documentElement.textContent];
  }, await download(button(page, "Save as SVG")));
  assert.equal(faults, 0);
  assert.ok(String(text).includes(names[0]), `${text}`);
});
