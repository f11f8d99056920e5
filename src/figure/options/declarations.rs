//! Each option, declared once. Parsing and suggestions follow from this list, and tests compare
//! docs/options.md and the defaults with it.

use super::value::Value;
use super::{Basis, Labelling, Nodes, Options, Origin, Show};
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result, Span, quoted};
use crate::layout::{Additive, Effort, Method};
use crate::table::scale::{Decimal, Scale};

/// Options that serve one purpose.
pub struct Group {
    /// The heading of the group in docs/options.md.
    #[cfg_attr(not(test), expect(dead_code))]
    pub title: &'static str,
    /// Whether a block with `from` that sets one of these options gets an arrangement of its own.
    is_for_layout: bool,
    pub declarations: &'static [Declaration],
}

pub struct Declaration {
    pub keys: &'static [&'static str],
    pub values: AllowedValues,
    /// What the option does, for the manual and for hints.
    pub help: &'static str,
    /// The page in docs/ that explains the option, with an anchor if it is about other things too.
    pub see: &'static str,
    /// Keys that people try when they mean this option.
    pub mistaken: &'static [&'static str],
    /// Whether it has no meaning for a figure that a program draws from a context.
    pub is_for_documents: bool,
    pub set: fn(&mut Options, Value) -> Result<()>,
}

pub enum AllowedValues {
    /// These words, of which the first is the default, and what else the manual lists.
    Words(&'static [&'static str], &'static str),
    /// Off unless it is given.
    Switch,
    /// No fixed words. The manual describes the values by the first text, and the default by the second.
    #[cfg_attr(not(test), expect(dead_code))]
    Free(&'static str, &'static str),
}

impl Declaration {
    const fn new(
        keys: &'static [&'static str],
        values: AllowedValues,
        set: fn(&mut Options, Value) -> Result<()>,
    ) -> Self {
        Self { keys, values, help: "", see: "", mistaken: &[], is_for_documents: false, set }
    }

    const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    const fn see(self, see: &'static str) -> Self {
        Self { see, ..self }
    }

    const fn mistaken(self, mistaken: &'static [&'static str]) -> Self {
        Self { mistaken, ..self }
    }

    const fn for_documents(self) -> Self {
        Self { is_for_documents: true, ..self }
    }

    /// What the option takes and does, for a hint.
    fn summary(&self) -> String {
        match self.values {
            AllowedValues::Words(words, "") => format!("It is one of {}", words.join(", ")),
            _ => format!("{} See docs/{}", self.help, self.see),
        }
    }
}

/// An option that stores what a reader makes of its value.
macro_rules! option {
    ($($key:literal)|+, $values:expr, $($field:ident).+ = |$value:ident| $read:expr) => {
        Declaration::new(&[$($key),+], $values, |options, $value| {
            options.$($field).+ = $read;
            Ok(())
        })
    };
}

/// An option that takes one of some words, the default first.
macro_rules! choice {
    ($key:literal, $($field:ident).+ = { $($word:literal => $meaning:expr),+ $(,)? }) => {
        option!($key, AllowedValues::Words(&[$($word),+], ""),
            $($field).+ = |value| value.among(&[$(($word, $meaning)),+])?)
    };
}

use AllowedValues::{Free, Switch, Words};

#[rustfmt::skip]
pub const GROUPS: &[Group] = &[
    Group { title: "Where the table comes from", is_for_layout: false, declarations: &[
        option!("name", Free("letters, digits, `-`, `_`", "a hash of the block"), name = |value| Some(value.name()?))
            .help("Names the block, so that other blocks can refer to it, and names the file of its figure.")
            .see("blocks.md#using-a-table-again")
            .mistaken(&["id"])
            .for_documents(),
        option!("file", Free("a path", "none"), origin = |value| Some(Origin::File(value.span()?.clone())))
            .help("Reads the table from this data file.")
            .see("data-files.md")
            .mistaken(&["data", "input", "path", "source", "src", "csv", "cxt"])
            .for_documents(),
        option!("from", Free("a name, or a list of names", "none"), origin = |value| Some(Origin::Blocks(value.names()?)))
            .help("Takes the table from the block of this name, or joins the tables of several blocks.")
            .see("series.md")
            .mistaken(&["ref", "use"])
            .for_documents(),
        option!("sheet", Free("a name, a number from 1", "the first that is neither empty nor hidden"), sheet = |value| Some(value.span()?.clone()))
            .help("Chooses a sheet of a workbook, or a context of a file that holds several.")
            .see("data-files.md#several-sheets-or-contexts")
            .mistaken(&["worksheet", "tab", "page", "context"])
            .for_documents(),
    ] },
    Group { title: "How the table is read", is_for_layout: false, declarations: &[
        option!("transpose", Switch, transpose = |value| value.switch()?)
            .help("Takes the columns as objects and the rows as attributes.")
            .see("tables.md#when-dimtex-guesses-wrong")
            .mistaken(&["dual", "swap"]),
        option!("cross", Free("a list", "the usual marks"), cross = |value| value.list()?)
            .help("Lists the cells that count as crosses, as in `cross={often, always}`. All other cells are empty.")
            .see("tables.md#marks")
            .mistaken(&["mark", "marks", "true", "yes", "symbol"])
            .for_documents(),
        option!("header", Words(&["auto", "true", "false"], "a list"), header = |value| value.header()?)
            .help("Says whether the table has a header. A list names the columns of a table that has none, as in `header={bird, size, flies}`.")
            .see("tables.md#when-dimtex-guesses-wrong")
            .mistaken(&["headers", "head", "noheader", "no-header", "colnames", "column-names"])
            .for_documents(),
        option!("object-column", Words(&["auto", "none"], "a name, a number from 1"), object_column = |value| value.object_column()?)
            .help("Says which column holds the names of the objects. With `none` the objects are numbered.")
            .see("tables.md#when-dimtex-guesses-wrong")
            .mistaken(&["index", "index-col", "key", "rownames", "row-names", "name-column"])
            .for_documents(),
        choice!("names", names = { "text" => Notation::Text, "tex" => Notation::Tex })
            .help("Says whether the names in a data file print as they are typed or are run as TeX.")
            .see("data-files.md#names")
            .mistaken(&["escape", "raw", "tex"]),
        option!("order", Switch, order = |value| value.switch()?)
            .help("Reads the table as an ordered set: pairs of a lower and an upper element, or a square table.")
            .see("orders.md#from-a-file")
            .mistaken(&["hasse", "covers"]),
    ] },
    Group { title: "Many-valued tables", is_for_layout: false, declarations: &[
        option!("scale", Free("a scale, such as `nominal`", "none"), scale = |value| Some(Scale::parse(value.span()?)?))
            .help("Applies this scale to each column that is not binary and has no `\\scale` of its own.")
            .see("scaling.md#one-scale-for-all-columns")
            .mistaken(&["scaling", "scales", "nominal", "ordinal"])
            .for_documents(),
        option!("short-names", Switch, short_names = |value| value.switch()?)
            .help("Calls a scaled attribute \"red\" in place of \"colour is red\", wherever that stays unique.")
            .see("scaling.md#names-of-scaled-attributes")
            .mistaken(&["short", "prefix"])
            .for_documents(),
        option!("missing", Free("a list", "none"), missing = |value| value.list()?)
            .help("Lists further cells that stand for a missing value, as in `missing={-99, n.a.}`.")
            .see("values.md#missing-values")
            .mistaken(&["na", "na-values", "nan", "null", "empty"])
            .for_documents(),
        choice!("decimal", decimal = { "auto" => None, "point" => Some(Decimal::Point), "comma" => Some(Decimal::Comma) })
            .help("Says which sign is the decimal separator, where a number such as `1,000` leaves it open.")
            .see("values.md#numbers")
            .mistaken(&["locale", "thousands"])
            .for_documents(),
    ] },
    Group { title: "Which part is used", is_for_layout: false, declarations: &[
        option!("objects", Free("a list", "all"), objects = |value| Some(value.span()?.clone()))
            .help("Keeps only these objects, in this order, as in `objects={Ceres, Eris}`.")
            .see("parts.md#subcontexts")
            .mistaken(&["rows", "obj"]),
        option!("attributes", Free("a list", "all"), attributes = |value| Some(value.span()?.clone()))
            .help("Keeps only these attributes, in this order.")
            .see("parts.md#subcontexts")
            .mistaken(&["columns", "att"]),
        option!("min-support", Free("a number of objects, a share", "none"), min_support = |value| Some(value.support()?))
            .help("Keeps only the concepts or implications with at least this many objects: `12`, or a share such as `0.2` or `20\\%`.")
            .see("parts.md#iceberg-lattices")
            .mistaken(&["support", "minsupp", "iceberg"]),
        option!("reduce", Switch, reduce = |value| value.switch()?)
            .help("Clarifies and reduces the context.")
            .see("parts.md#reduction-and-arrows")
            .mistaken(&["clarify", "clarified", "standard"]),
        choice!("concepts", aoc = { "auto" => None, "all" => Some(false), "aoc" => Some(true) })
            .help("With `aoc`, draws only the object concepts and the attribute concepts.")
            .see("parts.md#aoc-posets")
            .mistaken(&["aoc", "poset", "gsh", "completion"]),
        option!("max-concepts", Words(&["1000"], "a number"), max_concepts = |value| value.count()?)
            .help("Makes a figure with more concepts than this an error.")
            .see("limits.md#diagrams")
            .mistaken(&["limit", "max"]),
    ] },
    Group { title: "What is printed", is_for_layout: false, declarations: &[
        choice!("show", show = {
            "diagram" => Show::Diagram,
            "table" => Show::Table,
            "both" => Show::Both,
            "implications" => Show::Implications,
            "concepts" => Show::Concepts,
            "values" => Show::Values,
        })
            .help("Chooses what the block prints: the diagram, the cross table, both of them, or a list.")
            .see("blocks.md#what-a-block-prints")
            .mistaken(&["table", "diagram", "both", "print", "implications", "values", "list"]),
        option!("arrows", Switch, arrows = |value| value.switch()?)
            .help("Adds the arrow relations to the printed table.")
            .see("parts.md#reduction-and-arrows"),
        option!("b" | "t" | "c", Free("the key alone", "`b`"), alignment = |value| Some(value.bare_key()?))
            .help("Aligns a printed table with the line by its bottom, its top or its centre.")
            .see("blocks.md#what-a-block-prints"),
        choice!("basis", basis = { "canonical" => Basis::Canonical, "relative" => Basis::Relative })
            .help("With `relative`, leaves out the implications that follow from the scales alone.")
            .see("lists.md#implications-of-a-scaled-table")
            .mistaken(&["base", "background", "relative"]),
        option!("min-confidence", Free("a share", "none"), min_confidence = |value| Some(value.confidence()?))
            .help("Adds the association rules with at least this confidence to a list of implications: `0.8` or `80\\%`.")
            .see("lists.md#association-rules")
            .mistaken(&["confidence", "minconf", "min-conf", "rules", "luxenburger"]),
        option!("template", Free("`fca`, `tikz`, a path", "`fca`"), template = |value| Some(value.span()?.clone()))
            .help("Chooses the code of the figure: an fca.sty `diagram`, plain TikZ, or a template of your own.")
            .see("templates.md")
            .mistaken(&["format", "style"])
            .for_documents(),
    ] },
    Group { title: "Labels and nodes", is_for_layout: false, declarations: &[
        choice!("labels", labels = {
            "reduced" => Labelling::Reduced,
            "full" => Labelling::Full,
            "counts" => Labelling::Counts,
            "percent" => Labelling::Percent,
            "keys" => Labelling::Keys,
            "intents" => Labelling::Intents,
            "none" => Labelling::None,
        })
            .help("Chooses what is written at the nodes.")
            .see("labels.md#kinds-of-labels")
            .mistaken(&["labelling", "labeling", "nolabels", "counts", "percent", "keys", "legend"]),
        option!("max-names", Free("a number", "all"), max_names = |value| value.count()?)
            .help("Lists at most this many names in a label, and counts the others, as in \"and 12 more\".")
            .see("labels.md#long-lists-of-names")
            .mistaken(&["max-labels", "truncate", "abbreviate"]),
        choice!("nodes", nodes = {
            "auto" => None,
            "dots" => Some(Nodes::Dots),
            "names" => Some(Nodes::Names),
            "boxes" => Some(Nodes::Boxes),
        })
            .help("Draws each node as a dot, as its name, or as its name in a box.")
            .see("orders.md#names-boxes-or-dots")
            .mistaken(&["node", "dots", "boxes", "shape", "vertices"]),
        option!("shade", Switch, shade = |value| value.switch()?)
            .help("Fills each node with a grey that is darker the more objects it has.")
            .see("labels.md#shaded-nodes")
            .mistaken(&["shading", "shaded", "fill", "heat", "heatmap"]),
        choice!("mask", mask = { "auto" => None, "on" => Some(true), "off" => Some(false) })
            .help("Says whether a label may hide a piece of an edge in order to stay at its node.")
            .see("labels.md#where-a-label-stands")
            .mistaken(&["masks", "halo", "ground", "contour"]),
    ] },
    Group { title: "Size", is_for_layout: false, declarations: &[
        option!("width", Words(&["auto"], "a length"), width = |value| value.length()?)
            .help("Sets the greatest width of the figure with its labels, such as `8cm` or `0.45\\linewidth`.")
            .see("size.md#width-and-height")
            .mistaken(&["size", "zoom", "xscale", "unit", "max-width"]),
        option!("height", Words(&["auto"], "a length"), height = |value| value.length()?)
            .help("Sets the greatest height of the figure with its labels.")
            .see("size.md#width-and-height")
            .mistaken(&["yscale", "totalheight", "max-height"]),
        option!("font", Words(&["auto"], "`tiny` … `Large`, a length"), font = |value| value.font()?)
            .help("Sets the size of the type in labels, tables and lists, such as `footnotesize` or `8pt`.")
            .see("size.md#type")
            .mistaken(&["fontsize", "font-size", "textsize"]),
    ] },
    Group { title: "Arrangement", is_for_layout: true, declarations: &[
        option!("mirror", Switch, layout.mirror = |value| value.switch()?)
            .help("Swaps left and right.")
            .see("arrangement.md")
            .mistaken(&["flip", "reflect"]),
        option!("seed", Words(&["0"], "a number"), layout.seed = |value| {
            value.parsed("a whole number from 0", |text| text.parse().ok())?
        })
            .help("Starts the search from other random numbers, which can give another good arrangement.")
            .see("arrangement.md#searching-again")
            .mistaken(&["random"]),
        choice!("effort", layout.effort = {
            "normal" => Effort::Normal,
            "quick" => Effort::Quick,
            "thorough" => Effort::Thorough,
        })
            .help("Makes the search for an arrangement shorter or longer.")
            .see("arrangement.md#searching-again")
            .mistaken(&["quality", "iterations", "draft"]),
        option!("like", Free("a name", "none"), like = |value| Some(value.name()?))
            .help("Arranges the diagram like that of the block of this name, though the tables differ.")
            .see("series.md#a-similar-table")
            .mistaken(&["same", "as", "similar", "series"])
            .for_documents(),
        option!("nested", Words(&["off"], "`on`, a list"), nested = |value| value.nested()?)
            .help("Draws a nested line diagram. A list names the outer attributes; without one, dimtex chooses them.")
            .see("nested.md")
            .mistaken(&["nest", "outer", "split"]),
        choice!("layout", layout.method = {
            "dimflux" => Method::DimFlux,
            "dimdraw" => Method::DimDraw,
            "fdp" => Method::Fdp,
            "levels" => Method::Levels,
        })
            .help("Chooses the method that places the nodes. For an ordered set the default is `levels`.")
            .see("arrangement.md#other-methods")
            .mistaken(&["method", "algorithm"]),
        choice!("additive", layout.additive = {
            "both" => Additive::Both,
            "attributes" => Additive::Attributes,
            "objects" => Additive::Objects,
        })
            .help("Says whether the vectors of the objects, of the attributes or of both place the nodes.")
            .see("arrangement.md#vectors-and-the-grid"),
        option!("grid", Words(&["auto", "off"], "1 to 100"), layout.grid = |value| value.grid()?)
            .help("Sets how many cells of the grid an edge rises on average. With `off` there is no grid.")
            .see("arrangement.md#vectors-and-the-grid")
            .mistaken(&["snap"]),
        option!("exact", Switch, layout.exact = |value| value.switch()?)
            .help("Proves that the two-dimensional extension, from which the layout starts, is minimal, or warns that the proof was not finished.")
            .see("method.md#stages"),
    ] },
];

pub fn all() -> impl Iterator<Item = &'static Declaration> {
    GROUPS.iter().flat_map(|group| group.declarations)
}

fn declared(key: &str) -> Option<&'static Declaration> {
    all().find(|declaration| declaration.keys.contains(&key))
}

pub fn is_for_documents(key: &str) -> bool {
    declared(key).is_some_and(|declaration| declaration.is_for_documents)
}

pub fn is_for_layout(key: &str) -> bool {
    let groups = GROUPS.iter().filter(|group| group.is_for_layout);
    groups.flat_map(|group| group.declarations).any(|declaration| declaration.keys.contains(&key))
}

pub fn find(key: &Span) -> Result<&'static Declaration> {
    declared(key.text()).ok_or_else(|| {
        Diagnostic::error(format!("unknown option {}", quoted(key.text())))
            .at(key)
            .hint(advice(key.text()))
    })
}

/// The option that was meant, by sense or by spelling. A far guess would only mislead.
fn advice(unknown: &str) -> String {
    let word: String = unknown.to_lowercase().replace(['_', ' '], "-").chars().take(100).collect();
    let named = || all().filter(|declaration| declaration.keys.len() == 1);
    let distance = |declaration: &&Declaration| strsim::osa_distance(&word, declaration.keys[0]);
    let by_sense = named().find(|declaration| declaration.mistaken.contains(&word.as_str()));
    let by_spelling =
        || named().min_by_key(distance).filter(|near| distance(near) <= word.len().div_ceil(4));
    match by_sense.or_else(by_spelling) {
        Some(meant) => format!("did you mean `{}`? {}", meant.keys[0], meant.summary()),
        None => {
            let keys: Vec<&str> = named().map(|declaration| declaration.keys[0]).collect();
            format!("the options are {}", keys.join(", "))
        }
    }
}
