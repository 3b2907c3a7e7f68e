//! What an offer may say, and seldom means.

mod days;
mod figures;

use super::{Offer, Rate, TerminationFine, nearest};
use crate::ids::Name;
use crate::inputs::{Catalog, names};
use crate::invoice::items;
use crate::text::Text;

impl Offer {
    /// Likely slips. None of them stops the offer from being published.
    pub fn doubts(&self, catalog: &Catalog) -> Vec<Text> {
        (self.doubts_of_days().chain(self.doubts_of_figures()))
            .chain(self.doubt_of_energy())
            .chain(self.doubts_of_groups())
            .chain(self.doubt_of_termination())
            .chain(self.doubts_of_rates())
            .chain(self.doubts_of_names(catalog))
            .chain(self.doubts_of_titles())
            .collect()
    }

    fn doubt_of_energy(&self) -> Option<Text> {
        (!self.has_item(&items::ENERGY)).then(|| {
            say!(
                "The price has no item `energy`. If another part is the price of the energy itself, give it `item = \"energy\"`.",
                "У ціні немає статті «energy». Якщо ціною самої електроенергії є інша складова, додайте до неї item = \"energy\"."
            )
        })
    }

    /// Only group A can pay by the hour, so such items are left out.
    fn doubts_of_groups(&self) -> impl Iterator<Item = Text> {
        let mut all: Vec<&Name> =
            self.items().filter(|(_, part)| !part.rate.needs_hourly_meter()).map(|(item, _)| item).collect();
        all.sort();
        all.dedup();
        all.into_iter().flat_map(move |item| {
            let pays = move |group| {
                self.items().any(|(name, part)| name == item && part.group.is_none_or(|only| only == group))
            };
            self.open_groups().filter(move |group| !pays(*group)).map(move |group| {
                say!(
                    "Group {group} may join, and does not pay the item {item}.",
                    "Група {group:#} може приєднатися, але не сплачує статтю {item}."
                )
            })
        })
    }

    fn doubt_of_termination(&self) -> Option<Text> {
        let by_volume = self.termination.fine == Some(TerminationFine::DeclaredVolume);
        self.advance_price.as_ref().filter(|rule| by_volume && rule.needs_own_price()).map(|_| {
            say!(
                "The termination fine is valued at `own_price` alone, so there is no fine until an earlier month with consumption is invoiced. To have one, add `series` or `plus` to [advance_price].",
                "Штраф за розірвання рахується лише за «own_price», тож його не буде, доки немає рахунка за попередній місяць зі споживанням. Щоб він діяв одразу, додайте «series» або «plus» до [advance_price]."
            )
        })
    }

    /// An index can follow any series, since only its ratio counts.
    fn doubts_of_rates(&self) -> impl Iterator<Item = Text> {
        let parts = self.price.values().filter(|part| !matches!(part.rate, Rate::Indexed { .. }));
        (parts.flat_map(|part| part.rate.series_read()).map(|(name, _)| name))
            .chain(self.advance_price.iter().filter_map(|rule| rule.series.as_ref()))
            .chain(self.no_consumption.iter().map(|rule| &rule.series))
            .filter(|name| [names::CPI, names::VAT, names::NBU_RATE].contains(name))
            .map(|name| {
                say!(
                    "The series {name} is in percent, not a price, yet it would be billed as UAH/MWh. A price that follows an index is `rate.indexed`, and VAT is added by itself.",
                    "Ряд {name} — це відсотки, а не ціна, проте його буде нараховано як грн/МВт·год. Ціну, що залежить від індексу, задає «rate.indexed», а ПДВ додається автоматично."
                )
            })
    }

    fn doubts_of_names(&self, catalog: &Catalog) -> Vec<Text> {
        let built_in = catalog.offers.values().flatten().filter(|published| published.day.is_none());
        let known: Vec<Name> =
            built_in.flat_map(|published| published.offer.series()).chain(catalog.series.keys().cloned()).collect();
        let unknown = self.series().into_iter().filter(|name| !known.contains(name)).map(|name| {
            let is_coefficient = self.price.values().any(
                |part| matches!(&part.rate, Rate::Hourly { coefficient: Some(coefficient), .. } if *coefficient == name),
            );
            let effect = match is_coefficient {
                true => say!(
                    "It counts as 1 in a month with no values, and invoices do not wait for `series import {name}`.",
                    "У місяці без значень він дорівнює 1, і рахунки на нього не чекають."
                ),
                false => say!("Invoices will wait for `series import {name}`.", "Рахунки чекатимуть на його значення."),
            };
            let near = nearest(name.as_str(), known.iter().map(Name::as_str));
            let near = near.map(|near| say!("Did you mean {near}?", "Можливо, має бути {near}?"));
            let remedy = Text::join([&effect].into_iter().chain(&near), " ");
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
