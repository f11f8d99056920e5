// The thread that runs the WebAssembly. It answers in the order in which it is asked.

import { instantiate } from "./wasm.js";

const ready = fetch("dimtex.wasm")
  .then((response) => response.arrayBuffer())
  .then((code) => instantiate(code, (share) => postMessage({ share })));

onmessage = async ({ data }) => {
  try {
    postMessage({ answer: (await ready)(data) });
  } catch (error) {
    postMessage({ crash: String(error) });
  }
};
