//! From an order to the positions of its nodes: extension, projection, forces, grid.
//!
//! The element vectors of an order that is no lattice are those of its Dedekind–MacNeille completion,
//! whose irreducibles are all among the order's own elements. So the completion is never made.

pub mod brief;
mod components;
pub mod extension;
pub mod familiar;
pub mod forces;
pub mod grid;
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
use crate::lattice::{Order, automorphism};
use crate::progress::{Progress, Task};
use crate::random::Random;
use brief::Brief;
pub use brief::Layout;
pub use extension::AddedPairs;
use extension::Extension;
use familiar::Familiar;
use levels::ranks::{self, Lines};
use projection::AdditiveSpace;
use quality::Drawing;
pub use settings::{Additive, DENSE_FROM, Effort, Grid, MOST_ON_PAGE, Method, Settings};
use sides::Sides;

/// The projection is cubic in the objects and attributes of the standard context.
const MOST_ELEMENTS: usize = 2_400;

pub fn lay_out(
    order: &Order,
    settings: &Settings,
    brief: &Brief,
    progress: &Progress,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Layout> {
    let by_parts = brief.is_poset && settings.method != Method::DimDraw;
    let layout = if settings.method == Method::Levels {
        let points = on_levels::points(order, settings, brief, progress);
        warnings.extend(too_coarse(settings, Drawing { points: &points, edges: &order.edges }));
        Layout { points, extension: None, loosened: Vec::new() }
    } else {
        match by_parts.then(|| from_parts(order, settings, brief, progress, warnings)).flatten() {
            Some(layout) => layout?,
            None => searched(order, settings, brief, progress, warnings)?,
        }
    };
    // Pins say where left is.
    let is_mirrored = settings.mirror && brief.pins.len() == layout.loosened.len();
    let side = |p: Point| if is_mirrored { p.mirrored() } else { p };
    Ok(Layout { points: from_origin(layout.points.into_iter().map(side).collect()), ..layout })
}

/// An order that is a tree or falls apart, which needs no search as a whole.
fn from_parts(
    order: &Order,
    settings: &Settings,
    brief: &Brief,
    progress: &Progress,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<Layout>> {
    let plain = |points| Ok(Layout { points, extension: None, loosened: Vec::new() });
    let components = components::of(order, brief);
    if components.len() == 1 {
        let is_open = brief.is_free()
            && settings.method == Method::DimFlux
            && !matches!(settings.grid, Grid::Rise(_));
        // Every drawing of a tree is additive, so the one on levels will do.
        let is_tree =
            order.edges.len() + 1 == order.len() && order.top().or(order.bottom()).is_some();
        return (is_tree && is_open && settings.additive == Additive::Both)
            .then(|| plain(on_levels::points(order, settings, brief, progress)));
    }
    let space = (!brief.is_free()).then(|| additive_space(order, settings.additive).ok()).flatten();
    if let Some(points) = space.and_then(|space| guidance::as_given(&space, settings, brief)) {
        return Some(plain(points));
    }
    let unmirrored = &Settings { mirror: false, ..*settings };
    let draw = |part: &Order, brief: &Brief| lay_out(part, unmirrored, brief, progress, warnings);
    Some(components::side_by_side(order, components, settings, brief, draw))
}

fn searched(
    order: &Order,
    settings: &Settings,
    brief: &Brief,
    progress: &Progress,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Layout> {
    // Laying out a canonical copy makes the result independent of the order of rows and columns.
    let number = automorphism::canonical_numbers(order);
    let canonical = order.renumbered(&number);
    let brief = brief.renumbered(&number);
    let mut run = Run {
        order: &canonical,
        settings,
        sides: Sides::of_table(&canonical, &brief.columns),
        brief,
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
    let points = if run.brief.is_free() { run.sides.facing(points) } else { points };
    let points = number.iter().map(|&node| points[node]).collect();
    Ok(Layout { points, extension: run.extension, loosened: run.loosened })
}

/// The warning on a drawing that needs a finer grid than the author chose.
fn too_coarse(settings: &Settings, drawing: Drawing) -> Option<Diagnostic> {
    let (Grid::Rise(rise), reached) = (settings.grid, drawing.mean_rise()) else { return None };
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
    settings: &Settings,
    node: usize,
    step: Point,
) -> Result<Vec<Vec<Point>>> {
    let alone = || {
        vec![(0..order.len()).map(|v| if v == node { step } else { Point::default() }).collect()]
    };
    if settings.method == Method::DimDraw {
        return Ok(alone());
    }
    if settings.grid != Grid::Off && step != step.rounded() {
        return Err(Diagnostic::error("on the grid, a node moves by whole cells")
            .hint("use a finer grid such as `grid=6`, or `grid=off`"));
    }
    if settings.method == Method::Levels {
        return Ok(alone());
    }
    let space = additive_space(order, settings.additive)?;
    if settings.grid == Grid::Off {
        return Ok(vec![space.response(node).into_iter().map(|share| step * share).collect()]);
    }
    Ok(grid::nearest::drags(&space, node, step))
}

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

struct Run<'a> {
    order: &'a Order,
    settings: &'a Settings,
    brief: Brief,
    sides: Sides,
    loosened: Vec<usize>,
    task: Task<'a>,
    warnings: &'a mut Vec<Diagnostic>,
    extension: Option<AddedPairs>,
}

impl Run<'_> {
    /// DimFlux: embed a realizer, make it additive, relax it, snap it.
    fn dimflux(&mut self) -> Result<Vec<Point>> {
        let space = additive_space(self.order, self.settings.additive)?;
        if let Some(points) = guidance::as_given(&space, self.settings, &self.brief) {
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
        if let Some(points) = guidance::as_given(&space, self.settings, &self.brief) {
            return Ok(points);
        }
        let circles = (0..self.settings.starts(self.order)).collect();
        let starts = self.task.map(10, circles, |index| {
            sup_inf::vectors(&space, &self.random(index).permutation(space.elements.len()))
        });
        self.refine(&space, starts, None)
    }

    /// For other orders than lattices, dimension 2 does not say so.
    fn is_planar(&self) -> bool {
        !self.brief.is_poset && self.extension.is_some_and(|added| added.count == 0)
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
        if self.brief.is_poset && settings.method == Method::DimFlux {
            relaxed.splice(..0, self.in_levels(space));
        }
        let rise = match settings.grid {
            Grid::Rise(rise) => Some(rise),
            Grid::Auto | Grid::Off => None,
        };
        let familiar = self.familiar();
        let search = |brief: &Brief| {
            let starts = guidance::starts(space, brief, &relaxed);
            if settings.grid == Grid::Off {
                return Some(self.unsnapped(space, brief, &starts));
            }
            let snapper =
                grid::Snapper { space, settings, brief, sides: &self.sides, rise, is_planar };
            snapper.snap(&starts, &familiar, &self.task)
        };
        let mut brief = self.brief.clone();
        let (points, loosened) =
            guidance::keeping_pins(space, &mut brief, search).ok_or_else(|| {
                Diagnostic::error(
                    "no drawing on a grid was found that keeps all nodes off the edges",
                )
                .hint("use `grid=off`")
            })?;
        (self.brief, self.loosened) = (brief, loosened);
        self.warnings
            .extend(too_coarse(settings, Drawing { points: &points, edges: &order.edges }));
        Ok(points)
    }

    /// Further starts for an order that is no lattice.
    fn in_levels(&self, space: &AdditiveSpace) -> Vec<Vec<Point>> {
        let (order, lines) = (self.order, &Lines::of(&ranks::choices(self.order, &[])[0]));
        let guide = Sides::weights_of_table(order, &self.brief.columns);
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

    /// Drawings that are put together from the lattice's pieces, if it has a plain build.
    fn familiar(&self) -> Familiar {
        let settings =
            &Settings { grid: Grid::Auto, mirror: false, exact: false, ..*self.settings };
        if self.settings.grid == Grid::Off
            || settings.method != Method::DimFlux
            || !self.brief.is_free()
            || self.brief.is_poset
        {
            return Familiar::default();
        }
        Familiar::of(self.order, &|piece| {
            let layout =
                lay_out(piece, settings, &Brief::default(), &Progress::default(), &mut Vec::new());
            Some(layout.ok()?.points)
        })
    }

    /// The best relaxed drawing, scaled so that a cell is half of a mean rise unless pins say otherwise.
    fn unsnapped(&self, space: &AdditiveSpace, brief: &Brief, starts: &[Vec<Point>]) -> Vec<Point> {
        let rise = guidance::rise(space, brief, starts).unwrap_or(2.0);
        let evaluations = self.settings.effort.evaluations(self.order);
        let drawing = |vectors: &Vec<Point>| {
            let points = space.positions(vectors);
            let factor = rise / Drawing { points: &points, edges: &self.order.edges }.mean_rise();
            if brief.is_free() {
                return points.into_iter().map(|p| p * factor).collect();
            }
            let shared = brief.model.iter().flat_map(|model| &model.vectors);
            let held = space.by_element(&shared.chain(&brief.pins).copied().collect::<Vec<_>>());
            space.positions(&forces::relax_the_rest(space, vectors, &held, factor, evaluations))
        };
        let points = self.clearest(starts.iter().map(drawing).collect());
        if brief.is_free() { self.sides.placed(&points) } else { points }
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
