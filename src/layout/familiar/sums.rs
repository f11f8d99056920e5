//! Vertical sums, whose summands stand one above the other, and horizontal sums, whose parts stand
//! side by side.

use super::piece::{DrawPiece, Piece, Variants, on_one_grid};
use crate::geometry::{Point, Rect, point};
use crate::lattice::{Node, Order, automorphism};

/// At how many distances from the parts of a horizontal sum its top and bottom are tried.
const DISTANCES: usize = 14;

pub fn stacked(order: &Order, summands: &[Vec<Node>], draw: DrawPiece) -> Option<Variants> {
    let pieces = summands.iter().map(|nodes| Piece::of(order, nodes.clone(), draw));
    let mut points = vec![Point::default(); order.len()];
    for piece in on_one_grid(pieces.collect::<Option<_>>()?).0 {
        let shift = points[piece.nodes[0]] - piece.points[0];
        piece.nodes.iter().zip(&piece.points).for_each(|(&node, &p)| points[node] = p + shift);
    }
    Some(vec![points])
}

pub fn side_by_side(order: &Order, parts: &[Vec<Node>], draw: DrawPiece) -> Option<Variants> {
    let (pieces, kinds) = drawn_alike(order, parts, draw)?;
    let (pieces, rise) = on_one_grid(pieces);
    // Halves of widths and heights must be whole cells.
    let (pieces, rise): (Vec<Piece>, f64) =
        (pieces.into_iter().map(inner_doubled).collect(), 2.0 * rise);
    let height =
        pieces.iter().map(|piece| Rect::around(&piece.points).size().y).fold(0.0, f64::max);
    let mut variants = Vec::new();
    for sequence in sequences(&kinds, &pieces) {
        for (gap, fills) in [1.0, 0.5, 2.0].into_iter().flat_map(|gap| [(gap, false), (gap, true)])
        {
            let (mut points, mut right) = (vec![Point::default(); order.len()], -gap * rise);
            for piece in sequence.iter().map(|&index| &pieces[index]) {
                let bounds = Rect::around(&piece.points);
                let stretch = if fills { (height / bounds.size().y.max(1.0)).floor() } else { 1.0 };
                let left = right + gap * rise;
                for (&node, &p) in piece.nodes.iter().zip(&piece.points) {
                    points[node] =
                        point(left + p.x - bounds.min.x, (p.y - bounds.centre().y) * stretch);
                }
                right = left + bounds.size().x;
            }
            let points: Vec<Point> = points.into_iter().map(|p| p * 2.0).collect();
            variants.extend((2..2 + DISTANCES).map(|halves| {
                let (mut points, y) = (points.clone(), height + halves as f64 * rise);
                (points[Node::FIRST], points[order.last()]) = (point(right, y), point(right, -y));
                points
            }));
        }
    }
    Some(variants)
}

/// Draws each part together with the top and the bottom, and isomorphic parts alike. Also returns
/// for each part the index of the first that is isomorphic to it.
fn drawn_alike(
    order: &Order,
    parts: &[Vec<Node>],
    draw: DrawPiece,
) -> Option<(Vec<Piece>, Vec<usize>)> {
    let (mut pieces, mut kinds, mut forms) = (Vec::<Piece>::new(), Vec::new(), Vec::new());
    for part in parts {
        let nodes = [&[Node::FIRST], &part[..], &[order.last()]].concat();
        let own = order.restricted(&nodes);
        let number = automorphism::canonical_numbers(&own);
        let form = own.renumbered(&number).edges;
        let kind = forms.iter().position(|(known, _)| *known == form).unwrap_or(forms.len());
        pieces.push(match forms.get(kind) {
            Some((_, twin)) => {
                let (first, twin): (&Piece, &Vec<Node>) = (&pieces[kind], twin);
                let points = number.iter().map(|&node| first.points[twin[node]]).collect();
                Piece { nodes, points, rise: first.rise }
            }
            None => Piece::of(order, nodes, draw)?,
        });
        forms.push((form, crate::lattice::inverse(&number)));
        kinds.push(kind);
    }
    Some((pieces, kinds))
}

fn inner_doubled(piece: Piece) -> Piece {
    let inner = 1..piece.nodes.len() - 1;
    let points = piece.points[inner.clone()].iter().map(|&p| p * 2.0).collect();
    Piece { nodes: piece.nodes[inner].into(), points, ..piece }
}

/// Orders of the parts from left to right, with isomorphic ones opposite each other: the large ones
/// inside, or outside.
fn sequences(kinds: &[usize], pieces: &[Piece]) -> Vec<Vec<usize>> {
    let from_the_middle = |sign: isize| {
        let mut parts: Vec<usize> = (0..kinds.len()).collect();
        let is_odd_one = |at: usize| {
            kinds[at] == at && kinds.iter().filter(|&&kind| kind == at).count() % 2 == 1
        };
        parts.sort_by_cached_key(|&at| {
            (!is_odd_one(at), sign * pieces[at].nodes.len() as isize, kinds[at])
        });
        let (left, right) = (parts.iter().step_by(2).rev(), parts.iter().skip(1).step_by(2));
        left.chain(right).copied().collect()
    };
    let mut sequences = vec![from_the_middle(-1), from_the_middle(1)];
    sequences.dedup();
    sequences
}
