//! The first term, prolongation, and the ways in which a contract ends.

use crate::harness::*;

fn prepaid(offer: &str, start: &str) -> World {
    let mut world = contract(offer, start, &[Group::A]);
    let day = world.contract.accepted;
    world.decide(day, &pay("72000")).unwrap();
    world.tick_on(day + 10);
    world
}

#[test]
fn each_offer_has_its_first_term() {
    for (offer, start, until) in [
        (KHMELNYTSKYI, "2026-03-15", "2026-03-31"),
        (VOLYN, "2022-03-15", "2023-12-31"),
        (VOLYN, "2024-03-15", "2024-12-31"),
        (MYKOLAIV, "2022-03-15", "2022-12-31"),
        (DNIPROSTAL, "2022-03-15", "2024-12-31"),
        (PLATFORMA, "2022-03-15", "2024-12-31"),
    ] {
        assert_eq!(contract(offer, start, &[Group::A]).supply_until(start), until, "{offer}");
    }
}

#[test]
fn the_calendars_facts_bear_their_true_days_whichever_command_comes_next() {
    let mut world = khmelnytskyi();
    assert_eq!(world.does("2026-05-12", pay("1")), ["SupplyStarted", "Prolonged", "Prolonged", "PaymentReceived"]);
    assert_eq!(world.days_of("Prolonged"), ["2026-04-01", "2026-05-01"]);
    assert_eq!([world.supply_until("2026-04-30"), world.supply_until("2026-05-01")], ["2026-04-30", "2026-05-31"]);
}

#[test]
fn a_refusal_to_prolong_ends_the_first_term_for_which_it_is_in_time() {
    // 21 days before 1 April; 20 and 30 days before 31 December.
    for (offer, start, last_day, ends, ends_if_late) in [
        (KHMELNYTSKYI, "2026-03-01", "2026-03-11", "2026-03-31", "2026-04-30"),
        (VOLYN, "2025-03-01", "2025-12-11", "2025-12-31", "2026-12-31"),
        (MYKOLAIV, "2022-09-01", "2022-12-01", "2022-12-31", "2023-12-31"),
        (PLATFORMA, "2024-09-01", "2024-12-01", "2024-12-31", "2025-12-31"),
    ] {
        for (day, ends) in [(the::<Day>(last_day), ends), (the::<Day>(last_day) + 1, ends_if_late)] {
            let mut world = prepaid(offer, start);
            world.does(&day.to_string(), decline());
            assert_eq!(world.supply_until(&day.to_string()), ends, "{offer}");
            let after = (the::<Day>(ends) + 1).to_string();
            assert_eq!([world.status(ends), world.status(&after)], [Status::Active, Status::Ended]);
        }
    }
}

#[test]
fn a_second_refusal_records_nothing() {
    let mut world = khmelnytskyi();
    world.does("2026-03-02", decline());
    world.records_nothing("2026-03-20", decline());
}

#[test]
fn dniprostal_expires_and_needs_no_refusal() {
    let mut world = dniprostal();
    world.records_nothing("2024-10-01", decline());
    assert!(world.told("ends on 2024-12-31"));
    assert_eq!([world.status("2024-12-31"), world.status("2025-01-01")], [Status::Active, Status::Ended]);
}

#[test]
fn a_contract_is_never_prolonged_past_the_distribution_contract() {
    let application = application(VOLYN, "2025-03-01", &[Group::B]);
    let mut world = signed(World::new(), Application { distribution_until: Some(the("2026-06-15")), ..application });
    assert_eq!([world.supply_until("2025-12-31"), world.supply_until("2026-01-01")], ["2025-12-31", "2026-06-15"]);
    assert_eq!([world.status("2026-06-15"), world.status("2026-06-16")], [Status::Active, Status::Ended]);

    let renewed = || Action::ChangeDistributionContract { until: None };
    world.refuses("2026-06-16", renewed(), "not-running", "ended");
    world.does("2026-06-15", renewed());
    assert_eq!(world.supply_until("2026-06-16"), "2026-12-31");
}

#[test]
fn a_termination_names_a_day_after_its_notice() {
    let mut world = dniprostal();
    world.refuses("2023-03-10", terminate("2023-03-10"), "too-soon", "2023-03-11");
    world.does("2023-03-10", terminate("2023-03-11"));
    assert_eq!(world.supply_until("2023-03-10"), "2023-03-10");
    world.records_nothing("2023-03-12", terminate("2023-03-11"));
}

#[test]
fn only_an_earlier_day_replaces_a_termination_and_only_before_its_fine() {
    let mut world = dniprostal();
    world.does("2023-03-01", terminate("2023-04-10"));
    world.refuses("2023-03-02", terminate("2023-04-11"), "already-terminated", "2023-04-10");
    world.does("2023-03-02", terminate("2023-03-20"));
    world.tick("2023-03-02");
    assert_eq!(world.issued(Fine).len(), 1);
    world.refuses("2023-03-03", terminate("2023-03-10"), "already-terminated", "2023-03-20");
}

#[test]
fn a_termination_from_the_day_after_the_end_changes_nothing_and_costs_no_fine() {
    let mut world = dniprostal();
    world.records_nothing("2024-12-20", terminate("2025-01-01"));
    assert!(world.does("2024-12-20", terminate("2024-12-31")).contains(&"TerminationNoticed"));
}

#[test]
fn an_ended_contract_is_still_billed_charged_and_paid() {
    let mut world = dniprostal();
    world.does("2023-03-01", terminate("2023-04-01"));
    world.meter("2023-03", "10000");
    world.run_to("2023-05-01");
    assert_eq!(world.days_of("Ended"), ["2023-04-01"]);
    assert_eq!(world.issued(LateCharges), ["2023-05-01 for 2023-04: 1454.47"]);
    assert!(world.blocked.is_empty());
    world.does("2023-05-02", pay("67200"));
    assert_eq!(world.energy("2023-05-02"), SETTLED);
    world.refuses("2023-05-02", decline(), "not-running", "ended");
    world.refuses("2023-05-02", switch(VOLYN), "not-running", "ended");
}
