//! A commercial offer, as typed building blocks. Each block names the clause that it comes from.
//!
//! These types have the shape of the offer's TOML file, and a published offer is stored in that shape.

mod check;
mod clause;
mod describe;
mod life;
mod parse;
mod payment;
mod price;
mod sanctions;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub use clause::Clause;
pub use describe::Provision;
pub use life::{CutOff, Joining, Period, Start, StartRule, Switch, Term, VolumeCorrection, Volumes};
pub use parse::Mistake;
pub use payment::{Advance, AdvancePrice, FinalInvoice, Instalment, InstalmentMonth, TariffDay, WhenLate};
pub use price::{Component, HourlyVolume, LateMargin, PriceOrTerm, Rate, Zone};
pub use sanctions::{
    AdvancesDue, ChargesFrom, ExcessBase, LateCharges, NoConsumption, OverConsumption, Termination, TerminationFine,
    Warnings,
};

use crate::{Name, SeriesKind, Site};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
}

impl Offer {
    /// The parts of the price that a site pays, each with the item that it is billed as.
    pub(crate) fn components<'a>(&'a self, site: &'a Site) -> impl Iterator<Item = (&'a Name, &'a Component)> {
        self.items().filter(|(_, component)| component.applies_to(site))
    }

    fn items(&self) -> impl Iterator<Item = (&Name, &Component)> {
        self.price.iter().map(|(key, component)| (component.item.as_ref().unwrap_or(key), component))
    }

    /// Whether the site's price depends on its hourly plan.
    pub fn needs_plan(&self, site: &Site) -> bool {
        self.components(site).any(|(_, component)| component.rate.needs_plan())
    }

    /// The prices that the offer leaves for each contract to fill in.
    pub fn blank_terms(&self) -> impl Iterator<Item = &Name> {
        self.price.values().filter_map(|component| component.rate.term())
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

const fn yes() -> bool {
    true
}

const fn number<const VALUE: u8>() -> u8 {
    VALUE
}

const fn whole() -> crate::Percent {
    crate::Percent::ALL
}
