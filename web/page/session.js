// The figure that is being edited: its history, and its questions to the engine, one after the other.

/** @import { DragTarget, Edit, Problem, ShownFigure } from "./protocol" */
/** @import { DownloadSource, Engine, HistoryState, Pair } from "./types" */
import { asProblem, toast } from "./problems.js";

/** An arrow key moves a node by up to this many steps, to get it over an edge that lies in its way. */
const LONGEST_HOP = 4;

export class History {
  #at = 0;

  /** @param {HistoryState} first */
  constructor(first) {
    this.states = [first];
  }

  get current() {
    return this.states[this.#at];
  }

  /** @param {HistoryState} state */
  push(state) {
    this.states.splice(++this.#at, Infinity, state);
  }

  /** @param {number} steps */
  has(steps) {
    return this.#at + steps in this.states;
  }

  /** @param {number} steps */
  go(steps) {
    if (this.has(steps)) this.#at += steps;
  }
}

/** @typedef {(state: HistoryState, edit: Edit | undefined, signal: AbortSignal) => Promise<ShownFigure>} Draw */

/** The state of the figure that is being edited. It sends the event `change` whenever a field changes. */
export class Session extends EventTarget {
  history = new History({ lines: null });
  /** How the host draws a state; `null` while it has no figure. @type {Draw | null} */
  draw = null;
  /** Tells which figure a download is of. @type {(() => DownloadSource) | null} */
  downloadSource = null;
  /** @type {ShownFigure | null} */
  shown = null;
  /** The host's own problems, which belong to no figure. @type {Problem[]} */
  problems = [];
  /** Why the last task has no answer. @type {Problem | "stopped" | null} */
  failure = null;
  /** How many tasks are running or waiting. */
  pending = 0;
  #queue = Promise.resolve();
  #stopper = new AbortController();
  /** The state from which `shown` was drawn. @type {HistoryState | null} */
  #drawn = null;
  #isRefreshDue = false;

  /** @param {Engine} engine */
  constructor(engine) {
    super();
    this.engine = engine;
  }

  get drawing() {
    return this.shown?.drawing ?? null;
  }

  get isCurrent() {
    return this.#drawn === this.history.current;
  }

  changed() {
    this.dispatchEvent(new Event("change"));
  }

  /** @param {(signal: AbortSignal) => Promise<unknown>} task */
  enqueue(task) {
    const { signal } = this.#stopper;
    this.pending += 1;
    this.changed();
    this.#queue = this.#queue.then(async () => {
      try {
        await task(signal);
      } catch (error) {
        if (!signal.aborted) this.failure = asProblem(error);
        else if (this.pending === 1 && !this.isCurrent) this.failure = "stopped";
        // A drawing that is still right stays, so that its block can be copied.
        if (this.failure && !this.isCurrent) this.shown = null;
      }
      this.pending -= 1;
      this.changed();
    });
  }

  /** Gives up what is running and what is waiting. */
  stop() {
    this.#stopper.abort();
    [this.#stopper, this.#isRefreshDue] = [new AbortController(), false];
  }

  /** Draws the current state. Further calls before that drawing has begun add no work. */
  refresh() {
    if (this.#isRefreshDue) return;
    this.#isRefreshDue = true;
    this.enqueue((signal) => {
      if (!signal.aborted) this.#isRefreshDue = false;
      return this.#show(undefined, signal);
    });
  }

  /** @param {Edit} edit */
  edit(edit) {
    const { history } = this;
    this.enqueue(async (signal) => history === this.history && this.#show(edit, signal));
  }

  /** @param {number} steps */
  travel(steps) {
    this.enqueue((signal) => {
      this.history.go(steps);
      return this.#show(undefined, signal);
    });
  }

  /**
   * @param {DragTarget} target
   * @param {Pair} by
   * @param {AbortSignal} [signal]
   */
  async step(target, by, signal) {
    const drawing = this.drawing?.id;
    return drawing
      ? (await this.engine.ask("step", { drawing, grip: target, by }, signal)).shifts
      : null;
  }

  /**
   * @param {DragTarget} target
   * @param {Pair} direction
   */
  nudge(target, [x, y]) {
    this.enqueue(async (signal) => {
      // The figure is drawn first, because a step needs its diagram in the engine's cache.
      await this.#show(undefined, signal);
      for (let steps = 1; steps <= LONGEST_HOP; steps++) {
        const cells = this.drawing?.scene.grid ? steps : steps / 4;
        /** @type {Pair} */
        const by = [x * cells, y * cells];
        if (await this.step(target, by, signal))
          return this.#show({ do: "move", grip: target, by }, signal);
      }
      toast("that step would flatten an edge, or put a node on one");
    });
  }

  /**
   * @param {Edit | undefined} edit
   * @param {AbortSignal} signal
   */
  async #show(edit, signal) {
    signal.throwIfAborted();
    const { history } = this;
    const [state, before] = [history.current, this.shown?.lines];
    const shown = (await this.draw?.(state, edit, signal)) ?? null;
    if (state !== this.history.current) return;
    if (shown?.refusal)
      toast([shown.refusal.message, shown.refusal.hint].filter(Boolean).join("; "));
    else if (shown && edit && String(shown.lines) !== String(before))
      history.push({ ...state, lines: shown.lines });
    else if (shown?.drawing) state.lines = shown.lines;
    [this.shown, this.failure, this.#drawn] = [shown, null, history.current];
  }
}
