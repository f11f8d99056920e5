// The thread that runs the WebAssembly. It answers in the order in which it is asked.
//
// The page gets `{ answer }` for each question, or `{ crash }` if the WebAssembly could not be loaded
// or has trapped, as it does on a panic. During a layout the WebAssembly itself posts bare numbers:
// the share of the work that is done.

import load, { answer } from "./dimtex.js";

const loaded = load();

/**
 * Prepares a value of a question for JSON that Rust can read.
 * @param {string} _key
 * @param {unknown} value
 */
function forRust(_key, value) {
  if (value instanceof Uint8Array) return [...value];
  // Half of a surrogate pair has no UTF-8, and so cannot be part of a string in Rust.
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

onmessage = async ({ data: question }) => {
  try {
    await loaded;
    postMessage({ answer: JSON.parse(answer(JSON.stringify(question, forRust))) });
  } catch (error) {
    postMessage({ crash: String(error) });
  }
};
