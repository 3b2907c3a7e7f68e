//! What an offer may say, and seldom means.

use rust_decimal::Decimal;

use super::{Offer, Rate, nearest};
use crate::{Catalog, Name, Percent, Text, items};

/// A coefficient below this is likely a ratio with a percent sign: `1.1%` for 110%.
const LEAST_USUAL_PERCENT: i64 = 5;

impl Offer {
    /// Likely slips. None of them stops the offer from being published.
    pub fn doubts(&self, catalog: &Catalog) -> Vec<Text> {
        let alone = [self.doubt_of_term(), self.doubt_of_instalments()].into_iter().flatten();
        (alone.chain(self.doubts_of_coefficients()))
            .chain(self.doubts_of_names(catalog))
            .chain(self.doubts_of_titles())
            .collect()
    }

    fn doubt_of_term(&self) -> Option<Text> {
        let (term, closes) = (&self.term, self.joining.until);
        let ends = term.ends.filter(|_| term.at_least.is_none())?;
        closes.map_or(term.prolonged_by.is_none(), |closes| ends < closes).then(|| {
            let later = match term.prolonged_by {
                Some(_) => say!("joins a prolonged term", "приєднається до продовженого строку"),
                None => say!("is refused", "не буде прийнято"),
            };
            say!(
                "The first term ends on {ends}, before the offer closes, so a contract that starts later {later}. If that is not meant, set `term.ends` or `term.at_least`.",
                "Перший строк спливає {ends:#}, раніше за закриття пропозиції, тож договір із пізнішим початком {later:#}. Якщо це не так, змініть «term.ends» або «term.at_least»."
            )
        })
    }

    fn doubt_of_instalments(&self) -> Option<Text> {
        let advance = self.advance.as_ref().filter(|advance| advance.instalments.len() > 1)?;
        let shares = || advance.instalments.iter().map(|part| part.share);
        (shares().map(Percent::value).sum::<Decimal>() == Percent::ALL.value()).then(|| {
            say!(
                "The instalments' shares, {all}, add up to 100%, but they are cumulative, so only {last} is paid ahead. If all is to be, the last share is \"100%\".",
                "Частки платежів ({all:#}) у сумі дають 100%, але їх указують наростальним підсумком, тож наперед сплачується лише {last:#}. Для повної оплати остання частка має бути \"100%\".",
                all = Text::list(shares()),
                last = advance.last_share()
            )
        })
    }

    fn doubts_of_coefficients(&self) -> impl Iterator<Item = Text> {
        let of_advance = self.advance_price.iter().flat_map(|rule| rule.own_price.into_iter().chain([rule.factor]));
        let zones = self.price.values().flat_map(|component| match &component.rate {
            Rate::Zones { zones, .. } => zones.as_slice(),
            _ => &[],
        });
        let is_tiny = |share: &Percent| !share.value().is_zero() && share.value() < LEAST_USUAL_PERCENT.into();
        of_advance.chain(zones.map(|zone| zone.coefficient)).filter(is_tiny).map(|share| {
            say!(
                "A coefficient of {share} leaves almost nothing of the price. If a ratio is meant, write \"{meant}\".",
                "Коефіцієнт {share:#} майже обнуляє ціну. Якщо це множник, запишіть \"{meant}\".",
                meant = Percent::new(share.value() * Decimal::ONE_HUNDRED)
            )
        })
    }

    fn doubts_of_names(&self, catalog: &Catalog) -> Vec<Text> {
        let built_in = catalog.offers.values().flatten().filter(|published| published.day.is_none());
        let known: Vec<Name> =
            built_in.flat_map(|published| published.offer.series()).chain(catalog.series.keys().cloned()).collect();
        let unknown = self.series().into_iter().filter(|name| !known.contains(name)).map(|name| {
            let remedy = nearest(name.as_str(), known.iter().map(Name::as_str)).map_or_else(
                || say!("Invoices will wait for `series import {name}`.", "Рахунки чекатимуть на його значення."),
                |near| say!("Did you mean {near}?", "Можливо, має бути {near}?"),
            );
            say!(
                "The series {name} is not a usual one, and the store has no values for it. {remedy}",
                "Ряд {name} не належить до типових, і його значень у сховищі немає. {remedy:#}"
            )
        });
        let misread = self.blank_terms().filter(|term| known.contains(term)).map(|term| {
            say!(
                "{term} stands in place of a price, so each contract must fill it in. To bill by the series of that name, use `rate.hourly`, `rate.monthly` or `rate.tariff`.",
                "{term} стоїть на місці ціни, тож її треба вказати в кожному договорі. Щоб рахувати за рядом із такою назвою, скористайтеся «rate.hourly», «rate.monthly» або «rate.tariff»."
            )
        });
        unknown.chain(misread).collect()
    }

    fn doubts_of_titles(&self) -> Vec<Text> {
        let is_bare = |name: &Name, title: Text| name.as_str().is_ascii() && title.uk.contains(name.as_str());
        let mut bare: Vec<&Name> = self.items().map(|(item, _)| item).collect();
        bare.retain(|item| self.own_title(item).is_none() && is_bare(item, self.item_title(item)));
        bare.dedup();
        let of_items = bare.into_iter().map(|item| {
            let usual = self.items().map(|(other, _)| other).filter(|other| !is_bare(other, items::title(other)));
            let twin = nearest(item.as_str(), usual.map(Name::as_str)).map_or_else(Text::default, |near| {
                say!(" It is billed as well as {near}.", " Її буде нараховано на додачу до {near}.")
            });
            say!(
                "The item {item} has no `title`, so invoices will show that name.{twin}",
                "Стаття {item} не має «title», тож у рахунках буде саме ця назва.{twin:#}"
            )
        });
        let of_series = self
            .series()
            .into_iter()
            .filter(|name| !self.series_titles.contains_key(name) && is_bare(name, self.series_title(name)))
            .map(|name| {
                say!(
                    "The series {name} has no title under `[series_titles]`, so consumers will see that name.",
                    "Ряд {name} не має назви в [series_titles], тож споживачі бачитимуть саме це позначення."
                )
            });
        of_items.chain(of_series).collect()
    }
}
