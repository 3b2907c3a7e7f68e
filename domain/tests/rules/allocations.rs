//! Whose money paid which debt.

use crate::harness::*;

fn place(place: Place) -> String {
    match place {
        Place::Debt(DebtId::Invoice { invoice, part }) => format!("debt {invoice}.{part}"),
        Place::Debt(DebtId::Overdrawn { movement }) => format!("overdraft {movement}"),
        Place::Waiting(month) => format!("waiting {month}"),
        Place::Withdrawn { movement } => format!("withdrawal {movement}"),
        other => format!("{other:?}").to_lowercase(),
    }
}

fn rows(allocations: &[Allocation]) -> Vec<String> {
    let row = |&Allocation { day, account, source, from, to, amount, .. }| {
        format!("{day} {account} {source:?}: {amount} {} > {}", place(from), place(to))
    };
    allocations.iter().map(row).collect()
}

/// Those of the day itself.
fn moved_on(world: &World, day: &str) -> Vec<String> {
    let mut allocations = world.at(day).allocations().unwrap();
    allocations.retain(|one| one.day == the(day));
    rows(&allocations)
}

/// March's 67200 is paid by 50000 and 20000, which leaves 2800.
fn paid_in_two() -> World {
    let mut world = debtor();
    world.does("2023-04-03", pay("50000"));
    world.does("2023-04-04", pay("20000"));
    world
}

/// March turns out to be 7 MWh × 5600 × 1.2 = 47040, which is 20160 less.
fn corrected_downwards() -> World {
    let mut world = paid_in_two();
    world.meter("2023-03", "7000");
    world.tick("2023-04-05");
    world
}

#[test]
fn a_payment_pays_the_debt_and_its_rest_is_credit() {
    assert_eq!(
        rows(&paid_in_two().at("2023-04-04").allocations().unwrap()),
        [
            "2023-04-03 energy Movement(0): 50000.00 outside > debt 0.0",
            "2023-04-04 energy Movement(1): 2800.00 outside > credit",
            "2023-04-04 energy Movement(1): 17200.00 outside > debt 0.0",
        ]
    );
}

#[test]
fn credit_pays_a_new_debt_with_its_oldest_money() {
    let mut world = dniprostal();
    world.does("2023-03-01", pay("60000"));
    world.does("2023-03-02", pay("60000"));
    world.meter("2023-03", "10000");
    world.tick("2023-04-01");
    assert_eq!(
        moved_on(&world, "2023-04-01"),
        [
            "2023-04-01 energy Movement(0): 60000.00 credit > debt 0.0",
            "2023-04-01 energy Movement(1): 7200.00 credit > debt 0.0",
        ]
    );
}

#[test]
fn money_for_a_month_waits_for_its_invoice_and_the_rest_is_freed_by_it() {
    let mut world = dniprostal();
    world.does("2023-03-01", pay_for("2023-03", "70000"));
    world.meter("2023-03", "10000");
    world.tick("2023-04-01");
    assert_eq!(
        rows(&world.at("2023-04-01").allocations().unwrap()),
        [
            "2023-03-01 energy Movement(0): 70000.00 outside > waiting 2023-03",
            "2023-04-01 energy Movement(0): 67200.00 waiting 2023-03 > debt 0.0",
            "2023-04-01 energy Movement(0): 2800.00 waiting 2023-03 > credit",
        ]
    );
}

#[test]
fn a_debt_that_shrinks_frees_its_newest_money() {
    assert_eq!(
        moved_on(&corrected_downwards(), "2023-04-05"),
        [
            "2023-04-05 energy Movement(1): 17200.00 debt 0.0 > credit",
            "2023-04-05 energy Movement(0): 2960.00 debt 0.0 > credit",
        ]
    );
}

#[test]
fn a_refund_takes_the_newest_credit() {
    let mut world = corrected_downwards();
    world.does("2023-04-06", refund("21000"));
    assert_eq!(
        moved_on(&world, "2023-04-06"),
        [
            "2023-04-06 energy Movement(1): 20000.00 credit > withdrawal 2",
            "2023-04-06 energy Movement(0): 1000.00 credit > withdrawal 2",
        ]
    );
}

#[test]
fn a_reversed_payment_goes_back_outside_and_credit_takes_its_place() {
    let mut world = paid_in_two();
    let earlier = world.at("2023-04-07").allocations().unwrap();
    world.does("2023-04-07", reverse(0));
    let now = world.at("2023-04-07").allocations().unwrap();
    assert_eq!(rows(&now), ["2023-04-04 energy Movement(1): 20000.00 outside > debt 0.0"]);
    assert_eq!(
        rows(&Allocation::changes(&earlier, &now, the("2023-04-07"))),
        [
            "2023-04-07 energy Movement(0): 50000.00 debt 0.0 > outside",
            "2023-04-07 energy Movement(1): 2800.00 credit > debt 0.0",
        ]
    );
    assert_eq!(Allocation::changes(&now, &now, the("2023-04-07")), []);
}

#[test]
fn a_later_payment_covers_what_was_refunded_out_of_a_reversed_one() {
    let mut world = dniprostal();
    world.does("2023-03-01", pay("1000"));
    world.does("2023-03-02", refund("1000"));
    world.does("2023-03-03", reverse(0));
    world.does("2023-03-04", pay("400"));
    let allocations = world.at("2023-03-04").allocations().unwrap();
    assert_eq!(rows(&allocations), ["2023-03-04 energy Movement(2): 400.00 outside > overdraft 1"]);
}

#[test]
fn a_set_off_leaves_one_account_and_pays_the_fine_on_the_other_as_a_waiver_does() {
    let mut world = platforma();
    world.does("2023-03-21", pay_for("2023-04", "500"));
    world.does("2023-03-22", terminate("2023-04-01"));
    world.tick("2023-03-22");
    world.does("2023-03-23", Action::SetOff { amount: None });
    world.does("2023-03-24", waive(1, Some("100")));
    assert_eq!(
        rows(&world.at("2023-03-24").allocations().unwrap()),
        [
            "2023-02-27 energy Movement(0): 72000.00 outside > debt 0.0",
            "2023-03-21 energy Movement(1): 500.00 outside > waiting 2023-04",
            "2023-03-22 energy Movement(1): 500.00 waiting 2023-04 > credit",
            "2023-03-23 energy Movement(1): 500.00 credit > withdrawal 2",
            "2023-03-23 sanctions Movement(2): 500.00 outside > debt 1.0",
            "2023-03-24 sanctions Invoice(2): 100.00 outside > debt 1.0",
        ]
    );
}

#[test]
fn a_final_invoice_nets_an_advance_that_a_late_payment_put_before_it() {
    let mut world = khmelnytskyi();
    world.run_to("2026-03-02");
    world.does("2026-03-02", correct("2026-03", "12000"));
    world.meter("2026-03", "12000");
    world.run_to("2026-04-02");
    let netted = |world: &World| world.at("2026-04-02").netted_advances()[&world.place(Final)].to_string();
    assert_eq!(netted(&world), "58800.00");
    world.does("2026-03-20", pay("70560"));
    // 12 MWh × 4900 × 1.2.
    assert_eq!(netted(&world), "70560.00");
}

#[test]
fn an_abridged_contract_gives_no_allocations() {
    let world = paid_in_two();
    let abridged = Abridged::new(&world.contract, &world.facts).unwrap().open(&world.facts).unwrap().unwrap();
    let standing = Standing::new(abridged, &world.facts, the("2023-04-04")).unwrap();
    assert!(matches!(standing.allocations(), Err(Stop::Unreadable(_))));
}
