//! When an end or a start moves, money that names a month has still done what it did.

use super::*;

/// March's 67200 is due on 10 April. As much is paid on the 5th, for June.
fn paid_for_june(before: Option<Action>) -> World {
    let mut world = debtor();
    before.into_iter().for_each(|action| drop(world.does("2023-04-02", action)));
    world.does("2023-04-05", pay_for("2023-06", "67200"));
    world
}

#[test]
fn a_longer_supply_does_not_unpay_a_debt_and_later_money_waits_for_the_month() {
    let mut world = paid_for_june(Some(distribution_until("2023-05-31")));
    world.does("2023-04-25", distribution_until("2023-12-31"));
    assert_eq!([world.energy("2023-04-25"), world.charges("2023-04-25")], [SETTLED; 2]);
    world.does("2023-04-26", pay_for("2023-06", "100"));
    assert_eq!(world.at("2023-04-26").book(Account::Energy).balance(the("2023-04-26")).waiting, the("100"));
}

#[test]
fn a_shorter_supply_frees_the_money_only_from_its_own_day() {
    let mut world = paid_for_june(None);
    world.does("2023-04-21", distribution_until("2023-05-31"));
    // 0.1% a day from 11 to 20 April.
    assert_eq!((world.energy("2023-04-21"), &*world.charges("2023-04-30")[0]), (SETTLED.map(String::from), "672.00"));
}

#[test]
fn an_earlier_termination_leaves_what_the_first_one_freed() {
    let mut world = paid_for_june(Some(terminate("2023-06-01")));
    world.does("2023-04-25", terminate("2023-05-20"));
    assert_eq!(world.charges("2023-04-30"), SETTLED);
}
