// Taking a search over: moves by hand, the solver's help, and links to a hand-made tree.

import assert from "node:assert/strict";
import { test } from "node:test";

import { ENDLESS, Site, answer, button, link, painted, shows } from "./harness.js";

const site = new Site();

const byHand = (job, moves) => link(job, { hand: { moves } });
const ROOT_OF_TWO = { kind: "solve", input: "variables x in [-3, 3]; constraints x^2 = 2; end", settings: { contractors: ["eval", "newton"] } };

/** Presses a button, and waits for what is said of that move. */
async function move(page, name, remark) {
  await button(page, name).click();
  await shows(page, ".answer[aria-busy=false] .last", remark);
}

test("a system is solved by hand, and its tree survives a reload and both kinds of link", async (t) => {
  const page = await site.open(t, "#/example/two-circles");
  await answer(page, "Proved:");
  const nodes = parseInt(await shows(page, ".effort", "nodes"));
  await move(page, "Take over", "The root is yours.");
  await move(page, "HC4", /HC4 cut \d+% of node 0 away, leaving x in/);
  await shows(page, ".inspector", /Waiting for its turn.*HC4.*Box left/);
  await painted(page, ".boxes", "--series-3");
  await move(page, "Try to prove", "Node 0 cannot be proved yet.");

  await page.getByLabel("Variable to split").selectOption("y");
  await page.getByLabel("Split point").fill("40");
  await shows(page, ".steps .error", "Write a number strictly inside");
  await page.getByLabel("Split point").fill("0.25");
  await move(page, "Split", "You split node 0 at y = 0.25.");
  await shows(page, ".inspector header", /Node 1\s*y ≤ 0.25/);
  await page.keyboard.press("n");
  await shows(page, ".inspector h2", "Node 2");
  await move(page, "What would it do?", /In node 2 the solver would call Evaluation.*take node 1 first/);
  await move(page, "This branch", "The solver dealt with");
  await answer(page, "So far: at least 1 solution.");

  await page.keyboard.press("Control+z");
  await answer(page, "no solution is proved yet");
  await move(page, "Redo", "The solver dealt with");
  await move(page, "All the rest", "The solver dealt with");
  await answer(page, "Proved: exactly 2 solutions.");
  const score = await shows(page, ".versus", new RegExp(`^Your tree took \\d+ nodes.*the solver’s took ${nodes} nodes`));

  await page.reload();
  await shows(page, ".versus", score);
  await button(page, "Share").click();
  await button(page, "Make a short link").click();
  for (const label of ["Short link", "Self-contained link"]) {
    await shows(await site.open(t, await page.getByLabel(label, { exact: true }).inputValue()), ".versus", score);
  }
  await page.keyboard.press("Escape");
  await button(page, "Workbench").click();
  await shows(page, ".effort", `${nodes} nodes`);
  await page.goBack();
  await shows(page, ".versus", score);
});

test("an optimisation is taken over where the timeline stands", async (t) => {
  const page = await site.open(t, "#/example/camel");
  const proved = await answer(page, "Proved:");
  await page.getByRole("slider").fill("5");
  await move(page, "Take over", "The solver dealt with 5 nodes.");
  await answer(page, "So far: the minimum");
  await move(page, "All the rest", "The solver dealt with");
  await answer(page, proved);
  await shows(page, ".versus", "A draw.");

  await move(page, "Start again", "The root is yours.");
  await move(page, "Look for a point", "The best point now costs about 0.");
  await page.getByRole("region", { name: "The solver’s tree" }).getByRole("application").press("ArrowDown");
  await shows(page, ".inspector", /Split in two.*Why split/);
  await button(page, "HC4").and(page.locator(".opens")).first().click();
  await shows(page, ".inside[aria-busy=false]", "Inside node 0");
  await page.keyboard.press("n");
  await page.getByRole("region", { name: "Your tree" }).waitFor();
});

test("a forged move is named, and an endless run of the solver can be stopped", async (t) => {
  const page = await site.open(t, byHand(ROOT_OF_TWO, [{ split: { node: 0, variable: 0, at: 1 } }, { split: { node: 2, variable: 0, at: 0 } }]));
  await shows(page, ".last", /Move 2 cannot be made.*cannot be split at 0, as it lies in \[1, 3\]/);
  await page.getByLabel("Waiting node", { exact: true }).selectOption("Node 2 · x ≥ 1");
  await move(page, "Try to prove", "You proved one solution");

  await page.evaluate((hash) => (location.hash = hash), byHand({ kind: "solve", input: ENDLESS }, []));
  await button(page, "Stop it").click();
  await shows(page, ".versus", "the solver had not finished after");
  assert.equal(await page.getByLabel("Variable to split").locator("option").count(), 6);
});
