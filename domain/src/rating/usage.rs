//! What a month used, as its invoice states it.

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::parties::Group;
use crate::time::Days;
use crate::units::{Energy, Exact, Money};

/// What a month's bill rests on, besides prices.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Usage {
    pub days: Days,
    pub kwh: Energy,
    /// Of the sites whose price needs a plan.
    pub(crate) planned_kwh: Energy,
    pub(crate) paid_late: bool,
    pub groups: Vec<GroupUse>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct GroupUse {
    pub group: Group,
    pub kwh: Energy,
    pub net: Money,
    /// UAH/kWh without VAT, to five decimals.
    pub mean_price: Option<Decimal>,
}

impl Usage {
    /// The whole contract's UAH/kWh without VAT, to five decimals.
    pub(crate) fn mean_price(&self) -> Option<Decimal> {
        mean_price(self.net(), self.kwh)
    }

    pub fn net(&self) -> Money {
        self.groups.iter().map(|used| used.net).sum()
    }
}

/// UAH/kWh, to five decimals.
pub(crate) fn mean_price(net: Money, volume: Energy) -> Option<Decimal> {
    (Exact::from(net) / volume.kwh()).round(5).ok()
}
