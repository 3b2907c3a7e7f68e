//! The blocks of which a price is made.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::clause::Clause;
use super::defaults::{as_typed, yes};
use crate::ids::Name;
use crate::inputs::SeriesKind;
use crate::parties::{Grid, Group};
use crate::text::Invalid;
use crate::units::{Percent, Price};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Component {
    pub(crate) clause: Clause,
    /// The invoice's item, if that is not the block's own name.
    pub(crate) item: Option<Name>,
    /// What papers and pages call the item.
    pub(crate) title: Option<String>,
    /// Only sites of this group pay it.
    #[serde(default, deserialize_with = "as_typed")]
    pub(crate) group: Option<Group>,
    /// Only sites on this grid pay it.
    #[serde(default, deserialize_with = "as_typed")]
    pub(crate) grid: Option<Grid>,
    pub rate: Rate,
    /// The amount is taken off the bill instead.
    #[serde(default)]
    pub(crate) credit: bool,
}

impl Component {
    pub(super) fn applies_to(&self, group: Group, grid: Grid) -> bool {
        self.group.is_none_or(|only| only == group) && self.grid.is_none_or(|only| only == grid)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rate {
    /// V × one price.
    Fixed(PriceOrTerm),
    /// V × the month's value of a series.
    Monthly(Name),
    /// Each day's volume × that day's value of a series.
    Tariff(Name),
    /// The same, with the distribution tariff that the site names.
    Distribution,
    /// Σ volume × price × coefficient, hour by hour. The coefficient is 1 in a month that has none.
    Hourly {
        series: Name,
        coefficient: Option<Name>,
        #[serde(default)]
        volume: HourlyVolume,
    },
    /// V × the hourly price, averaged with a load shape as the weights.
    Profiled { series: Name, profile: Name },
    /// Σ share × price × the volume outside the plan's band, hour by hour.
    Deviation { series: Name, tolerance: Percent, share: Percent },
    /// V × base × the series' value now / its value in the month of signing × (1 + markup).
    Indexed {
        base: PriceOrTerm,
        series: Name,
        #[serde(default)]
        markup: Percent,
    },
    /// A share of items that stand earlier in the offer.
    Percentage { share: Percent, of: Vec<Name> },
    /// Each zone's volume × its coefficient × one price, fixed or from a monthly series.
    Zones { price: Option<PriceOrTerm>, series: Option<Name>, zones: Vec<Zone> },
}

/// Which of an hour's volumes is priced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum HourlyVolume {
    #[default]
    Metered,
    Planned,
    /// What was taken above the plan.
    Excess,
    /// What was planned and not taken.
    Shortfall,
}

/// The hours from one reading of Kyiv's clock to another, which may be past midnight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Zone {
    pub(crate) from: u8,
    pub(crate) until: u8,
    pub(crate) coefficient: Percent,
}

impl Zone {
    pub(crate) fn holds(&self, clock_hour: u32) -> bool {
        let (from, until) = (u32::from(self.from), u32::from(self.until));
        if from < until { (from..until).contains(&clock_hour) } else { clock_hour >= from || clock_hour < until }
    }
}

/// How long a rate keeps one price.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FlatFor {
    Ever,
    Month,
    /// Until the day of the next tariff.
    Tariff,
}

impl Rate {
    pub(crate) fn needs_plan(&self) -> bool {
        match self {
            Rate::Hourly { volume, .. } => *volume != HourlyVolume::Metered,
            Rate::Deviation { .. } => true,
            Rate::Fixed(_)
            | Rate::Monthly(_)
            | Rate::Tariff(_)
            | Rate::Distribution
            | Rate::Profiled { .. }
            | Rate::Indexed { .. }
            | Rate::Percentage { .. }
            | Rate::Zones { .. } => false,
        }
    }

    pub(super) fn needs_hourly_meter(&self) -> bool {
        match self {
            Rate::Hourly { .. } | Rate::Deviation { .. } | Rate::Zones { .. } => true,
            Rate::Fixed(_)
            | Rate::Monthly(_)
            | Rate::Tariff(_)
            | Rate::Distribution
            | Rate::Profiled { .. }
            | Rate::Indexed { .. }
            | Rate::Percentage { .. } => false,
        }
    }

    /// How often its price changes, if it has one price for every kWh.
    pub(super) fn flat_for(&self) -> Option<FlatFor> {
        match self {
            Rate::Fixed(_) => Some(FlatFor::Ever),
            Rate::Monthly(_) | Rate::Indexed { .. } => Some(FlatFor::Month),
            Rate::Tariff(_) | Rate::Distribution => Some(FlatFor::Tariff),
            Rate::Hourly { .. }
            | Rate::Profiled { .. }
            | Rate::Deviation { .. }
            | Rate::Percentage { .. }
            | Rate::Zones { .. } => None,
        }
    }

    /// A plan can be priced by the hour whatever the meter.
    pub(super) fn needs_hourly_readings(&self) -> bool {
        self.needs_hourly_meter() && !matches!(self, Rate::Hourly { volume: HourlyVolume::Planned, .. })
    }

    /// The one price that it starts from, if that is not a series.
    pub(super) fn base(&self) -> Option<&PriceOrTerm> {
        match self {
            Rate::Fixed(base) | Rate::Indexed { base, .. } | Rate::Zones { price: Some(base), .. } => Some(base),
            Rate::Zones { price: None, .. }
            | Rate::Monthly(_)
            | Rate::Tariff(_)
            | Rate::Distribution
            | Rate::Hourly { .. }
            | Rate::Profiled { .. }
            | Rate::Deviation { .. }
            | Rate::Percentage { .. } => None,
        }
    }

    /// The per-contract term that it reads.
    pub(crate) fn term(&self) -> Option<&Name> {
        match self.base()? {
            PriceOrTerm::Term(name) => Some(name),
            PriceOrTerm::Price(_) => None,
        }
    }

    pub(super) fn series_read(&self) -> Vec<(&Name, SeriesKind)> {
        let (kind, names) = match self {
            Rate::Monthly(series) | Rate::Indexed { series, .. } => (SeriesKind::Monthly, [Some(series), None]),
            Rate::Zones { series, .. } => (SeriesKind::Monthly, [series.as_ref(), None]),
            Rate::Tariff(series) => (SeriesKind::Dated, [Some(series), None]),
            Rate::Hourly { series, coefficient, .. } => (SeriesKind::Hourly, [Some(series), coefficient.as_ref()]),
            Rate::Profiled { series, profile } => (SeriesKind::Hourly, [Some(series), Some(profile)]),
            Rate::Deviation { series, .. } => (SeriesKind::Hourly, [Some(series), None]),
            Rate::Fixed(_) | Rate::Distribution | Rate::Percentage { .. } => return Vec::new(),
        };
        names.into_iter().flatten().map(|name| (name, kind)).collect()
    }
}

/// A price with its unit, or the name of a term that each contract fills in.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub enum PriceOrTerm {
    Price(Price),
    Term(Name),
}

serde_as_text!(PriceOrTerm);
schema_as_text!(PriceOrTerm, "A price with its unit, or the name of a term that each contract fills in.");

impl FromStr for PriceOrTerm {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<PriceOrTerm, Invalid> {
        if text.starts_with(char::is_alphabetic) {
            text.parse().map(PriceOrTerm::Term)
        } else {
            text.parse().map(PriceOrTerm::Price)
        }
    }
}

impl fmt::Display for PriceOrTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PriceOrTerm::Price(price) => price.fmt(f),
            PriceOrTerm::Term(name) => name.fmt(f),
        }
    }
}

/// A higher margin for a month that was paid late.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct LateMargin {
    pub(crate) clause: Clause,
    pub(crate) price: Price,
    /// A late advance brings it too.
    #[serde(default = "yes")]
    pub(crate) advances: bool,
}
