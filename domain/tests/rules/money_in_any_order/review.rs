//! Holds, and invoices that wait for approval.

use dohovir_domain::ReviewFlag;

use crate::harness::*;

fn approve(month: &str) -> Action {
    Action::Approve { month: the(month) }
}

fn waiting(world: &World) -> Vec<(String, Vec<ReviewFlag>)> {
    world.blocked.iter().map(|one| (one.month.unwrap().to_string(), one.flags.clone())).collect()
}

/// March's 9300 kWh, 300 a day, are invoiced and paid. A change of over 10% waits.
fn reviewed() -> World {
    let mut world = dniprostal();
    world.settle(|settings| settings.review_change_percent = 10);
    world.meter("2023-03", "9300");
    world.tick("2023-04-01");
    world.does("2023-04-03", pay("62496"));
    world
}

#[test]
fn a_held_contract_is_warned_but_not_invoiced_and_its_missed_claim_follows_the_release() {
    let mut world = debtor();
    world.does("2023-04-05", Action::Hold { reason: "a doubt".into() });
    world.records_nothing("2023-04-05", Action::Hold { reason: "a doubt".into() });
    world.meter("2023-04", "10000");
    world.run_to("2023-05-09");
    assert_eq!((world.contract.invoices.len(), world.days_of("WarningIssued")), (1, vec!["2023-04-11".into()]));
    assert_eq!(
        waiting(&world),
        [("2023-04".into(), vec![ReviewFlag::Held]), ("2023-04".into(), vec![ReviewFlag::Held])]
    );
    world.assert_blocked("contract release K-1");
    world.does("2023-05-10", Action::Release);
    world.records_nothing("2023-05-10", Action::Release);
    world.tick("2023-05-10");
    assert_eq!(world.issued(LateCharges), ["2023-05-10 for 2023-04: 1454.47"]);
}

#[test]
fn a_change_of_exactly_the_limit_goes_and_a_watt_hour_more_waits() {
    for (kwh, waits) in [("9900", false), ("9900.001", true), ("8100", false), ("8099.999", true)] {
        let mut world = reviewed();
        world.meter("2023-04", kwh);
        world.tick("2023-05-01");
        assert_eq!(
            waiting(&world),
            Vec::from_iter(waits.then(|| ("2023-04".into(), vec![ReviewFlag::Volume]))),
            "{kwh}"
        );
    }
}

#[test]
fn a_mean_price_that_jumps_waits_and_so_does_a_first_month_of_nothing() {
    let mut world = reviewed();
    world.meter("2023-04", "9000");
    world.set_hours("dam", "2023-04", |_, _| 4561);
    world.tick("2023-05-01");
    assert_eq!(waiting(&world), [("2023-04".into(), vec![ReviewFlag::Price])]);

    let mut world = dniprostal();
    world.settle(|settings| settings.review_change_percent = 10);
    world.meter("2023-03", "0");
    world.tick("2023-04-01");
    assert_eq!(waiting(&world), [("2023-03".into(), vec![ReviewFlag::Zero])]);
}

#[test]
fn an_approval_is_for_one_total_and_one_invoice() {
    let mut world = reviewed();
    world.settle(|settings| settings.review_corrections = true);
    world.records_nothing("2023-04-05", approve("2023-03"));
    for (day, kwh) in [("2023-04-05", "10300"), ("2023-04-06", "11300")] {
        world.meter("2023-03", kwh);
        world.tick(day);
        assert_eq!(waiting(&world), [("2023-03".into(), vec![ReviewFlag::Correction])]);
        world.does(day, approve("2023-03"));
        world.records_nothing(day, approve("2023-03"));
        world.tick(day);
    }
    assert_eq!(world.issued(Correction), ["2023-04-05 for 2023-03: 6720.00", "2023-04-06 for 2023-03: 6720.00"]);
    world.meter("2023-03", "9300");
    world.does("2023-04-07", approve("2023-03"));
    world.meter("2023-03", "9301");
    assert_eq!(world.tick("2023-04-07"), NOTHING);
}
