//! What `dimtex inspect` says about one context or diagram.

use std::fmt;

use serde::Serialize;

use super::hand_drawn::{HandDrawn, is_additive};
use crate::build::job::Job;
use crate::diagnostic::{Diagnostic, Result, Span, counted, listed};
use crate::figure::options::Options;
use crate::geometry::{Point, point};
use crate::lattice::{Node, Order};
use crate::layout::forces::{self, Energies};
use crate::layout::quality::Drawing;
use crate::layout::{self, LayoutSettings, extension, realizer};
use crate::progress::Progress;

/// The measures of one drawing. The fields are a promise: see docs/formats.md.
#[derive(Debug, Serialize)]
pub struct Report {
    kind: &'static str,
    file: String,
    line: usize,
    concepts: usize,
    edges: usize,
    lattice: bool,
    clearance: f64,
    crossings: usize,
    slopes: usize,
    /// Whether the drawing is additive. This and the energies need the standard context, which only
    /// a lattice has.
    additive: Option<bool>,
    energies: Option<Energies>,
    edges_not_rising: Vec<[String; 2]>,
    nodes_on_edges: Vec<Contact>,
    #[serde(flatten)]
    context: Option<ContextFacts>,
    #[serde(flatten)]
    realizer: Option<RealizerFacts>,
}

#[derive(Debug, Serialize)]
struct Contact {
    node: String,
    edge: [String; 2],
}

#[derive(Debug, Serialize)]
struct ContextFacts {
    objects: usize,
    attributes: usize,
    extension: usize,
    extension_minimal: bool,
}

#[derive(Debug, Default, Serialize)]
struct RealizerFacts {
    dimension: Option<usize>,
    additive_realizer: Option<bool>,
}

impl Report {
    /// Lays out a context and measures the result. `None` with an error among the `diagnostics`.
    pub fn of_context(
        job: &Job,
        with_realizer: bool,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        job.table.check_scaled().map_err(|error| diagnostics.push(error)).ok()?;
        let diagram = job.request().arrange(progress, diagnostics)?;
        let (order, settings) = (&diagram.lattice.order, &job.options.layout);
        let added = diagram.arrangement.extension.unwrap_or_else(|| {
            extension::search(order, settings, &progress.task(order.len()), diagnostics).1
        });
        let drawing = Drawing { points: &diagram.arrangement.points, edges: &order.edges };
        let mut report = Self::measured(&job.head, drawing, 1e-7, &|node| node.to_string());
        let (objects, attributes) =
            (job.table.context.objects.len(), job.table.context.attributes.len());
        report.kind = "context";
        report.context = Some(ContextFacts {
            objects,
            attributes,
            extension: added.count,
            extension_minimal: added.is_proved_minimal,
        });
        report
            .add_order(order, &diagram.arrangement.points, 1e-7, settings, with_realizer)
            .map_err(|error| diagnostics.push(error))
            .ok()?;
        Some(report)
    }

    pub fn of_diagram(
        head: &Span,
        drawn: &HandDrawn,
        options: &Options,
        with_realizer: bool,
    ) -> Result<Self> {
        // Coordinates with few decimals are mostly meant exactly; a near miss is not a contact.
        let mut report =
            Self::measured(head, drawn.drawing(), drawn.precision().min(1e-3), &|node| {
                drawn.id(node).into()
            });
        report.realizer = with_realizer.then(RealizerFacts::default);
        if let Some(order) = &drawn.lattice {
            report.add_order(
                order,
                &drawn.points,
                drawn.precision(),
                &options.layout,
                with_realizer,
            )?;
        }
        Ok(report)
    }

    fn measured(
        head: &Span,
        drawing: Drawing,
        precision: f64,
        name: &dyn Fn(Node) -> String,
    ) -> Self {
        /// The most nodes on edges that a report lists.
        const MOST_LISTED: usize = 1000;
        let contact = |(node, (a, b))| Contact { node: name(node), edge: [name(a), name(b)] };
        Self {
            kind: "diagram",
            file: head.source.name.clone(),
            line: head.line(),
            concepts: drawing.points.len(),
            edges: drawing.edges.len(),
            lattice: false,
            clearance: drawing.clearance(),
            crossings: drawing.crossings(),
            slopes: drawing.slopes(),
            additive: None,
            energies: None,
            edges_not_rising: drawing.edges_not_rising().map(|(a, b)| [name(a), name(b)]).collect(),
            nodes_on_edges: drawing.within(precision).take(MOST_LISTED).map(contact).collect(),
            context: None,
            realizer: None,
        }
    }

    fn add_order(
        &mut self,
        order: &Order,
        points: &[Point],
        precision: f64,
        settings: &LayoutSettings,
        with_realizer: bool,
    ) -> Result<()> {
        let space = layout::additive_space(order, settings.additive)?;
        self.lattice = order.bottom().is_some();
        self.additive = Some(is_additive(&space, points, precision));
        // Gravity has a pole just above the horizontal, so noise must not lift a flat vector off it.
        let flattened = |v: Point| {
            if v.y.abs() <= precision.min(0.01 * v.length()).max(1e-9) {
                point(v.x, 0.0)
            } else {
                v
            }
        };
        let vectors: Vec<Point> = space.vectors(points).into_iter().map(flattened).collect();
        self.energies = Some(forces::energies(&space, points, &vectors));
        self.realizer = with_realizer.then(|| {
            let steps = settings.effort.proof_steps();
            let smallest = realizer::smallest(order, steps).ok();
            let additive_realizer = smallest
                .as_ref()
                .and_then(|known| realizer::has_additive(&space, known, steps).ok());
            RealizerFacts { dimension: smallest.map(|realizer| realizer.len()), additive_realizer }
        });
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (concepts, edges) = (counted(self.concepts, "concept"), counted(self.edges, "edge"));
        writeln!(f, "{}:{}: {} with {concepts} and {edges}", self.file, self.line, self.kind)?;
        let mut row = |title: &str, value: &str| writeln!(f, "  {title:19}{value}");
        let answer = |known: Option<bool>, otherwise| {
            known.map_or(otherwise, |yes| if yes { "yes" } else { "no" })
        };
        if let Some(ContextFacts { objects, attributes, extension, extension_minimal }) =
            self.context
        {
            row(
                "table",
                &format!("{}, {}", counted(objects, "object"), counted(attributes, "attribute")),
            )?;
            let proof = if extension_minimal { "minimal" } else { "not proved minimal" };
            row("extension", &format!("{} added, {proof}", counted(extension, "pair")))?;
        }
        row(
            "additive",
            answer(self.additive, "not defined: this is not the line diagram of a lattice"),
        )?;
        row("clearance", &format!("{:.3} mean edge lengths", self.clearance))?;
        row("crossings", &self.crossings.to_string())?;
        row("slopes", &self.slopes.to_string())?;
        if let Some(Energies { repulsive, attractive, gravitational }) = self.energies {
            row(
                "energies",
                &format!(
                    "repulsive {repulsive:.3}, attractive {attractive:.3}, gravitational {gravitational:.3}"
                ),
            )?;
        }
        if let Some(facts) = self.realizer.as_ref().filter(|_| self.additive.is_some()) {
            let unknown = "unknown: the search ran out of steps";
            row(
                "dimension",
                &facts.dimension.map_or(unknown.into(), |dimension| dimension.to_string()),
            )?;
            row("additive realizer", answer(facts.additive_realizer, unknown))?;
        }
        let flat =
            self.edges_not_rising.iter().map(|[a, b]| format!("the edge ({a})({b}) does not rise"));
        let hit = self.nodes_on_edges.iter().map(|Contact { node, edge: [a, b] }| {
            format!("node {node} lies on the edge ({a})({b})")
        });
        Some(listed(flat.chain(hit)))
            .filter(|faults| !faults.is_empty())
            .map_or(Ok(()), |faults| row("faults", &faults))
    }
}
