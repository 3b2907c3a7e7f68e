//! Reads a calculation's inputs, pins the version of each, and names what is missing.

use std::ops::Range;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::facts::Facts;
use super::hourly_energy::HourlyEnergy;
use super::hourly_series::HourlySeries;
use super::pins::Pins;
use super::series::names;
use super::site::Readings;
use crate::ids::{ContractId, Eic, Name};
use crate::offer::{Offer, usual_series_title};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Days, Month};

impl Pins {
    /// Whether every input is still at the version that was read.
    pub(crate) fn hold(&self, facts: &dyn Facts) -> Result<bool, Stop> {
        for (site, month, version) in &self.readings {
            if facts.site_versions(*site, *month)?.0 != *version {
                return Ok(false);
            }
        }
        for (site, month, version) in &self.plans {
            if facts.site_versions(*site, *month)?.1 != *version {
                return Ok(false);
            }
        }
        Ok(self.series.iter().all(|(name, month, version)| facts.catalog().series_version(name, *month) == *version))
    }
}

pub(crate) struct Reader<'a> {
    pub(crate) facts: &'a dyn Facts,
    pub(crate) pins: Pins,
    /// It has the titles by which a missing series is named.
    offer: Option<&'a Offer>,
    /// The contract and the month of the invoice that it reads for.
    invoice: Option<(&'a ContractId, Month)>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(facts: &'a dyn Facts) -> Reader<'a> {
        Reader { facts, pins: Pins::default(), offer: None, invoice: None }
    }

    pub(crate) fn under(offer: &'a Offer, facts: &'a dyn Facts) -> Reader<'a> {
        Reader { offer: Some(offer), ..Reader::new(facts) }
    }

    pub(crate) fn for_invoice(self, contract: &'a ContractId, month: Month) -> Reader<'a> {
        Reader { invoice: Some((contract, month)), ..self }
    }

    /// What is missing. Where an invoice waits for it, the command that gives it is named too.
    pub(crate) fn gap(&self, what: Text, command: impl FnOnce((&ContractId, Month)) -> String) -> Stop {
        Stop::Blocked(match self.invoice.filter(|_| !self.facts.is_supposed()) {
            Some(invoice) => with_command(what, &command(invoice)),
            None => what,
        })
    }

    fn title(&self, series: &Name) -> Text {
        self.offer.map_or_else(|| usual_series_title(series), |offer| offer.series_title(series))
    }

    fn pin(&mut self, name: &Name, month: Month) {
        if !self.pins.series.iter().any(|pin| pin.1 == month && pin.0 == *name) {
            self.pins.series.push((name.clone(), month, self.facts.catalog().series_version(name, month)));
        }
    }

    pub(crate) fn monthly(&mut self, name: &Name, month: Month) -> Result<Decimal, Stop> {
        self.pin(name, month);
        if let Some(value) = self.facts.catalog().series.get(name).and_then(|series| series.in_month(month)) {
            return Ok(value);
        }
        if *name != names::DAM_AVERAGE {
            return Err(self.gap(
                say!(
                    "the series {name} has no value for {month}",
                    "{title:#} за {month:#}: немає значення",
                    title = self.title(name)
                ),
                |_| format!("series set {name} VALUE --month {month}"),
            ));
        }
        self.pin(&names::DAM, month);
        self.facts.hourly_series(&names::DAM, month)?.and_then(|dam| dam.weighted_average()).ok_or_else(|| {
            self.gap(say!(
                "dam-average is not set for {month}, and dam lacks the whole month's prices and volumes to work it out",
                "{title:#} за {month:#}: немає ні значення, ні цін і обсягів РДН за весь місяць, щоб його обчислити",
                title = self.title(name)
            ), |_| format!("series set {name} VALUE --month {month}"))
        })
    }

    /// The runs of `days`, all in one month, in which a dated series keeps one value.
    pub(crate) fn runs(&mut self, name: &Name, days: Days) -> Result<Vec<(Days, Decimal)>, Stop> {
        self.pin(name, days.from.month());
        let command = |_: (&ContractId, Month)| format!("series set {name} VALUE --from {}", days.from);
        known_runs(self.facts, name, days).ok_or_else(|| self.gap(no_value(name, self.title(name), days.from), command))
    }

    pub(crate) fn on(&mut self, name: &Name, day: Day) -> Result<Decimal, Stop> {
        Ok(self.runs(name, day.into())?.first().map_or(Decimal::ZERO, |run| run.1))
    }

    /// A month of an hourly series that has all of `hours`, or nothing if the month has no value at all.
    pub(crate) fn hourly_if_any(
        &mut self,
        name: &Name,
        month: Month,
        hours: Range<usize>,
    ) -> Result<Option<Arc<HourlySeries>>, Stop> {
        self.pin(name, month);
        let Some(series) = self.facts.hourly_series(name, month)? else { return Ok(None) };
        match name_hours(month, &series.missing(hours)) {
            Some(gap) => Err(self.gap(
                say!("the series {name} lacks {gap}", "{title:#}: бракує значень ({gap:#})", title = self.title(name)),
                |_| format!("series import {name} FILE"),
            )),
            None => Ok(Some(series)),
        }
    }

    pub(crate) fn hourly(&mut self, name: &Name, month: Month, hours: Range<usize>) -> Result<Arc<HourlySeries>, Stop> {
        self.hourly_if_any(name, month, hours)?.ok_or_else(|| {
            self.gap(
                say!(
                    "the series {name} has no hours of {month}",
                    "{title:#} за {month:#}: немає погодинних значень",
                    title = self.title(name)
                ),
                |_| format!("series import {name} FILE"),
            )
        })
    }

    pub(crate) fn readings(&mut self, site: Eic, month: Month) -> Result<Option<Readings>, Stop> {
        self.pins.readings.push((site, month, self.facts.site_versions(site, month)?.0));
        self.facts.readings(site, month)
    }

    /// A site's plan, with all of `hours` in it.
    pub(crate) fn plan(&mut self, site: Eic, month: Month, hours: Range<usize>) -> Result<HourlyEnergy, Stop> {
        self.pins.plans.push((site, month, self.facts.site_versions(site, month)?.1));
        let plan = self.facts.plan(site, month)?.ok_or_else(|| {
            self.gap(
                say!(
                    "site {site} has no hourly plan for {month}",
                    "об’єкт {site} не має погодинного плану на {month:#}"
                ),
                |_| "plan import FILE".into(),
            )
        })?;
        match name_hours(month, &plan.missing(hours)) {
            Some(gap) => Err(self.gap(
                say!("the plan of site {site} lacks {gap}", "у плані об’єкта {site} бракує: {gap:#}"),
                |_| "plan import FILE".into(),
            )),
            None => Ok(plan),
        }
    }
}

pub(crate) fn dated_runs(facts: &dyn Facts, name: &Name, days: Days) -> Result<Vec<(Days, Decimal)>, Stop> {
    known_runs(facts, name, days).ok_or_else(|| {
        let (what, day) = (no_value(name, usual_series_title(name), days.from), days.from);
        Stop::Blocked(if facts.is_supposed() {
            what
        } else {
            with_command(what, &format!("series set {name} VALUE --from {day}"))
        })
    })
}

fn known_runs(facts: &dyn Facts, name: &Name, days: Days) -> Option<Vec<(Days, Decimal)>> {
    note_use(facts, name, days.until);
    facts.catalog().series.get(name)?.runs(days)
}

fn no_value(name: &Name, title: Text, day: Day) -> Text {
    say!("the series {name} has no value on {day}", "{title:#} на {day:#}: немає значення")
}

/// The Ukrainian is read in the console and the cabinet, which have forms in place of commands.
fn with_command(what: Text, command: &str) -> Text {
    say!("{what} (give it with `{command}`)", "{what:#}")
}

/// Reports the use of statutory data for a day past the one through which it is known.
pub(crate) fn note_use(facts: &dyn Facts, name: &Name, day: Day) {
    if let Some(known) = facts.catalog().known_through(name).filter(|known| *known < day) {
        if facts.is_supposed() && *name != names::CALENDAR {
            return facts.tell(say!(
                "{name} is known only through {known}, and was used for a later day. If it has changed, give it with --set {name}=VALUE.",
                "Дані {name} відомі лише по {known:#}, а їх використано для пізнішого дня. Якщо вони змінилися, задайте --set {name}=ЗНАЧЕННЯ."
            ));
        }
        let (update, confirm): (String, String) = match name {
            name if *name == names::CALENDAR => ("calendar set DATE holiday".into(), "calendar confirm".into()),
            name if *name == names::CPI => ("series set cpi VALUE --month YYYY-MM".into(), "series confirm cpi".into()),
            _ => (format!("series set {name} VALUE --from DATE"), format!("series confirm {name}")),
        };
        facts.tell(say!(
            "{name} is known only through {known}, and was used for a later day. Update it with `dohovir {update}`, or run `dohovir {confirm} --through DATE` if nothing has changed.",
            "Дані {name} відомі лише по {known:#}, а їх використано для пізнішого дня. Оновіть їх командою «dohovir {update}» або, якщо змін не було, виконайте «dohovir {confirm} --through DATE»."
        ));
    }
}

/// Names the first of a month's missing hours, and counts the rest.
pub(crate) fn name_hours(month: Month, missing: &[usize]) -> Option<Text> {
    let (day, hour) = month.each_hour().nth(*missing.first()?)?;
    Some(match missing.len() - 1 {
        0 => say!("hour {hour} of {day}", "година {hour} доби {day:#}"),
        more => say!("hour {hour} of {day} and {more} later hours", "година {hour} доби {day:#} і ще {more} год."),
    })
}
