//! A context that is given cross by cross, with its objects and attributes known by name.

use std::collections::HashMap;

use xxhash_rust::xxh3::xxh3_64;

use super::{AttributeId, Context, ObjectId, check_size};
use crate::diagnostic::{Diagnostic, Result, listed, quoted};

#[derive(Default)]
pub struct Listing {
    objects: Names,
    attributes: Names,
    crosses: Vec<(u32, u32)>,
}

impl Listing {
    /// The number of this object, which is added if it is new.
    pub fn object(&mut self, name: &str) -> Result<u32> {
        check_size(self.objects.0.len(), self.attributes.0.len())?;
        Ok(self.objects.number(name))
    }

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
struct Names(HashMap<Box<str>, u32>);

impl Names {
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

/// A name that is typed again for each cross is easily typed a little differently.
pub fn look_alikes(kind: &str, names: &[String]) -> Option<Diagnostic> {
    let is_invisible =
        |c: char| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}');
    // Keyboards for East Asian scripts have the characters of ASCII a second time, at full width.
    let narrow = |c: char| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    };
    let folded = |name: &String| {
        let name = name.trim_end_matches(['.', ',', ';', '。']);
        let words = name.split_whitespace().flat_map(|word| word.chars().chain([' ']));
        let letters: String =
            words.filter(|&c| !is_invisible(c)).map(narrow).flat_map(char::to_lowercase).collect();
        xxh3_64(letters.as_bytes())
    };
    let shown = |name: &str| {
        let show = |c: char| match c {
            _ if c != ' ' && c.is_whitespace() || is_invisible(c) => {
                format!("<U+{:04X}>", u32::from(c))
            }
            _ => c.into(),
        };
        quoted(&name.chars().map(show).collect::<String>())
    };
    let mut firsts = HashMap::new();
    let pairs = names.iter().zip(0u32..).filter_map(|(name, index)| {
        let first = *firsts.entry(folded(name)).or_insert(index);
        (first != index).then(|| format!("{} and {}", shown(&names[first as usize]), shown(name)))
    });
    let pairs = listed(pairs);
    (!pairs.is_empty()).then(|| {
        Diagnostic::warning(format!(
            "{kind} names that differ only in case, width, spacing or a last full stop: {pairs}"
        ))
        .hint(format!("they stay two {kind}s; spell them alike if they are one"))
    })
}
