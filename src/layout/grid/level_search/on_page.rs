//! The second half of the search on levels: the best shapes get room for their names in several
//! ways, which compete on the page.

use super::shared::{EvenDrawing, LevelDrawing, LevelSearch, merit};
use crate::geometry::point;
use crate::layout::DENSE_FROM;
use crate::layout::grid::evenness::Evenness;
use crate::layout::grid::page_fit::{PageCriteria, PageResult};
use crate::layout::grid::pool::{Candidate, Criteria, keep_best};
use crate::layout::grid::schedule::Stage;
use crate::layout::grid::seeds::SearchFamily;
use crate::layout::grid_point::point_of;
use crate::layout::levels::ranks::LevelLines;
use crate::layout::levels::room::{Spaced, Spacer, Spacing};
use crate::layout::levels::symmetry::Symmetry;
use crate::layout::levels::tidy;
use crate::page::PageSpec;

/// Cost of staggered lines. It is more than the smallest type costs.
const STAGGERING: f32 = 14.0;
/// A search on the page is not begun if every drawing has more faults than this, since it could not
/// mend them.
const MOST_MENDED: usize = 40;
/// The result of a search on the page is dropped if it has more faults than this.
const MOST_LEFT: usize = 8;

/// A drawing that has been given room for the names, as a start for the search on the page.
struct SpacedStart {
    family: SearchFamily,
    spaced: Spaced,
    ranking: usize,
}

impl LevelSearch<'_> {
    /// The best of all ways to give these drawings room for their names.
    pub(super) fn on_page(
        &self,
        all: &[LevelLines],
        even_drawings: &[EvenDrawing],
    ) -> LevelDrawing {
        let (order, page_spec) = (self.order, self.constraints.page_spec.as_ref());
        let ways = |even_drawing: &EvenDrawing| {
            let (lines, ranking) = (&all[even_drawing.ranking], even_drawing.ranking);
            let spacer = Spacer::new(
                order,
                lines,
                &even_drawing.xs,
                even_drawing.symmetry.as_ref(),
                page_spec,
            );
            let mut ways = Vec::new();
            for spaced in spacer.ways() {
                // An additive drawing stays as it is, so a copy is free to make room for a name.
                let is_additive = even_drawing.is_additive && spaced.spacing == Spacing::Scaled;
                for is_additive in [true, false].into_iter().skip(usize::from(!is_additive)) {
                    let family =
                        self.family_on_page(lines, even_drawing.penalty, &spaced, is_additive);
                    ways.push(SpacedStart { family, spaced: spaced.clone(), ranking });
                }
            }
            ways
        };
        let ways = self.task.map(0, even_drawings.iter().collect(), ways);
        let ways: Vec<SpacedStart> = ways.into_iter().flatten().collect();
        let mut pool =
            self.pool(ways.iter().map(|own| (&own.family, own.spaced.positions.clone())).collect());
        if let Some(page_spec) = page_spec {
            for (candidate, SpacedStart { spaced, .. }) in
                pool.iter_mut().zip(&ways).filter(|_| page_spec.has_names())
            {
                candidate.drawing.page_result =
                    Some(PageResult::planned(spaced.side, spaced.font, order.len()));
            }
            pool = vec![self.fitted(pool, page_spec)];
        }
        let Candidate { family, drawing, .. } = pool.swap_remove(0);
        let way = ways.iter().find(|own| std::ptr::eq(&own.family, family)).unwrap_or(&ways[0]);
        let planned = point(way.spaced.side, way.spaced.side);
        LevelDrawing {
            points: drawing.positions.into_iter().map(point_of).collect(),
            ranking: way.ranking,
            cell: drawing.page_result.map_or(planned, |page_result| page_result.setup.size.sides()),
        }
    }

    /// The best that a search on the page makes of these drawings. Where the names cannot be made
    /// to fit, the first drawing is returned as it is: it stays regular, and shows what more room
    /// would give.
    fn fitted<'s>(&self, pool: Vec<Candidate<'s>>, page_spec: &PageSpec) -> Candidate<'s> {
        // No node of a dense drawing can step aside for its label, so there only the size counts.
        let is_bare = !page_spec.has_names() && self.order.len() >= DENSE_FROM;
        let page_spec =
            if is_bare { &PageSpec { labels: Vec::new(), ..page_spec.clone() } } else { page_spec };
        let (order, page) =
            (self.order, PageCriteria { page_spec, edges: &self.order.edges, sides: None });
        let criteria = Criteria { order, cost: &self.cost, page: Some(page) };
        let mut pool = self.task.map(0, pool, |own| criteria.annealed(own, 0, 0.0));
        let plain = pool[0].clone();
        let faults = |own: &Candidate| {
            own.drawing.page_result.as_ref().map_or(0, |page_result| page_result.faults)
        };
        if pool.iter().all(|own| faults(own) > MOST_MENDED) {
            return plain;
        }
        let stage = if is_bare { Stage::Gaps } else { Stage::Names };
        let rounds = stage.rounds(self.settings.effort, order, page_spec.labels.len());
        criteria.run(rounds, &mut pool, self.task, |_, _| {});
        keep_best(&mut pool, 1);
        pool.pop().filter(|best| faults(best) <= MOST_LEFT).unwrap_or(plain)
    }

    /// The moves and the cost for a drawing on the page. One that is additive or a tidy tree stays
    /// as it is, and one with a symmetry keeps that.
    fn family_on_page(
        &self,
        lines: &LevelLines,
        penalty: f32,
        spaced: &Spaced,
        is_additive: bool,
    ) -> SearchFamily {
        let Spaced { positions, reaches, spacing, .. } = spaced;
        let xs: Vec<i32> = positions.iter().map(|position| position[0]).collect();
        let symmetry = Symmetry::shown(&self.order.edges, lines, &xs)
            .filter(|_| *spacing != Spacing::Staggered);
        let is_tidy =
            matches!(spacing, Spacing::Scaled | Spacing::Tidy) && tidy::suits(self.order, lines);
        let staggering = if *spacing == Spacing::Staggered { STAGGERING } else { 0.0 };
        let merit = merit(symmetry.is_some(), is_additive, is_tidy) - penalty - staggering;
        let freedom = (!is_additive && !is_tidy).then_some(symmetry.as_ref());
        let evenness = Evenness::new(self.order, lines, reaches.clone()).settled(&xs);
        self.family(lines, evenness.leaning(is_additive && self.is_mesh()), freedom, merit)
    }
}
