//! What the page may ask.

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Result};

/// `figure` is the key of a block in the document, `lines` are the touch-ups that take the place of
/// its own, and `drawing` is the id of a drawing that the page was sent.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "ask", rename_all = "lowercase")]
pub enum Question {
    /// Lists the figures of the document, and the problems outside them.
    List,
    /// Draws a figure of the document after an edit. Without `lines`, the block keeps its own.
    Show {
        figure: String,
        lines: Option<Vec<String>>,
        #[cfg_attr(test, ts(optional))]
        edit: Option<Edit>,
    },
    /// Writes the lines into the source, if they still give the drawing that the user saw.
    Save { figure: String, lines: Vec<String>, drawing: String },
    /// Draws a standalone table after an edit.
    Draw {
        #[serde(rename = "sheet")]
        table: StandaloneTable,
        lines: Vec<String>,
        #[cfg_attr(test, ts(optional))]
        edit: Option<Edit>,
    },
    /// Renders a figure of the document, or a standalone table, as a file in this `format`.
    Picture {
        #[cfg_attr(test, ts(optional))]
        figure: Option<String>,
        #[serde(rename = "sheet")]
        #[cfg_attr(test, ts(optional))]
        table: Option<StandaloneTable>,
        lines: Vec<String>,
        format: String,
    },
    /// Reads a standalone table from a file or from pasted text, with one `scale` for all columns.
    Read {
        name: String,
        #[cfg_attr(test, ts(type = "Uint8Array"))]
        bytes: Vec<u8>,
        #[cfg_attr(test, ts(optional))]
        scale: Option<String>,
    },
    /// Tells how far everything would move if a drag ended `by` so many cells to the right and up.
    Step {
        drawing: String,
        #[serde(rename = "grip")]
        target: DragTarget,
        by: [f64; 2],
    },
}

impl Question {
    pub fn parse(json: &[u8]) -> Result<Self> {
        serde_json::from_slice(json)
            .map_err(|fault| Diagnostic::error(format!("the question is malformed: {fault}")))
    }
}

/// A cross table that is in no document: pasted, dropped or clicked together on the static page.
#[derive(Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StandaloneTable {
    pub objects: Vec<String>,
    pub attributes: Vec<String>,
    /// For each object, an `x` or a `.` for each attribute.
    pub rows: Vec<String>,
    /// Whether the names are TeX rather than plain text.
    pub tex: bool,
    /// The options of the figure, each as `key=value`.
    pub options: Vec<String>,
}

/// What is dragged: a node, or a box of a nested diagram, by its index in the scene.
#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum DragTarget {
    Node(usize),
    Box(usize),
}

/// A change to the touch-up lines of a figure. Nodes and labels are indices into the scene.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "do", rename_all = "lowercase")]
pub enum Edit {
    /// Moves a node or a box `by` so many cells to the right and up.
    Move {
        #[serde(rename = "grip")]
        target: DragTarget,
        by: [f64; 2],
    },
    /// Puts a label on a side of its node, given as signs to the right and up.
    /// Without a side, the layout chooses again.
    Place { label: usize, side: Option<[i8; 2]> },
    /// Highlights a node, or takes the highlight away if the node has just this one already.
    Highlight {
        node: usize,
        colour: String,
        #[serde(rename = "reach")]
        scope: HighlightScope,
    },
    /// Swaps left and right.
    Mirror,
    /// Searches for a different layout. Each `turn` uses other seeds.
    Another { turn: u32 },
    /// Drops all moves, pins, places of labels and highlights.
    Reset,
    /// Drops the lines that no longer suit the table.
    Prune,
}

/// What a highlight colours: the node alone, its filter or its ideal.
#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum HighlightScope {
    Node,
    Up,
    Down,
}
