//! What a block can print as rows of text: its implications, its concepts, or its values.

use fixedbitset::FixedBitSet;

use super::Request;
use super::concept_name::Resolver;
use super::labels::{self, Kind};
use super::options::{Basis, Labelling, Show};
use super::percent::percentages;
use super::touch_up::Action;
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result};
use crate::lattice::implications::Implication;
use crate::lattice::{Node, WithNodes};
use crate::table::scale::Number;
use crate::table::values::Values;

/// The most names or cells in a list. More are beyond TeX's memory.
const MOST_NAMES: usize = 100_000;
/// The most rows in a list. More are beyond any reader.
const MOST_ROWS: usize = 5000;

/// Rows of text under a head, in no format yet.
pub struct List {
    pub columns: Vec<ListColumn>,
    pub rows: Vec<Vec<ListCell>>,
    /// How the names in it are to be read.
    pub notation: Notation,
}

/// The head and the alignment of one column of a list.
pub struct ListColumn {
    pub head: ListCell,
    pub is_right_aligned: bool,
}

/// What one cell of a list holds. Names are in the list's notation.
#[derive(Clone)]
pub enum ListCell {
    Tex(String),
    Name(String),
    Set(Vec<String>),
}

impl List {
    pub fn of(
        request: Request,
        values: Option<&Values>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        match (request.options.show, values) {
            (Show::Implications, _) => of_implications(request, diagnostics),
            (Show::Concepts, _) => of_concepts(request, diagnostics),
            (_, Some(values)) => of_values(values),
            (_, None) => of_values(&Values::of_context(request.context)),
        }
    }
}

impl Request<'_> {
    /// A cell that lists these objects or attributes as a label would.
    fn set(self, kind: Kind, members: impl Iterator<Item = usize>) -> ListCell {
        let name = |at: usize| match self.options.labels {
            Labelling::Keys => labels::key(kind, at),
            _ => labels::one_line(&self.context.names(kind)[at]),
        };
        ListCell::Set(labels::abridged(members, self.options.max_names, name))
    }
}

fn columns<const N: usize>(heads: [(&str, bool); N]) -> Vec<ListColumn> {
    heads
        .map(|(head, is_right_aligned)| ListColumn {
            head: ListCell::Tex(head.into()),
            is_right_aligned,
        })
        .into()
}

fn check_size(rows: usize, names: usize, hint: &str) -> Result<()> {
    let (count, what, most) =
        if rows > MOST_ROWS { (rows, "rows", MOST_ROWS) } else { (names, "entries", MOST_NAMES) };
    if count > most {
        return Err(Diagnostic::error(format!(
            "the list would have {count} {what}; the limit is {most}"
        ))
        .hint(hint));
    }
    Ok(())
}

fn of_implications(request: Request, warnings: &mut Vec<Diagnostic>) -> Result<List> {
    /// A premise that no object has implies all attributes. If those are more than this many, they
    /// are not listed.
    const FEW_OTHERS: usize = 3;
    let (rules, options) = (request.listed_implications(warnings)?, request.options);
    let in_short = |own: &Implication| match (own.support, options.basis) {
        (0, Basis::Relative) => Some("$\\bot$"),
        (0, Basis::Canonical) if own.conclusion.len() > FEW_OTHERS => Some("all other attributes"),
        _ => None,
    };
    let names = rules
        .iter()
        .map(|own| own.premise.len() + in_short(own).map_or(own.conclusion.len(), |_| 1));
    check_size(
        rules.len(),
        names.sum(),
        "ask only for the frequent ones, as with `min-support=0.1`",
    )?;
    let supports =
        labels::sizes(request.context, rules.iter().map(|own| own.support), options, Notation::Tex);
    let confidence = |own: &Implication| {
        if own.is_exact() { (1, 1) } else { (own.support, own.premise_support) }
    };
    let confidences = percentages(&rules.iter().map(confidence).collect::<Vec<_>>(), Notation::Tex);
    let has_confidence = options.min_confidence.is_some();
    let set = |members: &[usize]| request.set(Kind::Attributes, members.iter().copied());
    let row = |(at, own): (usize, &Implication)| {
        let mut cells = vec![
            ListCell::Tex(format!("{}.", at + 1)),
            set(&own.premise),
            ListCell::Tex("$\\to$".into()),
            in_short(own).map_or_else(|| set(&own.conclusion), |tex| ListCell::Tex(tex.into())),
            ListCell::Tex(supports[at].clone()),
        ];
        cells.extend(has_confidence.then(|| ListCell::Tex(confidences[at].clone())));
        cells
    };
    let mut columns = columns([
        ("", true),
        ("Premise", false),
        ("", false),
        ("Conclusion", false),
        ("Support", true),
        ("Confidence", true),
    ]);
    columns.pop_if(|_| !has_confidence);
    Ok(List {
        columns,
        rows: rules.iter().enumerate().map(row).collect(),
        notation: request.context.notation,
    })
}

/// The list of concepts. They are called by what `\name` says, or by the numbers of their nodes if
/// none has a name.
fn of_concepts(request: Request, diagnostics: &mut Vec<Diagnostic>) -> Result<List> {
    let (lattice, options) = (&request.lattice()?, request.options);
    let sizes = labels::extent_sizes(request.context, lattice, options, Notation::Tex);
    let has_counts = sizes.is_some();
    let shown = |members: &FixedBitSet| members.count_ones(..).min(options.max_names);
    let names = lattice
        .concepts
        .iter()
        .map(|own| shown(&own.intent) + if has_counts { 1 } else { shown(&own.extent) });
    check_size(
        lattice.concepts.len(),
        names.sum(),
        "use `labels=counts`, `max-names` or `min-support`",
    )?;

    let (resolver, mut names) =
        (Resolver { context: request.context, lattice }, vec![None; lattice.order.len()]);
    for touch_up in request.touch_ups {
        let Action::Name { text, is_inherited } = &touch_up.action else { continue };
        match resolver.node(&touch_up.concept) {
            Ok(node) => names[node] = Some(text.clone()),
            Err(error) => diagnostics.extend((!is_inherited).then(|| error.at(&touch_up.span))),
        }
    }
    let has_names = names.iter().any(Option::is_some);
    let row = |(node, name): (Node, Option<String>)| {
        let concept = &lattice.concepts[node];
        let extent = match &sizes {
            Some(sizes) => ListCell::Tex(sizes[node].clone()),
            None => request.set(Kind::Objects, concept.extent.ones()),
        };
        let name = if has_names { name.unwrap_or_default() } else { node.to_string() };
        vec![ListCell::Tex(name), extent, request.set(Kind::Attributes, concept.intent.ones())]
    };
    let extents = if has_counts { "Objects" } else { "Extent" };
    Ok(List {
        columns: columns([("", !has_names), (extents, has_counts), ("Intent", false)]),
        rows: names.into_iter().with_nodes().map(row).collect(),
        notation: request.context.notation,
    })
}

fn of_values(values: &Values) -> Result<List> {
    let (objects, heads) = (&values.objects.names, &values.columns.names);
    let hint = "print a part of it with `objects` or `attributes`";
    check_size(objects.len(), objects.len() * (heads.len() + 1), hint)?;
    let text =
        |object: usize, place: usize| values.cell(object, place).map_or("", |cell| cell.text);
    let name = |text: &str| ListCell::Name(labels::one_line(text));
    // A first column that is scaled as well is printed once.
    let shown = || {
        heads.iter().zip(&values.columns.places).filter(|(_, place)| Some(**place) != values.stub)
    };
    let column = |(head, &place): (&String, &usize)| {
        let cells =
            || (0..objects.len()).map(|object| text(object, place)).filter(|text| !text.is_empty());
        let is_number =
            |text: &&str| Number::read(text).is_some_and(|number| number.unit.before.len() < 4);
        ListColumn {
            head: name(head),
            is_right_aligned: 2 * cells().filter(is_number).count() > cells().count(),
        }
    };
    let row = |(object, own): (usize, &String)| {
        [name(own)]
            .into_iter()
            .chain(shown().map(|(_, &place)| name(text(object, place))))
            .collect()
    };
    Ok(List {
        columns: [ListColumn { head: name(&values.corner), is_right_aligned: false }]
            .into_iter()
            .chain(shown().map(column))
            .collect(),
        rows: objects.iter().enumerate().map(row).collect(),
        notation: values.notation,
    })
}
