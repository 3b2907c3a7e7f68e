//! Blocks in combinations that the five offers do not have: each does what its words say, or the invoice waits.

use crate::harness::*;
use crate::offer_choices::variant;

/// A group B contract's April, under a version of Volyn that is for group A only.
fn closed_to_group_b(changes: &str) -> World {
    let mut world = volyn();
    world.publish("2025-03-01", &format!("id = '{VOLYN}'\nextends = '{VOLYN}'\njoining.group = 'A'\n{changes}"));
    world.does("2025-03-01", Action::FollowNewVersions);
    world.meter("2025-04", "10000");
    world.tick("2025-05-04");
    world
}

#[test]
fn a_site_that_a_version_cannot_price_is_not_billed_at_zero() {
    for (changes, gap) in [
        ("price.energy.rate.hourly.series = 'dam'", "needs hourly readings"),
        (
            "price.energy.rate.zones = { price = '6 UAH/kWh', zones = [{ from = 0, until = 24, coefficient = '100%' }] }",
            "needs hourly readings",
        ),
        ("price.energy.group = 'A'", "has no energy price"),
    ] {
        let world = closed_to_group_b(changes);
        assert_eq!(world.issued(Final), NOTHING);
        world.assert_blocked(gap);
        world.assert_blocked("`contract switch`");
    }
}

#[test]
fn a_site_outside_the_group_is_billed_if_the_parts_price_it() {
    // 10 MWh × (4000 + 35 + 500).
    assert_eq!(closed_to_group_b("").last(Final).net, the("45350"));
}

/// March 2025 with 10 MWh declared, under Volyn's limits of 15% upwards, but with no advance.
fn limited(group: Group) -> World {
    let changes = "advance = false\nvolume_correction = { when_paid = false, cut_off.day = 10 }\n\
        over_consumption.on_demand = false";
    variant(VOLYN, 2025, group, changes)
}

#[test]
fn with_no_advance_the_limits_apply_to_the_volume_that_stood_when_it_was_due() {
    let mut world = limited(Group::B);
    world.does("2025-02-19", declare("2025-03", "8000"));
    world.refuses("2025-02-20", declare("2025-03", "7999"), "only-up", "8000");
    world.does("2025-02-20", correct("2025-03", "9000"));
    // 8000 × 1.15, however many steps it takes.
    world.refuses("2025-03-10", correct("2025-03", "9201"), "too-large", "9200");
    world.does("2025-03-10", declare("2025-03", "9200"));
    world.refuses("2025-03-11", declare("2025-03", "12000"), "past-cut-off", "2025-03-10");
    world.meter("2025-03", "12000");
    world.tick("2025-04-04");
    // 2.8 MWh × 4535.
    assert_eq!(lines(world.last(Fine)), ["over-consumption 12698.00"]);
}

#[test]
fn a_late_first_volume_is_accepted_and_then_limited() {
    let mut world = limited(Group::B);
    world.does("2025-04-02", declare("2025-04", "2000"));
    world.refuses("2025-04-03", declare("2025-04", "2301"), "too-large", "2300");
}

#[test]
fn a_plan_is_no_way_round_the_limits() {
    let mut world = limited(Group::A);
    let doubled = world.plan_at(1, "2025-02-20", "2025-03", "20000");
    assert!(matches!(doubled, Err(Stop::Refused { code: "too-large", .. })), "{doubled:?}");

    world.does("2025-03-01", declare("2025-04", "10000"));
    world.plan("2025-04-20", "2025-04", "20000");
    assert!(world.told("stays at 10000 kWh"));
    assert_eq!(world.declared("2025-04-20", "2025-04"), "10000");
}

#[test]
fn nor_is_a_plan_that_comes_in_two_parts() {
    let mut world = limited(Group::A);
    let (month, site) = (the("2025-03"), world.contract.sites[0].site.eic);
    let part = |kwh: &str, whole_month| Action::Plan { month, site, kwh: the(kwh), whole_month, first_changed: None };
    world.does("2025-02-21", part("10080", false));
    world.does("2025-04-04", part("22080", true));
    assert!(world.told("stays at 10080 kWh"));
    assert_eq!(world.declared("2025-04-04", "2025-03"), "10080");
}

#[test]
fn a_site_that_needs_no_plan_is_fined_for_no_consumption_on_its_declared_volume() {
    for group in [Group::A, Group::B] {
        let fine = "advance = false\nvolume_correction.when_paid = false\n\
            no_consumption = { clause = '6', share = '10%', series = 'dam-average' }";
        let mut world = variant(VOLYN, 2025, group, fine);
        world.does("2025-03-01", declare("2025-04", "7000"));
        world.meter("2025-04", "0");
        world.meter("2025-05", "0");
        world.tick("2025-06-04");
        assert_eq!(world.issued(Final).len(), 2);
        // 10% × 7 MWh × 4000; nothing is declared for May.
        assert_eq!(world.issued(Fine), ["2025-06-04 for 2025-04: 2800.00"]);
    }
}

#[test]
fn an_advance_price_with_no_series_starts_with_its_first_rate() {
    let world = variant(VOLYN, 2025, Group::B, "advance_price.series = false");
    let workings = world.at("2025-02-20").rework(the("2025-03"), &Purpose::Advance).unwrap().workings;
    let formula = &workings[0].formula;
    assert!(formula.uk.starts_with("ціна: 35 грн/МВт·год") && formula.en.contains(") + 500 UAH/MWh"), "{formula:?}");
}

#[test]
fn a_missing_series_goes_by_its_title_in_ukrainian() {
    let mut world = variant(
        KHMELNYTSKYI,
        2026,
        Group::B,
        "price.margin.rate.monthly = 'green'\nseries_titles.green = 'зелена надбавка'",
    );
    world.withdraw_month("supplier-costs", "2026-03");
    world.meter("2026-03", "10000");
    world.tick("2026-04-01");
    let reason = &world.blocked[0].reason.uk;
    assert!(
        reason.contains("зелена надбавка за березень 2026") && reason.contains("ставка ринкових зборів"),
        "{reason}"
    );
    assert!(!reason.contains(|sign: char| sign.is_ascii_alphabetic()), "{reason}");
}

#[test]
fn a_constant_factor_is_a_percentage_within_the_same_item() {
    let uplift =
        "price.uplift = { clause = '3.1', item = 'energy', rate.percentage = { share = '5%', of = ['energy'] } }";
    let mut world = variant(DNIPROSTAL, 2023, Group::A, uplift);
    world.meter("2023-03", "10000");
    world.tick("2023-04-01");
    // 10 MWh × 4000 × 1.05.
    assert_eq!(lines(world.last(Final))[0], "energy 42000.00");
}
