// `dimtex edit` in a browser.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { DIMTEX, Folder, PLANETS, block, paper, useBrowser } from "./support.js";

const open = useBrowser();
const SOURCE = paper(block("name=p", PLANETS));

async function editing(t, files = { "paper.tex": SOURCE }, options = {}) {
  const folder = new Folder(t, files);
  const editor = await open(t, await folder.edit(), options);
  await editor.node(0).waitFor();
  await editor.idle();
  return { folder, editor, page: editor.page };
}

/** A fresh folder with these sources prints what the page shows. */
async function assertPrintsAsShown(t, folder, editor, names = ["paper.tex"]) {
  const fresh = new Folder(
    t,
    Object.fromEntries(names.map((name) => [name, fs.readFileSync(folder.path(name))])),
  );
  fresh.run(DIMTEX, "paper.tex");
  const drawn = (format) =>
    fresh.run(DIMTEX, "draw", "paper.tex", "--block", "p", "--format", format);
  assert.ok(fresh.read("dimtex-figures/paper/p.tex").includes(drawn("fca")));
  assert.deepEqual(await editor.shown(), await editor.placesIn(drawn("svg")));
}

const withoutTouchUps = (text) => text.replace(/^ *\\(pin|move|place|highlight).*\r?\n/gm, "");

test("a drag, a placed label and a highlight are saved, and print as they were seen", async (t) => {
  const { folder, editor } = await editing(t);
  const first = await editor.shown();
  await editor.drag(editor.node(4), [-70, 0]);
  assert.notDeepEqual((await editor.shown()).nodes, first.nodes);
  await editor.drag(editor.label("Eris"), [-160, -30]);
  await editor.node(3).click();
  await editor.click("#mark-up");
  assert.equal(folder.read("paper.tex"), SOURCE);
  await editor.click("#save");
  const saved = folder.read("paper.tex");
  assert.match(saved, /\\place\{obj=Eris\}\{.*left\}/);
  assert.match(saved, /\\highlight\[fill=red!40, up\]/);
  assert.equal(withoutTouchUps(saved), SOURCE);
  await assertPrintsAsShown(t, folder, editor);

  await editor.click("#mirror");
  await editor.click("#save");
  assert.notEqual(folder.read("paper.tex"), saved);
  assert.doesNotMatch(folder.read("paper.tex"), /\\move/);
  await assertPrintsAsShown(t, folder, editor);
  await editor.click("#reset");
  await editor.click("#save");
  assert.equal(folder.read("paper.tex"), SOURCE);
});

test("the page gives the printed size, and paints the ground of a label that masks", async (t) => {
  const names = ["anise", "basil", "clove"].map((name) => `\\att{smells of ${name}}`).join("");
  const cube = `${names}\\obj{xx.}{mulled wine}\\obj{x.x}{ginger cake}\\obj{.xx}{curry paste}`;
  const source = paper(block("name=p, width=50mm, font=small", cube));
  const { folder, page } = await editing(t, { "paper.tex": source });
  const { labels } = JSON.parse(
    folder.run(DIMTEX, "draw", "paper.tex", "--block", "p", "--format", "json"),
  );
  const masking = labels.filter(({ masks }) => masks).length;
  assert.ok(masking > 0);
  assert.equal(await page.locator("#canvas .ground").count(), masking);
  assert.match(await page.textContent("#concept"), /It prints at [45]\d × \d+ mm, in 9 pt/);
});

test("a drag in a figure that follows another can be passed on to that one", async (t) => {
  const source = paper(block("name=p", PLANETS) + block("name=s, from=p", ""));
  const { folder, editor, page } = await editing(t, { "paper.tex": source });
  assert.ok(await page.isHidden("#series"));
  await editor.press("]");
  assert.match(await page.textContent("#series"), /follows p/);
  await editor.drag(editor.node(4), [-70, 0]);
  const dragged = await editor.shown();
  assert.match(await page.textContent("#series"), /differs from p/);
  await editor.click("#series button");
  await page.waitForSelector("#series", { state: "hidden" });
  await editor.idle();
  assert.deepEqual(await editor.shown(), dragged);
  await editor.click("#save");
  const [first, second] = folder.read("paper.tex").split("name=s");
  assert.match(first, /\\move/);
  assert.doesNotMatch(second, /\\(move|pin)/);
});

test("a node follows the pointer before it is dropped, but not where the diagram would break", async (t) => {
  const { editor, page } = await editing(t);
  const [first, [, top]] = [await editor.shown(), await editor.centre(editor.node(0))];
  await editor.grab(editor.node(0), [0, -45]);
  await page.waitForSelector('#canvas [data-node="0"]:not([transform="translate(0,0)"])');
  assert.ok((await editor.centre(editor.node(0)))[1] < top - 10);
  await page.mouse.move(680, 740);
  await page.waitForSelector("#canvas.blocked");
  await editor.press("Escape");
  await page.mouse.up();
  await editor.idle();
  assert.deepEqual(await editor.shown(), first);
  assert.ok(await page.isDisabled("#save"));
});

test("pointing at a node shows its extent, intent, filter and ideal", async (t) => {
  const { editor, page } = await editing(t);
  await editor.node(4).hover();
  await editor.says("concept", /Intent: 2 attributesAtmosphere, Trans-Neptunian.*Eris, Pluto/);
  assert.deepEqual(
    [await page.locator(".dot.up").count(), await page.locator(".dot.down").count()],
    [3, 2],
  );
});

test("all of it works by keyboard, with undo", async (t) => {
  const { folder, editor, page } = await editing(t);
  const first = await editor.shown();
  for (let stops = 0; !(await page.locator("#canvas:focus").count()); stops++) {
    assert.ok(stops < 20);
    await editor.press("Tab");
  }
  await editor.press(
    "ArrowDown",
    "ArrowDown",
    "Shift+ArrowLeft",
    "l",
    "Shift+ArrowLeft",
    "c",
    "d",
    "m",
    "Control+s",
  );
  assert.match(folder.read("paper.tex"), /\\pin[^]*\\place[^]*\\highlight\[fill=orange!60, down\]/);
  await assertPrintsAsShown(t, folder, editor);
  const last = await editor.shown();
  await editor.press(...Array(4).fill("Control+z"));
  assert.deepEqual(await editor.shown(), first);
  await editor.press(...Array(4).fill("Control+Shift+Z"));
  assert.deepEqual(await editor.shown(), last);
  await editor.press("n");
  assert.notDeepEqual((await editor.shown()).nodes, last.nodes);
});

test("a finger drags too, at the width of a tablet", async (t) => {
  const { editor, page } = await editing(t, undefined, {
    hasTouch: true,
    viewport: { width: 820, height: 1100 },
  });
  const [[x, y], input] = [
    await editor.centre(editor.node(4)),
    await page.context().newCDPSession(page),
  ];
  for (const [type, touchPoints] of [
    ["touchStart", [{ x, y }]],
    ["touchMove", [{ x: x - 40, y }]],
    ["touchMove", [{ x: x - 70, y }]],
    ["touchEnd", []],
  ]) {
    await input.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  await editor.says("figures", "Not saved");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});

test("the page follows each save, and shows an error with its line", async (t) => {
  const { folder, editor } = await editing(t);
  folder.write("paper.tex", SOURCE.replace("x.xx", "x.x"));
  await editor.says("problems", /Error.*paper\.tex:7\\obj\{x\.x\}\{Makemake\}/);
  folder.write("paper.tex", SOURCE.replace("Ceres", "Vesta"));
  await editor.label("Vesta").waitFor();
  assert.equal(await editor.page.textContent("#problems"), "");
});

test("unsaved work outlasts a reload, an edit elsewhere, and a change of its block", async (t) => {
  const { folder, editor, page } = await editing(t);
  await editor.click("#mirror");
  const mirrored = await editor.shown();
  folder.write("paper.tex", `% new\n${SOURCE}`);
  await editor.says("figures", "paper.tex:5");
  await page.reload();
  await editor.says("figures", "Not saved");
  await editor.idle();
  assert.deepEqual(await editor.shown(), mirrored);

  const changed = SOURCE.replace("\\obj{xx..}", "% remark\n  \\obj{xx..}");
  folder.write("paper.tex", changed);
  await editor.says("notice", "has changed on disk");
  assert.ok(await page.isDisabled("#save"));
  await editor.click("text=Apply them");
  await editor.click("#save");
  assert.deepEqual(await editor.shown(), mirrored);
  assert.equal(withoutTouchUps(folder.read("paper.tex")), changed);
});

test("a file that is read-only stays, and so does the work", async (t) => {
  const { folder, editor } = await editing(t);
  fs.chmodSync(folder.path("paper.tex"), 0o444);
  await editor.click("#mirror");
  await editor.click("#save");
  await editor.says("notice", "read-only");
  assert.equal(folder.read("paper.tex"), SOURCE);
  fs.chmodSync(folder.path("paper.tex"), 0o644);
  await editor.click("#save");
  await assertPrintsAsShown(t, folder, editor);
});

test("when the command has ended, the work can still be copied", async (t) => {
  const { folder, editor } = await editing(t);
  await editor.click("#mirror");
  folder.server.kill("SIGKILL");
  await editor.says("problems", "does not answer");
  await editor.click("#another");
  assert.match(await editor.copied("block"), /\\pin/);
});

test("each of two identical blocks keeps its own work", async (t) => {
  const twin = block("", PLANETS);
  const { folder, editor } = await editing(t, { "paper.tex": paper(twin + twin) });
  await editor.press("ArrowDown", "h", "]", "m", "Control+s");
  assert.ok(folder.read("paper.tex").includes(`\\begin{document}\n${twin}`));
  await editor.press("[", "Control+s");
  const [first, second] = folder.read("paper.tex").split("\\end{context}");
  assert.deepEqual(
    [first, second].map((own) => own.match(/\\(pin|highlight)/)[1]),
    ["highlight", "pin"],
  );
});

test("boxes and nodes of a nested diagram are dragged", async (t) => {
  const { folder, editor, page } = await editing(t, {
    "paper.tex": paper(block("name=p, nested={Atmosphere, One Moon}", PLANETS)),
  });
  const first = await editor.shown();
  await editor.drag(editor.node(0), [0, -60]);
  const second = await editor.shown();
  assert.notDeepEqual(second, first);
  await editor.press("l", "Shift+ArrowLeft");
  await page.locator(".box.chosen").waitFor();
  assert.notDeepEqual(await editor.shown(), second);
  await editor.click("#save");
  await assertPrintsAsShown(t, folder, editor);
});

test("maths is readable, and markup in a name stays text", async (t) => {
  const markup = "<script>document.title='x'</script>";
  const maths = block("", String.raw`\att{$\Z_2 \le \alpha$}\obj{.}{Gr\"o\ss e}`);
  const source = paper(
    maths + block("name=p, file=d.csv", ""),
    "\\usepackage{dimtex}\\newcommand\\Z{\\mathbb{Z}}",
  );
  const { folder, editor, page } = await editing(t, {
    "paper.tex": source,
    "d.csv": `,<img src=x>,50% & more\n${markup},x,\nb,,x\n`,
  });
  assert.deepEqual(
    (await editor.shown()).texts.map(([text]) => text.replace(/\s/g, "")),
    ["Größe", "ℤ2≤α"],
  );
  await editor.press("]", "ArrowDown", "m", "Control+s");
  await editor.says("concept", markup);
  assert.equal(await page.locator("body script, img[src=x]").count(), 0);
  await assertPrintsAsShown(t, folder, editor, ["paper.tex", "d.csv"]);
  folder.run(DIMTEX, "paper.tex");
});

test("each download is named after the block, and is the file that the command writes", async (t) => {
  const { folder, editor, page } = await editing(t);
  await editor.press("m", "Control+s");
  assert.notEqual(folder.read("paper.tex"), SOURCE);
  for (const format of ["svg", "png", "pdf"]) {
    const [file] = await Promise.all([page.waitForEvent("download"), editor.click(`#${format}`)]);
    assert.equal(file.suggestedFilename(), `p.${format}`);
    folder.run(DIMTEX, "draw", "paper.tex", "--block", "p", "-o", `p.${format}`);
    const [saved, drawn] = [await file.path(), folder.path(`p.${format}`)];
    assert.ok(fs.readFileSync(saved).equals(fs.readFileSync(drawn)), format);
  }
});

test("an element of an order is dragged by its name, with the label of its edge", async (t) => {
  const chains = "\\order{base < left < top}\\order{base < right < top}";
  const edges =
    "\\edge[dashed]{base}{left}{$2$}\\edge[double]{right}{top}{}\\highlight{obj=right}\n";
  const { folder, editor, page } = await editing(t, {
    "paper.tex": paper(block("name=p", chains + edges)),
  });
  assert.match(await page.textContent("#concept"), /4 elements, 4 edges/);
  const name = page.locator("#canvas .name", { hasText: "left" });
  const label = page.locator("#canvas .edge-label");
  const gap = async (own) =>
    (await page.locator("#canvas .name", { hasText: "base" }).boundingBox()).x -
    (await own.boundingBox()).x;
  const before = [await gap(name), await gap(label)];
  await editor.drag(name, [-250, 0]);
  assert.ok((await gap(name)) > before[0] && (await gap(label)) > before[1]);
  assert.match(await page.textContent("#concept"), /Filter: 2 elements/);
  await editor.click("#save");
  assert.match(
    folder.read("paper.tex"),
    /\[name=p, layout=levels\][^]*\\move\{obj=left\}\{-\d+\}\{0\}/,
  );
  assert.equal(await page.locator("#canvas circle.dot").count(), 0);
});
