//! Fines for a missed volume, and for leaving at short notice.

use crate::harness::*;

fn khmelnytskyi_using(kwh: &str) -> World {
    let mut world = khmelnytskyi();
    world.meter("2026-03", kwh);
    world.tick("2026-04-01");
    world
}

fn volyn_using(kwh: &str) -> World {
    let mut world = volyn();
    world.meter("2025-03", kwh);
    world.tick("2025-04-04");
    world
}

#[test]
fn khmelnytskyi_fines_a_tenth_of_the_whole_excess_once_it_is_over_a_tenth() {
    assert_eq!(khmelnytskyi_using("11000").issued(Fine), NOTHING);
    // 10% × 1.000001 MWh × 4604.32.
    let world = khmelnytskyi_using("11000.001");
    assert_eq!(lines(world.last(Fine)), ["over-consumption 460.43"]);
    assert_eq!(payable(world.last(Fine)), ["2026-04-08 460.43"]);
    assert_eq!(world.last(Fine).lines[0].site, None);
    assert_eq!(world.sanctions("2026-04-01"), ["460.43", "0.00", "0.00"]);
}

#[test]
fn the_excess_is_the_whole_contracts() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::B, Group::B]);
    world.meter_at(1, "2026-03", "15000");
    world.meter_at(2, "2026-03", "7000");
    world.tick("2026-04-01");
    assert_eq!((world.issued(Final).len(), world.issued(Fine).len()), (1, 0));
}

#[test]
fn with_nothing_declared_there_is_no_excess() {
    let mut world = khmelnytskyi();
    world.meter("2026-04", "50000");
    world.tick("2026-05-01");
    assert_eq!((world.issued(Final).len(), world.issued(Fine).len()), (1, 0));
}

#[test]
fn a_new_reading_corrects_the_fine_by_a_further_fine() {
    let mut world = khmelnytskyi_using("12000");
    for (day, kwh) in [("2026-04-02", "13000"), ("2026-04-03", "11000")] {
        world.meter("2026-03", kwh);
        world.tick(day);
    }
    // 920.864, then 1381.296, then nothing.
    let fines =
        ["2026-04-01 for 2026-03: 920.86", "2026-04-02 for 2026-03: 460.44", "2026-04-03 for 2026-03: -1381.30"];
    assert_eq!(world.issued(Fine), fines);
    assert_eq!(world.sanctions("2026-04-03"), SETTLED);
}

#[test]
fn volyn_fines_the_whole_excess_only_once_an_operator_imposes_it() {
    let mut world = volyn_using("12000");
    assert_eq!(world.issued(Fine), NOTHING);
    world.does("2025-04-07", impose_fine("2025-03"));
    world.records_nothing("2025-04-07", impose_fine("2025-03"));
    world.tick("2025-04-08");
    // 2 MWh × 4535.
    assert_eq!(world.issued(Fine), ["2025-04-08 for 2025-03: 9070.00"]);
}

#[test]
fn volyns_fine_cannot_be_imposed_at_five_percent_over() {
    volyn_using("10500").refuses("2025-04-07", impose_fine("2025-03"), "not-over", "5%");
    assert_eq!(volyn_using("10500.001").does("2025-04-07", impose_fine("2025-03")), ["FineImposed"]);
}

#[test]
fn imposing_a_fine_needs_an_invoiced_month_and_an_offer_that_has_one() {
    volyn().refuses("2025-04-07", impose_fine("2025-03"), "not-invoiced", "2025-03");
    khmelnytskyi_using("12000").refuses("2026-04-02", impose_fine("2026-03"), "no-such-fine", "2026-03");
}

#[test]
fn platformas_no_consumption_fine_takes_the_place_of_the_deviation() {
    let mut world = platforma();
    world.set_month("dam-average", "2023-03", "3000");
    world.meter("2023-03", "0");
    world.tick("2023-04-01");
    assert_eq!(lines(world.last(Final)), NOTHING);
    // 10% × 10 MWh × 3000.
    assert_eq!(lines(world.last(Fine)), ["no-consumption 3000.00"]);

    world.meter("2023-03", "0.001");
    world.tick("2023-04-02");
    // 20% × 4000 × (9 MWh − 1 Wh) = 7199.9992.
    assert_eq!(lines(world.last(Correction)), ["deviation 7200.00"]);
    assert_eq!(lines(world.last(Fine)), ["no-consumption -3000.00"]);
}

#[test]
fn one_idle_site_of_two_pays_deviation_and_no_fine() {
    let mut world = contract(PLATFORMA, "2023-03-01", &[Group::A, Group::A]);
    world.does("2023-02-10", pay("144000"));
    world.meter_at(1, "2023-03", "0");
    world.meter_at(2, "2023-03", "10000");
    world.run_to("2023-04-01");
    assert_eq!(lines(world.last(Final))[0], "deviation 7200.00");
    assert_eq!(world.issued(Fine), NOTHING);
}

#[test]
fn nothing_planned_and_nothing_consumed_costs_no_fine() {
    let mut world = platforma();
    world.plan("2023-02-27", "2023-03", "0");
    world.meter("2023-03", "0");
    world.tick("2023-04-01");
    assert_eq!((world.issued(Final).len(), world.issued(Fine).len()), (1, 0));
}

#[test]
fn notice_of_exactly_21_days_costs_no_fine() {
    let mut world = platforma();
    world.does("2023-03-06", terminate("2023-03-27"));
    world.run_to("2023-03-31");
    assert_eq!(world.issued(Fine), NOTHING);
}

#[test]
fn notice_of_20_days_costs_the_notice_months_declared_volume_at_its_advance_price() {
    let mut paid_up = mykolaiv();
    paid_up.does("2022-08-10", pay("56400"));
    paid_up.run_to("2022-09-01");
    for (mut world, noticed, from, fine) in [
        (platforma(), "2023-03-20", "2023-04-09", "2023-03-20 for 2023-03: 60000.00"),
        (dniprostal(), "2023-03-20", "2023-04-09", "2023-03-20 for 2023-03: 56000.00"),
        (paid_up, "2022-09-20", "2022-10-10", "2022-09-20 for 2022-09: 47000.00"),
    ] {
        world.does(noticed, terminate(from));
        world.run_to(from);
        assert_eq!(world.issued(Fine), [fine]);
    }
}

#[test]
fn with_nothing_declared_the_termination_fine_waits() {
    let mut world = debtor();
    world.does("2023-04-03", terminate("2023-04-10"));
    world.tick("2023-04-03");
    world.assert_blocked("needs the declared volume");
    world.does("2023-04-04", declare("2023-04", "1000"));
    world.tick("2023-04-04");
    assert_eq!(lines(world.last(Fine)), ["early-termination 5600.00"]);
}

#[test]
fn volyn_charges_the_bill_of_the_month_before_the_last_with_its_corrections_and_vat() {
    let mut world = volyn_using("10000");
    world.meter("2025-03", "11000");
    // The last day of supply is 30 April, so the month is March: 11 MWh × 4535 × 1.2.
    world.does("2025-04-15", terminate("2025-05-01"));
    world.tick("2025-04-15");
    assert_eq!(world.issued(Fine), ["2025-04-15 for 2025-04: 59862.00"]);
}

#[test]
fn volyns_termination_fine_waits_for_that_bill() {
    let mut world = volyn_using("10000");
    world.does("2025-04-15", terminate("2025-05-02"));
    world.run_to("2025-05-03");
    world.assert_blocked("needs the final invoice for 2025-04");
    world.meter("2025-04", "1000");
    world.run_to("2025-05-04");
    assert_eq!(world.issued(Fine), ["2025-05-04 for 2025-04: 5442.00"]);
}

#[test]
fn khmelnytskyi_has_no_termination_fine() {
    let mut world = khmelnytskyi();
    world.does("2026-03-10", terminate("2026-03-11"));
    world.run_to("2026-03-12");
    assert_eq!((world.status("2026-03-11"), world.issued(Fine).len()), (Status::Ended, 0));
}

#[test]
fn the_suppliers_termination_costs_the_consumer_no_fine() {
    let mut world = dniprostal();
    world.does("2023-03-10", Action::Terminate { from: the("2023-03-11"), by: Party::Supplier, reason: None });
    world.run_to("2023-03-12");
    assert_eq!((world.status("2023-03-11"), world.issued(Fine).len()), (Status::Ended, 0));
}
