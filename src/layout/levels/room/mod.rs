//! The ways to give a drawing on levels the room that its names need.
//!
//! `needs` says how large each node is. [`Spacer::ways`] first scales the drawing as a whole
//! (`spacer`), and where that does not fit spaces it `line_by_line`. These are only starts: whether
//! a name touches anything is for the model of the page to say. Bare lengths are in cells
//! or in steps.

mod line_by_line;
mod needs;
mod spacer;

use crate::geometry::Mm;
use crate::layout::levels::tidy;
use line_by_line::CRAMPED;
use needs::has_names;
pub use needs::{BETWEEN, HalfSizes, most_steps, usual_step};
pub use spacer::{Spaced, Spacer, Spacing};

impl Spacer<'_> {
    /// The drawing with room for its names, in several ways. The one that is only scaled comes
    /// first, and others follow as far as it is short of room.
    pub fn ways(&self) -> Vec<Spaced> {
        let half_sizes = |font: usize| HalfSizes::of(self.order.len(), self.page_spec, font);
        let best = |half_sizes: HalfSizes| half_sizes.wrapped(&[], Mm::ZERO);
        let (own, labelled) =
            (best(half_sizes(0)), best(half_sizes(0).with_labels(self.page_spec)));
        let step = self.step_for(&labelled, BETWEEN[0]).max(self.open_step());
        let fitting = self.widest_step(&own);
        let mut ways = vec![self.scaled(step.min(fitting), &own)];
        let is_comfortable = self.step_for(&own, BETWEEN[0]) <= fitting;
        if is_comfortable && step <= (1.3 * self.usual).max(self.open_step()) {
            return ways;
        }
        if tidy::suits(self.order, self.lines) {
            ways.push(self.tidy(&labelled, BETWEEN[0], self.usual));
            if !is_comfortable && has_names(self.page_spec) {
                let wrapped = half_sizes(0).wrapped(&self.row_order.rows, self.room.x);
                ways.push(self.tidy(&wrapped, 2.0 * BETWEEN[1], Mm::ZERO));
            }
        }
        let fonts = self.page_spec.filter(|own| own.has_names()).map_or(0, |own| own.fonts.len());
        for font in 0..fonts {
            let wrapped = half_sizes(font).wrapped(&self.row_order.rows, self.room.x);
            let fits =
                |gap: Mm| self.row_order.rows.iter().all(|row| self.spare(row, &wrapped) >= gap);
            if fits(BETWEEN[1]) || font + 1 == fonts {
                ways.push(Spaced { font, ..self.fitted(&wrapped, false) });
            }
            if !fits(CRAMPED) && font + 1 == fonts {
                ways.push(Spaced { font, ..self.fitted(&wrapped, true) });
            }
            if fits(BETWEEN[0]) {
                break;
            }
        }
        ways
    }
}
