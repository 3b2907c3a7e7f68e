//! Advances and the final invoice, in words.

use super::Provision;
use super::words::{day_of_month, month_before, within};
use crate::ids::Name;
use crate::offer::price::FlatFor;
use crate::offer::{Advance, AdvancePrice, InstalmentMonth, Offer, Rate, TariffDay, WhenLate};
use crate::text::Text;
use crate::time::{Notice, Shift};
use crate::units::Percent;

pub(super) fn provisions(offer: &Offer) -> Vec<Provision> {
    let ahead = offer.advance.as_ref();
    let ahead =
        ahead.map(|rule| Provision::new("advance", say!("Advance", "Попередня оплата"), &rule.clause, advance(rule)));
    let priced = offer.advance_price.as_ref().map(|rule| {
        Provision::new(
            "advance_price",
            say!("Advance price", "Попередня ціна"),
            &rule.clause,
            advance_price(offer, rule),
        )
    });
    let topic = say!("Final invoice", "Остаточний розрахунок");
    let last = Provision::new("final_invoice", topic, &offer.final_invoice.clause, final_invoice(offer));
    ahead.into_iter().chain(priced).chain([last]).collect()
}

fn advance(rule: &Advance) -> Text {
    let less = |share: Percent, paid: Percent| Percent::new(share.value() - paid.value());
    let paid_before = [None].into_iter().chain(rule.instalments.iter().map(|part| Some(part.share)));
    let parts = rule.instalments.iter().zip(paid_before).map(|(part, paid)| {
        let month = match part.month {
            InstalmentMonth::Before => say!("the month before", "попереднього місяця"),
            InstalmentMonth::Billed => say!("the month", "розрахункового місяця"),
        };
        let (share, day) = (part.share, day_of_month(part.day));
        match paid.map(|paid| less(share, paid)) {
            None => say!(
                "{share} of the declared volume's value by {day} of {month}",
                "{share:#} вартості заявленого обсягу — до {day:#} {month:#}"
            ),
            Some(own) => say!(
                "{own} more by {day} of {month}, making {share}",
                "ще {own:#} — до {day:#} {month:#}, усього {share:#}"
            ),
        }
    });
    let rest = less(Percent::ALL, rule.last_share());
    phrases![
        say!(
            "issued from {day} of the month before",
            "рахунок — з {day:#} попереднього місяця",
            day = day_of_month(rule.issue_day)
        ),
        Text::join(&parts.collect::<Vec<_>>(), "; "),
        (rest > Percent::default())
            .then(|| say!("the other {rest} comes with the final invoice", "решта {rest:#} — за остаточним рахунком")),
    ]
}

fn advance_price(offer: &Offer, rule: &AdvancePrice) -> Text {
    let (factor, month) = (rule.factor, month_before(rule.months_back));
    let market = rule.series.as_ref().map(|series| {
        say!("{factor} of {series} {month}", "{factor:#} × {title:#} {month:#}", title = offer.series_title(series))
    });
    let is_credit = |name: &&Name| offer.items().all(|(item, part)| item != *name || part.credit);
    let (credits, charges): (Vec<_>, Vec<_>) = rule.plus.iter().partition(is_credit);
    let [added, taken] = [charges, credits].map(|items| (!items.is_empty()).then(|| offer.quoted_items(items)));
    let added = added.map(|added| match market {
        Some(_) => say!("plus {added}", "плюс {added:#}"),
        None => say!("the rates of {added}", "сума ставок: {added:#}"),
    });
    let taken = taken.map(|taken| say!("less {taken}", "мінус {taken:#}"));
    let sum = (!rule.needs_own_price()).then(|| Text::list([market, added, taken].into_iter().flatten()));
    let adds = |kind: fn(&Rate) -> bool| offer.items().any(|(item, part)| rule.plus.contains(item) && kind(&part.rate));
    let tariffs = match rule.tariffs_on {
        TariffDay::FirstDayOfSupply => {
            say!("tariffs as on the month's first day of supply", "тарифи — на перший день постачання в місяці")
        }
        TariffDay::LastDayOfBasisMonth => {
            say!("tariffs as on the last day {month}", "тарифи — {month:#}, станом на його останній день")
        }
    };
    phrases![
        rule.own_price.map(|own| say!(
            "{own} of the contract's own price in its last invoiced month, if it has one",
            "{own:#} від ціни за договором в останньому розрахованому місяці, якщо такий є"
        )),
        match (rule.own_price, sum) {
            (Some(_), Some(sum)) => Some(say!("otherwise {sum}", "інакше — {sum:#}")),
            (Some(_), None) => Some(say!("otherwise there is no advance", "інакше авансу немає")),
            (None, sum) => sum,
        },
        adds(|rate| rate.flat_for() == Some(FlatFor::Month))
            .then(|| say!("monthly rates as {month}", "місячні ставки — {month:#}")),
        adds(|rate| rate.flat_for() == Some(FlatFor::Tariff)).then_some(tariffs),
    ]
}

fn final_invoice(offer: &Offer) -> Text {
    let rule = &offer.final_invoice;
    let [owed, deemed, earliest, latest] =
        [rule.owed_by_day, rule.deemed_received_day, rule.not_before_day, rule.not_after_day]
            .map(|day| day.map(day_of_month));
    let fixed = earliest.clone().filter(|_| earliest == latest);
    let when = within(Notice::WorkingDays(rule.working_days));
    phrases![
        offer.advance.is_none().then(|| say!("there is no advance", "без попередньої оплати")),
        say!(
            "issued from {day} of the next month",
            "рахунок — з {day:#} наступного місяця",
            day = day_of_month(rule.issue_day)
        ),
        owed.map(|day| say!("owed to the consumer by {day}", "надається до {day:#}")),
        deemed.map_or(
            say!(
                "deemed received on its own date, unless a delivery is recorded",
                "вважається отриманим у день виставлення, якщо не зафіксовано дату вручення"
            ),
            |day| say!("deemed received on {day}", "вважається отриманим {day:#}")
        ),
        fixed.as_ref().map_or(
            say!("due {when} of receipt", "оплата {when:#} після отримання"),
            |day| say!(
                "due by {day}; corrections and sanctions are due {when} of receipt",
                "оплата до {day:#}; коригування та санкції — {when:#} після отримання рахунка"
            )
        ),
        earliest.filter(|_| fixed.is_none()).map(|day| say!("not before {day}", "не раніше {day:#}")),
        latest.filter(|_| fixed.is_none()).map(|day| say!("not after {day}", "не пізніше {day:#}")),
        match rule.day_off {
            Shift::Forward => say!(
                "a due date on a day off moves forward",
                "строк, що припадає на вихідний, переноситься на наступний робочий день"
            ),
            Shift::Back => say!(
                "a due date on a day off moves back",
                "строк, що припадає на вихідний, переноситься на попередній робочий день"
            ),
        },
        match rule.when_late {
            WhenLate::DueDateMoves => say!(
                "an invoice that comes after its due date moves that date",
                "якщо рахунок виставлено після строку оплати, строк переноситься"
            ),
            WhenLate::DueDateStands =>
                say!("a late invoice moves no due date", "запізнілий рахунок не змінює строку оплати"),
        },
    ]
}
