// The host for a document: its list of figures, following the disk, and saving.

/** @import { EditorScene, ListedFigure } from "./protocol" */
/** @import { Session } from "./session.js" */
/** @import { Stage } from "./stage.js" */
import { button, html, isTyping, part, set, svg } from "./dom.js";
import { SvgFigure } from "./figure.js";
import { asProblem, closeNotice, copy, notice, toast } from "./problems.js";
import { engine, nextState } from "./server.js";
import { History } from "./session.js";

export { engine };

/** @typedef {{ history: History, isChanged: boolean, title: string }} Work */

/** The pause before the server is asked again after it did not answer, in milliseconds. */
const RETRY = 1500;

/**
 * @param {Session} session
 * @param {Stage} stage
 */
export function start(session, stage) {
  new DocumentHost(session, stage).follow();
}

/** @param {ListedFigure} entry */
const title = ({ name, line }) => name ?? `Block at line ${line}`;

/** @param {EditorScene} scene */
function thumbnail(scene) {
  const labels = scene.labels.filter((label) => label.is_node);
  const { element } = new SvgFigure({ ...scene, labels, edge_labels: [], legend: null });
  const all = [
    ...scene.nodes.flatMap(({ outline: own, left, top }) =>
      own ? [own, { left: own.left + own.width, top: own.top + own.height }] : [{ left, top }],
    ),
    ...(scene.nested?.boxes ?? []).flatMap(({ from, centre }) => [
      from,
      { left: 2 * centre.left - from.left, top: 2 * centre.top - from.top },
    ]),
  ];
  const [xs, ys] = [all.map(({ left }) => left), all.map(({ top }) => top)];
  const [x, y] = [Math.min(...xs) - 2, Math.min(...ys) - 2];
  return svg(
    "svg",
    {
      viewBox: `${x} ${y} ${Math.max(...xs) + 2 - x} ${Math.max(...ys) + 2 - y}`,
      "aria-hidden": true,
    },
    element,
  );
}

class DocumentHost {
  /** @type {ListedFigure[]} */
  entries = [];
  /** The index of the entry that is shown. */
  at = Number(sessionStorage.getItem("figure"));
  /**
   * The edits of each block, by its key. Unsaved work stays here when its block changes on the disk.
   * @type {Map<string, Work>}
   */
  work = new Map();
  /**
   * The small picture of each figure, by the hash of its inputs; `null` for a block without a diagram.
   * @type {Map<string | null, SVGElement | null>}
   */
  thumbnails = new Map([[null, null]]);
  #isFetching = false;
  #isWarning = false;

  /**
   * @param {Session} session
   * @param {Stage} stage
   */
  constructor(session, stage) {
    this.session = session;
    this.stage = stage;
    for (const [key, title, lines] of JSON.parse(sessionStorage.getItem("unsaved") ?? "[]")) {
      this.work.set(key, { history: new History({ lines }), isChanged: true, title });
    }
    session.addEventListener("change", () => this.update());
    button("save").onclick = () => this.save();
    addEventListener("beforeunload", (event) => this.unsaved().length && event.preventDefault());
    document.addEventListener("keydown", ({ key, target, metaKey }) => {
      const at = this.at + ({ "[": -1, "]": 1 }[key] ?? NaN);
      if (at in this.entries && !metaKey && !isTyping(target)) this.choose(at);
    });
  }

  unsaved() {
    return [...this.work].filter(([, work]) => work.isChanged);
  }

  async follow() {
    for (let known = ""; ;) {
      try {
        const state = await nextState(known);
        if (state !== known) await this.list();
        known = state;
      } catch (error) {
        [known, this.session.problems] = ["", [asProblem(error)]];
        this.session.changed();
        await new Promise((resolve) => setTimeout(resolve, RETRY));
      }
    }
  }

  /** Reads the list of figures anew. It queues behind the session's tasks, since a save changes keys too. */
  list() {
    const read = async () => {
      const { file, figures, problems } = await engine.ask("list", {});
      const old = this.entries[this.at];
      const same = [
        figures.findIndex(({ key }) => key === old?.key),
        figures.findIndex(({ name }) => name !== null && name === old?.name),
      ].find((at) => at >= 0);
      [this.entries, this.session.problems] = [figures, problems];
      [part("file").textContent, document.title] = [file, `${file} – dimtex`];
      // A file that is being written may have no blocks for a moment.
      if (figures.length) this.at = same ?? Math.min(this.at, figures.length - 1);
      this.open();
    };
    return new Promise((resolve, reject) =>
      this.session.enqueue(() => read().then(resolve, reject)),
    );
  }

  /** @param {number} at */
  choose(at) {
    this.session.stop();
    [this.at, this.session.shown] = [at, null];
    this.stage.clear();
    this.open();
  }

  open() {
    const [{ session }, entry] = [this, this.entries[this.at]];
    if (entry) {
      const work = this.work.get(entry.key) ?? {
        history: new History({ lines: null }),
        isChanged: false,
        title: title(entry),
      };
      this.work.set(entry.key, work);
      session.history = work.history;
      session.downloadSource = () => ({ name: entry.name, figure: entry.key });
      session.draw = async ({ lines }, edit, signal) => {
        const shown = await engine.ask("show", { figure: entry.key, lines, edit }, signal);
        if (shown.drawing) work.isChanged = shown.changed;
        return shown;
      };
    } else {
      [session.history, session.draw] = [new History({ lines: null }), null];
    }
    session.refresh();
  }

  save() {
    const [{ session }, { history }] = [this, this.session];
    session.enqueue(async () => {
      const [{ shown, drawing }, [figure, work]] = [
        session,
        [...this.work].find(([, own]) => own.history === history) ?? [],
      ];
      if (!shown || !drawing || !figure || !work || history !== session.history) return;
      try {
        const { file, keys } = await engine.ask("save", {
          figure,
          lines: shown.lines,
          drawing: drawing.id,
        });
        const renamed = new Map(keys);
        // An earlier block of the same text may have left its history under the new key.
        const all = [...this.work].sort(
          ([a], [b]) => Number(renamed.has(a)) - Number(renamed.has(b)),
        );
        this.work = new Map(all.map(([key, own]) => [renamed.get(key) ?? key, own]));
        for (const entry of this.entries) {
          entry.key = renamed.get(entry.key) ?? entry.key;
          entry.follows &&= renamed.get(entry.follows) ?? entry.follows;
        }
        work.isChanged = false;
        closeNotice();
        toast(`Saved in ${file}.`);
      } catch (error) {
        notice([asProblem(error)]);
      }
    });
  }

  update() {
    const { session, entries } = this;
    button("save").disabled = !this.work.get(entries[this.at]?.key)?.isChanged;
    if (session.pending && part("figures").children.length === entries.length) return;
    const unsaved = this.unsaved().map(([key, work]) => [
      key,
      work.title,
      work.history.current.lines,
    ]);
    sessionStorage.setItem("unsaved", JSON.stringify(unsaved));
    sessionStorage.setItem("figure", String(this.at));
    this.showEntries();
    if (session.pending) return;
    this.showSeries();
    this.warnOfOrphan();
    this.fetchThumbnails();
  }

  showEntries() {
    const hadFocus = part("figures").contains(document.activeElement);
    const buttons = this.entries.map((entry, at) => {
      const picture = this.thumbnails.get(entry.inputs)?.cloneNode(true) ?? "";
      const own = html(
        "button",
        {},
        picture,
        html("b", {}, title(entry)),
        html("small", {}, `${entry.file}:${entry.line}`),
      );
      if (entry.inputs === null) own.append(html("em", { class: "error" }, "Has an error"));
      else if (this.work.get(entry.key)?.isChanged) own.append(html("em", {}, "Not saved"));
      own.onclick = () => this.choose(at);
      return set(own, { "aria-current": at === this.at });
    });
    part("figures").replaceChildren(...buttons.map((own) => html("li", {}, own)));
    if (hadFocus) buttons[this.at]?.focus();
  }

  /** Says that the figure follows another, and offers to move that one. */
  showSeries() {
    const { session, entries } = this;
    const at = entries.findIndex(({ key }) => key === entries[this.at]?.follows);
    part("series").hidden = at < 0;
    if (at < 0) return;
    const [source, lines] = [title(entries[at]), session.shown?.lines ?? []];
    const own = lines.filter((line) => /^\\(move|pin)\b/.test(line));
    const passOn = () => {
      session.history.push({ lines: lines.filter((line) => !own.includes(line)) });
      session.refresh();
      session.enqueue(async () => {
        this.choose(at);
        session.enqueue(async () => {
          // Pins place all nodes anew, and moves take the place of earlier moves.
          const hasPins = own.some((line) => line.startsWith("\\pin"));
          const goes = hasPins ? /^\\(move|pin)\b/ : /^\\move\b/;
          const kept = session.shown?.lines.filter((line) => !goes.test(line)) ?? [];
          session.history.push({ lines: [...kept, ...own] });
          session.refresh();
        });
      });
    };
    const [message, offer] = own.length
      ? [`This figure now differs from ${source}, which it follows.`, `Move ${source} instead`]
      : [
          `This figure follows ${source}. Moving a node here parts it from its series.`,
          `Open ${source}`,
        ];
    const action = html("button", {}, offer);
    action.onclick = own.length ? passOn : () => this.choose(at);
    part("series").replaceChildren(html("p", {}, message), action);
  }

  /** Warns of unsaved work whose block has changed on the disk, and offers ways to keep that work. */
  warnOfOrphan() {
    const [key, work] =
      this.unsaved().find(([key]) => !this.entries.some((entry) => entry.key === key)) ?? [];
    if (this.#isWarning && !work) closeNotice();
    this.#isWarning = work !== undefined;
    if (!key || !work) return;
    const { session } = this;
    const lines = work.history.current.lines ?? [];
    const forget = () => {
      this.work.delete(key);
      this.update();
    };
    const carryOver = () => {
      session.history.push({ lines });
      session.edit({ do: "prune" });
      forget();
    };
    const keep = () => copy(`${lines.join("\n")}\n`, "Copied.").then(() => this.warnOfOrphan());
    const message = `\`${work.title}\` has changed on disk, and your touch-ups for it are not saved`;
    const onto = session.drawing && {
      [`Apply them to ${title(this.entries[this.at])}`]: carryOver,
    };
    notice([{ error: false, message }], { ...onto, "Copy them": keep, Discard: forget });
  }

  /** Fetches the missing thumbnails one at a time, and only while the shown figure needs no answer. */
  async fetchThumbnails() {
    const entry = this.entries.find(({ inputs }) => !this.thumbnails.has(inputs));
    if (this.#isFetching || this.session.pending || !entry) return;
    this.#isFetching = true;
    const shown = await engine.ask("show", { figure: entry.key, lines: null }).catch(() => null);
    this.thumbnails.set(entry.inputs, shown?.drawing ? thumbnail(shown.drawing.scene) : null);
    this.#isFetching = false;
    this.showEntries();
    this.fetchThumbnails();
  }
}
