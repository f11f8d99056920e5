//! Each option, declared once. Parsing and suggestions follow from this list, and a test holds the
//! manual's table and the defaults to it.

use super::value::Value;
use super::{Basis, Labelling, Nodes, Options, Origin, Show};
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result, Span, quoted};
use crate::layout::{Additive, Effort, Method};
use crate::table::scale::{Decimal, Scale};

pub struct Declaration {
    pub keys: &'static [&'static str],
    pub values: Values,
    pub help: &'static str,
    /// Keys that people try when they mean this option.
    pub mistaken: &'static [&'static str],
    /// Whether it has no meaning for a figure that a program draws from a context.
    pub is_for_documents: bool,
    /// Whether a block with `from` that sets it gets an arrangement of its own.
    pub is_for_layout: bool,
    pub set: fn(&mut Options, Value) -> Result<()>,
}

pub enum Values {
    /// These words, of which the first is the default, and what else the manual lists.
    Words(&'static [&'static str], &'static str),
    /// Off unless it is given.
    Switch,
    /// Anything, with what the manual says of the default.
    Free(#[cfg_attr(not(test), expect(dead_code))] &'static str),
}

impl Declaration {
    const fn new(
        keys: &'static [&'static str],
        values: Values,
        set: fn(&mut Options, Value) -> Result<()>,
    ) -> Self {
        Self {
            keys,
            values,
            help: "",
            mistaken: &[],
            is_for_documents: false,
            is_for_layout: false,
            set,
        }
    }

    const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    const fn mistaken(self, mistaken: &'static [&'static str]) -> Self {
        Self { mistaken, ..self }
    }

    const fn for_documents(self) -> Self {
        Self { is_for_documents: true, ..self }
    }

    const fn for_layout(self) -> Self {
        Self { is_for_layout: true, ..self }
    }

    /// What the option takes and does, for a hint.
    fn summary(&self) -> String {
        match self.values {
            Values::Words(words, "") => format!("It is one of {}", words.join(", ")),
            _ => without_links(self.help.trim_end_matches('.')),
        }
    }
}

/// A sentence of the manual for a terminal: each Markdown link is its text, with the page after it.
fn without_links(help: &str) -> String {
    let link = help
        .split_once("](")
        .and_then(|(before, after)| Some((before.rsplit_once('[')?, after.split_once(')')?)));
    let Some(((before, text), (target, after))) = link else { return help.into() };
    let page = target.split('#').next().filter(|page| !page.is_empty()).unwrap_or("blocks.md");
    format!("{before}{text} (docs/{page}){}", without_links(after))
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
        option!($key, Values::Words(&[$($word),+], ""),
            $($field).+ = |value| value.among(&[$(($word, $meaning)),+])?)
    };
}

use Values::{Free, Switch, Words};

pub const DECLARATIONS: &[Declaration] = &[
    option!("name", Free("a hash of the block"), name = |value| Some(value.name()?))
        .help("The figure's file name: letters, digits, `-`, `_`.")
        .mistaken(&["id"])
        .for_documents(),
    option!("file", Free(""), origin = |value| Some(Origin::File(value.span()?.clone())))
        .help("A data file, relative to the root file or to the folder of an `\\import`.")
        .mistaken(&["data", "input", "path", "source", "src", "csv", "cxt"])
        .for_documents(),
    option!("from", Free(""), origin = |value| Some(Origin::Blocks(value.names()?)))
        .help("The block whose table to use, earlier or later: see [series](#series). With `{a, b}`, their [apposition or subposition](scaling.md#parts).")
        .mistaken(&["ref", "use"])
        .for_documents(),
    option!("sheet", Free("the first that is not empty"), sheet = |value| Some(value.span()?.clone()))
        .help("Which sheet of a workbook, or which context of a file with several: a name, or a number from 1.")
        .mistaken(&["worksheet", "tab", "page", "context"])
        .for_documents(),
    option!("cross", Free("the usual marks"), cross = |value| value.list()?)
        .help("These cells are crosses, and all others are empty: `cross={\\has, Y}`.")
        .mistaken(&["mark", "marks", "true", "yes", "symbol"])
        .for_documents(),
    option!("header", Words(&["auto", "true", "false"], "a list"), header = |value| value.header()?)
        .help("Whether the table has a header. A list names the columns of a table that has none: `header={bird, size, flies}`.")
        .mistaken(&["headers", "head", "noheader", "no-header", "colnames", "column-names"])
        .for_documents(),
    option!("object-column", Words(&["auto", "none"], "a name, a number from 1"), object_column = |value| value.object_column()?)
        .help("The column that names the objects. With `none` they are numbered.")
        .mistaken(&["index", "index-col", "key", "rownames", "row-names", "name-column"])
        .for_documents(),
    option!("missing", Free("the usual ones"), missing = |value| value.list()?)
        .help("Further cells that have [no value](scaling.md#missing-values): `missing={-99, n.a.}`.")
        .mistaken(&["na", "na-values", "nan", "null", "empty"])
        .for_documents(),
    option!("order", Switch, order = |value| value.switch()?)
        .help("The table holds an [order](orders.md#from-a-file): pairs of a lower and an upper element, or a square table.")
        .mistaken(&["hasse", "covers"]),
    option!("transpose", Switch, transpose = |value| value.switch()?)
        .help("The objects are the columns.")
        .mistaken(&["dual", "swap"]),
    option!("scale", Free(""), scale = |value| Some(Scale::parse(value.span()?)?))
        .help("The [scale](scaling.md) for each column that is not binary and has no `\\scale`.")
        .mistaken(&["scaling", "scales", "nominal", "ordinal"])
        .for_documents(),
    choice!("decimal", decimal = { "auto" => None, "point" => Some(Decimal::Point), "comma" => Some(Decimal::Comma) })
        .help("The sign before the fraction, for numbers such as `1,000` in a scaled column.")
        .mistaken(&["locale", "thousands"])
        .for_documents(),
    option!("short-names", Switch, short_names = |value| value.switch()?)
        .help("A scaled attribute is called \"red\" and not \"colour is red\", wherever that stays unique.")
        .mistaken(&["short", "prefix"])
        .for_documents(),
    option!("objects", Free("all"), objects = |value| Some(value.span()?.clone()))
        .help("The subcontext with these objects, in this order: `objects={Ceres, Eris}`.")
        .mistaken(&["rows", "obj"]),
    option!("attributes", Free("all"), attributes = |value| Some(value.span()?.clone()))
        .help("The subcontext with these attributes, in this order. A scaled column stands for all of its own.")
        .mistaken(&["columns", "att"]),
    option!("reduce", Switch, reduce = |value| value.switch()?)
        .help("The clarified and reduced context.")
        .mistaken(&["clarify", "clarified", "standard"]),
    option!("arrows", Switch, arrows = |value| value.switch()?)
        .help("The printed table shows the arrow relations."),
    choice!("concepts", aoc = { "auto" => None, "all" => Some(false), "aoc" => Some(true) })
        .help("`aoc` shows only object and attribute concepts. `auto` is `all`, but for an [order](orders.md).")
        .mistaken(&["aoc", "poset", "gsh", "completion"]),
    choice!("names", names = { "text" => Notation::Text, "tex" => Notation::Tex })
        .help("Whether the names in a data file are escaped or are TeX.")
        .mistaken(&["escape", "raw", "tex"]),
    choice!("show", show = {
        "diagram" => Show::Diagram,
        "table" => Show::Table,
        "both" => Show::Both,
        "implications" => Show::Implications,
        "concepts" => Show::Concepts,
        "values" => Show::Values,
    })
        .help("With `both`, a narrow table stands beside the diagram and a wide one above it. The last three are [lists](lists.md).")
    .mistaken(&["table", "diagram", "both", "print", "implications", "values", "list"]),
    choice!("labels", labels = {
        "reduced" => Labelling::Reduced,
        "full" => Labelling::Full,
        "counts" => Labelling::Counts,
        "percent" => Labelling::Percent,
        "keys" => Labelling::Keys,
        "intents" => Labelling::Intents,
        "none" => Labelling::None,
    })
    .help("`counts` puts the size of the extent at every node, in place of objects, and `percent` its share of all objects; `keys` letters and numbers, with a legend; `intents` each node's whole intent, and no objects. Where dimtex has numbered more than 30 objects, the default is `counts`.")
    .mistaken(&["labelling", "labeling", "nolabels", "counts", "percent", "keys", "legend"]),
    choice!("nodes", nodes = {
        "auto" => None,
        "dots" => Some(Nodes::Dots),
        "names" => Some(Nodes::Names),
        "boxes" => Some(Nodes::Boxes),
    })
    .help("With `names` each label stands in the place of its node, and `boxes` frames it. `auto` is `dots`, but for an [order](orders.md).")
    .mistaken(&["node", "dots", "boxes", "shape", "vertices"]),
    option!("shade", Switch, shade = |value| value.switch()?)
        .help("Nodes are filled by the size of their extent, from white for no object to dark grey for all. A `\\highlight` with a fill wins.")
        .mistaken(&["shading", "shaded", "fill", "heat", "heatmap"]),
    choice!("mask", mask = { "auto" => None, "on" => Some(true), "off" => Some(false) })
        .help("Whether a label may hide a piece of an edge to stay at its node. `auto` is `on`, except with a template of your own.")
        .mistaken(&["masks", "halo", "ground", "contour"]),
    option!("max-names", Free("all"), max_names = |value| value.count()?)
        .help("A label with more names lists so many, and ends in \"and 12 more\".")
        .mistaken(&["max-labels", "truncate", "abbreviate"]),
    option!("width", Words(&["auto"], "a length"), width = |value| value.length()?)
        .help("An upper bound, labels included: `8cm`, `0.45\\linewidth`.")
        .mistaken(&["size", "zoom", "xscale", "unit", "max-width"]),
    option!("height", Words(&["auto"], "a length"), height = |value| value.length()?)
        .help("An upper bound, like `width`.")
        .mistaken(&["yscale", "totalheight", "max-height"]),
    option!("font", Words(&["auto"], "`tiny` … `Large`, a length"), font = |value| value.font()?)
    .help("Of labels and table. `auto` is `small`, or down to 7 pt where that is clearer.")
    .mistaken(&["fontsize", "font-size", "textsize"]),
    option!("min-support", Free(""), min_support = |value| Some(value.support()?))
        .help("Only concepts with at least `12` objects, or `0.2` or `20\\%` of them. No bottom is added.")
        .mistaken(&["support", "minsupp", "iceberg"]),
    choice!("basis", basis = { "canonical" => Basis::Canonical, "relative" => Basis::Relative })
        .help("`relative` lists only the [implications](lists.md#implications) that the scales do not say by themselves.")
        .mistaken(&["base", "background", "relative"]),
    option!("min-confidence", Free(""), min_confidence = |value| Some(value.confidence()?))
        .help("A list of implications adds the [association rules](lists.md#association-rules) with at least this confidence: `0.8` or `80\\%`.")
        .mistaken(&["confidence", "minconf", "min-conf", "rules", "luxenburger"]),
    option!("max-concepts", Words(&["1000"], "a number"), max_concepts = |value| value.count()?)
    .help("More concepts are an error.")
    .mistaken(&["limit", "max"]),
    option!("like", Free(""), like = |value| Some(value.name()?))
        .help("The block whose vectors to keep, for the objects and attributes of the same name.")
        .mistaken(&["same", "as", "similar", "series"])
        .for_documents()
        .for_layout(),
    option!("nested", Words(&["off"], "alone, or a list"), nested = |value| value.nested()?)
        .help("A [nested line diagram](nested.md). The list names the outer attributes, or scaled columns.")
        .mistaken(&["nest", "outer", "split"])
        .for_layout(),
    choice!("layout", layout.method = {
        "dimflux" => Method::DimFlux,
        "dimdraw" => Method::DimDraw,
        "fdp" => Method::Fdp,
        "levels" => Method::Levels,
    })
    .help("See [the method](method.md). `levels` has a line for each rank, and is the default for an [order](orders.md).")
    .mistaken(&["method", "algorithm"])
    .for_layout(),
    choice!("additive", layout.additive = {
        "both" => Additive::Both,
        "attributes" => Additive::Attributes,
        "objects" => Additive::Objects,
    })
    .help("Whose vectors place the nodes.")
    .for_layout(),
    option!("grid", Words(&["auto", "off"], "1 to 100"), layout.grid = |value| value.grid()?)
        .help("The number is how many cells a mean edge rises.")
        .mistaken(&["snap"])
        .for_layout(),
    choice!("effort", layout.effort = {
        "normal" => Effort::Normal,
        "quick" => Effort::Quick,
        "thorough" => Effort::Thorough,
    })
    .help("A fifth of the search, or eight times as much.")
    .mistaken(&["quality", "iterations", "draft"])
    .for_layout(),
    option!("seed", Words(&["0"], "a number"), layout.seed = |value| {
        value.parsed("a whole number from 0", |text| text.parse().ok())?
    })
    .help("Another good layout, unless the search keeps finding the same best one.")
    .mistaken(&["random"])
    .for_layout(),
    option!("mirror", Switch, layout.mirror = |value| value.switch()?)
        .help("Left and right swapped.")
        .mistaken(&["flip", "reflect"])
        .for_layout(),
    option!("exact", Switch, layout.exact = |value| value.switch()?)
        .help("Proves the two-dimensional extension minimal, or warns that the steps ran out.")
        .for_layout(),
    option!("template", Free("`fca`, `tikz`, a path"), template = |value| Some(value.span()?.clone()))
        .help("See [templates](templates.md).")
        .mistaken(&["format", "style"])
        .for_documents(),
    option!("b" | "t" | "c", Free(""), alignment = |value| Some(value.bare_key()?))
        .help("The alignment of a printed table, as for `cxt`."),
];

fn declared(key: &str) -> Option<&'static Declaration> {
    DECLARATIONS.iter().find(|declaration| declaration.keys.contains(&key))
}

pub fn is_for_documents(key: &str) -> bool {
    declared(key).is_some_and(|declaration| declaration.is_for_documents)
}

pub fn is_for_layout(key: &str) -> bool {
    declared(key).is_some_and(|declaration| declaration.is_for_layout)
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
    let named = || DECLARATIONS.iter().filter(|declaration| declaration.keys.len() == 1);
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
