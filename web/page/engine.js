// The engine of the static page: the WebAssembly in a worker. To stop its work, or after it has
// crashed, the worker is ended, and the next question starts a new one.

/** @import { Engine } from "./types" */
import { Failure, unlessFailed } from "./problems.js";

/** @type {Worker | null} */
let worker = null;
/** @type {{ resolve(answer: any): void, reject(reason: unknown): void }[]} */
const waiting = [];

/**
 * Shows the share of the layout that is done, from 0 to 1. Without a share, and while labels are
 * placed after the layout, the bar is indeterminate.
 * @param {number} [share]
 */
function showProgress(share) {
  const bar = document.querySelector("progress");
  if (share && share < 1) bar?.setAttribute("value", String(share));
  else bar?.removeAttribute("value");
}

/** @param {unknown} reason */
function end(reason) {
  worker?.terminate();
  worker = null;
  showProgress();
  for (const { reject } of waiting.splice(0)) reject(reason);
}

/** @param {string} why */
function crashed(why) {
  const hint = "it needs a browser from 2023 or later, and enough memory for the table";
  end(new Failure({ error: true, message: `the engine has failed: ${why}`, hint }));
}

function begin() {
  const own = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  own.onerror = () => crashed("it could not be loaded");
  own.onmessage = ({ data }) => {
    if (own !== worker) return;
    if (typeof data === "number") return showProgress(data);
    showProgress();
    if (data.crash) crashed(data.crash);
    else waiting.shift()?.resolve(data.answer);
  };
  return own;
}

/** @type {Engine} */
export const engine = {
  async ask(ask, question, signal) {
    signal?.throwIfAborted();
    const stop = () => end(signal?.reason);
    signal?.addEventListener("abort", stop);
    (worker ??= begin()).postMessage({ ask, ...question });
    try {
      return unlessFailed(
        await new Promise((resolve, reject) => waiting.push({ resolve, reject })),
      );
    } finally {
      signal?.removeEventListener("abort", stop);
    }
  },
};
