// The figure that is being edited: its history, and its questions to the engine, one after the other.

/** @import { Edit, Engine, Grip, Pair, Problem, Shown, State, Subject } from "./protocol" */
import { asProblem, toast } from "./problems.js";

/** A key takes a node over an edge that lies in its way, by up to so many steps. */
const LONGEST_HOP = 4;

export class History {
  #at = 0;

  /** @param {State} first */
  constructor(first) {
    this.states = [first];
  }

  get current() {
    return this.states[this.#at];
  }

  /** @param {State} state */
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

/** @typedef {(state: State, edit: Edit | undefined, signal: AbortSignal) => Promise<Shown>} Draw */

/** It sends `change` whenever any of its fields does. */
export class Session extends EventTarget {
  history = new History({ lines: null });
  /** How the host draws a state; `null` while it has no figure. @type {Draw | null} */
  draw = null;
  /** Which figure that is, for a download. @type {(() => Subject) | null} */
  subject = null;
  /** @type {Shown | null} */
  shown = null;
  /** What the host has to say besides. @type {Problem[]} */
  problems = [];
  /** Why the last task has no answer. @type {Problem | "stopped" | null} */
  failure = null;
  /** How many tasks are running or waiting. */
  pending = 0;
  #queue = Promise.resolve();
  #stopper = new AbortController();
  /** The state that `shown` is of. @type {State | null} */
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

  /** Draws the current state, once for any number of calls meanwhile. */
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
   * @param {Grip} grip
   * @param {Pair} by
   * @param {AbortSignal} [signal]
   */
  async step(grip, by, signal) {
    const drawing = this.drawing?.id;
    return drawing ? (await this.engine.ask("step", { drawing, grip, by }, signal)).shifts : null;
  }

  /**
   * @param {Grip} grip
   * @param {Pair} direction
   */
  nudge(grip, [x, y]) {
    this.enqueue(async (signal) => {
      // The engine may have forgotten the drawing.
      await this.#show(undefined, signal);
      for (let steps = 1; steps <= LONGEST_HOP; steps++) {
        const cells = this.drawing?.scene.grid ? steps : steps / 4;
        /** @type {Pair} */
        const by = [x * cells, y * cells];
        if (await this.step(grip, by, signal)) return this.#show({ do: "move", grip, by }, signal);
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
