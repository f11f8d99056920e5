//! Measures of a finished drawing. None of them depends on its scale.

use crate::geometry::{Point, Rect, Segment};
use crate::lattice::{Edge, Node, WithNodes};

/// Nearer than this, in mean edge lengths, a node counts as lying on an edge.
const TOUCHING: f64 = 1e-9;
/// Directions that differ by no more than this many degrees look alike.
const SAME_SLOPE: f64 = 0.5;

/// The positions of the nodes of a line diagram, and its edges.
#[derive(Clone, Copy)]
pub struct Drawing<'a> {
    pub points: &'a [Point],
    pub edges: &'a [Edge],
}

impl<'a> Drawing<'a> {
    pub fn bounds(self) -> Rect {
        Rect::around(self.points)
    }

    pub fn segments(self) -> impl Iterator<Item = Segment> + Clone + 'a {
        self.edges.iter().map(move |&edge| Segment::between(self.points, edge))
    }

    fn mean(self, of: impl Fn(Point) -> f64) -> f64 {
        let total: f64 = self.segments().map(|segment| of(segment.vector())).sum();
        if total > 0.0 { total / self.edges.len() as f64 } else { 1.0 }
    }

    pub fn mean_length(self) -> f64 {
        self.mean(Point::length)
    }

    /// The mean length of an edge, or without edges the least distance between two nodes.
    pub fn usual_length(self) -> f64 {
        let points = if self.edges.is_empty() { self.points } else { &[] };
        let earlier = |at: usize| points[..at].iter().map(move |&p| (p - points[at]).length());
        (0..points.len()).flat_map(earlier).reduce(f64::min).unwrap_or_else(|| self.mean_length())
    }

    pub fn mean_rise(self) -> f64 {
        self.mean(|along| along.y.abs())
    }

    /// Each pair of a node and an edge, not its own, that are at most `reach` apart.
    pub fn within(self, reach: f64) -> impl Iterator<Item = (Node, Edge)> + 'a {
        self.edges.iter().flat_map(move |&edge| {
            let segment = Segment::between(self.points, edge);
            let bounds = segment.bounds().padded(2.0 * reach, 2.0 * reach);
            let is_near = move |&(node, &p): &(Node, &Point)| {
                bounds.overlaps(Rect::at(p))
                    && (node != edge.0 && node != edge.1)
                    && segment.distance(p) <= reach
            };
            self.points.iter().with_nodes().filter(is_near).map(move |(node, _)| (node, edge))
        })
    }

    /// The least distance from a node to an edge not its own, in mean edge lengths.
    pub fn clearance(self) -> f64 {
        let mut least = f64::INFINITY;
        for (&(a, b), segment) in self.edges.iter().zip(self.segments()) {
            let bounds = segment.bounds().padded(least, least);
            for (node, &p) in self.points.iter().with_nodes() {
                if bounds.overlaps(Rect::at(p)) && node != a && node != b {
                    least = least.min(segment.distance(p));
                }
            }
        }
        if least.is_finite() { least / self.mean_length() } else { 1.0 }
    }

    pub fn crossings(self) -> usize {
        let mut segments: Vec<Segment> = self.segments().collect();
        segments.sort_by(|a, b| a.bounds().min.y.total_cmp(&b.bounds().min.y));
        let crossing_later = |(index, &first): (usize, &Segment)| {
            let top = first.bounds().max.y;
            let later = segments[index + 1..].iter().take_while(|s| s.from.y.min(s.to.y) < top);
            later.filter(|second| first.crosses(**second)).count()
        };
        segments.iter().enumerate().map(crossing_later).sum()
    }

    pub fn slopes(self) -> usize {
        let angle = |along: Point| libm::atan2(along.y, along.x).to_degrees().rem_euclid(180.0);
        let mut angles: Vec<f64> = self.segments().map(|segment| angle(segment.vector())).collect();
        angles.sort_by(f64::total_cmp);
        angles.dedup_by(|next, first| *next - *first <= SAME_SLOPE);
        angles.len()
    }

    pub fn edges_not_rising(self) -> impl Iterator<Item = Edge> + 'a {
        self.edges.iter().copied().filter(move |&(a, b)| self.points[b].y <= self.points[a].y)
    }

    pub fn rises(self) -> bool {
        self.edges_not_rising().next().is_none()
    }

    pub fn nodes_on_edges(self) -> impl Iterator<Item = (Node, Edge)> + 'a {
        self.within(TOUCHING * self.mean_length())
    }

    /// Whether this is a line diagram: every edge rises and passes through no other node.
    pub fn is_valid(self) -> bool {
        self.rises() && self.nodes_on_edges().next().is_none()
    }
}
