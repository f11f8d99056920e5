//! Lists and chains in TeX, whose separators count only outside braces and maths.

use super::cursor::Cursor;

/// The tokens that stand outside all braces and maths, each with its offset in `text`. An odd number
/// of `$` is taken for dollar signs.
pub fn top_level(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let cursor = Cursor::new(text);
    let has_maths = cursor.clone().filter(|&token| token == "$").count().is_multiple_of(2);
    let (mut depth, mut is_maths) = (0, false);
    let is_outside = move |&token: &&str| {
        let was_outside = depth == 0 && !is_maths;
        depth += i32::from(token == "{") - i32::from(token == "}");
        is_maths ^= has_maths && matches!(token, "$" | "\\(" | "\\)") && depth == 0;
        was_outside && depth == 0 && !is_maths
    };
    cursor.filter(is_outside).map(|token| (token.as_ptr() as usize - text.as_ptr() as usize, token))
}

/// The parts between the tokens `separator` that stand outside braces and maths.
pub fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (end, _) in top_level(text).filter(|&(_, token)| token == separator) {
        parts.push(&text[start..end]);
        start = end + separator.len();
    }
    parts.push(&text[start..]);
    parts
}

/// The trimmed text, without one pair of braces around all of it.
pub fn unbraced(text: &str) -> &str {
    let mut cursor = Cursor::new(text);
    cursor.group().filter(|_| cursor.is_done()).unwrap_or(text).trim()
}
