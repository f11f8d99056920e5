//! From an order to the positions of its nodes. A layout is told sizes, never names.
//!
//! [`lay_out`] chooses the method. `LayoutRun::dimflux` is the usual one: it finds a
//! two-dimensional `extension`, makes that additive by `projection`, relaxes it under `forces`, and
//! searches the `grid` for the best drawing near the result. Drawings of `familiar` shapes compete
//! there, `guidance` steers the search by pins and a model, and `sides` decides what is left and
//! right. `on_levels` draws an order with a line for each rank instead.
//!
//! The element vectors of an order that is no lattice are those of its Dedekind–MacNeille
//! completion, whose irreducibles are all among the order's own elements. So the completion is
//! never made.

mod components;
pub mod constraints;
pub mod extension;
pub mod familiar;
pub mod forces;
pub mod grid;
mod grid_point;
mod guidance;
mod levels;
mod minimise;
mod on_levels;
mod planar;
pub mod projection;
pub mod quality;
pub mod realizer;
mod sat;
mod settings;
pub mod sides;
mod sup_inf;
pub mod vectors;

use crate::diagnostic::{Diagnostic, Result};
use crate::geometry::{Point, Rect, point};
use crate::lattice::{Node, Order, automorphism};
use crate::progress::{Progress, Task};
use crate::random::Random;
use constraints::Constraints;
pub use constraints::Layout;
pub use extension::AddedPairs;
use extension::Extension;
use familiar::Familiar;
use levels::ranks::{self, LevelLines};
use projection::AdditiveSpace;
use quality::Drawing;
pub use settings::{
    Additive, DENSE_FROM, Effort, GridSetting, LayoutSettings, MOST_ON_PAGE, Method,
};
use sides::Sides;

/// The most objects and attributes that the standard context may have. The projection is cubic in
/// their number.
const MOST_ELEMENTS: usize = 2_400;

/// Lays out an order by the method that the `settings` name.
pub fn lay_out(
    order: &Order,
    settings: &LayoutSettings,
    constraints: &Constraints,
    progress: &Progress,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Layout> {
    let by_parts = constraints.is_poset && settings.method != Method::DimDraw;
    let layout = if settings.method == Method::Levels {
        let points = on_levels::points(order, settings, constraints, progress);
        warnings.extend(too_coarse(settings, Drawing { points: &points, edges: &order.edges }));
        Layout { points, extension: None, loosened: Vec::new() }
    } else {
        match by_parts
            .then(|| from_parts(order, settings, constraints, progress, warnings))
            .flatten()
        {
            Some(layout) => layout?,
            None => searched(order, settings, constraints, progress, warnings)?,
        }
    };
    // Pins say where left is.
    let is_mirrored = settings.mirror && constraints.pins.len() == layout.loosened.len();
    let side = |p: Point| if is_mirrored { p.mirrored() } else { p };
    Ok(Layout { points: from_origin(layout.points.into_iter().map(side).collect()), ..layout })
}

/// The layout of an order that is a tree or has several components, and so needs no search as a
/// whole. `None` for any other order.
fn from_parts(
    order: &Order,
    settings: &LayoutSettings,
    constraints: &Constraints,
    progress: &Progress,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<Layout>> {
    let plain = |points| Ok(Layout { points, extension: None, loosened: Vec::new() });
    let components = components::of(order, constraints);
    if components.len() == 1 {
        let is_open = constraints.is_free()
            && settings.method == Method::DimFlux
            && !matches!(settings.grid, GridSetting::Rise(_));
        // Every drawing of a tree is additive, so the one on levels will do.

        return (order.is_rooted_tree() && is_open && settings.additive == Additive::Both)
            .then(|| plain(on_levels::points(order, settings, constraints, progress)));
    }
    let space =
        (!constraints.is_free()).then(|| additive_space(order, settings.additive).ok()).flatten();
    if let Some(points) = space.and_then(|space| guidance::as_given(&space, settings, constraints))
    {
        return Some(plain(points));
    }
    let unmirrored = &LayoutSettings { mirror: false, ..*settings };
    let draw = |part: &Order, constraints: &Constraints| {
        lay_out(part, unmirrored, constraints, progress, warnings)
    };
    Some(components::side_by_side(order, components, settings, constraints, draw))
}

/// The layout by DimFlux, DimDraw or force-directed placement.
fn searched(
    order: &Order,
    settings: &LayoutSettings,
    constraints: &Constraints,
    progress: &Progress,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Layout> {
    // Laying out a canonical copy makes the result independent of the order of rows and columns.
    let number = automorphism::canonical_numbers(order);
    let canonical = order.renumbered(&number);
    let constraints = constraints.renumbered(&number);
    let mut run = LayoutRun {
        order: &canonical,
        settings,
        sides: Sides::of_table(&canonical, &constraints.columns),
        constraints,
        loosened: Vec::new(),
        task: progress.task(order.len()),
        warnings,
        extension: None,
    };
    let points = match settings.method {
        Method::DimDraw => run.dimdraw(),
        Method::Fdp => run.fdp()?,
        _ => run.dimflux()?,
    };
    let points = if run.constraints.is_free() { run.sides.facing(points) } else { points };
    let points = number.iter().map(|&node| points[node]).collect();
    Ok(Layout { points, extension: run.extension, loosened: run.loosened })
}

/// The warning on a drawing that needs a finer grid than the author chose.
fn too_coarse(settings: &LayoutSettings, drawing: Drawing) -> Option<Diagnostic> {
    let (GridSetting::Rise(rise), reached) = (settings.grid, drawing.mean_rise()) else {
        return None;
    };
    (reached > 1.5 * rise).then(|| {
        let message = format!("`grid={rise}` is too coarse; a mean edge rises {reached:.1} cells");
        Diagnostic::warning(message).hint("use `grid=auto` or a larger number")
    })
}

/// Shifts a drawing so that its first node is at x = 0 and its lowest node at y = 0.
pub fn from_origin(points: Vec<Point>) -> Vec<Point> {
    let origin = point(points[0].x, Rect::around(&points).min.y);
    points.into_iter().map(|p| p - origin).collect()
}

/// The changes of all nodes that take `node` by `step`, those that move the others least first.
pub fn drags(
    order: &Order,
    settings: &LayoutSettings,
    node: Node,
    step: Point,
) -> Result<Vec<Vec<Point>>> {
    let alone =
        || vec![order.nodes().map(|v| if v == node { step } else { Point::default() }).collect()];
    if settings.method == Method::DimDraw {
        return Ok(alone());
    }
    if settings.grid != GridSetting::Off && step != step.rounded() {
        return Err(Diagnostic::error("on the grid, a node moves by whole cells")
            .hint("use a finer grid such as `grid=6`, or `grid=off`"));
    }
    if settings.method == Method::Levels {
        return Ok(alone());
    }
    let space = additive_space(order, settings.additive)?;
    if settings.grid == GridSetting::Off {
        return Ok(vec![space.response(node).into_iter().map(|share| step * share).collect()]);
    }
    Ok(grid::nearest::drags(&space, node, step))
}

/// The space of the order's additive drawings, unless it has too many elements.
pub fn additive_space(order: &Order, additive: Additive) -> Result<AdditiveSpace<'_>> {
    let elements = order.join_irreducibles().count() + order.meet_irreducibles().count();
    if elements > MOST_ELEMENTS {
        return Err(Diagnostic::error(format!(
            "the lattice has {elements} irreducible objects and attributes; the limit is {MOST_ELEMENTS}"
        ))
        .hint("draw a part of it with `min-support`, or use `layout=dimdraw`"));
    }
    Ok(AdditiveSpace::new(order, additive))
}

/// The state of one layout of an order in its canonical numbering.
struct LayoutRun<'a> {
    order: &'a Order,
    settings: &'a LayoutSettings,
    constraints: Constraints,
    sides: Sides,
    /// The indices of the pins that had to give way.
    loosened: Vec<usize>,
    task: Task<'a>,
    warnings: &'a mut Vec<Diagnostic>,
    extension: Option<AddedPairs>,
}

impl LayoutRun<'_> {
    /// DimFlux: embed a realizer, make it additive, relax it, snap it.
    fn dimflux(&mut self) -> Result<Vec<Point>> {
        let space = additive_space(self.order, self.settings.additive)?;
        if let Some(points) = guidance::as_given(&space, self.settings, &self.constraints) {
            return Ok(points);
        }
        let extensions = self.extensions();
        let starts =
            extensions.iter().map(|found| space.rising_vectors(&found.positions())).collect();
        let realizer = extensions.first().filter(|_| self.is_planar());
        let planar = realizer.and_then(|realizer| planar::additive_drawing(&space, realizer));
        self.refine(&space, starts, planar)
    }

    /// DimDraw: the realizer embedding as it is.
    fn dimdraw(&mut self) -> Vec<Point> {
        let extensions = self.extensions();
        let fewest = extensions.iter().filter(|found| found.added == extensions[0].added);
        let points = self.clearest(fewest.map(Extension::positions).collect());
        if !(Drawing { points: &points, edges: &self.order.edges }).is_valid() {
            self.warnings.push(
                Diagnostic::warning("`layout=dimdraw` puts a node on an edge")
                    .hint("try another `seed`, or the default layout, which never does"),
            );
        }
        self.sides.placed(&points)
    }

    /// Force-directed placement: the planarity enhancer's start, relaxed and snapped.
    fn fdp(&mut self) -> Result<Vec<Point>> {
        let space = additive_space(self.order, self.settings.additive)?;
        if let Some(points) = guidance::as_given(&space, self.settings, &self.constraints) {
            return Ok(points);
        }
        let circles = (0..self.settings.starts(self.order)).collect();
        let starts = self.task.map(10, circles, |index| {
            sup_inf::vectors(&space, &self.random(index).permutation(space.elements.len()))
        });
        self.refine(&space, starts, None)
    }

    /// Whether the order has a diagram without crossings. That follows from dimension 2 only for a
    /// lattice.
    fn is_planar(&self) -> bool {
        !self.constraints.is_poset && self.extension.is_some_and(|added| added.count == 0)
    }

    fn random(&self, stream: usize) -> Random {
        Random::new(self.settings.seed, stream)
    }

    fn extensions(&mut self) -> Vec<Extension> {
        let (extensions, added) =
            extension::search(self.order, self.settings, &self.task, self.warnings);
        self.extension = Some(added);
        extensions
    }

    /// The stages that all additive methods share: the forces, then the grid.
    fn refine(
        &mut self,
        space: &AdditiveSpace,
        starts: Vec<Vec<Point>>,
        planar: Option<Vec<Point>>,
    ) -> Result<Vec<Point>> {
        let (order, settings) = (self.order, self.settings);
        if order.edges.is_empty() {
            return Ok(vec![Point::default()]);
        }
        let is_planar = self.is_planar();
        let evaluations = settings.effort.evaluations(order);
        let mut relaxed =
            self.task.map(15, starts.into_iter().enumerate().collect(), |(index, start)| {
                forces::relax(space, start, evaluations, &mut self.random(100 + index))
            });
        // The forces can push a node through an edge, so a planar drawing stays in the running.
        relaxed.extend(planar.map(|points| space.vectors(&points)));
        if self.constraints.is_poset && settings.method == Method::DimFlux {
            relaxed.splice(..0, self.in_levels(space));
        }
        let rise = match settings.grid {
            GridSetting::Rise(rise) => Some(rise),
            GridSetting::Auto | GridSetting::Off => None,
        };
        let familiar = self.familiar();
        let search = |constraints: &Constraints| {
            let starts = guidance::starts(space, constraints, &relaxed);
            if settings.grid == GridSetting::Off {
                return Some(self.unsnapped(space, constraints, &starts));
            }
            let search = grid::GridSearch {
                space,
                settings,
                constraints,
                sides: &self.sides,
                rise,
                is_planar,
            };
            search.snap(&starts, &familiar, &self.task)
        };
        let mut constraints = self.constraints.clone();
        let (points, loosened) = guidance::keeping_pins(space, &mut constraints, search)
            .ok_or_else(|| {
                Diagnostic::error(
                    "no drawing on a grid was found that keeps all nodes off the edges",
                )
                .hint("use `grid=off`")
            })?;
        (self.constraints, self.loosened) = (constraints, loosened);
        self.warnings
            .extend(too_coarse(settings, Drawing { points: &points, edges: &order.edges }));
        Ok(points)
    }

    /// Further starts for an order that is no lattice: its drawings on levels, made additive.
    fn in_levels(&self, space: &AdditiveSpace) -> Vec<Vec<Point>> {
        let (order, lines) = (self.order, &LevelLines::of(&ranks::choices(self.order, &[])[0]));
        let guide = Sides::weights_of_table(order, &self.constraints.columns);
        let kinds = levels::starts::all(order, (lines, 1), &guide, self.settings, &self.task);
        let vectors = |xs: &Vec<i32>| {
            let place = |(&x, &rank): (&i32, &i32)| {
                point(
                    f64::from(x) / f64::from(levels::starts::STEP),
                    f64::from(rank / ranks::LEVEL),
                )
            };
            space.rising_vectors(&xs.iter().zip(&lines.ranks).map(place).collect::<Vec<_>>())
        };
        let drawings = kinds.iter().flat_map(|kind| &kind.drawings);
        drawings.take(self.settings.starts(order).max(4)).map(vectors).collect()
    }

    /// Drawings that are put together from the lattice's pieces, if it is a grid, a sum or a
    /// product.
    fn familiar(&self) -> Familiar {
        let settings = &LayoutSettings {
            grid: GridSetting::Auto,
            mirror: false,
            exact: false,
            ..*self.settings
        };
        if self.settings.grid == GridSetting::Off
            || settings.method != Method::DimFlux
            || !self.constraints.is_free()
            || self.constraints.is_poset
        {
            return Familiar::default();
        }
        Familiar::of(self.order, &|piece| {
            let layout = lay_out(
                piece,
                settings,
                &Constraints::default(),
                &Progress::default(),
                &mut Vec::new(),
            );
            Some(layout.ok()?.points)
        })
    }

    /// The best relaxed drawing, scaled so that a cell is half of a mean rise unless pins say otherwise.
    fn unsnapped(
        &self,
        space: &AdditiveSpace,
        constraints: &Constraints,
        starts: &[Vec<Point>],
    ) -> Vec<Point> {
        let rise = guidance::rise(space, constraints, starts).unwrap_or(2.0);
        let evaluations = self.settings.effort.evaluations(self.order);
        let drawing = |vectors: &Vec<Point>| {
            let points = space.positions(vectors);
            let factor = rise / Drawing { points: &points, edges: &self.order.edges }.mean_rise();
            if constraints.is_free() {
                return points.into_iter().map(|p| p * factor).collect();
            }
            let shared = constraints.model.iter().flat_map(|model| &model.vectors);
            let held =
                space.by_element(&shared.chain(&constraints.pins).copied().collect::<Vec<_>>());
            space.positions(&forces::relax_the_rest(space, vectors, &held, factor, evaluations))
        };
        let points = self.clearest(starts.iter().map(drawing).collect());
        if constraints.is_free() { self.sides.placed(&points) } else { points }
    }

    /// The drawing with the best balance of clearance and crossings; no crossing at all comes first.
    fn clearest(&self, drawings: Vec<Vec<Point>>) -> Vec<Point> {
        let judged = self.task.map(5, drawings, |points| {
            let drawing = Drawing { points: &points, edges: &self.order.edges };
            let (clearance, crossings) = (drawing.clearance(), drawing.crossings() as f64);
            let merit = clearance / ((crossings + 1.0) * (crossings + 1.0));
            ((clearance > 1e-9, crossings == 0.0), merit, points)
        });
        let best = judged.into_iter().max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        best.map(|(_, _, points)| points).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests;
