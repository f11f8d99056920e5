//! An ordered set P that is given by some of its pairs, as the context (P, P, ≤).

use std::collections::HashMap;

use super::{Context, Notation};
use crate::diagnostic::{Diagnostic, Result, quoted};

/// The most elements of an order. Its context has a bit for each two of them, which is 50 MB here.
const MOST_ELEMENTS: usize = 20_000;
/// The most pairs that an order may be given by. This bounds the time, as each pair costs a union
/// of two ideals.
const MOST_PAIRS: usize = 2_000_000;

/// The elements of an order, and pairs a < b whose transitive closure is the order. Each pair keeps
/// the `Place` where it was written, for the error about a cycle.
#[derive(Debug)]
pub struct Pairs<Place> {
    names: Vec<String>,
    /// The number of each element by its name. Names in maths are kept without spaces, which TeX
    /// ignores there.
    numbers: HashMap<String, usize>,
    /// For each element, the elements that a pair puts directly below it.
    below: Vec<Vec<(usize, Place)>>,
    /// The number of pairs.
    count: usize,
}

impl<Place> Default for Pairs<Place> {
    fn default() -> Self {
        Self { names: Vec::new(), numbers: HashMap::new(), below: Vec::new(), count: 0 }
    }
}

impl<Place> Pairs<Place> {
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// The number of the element with this name, which is added if it is new.
    pub fn element(&mut self, name: &str, notation: Notation) -> Result<usize> {
        let is_maths = notation == Notation::Tex
            && name.starts_with('$')
            && name.ends_with('$')
            && !name.contains("\\text");
        let key = if is_maths { name.replace(' ', "") } else { name.into() };
        let number = *self.numbers.entry(key).or_insert(self.names.len());
        if number == self.names.len() {
            self.add_element(name)?;
        }
        Ok(number)
    }

    fn add_element(&mut self, name: &str) -> Result<()> {
        if self.names.len() == MOST_ELEMENTS {
            let message = format!("the order has more than {MOST_ELEMENTS} elements");
            return Err(Diagnostic::error(message).hint("draw a part of it"));
        }
        self.names.push(name.into());
        self.below.push(Vec::new());
        Ok(())
    }

    /// Notes that `lower` < `upper`.
    pub fn add(&mut self, lower: usize, upper: usize, place: Place) -> Result<()> {
        if self.count == MOST_PAIRS {
            let message = format!("the order is given by more than {MOST_PAIRS} pairs");
            return Err(Diagnostic::error(message).hint("its covers are enough"));
        }
        self.count += 1;
        self.below[upper].push((lower, place));
        Ok(())
    }

    /// Notes that `lower` ≤ `upper`. Unlike [`Self::add`], it allows the pair of an element with
    /// itself, which a file may list.
    pub fn relate(&mut self, lower: usize, upper: usize, place: Place) -> Result<()> {
        if lower == upper { Ok(()) } else { self.add(lower, upper, place) }
    }

    /// The context (P, P, ≤) of the reflexive and transitive closure, with the elements in the
    /// order in which they were first named. `locate` puts the error for a cycle at one of its
    /// pairs.
    pub fn context(
        &self,
        notation: Notation,
        locate: impl Fn(&Place, Diagnostic) -> Diagnostic,
    ) -> Result<Context> {
        let mut context = Context::blank(self.names.clone(), self.names.clone())?;
        let (mut is_done, mut is_open) =
            (vec![false; self.names.len()], vec![false; self.names.len()]);
        for start in 0..self.names.len() {
            // A depth-first search downwards. The path has each element, and how many of the
            // elements below it have been visited.
            let mut path = Vec::from_iter((!is_done[start]).then_some((start, 0)));
            while let Some((element, followed)) = path.last_mut() {
                let (element, next) = (*element, self.below[*element].get(*followed));
                *followed += 1;
                is_open[element] = next.is_some();
                match next {
                    Some((lower, place)) if is_open[*lower] => {
                        return Err(locate(place, self.cycle(*lower, &path)));
                    }
                    Some((lower, _)) => path.extend((!is_done[*lower]).then_some((*lower, 0))),
                    None => {
                        let mut ideal = context.columns[element].clone();
                        self.below[element]
                            .iter()
                            .for_each(|(lower, _)| ideal.union_with(&context.columns[*lower]));
                        ideal.insert(element);
                        (context.columns[element], is_done[element]) = (ideal, true);
                        path.pop();
                    }
                }
            }
        }
        Ok(Context { notation, is_order: true, ..context })
    }

    /// The error for the cycle that a search has closed by reaching `first` again at the end of
    /// `path`.
    fn cycle(&self, first: usize, path: &[(usize, usize)]) -> Diagnostic {
        /// The most elements of the cycle that the message names, so that it stays readable.
        const MOST_SHOWN: usize = 30;
        let between = path.iter().rev().map(|step| step.0).take_while(|&element| element != first);
        let mut names: Vec<String> =
            [first].into_iter().chain(between).map(|at| quoted(&self.names[at])).collect();
        if names.len() > MOST_SHOWN {
            names.splice(MOST_SHOWN - 1..names.len() - 1, ["…".into()]);
        }
        Diagnostic::error(format!("the order has a cycle: {} < {}", names.join(" < "), names[0]))
            .hint("remove one of these pairs, or turn it round")
    }
}

impl Context {
    /// The order that a square table holds: a cross puts its row's element below its column's.
    pub fn into_order(self) -> Result<Self> {
        let place = |name: &String| self.objects.iter().position(|own| own == name);
        let lacks = |name: &String, own: &str, other: &str| {
            Diagnostic::error(format!("the table is no order: {} has a {own}, but no {other}", quoted(name)))
                .hint("give rows and columns the same names, or list pairs of a lower and an upper element")
        };
        let mut pairs = Pairs::default();
        self.objects.iter().try_for_each(|name| pairs.add_element(name))?;
        let mut is_headed = vec![false; self.objects.len()];
        for (at, (name, column)) in self.attributes.iter().zip(&self.columns).enumerate() {
            let upper = (self.objects.get(at) == Some(name)).then_some(at).or_else(|| place(name));
            let upper = upper.ok_or_else(|| lacks(name, "column", "row"))?;
            is_headed[upper] = true;
            column.ones().try_for_each(|lower| pairs.relate(lower, upper, ()))?;
        }
        if let Some(bare) = is_headed.iter().position(|is_headed| !is_headed) {
            return Err(lacks(&self.objects[bare], "row", "column"));
        }
        Ok(Self { title: self.title, ..pairs.context(self.notation, |(), error| error)? })
    }
}
