//! What a comparison finds.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use crate::ids::Name;
use crate::invoice::items;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::{Energy, Money};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Comparison {
    pub from: Month,
    pub until: Month,
    /// Cheapest first; those that cannot be priced come last.
    pub offers: Vec<OfferCost>,
    /// What a real contract was billed for the period, in the order of the months.
    pub billed: Vec<BilledRun>,
    /// For a running contract: the next day from which another offer can hold, and the last day for that notice.
    pub switch_from: Option<Day>,
    pub last_notice_day: Option<Day>,
    /// Why distribution is in no total, if it is not.
    pub distribution_left_out: Option<Text>,
}

/// Months in a row that were billed under one offer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct BilledRun {
    pub offer: Name,
    pub from: Month,
    pub until: Month,
    /// Their final invoices and corrections, with VAT.
    pub total: Money,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct OfferCost {
    pub offer: Name,
    /// None for a file.
    pub offer_version: Option<u32>,
    pub title: String,
    /// The contract's offer today.
    pub own: bool,
    /// For an indexed price: the month in which it is taken to have been signed.
    pub signed: Option<Month>,
    /// Why this consumer cannot join it now.
    pub not_open: Option<Text>,
    /// What it would take to price it.
    pub missing: Option<Text>,
    pub cost: Option<Cost>,
    #[serde(skip)]
    pub(crate) item_titles: BTreeMap<Name, Text>,
}

/// Fines and late charges are not in it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Cost {
    pub kwh: Energy,
    /// Without VAT. Distribution is there whoever collects it.
    pub items: IndexMap<Name, Money>,
    pub(crate) net: Money,
    pub vat: Money,
    pub total: Money,
    /// The part of the total that the supplier invoices; the rest goes to the grid operator.
    pub invoiced: Money,
    /// UAH/kWh without VAT.
    pub mean_price: Option<Decimal>,
    /// With VAT.
    pub advances: Option<Money>,
    /// The level of money paid ahead of the final invoices' due dates, if such months followed one another.
    pub tied_up: Option<Money>,
    /// What it would take to price the advances.
    pub advances_missing: Option<Text>,
    /// With VAT.
    pub(crate) months: BTreeMap<Month, Money>,
}

impl Comparison {
    /// The offers that have a cost, cheapest first.
    pub fn priced(&self) -> Vec<(&OfferCost, &Cost)> {
        self.offers.iter().filter_map(|one| Some((one, one.cost.as_ref()?))).collect()
    }

    /// The items of all offers, each once.
    pub fn items(&self) -> Vec<&Name> {
        let all = self.priced().into_iter().flat_map(|(_, cost)| cost.items.keys());
        all.collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    /// What the offers that bill an item call it. If they differ, the contract's own has the say.
    pub fn item_title(&self, item: &Name) -> Text {
        let titles = self.priced().into_iter().filter_map(|(one, _)| Some((!one.own, one.item_titles.get(item)?)));
        titles.min_by_key(|(is_other, _)| *is_other).map_or_else(|| items::title(item), |(_, title)| title.clone())
    }

    /// What a reader must know to take the figures rightly.
    pub fn caveats(&self) -> Vec<Text> {
        let (priced, mut caveats) = (self.priced(), Vec::new());
        if let Some((own, _)) = priced.iter().find(|(one, _)| one.own) {
            let others = self.billed.iter().filter(|run| run.offer != own.offer);
            caveats.extend(others.map(|BilledRun { offer, from, until, total }| {
                let months = if from == until { Text::of(from) } else { say!("{from} to {until}", "{from:#} – {until:#}") };
                say!(
                    "For {months} the contract was billed {total} UAH under {offer}. Here that time is priced under {own}, so the total differs from the invoices.",
                    "За {months:#} виставлено {total:#} грн за пропозицією {offer}. Тут цей час розраховано за чинною пропозицією {own}, тому сума відрізняється від рахунків.",
                    own = own.offer
                )
            }));
        }
        for (one, cost) in &priced {
            let offer = &one.offer;
            caveats.extend(one.signed.filter(|_| !one.own).map(|signed| {
                say!(
                    "The price of {offer} is indexed, and is taken as signed in {signed}.",
                    "Ціна за пропозицією {offer} індексується; за місяць підписання взято {signed:#}."
                )
            }));
            caveats.extend(cost.advances_missing.as_ref().map(|gap| {
                say!(
                    "The advances of {offer} cannot be priced: {gap}.",
                    "Аванси за пропозицією {offer} неможливо розрахувати: {gap:#}."
                )
            }));
        }
        caveats.extend(
            (self.distribution_left_out.as_ref())
                .map(|gap| say!("Distribution is left out: {gap}.", "Розподіл не враховано: {gap:#}.")),
        );
        if priced.iter().any(|(_, cost)| cost.tied_up.is_some_and(Money::is_positive)) {
            caveats.push(say!(
                "The money tied up is the steady level if such months followed one another. Advances for two months can be out at once, so it can exceed one month's.",
                "Кошти в авансах — це сталий рівень за умови, що такі місяці йдуть один за одним. Аванси за сусідні місяці накладаються, тож він може перевищувати аванс за один місяць."
            ));
        }
        caveats
    }
}
