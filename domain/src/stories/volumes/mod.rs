//! The consumer declares a month's volume, and corrects it.

pub(crate) mod plan;
pub(crate) mod state;

use self::state::{Declared, VolumeSource};
use crate::billing;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::later_act;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Eic;
use crate::inputs::{names, note_use};
use crate::invoice::{Invoice, Purpose};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::{Energy, Exact};

pub(crate) fn declare_volume(
    deciding: &mut Deciding<'_>,
    month: Month,
    site: Option<Eic>,
    kwh: Energy,
) -> Result<(), Halt> {
    let site = deciding.site(site)?.site.eic;
    let held = deciding.contract.declared(month, site).map(|held| held.kwh);
    if held == Some(kwh) {
        return Ok(());
    }
    if let Some(advance) = advance_for(deciding, month, site) {
        refuse!(
            "advance-issued",
            "The advance for {month} was issued on {issued}, so the volume now needs a correction ({clause}): use `volume correct`.",
            "Рахунок на аванс за {month:#} виставлено {issued:#}, тож обсяг тепер можна лише скоригувати ({clause:#}).",
            issued = advance.issued,
            clause = deciding.deal_in(month)?.offer.volume_correction.clause
        );
    }
    if is_fixed_elsewhere(deciding, month, site) {
        refuse!(
            "advance-issued",
            "The advance for {month} was invoiced before the contract moved in, so the volume now needs a correction ({clause}): use `volume correct`.",
            "Рахунок на аванс за {month:#} виставлено ще до перенесення договору, тож обсяг тепер можна лише скоригувати ({clause:#}).",
            clause = deciding.deal_in(month)?.offer.volume_correction.clause
        );
    }
    if is_fixed_by_date(deciding, month, site)? {
        return correct(deciding, month, site, kwh, VolumeSource::Figure);
    }
    if held.is_some() {
        require_by(deciding, month, month.last_day())?;
    }
    declare(deciding, month, site, kwh, VolumeSource::Figure)
}

pub(crate) fn correct_volume(
    deciding: &mut Deciding<'_>,
    month: Month,
    site: Option<Eic>,
    kwh: Energy,
) -> Result<(), Halt> {
    let site = deciding.site(site)?.site.eic;
    if advance_for(deciding, month, site).is_none() && !is_fixed_elsewhere(deciding, month, site) {
        return declare_volume(deciding, month, Some(site), kwh);
    }
    correct(deciding, month, site, kwh, VolumeSource::Figure)
}

fn declare(
    deciding: &mut Deciding<'_>,
    month: Month,
    site: Eic,
    kwh: Energy,
    source: VolumeSource,
) -> Result<(), Halt> {
    if deciding.contract.declared(month, site).is_some_and(|held| (held.kwh, held.source) == (kwh, source)) {
        return Ok(());
    }
    if deciding.timeline.no_supply_from(month).is_some() {
        deciding.facts.tell(say!(
            "{id} has no supply in {month}, so its volume for that month bills nothing.",
            "Договір {id} не передбачає постачання за {month:#}, тож обсяг на цей місяць не буде оплачуватися.",
            id = deciding.contract.id
        ));
    }
    deciding.record(Happened::VolumeDeclared { month, site, kwh, source })
}

fn correct(
    deciding: &mut Deciding<'_>,
    month: Month,
    site: Eic,
    kwh: Energy,
    source: VolumeSource,
) -> Result<(), Halt> {
    let pending =
        deciding.contract.months.get(&month).and_then(|record| record.requests.iter().rfind(|one| one.site == site));
    let held = deciding.contract.declared(month, site).map(|held| held.kwh).unwrap_or_default();
    if kwh == pending.map_or(held, |pending| pending.kwh) {
        return Ok(());
    }
    let rule = &deciding.deal_in(month)?.offer.volume_correction;
    let cut_off = rule.last_day(deciding.calendar(), month);
    note_use(deciding.facts, &names::CALENDAR, cut_off);
    require_by(deciding, month, cut_off)?;
    let acts =
        deciding.contract.invoices_of(month).map(|invoice| invoice.issued).chain(pending.map(|pending| pending.day));
    if let Some(later) = acts.max().filter(|later| *later > deciding.day) {
        return Err(later_act(deciding, later).into());
    }
    if kwh == held {
        return deciding.record(Happened::VolumeCorrectionWithdrawn { month, site });
    }
    if deciding.timeline.no_supply_from(month).is_some() {
        refuse!(
            "no-supply",
            "{id} has no supply in {month}, so there is no volume to correct.",
            "Договір {id} не передбачає постачання за {month:#}, тож коригувати нічого.",
            id = deciding.contract.id
        );
    }
    require_size(deciding, month, site, held, kwh)?;
    if rule.when_paid {
        if let Err(Stop::Blocked(gap)) = billing::draft(deciding, month, &Purpose::VolumeCorrection { site, kwh }) {
            refuse!(
                "no-price",
                "The correction cannot be priced yet: {gap}.",
                "Коригування ще не можна оцінити: {gap:#}."
            );
        }
        deciding.record(Happened::VolumeCorrectionRequested { month, site, kwh, cut_off })
    } else {
        declare(deciding, month, site, kwh, source)
    }
}

fn require_by(standing: &Standing<'_>, month: Month, cut_off: Day) -> Result<(), Stop> {
    if standing.day > cut_off {
        refuse!(
            "past-cut-off",
            "The volume for {month} can no longer be changed ({clause}). The last day allowed was {cut_off}.",
            "Обсяг на {month:#} уже не можна змінити ({clause:#}). Останній можливий день — {cut_off:#}.",
            clause = standing.deal_in(month)?.offer.volume_correction.clause
        );
    }
    Ok(())
}

fn require_size(standing: &Standing<'_>, month: Month, site: Eic, held: Energy, kwh: Energy) -> Result<(), Stop> {
    let rule = &standing.deal_in(month)?.offer.volume_correction;
    let clause = &rule.clause;
    if rule.up_only && kwh < held {
        refuse!(
            "only-up",
            "A volume can only be corrected upwards ({clause}). The site {site} has {held} kWh for {month}.",
            "Обсяг можна коригувати лише в бік збільшення ({clause:#}). Для об’єкта {site} на {month:#} заявлено {held:#} кВт·год."
        );
    }
    let Some((increase, record)) = rule.most_increase.zip(standing.contract.months.get(&month)) else { return Ok(()) };
    let volumes = first_volumes(standing, month, site)?;
    let first: Energy = volumes.iter().map(|(_, kwh)| *kwh).sum();
    let wanted = |other: Eic| {
        let pending = record.requests.iter().rfind(|request| request.site == other).map(|request| request.kwh);
        pending.or(standing.contract.declared(month, other).map(|held| held.kwh))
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

/// The advance that fixed the site's volume, if there is one.
fn advance_for<'s>(standing: &'s Standing<'_>, month: Month, site: Eic) -> Option<&'s Invoice> {
    let advance = standing.contract.advance_of(month);
    advance.filter(|advance| advance.prices.iter().any(|(priced, _)| *priced == site))
}

/// An opening advance does not state its volume, so the one that is declared here stands for it.
fn is_fixed_elsewhere(standing: &Standing<'_>, month: Month, site: Eic) -> bool {
    standing.contract.is_advanced_elsewhere(month) && standing.contract.declared(month, site).is_some()
}

/// Whether the offer has no advance, and the site's volume is fixed since the day on which it was due has passed.
fn is_fixed_by_date(standing: &Standing<'_>, month: Month, site: Eic) -> Result<bool, Stop> {
    let offer = standing.deal_in(month)?.offer;
    Ok(offer.limits_volume_without_advance()
        && standing.day > offer.volumes.due(month)
        && standing.contract.declared(month, site).is_some())
}

/// Each volume that the site has had from the day on, ending with the one that stands.
fn volumes_from<'s>(
    standing: &'s Standing<'_>,
    month: Month,
    site: Eic,
    from: Day,
) -> impl Iterator<Item = &'s Declared> {
    let earlier = standing.contract.months.get(&month).into_iter().flat_map(|record| &record.superseded);
    let since = earlier.filter(move |(day, old)| *day >= from && old.site == site).map(|(_, old)| old);
    since.chain(standing.contract.declared(month, site))
}

/// Each site's volume as it was fixed, from which an increase is measured.
fn first_volumes(standing: &Standing<'_>, month: Month, site: Eic) -> Result<Vec<(Eic, Energy)>, Stop> {
    if let Some(advance) = advance_for(standing, month, site) {
        return Ok(advance.lines.iter().filter_map(|line| line.site.zip(line.kwh)).collect());
    }
    let Some(record) = standing.contract.months.get(&month) else { return Ok(Vec::new()) };
    let due = standing.deal_in(month)?.offer.volumes.due(month);
    let first = |held: &Declared| {
        let volumes = || volumes_from(standing, month, held.site, due + 1);
        // A plan that was still to be completed was not yet the volume.
        let whole = volumes().find(|one| one.source != VolumeSource::PartPlan);
        whole.filter(|one| one.source == VolumeSource::Plan).or(volumes().next()).map(|one| (one.site, one.kwh))
    };
    let is_supplied = |held: &&Declared| standing.expected_in(month).iter().any(|(one, _)| one.eic == held.site);
    Ok(record.declared.iter().filter(is_supplied).filter_map(first).collect())
}

pub(crate) struct VolumeDeclared {
    pub(crate) month: Month,
    pub(crate) site: Eic,
    pub(crate) kwh: Energy,
    pub(crate) source: VolumeSource,
}

impl StoryEvent for VolumeDeclared {
    fn class(&self) -> Class {
        Class { theme: Theme::Volume, dated: Dated::Freely, moves: Moves::Nothing, reach: Reach::Month(self.month) }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        let Self { month, site, kwh, source } = *self;
        let plan = |whole_month| Cause::Asked(Action::Plan { month, site, kwh, whole_month, first_changed: None });
        match source {
            VolumeSource::Figure => vec![Cause::Asked(Action::CorrectVolume { month, site: Some(site), kwh })],
            VolumeSource::Plan => vec![plan(true)],
            VolumeSource::PartPlan => vec![plan(false)],
            VolumeSource::Deemed => vec![Cause::Tick],
        }
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { month, site, kwh, source } = *self;
        contract.month_mut(month).declare(day, Declared { site, kwh, source });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, site, kwh, source } = *self;
        let how = match source {
            VolumeSource::Figure => say!("Declared", "Заявлено"),
            VolumeSource::Deemed => say!("Deemed declared", "Вважається заявленим"),
            VolumeSource::Plan | VolumeSource::PartPlan => say!("Planned by the hour", "Заплановано погодинно"),
        };
        say!("{how} for {month} at {site}: {kwh} kWh.", "{how:#} на {month:#} для об’єкта {site}: {kwh:#} кВт·год.")
    }
}
