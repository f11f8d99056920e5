//! A drawing on the grid as the model of the page sees it, while its nodes still move.

use crate::geometry::Mm;
use crate::lattice::{Edge, Node};
use crate::layout::grid_point::{GridPoint, point_of};
use crate::layout::sides::Sides;
use crate::page::{self, Fit, PageSpec, Printable, Scene, WEIGHTS, size};
use crate::random::Random;

/// The soft minimum that the squared crowding gives is about this share of the least gap between a
/// node and an edge.
const SOFT_GAP: f32 = 0.87;
/// The budget for finding a first size, in vector steps.
const FIRST_STEPS: usize = 100_000;

/// What the drawings of one order are judged by on the page.
#[derive(Clone, Copy)]
pub struct PageCriteria<'a> {
    pub page_spec: &'a PageSpec,
    pub edges: &'a [Edge],
    /// Where the table would have each node, unless pins or a model decide left and right.
    pub sides: Option<&'a Sides>,
}

/// How a drawing stands on the page, and how well. A [`PageFit`] can be rebuilt from it.
#[derive(Debug, Clone)]
pub struct PageResult {
    pub setup: page::PrintSetup<size::CellSize>,
    /// For each node, the node of the drawing at whose position it stands. This map is an
    /// automorphism.
    pub places: Vec<Node>,
    /// What the labels, the type and the narrow gaps cost.
    pub mendable_cost: f32,
    /// Whether a gap is so narrow that a reader would notice.
    pub is_tight: bool,
    /// How many labels collide or are ambiguous, and one more if the figure leaves its room.
    pub faults: usize,
}

impl PageResult {
    /// Square cells of this `side` and a font, for so many nodes whose labels have yet to be placed.
    pub fn planned(side: Mm, font: usize, nodes: usize) -> Self {
        let size = size::CellSize { height: side.to_f32(), stretch: 0 };
        let setup = page::PrintSetup { size, font, choices: Vec::new() };
        Self {
            setup,
            places: Node::all(nodes).collect(),
            mendable_cost: 0.0,
            is_tight: false,
            faults: 0,
        }
    }
}

/// A drawing on the grid, with the two measures that its printed size depends on. Lengths are in
/// cells.
#[derive(Clone, Copy)]
pub struct GridDrawing<'a> {
    pub positions: &'a [GridPoint],
    pub mean_length: f32,
    /// About one over the twelfth power of the least gap between a node and an edge.
    pub squared_crowding: f32,
}

impl GridDrawing<'_> {
    /// About the least gap between a node and an edge, in millimetres. A stretched cell narrows
    /// some gaps by more than its mean side says.
    fn gap(self, cell: size::CellSize) -> f32 {
        let aspect = cell.aspect();
        let side = cell.height * aspect.sqrt() * aspect.min(1.0 / aspect).sqrt().sqrt();
        side / libm::cbrtf(self.squared_crowding.max(1e-24).sqrt().sqrt()) / SOFT_GAP
    }

    fn on_paper(self, cell: size::CellSize) -> impl Fn(Node) -> [f32; 2] {
        let width = cell.height * cell.aspect();
        move |node| {
            [self.positions[node][0] as f32 * width, self.positions[node][1] as f32 * cell.height]
        }
    }
}

impl<'a> Printable<'a> for (PageCriteria<'a>, GridDrawing<'_>) {
    type Size = size::CellSize;

    fn start_sizes(&self) -> Vec<size::CellSize> {
        let (criteria, drawn) = self;
        let span = |axis: usize| {
            let values = drawn.positions.iter().map(|position| position[axis]);
            (values.clone().max().unwrap_or(0) - values.min().unwrap_or(0)) as f32
        };
        let side = criteria.page_spec.usual_edge.to_f32() / drawn.mean_length;
        size::CellSize::start_sizes(side, [span(0), span(1)], criteria.page_spec)
    }

    fn varied(&self, cell: size::CellSize, random: &mut Random) -> size::CellSize {
        cell.varied(self.0.page_spec.most_stretch(), random)
    }

    fn cost(&self, cell: size::CellSize) -> f32 {
        let (criteria, drawn) = self;
        cell.cost(drawn.mean_length, criteria.page_spec, drawn.gap(cell) / size::WANTED_GAP)
    }

    fn scene(&self, cell: size::CellSize) -> Scene<'a> {
        let (criteria, drawn) = self;
        let nodes = Node::all(drawn.positions.len()).map(drawn.on_paper(cell)).collect();
        let edges = if criteria.is_bare() { &[] } else { criteria.edges };
        Scene::plain(nodes, edges, size::radius(Mm::from_f32(drawn.gap(cell))))
    }
}

impl PageCriteria<'_> {
    /// Whether there are no labels, so that only the size counts.
    pub fn is_bare(self) -> bool {
        self.page_spec.labels.is_empty()
    }

    fn sites(self, places: &[Node]) -> Vec<usize> {
        self.page_spec.labels.iter().map(|label_spec| places[label_spec.site].index()).collect()
    }

    /// The cost of the nodes' disagreement with the sides that the table gives them.
    fn disorder(self, positions: &[GridPoint], places: &[Node]) -> f32 {
        let agreement = |sides: &Sides| sides.agreement(|node| positions[places[node]][0].into());
        self.sides.map_or(0.0, |sides| WEIGHTS.disorder * (1.0 - agreement(sides).abs() as f32))
    }
}

/// A drawing on its page, with the cost of the page kept up to date as the nodes move.
pub struct PageFit<'a> {
    criteria: PageCriteria<'a>,
    pub fit: Fit<'a, size::CellSize>,
    places: Vec<Node>,
    disorder: f32,
}

impl<'a> PageFit<'a> {
    /// Puts a drawing on the page. Without an earlier `page_result`, a first size is looked for,
    /// with the nodes on the sides that the table gives them.
    pub fn new(
        criteria: PageCriteria<'a>,
        drawn: GridDrawing,
        page_result: Option<PageResult>,
    ) -> Self {
        let (printable, page_spec) = (&(criteria, drawn), criteria.page_spec);
        let places = page_result
            .as_ref()
            .map(|page_result| page_result.places.clone())
            .unwrap_or_else(|| {
                let points: Vec<_> = drawn.positions.iter().copied().map(point_of).collect();
                criteria
                    .sides
                    .map_or(Node::all(points.len()).collect(), |sides| sides.best_places(&points))
            });
        let sites = &criteria.sites(&places);
        let first = || Fit::first(printable, page_spec, sites, 1, FIRST_STEPS).swap_remove(0);
        let fit = match page_result.map(|own| own.setup) {
            Some(own) if own.choices.len() == sites.len() => {
                Fit::new(printable, page_spec, sites, &own)
            }
            // Names that fill a line fit only at about the size that they were spaced for.
            Some(own) if page_spec.has_names() => {
                let (planned, other) = (Fit::new(printable, page_spec, sites, &own), first());
                if planned.cost() <= other.cost() { planned } else { other }
            }
            _ => first(),
        };
        Self { disorder: criteria.disorder(drawn.positions, &places), criteria, fit, places }
    }

    pub fn cost(&self) -> f32 {
        self.fit.cost() + self.disorder
    }

    pub fn is_bare(&self) -> bool {
        self.criteria.is_bare()
    }

    pub fn page_result(&self, drawn: GridDrawing) -> PageResult {
        let tightness = size::tightness_cost(drawn.gap(self.fit.size) / size::WANTED_GAP);
        let mendable_cost = self.fit.placement.mendable_cost() + tightness;
        PageResult {
            setup: self.fit.setup(),
            places: self.places.clone(),
            mendable_cost,
            is_tight: tightness > WEIGHTS.leader,
            faults: self.fit.placement.faults(),
        }
    }

    /// Follows the drawing, in which these nodes and edges have moved, if the cost stays below `limit`.
    pub fn try_nodes(
        &mut self,
        drawn: GridDrawing,
        moved: &[Node],
        touched: &[usize],
        limit: f32,
    ) -> bool {
        let (cell, touched) = (self.fit.size, if self.is_bare() { &[] } else { touched });
        let size_cost = (self.criteria, drawn).cost(cell);
        let disorder = self.criteria.disorder(drawn.positions, &self.places);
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
    pub fn try_any(&mut self, drawn: GridDrawing, random: &mut Random, allowance: f32) -> bool {
        let (criteria, fit) = (self.criteria, &mut self.fit);
        let exchanges = criteria.sides.map_or(&[][..], |sides| &sides.exchanges);
        if exchanges.is_empty() || random.below(8) > 0 {
            return fit.try_any(&(criteria, drawn), random, allowance);
        }
        let places: Vec<_> = random.pick(exchanges).iter().map(|&node| self.places[node]).collect();
        let disorder = criteria.disorder(drawn.positions, &places);
        let limit = fit.placement.cost() + self.disorder + allowance - disorder;
        let (scene, font) = ((criteria, drawn).scene(fit.size), fit.placement.font());
        let is_taken = fit.placement.try_scene(scene, font, &criteria.sites(&places), limit);
        if is_taken {
            (self.places, self.disorder) = (places, disorder);
        }
        is_taken
    }
}
