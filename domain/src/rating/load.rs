//! What a site took on its days of supply.

use std::ops::Range;

use crate::ids::ContractId;
use crate::inputs::{HourlyEnergy, Reader, Readings, name_hours};
use crate::parties::{Group, Site};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Days;
use crate::units::{Energy, Exact};

/// One site's days of supply in a month: a stretch for each run of days with the same details.
pub(super) type Stretches<'a> = &'a [(&'a Site, Days)];

/// What a site took in one stretch.
pub(super) struct Load<'a> {
    pub(crate) site: &'a Site,
    pub(crate) days: Days,
    /// The days' place among the month's hours.
    pub(crate) hours: Range<usize>,
    /// A share of a monthly volume is rounded here, and is priced by [`Load::exact`].
    pub(crate) volume: Energy,
    /// Group A only.
    pub(crate) metered: Option<HourlyEnergy>,
    pub(crate) plan: Option<HourlyEnergy>,
    /// The days that were metered as one: all of a monthly site's stretches, or else this one.
    pub(crate) metered_with: Stretches<'a>,
    /// The volume of all those days.
    pub(crate) whole: Energy,
}

impl<'a> Load<'a> {
    /// With no readings yet. Pricing them shows which prices are missing too.
    pub(crate) fn unread(sites: &'a [(&'a Site, Days)]) -> impl Iterator<Item = Load<'a>> {
        let as_one = sites.chunk_by(|(one, _), (next, _)| one.eic == next.eic && one.group == Group::B);
        as_one.flat_map(|metered_with| {
            metered_with.iter().map(move |&(site, days)| {
                let (hours, volume) = (days.from.month().hour_range(days), Energy::ZERO);
                Load { site, days, hours, volume, metered: None, plan: None, metered_with, whole: volume }
            })
        })
    }

    pub(crate) fn read(&mut self, reader: &mut Reader<'_>, contract: &ContractId) -> Result<(), Stop> {
        let (site, month) = (self.site.eic, self.days.from.month());
        let readings = reader.readings(site, month)?;
        let gap = |what: Text| reader.gap(what, |_| "meter import FILE".into());
        let none = || gap(say!("site {site} has no readings for {month}", "об’єкт {site} не має показів за {month:#}"));
        match readings.ok_or_else(none)? {
            Readings::Hourly(hours) => {
                let missing: Vec<usize> = self.all_hours().flat_map(|range| hours.missing(range)).collect();
                if let Some(hours) = name_hours(month, &missing) {
                    return Err(gap(say!(
                        "the readings of site {site} lack {hours}",
                        "у показах об’єкта {site} бракує: {hours:#}"
                    )));
                }
                self.whole = self.all_hours().map(|range| hours.total(range)).sum();
                self.metered = Some(hours).filter(|_| self.site.group == Group::A);
            }
            Readings::Monthly(figures) => {
                let own = figures.iter().find(|(id, _)| id == contract).filter(|_| self.site.group == Group::B);
                self.whole = own.ok_or_else(none)?.1;
            }
        }
        // The shares are rounded so that they add up.
        let earlier = self.metered_with.iter().filter(|(_, days)| days.from < self.days.from);
        let before: i32 = earlier.map(|(_, days)| days.count()).sum();
        let through = |days: i32| self.whole.wh() * i64::from(days) / i64::from(self.all_days().max(1));
        self.volume = Energy::from_wh(through(before + self.days.count()) - through(before));
        Ok(())
    }

    /// How many days were metered as one.
    pub(crate) fn all_days(&self) -> i32 {
        self.metered_with.iter().map(|(_, days)| days.count()).sum()
    }

    /// The volume on some of its days, and that in words. A monthly one is spread evenly.
    pub(crate) fn on(&self, days: Days) -> (Exact, impl FnOnce() -> Text + use<>) {
        let (whole, count, all) = (self.whole, days.count(), self.all_days());
        let metered = match &self.metered {
            _ if count == all => Some(whole),
            hours => hours.as_ref().map(|hours| hours.total(days.from.month().hour_range(days))),
        };
        let words = move || match metered {
            Some(kwh) => say!("{kwh} kWh", "{kwh:#} кВт·год"),
            None => say!("{whole} kWh × {count}/{all} days", "{whole:#} кВт·год × {count}/{all} дн."),
        };
        (metered.map_or_else(|| Exact::from(whole) * count / all, Exact::from), words)
    }

    /// The same for the whole stretch.
    pub(crate) fn exact(&self) -> (Exact, impl FnOnce() -> Text + use<>) {
        self.on(self.days)
    }

    /// The places of the hours that were metered as one.
    pub(crate) fn all_hours(&self) -> impl Iterator<Item = Range<usize>> {
        self.metered_with.iter().map(|(_, days)| days.from.month().hour_range(*days))
    }

    pub(crate) fn planned(&self) -> Energy {
        self.plan.as_ref().map_or(Energy::ZERO, |plan| plan.total(self.hours.clone()))
    }
}

/// A site's volume on `days`, which lie in one month.
pub(crate) fn metered_volume(
    reader: &mut Reader<'_>,
    contract: &ContractId,
    site: &Site,
    days: Days,
) -> Result<Energy, Stop> {
    metered_total(reader, contract, &[(site, days)])
}

/// The volume of all these stretches together.
pub(crate) fn metered_total(
    reader: &mut Reader<'_>,
    contract: &ContractId,
    sites: &[(&Site, Days)],
) -> Result<Energy, Stop> {
    Load::unread(sites).map(|mut load| load.read(reader, contract).map(|()| load.volume)).sum()
}
