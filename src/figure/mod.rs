//! From a context and options to a figure: the lattice laid out, touched up, labelled and sized.

pub mod concept_name;
pub mod fit;
pub mod labels;
pub mod measures;
pub mod options;
pub mod page;
pub mod slack;
pub mod table;
pub mod table_fit;
pub mod text;
pub mod touch_up;

use std::collections::HashSet;

use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result, counted, listed, quoted};
use crate::geometry::{Point, point};
use crate::lattice::Lattice;
use crate::layout::quality::Drawing;
use crate::layout::{self, AddedPairs};
use crate::progress::Progress;
use concept_name::Resolver;
pub use fit::Picture;
use measures::{Gauge, Measures, SAMPLE, SPACE, Word};
use options::{FontSize, Labelling, Options, Show};
use page::Page;
use table::TableStyle;
use table_fit::TableFit;
use text::{Font, wrap};
use touch_up::{Draft, Styles, TouchUp};

/// Between a table and its diagram, in millimetres.
pub const TABLE_GAP: f64 = 5.0;
/// The least font size that dimtex chooses by itself, in points.
const SMALLEST_FONT: f64 = 7.0;
/// More names than this, in the smallest font, are hard to read even where they do not collide.
const MANY_NAMES: usize = 100;
/// More names than this cannot be placed in reasonable time, let alone read.
const MOST_LABEL_NAMES: usize = 200_000;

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
}

#[derive(Debug, Clone)]
pub struct Diagram {
    pub lattice: Lattice,
    /// In cells.
    pub points: Vec<Point>,
    pub extension: Option<AddedPairs>,
    pub styles: Styles,
    pub picture: Picture,
}

impl Request<'_> {
    /// The diagram, or `None` with at least one error among the `diagnostics`.
    pub fn draw(self, progress: &Progress, diagnostics: &mut Vec<Diagnostic>) -> Option<Diagram> {
        self.try_draw(progress, diagnostics).unwrap_or_else(|error| {
            diagnostics.push(error);
            None
        })
    }

    fn try_draw(
        self,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Option<Diagram>> {
        let (context, options) = (self.context, self.options);
        let lattice = Lattice::of(
            context,
            options.least_extent(context.objects.len()),
            options.max_concepts,
        )?;
        self.check_names(&lattice, diagnostics)?;
        let layout = layout::lay_out(&lattice.order, &options.layout, progress, diagnostics)?;
        let mut draft = Draft {
            resolver: Resolver { context, lattice: &lattice },
            settings: &options.layout,
            points: layout.points,
            captions: labels::captions(context, &lattice, options.labels),
            styles: Styles::plain(&lattice.order, fit::scale_for(self.fonts()[0])),
        };
        let errors: Vec<_> =
            self.touch_ups.iter().filter_map(|touch_up| draft.apply(touch_up).err()).collect();
        if !errors.is_empty() {
            diagnostics.extend(errors);
            return Ok(None);
        }
        let Draft { points, captions, styles, .. } = draft;
        let drawing = Drawing { points: &points, edges: &lattice.order.edges };
        let (notation, measures, fonts) = (context.notation, self.measures, self.fonts());
        let room =
            self.table_fit().map_or(self.bounds(), |table| table.room_for_diagram(self.bounds()));
        let picture =
            fit::Fit { drawing, captions: &captions, notation, measures, room, fonts: &fonts }
                .best();
        diagnostics.extend(self.crowding(&picture, &captions));
        Ok(Some(Diagram { lattice, points, extension: layout.extension, styles, picture }))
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
        (self.options.show != Show::Diagram).then(|| TableFit::of(self))
    }

    /// The size in points of one of [`page::FONT_NAMES`].
    pub fn font_size(self, index: usize) -> f64 {
        self.measures.map_or(self.page.font_size(index), |measures| measures.font_sizes[index])
    }

    /// fca.sty's `\small` and the sizes below it, unless the author chose one.
    fn fonts(self) -> Vec<f64> {
        let small = self.font_size(3);
        match self.options.font {
            Some(FontSize::Named(index)) => vec![self.font_size(index)],
            Some(FontSize::Points(size)) => vec![size],
            None if small > fit::LARGEST_ON_PAPER => {
                vec![small, self.font_size(2), self.font_size(1)]
            }
            None if small < SMALLEST_FONT => vec![small],
            None => {
                [10.0, 9.0, 8.0, SMALLEST_FONT].into_iter().filter(|&size| size <= small).collect()
            }
        }
    }

    fn gauge(&self, font: Font) -> Gauge<'_> {
        Gauge { font, notation: self.context.notation, measures: self.measures }
    }

    /// Each word that the figure prints, once.
    pub fn words(self) -> Vec<Word> {
        let Context { title, objects, attributes, notation, .. } = self.context;
        let (has_table, has_diagram) =
            (self.options.show != Show::Diagram, self.options.show != Show::Table);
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
            texts.map(move |text| Word { is_italic, text })
        });
        let spaces = [false, true].map(|is_italic| Word { is_italic, text: SPACE.into() });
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
        let names = match labelling {
            Labelling::None => return Ok(()),
            Labelling::Counts => context.attributes.len(),
            Labelling::Reduced => context.attributes.len() + context.objects.len(),
            Labelling::Full => lattice
                .concepts
                .iter()
                .map(|c| c.extent.count_ones(..) + c.intent.count_ones(..))
                .sum(),
        };
        if names > MOST_LABEL_NAMES {
            return Err(Diagnostic::error(format!(
                "the labels would hold {names} names; the limit is {MOST_LABEL_NAMES}"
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

    fn crowding(self, picture: &Picture, captions: &[labels::Caption]) -> Option<Diagnostic> {
        let names: usize = captions.iter().map(|caption| caption.names.len()).sum();
        let message = match picture.collisions {
            0 if names > MANY_NAMES && picture.font_size <= SMALLEST_FONT => {
                format!("the {names} names barely fit, and crowd the lattice")
            }
            0 => return None,
            collisions => format!(
                "the names do not fit: {collisions} of {} overlap something or the margin",
                counted(captions.len(), "label")
            ),
        };
        let first = match self.options.labels {
            Labelling::Counts => "`labels=none`",
            Labelling::Full => "`labels=reduced` or `labels=counts`",
            _ => "`labels=counts`",
        };
        let others =
            "a larger `width` or `height`, a smaller `font`, `min-support`, or shorter names";
        Some(Diagnostic::warning(message).hint(format!("try {first}, {others}")))
    }
}
