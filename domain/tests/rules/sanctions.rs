//! Claiming late charges, suspending fines, and waiving either.

use crate::harness::*;

/// A claim of 672.00 of penalty and 55.23 of interest, through 20 April.
fn claimed() -> World {
    let mut world = debtor();
    world.does("2023-04-20", Action::ClaimLateCharges);
    world
}

fn suspend(world: &mut World, from: &str, until: &str) {
    world.settle(|settings| settings.suspensions = vec![Days { from: the(from), until: the(until) }]);
}

#[test]
fn only_a_months_first_tick_claims_and_through_the_month_before() {
    let mut world = debtor();
    world.run_to("2023-04-30");
    world.tick("2023-05-03");
    world.run_to("2023-05-31");
    // 20 days.
    assert_eq!(world.issued(LateCharges), ["2023-05-03 for 2023-04: 1454.47"]);
    assert_eq!(lines(world.last(LateCharges)), ["penalty 1344.00", "interest 110.47"]);
    assert_eq!(payable(world.last(LateCharges)), ["2023-05-10 1454.47"]);
}

#[test]
fn a_claim_is_what_has_accrued_less_what_was_claimed_item_by_item() {
    let mut world = claimed();
    world.records_nothing("2023-04-20", Action::ClaimLateCharges);
    world.tick("2023-05-01");
    assert_eq!(lines(world.last(LateCharges)), ["penalty 672.00", "interest 55.24"]);
}

#[test]
fn no_later_claim_stops_short_of_an_operators() {
    let mut world = debtor();
    world.does("2023-05-02", Action::ClaimLateCharges);
    world.tick("2023-05-03");
    // 22 days: 1478.40 + 121.51.
    assert_eq!(world.issued(LateCharges), ["2023-05-02 for 2023-05: 1599.91"]);
}

#[test]
fn charges_can_be_claimed_after_the_principal_is_paid_in_full() {
    let mut world = debtor();
    world.does("2023-04-21", pay("67200"));
    world.does("2023-09-01", Action::ClaimLateCharges);
    assert_eq!(world.issued(LateCharges), ["2023-09-01 for 2023-09: 727.23"]);
}

#[test]
fn volyns_charges_are_claimed_only_on_demand_and_a_tick_leaves_them_as_claimed() {
    let mut world = volyn();
    world.meter("2025-03", "5000");
    world.run_to("2025-05-01");
    assert_eq!(world.issued(LateCharges), NOTHING);
    world.does("2025-05-01", Action::ClaimLateCharges);
    world.run_to("2025-06-01");
    // 20 days of 27210: 544.20 + 44.73.
    assert_eq!(world.issued(LateCharges), ["2025-05-01 for 2025-05: 588.93"]);
}

#[test]
fn only_an_operators_claim_puts_right_what_an_operator_demanded() {
    let mut world = volyn();
    world.meter("2025-03", "5000");
    world.run_to("2025-05-01");
    world.does("2025-05-01", Action::ClaimLateCharges);
    world.does("2025-05-01", pay("27210"));
    world.run_to("2025-06-01");
    assert_eq!(world.issued(LateCharges), ["2025-05-01 for 2025-05: 588.93"]);
    world.does("2025-06-02", Action::ClaimLateCharges);
    // The day of payment bears penalty but no interest: 27210 × 3% × 19 / 365 = 42.49, against 44.73.
    assert_eq!(lines(world.last(LateCharges)), ["interest -2.24"]);
}

#[test]
fn a_payment_recorded_after_the_claim_that_it_would_have_prevented_undoes_it_at_the_next_claim() {
    let mut world = claimed();
    world.does("2023-04-20", pay_sanctions("700"));
    world.does("2023-04-10", pay("67200"));
    world.tick("2023-05-01");
    assert_eq!(lines(world.last(LateCharges)), ["penalty -672.00", "interest -55.23"]);
    assert_eq!(world.sanctions("2023-05-01"), ["0.00", "0.00", "700.00"]);
}

#[test]
fn sanctions_bear_no_charges_themselves() {
    let mut world = claimed();
    world.does("2023-04-21", pay("67200"));
    world.run_to("2023-07-01");
    assert_eq!(world.sanctions("2023-07-01"), ["727.23", "727.23", "0.00"]);
}

#[test]
fn a_waiver_is_a_negative_invoice_and_what_it_waives_is_not_claimed_again() {
    let mut world = claimed();
    world.does("2023-04-21", waive(1, None));
    assert_eq!(lines(world.last(LateCharges)), ["penalty -672.00", "interest -55.23"]);
    assert_eq!(world.sanctions("2023-04-21"), SETTLED);
    world.refuses("2023-04-21", waive(1, None), "nothing-to-waive", "none left");
    world.tick("2023-05-01");
    assert_eq!(lines(world.last(LateCharges)), ["penalty 672.00", "interest 55.24"]);
}

#[test]
fn a_part_is_waived_item_by_item_up_to_what_is_left() {
    let mut world = claimed();
    world.does("2023-04-21", waive(1, Some("700")));
    assert_eq!(lines(world.last(LateCharges)), ["penalty -672.00", "interest -28.00"]);
    world.refuses("2023-04-21", waive(1, Some("27.24")), "over-sanction", "27.23");
    world.refuses("2023-04-21", waive(1, Some("0")), "over-sanction", "0.01");
    world.does("2023-04-21", waive(1, Some("27.23")));
    assert_eq!(world.sanctions("2023-04-21"), SETTLED);
}

#[test]
fn charges_that_are_waived_and_then_prove_undue_are_not_given_back_twice() {
    let mut world = claimed();
    world.does("2023-04-21", waive(1, Some("100")));
    world.does("2023-04-10", pay("67200"));
    world.tick("2023-05-01");
    assert_eq!(lines(world.last(LateCharges)), ["penalty -572.00", "interest -55.23"]);
    assert_eq!(world.sanctions("2023-05-01"), SETTLED);
}

#[test]
fn a_waived_fine_is_not_issued_again_and_energy_cannot_be_waived() {
    let mut world = khmelnytskyi();
    world.meter("2026-03", "12000");
    world.tick("2026-04-01");
    world.refuses("2026-04-02", waive(world.place(Final), None), "nothing-to-waive", "Only a fine");
    world.does("2026-04-02", waive(world.place(Fine), None));
    world.run_to("2026-04-05");
    assert_eq!(world.issued(Fine), ["2026-04-01 for 2026-03: 920.86", "2026-04-02 for 2026-03: -920.86"]);
}

#[test]
fn a_volume_fine_is_suspended_if_the_months_last_day_of_supply_is() {
    for (until, fines) in [("2026-03-30", 1), ("2026-03-31", 0)] {
        let mut world = khmelnytskyi();
        suspend(&mut world, "2026-03-01", until);
        world.meter("2026-03", "12000");
        world.tick("2026-04-01");
        assert_eq!(world.issued(Fine).len(), fines);
    }
}

#[test]
fn a_termination_fine_is_suspended_if_the_day_of_the_notice_is() {
    for (from, fines) in [("2023-03-11", 1), ("2023-03-10", 0)] {
        let mut world = dniprostal();
        suspend(&mut world, from, "2023-03-31");
        world.does("2023-03-10", terminate("2023-03-15"));
        world.run_to("2023-04-02");
        assert_eq!(world.issued(Fine).len(), fines);
    }
}

#[test]
fn a_suspension_declared_afterwards_takes_back_the_penalty_claimed() {
    let mut world = claimed();
    suspend(&mut world, "2023-04-01", "2023-04-30");
    world.tick("2023-05-01");
    assert_eq!(lines(world.last(LateCharges)), ["penalty -672.00", "interest 55.24"]);
}
