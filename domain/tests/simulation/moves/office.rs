//! What holds for all contracts, and the review of invoices.

use dohovir_domain::*;

use super::{Scene, reason};
use crate::dice::Dice;
use crate::setting::KHMELNYTSKYI;
use crate::story::Deed;

/// A version that changes a price of delay, the end of the term, or how that is prolonged.
pub fn publish(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let offer = scene.standing.offer().ok()?;
    let change = match dice.below(4) {
        0 if offer.id.as_str() != KHMELNYTSKYI => {
            format!("term.ends = {}", (scene.day.month() + dice.days(8)).last_day())
        }
        1 => format!(
            "term.prolonged_by = '{}'\nterm.notice_days = {}",
            dice.pick(&["month", "year"]),
            5 + dice.below(40)
        ),
        2 => format!("warnings.working_days = {}", 5 + dice.below(10)),
        _ => format!("late_charges.grace_days = {}", dice.below(20)),
    };
    Some(Deed::Publish(format!("id = '{id}'\nextends = '{id}'\n{change}", id = offer.id)))
}

pub fn change_price(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    Some(Deed::Price { month: scene.day.month() - dice.days(4), value: 3000 + dice.below(2000) })
}

pub fn amend_calendar(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    Some(Deed::Calendar { date: scene.day + dice.days(30) - 8, worked: dice.one_in(4) })
}

pub fn change_settings(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let (mut settings, from) = (scene.standing.facts.catalog().settings.clone(), scene.day - dice.days(70));
    match dice.below(8) {
        0..=2 => settings.suspend(from, Some(from + dice.days(70))).ok()?,
        3 => settings.resume(from),
        4 => settings.least_warning_delay_days = dice.below(10) as u16,
        5 => settings.least_warning_amount = dice.money(20_000),
        6 => settings.six_month_limit ^= true,
        _ => (settings.review_change_percent, settings.review_corrections) = (dice.pick(&[0, 0, 30]), dice.one_in(3)),
    }
    Some(Deed::Settings(settings))
}

pub fn hold_payment(scene: &Scene<'_>, _: &mut Dice) -> Option<Deed> {
    let payer = scene.standing.contract.consumer.code.clone();
    Some(Deed::HeldPayment { waits: !scene.supplier.facts.held_payments.contains(&payer), payer })
}

pub fn review(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    scene.act(match scene.standing.contract.held {
        Some(_) => Action::Release,
        None if dice.one_in(8) => Action::Hold { reason: reason() },
        None => Action::Approve { month: scene.day.month() - 1 - dice.days(2) },
    })
}
