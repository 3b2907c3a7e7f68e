//! An offer's deadlines, laid over one month of the calendar.

use dohovir_domain::offer::{Offer, Period};
use dohovir_domain::{Calendar, Day, Month, Text, say};
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SampleDate {
    pub date: Day,
    #[serde(rename = "text")]
    pub what: Text,
}

/// As if every invoice were issued on its first possible day; in order of date.
pub fn sample_month(offer: &Offer, calendar: &Calendar, month: Month) -> Vec<SampleDate> {
    let (rule, next) = (&offer.final_invoice, month + 1);
    let mut dates =
        vec![(offer.volumes.due(month), say!("the volume or plan is due", "строк подання обсягу чи плану"))];
    if let Some(advance) = &offer.advance {
        let issued = advance.first_day(month);
        dates.push((issued, say!("the advance is issued", "рахунок на попередню оплату")));
        dates.extend(advance.instalments.iter().map(|part| {
            let due = rule.instalment_due(calendar, part, month, issued);
            (
                due,
                say!(
                    "{share} of the declared volume is paid by now",
                    "має бути оплачено {share:#} заявленого обсягу",
                    share = part.share
                ),
            )
        }));
    }
    dates.push((
        offer.volume_correction.last_day(calendar, month),
        say!("last day to correct the volume", "останній день коригування обсягу"),
    ));
    dates.push((
        calendar.last_notice_day(offer.switch.notice, next.first_day()),
        say!(
            "last day for notice of a switch from {next}",
            "останній день для повідомлення про зміну пропозиції на {next:#}"
        ),
    ));
    if offer.term.prolonged_by == Some(Period::Month) {
        dates.push((
            offer.term.last_day_to_decline(month.last_day()),
            say!("last day to refuse prolongation", "останній день для відмови від пролонгації"),
        ));
    }
    let issued = rule.first_day(month);
    dates.push((
        issued,
        say!("the final invoice is issued, if the readings are in", "остаточний рахунок, якщо є покази"),
    ));
    dates.extend(rule.owed_by_day.map(|day| {
        (next.day(day), say!("the consumer must have the final invoice", "строк надання остаточного рахунка"))
    }));
    let due = rule.final_due(calendar, month, issued, None);
    dates.push((due, say!("the final invoice is due", "строк остаточної оплати")));
    let grace_end = due + i32::from(offer.late_charges.grace_days);
    dates.push((
        grace_end + 1,
        say!("late charges apply if it is unpaid", "за несплати діють нарахування за прострочення"),
    ));
    dates.sort_by_key(|(date, _)| *date);
    dates.into_iter().map(|(date, what)| SampleDate { date, what }).collect()
}
