//! A payment can bear any past day. Another command can, unless a later act rests on its absence.

use crate::harness::*;

#[test]
fn a_payment_is_accepted_even_for_a_day_before_the_contract() {
    let mut world = debtor();
    world.does("2023-01-05", pay("67200"));
    assert_eq!(world.energy("2023-04-01"), SETTLED);
}

#[test]
fn nothing_else_happens_before_acceptance() {
    let mut world = dniprostal();
    world.refuses("2023-02-09", terminate("2023-06-01"), "before-acceptance", "2023-02-10");
    assert_eq!(world.does("2023-02-10", terminate("2023-06-01")), ["TerminationNoticed"]);
}

#[test]
fn a_tick_never_dates_an_act_before_the_latest_one() {
    let mut world = debtor();
    world.tick("2023-04-12");
    world.meter("2023-03", "11000");
    assert_eq!(world.tick("2023-04-11"), NOTHING);
    assert_eq!(world.tick("2023-04-12"), ["InvoiceIssued"]);
}

#[test]
fn a_notice_can_be_back_dated_past_acts_that_it_does_not_touch() {
    let mut world = debtor();
    world.run_to("2023-04-20");
    world.refuses("2023-03-05", terminate("2023-03-31"), "later-act", "2023-04-01");
    world.does("2023-03-05", terminate("2023-04-15"));
    world.tick("2023-04-21");
    assert_eq!(world.days_of("Ended"), ["2023-04-15"]);
    assert_eq!(world.days_of("WarningClosed"), ["2023-04-15"]);
}

#[test]
fn a_notice_cannot_be_back_dated_past_an_advance_that_it_would_have_changed() {
    let mut world = khmelnytskyi();
    world.does("2026-02-10", pay("58800"));
    world.does("2026-02-10", declare("2026-04", "10000"));
    world.run_to("2026-03-20");
    for notice in [decline(), switch(VOLYN), terminate("2026-04-01")] {
        world.refuses("2026-03-05", notice, "later-act", "2026-03-20");
    }
}

#[test]
fn a_refusal_cannot_be_back_dated_past_the_prolongation_that_it_would_have_stopped() {
    let mut world = volyn();
    world.does("2026-01-05", pay("1"));
    world.refuses("2025-12-01", decline(), "later-act", "2026-01-01");
}

#[test]
fn the_suppliers_own_acts_are_never_back_dated() {
    let mut world = debtor();
    world.run_to("2023-05-01");
    for act in [Action::ClaimLateCharges, Action::Disconnect, waive(1, None)] {
        world.refuses("2023-04-30", act.clone(), "later-act", "2023-05-01");
        assert!(world.contract.clone().decide(the("2023-05-01"), &act, &world.facts).is_ok());
    }
}

#[test]
fn a_disconnection_cannot_be_dated_before_the_payment_that_closed_its_warning() {
    let mut world = debtor();
    world.run_to("2023-04-11");
    world.does("2023-04-27", pay("67200"));
    world.refuses("2023-04-26", Action::Disconnect, "later-act", "2023-04-27");
}

#[test]
fn a_correction_cannot_be_dated_before_the_advance_that_it_corrects() {
    let mut world = khmelnytskyi();
    world.tick("2026-02-20");
    world.refuses("2026-02-19", correct("2026-03", "11000"), "later-act", "2026-02-20");
}

#[test]
fn a_past_day_is_seen_without_what_came_later() {
    let mut world = debtor();
    world.does("2023-04-20", pay("67200"));
    world.does("2023-04-21", terminate("2023-06-01"));
    assert_eq!(world.energy("2023-04-19"), ["67200.00", "67200.00", "0.00"]);
    assert_eq!([world.supply_until("2023-04-20"), world.supply_until("2023-04-21")], ["2024-12-31", "2023-05-31"]);
}
