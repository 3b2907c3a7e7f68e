//! A volume correction takes effect on the first day when it is paid for, and lapses if that day never comes.

use super::Desk;
use crate::{Account, Day, Happened, InvoiceKind, Money, Month, Purpose, Request, Standing, Stop};

impl Standing<'_> {
    /// What the month's money must reach on a day for a requested correction to take effect.
    fn corrected_advance(&self, month: Month, request: &Request, day: Day) -> Result<Money, Stop> {
        let change = self.draft(month, &Purpose::VolumeCorrection { site: request.site, kwh: request.kwh })?;
        let advances = self
            .contract
            .invoices_of(month)
            .filter(|invoice| invoice.kind == InvoiceKind::Advance && invoice.issued <= day);
        Ok(advances.chain(&change).map(|invoice| invoice.total()).sum())
    }

    /// What is still to be paid for a requested correction to take effect.
    pub fn correction_shortfall(&self, month: Month, request: &Request) -> Result<Money, Stop> {
        Ok(self.corrected_advance(month, request, self.day)? - self.book(Account::Energy).money_for(month))
    }
}

impl Desk<'_> {
    pub(super) fn settle_corrections(&mut self) -> Result<(), Stop> {
        let today = self.day;
        while let Some((day, month, request)) = self.first_paid_for()? {
            self.standing.move_to(day)?;
            self.issue(month, &Purpose::VolumeCorrection { site: request.site, kwh: request.kwh })?;
            self.record(Happened::VolumeCorrected { month, site: request.site, kwh: request.kwh })?;
            self.standing.move_to(today)?;
        }
        for (month, request) in self.requests() {
            if !request.lapsed && request.cut_off < today {
                self.record_on(request.cut_off + 1, Happened::VolumeCorrectionLapsed { month, site: request.site })?;
            }
        }
        Ok(())
    }

    fn requests(&self) -> Vec<(Month, Request)> {
        let months = self.contract.months.iter();
        months.flat_map(|(month, record)| record.requests.iter().map(|request| (*month, *request))).collect()
    }

    /// Of the requests that are paid for by their cut-off, the one that was so first.
    fn first_paid_for(&self) -> Result<Option<(Day, Month, Request)>, Stop> {
        let mut paid_for = Vec::new();
        for (month, request) in self.requests() {
            // Only money dated by the cut-off can revive a lapsed request.
            let in_reach = !request.lapsed || self.events.iter().any(|event| event.day <= request.cut_off);
            if !in_reach || self.timeline.no_supply_from(month).is_some() {
                continue;
            }

            let money_days = (self.contract.movements.iter().map(|movement| movement.day))
                .chain(self.contract.invoices_in_force().map(|(_, invoice)| invoice.issued));
            let mut days: Vec<Day> = money_days.filter(|day| *day > request.day).chain([request.day]).collect();
            days.retain(|day| *day <= request.cut_off.min(self.day));
            days.sort_unstable();
            days.dedup();
            for day in days {
                let needed = self.corrected_advance(month, &request, day)?;
                if self.ledger_through(day)?.book(Account::Energy).money_for(month) >= needed {
                    paid_for.push((day, month, request));
                    break;
                }
            }
        }
        Ok(paid_for.into_iter().min_by_key(|(day, _, request)| (*day, request.day)))
    }
}
