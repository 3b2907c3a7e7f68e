//! A site's details change from a day.

use super::*;

fn change(world: &World, from: &str, change: impl FnOnce(&mut Site)) -> Action {
    let mut site = world.contract.sites[0].on(the(from)).clone();
    change(&mut site);
    Action::ChangeSiteFrom { site: Box::new(site), from: the(from) }
}

fn to_the_south(world: &World, from: &str) -> Action {
    change(world, from, |site| site.distribution = Some(the("south")))
}

#[test]
fn an_hourly_site_pays_each_days_tariff_and_only_later_invoiced_months_are_corrected() {
    let mut world = contract(DNIPROSTAL, "2023-04-01", &[Group::A]);
    world.set_from("distribution/south", "2023-01-01", "200");
    for month in ["2023-04", "2023-05", "2023-06"] {
        world.meter_hours(month, |_, _| 10);
    }
    world.tick("2023-07-01");
    world.does("2023-07-02", to_the_south(&world, "2023-05-11"));
    world.records_nothing("2023-07-02", to_the_south(&world, "2023-05-11"));
    world.tick("2023-07-02");
    // 0.80 less on 21 and 30 days of 240 kWh, with VAT.
    assert_eq!(world.issued(Correction), ["2023-07-02 for 2023-05: -4838.40", "2023-07-02 for 2023-06: -6912.00"]);
}

#[test]
fn a_monthly_volume_is_spread_evenly_over_the_grids_and_each_line_is_rounded_once() {
    let mut world = khmelnytskyi();
    world.does("2026-03-02", change(&world, "2026-03-11", |site| site.grid = Grid::Tso));
    world.set_hours("purchase", "2026-03", |day, _| if day == 1 { 4743 } else { 4000 });
    world.meter("2026-03", "10000");
    world.tick("2026-04-01");
    // The load shape spans the month: 4000 + 743 × 24/743. Transmission is 5000 × 10/31 = 1612.903.
    let billed = ["energy 40240.00", "margin 843.20", "supplier-costs 200.00", "transmission 1612.90"];
    assert_eq!(lines(world.last(Final)), billed);
    assert_eq!(world.billed_kwh(), ["2026-03: 10000"]);
}

#[test]
fn a_group_changes_only_from_a_first_and_to_one_that_the_offer_takes() {
    let mut world = volyn();
    world.refuses(
        "2025-03-05",
        change(&world, "2025-03-20", |site| site.group = Group::A),
        "not-a-first",
        "2025-04-01",
    );
    world.meter("2025-03", "10000");
    world.does("2025-03-05", change(&world, "2025-04-01", |site| site.group = Group::A));
    world.meter_hours("2025-04", |_, _| 10);
    world.tick("2025-05-04");
    assert_eq!(world.billed_kwh(), ["2025-03: 10000", "2025-04: 7200"]);

    let mut world = dniprostal();
    world.refuses("2023-03-05", change(&world, "2023-04-01", |site| site.group = Group::B), "wrong-group", "group A");
}

#[test]
fn a_change_goes_on_through_a_later_one_of_another_detail() {
    let mut world = volyn();
    world.does("2025-03-05", change(&world, "2025-05-01", |site| site.group = Group::A));
    world.does("2025-03-06", to_the_south(&world, "2025-04-10"));
    let details = ["2025-04-09", "2025-04-10", "2025-05-01"].map(|day| {
        let site = world.contract.sites[0].on(the(day));
        format!("{} {}", site.group, site.distribution.as_ref().unwrap())
    });
    assert_eq!(details, ["B north", "B south", "A south"]);
}
