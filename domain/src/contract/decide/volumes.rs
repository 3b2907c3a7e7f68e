//! The consumer declares a month's volume, as a figure or a plan, and corrects it.

use super::Desk;
use crate::inputs::{names, note_use};
use crate::units::Exact;
use crate::{Day, Eic, Energy, Happened, Invoice, Month, Purpose, Stop, VolumeSource};

impl Desk<'_> {
    /// The advance that fixed the site's volume, if there is one.
    fn advance_for(&self, month: Month, site: Eic) -> Option<&Invoice> {
        let advance = self.contract.invoice_for(month, &Purpose::Advance);
        advance.filter(|advance| advance.prices.iter().any(|(priced, _)| *priced == site))
    }

    fn declare(&mut self, month: Month, site: Eic, kwh: Energy, source: VolumeSource) -> Result<(), Stop> {
        if self.contract.declared(month, site).is_some_and(|held| (held.kwh, held.source) == (kwh, source)) {
            return Ok(());
        }
        if self.timeline.no_supply_from(month).is_some() {
            self.facts.tell(say!(
                "{id} has no supply in {month}, so its volume for that month bills nothing.",
                "Договір {id} не передбачає постачання за {month:#}, тож обсяг на цей місяць не буде оплачуватися.",
                id = self.contract.id
            ));
        }
        self.record(Happened::VolumeDeclared { month, site, kwh, source })
    }

    pub(super) fn declare_volume(&mut self, month: Month, site: Option<Eic>, kwh: Energy) -> Result<(), Stop> {
        let site = self.site(site)?.site.eic;
        let held = self.contract.declared(month, site).map(|held| held.kwh);
        if held == Some(kwh) {
            return Ok(());
        }
        if let Some(advance) = self.advance_for(month, site) {
            refuse!(
                "advance-issued",
                "The advance for {month} was issued on {issued}, so the volume now needs a correction ({clause}): use `volume correct`.",
                "Рахунок на аванс за {month:#} виставлено {issued:#}, тож обсяг тепер можна лише скоригувати ({clause:#}).",
                issued = advance.issued,
                clause = self.deal_in(month)?.offer.volume_correction.clause
            );
        }
        if held.is_some() {
            self.require_by(month, month.last_day())?;
        }
        self.declare(month, site, kwh, VolumeSource::Figure)
    }

    pub(super) fn correct_volume(&mut self, month: Month, site: Option<Eic>, kwh: Energy) -> Result<(), Stop> {
        let site = self.site(site)?.site.eic;
        if self.advance_for(month, site).is_none() {
            return self.declare_volume(month, Some(site), kwh);
        }
        self.correct(month, site, kwh, VolumeSource::Figure)
    }

    pub(super) fn follow_plan(
        &mut self,
        month: Month,
        site: Eic,
        kwh: Energy,
        whole_month: bool,
        first_changed: Option<Day>,
    ) -> Result<(), Stop> {
        let source = if whole_month { VolumeSource::Plan } else { VolumeSource::PartPlan };
        let (advanced, day) = (self.advance_for(month, site).is_some(), self.day);
        let rule = &self.deal_in(month)?.offer.volume_correction;
        if let Some(changed) = first_changed.filter(|changed| *changed <= day && (advanced || day > month.last_day())) {
            refuse!(
                "plan-passed",
                "This changes the plan of {site} for {changed}, but a plan can be corrected only for days after the request ({clause}). The first day allowed is {first}.",
                "Це змінює план об’єкта {site} на {changed:#}, а коригувати план можна лише на дні після звернення ({clause:#}). Перший можливий день — {first:#}.",
                clause = rule.clause,
                first = day + 1
            );
        }
        // Hours that were missing can always be given, or the month could never be billed.
        if advanced && (rule.when_paid || first_changed.is_some()) {
            return self.correct(month, site, kwh, source);
        }
        self.declare(month, site, kwh, source)
    }

    fn correct(&mut self, month: Month, site: Eic, kwh: Energy, source: VolumeSource) -> Result<(), Stop> {
        let pending =
            self.contract.months.get(&month).and_then(|record| record.requests.iter().find(|one| one.site == site));
        let held = self.contract.declared(month, site).map(|held| held.kwh).unwrap_or_default();
        if kwh == pending.map_or(held, |pending| pending.kwh) {
            return Ok(());
        }
        let rule = &self.deal_in(month)?.offer.volume_correction;
        let cut_off = rule.last_day(self.calendar(), month);
        note_use(self.facts, &names::CALENDAR, cut_off);
        self.require_by(month, cut_off)?;
        let acts =
            self.contract.invoices_of(month).map(|invoice| invoice.issued).chain(pending.map(|pending| pending.day));
        if let Some(later) = acts.max().filter(|later| *later > self.day) {
            return Err(self.later_act(later));
        }
        if kwh == held {
            return self.record(Happened::VolumeCorrectionWithdrawn { month, site });
        }
        if self.timeline.no_supply_from(month).is_some() {
            refuse!(
                "no-supply",
                "{id} has no supply in {month}, so there is no volume to correct.",
                "Договір {id} не передбачає постачання за {month:#}, тож коригувати нічого.",
                id = self.contract.id
            );
        }
        self.require_size(month, site, held, kwh)?;
        if rule.when_paid {
            self.record(Happened::VolumeCorrectionRequested { month, site, kwh, cut_off })
        } else {
            self.declare(month, site, kwh, source)
        }
    }

    fn require_by(&self, month: Month, cut_off: Day) -> Result<(), Stop> {
        if self.day > cut_off {
            refuse!(
                "past-cut-off",
                "The volume for {month} can no longer be changed ({clause}). The last day allowed was {cut_off}.",
                "Обсяг на {month:#} уже не можна змінити ({clause:#}). Останній можливий день — {cut_off:#}.",
                clause = self.deal_in(month)?.offer.volume_correction.clause
            );
        }
        Ok(())
    }

    fn require_size(&self, month: Month, site: Eic, held: Energy, kwh: Energy) -> Result<(), Stop> {
        let rule = &self.deal_in(month)?.offer.volume_correction;
        let clause = &rule.clause;
        if rule.up_only && kwh < held {
            refuse!(
                "only-up",
                "A volume can only be corrected upwards ({clause}). The site {site} has {held} kWh for {month}.",
                "Обсяг можна коригувати лише в бік збільшення ({clause:#}). Для об’єкта {site} на {month:#} заявлено {held:#} кВт·год."
            );
        }
        let (Some(increase), Some(advance), Some(record)) =
            (rule.most_increase, self.advance_for(month, site), self.contract.months.get(&month))
        else {
            return Ok(());
        };
        let first: Energy = advance.lines.iter().filter_map(|line| line.kwh).sum();
        let wanted = |other: Eic| {
            let pending = record.requests.iter().find(|request| request.site == other).map(|request| request.kwh);
            pending.or(self.contract.declared(month, other).map(|held| held.kwh))
        };
        let others: Energy =
            advance.prices.iter().filter(|(other, _)| *other != site).filter_map(|(other, _)| wanted(*other)).sum();
        let most = (Exact::from(first) * (Exact::ONE + increase) - others).whole_wh()?;
        if kwh > most {
            refuse!(
                "too-large",
                "All corrections together may add {increase} to the {first} kWh first declared for {month} ({clause}). The most allowed for {site} is {most} kWh.",
                "Усі коригування разом можуть додати {increase:#} до {first:#} кВт·год, заявлених на {month:#} спочатку ({clause:#}). Найбільший обсяг для об’єкта {site} — {most:#} кВт·год."
            );
        }
        Ok(())
    }
}
