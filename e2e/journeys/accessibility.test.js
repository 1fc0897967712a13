// Every page and dialog passes axe-core's default rules, those on colour in both themes, and the main journey needs no pointer.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

import axe from "axe-core";

import { Site, answer, button, drop, shows } from "./harness.js";

const site = new Site();

/**
 * Opens a page. `audit` notes its serious and critical violations as it stands, and the test fails if there were any.
 * `visit` goes to another address without loading the page again.
 */
async function audited(t, address, options) {
  const page = await site.open(t, address, options);
  const found = [];
  t.after(() => assert.ok(found.length === 0, found.join("\n\n")));
  const audit = async (name) => {
    if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
    for (const [colorScheme, rules] of [["dark", { runOnly: ["color-contrast", "link-in-text-block"] }], ["light", {}]]) {
      await page.emulateMedia({ colorScheme });
      await page.locator(`html[data-theme=${colorScheme}]`).waitFor({ state: "attached" });
      const { violations, passes } = await page.evaluate((rules) => {
        // axe-core does not know that a dialog lies on top, and leaves the contrast of covered text undecided.
        document.querySelectorAll("dialog[open]").forEach((dialog) => (dialog.style.zIndex = "100"));
        return window.axe.run({ ...rules, resultTypes: ["violations"] });
      }, rules);
      assert.ok(passes.some((rule) => rule.id === "color-contrast"), `${name} has no text`);
      for (const { id, nodes } of violations.filter(({ impact }) => ["serious", "critical"].includes(impact))) {
        const [{ html, failureSummary }] = nodes;
        found.push(`${name}, ${colorScheme}: ${id} at ${nodes.map((node) => node.target).join(", ")}\n${html}\n${failureSummary}`);
      }
    }
  };
  const dialog = async (opener, name = opener) => {
    await button(page, opener).first().click();
    await page.locator("dialog[open]").waitFor();
    await audit(`the dialog ${name}`);
    await page.keyboard.press("Escape");
  };
  const visit = (hash) => page.evaluate((hash) => (location.hash = hash), hash);
  return { page, audit, dialog, visit };
}

const unfold = (page) => page.locator("main details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));

test("axe-core passes a search's workbench, its dialogs and errors, and the home page", async (t) => {
  const { page, audit, dialog, visit } = await audited(t, "#/example/camel");
  await answer(page, "Proved:");
  await unfold(page);
  await page.getByLabel("Node limit").fill("many");
  await audit("an optimisation");

  await visit("#/example/two-circles");
  await answer(page, "exactly 2");
  await button(page, "solution 2").click();
  await audit("a system");
  // The editor's coloured text can be judged only without the transparent field that covers it.
  await page.locator(".code textarea").evaluate((field) => (field.hidden = true));
  await audit("a model's colours");
  await page.locator(".code textarea").evaluate((field) => (field.hidden = false));
  await button(page, "Why?").click();
  await shows(page, ".inside[aria-busy=false] .sentence", /./);
  await audit("the inside of a node");
  await button(page, "Table").click();
  await audit("the inside of a node, as a table");
  await button(page, "Back").click();
  await button(page, "Save this figure").first().click();
  await audit("the menu that saves a figure");
  await page.keyboard.press("Escape");
  await dialog("Export");
  await dialog("Share");

  await page.getByRole("textbox", { name: "Model" }).fill("variables x; constraints x^ = 2; end");
  await button(page, "Server").click();
  await button(page, "Run").click();
  await answer(page, "Not solved:");
  await drop(page, "result.json", "{");
  await shows(page, ".notice", "was not opened");
  await audit("a faulty model and a notice");

  await visit("#/example/none");
  await shows(page, "h1", "cannot be opened");
  await audit("a missing example");
  await visit("#/");
  await shows(page, ".card", "Two circles");
  await audit("the home page");
});

test("axe-core passes fronts and bays", async (t) => {
  const { page, audit, dialog, visit } = await audited(t, "#/example/three-towns");
  await answer(page, "Proved:");
  await unfold(page);
  await audit("three objectives");
  await visit("#/example/steel-tube");
  await shows(page, ".front .gap", "gap ≤");
  await page.locator(".front .plot").first().press("ArrowRight");
  await audit("two objectives");

  await visit("#/example/tight-bay");
  await shows(page, ".rounds li", "impossible");
  await audit("a bay's exact search");
  await visit("#/example/beam-bay");
  await shows(page, ".levels", "level 1 of");
  await button(page, "One back").click();
  await audit("a bay's beam");
  await dialog("Save the bay or its plan");
  for (const mode of ["Play", "Edit"]) {
    await page.locator(".bay .segmented").getByRole("button", { name: mode }).click();
    await unfold(page);
    await audit(`a bay in ${mode}`);
  }
});

test("axe-core passes a comparison, a batch and a search by hand", async (t) => {
  const { page, audit, dialog, visit } = await audited(t, "#/example/two-circles");
  await button(page, "Compare").click();
  await shows(page, ".lane:last-child .operators", "Newton");
  await audit("a comparison");
  await dialog("Edit this strategy");
  await button(page, "Batch").click();
  await button(page, "Run").click();
  await shows(page, ".batch [role=status]", "1 of 1 done");
  await audit("a batch");

  await visit("#/example/camel");
  await button(page, "Take over").click();
  await button(page, "This node").click();
  await shows(page, ".last", "In node 0");
  await unfold(page);
  await audit("a search by hand");
});

test("axe-core passes the labs and the help", async (t) => {
  const { page, audit, dialog, visit } = await audited(t, "#/lab/enclosures");
  await answer(page, "Natural:");
  await audit("the lab of enclosures");
  await dialog("Share");
  await visit("#/lab/linear");
  await shows(page, ".lab-table", "Inverse");
  await unfold(page);
  await audit("the lab of linear systems");
  await page.getByRole("textbox", { name: "b, row 1", exact: true }).fill("[1, ");
  await answer(page, "cannot be read");
  await audit("a faulty system");

  await page.keyboard.press("F1");
  await shows(page, ".reference h4", "A system");
  for (const topic of ["Models", "Bays", "Keys"]) {
    await button(page.locator(".reference"), topic).click();
    await audit(`the help on ${topic}`);
  }
});

test("axe-core passes a lesson, a presentation and an embedded page", async (t) => {
  const { page, audit, dialog, visit } = await audited(t, "#/lesson/intervals/2", { reducedMotion: "reduce" });
  await button(page, "Check").click();
  await shows(page, ".prediction [role=alert]", "Type a number");
  await audit("a lesson's question");
  await dialog("Share");

  await visit("#/lesson/intervals/3");
  await page.locator(".option").last().click();
  await shows(page, ".judgement", "Not quite");
  await audit("a wrong prediction");
  await page.keyboard.press("p");
  await page.locator("html[data-presenting]").waitFor({ state: "attached" });
  await audit("a presented lesson");
  await button(page, "Explore").click();
  await audit("a presented workbench");

  await page.goto(`${site.url}embed.html#/lesson/intervals/8`);
  await button(page, "Just show me").click();
  await shows(page, ".ending", "the end of this lesson");
  await audit("an embedded lesson's end");
  await visit("#/example/two-circles");
  await answer(page, "Proved:");
  await audit("an embedded workbench");
});

/** Presses Tab, or Shift+Tab, until a control has the focus. Each stop on the way must show that it has it. */
async function tabTo(control, key = "Tab") {
  await control.waitFor();
  for (let stops = 0; stops < 80; stops += 1) {
    await control.page().keyboard.press(key);
    const { isThere, unmarked } = await control.evaluate((control) => {
      const focused = document.activeElement;
      // An invisible control, such as the timeline's slider, is marked on its frame.
      const frames = [focused, focused.parentElement, focused.parentElement.parentElement];
      const isMarked = (style) => style.outlineStyle !== "none" && style.opacity !== "0";
      // In the editor the caret shows it.
      const isSeen = focused.matches("body, textarea") || frames.some((frame) => frame && isMarked(getComputedStyle(frame)));
      return { isThere: focused === control, unmarked: isSeen ? "" : focused.outerHTML.slice(0, 200) };
    });
    assert.equal(unmarked, "", "the focus cannot be seen");
    if (isThere) return;
  }
  assert.fail(`${key} does not reach ${control}`);
}

test("the main journey works by keyboard alone, and the focus can be seen all the way", async (t) => {
  const page = await site.open(t);
  const { keyboard } = page;
  const use = async (control, key) => {
    await tabTo(control, key);
    await keyboard.press("Enter");
  };
  await use(page.getByRole("link", { name: /^Two circles/ }));
  await answer(page, "Proved: exactly 2 solutions.");

  // One more constraint, above the last line, leaves one solution.
  await tabTo(page.getByRole("textbox", { name: "Model" }));
  for (const key of ["Control+End", "ArrowUp"]) await keyboard.press(key);
  await keyboard.type("x >= 0.5;\n");
  await keyboard.press("Control+Enter");
  await answer(page, "Proved: exactly 1 solution.");

  await tabTo(page.locator(".tree .plot"));
  for (const key of ["ArrowDown", "ArrowDown", "ArrowRight"]) await keyboard.press(key);
  await shows(page, ".inspector h2", "Node 2");

  await tabTo(page.getByRole("slider", { name: "Position on the timeline" }));
  for (const key of ["Home", "ArrowRight", "ArrowRight"]) await keyboard.press(key);
  await shows(page, ".transport output", /node 2 of/);
  await keyboard.press("End");

  await use(button(page, "Export"), "Shift+Tab");
  const [file] = await Promise.all([page.waitForEvent("download"), use(button(page, "Result"))]);
  assert.equal(JSON.parse(await readFile(await file.path(), "utf8")).outcome.boxes.length, 1);
  await keyboard.press("Escape");

  await use(button(page, "Share"));
  await use(button(page, "Make a short link"));
  await tabTo(page.getByLabel("Short link", { exact: true }));
  assert.match(await page.evaluate(() => document.activeElement.value), /\/s\/[\w-]+$/);
  await keyboard.press("Escape");
  assert.equal(await page.evaluate(() => document.activeElement.textContent), "Share");
});
