//! Names that differ so little that they are probably meant to be the same.

use std::collections::HashMap;

use xxhash_rust::xxh3::xxh3_64;

use crate::diagnostic::{Diagnostic, listed, quoted};

/// A warning about names that differ only in case, width, spacing or final punctuation. A name that
/// is typed again for each cross is easily typed a little differently. `kind` is the noun for what
/// the names name, such as "object".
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
