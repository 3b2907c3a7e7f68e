//! Events that an earlier release recorded. It had other rules, and only its invoices can be worked out its way.

use super::attempts::attempts;
use super::commands::Recorded;
use super::reasons::{Breach, Miss, invoice_difference, misnumbered};
use crate::contract::event::{ContractEvent, Happened};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::inputs::Facts;
use crate::invoice::Invoice;

/// Each event that today's rules could not have decided. That they would have recorded more beside it is no breach.
pub fn earlier_breaches(Recorded { before, events, facts, .. }: Recorded<'_>) -> Vec<Breach> {
    let mut breaches: Vec<Breach> =
        events.iter().enumerate().filter_map(|(at, event)| misnumbered(at, event)).collect();
    let (mut contract, mut start) = (before.clone(), 0);
    while let Some(rest) = events.get(start..).filter(|rest| !rest.is_empty()) {
        let (mut explained, mut nearest) = (0, None::<Miss>);
        for attempt in attempts(&contract, rest) {
            let decided = attempt.decide(&contract, facts);
            let mut given = decided.iter().flatten();
            explained = rest.iter().take_while(|recorded| given.any(|given| is_alike(given, recorded))).count();
            if explained > 0 {
                break;
            }
            let of_its_type = |given: &ContractEvent| {
                rest.first().map(|first| std::mem::discriminant(&first.happened))
                    == Some(std::mem::discriminant(&given.happened))
            };
            let decided = decided.map(|given| given.into_iter().filter(of_its_type).collect());
            let miss = Miss { start, at: start, attempt, decided };
            nearest = Some(nearest.filter(|held| !miss.says_more_than(held, events)).unwrap_or(miss));
        }
        let passed = explained.max(1);
        rest.iter().take(passed).for_each(|event| contract.evolve(event.clone()));
        breaches.extend(nearest.filter(|_| explained == 0).map(|miss| miss.breach(events, &contract)));
        start += passed;
    }
    breaches
}

fn is_alike(given: &ContractEvent, recorded: &ContractEvent) -> bool {
    if let (Happened::InvoiceIssued(one), Happened::InvoiceIssued(other)) = (&given.happened, &recorded.happened) {
        return given.day == recorded.day && Invoice::clone(one).bills_as(other);
    }
    given == recorded
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InvoiceProof {
    /// Its own revision of the rules gives it, and so does today's.
    Stands,
    /// Its own revision gives it, and today's would not.
    UnderOlderRules,
    Differs(String),
}

/// Works an invoice out again under the revision that it states, on the contract and facts of just before it.
pub fn prove_invoice(before: &Contract, invoice: &Invoice, facts: &dyn Facts) -> InvoiceProof {
    let Invoice { month, purpose, .. } = invoice;
    let proof = Standing::new(before.clone(), facts, invoice.issued).and_then(|standing| {
        let is_todays = || standing.draft(*month, purpose).ok().flatten().is_some_and(|today| today.bills_as(invoice));
        Ok(match standing.draft_under(invoice.rules, *month, purpose)? {
            None => InvoiceProof::Differs("there was nothing to bill".into()),
            Some(again) if !again.clone().bills_as(invoice) => {
                InvoiceProof::Differs(invoice_difference(invoice, &again))
            }
            Some(_) if is_todays() => InvoiceProof::Stands,
            Some(_) => InvoiceProof::UnderOlderRules,
        })
    });
    proof.unwrap_or_else(|stop| InvoiceProof::Differs(stop.to_string()))
}
