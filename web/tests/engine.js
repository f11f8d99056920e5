// The WebAssembly beside the binary, on the same data files.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { instantiate } from "../page/wasm.js";
import { DIMTEX, SITE } from "./support.js";

export const CODE = fs.readFileSync(path.join(SITE, "dimtex.wasm"));

export const newEngine = () => instantiate(CODE, () => {});

export function timed(work) {
  const start = performance.now();
  return [work(), performance.now() - start];
}

/** For TikZ and SVG, what each side makes of the file, and the milliseconds that one drawing takes. */
export function both(ask, file) {
  const [{ sheet, drawing }, own] = timed(() => {
    const { sheet } = ask({
      ask: "read",
      name: path.basename(file),
      bytes: new Uint8Array(fs.readFileSync(file)),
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
