//! Fractions for the steps between an input and the one rounding of a line.

use std::ops::{Add, Div, Mul, Sub};

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};
use rust_decimal::Decimal;

use super::{Energy, Money, Percent, Price};
use crate::text::Number;

/// A figure does not fit the arithmetic, or was divided by zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Overflow;

/// An exact fraction. An overflow anywhere in a formula spoils its result, and shows when that is rounded.
///
/// Money is in hryvnias, energy in MWh and prices in UAH/MWh, so products need no factor.
/// A fraction is reduced only when it would overflow otherwise, since that costs more than all the rest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exact(Option<Ratio<i128>>);

impl Exact {
    pub(crate) const ZERO: Exact = Exact(Some(Ratio::new_raw(0, 1)));
    pub(crate) const ONE: Exact = Exact(Some(Ratio::new_raw(1, 1)));

    /// `mantissa` × 10^-`scale`.
    pub(crate) fn scaled(mantissa: i128, scale: u32) -> Exact {
        Exact(10_i128.checked_pow(scale).map(|denominator| Ratio::new_raw(mantissa, denominator)))
    }

    /// In units of 10^-`decimals`, half away from zero.
    fn rounded(self, decimals: u32) -> Result<i128, Overflow> {
        let value = (self / Exact::scaled(1, decimals)).0.ok_or(Overflow)?;
        let (numerator, denominator) = (*value.numer(), *value.denom());
        let rest = (numerator % denominator).abs();
        Ok(numerator / denominator + if rest >= denominator - rest { numerator.signum() } else { 0 })
    }

    pub(crate) fn round(self, decimals: u32) -> Result<Decimal, Overflow> {
        Decimal::try_from_i128_with_scale(self.rounded(decimals)?, decimals).map_err(|_| Overflow)
    }

    pub(crate) fn to_money(self) -> Result<Money, Overflow> {
        Money::from_kopecks(self.rounded(2)?).ok_or(Overflow)
    }

    /// A volume in MWh, cut down to the watt-hour.
    pub(crate) fn whole_wh(self) -> Result<Energy, Overflow> {
        let (numerator, denominator) = (self * 1_000_000).0.ok_or(Overflow)?.into_raw();
        let wh = numerator.div_euclid(denominator);
        Ok(Energy::from_wh(wh.try_into().map_err(|_| Overflow)?))
    }

    pub(crate) fn exceeds(self, other: impl Into<Exact>) -> Result<bool, Overflow> {
        Ok(*(self - other).0.ok_or(Overflow)?.numer() > 0)
    }
}

/// To six decimals, with `…` if there are more.
impl std::fmt::Display for Exact {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Ok(shown) = self.round(6) else { return f.write_str("?") };
        Number(shown.normalize()).fmt(f)?;
        if (*self - shown).0.is_some_and(|rest| *rest.numer() == 0) { Ok(()) } else { f.write_str("…") }
    }
}

/// A numerator and a denominator.
type Parts = (i128, i128);

fn plus((a, b): Parts, (c, d): Parts) -> Option<Parts> {
    Some((a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?))
}

fn minus(left: Parts, (c, d): Parts) -> Option<Parts> {
    plus(left, (c.checked_neg()?, d))
}

fn times((a, b): Parts, (c, d): Parts) -> Option<Parts> {
    Some((a.checked_mul(c)?, b.checked_mul(d)?))
}

fn over(left: Parts, (c, d): Parts) -> Option<Parts> {
    times(left, (d, c)).filter(|_| c > 0)
}

macro_rules! operator {
    ($trait:ident, $method:ident, $unreduced:ident, $checked:ident) => {
        impl<T: Into<Exact>> $trait<T> for Exact {
            type Output = Exact;
            fn $method(self, other: T) -> Exact {
                Exact(self.0.zip(other.into().0).and_then(|(left, right)| {
                    $unreduced(left.into_raw(), right.into_raw())
                        .map(|(numerator, denominator)| Ratio::new_raw(numerator, denominator))
                        .or_else(|| left.reduced().$checked(&right.reduced()))
                }))
            }
        }
    };
}

operator!(Add, add, plus, checked_add);
operator!(Sub, sub, minus, checked_sub);
operator!(Mul, mul, times, checked_mul);
operator!(Div, div, over, checked_div);

impl std::iter::Sum for Exact {
    fn sum<I: Iterator<Item = Exact>>(values: I) -> Exact {
        values.fold(Exact::ZERO, Add::add)
    }
}

impl From<i32> for Exact {
    fn from(value: i32) -> Exact {
        Exact::scaled(value.into(), 0)
    }
}

impl From<Decimal> for Exact {
    fn from(value: Decimal) -> Exact {
        Exact::scaled(value.mantissa(), value.scale())
    }
}

impl From<Money> for Exact {
    fn from(money: Money) -> Exact {
        Exact::scaled(money.kopecks(), 2)
    }
}

impl From<Energy> for Exact {
    fn from(energy: Energy) -> Exact {
        Exact::scaled(energy.wh().into(), 6)
    }
}

impl From<Price> for Exact {
    fn from(price: Price) -> Exact {
        price.per_mwh().into()
    }
}

impl From<Percent> for Exact {
    fn from(share: Percent) -> Exact {
        Exact::scaled(share.value().mantissa(), share.value().scale() + 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_round_away_from_zero() {
        let kopecks = [125, -125, 124, -124].map(|mills| Exact::scaled(mills, 3).to_money().unwrap().kopecks());
        assert_eq!(kopecks, [13, -13, 12, -12]);
    }

    #[test]
    fn a_long_formula_is_reduced_before_it_overflows() {
        let sum: Exact = (0..100).map(|_| Exact::scaled(1, 14) / -3).sum();
        assert_eq!((sum * Exact::scaled(3 * 10_i128.pow(30), 18)).to_money().unwrap().kopecks(), -100);
    }

    #[test]
    fn an_overflow_or_a_division_by_zero_spoils_the_whole_formula() {
        let huge = Exact::scaled(i128::MAX, 0);
        assert_eq!((huge * huge * Exact::ZERO).to_money(), Err(Overflow));
        assert_eq!((Exact::ONE / 0 + 1).to_money(), Err(Overflow));
    }
}
