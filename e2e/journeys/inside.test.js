// Looking inside a node: each operator's steps, by pointer and by keyboard, in links and in files.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Site, answer, button, download, link, painted, shows, source } from "./harness.js";

const site = new Site();

const says = (page, expected) => shows(page, ".inside[aria-busy=false] .sentence", expected);

/** Steps on until the sentence matches. */
async function stepTo(page, expected) {
  for (let step = 0; step < 60; step += 1) {
    const sentence = await says(page, /./);
    if (expected.test(sentence)) return sentence;
    await page.keyboard.press("ArrowRight");
  }
  return assert.fail(`no step says ${expected}`);
}

test("HC4 is followed by keyboard with the numbers of a hand calculation, and saved", async (t) => {
  const input = "variables x in [1, 4]; y in [3, 9];\nconstraints x^2 + y = 7; end";
  const job = { kind: "solve", input, settings: { contractors: ["hc4"], eps_min: 0.5 } };
  const page = await site.open(t, link(job, { selection: { node: 0 } }));
  await button(page, "HC4").first().press("Enter");
  await says(page, "HC4 receives x in [1, 4] and y in [3, 9].");
  await page.keyboard.press("ArrowRight");
  await says(page, "x² can only take values in [1, 16]");
  await stepTo(page, /narrows x from \[1, 4\] to \[1, 2.001\]/);
  await shows(page, ".inside .note", "bit for bit");
  await painted(page, ".inside", "--undecided");

  await page.locator(".inside").getByRole("button", { name: "Save this figure" }).click();
  assert.match(await download(button(page, "Save as SVG")), /↑ \[1, 16\].*values it must take/s);
  await button(page, "Table").click();
  await shows(page, ".inside tr", /x²\s*\[1, 16\]/);
  assert.match(await download(page.locator(".inside").getByRole("button", { name: "Save as CSV" })), /^"x²",1.0,16.0,/m);

  await page.keyboard.press("End");
  await says(page, "In all, HC4 narrows");
  await button(page, "Next part").click();
  await stepTo(page, /Every point stays in one of the halves/);
  await button(page, "Next node").click();
  await shows(page, ".inside h2", /Inside node [12]$/);
  await page.keyboard.press("Escape");
  await page.locator(".tree .plot").waitFor();
  await shows(page, ".inspector h2", /Node [12]/);
});

test("a root of a run on the server opens to its proof, and a link restores the step", async (t) => {
  const page = await site.open(t, "#/example/two-circles");
  await answer(page, "Proved:");
  await button(page, "Server").click();
  await button(page, "Run").click();
  await shows(page, ".effort", "on the server");
  await answer(page, "Proved:");
  await button(page, "solution 1").click();
  await button(page, "Why?").click();
  const proof = await stepTo(page, /maps a small box around that point strictly into itself/);
  await painted(page, ".inside", "--proved");

  await button(page, "Share").click();
  await button(page, "Make a short link").click();
  for (const label of ["Short link", "Self-contained link"]) {
    const opened = await site.open(t, await page.getByLabel(label, { exact: true }).inputValue());
    await says(opened, proof);
    await button(opened, "Last step").click();
    await says(opened, "The box holds exactly one solution.");
  }
});

test("an optimisation shows its slices, its polytope and lsmear's scores", async (t) => {
  const input = "variables x in [0, 2]; y in [0, 4]; minimize -2*x - 2*y + 0.3*x*y; constraints x^2 + y^2 <= 3; end";
  const settings = { contractors: ["hc4", "3bcid", "xtaylor"], bisector: "lsmear", bounders: ["midpoint"], max_nodes: 3 };
  const page = await site.open(t, link({ kind: "optimize", input, settings }, { selection: { node: 0 } }));
  await page.locator(".inspector").getByRole("button", { name: "3BCID" }).first().click();
  await stepTo(page, /Suppose that [xy] lies in \[/);
  await page.locator(".inspector").getByRole("button", { name: "X-Taylor" }).first().click();
  await stepTo(page, /a polytope that holds every feasible point/);
  await shows(page, ".inside .legend", "the polytope");
  await page.locator(".inspector").getByRole("button", { name: "Why split" }).click();
  await says(page, /A linear program .* [xy] scores \d/);
});

test("a node of a front opens from a link", async (t) => {
  const job = { kind: "pareto", input: await source("assets/examples/broken-front.mbx"), settings: { max_nodes: 9 } };
  const page = await site.open(t, link(job, { selection: { node: 0 }, inside: { step: 1 } }));
  await says(page, /^Up: with /);
  await shows(page, ".inside .note", "bit for bit");
  await button(page, "Back").click();
  await page.locator(".inside").waitFor({ state: "detached" });
});
