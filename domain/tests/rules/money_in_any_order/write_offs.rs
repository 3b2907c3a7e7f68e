//! A write-off ends debt and is no payment. A transfer moves credit that is there.

use crate::harness::*;

fn write_off(amount: Option<&str>, account: Account) -> Action {
    Action::WriteOff { amount: amount.map(the), account, month: None, reason: "liquidated".into() }
}

#[test]
fn only_overdue_debt_goes_and_its_own_day_bears_no_charges() {
    let mut world = debtor();
    world.refuses("2023-04-10", write_off(None, Account::Energy), "over-debt", "0.00 UAH");
    world.refuses("2023-04-21", write_off(Some("67200.01"), Account::Energy), "over-debt", "67200.00 UAH");
    world.does("2023-04-21", write_off(None, Account::Energy));
    world.records_nothing("2023-04-21", write_off(None, Account::Energy));
    assert_eq!(world.charges("2023-06-30"), ["672.00", "55.23", "0.00"]);
}

#[test]
fn a_later_payment_is_credit_unless_the_write_off_is_reversed() {
    let mut world = debtor();
    world.does("2023-04-21", write_off(None, Account::Energy));
    world.does("2023-04-25", pay("60000"));
    assert_eq!(world.energy("2023-04-25"), ["0.00", "0.00", "60000.00"]);
    world.does("2023-04-26", reverse(0));
    assert_eq!(world.energy("2023-04-26"), ["7200.00", "7200.00", "0.00"]);
}

#[test]
fn a_lower_bill_frees_only_what_was_paid() {
    let mut world = debtor();
    world.does("2023-04-05", pay("40000"));
    world.does("2023-04-21", write_off(None, Account::Energy));
    world.meter("2023-03", "5000");
    world.tick("2023-04-22");
    assert_eq!(world.energy("2023-04-22"), ["0.00", "0.00", "6400.00"]);
    let ended: Vec<String> = world.at("2023-04-22").write_offs().iter().map(|one| one.amount.to_string()).collect();
    assert_eq!(ended, ["27200.00", "-27200.00"]);
}

#[test]
fn a_payment_that_is_recorded_late_leaves_less_to_write_off_and_no_credit() {
    let mut world = debtor();
    world.does("2023-04-21", write_off(None, Account::Energy));
    world.does("2023-04-10", pay("67200"));
    assert_eq!(world.energy("2023-04-21"), SETTLED);
}

#[test]
fn charges_that_were_written_off_and_then_taken_back_make_no_credit() {
    let mut world = debtor();
    world.tick("2023-05-01");
    world.does("2023-05-20", write_off(None, Account::Sanctions));
    world.does("2023-04-10", pay("67200"));
    world.tick("2023-06-01");
    assert_eq!(world.last(LateCharges).total(), the("-1454.47"));
    assert_eq!(world.sanctions("2023-06-01"), SETTLED);
}

#[test]
fn a_contract_takes_in_only_credit_that_another_of_its_consumer_has_given() {
    let (reason, mut world) = (|| "asked".to_string(), dniprostal());
    let first = (world.contract.clone(), world.events.clone());
    world.turn_to_another_contract();
    let second = Application {
        contract: the("K-2"),
        sites: vec![site(2, Group::A)],
        ..application(DNIPROSTAL, "2023-03-01", &[])
    };
    world.does("2023-02-10", accept(second));
    world.does("2023-03-01", pay("100"));
    let give = |amount: &str, to: &str| Action::TransferOut { amount: the(amount), to: the(to), reason: reason() };
    world.refuses("2023-03-02", give("100.01", "K-1"), "over-credit", "100.00");
    world.refuses("2023-03-02", give("1", "K-2"), "another-consumer", "K-2");
    world.does("2023-03-02", give("60", "K-1"));
    world.records_nothing("2023-03-02", give("60", "K-1"));

    world.turn_to_another_contract();
    (world.contract, world.events) = first;
    let take = |amount: &str| Action::TransferIn { amount: the(amount), from: the("K-2"), reason: reason() };
    world.refuses("2023-03-02", take("61"), "not-transferred", "61.00");
    world.does("2023-03-02", take("60"));
    assert_eq!(world.energy("2023-03-02"), ["0.00", "0.00", "60.00"]);
}
