//! What was open in the old books lives on as if it had been billed here.

use super::cancel;
use crate::harness::*;

fn item(kind: OpeningKind, month: &str, due: &str, amount: &str) -> OpeningItem {
    let mut item = OpeningItem::default();
    (item.kind, item.month, item.due, item.amount) = (kind, Some(the(month)), Some(the(due)), the(amount));
    item.document = format!("A-{month}");
    item
}

fn bring(item: &OpeningItem) -> Action {
    Action::BringIn(Box::new(item.clone()))
}

fn february() -> OpeningItem {
    item(OpeningKind::Debt, "2023-02", "2023-03-10", "36500")
}

/// Half of Volyn's March, of which 20000 is paid.
fn instalment() -> OpeningItem {
    let mut item = item(OpeningKind::Advance, "2025-03", "2025-02-25", "27210");
    item.paid = the("20000");
    item
}

#[test]
fn a_debt_grounds_a_warning_and_bears_charges_from_its_due_date() {
    let mut world = dniprostal();
    world.does("2023-03-15", bring(&february()));
    world.tick("2023-03-15");
    assert_eq!(world.warning("2023-03-15"), "2023-03-15 for 2023-03-29");
    assert_eq!(world.charges("2023-03-20"), ["365.00", "30.00", "0.00"]);
    assert_eq!(world.energy("2023-03-14"), SETTLED);
}

#[test]
fn days_that_were_charged_elsewhere_and_a_debt_for_sanctions_bear_nothing() {
    let (mut world, mut charged, mut sanction) = (dniprostal(), february(), february());
    (charged.charged_through, sanction.account) = (Some(the("2023-03-18")), Account::Sanctions);
    world.does("2023-03-19", bring(&charged));
    world.does("2023-03-19", bring(&sanction));
    assert_eq!(world.charges("2023-03-20"), ["73.00", "6.00", "0.00"]);
    assert_eq!(world.sanctions("2023-03-20"), ["36500.00", "36500.00", "0.00"]);
}

#[test]
fn a_payment_for_its_month_finds_it_though_it_is_imported_later() {
    let mut world = dniprostal();
    world.does("2023-03-10", pay_for("2023-02", "40000"));
    world.does("2023-03-15", bring(&item(OpeningKind::Debt, "2023-01", "2023-02-10", "5000")));
    world.does("2023-03-15", bring(&february()));
    assert_eq!(world.debts("2023-03-15"), ["2023-02-10 1500.00"]);
}

#[test]
fn a_changed_item_holds_from_the_first_import_and_no_amount_removes_it() {
    let (mut world, mut changed) = (dniprostal(), february());
    world.does("2023-03-15", bring(&changed));
    world.records_nothing("2023-03-16", bring(&changed));
    world.tick("2023-03-16");
    changed.amount = the("3650");
    world.does("2023-03-20", bring(&changed));
    assert_eq!(world.debts("2023-03-15"), ["2023-03-10 3650.00"]);
    changed.amount = Money::ZERO;
    assert_eq!(world.does("2023-03-21", bring(&changed)), ["OpeningItemSet", "WarningClosed"]);
    world.records_nothing("2023-03-21", bring(&changed));
    assert_eq!([world.energy("2023-03-15"), world.charges("2023-03-21")], [SETTLED; 2]);
}

#[test]
fn a_month_is_billed_either_here_or_elsewhere() {
    let mut world = dniprostal();
    world.refuses(
        "2023-03-15",
        bring(&item(OpeningKind::Debt, "2023-03", "2023-04-10", "1")),
        "unsound-item",
        "owed twice",
    );
    world.refuses(
        "2023-03-15",
        bring(&item(OpeningKind::Advance, "2023-02", "2023-01-25", "1")),
        "unsound-item",
        "`debt`",
    );
    world.refuses(
        "2023-03-15",
        bring(&item(OpeningKind::Debt, "2023-02", "2023-03-10", "-1")),
        "unsound-item",
        "`credit`",
    );
}

#[test]
fn an_advance_is_not_issued_again_and_the_final_invoice_deducts_it_whole() {
    let mut world = volyn();
    world.does("2025-02-19", bring(&instalment()));
    world.meter("2025-03", "10000");
    world.run_to("2025-04-04");
    assert!(world.contract.advance_of(the("2025-03")).is_none());
    assert_eq!(payable(world.last(Final)), ["2025-04-11 27210.00"]);
    assert_eq!(world.debts("2025-04-04"), ["2025-02-25 7210.00", "2025-04-11 27210.00"]);
}

#[test]
fn what_was_paid_on_an_advance_comes_back_if_the_month_costs_less_or_has_no_supply() {
    let mut world = volyn();
    world.does("2025-02-19", bring(&instalment()));
    world.meter("2025-03", "1000");
    world.tick("2025-04-04");
    assert_eq!(world.energy("2025-04-04"), ["0.00", "0.00", "14558.00"]);

    let mut world = volyn();
    world.does("2025-02-19", bring(&instalment()));
    world.does("2025-02-20", Action::Terminate { from: the("2025-03-01"), by: Party::Supplier, reason: None });
    world.run_to("2025-03-02");
    assert_eq!(sums(world.last(Advance)), ["-22675.00", "-4535.00", "-27210.00"]);
    assert_eq!(world.energy("2025-03-02"), ["0.00", "0.00", "20000.00"]);
}

#[test]
fn an_advance_is_refused_until_the_one_issued_here_is_cancelled() {
    let mut world = volyn();
    world.tick("2025-02-20");
    world.refuses("2025-02-21", bring(&instalment()), "invoiced-here", "2025-000001");
    world.does("2025-02-21", cancel(0));
    world.does("2025-02-21", bring(&instalment()));
    assert_eq!(world.tick("2025-02-21"), NOTHING);
}

#[test]
fn a_first_advance_that_was_invoiced_elsewhere_starts_supply_once_it_is_paid() {
    let mut world = mykolaiv();
    world.does("2022-08-19", bring(&item(OpeningKind::Advance, "2022-09", "2022-08-31", "56400")));
    assert_eq!(world.supply_from("2022-09-02"), None);
    world.does("2022-09-05", pay("56400"));
    assert_eq!(world.supply_from("2022-09-05"), Some(the("2022-09-06")));
}

#[test]
fn an_advance_from_elsewhere_fixes_the_volume_as_one_from_here_does() {
    let (mut world, mut paid) = (khmelnytskyi(), item(OpeningKind::Advance, "2026-03", "2026-02-25", "58800"));
    paid.paid = paid.amount;
    world.does("2026-02-19", bring(&paid));
    world.refuses("2026-03-05", declare("2026-03", "15000"), "advance-issued", "volume correct");
    world.does("2026-03-05", correct("2026-03", "15000"));
    world.does("2026-03-06", pay("29399.99"));
    assert_eq!(world.declared("2026-03-06", "2026-03"), "10000");
    world.does("2026-03-06", pay("0.01"));
    world.does("2026-03-09", correct("2026-03", "0"));
    assert_eq!(super::advances(&world, "2026-03"), ["29400.00", "-88200.00"]);
    assert_eq!(world.energy("2026-03-09"), ["0.00", "0.00", "88200.00"]);
    world.refuses("2026-03-26", correct("2026-03", "20000"), "past-cut-off", "2026-03-25");
}

#[test]
fn dates_that_look_mistyped_get_a_note() {
    let (mut world, mut odd) = (dniprostal(), item(OpeningKind::Debt, "2023-01", "2022-02-10", "1"));
    world.does("2023-03-01", bring(&odd));
    assert!(world.told("long before its month"));
    odd.charged_through = Some(the("2028-01-31"));
    world.does("2023-03-01", bring(&odd));
    assert!(world.told("has not come"));
}

#[test]
fn an_import_that_is_dated_earlier_moves_an_item_and_a_later_new_one_gets_a_note() {
    let mut world = dniprostal();
    world.does("2023-03-20", bring(&february()));
    world.does("2023-03-01", bring(&february()));
    assert_eq!(world.debts("2023-03-01"), ["2023-03-10 36500.00"]);
    world.does("2023-03-25", bring(&item(OpeningKind::Debt, "2023-01", "2023-02-10", "1")));
    assert!(world.told("again with --on 2023-03-01"));
}
