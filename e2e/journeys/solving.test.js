// The main journey: open or drop a model, and see it solved and drawn, in the browser and on the server.

import assert from "node:assert/strict";
import { test } from "node:test";

import { ENDLESS, Site, answer, button, drop, exported, painted, shows, source } from "./harness.js";

const site = new Site();

/** Drops a model, runs it in both places, and checks that they agree to the last bit. */
async function solveBothWays(t, file, expected) {
  const page = await site.open(t);
  await drop(page, file, await source(`assets/examples/${file}`));
  const outcomes = [];
  for (const venue of ["in this browser", "on the server"]) {
    await shows(page, ".effort", venue);
    await answer(page, expected);
    await painted(page, ".tree", "--proved");
    await painted(page, ".boxes", "--proved");
    const { job, outcome } = JSON.parse(await exported(page));
    assert.equal(job.name, file);
    outcomes.push({ ...outcome, seconds: 0, timeline: await page.locator(".transport output").textContent() });
    if (outcomes.length === 1) {
      await button(page, "Server").click();
      await button(page, "Run").click();
    }
  }
  assert.deepEqual(outcomes[1], outcomes[0]);
  return outcomes[0];
}

test("a dropped system has the same solutions in the browser and on the server", async (t) => {
  const { boxes } = await solveBothWays(t, "robot-arm.mbx", "Proved: exactly 2 solutions.");
  // By the law of cosines, the elbow's angle is plus or minus this.
  const elbow = Math.acos((1.8 ** 2 + 1.2 ** 2 - 2 ** 2 - 1.5 ** 2) / (2 * 2 * 1.5));
  const found = boxes.map(({ box }) => box[1][0]).sort((a, b) => a - b);
  assert.ok(Math.abs(found[0] + elbow) < 1e-8 && Math.abs(found[1] - elbow) < 1e-8, `${found}`);
});

test("a dropped optimisation has the same optimum in the browser and on the server", async (t) => {
  const { lower, upper } = await solveBothWays(t, "camel.mbx", /Proved: the minimum lies in \[−1\.03\d*, −1\.03\d*\]/);
  // The minimum is −1.03162845348987735…, which lies between these two neighbouring floats.
  assert.ok(lower <= -1.0316284534898774 && -1.0316284534898772 <= upper, `[${lower}, ${upper}]`);
});

test("a file in UTF-16 opens, and one that is no text is refused without harm", async (t) => {
  const page = await site.open(t);
  const model = "// racine carrée\r\nvariables x in [0, 2];\r\nconstraints x^2 = 2; end\r\n";
  await page.locator("input[type=file]").setInputFiles({
    name: "root.txt",
    mimeType: "text/plain",
    buffer: Buffer.from(`\ufeff${model}`, "utf16le"),
  });
  await answer(page, "Proved: exactly 1 solution.");
  await drop(page, "photo.png", Buffer.from("89504e470d0a1a0a0000000d4948445200000001000000010806000000", "hex"));
  await shows(page, ".notice", "photo.png was not opened");
  assert.equal(await page.locator("textarea").inputValue(), model.replaceAll("\r", ""));
});

test("an error is shown at its place as it is typed, and a run in either place names it", async (t) => {
  const page = await site.open(t, "#/example/two-circles");
  const model = "variables\n  x in [0, 1];\nconstraints\n  x^2 + wrong = 1; // <b>text</b>\nend";
  await page.locator("textarea").fill(model);
  await shows(page, ".diagnostics .error", /Line 4: .*wrong/);
  assert.equal(await page.locator(".sheet mark").textContent(), "wrong");
  assert.equal(await page.locator(".sheet .comment").textContent(), "// <b>text</b>");
  await page.locator(".diagnostics .error").click();
  assert.equal(await page.locator("textarea").evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd)), "wrong");

  await page.keyboard.press("Control+Enter");
  await answer(page, /Not solved: line 4: .*wrong/);
  await page.locator("textarea").fill(`\n${model}`);
  await button(page, "Server").click();
  await button(page, "Run").click();
  await answer(page, /Not solved: line 5: .*wrong/);

  await page.locator("textarea").fill(model.replace("wrong", "0.75"));
  await button(page, "Run").click();
  await answer(page, "Proved: exactly 1 solution.");
});

test("long lines wrap alike in the text and its colours, and a long text scrolls to its error", async (t) => {
  const page = await site.open(t, "#/example/two-circles");
  const area = page.locator("textarea");
  const model = (lines) => `variables x in [0, 1];\nconstraints\n${`  ${"sin(x)*x + ".repeat(12)}x = 1;\n`.repeat(lines)}x + wrong = 1; end`;
  for (const [lines, wraps] of [[20, true], [500, false]]) {
    await area.fill(model(lines));
    await page.keyboard.press("Control+Home");
    await page.locator(".diagnostics .error", { hasText: `Line ${lines + 3}:` }).click();
    await shows(page, ".sheet mark", "wrong");
    const [mark, frame] = [await page.locator(".sheet mark").boundingBox(), await page.locator(".code").boundingBox()];
    assert.ok(mark.y >= frame.y && mark.y < frame.y + frame.height);
    assert.equal(await area.evaluate((area) => area.scrollWidth <= area.clientWidth && area.scrollHeight <= area.clientHeight), wraps);
    await page.mouse.dblclick(mark.x + mark.width / 2, mark.y + mark.height / 2);
    assert.equal(await area.evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd).trim()), "wrong");
  }
});

test("a run in the browser pauses, steps, resumes and stops, with the answer so far", async (t) => {
  const page = await site.open(t);
  await drop(page, "endless.mbx", ENDLESS);
  await answer(page, /Solving: .* wait/);
  await button(page, "Pause").click();
  await answer(page, "Paused:");
  const { nodes } = JSON.parse(await exported(page)).outcome;
  await button(page, "Step").click();
  await shows(page, ".effort", `${(nodes + 1).toLocaleString("en")} nodes`);
  await button(page, "Resume").click();
  await shows(page, ".remarks", "This is a heavy run");
  await button(page, "Stop").click();
  await answer(page, "So far:");
  const { outcome } = JSON.parse(await exported(page));
  assert.equal(outcome.status, "limit");
  assert.ok(outcome.boxes.some(({ verdict }) => verdict === "pending"));
});

test("Stop ends a worker that does not answer, and the next run gets a new one", async (t) => {
  const page = await site.open(t);
  // A run's commands are strings. Another worker of the same script must still say what kind of file this is.
  const hang = 'addEventListener("message", ({ data }) => { while (typeof data === "string"); });';
  const body = hang + (await source("wasm-core/worker/worker.js"));
  const stuck = (route) => route.fulfill({ contentType: "text/javascript", body });
  await page.locator(".card").first().waitFor();
  await page.route("**/worker.js", stuck);
  await drop(page, "root.mbx", "variables x in [0, 2]; constraints x^2 = 2; end");
  await button(page, "Stop").click();
  await answer(page, "Stopped:");
  await page.unroute("**/worker.js", stuck);
  await button(page, "Run").click();
  await answer(page, "Proved: exactly 1 solution.");
});

test("a model that is run in the same instant as it is typed is solved as its own kind", async (t) => {
  const page = await site.open(t, "#/example/two-circles");
  await answer(page, "Proved: exactly 2 solutions.");
  await page.locator(".editor textarea").evaluate((area) => {
    area.value = "variables x in [-3, 3]; minimize (x - 1)^2 + 5; end";
    area.dispatchEvent(new Event("input", { bubbles: true }));
    area.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true, bubbles: true }));
  });
  await answer(page, /Proved: the minimum lies in \[[45]/);
  assert.equal(JSON.parse(await exported(page)).job.kind, "optimize");
});

test("a model is parsed once for the editor, the views and a comparison, and by a worker", async (t) => {
  const page = await site.blank(t, [site.url]);
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    window.questions = [];
    Worker.prototype.postMessage = function (message, ...rest) {
      if (Array.isArray(message)) window.questions.push(message[0]);
      post.call(this, message, ...rest);
    };
  });
  await page.goto(`${site.url}#/example/two-circles`);
  await answer(page, "Proved: exactly 2 solutions.");
  await shows(page, ".editor .aside", "2 variables, 2 constraints");
  await button(page, "Compare").click();
  await shows(page, ".lane + .lane .answer h2", "Proved: exactly 2 solutions.");
  assert.deepEqual(await page.evaluate(() => window.questions), ["read-model"]);
});

test("settings that follow the model's scale say so, and stay out of the job", async (t) => {
  for (const [example, label] of [["two-circles", "Smallest box width"], ["camel", "Slack in equations"]]) {
    const page = await site.open(t, `#/example/${example}`);
    await answer(page, "Proved");
    await page.getByText("Precision and limits").click();
    assert.equal(await page.getByLabel(label).getAttribute("placeholder"), "auto");
    const { settings } = JSON.parse(await exported(page)).job;
    assert.ok(!("eps_h" in settings) && !("eps_min" in settings), JSON.stringify(settings));
  }
});

test("every warning of an answer can be read beside it, also one that names a line", async (t) => {
  const page = await site.open(t, "#/example/two-circles");
  await answer(page, "Proved");
  const result = JSON.parse(await exported(page));
  result.outcome.warnings = ["the equation on line 3 has a pole", "second", "third", "fourth, on `x`"];
  await drop(page, "warned.json", JSON.stringify(result));
  await shows(page, ".answer .warning", "The equation on line 3 has a pole.");
  await page.getByText("1 more warning").click();
  await page.locator(".answer .warning:visible", { hasText: "Fourth, on x." }).waitFor();
});
