//! Sites that come and go, and the consumer's details.

use crate::harness::*;

fn changed(world: &World, change: impl FnOnce(&mut Consumer)) -> Action {
    let mut consumer = world.contract.consumer.clone();
    change(&mut consumer);
    Action::ChangeConsumer(Box::new(consumer))
}

fn billed_kwh(invoice: &Invoice) -> Vec<String> {
    let energy = invoice.lines.iter().filter(|line| line.item.as_str() == "energy");
    energy.map(|line| line.kwh.unwrap().to_string()).collect()
}

#[test]
fn an_added_site_is_billed_from_its_day() {
    let mut world = contract(DNIPROSTAL, "2023-04-01", &[Group::A]);
    world.does("2023-04-05", add_site(2, Group::A, "2023-04-21"));
    world.records_nothing("2023-04-06", add_site(2, Group::A, "2023-04-21"));
    world.meter_at(1, "2023-04", "7200");
    world.meter_at(2, "2023-04", "7200");
    world.tick("2023-05-01");
    assert_eq!(billed_kwh(world.last(Final)), ["7200", "2400"]);
}

#[test]
fn a_removed_site_is_billed_until_its_day_and_then_holds_up_nothing() {
    let mut world = contract(DNIPROSTAL, "2023-04-01", &[Group::A, Group::A]);
    world.does("2023-04-05", remove_site(2, "2023-04-21"));
    world.records_nothing("2023-04-06", remove_site(2, "2023-04-21"));
    world.meter_at(1, "2023-04", "7200");
    world.meter_at(2, "2023-04", "7200");
    world.tick("2023-05-01");
    assert_eq!(billed_kwh(world.last(Final)), ["7200", "4800"]);
    world.meter_at(1, "2023-05", "1000");
    world.tick("2023-06-01");
    assert_eq!(billed_kwh(world.last(Final)), ["1000"]);
}

#[test]
fn a_removed_site_is_free_for_another_contract_from_that_day() {
    let mut world = contract(DNIPROSTAL, "2023-04-01", &[Group::A, Group::A]);
    world.does("2023-04-05", remove_site(2, "2023-04-21"));
    world.turn_to_another_contract();
    let other =
        Application { contract: the("K-2"), sites: vec![site(3, Group::A)], ..application(VOLYN, "2023-04-10", &[]) };
    world.does("2023-04-06", accept(other));
    world.refuses("2023-04-06", add_site(2, Group::A, "2023-04-20"), "site-supplied", "2023-04-21");
    assert_eq!(world.does("2023-04-06", add_site(2, Group::A, "2023-04-21")), ["SiteAdded"]);
}

#[test]
fn a_site_comes_back_no_sooner_than_the_next_month() {
    let mut world = contract(DNIPROSTAL, "2023-04-01", &[Group::A, Group::A]);
    world.does("2023-04-05", remove_site(2, "2023-04-11"));
    world.refuses("2023-04-12", add_site(2, Group::A, "2023-04-30"), "site-supplied", "2023-05-01");
    assert_eq!(world.does("2023-04-12", add_site(2, Group::A, "2023-05-01")), ["SiteAdded"]);
}

#[test]
fn the_last_site_cannot_be_removed_unless_another_takes_over() {
    let mut world = dniprostal();
    world.does("2023-03-05", add_site(2, Group::A, "2023-04-01"));
    world.refuses("2023-03-05", remove_site(1, "2023-03-31"), "last-site", "Terminate");
    assert_eq!(world.does("2023-03-05", remove_site(1, "2023-04-01")), ["SiteRemoved"]);
}

#[test]
fn a_new_site_meets_the_criteria_of_the_offer_and_of_a_coming_one() {
    dniprostal().refuses("2023-03-05", add_site(2, Group::B, "2023-04-01"), "wrong-group", DNIPROSTAL);
    let mut world = contract(VOLYN, "2023-03-01", &[Group::A]);
    world.does("2023-03-05", switch(PLATFORMA));
    world.refuses("2023-03-06", add_site(2, Group::B, "2023-03-10"), "wrong-group", PLATFORMA);
}

#[test]
fn a_site_joins_within_the_contracts_life_and_after_its_invoiced_months() {
    let mut world = debtor();
    world.refuses("2023-04-02", add_site(2, Group::A, "2025-01-01"), "ends-first", "2025-01-01");
    world.refuses("2023-04-02", add_site(2, Group::A, "2023-03-31"), "later-act", "2023-04-01");
    assert_eq!(world.does("2023-04-02", add_site(2, Group::A, "2023-04-01")), ["SiteAdded"]);
}

#[test]
fn the_advance_for_a_site_that_left_is_netted_by_the_final() {
    let mut world = contract(VOLYN, "2025-03-01", &[Group::B, Group::B]);
    world.tick("2025-02-20");
    world.does("2025-02-21", remove_site(2, "2025-03-01"));
    world.meter("2025-03", "10000");
    world.tick("2025-04-04");
    assert_eq!(world.debts("2025-04-04"), ["2025-02-25 54420.00"]);
    assert_eq!(world.declared("2025-04-04", "2025-03"), "10000");
}

#[test]
fn mending_a_sites_tariff_corrects_the_months_that_it_changes() {
    let mut world = debtor();
    world.set_from("distribution/south", "2023-01-01", "700");
    let mended = || Action::ChangeSite(Box::new(Site { distribution: Some(the("south")), ..site(1, Group::A) }));
    world.does("2023-04-03", mended());
    world.records_nothing("2023-04-03", mended());
    world.tick("2023-04-03");
    assert_eq!(lines(world.last(Correction)), ["distribution -3000.00"]);
    assert_eq!(world.tick("2023-04-04"), NOTHING);
    world.refuses("2023-04-04", Action::ChangeSite(Box::new(site(1, Group::B))), "wrong-group", "group A");
}

#[test]
fn a_consumers_details_change_from_their_day() {
    let mut world = debtor();
    let renamed = changed(&world, |consumer| consumer.name = "ТОВ «Вигаданий елеватор»".into());
    assert_eq!(world.does("2023-04-03", renamed.clone()), ["ConsumerChanged"]);
    world.records_nothing("2023-04-04", renamed);
    let names = ["2023-04-02", "2023-04-03"].map(|day| world.at(day).contract.consumer.name);
    assert_eq!(names, ["ТОВ «Вигаданий млин»", "ТОВ «Вигаданий елеватор»"]);
}

#[test]
fn a_consumer_cannot_become_another_or_a_household() {
    let mut world = debtor();
    world.refuses("2023-04-03", changed(&world, |it| it.code = the("99000011")), "other-consumer", "of their own");
    world.refuses("2023-04-03", changed(&world, |it| it.household = true), "household", DNIPROSTAL);
}
