//! The implications and association rules that a block asks for.

use super::Request;
use super::options::Basis;
use crate::diagnostic::{Diagnostic, Result, counted};
use crate::lattice::background::Background;
use crate::lattice::implications::{self, Implication};
use crate::lattice::luxenburger;

impl Request<'_> {
    /// The block's basis, and after it the rules that `min-confidence` adds.
    pub fn implications(self) -> Result<Vec<Implication>> {
        let background = &match self.options.basis {
            Basis::Canonical => Background::default(),
            Basis::Relative => Background::of(self.context),
        };
        let mut rules = implications::basis(self.context, background, self.least_extent())?;
        if let Some(least) = self.options.min_confidence {
            rules.extend(luxenburger::basis(self.context, background, self.least_extent(), least)?);
        }
        Ok(rules)
    }

    /// The rules to print, with a pointer to `basis=relative` if that is shorter and the author has
    /// not chosen a basis.
    pub fn listed_implications(self, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Implication>> {
        let rules = self.implications();
        if self.options.given.contains_key("basis")
            || self.context.scales.iter().all(Option::is_none)
        {
            return rules;
        }
        let exact = rules
            .as_ref()
            .map_or(usize::MAX, |all| all.iter().filter(|own| own.is_exact()).count());
        let relative =
            implications::basis(self.context, &Background::of(self.context), self.least_extent());
        if let Some(fewer) = relative.ok().map(|basis| basis.len()).filter(|&count| count < exact) {
            let (fewer, message) =
                (counted(fewer, "implication"), "the canonical basis repeats what the scales say");
            warnings.push(Diagnostic::warning(message).hint(format!(
                "`basis=relative` leaves that out, and has {fewer}; `basis=canonical` keeps it"
            )));
        }
        rules
    }
}
