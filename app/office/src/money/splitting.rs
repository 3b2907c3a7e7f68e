//! One payment for several invoices.

use std::collections::{BTreeMap, BTreeSet};

use dohovir_domain::{Account, Action, ContractEvent, Happened, Money, Month, Standing};
use dohovir_projections::asked_for;
use dohovir_store::{BankPayment, Books, Ordinal, Part};

use super::matching::{Named, NamedInvoice, Paper};
use crate::deciding::many::Task;
use crate::failure::Failure;

/// By contract and month.
type Unpaid = BTreeMap<(Ordinal, Option<Month>), Money>;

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
    let (mut on_invoices, mut with_advances) = (Unpaid::new(), Unpaid::new());
    for ordinal in own.iter().map(|invoice| invoice.contract).collect::<BTreeSet<_>>() {
        let mut contract = books.contract(ordinal)?.1;
        coming.get(&ordinal).into_iter().flatten().filter_map(as_event).for_each(|event| contract.evolve(event));
        let standing = Standing::new(contract, books, payment.date)?;
        let papers = Vec::from_iter(own.iter().filter(|one| one.contract == ordinal).map(|one| &one.paper));
        let issued =
            Vec::from_iter(standing.invoices().filter(|(_, one)| papers.contains(&&Paper::Issued(one.number))));
        let asked = Vec::from_iter(issued.iter().flat_map(|(index, invoice)| asked_for(&standing, *index, invoice)));
        for debt in standing.book(payment.account).open_debts() {
            let is_old =
                standing.contract.old_number(debt).is_some_and(|old| papers.contains(&&Paper::Old(old.into())));
            let is_own = is_old || issued.iter().any(|(index, _)| debt.invoice() == Some(*index));
            let key = (ordinal, Some(debt.month).filter(|_| payment.account == Account::Energy));
            for (unpaid, counts) in [(&mut on_invoices, is_own), (&mut with_advances, is_own || asked.contains(&debt))]
            {
                if counts {
                    *unpaid.entry(key).or_default() += debt.open;
                }
            }
        }
    }
    let is_exact = |unpaid: &Unpaid| unpaid.values().copied().sum::<Money>() == payment.amount;
    let part = |((contract, month), amount)| (contract, Part { amount, month, ..payment.whole() });
    // A final invoice's paper also asks for what is unpaid of the month's advance.
    Ok([on_invoices, with_advances].into_iter().find(is_exact).map(|unpaid| unpaid.into_iter().map(part).collect()))
}

fn as_event(task: &Task) -> Option<ContractEvent> {
    let Action::RecordPayment { amount, account, month, .. } = task.action else { return None };
    Some(ContractEvent {
        day: task.day,
        happened: Happened::PaymentReceived { amount, account, month, reference: None },
    })
}
