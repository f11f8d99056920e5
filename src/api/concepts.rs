//! What a figure shows, as data.

use std::borrow::Cow;

use super::{Error, Figure};
use crate::diagnostic::Diagnostic;
use crate::lattice::{Concept, Lattice, numbered};

/// The objects and attributes that the lists of all concepts may have together: 400 MB of indices.
const MOST_MEMBERS: usize = 50_000_000;

/// Two lists of indices into [`Figure::objects`] or [`Figure::attributes`].
type IndexLists = (Vec<usize>, Vec<usize>);

impl Figure {
    /// The names of the objects, after all options have had their effect.
    pub fn objects(&self) -> &[String] {
        &self.job.table.context.objects
    }

    /// The names of the attributes, after scaling.
    pub fn attributes(&self) -> &[String] {
        &self.job.table.context.attributes
    }

    /// The extent and the intent of each concept, as indices, in the order of the JSON's nodes.
    ///
    /// # Errors
    /// If the table has no scales, a lattice that is not drawn has more concepts than
    /// `max-concepts` allows, or the lists would have over 50 million entries.
    pub fn concepts(&self) -> Result<Vec<IndexLists>, Error> {
        let concepts = &self.lattice()?.concepts;
        let size = |own: &Concept| own.extent.count_ones(..) + own.intent.count_ones(..);
        if concepts.iter().map(size).sum::<usize>() > MOST_MEMBERS {
            let millions = MOST_MEMBERS / 1_000_000;
            let message = format!("the concepts list more than {millions} million names");
            return Err(Error(Diagnostic::error(message).hint("use fewer objects or attributes")));
        }
        let sides = |own: &Concept| (own.extent.ones().collect(), own.intent.ones().collect());
        Ok(concepts.iter().map(sides).collect())
    }

    /// The lower and the upper concept of each cover, as indices into [`Self::concepts`].
    ///
    /// # Errors
    /// If the table has no scales, or a lattice that is not drawn has too many concepts.
    pub fn edges(&self) -> Result<Vec<(usize, usize)>, Error> {
        Ok(numbered(&self.lattice()?.order.edges))
    }

    /// The premise and the conclusion of each rule that `show=implications` would list, as indices.
    ///
    /// # Errors
    /// If the table has no scales, or the list is too long.
    pub fn implications(&self) -> Result<Vec<IndexLists>, Error> {
        self.job.table.check_scaled().map_err(Error)?;
        let rules = self.job.request().implications().map_err(Error)?;
        Ok(rules.into_iter().map(|rule| (rule.premise, rule.conclusion)).collect())
    }

    fn lattice(&self) -> Result<Cow<'_, Lattice>, Error> {
        if let Some(diagram) = &self.diagram {
            return Ok(Cow::Borrowed(&diagram.lattice));
        }
        self.job.table.check_scaled().map_err(Error)?;
        self.job.request().lattice().map(Cow::Owned).map_err(Error)
    }
}
