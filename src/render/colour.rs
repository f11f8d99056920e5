//! xcolor's colours, such as `red!30` or `blue!50!black`, for pictures without TeX.

use std::collections::HashMap;
use std::fmt;

const NAMED: [(&str, [f64; 3]); 19] = [
    ("red", [1.0, 0.0, 0.0]),
    ("green", [0.0, 1.0, 0.0]),
    ("blue", [0.0, 0.0, 1.0]),
    ("cyan", [0.0, 1.0, 1.0]),
    ("magenta", [1.0, 0.0, 1.0]),
    ("yellow", [1.0, 1.0, 0.0]),
    ("black", [0.0, 0.0, 0.0]),
    ("white", [1.0, 1.0, 1.0]),
    ("gray", [0.5, 0.5, 0.5]),
    ("darkgray", [0.25, 0.25, 0.25]),
    ("lightgray", [0.75, 0.75, 0.75]),
    ("brown", [0.75, 0.5, 0.25]),
    ("lime", [0.75, 1.0, 0.0]),
    ("olive", [0.5, 0.5, 0.0]),
    ("orange", [1.0, 0.5, 0.0]),
    ("pink", [1.0, 0.75, 0.75]),
    ("purple", [0.75, 0.0, 0.25]),
    ("teal", [0.0, 0.5, 0.5]),
    ("violet", [0.5, 0.0, 0.5]),
];

/// Red, green and blue. It displays as `#rrggbb`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);
    /// Stands in for a colour that is not known.
    pub const GREY: Self = Self([128; 3]);

    pub fn of_shares(shares: [f64; 3]) -> Self {
        Self(shares.map(|share| (share * 255.0).round() as u8))
    }

    pub fn shares(self) -> [f64; 3] {
        self.0.map(|part| f64::from(part) / 255.0)
    }

    fn of_hex(digits: &str) -> Option<Self> {
        let number = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 6)?;
        let [_, parts @ ..] = number.to_be_bytes();
        Some(Self(parts))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// The colours that a document defines, beside those of xcolor itself.
#[derive(Debug, Default)]
pub struct Palette(HashMap<String, [f64; 3]>);

impl Palette {
    /// Adds the `values` of a colour in this `model`, or without one a mixture of other colours.
    pub fn define(&mut self, name: &str, model: Option<&str>, values: &str) {
        let shares = model.map_or_else(|| self.mixed(values), |model| in_model(model, values));
        self.0.extend(shares.map(|shares| (name.into(), shares)));
    }

    pub fn colour(&self, expression: &str) -> Option<Rgb> {
        self.mixed(expression).map(Rgb::of_shares)
    }

    fn named(&self, name: &str) -> Option<[f64; 3]> {
        let basic = || NAMED.iter().find(|known| known.0 == name).map(|known| known.1);
        let spelled = || Rgb::of_hex(name.strip_prefix('#')?).map(Rgb::shares);
        self.0.get(name).copied().or_else(basic).or_else(spelled)
    }

    fn mixed(&self, expression: &str) -> Option<[f64; 3]> {
        let mut parts = expression.split('!').map(str::trim);
        let mut colour = self.named(parts.next()?)?;
        while let Some(percent) = parts.next() {
            let (share, other) = (
                percent.parse::<f64>().ok()? / 100.0,
                self.named(parts.next().unwrap_or("white"))?,
            );
            colour = std::array::from_fn(|i| share * colour[i] + (1.0 - share) * other[i]);
        }
        Some(colour)
    }
}

fn in_model(model: &str, values: &str) -> Option<[f64; 3]> {
    if model == "HTML" {
        return Rgb::of_hex(values.trim()).map(Rgb::shares);
    }
    let numbers = values.split([',', ' ']).filter(|number| !number.trim().is_empty());
    let numbers: Vec<f64> = numbers.map(|own| own.trim().parse().ok()).collect::<Option<_>>()?;
    match (model, &numbers[..]) {
        ("rgb", &[red, green, blue]) => Some([red, green, blue]),
        ("RGB", &[red, green, blue]) => Some([red, green, blue].map(|part| part / 255.0)),
        ("gray", &[share]) => Some([share; 3]),
        ("cmyk", &[cyan, magenta, yellow, black]) => {
            Some([cyan, magenta, yellow].map(|ink| 1.0 - (ink + black).min(1.0)))
        }
        _ => None,
    }
}

/// The colour as `#rrggbb`. One that only the document defines is grey.
pub fn css(expression: &str) -> String {
    Palette::default().colour(expression).unwrap_or(Rgb::GREY).to_string()
}

pub fn is_known(expression: &str) -> bool {
    Palette::default().colour(expression).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_of_a_document_mix_with_those_of_xcolor() {
        let mut palette = Palette::default();
        palette.define("sea", Some("HTML"), "0080FF");
        palette.define("mist", None, "sea!50");
        palette.define("red", Some("RGB"), "200, 0, 0");
        palette.define("rust", Some("cmyk"), "0 0.4 1 0.2");
        palette.define("odd", Some("wave"), "500");
        let shown = |name| palette.colour(name).map_or("?".into(), |own| own.to_string());
        let all = ["mist", "red!50!black", "rust", "odd", "sea!x"].map(shown);
        assert_eq!(all, ["#80c0ff", "#640000", "#cc6600", "?", "?"]);
    }
}
