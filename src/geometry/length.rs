//! Lengths with their units. Two of a kind can be added and compared, and their ratio is a bare
//! number. Each operation is exactly that of the `f64` inside.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

macro_rules! length {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Default)]
        pub struct $name(pub f64);

        impl $name {
            pub const ZERO: Self = Self(0.0);
            pub const MAX: Self = Self(f64::MAX);

            pub fn max(self, other: Self) -> Self {
                Self(self.0.max(other.0))
            }

            pub fn total_cmp(&self, other: &Self) -> Ordering {
                self.0.total_cmp(&other.0)
            }
        }

        impl Add for $name {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl Sub for $name {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl Neg for $name {
            type Output = Self;
            fn neg(self) -> Self {
                Self(-self.0)
            }
        }

        impl Mul<f64> for $name {
            type Output = Self;
            fn mul(self, factor: f64) -> Self {
                Self(self.0 * factor)
            }
        }

        impl Mul<$name> for f64 {
            type Output = $name;
            fn mul(self, length: $name) -> $name {
                $name(self * length.0)
            }
        }

        impl Div<f64> for $name {
            type Output = Self;
            fn div(self, divisor: f64) -> Self {
                Self(self.0 / divisor)
            }
        }

        impl Div for $name {
            type Output = f64;
            fn div(self, other: Self) -> f64 {
                self.0 / other.0
            }
        }

        impl AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                self.0 += other.0;
            }
        }

        impl SubAssign for $name {
            fn sub_assign(&mut self, other: Self) {
                self.0 -= other.0;
            }
        }

        impl MulAssign<f64> for $name {
            fn mul_assign(&mut self, factor: f64) {
                self.0 *= factor;
            }
        }

        impl Sum for $name {
            fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
                Self(lengths.map(|length| length.0).sum())
            }
        }
    };
}

length! {
    /// A length on paper, in millimetres.
    Mm
}

length! {
    /// A length in ems, which grows with the size of the type.
    Em
}

impl Mm {
    pub const INFINITY: Self = Self(f64::INFINITY);

    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    pub fn clamp(self, least: Self, most: Self) -> Self {
        Self(self.0.clamp(least.0, most.0))
    }

    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// The millimetres as the vector kernels of the page and their costs take them.
    #[inline(always)]
    pub const fn to_f32(self) -> f32 {
        self.0 as f32
    }

    pub fn from_f32(millimetres: f32) -> Self {
        Self(millimetres.into())
    }
}

impl From<Mm> for f64 {
    fn from(length: Mm) -> f64 {
        length.0
    }
}

/// The bare number, with the precision that is asked for. Fingerprints of figures contain it.
impl fmt::Display for Mm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

/// The length on paper in type whose em is as long as the right operand.
impl Mul<Mm> for Em {
    type Output = Mm;
    fn mul(self, em: Mm) -> Mm {
        self.0 * em
    }
}
