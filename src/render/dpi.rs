//! The resolution of a PNG.

use std::ops::RangeInclusive;

use crate::diagnostic::{Diagnostic, Result, quoted};

/// The resolutions that are written, in pixels per inch. Below them no letter can be read, and
/// above them no printer gains.
const ALLOWED: RangeInclusive<u32> = 30..=2400;

/// Pixels per inch.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dpi(u32);

impl Default for Dpi {
    fn default() -> Self {
        Self(300)
    }
}

impl Dpi {
    pub fn parse(text: &str) -> Result<Self> {
        let dpi = text.trim().parse().ok().filter(|dpi| ALLOWED.contains(dpi));
        dpi.map(Self).ok_or_else(|| {
            let (least, most) = ALLOWED.into_inner();
            Diagnostic::error(format!("{} is no resolution that dimtex writes", quoted(text)))
                .hint(format!("`dpi` is a whole number from {least} to {most}"))
        })
    }

    pub fn get(self) -> u32 {
        self.0
    }
}
