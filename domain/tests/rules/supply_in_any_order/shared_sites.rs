//! A site's day is billed once, and a plan belongs to the contract that gave it.

use super::*;

const LONGER: &str = "term.ends = 2025-12-31";

/// K-1 is to end with 2024, and K-2 has its site from the day. The world is turned to K-1, and K-2's events are given.
fn promised_from(start: &str) -> (World, Vec<ContractEvent>) {
    let mut world = contract(DNIPROSTAL, "2024-12-01", &[Group::A]);
    let first = world.turn_to(Vec::new());
    world.does("2024-11-11", accept(second(VOLYN, start)));
    let second = world.turn_to(first);
    (world, second)
}

fn holders(world: &World) -> Vec<String> {
    let all = Holding::all(&world.facts, eic(1), Day::FIRST).unwrap();
    all.iter().map(|held| format!("{} from {}", held.contract, held.days.from)).collect()
}

#[test]
fn a_version_that_lengthens_the_term_yields_the_days_that_another_contract_has() {
    let (mut world, _) = promised_from("2025-01-11");
    assert_eq!(world.binds("2024-11-11", DNIPROSTAL, LONGER), ["TermsChanged", "SiteYielded"]);
    assert!(world.told("K-2 had the site 62Z000000000010A first and keeps it, so K-1 does not"));
    assert_eq!(holders(&world), ["K-1 from 2024-12-01", "K-2 from 2025-01-11"]);
    for month in ["2024-12", "2025-01", "2025-02"] {
        world.meter_hours(month, |_, _| 10);
    }
    world.tick("2025-03-01");
    assert_eq!(world.billed_kwh(), ["2024-12: 7440", "2025-01: 2400"]);
    assert_eq!((world.status("2025-03-01"), world.blocked.len()), (Status::Active, 0));
}

#[test]
fn yielded_days_come_back_when_their_keeper_lets_them_go() {
    let (mut world, second) = promised_from("2025-01-11");
    world.binds("2024-11-11", DNIPROSTAL, LONGER);
    let first = world.turn_to(second);
    world.does("2024-11-12", terminate("2025-01-21"));
    world.turn_to(first);
    assert_eq!(holders(&world), ["K-1 from 2024-12-01", "K-2 from 2025-01-11", "K-1 from 2025-01-21"]);
    for month in ["2024-12", "2025-01"] {
        world.meter_hours(month, |_, _| 10);
    }
    world.tick("2025-02-01");
    // 10 days before K-2's and 11 after, on one line.
    assert_eq!(world.billed_kwh(), ["2024-12: 7440", "2025-01: 5040"]);
}

#[test]
fn a_revived_contract_yields_even_to_one_that_started_before_it() {
    let mut world = World::new();
    let earlier = Application { distribution_until: Some(the("2023-02-28")), ..second(VOLYN, "2023-01-01") };
    world.does("2022-12-10", accept(earlier));
    let keeper = world.turn_to(Vec::new());
    let mut world = signed(world, application(PLATFORMA, "2023-03-01", &[Group::A]));
    world.tick("2023-02-20");
    world.tick("2023-04-01");
    let lapsed = world.turn_to(keeper);
    world.does("2023-02-28", distribution_until("2023-12-31"));
    world.turn_to(lapsed);
    assert!(world.does("2023-03-28", pay("72000")).contains(&"SiteYielded"));
    assert_eq!(holders(&world), ["K-2 from 2023-01-01", "K-1 from 2024-01-01"]);
    // March is left with no site, so its advance is taken back.
    world.tick("2023-04-02");
    assert_eq!(world.energy("2023-04-02"), ["0.00", "0.00", "72000.00"]);
}

#[test]
fn a_command_that_would_take_another_contracts_day_is_refused() {
    let (mut world, _) = promised_from("2025-06-01");
    world.refuses("2024-12-02", switch(VOLYN), "site-supplied", "under K-2 on 2025-06-01");
    world.does("2024-12-02", distribution_until("2025-05-31"));
    world.does("2024-12-02", switch(VOLYN));
    world.refuses("2024-12-03", distribution_until("2025-06-01"), "site-supplied", "under K-2 on 2025-06-01");
    world.refuses("2024-12-03", distribution_until("2030-01-01"), "site-supplied", "only before 2025-06-01");
}

#[test]
fn a_tick_settles_a_day_that_an_earlier_release_left_with_two_contracts() {
    let (mut world, second) = promised_from("2025-01-11");
    world.publish("2024-11-11", &version(DNIPROSTAL, LONGER));
    world.given("2024-11-11", Happened::TermsChanged { offer: the(DNIPROSTAL), version: 2, from: the("2024-12-01") });
    let first = world.turn_to(second);
    assert!(!world.tick("2024-11-12").contains(&"SiteYielded"));
    world.turn_to(first);
    assert_eq!(world.tick("2024-11-12"), ["SiteYielded"]);
    assert_eq!(world.tick("2024-11-13"), NOTHING);
}

#[test]
fn a_rejected_contract_holds_neither_its_points_nor_its_debts_against_an_application() {
    let with_point = |number| Site { points: vec!["P1".into()], ..site(number, Group::B) };
    let first = Application { sites: vec![with_point(1)], ..application(KHMELNYTSKYI, "2026-02-26", &[]) };
    let mut world = World::accepting("2026-02-25", first.clone());
    world.does("2026-02-25", declare("2026-03", "10000"));
    world.tick("2026-02-25");
    assert_eq!(world.energy("2026-02-27")[1], "29400.00");
    world.does("2026-03-02", reject());
    world.turn_to_another_contract();
    let again = Application { contract: the("K-2"), start: the("2026-04-01"), sites: vec![with_point(2)], ..first };
    assert_eq!(world.does("2026-03-02", accept(again)), ["Accepted"]);
}

#[test]
fn a_number_that_only_looks_different_is_taken() {
    let mut world = dniprostal();
    world.turn_to_another_contract();
    for twin in ["k-1", "\u{41a}-1", "\u{43a}-1"] {
        let other = Application { contract: the(twin), sites: vec![site(2, Group::A)], ..second(VOLYN, "2023-03-01") };
        world.refuses("2023-02-10", accept(other), "contract-exists", "differs from K-1 only by case");
    }
}

#[test]
fn a_site_that_passes_on_needs_a_plan_of_its_new_contract() {
    let mut world = contract(DNIPROSTAL, "2023-03-01", &[Group::A]);
    world.plan("2023-02-11", "2023-04", "7200");
    world.does("2023-03-01", terminate("2023-04-11"));
    let giver = world.turn_to(Vec::new());
    world.does("2023-03-02", accept(second(PLATFORMA, "2023-04-11")));
    let lacking = |world: &World| world.at("2023-03-02").unplanned_days(eic(1), the("2023-04")).unwrap();
    assert_eq!(lacking(&world), [Days { from: the("2023-04-11"), until: the("2023-04-30") }]);
    world.turn_to(giver);
    assert_eq!(lacking(&world), []);
}

#[test]
fn a_plan_that_lacks_days_of_supply_leaves_a_declared_figure() {
    let mut world = World::accepting("2023-02-10", application(DNIPROSTAL, "2023-03-11", &[Group::A]));
    world.does("2023-02-10", declare("2023-03", "9000"));
    world.plan_hours("2023-02-11", "2023-03", |day, _| if (11..=20).contains(&day) { 10 } else { -1 }).unwrap();
    assert!(world.told("lacks these days of supply: 2023-03-21 to 2023-03-31"));
    assert_eq!(world.declared("2023-02-11", "2023-03"), "9000");
    // 21 days, one of them of 23 hours. The ten days before supply need no plan.
    world.plan_hours("2023-02-12", "2023-03", |day, _| if day >= 11 { 10 } else { -1 }).unwrap();
    assert_eq!(world.declared("2023-02-12", "2023-03"), "5030");
}
