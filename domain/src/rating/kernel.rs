//! Hourly sums on scaled integers.
//!
//! Where the largest volume and price prove that nothing can overflow, a sum runs on 32-bit lanes with the widest
//! vector instructions that the processor has. Any other sum runs on checked 128-bit integers.

use std::ops::Range;

use multiversion::multiversion;
use rust_decimal::Decimal;

use crate::units::Percent;

/// A month of hourly values as integers of one scale. A missing hour is 0; callers check for gaps first.
#[derive(Clone, Debug)]
pub struct Weights {
    wide: Vec<i128>,
    /// Empty unless every value fits.
    narrow: Vec<i32>,
    largest: u128,
    scale: u32,
    whole: bool,
}

impl Weights {
    pub fn new(values: &[Option<Decimal>]) -> Weights {
        let scale = values.iter().flatten().map(Decimal::scale).max().unwrap_or(0);
        let scaled = |value: Decimal| value.mantissa().saturating_mul(10_i128.pow(scale - value.scale()));
        let wide: Vec<i128> = values.iter().map(|value| value.map_or(0, scaled)).collect();
        Weights {
            narrow: wide.iter().map(|value| i32::try_from(*value)).collect::<Result<_, _>>().unwrap_or_default(),
            largest: wide.iter().map(|value| value.unsigned_abs()).max().unwrap_or(0),
            whole: values.iter().all(Option::is_some),
            wide,
            scale,
        }
    }

    /// A value is its integer × 10^-scale.
    pub fn scale(&self) -> u32 {
        self.scale
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.whole
    }

    pub(crate) fn wide(&self, hours: Range<usize>) -> Option<&[i128]> {
        self.wide.get(hours)
    }

    /// The narrow values, if their products with numbers up to `factor` sum within 64 bits.
    fn narrow(&self, hours: Range<usize>, factor: u128) -> Option<&[i32]> {
        let bound = self.largest.checked_mul(factor)?.checked_mul(hours.len() as u128)?;
        self.narrow.get(hours).filter(|_| bound <= i64::MAX as u128 && factor <= i32::MAX as u128)
    }
}

/// A plan's band of tolerance: from `low` / `unit` of the plan to `high` / `unit` of it.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    low: i128,
    high: i128,
    unit: i128,
}

impl Band {
    pub fn new(tolerance: Percent) -> Band {
        let share = (tolerance.value() / Decimal::ONE_HUNDRED).normalize();
        let unit = 10_i128.pow(share.scale());
        Band { low: (unit - share.mantissa()).max(0), high: unit + share.mantissa(), unit }
    }

    /// [`deviation_cost`] is so many times too large.
    pub fn unit(self) -> i128 {
        self.unit
    }
}

/// Σ Wh × weight over `hours`, none of which is missing; `None` on overflow.
pub fn cost(wh: &[i32], weights: &Weights, hours: Range<usize>) -> Option<i128> {
    let wh = wh.get(hours.clone())?;
    match weights.narrow(hours.clone(), ceiling(wh)) {
        Some(weights) => Some(narrow_cost(wh, weights).into()),
        None => dot(wh.iter().map(|wh| Some(i128::from(*wh))), weights.wide(hours)?),
    }
}

/// Σ weight × the Wh outside the plan's band × the band's unit; `None` on overflow.
pub fn deviation_cost(wh: &[i32], plan: &[i32], band: Band, weights: &Weights, hours: Range<usize>) -> Option<i128> {
    let (wh, plan) = (wh.get(hours.clone())?, plan.get(hours.clone())?);
    let factor = (ceiling(wh) | ceiling(plan) | 1).checked_mul(band.high.unsigned_abs())?;
    if let Some(weights) = weights.narrow(hours.clone(), factor) {
        return Some(
            narrow_deviation(wh, plan, [band.low, band.high, band.unit].map(|edge| edge as i32), weights).into(),
        );
    }
    let outside = |(wh, plan): (&i32, &i32)| {
        let (used, plan) = (band.unit.checked_mul((*wh).into())?, i128::from(*plan));
        Some((used - band.high.checked_mul(plan)?).max(band.low * plan - used).max(0))
    };
    dot(wh.iter().zip(plan).map(outside), weights.wide(hours)?)
}

/// Σ left × right; `None` on overflow.
pub(crate) fn dot(left: impl Iterator<Item = Option<i128>>, right: &[i128]) -> Option<i128> {
    left.zip(right).try_fold(0_i128, |sum, (left, right)| sum.checked_add(left?.checked_mul(*right)?))
}

/// No value is above this. A negative one makes it too large for the narrow path.
#[multiversion(targets("x86_64+avx2"))]
fn ceiling(values: &[i32]) -> u128 {
    values.iter().fold(0, |all, value| all | value.cast_unsigned()).into()
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn narrow_cost(wh: &[i32], weights: &[i32]) -> i64 {
    wh.iter().zip(weights).map(|(wh, weight)| i64::from(*wh) * i64::from(*weight)).sum()
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn narrow_deviation(wh: &[i32], plan: &[i32], band: [i32; 3], weights: &[i32]) -> i64 {
    let [low, high, unit] = band;
    let hours = wh.iter().zip(plan).zip(weights);
    hours
        .map(|((wh, plan), weight)| {
            let outside = (wh * unit - plan * high).max(plan * low - wh * unit).max(0);
            i64::from(outside) * i64::from(*weight)
        })
        .sum()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn hours() -> impl Strategy<Value = Vec<(i32, i32, Decimal)>> {
        let sizes = (prop_oneof![Just(5_000), Just(150_000_000), Just(2_000_000_000)], 0..=8_u32, 3..=11_u32);
        sizes.prop_flat_map(|(most_wh, scale, digits)| {
            let price = (-(10_i64.pow(digits))..10_i64.pow(digits)).prop_map(move |units| Decimal::new(units, scale));
            prop::collection::vec((0..=most_wh, 0..=most_wh, price), 1..=745)
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_kernel_equals_plain_decimals(hours in hours(), tenths in 0..=1000_i64, skipped in 0..30_usize) {
            let wh: Vec<i32> = hours.iter().map(|hour| hour.0).collect();
            let plan: Vec<i32> = hours.iter().map(|hour| hour.1).collect();
            let weights = Weights::new(&hours.iter().map(|hour| Some(hour.2)).collect::<Vec<_>>());
            let range = skipped.min(hours.len())..hours.len();
            let tolerance = Decimal::new(tenths, 3);
            let (mut energy, mut deviation) = (Decimal::ZERO, Decimal::ZERO);
            for &(used, planned, price) in &hours[range.clone()] {
                let (used, planned) = (Decimal::from(used), Decimal::from(planned));
                energy += used * price;
                let (over, under) = (used - planned * (Decimal::ONE + tolerance), planned * (Decimal::ONE - tolerance) - used);
                deviation += over.max(under).max(Decimal::ZERO) * price;
            }

            let band = Band::new(Percent::new(Decimal::new(tenths, 1)));
            let decimal = |sum: Option<i128>| Decimal::from_i128_with_scale(sum.unwrap(), weights.scale());
            prop_assert_eq!(decimal(cost(&wh, &weights, range.clone())), energy);
            let sum = deviation_cost(&wh, &plan, band, &weights, range);
            prop_assert_eq!(decimal(sum) / Decimal::from(band.unit()), deviation);
        }
    }
}
