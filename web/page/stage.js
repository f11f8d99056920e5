// The stage is the area that shows the figure: what is chosen there, and what a pointer does to it.

/** @import { DragTarget, EditorScene, Shifts } from "./protocol" */
/** @import { Pair } from "./types" */
/** @import { Session } from "./session.js" */
import { find, set, svg } from "./dom.js";
import { SvgFigure } from "./figure.js";
import { View } from "./view.js";

/** @typedef {DragTarget | { label: number }} Choice */
/** @typedef {{ move(way: Pair, event: PointerEvent): void, drop(): unknown }} Gesture */

/** A press counts as a click, not a drag, while the pointer stays within this many pixels. */
const CLICK = 4;
/** The time in which nodes glide to their new places, in milliseconds. */
const SETTLING = 180;
/** In a drawing without a grid, a drag moves by this many steps for each cell. */
const FINE = 20;

/** Shows the figure. It sends the event `point` when another concept is pointed at or chosen. */
export class Stage extends EventTarget {
  canvas = find("canvas", SVGSVGElement);
  view = new View(this.canvas);
  /** @type {SvgFigure | null} */
  figure = null;
  /** @type {Choice | null} */
  choice = null;
  /** @type {number | null} */
  #hovered = null;
  /** @type {{ gesture: Gesture, start: Pair, hasMoved: boolean } | null} */
  #press = null;
  /** The shifts of a drag, kept until the engine has drawn its result. @type {Shifts | null} */
  #shifts = null;
  #isDisturbed = false;
  #frame = 0;

  /** @param {Session} session */
  constructor(session) {
    super();
    this.session = session;
    session.addEventListener("change", () => this.#follow());
    const { canvas } = this;
    canvas.onpointerdown = (event) => this.#down(event);
    canvas.onpointermove = (event) => this.#move(event);
    canvas.onpointerup = () => this.#release(true);
    canvas.onpointercancel = () => this.#release(false);
    canvas.onpointerleave = () => this.#hover(null);
    canvas.ondblclick = () => this.freeLabel();
  }

  /** The index of the chosen concept, or of the concept whose label is chosen. */
  get chosenNode() {
    const { choice, figure } = this;
    if (!choice || !figure || "box" in choice) return null;
    const { node, boxed } =
      "label" in choice ? figure.scene.labels[choice.label] : { ...choice, boxed: false };
    return !boxed && node < figure.scene.concepts.length ? node : null;
  }

  get pointedNode() {
    return this.#hovered ?? this.chosenNode;
  }

  /** @param {Choice | null} choice */
  choose(choice) {
    [this.choice, this.#hovered] = [choice, null];
    this.canvas.querySelector(".chosen")?.classList.remove("chosen");
    for (const [kind, at] of Object.entries(choice ?? {})) {
      const element = this.canvas.querySelector(`[data-${kind}="${at}"]`);
      if (element) element.classList.add("chosen");
      else this.choice = null;
    }
    this.#point();
  }

  freeLabel() {
    if (this.choice && "label" in this.choice)
      this.session.edit({ do: "place", ...this.choice, side: null });
  }

  /** Gives up a drag, and returns whether there was one. */
  cancel() {
    const wasPressed = this.#press !== null;
    this.#release(false);
    return wasPressed;
  }

  /** Empties the stage and resets its zoom, before a different figure is shown. */
  clear() {
    this.cancel();
    this.figure = null;
    this.canvas.replaceChildren();
    this.choose(null);
    this.view.fit();
  }

  #point() {
    this.figure?.mark(this.pointedNode);
    this.dispatchEvent(new Event("point"));
  }

  /** @param {number | null} node */
  #hover(node) {
    if (node === this.#hovered) return;
    this.#hovered = node;
    this.#point();
  }

  #follow() {
    const { drawing, pending } = this.session;
    this.canvas.classList.toggle("stale", !drawing);
    if (!drawing) return;
    const isOver = this.#isDisturbed && !pending && !this.#press;
    if (isOver || drawing.scene !== this.figure?.scene) this.#show(drawing.scene);
  }

  /** @param {EditorScene} scene */
  #show(scene) {
    this.cancel();
    const before = this.figure?.scene.nodes.map(({ left, top }, at) => {
      const [x, y] = this.#shifts?.nodes[at] ?? [0, 0];
      return this.view.onScreen({ left: left + x, top: top + y });
    });
    [this.figure, this.#shifts, this.#isDisturbed] = [new SvgFigure(scene), null, false];
    this.canvas.replaceChildren(this.figure.element);
    this.view.frame(scene.canvas);
    this.figure.fitText();
    this.choose(this.choice);
    cancelAnimationFrame(this.#frame);
    const isStill = scene.nested || matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (before?.length === scene.nodes.length && !isStill) this.#settle(this.figure, before);
  }

  /**
   * Lets the nodes glide from these pixels to their places.
   * @param {SvgFigure} figure
   * @param {Pair[]} before
   */
  #settle(figure, before) {
    const start = performance.now();
    const origins = before.map((pixel) => this.view.inFigure(pixel));
    const glide = () => {
      const rest = Math.max(0, 1 - (performance.now() - start) / SETTLING) ** 2;
      /** @type {Pair[]} */
      const nodes = figure.scene.nodes.map(({ left, top }, at) => [
        (origins[at][0] - left) * rest,
        (origins[at][1] - top) * rest,
      ]);
      figure.shift({ nodes, boxes: [] });
      if (rest > 0) this.#frame = requestAnimationFrame(glide);
    };
    glide();
  }

  /** @param {PointerEvent} event @returns {Choice | null} */
  #under({ target }) {
    const found =
      target instanceof Element ? target.closest("[data-node], [data-label], [data-box]") : null;
    if (!(found instanceof SVGElement)) return null;
    const { node, label, box } = found.dataset;
    return node ? { node: Number(node) } : label ? { label: Number(label) } : { box: Number(box) };
  }

  /** @param {PointerEvent} event */
  #down(event) {
    const { figure } = this;
    if (event.button !== 0 || !event.isPrimary || !figure) return;
    const choice = this.#under(event);
    this.choose(choice);
    if (choice && this.session.pending) return;
    cancelAnimationFrame(this.#frame);
    figure.shift(this.#shifts);
    const gesture = !choice
      ? this.#panning(event)
      : "label" in choice
        ? this.#placing(figure, choice.label)
        : this.#dragging(figure, choice);
    this.#press = {
      gesture,
      start: this.view.inFigure([event.clientX, event.clientY]),
      hasMoved: false,
    };
    this.canvas.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const press = this.#press;
    if (!press) {
      const choice = this.#under(event);
      return this.#hover(choice && "node" in choice ? choice.node : null);
    }
    if (!event.isPrimary) return;
    const [x, y] = this.view.onScreen({ left: press.start[0], top: press.start[1] });
    press.hasMoved ||= Math.hypot(event.clientX - x, event.clientY - y) > CLICK;
    if (!press.hasMoved) return;
    const now = this.view.inFigure([event.clientX, event.clientY]);
    this.canvas.classList.add("dragging");
    press.gesture.move([now[0] - press.start[0], now[1] - press.start[1]], event);
  }

  /** @param {boolean} isDropped */
  #release(isDropped) {
    const press = this.#press;
    this.#press = null;
    this.canvas.classList.remove("dragging", "blocked");
    this.canvas.querySelector(".grid")?.remove();
    if (press?.hasMoved && isDropped) press.gesture.drop();
    else if (press?.hasMoved) queueMicrotask(() => this.#follow());
  }

  /** @param {PointerEvent} first @returns {Gesture} */
  #panning(first) {
    let last = first;
    const move = (/** @type {Pair} */ _, /** @type {PointerEvent} */ event) => {
      this.view.pan([last.clientX - event.clientX, last.clientY - event.clientY]);
      last = event;
    };
    return { move, drop() {} };
  }

  /**
   * @param {SvgFigure} figure
   * @param {number} label
   * @returns {Gesture}
   */
  #placing(figure, label) {
    const own = figure.scene.labels[label];
    const [home, { x, y, width, height }] = [figure.home(own), figure.bounds(own)];
    /** @type {Pair} */
    let side = [1, 0];
    const move = (/** @type {Pair} */ way) => {
      this.#isDisturbed = true;
      set(figure.labels[label], { transform: `translate(${way})` })
        .querySelector(".leader")
        ?.remove();
      // Distances count in the label's own size, because a wide label can still be above its node
      // when its middle is far to one side.
      const box = own.boxed ? figure.scene.nested : null;
      const across = (x + width / 2 + way[0] - home.left) / (width + (box?.width ?? 4));
      const up = (home.top - y - height / 2 - way[1]) / (height + (box?.height ?? 4));
      const angle = (Math.round(Math.atan2(up, across) / (Math.PI / 4)) * Math.PI) / 4;
      side = [Math.round(Math.cos(angle)), Math.round(Math.sin(angle))];
    };
    return { move, drop: () => this.session.edit({ do: "place", label, side }) };
  }

  /**
   * Drags a node or a box. The engine is asked for one step at a time, always for the pointer's latest place.
   * @param {SvgFigure} figure
   * @param {DragTarget} target
   * @returns {Gesture}
   */
  #dragging(figure, target) {
    const { scene } = figure;
    const [cell, fine] = [
      "box" in target && scene.nested ? scene.nested.step : scene.step,
      scene.grid ? 1 : FINE,
    ];
    /** @type {Record<"wanted" | "taken", Pair>} */
    const steps = { wanted: [0, 0], taken: [0, 0] };
    let asking = Promise.resolve();
    const ask = async (/** @type {Pair} */ by) => {
      if (by !== steps.wanted) return;
      // If the diagram has left the engine's cache, it is drawn again, which ends this drag.
      const shifts = await this.session.step(target, by).catch(() => this.session.refresh());
      if (figure !== this.figure) return;
      this.canvas.classList.toggle("blocked", !shifts && this.#press !== null);
      if (!shifts) return;
      [steps.taken, this.#shifts] = [by, shifts];
      figure.shift(shifts);
    };
    const move = (/** @type {Pair} */ [x, y]) => {
      if (!this.#isDisturbed && scene.grid && "node" in target)
        this.canvas.prepend(grid(scene, target.node));
      this.#isDisturbed = true;
      /** @type {Pair} */
      const by = [
        Math.round((x / cell[0]) * fine) / fine,
        Math.round((-y / cell[1]) * fine) / fine,
      ];
      if (String(by) === String(steps.wanted)) return;
      steps.wanted = by;
      asking = asking.then(() => ask(by));
    };
    const drop = () =>
      this.session.enqueue(async () => {
        await asking;
        if (figure === this.figure && steps.taken.some(Boolean))
          this.session.edit({ do: "move", grip: target, by: steps.taken });
      });
    return { move, drop };
  }
}

/**
 * A pattern of dots at the places of the grid that a node can be dragged to.
 * @param {EditorScene} scene
 * @param {number} node
 */
function grid({ nodes, step: [width, height] }, node) {
  const tile = { x: nodes[node].left - width / 2, y: nodes[node].top - height / 2, width, height };
  const dot = svg("circle", { class: "lattice-point", cx: width / 2, cy: height / 2, r: 0.16 });
  const pattern = svg("pattern", { id: "cells", patternUnits: "userSpaceOnUse", ...tile }, dot);
  return svg(
    "g",
    { class: "grid" },
    pattern,
    svg("rect", { x: -1e3, y: -1e3, width: 3e3, height: 3e3, fill: "url(#cells)" }),
  );
}
