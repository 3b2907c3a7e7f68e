//! A missing or unusable input blocks one invoice, and is named. Statutory data says when it is out of date.

use crate::harness::*;

#[test]
fn missing_readings_block_the_final_until_they_come() {
    let mut world = dniprostal();
    world.tick("2023-04-01");
    world.assert_blocked(&format!("site {} has no readings for 2023-03", eic(1)));
    assert_eq!(world.blocked[0].month, Some(the("2023-03")));
    world.meter("2023-03", "10000");
    world.tick("2023-04-03");
    assert_eq!(world.issued(Final), ["2023-04-03 for 2023-03: 67200.00"]);
    assert!(world.blocked.is_empty());
}

#[test]
fn one_missing_hour_of_readings_is_named() {
    let mut world = dniprostal();
    world.meter_hours("2023-03", |day, hour| if (day, hour) == (27, 5) { -1 } else { 10 });
    world.tick("2023-04-01");
    world.assert_blocked("lack hour 5 of 2023-03-27");
    assert_eq!(world.issued(Final), NOTHING);
}

#[test]
fn a_monthly_figure_does_not_bill_an_hourly_site_or_another_contract() {
    for (mut world, month, closed, owner) in
        [(dniprostal(), "2023-03", "2023-04-01", "K-1"), (volyn(), "2025-03", "2025-04-04", "K-2")]
    {
        let readings = Readings::Monthly(vec![(the(owner), the("100"))]);
        world.facts.apply_to_site(eic(1), SiteEvent::ReadingsRecorded { month: the(month), readings });
        world.tick(closed);
        world.assert_blocked("has no readings");
    }
}

#[test]
fn a_blocked_month_holds_up_no_later_one() {
    let mut world = dniprostal();
    world.meter("2023-04", "10000");
    world.tick("2023-05-01");
    assert_eq!(world.issued(Final), ["2023-05-01 for 2023-04: 67200.00"]);
    assert_eq!(world.blocked.len(), 1);
}

#[test]
fn a_missing_plan_or_plan_hour_blocks_the_deviation() {
    let mut world = platforma();
    world.meter("2023-04", "10000");
    world.tick("2023-05-01");
    world.assert_blocked("no hourly plan for 2023-04");
    world.plan_hours("2023-05-02", "2023-04", |day, hour| if (day, hour) == (30, 24) { -1 } else { 10 }).unwrap();
    world.tick("2023-05-02");
    world.assert_blocked("lacks hour 24 of 2023-04-30");
    world.plan_hours("2023-05-03", "2023-04", |_, _| 10).unwrap();
    world.tick("2023-05-03");
    assert_eq!(world.last(Final).month, the("2023-04"));
}

#[test]
fn a_plan_with_a_gap_in_the_days_of_supply_blocks_the_advance() {
    for (first_planned, advances) in [(16, 1), (17, 0)] {
        let mut world = World::accepting("2023-02-10", application(PLATFORMA, "2023-03-16", &[Group::A]));
        world.plan_hours("2023-02-10", "2023-03", |day, _| if day < first_planned { -1 } else { 10 }).unwrap();
        world.tick("2023-02-20");
        assert_eq!((world.issued(Advance).len(), world.blocked.len()), (advances, 1 - advances));
    }
}

#[test]
fn one_reason_names_every_missing_series() {
    let mut world = signed(World::without_prices(), application(KHMELNYTSKYI, "2026-03-01", &[Group::A, Group::B]));
    world.tick("2026-02-20");
    world.assert_blocked("purchase-average has no value for 2026-01");
    world.tick("2026-04-01");
    for gap in ["no readings", "purchase has no hours", "profile has no hours", "supplier-costs has no value"] {
        assert!(world.blocked[0].reason.en.contains(gap), "{gap}");
    }
}

#[test]
fn a_missing_price_hour_or_distribution_tariff_is_named() {
    let mut world = signed(World::without_prices(), application(DNIPROSTAL, "2023-03-01", &[Group::A]));
    let hours = the::<Month>("2023-03").each_hour().filter(|at| *at != (the("2023-03-26"), 23));
    world.set("dam", SeriesValues::Hourly(hours.map(|at| (at, (4000.into(), None))).collect()));
    world.set_from("distribution/north", "2023-03-02", "1000");
    world.meter("2023-03", "10000");
    world.tick("2023-04-01");
    world.assert_blocked("dam lacks hour 23 of 2023-03-26");
    world.assert_blocked("distribution/north has no value on 2023-03-01");
}

#[test]
fn an_incentive_for_part_of_a_month_is_a_gap() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::A]);
    world.set("incentive", SeriesValues::Hourly([((the("2026-03-01"), 1), (1.into(), None))].into()));
    world.meter("2026-03", "10000");
    world.tick("2026-04-01");
    world.assert_blocked("incentive lacks hour 2 of 2026-03-01");
}

#[test]
fn a_profile_of_zeros_blocks_and_divides_nothing() {
    let mut world = khmelnytskyi();
    world.set_hours("profile", "2026-03", |_, _| 0);
    world.meter("2026-03", "10000");
    world.tick("2026-04-01");
    world.assert_blocked("profile adds up to nothing");
}

#[test]
fn prices_without_volumes_give_no_dam_average() {
    let mut world = mykolaiv();
    world.withdraw_month("dam-average", "2022-07");
    world.tick("2022-08-20");
    world.assert_blocked("dam-average is not set for 2022-07");
}

#[test]
fn an_advance_waits_for_every_site_to_declare() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::B, Group::B]);
    world.does("2026-03-01", declare_at(1, "2026-04", "10000"));
    world.tick("2026-03-20");
    world.assert_blocked(&format!("site {} has no declared volume for 2026-04", eic(2)));
}

#[test]
fn a_deemed_volume_waits_for_its_readings() {
    let mut world = volyn();
    world.tick("2025-03-20");
    world.assert_blocked("no readings for 2025-02");
}

#[test]
fn a_sum_of_a_trillion_hryvnias_blocks_its_invoice() {
    // 1 TWh at 833333 + 535 is 833.868 billion, and just over a trillion with VAT; at 832000 + 535, just under.
    for (price, finals) in [("832000", 1), ("833333", 0), ("999999999", 0)] {
        let mut world = volyn();
        world.set_month("purchase-average", "2025-03", price);
        world.meter("2025-03", "1000000000");
        world.tick("2025-04-04");
        assert_eq!(world.issued(Final).len(), finals);
        assert_eq!(world.blocked.iter().filter(|one| one.reason.en.contains("too large")).count(), 1 - finals);
    }
}

#[test]
fn the_largest_hours_at_the_largest_prices_block_and_do_not_wrap() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::A]);
    let largest = |_, _| the::<rust_decimal::Decimal>("999999999.99999999");
    world.set_hours("purchase", "2026-03", largest);
    world.set_hours("incentive", "2026-03", largest);
    world.meter_hours("2026-03", |_, _| 2_000_000);
    world.tick("2026-04-01");
    world.assert_blocked("too large");
}

#[test]
fn an_advance_price_too_large_to_store_blocks_the_advance() {
    let mut world = khmelnytskyi();
    world.set_month("purchase-average", "2026-01", "999999999");
    world.tick("2026-02-20");
    world.assert_blocked("too large");
}

#[test]
fn a_rate_or_index_used_past_its_known_day_names_the_command_that_updates_it() {
    for (name, command) in [("nbu-rate", "series set nbu-rate"), ("cpi", "series set cpi")] {
        let mut world = debtor();
        world.facts.apply(&CatalogEvent::KnownThrough { name: the(name), through: the("2023-05-30") });
        world.charges("2023-05-30");
        assert!(!world.told(command));
        world.charges("2023-05-31");
        assert!(world.told(command));
    }
}

#[test]
fn an_invoice_past_the_known_day_of_a_tariff_or_the_calendar_is_issued_with_a_note() {
    for (name, last_used) in [("transmission", "2023-03-31"), ("vat", "2023-03-31"), ("calendar", "2023-04-10")] {
        for (through, warned) in [(the::<Day>(last_used), false), (the::<Day>(last_used) - 1, true)] {
            let mut world = dniprostal();
            world.facts.apply(&CatalogEvent::KnownThrough { name: the(name), through });
            world.meter("2023-03", "10000");
            world.tick("2023-04-01");
            assert_eq!((world.issued(Final).len(), world.told(&format!("{name} is known only"))), (1, warned));
        }
    }
}

#[test]
fn a_series_refuses_an_hour_that_the_day_lacks_and_values_of_the_wrong_kind_or_scale() {
    let mut facts = MemoryFacts::new().unwrap();
    let mut refusal = |name: &str, values| match facts.set_series(&the(name), &values) {
        Err(Stop::Refused { code, .. }) => code,
        _ => "none",
    };
    let hour_25 = |day| SeriesValues::Hourly([((the(day), 25), (1.into(), None))].into());
    assert_eq!(refusal("dam", hour_25("2023-10-28")), "no-such-hour");
    assert_eq!(refusal("dam", hour_25("2023-10-29")), "none");
    assert_eq!(refusal("transmission", hour_25("2023-10-29")), "series-kind");
    assert_eq!(refusal("vat", SeriesValues::Dated([(the("2023-01-01"), the("0.2"))].into())), "out-of-range");
    assert_eq!(refusal("cpi", SeriesValues::Monthly([(the("2023-01"), the("1.3"))].into())), "out-of-range");
}
