//! Moving to another offer.

use crate::harness::*;

#[test]
fn a_switch_holds_from_the_first_1st_for_which_21_days_notice_is_in_time() {
    for (day, in_april) in [("2026-03-11", VOLYN), ("2026-03-12", KHMELNYTSKYI)] {
        let mut world = khmelnytskyi();
        world.does(day, switch(VOLYN));
        let offers = ["2026-03-31", "2026-04-01", "2026-05-01"].map(|day| world.offer(day));
        assert_eq!(offers, [KHMELNYTSKYI, in_april, VOLYN]);
    }
}

#[test]
fn leaving_volyn_needs_three_working_days() {
    // Wednesday 27 to Friday 29 May, before Monday 1 June.
    for (day, in_june) in [("2026-05-27", KHMELNYTSKYI), ("2026-05-28", VOLYN)] {
        let mut world = volyn();
        world.does(day, switch(KHMELNYTSKYI));
        assert_eq!([world.offer("2026-06-01"), world.offer("2026-07-01")], [in_june, KHMELNYTSKYI]);
    }
}

#[test]
fn the_new_offer_must_be_open_on_the_day_of_the_switch_and_not_of_the_notice() {
    let mut world = volyn();
    world.refuses("2025-11-26", switch(KHMELNYTSKYI), "offer-not-open", "2026-01-01");
    world.does("2025-11-27", switch(KHMELNYTSKYI));
    assert_eq!(world.offer("2026-01-01"), KHMELNYTSKYI);

    let mut world = contract(DNIPROSTAL, "2022-09-01", &[Group::A]);
    world.refuses("2022-11-11", switch(MYKOLAIV), "offer-closed", "2022-12-31");
    world.does("2022-11-10", switch(MYKOLAIV));
    assert_eq!(world.offer("2022-12-01"), MYKOLAIV);
}

#[test]
fn the_new_offers_criteria_and_terms_must_be_met() {
    let mut world = contract(VOLYN, "2023-03-01", &[Group::B]);
    world.refuses("2023-03-05", switch(PLATFORMA), "wrong-group", "group A");
    let without_margin = Action::Switch { offer: the(DNIPROSTAL), terms: Default::default() };
    platforma().refuses("2023-03-05", without_margin, "missing-term", "margin");

    let mut world = debtor();
    world.refuses("2023-04-11", switch(VOLYN), "has-debts", "67200.00");
    assert_eq!(world.does("2023-04-10", switch(VOLYN)), ["SwitchNoticed"]);
}

#[test]
fn the_new_term_runs_as_if_supply_began_with_the_switch() {
    let mut world = volyn();
    world.does("2026-05-05", switch(KHMELNYTSKYI));
    let until = ["2026-05-31", "2026-06-01", "2026-07-01"].map(|day| world.supply_until(day));
    assert_eq!(until, ["2026-12-31", "2026-06-30", "2026-07-31"]);
}

#[test]
fn the_advance_follows_the_coming_offer_and_no_first_advance_stops_supply() {
    let mut world = dniprostal();
    world.does("2023-03-05", switch(PLATFORMA));
    world.plan("2023-03-10", "2023-04", "10000");
    world.run_to("2023-04-01");
    assert_eq!(world.issued(Advance), ["2023-03-20 for 2023-04: 72000.00"]);
    assert_eq!(world.days_of("OfferSwitched"), ["2023-04-01"]);
    assert_eq!((world.status("2023-04-01"), &*world.energy("2023-04-01")[1]), (Status::Active, "72000.00"));
}

#[test]
fn an_advance_already_issued_stands_and_the_new_offers_final_nets_it() {
    let mut world = contract(VOLYN, "2023-04-01", &[Group::A]);
    world.does("2023-03-10", pay("54420"));
    world.plan("2023-04-10", "2023-05", "10000");
    world.run_to("2023-04-21");
    world.does("2023-04-21", switch(DNIPROSTAL));
    world.meter("2023-05", "10000");
    world.run_to("2023-06-01");
    // 67200 − 27210; 10 June is a Saturday.
    assert_eq!(world.issued(Advance)[1..], ["2023-04-20 for 2023-05: 27210.00"]);
    assert_eq!(payable(world.last(Final)), ["2023-06-12 39990.00"]);
}

#[test]
fn a_later_notice_replaces_a_coming_switch_and_a_repeat_records_nothing() {
    let mut world = dniprostal();
    world.does("2023-03-05", switch(PLATFORMA));
    world.records_nothing("2023-03-20", switch(PLATFORMA));
    world.does("2023-03-20", switch(VOLYN));
    assert_eq!([world.offer("2023-04-01"), world.offer("2023-05-01")], [DNIPROSTAL, VOLYN]);
    world.refuses("2023-05-02", switch(VOLYN), "same-offer", "already");
}

#[test]
fn a_switch_can_follow_an_expiry_but_not_a_gap() {
    let mut world = dniprostal();
    world.refuses("2024-12-12", switch(VOLYN), "ends-first", "2024-12-31");
    world.does("2024-12-11", switch(VOLYN));
    assert_eq!((world.status("2025-01-01"), &*world.supply_until("2025-01-01")), (Status::Active, "2025-12-31"));
}

#[test]
fn a_terminated_or_unstarted_contract_cannot_switch() {
    let mut world = dniprostal();
    world.does("2023-03-01", terminate("2023-04-01"));
    world.refuses("2023-03-02", switch(VOLYN), "ends-first", "2023-03-31");
    mykolaiv().refuses("2022-08-11", switch(VOLYN), "not-started", "not fixed");
}
