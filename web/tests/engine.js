// The WebAssembly beside the binary, on the same data files.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { answer, initSync } from "../../target/site/dimtex.js";
import { DIMTEX, SITE } from "./support.js";

export const CODE = fs.readFileSync(path.join(SITE, "dimtex_bg.wasm"));

// The WebAssembly posts its progress as if it ran in a worker.
globalThis.postMessage = () => {};
initSync({ module: CODE });

export const ask = (question) => JSON.parse(answer(JSON.stringify(question)));

export function timed(work) {
  const start = performance.now();
  return [work(), performance.now() - start];
}

/** Draws a data file with the WebAssembly and with the binary: their TikZ and SVG, and their times in milliseconds. */
export function both(file) {
  const [{ sheet, drawing }, own] = timed(() => {
    const { sheet } = ask({
      ask: "read",
      name: path.basename(file),
      bytes: [...fs.readFileSync(file)],
    });
    return { sheet, ...ask({ ask: "draw", sheet, lines: [] }) };
  });
  const picture = Buffer.from(ask({ ask: "picture", sheet, lines: [], format: "svg" }).bytes);
  const options = {
    encoding: "utf8",
    stdio: "pipe",
    env: { ...process.env, RAYON_NUM_THREADS: "1" },
  };
  const [[tikz, native], [svg]] = ["tikz", "svg"].map((format) =>
    timed(() => execFileSync(DIMTEX, ["draw", file, "--format", format], options)),
  );
  return { drawing, texts: [drawing.tikz + picture, tikz + svg], times: [own, native] };
}
