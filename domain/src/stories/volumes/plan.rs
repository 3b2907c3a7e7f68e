//! An hourly plan declares its sum as the month's volume.

use super::state::{Declared, VolumeSource};
use super::{advance_for, correct, declare, is_fixed_by_date, is_fixed_elsewhere, volumes_from};
use crate::contract::settled::Halt;
use crate::contract::standing::Standing;
use crate::decision::deciding::Deciding;
use crate::ids::Eic;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Energy;

pub(crate) fn follow_plan(
    deciding: &mut Deciding<'_>,
    month: Month,
    site: Eic,
    kwh: Energy,
    whole_month: bool,
    first_changed: Option<Day>,
) -> Result<(), Halt> {
    let source = if whole_month { VolumeSource::Plan } else { VolumeSource::PartPlan };
    let fixed = advance_for(deciding, month, site).is_some()
        || is_fixed_elsewhere(deciding, month, site)
        || is_fixed_by_date(deciding, month, site)?;
    let (offer, day) = (deciding.deal_in(month)?.offer, deciding.day);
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
    if !whole_month && leaves_the_figure(deciding, month, site)? {
        return Ok(());
    }
    let is_billed_on_plan = deciding.expected_in(month).iter().any(|(one, _)| one.eic == site && offer.needs_plan(one));
    if fixed && (first_changed.is_some() || rule.when_paid && !is_billed_on_plan) {
        return correct(deciding, month, site, kwh, source);
    }
    // Hours that were missing can always be given, or the month could never be billed.
    let is_limited = fixed && (rule.when_paid || rule.has_limits() && had_whole_volume(deciding, month, site)?);
    let Some(held) = deciding.contract.declared(month, site).map(|held| held.kwh).filter(|_| is_limited) else {
        return declare(deciding, month, site, kwh, source);
    };
    // They do not take the volume past its limits, though.
    match correct(deciding, month, site, kwh, source) {
        Err(Halt::Stop(Stop::Refused { message, .. })) => {
            deciding.facts.tell(say!(
                "The plan of {site} is taken, but its declared volume for {month} stays at {held} kWh. {message}",
                "План об’єкта {site} прийнято, але заявлений обсяг на {month:#} залишається {held:#} кВт·год. {message:#}"
            ));
            Ok(())
        }
        other => other,
    }
}

/// A plan that lacks days of supply does not replace a figure. Either way the operator is told which days it lacks.
fn leaves_the_figure(standing: &Standing<'_>, month: Month, site: Eic) -> Result<bool, Stop> {
    let lacking = standing.unplanned_days(site, month)?;
    if lacking.is_empty() {
        return Ok(false);
    }
    let figure = standing.contract.declared(month, site).filter(|held| match held.source {
        VolumeSource::Figure | VolumeSource::Deemed => true,
        VolumeSource::Plan | VolumeSource::PartPlan => false,
    });
    let stands = figure.map(|Declared { kwh, .. }| {
        say!(
            " Until it has them, the {kwh} kWh declared for {month} stand.",
            " Доки їх немає, чинним залишається заявлений на {month:#} обсяг {kwh:#} кВт·год."
        )
    });
    standing.facts.tell(say!(
        "The plan of {site} lacks these days of supply: {days}.{stands}",
        "У плані об’єкта {site} бракує таких днів постачання: {days:#}.{stands:#}",
        days = Text::list(lacking),
        stands = stands.unwrap_or_default()
    ));
    Ok(figure.is_some())
}

/// Whether more than a part of a plan has stood for the site's volume since that was fixed.
fn had_whole_volume(standing: &Standing<'_>, month: Month, site: Eic) -> Result<bool, Stop> {
    let after_due = standing.deal_in(month)?.offer.volumes.due(month) + 1;
    let fixed_on = advance_for(standing, month, site).map_or(after_due, |advance| advance.issued);
    Ok(volumes_from(standing, month, site, fixed_on).any(|one| one.source != VolumeSource::PartPlan))
}
