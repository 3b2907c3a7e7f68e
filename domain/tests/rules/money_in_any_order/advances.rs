//! Only money that came in can go out.

use super::advances;
use crate::harness::*;

fn distribution_until(day: &str) -> Action {
    Action::ChangeDistributionContract { until: Some(the(day)) }
}

/// April's 10 MWh are invoiced at Volyn's half, for 27210, and Khmelnytskyi's rules correct them.
fn half_invoiced() -> World {
    let mut world = contract(VOLYN, "2026-03-01", &[Group::B]);
    world.does("2026-02-20", pay("27210"));
    world.does("2026-03-10", declare("2026-04", "10000"));
    world.run_to("2026-03-20");
    world.does("2026-03-23", pay_for("2026-04", "27210"));
    world.does("2026-03-24", switch(KHMELNYTSKYI));
    world
}

#[test]
fn an_advance_that_was_taken_back_is_issued_again_if_the_month_is_supplied_after_all() {
    let mut world = khmelnytskyi();
    world.does("2026-03-10", declare("2026-04", "10000"));
    world.run_to("2026-03-20");
    world.does("2026-03-21", distribution_until("2026-03-31"));
    world.tick("2026-03-21");
    world.does("2026-03-23", distribution_until("2026-12-31"));
    world.does("2026-03-23", declare("2026-04", "5000"));
    world.run_to("2026-03-25");
    assert_eq!(advances(&world, "2026-04"), ["58800.00", "-58800.00", "29400.00"]);
}

#[test]
fn a_lowered_volume_gives_back_the_share_at_which_it_was_invoiced() {
    let mut world = half_invoiced();
    world.does("2026-04-02", correct("2026-04", "0"));
    assert_eq!(advances(&world, "2026-04"), ["27210.00", "-27210.00"]);
}

#[test]
fn the_volume_that_was_added_last_goes_first() {
    let mut world = half_invoiced();
    world.does("2026-04-02", correct("2026-04", "12000"));
    world.does("2026-04-02", pay_for("2026-04", "10884"));
    world.does("2026-04-03", correct("2026-04", "9000"));
    // 2 MWh in full and 1 MWh at half, at 4535 with VAT.
    assert_eq!(advances(&world, "2026-04"), ["27210.00", "10884.00", "-13605.00"]);
}

#[test]
fn roundings_never_take_back_more_than_was_billed() {
    // 1 Wh costs 0.0049, which rounds to nothing, and 2 Wh round to a kopeck.
    let mut world = khmelnytskyi();
    world.does("2026-02-11", declare("2026-03", "0.001"));
    world.tick("2026-02-20");
    world.does("2026-02-21", correct("2026-03", "0.002"));
    world.does("2026-02-22", correct("2026-03", "0"));
    assert_eq!(advances(&world, "2026-03"), ["0.00"; 3]);
}

#[test]
fn a_site_that_leaves_before_the_month_lowers_each_instalment_by_its_share() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::B, Group::B]);
    world.does("2026-02-11", declare_at(2, "2026-03", "30000"));
    world.tick("2026-02-20");
    world.does("2026-02-21", remove_site(2, "2026-03-01"));
    world.run_to("2026-02-23");
    assert_eq!(advances(&world, "2026-03"), ["235200.00", "-176400.00"]);
    assert_eq!(
        world.debts("2026-02-23"),
        ["2026-02-25 29400.00", "2026-03-10 5880.00", "2026-03-20 11760.00", "2026-03-30 11760.00"]
    );
}

#[test]
fn supply_starts_once_what_is_left_of_the_first_advance_is_paid() {
    let mut world = contract(MYKOLAIV, "2022-09-01", &[Group::B, Group::B]);
    world.tick("2022-08-20");
    world.does("2022-08-22", remove_site(2, "2022-09-01"));
    world.tick("2022-08-22");
    world.does("2022-08-25", pay("56400"));
    assert_eq!(world.supply_from("2022-08-25"), Some(the("2022-09-01")));
}

#[test]
fn credit_that_the_first_revision_made_out_of_nothing_cannot_be_refunded() {
    let mut world = half_invoiced();
    let (month, site, kwh, day) = (the("2026-04"), eic(1), the("0"), the("2026-04-02"));
    let lowered =
        world.at("2026-04-02").draft_under(1, month, &Purpose::VolumeCorrection { site, kwh }).unwrap().unwrap();
    assert_eq!(lowered.total(), the("-54420"));
    let event = ContractEvent { day, happened: Happened::InvoiceIssued(Box::new(lowered)) };
    world.events.push(event.clone());
    world.contract.evolve(event);
    world.refuses("2026-04-03", refund("27210.01"), "over-credit", "The most allowed is 27210.00");
    world.does("2026-04-03", refund("27210"));
}
