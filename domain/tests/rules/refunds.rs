//! Money that goes back to the consumer, or across to a fine.

use crate::harness::*;

/// 1000 of free credit, and 500 that waits for April.
fn in_credit() -> World {
    let mut world = debtor();
    world.does("2023-04-03", pay("68200"));
    world.does("2023-04-03", pay_for("2023-04", "500"));
    world
}

fn request(amount: Option<&str>) -> Action {
    Action::RequestRefund { amount: amount.map(the), account: Account::Energy }
}

fn set_off(amount: Option<&str>) -> Action {
    Action::SetOff { amount: amount.map(the) }
}

/// A fine of 60000, and April's paid advance of 72000 taken back.
fn platforma_left_at_short_notice() -> World {
    let mut world = platforma();
    world.plan("2023-03-10", "2023-04", "10000");
    world.run_to("2023-03-21");
    world.does("2023-03-21", pay("72000"));
    world.does("2023-03-22", terminate("2023-04-01"));
    world.tick("2023-03-22");
    world
}

#[test]
fn a_refund_comes_out_of_credit_and_not_out_of_money_that_waits() {
    let mut world = in_credit();
    world.refuses("2023-04-04", refund("1000.01"), "over-credit", "1000.00 UAH. Another 500.00");
    world.does("2023-04-04", refund("1000"));
    assert_eq!(world.energy("2023-04-04"), ["0.00", "0.00", "500.00"]);
}

#[test]
fn each_account_refunds_its_own_credit() {
    let mut world = in_credit();
    world.does("2023-04-03", pay_sanctions("30"));
    let refund = |amount| Action::Refund { amount: the(amount), account: Account::Sanctions };
    world.refuses("2023-04-04", refund("30.01"), "over-credit", "30.00");
    world.does("2023-04-04", refund("30"));
    assert_eq!([world.sanctions("2023-04-04"), world.energy("2023-04-04")], [SETTLED, ["0.00", "0.00", "1500.00"]]);
}

#[test]
fn a_request_is_due_by_the_suppliers_deadline_and_open_until_it_is_met() {
    let mut world = in_credit();
    world.settle(|settings| settings.refund_working_days = 3);
    world.does("2023-04-06", request(None));
    world.does("2023-04-07", refund("999.99"));
    let open = world.contract.refund_requests[0];
    assert_eq!((open.amount, open.due), (the("0.01"), the("2023-04-11")));
    world.does("2023-04-07", refund("0.01"));
    assert!(world.contract.refund_requests.is_empty());
}

#[test]
fn requests_together_stay_within_the_credit() {
    let mut world = in_credit();
    world.does("2023-04-04", request(Some("600")));
    world.refuses("2023-04-04", request(Some("400.01")), "over-credit", "400.00");
    world.does("2023-04-04", request(Some("400")));
    assert_eq!(world.contract.refund_requests[1].due, the("2023-04-18"));
}

#[test]
fn with_no_credit_there_is_nothing_to_request() {
    debtor().refuses("2023-04-04", request(None), "over-credit", "0.00");
}

#[test]
fn a_back_dated_refund_cannot_take_credit_that_a_later_one_took() {
    let mut world = in_credit();
    world.does("2023-04-20", refund("600"));
    world.refuses("2023-04-10", refund("400.01"), "later-act", "2023-04-20");
    assert_eq!(world.does("2023-04-10", refund("400")), ["Refunded"]);
}

#[test]
fn reversing_a_payment_that_was_refunded_leaves_a_debt_that_bears_no_charges() {
    let mut world = dniprostal();
    world.does("2023-03-01", pay("1000"));
    world.does("2023-03-02", refund("1000"));
    world.does("2023-03-03", reverse(0));
    world.run_to("2023-03-31");
    assert_eq!(world.energy("2023-03-31"), ["1000.00", "1000.00", "0.00"]);
    assert_eq!(world.charges("2023-03-31"), SETTLED);
    assert_eq!(world.warning("2023-03-31"), "none");
}

#[test]
fn platforma_sets_an_advance_taken_back_off_against_the_termination_fine() {
    let mut world = platforma_left_at_short_notice();
    world.refuses("2023-03-23", set_off(Some("60000.01")), "over-fine", "60000.00");
    world.does("2023-03-23", set_off(None));
    assert_eq!([world.energy("2023-03-23"), world.sanctions("2023-03-23")], [["0.00", "0.00", "12000.00"], SETTLED]);
    world.refuses("2023-03-23", set_off(None), "no-set-off", "has none");
}

#[test]
fn a_set_off_goes_no_further_than_the_credit() {
    let mut world = platforma_left_at_short_notice();
    world.does("2023-03-22", refund("70000"));
    world.refuses("2023-03-23", set_off(Some("2000.01")), "over-credit", "2000.00");
    world.does("2023-03-23", set_off(None));
    assert_eq!(world.sanctions("2023-03-23")[0], "58000.00");
}

#[test]
fn no_other_offer_allows_a_set_off() {
    let mut world = dniprostal();
    world.does("2023-03-01", pay("1000"));
    world.does("2023-03-02", terminate("2023-03-03"));
    world.tick("2023-03-02");
    world.refuses("2023-03-02", set_off(None), "no-set-off", "lets no money cross");
}
