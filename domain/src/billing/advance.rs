//! The month's first advance.

use super::drafter::{Drafter, payable};
use crate::ids::{ContractId, Name};
use crate::inputs::names;
use crate::invoice::items::ADVANCE;
use crate::invoice::{Invoice, InvoiceKind, Line, Payable};
use crate::offer::Advance;
use crate::parties::Site;
use crate::rating::{advance_price, metered_volume};
use crate::stop::{Gaps, Stop};
use crate::stories::volumes::state::VolumeSource;
use crate::time::Days;
use crate::units::{Energy, Exact, Money, Percent, Price};

pub(super) fn first(drafter: &mut Drafter<'_, '_>) -> Result<Option<Invoice>, Stop> {
    let (standing, offer) = (drafter.standing, drafter.deal.offer);
    let sites = standing.expected_in(drafter.month);
    let Some((rule, first_day)) = offer.advance.as_ref().zip(sites.iter().map(|(_, days)| days.from).min()) else {
        return Ok(None);
    };
    let share = rule.last_share();
    let (mut gaps, mut lines, mut prices) = (Gaps::default(), Vec::new(), Vec::new());
    for (site, days) in sites {
        let kwh = gaps.keep(site_volume(drafter, site, days))?;
        let price = match gaps.keep(site_price(drafter, site, days, &ADVANCE))? {
            Some(None) => return Ok(None),
            price => price.flatten(),
        };
        let Some((kwh, price)) = kwh.zip(price) else { continue };
        let cost = Exact::from(kwh) * price * share;
        drafter.notebook.note(Some(site.eic), &ADVANCE, &rule.clause, || {
            say!(
                "{kwh} kWh declared × {price} × {share} = {cost} UAH",
                "{kwh:#} кВт·год заявлених × {price:#} × {share:#} = {cost:#} грн"
            )
        });
        lines.push(Line { site: Some(site.eic), item: ADVANCE, kwh: Some(kwh), amount: cost.to_money()? });
        prices.push((site.eic, price));
    }
    let vat_rate = gaps.keep(drafter.reader.on(&names::VAT, first_day))?.map(Percent::new).unwrap_or_default();
    gaps.none()?;

    let invoice = advance_invoice(drafter, lines, vat_rate)?;
    let payable = instalments(drafter, rule, invoice.total())?;
    let due = payable.last().map_or(invoice.due, |last| last.due);
    Ok(Some(Invoice { payable, due, prices, ..invoice }))
}

/// Due on its own day.
pub(super) fn advance_invoice(drafter: &Drafter<'_, '_>, lines: Vec<Line>, vat_rate: Percent) -> Result<Invoice, Stop> {
    let vat = (Exact::from(lines.iter().map(|line| line.amount).sum::<Money>()) * vat_rate).to_money()?;
    Ok(drafter.invoice(InvoiceKind::Advance, lines, (vat_rate, vat), drafter.standing.day))
}

fn instalments(drafter: &Drafter<'_, '_>, rule: &Advance, total: Money) -> Result<Vec<Payable>, Stop> {
    let (mut parts, mut before) = (Vec::new(), Money::ZERO);
    for instalment in &rule.instalments {
        let so_far = (Exact::from(total) * instalment.share / rule.last_share()).to_money()?;
        let due = drafter.deal.offer.final_invoice.instalment_due(
            drafter.standing.calendar(),
            instalment,
            drafter.month,
            drafter.standing.day,
        );
        parts.extend(payable(due, so_far - before));
        before = so_far;
    }
    Ok(parts)
}

/// What a site has declared for the month, or is deemed to.
fn site_volume(drafter: &mut Drafter<'_, '_>, site: &Site, days: Days) -> Result<Energy, Stop> {
    let (standing, month, eic) = (drafter.standing, drafter.month, site.eic);
    let rule = &drafter.deal.offer.volumes;
    if let Some(declared) = standing.contract.declared(month, eic) {
        if declared.source == VolumeSource::PartPlan {
            drafter.reader.plan(eic, month, month.hour_range(days))?;
        }
        return Ok(declared.kwh);
    }
    let undeclared =
        say!("site {eic} has no declared volume for {month}", "об’єкт {eic} не має заявленого обсягу на {month:#}");
    let command = |(id, _): (&ContractId, _)| format!("volume declare {id} KWH --month {month} --site {eic}");
    let Some(basis) = rule.deemed_months_back.map(|back| month - i32::from(back)) else {
        return Err(drafter.reader.gap(undeclared, command));
    };
    let supplied = standing.supplied_in(basis).into_iter().find(|(other, _)| other.eic == eic);
    let (site, days) = supplied.unwrap_or((site, basis.days()));
    let kwh = metered_volume(&mut drafter.reader, &standing.contract.id, site, days).map_err(|stop| match stop {
        Stop::Blocked(gap) => Stop::Blocked(say!(
            "{asked}, and {gap}",
            "{undeclared:#}, а {gap:#}",
            asked = drafter.reader.gap(undeclared.clone(), command)
        )),
        other @ (Stop::Refused { .. } | Stop::Unreadable(_)) => other,
    })?;
    drafter.notebook.note(Some(eic), &ADVANCE, &rule.clause, || {
        say!(
            "nothing was declared, so the {kwh} kWh metered in {basis} count",
            "обсяг не заявлено, тож узято {kwh:#} кВт·год, спожиті за {basis:#}"
        )
    });
    Ok(kwh)
}

/// None if the offer prices only by the contract's own last month, and there is none yet.
pub(super) fn site_price(
    drafter: &mut Drafter<'_, '_>,
    site: &Site,
    days: Days,
    item: &Name,
) -> Result<Option<Price>, Stop> {
    let contract = &drafter.standing.contract;
    let Some(rule) = &drafter.deal.offer.advance_price else { return Ok(None) };
    let earlier = contract.months.range(..drafter.month).rev().filter_map(|(month, _)| Some(contract.basis(*month)?.0));
    let invoiced = rule.own_price.and_then(|_| earlier.into_iter().find(|usage| usage.kwh.is_positive()));
    if invoiced.is_none() && rule.needs_own_price() {
        return Ok(None);
    }
    advance_price(&mut drafter.reader, (&mut drafter.notebook, item), (drafter.deal, rule), (site, days.from), invoiced)
        .map(Some)
}
