//! Which debt a payment pays, and what is credit.

use crate::harness::*;

/// March's instalments are 29400, 5880, 11760 and 11760, and so are April's.
fn two_advances() -> World {
    let mut world = khmelnytskyi();
    world.does("2026-02-10", declare("2026-04", "10000"));
    world.tick("2026-02-20");
    world.tick("2026-03-20");
    world
}

#[test]
fn a_debt_is_overdue_from_the_day_after_its_due_date() {
    let world = debtor();
    assert_eq!(world.energy("2023-03-31"), SETTLED);
    assert_eq!(world.energy("2023-04-10"), ["67200.00", "0.00", "0.00"]);
    assert_eq!(world.energy("2023-04-11"), ["67200.00", "67200.00", "0.00"]);
}

#[test]
fn credit_pays_the_debt_that_is_due_earliest_due_yet_or_not() {
    let mut world = two_advances();
    // March's first three are 47040; April's first is due before March's last.
    world.does("2026-03-20", pay("50000"));
    assert_eq!(world.debts("2026-03-20")[..2], ["2026-03-25 26440.00", "2026-03-30 11760.00"]);
}

#[test]
fn a_payment_that_names_a_month_pays_that_month() {
    let mut world = two_advances();
    world.does("2026-03-20", pay_for("2026-04", "30000"));
    assert_eq!(world.energy("2026-03-21"), ["87600.00", "47040.00", "0.00"]);
    assert_eq!(world.debts("2026-03-20")[4], "2026-04-10 5280.00");
}

#[test]
fn its_rest_waits_for_the_months_final_and_only_then_is_credit() {
    let mut world = debtor();
    world.does("2023-04-05", pay_for("2023-04", "70000"));
    assert_eq!(world.energy("2023-04-30"), ["67200.00", "67200.00", "70000.00"]);
    world.meter("2023-04", "10000");
    world.tick("2023-05-01");
    assert_eq!(world.debts("2023-05-01"), ["2023-04-10 64400.00"]);
}

#[test]
fn money_that_waits_for_a_month_is_credit_once_that_month_has_no_supply() {
    let mut world = debtor();
    world.does("2023-04-02", pay_for("2023-06", "70000"));
    world.does("2023-04-05", terminate("2023-06-01"));
    assert_eq!(world.energy("2023-04-04"), ["67200.00", "0.00", "70000.00"]);
    assert_eq!(world.energy("2023-04-05"), ["0.00", "0.00", "2800.00"]);
}

#[test]
fn a_payment_for_an_invoiced_month_leaves_plain_credit() {
    let mut world = debtor();
    world.does("2023-04-05", pay_for("2023-03", "70000"));
    assert_eq!(world.at("2023-04-05").book(Account::Energy).free_credit(), the("2800"));
}

#[test]
fn an_advance_paid_in_full_and_a_final_of_the_same_value_leave_no_kopeck() {
    let mut world = mykolaiv();
    world.does("2022-08-11", declare("2022-09", "1230"));
    world.tick("2022-08-20");
    // 1.23 MWh × 4700 × 1.2.
    world.does("2022-08-22", pay("6937.20"));
    world.meter("2022-09", "1230");
    world.tick("2022-10-01");
    assert_eq!(payable(world.last(Final)), NOTHING);
    assert_eq!(world.energy("2022-10-01"), SETTLED);
}

#[test]
fn the_final_adds_its_total_less_the_advances_and_unpaid_instalments_keep_their_dates() {
    let mut world = volyn();
    world.meter("2025-03", "10000");
    world.run_to("2025-04-04");
    assert_eq!(world.debts("2025-04-04"), ["2025-02-25 27210.00", "2025-04-11 27210.00"]);
}

#[test]
fn a_cheaper_month_shrinks_its_debts_from_that_day_the_latest_due_first() {
    let mut world = khmelnytskyi();
    world.meter("2026-03", "7500");
    world.run_to("2026-04-01");
    // 7.5 MWh × 4604.32 × 1.2 = 41438.88, which is 17361.12 less.
    assert_eq!(world.debts("2026-04-01"), ["2026-02-25 29400.00", "2026-03-10 5880.00", "2026-03-20 6158.88"]);
    assert_eq!(world.energy("2026-03-31")[0], "58800.00");
}

#[test]
fn money_paid_on_the_part_removed_becomes_credit() {
    let mut world = khmelnytskyi();
    world.does("2026-02-10", pay("50000"));
    world.meter("2026-03", "7500");
    world.run_to("2026-04-01");
    assert_eq!(world.energy("2026-04-01"), ["0.00", "0.00", "8561.12"]);
}

#[test]
fn of_two_debts_due_on_one_day_the_one_issued_first_is_paid_first() {
    let mut world = debtor();
    world.meter("2023-03", "11000");
    world.tick("2023-04-03");
    world.does("2023-04-04", pay("67200"));
    let standing = world.at("2023-04-04");
    let open: Vec<_> = standing.book(Account::Energy).open_debts().map(|debt| (debt.kind, debt.due)).collect();
    assert_eq!(open, [(Some(Correction), the("2023-04-10"))]);
}

#[test]
fn within_a_day_invoices_come_before_payments_whichever_was_recorded_first() {
    let mut world = khmelnytskyi();
    world.does("2026-02-10", declare("2026-04", "10000"));
    world.tick("2026-02-20");
    world.does("2026-03-20", pay("58800"));
    world.tick("2026-03-20");
    // April's instalment of 25 March is paid before March's last.
    assert_eq!(world.debts("2026-03-20")[..2], ["2026-03-25 17640.00", "2026-03-30 11760.00"]);
}

#[test]
fn money_never_crosses_between_the_accounts() {
    let mut world = debtor();
    world.does("2023-04-05", pay_sanctions("10"));
    world.does("2023-04-12", pay("70000"));
    world.does("2023-04-12", Action::ClaimLateCharges);
    assert_eq!(world.energy("2023-04-12"), ["0.00", "0.00", "2800.00"]);
    assert_eq!(world.sanctions("2023-04-12"), ["62.72", "0.00", "0.00"]);
}

#[test]
fn two_equal_payments_on_one_day_are_both_kept() {
    let mut world = debtor();
    world.does("2023-04-05", pay("100"));
    world.does("2023-04-05", pay("100"));
    assert_eq!(world.debts("2023-04-05"), ["2023-04-10 67000.00"]);
}

#[test]
fn a_payment_is_above_zero() {
    let mut world = debtor();
    world.refuses("2023-04-05", pay("0"), "not-positive", "0.00");
    world.refuses("2023-04-05", pay("-2,40"), "not-positive", "-2.40");
    assert_eq!(world.does("2023-04-05", pay("0.01")), ["PaymentReceived"]);
}

#[test]
fn amounts_are_read_as_people_write_them() {
    assert_eq!(["7 000", "-2,40", "110.7"].map(|text| the::<Money>(text).kopecks()), [700_000, -240, 11_070]);
}

#[test]
fn compensation_for_poor_service_is_energy_credit() {
    let mut world = debtor();
    let compensate = |amount| Action::Compensate { amount: the(amount), reason: "a late answer".into() };
    world.refuses("2023-04-05", compensate("0"), "not-positive", "0.00");
    world.does("2023-04-05", compensate("200"));
    assert_eq!(world.debts("2023-04-05"), ["2023-04-10 67000.00"]);
}

#[test]
fn a_reversed_payment_counts_as_never_made() {
    let mut world = debtor();
    world.does("2023-04-05", pay("67200"));
    world.run_to("2023-04-20");
    assert_eq!(world.does("2023-04-20", reverse(0)), ["Reversed"]);
    assert_eq!(world.debts("2023-04-06"), ["2023-04-10 67200.00"]);
    assert_eq!(world.charges("2023-04-20"), ["672.00", "55.23", "0.00"]);
    world.records_nothing("2023-04-21", reverse(0));
    world.refuses("2023-04-21", reverse(1), "unknown-payment", "payment 2");
    assert_eq!(world.tick("2023-04-21"), ["WarningIssued"]);
}

#[test]
fn reversing_the_first_advance_stops_a_start_that_has_not_come_and_not_one_that_has() {
    for (day, from) in [("2023-02-28", None), ("2023-03-01", Some(the("2023-03-01")))] {
        let mut world = platforma();
        world.run_to(day);
        world.does(day, reverse(0));
        assert_eq!(world.supply_from("2023-03-02"), from);
    }
}
