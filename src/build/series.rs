//! Which block each block follows in its arrangement, by `like` or by `from`.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::job::Job;
use super::parsed::{Derived, LONGEST_CHAIN, Parsed, unknown_block};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::figure::concept_name::ConceptName;
use crate::figure::options::{Options, Origin, Show};
use crate::figure::touch_up::{Action, TouchUp};
use crate::figure::{BaseFigure, Reuse};

/// The block that another follows, and the name by which the other refers to it.
#[derive(Clone)]
pub struct Link {
    pub reuse: Reuse,
    pub index: usize,
    pub name: Span,
}

/// The block that this one follows: that of its `like`, or else that of its `from` if it has the
/// same lattice and asks nothing of the layout itself.
pub fn link(
    parsed: &[Parsed],
    by_name: &HashMap<String, usize>,
    tables: &[Option<Derived>],
    at: usize,
    defaults: &[(Options, bool)],
) -> Result<Option<Link>> {
    let (own, find) =
        (&parsed[at], |name: &Span| by_name.get(&name.text().to_lowercase()).copied());
    if let Some(name) = &own.options.like {
        let index = find(name).ok_or_else(|| unknown_block(parsed, name))?;
        // A default for a whole series reaches its first block too.
        let is_default = defaults[own.block.defaults]
            .0
            .like
            .as_ref()
            .is_some_and(|like| like.range == name.range);
        return Ok((index != at || !is_default).then(|| Link {
            reuse: Reuse::Like,
            index,
            name: name.clone(),
        }));
    }
    let Some((name, index)) = same_source(parsed, by_name, tables, at) else { return Ok(None) };
    let is_followed = |&index: &usize| {
        let source = &parsed[index];
        let [own_defaults, theirs] =
            [own, source].map(|parsed| &defaults[parsed.block.defaults].0.layout);
        let is_for_layout = |own: &TouchUp| matches!(own.action, Action::Pin(_) | Action::Level(_));
        !(own.sets_layout || own.turns_source || own.body.touch_ups.iter().any(is_for_layout))
            && own_defaults == theirs
            && own.options.min_support == source.options.min_support
            && own.options.aoc == source.options.aoc
            && source.options.show.has_diagram()
            && own.options.show.has_diagram()
    };
    Ok(Some(index).filter(is_followed).map(|index| Link {
        reuse: Reuse::Same,
        index,
        name: name.clone(),
    }))
}

/// The one block that this one is `from`, if that has the same context.
fn same_source<'a>(
    parsed: &'a [Parsed],
    by_name: &HashMap<String, usize>,
    tables: &[Option<Derived>],
    at: usize,
) -> Option<(&'a Span, usize)> {
    let Some(Origin::Blocks(names)) = &parsed[at].options.origin else { return None };
    let [name] = &names[..] else { return None };
    let index = *by_name.get(&name.text().to_lowercase())?;
    let [own, theirs] = [&tables[at].as_ref()?.table, &tables[index].as_ref()?.table];
    (Arc::ptr_eq(own, theirs) || own.context == theirs.context).then_some((name, index))
}

/// For a list of concepts, the `\name` commands of its sources, the farthest first.
pub fn inherited_names(
    parsed: &[Parsed],
    by_name: &HashMap<String, usize>,
    tables: &[Option<Derived>],
    at: usize,
) -> Vec<TouchUp> {
    let source = |&at: &usize| Some(same_source(parsed, by_name, tables, at)?.1);
    let first = source(&at).filter(|_| parsed[at].options.show == Show::Concepts);
    let sources: Vec<usize> = std::iter::successors(first, source).collect();
    let shown = |index: usize| (parsed[index].options.min_support, parsed[index].options.aoc);
    let inherited = |index: usize| {
        parsed[index].body.touch_ups.iter().filter_map(move |own| {
            // Among other concepts, a node's number means another.
            let is_numbered = matches!(&own.concept, ConceptName::Word(word) if word.text().parse::<usize>().is_ok());
            let text = own.action.name().filter(|_| !is_numbered || shown(index) == shown(at))?.into();
            Some(TouchUp { action: Action::Name { text, is_inherited: true }, ..own.clone() })
        })
    };
    sources.into_iter().rev().flat_map(inherited).collect()
}

/// Gives each job its base. A job in a circle is an error. One that follows a block with an error
/// is dropped, since it would be drawn otherwise than it will be once that is mended.
pub fn join(jobs: &mut [Option<Job>], links: &[Option<Link>], diagnostics: &mut Vec<Diagnostic>) {
    let depth = |start: usize| {
        let chain = std::iter::successors(Some(start), |&at| Some(links[at].as_ref()?.index));
        chain.take(LONGEST_CHAIN + 1).count()
    };
    let mut sequence: Vec<(usize, usize)> = (0..jobs.len()).map(|at| (depth(at), at)).collect();
    sequence.sort_unstable();
    let mut bases: HashMap<usize, Arc<BaseFigure>> = HashMap::new();
    for (depth, at) in sequence {
        let Some(Link { reuse, index, name }) = &links[at] else { continue };
        if depth > LONGEST_CHAIN && jobs[at].take().is_some() {
            diagnostics.push(
                Diagnostic::error(format!(
                    "`like` leads in a circle, or through more than {LONGEST_CHAIN} blocks"
                ))
                .at(name)
                .hint("let the first block of a series go without `like`"),
            );
        }
        let Some(source) = jobs[*index].as_ref().filter(|_| jobs[at].is_some()) else {
            jobs[at] = None;
            continue;
        };
        let base = bases.entry(*index).or_insert_with(|| base(source)).clone();
        let dependencies = source.dependencies.clone();
        if let Some(job) = &mut jobs[at] {
            job.base = Some((*reuse, base));
            if *reuse == Reuse::Like {
                job.add_dependencies(dependencies);
            }
        }
    }
}

fn base(job: &Job) -> Arc<BaseFigure> {
    Arc::new(BaseFigure {
        context: job.table.context.clone(),
        table: job.table.style.clone(),
        options: job.options.clone(),
        touch_ups: job.touch_ups.clone(),
        page: job.page,
        base: job.base.clone(),
        arranged: OnceLock::new(),
        nesting: OnceLock::new(),
    })
}
