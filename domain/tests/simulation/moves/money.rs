//! Payments, sanctions, warnings, and the mending of each.

use dohovir_domain::*;

use super::{Scene, reason};
use crate::dice::Dice;
use crate::story::Deed;

pub fn payment(amount: Money, month: Option<Month>) -> Action {
    Action::RecordPayment { amount, account: Account::Energy, month, reference: None }
}

/// Some consumers pay within days, and some hardly ever.
pub fn pay_by_habit(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let debt = scene.standing.book(Account::Energy).open_debts().next()?;
    let odds = if scene.standing.timeline.supply_from.is_none() {
        [40, 4][scene.place % 2]
    } else {
        [2, 12, 5][scene.place % 3]
    };
    let amount = if dice.one_in(4) { dice.money(80_000) } else { debt.open };
    scene.act(payment(amount, dice.one_in(3).then_some(debt.month))).filter(|_| dice.one_in(odds))
}

pub fn pay(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let (amount, account) = (dice.money(70_000), dice.pick(&[Account::Energy, Account::Energy, Account::Sanctions]));
    let month = dice.one_in(2).then(|| scene.day.month() + dice.days(4) - 1);
    scene.act(Action::RecordPayment { amount, account, month, reference: None })
}

/// It turns out that a lapsed application was paid for in time. Its sites may have gone to another contract since.
pub fn revive(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let standings = scene.supplier.files.iter().map(|file| scene.supplier.standing(file));
    let lapsed = dice.any(standings.filter(|standing| standing.status() == Status::Lapsed))?;
    let advance = lapsed.contract.invoices.first()?;
    Some(Deed::PaidLongAgo { id: lapsed.contract.id.clone(), on: advance.issued, amount: advance.total() })
}

pub fn pay_for_correction(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let (&month, record) = scene.standing.contract.months.iter().rfind(|(_, record)| !record.requests.is_empty())?;
    let short = scene.standing.correction_shortfall(month, dice.any(&record.requests)?).ok()?;
    scene.act(payment(short, Some(month)))
}

pub fn pay_what_a_warning_asks(scene: &Scene<'_>, _: &mut Dice) -> Option<Deed> {
    scene.act(payment(scene.standing.open_warning()?.debts.iter().map(|(_, amount)| *amount).sum(), None))
}

pub fn reverse(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let movement = dice.any((0..scene.standing.contract.movements.len()).rev().take(4))?;
    scene.act(Action::Reverse { movement, reason: reason() })
}

pub fn compensate(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    scene.act(Action::Compensate { amount: dice.money(400), reason: reason() })
}

pub fn refund(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let account = dice.pick(&Account::BOTH);
    let amount = if dice.one_in(2) { scene.standing.book(account).free_credit() } else { dice.money(3000) };
    scene.act(if dice.one_in(4) {
        Action::RequestRefund { amount: None, account }
    } else {
        Action::Refund { amount, account }
    })
}

pub fn set_off(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    scene.standing.contract.termination?;
    scene.act(Action::SetOff { amount: dice.one_in(2).then(|| dice.money(3000)) })
}

pub fn claim(scene: &Scene<'_>, _: &mut Dice) -> Option<Deed> {
    scene.act(Action::ClaimLateCharges)
}

pub fn impose_fine(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    scene.act(Action::ImposeFine { month: scene.day.month() - 1 - dice.days(2) })
}

pub fn waive(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let invoice = scene.late_invoice(dice, |one| one.kind.account() == Account::Sanctions && one.net.is_positive())?;
    scene.act(Action::Waive { invoice, amount: dice.one_in(2).then(|| dice.money(50)), reason: reason() })
}

pub fn deliver(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let invoice = scene.late_invoice(dice, |_| true)?;
    scene.act(if dice.one_in(4) { Action::RecordOpening { invoice } } else { Action::RecordDelivery { invoice } })
}

/// About the day that the warning names, and often too soon.
pub fn cut_off(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let is_near = scene.standing.open_warning()?.disconnect_from - 2 <= scene.day;
    scene.act(Action::Disconnect).filter(|_| is_near && dice.one_in(3))
}

pub fn act_on_warning(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    scene.act(match dice.below(8) {
        _ if scene.standing.is_disconnected() => Action::Reconnect,
        0 => Action::WithdrawWarning { reason: reason() },
        1 => Action::RecordWarningDelivery,
        _ => Action::Disconnect,
    })
}

pub fn cancel(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    scene.act(Action::CancelInvoice { invoice: scene.late_invoice(dice, |_| true)?, reason: reason() })
}

pub fn write_off(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let (amount, month) = (dice.one_in(2).then(|| dice.money(500)), dice.one_in(3).then(|| scene.day.month() - 1));
    scene.act(Action::WriteOff { amount, account: dice.pick(&Account::BOTH), month, reason: reason() })
}

pub fn transfer(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let (from, amount) = (scene.standing.contract.id.clone(), scene.standing.book(Account::Energy).free_credit());
    Some(Deed::Transfer { from, to: dice.any(scene.supplier.ids())?, amount: amount.min(dice.money(50_000)) })
}

pub fn bring_in(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let (first, mut item) = (scene.standing.timeline.earliest_start.month(), OpeningItem::default());
    item.amount = if dice.one_in(6) { Money::ZERO } else { dice.money(30_000) };
    (item.kind, item.month) = dice.pick(&[
        (OpeningKind::Credit, None),
        (OpeningKind::Debt, Some(first - 2)),
        (OpeningKind::Advance, Some(scene.day.month() + 1)),
    ]);
    item.due = item.month.map(|month| month.day(10));
    scene.act(Action::BringIn(Box::new(item)))
}
