// Generated from src/editor/protocol/ by `DIMTEX_WRITE_TYPES=1 cargo test --lib typescript`.

/**
 * For each kind of question, its answer. Only the `answer` is sent, as the page knows what it asked.
 */
export type Answer = { "ask": "list", "answer": FigureList } | { "ask": "show", "answer": ShownFigure } | { "ask": "save", "answer": SavedFile } | { "ask": "draw", "answer": ShownFigure } | { "ask": "picture", "answer": PictureFile } | { "ask": "read", "answer": ImportedTable } | { "ask": "step", "answer": DragStep };

export type DragStep = {
/**
 * Missing if the step would flatten an edge, or put a node on one.
 */
shifts: Shifts | null, };

/**
 * What is dragged: a node, or a box of a nested diagram, by its index in the scene.
 */
export type DragTarget = { "node": number } | { "box": number };

/**
 * A change to the touch-up lines of a figure. Nodes and labels are indices into the scene.
 */
export type Edit = { "do": "move", grip: DragTarget, by: [number, number], } | { "do": "place", label: number, side: [number, number] | null, } | { "do": "highlight", node: number, colour: string, reach: HighlightScope, } | { "do": "mirror" } | { "do": "another", turn: number, } | { "do": "reset" } | { "do": "prune" };

/**
 * A diagram as the page draws it. Lengths are in millimetres unless a field says otherwise,
 * and `left` and `top` count from the top left corner of the canvas.
 */
export type EditorScene = { canvas: SceneCanvas,
/**
 * The width and the height in print, rounded to whole millimetres.
 */
size: [number, number],
/**
 * The size of the labels' type, in points.
 */
font_size: number,
/**
 * The diameter of a node.
 */
diameter: number,
/**
 * The factor by which the usual widths of lines are multiplied.
 */
scale: number, nodes: Array<SceneNode>, edges: Array<SceneEdge>,
/**
 * The labels of nodes and of boxes.
 */
labels: Array<SceneLabel>, edge_labels: Array<SceneEdgeLabel>,
/**
 * Present if names stand in the place of nodes.
 */
names: SceneNameFrames | null, legend: SceneLegend | null, nested: SceneNesting | null,
/**
 * The concepts of the first nodes. Any further nodes are the faint ones of a nested diagram.
 */
concepts: Array<SceneConcept>,
/**
 * The cover relation of the concepts, as pairs of the lower and the upper one.
 */
covers: Array<[number, number]>,
/**
 * Whether the nodes are the elements of an order rather than concepts.
 */
is_order: boolean,
/**
 * The width and the height of a cell of the grid.
 */
step: [number, number],
/**
 * Whether nodes move by whole cells only.
 */
grid: boolean, };

/**
 * Is sent in place of the answer to a question that has none.
 */
export type FailedAnswer = { failure: Problem, };

export type FigureList = {
/**
 * The path of the document's root file.
 */
file: string, figures: Array<ListedFigure>,
/**
 * The problems that lie outside all blocks.
 */
problems: Array<Problem>, };

/**
 * What a highlight colours: the node alone, its filter or its ideal.
 */
export type HighlightScope = "node" | "up" | "down";

export type ImportedTable = {
/**
 * Missing if the file could not be read.
 */
sheet: StandaloneTable | null,
/**
 * The touch-up lines that came with the table, if it could be read.
 */
lines: Array<string> | null,
/**
 * Whether a file that could not be read has values, and can be read with a scale.
 */
scalable: boolean, problems: Array<Problem>, };

export type ListedFigure = {
/**
 * Identifies the block for as long as its text stays the same.
 */
key: string,
/**
 * The value of the block's option `name`.
 */
name: string | null, file: string, line: number,
/**
 * A hash that changes whenever the figure does. A block with an error has none.
 */
inputs: string | null,
/**
 * The key of the figure whose arrangement this one takes.
 */
follows: string | null, };

export type PictureFile = { bytes: Array<number>,
/**
 * The warnings from rendering, such as for a letter that no font has.
 */
problems: Array<Problem>, };

/**
 * An error or a warning.
 */
export type Problem = { error: boolean, message: string, hint?: string | null,
/**
 * Further text, which is shown with its line breaks.
 */
note?: string | null, place?: ProblemPlace | null, };

export type ProblemPlace = { file: string, line: number,
/**
 * The text of the line: before the fault, the fault itself, and after it.
 */
parts: [string, string, string], };

/**
 * `figure` is the key of a block in the document, `lines` are the touch-ups that take the place of
 * its own, and `drawing` is the id of a drawing that the page was sent.
 */
export type Question = { "ask": "list" } | { "ask": "show", figure: string, lines: Array<string> | null, edit?: Edit, } | { "ask": "save", figure: string, lines: Array<string>, drawing: string, } | { "ask": "draw", sheet: StandaloneTable, lines: Array<string>, edit?: Edit, } | { "ask": "picture", figure?: string, sheet?: StandaloneTable, lines: Array<string>, format: string, } | { "ask": "read", name: string, bytes: Uint8Array, scale?: string, } | { "ask": "step", drawing: string, grip: DragTarget, by: [number, number], };

export type SavedFile = {
/**
 * The path of the source that was written.
 */
file: string,
/**
 * The key of each block, before and after the save.
 */
keys: Array<[string, string]>, };

export type SceneAlignment = "left" | "center" | "right";

export type SceneBox = {
/**
 * The top left corner.
 */
from: ScenePoint, centre: ScenePoint, };

export type SceneBoxEdge = { from: ScenePoint, to: ScenePoint,
/**
 * The edge's TikZ options, which are empty for a plain edge.
 */
style: string, stroke: string, };

/**
 * The size of the picture with its margin, and the sizes of its type in millimetres.
 */
export type SceneCanvas = { width: number, height: number, font_size: number, edge_font_size: number, };

export type SceneConcept = { extent: SceneMembers, intent: SceneMembers, };

export type SceneEdge = { lower: number, upper: number,
/**
 * Whether one of the edge's nodes is faint.
 */
faint: boolean,
/**
 * The edge's TikZ options, which are empty for a plain edge.
 */
style: string, stroke: string, width: number,
/**
 * The lengths of dashes and of the gaps between them, in turn.
 */
dashes: Array<number>,
/**
 * The space between the two strokes of a double line.
 */
gap: number | null, };

export type SceneEdgeLabel = { edge: number, lines: Array<SceneText>,
/**
 * Whether an edge runs behind the label, so that `ground` must be painted over that edge.
 */
masks: boolean, ground: SceneRect, };

export type SceneLabel = {
/**
 * The index of the label's node, or of its box if the label is `boxed`.
 */
node: number,
/**
 * Whether the label belongs to a box of a nested diagram.
 */
boxed: boolean,
/**
 * Whether the label stands in the place of its node.
 */
is_node: boolean, lines: Array<SceneText>,
/**
 * The width that the layout has planned for the text.
 */
width: number, align: SceneAlignment,
/**
 * How far the label's anchor is to the right of its node.
 */
dx: number,
/**
 * How far the label's anchor is above its node.
 */
dy: number,
/**
 * Whether a dotted line leads from the node to the label.
 */
leader: boolean,
/**
 * Whether an edge runs behind the label, so that `ground` must be painted over that edge.
 */
masks: boolean, ground: SceneRect, };

export type SceneLegend = {
/**
 * The size of the legend's type, in millimetres.
 */
canvas_font_size: number, texts: Array<SceneLegendText>, };

/**
 * One key of a legend, or one line of the name that a key stands for.
 */
export type SceneLegendText = {
/**
 * Whether the text is a key. A key ends at its point, and a name begins there.
 */
key: boolean, left: number, top: number, runs: Array<SceneRun>, };

/**
 * An extent or an intent.
 */
export type SceneMembers = { count: number,
/**
 * The names of the first few members.
 */
names: Array<Array<SceneRun>>, };

export type SceneNameFrames = {
/**
 * The radius of the corners of a name's frame.
 */
corner: number, };

/**
 * The outer diagram of a nested one.
 */
export type SceneNesting = {
/**
 * The width of each box.
 */
width: number,
/**
 * The height of each box.
 */
height: number,
/**
 * The radius of the corners of a box.
 */
corner: number,
/**
 * The diameter of a faint node.
 */
diameter: number, boxes: Array<SceneBox>, edges: Array<SceneBoxEdge>,
/**
 * For each of the `edges`, the lower and the upper box.
 */
covers: Array<[number, number]>,
/**
 * For each node, the box that holds it.
 */
homes: Array<number>,
/**
 * The width and the height of a cell of the grid on which the boxes stand.
 */
step: [number, number], };

export type SceneNode = { left: number, top: number,
/**
 * Whether the node is a pair in a nested diagram that is no concept.
 */
faint: boolean, fill: string, stroke: string,
/**
 * The box of the name that stands in the node's place.
 */
outline: SceneOutline | null, };

export type SceneOutline = { framed: boolean, filled: boolean, left: number, top: number, width: number, height: number, };

export type ScenePoint = { left: number, top: number, };

export type SceneRect = { left: number, top: number, width: number, height: number, };

/**
 * A piece of text in one style.
 */
export type SceneRun = { text: string, italic: boolean, bold: boolean,
/**
 * 1 in a superscript, -1 in a subscript, and else 0.
 */
rise: number, };

/**
 * One line of a label. Its point is on the baseline, at the side to which the label is aligned.
 */
export type SceneText = { left: number, top: number, runs: Array<SceneRun>, };

/**
 * How far each node and each box moves, in millimetres to the right and down.
 */
export type Shifts = { nodes: Array<[number, number]>,
/**
 * Empty unless a box is dragged.
 */
boxes: Array<[number, number]>, };

export type ShownDrawing = {
/**
 * Names this drawing in the questions `step` and `save`.
 */
id: string, scene: EditorScene,
/**
 * The diagram as a `tikzpicture`, to be copied.
 */
tikz: string,
/**
 * The `context` environment with the touch-up lines, to be copied.
 */
block: string, };

export type ShownFigure = {
/**
 * The figure's touch-up lines after the edit.
 */
lines: Array<string>,
/**
 * Whether the lines differ from those on the disk.
 */
changed: boolean,
/**
 * Missing if the block has an error, or prints a table or a list and no diagram.
 */
drawing: ShownDrawing | null, problems: Array<Problem>,
/**
 * Why the edit was not made, if it was refused.
 */
refusal: Problem | null, };

/**
 * A cross table that is in no document: pasted, dropped or clicked together on the static page.
 */
export type StandaloneTable = { objects: Array<string>, attributes: Array<string>,
/**
 * For each object, an `x` or a `.` for each attribute.
 */
rows: Array<string>,
/**
 * Whether the names are TeX rather than plain text.
 */
tex: boolean,
/**
 * The options of the figure, each as `key=value`.
 */
options: Array<string>, };
