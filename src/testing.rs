//! Contexts and helpers that the unit tests share.

use std::collections::BTreeSet;

use crate::context::{AttributeId, Context, ObjectId};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::Source;
use crate::document::body::touch_ups;
use crate::figure::options::{Options, Setting};
use crate::figure::table::TableStyle;
use crate::figure::{Diagram, Request};
use crate::lattice::{Lattice, Node, Order};
use crate::page::Page;
use crate::progress::Progress;
use crate::random::Random;
use crate::tex::Balanced;

pub fn context(
    objects: usize,
    attributes: usize,
    mut has: impl FnMut(usize, usize) -> bool,
) -> Context {
    let names = |letter: char, count: usize| (0..count).map(|i| format!("{letter}{i}")).collect();
    let mut context = Context::blank(names('g', objects), names('m', attributes)).unwrap();
    for (g, m) in (0..objects).flat_map(|g| (0..attributes).map(move |m| (g, m))) {
        if has(g, m) {
            context.cross(ObjectId(g), AttributeId(m));
        }
    }
    context
}

pub fn table(rows: &[&str]) -> Context {
    context(rows.len(), rows[0].len(), |g, m| rows[g].as_bytes()[m] == b'x')
}

pub fn lattice(context: &Context) -> Lattice {
    Lattice::of(context, 0, 5000).unwrap()
}

pub fn order(context: &Context) -> Order {
    lattice(context).order
}

pub fn dwarf_planets() -> Context {
    table(&["xx..", "x.xx", ".xxx", "x.x.", ".xx."])
}

pub fn random_context(seed: u64, objects: usize, attributes: usize) -> Context {
    let mut random = Random::new(seed, 0);
    let density = 0.25 + 0.35 * random.unit();
    context(objects, attributes, |_, _| random.unit() < density)
}

/// Names the objects and attributes with one to three words, ten letters on average.
pub fn with_real_names(mut context: Context, seed: u64) -> Context {
    const WORDS: &str = "oak fish salty inland ferry wooden migrates basil has legs needs water \
        pepper quiet seasonal thyme lives on land predator warm domestic coriander low price";
    let (words, mut random) = (Vec::from_iter(WORDS.split(' ')), Random::new(seed, 1));
    for (index, name) in context.objects.iter_mut().chain(&mut context.attributes).enumerate() {
        let count = *random.pick(&[1, 1, 1, 2, 2, 3]);
        let own: Vec<&str> = (0..count).map(|_| *random.pick(&words)).collect();
        *name = format!("{}{}", own.join(" "), char::from(b'a' + index as u8 % 26));
    }
    context
}

/// The product of chains with these numbers of elements.
pub fn chains(lengths: &[usize]) -> Context {
    let steps: Vec<(usize, usize)> =
        lengths.iter().enumerate().flat_map(|(i, &n)| (1..n).map(move |k| (i, k))).collect();
    context(steps.len(), steps.len(), |g, m| steps[g].0 != steps[m].0 || steps[g].1 < steps[m].1)
}

/// The lattice Mₙ of a top, a bottom and `atoms` nodes between them.
pub fn diamond(atoms: usize) -> Context {
    context(atoms, atoms, |g, m| g == m)
}

/// The scale whose extents are the intervals among so many values.
pub fn interordinal(values: usize) -> Context {
    context(values, 2 * values, |g, m| if m < values { g <= m } else { g >= m - values })
}

/// Two lattices side by side, with one top and one bottom.
pub fn horizontal_sum(left: &Context, right: &Context) -> Context {
    let (objects, attributes) = (left.objects.len(), left.attributes.len());
    let is_cross =
        |part: &Context, g: usize, m: usize| part.columns[m][g] && !part.columns[m].is_full();
    context(objects + right.objects.len(), attributes + right.attributes.len(), |g, m| {
        match (g.checked_sub(objects), m.checked_sub(attributes)) {
            (None, None) => is_cross(left, g, m),
            (Some(g), Some(m)) => is_cross(right, g, m),
            _ => false,
        }
    })
}

/// The completion of a random order of dimension 2, which has that dimension too.
pub fn planar(seed: u64, points: usize) -> Context {
    let second = Random::new(seed, 0).permutation(points);
    context(points, points, |a, b| a <= b && second[a] <= second[b])
}

/// The partitions of a 4-set: pairs, against the ways to cut the set in two.
pub fn partitions() -> Context {
    let pairs = [0b0011, 0b0101, 0b0110, 0b1001, 0b1010, 0b1100];
    context(6, 7, |g, cut| [0, pairs[g]].contains(&(pairs[g] & (cut + 1))))
}

/// FM(3), generated inside its subdirect factors: six copies of the 2-chain and one M₃.
pub fn free_modular() -> Context {
    // In M₃ the atoms are single bits, and any two of them join to all three.
    let join = |a: (u8, u8), b: (u8, u8)| {
        (a.0 | b.0, if (a.1 | b.1).count_ones() > 1 { 7 } else { a.1 | b.1 })
    };
    let meet = |a: (u8, u8), b: (u8, u8)| (a.0 & b.0, a.1 & b.1);
    let generator =
        |i: u8| ((1..7).filter(|set| set >> i & 1 == 1).map(|set| 1 << set).sum::<u8>(), 1 << i);
    let mut all: BTreeSet<(u8, u8)> = (0..3).map(generator).collect();
    for _ in 0..6 {
        let known = all.clone();
        all.extend(
            known.iter().flat_map(|&a| known.iter().flat_map(move |&b| [join(a, b), meet(a, b)])),
        );
    }
    let all: Vec<_> = all.into_iter().collect();
    context(all.len(), all.len(), |a, b| meet(all[a], all[b]) == all[a])
}

/// One context for each lattice with four meet-irreducibles: the closure systems on four attributes
/// in which no attribute is reducible, up to renaming the attributes.
pub fn four_meet_irreducibles() -> Vec<Context> {
    let permutations = (0..256).map(|n| [n & 3, n >> 2 & 3, n >> 4 & 3, n >> 6]);
    let permutations: Vec<[usize; 4]> =
        permutations.filter(|p| p.iter().collect::<BTreeSet<_>>().len() == 4).collect();
    let mut found = BTreeSet::new();
    for family in 0..1 << 15 {
        let intents: Vec<usize> =
            (0..15).filter(|set| family >> set & 1 == 1).chain([15]).collect();
        let is_closed = intents.iter().all(|a| intents.iter().all(|b| intents.contains(&(a & b))));
        let closure = |set: usize| {
            intents.iter().filter(|&&intent| intent & set == set).fold(15, |a, b| a & b)
        };
        let is_irreducible = |m: usize| closure(closure(1 << m) & !(1 << m)) >> m & 1 == 0;
        if is_closed && (0..4).all(is_irreducible) {
            let renamed = |p: &[usize; 4]| -> BTreeSet<usize> {
                intents
                    .iter()
                    .map(|intent| (0..4).map(|m| (intent >> m & 1) << p[m]).sum())
                    .collect()
            };
            found.extend(permutations.iter().map(renamed).min());
        }
    }
    let as_context = |intents: BTreeSet<usize>| {
        let rows: Vec<usize> = intents.into_iter().collect();
        context(rows.len(), 4, |g, m| rows[g] >> m & 1 == 1)
    };
    found.into_iter().map(as_context).collect()
}

/// Options from `key=value` words.
pub fn options(settings: &str) -> Options {
    let mut options = Options::default();
    settings
        .split_whitespace()
        .for_each(|setting| options.set(&Setting::of("test", setting)).unwrap());
    options
}

pub fn draw(context: &Context, settings: &str) -> (Diagram, Vec<Diagnostic>) {
    with_request(context, settings, "", drawn)
}

pub fn drawn(request: Request) -> (Diagram, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    (request.draw(&Progress::default(), &mut diagnostics).unwrap(), diagnostics)
}

/// The touch-up may be empty.
pub fn with_request<T>(
    context: &Context,
    settings: &str,
    touch_up: &str,
    work: impl FnOnce(Request) -> T,
) -> T {
    let text = Balanced::check(Source::new("test", touch_up).whole()).unwrap();
    work(Request {
        measures: None,
        base: None,
        context,
        table: &TableStyle::default(),
        options: &options(settings),
        touch_ups: touch_ups::parse(&text).unwrap().as_slice(),
        page: &Page::default(),
    })
}

/// The names and rows of a context, without its title.
pub fn content(context: &Context) -> String {
    let row = |(g, name): (usize, &String)| format!("{name}:{}", context.marks(g));
    let rows: Vec<String> = context.objects.iter().enumerate().map(row).collect();
    format!("{} | {}", context.attributes.join(","), rows.join(" "))
}

/// The edges between the nodes with these numbers.
pub fn edges(pairs: impl IntoIterator<Item = (usize, usize)>) -> Vec<(Node, Node)> {
    pairs.into_iter().map(|(lower, upper)| (Node::new(lower), Node::new(upper))).collect()
}
