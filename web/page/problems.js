// Errors, warnings and short notes.

/** @import { FailedAnswer, Problem } from "./protocol" */
import { html, newButton, part } from "./dom.js";

export class Failure extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/**
 * @template {object} T
 * @param {T | FailedAnswer} answer
 * @returns {T}
 */
export function unlessFailed(answer) {
  if ("failure" in answer) throw new Failure(answer.failure);
  return answer;
}

/**
 * @param {unknown} error
 * @returns {Problem}
 */
export function asProblem(error) {
  return error instanceof Failure ? error.problem : { error: true, message: String(error) };
}

/** @param {string} text */
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Turns the parts of a message that stand in backticks into code elements. @param {string} text */
const withCode = (text) =>
  text.split("`").map((piece, at) => (at % 2 ? html("code", {}, piece) : piece));

/** @param {Problem} problem */
export function problemItem({ error, message, hint, note, place }) {
  const title = html("p", {}, html("b", {}, error ? "Error: " : "Warning: "), ...withCode(message));
  const item = html("li", { class: error ? "problem error" : "problem" }, title);
  if (place) {
    const [before, fault, after] = place.parts;
    const where = html("span", {}, `${place.file}:${place.line}`);
    item.append(html("pre", {}, where, before.trimStart(), html("mark", {}, fault), after));
  }
  if (hint) item.append(html("p", { class: "quiet" }, ...withCode(capital(hint))));
  if (note) item.append(html("pre", {}, note));
  return item;
}

let toastTimer = 0;

/** A note that goes away by itself. @param {string} text */
export function toast(text) {
  part("toast").replaceChildren(...withCode(capital(text)));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => part("toast").replaceChildren(), 2500 + 40 * text.length);
}

/**
 * A note that stays until one of its buttons is pressed.
 * @param {Problem[]} problems
 * @param {Record<string, () => unknown>} choices
 */
export function notice(problems, choices = { Close: () => {} }) {
  const buttons = Object.entries(choices).map(([text, action]) =>
    newButton(text, () => {
      closeNotice();
      action();
    }),
  );
  part("notice").replaceChildren(html("ul", {}, ...problems.map(problemItem)), ...buttons);
  part("notice").hidden = problems.length === 0;
}

export const closeNotice = () => notice([]);

/**
 * Copies a text to the clipboard. Where the browser forbids that, as on plain HTTP, it shows the text.
 * @param {string} text
 * @param {string} done
 */
export async function copy(text, done) {
  try {
    await navigator.clipboard.writeText(text);
    toast(done);
  } catch {
    notice([
      { error: false, message: "the browser allows no copying here; select this text", note: text },
    ]);
  }
}
