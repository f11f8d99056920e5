// The host for the static page: one table, which is pasted, dropped or clicked, and kept in the address.

/** @import { StandaloneTable } from "./protocol" */
/** @import { Session } from "./session.js" */
/** @import { Stage } from "./stage.js" */
import { button, find, isTyping } from "./dom.js";
import { engine } from "./engine.js";
import { decode, encode } from "./link.js";
import { showOptions, watchOptions } from "./options.js";
import { asProblem, copy, notice } from "./problems.js";
import { History } from "./session.js";
import { TableControl } from "./table.js";

export { engine };

/** The dwarf planets of the paper on DimFlux, which a new page shows. @type {StandaloneTable} */
const EXAMPLE = {
  objects: ["Ceres", "Makemake", "Eris", "Haumea", "Pluto"],
  attributes: ["Non-Spherical", "Atmosphere", "Trans-Neptunian", "One Moon"],
  rows: ["xx..", "x.xx", ".xxx", "x.x.", ".xx."],
  tex: false,
  options: [],
};
/** @type {StandaloneTable} */
const BLANK = {
  ...EXAMPLE,
  objects: ["g1", "g2", "g3"],
  attributes: ["m1", "m2", "m3"],
  rows: ["...", "...", "..."],
};
/** The largest file that the page reads, in bytes. */
const MOST_BYTES = 16 << 20;
/** When the table changes, a drawing that has already run this many milliseconds is given up. */
const OUTDATED = 600;

/**
 * @param {Session} session
 * @param {Stage} stage
 */
export function start(session, stage) {
  const page = new StandaloneHost(session, stage);
  addEventListener("hashchange", () => page.restore(false));
  page.restore(true);
}

class StandaloneHost {
  control = new TableControl((table) => this.change(table));
  /** The table that the controls show. @type {StandaloneTable | null} */
  #shown = null;
  #began = 0;
  #storing = Promise.resolve();
  #stored = "";

  /**
   * @param {Session} session
   * @param {Stage} stage
   */
  constructor(session, stage) {
    this.session = session;
    this.stage = stage;
    session.draw = ({ table = EXAMPLE, lines }, edit = { do: "prune" }, signal) => {
      this.#began = performance.now();
      return engine.ask("draw", { sheet: table, lines: lines ?? [], edit }, signal);
    };
    session.downloadSource = () => ({ name: null, sheet: this.#shown ?? EXAMPLE });
    session.addEventListener("change", () => this.update());
    watchOptions((fields) => this.change({ ...(this.#shown ?? EXAMPLE), ...fields }));
    button("blank").onclick = () => this.replace(BLANK, []);
    button("link").onclick = () =>
      this.#storing.then(() =>
        copy(location.href, "Copied. The link holds the table and the layout."),
      );
    this.acceptTables();
  }

  /** @param {boolean} isFirst */
  async restore(isFirst) {
    const found = location.hash ? await decode(location.hash).catch(() => null) : null;
    if (location.hash && !found)
      notice([{ error: true, message: "this link is damaged or cut short" }]);
    if (!isFirst) return found && this.replace(found.table, found.lines);
    this.session.history = new History(found ?? { table: EXAMPLE, lines: [] });
    this.session.refresh();
  }

  /**
   * @param {StandaloneTable} table
   * @param {string[] | null} lines
   */
  change(table, lines = this.session.history.current.lines) {
    if (performance.now() - this.#began > OUTDATED) this.session.stop();
    this.session.history.push({ table, lines });
    this.session.refresh();
    this.update();
  }

  /**
   * @param {StandaloneTable} table
   * @param {string[] | null} lines
   */
  replace(table, lines) {
    this.session.shown = null;
    this.stage.clear();
    this.change(table, lines);
  }

  update() {
    const { table, lines } = this.session.history.current;
    if (!table) return;
    const isNew = table !== this.#shown;
    if (isNew) {
      this.control.show((this.#shown = table));
      showOptions(table);
    }
    if (!isNew && String(lines) === this.#stored) return;
    this.#stored = String(lines);
    this.#storing = this.#storing
      .then(async () => {
        const hash = table === EXAMPLE && !lines?.length ? "" : await encode(table, lines ?? []);
        history.replaceState(null, "", location.pathname + location.search + hash);
      })
      .catch((error) => notice([asProblem(error)]));
  }

  acceptTables() {
    const [chooser, dialog] = [
      find("chooser", HTMLInputElement),
      find("pasting", HTMLDialogElement),
    ];
    const readText = (/** @type {string} */ text) =>
      text.trim() && this.read(new File([text], "the pasted text"));
    button("open").onclick = () => chooser.click();
    chooser.onchange = () => {
      if (chooser.files?.length) this.read(chooser.files[0]);
      chooser.value = "";
    };
    button("paste").onclick = () => {
      dialog.returnValue = "";
      dialog.showModal();
    };
    dialog.onclose = () =>
      dialog.returnValue && readText(find("pasted", HTMLTextAreaElement).value);
    document.addEventListener("paste", (event) => {
      const [text, file] = [
        event.clipboardData?.getData("text/plain") ?? "",
        event.clipboardData?.files[0],
      ];
      if (dialog.open || (isTyping(event.target) && !text.trim().includes("\n"))) return;
      event.preventDefault();
      // Text is preferred to a file, because a spreadsheet also offers a picture of its cells.
      if (text) readText(text);
      else if (file) this.read(file);
    });
    for (const name of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
      document.addEventListener(name, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        document.body.classList.toggle("dropping", name === "dragover");
        if (name === "drop" && event.dataTransfer.files.length)
          this.read(event.dataTransfer.files[0]);
      });
    }
  }

  /**
   * Reads a file as the new table. A file that cannot be read leaves the present table as it is.
   * @param {File} file
   * @param {string} [scale]
   */
  read(file, scale) {
    if (file.size > MOST_BYTES) {
      return notice([
        {
          error: true,
          message: `${file.name} has over ${MOST_BYTES >> 20} MB`,
          hint: "the command `dimtex` reads larger files",
        },
      ]);
    }
    this.session.stop();
    this.session.enqueue(async (signal) => {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const {
        sheet: table,
        lines,
        scalable,
        problems,
      } = await engine.ask("read", { name: file.name, bytes, scale }, signal);
      if (!table && !this.session.isCurrent) this.session.refresh();
      if (scalable) {
        const message = `${file.name} has values besides crosses: ${problems[0].message}`;
        const choices = ["nominal", "ordinal", "interordinal"].map((own) => [
          `Scale ${own}ly`,
          () => this.read(file, own),
        ]);
        return notice(
          [
            {
              ...problems[0],
              message,
              hint: "for a scale of its own in each column, paste a `context` block with `\\scale` lines",
              note: null,
            },
          ],
          { ...Object.fromEntries(choices), Cancel() {} },
        );
      }
      notice(problems);
      if (table) this.replace(table, lines);
    });
  }
}
