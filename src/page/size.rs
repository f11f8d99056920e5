//! The size of a cell and of a node, and what a size costs before any label is placed.

use libm::{logf, powf};

use super::{Attachment, LabelSpec, PageSpec, Points, WEIGHTS};
use crate::geometry::mm::Point;
use crate::geometry::{Mm, point};
use crate::random::Random;

/// The mean length of an edge that suits labels of 9 pt.
const USUAL_EDGE: Mm = Mm(12.5);
/// The radius of a node that has room.
const USUAL_RADIUS: Mm = Mm(1.05);
/// The radius of a node that is small but still easy to see.
pub const SMALL_RADIUS: Mm = Mm(0.6);
/// The least radius of a node.
const LEAST_RADIUS: Mm = Mm(0.25);
/// Half the width of a node's outline.
pub const OUTLINE: Mm = Mm(0.11);
/// The distance from a node's centre to another edge, in millimetres, that is worth enlarging the
/// figure for.
pub const WANTED_GAP: f32 = 2.8;
/// Labels larger than this belong to a poster.
pub const LARGEST_ON_PAPER: Points = Points(12.5);
/// The factor from one size of a cell to the next.
const STEP: f32 = 1.025;
/// By how many [`STEP`]s the width and the height of a cell may differ in a diagram of dots.
pub const MOST_STRETCH: i32 = 16;
/// By how many steps the sides of a cell may differ in the inner diagram of a nested one.
pub const MOST_NESTED_STRETCH: i32 = 26;
/// By how many steps the sides of a cell may differ where names stand in the place of nodes.
pub const MOST_NAMED_STRETCH: i32 = 56;

impl PageSpec {
    /// By how many steps the sides of a cell may differ.
    pub fn most_stretch(&self) -> i32 {
        if self.has_names() { MOST_NAMED_STRETCH } else { MOST_STRETCH }
    }
}

/// The printed size of a cell of the grid.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CellSize {
    /// The height in millimetres.
    pub height: f32,
    /// By how many [`STEP`]s the cell is wider than high.
    pub stretch: i32,
}

impl CellSize {
    /// The largest cell with a stretch of at most `most` whose sides are no longer than these.
    pub fn inside(sides: Point, most: i32) -> Self {
        let steps = logf((sides.x / sides.y) as f32) / logf(STEP);
        let cell =
            Self { height: sides.y.to_f32(), stretch: (steps.round() as i32).clamp(-most, most) };
        Self { height: cell.height.min(sides.x.to_f32() / cell.aspect()), ..cell }
    }

    pub fn aspect(self) -> f32 {
        powf(STEP, self.stretch as f32)
    }

    /// The width and height, rounded as they are written into the figure.
    pub fn sides(self) -> Point {
        let side = |length: f32| shortened(Mm::from_f32(length));
        point(side(self.height * self.aspect()), side(self.height))
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self { height: self.height * factor, ..self }
    }

    /// A random cell that is a little wider or narrower, higher or lower, or both, with a stretch
    /// of at most `most`.
    pub fn varied(self, most: i32, random: &mut Random) -> Self {
        let steps = *random.pick(&[-4, -2, -1, -1, 1, 1, 2, 4]);
        let (wider, higher) = *random.pick(&[(steps, steps), (steps, 0), (0, steps)]);
        let stretch = (self.stretch + wider - higher).clamp(-most, most);
        Self { height: self.height * powf(STEP, higher as f32), stretch }
    }

    /// The largest cell up to this one with which so many columns and rows fit into the `room`.
    pub fn within(self, [columns, rows]: [f32; 2], room: Point) -> Self {
        let [width, height] = [room.x, room.y]
            .map(|side| (side - 2.0 * (USUAL_RADIUS + OUTLINE)).max(Mm(1.0)).to_f32());
        Self { height: self.height.min(height / rows).min(width / columns / self.aspect()), ..self }
    }

    /// Cells of many sizes and proportions around a square of this `side`, with which a drawing of
    /// `extent` columns and rows fits the room.
    pub fn start_sizes(side: f32, extent: [f32; 2], page_spec: &PageSpec) -> Vec<Self> {
        let at = move |(stretch, factor): (i32, f32)| {
            let square = Self { height: side * factor, stretch };
            square.scaled(1.0 / square.aspect().sqrt()).within(extent, page_spec.room)
        };
        let mut cells = Vec::new();
        let stretches = [0, -8, 8, -MOST_STRETCH, MOST_STRETCH, -28, 28, -42, 42];
        for stretch in stretches.into_iter().filter(|own| own.abs() <= page_spec.most_stretch()) {
            cells.extend([1.0, 1.2, 1.45, 1.75, 2.1, 2.6, 3.3].map(|factor| at((stretch, factor))));
            // Where the room is short, the labels at the sides need some of it.
            let largest = cells[cells.len() - 1];
            cells.extend([0.9, 0.8, 0.66, 0.5].map(|factor| largest.scaled(factor)));
        }
        cells
    }

    /// Cells of several heights with which names that are nodes, at these `xs`, just fill the width
    /// of the room. A line that is full fits at no other size.
    pub fn filling(xs: &[f64], [columns, rows]: [f32; 2], page_spec: &PageSpec) -> Vec<Self> {
        let names = || {
            page_spec
                .labels
                .iter()
                .filter(|label_spec| label_spec.allowed.attachment == Attachment::Node)
        };
        let mut cells = Vec::new();
        for font in (0..page_spec.fonts.len()).filter(|_| page_spec.has_names() && columns > 0.0) {
            for is_narrow in [false, true] {
                let half = |label_spec: &LabelSpec| {
                    let shapes = &label_spec.shapes[font]
                        [..if is_narrow { label_spec.shapes[font].len() } else { 1 }];
                    shapes.iter().map(|own| own.size.x / 2.0).fold(Mm::MAX, Mm::min)
                };
                // Which names stand farthest out depends on the width, which settles in a few rounds.
                let mut width = page_spec.room.x / f64::from(columns);
                for _ in 0..4 {
                    let reach = |side: f64| {
                        names()
                            .map(|own| side * xs[own.site] * width + half(own))
                            .fold(-Mm::MAX, Mm::max)
                    };
                    width -= (reach(1.0) + reach(-1.0) + Mm(0.3) - page_spec.room.x)
                        / f64::from(columns);
                }
                let highest = (page_spec.room.y / f64::from(rows.max(1.0))).min(2.0 * width);
                let at =
                    |share: f64| Self::inside(point(width, share * highest), MOST_NAMED_STRETCH);
                let full = |own: Self| own.scaled(width.to_f32() / (own.height * own.aspect()));
                let shares =
                    [0.96, 0.88, 0.75, 0.6, 0.45, 0.33].into_iter().filter(|_| width > Mm::ZERO);
                cells.extend(
                    shares.map(|share| full(at(share)).within([columns, rows], page_spec.room)),
                );
            }
        }
        cells.dedup();
        cells
    }

    /// The cost of a drawing in such cells. Its mean edge is given in cells, and the least `gap`
    /// between a node and another edge as a share of the wanted one.
    pub fn cost(self, mean_edge: f32, page_spec: &PageSpec, gap: f32) -> f32 {
        let stretch = self.stretch as f32 * logf(STEP);
        let growth = logf(self.height * mean_edge / page_spec.usual_edge.to_f32()) + stretch / 2.0;
        // Only a square cell gives true diagonals, which is worth a little by itself.
        WEIGHTS.stretch[usize::from(page_spec.has_names())] * stretch.abs() * (stretch.abs() + 0.1)
            + WEIGHTS.growth * growth * growth
            + tightness_cost(gap)
    }
}

/// The cost of the least `gap` between a node and another edge, as a share of the wanted one.
pub fn tightness_cost(gap: f32) -> f32 {
    let tightness = -logf(gap.clamp(1e-3, 1.0));
    (WEIGHTS.tightness[0] + WEIGHTS.tightness[1] * tightness) * tightness
}

/// The cost of a figure that is so many millimetres high.
pub fn height_cost(height: f32) -> f32 {
    WEIGHTS.height * height + WEIGHTS.tall * (height - 130.0).max(0.0)
}

/// The cost of setting the labels in one of the `fonts`, of which the first is the usual one.
pub fn type_cost(fonts: &[Points], font: usize) -> f32 {
    let is_tiny = font > 0 && fonts[font] < Points(8.0);
    let smaller = (fonts[0].0 - fonts[font].0) as f32;
    WEIGHTS.smaller_type * smaller * smaller + if is_tiny { WEIGHTS.tiny_type } else { 0.0 }
}

/// How much larger than on paper a figure with labels of this size is.
pub fn scale_for(font_size: Points) -> f64 {
    if font_size > LARGEST_ON_PAPER { font_size.0 / 10.0 } else { 1.0 }
}

/// The mean length of an edge that suits labels of this size.
pub fn usual_edge(font_size: Points) -> Mm {
    USUAL_EDGE * (font_size.0 / 9.0).max(1.0)
}

/// The radius of nodes that have this `gap` to other edges. Nodes stay small, and do not become
/// specks, for as long as they take no more than three fifths of it.
pub fn radius(gap: Mm) -> Mm {
    shortened((0.42 * gap).max((0.6 * gap).min(SMALL_RADIUS)).clamp(LEAST_RADIUS, USUAL_RADIUS))
}

/// Rounds a length down to three digits, which keeps the figure's TeX readable.
pub fn shortened(Mm(length): Mm) -> Mm {
    let scale =
        [10.0, 100.0, 1e3, 1e4].into_iter().find(|scale| length * scale >= 100.0).unwrap_or(1e4);
    Mm((length * scale + 1e-4).floor().max(1.0) / scale)
}
