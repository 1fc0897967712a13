// How long the page takes to draw a frame of a huge search, and how much memory its tab needs.
//
//     node e2e/frames.js [CASE...]
//
// It solves each case in Chromium, then pans, zooms, scrubs and selects, and prints the median and the worst frame. It
// asserts nothing about time. It needs Linux, for /proc, and takes the variables of journeys/harness.js. With
// VENUE=server the cases are solved there, and DENSITY sets the device's pixels to a CSS pixel.

import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateRawSync } from "node:zlib";

import { button, Site } from "./journeys/harness.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {"pan" | "zoom" | "scrub" | "select"} Gesture */

const FRAMES = 40;
const CASES = {
  // Depth first, with a paving whose boxes crowd along a curve.
  heart: {
    kind: "solve",
    input: "variables x in [-1.6, 1.6]; y in [-1.3, 1.7]; constraints x^2 + (1.2*y - sqrt(abs(x)))^2 <= 1.3; end",
    settings: { contractors: ["hc4"], eps_min: 4e-5 },
  },
  // Best first, so the tree grows everywhere at once, and many of its nodes wait.
  bowl: {
    kind: "optimize",
    input: "variables x in [-2, 2]; y in [-2, 2]; z in [-2, 2]; minimize x^2 - x*y + y^2 - y*z + z^2 - x;",
    settings: { contractors: ["eval"], bounders: ["midpoint"], rel_eps_f: 1e-6, max_nodes: 1_100_000 },
  },
  // A paving that fills the plane with boxes of a few pixels.
  waves: {
    kind: "solve",
    input: "variables x in [-9, 9]; y in [-9, 9]; constraints sin(x*y) >= cos(x + y^2); end",
    settings: { contractors: ["hc4"], eps_min: 0.03 },
  },
  // A paving whose boxes lie on one another in projection.
  torus: {
    kind: "solve",
    input: "variables x in [-3, 3]; y in [-3, 3]; z in [-3, 3]; constraints (sqrt(x^2 + y^2) - 2)^2 + z^2 <= 0.5; end",
    settings: { contractors: ["hc4"], eps_min: 0.03 },
  },
};

/**
 * A field of a process's status, in megabytes.
 * @param {number} id
 * @param {string} field
 * @returns {number}
 */
const megabytes = (id, field) => Number(readFileSync(`/proc/${id}/status`, "utf8").split(`${field}:`)[1].split("kB")[0]) / 1024;

/**
 * The milliseconds for which a process's main thread has run. It draws and rasterises the canvases.
 * @param {number} id
 * @returns {number}
 */
const busy = (id) => Number(readFileSync(`/proc/${id}/task/${id}/schedstat`, "utf8").split(" ")[0]) / 1e6;

/**
 * The id of the process that holds a page and its worker.
 * @param {Page} page
 * @returns {Promise<number>}
 */
async function renderer(page) {
  const session = await /** @type {import("playwright-core").Browser} */ (page.context().browser()).newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const hasWorker = (/** @type {number} */ id) =>
    readdirSync(`/proc/${id}/task`).some((thread) => readFileSync(`/proc/${id}/task/${thread}/comm`, "utf8").includes("Dedicated"));
  const ids = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
  return ids.find(hasWorker) ?? ids.sort((a, b) => megabytes(b, "VmRSS") - megabytes(a, "VmRSS"))[0];
}

/**
 * In the page: makes one step of a gesture at the start of a frame, and gives the milliseconds until that frame is done.
 * @param {{panel: string, gesture: Gesture, share: number}} step `share` is how far the gesture has come.
 * @returns {Promise<number>}
 */
async function frame({ panel, gesture, share }) {
  const plot = /** @type {HTMLElement} */ (document.querySelector(`${panel} .plot`));
  const slider = /** @type {HTMLInputElement} */ (document.querySelector(".track input"));
  const { left, top, width, height } = plot.getBoundingClientRect();
  const at = (/** @type {number} */ x, /** @type {number} */ y) =>
    ({ clientX: left + x * width, clientY: top + y * height, bubbles: true, cancelable: true });
  const pointer = (/** @type {string} */ type, /** @type {PointerEventInit} */ place) => plot.dispatchEvent(new PointerEvent(type, place));
  await new Promise(requestAnimationFrame);
  const start = performance.now();
  if (gesture === "zoom") {
    plot.dispatchEvent(new WheelEvent("wheel", { ...at(0.55, 0.3), deltaY: share < 0.5 ? -120 : 120 }));
  } else if (gesture === "scrub") {
    slider.value = String(Math.round(share * Number(slider.max)));
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  } else if (gesture === "pan") {
    pointer("pointerdown", at(0.5, 0.5));
    pointer("pointermove", at(0.5 + 0.02 * Math.cos(6.3 * share), 0.5 + 0.02 * Math.sin(6.3 * share)));
    pointer("pointerup", at(0.5, 0.5));
  } else {
    for (const type of ["pointermove", "pointerdown", "pointerup"]) pointer(type, at(0.2 + 0.6 * share, 0.45));
  }
  // A message is taken only after the frame's style, layout and paint.
  const channel = new MessageChannel();
  await new Promise((resolve) => {
    channel.port1.onmessage = resolve;
    channel.port2.postMessage(null);
  });
  // Reading a pixel makes sure that a canvas has been rasterised.
  for (const canvas of document.querySelectorAll("canvas")) canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
  return performance.now() - start;
}

/**
 * In the page: waits for the run's end, and gives the milliseconds between its frames.
 * @returns {Promise<number[]>}
 */
async function untilSolved() {
  const gaps = [];
  for (let before = performance.now(); document.querySelector(".answer[aria-busy=true]"); before = performance.now()) {
    await new Promise(requestAnimationFrame);
    gaps.push(performance.now() - before);
  }
  return gaps;
}

/**
 * @param {number[]} times
 * @returns {string}
 */
function spread(times) {
  const sorted = times.toSorted((a, b) => a - b);
  return [sorted[sorted.length >> 1], sorted[sorted.length - 1]].map((time) => time.toFixed(1).padStart(8)).join("");
}

const site = new Site();
const chosen = process.argv.slice(2);
for (const [name, job] of Object.entries(CASES).filter(([name]) => chosen.length === 0 || chosen.includes(name))) {
  test(name, async (context) => {
    const link = `#/job/1.${deflateRawSync(JSON.stringify({ job })).toString("base64url")}`;
    const page = await site.open(context, link, { deviceScaleFactor: Number(process.env.DENSITY ?? 1) });
    if (process.env.VENUE === "server") {
      await button(page, "Server").click();
      await page.keyboard.press("Control+Enter");
    }
    await page.locator(".answer[aria-busy=true]").waitFor();
    const gaps = await page.evaluate(untilSolved);
    const id = await renderer(page);
    const text = (/** @type {string} */ selector) => page.locator(selector).first().textContent();
    const lines = [`${name}: ${await text(".effort span")}, ${await text(".answer h2")} ${await text(".tree .aside")}`];
    lines.push(`${"milliseconds".padEnd(16)}  median   worst     CPU:  median   worst`, `${"while solving".padEnd(16)}${spread(gaps)}`);
    /** @type {[string, Gesture][]} */
    const gestures = [[".tree", "pan"], [".tree", "zoom"], [".boxes", "pan"], [".boxes", "zoom"], [".tree", "scrub"], [".boxes", "select"]];
    for (const [panel, gesture] of gestures) {
      const [elapsed, used] = /** @type {number[][]} */ ([[], []]);
      for (let step = 0; step < FRAMES; step++) {
        const before = busy(id);
        elapsed.push(await page.evaluate(frame, { panel, gesture, share: step / (FRAMES - 1) }));
        used.push(busy(id) - before);
      }
      const label = gesture === "scrub" ? gesture : `${gesture} ${panel.slice(1)}`;
      lines.push(`${label.padEnd(16)}${spread(elapsed)}${" ".repeat(9)}${spread(used)}`);
    }
    lines.push(`tab and worker: ${megabytes(id, "VmRSS").toFixed(0)} MB, at most ${megabytes(id, "VmHWM").toFixed(0)} MB`);
    console.log(lines.join("\n"));
  });
}
