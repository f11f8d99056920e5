//! The texts that stand in a cell in place of a value.

use super::digits::is_digits;

/// Whether the text is how a printed table leaves a cell empty.
pub fn is_dash(text: &str) -> bool {
    matches!(text, "-" | "--" | "---" | "–" | "—" | "−")
}

/// Whether the text is how a program says that there is no value.
pub fn is_missing(text: &str) -> bool {
    matches!(text, "?" | "NA" | "NaN" | "nan")
}

/// Whether the text is what a spreadsheet shows for a formula that failed, in any language.
pub fn is_error(text: &str) -> bool {
    let is_name =
        |name: &str| name.contains(char::is_uppercase) && !name.contains(char::is_lowercase);
    match text.strip_prefix('#') {
        Some("N/A" | "NV" | "N/D" | "N/B" | "GETTING_DATA") => true,
        Some(name) => name.ends_with(['!', '?']) && is_name(name),
        None => text.strip_prefix("Err:").is_some_and(is_digits),
    }
}
