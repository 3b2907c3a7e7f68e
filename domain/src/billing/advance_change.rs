//! Changes to an advance that is out: for a corrected volume, for a site that has left, and for a month with no supply.

use super::advance::{advance_invoice, site_price};
use super::drafter::{Drafter, summed};
use super::revision::Revision;
use crate::ids::Eic;
use crate::inputs::names;
use crate::invoice::items::ADVANCE;
use crate::invoice::{Invoice, InvoiceKind, Line, Purpose};
use crate::offer::{Advance, Clause};
use crate::stop::Stop;
use crate::text::Text;
use crate::units::{Energy, Exact, Money, Percent, Price};

pub(super) fn volume_correction(
    drafter: &mut Drafter<'_, '_>,
    site: Eic,
    kwh: Energy,
) -> Result<Option<Invoice>, Stop> {
    let (contract, month) = (&drafter.standing.contract, drafter.month);
    let is_first_revision = drafter.revision == Revision::First;
    let first =
        if is_first_revision { contract.invoice_for(month, &Purpose::Advance) } else { contract.advance_of(month) };
    let (price, vat_rate, whose) = match first {
        Some(first) => {
            let Some((_, price)) = first.prices.iter().find(|(priced, _)| *priced == site) else { return Ok(None) };
            (*price, first.vat_rate, Some(first.number))
        }
        None => match price_elsewhere(drafter, site)? {
            Some((price, vat_rate)) => (price, vat_rate, None),
            None => return Ok(None),
        },
    };
    let held = contract.declared(month, site).map(|held| held.kwh).unwrap_or_default();
    let is_lowered = kwh < held && !is_first_revision;
    let parts = if is_lowered { lowered_parts(drafter, site, held, kwh)? } else { vec![(kwh - held, Percent::ALL)] };
    let cost: Exact = parts.iter().map(|(kwh, share)| Exact::from(*kwh) * price * *share).sum();
    drafter.notebook.note(Some(site), &ADVANCE, &drafter.deal.offer.volume_correction.clause, || {
        let part = |(kwh, share): &(Energy, Percent)| {
            say!("{kwh} kWh × {share} invoiced", "{kwh:#} кВт·год × {share:#}, виставлені авансом")
        };
        let volume = match parts.iter().all(|(_, share)| *share == Percent::ALL) {
            true => say!("({kwh} − {held}) kWh", "({kwh:#} − {held:#}) кВт·год"),
            false => {
                say!("({parts})", "({parts:#})", parts = Text::join(&parts.iter().map(part).collect::<Vec<_>>(), " + "))
            }
        };
        let whose = whose
            .map_or(say!("the offer's advance price", "ціна авансу за пропозицією"), |number| {
                say!("the price of the advance {number}", "ціна авансу за рахунком {number}")
            });
        say!("{volume} × {price}, {whose} = {cost} UAH", "{volume:#} × {price:#}, {whose:#} = {cost:#} грн")
    });
    let line = Line { site: Some(site), item: ADVANCE, kwh: Some(kwh - held), amount: cost.to_money()? };
    if is_lowered {
        within_what_was_billed(drafter, line, vat_rate)
    } else {
        advance_invoice(drafter, vec![line], vat_rate)
    }
    .map(Some)
}

/// An opening advance does not state its price, so that is worked out as this store would have.
fn price_elsewhere(drafter: &mut Drafter<'_, '_>, site: Eic) -> Result<Option<(Price, Percent)>, Stop> {
    let (standing, month) = (drafter.standing, drafter.month);
    let supplied = standing.expected_in(month).into_iter().find(|(one, _)| one.eic == site);
    let Some((site, days)) = supplied.filter(|_| standing.contract.is_advanced_elsewhere(month)) else {
        return Ok(None);
    };
    let vat_rate = Percent::new(drafter.reader.on(&names::VAT, days.from)?);
    Ok(site_price(drafter, site, days, &ADVANCE)?.map(|price| (price, vat_rate)))
}

/// The volume that goes, as negative parts, each with the share at which it was invoiced. The last added goes first.
fn lowered_parts(
    drafter: &Drafter<'_, '_>,
    site: Eic,
    held: Energy,
    kwh: Energy,
) -> Result<Vec<(Energy, Percent)>, Stop> {
    let mut layers: Vec<(Energy, Percent)> = Vec::new();
    let advances = drafter.standing.contract.standing_advances(drafter.month);
    if drafter.standing.contract.is_advanced_elsewhere(drafter.month) {
        let changes = advances.iter().flat_map(|invoice| &invoice.lines).filter(|line| line.site == Some(site));
        let share = drafter.deal.offer.advance.as_ref().map_or(Percent::ALL, Advance::last_share);
        layers.push((held - changes.filter_map(|line| line.kwh).sum(), share));
    }
    for invoice in advances {
        let offer = drafter.standing.facts.catalog().offer_version(&invoice.offer.0, invoice.offer.1)?;
        let share = offer
            .advance
            .as_ref()
            .filter(|_| invoice.purpose == Purpose::Advance)
            .map_or(Percent::ALL, Advance::last_share);
        for change in invoice.lines.iter().filter(|line| line.site == Some(site)).filter_map(|line| line.kwh) {
            if change.is_positive() { layers.push((change, share)) } else { drop(peel(&mut layers, -change)) }
        }
    }
    // A correction that took effect at once, under an earlier offer, added volume and invoiced nothing.
    let never_invoiced = held - layers.iter().map(|(kwh, _)| *kwh).sum();
    layers.extend(never_invoiced.is_positive().then_some((never_invoiced, Percent::default())));
    Ok(peel(&mut layers, held - kwh))
}

fn peel(layers: &mut Vec<(Energy, Percent)>, mut volume: Energy) -> Vec<(Energy, Percent)> {
    let mut parts = Vec::new();
    while volume.is_positive()
        && let Some((layer, share)) = layers.pop()
    {
        let taken = volume.min(layer);
        layers.extend((taken < layer).then_some((layer - taken, share)));
        parts.push((-taken, share));
        volume -= taken;
    }
    parts
}

/// Each change is rounded by itself, and that must not take a kopeck more back than was billed.
fn within_what_was_billed(drafter: &Drafter<'_, '_>, line: Line, vat_rate: Percent) -> Result<Invoice, Stop> {
    let advances = drafter.standing.contract.standing_advances(drafter.month);
    let lines = advances.iter().flat_map(|invoice| &invoice.lines);
    let net: Money = lines.filter(|billed| billed.site == line.site).map(|billed| billed.amount).sum();
    let vat: Money = advances.iter().map(|invoice| invoice.vat).sum();
    let (net, vat) = match drafter.standing.contract.is_advanced_elsewhere(drafter.month) {
        // It is not known by site, so the whole month's is the limit.
        true => {
            let (own, elsewhere) =
                (advances.iter().map(|invoice| invoice.net).sum::<Money>(), without_vat(drafter, vat_rate)?);
            (own + elsewhere.0, vat + elsewhere.1)
        }
        false => (net, vat),
    };
    let at_most = |change: Money, billed: Money| if billed < Money::ZERO { change } else { change.max(-billed) };
    let invoice = advance_invoice(drafter, vec![Line { amount: at_most(line.amount, net), ..line }], vat_rate)?;
    Ok(drafter.invoice(invoice.kind, invoice.lines, (vat_rate, at_most(invoice.vat, vat)), invoice.due))
}

pub(super) fn site_taken_back(drafter: &mut Drafter<'_, '_>, site: Eic) -> Result<Option<Invoice>, Stop> {
    let (advances, month) = (drafter.standing.contract.standing_advances(drafter.month), drafter.month);
    let billed =
        summed(advances.iter().copied()).into_iter().find(|line| line.site == Some(site) && line.amount.is_positive());
    let Some((line, first)) = billed.zip(advances.first()) else { return Ok(None) };
    drafter.notebook.note(Some(site), &ADVANCE, clause(drafter), || {
        say!(
            "the site is not supplied in {month}, so the {billed} UAH billed for it in advance is taken back",
            "за {month:#} об’єкту не постачають, тож виставлений за ним аванс {billed:#} грн сторновано",
            billed = line.amount
        )
    });
    within_what_was_billed(drafter, line.negated(), first.vat_rate).map(Some)
}

pub(super) fn taken_back(drafter: &mut Drafter<'_, '_>) -> Result<Option<Invoice>, Stop> {
    let (contract, month) = (&drafter.standing.contract, drafter.month);
    let advances = contract.invoices_of(month).filter(|invoice| invoice.kind == InvoiceKind::Advance);
    // The first revision summed every advance of the month, also those that had been taken back.
    let mut advances: Vec<&Invoice> = advances.collect();
    let standing = contract.standing_advances(month);
    let mut vat_rate = standing.last().map(|last| last.vat_rate);
    if drafter.revision != Revision::First {
        advances = standing;
    }
    let mut vat = -advances.iter().map(|advance| advance.vat).sum::<Money>();
    let mut lines = summed(advances);
    if contract.is_advanced_elsewhere(month) {
        let rate = Percent::new(drafter.reader.on(&names::VAT, month.first_day())?);
        let (net, its_vat) = without_vat(drafter, rate)?;
        lines.push(Line { site: None, item: ADVANCE, kwh: None, amount: net });
        (vat_rate, vat) = (Some(rate), vat - its_vat);
    }
    let Some(vat_rate) = vat_rate else { return Ok(None) };
    let lines: Vec<Line> = lines.into_iter().map(Line::negated).collect();
    for line in &lines {
        drafter.notebook.note(line.site, &ADVANCE, clause(drafter), || {
            say!(
                "{month} has no supply, so the {billed} UAH billed in advance is taken back",
                "за {month:#} постачання немає, тож виставлений аванс {billed:#} грн сторновано",
                billed = -line.amount
            )
        });
    }
    Ok(Some(drafter.invoice(InvoiceKind::Advance, lines, (vat_rate, vat), drafter.standing.day)))
}

/// The month's opening advances, as their net and their VAT.
fn without_vat(drafter: &Drafter<'_, '_>, rate: Percent) -> Result<(Money, Money), Stop> {
    let total = drafter.standing.contract.advanced_elsewhere(drafter.month);
    let net = (Exact::from(total) / (Exact::ONE + rate)).to_money()?;
    Ok((net, total - net))
}

fn clause<'s>(drafter: &Drafter<'s, '_>) -> &'s Clause {
    drafter.deal.offer.advance.as_ref().map_or(Clause::NONE, |rule| &rule.clause)
}
