//! A file can choose otherwise where the five offers take a † reading. The readings themselves are tested by topic.

use crate::harness::*;

/// A contract from 1 March of the year, on an offer that differs from `base` by these lines.
pub fn variant(base: &str, year: u32, group: Group, changes: &str) -> World {
    let mut world = World::new();
    world.publish("2021-01-01", &format!("id = 'variant'\ntitle = 'Варіант'\nextends = '{base}'\n{changes}"));
    signed(world, Application { offer: the("variant"), ..application(base, &format!("{year}-03-01"), &[group]) })
}

fn khmelnytskyi_but(changes: &str) -> World {
    variant(KHMELNYTSKYI, 2026, Group::B, changes)
}

fn volyn_but(changes: &str) -> World {
    variant(VOLYN, 2025, Group::B, changes)
}

fn dniprostal_but(changes: &str) -> World {
    variant(DNIPROSTAL, 2023, Group::A, changes)
}

/// March is prepaid; April's advance of 72000 is due on 31 March.
fn platforma_but(changes: &str) -> World {
    let mut world = variant(PLATFORMA, 2023, Group::A, changes);
    world.does("2023-02-10", pay("72000"));
    world.plan("2023-02-10", "2023-04", "10000");
    world.run_to("2023-03-20");
    world
}

fn billed(mut world: World, month: &str, kwh: &str) -> World {
    world.meter(month, kwh);
    world.tick_on(the::<Month>(month).last_day() + 1);
    world
}

#[test]
fn who_may_join_and_when() {
    assert_eq!(variant(KHMELNYTSKYI, 2024, Group::B, "joining.from = false").status("2024-03-01"), Status::Active);
    let reopened = variant(DNIPROSTAL, 2025, Group::A, "joining.until = 2025-12-31\nterm.ends = 2025-12-31");
    assert_eq!(reopened.supply_until("2025-03-01"), "2025-12-31");

    let both_groups = "joining.group = false\nprice.energy.group = 'A'\n\
        price.energy-b = { clause = '1', item = 'energy', group = 'B', rate.monthly = 'dam-average' }";
    let world = billed(variant(DNIPROSTAL, 2023, Group::B, both_groups), "2023-03", "10000");
    assert_eq!(world.last(Final).net, the("56000"));
}

#[test]
fn the_first_term_and_its_prolongation() {
    assert_eq!(volyn_but("term.at_least = 'month'").supply_until("2025-03-01"), "2025-03-31");
    assert_eq!(platforma_but("term.prolonged_by = false").status("2025-01-01"), Status::Ended);
}

#[test]
fn the_notice_to_switch_away() {
    let mut world = dniprostal_but("switch.notice = { working_days = 1 }");
    world.does("2023-03-31", switch(VOLYN));
    assert_eq!(world.offer("2023-04-01"), VOLYN);
}

#[test]
fn the_advances_day() {
    let mut world = khmelnytskyi_but("advance.issue_day = 15");
    world.run_to("2026-02-20");
    assert_eq!(world.issued(Advance), ["2026-02-15 for 2026-03: 58800.00"]);
}

#[test]
fn the_advances_price_basis() {
    // Each on 10 MWh; as written it is 1.1 × 4000 + 600.
    for (change, advance) in [
        ("series = 'dam-average'", "advance 39000.00"),
        ("months_back = 3", "advance 28000.00"),
        ("factor = '100%'", "advance 46000.00"),
        ("plus = ['margin', 'supplier-costs']", "advance 45043.20"),
        ("tariffs_on = 'last-day-of-basis-month'", "advance 49000.00"),
    ] {
        let mut world = khmelnytskyi_but(&format!("advance_price.{change}"));
        world.set_month("dam-average", "2026-01", "3000");
        world.set_month("purchase-average", "2025-12", "2000");
        world.set_from("transmission", "2026-02-01", "600");
        world.tick("2026-02-20");
        assert_eq!(lines(world.last(Advance)), [advance], "{change}");
    }
}

#[test]
fn a_due_date_can_stand_when_the_invoice_is_late() {
    let mut world = khmelnytskyi_but("final_invoice.when_late = 'due-date-stands'");
    world.tick("2026-03-15");
    assert_eq!(payable(world.last(Advance))[..2], ["2026-02-25 29400.00", "2026-03-10 5880.00"]);

    let mut world = dniprostal_but("final_invoice.when_late = 'due-date-stands'");
    world.meter("2023-03", "10000");
    world.tick("2023-04-20");
    assert_eq!(payable(world.last(Final)), ["2023-04-17 67200.00"]);
    assert_eq!(world.charges("2023-04-20")[0], "201.60");
}

#[test]
fn the_finals_due_date() {
    for (change, due) in [
        ("not_before_day = false", "2023-04-07"),
        ("working_days = 8", "2023-04-12"),
        ("not_before_day = 15\nday_off = 'back'", "2023-04-14"),
    ] {
        let world = billed(dniprostal_but(&format!("[final_invoice]\n{change}")), "2023-03", "10000");
        assert_eq!(world.last(Final).due, the(due), "{change}");
    }
}

#[test]
fn whether_an_advance_bears_charges() {
    let mut world = volyn_but("late_charges.advances_due = 'own-date'");
    world.tick("2025-02-20");
    assert_eq!(world.charges("2025-02-26")[0], "27.21");

    let mut world = khmelnytskyi_but("late_charges.advances_due = 'with-final'");
    world.tick("2026-02-20");
    assert_eq!(world.charges("2026-03-31"), SETTLED);
}

#[test]
fn whether_an_advance_allows_a_warning() {
    let mut world = platforma_but("warnings.advances_due = 'own-date'");
    world.run_to("2023-04-03");
    assert_eq!(world.days_of("WarningIssued"), ["2023-04-01"]);

    let mut world = khmelnytskyi_but("warnings.advances_due = 'with-final'");
    world.run_to("2026-03-31");
    assert_eq!(world.days_of("WarningIssued"), NOTHING);
}

#[test]
fn whether_the_payment_day_counts() {
    let mut world = billed(dniprostal_but("late_charges.payment_day_counts = true"), "2023-03", "10000");
    world.does("2023-04-11", pay("67200"));
    assert_eq!(world.charges("2023-04-30"), ["67.20", "0.00", "0.00"]);
}

#[test]
fn where_the_charges_start_after_a_grace() {
    let world = platforma_but("late_charges.charges_from = 'end-of-grace'");
    assert_eq!([world.charges("2023-05-15"), world.charges("2023-05-16")], [SETTLED, ["72.00", "5.92", "0.00"]]);
    let world = platforma_but("late_charges.grace_days = 10");
    assert_eq!([&world.charges("2023-04-09")[0], &world.charges("2023-04-10")[0]], ["0.00", "720.00"]);
}

#[test]
fn the_rates_and_the_time_limit_of_the_charges() {
    let changes =
        "[late_charges]\nsix_month_limit = true\nnbu_multiple = 1\nannual_interest = '36.5%'\ninflation = false";
    let mut world = billed(dniprostal_but(changes), "2023-03", "10000");
    world.set_month("cpi", "2023-05", "110");
    // 183 days of 33.60, and 184 of 67.20.
    assert_eq!(world.charges("2023-10-11"), ["6148.80", "12364.80", "0.00"]);
}

#[test]
fn the_base_of_the_over_consumption_fine() {
    // As written, 10% × 2 MWh × 4604.32.
    for (change, fine) in
        [("base = 'over-tolerance'", "460.43"), ("with_vat = true", "1105.04"), ("share = '50%'", "4604.32")]
    {
        let world = billed(khmelnytskyi_but(&format!("over_consumption.{change}")), "2026-03", "12000");
        assert_eq!(world.last(Fine).total(), the(fine), "{change}");
    }
}

#[test]
fn the_no_consumption_fine_with_vat_and_beside_the_deviation() {
    let world = billed(platforma_but("[no_consumption]\nwith_vat = true\nreplaces = []"), "2023-03", "0");
    assert_eq!(lines(world.last(Final)), ["deviation 7200.00"]);
    assert_eq!(lines(world.last(Fine)), ["no-consumption 4800.00"]);
}

#[test]
fn the_base_and_the_notice_of_the_termination_fine() {
    // March's bill is 5600 without VAT, and April's declared volume is worth 11200.
    for (changes, from, fine) in [
        ("with_vat = true", "2023-04-20", "13440"),
        ("fine = 'last-bill'", "2023-04-20", "5600"),
        ("notice_days = 30", "2023-05-09", "11200"),
        ("notice_days = 10", "2023-04-20", "0"),
        ("fine = false", "2023-04-20", "0"),
    ] {
        let mut world = billed(dniprostal_but(&format!("termination.{changes}")), "2023-03", "1000");
        world.does("2023-04-01", declare("2023-04", "2000"));
        world.does("2023-04-10", terminate(from));
        world.tick("2023-04-10");
        assert_eq!(world.sanctions("2023-04-10")[0], the::<Money>(fine).to_string(), "{changes}");
    }
}

#[test]
fn whether_a_late_advance_brings_the_late_margin() {
    for (advances, net) in [(true, "63000"), (false, "60000")] {
        let world = billed(platforma_but(&format!("late_margin.advances = {advances}")), "2023-04", "10000");
        assert_eq!(world.last(Final).net, the(net));
    }
}

#[test]
fn a_volume_correction_that_need_not_be_paid_for() {
    let mut world = volyn_but("volume_correction.when_paid = false");
    world.tick("2025-02-20");
    assert_eq!(world.does("2025-02-21", correct("2025-03", "11000")), ["VolumeDeclared"]);
}
