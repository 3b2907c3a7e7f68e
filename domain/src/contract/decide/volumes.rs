//! The consumer declares a month's volume, as a figure or a plan, and corrects it.

use super::Desk;
use crate::inputs::{names, note_use};
use crate::units::Exact;
use crate::{Day, Declared, Eic, Energy, Happened, Invoice, Month, Purpose, Stop, VolumeSource};

impl Desk<'_> {
    /// The advance that fixed the site's volume, if there is one.
    fn advance_for(&self, month: Month, site: Eic) -> Option<&Invoice> {
        let advance = self.contract.invoice_for(month, &Purpose::Advance);
        advance.filter(|advance| advance.prices.iter().any(|(priced, _)| *priced == site))
    }

    /// Whether the offer has no advance, and the site's volume is fixed since the day on which it was due has passed.
    fn is_fixed_by_date(&self, month: Month, site: Eic) -> Result<bool, Stop> {
        let offer = self.deal_in(month)?.offer;
        Ok(offer.limits_volume_without_advance()
            && self.day > offer.volumes.due(month)
            && self.contract.declared(month, site).is_some())
    }

    /// Each volume that the site has had from the day on, ending with the one that stands.
    fn volumes_from(&self, month: Month, site: Eic, from: Day) -> impl Iterator<Item = &Declared> {
        let earlier = self.contract.months.get(&month).into_iter().flat_map(|record| &record.superseded);
        let since = earlier.filter(move |(day, old)| *day >= from && old.site == site).map(|(_, old)| old);
        since.chain(self.contract.declared(month, site))
    }

    /// Whether more than a part of a plan has stood for the site's volume since that was fixed.
    fn had_whole_volume(&self, month: Month, site: Eic) -> Result<bool, Stop> {
        let after_due = self.deal_in(month)?.offer.volumes.due(month) + 1;
        let fixed_on = self.advance_for(month, site).map_or(after_due, |advance| advance.issued);
        Ok(self.volumes_from(month, site, fixed_on).any(|one| one.source != VolumeSource::PartPlan))
    }

    /// Each site's volume as it was fixed, from which an increase is measured.
    fn first_volumes(&self, month: Month, site: Eic) -> Result<Vec<(Eic, Energy)>, Stop> {
        if let Some(advance) = self.advance_for(month, site) {
            return Ok(advance.lines.iter().filter_map(|line| line.site.zip(line.kwh)).collect());
        }
        let Some(record) = self.contract.months.get(&month) else { return Ok(Vec::new()) };
        let due = self.deal_in(month)?.offer.volumes.due(month);
        let first = |held: &Declared| {
            let volumes = || self.volumes_from(month, held.site, due + 1);
            // A plan that was still to be completed was not yet the volume.
            let whole = volumes().find(|one| one.source != VolumeSource::PartPlan);
            whole.filter(|one| one.source == VolumeSource::Plan).or(volumes().next()).map(|one| (one.site, one.kwh))
        };
        let is_supplied = |held: &&Declared| self.expected_in(month).iter().any(|(one, _)| one.eic == held.site);
        Ok(record.declared.iter().filter(is_supplied).filter_map(first).collect())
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
        if self.is_fixed_by_date(month, site)? {
            return self.correct(month, site, kwh, VolumeSource::Figure);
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
        let fixed = self.advance_for(month, site).is_some() || self.is_fixed_by_date(month, site)?;
        let (offer, day) = (self.deal_in(month)?.offer, self.day);
        let rule = &offer.volume_correction;
        if let Some(changed) = first_changed.filter(|changed| *changed <= day && (fixed || day > month.last_day())) {
            refuse!(
                "plan-passed",
                "This changes the plan of {site} for {changed}, but a plan can be corrected only for days after the request ({clause}). The first day allowed is {first}.",
                "Це змінює план об’єкта {site} на {changed:#}, а коригувати план можна лише на дні після звернення ({clause:#}). Перший можливий день — {first:#}.",
                clause = rule.clause,
                first = day + 1
            );
        }
        if fixed && (rule.when_paid || first_changed.is_some()) {
            return self.correct(month, site, kwh, source);
        }
        // Hours that were missing can always be given, or the month could never be billed.
        let is_limited = fixed && rule.has_limits() && self.had_whole_volume(month, site)?;
        let Some(held) = self.contract.declared(month, site).map(|held| held.kwh).filter(|_| is_limited) else {
            return self.declare(month, site, kwh, source);
        };
        // They do not take the volume past its limits, though.
        match self.correct(month, site, kwh, source) {
            Err(Stop::Refused { message, .. }) => {
                self.facts.tell(say!(
                    "The plan of {site} is taken, but its declared volume for {month} stays at {held} kWh. {message}",
                    "План об’єкта {site} прийнято, але заявлений обсяг на {month:#} залишається {held:#} кВт·год. {message:#}"
                ));
                Ok(())
            }
            other => other,
        }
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
        let Some((increase, record)) = rule.most_increase.zip(self.contract.months.get(&month)) else { return Ok(()) };
        let volumes = self.first_volumes(month, site)?;
        let first: Energy = volumes.iter().map(|(_, kwh)| *kwh).sum();
        let wanted = |other: Eic| {
            let pending = record.requests.iter().find(|request| request.site == other).map(|request| request.kwh);
            pending.or(self.contract.declared(month, other).map(|held| held.kwh))
        };
        let others: Energy =
            volumes.iter().filter(|(other, _)| *other != site).filter_map(|(other, _)| wanted(*other)).sum();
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
