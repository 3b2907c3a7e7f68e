//! A life ends with a clerk who gives all that an invoice can wait for. Then every month is billed, once and right.

use std::collections::BTreeMap;

use dohovir_domain::*;

use crate::setting::{terms, the};
use crate::story::{Fault, Verdict};
use crate::supplier::Supplier;

/// What one tick frees can be what another invoice waits for.
const ROUNDS: usize = 3;

pub fn close_the_books(supplier: &mut Supplier) -> Result<(), Fault> {
    let (day, mut settings) = (supplier.today, supplier.facts.catalog().settings.clone());
    (settings.review_change_percent, settings.review_corrections) = (0, false);
    supplier.note(CatalogEvent::SettingsChanged(settings));
    for _ in 0..ROUNDS {
        for at in 0..supplier.files.len() {
            if !supplier.files[at].blocked.is_empty() || supplier.files[at].contract.held.is_some() {
                give_inputs(supplier, at)?;
            }
        }
        supplier.tick(day)?;
    }
    Fault::unless("6. no invoice is blocked for ever", nothing_waits(supplier))?;
    Fault::unless("1. a site's day is billed once", hours_are_billed_once(supplier))?;
    Fault::unless("10. a tick corrects what has changed", months_are_up_to_date(supplier))?;
    Fault::unless("a month without supply costs nothing", unsupplied_months_are_free(supplier))
}

fn give_inputs(supplier: &mut Supplier, at: usize) -> Result<(), Fault> {
    let (day, kwh, id) = (supplier.today, the::<Energy>("9000"), supplier.files[at].contract.id.clone());
    let reasons: String = supplier.files[at].blocked.iter().map(|blocked| blocked.reason.en.as_str()).collect();
    supplier.act(&id, day, &Action::Release)?;
    let listed: Vec<Eic> = supplier.files[at].contract.sites.iter().map(|listed| listed.site.eic).collect();
    for month in (supplier.files[at].contract.accepted.month() - 3).through(day.month() + 1) {
        let standing = supplier.standing(&supplier.files[at]);
        let is_named = |site: &&Eic| reasons.contains(site.as_str()) && reasons.contains(&month.to_string());
        let sites: Vec<(Eic, Vec<Days>)> = listed
            .iter()
            .filter(is_named)
            .map(|site| (*site, standing.unplanned_days(*site, month).unwrap()))
            .collect();
        let deal = standing.deal_in(month).unwrap();
        let mut blanks = terms(deal.offer.id.as_str(), 100);
        blanks.retain(|name, _| !deal.terms.contains_key(name));
        if !blanks.is_empty() {
            supplier.act(
                &id,
                day,
                &Action::CorrectTerms { terms: blanks, from: month, reason: "left blank".into() },
            )?;
        }
        if reasons.contains(&format!("the bill for {month}")) {
            let mut bill = OpeningItem::default();
            (bill.kind, bill.month, bill.due) = (OpeningKind::Debt, Some(month), Some(month.last_day()));
            (bill.amount, bill.paid) = (the("50000"), the("50000"));
            supplier.act(&id, day, &Action::BringIn(Box::new(bill)))?;
        }
        for (site, unplanned) in sites {
            if month < day.month() {
                supplier.meter(site, month, kwh);
            }
            unplanned
                .into_iter()
                .filter(|_| reasons.contains("plan"))
                .try_for_each(|days| supplier.plan(day, site, days, kwh))?;
            if reasons.contains("declared") {
                supplier.act(&id, day, &Action::DeclareVolume { month, site: Some(site), kwh })?;
            }
        }
    }
    Ok(())
}

fn nothing_waits(supplier: &Supplier) -> Verdict {
    let blocked = supplier.files.iter().flat_map(|file| &file.blocked).next();
    blocked.map_or(Ok(()), |one| Err(format!("{}, {}: {}", one.contract, one.invoice, one.reason).into()))
}

/// By the invoices and the meters alone: all contracts together bill no more than an hourly meter showed.
fn hours_are_billed_once(supplier: &Supplier) -> Verdict {
    let mut billed: BTreeMap<(Eic, Month), Energy> = BTreeMap::new();
    for (_, invoice) in supplier.files.iter().flat_map(|file| file.contract.invoices_in_force()) {
        for line in invoice.lines.iter().filter(|line| line.item.as_str() == "energy" && invoice.usage.is_some()) {
            *billed.entry((line.site.ok_or("no site")?, invoice.month)).or_default() += line.kwh.unwrap_or_default();
        }
    }
    for ((site, month), kwh) in billed {
        if let Some(Readings::Hourly(hours)) = supplier.facts.readings(site, month)? {
            let metered = hours.total(0..month.hours());
            ensure!(kwh <= metered, "{site}, {month}: {kwh} kWh is billed, of {metered} kWh");
        }
    }
    Ok(())
}

fn months_are_up_to_date(supplier: &Supplier) -> Verdict {
    for standing in supplier.files.iter().map(|file| supplier.standing(file)) {
        for month in standing.past_months().filter(|month| !standing.supplied_in(*month).is_empty()) {
            let id = &standing.contract.id;
            ensure!(standing.contract.basis(month).is_some(), "{id}, {month} has no final invoice");
            let lines = standing.draft(month, &Purpose::Correction)?.map(|draft| draft.lines).unwrap_or_default();
            ensure!(lines.is_empty(), "{id}, {month} is off by {lines:?}");
        }
    }
    Ok(())
}

fn unsupplied_months_are_free(supplier: &Supplier) -> Verdict {
    for standing in supplier.files.iter().map(|file| supplier.standing(file)) {
        let (contract, past) = (&standing.contract, ..standing.day.month());
        for (&month, _) in contract.months.range(past).filter(|(month, _)| standing.supplied_in(**month).is_empty()) {
            let energy = contract.invoices_of(month).filter(|one| one.kind.account() == Account::Energy);
            let billed = energy.map(Invoice::total).sum::<Money>() + contract.advanced_elsewhere(month);
            let is_netted = contract.basis(month).is_some_and(|(usage, _)| usage.kwh.is_zero());
            ensure!(billed.is_zero() || is_netted, "{}, {month} costs {billed}", contract.id);
        }
    }
    Ok(())
}
