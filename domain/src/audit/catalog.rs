//! The events that an operator gives outright. The rules cannot work them out, but they hold each to its limits.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use crate::ids::{ContractId, Name};
use crate::inputs::{
    Catalog, CatalogEvent, Published, Readings, SeriesKind, SeriesValues, Settings, SiteEvent, check_range, names,
};
use crate::invoice::RULES_REVISION;
use crate::time::Day;

/// Why no command could have recorded this event of that day, after those that made the catalog.
pub fn catalog_breach(before: &Catalog, day: Day, event: &CatalogEvent) -> Option<String> {
    match event {
        CatalogEvent::RulesBegan { revision } => (!(before.rules.max(1) + 1..=RULES_REVISION).contains(revision))
            .then(|| format!("revision {revision} of the rules cannot begin here")),
        CatalogEvent::SupplierDescribed(supplier) => {
            let held = &before.supplier;
            (*held != Default::default() && held.code != supplier.code)
                .then(|| format!("one store holds one supplier, and this one's code is {}", held.code))
        }
        CatalogEvent::SettingsChanged(settings) => settings_breach(settings),
        CatalogEvent::CalendarAmended { days } => days.is_empty().then(|| "it names no day".into()),
        CatalogEvent::SeriesSet { name, kind, values, .. } => {
            kind_breach(before, name, *kind).or_else(|| values_breach(before, name, *kind, values))
        }
        CatalogEvent::HourlySeriesSet { name, month, hours } => {
            let mut figures = (0..month.hours()).flat_map(|hour| [hours.value(hour), hours.volume(hour)]).flatten();
            kind_breach(before, name, SeriesKind::Hourly)
                .or_else(|| (!hours.fits(*month)).then(|| format!("{month} has {} hours", month.hours())))
                .or_else(|| figures.find_map(|value| Some(SeriesValues::check(value).err()?.to_string())))
        }
        CatalogEvent::KnownThrough { name, .. } => (*name != names::CALENDAR && !before.series.contains_key(name))
            .then(|| format!("there is no series {name}")),
        CatalogEvent::OfferPublished(published) => offer_breach(before, day, published),
        CatalogEvent::IbanAdded { iban, account } => (before.ibans.account_of(iban.as_str()) == Some(*account))
            .then(|| format!("{iban} was the supplier's already")),
        CatalogEvent::NumbersSkipped { after, through } => {
            (after.year() != through.year() || through < after).then(|| format!("{through} does not follow {after}"))
        }
        CatalogEvent::NumbersPrefixed { after, prefix } => {
            (!before.numbering.is_change(*after, prefix)).then(|| "it changes no later number's prefix".into())
        }
    }
}

fn settings_breach(settings: &Settings) -> Option<String> {
    let mut again = settings.clone();
    let set = again.set_least_warning_amount(settings.least_warning_amount).and_then(|()| {
        settings.suspensions.iter().try_for_each(|period| again.suspend(period.from, Some(period.until)))
    });
    Some(set.err()?.to_string())
}

fn kind_breach(before: &Catalog, name: &Name, kind: SeriesKind) -> Option<String> {
    if *name == names::CALENDAR {
        return Some("the calendar is not a series".into());
    }
    before
        .series_kind(name)
        .filter(|held| *held != kind)
        .map(|held| format!("the series {name} is {held}, and not {kind}"))
}

fn values_breach(
    before: &Catalog,
    name: &Name,
    kind: SeriesKind,
    values: &BTreeMap<Day, Option<Decimal>>,
) -> Option<String> {
    let held = |day: &Day| before.series.get(name)?.entries.get(day)?.value;
    values.iter().find_map(|(day, value)| match (kind, value) {
        (SeriesKind::Hourly, _) => Some("an hourly series is set by the month".into()),
        (SeriesKind::Monthly, _) if *day != day.month().first_day() => {
            Some(format!("{day} is not a month's first day"))
        }
        (SeriesKind::Monthly | SeriesKind::Dated, None) => {
            held(day).is_none().then(|| format!("{name} had no value at {day} to withdraw"))
        }
        (SeriesKind::Monthly | SeriesKind::Dated, Some(value)) => match SeriesValues::check(*value) {
            Ok(value) => Some(check_range(name, value).err()?.to_string()),
            Err(invalid) => Some(invalid.to_string()),
        },
    })
}

fn offer_breach(before: &Catalog, day: Day, published: &Published) -> Option<String> {
    let (offer, id) = (&published.offer, &published.offer.id);
    if let Some((path, mistake)) = offer.mistakes(before).first() {
        return Some(format!("{}: {mistake}", path.join(".")));
    }
    if published.day.is_none() {
        let is_first = published.version == 1 && !before.offers.contains_key(id);
        return (!is_first).then(|| format!("only the first version of {id} can come with the program"));
    }
    match before.publish((**offer).clone(), day) {
        Ok(Some(again)) if again == *published => None,
        Ok(Some(again)) => Some(format!("it should be version {} of {id}, published on {day}", again.version)),
        Ok(None) => Some(format!("it repeats the latest version of {id}")),
        Err(stop) => Some(stop.to_string()),
    }
}

/// Why no import could have given this block of a site. `lists_site` says it of a contract, by its number.
pub fn site_breach(event: &SiteEvent, lists_site: impl Fn(&ContractId) -> bool) -> Option<String> {
    match event {
        SiteEvent::ReadingsRecorded { month, readings: Readings::Hourly(hours) }
        | SiteEvent::ReadingsEstimated { month, readings: Readings::Hourly(hours), .. }
        | SiteEvent::PlanRecorded { month, plan: hours } => {
            (hours.wh().len() != month.hours()).then(|| format!("{month} has {} hours", month.hours()))
        }
        SiteEvent::ReadingsRecorded { readings: Readings::Monthly(figures), .. }
        | SiteEvent::ReadingsEstimated { readings: Readings::Monthly(figures), .. } => {
            figures.iter().enumerate().find_map(|(at, (id, _))| {
                if !lists_site(id) {
                    Some(format!("no contract {id} lists this site"))
                } else {
                    figures
                        .iter()
                        .take(at)
                        .any(|(earlier, _)| earlier == id)
                        .then(|| format!("it has two figures for {id}"))
                }
            })
        }
    }
}
