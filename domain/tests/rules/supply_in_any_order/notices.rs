//! A notice keeps its effect, and a contract follows every version.

use super::*;

#[test]
fn a_version_moves_a_refused_end_neither_way_even_on_the_day_of_the_refusal() {
    let shorter = "term.ends = 2025-06-30\nterm.at_least = 'month'\nterm.prolonged_by = 'month'";
    for changes in ["term.ends = 2026-12-31", shorter] {
        for published in ["2025-02-20", "2025-03-03"] {
            let mut world = volyn();
            world.does("2025-03-03", decline());
            assert!(world.binds(published, VOLYN, changes).contains(&"EndFixed"));
            assert_eq!([world.status("2025-12-31"), world.status("2026-01-01")], [Status::Active, Status::Ended]);
            assert_eq!(world.supply_until("2025-08-01"), "2025-12-31");
        }
    }
}

#[test]
fn a_switch_to_a_monthly_offer_leaves_a_refused_end_and_a_new_refusal_brings_it_forward() {
    let mut world = contract(VOLYN, "2026-05-01", &[Group::B]);
    world.does("2026-06-03", decline());
    world.does("2026-07-10", switch(KHMELNYTSKYI));
    assert_eq!((world.status("2026-09-01"), &*world.supply_until("2026-09-01")), (Status::Active, "2026-12-31"));
    world.does("2026-09-02", decline());
    assert_eq!(world.supply_until("2026-09-02"), "2026-09-30");
}

#[test]
fn a_version_that_shortens_the_term_leaves_a_termination_where_it_was() {
    let mut world = dniprostal();
    world.does("2023-03-01", terminate("2024-06-01"));
    world.binds("2023-04-03", DNIPROSTAL, "term.ends = 2023-12-31\njoining.until = 2023-12-31");
    world.does("2023-04-04", switch(PLATFORMA));
    world.does("2023-05-04", switch(DNIPROSTAL));
    assert_eq!([world.status("2024-05-31"), world.status("2024-06-01")], [Status::Active, Status::Ended]);
}

#[test]
fn a_refusal_that_an_earlier_release_let_a_version_undo_has_the_effect_of_its_own_day() {
    let mut world = volyn();
    world.does("2025-03-03", decline());
    world.publish("2025-11-01", &version(VOLYN, "term.ends = 2026-12-31"));
    world.given("2025-11-01", Happened::TermsChanged { offer: the(VOLYN), version: 2, from: the("2025-12-01") });
    assert!(world.tick("2025-11-02").contains(&"EndFixed"));
    assert_eq!(world.supply_until("2025-11-02"), "2025-12-31");
}

#[test]
fn a_contract_whose_end_is_lifted_follows_the_versions_that_it_would_have_missed() {
    let application = application(VOLYN, "2025-03-01", &[Group::B]);
    let mut world = signed(World::new(), Application { distribution_until: Some(the("2025-03-31")), ..application });
    assert_eq!(world.binds("2025-03-05", VOLYN, "price.margin.rate.fixed = '135 UAH/MWh'"), NOTHING);
    world.does("2025-03-20", distribution_until("2025-12-31"));
    world.meter("2025-04", "10000");
    world.tick("2025-05-04");
    assert_eq!(lines(world.last(Final))[1], "margin 1350.00");
}

#[test]
fn a_revived_contract_follows_a_version_that_came_while_it_had_lapsed() {
    let mut world = mykolaiv();
    world.tick("2022-08-20");
    world.tick("2022-10-01");
    assert_eq!(world.binds("2022-10-03", MYKOLAIV, "term.notice_days = 10"), NOTHING);
    world.does("2022-09-20", pay("56400"));
    assert_eq!(world.at("2022-11-01").deal_in(the("2022-11")).unwrap().version, 2);
}

#[test]
fn a_tick_that_is_dated_before_a_termination_binds_no_version_that_comes_too_late_for_it() {
    let mut world = volyn();
    world.does("2025-02-12", terminate("2025-03-16"));
    assert_eq!(world.binds("2025-02-14", VOLYN, "term.notice_days = 10"), NOTHING);
    assert_eq!(world.tick("2025-02-11"), NOTHING);
}

#[test]
fn a_version_that_is_dated_back_binds_by_the_notices_that_came_since() {
    let mut world = dniprostal();
    world.does("2023-03-21", switch(VOLYN));
    assert_eq!(world.binds("2023-03-16", VOLYN, "term.notice_days = 10"), ["TermsChanged"]);
    // It has left the offer since, but April is still to be billed on it.
    world.does("2023-05-02", pay("1"));
    assert_eq!(world.binds("2023-03-01", DNIPROSTAL, "term.notice_days = 10"), ["TermsChanged"]);
    world.does("2023-05-10", terminate("2023-05-31"));
    assert_eq!(world.binds("2023-05-03", VOLYN, "term.notice_days = 11"), NOTHING);
}
