// The Web Worker's script. It loads the solver, hands it the page's commands, and gives it one turn at a time, so
// that a command never waits for more than a step.

import load, { Answerer, Solver, Starter } from "./pkg/app.js";

/** @type {Promise<Solver> | undefined} */
let loading;
// A message to oneself yields to the queue without the delay that nested timers have.
const turns = new MessageChannel();
let isTurnDue = false;
/** The messages so far. One that waits for its code holds up those after it, so that a stop never overtakes a start. */
let obeyed = Promise.resolve();

/**
 * Runs an action on the solver, and reports whatever goes wrong as a failed run.
 * @param {(solver: Solver) => void | Promise<void>} action
 * @returns {Promise<void>}
 */
async function withSolver(action) {
  try {
    await action(/** @type {Solver} */ (await loading));
  } catch (error) {
    // The solver throws this once it has reported a panic itself.
    if (error instanceof Error && error.message === "reported") return;
    const failed = {
      message: `the solver could not load, or ran out of memory (${error})`,
      remedy: "Reload the page. If it happens again, run on the server.",
    };
    postMessage(JSON.stringify({ failed }));
    close();
  }
}

/** @returns {void} */
function askForTurn() {
  if (!isTurnDue) turns.port2.postMessage(null);
  isTurnDue = true;
}

turns.port1.onmessage = () =>
  withSolver((solver) => {
    isTurnDue = false;
    if (solver.advance()) askForTurn();
  });

/**
 * A command is a text. A question is its name and its text, and is answered in an array.
 * @param {MessageEvent<string | [string, string]>} message
 * @returns {Promise<void>}
 */
const obey = ({ data }) =>
  withSolver(async (solver) => {
    if (Array.isArray(data)) return postMessage([(await Answerer.fetch(data[0])).answer(data[1])]);
    solver.command(data, await Starter.fetch(data));
    askForTurn();
  });

// The first message is the page's own module, which holds the solver too and is compiled already.
self.onmessage = (/** @type {MessageEvent<WebAssembly.Module>} */ { data }) => {
  loading = load({ module_or_path: data }).then(() => new Solver());
  self.onmessage = (message) => (obeyed = obeyed.then(() => obey(message)));
};
