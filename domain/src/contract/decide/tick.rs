//! The day's run for one contract: finals and corrections, fines, advances, claims, warnings.

use super::Desk;
use crate::inputs::Reader;
use crate::rating::metered_volume;
use crate::{Account, Blocked, Day, Days, Energy, Happened, Month, Purpose, Stop, VolumeSource};

impl Desk<'_> {
    pub(super) fn tick(&mut self, first_of_month: bool) -> Result<(), Stop> {
        self.settle_corrections()?;
        let months: Vec<Month> = self.past_months().filter(|month| !self.contract.leaves_out(*month)).collect();
        for &month in &months {
            self.close_month(month)?;
        }
        for month in months {
            self.attempt(month, &Purpose::VolumeFine)?;
        }
        if let Some(notice) = self.contract.termination.filter(|notice| notice.noticed <= self.day) {
            self.attempt(notice.noticed.month(), &Purpose::TerminationFine)?;
        }
        self.issue_advances()?;
        self.settle_corrections()?;
        if first_of_month {
            let through =
                (self.day.month().first_day() - 1).max(self.contract.demanded.map_or(Day::FIRST, |(day, _)| day));
            self.attempt(through.month(), &Purpose::Claim { through, by_operator: false })?;
        }
        self.close_warning()?;
        self.warn()
    }

    /// Issues an invoice, or notes what it waits for. One that is blocked holds up no other.
    fn attempt(&mut self, month: Month, purpose: &Purpose) -> Result<bool, Stop> {
        let issued = self.issue(month, purpose);
        self.unless_blocked(month, purpose, issued)
    }

    fn unless_blocked<T: Default>(
        &mut self,
        month: Month,
        purpose: &Purpose,
        result: Result<T, Stop>,
    ) -> Result<T, Stop> {
        let Err(Stop::Blocked(reason)) = result else { return result };
        let month = Some(month).filter(|month| self.contract.basis(*month).is_none());
        self.blocked.push(Blocked { contract: self.contract.id.clone(), month, invoice: purpose.words(), reason });
        Ok(T::default())
    }

    fn close_month(&mut self, month: Month) -> Result<(), Stop> {
        if self.contract.basis(month).is_none() {
            let first_day = self.deal_in(month)?.offer.final_invoice.first_day(month);
            if self.day >= first_day && self.attempt(month, &Purpose::Final)? {
                self.flag_use_while_disconnected(month)?;
            }
            return Ok(());
        }
        if !self.needs_recheck(month)? {
            return Ok(());
        }
        let drafted = self.draft(month, &Purpose::Correction);
        let Some(correction) = self.unless_blocked(month, &Purpose::Correction, drafted)? else { return Ok(()) };
        match correction.usage.clone() {
            Some(usage) if correction.lines.is_empty() && correction.vat.is_zero() => {
                self.record(Happened::MonthRechecked { month, usage, inputs: correction.inputs })?;
            }
            _ => self.record(Happened::InvoiceIssued(Box::new(correction)))?,
        }
        self.flag_use_while_disconnected(month)
    }

    /// Counts whole days of disconnection only. A monthly meter shows nothing unless they are all its days.
    fn flag_use_while_disconnected(&mut self, month: Month) -> Result<(), Stop> {
        let mut kwh = Energy::ZERO;
        for (from, until) in &self.contract.disconnections {
            let off = Days { from: *from + 1, until: until.map_or(Day::LAST, |until| until - 1) };
            for (site, supplied) in self.supplied_in(month) {
                if let Some(days) =
                    supplied.overlap(off).filter(|days| site.group == crate::Group::A || *days == supplied)
                {
                    kwh += metered_volume(&mut Reader::new(self.facts), &self.contract.id, site, days)?;
                }
            }
        }
        let flagged = self.contract.months.get(&month).and_then(|record| record.metered_while_disconnected);
        if kwh == flagged.unwrap_or_default() {
            return Ok(());
        }
        self.facts.tell(say!(
            "{id} used {kwh} kWh in {month} while disconnected. It is billed; have the grid operator check the sites.",
            "За договором {id} за {month:#} під час відключення спожито {kwh:#} кВт·год. Обсяг включено до рахунка; зверніться до оператора системи для перевірки.",
            id = self.contract.id
        ));
        self.record(Happened::MeteredWhileDisconnected { month, kwh })
    }

    fn take_advances_back(&mut self) -> Result<(), Stop> {
        let unsupplied = |month: &Month| self.timeline.no_supply_from(*month).is_some();
        for month in self.contract.months.keys().copied().filter(unsupplied).collect::<Vec<_>>() {
            self.attempt(month, &Purpose::AdvanceTakenBack)?;
        }
        Ok(())
    }

    fn issue_advances(&mut self) -> Result<(), Stop> {
        self.take_advances_back()?;
        for month in [self.day.month(), self.day.month() + 1] {
            let in_season =
                self.deal_in(month)?.offer.advance.as_ref().is_some_and(|rule| self.day >= rule.first_day(month));
            if in_season && self.contract.invoice_for(month, &Purpose::Advance).is_none() {
                self.issue_advance(month)?;
            }
        }
        // Credit can pay a first advance on the contract's last day, which leaves no day to supply.
        self.take_advances_back()
    }

    /// A deemed volume is fixed as of the advance's date, so it is recorded with the advance and not before.
    fn issue_advance(&mut self, month: Month) -> Result<(), Stop> {
        let drafted = self.draft(month, &Purpose::Advance);
        let Some(advance) = self.unless_blocked(month, &Purpose::Advance, drafted)? else { return Ok(()) };
        let volumes = advance.lines.iter().filter_map(|line| line.site.zip(line.kwh));
        let deemed: Vec<_> = volumes.filter(|(site, _)| self.contract.declared(month, *site).is_none()).collect();
        self.record(Happened::InvoiceIssued(Box::new(advance)))?;
        let source = VolumeSource::Deemed;
        deemed
            .into_iter()
            .try_for_each(|(site, kwh)| self.record(Happened::VolumeDeclared { month, site, kwh, source }))
    }

    /// The next day on which a tick can have work, if no event and no input comes first. It errs on the early side.
    pub(super) fn next_work(&self) -> Result<Day, Stop> {
        let (day, month) = (self.day, self.day.month());
        if !self.blocked.is_empty() || self.contract.latest_day > day {
            return Ok(day);
        }
        let mut days = vec![(month + 1).first_day(), self.deal_in(month - 1)?.offer.final_invoice.first_day(month - 1)];
        days.extend(self.deal_in(month + 1)?.offer.advance.as_ref().map(|rule| rule.first_day(month + 1)));
        days.extend(self.timeline.supply_from);
        days.extend(self.timeline.end.map(|end| end.last_day + 1));
        days.push(self.timeline.term_end(day) + 1);
        days.extend(
            self.contract.months.values().flat_map(|record| &record.requests).map(|request| request.cut_off + 1),
        );
        days.extend(self.contract.warnings.last().and_then(|warning| Some(warning.closed.as_ref()?.0 + 1)));
        let delay = i32::from(self.facts.catalog().settings.least_warning_delay_days);
        for due in self.book(Account::Energy).open_debts().flat_map(|debt| [Some(debt.due), debt.final_due]).flatten() {
            days.extend([due + 1, due + delay]);
        }
        Ok(days.into_iter().filter(|next| *next > day).min().unwrap_or(day + 1))
    }
}
