// The static page in a browser.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { DIMTEX, Folder, ROOT, SITE, paper, serveSite, useBrowser } from "./support.js";

const open = useBrowser();

async function visiting(t) {
  const address = await serveSite(t);
  const editor = await open(t, address);
  return { address, editor, page: editor.page };
}

async function paste(editor, text) {
  await editor.page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await editor.page.focus("#canvas");
  await editor.press("Control+v");
}

async function drop(editor, file) {
  const input = await editor.page.context().newCDPSession(editor.page);
  const data = { items: [], files: [file], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await input.send("Input.dispatchDragEvent", { type, x: 700, y: 400, data });
}

test("it opens with an example, whose crosses and names can be changed and undone", async (t) => {
  const { editor, page } = await visiting(t);
  await editor.says("concept", "11 concepts");
  await editor.click('[aria-label="Ceres has Atmosphere"]');
  await editor.node(10).waitFor({ state: "detached" });
  await editor.press("ArrowLeft", "ArrowLeft");
  await page.keyboard.type("Vesta");
  await editor.press("Enter");
  await editor.label("Vesta").waitFor();
  await editor.click("#add-attribute");
  await editor.label("m5").waitFor();
  for (let step = 0; step < 3; step++) await editor.click("#undo");
  await editor.says("concept", "11 concepts");
  assert.equal(await page.inputValue('[aria-label="Name of object 1"]'), "Ceres");
});

test("pasted cells are dragged, and the copied LaTeX compiles with TikZ alone", async (t) => {
  const { editor } = await visiting(t);
  await paste(editor, "\tR&D\t≥ 50%\t<b>\r\nα_1\tx\t\tx\r\nZoë, Ann\tx\tx\t\r\n{c}\t\tx\tx\r\n");
  await editor.label("R&D").waitFor();
  await editor.idle();
  const first = await editor.shown();
  await editor.drag(editor.node(0), [0, -70]);
  assert.notDeepEqual((await editor.shown()).nodes, first.nodes);
  await editor.press("ArrowDown", "ArrowDown", "u");
  const tikz = await editor.copied("tikz");
  const folder = new Folder(t, {
    "alone.tex": paper(tikz, "\\usepackage{tikz}"),
    "paper.tex": paper(await editor.copied("block")),
  });
  folder.run("pdflatex", "-halt-on-error", "alone.tex");
  assert.match(folder.run("pdftotext", "alone.pdf", "-"), /R&D/);

  // The block's pins give the same places, in cells.
  folder.run(DIMTEX, "paper.tex", "--set", "template=tikz", "-o", "copy.tex");
  const cells = (text) => text.match(/\(c\d+\) at \(.*?\)/g);
  assert.deepEqual(cells(folder.read("copy.tex")), cells(tikz));
  folder.run("pdflatex", "-halt-on-error", "copy.tex");

  const [download] = await Promise.all([
    editor.page.waitForEvent("download"),
    editor.click("#svg"),
  ]);
  assert.deepEqual(
    await editor.placesIn(fs.readFileSync(await download.path(), "utf8")),
    await editor.shown(),
  );
});

test("a reload and a link bring the work back, and a damaged link is told", async (t) => {
  const { address, editor, page } = await visiting(t);
  await editor.click('[aria-label="Pluto has One Moon"]');
  await page.selectOption("[name=labels]", "counts");
  await page.fill("[name=more]", "objects={Ceres, Eris, Pluto}, font=scriptsize");
  await editor.press("Enter");
  await editor.says("concept", "4 concepts");
  await editor.click("#mirror");
  const [shown, link] = [await editor.shown(), await editor.copied("link")];
  await page.reload();
  await editor.idle();
  assert.deepEqual(await editor.shown(), shown);
  assert.deepEqual(await (await open(t, link)).shown(), shown);
  await (await open(t, link.slice(0, -30))).says("notice", "damaged");
  const released = `${address}#1.eJwliUsKgCAURfdyx9IC3Eo40HiRZSp6o0Dae2iz82momwihG5LbZWGFnnFIJoyCJYt3F2XUs6eS7iFTF8oDvdpQRSFl-hT7M69C8FF-_gBSoiCK`;
  await (await open(t, released)).label("kept").waitFor();
});

test("pins that a changed table has no use for go without a word", async (t) => {
  const { editor, page } = await visiting(t);
  await editor.press("ArrowDown", "m");
  await editor.click('[aria-label="Remove object 3"]');
  assert.equal(await page.textContent("#problems"), "");
  assert.doesNotMatch(await editor.copied("block"), /Eris/);
});

test("a dropped workbook is drawn, and values are scaled on request", async (t) => {
  const { editor, page } = await visiting(t);
  await drop(editor, path.join(ROOT, "examples/lattices/materials.xlsx"));
  await editor.label("Ceres").waitFor({ state: "detached" });
  await editor.node(3).waitFor();
  await drop(
    editor,
    new Folder(t, { "cars.csv": "name,price,seats\nAnt,900,2\nBee,2500,5\nCat,4000,4\n" }).path(
      "cars.csv",
    ),
  );
  await page.click("text=Scale ordinally");
  await editor.label("price ≤ 2500").waitFor();
});

test("a LaTeX table is read, and what is no table leaves the work alone", async (t) => {
  const { editor } = await visiting(t);
  await paste(
    editor,
    String.raw`\begin{tabular}{l|cc} & $m_1$ & even \\ \hline $\beta$ & $\times$ & \\ two & & $\times$ \end{tabular}`,
  );
  await editor.label("β").waitFor();
  await paste(editor, "%PDF-1.4\nnothing");
  await editor.says("notice", "not a table");
  await editor.label("β").waitFor();
});

test("long work shows its progress and can be stopped, and the page goes on", async (t) => {
  const { editor, page } = await visiting(t);
  const row = (g) => `g${g},${Array.from({ length: 9 }, (_, m) => (m === g ? "" : "x"))}\n`;
  const cube = `,${[..."abcdefghi"]}\n${Array.from({ length: 9 }, (_, g) => row(g)).join("")}`;
  await page.evaluate(
    (text) => navigator.clipboard.writeText(text),
    `\\begin{context}[effort=thorough]\n${cube.replaceAll(",", "&").replaceAll("\n", "\\\\\n")}\\end{context}`,
  );
  await page.keyboard.press("Control+v");
  await page.waitForSelector("#busy progress[value]");
  await editor.click("#stop");
  await editor.says("placeholder", "Stopped");
  await editor.click("#undo");
  await editor.label("Ceres").waitFor();
});

test("a trap in the WebAssembly is reported, and the next drawing gets a new engine", async (t) => {
  const { editor, page } = await visiting(t);
  // The first worker after the reload traps in the middle of a layout, where it reports progress.
  const trap = `const post = postMessage;
    self.postMessage = (data) => {
      if (typeof data === "number") throw new WebAssembly.RuntimeError("unreachable");
      post(data);
    };`;
  const body = trap + fs.readFileSync(path.join(SITE, "worker.js"), "utf8");
  await page.route(
    "**/worker.js",
    (route) => route.fulfill({ contentType: "text/javascript", body }),
    { times: 1 },
  );
  await page.reload();
  await editor.says("problems", "the engine has failed: RuntimeError: unreachable");
  await editor.click('[aria-label="Pluto has One Moon"]');
  await editor.label("Ceres").waitFor();
  assert.equal(await page.textContent("#problems"), "");
});
