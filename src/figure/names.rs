//! The names that a figure prints: their words, for TeX to measure, and how many there may be.

use std::collections::HashSet;

use fixedbitset::FixedBitSet;

use super::labels;
use super::options::Labelling;
use super::request::Request;
use super::text::measures::{SAMPLE, SPACE, StyledWord};
use super::text::wrap;
use crate::context::{Context, Notation};
use crate::diagnostic::{Diagnostic, Result, listed, quoted};
use crate::lattice::Lattice;

/// More names than this cannot be placed in reasonable time, let alone read.
const MOST_LABEL_NAMES: usize = 200_000;
/// A legend with more names than this cannot be read, and takes seconds to set.
const MOST_KEYS: usize = 1000;

/// The most words that TeX is asked to measure. More would take it long, and would not save such a
/// figure.
const MOST_WORDS: usize = 2000;

impl Request<'_> {
    /// Each word that the figure prints, once.
    pub fn words(self) -> Vec<StyledWord> {
        let Context { title, objects, attributes, notation, .. } = self.context;
        let (has_table, has_diagram) =
            (self.options.show.has_table(), self.options.show.has_diagram());
        let labelling = if has_diagram { self.labelling() } else { Labelling::None };
        let samples = [SAMPLE.to_string()];
        let lists: [(bool, &[String], bool); 6] = [
            (false, &samples, true),
            (true, &samples, true),
            (true, attributes, labelling != Labelling::None),
            (false, attributes, has_table),
            (false, std::slice::from_ref(title), has_table),
            (false, objects, self.prints_objects()),
        ];
        let words = lists.into_iter().filter(|list| list.2).flat_map(|(is_italic, names, _)| {
            let texts = names.iter().flat_map(|name| {
                wrap::words(&labels::one_line(name), *notation).collect::<Vec<_>>()
            });
            texts.map(move |text| StyledWord {
                is_italic,
                is_tex: *notation == Notation::Tex,
                text,
            })
        });
        let own_names = self
            .touch_ups
            .iter()
            .filter(|_| has_diagram)
            .filter_map(|touch_up| touch_up.action.printed());
        let own_words = own_names.flat_map(|name| wrap::words(name, Notation::Tex));
        let words =
            words.chain(own_words.map(|text| StyledWord { is_italic: false, is_tex: true, text }));
        let spaces = [false, true].map(|is_italic| StyledWord {
            is_italic,
            is_tex: *notation == Notation::Tex,
            text: SPACE.into(),
        });
        let mut seen = HashSet::new();
        spaces
            .into_iter()
            .chain(words)
            .filter(|word| seen.insert(word.clone()))
            .take(MOST_WORDS)
            .collect()
    }

    /// Says which names an iceberg leaves out, and refuses more names than can be set.
    pub(super) fn check_names(
        self,
        lattice: &Lattice,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let (context, labelling) = (self.context, self.labelling());
        let shown = |names: &FixedBitSet| names.count_ones(..).min(self.options.max_names);
        let names = match labelling {
            Labelling::None => return Ok(()),
            Labelling::Counts | Labelling::Percent => context.attributes.len(),
            Labelling::Keys => context.attributes.len() + context.objects.len(),
            Labelling::Reduced => {
                context.attributes.len()
                    + context
                        .objects
                        .len()
                        .min(self.options.max_names.saturating_mul(lattice.order.len()))
            }
            Labelling::Intents => lattice.concepts.iter().map(|c| shown(&c.intent)).sum(),
            Labelling::Full => {
                lattice.concepts.iter().map(|c| shown(&c.extent) + shown(&c.intent)).sum()
            }
        };
        let most = if labelling == Labelling::Keys { MOST_KEYS } else { MOST_LABEL_NAMES };
        if names > most {
            return Err(Diagnostic::error(format!(
                "the labels would hold {names} names; the limit is {most}"
            ))
            .hint("use `labels=counts` or `labels=none`"));
        }
        let is_cut = |&m: &usize| !lattice.concepts.iter().any(|concept| concept.intent[m]);
        let cut = listed(
            (0..context.attributes.len()).filter(is_cut).map(|m| quoted(&context.attributes[m])),
        );
        if !cut.is_empty() {
            diagnostics.push(
                Diagnostic::warning(format!("`min-support` leaves out the attributes {cut}"))
                    .hint("fewer objects have them; lower `min-support` to show them"),
            );
        }
        Ok(())
    }
}
