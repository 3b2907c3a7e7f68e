//! Mistakes that an offer's types alone let through.

use std::collections::BTreeMap;

use super::file::{Path, constant_factor};
use super::{Component, CutOff, Offer, Rate, StartRule, TerminationFine};
use crate::ids::Name;
use crate::inputs::{Catalog, SeriesKind};
use crate::invoice::items;
use crate::parties::{Grid, Group};
use crate::text::Text;
use crate::units::Percent;

#[derive(Default)]
struct Findings(Vec<(Path, Text)>);

impl Findings {
    fn unless(&mut self, fine: bool, path: &[&str], cause: impl FnOnce() -> Text) {
        if !fine {
            self.0.push((path.iter().map(|key| key.to_string()).collect(), cause()));
        }
    }

    fn title(&mut self, title: &str, path: &[&str]) {
        let fits = !title.trim().is_empty() && title.chars().count() <= 200 && !title.contains(char::is_control);
        self.unless(fits, path, || {
            say!("a title is one line of 1 to 200 signs", "назва — це один рядок від 1 до 200 знаків")
        });
    }

    fn day(&mut self, day: Option<u8>, path: &[&str]) {
        let fine = day.is_none_or(|day| (1..=31).contains(&day));
        self.unless(fine, path, || say!("a day of the month is 1 to 31", "день місяця — від 1 до 31"));
    }
}

impl Offer {
    pub(crate) fn mistakes(&self, catalog: &Catalog) -> Vec<(Path, Text)> {
        let mut found = Findings::default();
        self.check_life(&mut found);
        self.check_coverage(&mut found);
        self.check_price(&mut found);
        self.check_series(&mut found, catalog);
        self.check_titles(&mut found);
        self.check_advance(&mut found);
        self.check_final(&mut found);
        found.0
    }

    fn check_life(&self, found: &mut Findings) {
        let Offer { joining, term, volumes, .. } = self;
        found.unless(joining.until.is_none() || joining.from <= joining.until, &["joining", "until"], || {
            say!("the offer closes before it opens", "пропозиція закривається раніше, ніж відкривається")
        });
        found.unless(term.ends.is_some() || term.at_least.is_some(), &["term"], || {
            say!("the first term needs `ends` or `at_least`", "перший строк потребує «ends» або «at_least»")
        });
        let lasts = term.at_least.is_some() || term.prolonged_by.is_some() || joining.from <= term.ends;
        found.unless(lasts, &["term", "ends"], || {
            say!("the term ends before the offer opens", "строк дії спливає раніше, ніж відкривається пропозиція")
        });
        found.day(Some(volumes.due_day), &["volumes", "due_day"]);
        let month = volumes.yearly_due_month.is_none_or(|month| (1..=12).contains(&month));
        found.unless(month, &["volumes", "yearly_due_month"], || say!("a month is 1 to 12", "місяць — від 1 до 12"));
        if let Some(CutOff::Day(day)) = self.volume_correction.cut_off {
            found.day(Some(day), &["volume_correction", "cut_off"]);
        }
    }

    fn check_coverage(&self, found: &mut Findings) {
        let is_priced = |group: &Group| [Grid::Dso, Grid::Tso].iter().any(|grid| self.prices_energy(*group, *grid));
        if !self.open_groups().any(|group| is_priced(&group)) {
            return found.unless(false, &["price"], || {
                say!(
                    "no site that may join has a price for the energy itself; add a block `[price.energy]` with its `clause` and `rate`",
                    "жоден об’єкт, що може приєднатися, не має ціни самої електроенергії; додайте блок [price.energy] з «clause» і «rate»"
                )
            });
        }
        for group in self.open_groups() {
            found.unless(is_priced(&group), &["price"], || {
                say!(
                    "group {group} may join, but has no energy price; add a part with `item = \"energy\"` and `group = \"{group}\"`, or set `joining.group`",
                    "група {group:#} може приєднатися, але не має ціни електроенергії; додайте складову з item = \"energy\" і group = \"{group}\" або вкажіть «joining.group»"
                )
            });
        }
        for (grid, word) in [(Grid::Dso, "dso"), (Grid::Tso, "tso")] {
            let priced = self.open_groups().filter(is_priced).all(|group| self.prices_energy(group, grid));
            found.unless(priced, &["price"], || {
                say!(
                    "a site on the grid \"{word}\" may join, but has no energy price; add a part with `item = \"energy\"` and `grid = \"{word}\"`",
                    "об’єкт у мережі \"{word}\" може приєднатися, але не має ціни електроенергії; додайте складову з item = \"energy\" і grid = \"{word}\""
                )
            });
        }
    }

    fn check_price(&self, found: &mut Findings) {
        for (index, (key, (item, Component { rate, group, .. }))) in self.price.keys().zip(self.items()).enumerate() {
            found.unless(!items::is_reserved(item), &["price", key.as_str()], || {
                say!(
                    "on an invoice `{item}` is a sum or a charge that Dohovir works out itself; give this item another name",
                    "у рахунку «{item}» — це підсумок або нарахування, яке Dohovir обчислює сам; дайте цій статті іншу назву"
                )
            });
            let path = ["price", key.as_str(), "rate"];
            found.unless(!rate.needs_hourly_meter() || group.or(self.joining.group) == Some(Group::A), &path, || {
                say!(
                    "this rate needs hourly readings: add group = \"A\" here or under [joining]",
                    "ця ставка потребує погодинного обліку: додайте group = \"A\" тут або в [joining]"
                )
            });
            match rate {
                Rate::Percentage { of, .. } => {
                    let earlier = |name: &Name| self.items().take(index).any(|(item, _)| item == name);
                    found.unless(!of.is_empty() && of.iter().all(earlier), &path, || {
                        say!("`of` must list items that stand above", "«of» має перелічувати статті, наведені вище")
                    });
                }
                Rate::Zones { price, series, zones } => {
                    found.unless(price.is_some() != series.is_some(), &path, || {
                        say!("zones need either `price` or `series`", "зони потребують або «price», або «series»")
                    });
                    let once = |hour: u32| zones.iter().filter(|zone| zone.holds(hour)).count() == 1;
                    let on_clock = zones.iter().all(|zone| zone.from < 24 && zone.until <= 24);
                    found.unless(on_clock && (0..24).all(once), &path, || {
                        say!(
                            "the zones must hold each hour from 0 to 24 exactly once",
                            "зони мають охоплювати кожну годину від 0 до 24 рівно один раз"
                        )
                    });
                }
                Rate::Deviation { tolerance, .. } => found.unless(*tolerance <= Percent::ALL, &path, || {
                    say!("a tolerance is at most 100%", "допуск не може перевищувати 100%")
                }),
                Rate::Fixed(_)
                | Rate::Monthly(_)
                | Rate::Tariff(_)
                | Rate::Distribution
                | Rate::Hourly { .. }
                | Rate::Profiled { .. }
                | Rate::Indexed { .. } => {}
            }
        }
        for name in self.no_consumption.iter().flat_map(|fine| &fine.replaces) {
            found.unless(self.has_item(name), &["no_consumption", "replaces"], || {
                say!("the price has no item {name}", "у ціні немає статті {name}")
            });
        }
    }

    /// A series has the kind that the catalog knows it by, or else that of its first use here.
    fn check_series(&self, found: &mut Findings, catalog: &Catalog) {
        let mut uses: Vec<(Vec<&str>, &Name, SeriesKind)> = Vec::new();
        for (key, component) in &self.price {
            let read = component.rate.series_read().into_iter();
            uses.extend(read.map(|(name, kind)| (vec!["price", key.as_str(), "rate"], name, kind)));
        }
        let basis = self.advance_price.as_ref().and_then(|rule| rule.series.as_ref());
        let of_fine = self.no_consumption.as_ref().map(|rule| &rule.series);
        for (block, name) in [("advance_price", basis), ("no_consumption", of_fine)] {
            uses.extend(name.map(|name| (vec![block, "series"], name, SeriesKind::Monthly)));
        }
        let each = |kind| match kind {
            SeriesKind::Hourly => say!("for each hour", "на кожну годину"),
            SeriesKind::Monthly => say!("for each month", "на кожен місяць"),
            SeriesKind::Dated => say!("from a date", "від певної дати"),
        };
        let mut kinds = BTreeMap::new();
        for (path, name, needed) in uses {
            if !name.as_str().contains(char::is_alphabetic) {
                found.unless(false, &path, || constant_factor(name.as_str(), &path));
                continue;
            }
            let held = *kinds.entry(name).or_insert_with(|| catalog.series_kind(name).unwrap_or(needed));
            found.unless(held == needed, &path, || {
                say!(
                    "the series `{name}` has a value {held}, and this needs one with a value {needed}",
                    "ряд «{name}» має значення {held:#}, а тут потрібен ряд зі значенням {needed:#}",
                    held = each(held),
                    needed = each(needed)
                )
            });
        }
    }

    fn check_titles(&self, found: &mut Findings) {
        found.title(&self.title, &["title"]);
        self.series_titles.iter().for_each(|(name, title)| found.title(title, &["series_titles", name.as_str()]));
        for (key, (item, component)) in self.price.keys().zip(self.items()) {
            let (Some(title), Some(first)) = (&component.title, self.own_title(item)) else { continue };
            let path = ["price", key.as_str(), "title"];
            found.title(title, &path);
            found.unless(title == first, &path, || {
                say!(
                    "the item {item} is one line of an invoice, and has the title “{first}” above",
                    "стаття {item} — це один рядок рахунка, і вище вона вже має назву «{first}»"
                )
            });
        }
    }

    fn check_advance(&self, found: &mut Findings) {
        let needs = |block: &str| say!("this needs an [{block}] block", "для цього потрібен блок [{block}]");
        let (advance, priced) = (self.advance.is_some(), self.advance_price.is_some());
        found.unless(priced || !advance, &["advance"], || needs("advance_price"));
        let fined_by_volume = self.termination.fine == Some(TerminationFine::DeclaredVolume);
        found.unless(priced || !fined_by_volume, &["termination", "fine"], || needs("advance_price"));
        let prepaid = self.start.rule == StartRule::AfterFirstAdvance;
        found.unless(advance || !prepaid, &["start", "rule"], || needs("advance"));
        found.unless(advance || !self.volume_correction.when_paid, &["volume_correction"], || needs("advance"));

        if let Some(advance) = &self.advance {
            found.day(Some(advance.issue_day), &["advance", "issue_day"]);
            let (parts, path) = (&advance.instalments, ["advance", "instalments"]);
            parts.iter().for_each(|part| found.day(Some(part.day), &path));
            let rising = parts.is_sorted_by(|a, b| a.share < b.share && (a.month, a.day) <= (b.month, b.day));
            found.unless(rising && parts.first().is_some_and(|first| first.share > Percent::default()), &path, || {
                say!(
                    "instalments stand in order of date, and their shares are cumulative, so each is above the last",
                    "платежі наводять за датами, а їхні частки — наростальним підсумком, тож кожна більша за попередню"
                )
            });
        }
        let Some(price) = &self.advance_price else { return };
        let standing = !price.needs_own_price();
        found.unless(standing || price.own_price.is_some() && !prepaid, &["advance_price"], || {
            say!(
                "the first advance's price needs `series` or `plus`",
                "ціна першого авансу потребує «series» або «plus»"
            )
        });
        for name in &price.plus {
            let mut parts = self.items().filter(|(item, _)| *item == name).peekable();
            found.unless(
                parts.peek().is_some() && parts.all(|(_, part)| part.rate.flat_for().is_some()),
                &["advance_price", "plus"],
                || {
                    say!(
                        "{name} must be an item of the price with one rate for every kWh",
                        "{name} має бути статтею ціни з єдиною ставкою за кожну кВт·год"
                    )
                },
            );
        }
    }

    fn check_final(&self, found: &mut Findings) {
        let rule = &self.final_invoice;
        for (key, day) in [
            ("issue_day", Some(rule.issue_day)),
            ("owed_by_day", rule.owed_by_day),
            ("deemed_received_day", rule.deemed_received_day),
            ("not_before_day", rule.not_before_day),
            ("not_after_day", rule.not_after_day),
        ] {
            found.day(day, &["final_invoice", key]);
        }
        let ordered = rule.not_after_day.is_none() || rule.not_before_day <= rule.not_after_day;
        found.unless(ordered, &["final_invoice", "not_after_day"], || {
            say!("this is earlier than `not_before_day`", "цей день раніший за «not_before_day»")
        });
    }
}
