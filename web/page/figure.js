// A scene as SVG elements, which can be shifted and marked without being made anew.

/** @import { EditorScene, SceneLabel, SceneLegendText, SceneNode, SceneRect, SceneText, Shifts } from "./protocol" */
/** @import { Pair, Position } from "./types" */
import { set, svg } from "./dom.js";

/**
 * Widths of lines in print, in millimetres: a frame, the rim of a node, an edge between two boxes,
 * and such an edge when it is highlighted.
 */
const [THIN, RIM, LINK, HEAVY] = [0.176, 0.211, 0.281, 0.387];
const ANCHORS = { left: "start", center: "middle", right: "end" };

/**
 * Maps black to the theme's text colour and white to its background, so that a dark theme works.
 * @param {string} colour
 */
const themed = (colour) =>
  ({ "#000000": "currentColor", "#ffffff": "var(--paper)" })[colour] ?? colour;

/**
 * @param {SceneText | SceneLegendText} line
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

/** @param {SceneRect} box */
const place = ({ left, top, width, height }) => ({ x: left, y: top, width, height });

/**
 * Where an edge from a node at `from` towards `to` begins: at the box of its name, or under its dot.
 * @param {SceneNode} node
 * @param {Pair} from
 * @param {Pair} to
 * @returns {Pair}
 */
function start({ outline }, from, to) {
  if (!outline) return from;
  const [across, down] = [to[0] - from[0], to[1] - from[1]];
  const share = Math.min(outline.width / Math.abs(across), outline.height / Math.abs(down), 2) / 2;
  return [from[0] + share * across, from[1] + share * down];
}

export class SvgFigure {
  /** @param {EditorScene} scene */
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
    this.edges = scene.edges.map(({ stroke, width, dashes, gap, style, faint }) => {
      const element = line(stroke, gap ? 2 * width + gap : width);
      element.classList.toggle("highlighted", style !== "" && !faint);
      element.style.strokeDasharray = dashes.join(" ");
      return element;
    });
    this.gaps = scene.edges.map(({ gap }) => (gap ? line("#ffffff", gap) : null));
    this.edgeLabels = scene.edge_labels.map(({ lines, masks, ground }) =>
      svg(
        "g",
        { class: "edge-label" },
        ...(masks ? [svg("rect", { class: "ground", ...place(ground) })] : []),
        ...lines.map((own) => text(own, "middle", scene.canvas.edge_font_size)),
      ),
    );
    this.labels = scene.labels.map((label, at) => this.#label(label, at));
    this.nodes = scene.nodes.map((node, at) => this.#node(node, at));
    const keys = legend?.texts.map((own) =>
      text(own, own.key ? "end" : "start", legend.canvas_font_size),
    );
    const lines = [this.boxes, this.links, this.edges, this.gaps.filter((own) => own !== null)];
    const [names, others] = [true, false].map((wanted) =>
      this.labels.filter((_, at) => scene.labels[at].is_node === wanted),
    );
    const layers = [...lines, keys ?? [], this.edgeLabels, others, this.nodes, names];
    this.element = svg("g", { class: "figure" });
    for (const element of layers.flat()) this.element.append(element);
    this.shift(null);
  }

  /**
   * @param {SceneNode} node
   * @param {number} at
   */
  #node({ left, top, faint, fill, stroke, outline }, at) {
    const { nested, scale, names } = this.scene;
    if (outline) {
      const box = { ...place(outline), rx: names?.corner ?? 0 };
      const frame = svg("rect", { class: "dot", ...box, "stroke-width": THIN * scale });
      frame.style.fill = outline.filled ? themed(fill) : "transparent";
      frame.style.stroke = outline.framed ? themed(stroke) : "none";
      return svg("g", { "data-node": at }, svg("rect", { class: "hit", ...box }), frame);
    }
    const centre = { cx: left, cy: top };
    const r = (faint && nested ? nested : this.scene).diameter / 2;
    const dot = svg("circle", { class: "dot", ...centre, r, "stroke-width": RIM * scale });
    Object.assign(dot.style, { fill: themed(fill), stroke: themed(stroke) });
    const hit = svg("circle", { class: "hit", ...centre, r: 2.3 * r });
    return faint ? svg("g", {}, dot) : svg("g", { "data-node": at }, hit, dot);
  }

  /**
   * @param {SceneLabel} label
   * @param {number} at
   */
  #label(label, at) {
    const [size, { left, top }] = [this.scene.canvas.font_size, this.home(label)];
    const { x, y, width, height } = this.bounds(label);
    const lines = label.lines.map((own) => text(own, ANCHORS[label.align], size));
    // A name in the place of a node takes no pointer events, so that the node behind it gets them.
    if (label.is_node) return svg("g", { class: "name" }, ...lines);
    const hit = svg("rect", { class: "hit", x: x - 0.5, y, width: width + 1, height, rx: 0.7 });
    const group = svg("g", { "data-label": at }, hit, ...lines);
    if (label.masks) group.prepend(svg("rect", { class: "ground", ...place(label.ground) }));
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

  /** The centre of a label's node or box. @param {SceneLabel} label @returns {Position} */
  home({ boxed, node }) {
    return boxed && this.scene.nested
      ? this.scene.nested.boxes[node].centre
      : this.scene.nodes[node];
  }

  /** @param {SceneLabel} label */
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

  /** Squeezes each line of a label to the width that was planned, as the screen's font may be wider. */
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
    /** @type {(element: SVGElement, from: Position, to: Position, a: Pair, b: Pair) => unknown} */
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
    /** @type {(node: number) => Pair} */
    const centre = (node) => {
      const [across, down] = way(shifts?.nodes, node);
      return [nodes[node].left + across, nodes[node].top + down];
    };
    edges.forEach(({ lower, upper }, at) => {
      const [x1, y1] = start(nodes[lower], centre(lower), centre(upper));
      const [x2, y2] = start(nodes[upper], centre(upper), centre(lower));
      for (const own of [this.edges[at], this.gaps[at]]) if (own) set(own, { x1, y1, x2, y2 });
    });
    this.scene.edge_labels.forEach(({ edge }, at) => {
      const [a, b] = [edges[edge].lower, edges[edge].upper].map((own) => way(shifts?.nodes, own));
      move(this.edgeLabels[at], [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
    });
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
