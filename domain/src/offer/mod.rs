//! A commercial offer, as typed building blocks. Each block names the clause that it comes from.
//!
//! These types have the shape of the offer's TOML file, and a published offer is stored in that shape.

mod check;
mod clause;
mod coverage;
mod defaults;
mod describe;
mod doubts;
mod file;
mod life;
mod payment;
mod price;
mod sanctions;
mod titles;

use std::collections::{BTreeMap, BTreeSet};

pub use clause::Clause;
pub use describe::{Change, Provision};
pub use file::{Mistake, read_toml};
use indexmap::IndexMap;
pub use life::{CutOff, Joining, Period, Start, StartRule, Switch, Term, VolumeCorrection, Volumes};
pub use payment::{Advance, AdvancePrice, FinalInvoice, Instalment, InstalmentMonth, TariffDay, WhenLate};
pub use price::{Component, HourlyVolume, LateMargin, PriceOrTerm, Rate, Zone};
pub use sanctions::{
    AdvancesDue, ChargesFrom, ExcessBase, LateCharges, NoConsumption, OverConsumption, Termination, TerminationFine,
    Warnings,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
pub(crate) use titles::usual_series_title;

use crate::ids::Name;
use crate::inputs::SeriesKind;
use crate::parties::Site;
use crate::units::Price;

/// The terms on which a supplier sells, block by block.
///
/// ```
/// use dohovir_domain::Catalog;
/// use dohovir_domain::offer::Offer;
///
/// let file = r#"
/// extends = "dniprostal-vv1"
/// id = "made-up"
/// title = "A made-up offer"
/// joining.until = "2030-12-31"
/// term.ends = "2030-12-31"
/// "#;
/// let offer = Offer::parse(file, &Catalog::built_in()?).map_err(|mistakes| format!("{mistakes:?}"))?;
/// assert!(offer.is_open("2030-06-01".parse()?));
/// assert_eq!(offer.blank_terms().map(|term| term.as_str()).collect::<Vec<_>>(), ["margin"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(description = "The terms on which a supplier sells, block by block.")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Offer {
    pub id: Name,
    pub title: String,
    pub joining: Joining,
    pub(crate) start: Start,
    pub term: Term,
    pub switch: Switch,
    pub termination: Termination,
    pub volumes: Volumes,
    pub volume_correction: VolumeCorrection,
    /// The parts of the price, in the order of an invoice's lines.
    pub price: IndexMap<Name, Component>,
    pub late_margin: Option<LateMargin>,
    pub advance: Option<Advance>,
    pub advance_price: Option<AdvancePrice>,
    pub final_invoice: FinalInvoice,
    pub late_charges: LateCharges,
    pub(crate) over_consumption: Option<OverConsumption>,
    pub no_consumption: Option<NoConsumption>,
    pub warnings: Warnings,
    /// What Ukrainian pages and papers call its series.
    #[serde(default)]
    pub(crate) series_titles: BTreeMap<Name, String>,
}

/// What a contract must give before an offer can bill one of its sites.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Lack {
    Term(Name),
    DistributionTariff,
}

impl Offer {
    /// The parts of the price that a site pays, each with the item that it is billed as.
    pub(crate) fn components<'a>(&'a self, site: &'a Site) -> impl Iterator<Item = (&'a Name, &'a Component)> {
        self.items().filter(|(_, component)| component.applies_to(site.group, site.grid))
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = (&Name, &Component)> {
        self.price.iter().map(|(key, component)| (component.item.as_ref().unwrap_or(key), component))
    }

    /// Equal, and with the price's parts in the same order, on which a percentage depends.
    pub fn repeats(&self, other: &Offer) -> bool {
        self == other && self.price.keys().eq(other.price.keys())
    }

    /// With no advance to fix a declared volume, the day on which it is due does.
    pub(crate) fn limits_volume_without_advance(&self) -> bool {
        self.advance.is_none() && self.volume_correction.has_limits()
    }

    /// Whether the site's price depends on its hourly plan.
    pub fn needs_plan(&self, site: &Site) -> bool {
        self.components(site).any(|(_, component)| component.rate.needs_plan())
    }

    /// The prices that the offer leaves for each contract to fill in.
    pub fn blank_terms(&self) -> impl Iterator<Item = &Name> {
        self.price.values().filter_map(|component| component.rate.term())
    }

    /// What the site's price needs and the contract does not give, each with the clause that needs it.
    pub fn lacks<'a>(
        &'a self,
        site: &'a Site,
        terms: &'a BTreeMap<Name, Price>,
    ) -> impl Iterator<Item = (Lack, &'a Clause)> {
        self.components(site).filter_map(|(_, Component { rate, clause, .. })| {
            let term = rate.term().filter(|term| !terms.contains_key(*term)).cloned().map(Lack::Term);
            let untariffed = *rate == Rate::Distribution && site.distribution.is_none();
            Some((term.or(untariffed.then_some(Lack::DistributionTariff))?, clause))
        })
    }

    /// The prices that the file itself sets, each with its block.
    pub fn set_prices(&self) -> impl Iterator<Item = (String, Price)> {
        let parts = self.price.iter().filter_map(|(key, component)| match component.rate.base()? {
            PriceOrTerm::Price(price) => Some((format!("price.{key}"), *price)),
            PriceOrTerm::Term(_) => None,
        });
        parts.chain(self.late_margin.as_ref().map(|rule| ("late_margin".into(), rule.price)))
    }

    pub fn series(&self) -> BTreeSet<Name> {
        self.series_read().into_iter().map(|(name, _)| name).collect()
    }

    /// The series that the offer names, each with the kind that it must have.
    pub fn series_read(&self) -> Vec<(Name, SeriesKind)> {
        let basis = self.advance_price.as_ref().and_then(|price| price.series.as_ref());
        let monthly = basis.into_iter().chain(self.no_consumption.as_ref().map(|fine| &fine.series));
        (self.price.values().flat_map(|component| component.rate.series_read()))
            .chain(monthly.map(|name| (name, SeriesKind::Monthly)))
            .map(|(name, kind)| (name.clone(), kind))
            .collect()
    }
}

/// The known word that `given` is likely a slip for.
fn nearest<'a>(given: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (given, most_slips) = (given.to_lowercase(), (given.chars().count() / 3).min(3));
    let slips = known.map(|word| (strsim::damerau_levenshtein(&given, word), word));
    slips.filter(|(slips, _)| *slips <= most_slips).min().map(|(_, word)| word)
}
