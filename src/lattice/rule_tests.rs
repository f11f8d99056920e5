//! The bases of implications and of association rules against their definitions. A set of
//! attributes is a number here, with one bit for each.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::background::Background;
use super::implications::Implication;
use super::*;
use crate::context::Context;
use crate::context::ScaleAttribute;
use crate::context::operations::set;
use crate::random::Random;
use crate::testing::*;

type Set = usize;

fn bits(members: &[usize]) -> Set {
    members.iter().map(|m| 1 << m).sum()
}

fn is_subset(part: Set, whole: Set) -> bool {
    part & !whole == 0
}

/// A table of up to four columns with shuffled attributes. Most columns have a nominal, an ordinal,
/// an interordinal or a random scale, of which the objects need not take every case.
fn scaled_context(seed: u64) -> Context {
    let mut random = Random::new(seed, 0);
    let (objects, mut attributes) = (random.below(12), Vec::new());
    for _ in 0..1 + random.below(4) {
        let (cases, kind) = (2 + random.below(3), random.below(5));
        let mut extent = |at: usize| {
            let chance = random.below(1 << cases);
            set(cases, |case| match kind {
                0 => case == at,
                1 => case <= at,
                2 if at.is_multiple_of(2) => case <= at / 2,
                2 => case > at / 2,
                _ => chance >> case & 1 == 1,
            })
        };
        let extents: Arc<[FixedBitSet]> = (0..cases).map(&mut extent).collect();
        let cells: Vec<usize> = (0..objects).map(|_| random.below(cases)).collect();
        for index in 0..cases {
            let scale = (kind < 4).then(|| ScaleAttribute { extents: extents.clone(), index });
            attributes.push((set(objects, |g| extents[index][cells[g]]), scale));
        }
    }
    let (columns, scales): (Vec<_>, _) = attributes.into_iter().unzip();
    let whole = Context { scales, ..context(objects, columns.len(), |g, m| columns[m][g]) };
    let mut kept = random.permutation(columns.len());
    kept.truncate(8);
    whole.part(&Vec::from_iter(0..objects), &kept)
}

/// The closure operators of a context and of its scales, straight from their definitions.
struct Defined<'a> {
    context: &'a Context,
    rows: Vec<Set>,
    all: Set,
}

impl<'a> Defined<'a> {
    fn of(context: &'a Context) -> Self {
        let rows = context.rows().iter().map(|row| bits(&Vec::from_iter(row.ones()))).collect();
        Self { context, rows, all: (1 << context.attributes.len()) - 1 }
    }

    fn support(&self, set: Set) -> usize {
        self.rows.iter().filter(|&&row| is_subset(set, row)).count()
    }

    fn closure(&self, set: Set) -> Set {
        self.rows.iter().filter(|&&row| is_subset(set, row)).fold(self.all, |all, row| all & row)
    }

    fn background_closure(&self, set: Set) -> Set {
        let scaled = || {
            self.context.scales.iter().enumerate().filter_map(|(m, own)| Some((m, own.as_ref()?)))
        };
        let mut closure = set;
        for (m, own) in scaled() {
            let given = || {
                scaled().filter(|(n, other)| {
                    set >> n & 1 == 1 && Arc::ptr_eq(&own.extents, &other.extents)
                })
            };
            let fits = |&case: &usize| given().all(|(_, other)| other.extents[other.index][case]);
            let cases: Vec<usize> = (0..own.extents[0].len()).filter(fits).collect();
            if cases.is_empty() {
                return self.all;
            }
            closure |= usize::from(cases.iter().all(|&case| own.extents[own.index][case])) << m;
        }
        closure
    }

    /// What follows from a set by the scales and by these rules.
    fn inferred<'b>(&self, set: Set, rules: impl Iterator<Item = &'b Implication> + Clone) -> Set {
        let applying = rules.clone().filter(|rule| is_subset(bits(&rule.premise), set));
        let next =
            applying.fold(self.background_closure(set), |all, rule| all | bits(&rule.conclusion));
        if next == set { set } else { self.inferred(next, rules) }
    }

    /// The sets that respect the scales and each smaller such set's implication, but are no intents.
    fn pseudo_intents(&self) -> Vec<Set> {
        let mut found: Vec<Set> = Vec::new();
        // A subset is a smaller number.
        for set in (0..=self.all).filter(|&set| self.background_closure(set) == set) {
            let is_respected =
                |&other: &Set| !is_subset(other, set) || is_subset(self.closure(other), set);
            if self.closure(set) != set && found.iter().all(is_respected) {
                found.push(set);
            }
        }
        found
    }

    /// Each rule's premise, and its two sides together, with all that the scales add; and its support.
    fn spelled_out(&self, rules: &[Implication]) -> Vec<(Set, Set, usize)> {
        let full = |rule: &Implication| {
            let (premise, conclusion) = (bits(&rule.premise), bits(&rule.conclusion));
            assert!(conclusion != 0 && premise & conclusion == 0);
            assert_eq!(rule.premise_support, self.support(premise));
            (
                self.background_closure(premise),
                self.background_closure(premise | conclusion),
                rule.support,
            )
        };
        let mut all: Vec<_> = rules.iter().map(full).collect();
        all.sort_unstable();
        all
    }

    /// Whether the scales imply none of a rule's attributes from the others. A conclusion that no
    /// object has may contradict them, and so imply anything.
    fn is_tight(&self, rule: &Implication) -> bool {
        let is_needed =
            |side: Set, m: usize| self.background_closure(side & !(1 << m)) >> m & 1 == 0;
        let (premise, both) = (bits(&rule.premise), bits(&rule.premise) | bits(&rule.conclusion));
        rule.premise.iter().all(|&m| is_needed(premise, m))
            && (rule.support == 0 || rule.conclusion.iter().all(|&m| is_needed(both, m)))
    }
}

/// Contexts without scales, whose relative basis is the canonical one, and then scaled ones.
fn samples() -> impl Iterator<Item = (usize, Context)> {
    let plain =
        (0..260).map(|seed| random_context(seed, seed as usize % 13, seed as usize / 13 % 10));
    plain.chain((0..300).map(scaled_context)).enumerate()
}

#[test]
fn a_basis_has_exactly_the_frequent_pseudo_intents_the_best_supported_first() {
    for (sample, context) in samples() {
        let (defined, support) = (Defined::of(&context), (sample % 3).min(context.objects.len()));
        let basis = implications::basis(&context, &Background::of(&context), support).unwrap();
        assert!(basis.is_sorted_by(|a, b| a.support >= b.support));
        assert!(
            basis.iter().all(|rule| rule.is_exact() && defined.is_tight(rule)),
            "sample {sample}"
        );
        let expected = defined
            .pseudo_intents()
            .into_iter()
            .map(|set| (set, defined.closure(set), defined.support(set)));
        let expected: Vec<_> = expected.filter(|own| own.2 >= support).collect();
        assert_eq!(defined.spelled_out(&basis), expected, "sample {sample}");
    }
}

#[test]
fn a_basis_and_the_scales_imply_just_what_holds_and_no_implication_can_be_spared() {
    let mut shorter = 0;
    for (sample, context) in samples().step_by(3) {
        let defined = Defined::of(&context);
        let basis = implications::basis(&context, &Background::of(&context), 0).unwrap();
        for set in 0..=defined.all {
            assert_eq!(
                defined.inferred(set, basis.iter()),
                defined.closure(set),
                "sample {sample}"
            );
        }
        for rule in &basis {
            let inferred =
                defined.inferred(bits(&rule.premise), basis.iter().filter(|&other| other != rule));
            assert!(!is_subset(bits(&rule.conclusion), inferred), "sample {sample}");
        }
        let canonical = implications::basis(&context, &Background::default(), 0).unwrap();
        shorter += usize::from(basis.len() < canonical.len());
    }
    assert!(shorter > 50, "{shorter}");
}

#[test]
fn the_luxenburger_basis_has_a_rule_for_each_frequent_and_confident_pair_of_neighbouring_intents() {
    for (sample, context) in samples() {
        let (defined, support) = (Defined::of(&context), (sample % 3).min(context.objects.len()));
        let percent = [0, 30, 50, 60, 70, 75, 100][sample % 7];
        let intents: Vec<Set> =
            (0..=defined.all).filter(|&set| defined.closure(set) == set).collect();
        let is_less = |a: Set, b: Set| a != b && is_subset(a, b);
        let mut expected = Vec::new();
        for &upper in &intents {
            for &lower in intents.iter().filter(|&&lower| is_less(upper, lower)) {
                let both = defined.support(lower);
                let is_strong = both >= support && 100 * both >= percent * defined.support(upper);
                if is_strong
                    && !intents.iter().any(|&set| is_less(upper, set) && is_less(set, lower))
                {
                    expected.push((upper, lower, both));
                }
            }
        }
        let rules = luxenburger::basis(
            &context,
            &Background::of(&context),
            support,
            percent as f64 / 100.0,
        )
        .unwrap();
        assert_eq!(defined.spelled_out(&rules), expected, "sample {sample}");
        assert!(
            rules.iter().all(|rule| !rule.is_exact() && defined.is_tight(rule)),
            "sample {sample}"
        );
        assert!(rules.is_sorted_by(|a, b| a.confidence() >= b.confidence()));
    }
}

#[test]
fn a_rule_with_just_the_least_confidence_is_listed() {
    for percent in 1..100 {
        let context = context(100, 1, |g, _| g < percent);
        let count = |least: String| {
            luxenburger::basis(&context, &Background::default(), 0, least.parse().unwrap())
                .unwrap()
                .len()
        };
        assert_eq!(
            [format!("0.{percent:02}"), format!("0.{percent:02}0000001")].map(count),
            [1, 0]
        );
    }
}

#[test]
fn scales_stay_with_their_attributes_when_tables_are_joined() {
    let basis =
        |context: &Context| implications::basis(context, &Background::of(context), 0).unwrap();
    let join = |a: &Context, b: &Context| a.joined(b, &mut |text| text.into()).unwrap();
    for whole in (0..100).map(scaled_context).filter(|whole| whole.objects.len() > 1) {
        let [objects, attributes] =
            [&whole.objects, &whole.attributes].map(|names| Vec::from_iter(0..names.len()));
        let unscaled = |context: Context| Context { scales: Vec::new(), ..context };
        let (left, right) =
            (whole.part(&objects, &attributes[..1]), whole.part(&objects, &attributes[1..]));
        assert_eq!(basis(&join(&left, &right)), basis(&whole));
        assert_eq!(join(&unscaled(left), &right).scales, [&[None], &right.scales[..]].concat());

        let reversed = Vec::from_iter(attributes.iter().rev().copied());
        let (top, bottom) =
            (whole.part(&objects[..1], &attributes), whole.part(&objects[1..], &reversed));
        assert_eq!(basis(&join(&top, &bottom)), basis(&whole));
        assert_eq!(basis(&join(&unscaled(top), &bottom)), basis(&whole));
    }
}

#[test]
fn a_scale_says_nothing_that_an_object_contradicts() {
    let extents: Arc<[FixedBitSet]> = (0..2).map(|at| set(2, |case| case == at)).collect();
    let scales = (0..2).map(|index| Some(ScaleAttribute { extents: extents.clone(), index }));
    let context =
        Context { scales: scales.chain([None]).collect(), ..table(&["xx.", "x..", ".x.", "..x"]) };
    let basis = |background: Background| implications::basis(&context, &background, 0).unwrap();
    assert_eq!(basis(Background::of(&context)), basis(Background::default()));
}

#[test]
fn a_basis_that_is_out_of_reach_is_refused_and_its_frequent_part_is_not() {
    let (huge, none) = (context(60, 60, |g, m| g != m), &Background::default());
    for refused in [implications::basis(&huge, none, 0), luxenburger::basis(&huge, none, 0, 0.9)] {
        let error = refused.unwrap_err();
        assert!(
            error.message.contains("out of reach") && error.hint.unwrap().contains("min-support")
        );
    }
    assert_eq!(implications::basis(&huge, none, 58).unwrap(), []);
}
