//! The words by which people head an index, a total or a note, in English, German and French.

/// The words of a cell, without TeX's commands and without the punctuation around them.
fn words(cell: &str) -> impl Iterator<Item = &str> {
    let is_sign = |c: char| {
        matches!(c, '{' | '}' | '$' | '(' | ')' | '[' | ']' | ':' | '.' | '*' | '_' | '/' | '~')
    };
    let is_kept =
        |word: &&str| !word.starts_with('\\') || ["\\sum", "\\Sigma", "\\#"].contains(word);
    let words = cell.split(move |c: char| c.is_whitespace() || is_sign(c));
    words.filter(|word| !word.is_empty()).filter(is_kept)
}

/// Whether the cell has one of the `known` words, and besides those only `fillers`. Case is
/// ignored.
fn is_made_of(cell: &str, known: &[&str], fillers: &[&str]) -> bool {
    let is_in = |list: &[&str], word: &str| match word.is_ascii() {
        true => list.iter().any(|listed| listed.eq_ignore_ascii_case(word)),
        false => list.contains(&word.to_lowercase().as_str()),
    };
    cell.len() < 60
        && words(cell).all(|word| is_in(known, word) || is_in(fillers, word))
        && words(cell).any(|word| is_in(known, word))
}

const SUMS: [&str; 14] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "sums",
    "gesamt",
    "insgesamt",
    "summe",
    "somme",
    "totaux",
    "σ",
    "∑",
    "\\sum",
    "\\sigma",
];
/// The words that may accompany one for a total, as in "grand total".
const OF_WHAT: [&str; 9] =
    ["grand", "row", "column", "of", "in", "général", "crosses", "objects", "attributes"];

/// Whether the cell is a heading such as "Total" or "Σ".
pub fn is_sum(cell: &str) -> bool {
    is_made_of(cell, &SUMS, &OF_WHAT)
}

/// Whether the cell is a heading for sums, or for other numbers that describe a whole row or
/// column, such as "Mean".
pub fn is_total(cell: &str) -> bool {
    const OTHERS: [&str; 16] = [
        "count",
        "counts",
        "number",
        "support",
        "frequency",
        "share",
        "percent",
        "mean",
        "average",
        "all",
        "overall",
        "anzahl",
        "ergebnis",
        "gesamtergebnis",
        "%",
        "\\#",
    ];
    is_sum(cell) || is_made_of(cell, &OTHERS, &OF_WHAT)
}

/// Whether the cell is a heading such as "ID" or "No.".
pub fn is_index(cell: &str) -> bool {
    const INDICES: [&str; 13] = [
        "id", "no", "nr", "n°", "#", "\\#", "index", "idx", "number", "nummer", "row", "code",
        "unnamed",
    ];
    is_made_of(cell, &INDICES, &["lfd", "0", "1", "object"])
}

/// Whether the cell is a heading for the objects' names, such as "Name".
pub fn is_name(cell: &str) -> bool {
    const NAMES: [&str; 11] = [
        "name",
        "names",
        "nom",
        "object",
        "objects",
        "objekt",
        "objet",
        "gegenstand",
        "item",
        "label",
        "bezeichnung",
    ];
    is_made_of(cell, &NAMES, &[])
}

const NOTES: [&str; 21] = [
    "note",
    "notes",
    "source",
    "sources",
    "legend",
    "key",
    "comment",
    "comments",
    "remark",
    "remarks",
    "description",
    "nb",
    "quelle",
    "quellen",
    "anmerkung",
    "anmerkungen",
    "bemerkung",
    "hinweis",
    "legende",
    "légende",
    "remarque",
];

/// Whether the cell is a heading for remarks, such as "Notes".
pub fn is_remark(cell: &str) -> bool {
    is_made_of(cell, &NOTES, &[])
}

/// Whether the cell begins a note: with a word such as `Source:`, or with the sign of a footnote.
/// The fence that ends a block of code in Markdown counts too.
pub fn opens_note(cell: &str) -> bool {
    let after_sign = cell.trim_start_matches(['*', '†', '‡', '#', '©']);
    let has_sign = after_sign.len() < cell.len() && after_sign.contains(' ');
    has_sign || cell == "```" || cell.split_once(':').is_some_and(|(first, _)| is_remark(first))
}

/// Whether the cell begins like a date or a time of day: numbers with `-`, `/`, `.` or `:` between.
pub fn is_time(cell: &str) -> bool {
    let first = cell.split([' ', 'T']).next().unwrap_or_default();
    let parts = || first.split(['-', '/', '.', ':']);
    parts().all(|part| part.parse::<u16>().is_ok()) && (parts().count() == 3 || first.contains(':'))
}

/// The value of a cell that holds a count or a percentage, even with TeX's markup around it. This
/// quick test serves the survey. Scales read numbers with [`crate::value::Number`].
pub fn number(cell: &str) -> Option<f64> {
    if cell.starts_with(|c: char| c.is_ascii_digit()) && cell.contains(['e', 'E']) {
        return cell.replace(',', ".").parse().ok();
    }
    let digits = cell.trim_end_matches(['}', '$', '%', '\\', ',', '*', ' ']);
    let start = digits.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',').len();
    let (dress, digits) = digits.split_at(start);
    let is_dress = dress.is_empty() || dress.starts_with(['\\', '$', '{', '*']) && dress.len() < 20;
    if is_dress { digits.replace(',', ".").parse().ok() } else { None }
}
