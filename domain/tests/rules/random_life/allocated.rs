//! The allocations add up to the books.

use std::collections::BTreeMap;

use crate::harness::*;

type Holdings = BTreeMap<(Account, Place, Source), Money>;

/// Where each source's money is after these allocations. None takes from a place what is not there.
fn holdings<'a>(allocations: impl IntoIterator<Item = &'a Allocation>) -> Holdings {
    let mut held = Holdings::new();
    for one in allocations {
        assert!(one.amount.is_positive() && one.from != one.to, "{one:?}");
        let left = held.entry((one.account, one.from, one.source)).or_default();
        *left -= one.amount;
        assert!(one.from == Place::Outside || *left >= Money::ZERO, "{one:?}");
        *held.entry((one.account, one.to, one.source)).or_default() += one.amount;
    }
    held.retain(|_, amount| !amount.is_zero());
    held
}

/// `earlier` are those of an earlier evening, and give way to today's.
pub fn assert_allocations_add_up(standing: &Standing<'_>, earlier: &mut Vec<Allocation>) {
    let (day, allocations) = (standing.day, standing.allocations().unwrap());
    assert!(allocations.is_sorted_by_key(|one| one.day), "{day}");
    let held = holdings(&allocations);
    for account in Account::BOTH {
        let sum = |wanted: &dyn Fn(Place) -> bool| -> Money {
            held.iter().filter(|((on, place, _), _)| *on == account && wanted(*place)).map(|(_, amount)| *amount).sum()
        };
        let book = standing.book(account);
        assert_eq!(sum(&|place| place == Place::Credit), book.free_credit(), "{day}");
        assert_eq!(sum(&|place| matches!(place, Place::Waiting(_))), book.balance(day).waiting, "{day}");
        for debt in book.debts() {
            assert_eq!(sum(&|place| place == Place::Debt(debt.id)), debt.amount - debt.open, "{day}: {debt:?}");
        }
        for (movement, moved) in standing.contract.movements.iter().enumerate() {
            let came = -held.get(&(account, Place::Outside, Source::Movement(movement))).copied().unwrap_or_default();
            let overdrawn = book.debts().iter().filter(|debt| debt.origin() == Origin::Overdrawn { movement });
            let went = sum(&|place| place == Place::Withdrawn { movement }) + overdrawn.map(|debt| debt.amount).sum();
            let received = if moved.day <= day { moved.received(account) } else { Money::ZERO };
            assert_eq!(came - went, received, "{day}: {moved:?}");
        }
    }
    let changes = Allocation::changes(earlier, &allocations, day);
    assert_eq!(holdings(earlier.iter().chain(&changes)), held, "{day}");
    *earlier = allocations;
}
