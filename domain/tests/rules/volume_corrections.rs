//! Changing a month's volume after its advance.

use crate::harness::*;

/// The advance is 58800, and a further MWh is 5880.
fn khmelnytskyi_invoiced() -> World {
    let mut world = khmelnytskyi();
    world.tick("2026-02-20");
    world
}

/// The advance is 27210, and a further MWh is 5442.
fn volyn_invoiced() -> World {
    let mut world = volyn();
    world.tick("2025-02-20");
    world
}

#[test]
fn before_the_advance_a_request_simply_declares() {
    assert_eq!(volyn().does("2025-02-15", correct("2025-03", "5000")), ["VolumeDeclared"]);
}

#[test]
fn khmelnytskyis_correction_takes_effect_when_the_whole_corrected_advance_is_covered() {
    let mut world = khmelnytskyi_invoiced();
    world.set_month("purchase-average", "2026-01", "9000");
    world.does("2026-03-02", correct("2026-03", "11000"));
    world.does("2026-03-03", pay("64679.99"));
    assert_eq!(world.declared("2026-03-03", "2026-03"), "10000");
    assert_eq!(world.does("2026-03-07", pay("0.01")), ["PaymentReceived", "InvoiceIssued", "VolumeCorrected"]);
    // At the first advance's price, and due that day though it is a Saturday.
    assert_eq!(sums(world.last(Advance)), ["4900.00", "980.00", "5880.00"]);
    assert_eq!(payable(world.last(Advance)), ["2026-03-07 5880.00"]);
    assert_eq!(world.declared("2026-03-07", "2026-03"), "11000");
    assert_eq!(world.energy("2026-03-07"), SETTLED);
}

#[test]
fn a_correction_down_shrinks_the_advance_once_the_rest_is_paid() {
    let mut world = khmelnytskyi_invoiced();
    world.does("2026-02-24", pay("52920"));
    world.does("2026-03-02", correct("2026-03", "9000"));
    assert_eq!(world.issued(Advance)[1], "2026-03-02 for 2026-03: -5880.00");
    assert_eq!(world.energy("2026-03-02"), SETTLED);
}

#[test]
fn money_for_another_month_does_not_cover_it() {
    let mut world = khmelnytskyi_invoiced();
    world.does("2026-03-02", correct("2026-03", "11000"));
    world.does("2026-03-03", pay_for("2026-04", "70000"));
    assert_eq!(world.issued(Advance).len(), 1);
    world.does("2026-03-04", pay_for("2026-03", "70000"));
    assert_eq!(world.days_of("VolumeCorrected"), ["2026-03-04"]);
}

#[test]
fn khmelnytskyi_takes_a_request_through_the_25th() {
    let mut world = khmelnytskyi_invoiced();
    world.refuses("2026-03-26", correct("2026-03", "11000"), "past-cut-off", "2026-03-25");
    world.does("2026-03-25", correct("2026-03", "11000"));
    assert_eq!(world.days_of("VolumeCorrectionRequested"), ["2026-03-25"]);
}

#[test]
fn a_correction_not_paid_for_by_the_cut_off_lapses_and_nothing_was_owed_for_it() {
    for (paid, declared, credit) in [("2026-03-25", "11000", "0.00"), ("2026-03-26", "10000", "5880.00")] {
        let mut world = khmelnytskyi_invoiced();
        world.does("2026-03-02", correct("2026-03", "11000"));
        assert_eq!(world.energy("2026-03-24")[0], "58800.00");
        world.does(paid, pay("64680"));
        assert_eq!(world.declared("2026-03-31", "2026-03"), declared);
        assert_eq!(world.energy("2026-03-31"), ["0.00", "0.00", credit]);
    }
}

#[test]
fn a_payment_recorded_late_revives_a_lapsed_correction_at_once_and_undoes_its_fine() {
    let mut world = khmelnytskyi_invoiced();
    world.does("2026-03-02", correct("2026-03", "12000"));
    world.meter("2026-03", "12000");
    world.run_to("2026-04-02");
    assert_eq!(world.days_of("VolumeCorrectionLapsed"), ["2026-03-26"]);
    world.does("2026-03-20", pay("70560"));
    assert_eq!(world.days_of("VolumeCorrected"), ["2026-03-20"]);
    // 70560 less 12 MWh × 4604.32 × 1.2.
    assert_eq!(world.energy("2026-04-02"), ["0.00", "0.00", "4257.79"]);
    world.run_to("2026-04-03");
    assert_eq!(world.issued(Fine), ["2026-04-01 for 2026-03: 920.86", "2026-04-03 for 2026-03: -920.86"]);
}

#[test]
fn a_new_request_replaces_the_pending_one_and_the_old_volume_withdraws_it() {
    let mut world = khmelnytskyi_invoiced();
    world.does("2026-03-02", correct("2026-03", "11000"));
    world.does("2026-03-03", correct("2026-03", "12000"));
    world.records_nothing("2026-03-03", correct("2026-03", "12000"));
    assert_eq!(world.does("2026-03-04", pay("64680")), ["PaymentReceived"]);
    assert_eq!(world.does("2026-03-05", correct("2026-03", "10000")), ["VolumeCorrectionWithdrawn"]);
    assert_eq!(world.does("2026-03-06", pay("10000")), ["PaymentReceived"]);
}

#[test]
fn one_sites_cut_pays_for_anothers_rise_from_the_day_of_the_cut() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::B, Group::B]);
    world.tick("2026-02-20");
    world.does("2026-02-24", pay("117600"));
    world.does("2026-03-02", correct_at(1, "2026-03", "11000"));
    world.does("2026-03-09", correct_at(2, "2026-03", "9000"));
    assert_eq!(world.issued(Advance)[1..], ["2026-03-09 for 2026-03: -5880.00", "2026-03-09 for 2026-03: 5880.00"]);
}

#[test]
fn volyn_needs_the_advance_and_the_whole_price_of_the_added_volume() {
    let mut world = volyn_invoiced();
    world.does("2025-03-03", correct("2025-03", "11000"));
    assert_eq!(world.does("2025-03-04", pay("32651.99")), ["PaymentReceived"]);
    world.does("2025-03-05", pay("0.01"));
    assert_eq!(world.issued(Advance)[1], "2025-03-05 for 2025-03: 5442.00");
}

#[test]
fn volyn_corrects_only_upwards_and_by_15_percent_in_all() {
    let mut world = volyn_invoiced();
    world.does("2025-02-24", pay("100000"));
    world.refuses("2025-03-03", correct("2025-03", "9999.999"), "only-up", "10000");
    world.does("2025-03-03", correct("2025-03", "11000"));
    world.refuses("2025-03-04", correct("2025-03", "11500.001"), "too-large", "11500 kWh");
    world.does("2025-03-04", correct("2025-03", "11500"));
    assert_eq!(world.declared("2025-03-04", "2025-03"), "11500");
}

#[test]
fn volyns_15_percent_is_the_whole_contracts() {
    let mut world = contract(VOLYN, "2025-03-01", &[Group::B, Group::B]);
    world.tick("2025-02-20");
    world.does("2025-03-03", correct_at(1, "2025-03", "12500"));
    world.refuses("2025-03-04", correct_at(2, "2025-03", "10500.001"), "too-large", "10500 kWh");
    assert_eq!(world.does("2025-03-04", correct_at(2, "2025-03", "10500")), ["VolumeCorrectionRequested"]);
}

#[test]
fn volyn_needs_five_working_days_before_the_next_month() {
    // 25, 26, 27, 28 and 31 March.
    let mut world = volyn_invoiced();
    world.refuses("2025-03-26", correct("2025-03", "11000"), "past-cut-off", "2025-03-25");
    world.does("2025-03-25", correct("2025-03", "11000"));
    assert_eq!(world.days_of("VolumeCorrectionRequested"), ["2025-03-25"]);
}

#[test]
fn the_other_offers_correct_at_once_until_the_month_ends_and_the_advance_stays() {
    for (mut world, advances) in [(platforma(), 1), (dniprostal(), 0)] {
        world.refuses("2023-04-01", correct("2023-03", "50000"), "past-cut-off", "2023-03-31");
        world.does("2023-03-31", correct("2023-03", "50000"));
        assert_eq!(world.declared("2023-03-31", "2023-03"), "50000");
        assert_eq!(world.issued(Advance).len(), advances);
    }
}

#[test]
fn a_plan_is_corrected_only_for_days_after_the_request_and_then_sets_the_deviation() {
    let mut world = platforma();
    world.plan_hours("2023-03-10", "2023-04", |_, _| 10).unwrap();
    world.tick("2023-03-20");
    let doubled_from_the_16th = |day, _| if day < 16 { 10 } else { 20 };
    let late = world.plan_hours("2023-04-16", "2023-04", doubled_from_the_16th);
    assert!(matches!(late, Err(Stop::Refused { code: "plan-passed", .. })), "{late:?}");
    world.plan_hours("2023-04-15", "2023-04", doubled_from_the_16th).unwrap();
    assert_eq!(world.declared("2023-04-15", "2023-04"), "10800");
    world.meter_hours("2023-04", doubled_from_the_16th);
    world.tick("2023-05-01");
    assert_eq!(lines(world.last(Final))[..2], ["energy 43200.00", "margin 5400.00"]);
}

#[test]
fn where_a_correction_must_be_paid_for_a_new_plan_is_a_request() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::A]);
    world.tick("2026-02-20");
    world.plan("2026-02-23", "2026-03", "11000");
    assert_eq!(world.days_of("VolumeCorrectionRequested"), ["2026-02-23"]);
    assert_eq!(world.declared("2026-02-23", "2026-03"), "10000");
}
