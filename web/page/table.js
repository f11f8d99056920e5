// The cross table to click in. It is one stop for Tab, and the arrow keys go from cell to cell.

/** @import { Sheet } from "./protocol" */
import { ARROWS, button, counted, html, part, set } from "./dom.js";

/** More cells would make the page slow, and nobody clicks through them. */
const MOST_CELLS = 4000;

/** @type {<T>(list: T[], at: number) => T[]} */
const without = (list, at) => list.filter((_, own) => own !== at);

/**
 * @param {string[]} names
 * @param {string} stem
 */
function withNewName(names, stem) {
  let number = names.length + 1;
  while (names.includes(`${stem}${number}`)) number++;
  return [...names, `${stem}${number}`];
}

export class Table {
  /** @type {Sheet} */
  #sheet = { objects: [], attributes: [], rows: [], tex: false, options: [] };
  /** The heads are row and column 0. @type {(HTMLElement | null)[][]} */
  #cells = [];
  #focus = [1, 1];

  /** @param {(sheet: Sheet) => void} change */
  constructor(change) {
    /** @param {Partial<Sheet>} fields */
    this.change = (fields) => change({ ...this.#sheet, ...fields });
    button("add-object").onclick = () => {
      const { objects, attributes, rows } = this.#sheet;
      this.change({
        objects: withNewName(objects, "g"),
        rows: [...rows, ".".repeat(attributes.length)],
      });
      this.#go(objects.length + 1, 0);
    };
    button("add-attribute").onclick = () => {
      const { attributes, rows } = this.#sheet;
      this.change({ attributes: withNewName(attributes, "m"), rows: rows.map((row) => `${row}.`) });
      this.#go(0, attributes.length + 1);
    };
    part("table").onkeydown = (event) => this.#key(event);
  }

  /** @param {Sheet} sheet */
  show(sheet) {
    if (sheet === this.#sheet) return;
    const { objects, attributes, rows } = (this.#sheet = sheet);
    if ((objects.length + 1) * (attributes.length + 1) > MOST_CELLS) {
      const size = `${counted(objects.length, "object")} and ${counted(attributes.length, "attribute")}`;
      this.#cells = [];
      return part("table").replaceChildren(html("p", {}, `${size} are too many to edit here.`));
    }
    if (
      this.#cells.length !== objects.length + 1 ||
      this.#cells[0].length !== attributes.length + 1
    )
      this.#build();
    part("table").style.setProperty(
      "--longest",
      String(Math.max(0, ...attributes.map((name) => name.length))),
    );
    this.#cells.forEach((cells, row) =>
      cells.forEach((cell, column) => {
        const [object, attribute] = [objects[row - 1], attributes[column - 1]];
        if (cell instanceof HTMLInputElement) cell.value = cell.title = object ?? attribute;
        else if (cell)
          set(cell, {
            "aria-checked": rows[row - 1][column - 1] === "x",
            "aria-label": `${object} has ${attribute}`,
          });
      }),
    );
  }

  #build() {
    const { objects, attributes } = this.#sheet;
    const hadFocus = part("table").contains(document.activeElement);
    const heads = attributes.map((_, m) => this.#head("attributes", m));
    const rows = objects.map((_, g) =>
      html("tr", {}, this.#head("objects", g), ...attributes.map((_, m) => this.#cross(g, m))),
    );
    const table = html(
      "table",
      {},
      html("thead", {}, html("tr", {}, html("td"), ...heads)),
      html("tbody", {}, ...rows),
    );
    part("table").replaceChildren(table);
    this.#cells = [...table.rows].map((row) =>
      [...row.cells].map((cell) => cell.querySelector("input, [role=checkbox]")),
    );
    this.#cells.forEach((cells, row) =>
      cells.forEach((cell, column) =>
        cell?.addEventListener("focus", () => this.#enter(row, column)),
      ),
    );
    const [row, column] = [
      Math.min(this.#focus[0], objects.length),
      Math.min(this.#focus[1], attributes.length),
    ];
    if (hadFocus) this.#go(row, column);
    else this.#enter(row, column);
  }

  /**
   * @param {"objects" | "attributes"} kind
   * @param {number} at
   */
  #head(kind, at) {
    const noun = `${kind.slice(0, -1)} ${at + 1}`;
    const name = html("input", {
      tabindex: -1,
      spellcheck: false,
      "aria-label": `Name of ${noun}`,
    });
    name.onchange = () => this.change({ [kind]: this.#sheet[kind].with(at, name.value.trim()) });
    const remove = html(
      "button",
      { tabindex: -1, title: "Remove (Ctrl+Delete)", "aria-label": `Remove ${noun}` },
      "−",
    );
    remove.onclick = () => {
      const { rows } = this.#sheet;
      const rest =
        kind === "objects"
          ? without(rows, at)
          : rows.map((row) => row.slice(0, at) + row.slice(at + 1));
      this.change({ [kind]: without(this.#sheet[kind], at), rows: rest });
    };
    return html("th", { scope: kind === "objects" ? "row" : "col" }, html("div", {}, remove, name));
  }

  /**
   * @param {number} g
   * @param {number} m
   */
  #cross(g, m) {
    const cross = html("button", { role: "checkbox", tabindex: -1 });
    cross.onclick = () => {
      const { rows, attributes } = this.#sheet;
      const marks = [...rows[g].padEnd(attributes.length, ".")];
      this.change({ rows: rows.with(g, marks.with(m, marks[m] === "x" ? "." : "x").join("")) });
    };
    return html("td", {}, cross);
  }

  /**
   * @param {number} row
   * @param {number} column
   */
  #enter(row, column) {
    this.#cells[this.#focus[0]]?.[this.#focus[1]]?.setAttribute("tabindex", "-1");
    this.#cells[row][column]?.setAttribute("tabindex", "0");
    this.#focus = [row, column];
  }

  /**
   * @param {number} row
   * @param {number} column
   */
  #go(row, column) {
    const cell = this.#cells[row]?.[column];
    cell?.focus();
    if (cell instanceof HTMLInputElement) cell.select();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const [{ target, key }, [row, column]] = [event, this.#focus];
    const name = target instanceof HTMLInputElement ? target : null;
    if (name && key === "Delete" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      return name.parentElement?.querySelector("button")?.click();
    }
    const [x, y] = ARROWS[key] ?? [0, 0];
    // Inside an object's name, left and right belong to the text.
    const isInText =
      name && row > 0 && (x < 0 || (x > 0 && name.selectionEnd !== name.value.length));
    if ((!x && !y) || isInText || event.shiftKey) return;
    event.preventDefault();
    this.#go(row - y, column + x);
  }
}
