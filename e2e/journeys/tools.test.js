// Files from other tools: AMPL's .nl with its names, and the runs that the command line saves.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Site, answer, drop, exported, shows, source } from "./harness.js";

const site = new Site();
const [nl, col, row] = await Promise.all(
  ["nl", "col", "row"].map((extension) => source(`wasm-core/model/tests/nl/fixtures/workshop.${extension}`)),
);
const NAMES = ["hours", "lot[oak]", "lot[<i>pine</i>]", "kiln", "crates"];

test("a .nl file dropped with its names is optimised, and its saved result keeps them", async (t) => {
  const page = await site.open(t);
  await drop(page, "workshop.col", col, { "workshop.nl": Buffer.from(`\ufeff${nl}`, "utf16le"), "workshop.row": row });
  await answer(page, /Proved: the maximum/);
  await shows(page, ".editor .comment", "#blades");
  await shows(page, ".editor .aside", "5 variables");
  const saved = await exported(page);
  assert.deepEqual(JSON.parse(saved).outcome.variables, NAMES);

  const opened = await site.open(t);
  await drop(opened, "workshop.json", saved);
  await shows(opened, ".provenance", "the same answer");
  await shows(opened, "main", "lot[<i>pine</i>]");
  assert.equal(await opened.locator("i", { hasText: "pine" }).count(), 0);
});

test("names may follow their model, and those of another are refused", async (t) => {
  const page = await site.open(t);
  await drop(page, "workshop.col", col);
  await shows(page, ".notice", "open the two together");
  await drop(page, "workshop.nl", nl);
  await answer(page, "Proved:");
  await drop(page, "other.col", "x\ny\n");
  await shows(page, ".notice", "other.col is not of this model");
  await drop(page, "workshop.col", col);
  await page.waitForFunction(() => document.querySelector("textarea")?.value.includes("#kiln"));
  await answer(page, "Proved:");
  assert.deepEqual(JSON.parse(await exported(page)).outcome.variables, NAMES);
});

test("the runs that the command line saves open with their answers", async (t) => {
  const page = await site.open(t);
  for (const kind of ["solve", "optimize", "pareto", "bay"]) {
    const saved = await source(`server/tests/fixtures/run-1-${kind}.json`);
    await drop(page, "run.json", saved);
    await page.waitForFunction((input) => document.querySelector("textarea")?.value === input, JSON.parse(saved).job.input);
    await shows(page, ".provenance", /read from a file. Re-run in this browser/);
    assert.equal(JSON.parse(await exported(page)).outcome.seconds, JSON.parse(saved).outcome.seconds);
  }
});
