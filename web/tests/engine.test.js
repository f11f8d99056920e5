import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { CODE, ask, both } from "./engine.js";
import { ROOT } from "./support.js";

test("the WebAssembly gives the bytes of the binary, for each kind of data file", () => {
  const inFolder = (folder) =>
    fs.readdirSync(path.join(ROOT, folder)).map((name) => path.join(ROOT, folder, name));
  const files = [...inFolder("examples/lattices"), ...inFolder("fuzz/seeds/data")].filter(
    (file) => !/metals|survey|values/.test(path.basename(file)),
  );
  assert.ok(files.length > 20);
  for (const file of files) assert.equal(...both(file).texts, file);
});

test("its SVG keeps a name that it has no font for, and says so", () => {
  const sheet = {
    objects: ["$\\alpha_1$"],
    attributes: ["m"],
    rows: ["."],
    tex: true,
    options: [],
  };
  const { bytes, problems } = ask({ ask: "picture", sheet, lines: [], format: "svg" });
  assert.match(Buffer.from(bytes).toString(), /text-anchor="\w+">α₁</);
  assert.ok(problems.some(({ message }) => message.includes("sets formulas as text")));
  assert.ok(ask({ ask: "picture", sheet, lines: [], format: "pdf" }).failure);
});

test("it is under 1.65 MB when compressed", () => {
  assert.ok(gzipSync(CODE).length < 1.65e6, String(gzipSync(CODE).length));
});
