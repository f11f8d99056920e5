// The editor's figures in docs/measurements.md, for a folder of data files:
//   DIMTEX=target/release/dimtex node web/measure.js FOLDER

import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { CODE, ask, both, timed } from "./tests/engine.js";
import { Folder, block, launch, open, paper } from "./tests/support.js";

const ARROWS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
  [2, 1],
  [-3, 2],
];
const [SAVES, MOST_CONCEPTS] = [5, 45];

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);
const spread = (times) =>
  `median ${sorted(times)[times.length >> 1].toFixed(1)} ms, most ${Math.max(...times).toFixed(1)} ms`;
const steps = ({ id, scene }) =>
  scene.nodes.flatMap((_, node) =>
    ARROWS.map((by) => ({ ask: "step", drawing: id, grip: { node }, by })),
  );

/** In the page: from a question to its answer, by way of the server. */
async function timeSteps(questions) {
  const post = async (question) =>
    (await fetch("ask", { method: "POST", body: JSON.stringify(question) })).json();
  const [{ key }] = (await post({ ask: "list" })).figures;
  const [drawing, times] = [(await post({ ask: "show", figure: key })).drawing.id, []];
  for (const question of questions) {
    const start = performance.now();
    await post({ ...question, drawing });
    times.push(performance.now() - start);
  }
  return times;
}

/** From a save that changes the figure until the page has it, and the steps of a drag. */
async function inBrowser(browser, file, drawing) {
  const cleanUps = [];
  const source = (seed) => paper(block(`name=p, file=data${path.extname(file)}, seed=${seed}`, ""));
  const folder = new Folder(
    { after: (own) => cleanUps.push(own) },
    { "paper.tex": source(0), [`data${path.extname(file)}`]: fs.readFileSync(file) },
  );
  const [{ page }, saves] = [(await open(browser, await folder.edit(), {})).editor, []];
  await page.waitForSelector("#figures svg");
  await page.waitForTimeout(1500);
  const times = await page.evaluate(timeSteps, steps(drawing));
  for (let seed = 1; seed <= SAVES; seed++) {
    await page.evaluate(() => {
      window.seen = new Promise((resolve) =>
        new MutationObserver(() => resolve(Date.now())).observe(document.getElementById("canvas"), {
          childList: true,
        }),
      );
    });
    const start = Date.now();
    folder.write("paper.tex", source(seed));
    saves.push((await page.evaluate(() => window.seen)) - start);
    await page.waitForTimeout(500 + 1.5 * saves.at(-1));
  }
  await page.context().close();
  for (const cleanUp of cleanUps) await cleanUp();
  return { times, save: sorted(saves)[SAVES >> 1] };
}

const rows = [];
for (const name of fs.readdirSync(process.argv[2])) {
  const file = path.resolve(process.argv[2], name);
  const { drawing, texts, times } = both(file);
  const concepts = drawing.scene.concepts.length;
  const own =
    concepts <= MOST_CONCEPTS ? steps(drawing).map((step) => timed(() => ask(step))[1]) : [];
  rows.push({ file, drawing, concepts, times, own, isSame: texts[0] === texts[1] });
}
const [wasm, native] = [0, 1].map((side) => sum(rows.map(({ times }) => times[side])) / 1000);
console.log(
  `${gzipSync(CODE).length} bytes gzipped; the binary's bytes for ${rows.filter((row) => row.isSame).length} of ${rows.length}`,
);
for (const { file } of rows.filter((row) => !row.isSame)) console.log(`  differs: ${file}`);
console.log(
  `WebAssembly ${wasm.toFixed(1)} s, one native thread ${native.toFixed(1)} s, worst ratio ${Math.max(...rows.map(({ times }) => times[0] / times[1])).toFixed(1)}`,
);

const browser = await launch();
for (const { file, drawing, concepts, own } of rows
  .filter((row) => row.own.length)
  .sort((a, b) => a.concepts - b.concepts)) {
  const { times, save } = await inBrowser(browser, file, drawing);
  console.log(
    `${path.basename(file)}, ${concepts} concepts: save to screen ${save} ms; a step by server ${spread(times)}; in WebAssembly ${spread(own)}`,
  );
}
await browser.close();
