//! Invoices, debts and credit.

use std::collections::BTreeMap;

use dohovir_domain::InvoiceKind::{Advance, Final, Fine};
use dohovir_domain::*;

use super::change::Change;
use crate::setting::{MYKOLAIV, PLATFORMA};
use crate::story::Verdict;

fn in_force(contract: &Contract) -> impl Iterator<Item = &Invoice> + Clone {
    contract.invoices_in_force().map(|(_, invoice)| invoice)
}

/// From the invoices and the movements alone. A final invoice stands in place of its month's advances.
pub(super) fn books_balance(change: &Change<'_>) -> Verdict {
    let Standing { contract, day, .. } = &change.after;
    let has_final = |month: Month| contract.invoices_of(month).any(|one| one.kind == Final);
    for account in Account::BOTH {
        let invoices = in_force(contract).filter(|one| one.kind.account() == account);
        let billed: Money =
            invoices.filter(|one| one.kind != Advance || !has_final(one.month)).map(Invoice::total).sum();
        let brought =
            contract.opening_items().filter(|(_, item)| item.account == account).map(|(_, item)| match item.kind {
                OpeningKind::Credit => -item.amount,
                OpeningKind::Advance if item.month.is_some_and(has_final) => -item.paid,
                _ => item.amount - item.paid,
            });
        let received: Money = contract.movements.iter().map(|one| one.received(account)).sum();
        let (book, balance) = (change.after.book(account), change.after.book(account).balance(*day));
        let expected = billed + brought.sum() - received;
        // A write-off ends no more than it finds, and a payment that is recorded late can leave it less.
        let is_write_off =
            |one: &&Movement| matches!(one.kind, MovementKind::WriteOff { account: on, .. } if on == account);
        let most_ended: Money =
            contract.movements.iter().filter(is_write_off).filter(|one| !one.reversed).map(|one| one.amount).sum();
        let gap = expected - (balance.owed - balance.credit);
        ensure!(Money::ZERO <= gap && gap <= most_ended, "{account}: {expected} by the events, and {balance:?}");
        ensure!(book.free_credit().is_zero() || balance.owed.is_zero(), "{account}: free credit beside a debt");
        ensure!(
            balance.credit >= balance.waiting && balance.waiting >= Money::ZERO && balance.owed >= balance.overdue,
            "{balance:?}"
        );
    }
    Ok(())
}

pub(super) fn termination_fine_keeps_its_volume(change: &Change<'_>) -> Verdict {
    let Some(notice) = change.before.contract.termination else { return Ok(()) };
    if matches!(change.action, Action::DeclareVolume { .. } | Action::CorrectVolume { .. } | Action::Plan { .. })
        && !change
            .has(|event| matches!(event, Happened::InvoiceIssued(_)) && change.after.timeline != change.before.timeline)
    {
        let fine = |standing: &Standing<'_>| {
            standing.draft(notice.noticed.month(), &Purpose::TerminationFine).map(|fine| fine.map(|fine| fine.net))
        };
        if let Ok(was) = fine(&change.before) {
            ensure!(fine(&change.after) == Ok(was), "it was {was:?}, and is {:?}", fine(&change.after));
        }
    }
    let is_fined = change.issued().any(|one| one.purpose == Purpose::TerminationFine && one.net.is_positive());
    let first_advance = in_force(&change.after.contract).find(|one| one.purpose == Purpose::Advance);
    let waits = [MYKOLAIV, PLATFORMA].contains(&change.after.deal_on(Day::FIRST)?.offer.id.as_str());
    let has_paid = change.after.contract.movements.iter().any(|one| one.received(Account::Energy).is_positive())
        || change.after.contract.opening_items().next().is_some()
        || first_advance.is_some_and(|advance| advance.net.is_zero());
    let has_started = change.file.log.iter().any(|event| match &event.happened {
        Happened::AcceptedWith { circumstances, .. } => circumstances.running_since.is_some(),
        other => matches!(other, Happened::SupplyStarted {}),
    });
    ensure!(!is_fined || !waits || has_paid || has_started, "it is fined while supply waits for its first advance");
    Ok(())
}

fn advances_by_site(contract: &Contract, month: Month) -> BTreeMap<Eic, Money> {
    let mut sums = BTreeMap::new();
    for line in contract.invoices_of(month).filter(|one| one.kind == Advance).flat_map(|one| &one.lines) {
        line.site.into_iter().for_each(|site| *sums.entry(site).or_default() += line.amount);
    }
    sums
}

pub(super) fn only_what_came_in_goes_out(change: &Change<'_>) -> Verdict {
    for month in change.issued().map(|invoice| invoice.month) {
        let contract = &change.after.contract;
        let elsewhere = contract.advanced_elsewhere(month);
        if elsewhere.is_positive() {
            // An opening advance is not known by site, so the month's whole is what may be taken back.
            let own: Money = contract.invoices_of(month).filter(|one| one.kind == Advance).map(Invoice::total).sum();
            ensure!(own + elsewhere >= Money::ZERO, "the advances for {month} are {own}, and {elsewhere} elsewhere");
        } else {
            let sums = advances_by_site(contract, month);
            ensure!(sums.values().all(|sum| *sum >= Money::ZERO), "the advances for {month} are {sums:?}");
        }
    }
    if let Action::Refund { amount, account } = *change.action {
        let credit = change.on(&change.before.contract, change.day)?.book(account).free_credit();
        ensure!(amount <= credit, "{amount} goes out of {credit}");
    }
    Ok(())
}

pub(super) fn advance_follows_supply(change: &Change<'_>) -> Verdict {
    let contract = &change.after.contract;
    for month in [change.day.month(), change.day.month() + 1].into_iter().filter(|_| change.is_full_tick()) {
        let (sums, expected) = (advances_by_site(contract, month), change.after.expected_in(month));
        let is_expected = |site: &Eic| expected.iter().any(|(one, _)| one.eic == *site);
        let has_left = |site: &Eic| {
            let mut listings = contract.sites.iter().filter(|listed| listed.site.eic == *site);
            listings.all(|listed| listed.listed_days().overlap(month.days()).is_none())
        };
        let kept = sums.iter().find(|(site, sum)| has_left(site) && !sum.is_zero());
        ensure!(kept.is_none(), "a site has left before {month}, and keeps {kept:?}");
        let last = contract
            .invoices_of(month)
            .rfind(|one| matches!(one.purpose, Purpose::Advance | Purpose::AdvanceTakenBack));
        let is_owed =
            change.after.deal_in(month)?.offer.advance.as_ref().is_some_and(|rule| change.day >= rule.first_day(month));
        if last.is_some_and(|last| last.purpose == Purpose::AdvanceTakenBack) && is_owed && sums.keys().any(is_expected)
        {
            let waits = change.file.blocked.iter().any(|blocked| blocked.month == Some(month));
            ensure!(
                waits || change.after.supplied_in(month).is_empty(),
                "{month} is supplied, and its advance stays taken back"
            );
        }
    }
    Ok(())
}

pub(super) fn reversed_payment_pays_for_nothing(change: &Change<'_>) -> Verdict {
    let Action::Reverse { movement, .. } = *change.action else { return Ok(()) };
    let (contract, reversed_on) = (&change.after.contract, change.after.contract.movements[movement].day);
    let is_correction =
        |one: &Invoice| matches!(one.purpose, Purpose::VolumeCorrection { .. }) && one.issued >= reversed_on;
    for (index, invoice) in
        contract.invoices_in_force().filter(|(_, one)| is_correction(one) && !change.events.is_empty())
    {
        let (month, day) = (invoice.month, invoice.issued);
        let earlier =
            contract.invoices_in_force().filter(|(at, one)| *at <= index && one.issued <= day).map(|(_, one)| one);
        let needed: Money = earlier.filter(|one| (one.month, one.kind) == (month, Advance)).map(Invoice::total).sum();
        let standing = change.on(contract, day)?;
        let book = standing.book(Account::Energy);
        let paid: Money =
            book.debts().iter().filter(|debt| debt.month == month).map(|debt| debt.amount - debt.open).sum();
        let was_covered = change.before.contract.invoices.len() > index;
        ensure!(
            !was_covered || paid + book.balance(day).credit >= needed,
            "the correction of {day} needs {needed}, and has {paid}"
        );
    }
    Ok(())
}

fn waives(one: &Invoice, index: InvoiceIndex) -> bool {
    matches!(one.purpose, Purpose::Waiver { invoice, .. } if invoice == index)
}

pub(super) fn waiver_lowers_no_other(change: &Change<'_>) -> Verdict {
    let open = |standing: &Standing<'_>| -> BTreeMap<Option<InvoiceIndex>, Money> {
        standing.book(Account::Sanctions).debts().iter().map(|debt| (debt.invoice(), debt.open)).collect()
    };
    if let Action::Waive { invoice, .. } = *change.action {
        let (mut was, mut is) = (
            open(&change.on(&change.before.contract, change.day)?),
            open(&change.on(&change.after.contract, change.day)?),
        );
        let waived = -change.issued().filter(|one| waives(one, invoice)).map(Invoice::total).sum::<Money>();
        let [own_was, own_is] = [&mut was, &mut is].map(|open| open.remove(&Some(invoice)).unwrap_or_default());
        // What was paid of it already comes back as credit, which does pay others.
        let has_same_day_money = change.after.contract.movements.iter().any(|one| one.day == change.day);
        ensure!(
            own_is == (own_was - waived).max(Money::ZERO),
            "{waived} is waived, and its debt goes from {own_was} to {own_is}"
        );
        ensure!(own_was < waived || was == is || has_same_day_money, "other debts go from {was:?} to {is:?}");
    }
    for event in change.events {
        if let Happened::SetOff { amount, fine } = event.happened {
            let contract = &change.before.contract;
            let waivers = in_force(contract).filter(|one| waives(one, fine));
            let left: Money = waivers.chain(contract.invoice_at(fine)).map(Invoice::total).sum();
            ensure!(amount <= left, "{amount} is set off against a fine of which {left} is not waived");
        }
    }
    Ok(())
}

pub(super) fn rejected_contract_costs_nothing(change: &Change<'_>) -> Verdict {
    if change.is_full_tick() && change.after.status() == Status::Rejected {
        let billed = in_force(&change.after.contract).map(Invoice::total).sum::<Money>();
        let contract = &change.after.contract;
        let elsewhere: Money = contract.months.keys().map(|month| contract.advanced_elsewhere(*month)).sum();
        let has_old_debts = contract.opening_items().any(|(_, item)| item.kind == OpeningKind::Debt);
        ensure!((billed + elsewhere).is_zero() || has_old_debts, "it is billed {billed}");
    }
    Ok(())
}

/// Both what a query of an earlier day gives, and where today's books say that money went on those days.
pub(super) fn past_stands(change: &Change<'_>) -> Verdict {
    use Happened::{InvoiceDelivered, Rejected};
    let is_excepted = change
        .has(|event| event.moves_money() || matches!(event, Rejected { .. } | InvoiceDelivered { .. }))
        || change.issued().any(|invoice| matches!(invoice.purpose, Purpose::Cancellation { .. }));
    if is_excepted || change.events.is_empty() || change.earlier().is_empty() {
        return Ok(());
    }
    for day in [1, 9, 33].map(|back| change.day - back).into_iter().filter(|day| *day >= change.after.contract.accepted)
    {
        let balances = |log: &[ContractEvent]| {
            let standing = Standing::new(Contract::as_of(log.to_vec(), day), change.facts, day);
            standing.map(|standing| Account::BOTH.map(|account| standing.book(account).balance(day)))
        };
        let (was, is) = (balances(change.earlier())?, balances(&change.file.log)?);
        ensure!(was == is, "the balance on {day} was {was:?}, and is {is:?}");
    }
    let paid = |standing: &Standing<'_>| -> Result<Vec<Allocation>, Stop> {
        let to_debt = |one: &Allocation| one.day < change.day && matches!(one.to, Place::Debt(_));
        Ok(standing.allocations()?.into_iter().filter(to_debt).collect())
    };
    let (was, is) = (paid(&change.before)?, paid(&change.after)?);
    let lost = was.iter().find(|one| !is.contains(one)).or(is.iter().find(|one| !was.contains(one)));
    ensure!(lost.is_none(), "an earlier day's payment of a debt comes or goes: {lost:?}");
    Ok(())
}

pub(super) fn suspended_fines_are_taken_back(change: &Change<'_>) -> Verdict {
    let (contract, periods) = (&change.after.contract, &change.facts.catalog().settings.suspensions);
    if !change.is_full_tick() || periods.is_empty() {
        return Ok(());
    }
    let is_suspended = |month: Month, item: &Name| {
        let day = match item.as_str() {
            "early-termination" => contract.termination.map(|notice| notice.noticed),
            _ => contract.basis(month).map(|(usage, _)| usage.days.until),
        };
        day.is_some_and(|day| periods.iter().any(|period| period.contains(day)))
    };
    let mut fines: BTreeMap<(Month, &Name), Money> = BTreeMap::new();
    for fine in in_force(contract).filter(|one| one.kind == Fine) {
        fine.lines.iter().for_each(|line| *fines.entry((fine.month, &line.item)).or_default() += line.amount);
    }
    let standing = fines.iter().find(|((month, item), sum)| is_suspended(*month, item) && !sum.is_zero());
    ensure!(standing.is_none(), "sanctions are suspended, and {standing:?} stands");
    for fine in change.issued().filter(|one| one.kind == Fine && is_suspended(one.month, &one.lines[0].item)) {
        ensure!(fine.purpose.words().en.contains("suspen"), "it is taken back as {}", fine.purpose.words());
    }
    Ok(())
}
