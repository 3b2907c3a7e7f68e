//! Joining, the term, switching away and declared volumes, in words.

use super::Provision;
use super::words::{ahead, day_of_month, month_before, within};
use crate::offer::{CutOff, Joining, Offer, Period, Start, StartRule, Term};
use crate::text::{Number, Text};
use crate::time::Notice;

pub(super) fn provisions(offer: &Offer) -> Vec<Provision> {
    let Offer { joining, start, term, switch, volumes, volume_correction: correction, .. } = offer;
    let switches = say!(
        "from the 1st of a month, with a notice of {notice}",
        "з 1-го числа місяця, з повідомленням за {notice:#}",
        notice = ahead(switch.notice)
    );
    vec![
        Provision::new("joining", say!("Who may join", "Хто може приєднатися"), &joining.clause, who(joining)),
        Provision::new("start", say!("Supply starts", "Початок постачання"), &start.clause, starts(start)),
        Provision::new("term", say!("Term", "Строк дії"), &term.clause, lasts(term)),
        Provision::new("switch", say!("Switching away", "Зміна пропозиції"), &switch.clause, switches),
        Provision::new("volumes", say!("Declared volume", "Заявлений обсяг"), &volumes.clause, declares(offer)),
        Provision::new(
            "volume_correction",
            say!("Volume correction", "Коригування обсягу"),
            &correction.clause,
            corrects(offer),
        ),
    ]
}

fn who(rule: &Joining) -> Text {
    let [most, least] = [rule.most_annual_kwh, rule.least_monthly_kwh].map(|kwh| kwh.map(|kwh| Number(kwh.into())));
    phrases![
        say!("businesses only", "лише непобутові споживачі"),
        rule.from.map(|day| say!("open from {day}", "приєднання з {day:#}")),
        rule.until.map(|day| say!("open until {day}", "приєднання по {day:#}")),
        rule.group.map(|group| say!("group {group} only", "лише група {group:#}")),
        rule.no_debts.then(|| say!("no debts", "без заборгованості")),
        most.map(|kwh| say!("at most {kwh} kWh a year", "до {kwh:#} кВт·год на рік")),
        least.map(|kwh| say!("{kwh} kWh a month or more", "від {kwh:#} кВт·год на місяць")),
        rule.attested.then(|| say!(
            "each site is owned or used, with a distribution contract and a fit meter",
            "об’єкт у власності чи користуванні, з договором про розподіл і справним обліком"
        )),
        rule.rejection_working_days.map(|days| say!(
            "the supplier can reject {when}",
            "постачальник може відмовити {when:#}",
            when = within(Notice::WorkingDays(days))
        )),
    ]
}

fn starts(start: &Start) -> Text {
    phrases![
        say!("on the agreed start", "з узгодженої дати"),
        match start.rule {
            StartRule::OnStart => None,
            StartRule::DayAfterApplication =>
                Some(say!("no sooner than the day after the application", "не раніше наступного дня після заяви")),
            StartRule::AfterFirstAdvance => Some(say!(
                "no sooner than the day after the first advance is paid; unpaid, the application lapses with its first month",
                "не раніше наступного дня після сплати першого авансу; без оплати заява втрачає чинність із кінцем першого місяця"
            )),
        },
        start.waits_for_restoration.then(|| say!(
            "a disconnected site waits for its restoration",
            "відключений об’єкт — після відновлення живлення"
        )),
    ]
}

fn lasts(term: &Term) -> Text {
    let unit = |period| if period == Period::Month { say!("month", "місяць") } else { say!("year", "рік") };
    let counted_to = |period| match period {
        Period::Month => say!("the next term", "нового строку"),
        Period::Year => say!("the term's last day", "останнього дня строку"),
    };
    phrases![
        term.ends.map(|day| say!("until {day}", "по {day:#}")),
        term.at_least.map(|least| say!(
            "at least the first calendar {unit}",
            "щонайменше перший календарний {unit:#}",
            unit = unit(least)
        )),
        term.prolonged_by.map_or(say!("not prolonged", "без пролонгації"), |by| say!(
            "prolonged by a {unit} unless refused {days} before {end}",
            "продовжується на {unit:#}, якщо немає відмови за {days:#} до {end:#}",
            unit = unit(by),
            days = ahead(Notice::Days(term.notice_days)),
            end = counted_to(by)
        )),
    ]
}

fn declares(Offer { volumes, advance, .. }: &Offer) -> Text {
    let waits = || say!("if none is given, the advance waits for it", "доки обсяг не заявлено, аванс не виставляється");
    phrases![
        say!("due by {day} of the month before", "до {day:#} попереднього місяця", day = day_of_month(volumes.due_day)),
        volumes
            .yearly_due_month
            .map(|month| say!("next year's by the 1st of month {month}", "на наступний рік — до 01.{month:02}")),
        volumes.deemed_months_back.map_or(advance.is_some().then(waits), |back| Some(say!(
            "if none is given, the volume metered {month}",
            "якщо не заявлено — фактичний обсяг {month:#}",
            month = month_before(back)
        ))),
    ]
}

fn corrects(offer: &Offer) -> Text {
    let rule = &offer.volume_correction;
    phrases![
        if rule.up_only {
            say!("up only", "лише збільшення")
        } else {
            say!("up or down", "збільшення або зменшення")
        },
        rule.most_increase
            .map(|most| say!("at most {most} over the first volume", "не більш як на {most:#} від початкового обсягу")),
        match rule.cut_off {
            Some(CutOff::Day(day)) => say!("by {day} of the month", "до {day:#} місяця", day = day_of_month(day)),
            Some(CutOff::BeforeNextMonth(notice)) =>
                say!("{days} before the next month", "за {days:#} до наступного місяця", days = ahead(notice)),
            None => say!("until the month ends", "до кінця місяця"),
        },
        if rule.when_paid {
            say!("holds once paid for", "діє після оплати")
        } else {
            say!("holds at once", "діє одразу")
        },
        offer.limits_volume_without_advance().then(|| say!(
            "these limits apply once the declared volume is due",
            "ці обмеження діють після строку подання заявленого обсягу"
        )),
    ]
}
