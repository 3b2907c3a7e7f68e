//! Warns of a value that looks a thousand times off: kWh taken for MWh, or a decimal mark for one of thousands.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use dohovir_domain::offer::Offer;
use dohovir_domain::{
    Account, Catalog, Consumer, Contract, ContractEvent, ContractId, Day, Decision, Eic, Energy, Facts, Happened,
    HourlyEnergy, Invoice, Money, Month, Name, Number, Particulars, Price, Purpose, SeriesValues, Standing, Text, say,
};
use dohovir_files::HourlyBlock;
use dohovir_store::{Books, Loaded};
use rust_decimal::Decimal;

use crate::failure::Failure;

/// Seasons and idle months change a load tenfold, not this much.
const SUSPECT_RATIO: i64 = 200;

/// A consumer knows its own load, so a declared volume is suspect sooner.
const DECLARED_RATIO: i64 = 100;

/// Energy prices and grid tariffs have stayed well inside this, in UAH/MWh.
const USUAL_PRICES: RangeInclusive<i64> = 20..=100_000;

/// From a thin margin to a whole fixed price, in UAH/MWh.
const USUAL_TERMS: RangeInclusive<i64> = 10..=20_000;

/// From a kiosk to a steelworks, in kWh.
const USUAL_YEARS: RangeInclusive<i64> = 1_000..=5_000_000_000;

/// A payment is held against so many of the latest invoices, or of the payments before it.
const RECENT: usize = 12;

fn far_apart(one: Decimal, other: Decimal) -> bool {
    let (less, more) = (one.min(other), one.max(other));
    less > Decimal::ZERO && more >= less.saturating_mul(SUSPECT_RATIO.into())
}

fn is_outside(usual: RangeInclusive<i64>, value: Decimal) -> bool {
    !value.is_zero() && !(Decimal::from(*usual.start())..=Decimal::from(*usual.end())).contains(&value.abs())
}

pub(crate) fn of_volume(site: Eic, month: Month, kwh: Energy, usual: Energy) -> Option<Text> {
    if !kwh.is_positive() && usual.is_positive() {
        return Some(say!(
            "The site {site} falls to exactly zero in {month}, against about {usual} kWh before. If it has not stopped, check the meter and the file.",
            "Об’єкт {site} за {month:#} має рівно нуль проти близько {usual:#} кВт·год раніше. Якщо він не зупинявся, перевірте лічильник і файл."
        ));
    }
    far_apart(kwh.wh().into(), usual.wh().into()).then(|| {
        say!(
            "The site {site} comes to about {kwh} kWh in {month}, against {usual} before. If the unit is wrong, import again with --unit.",
            "Об’єкт {site} за {month:#} має близько {kwh:#} кВт·год проти {usual:#} раніше. Якщо одиниця хибна, імпортуйте файл знову з --unit."
        )
    })
}

/// A few wrong hours hardly move their month's total, so a file's hours are judged by themselves too.
pub(crate) fn of_hours(block: &HourlyBlock, earlier: Option<&HourlyEnergy>) -> Option<Text> {
    earlier.and_then(|earlier| of_correction(block, earlier)).or_else(|| of_peak(block))
}

/// A block that gives the whole month again is left to [`of_volume`].
fn of_correction(HourlyBlock { site, month, hours, .. }: &HourlyBlock, earlier: &HourlyEnergy) -> Option<Text> {
    let pairs = || hours.wh().iter().zip(earlier.wh());
    pairs().find(|(now, before)| **now < 0 && **before >= 0)?;
    let both = pairs().filter(|(now, before)| **now >= 0 && **before >= 0);
    let (now, before) =
        both.fold((0, 0), |sums, (now, before)| (sums.0 + i64::from(*now), sums.1 + i64::from(*before)));
    far_apart(now.into(), before.into()).then(|| {
        say!(
            "The site {site} gets {now} kWh for hours of {month} that had {before}. If the unit is wrong, import again with --unit.",
            "Об’єкт {site} має {now:#} кВт·год у тих годинах за {month:#}, у яких було {before:#}. Якщо одиниця хибна, імпортуйте файл знову з --unit.",
            now = Energy::from_wh(now),
            before = Energy::from_wh(before)
        )
    })
}

/// An hour far above nine in ten of the others. A site on stand-by outside its shifts has more busy hours than that.
fn of_peak(HourlyBlock { site, month, hours, .. }: &HourlyBlock) -> Option<Text> {
    let peak = hours.wh().iter().copied().fold(0, i32::max);
    let above = |least: i32| hours.wh().iter().map(|wh| u32::from(*wh > least)).sum::<u32>();
    if peak == 0 || above(peak / SUSPECT_RATIO as i32) * 10 > above(0) {
        return None;
    }
    let ((day, hour), _) = month.each_hour().zip(hours.wh()).find(|(_, wh)| **wh == peak)?;
    Some(say!(
        "The site {site} has {kwh} kWh in hour {hour} of {day}, which looks a thousand times off beside its other hours. If it is wrong, import that hour again.",
        "Об’єкт {site} має {kwh:#} кВт·год у годині {hour} за {day:#}: порівняно з іншими годинами це схоже на помилку в тисячу разів. Якщо це так, імпортуйте цю годину знову.",
        kwh = Energy::from_wh(peak.into())
    ))
}

pub(crate) fn of_prices(catalog: &Catalog, name: &Name, values: &SeriesValues) -> Option<Text> {
    let is_market = ["dam", "purchase", "balancing", "transmission", "distribution/"]
        .iter()
        .any(|start| name.as_str().starts_with(start));
    let is_too_high = |value: Decimal| value.abs() > Decimal::from(*USUAL_PRICES.end());
    let is_unusual = |value: Decimal| if is_market { is_outside(USUAL_PRICES, value) } else { is_too_high(value) };
    let judged: Vec<(Text, Decimal)> = match values {
        _ if !dohovir_files::is_price(name) => return None,
        SeriesValues::Hourly(hours) => typical_of_days(hours, is_too_high),
        SeriesValues::Monthly(values) => values.iter().map(|(month, value)| (Text::of(month), *value)).collect(),
        SeriesValues::Dated(values) => values.iter().map(|(day, value)| (Text::of(day), *value)).collect(),
    };
    let held = catalog.series.get(name).into_iter().flat_map(|series| series.entries.values().rev());
    let mut known = held.filter_map(|entry| entry.value).chain(judged.iter().map(|(_, value)| *value));
    let before = known.find(|value| !value.is_zero() && !is_unusual(*value)).unwrap_or_default();
    let (when, value) = judged.iter().find(|(_, value)| is_unusual(*value) || far_apart(before.abs(), value.abs()))?;
    Some(say!(
        "A value of {value} ({when}) looks a thousand times off for {name}, which is in UAH/MWh. If the unit is wrong, give the values again.",
        "Значення {value:#} ({when:#}) для ряду {name} (грн/МВт·год) схоже на помилкове в тисячу разів. Якщо одиниця хибна, задайте значення знову.",
        value = Number(*value)
    ))
}

/// Each day's median, since one cheap hour is the market's doing; or its dearest hour, if no market goes so high.
fn typical_of_days<V>(
    hours: &BTreeMap<(Day, usize), (Decimal, V)>,
    is_too_high: impl Fn(Decimal) -> bool,
) -> Vec<(Text, Decimal)> {
    let mut sizes: Vec<_> = hours.iter().map(|((day, _), (value, _))| (*day, value.abs())).collect();
    sizes.retain(|(_, size)| !size.is_zero());
    sizes.sort_unstable();
    let typical = |day: &[(Day, Decimal)]| {
        let (day, size) = day.last().filter(|(_, size)| is_too_high(*size)).or(day.get(day.len() / 2))?;
        Some((Text::of(day), *size))
    };
    sizes.chunk_by(|one, next| one.0 == next.0).filter_map(typical).collect()
}

/// Tells of the odd payments, agreed prices and yearly volumes among a decision's events.
pub(crate) fn tell_of(facts: &dyn Facts, Decision { contract, events, .. }: &Decision) {
    of_events(facts, contract, events).into_iter().for_each(|note| facts.tell(note));
}

/// The same for a decision that has been recorded, and may have been made on an abridged contract.
pub(crate) fn tell_of_recorded(books: &Books, loaded: Loaded, decision: &Decision) -> Result<(), Failure> {
    let mut notes = of_events(books, &decision.contract, &decision.events);
    // The invoices that it leaves out may explain a payment.
    if let Some(ordinal) = loaded.ordinal.filter(|_| loaded.abridged && !notes.is_empty()) {
        notes = of_events(books, &books.contract(ordinal)?.1, &decision.events);
    }
    notes.into_iter().for_each(|note| books.tell(note));
    Ok(())
}

fn of_events(facts: &dyn Facts, contract: &Contract, events: &[ContractEvent]) -> Vec<Text> {
    let (id, mut all) = (&contract.id, Vec::new());
    for event in events {
        let Particulars { terms, consumer, .. } = event.happened.particulars();
        all.extend(terms.and_then(|terms| of_terms(id, terms)));
        all.extend(consumer.and_then(|consumer| of_year(id, consumer)));
        if let Happened::VolumeDeclared { month, site, kwh, .. }
        | Happened::VolumeCorrectionRequested { month, site, kwh, .. } = event.happened
        {
            all.extend(usual_if_far_below(contract, site, month, kwh).map(|usual| say!(
                "{id} declares {kwh} kWh for {site} in {month}, a hundred times or more its usual {usual} kWh. If that is a slip, declare it again.",
                "За договором {id} для об’єкта {site} на {month:#} заявлено {kwh:#} кВт·год — у сто чи більше разів понад звичайні {usual:#} кВт·год. Якщо це помилка, заявіть обсяг знову."
            )));
        }
        if let Happened::PaymentReceived { amount, account, .. } = event.happened {
            all.extend(of_payment(facts, contract, event.day, amount, account));
        }
    }
    all
}

/// The site's usual month, if a declared volume is a hundred times that or more. The usual is what was last billed or
/// declared for it, or else a twelfth of the consumer's year.
pub(crate) fn usual_if_far_below(contract: &Contract, site: Eic, month: Month, kwh: Energy) -> Option<Energy> {
    let of_month = |earlier: Month| {
        let lines = contract.invoice_for(earlier, &Purpose::Final).into_iter().flat_map(|invoice| &invoice.lines);
        let billed = lines.filter(|line| line.site == Some(site)).filter_map(|line| line.kwh).max();
        billed.or(contract.declared(earlier, site).map(|declared| declared.kwh)).filter(|kwh| kwh.is_positive())
    };
    let of_year = contract.consumer.annual_kwh.map(|year| Energy::from_wh(year.wh() / 12));
    let usual = contract.months.range(..month).rev().find_map(|(earlier, _)| of_month(*earlier)).or(of_year)?;
    (usual.is_positive() && kwh.wh() / DECLARED_RATIO >= usual.wh()).then_some(usual)
}

fn of_terms(id: &ContractId, terms: &BTreeMap<Name, Price>) -> Option<Text> {
    let (term, price) = terms.iter().find(|(_, price)| is_outside(USUAL_TERMS, price.per_mwh()))?;
    Some(say!(
        "The {term} of {id} is {price}, or {per_kwh} UAH/kWh, which looks a thousand times off. If the unit is wrong, use `contract amend --term`.",
        "Ціна «{term}» за договором {id} — {price:#}, тобто {per_kwh:#} грн/кВт·год: схоже на помилку в тисячу разів. Якщо одиниця хибна, змініть ціну за договором.",
        per_kwh = Number(price.per_kwh())
    ))
}

pub(crate) fn of_supposed_terms(terms: &BTreeMap<Name, Price>) -> Option<Text> {
    let (term, price) = terms.iter().find(|(_, price)| is_outside(USUAL_TERMS, price.per_mwh()))?;
    Some(say!(
        "The {term} is {price}, or {per_kwh} UAH/kWh, which looks a thousand times off. Check its unit.",
        "Ціна «{term}» — {price:#}, тобто {per_kwh:#} грн/кВт·год: схоже на помилку в тисячу разів. Перевірте одиницю.",
        per_kwh = Number(price.per_kwh())
    ))
}

pub(crate) fn of_offer(offer: &Offer) -> impl Iterator<Item = Text> {
    offer.set_prices().filter(|(_, price)| is_outside(USUAL_TERMS, price.per_mwh())).map(|(block, price)| {
        say!(
            "The price in [{block}] is {per_kwh} UAH/kWh, or {price}, which looks a thousand times off. Check its unit.",
            "Ціна в [{block}] — {per_kwh:#} грн/кВт·год, тобто {price:#}: схоже на помилку в тисячу разів. Перевірте одиницю.",
            per_kwh = Number(price.per_kwh())
        )
    })
}

fn of_year(id: &ContractId, consumer: &Consumer) -> Option<Text> {
    let kwh = consumer.annual_kwh.filter(|kwh| is_outside(USUAL_YEARS, kwh.kwh()))?;
    Some(say!(
        "The consumer of {id} takes {kwh} kWh a year, which looks a thousand times off. If the unit is wrong, use `contract amend --annual-kwh`.",
        "Річний обсяг за договором {id} — {kwh:#} кВт·год: схоже на помилку в тисячу разів. Якщо одиниця хибна, змініть дані споживача."
    ))
}

fn of_payment(facts: &dyn Facts, contract: &Contract, day: Day, amount: Money, account: Account) -> Option<Text> {
    let is_typical = |invoice: &&Invoice| invoice.kind.account() == account && !invoice.purpose.is_adjustment();
    let invoiced =
        contract.invoices_in_force().map(|(_, invoice)| invoice).rev().filter(is_typical).map(Invoice::total);
    let mut sizes: Vec<Money> = invoiced.filter(|total| total.is_positive()).take(RECENT).collect();
    let is_invoiced = !sizes.is_empty();
    if !is_invoiced {
        let earlier = contract.movements.iter().rev().filter(|movement| movement.day < day);
        sizes.extend(earlier.map(|movement| movement.received(account)).filter(|paid| paid.is_positive()).take(RECENT));
    }
    let is_far = |size: &Money| far_apart(size.hryvnias(), amount.hryvnias());
    let usual = *sizes.first().filter(|_| sizes.iter().all(is_far))?;
    if amount < usual {
        // The last kopecks of a debt are no mistake.
        let standing = Standing::new(contract.clone(), facts, day.max(contract.latest_day)).ok()?;
        let left = standing.book(account).balance(standing.day);
        if left.credit < amount && !(left.owed > amount && is_far(&left.owed)) {
            return None;
        }
    }
    let id = &contract.id;
    let beside = if is_invoiced { say!("invoice", "рахунком") } else { say!("payment", "платежем") };
    Some(say!(
        "The payment of {amount} UAH to {id} on {day} looks a thousand times off beside its last {beside}, of {usual} UAH. If it is wrong, use `payment reverse`.",
        "Платіж на {amount:#} грн за договором {id} від {day:#} схожий на помилку в тисячу разів порівняно з останнім {beside:#} на {usual:#} грн. Якщо він хибний, сторнуйте його."
    ))
}
