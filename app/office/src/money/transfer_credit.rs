use clap::Args;
use dohovir_domain::{Action, ContractId, Day, Money, MovementKind, say};
use dohovir_store::Books;
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::execute;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route, Words};
use crate::outcome::{Outcome, Receipt};

/// Move free energy credit to another contract of the same consumer, on the day
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment transfer K-17 K-18 4700.98 --reason \"The consumer asked in a letter\""))]
#[command(allow_negative_numbers = true)]
pub struct TransferCredit {
    /// The contract that has the credit
    #[arg(value_name = "FROM")]
    pub id: ContractId,
    pub to: ContractId,
    pub amount: Money,
    #[arg(long, value_name = "TEXT")]
    pub reason: Words,
}

impl Operation for TransferCredit {
    const NAME: &str = "payment transfer";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/transfers", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        let title = say!("Move credit to another contract", "Перенести переплату на інший договір");
        Some(Form::new("transfer", title).label("to", say!("To the contract", "На договір")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        call.record(|books, day| {
            let id_of = |named: &ContractId| Ok::<_, Failure>(books.contract(books.ordinal(named)?)?.1.id);
            let (from, to, amount, reason) = (id_of(&self.id)?, id_of(&self.to)?, self.amount, self.reason.to_string());
            let given =
                execute(books, &from, day, Action::TransferOut { amount, to: to.clone(), reason: reason.clone() })?;
            let taken = execute(books, &to, day, Action::TransferIn { amount, from, reason })?;
            Ok(joined(given, taken))
        })
    }
}

fn joined(mut first: Outcome<ContractChange>, second: Outcome<ContractChange>) -> Outcome<ContractChange> {
    first.details.happened.extend(second.details.happened);
    first.saying(second.said)
}

/// Reverses a movement. A transfer has two sides, and neither stands without the other.
pub(super) fn reverse_whole(
    books: &mut Books,
    id: &ContractId,
    day: Day,
    movement: usize,
    reason: String,
) -> Result<Outcome<ContractChange>, Failure> {
    let contract = books.contract(books.ordinal(id)?)?.1;
    let outcome = execute(books, id, day, Action::Reverse { movement, reason: reason.clone() })?;
    let Some(side) = contract.movements.get(movement).filter(|side| !side.reversed) else { return Ok(outcome) };
    let (other, kind) = match side.kind.clone() {
        MovementKind::TransferOut { to, reason } => {
            (to, MovementKind::TransferIn { from: contract.id.clone(), reason })
        }
        MovementKind::TransferIn { from, reason } => {
            (from, MovementKind::TransferOut { to: contract.id.clone(), reason })
        }
        _ => return Ok(outcome),
    };
    let movements = books.contract(books.ordinal(&other)?)?.1.movements;
    match movements.iter().position(|one| one.amount == side.amount && one.stands_as(side.day, &kind)) {
        Some(movement) => Ok(joined(outcome, execute(books, &other, day, Action::Reverse { movement, reason })?)),
        None => Ok(outcome),
    }
}
