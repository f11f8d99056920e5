// A browser, the binary, and the static page on a server of the test's own.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, before } from "node:test";
import { chromium } from "playwright-core";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const DIMTEX = process.env.DIMTEX ?? path.join(ROOT, "target/debug/dimtex");
export const SITE = path.join(ROOT, "target/site");

export const PLANETS = String.raw`
  \att{Non-Spherical}\att{Atmosphere}\att{Trans-Neptunian}\att{One Moon}
  \obj{xx..}{Ceres}
  \obj{x.xx}{Makemake}
  \obj{.xxx}{Eris}
  \obj{x.x.}{Haumea}
  \obj{.xx.}{Pluto}
`;

export const block = (options, body) => `\\begin{context}[${options}]${body}\\end{context}\n`;

export const paper = (body, preamble = "\\usepackage{dimtex}") =>
  `\\documentclass{article}\n${preamble}\n\\begin{document}\n${body}\\end{document}\n`;

export class Folder {
  constructor(test, files = {}) {
    this.root = fs.mkdtempSync(path.join(tmpdir(), "dimtex-"));
    test.after(async () => {
      if (this.server?.kill("SIGKILL")) await once(this.server, "exit");
      fs.rmSync(this.root, { recursive: true });
    });
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path = (name) => path.join(this.root, name);
  read = (name) => fs.readFileSync(this.path(name), "utf8");
  write = (name, content) => fs.writeFileSync(this.path(name), content);
  run = (program, ...words) =>
    execFileSync(program, words, {
      cwd: this.root,
      encoding: "utf8",
      stdio: "pipe",
      maxBuffer: 1 << 26,
    });

  /** Starts `dimtex edit`, and returns its address. */
  async edit() {
    const options = { cwd: this.root, stdio: ["ignore", "pipe", "ignore"] };
    this.server = spawn(DIMTEX, ["edit", "paper.tex", "--no-open"], options);
    return String(await once(this.server.stdout, "data")).trim();
  }
}

export async function serveSite(test) {
  const kinds = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
  };
  const server = createServer(({ url }, response) => {
    const file = path.join(SITE, path.basename(url) || "index.html");
    if (!fs.existsSync(file)) return response.writeHead(404).end();
    response
      .writeHead(200, { "content-type": kinds[path.extname(file)] ?? "application/wasm" })
      .end(fs.readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  test.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

export function launch() {
  const onPath = process.env.PATH.split(path.delimiter).map((folder) =>
    path.join(folder, "chromium"),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(fs.existsSync);
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Returns a function that opens a page. A test fails if that throws an error or asks another host. */
export function useBrowser() {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser.close());
  return async (test, address, options = {}) => {
    const { editor, faults } = await open(browser, address, options);
    test.after(async () => {
      await editor.page.context().close();
      assert.deepEqual(faults, []);
    });
    return editor;
  };
}

export async function open(browser, address, options) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({
    viewport: { width: 1366, height: 768 },
    reducedMotion: "reduce",
    permissions,
    ...options,
  });
  const [page, faults, { origin }] = [await context.newPage(), [], new URL(address)];
  context.on(
    "request",
    (request) => new URL(request.url()).origin === origin || faults.push(request.url()),
  );
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on(
    "console",
    (message) => /Content Security|404/.test(message.text()) && faults.push(message.text()),
  );
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(address);
  const editor = new Editor(page);
  await editor.idle();
  return { editor, faults };
}

class Editor {
  constructor(page) {
    this.page = page;
  }

  idle = () => this.page.waitForSelector("#stage[aria-busy=false]", { timeout: 120_000 });
  node = (at) => this.page.locator(`#canvas [data-node="${at}"] .dot`);
  label = (text) => this.page.locator("#canvas [data-label]", { hasText: text });
  says = (id, text) => this.page.locator(`#${id}`, { hasText: text }).waitFor();

  async click(selector) {
    await this.page.click(selector);
    await this.idle();
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.idle();
    }
  }

  async centre(locator) {
    const { x, y, width, height } = await locator.boundingBox();
    return [x + width / 2, y + height / 2];
  }

  /** Presses the mouse on something, and takes it so many pixels to the right and down. */
  async grab(locator, [right, down]) {
    const [x, y] = await this.centre(locator);
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + right, y + down, { steps: 8 });
  }

  async drag(locator, way) {
    await this.grab(locator, way);
    await this.page.mouse.up();
    await this.idle();
  }

  /** The places of the nodes, and of each line of text, in millimetres. */
  shown = () => this.page.$eval("#canvas", places);

  /** The places of the nodes and the lines of text in an SVG file. */
  async placesIn(svg) {
    const parse = (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    return (await this.page.evaluateHandle(parse, svg)).evaluate(places);
  }

  async copied(id) {
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.page.click(`#${id}`);
    await this.says("toast", "Copied");
    for (;;) {
      const text = await this.page.evaluate(() => navigator.clipboard.readText());
      if (text) return text;
    }
  }
}

function places(root) {
  const all = (selector, x, y) =>
    [...root.querySelectorAll(selector)].map((own) => [
      own.textContent,
      ...[x, y].map((name) => Number(own.getAttribute(name))),
    ]);
  return {
    nodes: all("circle:not(.hit, .lattice-point)", "cx", "cy"),
    texts: all("text", "x", "y").sort(),
  };
}
