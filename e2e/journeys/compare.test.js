// Comparing strategies: side by side in the browser, in a batch on the server, and again from a link.

import assert from "node:assert/strict";
import { test } from "node:test";

import { ENDLESS, Site, answer, button, download, drop, painted, shows } from "./harness.js";

const site = new Site();

const lane = (number) => `.lane:nth-child(${number})`;
const names = (page) => page.locator(".strategy b").allTextContents();

async function comparing(t, example) {
  const page = await site.open(t, `#/example/${example}`);
  await answer(page, /Proved|So far|Found|moves/);
  await button(page, "Compare").click();
  await page.locator(lane(2)).waitFor();
  return page;
}

/** Waits until so many lanes have their answers, and gives the nodes that each took. */
async function raced(page, lanes) {
  await page.locator(`${lane(lanes)} .answer[aria-busy="false"] .effort`).waitFor();
  return (await page.locator(".lane .effort span:first-child").allTextContents()).map((effort) => effort.split(" · ")[0]);
}

test("two strategies are compared under one timeline, and both kinds of link reopen them", async (t) => {
  const page = await comparing(t, "two-circles");
  const nodes = await raced(page, 2);
  assert.deepEqual(await names(page), ["eval, newton", "Automatic"]);
  assert.notEqual(nodes[0], nodes[1]);
  for (const number of [1, 2]) {
    await shows(page, `${lane(number)} .answer`, "Proved: exactly 2 solutions.");
    await shows(page, `${lane(number)} .operators`, /Newton\d/);
    await painted(page, `${lane(number)} .tree`, "--proved");
    await painted(page, ".chart", `--strategy-${number}`);
  }

  await button(page, "Edit this strategy").last().click();
  await page.getByLabel("Preset").selectOption("Propagation + Newton");
  await page.getByLabel("Name").fill("<b>Mine</b>");
  await button(page, "Apply").click();
  await shows(page, `${lane(2)} .strategy`, "<b>Mine</b>");
  await page.locator(`${lane(2)} .operators`).filter({ hasText: "HC4", hasNotText: "ACID" }).waitFor();
  const edited = await raced(page, 2);
  await page.getByLabel("Position on the timeline").fill("3");

  await button(page, "Share").click();
  await button(page, "Make a short link").click();
  for (const label of ["Short link", "Self-contained link"]) {
    const again = await site.open(t, await page.getByLabel(label, { exact: true }).inputValue());
    assert.deepEqual(await raced(again, 2), edited);
    assert.deepEqual(await names(again), ["eval, newton", "<b>Mine</b>"]);
    await shows(again, ".transport output", `node 3 of ${parseInt(nodes[0])}`);
    await again.close();
  }

  await page.keyboard.press("Escape");
  await button(page, "Open in the workbench").last().click();
  await shows(page, ".workbench:not(.compare) .effort", edited[1]);
  await page.goBack();
  assert.deepEqual(await raced(page, 2), edited);
});

test("a paper's set-up shows TEC's subtree, and where a contractor paid off", async (t) => {
  const page = await comparing(t, "wave-and-ellipse");
  await page.getByLabel("Set-up").selectOption("TEC against its rivals");
  await raced(page, 3);
  assert.deepEqual(await names(page), ["HC4", "3BCID", "LGT"]);
  await page.locator(`${lane(3)} .tree .plot`).press("ArrowDown");
  await shows(page, ".subtree", /LGT’s subtree.*the hull of \d+ leaves/);
  await painted(page, ".subtree", "--accent");
  await page.locator(lane(3)).getByLabel("Mark the nodes").selectOption("LGT");
  await shows(page, `${lane(3)} .tree .legend`, "paid off");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Escape");
  await shows(page, ".details", "Boxes against time");

  await button(page, "Remove this strategy").first().click();
  await page.locator(lane(3)).waitFor({ state: "detached" });
  assert.deepEqual(await names(page), ["3BCID", "LGT"]);
});

test("a bay's methods are compared move by move", async (t) => {
  const page = await comparing(t, "first-bay");
  await raced(page, 2);
  assert.deepEqual(await names(page), ["frg", "Automatic"]);
  const layouts = () => page.locator(".lane .layout").allTextContents();
  const [end] = await layouts();
  await button(page, "To the start").click();
  await page.locator(`${lane(2)} .layout`).filter({ hasNotText: end }).waitFor();
  const [first, second] = await layouts();
  assert.ok(first === second && first !== end);
  await shows(page, ".transport output", /move 0 of \d+/);
});

test("a batch runs on the server, gives a table, CSV and a profile, and outlives a reload", async (t) => {
  const page = await comparing(t, "two-circles");
  await drop(page, "roots.mbx", "variables x in [-4, 4]; constraints sin(x) = x/2; end");
  await shows(page, ".batch tbody", /Two circles.*roots\.mbx/);
  await drop(page, "broken.mbx", "variables x in [0, 1]; constraints x + y = 0; end");
  await shows(page, ".notice", /broken\.mbx was not added\. Line 1/);
  await button(page, "Run").click();
  await shows(page, ".batch [role=status]", "2 of 2 done");
  await button(page, "Nodes").click();
  await shows(page, ".batch tbody tr:last-child", /3 boxes.*3 boxes/);
  await painted(page, ".details .chart", "--strategy-2");
  const csv = await download(button(page, "Save as CSV"));
  assert.match(csv, /^file,strategy,.*\n"Two circles","eval, newton",solve,complete,\d+,/);
  assert.equal(csv.trim().split("\n").length, 5);

  await button(page, "Share").click();
  await page.waitForURL(await page.getByLabel("Self-contained link", { exact: true }).inputValue());
  await page.reload();
  await shows(page, ".batch [role=status]", "2 of 2 done");
  assert.equal(await download(button(page, "Save as CSV")), csv);

  await page.getByLabel("Time limit").selectOption("600 s each");
  await button(page, "Remove this row").first().click();
  await drop(page, "endless.mbx", ENDLESS);
  await shows(page, ".batch tbody", /not run.*endless\.mbx/);
  await button(page, "Run").click();
  await shows(page, ".batch tbody tr:last-child", "running");
  await button(page, "Stop").click();
  await shows(page, ".batch tbody tr:last-child", /cancelled.*cancelled/);
});
