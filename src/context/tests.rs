use std::collections::BTreeSet;

use super::order::Pairs;
use super::typed::Finder;
use super::*;
use crate::diagnostic::{Result, Source};
use crate::lattice::automorphism::canonical_numbers;
use crate::random::Random;
use crate::testing::*;

fn samples() -> impl Iterator<Item = Context> {
    (0..300).map(|seed| random_context(seed, seed as usize % 9, seed as usize / 9 % 8))
}

/// For each object, its attributes.
fn intents(context: &Context) -> Vec<BTreeSet<usize>> {
    let row = |g| {
        (0..context.attributes.len())
            .filter(|&m| context.has(ObjectId(g), AttributeId(m)))
            .collect()
    };
    (0..context.objects.len()).map(row).collect()
}

#[test]
fn arrows_agree_with_their_definition() {
    // g ↙ m: g lacks m, and every object with a larger intent has it.
    let is_down = |rows: &[BTreeSet<usize>], g: usize, m: usize| {
        let mut larger = rows.iter().filter(|row| row.is_superset(&rows[g]) && **row != rows[g]);
        !rows[g].contains(&m) && larger.all(|row| row.contains(&m))
    };
    let mut seen = BTreeSet::new();
    for context in samples() {
        let (rows, columns) = (intents(&context), intents(&context.transposed()));
        for (g, marks) in context.marks_with_arrows().unwrap().iter().enumerate() {
            for (m, mark) in marks.chars().enumerate() {
                let found = (mark == 'x', "db".contains(mark), "ub".contains(mark));
                let defined = (
                    context.has(ObjectId(g), AttributeId(m)),
                    is_down(&rows, g, m),
                    is_down(&columns, m, g),
                );
                assert_eq!(found, defined, "{g} {m} in {}", content(&context));
                seen.insert(mark);
            }
        }
    }
    assert_eq!(String::from_iter(seen), ".bdux");
}

#[test]
fn reducing_keeps_the_first_of_each_row_that_is_no_intersection_of_others() {
    let irreducible = |context: &Context| -> Vec<usize> {
        let rows = intents(context);
        let is_kept = |&g: &usize| {
            let larger = rows.iter().filter(|row| row.is_superset(&rows[g]) && **row != rows[g]);
            let all = BTreeSet::from_iter(0..context.attributes.len());
            !rows[..g].contains(&rows[g]) && larger.fold(all, |all, row| &all & row) != rows[g]
        };
        (0..rows.len()).filter(is_kept).collect()
    };
    let shape = |context: &Context| {
        let order = order(context);
        order.renumbered(&canonical_numbers(&order)).edges
    };
    for context in samples() {
        let [objects, attributes] = context.irreducibles().unwrap();
        assert_eq!(objects, irreducible(&context), "{}", content(&context));
        assert_eq!(attributes, irreducible(&context.transposed()), "{}", content(&context));
        assert_eq!(shape(&context.part(&objects, &attributes)), shape(&context));
    }
}

#[test]
fn the_halves_of_a_table_join_to_the_whole_whatever_the_order_of_the_second() {
    for seed in 0..50 {
        let (whole, mut random) = (random_context(seed, 6, 6), Random::new(seed, 1));
        let (all, shuffled) = (Vec::from_iter(0..6), random.permutation(6));
        let join = |a: Context, b: Context| a.joined(&b, &mut |text| text.into()).unwrap();
        let beside = join(whole.part(&all, &all[..2]), whole.part(&shuffled, &all[2..]));
        let below = join(whole.part(&all[..4], &all), whole.part(&all[4..], &shuffled));
        assert_eq!([beside, below], [whole.clone(), whole]);
    }
}

#[test]
fn tables_that_cannot_be_joined_are_told_what_differs() {
    let error = diamond(5).joined(&context(4, 2, |_, _| true), &mut |text| text.into());
    assert_eq!(error.unwrap_err().hint.unwrap(), "only one of them has the objects `g4`");
}

fn ordered(elements: usize, below: &[(usize, usize)]) -> Result<Context> {
    let (mut pairs, span) = (Pairs::default(), Source::new("test", "").whole());
    for element in 0..elements {
        pairs.element(&element.to_string(), Notation::Tex)?;
    }
    below.iter().try_for_each(|&(lower, upper)| pairs.add(lower, upper, ()))?;
    pairs.context(Notation::Tex, |(), error| error.at(&span))
}

#[test]
fn an_order_is_the_reflexive_and_transitive_closure_of_its_pairs() {
    fn reaches(pairs: &[(usize, usize)], a: usize, b: usize) -> bool {
        a == b || pairs.iter().any(|&(lower, upper)| lower == a && reaches(pairs, upper, b))
    }
    for seed in 0..100 {
        let mut random = Random::new(seed, 0);
        let number = random.permutation(8);
        let all = (0..8).flat_map(|b| (0..b).map(move |a| (a, b)));
        let pairs: Vec<_> =
            all.filter(|_| random.unit() < 0.25).map(|(a, b)| (number[a], number[b])).collect();
        let closure = context(8, 8, |a, b| reaches(&pairs, a, b));
        assert_eq!(ordered(8, &pairs).unwrap().columns, closure.columns);
    }
}

#[test]
fn a_cycle_is_shown_without_the_elements_that_only_lead_to_it() {
    let message = |pairs| ordered(4, pairs).unwrap_err().message;
    assert_eq!(
        message(&[(1, 0), (1, 2), (2, 3), (3, 1)]),
        "the order has a cycle: `1` < `2` < `3` < `1`"
    );
    assert_eq!(message(&[(2, 2)]), "the order has a cycle: `2` < `2`");
}

#[test]
fn a_name_is_found_however_its_sign_is_typed_but_an_exact_match_wins() {
    let names = ["price ≤ 30", "colour is red", "50%", "a<b", "a < b"].map(String::from);
    let finder = Finder::new(&names, Notation::Text);
    let typed = ["price<=30", "price $\\leq$ 30", "colour=red", "50\\%", "a < b", "price"];
    assert_eq!(typed.map(|name| finder.find(name)), [&[0][..], &[0], &[1], &[2], &[4], &[]]);
}
