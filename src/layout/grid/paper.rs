//! A drawing on the grid as the model of the page sees it, while its nodes still move.

use super::cells::{Cell, point_of};
use crate::lattice::Edge;
use crate::layout::sides::Sides;
use crate::page::{self, Fit, Scene, Sheet, Subject, WEIGHTS, size};
use crate::random::Random;

/// The soft minimum that the pinch gives is about this share of the least gap.
const SOFT_GAP: f32 = 0.87;
/// The work of finding a first size, in vector steps.
const FIRST_STEPS: usize = 100_000;

#[derive(Clone, Copy)]
pub struct Paper<'a> {
    pub sheet: &'a Sheet,
    pub edges: &'a [Edge],
    /// Unless pins or a model decide them.
    pub sides: Option<&'a Sides>,
}

/// How a drawing is put on the paper.
#[derive(Debug, Clone)]
pub struct Setup {
    pub page: page::Setup<size::Cell>,
    /// For each node, the node of the drawing that shows it: an automorphism.
    pub places: Vec<usize>,
    /// What its labels, its type and its narrow gaps cost.
    pub trouble: f32,
    /// Whether a gap is so narrow that a reader would notice.
    pub is_tight: bool,
    /// How many labels collide, and one more if the figure leaves its room.
    pub faults: usize,
}

impl Setup {
    /// Square cells of this `side` and a font, for so many nodes whose labels have yet to be placed.
    pub fn planned(side: f64, font: usize, nodes: usize) -> Self {
        let size = size::Cell { height: side as f32, stretch: 0 };
        let page = page::Setup { size, font, choices: Vec::new() };
        Self { page, places: (0..nodes).collect(), trouble: 0.0, is_tight: false, faults: 0 }
    }
}

/// A drawing, with the two of its measures that its size depends on. Lengths are in cells.
#[derive(Clone, Copy)]
pub struct Drawn<'a> {
    pub cells: &'a [Cell],
    pub mean_length: f32,
    /// About one over the twelfth power of the least gap between a node and an edge.
    pub pinch: f32,
}

impl Drawn<'_> {
    /// In millimetres. A stretched cell narrows some gaps by more than its mean side says.
    fn gap(self, cell: size::Cell) -> f32 {
        let aspect = cell.aspect();
        let side = cell.height * aspect.sqrt() * aspect.min(1.0 / aspect).sqrt().sqrt();
        side / libm::cbrtf(self.pinch.max(1e-24).sqrt().sqrt()) / SOFT_GAP
    }

    fn on_paper(self, cell: size::Cell) -> impl Fn(usize) -> [f32; 2] {
        let width = cell.height * cell.aspect();
        move |node| [self.cells[node][0] as f32 * width, self.cells[node][1] as f32 * cell.height]
    }
}

impl<'a> Subject<'a> for (Paper<'a>, Drawn<'_>) {
    type Size = size::Cell;

    fn ladder(&self) -> Vec<size::Cell> {
        let (paper, drawn) = self;
        let span = |axis: usize| {
            let values = drawn.cells.iter().map(|cell| cell[axis]);
            (values.clone().max().unwrap_or(0) - values.min().unwrap_or(0)) as f32
        };
        let side = paper.sheet.usual_edge as f32 / drawn.mean_length;
        size::Cell::ladder(side, [span(0), span(1)], paper.sheet)
    }

    fn varied(&self, cell: size::Cell, random: &mut Random) -> size::Cell {
        cell.varied(self.0.sheet.most_stretch(), random)
    }

    fn cost(&self, cell: size::Cell) -> f32 {
        let (paper, drawn) = self;
        cell.cost(drawn.mean_length, paper.sheet, drawn.gap(cell) / size::WANTED_GAP)
    }

    fn scene(&self, cell: size::Cell) -> Scene<'a> {
        let (paper, drawn) = self;
        let nodes = (0..drawn.cells.len()).map(drawn.on_paper(cell)).collect();
        let edges = if paper.is_bare() { &[] } else { paper.edges };
        Scene::plain(nodes, edges, size::radius(drawn.gap(cell).into()))
    }
}

impl Paper<'_> {
    pub fn is_bare(self) -> bool {
        self.sheet.texts.is_empty()
    }

    fn sites(self, places: &[usize]) -> Vec<usize> {
        self.sheet.texts.iter().map(|text| places[text.site]).collect()
    }

    fn disorder(self, cells: &[Cell], places: &[usize]) -> f32 {
        let agreement = |sides: &Sides| sides.agreement(|node| cells[places[node]][0].into());
        self.sides.map_or(0.0, |sides| WEIGHTS.disorder * (1.0 - agreement(sides).abs() as f32))
    }
}

/// A drawing on its paper, with the cost of that kept up to date.
pub struct Printed<'a> {
    paper: Paper<'a>,
    pub fit: Fit<'a, size::Cell>,
    places: Vec<usize>,
    disorder: f32,
}

impl<'a> Printed<'a> {
    /// Without a `setup`, a first one is looked for, with the nodes as the table would have them.
    pub fn new(paper: Paper<'a>, drawn: Drawn, setup: Option<Setup>) -> Self {
        let (subject, sheet) = (&(paper, drawn), paper.sheet);
        let places = setup.as_ref().map(|setup| setup.places.clone()).unwrap_or_else(|| {
            let points: Vec<_> = drawn.cells.iter().copied().map(point_of).collect();
            paper.sides.map_or((0..points.len()).collect(), |sides| sides.best_places(&points))
        });
        let sites = &paper.sites(&places);
        let first = || Fit::first(subject, sheet, sites, 1, FIRST_STEPS).swap_remove(0);
        let fit = match setup.map(|own| own.page) {
            Some(own) if own.choices.len() == sites.len() => Fit::new(subject, sheet, sites, &own),
            // Names that fill a line fit only at about the size that they were spaced for.
            Some(own) if sheet.has_names() => {
                let (planned, other) = (Fit::new(subject, sheet, sites, &own), first());
                if planned.cost() <= other.cost() { planned } else { other }
            }
            _ => first(),
        };
        Self { disorder: paper.disorder(drawn.cells, &places), paper, fit, places }
    }

    pub fn cost(&self) -> f32 {
        self.fit.cost() + self.disorder
    }

    pub fn is_bare(&self) -> bool {
        self.paper.is_bare()
    }

    pub fn setup(&self, drawn: Drawn) -> Setup {
        let tightness = size::tightness_cost(drawn.gap(self.fit.size) / size::WANTED_GAP);
        let trouble = self.fit.placement.trouble() + tightness;
        Setup {
            page: self.fit.setup(),
            places: self.places.clone(),
            trouble,
            is_tight: tightness > WEIGHTS.leader,
            faults: self.fit.placement.faults(),
        }
    }

    /// Follows the drawing, in which these nodes and edges have moved, if the cost stays below `limit`.
    pub fn try_nodes(
        &mut self,
        drawn: Drawn,
        moved: &[usize],
        touched: &[usize],
        limit: f32,
    ) -> bool {
        let (cell, touched) = (self.fit.size, if self.is_bare() { &[] } else { touched });
        let size_cost = (self.paper, drawn).cost(cell);
        let disorder = self.paper.disorder(drawn.cells, &self.places);
        let left = limit - size_cost - disorder;
        let is_taken =
            left > 0.0 && self.fit.placement.try_nodes(moved, touched, drawn.on_paper(cell), left);
        if is_taken {
            (self.fit.size_cost, self.disorder) = (size_cost, disorder);
        }
        is_taken
    }

    /// Tries a change that leaves the drawing as it is: to the labels, to the size, or to which
    /// node stands where. It is taken if the cost grows by less than `allowance`.
    pub fn try_any(&mut self, drawn: Drawn, random: &mut Random, allowance: f32) -> bool {
        let (paper, fit) = (self.paper, &mut self.fit);
        let exchanges = paper.sides.map_or(&[][..], |sides| &sides.exchanges);
        if exchanges.is_empty() || random.below(8) > 0 {
            return fit.try_any(&(paper, drawn), random, allowance);
        }
        let places: Vec<_> = random.pick(exchanges).iter().map(|&node| self.places[node]).collect();
        let disorder = paper.disorder(drawn.cells, &places);
        let limit = fit.placement.cost() + self.disorder + allowance - disorder;
        let (scene, font) = ((paper, drawn).scene(fit.size), fit.placement.font());
        let is_taken = fit.placement.try_scene(scene, font, &paper.sites(&places), limit);
        if is_taken {
            (self.places, self.disorder) = (places, disorder);
        }
        is_taken
    }
}
