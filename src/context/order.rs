//! An order, given by some of its pairs, as the context of its elements and ≤.

use std::collections::HashMap;

use super::typed::Typed;
use super::{Context, Notation};
use crate::diagnostic::{Diagnostic, Result, Span, quoted};

const MOST_ELEMENTS: usize = 20_000;

#[derive(Debug, Default)]
pub struct Pairs {
    names: Vec<String>,
    /// By their names without spaces, which do not count in maths.
    numbers: HashMap<String, usize>,
    /// For each element, those that are said to be below it, and where.
    below: Vec<Vec<(usize, Span)>>,
}

impl Pairs {
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub fn element(&mut self, name: &Typed) -> Result<usize> {
        let is_maths =
            name.text.starts_with('$') && name.text.ends_with('$') && !name.text.contains("\\text");
        let key = if is_maths { name.text.replace(' ', "") } else { name.text.clone() };
        let number = *self.numbers.entry(key).or_insert(self.names.len());
        if number == MOST_ELEMENTS {
            let error =
                Diagnostic::error(format!("the order has more than {MOST_ELEMENTS} elements"));
            return Err(error.at(&name.span).hint("draw a part of it"));
        }
        if number == self.names.len() {
            self.names.push(name.text.clone());
            self.below.push(Vec::new());
        }
        Ok(number)
    }

    pub fn add(&mut self, lower: usize, upper: usize, span: Span) {
        self.below[upper].push((lower, span));
    }

    /// Elements are numbered as they were first named.
    pub fn context(&self) -> Result<Context> {
        let mut context = Context::blank(self.names.clone(), self.names.clone())?;
        let (mut is_done, mut is_open) =
            (vec![false; self.names.len()], vec![false; self.names.len()]);
        for start in 0..self.names.len() {
            // A path downwards: each element, and how many of those below it have been followed.
            let mut path = Vec::from_iter((!is_done[start]).then_some((start, 0)));
            while let Some((element, followed)) = path.last_mut() {
                let (element, next) = (*element, self.below[*element].get(*followed));
                *followed += 1;
                is_open[element] = next.is_some();
                match next {
                    Some((lower, span)) if is_open[*lower] => {
                        return Err(self.cycle(*lower, &path).at(span));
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
        Ok(Context { notation: Notation::Tex, is_order: true, ..context })
    }

    fn cycle(&self, first: usize, path: &[(usize, usize)]) -> Diagnostic {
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
