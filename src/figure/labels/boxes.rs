//! What the boxes of a nested diagram mean for its labels. Lengths are in millimetres.

use super::Role;
use super::spots::{ASTRAY, Anchor, COLLISION, LINE_GAP, Place, Spot};
use crate::geometry::mm::{Rect, Segment};
use crate::geometry::point;

/// Between a box and its label.
const BOX_GAP: f64 = 0.9;
/// Another box must be this much farther from that label, and had better be so much.
const CLEARLY_FARTHER: f64 = 1.3;
const COMFORTABLY_FARTHER: f64 = 3.5;
const NEAR_ANOTHER: f64 = 2.0;
/// For a node's label that stands outside its box, and for a leader through another box.
const OUTSIDE: f64 = 2.0;
const THROUGH: f64 = 80.0;

#[derive(Default)]
pub struct Boxes {
    pub rects: Vec<Rect>,
    /// The lines between them.
    pub links: Vec<Segment>,
    /// For each site, the box that it is or stands in.
    pub of_sites: Vec<usize>,
    /// How many sites are concepts.
    pub full: usize,
}

impl Boxes {
    pub fn is_faint(&self, site: usize) -> bool {
        !self.rects.is_empty() && site >= self.full
    }

    /// Where a box on the right can have its label, cheapest first: on its top, or high at its side.
    pub fn places(&self) -> Vec<Place> {
        let half = self.rects[0].size() * 0.5;
        let place = |x: f64, y: f64, (ax, ay): (i8, i8), cost: f64| Place {
            offset: point(x, y),
            anchor: Anchor { x: ax, y: ay },
            has_leader: false,
            cost,
        };
        let (top, mut places) = (half.y + BOX_GAP, Vec::new());
        places.push(place(0.0, top, (0, -1), 0.0));
        for (side, inward) in [(1, 0.0), (-1, 0.3)] {
            let x = |x: f64| f64::from(side) * x;
            places.push(place(x(half.x - 1.0), top, (side, -1), 0.2 + inward));
            for step in (0..8).map(f64::from) {
                let along = half.x * (1.0 - step / 8.0) - 1.5;
                places.push(place(x(along), top, (-side, -1), 2.0 - 0.15 * step + inward));
                places.push(place(x(along), top, (side, -1), 0.5 + 0.1 * step + inward));
                let height = half.y * (1.0 - step / 4.5) - 0.5;
                places.push(place(x(half.x + BOX_GAP), height, (-side, 1), 1.5 + step + inward));
            }
            places.push(place(x(half.x + BOX_GAP), half.y - 3.0, (-side, -1), 2.5 + inward));
            places.push(place(x(half.x + BOX_GAP), 0.0, (-side, 0), 5.0 + inward));
        }
        places.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        places
    }

    /// Without a leader, a label in a box is a node's, and one outside is the nearest box's.
    pub fn obstruction(&self, role: Role, spot: &Spot) -> f64 {
        let Some(&own) = self.of_sites.get(spot.node) else { return 0.0 };
        let mut cost = match spot.leader {
            _ if role == Role::Outer || self.rects[own].contains(spot.rect) => 0.0,
            Some(_) => OUTSIDE,
            None => ASTRAY,
        };
        for (_, other) in self.rects.iter().enumerate().filter(|(at, _)| *at != own) {
            let is_within = |gap: f64| other.padded(gap, gap).overlaps(spot.rect);
            cost += match role {
                _ if is_within(LINE_GAP) => 2.0 * COLLISION,
                Role::Outer if is_within(BOX_GAP + CLEARLY_FARTHER) => ASTRAY,
                _ if is_within(BOX_GAP + COMFORTABLY_FARTHER) => NEAR_ANOTHER,
                _ => 0.0,
            };
            cost += if spot.leader.is_some_and(|leader| other.is_hit_by(leader)) {
                THROUGH
            } else {
                0.0
            };
        }
        cost
    }
}
