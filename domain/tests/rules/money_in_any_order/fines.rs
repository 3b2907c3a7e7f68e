//! Fines and late charges, when a volume, a waiver, a suspension or a rejection comes later.

use crate::harness::*;

/// A fine of 56000: March's 10 MWh at 5600.
fn leaving() -> World {
    let mut world = dniprostal();
    world.does("2023-03-20", terminate("2023-03-25"));
    world
}

/// Debts of 67200 for March and April. The claim of 1 May has 20 days on March's: 1344 and 110.47.
fn claimed() -> World {
    let mut world = debtor();
    world.meter("2023-04", "10000");
    world.tick("2023-05-01");
    assert_eq!(lines(world.last(LateCharges)), ["penalty 1344.00", "interest 110.47"]);
    world
}

#[test]
fn a_termination_fine_uses_the_volume_that_stood_at_the_notice() {
    let mut world = leaving();
    world.does("2023-03-21", correct("2023-03", "0"));
    world.tick("2023-03-21");
    assert_eq!(world.issued(Fine), ["2023-03-21 for 2023-03: 56000.00"]);
}

#[test]
fn with_no_volume_at_the_notice_it_uses_the_first_one_after() {
    let mut world = dniprostal();
    world.does("2023-04-20", terminate("2023-04-25"));
    world.does("2023-04-21", declare("2023-04", "5000"));
    world.does("2023-04-21", declare("2023-04", "1"));
    world.tick("2023-04-21");
    assert_eq!(world.issued(Fine), ["2023-04-21 for 2023-04: 28000.00"]);
}

#[test]
fn there_is_none_while_supply_waits_for_its_first_advance() {
    let mut world = mykolaiv();
    world.tick("2022-08-20");
    world.does("2022-09-05", terminate("2022-09-10"));
    world.run_to("2022-09-12");
    assert_eq!(world.issued(Fine), NOTHING);
}

#[test]
fn a_later_suspension_takes_a_termination_fine_back_and_its_end_brings_the_same_sum() {
    let mut world = leaving();
    world.tick("2023-03-20");
    world.settle(|settings| settings.suspend(the("2023-03-01"), None).unwrap());
    world.run_to("2023-03-22");
    assert!(world.last(Fine).purpose.words().en.contains("sanctions are suspended"));
    assert_eq!(world.sanctions("2023-03-22"), SETTLED);
    world.set_month("dam-average", "2023-01", "9000");
    world.settle(|settings| settings.resume(the("2023-03-01")));
    world.run_to("2023-03-24");
    assert_eq!(
        world.issued(Fine),
        ["2023-03-20 for 2023-03: 56000.00", "2023-03-21 for 2023-03: -56000.00", "2023-03-23 for 2023-03: 56000.00"]
    );
}

#[test]
fn a_volume_fine_that_a_suspension_takes_back_names_it() {
    let mut world = khmelnytskyi();
    world.meter("2026-03", "20000");
    world.tick("2026-04-01");
    world.settle(|settings| settings.suspend(the("2026-03-01"), None).unwrap());
    world.tick("2026-04-02");
    assert_eq!(lines(world.last(Fine)), ["over-consumption -4604.32"]);
    assert!(world.last(Fine).purpose.words().uk.contains("санкції призупинено"));
}

#[test]
fn a_waiver_pays_the_invoice_that_it_names_and_no_older_one() {
    let mut world = claimed();
    world.does("2023-05-02", declare("2023-05", "10000"));
    world.does("2023-05-15", terminate("2023-05-20"));
    world.tick("2023-05-15");
    world.does("2023-05-16", waive(world.place(Fine), None));
    assert_eq!(world.sanctions("2023-05-16"), ["1454.47", "1454.47", "0.00"]);
}

#[test]
fn charges_that_were_waived_and_then_prove_unfounded_lower_no_others() {
    let mut world = claimed();
    world.does("2023-05-02", waive(world.place(LateCharges), None));
    world.does("2023-04-10", pay_for("2023-03", "67200"));
    world.tick("2023-06-01");
    // April's debt, from 11 to 31 May.
    assert_eq!(lines(world.last(LateCharges)), ["penalty 1411.20", "interest 115.99"]);
    assert_eq!(world.sanctions("2023-06-01")[0], "1527.19");
}

#[test]
fn charges_that_a_later_claim_took_back_cannot_be_waived_too() {
    let mut world = claimed();
    let first = world.place(LateCharges);
    world.does("2023-04-10", pay_for("2023-03", "67200"));
    world.tick("2023-06-01");
    world.refuses("2023-06-02", waive(first, None), "nothing-to-waive", "none left");
}

#[test]
fn a_rejected_contract_bears_no_charges_and_the_next_tick_takes_them_back() {
    let mut world = World::accepting("2026-02-25", application(KHMELNYTSKYI, "2026-02-26", &[Group::B]));
    world.does("2026-02-25", declare("2026-03", "10000"));
    world.run_to("2026-03-01");
    assert_eq!(lines(world.last(LateCharges)), ["penalty 88.20", "interest 7.25"]);
    world.does("2026-03-02", reject());
    world.tick("2026-03-02");
    assert_eq!([world.charges("2026-03-02"), world.energy("2026-03-02"), world.sanctions("2026-03-02")], [SETTLED; 3]);
}

#[test]
fn a_second_notice_does_not_erase_the_fine_of_the_first() {
    let mut world = leaving();
    world.does("2023-03-21", correct("2023-03", "0"));
    world.does("2023-03-21", terminate("2023-03-24"));
    world.tick("2023-03-21");
    assert_eq!(world.issued(Fine), ["2023-03-21 for 2023-03: 56000.00"]);
}

#[test]
fn a_notice_that_was_in_time_fixes_no_volume_for_a_later_short_one() {
    let mut world = dniprostal();
    world.does("2023-03-02", terminate("2023-05-01"));
    world.does("2023-03-10", correct("2023-03", "5000"));
    world.does("2023-03-20", terminate("2023-03-25"));
    world.tick("2023-03-20");
    assert_eq!(world.issued(Fine), ["2023-03-20 for 2023-03: 28000.00"]);
}

#[test]
fn a_site_that_is_removed_after_the_notice_still_counts_and_one_before_it_does_not() {
    for (is_notice_first, fine) in [(true, "112000.00"), (false, "56000.00")] {
        let mut world = contract(DNIPROSTAL, "2023-03-01", &[Group::A, Group::A]);
        let mut acts = [terminate("2023-03-25"), remove_site(2, "2023-03-01")];
        acts.rotate_left(usize::from(!is_notice_first));
        acts.into_iter().for_each(|act| drop(world.does("2023-03-20", act)));
        world.tick("2023-03-20");
        assert_eq!(world.last(Fine).total().to_string(), fine);
    }
}

#[test]
fn energy_credit_that_was_set_off_comes_back_as_far_as_the_fine_is_waived() {
    let mut world = platforma();
    world.does("2023-03-10", terminate("2023-03-15"));
    world.tick("2023-03-10");
    world.does("2023-03-10", pay("1000"));
    world.does("2023-03-10", Action::SetOff { amount: None });
    // The fine is 10 MWh at 6000.
    let fine = world.place(Fine);
    world.does("2023-03-11", waive(fine, Some("59400")));
    assert_eq!([world.energy("2023-03-11"), world.sanctions("2023-03-11")], [["0.00", "0.00", "400.00"], SETTLED]);
    world.does("2023-03-12", waive(fine, None));
    assert_eq!([world.energy("2023-03-12"), world.sanctions("2023-03-12")], [["0.00", "0.00", "1000.00"], SETTLED]);
}

#[test]
fn the_suppliers_own_notice_does_not_lift_a_fine_that_no_tick_has_issued_yet() {
    let sooner = Action::Terminate { from: the("2023-03-24"), by: Party::Supplier, reason: None };
    leaving().refuses("2023-03-21", sooner, "already-terminated", "2023-03-25");
}

#[test]
fn a_suspension_that_takes_the_fine_back_returns_what_was_set_off() {
    let mut world = platforma();
    world.does("2023-03-10", terminate("2023-03-15"));
    world.tick("2023-03-10");
    world.does("2023-03-10", pay("1000"));
    world.does("2023-03-10", Action::SetOff { amount: None });
    world.settle(|settings| settings.suspend(the("2023-03-01"), None).unwrap());
    world.tick("2023-03-11");
    assert_eq!([world.energy("2023-03-11"), world.sanctions("2023-03-11")], [["0.00", "0.00", "1000.00"], SETTLED]);
}
