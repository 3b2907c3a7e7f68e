//! What a month costs under each offer.

use rust_decimal::Decimal;

use crate::harness::*;

/// 10 kWh in each hour of the first half of the day, 30 kWh in each of the rest.
fn evening_load(_: u32, hour: usize) -> i32 {
    if hour <= 12 { 10 } else { 30 }
}

fn evening_prices(_: u32, hour: usize) -> i32 {
    if hour <= 12 { 2000 } else { 6000 }
}

/// A group A and a group B site in April 2026, with uneven prices.
fn khmelnytskyi_by_the_hour() -> World {
    let mut world = contract(KHMELNYTSKYI, "2026-04-01", &[Group::A, Group::B]);
    world.set_hours("purchase", "2026-04", evening_prices);
    world.set_hours("profile", "2026-04", |_, hour| if hour <= 12 { 2 } else { 1 });
    world.set_hours("incentive", "2026-04", |_, hour| Decimal::new(if hour <= 12 { 9 } else { 11 }, 1));
    world.meter_hours("2026-04", evening_load);
    world.meter_at(2, "2026-04", "1000");
    world.tick("2026-05-01");
    world
}

/// April 2023 with a plan of 100 kWh an hour, missed in the first four hours of each day.
fn platforma_off_plan() -> World {
    let mut world = platforma();
    world.plan_hours("2023-03-10", "2023-04", |_, _| 100).unwrap();
    world.meter_hours("2023-04", |_, hour| [110, 90, 115, 70].get(hour - 1).copied().unwrap_or(100));
    world.set_hours("dam", "2023-04", |_, hour| if hour == 4 { 1000 } else { 4000 });
    world.tick("2023-05-01");
    world
}

#[test]
fn khmelnytskyi_weights_group_a_by_its_hours_and_group_b_by_the_profile() {
    let world = khmelnytskyi_by_the_hour();
    // A: 3.6 MWh × 2000 × 0.9 + 10.8 MWh × 6000 × 1.1, and 14.4 MWh × 84.32, 20 and 500.
    let a = ["energy 77760.00", "margin 1214.21", "supplier-costs 288.00", "transmission 7200.00"];
    // B: 1 MWh × (2 × 2000 + 6000) / 3.
    let b = ["energy 3333.33", "margin 84.32", "supplier-costs 20.00", "transmission 500.00"];
    assert_eq!(lines(world.last(Final)), [a, b].concat());
    assert_eq!(sums(world.last(Final)), ["90399.86", "18079.97", "108479.83"]);
}

#[test]
fn the_mean_price_is_shown_for_each_group_to_five_decimals() {
    let world = khmelnytskyi_by_the_hour();
    let groups = &world.last(Final).usage.as_ref().unwrap().groups;
    // 86462.21 / 14400 = 6.004320…, and 3937.65 / 1000.
    assert_eq!([groups[0].mean_price, groups[1].mean_price], [Some(the("6.00432")), Some(the("3.93765"))]);
}

#[test]
fn a_month_with_no_incentive_at_all_has_a_coefficient_of_one() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::A]);
    world.meter("2026-03", "10000");
    world.tick("2026-04-01");
    assert_eq!(lines(world.last(Final))[0], "energy 40000.00");
}

#[test]
fn only_khmelnytskyi_spares_a_site_on_the_transmission_grid_its_tariff() {
    // Khmelnytskyi: 10 MWh × 4400, then × 4104.32. Volyn: 10 MWh × 4535 × 50%, then × 4535.
    for (offer, advance, net) in [(KHMELNYTSKYI, "44000", "41043.20"), (VOLYN, "22675", "45350")] {
        let mut application = application(offer, "2026-03-01", &[Group::B]);
        application.sites[0].grid = Grid::Tso;
        let mut world = signed(World::new(), application);
        world.meter("2026-03", "10000");
        world.run_to("2026-04-04");
        assert_eq!([world.last(Advance).net, world.last(Final).net], [the(advance), the(net)]);
    }
}

#[test]
fn volyn_bills_both_groups_at_the_months_average_from_the_4th() {
    let mut world = contract(VOLYN, "2025-04-01", &[Group::A]);
    world.set_month("purchase-average", "2025-04", "3000");
    world.meter_hours("2025-04", evening_load);
    world.run_to("2025-05-04");
    assert_eq!(lines(world.last(Final)), ["energy 43200.00", "margin 504.00", "transmission 7200.00"]);
    assert_eq!(world.last(Final).issued, the("2025-05-04"));
}

#[test]
fn mykolaiv_bills_deviation_to_group_a_alone() {
    let mut world = contract(MYKOLAIV, "2022-09-01", &[Group::A, Group::B]);
    world.set_month("dam-purchase-average", "2022-09", "3500");
    world.plan_hours("2022-08-11", "2022-09", |_, _| 10).unwrap();
    world.does("2022-08-11", pay("200000"));
    world.meter_hours("2022-09", evening_load);
    world.meter_at(2, "2022-09", "1000");
    world.run_to("2022-10-01");
    // 360 hours × (30 − 11) kWh × 4000 × 20%.
    let a = ["energy 57600.00", "deviation 5472.00", "margin 1440.00", "transmission 7200.00"];
    let b = ["energy 3500.00", "margin 200.00", "transmission 500.00"];
    assert_eq!(lines(world.last(Final)), [&a[..], &b].concat());
}

#[test]
fn dniprostal_bills_the_hourly_market_and_both_grids() {
    let mut world = contract(DNIPROSTAL, "2023-04-01", &[Group::A]);
    world.set_hours("dam", "2023-04", evening_prices);
    world.meter_hours("2023-04", evening_load);
    assert_eq!(world.tick("2023-04-30"), ["SupplyStarted"]);
    world.tick("2023-05-01");
    // 3.6 MWh × 2000 + 10.8 MWh × 6000.
    let billed = ["energy 72000.00", "margin 1440.00", "transmission 7200.00", "distribution 14400.00"];
    assert_eq!(lines(world.last(Final)), billed);
}

#[test]
fn deviation_is_free_within_a_tenth_of_the_plan_on_either_side() {
    // 30 days × 20% × (5 kWh × 4000 + 20 kWh × 1000).
    assert_eq!(lines(platforma_off_plan().last(Final))[1], "deviation 240.00");
}

#[test]
fn the_hours_of_a_month_add_up_to_its_lines() {
    for (world, day, month, columns) in
        [(khmelnytskyi_by_the_hour(), "2026-05-01", "2026-04", 2), (platforma_off_plan(), "2023-05-01", "2023-04", 2)]
    {
        assert_eq!(hourly_columns_checked(&world, day, month), columns);
    }
}

/// Holds each hourly column to its line of the latest final invoice, and counts the columns.
pub fn hourly_columns_checked(world: &World, day: &str, month: &str) -> usize {
    let mut checked = 0;
    for site in world.at(day).job(the(month)).unwrap().hours(&world.facts).unwrap() {
        for (at, column) in site.columns.iter().enumerate() {
            let sum: Decimal = site.hours.iter().map(|hour| hour.costs[at].cost).sum();
            let line =
                world.last(Final).lines.iter().find(|line| line.site == Some(site.site) && line.item == column.item);
            assert_eq!(sum.round_dp(2), line.unwrap().amount.hryvnias(), "{}", column.item);
            checked += 1;
        }
    }
    checked
}

#[test]
fn each_hour_of_a_short_or_long_day_has_its_own_price() {
    // 1 MWh in the last hour of the day of the change, priced 23 or 25, and 2 MWh in the next hour, priced 1.
    for (month, change, hours, closed, energy) in
        [("2023-03", 26, 23, "2023-04-01", "energy 25.00"), ("2023-10", 29, 25, "2023-11-01", "energy 27.00")]
    {
        let mut world = contract(DNIPROSTAL, &format!("{month}-01"), &[Group::A]);
        world.set_hours("dam", month, |_, hour| hour);
        world.meter_hours(month, |day, hour| match (day, hour) {
            at if at == (change, hours) => 1000,
            at if at == (change + 1, 1) => 2000,
            _ => 0,
        });
        world.tick(closed);
        assert_eq!(lines(world.last(Final))[0], energy);
    }
}

#[test]
fn a_negative_price_is_billed_as_it_is_and_its_half_kopeck_rounds_away_from_zero() {
    let mut world = dniprostal();
    world.set_hours("dam", "2023-03", |_, _| -1005);
    world.meter("2023-03", "1");
    world.tick("2023-04-01");
    assert_eq!(lines(world.last(Final)), ["energy -1.01", "margin 0.10", "transmission 0.50", "distribution 1.00"]);
    assert_eq!(sums(world.last(Final)), ["0.59", "0.12", "0.71"]);
}

#[test]
fn a_month_that_costs_less_than_nothing_leaves_credit() {
    let mut world = dniprostal();
    world.set_hours("dam", "2023-03", |_, _| -2600);
    world.meter("2023-03", "1000");
    world.tick("2023-04-01");
    assert_eq!(world.energy("2023-04-01"), ["0.00", "0.00", "1200.00"]);
}

#[test]
fn a_line_is_rounded_once_and_not_hour_by_hour() {
    let mut world = dniprostal();
    world.meter("2023-03", "0.743");
    world.tick("2023-04-01");
    // 743 hours of 1 Wh, each 0.004 UAH.
    assert_eq!(lines(world.last(Final))[0], "energy 2.97");
}

#[test]
fn only_the_days_of_supply_count() {
    let mut world = contract(DNIPROSTAL, "2023-04-11", &[Group::A]);
    world.does("2023-03-11", terminate("2023-04-21"));
    world.meter_hours("2023-04", |day, _| if day < 11 { -1 } else { day as i32 });
    world.tick("2023-05-01");
    // 24 hours × (11 + … + 20) kWh = 3.72 MWh.
    assert_eq!(lines(world.last(Final))[0], "energy 14880.00");
}

#[test]
fn a_profile_is_weighed_over_the_days_of_supply_alone() {
    let mut world = contract(KHMELNYTSKYI, "2026-04-16", &[Group::B]);
    world.set_hours("purchase", "2026-04", |day, _| if day < 16 { 9000 } else { 3000 });
    world.meter("2026-04", "1000");
    world.tick("2026-05-01");
    assert_eq!(lines(world.last(Final))[0], "energy 3000.00");
}

#[test]
fn a_tariff_change_follows_an_hourly_sites_days_and_spreads_a_monthly_sites_volume() {
    let mut world = contract(VOLYN, "2025-04-11", &[Group::A, Group::B]);
    world.set_from("transmission", "2025-04-26", "900");
    world.meter_hours("2025-04", |day, _| if day < 26 { 10 } else { 50 });
    world.meter_at(2, "2025-04", "9600");
    world.tick("2025-05-04");
    // A: 3.6 MWh × 500 + 6 MWh × 900. B: 9.6 MWh × (15 × 500 + 5 × 900) / 20.
    let billed = lines(world.last(Final));
    assert_eq!([&billed[2], &billed[5]], ["transmission 7200.00", "transmission 5760.00"]);
}

#[test]
fn an_operators_vat_rate_wins_over_the_built_in_one() {
    let mut world = dniprostal();
    world.set_from("vat", "2023-03-01", "7");
    world.meter("2023-03", "10000");
    world.tick("2023-04-01");
    assert_eq!(sums(world.last(Final)), ["56000.00", "3920.00", "59920.00"]);
}

#[test]
fn every_line_is_explained_with_its_clause_and_numbers() {
    let world = platforma_off_plan();
    let (bill, workings) = world.at("2023-05-01").job(the("2023-04")).unwrap().bill(&world.facts).unwrap();
    assert_eq!(bill.lines, world.last(Final).lines);
    assert!(workings.iter().map(|step| &step.item).eq(bill.lines.iter().map(|line| &line.item)));
    // 30 days × 2385 kWh.
    assert_eq!(
        (&*workings[2].clause.to_string(), &*workings[2].formula.en),
        ("§ 2", "71550 kWh × 500 UAH/MWh = 35775 UAH")
    );
}

#[test]
fn a_tick_goes_through_finals_fines_advances_claims_and_warnings_in_that_order() {
    let mut world = khmelnytskyi();
    world.tick("2026-02-20");
    world.does("2026-02-21", declare("2026-05", "10000"));
    world.meter("2026-03", "20000");
    world.meter("2026-04", "10000");
    let events = world.tick("2026-05-04");
    let issued: Vec<_> = world.contract.invoices[1..].iter().map(|one| (one.kind, one.month.number())).collect();
    assert_eq!(issued, [(Final, 3), (Final, 4), (Fine, 3), (Advance, 5), (LateCharges, 4)]);
    assert_eq!(events.last(), Some(&"WarningIssued"));
}

#[test]
fn a_draft_states_the_revision_that_it_was_made_under_and_an_unknown_one_is_refused() {
    let mut world = dniprostal();
    world.meter("2023-03", "10000");
    let under = |revision| world.at("2023-04-01").draft_under(revision, the("2023-03"), &Purpose::Final);
    let first = under(1).unwrap().unwrap();
    assert_eq!((first.rules, first.total()), (1, the("67200")));
    for unknown in [0, RULES_REVISION + 1] {
        assert!(matches!(under(unknown), Err(Stop::Refused { code: "unknown-revision", .. })), "{unknown}");
    }
}
