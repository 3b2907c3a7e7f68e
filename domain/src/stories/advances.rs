//! A month is invoiced in advance, and that is taken back if it, or a site, turns out to have no supply.

use std::collections::BTreeSet;

use super::invoicing;
use super::volumes::state::VolumeSource;
use crate::contract::event::Happened;
use crate::contract::settled::Halt;
use crate::contract::standing::Standing;
use crate::decision::deciding::Deciding;
use crate::ids::Eic;
use crate::invoice::Purpose;
use crate::time::Month;

pub(crate) fn issue_advances(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    take_advances_back(deciding)?;
    for month in [deciding.day.month(), deciding.day.month() + 1] {
        let in_season =
            deciding.deal_in(month)?.offer.advance.as_ref().is_some_and(|rule| deciding.day >= rule.first_day(month));
        let is_owed = deciding.contract.advance_of(month).is_none()
            && !deciding.contract.is_advanced_elsewhere(month)
            && deciding.timeline.no_supply_from(month).is_none();
        if in_season && is_owed {
            issue_advance(deciding, month)?;
        }
    }
    // Credit can pay a first advance on the contract's last day, which leaves no day to supply.
    take_advances_back(deciding)
}

/// A deemed volume is fixed as of the advance's date, so it is recorded with the advance and not before.
fn issue_advance(deciding: &mut Deciding<'_>, month: Month) -> Result<(), Halt> {
    let Some(advance) = invoicing::draft_unless_blocked(deciding, month, &Purpose::Advance)? else { return Ok(()) };
    let volumes = advance.lines.iter().filter_map(|line| line.site.zip(line.kwh));
    let deemed: Vec<_> = volumes.filter(|(site, _)| deciding.contract.declared(month, *site).is_none()).collect();
    deciding.record(Happened::InvoiceIssued(Box::new(advance)))?;
    let source = VolumeSource::Deemed;
    deemed
        .into_iter()
        .try_for_each(|(site, kwh)| deciding.record(Happened::VolumeDeclared { month, site, kwh, source }))
}

fn take_advances_back(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    // A month in which no site was supplied gets no final invoice that would net its advance.
    let had_no_site = |month: Month| {
        month < deciding.day.month()
            && deciding.contract.basis(month).is_none()
            && deciding.supplied_in(month).is_empty()
    };
    let unsupplied = |month: &Month| deciding.timeline.no_supply_from(*month).is_some() || had_no_site(*month);
    for month in deciding.contract.months.keys().copied().filter(unsupplied).collect::<Vec<_>>() {
        invoicing::attempt(deciding, month, &Purpose::AdvanceTakenBack)?;
    }
    for (month, site) in sites_that_left(deciding) {
        invoicing::attempt(deciding, month, &Purpose::SiteAdvanceTakenBack { site })?;
    }
    Ok(())
}

/// Those with a part in the advance of a month that goes on without them. Its final invoice would net that part.
fn sites_that_left(standing: &Standing<'_>) -> Vec<(Month, Eic)> {
    let (contract, mut left) = (&standing.contract, Vec::new());
    for &month in contract.months.keys().filter(|month| contract.basis(**month).is_none()) {
        let Some(advance) = contract.advance_of(month) else { continue };
        let staying: BTreeSet<Eic> = standing.expected_in(month).iter().map(|(site, _)| site.eic).collect();
        // With no site expected, supply may only be waiting, and then a site that is still listed keeps its part.
        let stays = |site: &Eic| staying.contains(site) || staying.is_empty() && contract.lists_site_in(*site, month);
        let gone = advance.prices.iter().filter(|(site, _)| !stays(site));
        left.extend(gone.map(|(site, _)| (month, *site)));
    }
    left
}
