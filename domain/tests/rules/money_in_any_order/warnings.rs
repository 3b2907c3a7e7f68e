//! Nobody is cut off without ground and notice.

use dohovir_domain::Action::{Disconnect, RecordWarningDelivery};

use crate::harness::*;

/// Warned on Tuesday 11 April 2023, for Tuesday the 25th.
fn warned() -> World {
    let mut world = debtor();
    world.run_to("2023-04-11");
    world
}

/// The warning of 12 April names March's 54420. April's advance of 27210 fell due between its two halves.
fn warned_beside_an_advance() -> World {
    let mut world = volyn();
    world.does("2025-03-10", declare("2025-04", "10000"));
    world.meter("2025-03", "10000");
    world.run_to("2025-04-12");
    assert_eq!(world.warning("2025-04-12"), "2025-04-12 for 2025-04-28");
    world
}

#[test]
fn a_delivery_that_moves_the_due_date_closes_the_warning_on_its_own_day() {
    let mut world = warned();
    assert_eq!(world.does("2023-04-12", deliver(0)), ["InvoiceDelivered", "WarningClosed"]);
    assert_eq!([world.warning("2023-04-11"), world.warning("2023-04-12")], ["2023-04-11 for 2023-04-25", "none"]);
    world.run_to("2023-04-25");
    assert_eq!(world.warning("2023-04-25"), "2023-04-18 for 2023-05-02");
    world.refuses("2023-04-25", Disconnect, "too-soon", "2023-05-02");
}

#[test]
fn it_closes_though_the_debt_is_overdue_again_when_the_delivery_is_recorded() {
    let mut world = warned();
    world.does("2023-04-24", pay("1"));
    world.does("2023-04-12", deliver(0));
    assert_eq!(world.days_of("WarningClosed"), ["2023-04-12"]);
    world.refuses("2023-04-25", Disconnect, "no-warning", "K-1");
}

#[test]
fn a_delivery_that_leaves_the_debt_overdue_leaves_the_warning() {
    let mut world = warned();
    assert_eq!(world.does("2023-04-02", deliver(0)), ["InvoiceDelivered"]);
    world.does("2023-04-25", Disconnect);
}

#[test]
fn a_new_holiday_lengthens_the_notice_and_a_new_working_day_does_not_shorten_it() {
    for (day, is_worked, last_refused, first) in
        [("2023-04-17", false, "2023-04-25", "2023-04-26"), ("2023-04-15", true, "2023-04-24", "2023-04-25")]
    {
        let mut world = warned();
        world.facts.apply(&CatalogEvent::CalendarAmended { days: [(the(day), is_worked)].into() });
        world.refuses(last_refused, Disconnect, "too-soon", first);
        world.does(first, Disconnect);
    }
}

#[test]
fn the_notice_runs_from_the_earliest_receipt_of_the_warning() {
    let mut world = warned();
    world.refuses("2023-04-10", RecordWarningDelivery, "before-issue", "2023-04-11");
    world.does("2023-04-14", RecordWarningDelivery);
    world.records_nothing("2023-04-14", RecordWarningDelivery);
    world.records_nothing("2023-04-18", RecordWarningDelivery);
    world.refuses("2023-04-27", Disconnect, "too-soon", "2023-04-28");
    world.does("2023-04-20", Action::ClaimLateCharges);
    world.does("2023-04-13", RecordWarningDelivery);
    world.does("2023-04-27", Disconnect);
    assert_eq!(world.contract.warnings[0].disconnect_from, the("2023-04-25"));
}

#[test]
fn only_an_open_warning_can_be_delivered() {
    let mut world = warned();
    world.does("2023-04-13", pay("67200"));
    world.refuses("2023-04-14", RecordWarningDelivery, "no-warning", "K-1");
}

#[test]
fn paying_what_it_asks_ends_it_and_the_rest_is_warned_of_anew() {
    let mut world = warned_beside_an_advance();
    assert_eq!(world.does("2025-04-14", pay("54419.99")), ["PaymentReceived"]);
    assert_eq!(world.does("2025-04-15", pay("0.01")), ["PaymentReceived", "WarningClosed"]);
    world.tick("2025-04-15");
    assert_eq!(world.warning("2025-04-15"), "2025-04-15 for 2025-04-29");
    assert_eq!(world.contract.warnings[1].debts[0].1, the("27210"));
}

#[test]
fn money_for_a_month_or_of_an_earlier_day_is_not_what_it_asks() {
    for (day, first) in [("2025-04-10", pay("27210")), ("2025-04-14", pay_for("2025-04", "27210"))] {
        let mut world = warned_beside_an_advance();
        world.does(day, first);
        world.does("2025-04-15", pay("27210"));
        world.does("2025-04-28", Disconnect);
    }
}
