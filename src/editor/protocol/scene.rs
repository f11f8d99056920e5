//! A diagram as the page draws it.
//!
//! These types are read from the variables that templates see, so that the page and the print agree.
//! A field with `#[serde(skip_deserializing)]` is no such variable, and is filled in afterwards.

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer, Serialize};

/// The template variables that the page does not read. They are passed on, and have no type there.
type OtherVariables = serde_json::Map<String, serde_json::Value>;

/// A diagram as the page draws it. Lengths are in millimetres unless a field says otherwise,
/// and `left` and `top` count from the top left corner of the canvas.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct EditorScene {
    canvas: SceneCanvas,
    /// The width and the height in print, rounded to whole millimetres.
    #[serde(skip_deserializing)]
    pub size: [f64; 2],
    /// The size of the labels' type, in points.
    font_size: f64,
    /// The diameter of a node.
    diameter: f64,
    /// The factor by which the usual widths of lines are multiplied.
    scale: f64,
    nodes: Vec<SceneNode>,
    edges: Vec<SceneEdge>,
    /// The labels of nodes and of boxes.
    pub labels: Vec<SceneLabel>,
    pub edge_labels: Vec<SceneEdgeLabel>,
    /// Present if names stand in the place of nodes.
    names: Option<SceneNameFrames>,
    pub legend: Option<SceneLegend>,
    pub nested: Option<SceneNesting>,
    /// The concepts of the first nodes. Any further nodes are the faint ones of a nested diagram.
    #[serde(skip_deserializing)]
    pub concepts: Vec<SceneConcept>,
    /// The cover relation of the concepts, as pairs of the lower and the upper one.
    #[serde(skip_deserializing)]
    pub covers: Vec<(usize, usize)>,
    /// Whether the nodes are the elements of an order rather than concepts.
    #[serde(skip_deserializing)]
    pub is_order: bool,
    /// The width and the height of a cell of the grid.
    #[serde(skip_deserializing)]
    pub step: [f64; 2],
    /// Whether nodes move by whole cells only.
    #[serde(skip_deserializing)]
    pub grid: bool,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

/// The size of the picture with its margin, and the sizes of its type in millimetres.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SceneCanvas {
    width: f64,
    height: f64,
    font_size: f64,
    edge_font_size: f64,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ScenePoint {
    left: f64,
    top: f64,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SceneRect {
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SceneNode {
    left: f64,
    top: f64,
    /// Whether the node is a pair in a nested diagram that is no concept.
    faint: bool,
    fill: String,
    stroke: String,
    /// The box of the name that stands in the node's place.
    outline: Option<SceneOutline>,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SceneOutline {
    #[serde(flatten)]
    rect: SceneRect,
    framed: bool,
    filled: bool,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SceneNameFrames {
    /// The radius of the corners of a name's frame.
    corner: f64,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SceneEdge {
    lower: usize,
    upper: usize,
    /// Whether one of the edge's nodes is faint.
    faint: bool,
    /// The edge's TikZ options, which are empty for a plain edge.
    style: String,
    stroke: String,
    width: f64,
    /// The lengths of dashes and of the gaps between them, in turn.
    dashes: Vec<f64>,
    /// The space between the two strokes of a double line.
    gap: Option<f64>,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneLabel {
    /// The index of the label's node, or of its box if the label is `boxed`.
    node: usize,
    /// Whether the label belongs to a box of a nested diagram.
    #[serde(skip_deserializing)]
    pub boxed: bool,
    /// Whether the label stands in the place of its node.
    is_node: bool,
    pub lines: Vec<SceneText>,
    /// The width that the layout has planned for the text.
    #[serde(skip_deserializing)]
    pub width: f64,
    align: SceneAlignment,
    /// How far the label's anchor is to the right of its node.
    dx: f64,
    /// How far the label's anchor is above its node.
    dy: f64,
    /// Whether a dotted line leads from the node to the label.
    leader: bool,
    /// Whether an edge runs behind the label, so that `ground` must be painted over that edge.
    masks: bool,
    ground: SceneRect,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
enum SceneAlignment {
    Left,
    Center,
    Right,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneEdgeLabel {
    edge: usize,
    pub lines: Vec<SceneText>,
    /// Whether an edge runs behind the label, so that `ground` must be painted over that edge.
    masks: bool,
    ground: SceneRect,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

/// One line of a label. Its point is on the baseline, at the side to which the label is aligned.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneText {
    left: f64,
    top: f64,
    #[serde(deserialize_with = "discard_runs")]
    pub runs: Vec<SceneRun>,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

/// A piece of text in one style.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneRun {
    pub text: String,
    pub italic: bool,
    pub bold: bool,
    /// 1 in a superscript, -1 in a subscript, and else 0.
    pub rise: i8,
}

/// The runs of templates are XML and leave the document's macros unexpanded, so the page gets others.
fn discard_runs<'de, D: Deserializer<'de>>(runs: D) -> Result<Vec<SceneRun>, D::Error> {
    IgnoredAny::deserialize(runs).map(|_| Vec::new())
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneLegend {
    /// The size of the legend's type, in millimetres.
    canvas_font_size: f64,
    pub texts: Vec<SceneLegendText>,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

/// One key of a legend, or one line of the name that a key stands for.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneLegendText {
    /// Whether the text is a key. A key ends at its point, and a name begins there.
    key: bool,
    left: f64,
    top: f64,
    #[serde(deserialize_with = "discard_runs")]
    pub runs: Vec<SceneRun>,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

/// The outer diagram of a nested one.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneNesting {
    /// The width of each box.
    width: f64,
    /// The height of each box.
    height: f64,
    /// The radius of the corners of a box.
    corner: f64,
    /// The diameter of a faint node.
    diameter: f64,
    boxes: Vec<SceneBox>,
    edges: Vec<SceneBoxEdge>,
    /// For each of the `edges`, the lower and the upper box.
    #[serde(skip_deserializing)]
    pub covers: Vec<(usize, usize)>,
    /// For each node, the box that holds it.
    #[serde(skip_deserializing)]
    pub homes: Vec<usize>,
    /// The width and the height of a cell of the grid on which the boxes stand.
    #[serde(skip_deserializing)]
    pub step: [f64; 2],
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SceneBox {
    /// The top left corner.
    from: ScenePoint,
    centre: ScenePoint,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SceneBoxEdge {
    from: ScenePoint,
    to: ScenePoint,
    /// The edge's TikZ options, which are empty for a plain edge.
    style: String,
    stroke: String,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    others: OtherVariables,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneConcept {
    pub extent: SceneMembers,
    pub intent: SceneMembers,
}

/// An extent or an intent.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneMembers {
    pub count: usize,
    /// The names of the first few members.
    pub names: Vec<Vec<SceneRun>>,
}
