//! Fines for a missed volume and for leaving at short notice.

use super::advance;
use super::drafter::Drafter;
use super::revision::Revision;
use crate::ids::Name;
use crate::inputs::names;
use crate::invoice::items::{EARLY_TERMINATION, NO_CONSUMPTION, OVER_CONSUMPTION};
use crate::invoice::{Invoice, InvoiceKind, Purpose};
use crate::ledger::{OpeningItem, OpeningKind};
use crate::offer::{Clause, ExcessBase, NoConsumption, OverConsumption, Termination, TerminationFine};
use crate::parties::Account;
use crate::rating::Usage;
use crate::stop::{Gaps, Stop};
use crate::stories::end::state::{Party, TerminationNotice};
use crate::stories::volumes::state::Declared;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::{Energy, Exact, Money, Percent, Price};

impl OverConsumption {
    pub(crate) fn is_exceeded(&self, used: Energy, declared: Energy) -> Result<bool, Stop> {
        Ok(Exact::from(used).exceeds(Exact::from(declared) * (Exact::ONE + self.tolerance))?)
    }
}

/// What the month's volume fines come to now, less what was charged.
pub(super) fn volume_fine(drafter: &mut Drafter<'_, '_>) -> Result<Option<Invoice>, Stop> {
    let (standing, offer) = (drafter.standing, drafter.deal.offer);
    let fined = offer.over_consumption.is_some() || offer.no_consumption.is_some();
    let Some((usage, _)) = standing.contract.basis(drafter.month).filter(|_| fined) else { return Ok(None) };
    let mut due = [(OVER_CONSUMPTION, Money::ZERO), (NO_CONSUMPTION, Money::ZERO)];
    if standing.facts.catalog().settings.suspended(usage.days.until) {
        for (item, _) in &due {
            drafter.notebook.note(None, item, Clause::NONE, || suspension(usage.days.until));
        }
    } else {
        due[0].1 =
            offer.over_consumption.as_ref().map_or(Ok(Money::ZERO), |rule| over_consumption(drafter, rule, usage))?;
        due[1].1 =
            offer.no_consumption.as_ref().map_or(Ok(Money::ZERO), |rule| no_consumption(drafter, rule, usage))?;
    }
    let charged = standing.contract.invoices_of(drafter.month).filter(|invoice| invoice.kind == InvoiceKind::Fine);
    let clause = offer
        .over_consumption
        .as_ref()
        .map(|rule| &rule.clause)
        .or(offer.no_consumption.as_ref().map(|rule| &rule.clause));
    Ok(drafter.top_up(InvoiceKind::Fine, &due, charged, clause.unwrap_or(Clause::NONE)))
}

fn over_consumption(drafter: &mut Drafter<'_, '_>, rule: &OverConsumption, usage: &Usage) -> Result<Money, Stop> {
    let imposed = drafter.standing.contract.months.get(&drafter.month).is_some_and(|record| record.fine_imposed);
    let Some(declared) = drafter.standing.declared_in(drafter.month).filter(|_| imposed || !rule.on_demand) else {
        return Ok(Money::ZERO);
    };
    let (used, net, share, tolerance) = (usage.kwh, usage.net(), rule.share, rule.tolerance);
    if !rule.is_exceeded(used, declared)? {
        return Ok(Money::ZERO);
    }
    let free = if rule.base == ExcessBase::OverTolerance { tolerance } else { Percent::default() };
    let allowed = Exact::from(declared) * (Exact::ONE + free);
    let fine = (Exact::from(used) - allowed) * net / used * share;
    round_fine(drafter, &OVER_CONSUMPTION, &rule.clause, fine, rule.with_vat.then_some(usage.days.until), || {
        say!(
            "{used} kWh is more than {tolerance} over the {declared} kWh declared: {share} × ({used} − {allowed}) kWh × {net} UAH / {used} kWh",
            "{used:#} кВт·год перевищують заявлені {declared:#} кВт·год більш як на {tolerance:#}: {share:#} × ({used:#} − {allowed:#}) кВт·год × {net:#} грн / {used:#} кВт·год",
            allowed = allowed * 1000
        )
    })
}

fn no_consumption(drafter: &mut Drafter<'_, '_>, rule: &NoConsumption, usage: &Usage) -> Result<Money, Stop> {
    if !usage.kwh.is_zero() {
        return Ok(Money::ZERO);
    }
    let (standing, offer, share, series, month) =
        (drafter.standing, drafter.deal.offer, rule.share, &rule.series, drafter.month);
    // A site that owes no hourly plan has its declared volume for one.
    let unplanned = standing.supplied_in(month).into_iter().filter(|(site, _)| !offer.needs_plan(site));
    let declared: Energy =
        unplanned.filter_map(|(site, _)| Some(standing.contract.declared(month, site.eic)?.kwh)).sum();
    let planned = usage.planned_kwh + declared;
    if planned.is_zero() {
        return Ok(Money::ZERO);
    }
    let price = Price::from_per_mwh(drafter.reader.monthly(series, month)?);
    let how =
        if declared.is_zero() { say!("planned", "за планом") } else { say!("declared", "заявлених") };
    round_fine(
        drafter,
        &NO_CONSUMPTION,
        &rule.clause,
        Exact::from(planned) * price * share,
        rule.with_vat.then_some(usage.days.until),
        || {
            say!(
                "nothing was consumed: {share} × {planned} kWh {how} × {price} ({series}, {month})",
                "споживання не було: {share:#} × {planned:#} кВт·год {how:#} × {price:#} ({series:#}, {month:#})",
                series = offer.series_title(series)
            )
        },
    )
}

/// Rounds a fine, after adding the VAT rate of `vat_day` if its base includes VAT.
fn round_fine(
    drafter: &mut Drafter<'_, '_>,
    item: &Name,
    clause: &Clause,
    fine: Exact,
    vat_day: Option<Day>,
    formula: impl FnOnce() -> Text,
) -> Result<Money, Stop> {
    let vat = vat_day.map(|day| drafter.reader.on(&names::VAT, day)).transpose()?.map(Percent::new);
    let fine = fine * (Exact::ONE + vat.unwrap_or_default());
    drafter.notebook.note(None, item, clause, || {
        let vat = vat.map_or(Text::default(), |vat| say!(", plus VAT of {vat}", ", плюс ПДВ {vat:#}"));
        say!("{formula}{vat} = {fine} UAH", "{formula:#}{vat:#} = {fine:#} грн", formula = formula())
    });
    Ok(fine.to_money()?.max(Money::ZERO))
}

/// Its amount is worked out once. It is taken back while something excuses it, and comes back if that ends.
pub(super) fn termination_fine(drafter: &mut Drafter<'_, '_>) -> Result<Option<Invoice>, Stop> {
    let (standing, rule) = (drafter.standing, &drafter.deal.offer.termination);
    let Some((notice, kind)) = standing.contract.termination.zip(rule.fine) else { return Ok(None) };
    if !is_short(notice, rule) {
        return Ok(None);
    }
    let fines = standing.contract.invoices_of(drafter.month).filter(|invoice| invoice.kind == InvoiceKind::Fine);
    let charged = fines.clone().find(|fine| fine.purpose == Purpose::TerminationFine && fine.net.is_positive());
    let is_first_revision = drafter.revision == Revision::First;
    let excuse = if standing.timeline.voided().is_some() {
        Some(say!("the contract never came into force", "договір не набрав чинності"))
    } else if standing.facts.catalog().settings.suspended(notice.noticed) {
        Some(suspension(notice.noticed))
    } else {
        (!is_first_revision && standing.waits_for_first_advance()?).then(|| {
            say!(
                "the first advance is not paid, so there is no supply to leave",
                "перший аванс не сплачено, тож постачання не розпочалося"
            )
        })
    };
    let fine = match (excuse, charged) {
        (Some(_), _) | (_, Some(_)) if is_first_revision => return Ok(None),
        (Some(excuse), _) => {
            drafter.notebook.note(None, &EARLY_TERMINATION, &rule.clause, || excuse);
            Money::ZERO
        }
        (None, Some(charged)) => charged.net,
        (None, None) => short_notice_fine(drafter, rule, kind, notice)?,
    };
    Ok(drafter.top_up(InvoiceKind::Fine, &[(EARLY_TERMINATION, fine)], fines, &rule.clause))
}

fn is_short(notice: TerminationNotice, rule: &Termination) -> bool {
    notice.by == Party::Consumer && notice.from - notice.noticed < rule.notice_days.into()
}

fn suspension(day: Day) -> Text {
    say!("sanctions are suspended on {day}", "на {day:#} нарахування санкцій призупинено")
}

fn short_notice_fine(
    drafter: &mut Drafter<'_, '_>,
    rule: &Termination,
    kind: TerminationFine,
    notice: TerminationNotice,
) -> Result<Money, Stop> {
    let days = notice.from - notice.noticed;
    drafter.notebook.note(None, &EARLY_TERMINATION, &rule.clause, || {
        say!(
            "the notice of {noticed} for {from} gave {days} days of the {needed} needed",
            "повідомлення від {noticed:#} про припинення з {from:#} надано за {days} дн. замість {needed}",
            noticed = notice.noticed,
            from = notice.from,
            needed = rule.notice_days
        )
    });
    match kind {
        TerminationFine::DeclaredVolume => declared_value(drafter, rule),
        TerminationFine::LastBill => bill_of(drafter, rule, (notice.from - 1).month() - 1),
    }
}

fn declared_value(drafter: &mut Drafter<'_, '_>, rule: &Termination) -> Result<Money, Stop> {
    let (standing, month) = (drafter.standing, drafter.month);
    let (mut gaps, mut parts) = (Gaps::default(), Vec::new());
    let mut sites = [standing.supplied_elsewhere_in(month), standing.expected_in(month)].concat();
    let record = standing.contract.months.get(&month);
    // A second notice does not undo what the first one cost.
    let at_notice = record.into_iter().flat_map(|record| &record.at_notice).find(|(notice, _)| is_short(*notice, rule));
    let at_notice = at_notice.map(|(_, volumes)| volumes).filter(|_| drafter.revision != Revision::First);
    let volumes = at_notice.or(record.map(|record| &record.declared)).map_or(&[][..], Vec::as_slice);
    // Nor does a site that is removed after it.
    let has_left = |one: &&Declared| !sites.is_empty() && !standing.contract.lists_site_in(one.site, month);
    let listing = |one: &Declared| standing.contract.sites.iter().rfind(|listed| listed.site.eic == one.site);
    let left: Vec<_> = at_notice.into_iter().flatten().filter(has_left).filter_map(listing).collect();
    sites.extend(left.into_iter().map(|listed| (&listed.site, month.days())));
    for (site, days) in &sites {
        let eic = site.eic;
        let declared =
            volumes.iter().find(|declared| declared.site == eic).map(|declared| declared.kwh).ok_or_else(|| {
                let what = say!(
                    "the termination fine needs the declared volume of site {eic} for {month}",
                    "для штрафу за розірвання потрібен заявлений обсяг об’єкта {eic} на {month:#}"
                );
                drafter.reader.gap(what, |(id, _)| format!("volume declare {id} KWH --month {month} --site {eic}"))
            });
        parts.extend(
            gaps.keep(declared)?
                .zip(gaps.keep(advance::site_price(drafter, site, *days, &EARLY_TERMINATION))?.flatten()),
        );
    }
    gaps.none()?;
    let value = parts.iter().map(|(kwh, price)| Exact::from(*kwh) * *price).sum();
    round_fine(drafter, &EARLY_TERMINATION, &rule.clause, value, rule.with_vat.then_some(month.first_day()), || {
        let part = |(kwh, price): &(Energy, Price)| say!("{kwh} kWh × {price}", "{kwh:#} кВт·год × {price:#}");
        let parts = Text::join(&parts.iter().map(part).collect::<Vec<_>>(), " + ");
        say!("declared for {month}: {parts}", "заявлено на {month:#}: {parts:#}")
    })
}

fn bill_of(drafter: &mut Drafter<'_, '_>, rule: &Termination, month: Month) -> Result<Money, Stop> {
    if !drafter.standing.supplied_elsewhere_in(month).is_empty() {
        return bill_from_elsewhere(drafter, rule, month);
    }
    let contract = &drafter.standing.contract;
    if contract.basis(month).is_none() && !drafter.standing.supplied_in(month).is_empty() {
        return Err(Stop::Blocked(say!(
            "the termination fine needs the final invoice for {month}",
            "для штрафу за розірвання потрібен остаточний рахунок за {month:#}"
        )));
    }
    let invoices = contract.invoices_of(month).filter(|invoice| invoice.usage.is_some());
    let bill: Money = invoices.map(|invoice| if rule.with_vat { invoice.total() } else { invoice.net }).sum();
    round_fine(drafter, &EARLY_TERMINATION, &rule.clause, bill.into(), None, || {
        say!(
            "the final invoice for {month} and its corrections",
            "остаточний рахунок за {month:#} разом із коригуваннями"
        )
    })
}

/// The bill of a month before the contract moved in is its opening debts, paid or not.
fn bill_from_elsewhere(drafter: &mut Drafter<'_, '_>, rule: &Termination, month: Month) -> Result<Money, Stop> {
    let items = drafter.standing.contract.opening.iter().map(|(_, item)| item);
    let is_of_the_bill = |item: &&OpeningItem| {
        (item.kind, item.account, item.month) == (OpeningKind::Debt, Account::Energy, Some(month))
    };
    let bill: Money = items.filter(is_of_the_bill).map(|item| item.amount).sum();
    if bill.is_zero() {
        let what = say!(
            "the termination fine needs the bill for {month}, which was issued elsewhere, as an opening debt with its amount and what is paid",
            "для штрафу за розірвання потрібен рахунок за {month:#}, виставлений в іншій системі; внесіть його як початковий борг із сумою та сплаченою частиною"
        );
        return Err(drafter.reader.gap(what, |_| "opening import FILE".into()));
    }
    let vat = if rule.with_vat {
        Percent::default()
    } else {
        Percent::new(drafter.reader.on(&names::VAT, month.last_day())?)
    };
    round_fine(drafter, &EARLY_TERMINATION, &rule.clause, Exact::from(bill) / (Exact::ONE + vat), None, || {
        say!(
            "the bill for {month} in the old books, {bill} UAH with VAT",
            "рахунок за {month:#} з попередньої системи, {bill:#} грн з ПДВ"
        )
    })
}
