//! The letters and digits that Unicode has in the alphabets of maths, and raised or lowered.

/// The characters that Unicode has as superscripts, and in the same order those superscripts.
pub const RAISED: [&str; 2] = ["0123456789+−()ni∘′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱ°′"];
/// The characters that Unicode has as subscripts, and in the same order those subscripts.
pub const LOWERED: [&str; 2] = ["0123456789+−()", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎"];

/// An alphabet of maths: the code of its capital A, and the letters that Unicode has outside that row.
#[derive(Clone, Copy)]
pub struct Alphabet(u32, &'static [(char, char)]);

pub const BLACKBOARD: Alphabet = Alphabet(
    0x1d538,
    &[('C', 'ℂ'), ('H', 'ℍ'), ('N', 'ℕ'), ('P', 'ℙ'), ('Q', 'ℚ'), ('R', 'ℝ'), ('Z', 'ℤ')],
);
pub const SCRIPT: Alphabet = Alphabet(
    0x1d49c,
    &[
        ('B', 'ℬ'),
        ('E', 'ℰ'),
        ('F', 'ℱ'),
        ('H', 'ℋ'),
        ('I', 'ℐ'),
        ('L', 'ℒ'),
        ('M', 'ℳ'),
        ('R', 'ℛ'),
    ],
);
pub const FRAKTUR: Alphabet =
    Alphabet(0x1d504, &[('C', 'ℭ'), ('H', 'ℌ'), ('I', 'ℑ'), ('R', 'ℜ'), ('Z', 'ℨ')]);

impl Alphabet {
    /// A capital letter in this alphabet.
    pub fn letter(self, c: char) -> Option<char> {
        let apart = self.1.iter().find(|(plain, _)| *plain == c).map(|&(_, own)| own);
        let place = c.is_ascii_uppercase().then(|| u32::from(c) - u32::from('A'));
        apart.or_else(|| char::from_u32(self.0 + place?))
    }
}
