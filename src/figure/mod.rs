//! From a context and options to a figure: the lattice laid out, touched up, labelled and sized.

pub mod concept_name;
pub mod fit;
pub mod labels;
pub mod options;
pub mod page;
pub mod table;
pub mod text;
pub mod touch_up;

use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result, counted, listed, quoted};
use crate::geometry::{Point, point};
use crate::lattice::Lattice;
use crate::layout::quality::Drawing;
use crate::layout::{self, AddedPairs};
use crate::progress::Progress;
use concept_name::Resolver;
pub use fit::Picture;
use options::{Labelling, Options, Show};
use page::Page;
use table::TableStyle;
use touch_up::{Draft, Styles, TouchUp};

/// Between a table and its diagram, in millimetres.
pub const TABLE_GAP: f64 = 5.0;
/// The least font size that dimtex chooses by itself, in points.
const SMALLEST_FONT: f64 = 7.0;
/// More names than this, in the smallest font, are hard to read even where they do not collide.
const MANY_NAMES: usize = 100;
/// More names than this cannot be placed in reasonable time, let alone read.
const MOST_LABEL_NAMES: usize = 200_000;

/// All that a figure depends on.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub context: &'a Context,
    pub table: &'a TableStyle,
    pub options: &'a Options,
    pub touch_ups: &'a [TouchUp],
    pub page: &'a Page,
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
            styles: Styles::plain(&lattice.order),
        };
        let errors: Vec<_> =
            self.touch_ups.iter().filter_map(|touch_up| draft.apply(touch_up).err()).collect();
        if !errors.is_empty() {
            diagnostics.extend(errors);
            return Ok(None);
        }
        let Draft { points, captions, styles, .. } = draft;
        let drawing = Drawing { points: &points, edges: &lattice.order.edges };
        let (notation, room, fonts) = (context.notation, self.room(), self.fonts());
        let picture =
            fit::Fit { drawing, captions: &captions, notation, room, fonts: &fonts }.best();
        diagnostics.extend(self.crowding(&picture, &captions));
        Ok(Some(Diagram { lattice, points, extension: layout.extension, styles, picture }))
    }

    /// The width and height that table and diagram may take together.
    pub fn bounds(self) -> Point {
        let (page, options) = (self.page, self.options);
        point(
            options.width.as_ref().map_or(page.line_width, |width| width.on(page)),
            options.height.as_ref().map_or(page.figure_height(), |height| height.on(page)),
        )
    }

    /// Whether the table leaves enough of the line for the diagram to stand beside it.
    pub fn is_side_by_side(self) -> bool {
        let width = self.table_size().0;
        width + TABLE_GAP <= 0.5 * self.bounds().x
            || self.page.is_slide && width <= 0.6 * self.bounds().x
    }

    fn table_size(self) -> (f64, f64) {
        self.table.size(self.context, self.page.font_size(4))
    }

    fn room(self) -> Point {
        let bounds = self.bounds();
        match self.options.show {
            Show::Both if self.is_side_by_side() => {
                bounds - point(self.table_size().0 + TABLE_GAP, 0.0)
            }
            Show::Both => {
                point(bounds.x, (bounds.y - self.table_size().1 - TABLE_GAP).max(0.3 * bounds.y))
            }
            Show::Diagram | Show::Table => bounds,
        }
    }

    /// fca.sty's `\small` and the sizes below it, unless the author chose one.
    fn fonts(self) -> Vec<f64> {
        if let Some(font) = self.options.font {
            return vec![self.page.font_size(font)];
        }
        let smaller = [10.0, 9.0, 8.0, SMALLEST_FONT].into_iter();
        smaller.filter(|&size| size <= self.page.font_size(3)).collect()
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
