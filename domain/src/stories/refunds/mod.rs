//! Credit goes back to the consumer, or across to a fine.

pub(crate) mod state;

use self::state::RefundRequest;
use super::payments;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{later_act, require_latest, require_positive};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::inputs::{names, note_use};
use crate::invoice::{Invoice, InvoiceIndex, InvoiceKind, Purpose, RULES_REVISION};
use crate::ledger::{Movement, MovementKind, Origin};
use crate::parties::Account;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;
use crate::units::Money;

pub(crate) fn request_refund(deciding: &mut Deciding<'_>, amount: Option<Money>, account: Account) -> Result<(), Halt> {
    let amount = take_credit(deciding, amount, account)?;
    let asked: Money =
        deciding.contract.refund_requests.iter().filter(|one| one.account == account).map(|one| one.amount).sum();
    let left = deciding.book(account).free_credit() - asked;
    if amount > left {
        refuse!(
            "over-credit",
            "A refund of {asked} UAH has been asked for already. The most allowed on top is {left} UAH.",
            "Уже подано заяву про повернення {asked:#} грн. Додатково можна повернути щонайбільше {left:#} грн.",
            left = left.max(Money::ZERO)
        );
    }
    let due =
        deciding.calendar().working_days_after(deciding.day, deciding.facts.catalog().settings.refund_working_days);
    note_use(deciding.facts, &names::CALENDAR, due);
    deciding.record(Happened::RefundRequested { amount, account, due })
}

pub(crate) fn refund(deciding: &mut Deciding<'_>, amount: Money, account: Account) -> Result<(), Halt> {
    take_credit(deciding, Some(amount), account)?;
    withdraw(deciding, Happened::Refunded { amount, account })
}

pub(crate) fn set_off(deciding: &mut Deciding<'_>, amount: Option<Money>) -> Result<(), Halt> {
    let id = &deciding.contract.id;
    let rule = &deciding
        .deal_on(deciding.contract.termination.map_or(deciding.day, |notice| notice.noticed))?
        .offer
        .termination;
    let clause = &rule.clause;
    if !rule.set_off {
        refuse!(
            "no-set-off",
            "The offer of {id} lets no money cross from energy to sanctions ({clause}).",
            "Пропозиція договору {id} не дозволяє зараховувати кошти за енергію в рахунок санкцій ({clause:#})."
        );
    }
    let is_fine = |index: &InvoiceIndex| {
        deciding.contract.invoice_at(*index).is_some_and(|one| one.purpose == Purpose::TerminationFine)
    };
    let unpaid = deciding
        .book(Account::Sanctions)
        .open_debts()
        .find_map(|debt| Some((debt.invoice().filter(is_fine)?, debt.open)));
    let Some((fine, open)) = unpaid else {
        refuse!(
            "no-set-off",
            "Energy credit can be set off only against an unpaid termination fine ({clause}), and {id} has none.",
            "Переплату за енергію можна зарахувати лише в рахунок несплаченого штрафу за розірвання ({clause:#}), а за договором {id} його немає."
        );
    };
    if amount > Some(open) {
        refuse!(
            "over-fine",
            "Only the fine can be set off ({clause}). The most allowed is {open} UAH.",
            "Зарахувати можна лише суму штрафу ({clause:#}): щонайбільше {open:#} грн."
        );
    }
    let amount = take_credit(deciding, amount, Account::Energy)?.min(open);
    withdraw(deciding, Happened::SetOff { amount, fine })
}

/// Energy credit that was set off against a fine goes back to its own account. Gives how much that was.
pub(super) fn undo_set_offs(deciding: &mut Deciding<'_>, fine: InvoiceIndex, reason: &str) -> Result<Money, Halt> {
    let stands = |(_, one): &(usize, &Movement)| !one.reversed && one.kind == MovementKind::SetOff { fine };
    let movements = deciding.contract.movements.iter().enumerate().filter(stands);
    let set_offs: Vec<(usize, Money)> = movements.map(|(place, one)| (place, one.amount)).collect();
    set_offs.iter().try_for_each(|(place, _)| payments::reverse(deciding, *place, reason.into()))?;
    Ok(set_offs.into_iter().map(|(_, amount)| amount).sum())
}

/// `amount`, or all free credit, if there is that much.
pub(super) fn take_credit(standing: &Standing<'_>, amount: Option<Money>, account: Account) -> Result<Money, Stop> {
    let (id, day, book) = (&standing.contract.id, standing.day, standing.book(account));
    let (free, waiting) = (book.free_credit(), book.balance(day).waiting);
    amount.map_or(Ok(()), require_positive)?;
    require_real_credit(standing, amount.unwrap_or(free), account)?;
    if free.is_zero() || amount > Some(free) {
        let aside = match waiting {
            Money::ZERO => Default::default(),
            _ => say!(
                " Another {waiting} UAH waits for a month's invoices.",
                " Ще {waiting:#} грн чекають на рахунки за вказаний місяць."
            ),
        };
        refuse!(
            "over-credit",
            "Money goes back out of credit only. The most allowed on the {account} account of {id} on {day} is {free} UAH.{aside}",
            "Повернути можна лише переплату. На {day:#} за договором {id} ({account:#}) вона становить {free:#} грн.{aside:#}"
        );
    }
    Ok(amount.unwrap_or(free))
}

/// The first revision of the rules could take a month's advances below zero. Nobody has paid that credit, and the
/// month's final invoice takes it away again.
fn require_real_credit(standing: &Standing<'_>, amount: Money, account: Account) -> Result<(), Stop> {
    let (contract, free) = (&standing.contract, standing.book(account).free_credit());
    for &month in contract.months.keys().filter(|month| account == Account::Energy && contract.basis(**month).is_none())
    {
        let advances = contract.invoices_of(month).filter(|invoice| invoice.kind == InvoiceKind::Advance);
        let sum = advances.clone().map(Invoice::total).sum::<Money>() + contract.advanced_elsewhere(month);
        let lowered = advances.rev().find(|invoice| invoice.rules < RULES_REVISION && invoice.total() < Money::ZERO);
        if let Some(lowered) = lowered.filter(|_| sum < Money::ZERO && amount > free + sum) {
            refuse!(
                "over-credit",
                "The advances for {month} sum to {sum} UAH, and nobody has paid that credit. The most allowed is {most} UAH. To put the advance right, run `invoice cancel {number} --reason TEXT` and correct the volume again.",
                "Аванси за {month:#} становлять разом {sum:#} грн, і цієї переплати ніхто не сплачував. Повернути можна щонайбільше {most:#} грн. Щоб виправити аванс, анулюйте рахунок {number} і скоригуйте обсяг знову.",
                most = (free + sum).max(Money::ZERO),
                number = lowered.number
            );
        }
    }
    Ok(())
}

/// Records money that goes out, unless a later day has used that credit.
pub(super) fn withdraw(deciding: &mut Deciding<'_>, withdrawal: Happened) -> Result<(), Halt> {
    let overdrawn = |standing: &Standing<'_>| -> Result<Vec<(Day, Money)>, Halt> {
        let ledger = standing.ledger_through(Day::LAST)?;
        let debts = Account::BOTH.iter().flat_map(|account| ledger.book(*account).debts());
        Ok(debts
            .filter(|debt| matches!(debt.origin(), Origin::Overdrawn { .. }))
            .map(|debt| (debt.due, debt.original))
            .collect())
    };
    require_latest(deciding)?;
    let before = overdrawn(deciding)?;
    deciding.record(withdrawal)?;
    let later = overdrawn(deciding)?.into_iter().rfind(|debt| !before.contains(debt));
    later.map_or(Ok(()), |(day, _)| Err(later_act(deciding, day).into()))
}

pub(crate) struct RefundRequested {
    pub(crate) amount: Money,
    pub(crate) account: Account,
    pub(crate) due: Day,
}

impl StoryEvent for RefundRequested {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::RequestRefund { amount: Some(self.amount), account: self.account })]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let Self { amount, account, due } = *self;
        contract.refund_requests.push(RefundRequest { amount, account, due });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { amount, due, .. } = *self;
        say!(
            "A refund of {amount} UAH is asked for; it is owed by {due}.",
            "Подано заяву про повернення {amount:#} грн; строк — {due:#}."
        )
    }
}

pub(crate) struct Refunded {
    pub(crate) amount: Money,
    pub(crate) account: Account,
}

impl StoryEvent for Refunded {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::Freely, moves: Moves::Money, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Refund { amount: self.amount, account: self.account })]
    }

    fn movement(&self) -> Option<(Money, MovementKind)> {
        Some((self.amount, MovementKind::Refund { account: self.account }))
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let (mut left, movement) = (self.amount, contract.movement_count());
        contract.refund_requests.retain_mut(|request| {
            let met = if request.account == self.account { left.min(request.amount) } else { Money::ZERO };
            contract
                .met_requests
                .extend(met.is_positive().then_some((movement, RefundRequest { amount: met, ..*request })));
            (left, request.amount) = (left - met, request.amount - met);
            request.amount.is_positive()
        });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { amount, .. } = *self;
        say!("Refunded {amount} UAH.", "Повернуто {amount:#} грн.")
    }
}

pub(crate) struct SetOff {
    pub(crate) amount: Money,
    pub(crate) fine: InvoiceIndex,
}

impl StoryEvent for SetOff {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::Freely, moves: Moves::Money, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::SetOff { amount: Some(self.amount) })]
    }

    fn movement(&self) -> Option<(Money, MovementKind)> {
        Some((self.amount, MovementKind::SetOff { fine: self.fine }))
    }

    fn fold(&self, _: &mut Contract, _: Day) {}

    fn words(&self, contract: &Contract) -> Text {
        let Self { amount, fine } = *self;
        say!(
            "{amount} UAH of energy credit is set off against the fine {number}.",
            "Переплату {amount:#} грн зараховано в рахунок штрафу {number}.",
            number = contract.number_of(fine)
        )
    }
}
