//! Each offer in `examples/offers` bills a month from its file alone.

use crate::final_invoices::hourly_columns_checked;
use crate::harness::*;

/// Publishes the file, and gives an application to it.
fn published(id: &str, start: &str, group: Group) -> (World, Application) {
    let path = format!("{}/../examples/offers/{id}.toml", env!("CARGO_MANIFEST_DIR"));
    let mut world = World::new();
    world.publish("2026-01-01", &std::fs::read_to_string(path).unwrap());
    (world, application(id, start, &[group]))
}

fn joined(id: &str, start: &str, group: Group, terms: &[(&str, &str)]) -> World {
    let (world, application) = published(id, start, group);
    let terms = terms.iter().map(|(name, price)| (the(name), the(price))).collect();
    signed(world, Application { terms, ..application })
}

#[test]
fn a_fixed_price_plus_distribution() {
    let mut world = joined("fixed-price", "2026-03-01", Group::B, &[]);
    world.meter("2026-03", "1234.5");
    world.run_to("2026-04-01");
    // 1234.5 × 7.25 = 8950.125.
    assert_eq!(lines(world.last(Final)), ["energy 8950.13", "distribution 1234.50"]);
    assert_eq!(payable(world.last(Final)), ["2026-04-08 12221.56"]);
}

#[test]
fn an_advance_at_the_consumers_own_last_price_times_a_coefficient() {
    let mut world = joined("own-price-advance", "2026-03-01", Group::B, &[]);
    world.set_month("purchase-average", "2026-03", "5000");
    world.does("2026-02-10", declare("2026-05", "20000"));
    world.meter("2026-03", "9000");
    world.run_to("2026-04-20");
    // With no month invoiced, 10 MWh × (4000 + 120 + 500); then 20 MWh × (5000 + 120 + 500) × 1.05. Both × 1.2.
    assert_eq!(world.issued(Advance), ["2026-02-20 for 2026-03: 55440.00", "2026-04-20 for 2026-05: 141624.00"]);
    assert_eq!(lines(world.last(Final)), ["energy 45000.00", "margin 1080.00", "transmission 4500.00"]);
}

#[test]
fn a_base_price_indexed_from_the_month_of_signing() {
    let mut world = joined("indexed", "2026-03-01", Group::B, &[("base_price", "5 UAH/kWh")]);
    world.set_month("dam-average", "2026-02", "4500");
    world.set_month("dam-average", "2026-03", "5000");
    world.meter("2026-03", "100000");
    world.tick("2026-04-01");
    // 100 MWh × 5000 × 5000 / 4500 × 1.04 = 577777.77…
    assert_eq!(lines(world.last(Final)), ["energy 577777.78", "transmission 50000.00"]);
}

#[test]
fn the_indexed_offer_is_for_80_mwh_a_month_or_more() {
    let (mut world, mut application) = published("indexed", "2026-03-01", Group::B);
    application.terms = [(the("base_price"), the("5 UAH/kWh"))].into();
    application.consumer.annual_kwh = Some(the("959999.999"));
    world.refuses("2026-02-10", accept(application.clone()), "too-small", "80000 kWh");
    application.consumer.annual_kwh = Some(the("960000"));
    assert_eq!(world.does("2026-02-10", accept(application)), ["Accepted"]);
}

#[test]
fn the_plan_at_the_market_price_and_its_misses_at_balancing_prices() {
    let mut world = joined("balancing", "2026-04-01", Group::A, &[]);
    world.plan_hours("2026-03-11", "2026-04", |_, _| 100).unwrap();
    world.meter_hours("2026-04", |_, hour| [130, 80].get(hour - 1).copied().unwrap_or(100));
    world.set_hours("balancing-up", "2026-04", |_, hour| 6000 + hour);
    world.set_hours("balancing-down", "2026-04", |_, hour| 1000 + hour);
    world.tick("2026-05-01");
    // 72 MWh × 4000; 0.9 MWh × 6001; 0.6 MWh × 1002; 3% of 292799.70; 72.3 MWh × 500.
    let billed = ["energy 288000.00", "excess 5400.90", "shortfall -601.20", "margin 8783.99", "transmission 36150.00"];
    assert_eq!(lines(world.last(Final)), billed);
    assert_eq!(hourly_columns_checked(&world, "2026-05-01", "2026-04"), 3);
}

#[test]
fn a_public_buyer_pays_no_advance_and_has_ten_working_days_from_receipt() {
    let mut world = joined("public-buyer", "2026-03-01", Group::B, &[("tender_price", "6.5 UAH/kWh")]);
    world.meter("2026-03", "10000");
    world.run_to("2026-04-01");
    assert_eq!(world.issued(Advance), NOTHING);
    // 10 MWh × (6500 + 500) × 1.2.
    assert_eq!(payable(world.last(Final)), ["2026-04-15 84000.00"]);
    world.does("2026-04-10", deliver(0));
    assert_eq!(world.debts("2026-04-10"), ["2026-04-24 84000.00"]);
    assert_eq!(world.at("2026-04-10").offer().unwrap().final_invoice.owed_by_day, Some(12));
    assert_eq!(world.status("2027-01-01"), Status::Ended);
}

#[test]
fn day_and_night_zones_follow_kyivs_clock_through_its_changes() {
    // 10 kWh in the day's 7th hour. That is the night's last, from 6:00, except on 29 March, when it starts at 7:00.
    // 1 kWh in the 8th. That is the day's first, except on 25 October, when it starts at 6:00.
    // March: (30 × 5 + 10 + 31) × 6. October: (31 × 5 + 30 + 0.5) × 6.
    for (month, closed, energy) in
        [("2026-03", "2026-04-01", "energy 1146.00"), ("2026-10", "2026-11-01", "energy 1113.00")]
    {
        let mut world = joined("day-night", &format!("{month}-01"), Group::A, &[]);
        world.meter_hours(month, |_, hour| match hour {
            7 => 10,
            8 => 1,
            _ => 0,
        });
        world.tick(closed);
        assert_eq!(lines(world.last(Final))[0], energy);
        assert_eq!(hourly_columns_checked(&world, closed, month), 1);
    }
}

#[test]
fn a_closed_offer_is_reopened_at_another_margin_in_a_few_lines() {
    let mut world = joined("reopened-2027", "2027-03-01", Group::A, &[]);
    world.tick("2027-02-20");
    // 10 MWh × (4000 + 420 + 500 + 1000) × 1.2; 28 February is a Sunday, and the base moves it back.
    assert_eq!(payable(world.last(Advance)), ["2027-02-26 71040.00"]);
    world.does("2027-02-22", pay("71040"));
    world.meter("2027-03", "10000");
    world.tick("2027-04-01");
    let billed = ["energy 40000.00", "margin 4200.00", "transmission 5000.00", "distribution 10000.00"];
    assert_eq!(lines(world.last(Final)), billed);
    assert_eq!(world.supply_until("2027-04-01"), "2027-12-31");
}
