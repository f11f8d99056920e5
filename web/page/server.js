// The engine behind `dimtex edit`. Addresses are relative, and so carry the token.

/** @import { Engine } from "./types" */
import { Failure, unlessFailed } from "./problems.js";

/** The pause before the page waits for a change again, in milliseconds. */
const PAUSE = 250;

/**
 * @param {string} name
 * @param {string} body
 * @param {AbortSignal} [signal]
 */
async function post(name, body, signal) {
  const response = await fetch(name, { method: "POST", body, signal }).catch(() => null);
  if (response?.ok) return response;
  const message = (await response?.text()) ?? "`dimtex edit` does not answer";
  throw new Failure({
    error: true,
    message,
    hint: "if it has ended, copy the block to keep unsaved work, and start it again",
  });
}

/** @type {Engine} */
export const engine = {
  async ask(ask, question, signal) {
    return unlessFailed(
      await (await post("ask", JSON.stringify({ ask, ...question }), signal)).json(),
    );
  },
};

/**
 * Returns a hash of the sources as soon as it differs from the known one, or after some seconds.
 * @param {string} known
 */
export async function nextState(known) {
  const state = await (await post("wait", known)).text();
  // With many tabs open the server lets only a few wait, and answers the others at once.
  if (state === known) await new Promise((resume) => setTimeout(resume, PAUSE));
  return state;
}
