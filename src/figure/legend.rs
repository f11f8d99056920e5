//! The legend of `labels=keys`: each key with its name, in columns beside or below the lattice.

use super::Request;
use super::labels::{self, Kind};
use super::options::Labelling;
use super::text::wrap::{self, Paragraph};
use super::text::{Font, LINE_HEIGHT};
use crate::geometry::mm::{Point, Rect};
use crate::geometry::{Em, Mm, point};
use crate::page::Points;
use crate::page::size::scale_for;

/// The gap between a key and its name.
const KEY_GAP: Em = Em(0.6);
/// The gap between two columns.
const COLUMN_GAP: Em = Em(1.4);
/// The gap between the lattice and the legend.
const GAP: Em = Em(1.5);
/// The distance from the top of a line to its baseline.
const ASCENT: Em = Em(0.8);

/// The most columns of a legend below the lattice.
const MOST_COLUMNS: usize = 8;
/// The shares of the width that a legend beside the lattice may take.
const BESIDE: [f64; 3] = [0.25, 0.35, 0.45];
/// A lattice seldom gains from a room whose shorter side is longer than this.
const AMPLE: Mm = Mm(85.0);
/// A legend keeps its font if it leaves the lattice this share of the room's shorter side, or of
/// `AMPLE` if that is less.
const SPACIOUS: f64 = 0.75;
/// Cost of each line break in a name, as a length of the lattice's shorter side.
const BREAK: Mm = Mm(1.0);
/// The share of what a legend adds to the figure's height that counts against the lattice's
/// shorter side.
const HEIGHT: f64 = 0.1;
/// The least share of the room's shorter side that is left to the lattice.
const LEAST_SHARE: f64 = 0.35;

/// One object or attribute in the legend.
#[derive(Debug, Clone)]
pub struct LegendEntry {
    pub kind: Kind,
    pub index: usize,
    pub key: String,
    pub text: Paragraph,
    /// Where the key ends and where the name begins, on the first baseline.
    pub key_end: Point,
    pub start: Point,
    /// How wide the name may turn out before it meets the next column.
    pub room: Mm,
}

impl LegendEntry {
    /// Each line of the name, with the left end of its baseline in type of this size.
    pub fn lines(&self, font_size: Points) -> impl Iterator<Item = (&String, Point)> {
        let below = move |line: usize| (font_size * LINE_HEIGHT * line as f64).millimetres();
        self.text.lines.iter().zip((0..).map(move |line| self.start - point(Mm::ZERO, below(line))))
    }
}

/// All keys with their names, in their places.
#[derive(Debug, Clone)]
pub struct Legend {
    pub entries: Vec<LegendEntry>,
    pub font_size: Points,
    pub bounds: Rect,
    /// What is left for the lattice and its keys.
    pub room_left: Point,
    /// Whether it leaves the lattice a useful part of the room.
    pub fits: bool,
    is_beside: bool,
}

impl Request<'_> {
    /// What a table and a legend leave for the lattice and its labels, and that legend.
    pub(super) fn room_and_legend(self) -> (Point, Option<Legend>) {
        let room =
            self.table_fit().map_or(self.bounds(), |table| table.room_for_diagram(self.bounds()));
        let legend =
            (self.options.labels == Labelling::Keys).then(|| Legend::of(self, room)).flatten();
        (legend.as_ref().map_or(room, |legend| legend.room_left), legend)
    }
}

impl Legend {
    /// The best legend in the largest font that leaves the lattice enough of the `room`.
    pub fn of(request: Request, room: Point) -> Option<Self> {
        let fonts = request.fonts();
        let ample = (AMPLE * scale_for(fonts[0])).min(room.x).min(room.y);
        let side = |legend: &Self| legend.room_left.x.min(legend.room_left.y).min(ample);
        let merit = |legend: &Self| {
            let breaks: usize = legend.entries.iter().map(|entry| entry.text.lines.len() - 1).sum();
            let below = if legend.is_beside {
                (legend.bounds.size().y - ample).max(Mm::ZERO)
            } else {
                legend.bounds.size().y
            };
            (legend.fits, side(legend) - BREAK * breaks as f64 - HEIGHT * below)
        };
        let mut best = None;
        for size in fonts.iter().copied() {
            let below = (1..=MOST_COLUMNS).map(|columns| (false, columns, room.x));
            let beside = BESIDE
                .into_iter()
                .flat_map(|share| [1, 2].map(|columns| (true, columns, share * room.x)));
            let tried = below
                .chain(beside)
                .filter_map(|shape| Self::in_columns(request, size, shape, room));
            best = tried.reduce(|best, next| if merit(&next) > merit(&best) { next } else { best });
            if best.as_ref().is_none_or(|best| best.fits && side(best) >= SPACIOUS * ample) {
                break;
            }
        }
        best
    }

    /// The legend in so many columns, with its upper left corner at the origin. `None` if there is
    /// no name, or too few for the columns.
    fn in_columns(
        request: Request,
        font_size: Points,
        (is_beside, columns, width): (bool, usize, Mm),
        room: Point,
    ) -> Option<Self> {
        let (context, em) = (request.context, Font::new(font_size, false).em());
        let lists = [(Kind::Attributes, &context.attributes), (Kind::Objects, &context.objects)];
        let metrics = |kind: Kind| request.metrics(Font::new(font_size, kind == Kind::Attributes));
        let keys = lists
            .iter()
            .flat_map(|&(kind, names)| (0..names.len()).map(move |index| (kind, index)));
        let key_width = keys
            .map(|(kind, index)| metrics(kind).word(&labels::key(kind, index)).width)
            .reduce(Em::max)?;
        let indent = (key_width + KEY_GAP) * em;
        let measure = (width + COLUMN_GAP * em) / columns as f64 - COLUMN_GAP * em - indent;
        let mut entries = Vec::new();
        for (kind, names) in lists {
            entries.extend(names.iter().enumerate().map(|(index, name)| LegendEntry {
                text: wrap::within(&labels::one_line(name), metrics(kind), measure),
                key: labels::key(kind, index),
                key_end: Point::default(),
                start: Point::default(),
                room: Mm::ZERO,
                kind,
                index,
            }));
        }
        let (mut left, mut height) = (Mm::ZERO, Mm::ZERO);
        let ends = column_ends(&entries, columns, em);
        for (&start, &end) in [0].iter().chain(&ends).zip(&ends) {
            let column = &mut entries[start..end];
            let (widest, mut top) =
                (column.iter().map(|entry| entry.text.size.x).fold(Mm::ZERO, Mm::max), Mm::ZERO);
            for at in 0..column.len() {
                top += space_before(column, at, em);
                let (entry, baseline) = (&mut column[at], -top - ASCENT * em);
                (entry.key_end, entry.start) =
                    (point(left + key_width * em, baseline), point(left + indent, baseline));
                entry.room = widest + COLUMN_GAP * em / 2.0;
                top += own_height(entry, em);
            }
            (left, height) = (left + indent + widest + COLUMN_GAP * em, height.max(top));
        }
        let size: Point = point(left - COLUMN_GAP * em, height);
        let left = room
            - if is_beside {
                point(size.x + GAP * em, Mm::ZERO)
            } else {
                point(Mm::ZERO, size.y + GAP * em)
            };
        let least = LEAST_SHARE * room.x.min(room.y);
        (ends.len() == columns).then_some(Self {
            entries,
            font_size,
            bounds: Rect { min: point(Mm::ZERO, -size.y), max: point(size.x, Mm::ZERO) },
            fits: size.x <= room.x && size.y <= room.y && left.x.min(left.y) >= least,
            room_left: point(left.x.max(least), left.y.max(least)),
            is_beside,
        })
    }

    /// Moves the legend so that it is centred beside or below the `lattice`.
    pub fn next_to(mut self, lattice: Rect) -> Self {
        let (size, gap) = (self.bounds.size(), GAP * Font::new(self.font_size, false).em());
        let corner = match self.is_beside {
            true => point(lattice.max.x + gap, lattice.centre().y + size.y / 2.0),
            false => point(lattice.centre().x - size.x / 2.0, lattice.min.y - gap),
        };
        self.bounds = Rect { min: self.bounds.min + corner, max: self.bounds.max + corner };
        for entry in &mut self.entries {
            (entry.key_end, entry.start) = (entry.key_end + corner, entry.start + corner);
        }
        self
    }
}

/// The height of an entry. Tall maths needs more than its lines do.
fn own_height(entry: &LegendEntry, em: Mm) -> Mm {
    let below_top = entry.text.size.y - entry.text.ascent + (ASCENT + Em(0.1)) * em;
    (entry.text.lines.len() as f64 * LINE_HEIGHT * em).max(below_top)
}

/// The space above an entry: what tall maths needs, and half a line between the
/// attributes and the objects.
fn space_before(column: &[LegendEntry], at: usize, em: Mm) -> Mm {
    let is_new_kind = at > 0 && column[at - 1].kind != column[at].kind;
    (column[at].text.ascent - (ASCENT + Em(0.15)) * em).max(Mm::ZERO)
        + if is_new_kind { LINE_HEIGHT * em / 2.0 } else { Mm::ZERO }
}

/// Where up to so many columns of about one height end. The objects begin a column of their own
/// if that makes the legend little higher.
fn column_ends(entries: &[LegendEntry], columns: usize, em: Mm) -> Vec<usize> {
    let filled = |height: Mm, is_parted: bool| {
        let (mut ends, mut used) = (Vec::new(), Mm::ZERO);
        for (at, entry) in entries.iter().enumerate() {
            let own = own_height(entry, em);
            if at > 0 && (used + own > height || is_parted && entries[at - 1].kind != entry.kind) {
                ends.push(at);
                used = Mm::ZERO;
            }
            used += own;
        }
        ends.push(entries.len());
        ends
    };
    let least_height = |is_parted: bool| {
        let (mut low, mut high) =
            (Mm::ZERO, entries.iter().map(|entry| own_height(entry, em)).sum::<Mm>() + Mm(1.0));
        for _ in 0..20 {
            let middle = (low + high) / 2.0;
            *(if filled(middle, is_parted).len() <= columns { &mut high } else { &mut low }) =
                middle;
        }
        high
    };
    let [plain, parted] = [false, true].map(least_height);
    let is_parted = columns > 1 && parted <= plain + 2.1 * LINE_HEIGHT * em;
    filled(if is_parted { parted } else { plain }, is_parted)
}
