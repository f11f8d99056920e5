//! The places where a label can stand. They come in *fans*: groups of as many places as the vector
//! instructions price at once.
//!
//! A label is held at the point of its box that faces the node, so that text which turns out wider
//! than estimated grows away from the node.

use std::sync::OnceLock;

use super::WEIGHTS;
use super::ranking::sorted;
use crate::geometry::mm::{Point, Rect};
use crate::geometry::{self, Mm, mm, point};
use crate::lanes::{LANES, Lanes};

/// The longest leader of which the eye takes in both ends at once.
const NEAR: Mm = Mm(9.5);

/// A point of a box, as -1, 0 or 1 from its centre along each axis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Anchor {
    pub x: i8,
    pub y: i8,
}

impl Anchor {
    pub fn name(self) -> &'static str {
        const NAMES: [[&str; 3]; 3] = [
            ["south west", "south", "south east"],
            ["west", "center", "east"],
            ["north west", "north", "north east"],
        ];
        NAMES[(self.y + 1) as usize][(self.x + 1) as usize]
    }

    /// The box of this size whose anchor is a `gap` away from the point `at`.
    pub fn rect(self, at: Point, size: Point, gap: Mm) -> Rect {
        let away = |side: i8, size: Mm| -f64::from(side) * (size / 2.0 + gap);
        Rect::at(at + point(away(self.x, size.x), away(self.y, size.y)))
            .padded(size.x / 2.0, size.y / 2.0)
    }
}

/// A direction from a node, as -1, 0 or 1 along each axis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Side {
    pub x: i8,
    pub y: i8,
}

impl Side {
    fn admits(self, anchor: Anchor) -> bool {
        anchor.x == -self.x && (self.y == 0 || anchor.y == -self.y)
    }
}

/// What a label is attached to, and on which sides of that it may stand.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Attachment {
    /// At a node, and never wholly on the wrong side of it: attributes above, objects below.
    Sided,
    /// On any side of a node.
    Free,
    /// On top of a box of a nested diagram, or high at its side.
    Boxed,
    /// In the place of its node, with the edges ending at its box.
    Node,
    /// Beside the middle of an edge.
    Edge,
}

/// Decides which places a label may take.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AllowedPlaces {
    pub attachment: Attachment,
    /// Whether the label belongs above its site.
    pub is_above: bool,
    /// The side that the author fixed.
    pub side: Option<Side>,
}

/// One place for a label. Its anchor lies at `scaled` times the reach of the site, plus `shift`,
/// from the site's centre. The reach of a node is its radius and the gap around it.
#[derive(Clone, Copy)]
struct Place {
    scaled: geometry::Point,
    shift: Point,
    anchor: Anchor,
    cost: f32,
}

impl Place {
    fn flipped(self, x: i8, y: i8) -> Self {
        let signs = (f64::from(x), f64::from(y));
        let anchor = Anchor { x: self.anchor.x * x, y: self.anchor.y * y };
        Self { scaled: self.scaled.times(signs), shift: self.shift.times(signs), anchor, ..self }
    }
}

/// Up to [`LANES`] places, one in each lane and the cheapest first. Each pair of lanes holds x and
/// y.
#[repr(align(64))]
pub struct Fan {
    pub scaled: [Lanes; 2],
    pub shift: [Lanes; 2],
    pub anchor: [Lanes; 2],
    pub cost: Lanes,
    pub has_leaders: bool,
}

impl Fan {
    /// Spare lanes repeat the last place.
    fn of(places: &[Place], has_leaders: bool) -> Self {
        let lanes = |of: &dyn Fn(Place) -> f64| {
            std::array::from_fn(|lane| of(places[lane.min(places.len() - 1)]) as f32)
        };
        Self {
            scaled: [lanes(&|own| own.scaled.x), lanes(&|own| own.scaled.y)],
            shift: [lanes(&|own| own.shift.x.0), lanes(&|own| own.shift.y.0)],
            anchor: [lanes(&|own| own.anchor.x.into()), lanes(&|own| own.anchor.y.into())],
            cost: lanes(&|own| own.cost.into()),
            has_leaders,
        }
    }
}

impl AllowedPlaces {
    /// All allowed places, those without a leader first.
    #[inline]
    pub(super) fn fans(self) -> &'static [Fan] {
        static FANS: [OnceLock<Vec<Fan>>; 5 * 2 * 9] = [const { OnceLock::new() }; 5 * 2 * 9];
        let side = self.side.map_or(4, |side| 3 * (side.y + 1) + side.x + 1) as usize;
        FANS[(2 * self.attachment as usize + usize::from(self.is_above)) * 9 + side].get_or_init(
            || {
                let kinds = match self.attachment {
                    Attachment::Node => {
                        return vec![Fan::of(&[place((0.0, 0.0), (0.0, 0.0), (0, 0), 0.0)], false)];
                    }
                    Attachment::Edge => {
                        return at_edge().chunks(LANES).map(|own| Fan::of(own, false)).collect();
                    }
                    Attachment::Boxed => [at_box(), Vec::new()],
                    Attachment::Sided | Attachment::Free => [at_node(), on_leaders()],
                };
                let mut fans = Vec::new();
                for (places, has_leaders) in kinds.into_iter().zip([false, true]) {
                    let places = self.mirror_images(&places);
                    fans.extend(places.chunks(LANES).map(|places| Fan::of(places, has_leaders)));
                }
                // A box has no place below it, whatever the author asks.
                if fans.is_empty() {
                    fans.push(Fan::of(&at_box()[..LANES], false));
                }
                fans
            },
        )
    }

    /// The allowed mirror images of `places`, which lie above and to the right, the cheapest first.
    fn mirror_images(self, places: &[Place]) -> Vec<Place> {
        let up = if self.is_above { 1 } else { -1 };
        let may_turn = self.attachment == Attachment::Free
            || self.attachment == Attachment::Sided && self.side.is_some();
        let mut all = Vec::new();
        for &place in places {
            let turned = Place { cost: place.cost + 3.0 * WEIGHTS.unusual_place, ..place };
            let turned = (may_turn && place.anchor.y != 0).then(|| turned.flipped(1, -up));
            for own in [place.flipped(1, up)].into_iter().chain(turned) {
                all.push(own);
                all.extend((own.anchor.x != 0).then(|| own.flipped(-1, 1)));
            }
        }
        all.retain(|place| self.side.is_none_or(|side| side.admits(place.anchor)));
        // `left` and `right` mean level with the node, where that can be.
        for place in all.iter_mut().filter(|_| self.side.is_some_and(|side| side.y == 0)) {
            place.cost += if place.anchor.y == 0 { 0.0 } else { WEIGHTS.mask };
        }
        sorted(all, |place| place.cost)
    }
}

fn place(scaled: (f64, f64), shift: (f64, f64), (x, y): (i8, i8), steps: f32) -> Place {
    Place {
        scaled: point(scaled.0, scaled.1),
        shift: mm::point(shift.0, shift.1),
        anchor: Anchor { x, y },
        cost: steps * WEIGHTS.unusual_place,
    }
}

/// The places beside a node. The first nine and their mirror images fill one fan, which is the only
/// one that most labels need.
fn at_node() -> Vec<Place> {
    let (middle, corner, beside) = ((0, -1), (-1, -1), (-1, 0));
    vec![
        place((0.0, 1.0), (0.0, 0.0), middle, 0.0),
        place((0.7, 0.7), (0.0, 0.0), corner, 0.5),
        place((0.95, 0.3), (0.0, 0.0), corner, 0.7),
        place((0.35, 0.95), (0.0, 0.0), corner, 0.75),
        place((-0.6, 1.0), (0.0, 0.0), corner, 1.0),
        place((0.0, 1.0), (0.0, 0.9), middle, 1.1),
        place((1.0, 0.0), (0.1, 0.0), beside, 1.2),
        place((1.0, -0.4), (0.5, 0.0), corner, 1.5),
        place((1.0, 0.0), (1.0, 0.0), beside, 1.6),
        place((1.0, 0.0), (0.6, 0.0), corner, 1.7),
        place((0.7, 0.7), (0.8, 0.0), corner, 1.7),
        place((0.4, 1.0), (0.0, 0.8), corner, 1.8),
        place((-1.8, 1.0), (0.0, 0.0), corner, 1.9),
        place((1.0, 0.2), (1.5, 0.0), corner, 2.6),
        place((-1.0, 1.0), (0.0, 1.2), corner, 2.8),
        place((0.0, 1.0), (0.0, 1.6), middle, 3.0),
        place((1.0, 0.0), (1.9, 0.0), beside, 3.4),
        place((0.0, 1.0), (0.0, 2.2), middle, 4.4),
    ]
}

/// The places at the ends of leaders, whose directions are 15° apart.
fn on_leaders() -> Vec<Place> {
    let mut places = Vec::new();
    for ray in (0..=6).map(|step| geometry::Point::at_angle((f64::from(step) * 15.0).to_radians()))
    {
        let anchors = [
            ((-1, 0), ray.y < 0.6),
            ((-1, -1), (0.2..0.99).contains(&ray.y)),
            ((0, -1), ray.y > 0.99),
        ];
        for (anchor, _) in anchors.into_iter().filter(|(_, suits)| *suits) {
            for length in [2.6, 4.2, 6.0, 7.6, 10.5, 13.5, 17.0, 22.0, 28.0, 36.0, 46.0, 60.0] {
                let far = if Mm(length) > NEAR { WEIGHTS.far } else { 0.0 };
                let own = place((ray.x, ray.y), (ray.x * length, ray.y * length), anchor, 0.0);
                let cost = WEIGHTS.leader + WEIGHTS.leader_length * length as f32 + far;
                places.push(Place { cost, ..own });
                // Text that is level with the leader's end still reaches above the node.
                if anchor.1 == 0 && ray.y > 0.0 && length * ray.y < 1.5 {
                    places.push(Place { cost, ..own.flipped(1, -1) });
                }
            }
        }
    }
    places
}

/// The places of an edge's label. Along the edge, its reach is its whole length. Across it, the
/// reach is the distance at which the label clears the edge.
fn at_edge() -> Vec<Place> {
    let mut places = Vec::new();
    for step in -7..=7i8 {
        let (along, steps) = (0.045 * f64::from(step), f32::from(step * step) / 3.0);
        let at = |across: f64| place((along, across), (0.0, 0.0), (0, 0), steps);
        places.extend([
            at(1.0),
            at(-1.0),
            Place { cost: at(0.0).cost + WEIGHTS.on_edge, ..at(0.0) },
        ]);
    }
    sorted(places, |place| place.cost)
}

/// The places around a box of a nested diagram, whose reach is half its size and the gap around it.
fn at_box() -> Vec<Place> {
    let mut places = vec![
        place((0.0, 1.0), (0.0, 0.0), (0, -1), 0.0),
        place((1.0, 1.0), (-1.9, 0.0), (1, -1), 0.2),
        place((1.0, 1.0), (0.0, -3.9), (-1, -1), 2.5),
        place((1.0, 0.0), (0.0, 0.0), (-1, 0), 5.0),
    ];
    for step in 0..6u8 {
        let (share, steps) = (1.0 - f64::from(step) / 6.0, f32::from(step));
        places.push(place((share, 1.0), (-2.4, 0.0), (1, -1), 0.5 + 0.1 * steps));
        places.push(place((share, 1.0), (-2.4, 0.0), (-1, -1), 2.0 - 0.2 * steps));
        places.push(place((1.0, 2.0 * share - 1.0), (0.0, -1.4), (-1, 1), 1.5 + 1.5 * steps));
    }
    places
}
