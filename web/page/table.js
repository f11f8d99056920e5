// The cross table to click in. It is one stop for Tab, and the arrow keys go from cell to cell.

/** @import { StandaloneTable } from "./protocol" */
import { ARROWS, button, counted, html, part, set } from "./dom.js";

/** A table with more cells is not shown: it would make the page slow, and nobody clicks through it. */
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

export class TableControl {
  /** @type {StandaloneTable} */
  #table = { objects: [], attributes: [], rows: [], tex: false, options: [] };
  /** The controls by row and column, with the names in row 0 and column 0. @type {(HTMLElement | null)[][]} */
  #cells = [];
  #focus = [1, 1];

  /** @param {(table: StandaloneTable) => void} change */
  constructor(change) {
    /** @param {Partial<StandaloneTable>} fields */
    this.change = (fields) => change({ ...this.#table, ...fields });
    button("add-object").onclick = () => {
      const { objects, attributes, rows } = this.#table;
      this.change({
        objects: withNewName(objects, "g"),
        rows: [...rows, ".".repeat(attributes.length)],
      });
      this.#go(objects.length + 1, 0);
    };
    button("add-attribute").onclick = () => {
      const { attributes, rows } = this.#table;
      this.change({ attributes: withNewName(attributes, "m"), rows: rows.map((row) => `${row}.`) });
      this.#go(0, attributes.length + 1);
    };
    part("table").onkeydown = (event) => this.#key(event);
  }

  /** @param {StandaloneTable} table */
  show(table) {
    if (table === this.#table) return;
    const { objects, attributes, rows } = (this.#table = table);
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
    const { objects, attributes } = this.#table;
    const hadFocus = part("table").contains(document.activeElement);
    const heads = attributes.map((_, m) => this.#head("attributes", m));
    const rows = objects.map((_, g) =>
      html("tr", {}, this.#head("objects", g), ...attributes.map((_, m) => this.#cross(g, m))),
    );
    const element = html(
      "table",
      {},
      html("thead", {}, html("tr", {}, html("td"), ...heads)),
      html("tbody", {}, ...rows),
    );
    part("table").replaceChildren(element);
    this.#cells = [...element.rows].map((row) =>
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
    name.onchange = () => this.change({ [kind]: this.#table[kind].with(at, name.value.trim()) });
    const remove = html(
      "button",
      { tabindex: -1, title: "Remove (Ctrl+Delete)", "aria-label": `Remove ${noun}` },
      "−",
    );
    remove.onclick = () => {
      const { rows } = this.#table;
      const rest =
        kind === "objects"
          ? without(rows, at)
          : rows.map((row) => row.slice(0, at) + row.slice(at + 1));
      this.change({ [kind]: without(this.#table[kind], at), rows: rest });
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
      const { rows, attributes } = this.#table;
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
