//! All that a figure depends on: its table, options and page, and its *base*, the figure whose
//! layout it follows.

use std::sync::{Arc, OnceLock};

use super::arrangement::Arranged;
use super::labels::{self, LabelText};
use super::nested::Nesting;
use super::options::{FontSize, Labelling, Nodes, Options, Show};
use super::table::TableStyle;
use super::text::Font;
use super::text::measures::{Measures, TextMetrics};
use super::touch_up::{Action, TouchUp};
use crate::context::Context;
use crate::diagnostic::Result;
use crate::geometry::mm::Point;
use crate::geometry::{self, point};
use crate::lattice::Lattice;
use crate::layout::{LayoutSettings, Method};
use crate::page::size::LARGEST_ON_PAPER;
use crate::page::{FONT_NAMES, Page, Points};

/// The least font size that dimtex chooses by itself.
pub const SMALLEST_FONT: Points = Points(7.0);

/// All that is needed to make one figure. It is cheap to copy, so a trial can change one field.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub context: &'a Context,
    pub table: &'a TableStyle,
    pub options: &'a Options,
    pub touch_ups: &'a [TouchUp],
    pub page: &'a Page,
    /// What has been measured where the block stands, if anything has.
    pub measures: Option<&'a Measures>,
    /// The figure whose layout this one follows by `from` or `like`.
    pub base: Option<(Reuse, &'a BaseFigure)>,
}

impl<'a> Request<'a> {
    /// Whether the defaults are those of a textbook's Hasse diagram: names as nodes, on levels.
    pub fn is_textbook(self) -> bool {
        let mut blocks = [self].into_iter().chain(self.sources().map(BaseFigure::request));
        self.context.is_order && !blocks.any(Self::presumes_dots)
    }

    /// Whether the block has an option or a touch-up that is meant for dots in an additive drawing.
    fn presumes_dots(self) -> bool {
        let options = self.options;
        let has = |is_it: fn(&Action) -> bool| self.touch_ups.iter().any(|own| is_it(&own.action));
        // A drawing on levels allows these options and touch-ups too, but only where the block asks
        // for levels.
        let presumes_vectors = has(Action::presumes_dots)
            || ["like", "additive", "grid"].iter().any(|&key| options.given.contains_key(key));
        presumes_vectors && !self.asks_for_levels()
            || has(|action| matches!(action, Action::Place(_)))
            || options.has_own_template()
            || options.nested.is_some()
            || options.aoc == Some(false)
    }

    /// Whether the block, or one that it is `from`, has `layout=levels` or a `\level`.
    fn asks_for_levels(self) -> bool {
        let source = self.base.filter(|(reuse, _)| *reuse == Reuse::Same);
        self.options.layout.method == Method::Levels
            || self.touch_ups.iter().any(|own| own.action.is_level())
            || source.is_some_and(|(_, source)| source.request().asks_for_levels())
    }

    /// The settings of the layout, with the method that holds where the block names none.
    pub fn layout(self) -> LayoutSettings {
        let written = &self.options.layout;
        let is_level = !self.options.given.contains_key("layout")
            && (self.is_textbook() || self.asks_for_levels());
        LayoutSettings {
            method: if is_level { Method::Levels } else { written.method },
            ..*written
        }
    }

    /// What stands for a node. An order that says nothing follows the figure that it is `from`.
    pub fn nodes(self) -> Nodes {
        let options = self.options;
        // DimDraw may put a node on an edge, which would strike its name out.
        let may_be_named = self.context.is_order
            && matches!(options.labels, Labelling::Reduced | Labelling::Keys)
            && options.layout.method != Method::DimDraw
            && !options.has_own_template();
        let usual = || {
            let inherited = self.sources().find_map(|source| source.options.nodes);
            inherited.or(self.is_textbook().then_some(Nodes::Names))
        };
        options.nodes.or(may_be_named.then(usual).flatten()).unwrap_or(Nodes::Dots)
    }

    /// The figure whose whole arrangement this one takes. A block that presumes an additive
    /// drawing does not take levels that its source has only by default.
    pub(super) fn same_source(self) -> Option<&'a BaseFigure> {
        let (_, source) = self.base.filter(|(reuse, _)| *reuse == Reuse::Same)?;
        let mut all = std::iter::successors(Some(source), |own| match &own.base {
            Some((Reuse::Same, earlier)) => Some(&**earlier),
            _ => None,
        });
        let has_default_levels = |own: &BaseFigure| {
            let is_chosen =
                own.options.given.contains_key("layout") || own.request().asks_for_levels();
            !own.request().presumes_dots() && !is_chosen
        };
        let differs = self.context.is_order && self.presumes_dots() && all.all(has_default_levels);
        (!differs).then_some(source)
    }

    /// The figure whose whole arrangement this one takes, the one whose arrangement that takes in
    /// turn, and so on.
    pub fn sources(self) -> impl Iterator<Item = &'a BaseFigure> {
        std::iter::successors(self.same_source(), |source| source.request().same_source())
    }

    /// The figure that this one is to be like.
    pub(super) fn model(self) -> Option<&'a BaseFigure> {
        self.base.filter(|(reuse, _)| *reuse == Reuse::Like).map(|(_, model)| model)
    }

    pub(super) fn may_be_nested(self) -> bool {
        self.same_source()
            .map_or(self.options.nested.is_some(), |own| own.request().may_be_nested())
    }

    pub(super) fn moves(self) -> impl Iterator<Item = (&'a TouchUp, geometry::Point)> {
        self.touch_ups.iter().filter_map(|touch_up| match touch_up.action {
            Action::Move(step) => Some((touch_up, step)),
            _ => None,
        })
    }

    pub(super) fn labelling(self) -> Labelling {
        self.options.labelling(self.context)
    }

    /// Whether the objects stand in the table or in the labels, by name or by number.
    pub(super) fn prints_objects(self) -> bool {
        let are_counted = self.options.show == Show::Diagram && self.labelling().has_sizes();
        self.options.prints_objects() && !are_counted
    }

    /// The fewest objects that a concept or a rule must have to be shown.
    pub(super) fn least_extent(self) -> usize {
        self.options.least_extent(self.context.objects.len())
    }

    /// The concepts that are shown.
    pub fn lattice(self) -> Result<Lattice> {
        let of = if self.options.aoc.unwrap_or(self.context.is_order) {
            Lattice::aoc
        } else {
            Lattice::of
        };
        of(self.context, self.least_extent(), self.options.max_concepts)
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

    /// The size of one of [`FONT_NAMES`].
    pub fn font_size(self, index: usize) -> Points {
        self.measures.map_or(self.page.font_size(index), |measures| measures.font_sizes[index])
    }

    /// The sizes of type to choose from for the labels: fca.sty's `\small` and the sizes below it,
    /// unless the author chose one.
    pub fn fonts(self) -> Vec<Points> {
        let small = self.font_size(3);
        match self.options.font {
            Some(FontSize::Named(index)) => vec![self.font_size(index)],
            Some(FontSize::Points(size)) => vec![size],
            None if small > LARGEST_ON_PAPER => {
                vec![small, self.font_size(2), self.font_size(1)]
            }
            None if small < SMALLEST_FONT => vec![small],
            None => [Points(10.0), Points(9.0), Points(8.0), SMALLEST_FONT]
                .into_iter()
                .filter(|&size| size <= small)
                .collect(),
        }
    }

    /// The size of the labels of edges among names of this `size`. It is smaller where it can be,
    /// so that an index does not read as an element.
    pub fn edge_font(self, size: Points) -> Points {
        let named = (0..FONT_NAMES.len()).map(|index| self.font_size(index));
        let smaller = named.rev().find(|own| (0.7..0.85).contains(&(own.0 / size.0)));
        let smaller = smaller.unwrap_or(Points((0.8 * size.0).round()));
        Points(smaller.0.max(size.0.min(SMALLEST_FONT.0)))
    }

    /// The labels with the names in the place of their nodes, if that is where they stand.
    pub(super) fn as_printed(self, label_texts: &[LabelText]) -> Vec<LabelText> {
        if self.nodes() == Nodes::Dots {
            label_texts.to_vec()
        } else {
            labels::in_nodes(label_texts)
        }
    }

    pub(super) fn metrics(&self, font: Font) -> TextMetrics<'_> {
        TextMetrics { font, notation: self.context.notation, measures: self.measures }
    }
}

/// How much of its base's layout a figure takes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reuse {
    /// The two figures have the same lattice, and are to have the same points.
    Same,
    /// The figure is to resemble its base, as the option `like` asks.
    Like,
}

/// A figure that others follow: all that its arrangement depends on, and that arrangement once it
/// is known.
#[derive(Debug)]
pub struct BaseFigure {
    pub context: Context,
    pub table: TableStyle,
    pub options: Options,
    pub touch_ups: Vec<TouchUp>,
    pub page: Page,
    pub base: Option<(Reuse, Arc<BaseFigure>)>,
    pub arranged: OnceLock<Option<Arc<Arranged>>>,
    pub nesting: OnceLock<Option<Arc<Nesting>>>,
}

impl BaseFigure {
    pub fn request(&self) -> Request<'_> {
        let Self { context, table, options, touch_ups, page, .. } = self;
        let base = self.base.as_ref().map(|(reuse, base)| (*reuse, &**base));
        Request { context, table, options, touch_ups, page, measures: None, base }
    }
}
