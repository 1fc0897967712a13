// The lessons, each walked to its end by a student who predicts right; a lecturer's own lesson; and presenting.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { BINARY, Site, answer, button, drop, shows, source } from "./harness.js";

const site = new Site();

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{ nodes: number, moves: unknown[] }} Outcome */

/** @param {Outcome} outcome */
const nodes = (outcome) => outcome.nodes;
/** @param {Outcome} outcome */
const moves = (outcome) => outcome.moves.length;

/**
 * Each step's answer, worked out by hand: a number, an interval's ends, or the beginning of an option. A function takes
 * it from the command line's outcome instead.
 * @type {Record<string, (number | number[] | string | ((outcome: Outcome) => number))[]>}
 */
const ANSWERS = {
  intervals: [[4, 16], [13, 52], "No point", [0, 10], "Cut it in two", nodes, [0, 1], [0.16, 0.36]],
  propagation: [[3, 6], [-9, 21], [4, 9], [2, 3], "None", 0, nodes],
  "proving-a-root": [0, [2, 4], [1.5 - 0.25 / 2, 1.5 - 0.25 / 4], "It has exactly one", "Nothing is proved", 2],
  // The cost's derivative, x/4 + π cos(πx), vanishes at 1.463.
  "branch-and-bound": [2, -1, "It throws it away", 1.463, nodes],
  relaxations: [2, [2, 6], 2, "Less than", nodes, nodes],
  splitting: [[0, 22], 20, nodes, "y", 0.9 + 0.4, "x"],
  // The wave's first trough is where cos(2πx) = 1 / 1.2π: at x = 0.7927, with a risk of 1.629.
  "pareto-fronts": [(5 - 1) ** 2, "No", [0, 4], nodes, 1.629],
  "fill-and-reduce": [3, 6, 4, moves, moves],
  "beam-search": [5 * 4, 37, 2 * 5 * 4, moves, moves],
};

/**
 * What the command line makes of the job with which a step ends.
 * @param {string} lesson The lesson's file.
 * @param {number} step From 0.
 * @returns {Outcome}
 */
function commandLine(lesson, step) {
  const [input, rest] = lesson.split(/^## /m).slice(0, step + 2).join("").split("```\n").slice(-2);
  const settings = Object.fromEntries([...rest.matchAll(/^@set (\w+) (.*)/gm)].map(([, name, value]) => [name, value]));
  const flags = Object.entries(settings).flatMap(([name, value]) => {
    const flag = `--${name.replaceAll("_", "-")}`;
    return value === "true" ? [flag] : [flag, value.replaceAll(" ", "")];
  });
  const goals = input.match(/minimize|maximize/g)?.length ?? 0;
  const command = input.includes("variables") ? ["solve", "optimize", "pareto"][goals] : "bay";
  return JSON.parse(execFileSync(BINARY, [command, "-", "--json", ...flags], { input, encoding: "utf8" }));
}

/**
 * Makes a prediction, and gives the verdict on it.
 * @param {Page} page
 * @param {number | number[] | string} guess
 * @returns {Promise<string>}
 */
async function predict(page, guess) {
  if (typeof guess === "string") {
    await page.locator(".option", { hasText: new RegExp(`^${guess}`) }).click();
  } else {
    for (const [index, value] of [guess].flat().entries()) await page.locator(".guess input").nth(index).fill(`${value}`);
    await page.keyboard.press("Enter");
  }
  return shows(page, ".judgement", /./);
}

test("every lesson leads from the home page to its end, with the known answers", async (t) => {
  const ids = JSON.parse(await source("assets/lessons/index.json")).map((file) => file.replace(".txt", ""));
  assert.deepEqual(ids, Object.keys(ANSWERS));
  const page = await site.open(t, "", { reducedMotion: "reduce" });
  await page.locator(".lessons .card").first().click();
  for (const id of ids) {
    const lesson = await source(`assets/lessons/${id}.txt`);
    for (const [step, known] of ANSWERS[id].entries()) {
      await page.waitForURL(`**/lesson/${id}/${step + 1}`);
      const guess = typeof known === "function" ? known(commandLine(lesson, step)) : known;
      const verdict = await predict(page, guess);
      assert.match(verdict, /^Right/, `${id}, step ${step + 1}: ${guess}`);
      // A count is right within a margin, so its digits are compared too.
      if (typeof known === "function") assert.equal(verdict.replaceAll(",", ""), `Right: ${guess}`);
      await page.locator("main [aria-busy=true]").first().waitFor({ state: "detached" });
      assert.ok(await page.locator("main canvas:visible").count(), `${id}, step ${step + 1} shows no figure`);
      if (step + 1 < ANSWERS[id].length) await button(page, "Next").click();
    }
    await shows(page, ".ending", `${ANSWERS[id].length} of ${ANSWERS[id].length} right`);
    await page.locator(".ending a").click();
  }
  await page.locator(".gallery").waitFor();
});

test("a wrong guess is told how it differs, and exploring leads back to the step", async (t) => {
  const page = await site.open(t, "#/lesson/intervals/2");
  await button(page, "Check").click();
  await shows(page, ".prediction [role=alert]", "Type a number for each end");
  assert.match(await predict(page, [14, 52]), /^Not quite: \[13,\s52\]/);
  await shows(page, ".prediction", "leaves some of it out");

  await button(page, "Explore").click();
  await page.locator(".editor textarea").fill("variables z in [0, 2]; constraints z^2 = 2; end");
  await button(page, "Run").click();
  await answer(page, "Proved:");
  await button(page, "Back to the step").click();
  await shows(page, ".judgement", "Not quite");
  assert.match(await page.locator(".editor textarea").inputValue(), /x\^2 \+ y\^2 = 11/);
});

test("the manual's lesson opens when dropped and travels in a link, and a mistake in it is named", async (t) => {
  const [lesson] = (await source("docs/lessons.md")).match(/^@lesson 1\n[^`]*/m);
  const page = await site.open(t);
  await drop(page, "mine.txt", lesson.replace("left x", "left z"));
  await shows(page, ".notice", /mine.txt was not opened. Step 1 \(A sum\), line 15: in \{about node 0 left z\}/);
  await drop(page, "mine.txt", lesson.replace("Let", "<img src=x>"));
  await shows(page, ".lesson p", "<img src=x> x + y = 7");
  await button(page, "Share").click();
  const student = await site.open(t, await page.getByLabel("Link to this step", { exact: true }).inputValue());
  assert.match(await predict(student, [3, 6]), /^Right/);
  await shows(student, ".lesson", "HC4 has removed 70% of the box");

  await student.goto(`${site.url}#/lesson/none`);
  await shows(student, "[role=alert]", "There is no lesson called none");
});

test("a presentation is magnified, follows a clicker, and is clicked where it is seen", async (t) => {
  const page = await site.open(t, "#/lesson/intervals/3");
  const height = async () => (await page.locator(".lesson h2").boundingBox()).height;
  await page.locator(".option").first().waitFor();
  const usual = await height();
  await page.keyboard.press("p");
  assert.ok((await height()) > 1.25 * usual);
  await page.keyboard.press("PageDown");
  await shows(page, ".judgement", "The answer: No point");
  await page.keyboard.press("PageUp");
  await page.locator(".option").first().waitFor();

  // Up and to the right of the middle lies the box that the step is about.
  const plot = await page.locator(".boxes .plot").boundingBox();
  await page.mouse.move(plot.x + 0.6 * plot.width, plot.y + 0.4 * plot.height);
  await shows(page, ".tooltip", /Node 6/);
  await page.keyboard.press("p");
  assert.equal(await height(), usual);

  await page.goto(`${site.url}#/lab/enclosures`);
  await page.keyboard.press("p");
  await page.locator("[data-presenting] .lab-graph canvas").waitFor();
});
