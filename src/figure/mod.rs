//! From a context and options to a figure: the lattice laid out, touched up, labelled and sized.

pub mod arrangement;
pub mod concept_name;
mod diagram;
mod drag;
pub mod fit;
pub mod labels;
pub mod legend;
mod legibility;
pub mod list;
pub mod measures;
pub mod nested;
pub mod options;
pub mod page;
pub mod pins;
pub mod series;
mod sheet;
mod sizes;
pub mod slack;
pub mod table;
pub mod table_fit;
pub mod text;
pub mod touch_up;

use std::collections::HashSet;

use fixedbitset::FixedBitSet;

use crate::context::{Context, Notation};
use crate::diagnostic::{Diagnostic, Result, listed, quoted};
use crate::geometry::mm::Point;
use crate::geometry::{self, point};
use crate::lattice::Lattice;
use crate::progress::Progress;
use arrangement::{Arranged, Arrangement};
pub use diagram::{Diagram, Shape};
use legend::Legend;
use measures::{Gauge, Measures, SAMPLE, SPACE, Word};
use options::{FontSize, Labelling, Options};
use page::{Page, Points};
use series::{Bond, Precedent};
use table::TableStyle;
use table_fit::TableFit;
use text::{Font, wrap};
use touch_up::{Action, TouchUp};

/// Between a table and its diagram, in millimetres.
pub const TABLE_GAP: f64 = 5.0;
/// The least font size that dimtex chooses by itself.
const SMALLEST_FONT: Points = Points(7.0);
/// More names than this cannot be placed in reasonable time, let alone read.
const MOST_LABEL_NAMES: usize = 200_000;
/// The same for a legend.
const MOST_KEYS: usize = 1000;

/// Measuring more words than this would take TeX long, and such a figure is beyond help.
const MOST_WORDS: usize = 2000;

/// All that a figure depends on.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub context: &'a Context,
    pub table: &'a TableStyle,
    pub options: &'a Options,
    pub touch_ups: &'a [TouchUp],
    pub page: &'a Page,
    pub measures: Option<&'a Measures>,
    pub precedent: Option<(Bond, &'a Precedent)>,
}

impl<'a> Request<'a> {
    /// The diagram, or `None` with at least one error among the `diagnostics`.
    pub fn draw(self, progress: &Progress, diagnostics: &mut Vec<Diagnostic>) -> Option<Diagram> {
        Diagram::of(self, progress, diagnostics).unwrap_or_else(|error| {
            diagnostics.push(error);
            None
        })
    }

    /// The figure whose whole arrangement this one takes.
    fn same_source(self) -> Option<&'a Precedent> {
        self.precedent.filter(|(bond, _)| *bond == Bond::Same).map(|(_, source)| source)
    }

    /// The figure that this one is to be like.
    fn model(self) -> Option<&'a Precedent> {
        self.precedent.filter(|(bond, _)| *bond == Bond::Like).map(|(_, model)| model)
    }

    fn may_be_nested(self) -> bool {
        self.same_source()
            .map_or(self.options.nested.is_some(), |own| own.request().may_be_nested())
    }

    fn moves(self) -> impl Iterator<Item = (&'a TouchUp, geometry::Point)> {
        self.touch_ups.iter().filter_map(|touch_up| match touch_up.action {
            Action::Move(step) => Some((touch_up, step)),
            _ => None,
        })
    }

    /// The lattice and the places of its nodes alone, in a plain diagram. `None` with an error among the `diagnostics`.
    pub fn arrange(
        self,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Arranged> {
        let before = diagnostics.len();
        let arranged = self.lattice().and_then(|lattice| {
            let can_be_set = self.check_names(&lattice, &mut Vec::new()).is_ok();
            let captions = if can_be_set {
                labels::captions(self.context, &lattice, self.options)
            } else {
                Vec::new()
            };
            let arrangement = Arrangement::of(self, &lattice, &captions, progress, diagnostics)?;
            Ok(Arranged { lattice, arrangement })
        });
        let arranged = arranged.map_err(|error| diagnostics.push(error)).ok();
        arranged.filter(|_| !diagnostics[before..].iter().any(|diagnostic| diagnostic.is_error))
    }

    /// The concepts that are shown.
    pub fn lattice(self) -> Result<Lattice> {
        let least_extent = self.options.least_extent(self.context.objects.len());
        let of = if self.options.aoc.unwrap_or(self.context.is_order) {
            Lattice::aoc
        } else {
            Lattice::of
        };
        of(self.context, least_extent, self.options.max_concepts)
    }

    /// What a table and a legend leave for the lattice and its labels, and that legend.
    fn room_and_legend(self) -> (Point, Option<Legend>) {
        let room =
            self.table_fit().map_or(self.bounds(), |table| table.room_for_diagram(self.bounds()));
        let legend =
            (self.options.labels == Labelling::Keys).then(|| Legend::of(self, room)).flatten();
        (legend.as_ref().map_or(room, |legend| legend.room_left), legend)
    }

    /// The width and height that table and diagram may take together.
    pub fn bounds(self) -> Point {
        let (page, options) = (self.page, self.options);
        let estimate = point(
            options.width.as_ref().map_or(page.line_width, |width| width.on(page)),
            options.height.as_ref().map_or(page.figure_height(), |height| height.on(page)),
        );
        self.measures.map_or(estimate, |measures| measures.room)
    }

    /// How the table is set, if one is shown.
    pub fn table_fit(self) -> Option<TableFit> {
        self.options.show.has_table().then(|| TableFit::of(self))
    }

    /// The size of one of [`page::FONT_NAMES`].
    pub fn font_size(self, index: usize) -> Points {
        self.measures.map_or(self.page.font_size(index), |measures| measures.font_sizes[index])
    }

    /// fca.sty's `\small` and the sizes below it, unless the author chose one.
    pub fn fonts(self) -> Vec<Points> {
        let small = self.font_size(3);
        match self.options.font {
            Some(FontSize::Named(index)) => vec![self.font_size(index)],
            Some(FontSize::Points(size)) => vec![size],
            None if small > sizes::LARGEST_ON_PAPER => {
                vec![small, self.font_size(2), self.font_size(1)]
            }
            None if small < SMALLEST_FONT => vec![small],
            None => [Points(10.0), Points(9.0), Points(8.0), SMALLEST_FONT]
                .into_iter()
                .filter(|&size| size <= small)
                .collect(),
        }
    }

    fn gauge(&self, font: Font) -> Gauge<'_> {
        Gauge { font, notation: self.context.notation, measures: self.measures }
    }

    /// Each word that the figure prints, once.
    pub fn words(self) -> Vec<Word> {
        let Context { title, objects, attributes, notation, .. } = self.context;
        let (has_table, has_diagram) =
            (self.options.show.has_table(), self.options.show.has_diagram());
        let labelling = if has_diagram { self.options.labels } else { Labelling::None };
        let samples = [SAMPLE.to_string()];
        let lists: [(bool, &[String], bool); 6] = [
            (false, &samples, true),
            (true, &samples, true),
            (true, attributes, labelling != Labelling::None),
            (false, attributes, has_table),
            (false, std::slice::from_ref(title), has_table),
            (false, objects, self.options.prints_objects()),
        ];
        let words = lists.into_iter().filter(|list| list.2).flat_map(|(is_italic, names, _)| {
            let texts = names.iter().flat_map(|name| {
                wrap::words(&labels::one_line(name), *notation).collect::<Vec<_>>()
            });
            texts.map(move |text| Word { is_italic, is_tex: *notation == Notation::Tex, text })
        });
        let own_names = self
            .touch_ups
            .iter()
            .filter(|_| has_diagram)
            .filter_map(|touch_up| touch_up.action.name());
        let own_words = own_names.flat_map(|name| wrap::words(name, Notation::Tex));
        let words =
            words.chain(own_words.map(|text| Word { is_italic: false, is_tex: true, text }));
        let spaces = [false, true].map(|is_italic| Word {
            is_italic,
            is_tex: *notation == Notation::Tex,
            text: SPACE.into(),
        });
        let mut seen = HashSet::new();
        spaces
            .into_iter()
            .chain(words)
            .filter(|word| seen.insert(word.clone()))
            .take(MOST_WORDS)
            .collect()
    }

    /// Says which names an iceberg leaves out, and refuses more names than can be set.
    fn check_names(self, lattice: &Lattice, diagnostics: &mut Vec<Diagnostic>) -> Result<()> {
        let (context, labelling) = (self.context, self.options.labels);
        let shown = |names: &FixedBitSet| names.count_ones(..).min(self.options.max_names);
        let names = match labelling {
            Labelling::None => return Ok(()),
            Labelling::Counts => context.attributes.len(),
            Labelling::Keys => context.attributes.len() + context.objects.len(),
            Labelling::Reduced => {
                context.attributes.len()
                    + context
                        .objects
                        .len()
                        .min(self.options.max_names.saturating_mul(lattice.order.len()))
            }
            Labelling::Intents => lattice.concepts.iter().map(|c| shown(&c.intent)).sum(),
            Labelling::Full => {
                lattice.concepts.iter().map(|c| shown(&c.extent) + shown(&c.intent)).sum()
            }
        };
        let most = if labelling == Labelling::Keys { MOST_KEYS } else { MOST_LABEL_NAMES };
        if names > most {
            return Err(Diagnostic::error(format!(
                "the labels would hold {names} names; the limit is {most}"
            ))
            .hint("use `labels=counts` or `labels=none`"));
        }
        let is_cut = |&m: &usize| !lattice.concepts.iter().any(|concept| concept.intent[m]);
        let cut = listed(
            (0..context.attributes.len()).filter(is_cut).map(|m| quoted(&context.attributes[m])),
        );
        if !cut.is_empty() {
            diagnostics.push(
                Diagnostic::warning(format!("`min-support` leaves out the attributes {cut}"))
                    .hint("fewer objects have them; lower `min-support` to show them"),
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod reading_tests;
#[cfg(test)]
mod tests;
