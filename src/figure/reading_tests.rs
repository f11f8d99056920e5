//! A guard on how well figures read, on generated tables with names as long as real ones.
//!
//! The figures are measured with plain geometry, never with the costs that the search minimises.

use rayon::prelude::*;

use super::Diagram;
use crate::geometry::mm::Segment;
use crate::lattice::Node;
use crate::layout::quality::Drawing;
use crate::testing::*;

/// Sums over a set of figures.
#[derive(Debug, Default)]
struct Reading {
    labels: usize,
    leaders: usize,
    crossings: usize,
    edges: usize,
    slopes: usize,
    /// For each figure, the least distance from a node to another edge, in millimetres.
    gaps: Vec<f64>,
}

impl Reading {
    fn add(mut self, diagram: &Diagram) -> Self {
        let (points, edges, nodes) =
            (diagram.points(), diagram.edges(), diagram.coordinates().sites);
        let drawing = Drawing { points: &points, edges };
        self.labels += diagram.printed.labels.len();
        self.leaders += diagram.printed.labels.iter().filter(|label| label.has_leader).count();
        self.crossings += drawing.crossings();
        self.edges += edges.len();
        self.slopes += drawing.slopes();
        let gaps = edges.iter().flat_map(|&edge| {
            let others =
                Node::all(nodes.len()).filter(move |&node| node != edge.0 && node != edge.1);
            let (nodes, segment) = (&nodes, Segment::between(&nodes, edge));
            others.map(move |node| segment.distance(nodes[node]).0)
        });
        self.gaps.push(gaps.fold(f64::INFINITY, f64::min));
        self
    }

    /// Draws the first `count` seeded tables whose number of concepts is in the range.
    fn of(count: usize, concepts: std::ops::Range<usize>, settings: &str) -> Self {
        let more = concepts.start / 10;
        let table = |seed: u64| {
            let (objects, attributes) = (8 + seed as usize % 7, 5 + seed as usize % 4);
            with_real_names(random_context(seed, objects + more, attributes + more), seed)
        };
        let tables = (0..).map(table).filter(|table| concepts.contains(&order(table).len()));
        let tables: Vec<_> = tables.take(count).collect();
        let diagrams: Vec<_> = tables.par_iter().map(|table| draw(table, settings).0).collect();
        diagrams.iter().fold(Self::default(), Self::add)
    }

    /// The bounds are a share of the labels, millimetres, and two numbers for each edge.
    fn assert_within(&self, leaders: f64, gap: f64, crossings: f64, slopes: f64) {
        let logarithms: f64 = self.gaps.iter().map(|gap| gap.ln()).sum();
        let found = [
            self.leaders as f64 / self.labels as f64,
            (logarithms / self.gaps.len() as f64).exp(),
            self.crossings as f64 / self.edges as f64,
            self.slopes as f64 / self.edges as f64,
        ];
        println!("leaders, gap, crossings and slopes: {found:.3?}");
        assert!(found[0] <= leaders, "leaders: {self:?}");
        assert!(found[1] >= gap, "gap: {self:?}");
        assert!(found[2] <= crossings, "crossings: {self:?}");
        assert!(found[3] <= slopes, "slopes: {self:?}");
    }
}

#[test]
fn figures_on_a_page_read_well() {
    Reading::of(16, 14..41, "width=122mm height=170mm").assert_within(0.02, 3.8, 0.75, 0.36);
}

#[test]
fn figures_in_a_column_read_well() {
    Reading::of(16, 14..41, "width=84mm height=170mm").assert_within(0.04, 3.0, 0.75, 0.39);
}

#[test]
fn dense_figures_read_well() {
    Reading::of(4, 41..81, "width=122mm height=170mm").assert_within(0.12, 0.6, 3.1, 0.44);
}
