//! A cancelled invoice counts as never issued.

use super::{advances, cancel};
use crate::harness::*;

#[test]
fn its_debt_is_void_from_the_first_day_and_the_next_tick_starts_afresh() {
    let mut world = debtor();
    world.run_to("2023-05-01");
    assert_eq!(world.does("2023-05-03", cancel(0)), ["InvoiceIssued", "WarningClosed"]);
    assert_eq!(sums(world.last(Final)), ["-56000.00", "-11200.00", "-67200.00"]);
    assert_eq!([world.energy("2023-04-20"), world.charges("2023-05-03")], [SETTLED; 2]);
    world.records_nothing("2023-05-03", cancel(0));
    world.meter("2023-03", "5000");
    world.tick("2023-05-03");
    assert_eq!(world.debts("2023-05-03"), ["2023-05-10 33600.00"]);
    assert_eq!(world.sanctions("2023-05-03"), SETTLED);
}

#[test]
fn money_that_named_the_month_waits_for_it_and_other_money_is_free() {
    let mut world = debtor();
    world.does("2023-04-03", pay_for("2023-03", "60000"));
    world.does("2023-04-03", pay("7200"));
    world.does("2023-04-04", cancel(0));
    world.refuses("2023-04-04", refund("7200.01"), "over-credit", "7200.00");
    world.tick("2023-04-04");
    assert_eq!(world.energy("2023-04-04"), SETTLED);
}

#[test]
fn a_months_invoices_go_latest_first_and_a_cancelled_correction_comes_back() {
    let mut world = debtor();
    world.meter("2023-03", "11000");
    world.tick("2023-04-02");
    world.refuses("2023-04-03", cancel(0), "later-invoice", "invoice cancel 2023-000002");
    world.does("2023-04-03", cancel(1));
    world.refuses("2023-04-03", cancel(2), "cancels-another", "2023-000002");
    world.refuses("2023-04-02", cancel(0), "later-act", "2023-04-03");
    world.tick("2023-04-04");
    assert_eq!(world.issued(Correction).last().unwrap(), "2023-04-04 for 2023-03: 6720.00");
    assert_eq!(world.energy("2023-04-04")[0], "73920.00");
}

#[test]
fn after_a_cancelled_advance_the_volume_can_be_declared_again() {
    let mut world = khmelnytskyi();
    world.tick("2026-02-20");
    world.does("2026-02-21", cancel(0));
    world.does("2026-02-21", declare("2026-03", "1000"));
    world.tick("2026-02-21");
    assert_eq!(advances(&world, "2026-03"), ["58800.00", "-58800.00", "5880.00"]);
}

#[test]
fn a_cancelled_advance_for_a_corrected_volume_takes_the_correction_with_it() {
    let mut world = khmelnytskyi();
    world.tick("2026-02-20");
    world.does("2026-02-23", pay("58800"));
    world.does("2026-03-02", correct("2026-03", "1000"));
    world.does("2026-03-03", cancel(1));
    world.tick("2026-03-04");
    assert_eq!(
        (world.declared("2026-03-04", "2026-03"), world.energy("2026-03-04")),
        ("10000".into(), SETTLED.map(String::from))
    );
}

#[test]
fn a_cancelled_first_advance_does_not_make_the_next_months_a_precondition() {
    let mut world = platforma();
    world.plan("2023-03-10", "2023-04", "10000");
    world.run_to("2023-03-20");
    world.does("2023-04-02", cancel(0));
    world.does("2023-04-02", reverse(0));
    assert_eq!(world.energy("2023-04-02"), ["72000.00", "72000.00", "0.00"]);
}

#[test]
fn a_claim_that_is_still_owed_comes_back_at_the_next_tick_but_its_waiver_must_go_first() {
    let mut world = debtor();
    world.tick("2023-05-01");
    world.does("2023-05-02", waive(1, Some("100")));
    world.refuses("2023-05-10", cancel(1), "later-invoice", "invoice cancel 2023-000003");
    world.does("2023-05-10", cancel(2));
    world.does("2023-05-10", cancel(1));
    assert_eq!(world.sanctions("2023-05-10"), SETTLED);
    world.tick("2023-05-10");
    assert_eq!(payable(world.last(LateCharges)), ["2023-05-17 1454.47"]);
}

#[test]
fn charges_that_an_operator_demanded_go_with_their_debt() {
    let mut world = volyn();
    world.meter("2025-03", "10000");
    world.tick("2025-04-04");
    world.does("2025-04-21", Action::ClaimLateCharges);
    world.does("2025-04-22", cancel(world.place(Final)));
    world.tick("2025-04-22");
    assert_eq!(world.sanctions("2025-04-22"), SETTLED);
}

#[test]
fn credit_that_was_set_off_against_a_cancelled_fine_is_energy_credit_again() {
    let mut world = platforma();
    world.does("2023-03-10", terminate("2023-03-15"));
    world.tick("2023-03-10");
    world.does("2023-03-10", pay("1000"));
    world.does("2023-03-10", Action::SetOff { amount: None });
    world.does("2023-03-11", cancel(world.place(Fine)));
    assert_eq!([world.energy("2023-03-11"), world.sanctions("2023-03-11")], [["0.00", "0.00", "1000.00"], SETTLED]);
}

#[test]
fn a_cancelled_invoice_has_no_delivery() {
    let mut world = debtor();
    world.does("2023-04-03", cancel(0));
    world.refuses("2023-04-04", deliver(0), "cancelled", "invoice list");
    world.records_nothing("2023-04-04", Action::RecordOpening { invoice: 0 });
}
