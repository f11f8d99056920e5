//! What makes a drawing on the grid good, as one number.
//!
//! No term depends on the scale, and most are logarithms: halving the slopes is worth the same in
//! any lattice. So drawings from different starts and grids can be compared.

use libm::logf;

use super::Cell;
use super::conflicts::Tally;
use super::shape::Shape;
use crate::lattice::{Edge, Order};
use crate::layout::tune;

pub struct Cost {
    nodes: f32,
    edges: f32,
    /// The nodes in a longest chain.
    fewest_levels: f32,
    bottom: Option<usize>,
    is_planar: bool,
    /// The mean rise that the author asked for.
    rise: Option<f32>,
    w: Vec<f32>,
    bridges: Vec<Edge>,
    links: Vec<Edge>,
    coatoms: Vec<usize>,
    head: usize,
    foot: Option<usize>,
    atoms: Vec<usize>,
}

impl Cost {
    pub fn new(order: &Order, is_planar: bool, rise: Option<f64>) -> Self {
        let is_link = |&(lower, upper): &Edge| {
            order.upper_covers[lower].len() == 1 && order.lower_covers[upper].len() == 1
        };
        let is_cut = |node: usize| {
            order.filters[node].count_ones(..) + order.ideals[node].count_ones(..) > order.len()
        };
        let (bridges, links) =
            order.edges.iter().copied().filter(is_link).partition(|&(lower, _)| is_cut(lower));
        let head = (0..order.len()).find(|&node| order.lower_covers[node].len() != 1).unwrap_or(0);
        let foot = order
            .bottom()
            .and_then(|_| (0..order.len()).rfind(|&node| order.upper_covers[node].len() != 1));
        Self {
            nodes: order.len() as f32,
            edges: order.edges.len() as f32,
            fewest_levels: order.depths().into_iter().max().unwrap_or(0) as f32 + 1.0,
            bottom: order.bottom(),
            is_planar,
            rise: rise.map(|rise| rise as f32),
            w: (0..50)
                .map(|i| {
                    tune(
                        i,
                        match i {
                            0 => 0.4,
                            1 => 0.2,
                            2 => 0.05,
                            3 => 0.4,
                            4 => 1.0,
                            5 => 1.0,
                            6 => 0.5,
                            7 => 0.3,
                            8 => 0.2,
                            9 => 0.3,
                            10 => 1.2,
                            11 => 300.0,
                            12 => 1.0,
                            13 => 2.0,
                            15 => 0.9,
                            18 => 1.0,
                            40 => 0.5,
                            41 => 0.1,
                            42 => 0.1,
                            43 => 1.0,
                            44 => 0.05,
                            45 => 0.5,
                            _ => 0.0,
                        },
                    )
                })
                .collect(),
            bridges,
            links,
            coatoms: order.lower_covers[head].clone(),
            head,
            foot,
            atoms: foot.map(|f| order.upper_covers[f].clone()).unwrap_or_default(),
        }
    }

    pub fn of_shape(&self, shape: &Shape, cells: &[Cell]) -> f32 {
        let (sums, w) = (&shape.sums, &self.w);
        let (upright, diagonal) = shape.upright_and_diagonal();
        let oblique = 1.0 - (upright as f32 * (1.0 - w[16]) + diagonal as f32) / self.edges;
        let unevenness = |squares: i64, sum: f32| squares as f32 * self.edges / (sum * sum) - 1.0;

        let [x, y, xx, yy, xy] = sums.moments;
        let count = cells.len() as i64;
        let height = (count * yy - y * y) as f32;
        let aspect = ((count * xx - x * x) as f32 / height).sqrt();
        let skew = (count * xy - x * y) as f32 / height;
        let tilt = self.bottom.map_or(skew, |bottom| {
            (cells[0][0] - cells[bottom][0]) as f32 / (cells[0][1] - cells[bottom][1]) as f32
        });
        let too_wide = (aspect - w[15]).max(0.0);
        let off_scale = self.rise.map_or(0.0, |rise| sums.rise as f32 / self.edges / rise - 1.0);

        let leaning = |edges: &[Edge]| {
            edges.iter().filter(|&&(a, b)| cells[a][0] != cells[b][0]).count() as f32
        };
        let lopsided = |node: usize, covers: &[usize]| {
            covers.iter().map(|&v| cells[v][0] - cells[node][0]).sum::<i32>().abs() as f32
                * self.edges
                / (sums.length as f32 * covers.len().max(1) as f32)
        };
        w[0] * logf(w[43] + 3.0 + shape.oblique_slopes() as f32)
            + w[40] * leaning(&self.bridges)
            + w[41] * leaning(&self.links) * 10.0 / self.edges
            + w[42] * lopsided(self.head, &self.coatoms)
            + w[44] * self.foot.map_or(0.0, |foot| lopsided(foot, &self.atoms))
            + w[45] * (0.6 - aspect).max(0.0).powi(2)
            + w[1] * logf(sums.scatter as f32)
            + w[2] * sums.lone_slopes as f32 / sums.slopes as f32
            + w[3] * oblique
            + w[4] * sums.flatness as f32 / self.edges
            + w[5] * unevenness(sums.squared_length, sums.length as f32)
            + w[6] * unevenness(sums.squared_rise, sums.rise as f32)
            + w[7] * logf(sums.levels as f32 / self.fewest_levels)
            + w[8] * tilt.abs()
            + w[17] * skew.abs()
            + w[9] * too_wide * too_wide
            + 20.0 * off_scale * off_scale
    }

    /// How many nodes lie on edges not their own.
    pub fn collisions(&self, tally: &Tally) -> i64 {
        tally.contacts - 2 * self.edges as i64
    }

    /// Whether a drawing must not be the result while any other is to be had.
    pub fn faults(&self, tally: &Tally) -> (i64, i64) {
        (self.collisions(tally), if self.is_planar { tally.crossings } else { 0 })
    }

    pub fn of_conflicts(&self, tally: &Tally, shape: &Shape) -> f32 {
        let w = &self.w;
        let length = shape.sums.length as f32 / self.edges;
        let squared = length * length;
        // The sixth root of this is a soft minimum: about one over the clearance.
        let crowding = tally.crowding.max(0.0) as f32 * squared * squared * squared;
        let collisions = self.collisions(tally) as f32;
        let crossings = tally.crossings as f32 / 2.0;
        w[10] / 6.0 * logf(1.0 + crowding / w[11])
            + w[12] * logf(1.0 + crossings / w[13])
            + if self.is_planar { crossings.min(1.0) * 0.5 } else { 0.0 }
            + w[18] * collisions.sqrt()
            + 0.0 * self.nodes
    }
}
