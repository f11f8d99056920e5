//! Shares as percentages.

use crate::context::Notation;

/// Each part of its whole, in percent. All have the same number of decimals: the fewest with which
/// only nothing is 0%, and only everything 100%.
pub fn percentages(shares: &[(usize, usize)], notation: Notation) -> Vec<String> {
    // A half is rounded up. The result counts units of the last decimal.
    let rounded = |&(part, whole): &(usize, usize), scale: u64| {
        (200 * scale * part as u64 + whole as u64) / (2 * whole.max(1) as u64)
    };
    let misleads = |share @ &(part, whole): &(usize, usize), scale: u64| {
        0 < part && part < whole && [0, 100 * scale].contains(&rounded(share, scale))
    };
    let mut scale = 1;
    while shares.iter().any(|share| misleads(share, scale)) {
        scale *= 10;
    }
    let (decimals, sign) =
        (scale.ilog10() as usize, if notation == Notation::Tex { "\\%" } else { "%" });
    let written =
        |share| format!("{:.decimals$}{sign}", rounded(share, scale) as f64 / scale as f64);
    shares.iter().map(written).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_have_the_fewest_decimals_that_keep_them_from_0_and_100() {
        for (parts, whole, wanted) in [
            (&[8, 7, 1, 0][..], 8, "100% 88% 13% 0%"),
            (&[200, 1], 200, "100% 1%"),
            (&[200, 199], 200, "100.0% 99.5%"),
            (&[300, 100, 1, 0], 300, "100.0% 33.3% 0.3% 0.0%"),
            (&[4_999_999], 5_000_000, "99.99998%"),
            (&[0], 0, "0%"),
        ] {
            let shares: Vec<_> = parts.iter().map(|&part| (part, whole)).collect();
            assert_eq!(percentages(&shares, Notation::Text).join(" "), wanted);
        }
    }
}
