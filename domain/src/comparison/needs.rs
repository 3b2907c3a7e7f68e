//! What has to be supposed before an offer can be priced without a contract.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rust_decimal::Decimal;

use crate::ids::Name;
use crate::invoice::items;
use crate::offer::{Offer, Rate};
use crate::parties::Site;
use crate::text::Text;
use crate::units::Price;

impl Offer {
    /// The series whose value in the month of signing its price rests on.
    pub fn indexes(&self) -> impl Iterator<Item = &Name> {
        self.price.values().filter_map(|component| match &component.rate {
            Rate::Indexed { series, .. } => Some(series),
            Rate::Fixed(_)
            | Rate::Monthly(_)
            | Rate::Tariff(_)
            | Rate::Distribution
            | Rate::Hourly { .. }
            | Rate::Profiled { .. }
            | Rate::Deviation { .. }
            | Rate::Percentage { .. }
            | Rate::Zones { .. } => None,
        })
    }

    /// Every item that its final invoice can have.
    pub fn billed_items(&self) -> IndexSet<Name> {
        let parts = self.items().map(|(item, _)| item.clone());
        parts.chain(self.late_margin.as_ref().map(|_| items::LATE_MARGIN)).collect()
    }

    /// A blank term as a consumer knows it: by the item that it prices.
    pub fn term_title(&self, term: &Name) -> Text {
        let found = self.items().find(|(_, component)| component.rate.term() == Some(term));
        let Some((item, component)) = found else { return Text::of(term) };
        let title = self.item_title(item);
        component.group.map_or(title.clone(), |group| say!("{title}, group {group}", "{title:#}, група {group:#}"))
    }

    /// Names the terms that these sites need and lack. Each gets a zero, so that a calculation can go on to its other gaps.
    pub fn stand_in_for_terms(&self, sites: &[&Site], terms: &mut BTreeMap<Name, Price>) -> Option<Text> {
        let mut lacking = Vec::new();
        for term in sites.iter().flat_map(|site| self.components(site)).filter_map(|(_, one)| one.rate.term()) {
            if !terms.contains_key(term) {
                terms.insert(term.clone(), Price::from_per_mwh(Decimal::ZERO));
                lacking.push(say!(
                    "no price is given for the term {term}",
                    "не вказано договірну ціну «{title:#}»",
                    title = self.term_title(term)
                ));
            }
        }
        (!lacking.is_empty()).then(|| Text::join(&lacking, "; "))
    }
}
