//! An invoiced month is worked out again when an input changes, also whether it was paid late.

use crate::harness::*;

/// March under Platforma is 12 MWh, as planned: 86400, of which 14400 is due on Friday 14 April.
fn platforma_with_a_final_debt() -> World {
    let mut world = platforma();
    world.plan("2023-02-27", "2023-03", "12000");
    world.meter("2023-03", "12000");
    world.run_to("2023-04-14");
    world
}

#[test]
fn a_new_reading_bills_the_differences_and_leaves_the_final_as_issued() {
    let mut world = debtor();
    let issued = world.last(Final).clone();
    world.meter("2023-03", "11000");
    world.tick("2023-04-05");
    let billed = ["energy 4000.00", "margin 100.00", "transmission 500.00", "distribution 1000.00"];
    assert_eq!(lines(world.last(Correction)), billed);
    assert_eq!(payable(world.last(Correction)), ["2023-04-12 6720.00"]);
    assert_eq!(*world.last(Final), issued);
    assert_eq!(world.tick("2023-04-06"), NOTHING);
}

#[test]
fn a_new_price_corrects_its_own_line() {
    let mut world = debtor();
    world.set_hours("dam", "2023-03", |_, _| 3900);
    world.tick("2023-04-05");
    assert_eq!(lines(world.last(Correction)), ["energy -1000.00"]);
    assert_eq!(world.debts("2023-04-05"), ["2023-04-10 66000.00"]);
}

#[test]
fn a_tariff_corrects_only_the_months_that_it_reaches() {
    let mut world = debtor();
    world.set_from("distribution/north", "2023-04-01", "2000");
    assert_eq!(world.tick("2023-04-04"), NOTHING);
    world.set_from("distribution/north", "2023-02-15", "1100");
    world.tick("2023-04-05");
    assert_eq!(lines(world.last(Correction)), ["distribution 1000.00"]);
}

#[test]
fn a_corrections_vat_is_the_new_vat_less_that_billed() {
    let mut world = volyn();
    world.meter("2025-03", "1000");
    world.set_month("purchase-average", "2025-03", "4000.02");
    world.tick("2025-04-04");
    world.set_month("purchase-average", "2025-03", "4000.03");
    world.tick("2025-04-05");
    // 907.004 → 907.00, then 907.006 → 907.01; 20% of the one kopeck would be nothing.
    assert_eq!(sums(world.last(Correction)), ["0.01", "0.01", "0.02"]);
}

#[test]
fn a_month_corrected_to_nothing_cancels_to_the_kopeck() {
    let mut world = dniprostal();
    for (day, kwh) in [("2023-04-01", "1234.567"), ("2023-04-02", "7654.321"), ("2023-04-03", "0")] {
        world.meter("2023-03", kwh);
        world.tick(day);
    }
    let invoices = &world.contract.invoices;
    assert_eq!((invoices.len(), invoices.iter().map(|one| one.vat).sum()), (3, Money::ZERO));
    assert_eq!(world.energy("2023-04-03"), SETTLED);
}

#[test]
fn a_change_that_moves_no_amount_issues_no_invoice() {
    let mut world = debtor();
    world.meter("2023-03", "10000.001");
    assert_eq!(world.tick("2023-04-02"), ["MonthRechecked"]);
    assert_eq!(world.tick("2023-04-03"), NOTHING);
}

#[test]
fn a_withdrawn_price_blocks_the_correction_and_is_not_taken_as_zero() {
    let mut world = volyn();
    world.meter("2025-03", "10000");
    world.tick("2025-04-04");
    world.withdraw_month("purchase-average", "2025-03");
    world.tick("2025-04-05");
    world.assert_blocked("purchase-average has no value for 2025-03");
    assert_eq!(world.issued(Correction), NOTHING);
}

#[test]
fn a_final_paid_on_its_due_day_brings_no_late_margin() {
    let mut world = platforma_with_a_final_debt();
    world.does("2023-04-14", pay("14400"));
    world.run_to("2023-04-20");
    assert_eq!(world.issued(Correction), NOTHING);
}

#[test]
fn a_kopeck_short_on_the_due_day_brings_the_late_margin_once() {
    let mut world = platforma_with_a_final_debt();
    world.does("2023-04-14", pay("14399.99"));
    world.run_to("2023-05-10");
    // 12 MWh × 300.
    assert_eq!(world.issued(Correction), ["2023-04-15 for 2023-03: 4320.00"]);
    assert_eq!(lines(world.last(Correction)), ["late-margin 3600.00"]);
}

#[test]
fn a_payment_recorded_late_takes_the_late_margin_back_at_the_next_tick() {
    let mut world = platforma_with_a_final_debt();
    world.run_to("2023-04-17");
    world.does("2023-04-14", pay("14400"));
    world.run_to("2023-04-18");
    assert_eq!(world.issued(Correction), ["2023-04-15 for 2023-03: 4320.00", "2023-04-18 for 2023-03: -4320.00"]);
    assert_eq!(world.energy("2023-04-18"), SETTLED);
}

#[test]
fn a_late_advance_puts_the_late_margin_on_the_final() {
    for (paid, last_line) in [("2023-03-31", "distribution 10000.00"), ("2023-04-01", "late-margin 3000.00")] {
        let mut world = platforma();
        world.plan("2023-03-10", "2023-04", "10000");
        world.run_to(paid);
        world.does(paid, pay("72000"));
        world.meter("2023-04", "10000");
        world.tick("2023-05-01");
        assert_eq!(lines(world.last(Final)).last().unwrap(), last_line);
    }
}

#[test]
fn neither_the_first_advance_nor_a_correction_brings_the_late_margin() {
    let mut world = contract(PLATFORMA, "2023-03-01", &[Group::A]);
    world.run_to("2023-03-10");
    world.does("2023-03-10", pay("72000"));
    world.meter("2023-03", "10000");
    world.run_to("2023-04-01");
    world.meter("2023-03", "50000");
    world.run_to("2023-04-30");
    assert_ne!(world.energy("2023-04-30")[1], "0.00");
    assert!(world.contract.invoices.iter().flat_map(|one| &one.lines).all(|line| line.item != items::LATE_MARGIN));
}
