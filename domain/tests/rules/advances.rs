//! Declared volumes, and the advances that they bring.

use crate::harness::*;

#[test]
fn an_advance_is_issued_on_the_20th_and_once() {
    let mut world = khmelnytskyi();
    assert_eq!(world.tick("2026-02-19"), NOTHING);
    assert_eq!(world.tick("2026-02-20"), ["InvoiceIssued"]);
    assert_eq!(world.tick("2026-02-20"), NOTHING);
    assert_eq!(world.tick("2026-02-21"), NOTHING);
}

#[test]
fn an_advance_is_issued_through_the_end_of_its_month_and_no_later() {
    for (day, count) in [("2026-03-31", 1), ("2026-04-01", 0)] {
        let mut world = khmelnytskyi();
        world.tick(day);
        assert_eq!(world.issued(Advance).len(), count);
    }
}

#[test]
fn khmelnytskyi_asks_110_percent_of_the_older_price_in_four_instalments() {
    let mut world = khmelnytskyi();
    world.set_month("purchase-average", "2026-01", "3000");
    world.tick("2026-02-20");
    // 10 MWh × (1.1 × 3000 + 500); 50%, 10%, 20% and 20% of the total; 28 March is a Saturday.
    assert_eq!(sums(world.last(Advance)), ["38000.00", "7600.00", "45600.00"]);
    let instalments = ["2026-02-25 22800.00", "2026-03-10 4560.00", "2026-03-20 9120.00", "2026-03-30 9120.00"];
    assert_eq!(payable(world.last(Advance)), instalments);
}

#[test]
fn instalments_are_rounded_cumulatively_and_add_up() {
    let mut world = khmelnytskyi();
    world.does("2026-02-11", declare("2026-03", "1.005"));
    world.tick("2026-02-20");
    // 4.9245 → 4.92, VAT 0.984 → 0.98. Of 5.90: 2.95, 3.54, 4.72, 5.90.
    let instalments = ["2026-02-25 2.95", "2026-03-10 0.59", "2026-03-20 1.18", "2026-03-30 1.18"];
    assert_eq!(payable(world.last(Advance)), instalments);

    let mut world = khmelnytskyi();
    world.does("2026-02-11", declare("2026-03", "1.007"));
    world.tick("2026-02-20");
    // 4.9343 → 4.93, VAT 0.986 → 0.99. Of 5.92: 2.96, 3.552 → 3.55, 4.736 → 4.74, 5.92.
    let instalments = ["2026-02-25 2.96", "2026-03-10 0.59", "2026-03-20 1.19", "2026-03-30 1.18"];
    assert_eq!(payable(world.last(Advance)), instalments);
}

#[test]
fn volyn_asks_half_at_the_whole_price_of_two_months_before() {
    let mut world = volyn();
    world.set_month("purchase-average", "2025-01", "3000");
    world.set_from("transmission", "2025-01-31", "600");
    world.set_from("transmission", "2025-02-01", "900");
    world.tick("2025-02-20");
    // 10 MWh × (3000 + 35 + 600) × 50%.
    assert_eq!(lines(world.last(Advance)), ["advance 18175.00"]);
    assert_eq!(payable(world.last(Advance)), ["2025-02-25 21810.00"]);
}

#[test]
fn mykolaiv_has_a_line_for_each_site_at_its_groups_margin() {
    let mut world = contract(MYKOLAIV, "2022-09-01", &[Group::A, Group::B]);
    world.set_month("dam-average", "2022-07", "3000");
    world.tick("2022-08-20");
    // 10 MWh × (3000 + 100 + 500), and the same with 200.
    assert_eq!(lines(world.last(Advance)), ["advance 36000.00", "advance 37000.00"]);
    assert_eq!(payable(world.last(Advance)), ["2022-08-31 87600.00"]);
}

#[test]
fn a_part_month_is_not_prorated_and_takes_the_tariffs_of_its_first_day() {
    let mut world = contract(PLATFORMA, "2023-03-16", &[Group::A]);
    world.set_from("distribution/north", "2023-03-16", "1100");
    world.set_from("distribution/north", "2023-03-17", "5000");
    world.tick("2023-02-20");
    // 10 MWh × (4000 + 500 + 500 + 1100).
    assert_eq!(lines(world.last(Advance)), ["advance 61000.00"]);
}

#[test]
fn dniprostal_has_no_advance() {
    let mut world = dniprostal();
    world.run_to("2023-03-31");
    assert!(world.contract.invoices.is_empty() && world.blocked.is_empty());
}

#[test]
fn an_unset_dam_average_is_weighted_by_the_volumes_traded() {
    let mut world = mykolaiv();
    world.withdraw_month("dam-average", "2022-07");
    let traded = |hour| if hour <= 12 { (3000.into(), Some(1.into())) } else { (4000.into(), Some(2.into())) };
    let hours = the::<Month>("2022-07").each_hour().map(|(day, hour)| ((day, hour), traded(hour)));
    world.set("dam", SeriesValues::Hourly(hours.collect()));
    world.tick("2022-08-20");
    // (3000 + 2 × 4000) / 3 → 3666.67; 10 MWh × (3666.67 + 700).
    assert_eq!(lines(world.last(Advance)), ["advance 43666.70"]);
}

#[test]
fn the_later_of_a_figure_and_a_plan_counts() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::A]);
    world.does("2026-02-11", declare("2026-03", "7000"));
    assert_eq!(world.declared("2026-02-11", "2026-03"), "7000");
    world.plan("2026-02-12", "2026-03", "8000");
    assert_eq!(world.declared("2026-02-12", "2026-03"), "8000");
}

#[test]
fn a_volume_can_be_declared_again_until_the_advance_is_issued() {
    let mut world = khmelnytskyi();
    assert_eq!(world.does("2026-02-20", declare("2026-03", "20000")), ["VolumeDeclared"]);
    world.tick("2026-02-20");
    assert_eq!(world.issued(Advance), ["2026-02-20 for 2026-03: 117600.00"]);
    world.records_nothing("2026-02-20", declare("2026-03", "20000"));
    world.refuses("2026-02-20", declare("2026-03", "30000"), "advance-issued", "volume correct");
}

#[test]
fn with_several_sites_a_declaration_names_one_of_them() {
    let mut world = contract(VOLYN, "2025-03-01", &[Group::B, Group::B]);
    world.refuses("2025-02-11", declare("2025-03", "1"), "which-site", eic(2).as_str());
    world.refuses("2025-02-11", declare_at(3, "2025-03", "1"), "unknown-site", eic(2).as_str());
}

#[test]
fn under_volyn_a_silent_site_is_deemed_to_declare_its_volume_of_two_months_before() {
    let mut world = volyn();
    world.meter("2025-03", "8000");
    world.run_to("2025-04-20");
    // 8 MWh × 4535 × 50% × 1.2.
    assert_eq!(world.issued(Advance)[1..], ["2025-04-20 for 2025-05: 21768.00"]);
    world.meter("2025-03", "9000");
    world.run_to("2025-04-21");
    assert_eq!([world.declared("2025-04-19", "2025-05"), world.declared("2025-04-21", "2025-05")], ["none", "8000"]);
}

#[test]
fn an_advance_assumes_prolongation_unless_an_end_is_fixed() {
    for (declined, count) in [("2026-03-11", 1), ("2026-03-12", 2)] {
        let mut world = khmelnytskyi();
        world.does("2026-02-11", declare("2026-04", "10000"));
        world.run_to(declined);
        world.does(declined, decline());
        world.run_to("2026-03-20");
        assert_eq!(world.issued(Advance).len(), count);
    }
}

#[test]
fn an_advance_taken_back_cancels_to_the_kopeck_with_its_vat() {
    let mut world = contract(KHMELNYTSKYI, "2026-03-01", &[Group::B, Group::B]);
    world.does("2026-02-11", declare_at(1, "2026-03", "1.007"));
    world.does("2026-02-11", pay("1000000"));
    world.tick("2026-02-20");
    world.does("2026-02-21", correct_at(1, "2026-03", "1.013"));
    world.does("2026-02-23", terminate("2026-03-01"));
    world.tick("2026-02-23");
    // 4.93 with VAT 0.99, then 0.03 with VAT 0.01: 1.00 of VAT, where 20% of 4.96 would be 0.99.
    assert_eq!(lines(world.last(Advance)), ["advance -4.96", "advance -49000.00"]);
    assert_eq!(sums(world.last(Advance)), ["-49004.96", "-9801.00", "-58805.96"]);
    assert_eq!(world.energy("2026-02-23"), ["0.00", "0.00", "1000000.00"]);
    assert_eq!(world.tick("2026-02-24"), NOTHING);
}
