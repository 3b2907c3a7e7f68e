//! When supply starts, and what becomes of an application whose supply never does.

use crate::harness::*;

fn awaiting_restoration(offer: &str) -> World {
    let mut application = application(offer, "2026-03-01", &[Group::B]);
    application.sites[0].disconnected = true;
    signed(World::new(), application)
}

#[test]
fn khmelnytskyi_starts_no_sooner_than_the_day_after_the_application() {
    for (applied, from) in [("2026-03-09", "2026-03-10"), ("2026-03-10", "2026-03-11")] {
        let world = World::accepting(applied, application(KHMELNYTSKYI, "2026-03-10", &[Group::B]));
        assert_eq!(world.supply_from(applied), Some(the(from)));
        assert_eq!([world.status(applied), world.status(from)], [Status::Pending, Status::Active]);
    }
}

#[test]
fn volyn_and_dniprostal_start_on_the_start_day() {
    for offer in [VOLYN, DNIPROSTAL] {
        let world = World::accepting("2023-03-10", application(offer, "2023-03-10", &[Group::A]));
        assert_eq!(world.days_of("SupplyStarted"), ["2023-03-10"]);
    }
}

#[test]
fn supply_starts_the_day_after_the_first_advance_is_paid_in_full() {
    let mut world = mykolaiv();
    world.run_to("2022-09-06");
    world.does("2022-09-06", pay("56399.99"));
    assert_eq!(world.supply_from("2022-09-06"), None);
    world.does("2022-09-08", pay("0.01"));
    assert_eq!(world.supply_from("2022-09-08"), Some(the("2022-09-09")));
}

#[test]
fn paying_early_does_not_bring_the_start_forward() {
    assert_eq!(platforma().supply_from("2023-02-27"), Some(the("2023-03-01")));
}

#[test]
fn the_first_advance_is_never_overdue_and_no_other_is_issued_until_it_is_paid() {
    let mut world = mykolaiv();
    world.does("2022-09-01", declare("2022-10", "10000"));
    world.run_to("2022-09-25");
    assert_eq!(world.energy("2022-09-25"), ["56400.00", "0.00", "0.00"]);
    assert_eq!(world.charges("2022-09-25"), SETTLED);
    world.does("2022-09-25", pay("56400"));
    world.run_to("2022-09-26");
    assert_eq!(world.issued(Advance), ["2022-08-20 for 2022-09: 56400.00", "2022-09-26 for 2022-10: 56400.00"]);
    assert_eq!(world.charges("2022-09-26"), SETTLED);
}

#[test]
fn paying_on_the_eve_of_the_months_last_day_starts_supply_and_a_day_later_lapses() {
    for (paid, status) in [("2022-09-29", Status::Active), ("2022-09-30", Status::Lapsed)] {
        let mut world = mykolaiv();
        world.run_to(paid);
        world.does(paid, pay("56400"));
        world.run_to("2022-10-01");
        assert_eq!(world.status("2022-10-01"), status);
    }
}

#[test]
fn a_lapse_takes_the_advance_back_and_leaves_what_was_paid_as_credit() {
    let mut world = mykolaiv();
    world.does("2022-08-15", pay_for("2022-09", "6400"));
    world.run_to("2022-10-25");
    assert_eq!([world.status("2022-09-30"), world.status("2022-10-01")], [Status::Pending, Status::Lapsed]);
    assert_eq!(world.issued(Advance), ["2022-08-20 for 2022-09: 56400.00", "2022-10-01 for 2022-09: -56400.00"]);
    assert_eq!(world.energy("2022-10-01"), ["0.00", "0.00", "6400.00"]);
}

#[test]
fn a_first_advance_that_is_recorded_late_undoes_the_lapse() {
    let mut world = mykolaiv();
    world.run_to("2022-10-02");
    world.does("2022-08-30", pay("56400"));
    world.meter("2022-09", "10000");
    world.run_to("2022-10-03");
    assert_eq!(world.status("2022-10-03"), Status::Active);
    assert_eq!(world.issued(Final), ["2022-10-03 for 2022-09: 56400.00"]);
    assert_eq!(world.energy("2022-10-03"), SETTLED);
}

#[test]
fn a_contract_that_ends_before_its_first_advance_is_paid_owes_no_advance() {
    let mut world = mykolaiv();
    world.run_to("2022-08-21");
    world.does("2022-08-21", terminate("2022-09-15"));
    world.run_to("2022-10-05");
    assert_eq!(world.issued(Advance), ["2022-08-20 for 2022-09: 56400.00", "2022-09-15 for 2022-09: -56400.00"]);
    assert_eq!(world.energy("2022-10-05"), SETTLED);
}

#[test]
fn a_fine_for_short_notice_waits_until_the_first_advance_is_paid() {
    let mut world = World::accepting("2022-09-02", application(MYKOLAIV, "2022-09-05", &[Group::B]));
    world.does("2022-09-02", declare("2022-09", "10000"));
    world.does("2022-09-02", terminate("2022-09-20"));
    world.tick("2022-09-02");
    assert_eq!(world.issued(Fine), NOTHING);
    world.does("2022-09-02", pay("56400"));
    assert_eq!(world.supply_from("2022-09-02"), Some(the("2022-09-05")));
    world.tick("2022-09-03");
    assert_eq!(world.issued(Fine), ["2022-09-03 for 2022-09: 47000.00"]);
}

#[test]
fn a_start_whose_month_is_over_cannot_wait_for_an_advance() {
    let late = || accept(application(MYKOLAIV, "2022-09-01", &[Group::B]));
    let mut world = World::new();
    world.refuses("2022-10-01", late(), "start-passed", "2022-10-01");
    assert_eq!(world.does("2022-09-30", late()), ["Accepted"]);
}

#[test]
fn under_khmelnytskyi_a_disconnected_site_is_supplied_from_its_restoration() {
    let mut world = awaiting_restoration(KHMELNYTSKYI);
    assert_eq!((world.status("2026-03-11"), world.supply_from("2026-03-11")), (Status::Pending, None));
    assert_eq!(world.does("2026-03-12", Action::RestoreSite { site: None }), ["SiteRestored", "SupplyStarted"]);
    assert_eq!(world.supply_from("2026-03-12"), Some(the("2026-03-12")));
    world.records_nothing("2026-03-13", Action::RestoreSite { site: None });
}

#[test]
fn no_advance_is_issued_while_the_site_waits_for_its_restoration() {
    let mut world = awaiting_restoration(KHMELNYTSKYI);
    world.run_to("2026-03-11");
    world.does("2026-03-12", Action::RestoreSite { site: None });
    world.run_to("2026-03-12");
    assert_eq!(world.issued(Advance), ["2026-03-12 for 2026-03: 58800.00"]);
}

#[test]
fn the_other_offers_do_not_wait_for_a_restoration() {
    assert_eq!(awaiting_restoration(VOLYN).status("2026-03-01"), Status::Active);
}

#[test]
fn a_site_that_was_connected_cannot_be_restored() {
    khmelnytskyi().refuses("2026-03-02", Action::RestoreSite { site: None }, "not-disconnected", "reconnect");
}

#[test]
fn a_first_advance_that_credit_pays_on_the_contracts_last_day_is_taken_back_by_the_same_tick() {
    let mut world = mykolaiv();
    world.does("2022-08-10", pay("56400"));
    world.does("2022-08-10", terminate("2022-09-15"));
    world.tick("2022-09-14");
    assert_eq!(world.issued(Advance), ["2022-09-14 for 2022-09: 56400.00", "2022-09-14 for 2022-09: -56400.00"]);
}
