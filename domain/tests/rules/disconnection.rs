//! Warnings, disconnection and reconnection.

use dohovir_domain::Action::{Disconnect, Reconnect};

use crate::harness::*;

/// Warned on Tuesday 11 April 2023, for Tuesday the 25th.
fn warned() -> World {
    let mut world = debtor();
    world.run_to("2023-04-11");
    world
}

fn disconnected() -> World {
    let mut world = warned();
    world.does("2023-04-25", Disconnect);
    world
}

fn protect(world: &mut World, day: &str) {
    let consumer = Consumer { protected: true, ..world.contract.consumer.clone() };
    world.does(day, Action::ChangeConsumer(Box::new(consumer)));
}

#[test]
fn the_first_tick_that_finds_debt_overdue_warns_and_only_once() {
    let mut world = warned();
    world.run_to("2023-05-31");
    assert_eq!(world.days_of("WarningIssued"), ["2023-04-11"]);
    assert_eq!(world.warning("2023-05-31"), "2023-04-11 for 2023-04-25");
    assert_eq!(world.contract.warnings[0].debts, [(DebtId::Invoice { invoice: 0, part: 0 }, the("67200"))]);
}

#[test]
fn ten_working_days_count_the_day_of_the_warning_if_it_is_worked() {
    for (day, first) in [("2023-04-14", "2023-04-28"), ("2023-04-15", "2023-05-01"), ("2023-04-17", "2023-05-01")] {
        let mut world = debtor();
        world.tick(day);
        assert_eq!(world.warning(day), format!("{day} for {first}"));
    }
}

#[test]
fn khmelnytskyi_warns_of_an_instalment_but_not_before_supply_starts() {
    let mut world = khmelnytskyi();
    world.run_to("2026-03-05");
    assert_eq!(world.days_of("WarningIssued"), ["2026-03-01"]);
}

#[test]
fn the_other_offers_warn_of_an_instalment_only_after_the_finals_due_date() {
    let mut world = volyn();
    world.meter("2025-03", "5000");
    world.run_to("2025-04-20");
    assert_eq!(world.days_of("WarningIssued"), ["2025-04-12"]);

    let mut world = platforma();
    world.plan("2023-03-10", "2023-04", "10000");
    world.meter("2023-04", "10000");
    world.run_to("2023-05-20");
    assert_eq!(world.days_of("WarningIssued"), ["2023-05-16"]);
}

#[test]
fn a_debt_paid_in_part_keeps_the_warning_open_and_the_last_kopeck_closes_it() {
    let mut world = warned();
    assert_eq!(world.does("2023-04-12", pay("67199.99")), ["PaymentReceived"]);
    assert_eq!(world.does("2023-04-13", pay("0.01")), ["PaymentReceived", "WarningClosed"]);
    assert_eq!([world.warning("2023-04-12"), world.warning("2023-04-13")], ["2023-04-11 for 2023-04-25", "none"]);
    world.refuses("2023-04-25", Disconnect, "no-warning", "7.5");
}

#[test]
fn a_debt_that_the_warning_did_not_name_needs_a_warning_of_its_own() {
    let mut world = warned();
    world.meter("2023-04", "10000");
    world.run_to("2023-05-15");
    world.does("2023-05-15", pay("67200"));
    world.run_to("2023-05-16");
    assert_eq!(world.warning("2023-05-16"), "2023-05-16 for 2023-05-30");
}

#[test]
fn a_correction_that_removes_the_debt_closes_the_warning() {
    let mut world = warned();
    world.meter("2023-03", "0");
    assert_eq!(world.tick("2023-04-12"), ["InvoiceIssued", "WarningClosed"]);
}

#[test]
fn a_payment_recorded_after_the_warning_that_it_would_have_prevented_closes_it_at_once() {
    let mut world = warned();
    world.run_to("2023-04-20");
    assert_eq!(world.does("2023-04-10", pay("67200")), ["PaymentReceived", "WarningClosed"]);
    assert_eq!(world.warning("2023-04-11"), "none");
}

#[test]
fn the_contracts_end_closes_the_warning_and_no_other_follows() {
    let mut world = warned();
    world.does("2023-04-11", terminate("2023-05-05"));
    world.run_to("2023-05-10");
    assert_eq!((world.days_of("WarningClosed"), world.contract.warnings.len()), (vec!["2023-05-05".into()], 1));
    world.refuses("2023-05-10", Disconnect, "no-warning", "2023-05-10");
}

#[test]
fn a_withdrawn_warning_allows_no_disconnection_and_the_next_days_starts_anew() {
    let mut world = warned();
    let withdraw = || Action::WithdrawWarning { reason: "sent to a wrong address".into() };
    world.does("2023-04-25", withdraw());
    assert_eq!(world.tick("2023-04-25"), NOTHING);
    world.refuses("2023-04-25", Disconnect, "no-warning", "no open warning");
    world.refuses("2023-04-25", withdraw(), "no-warning", "no open warning");
    world.tick("2023-04-26");
    assert_eq!(world.warning("2023-04-26"), "2023-04-26 for 2023-05-10");
}

#[test]
fn no_warning_is_issued_for_less_than_the_suppliers_least_amount() {
    for (least, warnings) in [("67200", 1), ("67200.01", 0)] {
        let mut world = debtor();
        world.settle(|settings| settings.least_warning_amount = the(least));
        world.run_to("2023-04-20");
        assert_eq!(world.contract.warnings.len(), warnings);
    }
}

#[test]
fn a_warning_waits_for_the_suppliers_least_delay() {
    let mut world = debtor();
    world.settle(|settings| settings.least_warning_delay_days = 7);
    world.run_to("2023-04-20");
    assert_eq!(world.days_of("WarningIssued"), ["2023-04-17"]);
}

#[test]
fn disconnecting_is_an_operators_act_from_the_day_that_the_warning_names() {
    let mut world = warned();
    world.refuses("2023-04-24", Disconnect, "too-soon", "2023-04-25");
    world.run_to("2023-04-25");
    assert!(!world.at("2023-04-25").is_disconnected());
    assert_eq!(world.does("2023-04-25", Disconnect), ["WarningClosed", "Disconnected"]);
    world.run_to("2023-05-20");
    assert!(world.at("2023-05-20").is_disconnected());
    assert_eq!(world.contract.warnings.len(), 1);
}

#[test]
fn a_protected_consumer_is_neither_warned_nor_disconnected() {
    let mut world = debtor();
    protect(&mut world, "2023-04-02");
    world.run_to("2023-04-30");
    assert!(world.contract.warnings.is_empty());

    let mut world = warned();
    protect(&mut world, "2023-04-12");
    world.refuses("2023-04-25", Disconnect, "protected", "7.5");
}

#[test]
fn reconnecting_needs_the_energy_debt_paid_and_not_the_sanctions() {
    let mut world = disconnected();
    world.does("2023-04-25", Action::ClaimLateCharges);
    world.does("2023-05-10", pay("67199.99"));
    world.refuses("2023-05-10", Reconnect, "debt-left", "0.01");
    world.does("2023-05-11", pay("0.01"));
    assert_ne!(world.sanctions("2023-05-11")[1], "0.00");
    assert_eq!(world.does("2023-05-11", Reconnect), ["Reconnected"]);
    assert_eq!(["2023-05-10", "2023-05-11"].map(|day| world.at(day).is_disconnected()), [true, false]);
    world.refuses("2023-05-12", Reconnect, "not-disconnected", "2023-05-12");
}

#[test]
fn a_debt_that_is_not_yet_overdue_does_not_stand_in_the_way_of_reconnecting() {
    let mut world = disconnected();
    world.meter("2023-04", "1000");
    world.tick("2023-05-01");
    world.does("2023-05-02", pay("67200"));
    world.refuses("2023-05-11", Reconnect, "debt-left", "6720.00");
    assert_eq!(world.does("2023-05-10", Reconnect), ["Reconnected"]);
}

#[test]
fn what_is_metered_while_disconnected_is_billed_and_flagged() {
    let mut world = disconnected();
    world.meter("2023-04", "7200");
    world.tick("2023-05-01");
    assert_eq!(lines(world.last(Final))[0], "energy 28800.00");
    // 26 to 30 April, at 10 kWh an hour.
    assert!(world.told("used 1200 kWh in 2023-04 while disconnected"));
    assert_eq!(world.days_of("MeteredWhileDisconnected"), ["2023-05-01"]);
}

#[test]
fn use_on_the_day_of_disconnection_is_not_flagged() {
    let mut world = disconnected();
    world.meter_hours("2023-04", |day, _| if day <= 25 { 10 } else { 0 });
    world.tick("2023-05-01");
    assert_eq!(world.days_of("MeteredWhileDisconnected"), NOTHING);
}
