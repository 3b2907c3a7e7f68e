//! Who is supplied, on which days and on which terms.

use dohovir_domain::audit::broken_invariants;
use dohovir_domain::*;

use super::change::{Change, File};
use crate::setting::CONSUMERS;
use crate::story::{Fault, Verdict};

pub(super) fn audit_finds_nothing(change: &Change<'_>) -> Verdict {
    let broken = broken_invariants(&change.after.contract, change.facts, change.day)?;
    ensure!(broken.is_empty(), "{broken:?}");
    Ok(())
}

/// Whether somebody asked for the end to change, or the contract turned out never to be in force.
fn is_end_reopened(change: &Change<'_>) -> bool {
    use Action::{ChangeDistributionContract, DeclineRenewal, Terminate, Withdraw};
    matches!(
        change.action,
        DeclineRenewal { .. }
            | Terminate { .. }
            | Withdraw { notice: NoticeKind::Termination | NoticeKind::DeclineRenewal, .. }
            | ChangeDistributionContract { .. }
    ) && !change.events.is_empty()
}

pub(super) fn noticed_end(change: &Change<'_>) -> Option<Day> {
    let by_notice =
        change.after.timeline.end.filter(|end| matches!(end.why, Ending::NotProlonged | Ending::Terminated));
    if is_end_reopened(change) { by_notice.map(|end| end.last_day) } else { change.file.noticed_end }
}

pub(super) fn notice_keeps_its_end(change: &Change<'_>) -> Verdict {
    let (fixed, end) = (noticed_end(change), change.after.timeline.end);
    ensure!(
        fixed.is_none() || fixed == end.map(|end| end.last_day),
        "a notice fixed {fixed:?}, and the end is {end:?}"
    );
    Ok(())
}

/// A version that is dated back leaves the invoiced months as they are, so only later ones are looked at.
pub(super) fn versions_are_followed(change: &Change<'_>) -> Verdict {
    let Standing { contract, day, .. } = &change.after;
    if change.events.is_empty() && !matches!(change.action, Action::FollowNewVersions | Action::Tick { .. }) {
        return Ok(());
    }
    let invoiced = contract.invoices.iter().filter(|one| one.kind == InvoiceKind::Final).map(|one| one.month).max();
    for month in invoiced.map_or(contract.accepted.month(), |last| last + 1).through(day.month() + 2) {
        let deal = change.after.deal_in(month)?;
        let binds = |one: &&Published| {
            one.day.is_some_and(|published| published <= *day && published + 20 <= month.first_day())
        };
        let bound = change.facts.catalog().offers[&deal.offer.id].iter().rfind(binds).map_or(1, |one| one.version);
        let is_supplied = !change.after.supplied_in(month).is_empty();
        ensure!(!is_supplied || deal.version >= bound, "{month} is under version {}, and {bound} binds", deal.version);
    }
    Ok(())
}

pub(super) fn plan_is_the_contracts_own(change: &Change<'_>) -> Verdict {
    for invoice in change.issued().filter(|invoice| invoice.usage.is_some()) {
        for (site, month, version) in invoice.inputs.plans.iter().filter(|(.., version)| *version > 0) {
            let is_used =
                invoice.lines.iter().any(|line| line.site == Some(*site) && line.item.as_str() == "deviation");
            ensure!(
                !is_used || change.file.plans_given.contains(version),
                "{site}, {month} is billed on another's plan"
            );
        }
    }
    let Action::Plan { month, site, .. } = *change.action else { return Ok(()) };
    let [was, is] = [&change.before, &change.after].map(|standing| standing.contract.declared(month, site));
    let plan = change.facts.plan_as_given(site, month)?.ok_or("no plan")?;
    let lacks = |(one, days): &(&Site, Days)| {
        one.eic == site
            && [days.from, days.until].iter().any(|day| !plan.missing(month.hour_range((*day).into())).is_empty())
    };
    if serde_json::to_value(was)?["source"] == "figure" && change.after.supplied_in(month).iter().any(lacks) {
        let is_paid_for = change.has(|event| matches!(event, Happened::VolumeCorrected { .. }));
        ensure!(was == is || is_paid_for, "a part of a plan replaces {was:?} by {is:?}");
    }
    Ok(())
}

pub(super) fn earlier_days_keep_their_details(change: &Change<'_>) -> Verdict {
    let Action::ChangeSiteFrom { ref site, from } = *change.action else { return Ok(()) };
    for (was, is) in change.before.contract.sites.iter().zip(&change.after.contract.sites) {
        let last_kept = if was.site.eic == site.eic { from - 1 } else { from + 100 };
        let mut days =
            was.listed_days().overlap(Days { from: from - 100, until: last_kept }).into_iter().flat_map(Days::iter);
        let changed = days.find(|day| was.on(*day) != is.on(*day));
        ensure!(changed.is_none(), "{} has other details on {changed:?}", was.site.eic);
    }
    let Some(now) = change.after.contract.listing_on(site.eic, from).map(|listed| listed.on(from)) else {
        return Ok(());
    };
    ensure!((now.group, now.grid, &now.distribution) == (site.group, site.grid, &site.distribution), "it is {now:?}");
    Ok(())
}

pub(super) fn number_has_no_twin(change: &Change<'_>) -> Verdict {
    let (Action::Accept(application) | Action::AcceptWith(application, _)) = change.action else { return Ok(()) };
    // A life's numbers differ in their digits, or else only in the way that their letter is written.
    let digits = |id: &ContractId| id.as_str().split_once('-').map(|(_, digits)| digits.to_owned());
    for consumer in CONSUMERS {
        for Contract { id, .. } in change.facts.contracts_of(&consumer.parse()?)? {
            ensure!(id == application.contract || digits(&id) != digits(&application.contract), "there is {id} too");
        }
    }
    Ok(())
}

/// A rejected contract is no ground to refuse anything to another.
pub fn hold_refusal<'a>(
    mut others: impl Iterator<Item = &'a File>,
    decided: &Result<Decision, Stop>,
) -> Result<(), Fault> {
    let Err(Stop::Refused { code: "has-debts" | "site-supplied", message }) = decided else { return Ok(()) };
    let is_rejected = |file: &File| file.log.iter().any(|event| matches!(event.happened, Happened::Rejected { .. }));
    match others.any(|file| is_rejected(file) && message.en.contains(file.contract.id.as_str())) {
        true => Err(Fault { rule: "11. a rejected contract bars no other", what: message.en.clone() }),
        false => Ok(()),
    }
}
