use clap::Args;
use dohovir_domain::{Account, ContractId, Day, Decision, Money, Month, refuse, say};
use dohovir_store::{BankPayment, Books, Event, OfficeEvent, Ordinal, Part, Placement};
use serde::Deserialize;

use super::held::{self, held_payment};
use super::matching::Named;
use super::placed::PaymentKey;
use super::{incoming, outgoing, twins};
use crate::deciding::change::{ContractChange, tell};
use crate::deciding::one::execute;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::{Outcome, Receipt};

/// Give an unmatched payment, or a part of it, to a contract, as of the day when it reached the bank
#[derive(Args, Deserialize)]
#[command(after_help = example!(
    "payment assign 812 K-17 --month 2024-03",
    "payment assign 812 K-18 --amount 4500.00",
    "payment assign 815 K-17 --reason \"Sent back by the bank\""
))]
#[command(allow_negative_numbers = true)]
pub struct AssignPayment {
    /// Its id in `payment unmatched`
    pub payment: u64,
    pub id: ContractId,
    /// The month that it is for [default: the one that its purpose names]
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Option<Month>,
    /// A part of it. The rest stays unmatched under the same id [default: all that is left]
    #[arg(long, value_name = "UAH")]
    pub amount: Option<Money>,
    /// For money that the supplier has moved to its other account: energy or sanctions [default: the one that it came to]
    #[arg(long, value_name = "ACCOUNT")]
    pub account: Option<Account>,
    /// Needed for money out, which reverses the latest payment of that amount, or else records a refund
    #[arg(long, value_name = "TEXT")]
    pub reason: Option<Words>,
}

impl Operation for AssignPayment {
    const NAME: &str = "payment assign";
    const ROUTES: &[Route] = &[Route::post("/payments/unmatched/{payment}/assignment", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        let form = Form::new("place", say!("Place a payment", "Рознести платіж"))
            .hint("month", say!("If empty, the one in its purpose", "Якщо не вказано — з призначення платежу"))
            .hint("amount", say!("If empty, all that is left", "Якщо не вказано — увесь залишок"))
            .hint(
                "account",
                say!("Only if you have moved the money there", "Лише якщо ви переказали кошти на цей рахунок"),
            )
            .hint("reason", say!("Needed for money that went out", "Потрібна для вихідного платежу"));
        Some(form)
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        call.record(|books, day| {
            let (id, ordinal) = (self.payment, books.ordinal(&self.id)?);
            if self.is_repeat(books, ordinal)? {
                return self.unchanged(books, ordinal, day);
            }
            let payment = held_payment(books, id)?.payment;
            let amount = self.part_of(payment.amount)?;
            let outcome = match amount.is_positive() {
                true => self.place(books, ordinal, &payment, amount, day)?,
                false => self.as_money_out(-amount)?.record(books, day)?,
            };
            let rest = Some(payment.amount - amount).filter(|rest| !rest.is_zero());
            let said = rest.map(|rest| {
                say!(
                    "{rest} UAH stays unmatched under the id {id}.",
                    "Решта, {rest:#} грн, залишається серед нерозпізнаних під номером {id}."
                )
            });
            Ok(outcome.saying(said).then_if(rest.is_some(), format!("payment assign {id} CONTRACT")))
        })
    }
}

impl AssignPayment {
    /// Whether the contract has this very part of the payment already.
    fn is_repeat(&self, books: &Books, ordinal: Ordinal) -> Result<bool, Failure> {
        let Some(amount) = self.amount else { return Ok(false) };
        if books.views().bank.held_row(self.payment)?.is_none() {
            return Ok(false);
        }
        let account = self.account.unwrap_or(held::row(books, self.payment)?.0.account);
        let is_same = |part: Part| {
            (part.amount == amount || !part.amount.is_positive() && part.amount == -amount)
                && part.account == account
                && (self.month.is_none() || account != Account::Energy || self.month == part.month)
        };
        let placements = books.views().bank.placements(ordinal)?;
        Ok(placements.iter().any(|one| one.row == self.payment && one.part.is_some_and(is_same)))
    }

    fn unchanged(&self, books: &Books, ordinal: Ordinal, day: Day) -> Result<Outcome<ContractChange>, Failure> {
        let (mut nothing, id) = (Decision::default(), &self.id);
        nothing.contract = books.contract(ordinal)?.1;
        Ok(tell(books, nothing, day)?.saying([say!(
            "{id} has this part of the payment already; nothing is recorded. To place more, give another amount or month, or no amount for all that is left.",
            "Цю частину платежу вже рознесено на договір {id}; нічого не записано. Щоб рознести ще, укажіть іншу суму чи місяць або не вказуйте суми."
        )]))
    }

    /// It has the sign of what is left. A part of money out may be given with or without its minus.
    fn part_of(&self, left: Money) -> Result<Money, Failure> {
        let Some(asked) = self.amount else { return Ok(left) };
        let (size, most) = if left.is_positive() { (asked, left) } else { (asked.max(-asked), -left) };
        if !size.is_positive() || size > most {
            refuse!(
                "over-payment",
                "A part must be above zero and within what is left of the payment, and {asked} is not. The most allowed is {most} UAH.",
                "Частина має бути більшою за нуль і не перевищувати залишку платежу, а вказано {asked:#}. Щонайбільше — {most:#} грн."
            );
        }
        Ok(if left.is_positive() { size } else { -size })
    }

    fn place(
        &self,
        books: &mut Books,
        ordinal: Ordinal,
        payment: &BankPayment,
        amount: Money,
        day: Day,
    ) -> Result<Outcome<ContractChange>, Failure> {
        let (account, named) = (self.account.unwrap_or(payment.account), Named::in_purpose(books, payment)?);
        let payment = &BankPayment { amount, account, ..payment.clone() };
        named.tell_of_other_account(books, payment, &[ordinal]);
        // A plain table's row has its month and no purpose.
        let of_row =
            || if payment.purpose.is_empty() { payment.month } else { named.month(books, payment, Some(ordinal)) };
        let part = Part { month: self.month.or_else(of_row).filter(|_| account == Account::Energy), ..payment.whole() };
        // The reason of a row that was held as this contract's twin has said so.
        let is_twin = |one: &Placement| one.row == self.payment && !one.is_recorded;
        if !books.views().bank.placements(ordinal)?.iter().any(is_twin) {
            twins::tell_of(books, PaymentKey { contract: ordinal, day: payment.date, account, amount })?;
        }
        let assigned =
            OfficeEvent::PaymentAssigned { payment: self.payment, contract: self.id.clone(), part: Some(part) };
        books.append(day, Event::Office(assigned))?;
        execute(books, &self.id, payment.date, incoming::action(payment, part))
    }

    /// A script that assigns whatever is held, and knows nothing of money out, must not reverse a payment unawares.
    fn as_money_out(&self, amount: Money) -> Result<outgoing::Assignment<'_>, Failure> {
        let AssignPayment { payment: id, id: ref contract, account, .. } = *self;
        let Some(reason) = &self.reason else {
            refuse!(
                "needs-reason",
                "The row {id} is money that went out. Assigning it reverses a payment or records a refund, so it needs a reason: `dohovir payment assign {id} {contract} --reason TEXT`.",
                "Рядок {id} — це вихідний платіж. Якщо його рознести, буде сторновано платіж або записано повернення, тому вкажіть причину."
            );
        };
        Ok(outgoing::Assignment { id, contract, amount, account, reason: reason.to_string() })
    }
}
