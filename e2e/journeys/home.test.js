// The home page, which is plain HTML until something needs the WebAssembly module.

import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";

import { Site, answer, button, drop, painted, shows, source } from "./harness.js";
import { exportedSite } from "./hosts.js";

const site = new Site();

const ROOT = "variables x in [0, 2]; constraints x^2 = 2; end";
const THEME = "Switch between light and dark";

/**
 * Opens the home page, and keeps the module from it until it is released.
 * @param {import("node:test").TestContext} t
 * @returns {Promise<{ page: import("./harness.js").Page, release: () => void }>}
 */
async function withoutModule(t) {
  const page = await site.blank(t, [site.url]);
  let release = () => {};
  const released = new Promise((resolve) => (release = resolve));
  await page.route("**/pkg/**", (route) => released.then(() => route.continue()));
  await page.goto(site.url);
  await shows(page, ".card", "Two circles");
  return { page, release };
}

test("without the module every card has its picture, in the colours of either theme", async (t) => {
  const { page, release } = await withoutModule(t);
  const groups = JSON.parse(await source("assets/examples/index.json"));
  const labs = JSON.parse(await source("assets/labs/presets.json")).filter((preset) => preset.card);
  const lessons = JSON.parse(await source("assets/lessons/index.json"));
  const cards = groups.flatMap((group) => group.examples).length + labs.length + lessons.length;
  assert.equal(await page.locator(".card:has(svg path)").count(), cards);

  const circles = page.getByRole("link", { name: "Two circles" });
  const proved = () => circles.locator('[style^="fill:var(--proved)"]').first().evaluate((it) => getComputedStyle(it).fill);
  const light = await proved();
  await button(page, THEME).click();
  assert.notEqual(await proved(), light);
  assert.equal(await page.evaluate(() => localStorage.getItem("boxwise.theme")), "dark");

  release();
  await circles.click();
  await answer(page, "Proved: exactly 2 solutions.");
  await painted(page, ".boxes", "--series-1");
  assert.equal(await page.locator(".home").count(), 0);
  await page.goBack();
  await shows(page, "h1", "Solve it with proof");
  await button(page, THEME).click();
  assert.equal(await proved(), light);
});

test("a button, a key or a file that comes before the module takes effect when it has come", async (t) => {
  const file = { name: "root.mbx", mimeType: "text/plain", buffer: Buffer.from(ROOT) };
  /** @type {[(page: import("./harness.js").Page) => Promise<void>, string, string][]} */
  const acts = [
    [(page) => button(page, "New bay").click(), ".editor h2", "Bay file"],
    [(page) => button(page, "Present").click(), "[data-presenting] [aria-pressed=true]", "Present"],
    [(page) => page.keyboard.press("F1"), ".reference h2", "Help"],
    [(page) => drop(page, file.name, ROOT), ".answer h2", "exactly 1 solution"],
    [(page) => page.locator("input[type=file]").setInputFiles(file), ".answer h2", "exactly 1 solution"],
  ];
  for (const [act, selector, text] of acts) {
    const { page, release } = await withoutModule(t);
    await act(page);
    await page.getByText("Loading Boxwise…").waitFor();
    release();
    await shows(page, selector, text);
    assert.equal(await page.locator(".toolbar").count(), 1);
    await page.close();
  }
});

test("the home page's toolbar looks as the module's does", async (t) => {
  const page = await site.open(t);
  /** @type {(part: HTMLElement) => unknown[]} */
  const look = (part) => [part.innerText, part.title, part.querySelector("path")?.getAttribute("d"), part.offsetTop];
  const toolbar = async () => Promise.all((await page.locator(".toolbar > *").all()).map((part) => part.evaluate(look)));
  const plain = await toolbar();
  await page.goto(`${site.url}#/example/none`);
  await shows(page, "h1", "cannot be opened");
  assert.deepEqual(await toolbar(), plain);
});

test("an exported site needs no module for its cards, until its owner adds a lesson and an example", async (t) => {
  const { root, folder, missing } = await exportedSite(t);
  const page = await site.blank(t, [root]);
  /** @type {string[]} */
  const modules = [];
  page.on("request", (request) => request.url().includes("/pkg/") && modules.push(request.url()));
  await page.goto(`${root}index.html`, { waitUntil: "networkidle" });
  await page.evaluate(() => import(new URL("home.js", location.href).href).then((home) => home.staleGallery()));
  const cards = await page.locator(".card:has(svg path)").count();
  assert.deepEqual(modules, []);

  /** @type {(index: string, change: (list: any[]) => unknown) => Promise<void>} */
  const edit = async (index, change) => {
    const list = JSON.parse(await readFile(path.join(folder, "assets", index), "utf8"));
    change(list);
    await writeFile(path.join(folder, "assets", index), JSON.stringify(list));
  };
  const lesson = (await source("assets/lessons/propagation.txt")).replace(/^# .*/m, "# <b>Week three</b>");
  await writeFile(path.join(folder, "assets/lessons/week-3.txt"), lesson);
  await edit("lessons/index.json", (files) => files.push("week-3.txt"));
  await writeFile(path.join(folder, "assets/examples/root.mbx"), ROOT);
  await edit("examples/index.json", ([group]) => group.examples.push({ file: "root.mbx", title: "My root", about: "" }));

  await page.reload();
  await shows(page, ".lessons .card h3", "<b>Week three</b>");
  assert.equal(await page.locator(".card:has(svg path)").count(), cards + 2);
  await page.getByRole("link", { name: "My root" }).click();
  await answer(page, "exactly 1 solution");
  assert.deepEqual(missing, []);
});
