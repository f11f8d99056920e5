// A scene as SVG elements, which can be shifted and marked without being made anew.

/** @import { Label, Pair, Scene, Shifts, Spot, Text } from "./protocol" */
import { set, svg } from "./dom.js";

/** The widths of lines on paper. */
const [FAINT, THIN, RIM, LINK, HEAVY] = [0.105, 0.176, 0.211, 0.281, 0.387];
const ANCHORS = { left: "start", center: "middle", right: "end" };

/** Black is the colour of the text and white that of the page, as in a document. @param {string} colour */
const themed = (colour) =>
  ({ "#000000": "currentColor", "#ffffff": "var(--paper)" })[colour] ?? colour;

/**
 * @param {Text} line
 * @param {string} anchor
 * @param {number} size
 */
function text({ left, top, runs }, anchor, size) {
  const element = svg("text", { x: left, y: top, "text-anchor": anchor, "font-size": size });
  let height = 0;
  for (const { text, italic, bold, rise } of runs) {
    const own = (rise > 0 ? 0.38 : 0.18) * rise * size;
    const font = {
      "font-style": italic ? "italic" : "normal",
      "font-weight": bold ? "bold" : "normal",
    };
    element.append(
      svg("tspan", { ...font, "font-size": rise ? 0.7 * size : size, dy: height - own }, text),
    );
    height = own;
  }
  return element;
}

/**
 * @param {string} colour
 * @param {number} width
 */
function line(colour, width) {
  const element = svg("line", { "stroke-width": width });
  element.style.stroke = themed(colour);
  return element;
}

export class Figure {
  /** @param {Scene} scene */
  constructor(scene) {
    const { nested, scale, legend } = scene;
    this.scene = scene;
    this.boxes = (nested?.boxes ?? []).map(({ from }, at) => {
      const size = {
        width: nested?.width ?? 0,
        height: nested?.height ?? 0,
        rx: nested?.corner ?? 0,
      };
      return svg("rect", {
        class: "box",
        "data-box": at,
        x: from.left,
        y: from.top,
        ...size,
        "stroke-width": THIN * scale,
      });
    });
    this.links = (nested?.edges ?? []).map((edge) =>
      line(edge.stroke, (edge.style ? HEAVY : LINK) * scale),
    );
    this.edges = scene.edges.map((edge) =>
      line(edge.stroke, (edge.faint ? FAINT : edge.style ? HEAVY : THIN) * scale),
    );
    scene.edges.forEach(({ style, faint }, at) =>
      this.edges[at].classList.toggle("highlighted", style !== "" && !faint),
    );
    this.labels = scene.labels.map((label, at) => this.#label(label, at));
    this.nodes = scene.nodes.map(({ left, top, faint, fill, stroke }, at) => {
      const [centre, r] = [{ cx: left, cy: top }, (faint && nested ? nested : scene).diameter / 2];
      const dot = svg("circle", { class: "dot", ...centre, r, "stroke-width": RIM * scale });
      Object.assign(dot.style, { fill: themed(fill), stroke: themed(stroke) });
      return faint
        ? svg("g", {}, dot)
        : svg(
            "g",
            { "data-node": at },
            svg("circle", { class: "hit", ...centre, r: 2.3 * r }),
            dot,
          );
    });
    const keys = legend?.texts.map((own) =>
      text(own, own.key ? "end" : "start", legend.canvas_font_size),
    );
    const layers = [this.boxes, this.links, this.edges, keys ?? [], this.labels, this.nodes];
    this.element = svg("g", { class: "figure" });
    for (const element of layers.flat()) this.element.append(element);
    this.shift(null);
  }

  /**
   * @param {Label} label
   * @param {number} at
   */
  #label(label, at) {
    const [size, { left, top }] = [this.scene.canvas.font_size, this.home(label)];
    const { x, y, width, height } = this.bounds(label);
    const hit = svg("rect", { class: "hit", x: x - 0.5, y, width: width + 1, height, rx: 0.7 });
    const group = svg(
      "g",
      { "data-label": at },
      hit,
      ...label.lines.map((own) => text(own, ANCHORS[label.align], size)),
    );
    if (label.masks) {
      const { left: x, top: y, width, height } = label.ground;
      group.prepend(svg("rect", { class: "ground", x, y, width, height }));
    }
    if (label.leader) {
      const ends = { x1: left, y1: top, x2: left + label.dx, y2: top - label.dy };
      group.append(
        svg("line", {
          class: "leader",
          ...ends,
          "stroke-width": RIM,
          "stroke-dasharray": "0 0.75",
        }),
      );
    }
    return group;
  }

  /** The centre of its node or its box. @param {Label} label @returns {Spot} */
  home({ boxed, node }) {
    return boxed && this.scene.nested
      ? this.scene.nested.boxes[node].centre
      : this.scene.nodes[node];
  }

  /** @param {Label} label */
  bounds({ lines, width, align }) {
    const size = this.scene.canvas.font_size;
    const x = lines[0].left - width * { left: 0, center: 0.5, right: 1 }[align];
    return {
      x,
      y: lines[0].top - 0.9 * size,
      width,
      height: lines[lines.length - 1].top - lines[0].top + 1.2 * size,
    };
  }

  /** The screen may have a wider font than the paper, so no line gets more room than was planned. */
  fitText() {
    const lines = this.labels.flatMap((group, at) =>
      [...group.querySelectorAll("text")].map((own) => ({
        own,
        width: this.scene.labels[at].width,
      })),
    );
    for (const { own, width } of lines.filter(
      ({ own, width }) => own.getComputedTextLength() > 1.05 * width,
    )) {
      set(own, { textLength: 1.05 * width, lengthAdjust: "spacingAndGlyphs" });
    }
  }

  /** @param {Shifts | null} shifts */
  shift(shifts) {
    const { nodes, edges, labels, nested } = this.scene;
    /** @type {(list: Pair[] | undefined, at: number) => Pair} */
    const way = (list, at) => list?.[at] ?? [0, 0];
    /** @type {(element: SVGElement, by: Pair) => unknown} */
    const move = (element, by) => set(element, { transform: `translate(${by})` });
    /** @type {(element: SVGElement, from: Spot, to: Spot, a: Pair, b: Pair) => unknown} */
    const join = (element, from, to, a, b) =>
      set(element, {
        x1: from.left + a[0],
        y1: from.top + a[1],
        x2: to.left + b[0],
        y2: to.top + b[1],
      });
    this.nodes.forEach((element, at) => move(element, way(shifts?.nodes, at)));
    this.boxes.forEach((element, at) => move(element, way(shifts?.boxes, at)));
    labels.forEach(({ boxed, node }, at) =>
      move(this.labels[at], way(boxed ? shifts?.boxes : shifts?.nodes, node)),
    );
    edges.forEach(({ lower, upper }, at) =>
      join(
        this.edges[at],
        nodes[lower],
        nodes[upper],
        way(shifts?.nodes, lower),
        way(shifts?.nodes, upper),
      ),
    );
    nested?.edges.forEach(({ from, to }, at) => {
      const [lower, upper] = nested.covers[at];
      join(this.links[at], from, to, way(shifts?.boxes, lower), way(shifts?.boxes, upper));
    });
  }

  /** The concepts at or above a node, and those at or below. @param {number | null} node */
  around(node) {
    return [0, 1].map((from) => {
      /** @type {number[][]} */
      const next = this.scene.concepts.map(() => []);
      for (const cover of this.scene.covers) next[cover[from]].push(cover[1 - from]);
      const found = new Set(node === null ? [] : [node]);
      for (const own of found) next[own].forEach((other) => found.add(other));
      return found;
    });
  }

  /** Colours the filter and the ideal of a node. @param {number | null} node */
  mark(node) {
    this.around(node).forEach((found, side) => {
      const name = side ? "down" : "up";
      this.nodes.forEach((own, at) =>
        own.lastElementChild?.classList.toggle(name, found.has(at) && at !== node),
      );
      this.scene.edges.forEach(({ lower, upper }, at) =>
        this.edges[at].classList.toggle(name, found.has(lower) && found.has(upper)),
      );
    });
  }
}
