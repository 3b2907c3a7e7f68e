//! Penalty, interest and inflation as they accrue.
//!
//! On the debtor's 67200, a day of 2023 is 67.20 of penalty and 5.523288 of interest.

use dohovir_domain::offer;

use crate::harness::*;

fn unpaid(world: &World, amount: &str, due: &str, through: &str) -> DebtCharges {
    let rule = offer::LateCharges::statutory();
    charges_on_unpaid(the(amount), the(due), the(through), &rule, &world.facts).unwrap().unwrap()
}

/// Platforma's April advance of 72000, due on 31 March 2023. Its 45th day is 15 May.
fn platforma_behind() -> World {
    let mut world = platforma();
    world.plan("2023-03-10", "2023-04", "10000");
    world.tick("2023-03-20");
    world
}

#[test]
fn the_sums_claimed_in_court_case_910_10737_25_come_out() {
    let world = World::without_prices();
    let Charges { penalty, interest, .. } = unpaid(&world, "39772.14", "2023-01-21", "2025-08-25").charges;
    assert_eq!([penalty, interest], [the("35319.47"), the("3092.42")]);
    assert_eq!(unpaid(&world, "39772.14", "2023-01-21", "2025-07-31").charges.inflation, the("9560.29"));
}

#[test]
fn charges_start_the_day_after_the_due_date_and_are_rounded_once() {
    let world = debtor();
    assert_eq!(world.charges("2023-04-10"), SETTLED);
    assert_eq!(world.charges("2023-04-11"), ["67.20", "5.52", "0.00"]);
    assert_eq!(world.charges("2023-04-20"), ["672.00", "55.23", "0.00"]);
}

#[test]
fn each_debt_is_rounded_apart() {
    let mut world = debtor();
    world.meter("2023-03", "20000");
    world.tick("2023-04-03");
    // Two debts of 67200, due on one day: 2 × 5.52, where one debt would bear 11.05.
    assert_eq!(world.charges("2023-04-11"), ["134.40", "11.04", "0.00"]);
}

#[test]
fn under_dniprostal_the_payment_day_bears_nothing() {
    let mut world = debtor();
    world.does("2023-04-11", pay("67200"));
    assert_eq!(world.charges("2023-05-31"), SETTLED);
}

#[test]
fn under_khmelnytskyi_the_payment_day_bears_penalty_and_no_interest() {
    for (paid, charges) in [("2026-02-25", SETTLED), ("2026-02-26", ["29.40", "0.00", "0.00"])] {
        let mut world = khmelnytskyi();
        world.tick("2026-02-20");
        world.does(paid, pay("29400"));
        assert_eq!(world.charges("2026-03-05"), charges);
    }
}

#[test]
fn a_part_payment_starts_a_new_row() {
    let mut world = debtor();
    world.does("2023-04-16", pay("30700"));
    // 5 days of 67200 and 5 of 36500.
    assert_eq!(world.charges("2023-04-20"), ["518.50", "42.62", "0.00"]);
    let debts = world.at("2023-04-20").late_charges().unwrap();
    let rows: Vec<_> = debts[0].penalty_rows.iter().map(|row| (row.days, row.principal)).collect();
    assert_eq!(rows, [(5, the("67200")), (5, the("36500"))]);
}

#[test]
fn half_a_percent_a_day_is_the_penalty_once_twice_the_nbu_rate_is_more() {
    // Twice 91.25% is 0.5% a day; twice 73% is 0.4%.
    for (rate, penalty) in [("73", "268.80"), ("91.25", "336.00"), ("100", "336.00")] {
        let mut world = debtor();
        world.set_from("nbu-rate", "2023-04-01", rate);
        assert_eq!(world.charges("2023-04-11")[0], penalty);
    }
}

#[test]
fn each_day_bears_its_own_nbu_rate() {
    let mut world = debtor();
    world.set_from("nbu-rate", "2023-04-14", "36.5");
    // 3 days at 0.1% and 7 at 0.2%.
    assert_eq!(world.charges("2023-04-20")[0], "1142.40");
}

#[test]
fn a_delay_across_new_year_2024_has_365_days_and_then_366() {
    let debt = unpaid(&World::new(), "1335900", "2023-12-29", "2024-01-03");
    let rows: Vec<_> = debt.interest_rows.iter().map(|row| (row.days, row.rate_days)).collect();
    assert_eq!(rows, [(2, 365), (3, 366)]);
    // 1335900 is 3660 × 365 and 3650 × 366: 3% and 36.5% of 2 × 3660 + 3 × 3650.
    assert_eq!([debt.charges.interest, debt.charges.penalty], [the("548.10"), the("6668.55")]);
}

#[test]
fn inflation_chains_the_months_each_from_its_last_day() {
    let mut world = debtor();
    world.set_month("cpi", "2023-04", "101");
    world.set_month("cpi", "2023-05", "102");
    let loss = ["2023-04-29", "2023-04-30", "2023-05-30", "2023-05-31"].map(|day| world.charges(day)[2].clone());
    // 672, then 672 + 67872 × 2%.
    assert_eq!(loss, ["0.00", "672.00", "672.00", "2029.44"]);
}

#[test]
fn a_month_counts_if_the_debt_fell_overdue_for_16_of_its_days() {
    let mut world = World::new();
    world.set_month("cpi", "2023-04", "101");
    let loss = ["2023-04-14", "2023-04-15"].map(|due| unpaid(&world, "1000", due, "2023-04-30").charges.inflation);
    assert_eq!(loss, [the("10"), Money::ZERO]);
}

#[test]
fn a_months_principal_is_what_was_still_unpaid_at_the_end_of_its_16th_day() {
    for (paid, loss) in [("2023-05-16", "72.00"), ("2023-05-17", "672.00")] {
        let mut world = debtor();
        world.set_month("cpi", "2023-05", "101");
        world.does(paid, pay("60000"));
        assert_eq!(world.charges("2023-05-31")[2], loss);
    }
}

#[test]
fn deflation_counts_in_the_chain_but_the_loss_is_never_below_zero() {
    let mut world = debtor();
    world.set_month("cpi", "2023-04", "99");
    world.set_month("cpi", "2023-05", "102");
    // 67200 × (0.99 × 1.02 − 1).
    assert_eq!([&world.charges("2023-04-30")[2], &world.charges("2023-05-31")[2]], ["0.00", "658.56"]);
}

#[test]
fn a_month_without_an_index_is_left_out_and_a_paid_debt_loses_no_more() {
    let mut world = debtor();
    world.withdraw_month("cpi", "2023-04");
    world.set_month("cpi", "2023-05", "101");
    world.set_month("cpi", "2023-06", "150");
    world.does("2023-06-01", pay("67200"));
    assert_eq!(world.charges("2023-06-30")[2], "672.00");
}

#[test]
fn an_instalment_keeps_the_charges_that_ran_before_it_shrank() {
    let mut world = khmelnytskyi();
    world.run_to("2026-02-27");
    world.does("2026-02-28", terminate("2026-03-01"));
    world.tick("2026-02-28");
    // 29400 on 26 and 27 February, before any supply.
    assert_eq!(world.energy("2026-03-20"), SETTLED);
    assert_eq!(world.charges("2026-03-20"), ["58.80", "4.83", "0.00"]);
}

#[test]
fn volyns_instalment_bears_charges_only_from_the_finals_due_date_even_if_that_adds_no_debt() {
    let mut world = volyn();
    world.meter("2025-03", "5000");
    world.run_to("2025-04-04");
    assert_eq!(payable(world.last(Final)), NOTHING);
    assert_eq!(world.energy("2025-04-11")[1], "27210.00");
    assert_eq!([world.charges("2025-04-11"), world.charges("2025-04-12")], [SETTLED, ["27.21", "2.24", "0.00"]]);
}

#[test]
fn platformas_grace_holds_through_the_45th_day() {
    let mut world = platforma_behind();
    assert_eq!(world.charges("2023-05-14"), SETTLED);
    world.does("2023-05-15", pay("72000"));
    assert_eq!(world.charges("2023-06-30"), SETTLED);
}

#[test]
fn a_kopeck_unpaid_after_the_grace_brings_the_charges_of_the_whole_delay() {
    let mut world = platforma_behind();
    world.does("2023-05-15", pay("71999.99"));
    // 44 days of 72000: 72 and 5.917808 a day.
    assert_eq!(world.charges("2023-05-15"), ["3168.00", "260.38", "0.00"]);
}

#[test]
fn a_debt_follows_the_offer_of_its_month() {
    let mut world = debtor();
    world.does("2023-04-01", switch(PLATFORMA));
    // Still without Platforma's grace: 25 days.
    assert_eq!(world.offer("2023-05-05"), PLATFORMA);
    assert_eq!(world.charges("2023-05-05")[0], "1680.00");
}

#[test]
fn the_six_month_limit_stops_the_penalty_alone_and_only_if_it_is_set() {
    let mut world = debtor();
    // 183 days through 10 October.
    assert_eq!(world.charges("2023-10-11"), ["12364.80", "1016.28", "0.00"]);
    world.settle(|settings| settings.six_month_limit = true);
    assert_eq!(world.charges("2023-10-09")[0], "12230.40");
    assert_eq!(world.charges("2023-10-11"), ["12297.60", "1016.28", "0.00"]);
}

#[test]
fn a_suspension_stops_the_penalty_on_its_days_and_interest_runs_on() {
    let mut world = debtor();
    world.settle(|settings| settings.suspensions = vec![Days { from: the("2023-04-13"), until: the("2023-04-16") }]);
    assert_eq!(world.charges("2023-04-20"), ["403.20", "55.23", "0.00"]);
}
