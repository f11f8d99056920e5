//! Runs of ASCII digits and their minus signs, of which numbers, dates and times are made.

/// The hyphen, the minus sign and the en dash, all of which people write before a negative number.
pub const MINUS: [char; 3] = ['-', '−', '–'];

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Splits the text into the digits that begin it, and the rest.
pub fn take_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Whether these digits are more likely a year than decimals or a denominator.
pub fn is_year(digits: &str) -> bool {
    digits.len() == 4 && ("1900"..="2099").contains(&digits)
}
