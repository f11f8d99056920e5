// The page's side of src/editor/protocol.rs. Lengths are in millimetres, from the top left.

export type Pair = [number, number];
export type Grip = { node: number } | { box: number };
export type Reach = "node" | "up" | "down";

export type Edit =
  | { do: "move"; grip: Grip; by: Pair }
  | { do: "place"; label: number; side: Pair | null }
  | { do: "highlight"; node: number; colour: string; reach: Reach }
  | { do: "another"; turn: number }
  | { do: "mirror" | "reset" | "prune" };

export interface Sheet {
  objects: string[];
  attributes: string[];
  rows: string[];
  tex: boolean;
  options: string[];
}

/** A figure of the document or a table, and what a download of it is named after. */
export interface Subject {
  name: string | null;
  figure?: string;
  sheet?: Sheet;
}

export interface Questions {
  list: object;
  show: { figure: string; lines: string[] | null; edit?: Edit };
  save: { figure: string; lines: string[]; drawing: string };
  draw: { sheet: Sheet; lines: string[]; edit?: Edit };
  picture: { figure?: string; sheet?: Sheet; lines: string[]; format: string };
  read: { name: string; bytes: Uint8Array; scale?: string };
  step: { drawing: string; grip: Grip; by: Pair };
}

export interface Answers {
  list: { file: string; figures: Entry[]; problems: Problem[] };
  show: Shown;
  save: { file: string; keys: [string, string][] };
  draw: Shown;
  picture: { bytes: number[]; problems: Problem[] };
  read: { sheet: Sheet | null; lines: string[] | null; scalable: boolean; problems: Problem[] };
  step: { shifts: Shifts | null };
}

/** The server or the worker. What fails is thrown as a `Failure`. */
export interface Engine {
  ask<K extends keyof Questions>(
    ask: K,
    question: Questions[K],
    signal?: AbortSignal,
  ): Promise<Answers[K]>;
}

export interface Problem {
  error: boolean;
  message: string;
  hint?: string | null;
  note?: string | null;
  /** The parts of the line: before the fault, the fault, and after it. */
  place?: { file: string; line: number; parts: [string, string, string] } | null;
}

export interface Entry {
  key: string;
  name: string | null;
  file: string;
  line: number;
  /** Changes whenever the figure does. A block with an error has none. */
  inputs: string | null;
  /** The key of the figure whose arrangement this one takes. */
  follows: string | null;
}

export interface Shown {
  lines: string[];
  /** Whether they differ from those on the disk. */
  changed: boolean;
  drawing: { id: string; scene: Scene; tikz: string; block: string } | null;
  problems: Problem[];
  /** Why the edit was not made. */
  refusal: Problem | null;
}

export interface Shifts {
  nodes: Pair[];
  boxes: Pair[];
}
export interface Run {
  text: string;
  italic: boolean;
  bold: boolean;
  rise: number;
}
export interface Spot {
  left: number;
  top: number;
}
export interface Text extends Spot {
  runs: Run[];
}
export interface Box extends Spot {
  width: number;
  height: number;
}
export interface Names {
  count: number;
  names: Run[][];
}

export interface Label {
  /** A box, if it is `boxed`. */
  node: number;
  boxed: boolean;
  /** Whether it stands in the place of its node. */
  is_node: boolean;
  lines: Text[];
  width: number;
  align: "left" | "center" | "right";
  /** From the node to the label's anchor, to the right and up. */
  dx: number;
  dy: number;
  leader: boolean;
  /** Whether an edge runs behind it, and what is painted over that edge. */
  masks: boolean;
  ground: Box;
}

export interface Node extends Spot {
  faint: boolean;
  fill: string;
  stroke: string;
  /** The box of the name that stands in its place. */
  outline: (Box & { framed: boolean; filled: boolean }) | null;
}

export interface Edge {
  lower: number;
  upper: number;
  faint: boolean;
  style: string;
  stroke: string;
  width: number;
  dashes: number[];
  /** Between the two strokes of a double line. */
  gap: number | null;
}

/** The variables of docs/templates.md, and more. */
export interface Scene {
  canvas: { width: number; height: number; font_size: number; edge_font_size: number };
  /** In print: width and height in millimetres, and the type in points. */
  size: Pair;
  font_size: number;
  diameter: number;
  scale: number;
  nodes: Node[];
  edges: Edge[];
  labels: Label[];
  edge_labels: { edge: number; lines: Text[]; masks: boolean; ground: Box }[];
  /** If names stand in the place of nodes, the radius of their corners. */
  names: { corner: number } | null;
  legend: { canvas_font_size: number; texts: (Text & { key: boolean })[] } | null;
  /** The first of the nodes, and the order among them. */
  concepts: { extent: Names; intent: Names }[];
  covers: Pair[];
  /** Whether the nodes are the elements of an order. */
  is_order: boolean;
  /** The size of a cell, and whether nodes keep to whole ones. */
  step: Pair;
  grid: boolean;
  nested: {
    width: number;
    height: number;
    corner: number;
    diameter: number;
    boxes: { from: Spot; centre: Spot }[];
    edges: { from: Spot; to: Spot; style: string; stroke: string }[];
    /** The boxes that each edge joins, the box of each node, and a cell of the boxes' grid. */
    covers: Pair[];
    homes: number[];
    step: Pair;
  } | null;
}

/** What undo goes back to. `lines` are `null` for those that the block has on the disk. */
export interface State {
  lines: string[] | null;
  sheet?: Sheet;
}
