// Which part of the figure the canvas shows, and how large.

/** @import { Pair, Position } from "./types" */

/** A fitted figure gets at most this many pixels for a millimetre, so that a small one does not fill the screen. */
const LARGEST_FIT = 7.5;
/** The share of the canvas that a fitted figure takes, which leaves room to drag. */
const SHARE = 0.86;
const [LEAST_ZOOM, MOST_ZOOM] = [0.4, 20];

export class View {
  #size = { width: 1, height: 1 };
  #zoom = 1;
  /** The offset of the canvas's middle from the figure's middle, in millimetres. @type {Pair} */
  #pan = [0, 0];
  #box = { left: 0, top: 0, scale: 1 };

  /** @param {SVGSVGElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    new ResizeObserver(() => this.#apply()).observe(canvas.parentElement ?? canvas);
    const turn = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      if (event.ctrlKey || event.metaKey)
        this.zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 150));
      else if (this.#zoom > 1) this.pan([event.deltaX, event.deltaY]);
    };
    canvas.addEventListener("wheel", turn, { passive: false });
  }

  /** @param {{ width: number, height: number }} size */
  frame(size) {
    this.#size = size;
    this.#apply();
  }

  fit() {
    [this.#zoom, this.#pan] = [1, [0, 0]];
    this.#apply();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.#zoom = Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, this.#zoom * factor));
    this.#apply();
  }

  /** @param {Pair} pixels */
  pan([x, y]) {
    this.#pan = [this.#pan[0] + x / this.#box.scale, this.#pan[1] + y / this.#box.scale];
    this.#apply();
  }

  /** Pans if the point is out of sight. @param {Position} point */
  reveal(point) {
    const [[x, y], { left, top, width, height }] = [
      this.onScreen(point),
      this.canvas.getBoundingClientRect(),
    ];
    if (x < left || x > left + width || y < top || y > top + height)
      this.pan([x - left - width / 2, y - top - height / 2]);
  }

  /** @param {Position} point @returns {Pair} */
  onScreen({ left, top }) {
    const [corner, box] = [this.canvas.getBoundingClientRect(), this.#box];
    return [corner.left + (left - box.left) * box.scale, corner.top + (top - box.top) * box.scale];
  }

  /** @param {Pair} pixel @returns {Pair} */
  inFigure([x, y]) {
    const [corner, box] = [this.canvas.getBoundingClientRect(), this.#box];
    return [box.left + (x - corner.left) / box.scale, box.top + (y - corner.top) / box.scale];
  }

  #apply() {
    const [{ width, height }, own] = [this.canvas.getBoundingClientRect(), this.#size];
    const scale =
      this.#zoom *
      Math.min(LARGEST_FIT, (SHARE * width) / own.width, (SHARE * height) / own.height);
    if (!(scale > 0)) return;
    const [left, top] = [
      (own.width - width / scale) / 2 + this.#pan[0],
      (own.height - height / scale) / 2 + this.#pan[1],
    ];
    this.#box = { left, top, scale };
    this.canvas.setAttribute("viewBox", `${left} ${top} ${width / scale} ${height / scale}`);
  }
}
