//! The allocations add up to the books.

use std::collections::BTreeMap;
use std::error::Error;

use dohovir_domain::*;

use super::change::Change;
use crate::story::Verdict;

type Holdings = BTreeMap<(Account, Place, Source), Money>;

/// Where each source's money is after these allocations. None takes from a place what is not there.
fn holdings<'a>(allocations: impl IntoIterator<Item = &'a Allocation>) -> Result<Holdings, Box<dyn Error>> {
    let mut held = Holdings::new();
    for one in allocations {
        ensure!(one.amount.is_positive() && one.from != one.to, "{one:?}");
        let left = held.entry((one.account, one.from, one.source)).or_default();
        *left -= one.amount;
        ensure!(one.from == Place::Outside || *left >= Money::ZERO, "it takes what is not there: {one:?}");
        *held.entry((one.account, one.to, one.source)).or_default() += one.amount;
    }
    held.retain(|_, amount| !amount.is_zero());
    Ok(held)
}

fn written_off(debt: &Debt) -> serde_json::Result<Money> {
    serde_json::from_value(serde_json::to_value(debt)?["written_off"].take())
}

pub(super) fn allocations_add_up(change: &Change<'_>) -> Verdict {
    if change.events.is_empty() {
        return Ok(());
    }
    let (standing, day) = (&change.after, change.after.day);
    let allocations = standing.allocations()?;
    ensure!(allocations.is_sorted_by_key(|one| one.day), "they are out of order");
    let held = holdings(&allocations)?;
    for account in Account::BOTH {
        let sum = |wanted: &dyn Fn(Place) -> bool| -> Money {
            held.iter().filter(|((on, place, _), _)| *on == account && wanted(*place)).map(|(_, amount)| *amount).sum()
        };
        let book = standing.book(account);
        ensure!(sum(&|place| place == Place::Credit) == book.free_credit(), "not to the credit");
        ensure!(sum(&|place| matches!(place, Place::Waiting(_))) == book.balance(day).waiting, "not to what waits");
        for debt in book.debts() {
            let unpaid = debt.amount - sum(&|place| place == Place::Debt(debt.id));
            ensure!(unpaid == debt.open || unpaid == debt.open + written_off(debt)?, "not to {debt:?}");
        }
        for (movement, moved) in standing.contract.movements.iter().enumerate() {
            let came = -held.get(&(account, Place::Outside, Source::Movement(movement))).copied().unwrap_or_default();
            let overdrawn = book.debts().iter().filter(|debt| debt.origin() == Origin::Overdrawn { movement });
            let went = sum(&|place| place == Place::Withdrawn { movement }) + overdrawn.map(|debt| debt.amount).sum();
            ensure!(came - went == moved.received(account), "not to {moved:?}");
        }
    }
    let earlier = change.before.allocations()?;
    let changes = Allocation::changes(&earlier, &allocations, day);
    ensure!(
        holdings(earlier.iter().chain(&changes))? == held,
        "the changes do not lead from the earlier ones to these"
    );
    Ok(())
}
