//! What a site took on its days of supply.

use std::ops::Range;

use crate::ids::ContractId;
use crate::inputs::{HourlyEnergy, Reader, Readings, name_hours};
use crate::parties::{Group, Site};
use crate::stop::Stop;
use crate::time::Days;
use crate::units::Energy;

pub(super) struct Load<'a> {
    pub(crate) site: &'a Site,
    pub(crate) days: Days,
    /// The days' place among the month's hours.
    pub(crate) hours: Range<usize>,
    pub(crate) volume: Energy,
    /// Group A only.
    pub(crate) metered: Option<HourlyEnergy>,
    pub(crate) plan: Option<HourlyEnergy>,
}

impl<'a> Load<'a> {
    /// With no readings yet. Pricing it shows which prices are missing too.
    pub(crate) fn unread(site: &'a Site, days: Days) -> Load<'a> {
        Load { site, days, hours: days.from.month().hour_range(days), volume: Energy::ZERO, metered: None, plan: None }
    }

    pub(crate) fn read(&mut self, reader: &mut Reader<'_>, contract: &ContractId) -> Result<(), Stop> {
        let (site, month) = (self.site.eic, self.days.from.month());
        let none = || {
            Stop::Blocked(say!("site {site} has no readings for {month}", "об’єкт {site} не має показів за {month:#}"))
        };
        match reader.readings(site, month)?.ok_or_else(none)? {
            Readings::Hourly(hours) => {
                if let Some(gap) = name_hours(month, &hours.missing(self.hours.clone())) {
                    return Err(Stop::Blocked(say!(
                        "the readings of site {site} lack {gap}",
                        "у показах об’єкта {site} бракує: {gap:#}"
                    )));
                }
                self.volume = hours.total(self.hours.clone());
                self.metered = Some(hours).filter(|_| self.site.group == Group::A);
            }
            Readings::Monthly(figures) => {
                let own = figures.iter().find(|(id, _)| id == contract).filter(|_| self.site.group == Group::B);
                self.volume = own.ok_or_else(none)?.1;
            }
        }
        Ok(())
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
    let mut load = Load::unread(site, days);
    load.read(reader, contract)?;
    Ok(load.volume)
}
