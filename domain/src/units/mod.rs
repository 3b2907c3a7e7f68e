//! Money, energy and prices. Each is exact, and bounded where it enters, so sums of them cannot overflow.

/// Sums and differences for a type that wraps an integer.
macro_rules! additive {
    ($type:ident) => {
        impl $type {
            pub const ZERO: $type = $type(0);

            pub fn is_zero(self) -> bool {
                self.0 == 0
            }

            pub fn is_positive(self) -> bool {
                self.0 > 0
            }
        }

        impl std::ops::Add for $type {
            type Output = $type;
            fn add(self, other: $type) -> $type {
                $type(self.0 + other.0)
            }
        }

        impl std::ops::Sub for $type {
            type Output = $type;
            fn sub(self, other: $type) -> $type {
                $type(self.0 - other.0)
            }
        }

        impl std::ops::Neg for $type {
            type Output = $type;
            fn neg(self) -> $type {
                $type(-self.0)
            }
        }

        impl std::ops::AddAssign for $type {
            fn add_assign(&mut self, other: $type) {
                self.0 += other.0;
            }
        }

        impl std::ops::SubAssign for $type {
            fn sub_assign(&mut self, other: $type) {
                self.0 -= other.0;
            }
        }

        impl std::iter::Sum for $type {
            fn sum<I: Iterator<Item = $type>>(values: I) -> $type {
                $type(values.map(|value| value.0).sum())
            }
        }
    };
}

mod energy;
mod exact;
mod money;
mod price;

pub use energy::Energy;
pub(crate) use exact::{Exact, Overflow};
pub use money::Money;
pub use price::{Percent, Price};
use rust_decimal::Decimal;

/// `value` in units of 10^-`scale`, if it has no finer digits.
fn scaled(value: Decimal, scale: u32) -> Option<i128> {
    let value = value.normalize();
    Some(value.mantissa() * 10_i128.pow(scale.checked_sub(value.scale())?))
}
