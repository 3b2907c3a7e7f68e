use std::ops::AddAssign;

use dohovir_domain::{Money, Standing};
use schemars::JsonSchema;
use serde::Serialize;

use crate::balance::OpenDebt;

/// Open debt on both accounts, by the days that it is overdue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Aging {
    pub not_due: Money,
    pub(crate) days_1_30: Money,
    pub(crate) days_31_60: Money,
    pub(crate) days_61_90: Money,
    pub(crate) days_over_90: Money,
    pub total: Money,
}

impl Aging {
    pub fn of(standing: &Standing<'_>) -> Aging {
        let mut aging = Aging::default();
        for debt in OpenDebt::all(standing) {
            *match standing.day - debt.due {
                _ if !debt.overdue => &mut aging.not_due,
                ..=30 => &mut aging.days_1_30,
                31..=60 => &mut aging.days_31_60,
                61..=90 => &mut aging.days_61_90,
                _ => &mut aging.days_over_90,
            } += debt.open;
            aging.total += debt.open;
        }
        aging
    }

    /// Youngest first, and the total last.
    pub fn columns(&self) -> [Money; 6] {
        [self.not_due, self.days_1_30, self.days_31_60, self.days_61_90, self.days_over_90, self.total]
    }
}

impl AddAssign for Aging {
    fn add_assign(&mut self, other: Aging) {
        self.not_due += other.not_due;
        self.days_1_30 += other.days_1_30;
        self.days_31_60 += other.days_31_60;
        self.days_61_90 += other.days_61_90;
        self.days_over_90 += other.days_over_90;
        self.total += other.total;
    }
}
