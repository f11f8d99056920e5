//! A context that is given cross by cross, with its objects and attributes known by name.

use std::collections::HashMap;

use super::{AttributeId, Context, ObjectId, check_size, look_alikes};
use crate::diagnostic::{Diagnostic, Result};

/// Builds a context from crosses that are given by name. An object or an attribute is added when it
/// is first named.
#[derive(Default)]
pub struct Listing {
    objects: NameNumbers,
    attributes: NameNumbers,
    crosses: Vec<(u32, u32)>,
}

impl Listing {
    /// The index of the object with this name, which is added if it is new.
    pub fn object(&mut self, name: &str) -> Result<u32> {
        check_size(self.objects.0.len(), self.attributes.0.len())?;
        Ok(self.objects.number(name))
    }

    /// The index of the attribute with this name, which is added if it is new.
    pub fn attribute(&mut self, name: &str) -> Result<u32> {
        check_size(self.objects.0.len(), self.attributes.0.len())?;
        Ok(self.attributes.number(name))
    }

    pub fn cross(&mut self, object: u32, attribute: &str) -> Result<()> {
        let attribute = self.attribute(attribute)?;
        self.crosses.push((object, attribute));
        Ok(())
    }

    /// How many objects and attributes there are so far.
    pub fn counts(&self) -> (usize, usize) {
        (self.objects.0.len(), self.attributes.0.len())
    }

    /// Makes the context, and warns of names that look like misspellings of each other.
    pub fn finish(self, warnings: &mut Vec<Diagnostic>) -> Result<Context> {
        let mut context = Context::blank(self.objects.in_order(), self.attributes.in_order())?;
        self.crosses
            .iter()
            .for_each(|&(g, m)| context.cross(ObjectId(g as usize), AttributeId(m as usize)));
        warnings.extend(look_alikes("object", &context.objects));
        warnings.extend(look_alikes("attribute", &context.attributes));
        Ok(context)
    }
}

/// Names, numbered in the order of their first use.
#[derive(Default)]
struct NameNumbers(HashMap<Box<str>, u32>);

impl NameNumbers {
    fn number(&mut self, name: &str) -> u32 {
        let next = self.0.len() as u32;
        self.0.get(name).copied().unwrap_or_else(|| *self.0.entry(name.into()).or_insert(next))
    }

    fn in_order(self) -> Vec<String> {
        let mut names = vec![String::new(); self.0.len()];
        self.0.into_iter().for_each(|(name, number)| names[number as usize] = name.into());
        names
    }
}
