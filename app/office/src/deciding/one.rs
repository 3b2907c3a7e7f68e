//! Deciding on one contract.

use dohovir_domain::Command;
use dohovir_domain::{Action, Contract, ContractId, Day, InvoiceIndex, InvoiceNumber, Standing};
use dohovir_store::Books;

use super::change::ContractChange;
use super::change::tell;
use super::many::Step;
use super::many::decide_each;
use crate::failure::Failure;
use crate::operation::Call;
use crate::outcome::{Outcome, Receipt};

/// The usual body of an operation on one contract.
pub(crate) fn act(call: &Call<'_>, id: &ContractId, action: Action) -> Result<Receipt<ContractChange>, Failure> {
    call.record(|books, day| {
        books.ordinal(id)?;
        execute(books, id, day, action)
    })
}

/// For actions that are made from the contract as it is, such as a change of one detail.
pub(crate) fn act_on_state(
    call: &Call<'_>,
    id: &ContractId,
    actions: impl FnOnce(&Standing<'_>) -> Result<Vec<Action>, Failure>,
) -> Result<Receipt<ContractChange>, Failure> {
    call.record(|books, day| {
        let (loaded, contract) = books.contract(books.ordinal(id)?)?;
        let standing = Standing::new(contract, books, day)?;
        let actions = actions(&standing)?;
        let steps = actions.iter().map(|action| Step { day, action, place: None });
        let mut decisions = [(loaded, decide_each(standing.contract, books, steps)?)];
        books.record(&mut decisions)?;
        let [(_, decision)] = decisions;
        tell(books, decision, day)
    })
}

pub(crate) fn act_on_invoice(
    call: &Call<'_>,
    number: InvoiceNumber,
    action: impl FnOnce(InvoiceIndex) -> Action,
) -> Result<Receipt<ContractChange>, Failure> {
    call.record(|books, day| {
        let (_, contract) = books.contract(books.invoice_row(number)?.contract)?;
        execute(books, &contract.id, day, action(index_of(&contract, number)?))
    })
}

pub(crate) fn execute(
    books: &mut Books,
    id: &ContractId,
    day: Day,
    action: Action,
) -> Result<Outcome<ContractChange>, Failure> {
    let decision = books.execute(id, Command { day, action })?;
    tell(books, decision, day)
}

pub(crate) fn index_of(contract: &Contract, number: InvoiceNumber) -> Result<InvoiceIndex, Failure> {
    let index = contract.invoices.iter().position(|invoice| invoice.number == number);
    index.ok_or_else(|| {
        Failure::Fault(format!("the views put the invoice {number} under {}. Run `dohovir audit verify`", contract.id))
    })
}
