//! One payment for several invoices.

use std::collections::{BTreeMap, BTreeSet};

use dohovir_domain::{Account, Action, ContractEvent, Debt, Happened, Money, Month, Standing};
use dohovir_store::{BankPayment, Books, Ordinal, Part};

use super::matching::{Named, NamedInvoice, Paper};
use crate::deciding::many::Task;
use crate::failure::Failure;

/// A part for each contract and month, if the payment equals what is unpaid, on its day and its account, on the payer's
/// invoices that it names. `coming` are the import's earlier payments, which are not yet recorded.
pub(super) fn parts(
    books: &Books,
    named: &Named,
    payment: &BankPayment,
    coming: &BTreeMap<Ordinal, Vec<Task>>,
) -> Result<Option<Vec<(Ordinal, Part)>>, Failure> {
    let own: Vec<&NamedInvoice> = named.invoices.iter().filter(|one| named.payers.contains(&one.contract)).collect();
    if own.len() < 2 {
        return Ok(None);
    }
    let mut unpaid: BTreeMap<(Ordinal, Option<Month>), Money> = BTreeMap::new();
    for ordinal in own.iter().map(|invoice| invoice.contract).collect::<BTreeSet<_>>() {
        let mut contract = books.contract(ordinal)?.1;
        coming.get(&ordinal).into_iter().flatten().filter_map(as_event).for_each(|event| contract.evolve(event));
        let standing = Standing::new(contract, books, payment.date)?;
        let is_named =
            |debt: &&Debt| own.iter().any(|one| one.contract == ordinal && made(&one.paper, debt, &standing));
        for debt in standing.book(payment.account).open_debts().filter(is_named) {
            let month = Some(debt.month).filter(|_| payment.account == Account::Energy);
            *unpaid.entry((ordinal, month)).or_default() += debt.open;
        }
    }
    let is_exact = unpaid.values().copied().sum::<Money>() == payment.amount;
    let part = |((contract, month), amount)| (contract, Part { amount, month, ..payment.whole() });
    Ok(is_exact.then(|| unpaid.into_iter().map(part).collect()))
}

fn made(paper: &Paper, debt: &Debt, standing: &Standing<'_>) -> bool {
    match paper {
        Paper::Old(number) => standing.contract.old_number(debt) == Some(number),
        Paper::Issued(number) => debt
            .invoice()
            .and_then(|index| standing.contract.invoice_at(index))
            .is_some_and(|one| one.number == *number),
    }
}

fn as_event(task: &Task) -> Option<ContractEvent> {
    let Action::RecordPayment { amount, account, month, .. } = task.action else { return None };
    Some(ContractEvent {
        day: task.day,
        happened: Happened::PaymentReceived { amount, account, month, reference: None },
    })
}
