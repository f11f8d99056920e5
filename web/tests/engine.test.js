import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { CODE, both, newEngine } from "./engine.js";
import { ROOT } from "./support.js";

test("the WebAssembly gives the bytes of the binary, for each kind of data file", async () => {
  const ask = await newEngine();
  const inFolder = (folder) =>
    fs.readdirSync(path.join(ROOT, folder)).map((name) => path.join(ROOT, folder, name));
  const files = [...inFolder("examples/lattices"), ...inFolder("fuzz/seeds/data")].filter(
    (file) => !/metals|values/.test(path.basename(file)),
  );
  assert.ok(files.length > 20);
  for (const file of files) assert.equal(...both(ask, file).texts, file);
});

test("it is under 1.5 MB when compressed", () => {
  assert.ok(gzipSync(CODE).length < 1.5e6, String(gzipSync(CODE).length));
});
