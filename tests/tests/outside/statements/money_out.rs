//! Money that a statement shows going out to a consumer.

use dohovir_tests::{CODES, Desk};

use super::{BOTH, MARCH, balance, held, import, invoiced, paid, row, write};

/// K-2 has 1,000.00 of credit from 2 April.
fn overpaid() -> Desk {
    let desk = invoiced();
    desk.ok("payment record K-2 51184.34 --on 2024-04-02");
    desk
}

#[test]
fn it_is_passed_over_for_a_refund_within_five_days_either_way_and_to_a_stranger() {
    let desk = overpaid();
    for amount in [10, 20, 30, 40] {
        desk.ok(&format!("refund record K-2 {amount} --on 2024-04-10"));
    }
    let to_stranger = row(10, "-99", "Канцтовари").replace(CODES[0], "14360570");
    let out = [(5, "-10"), (15, "-20"), (4, "-30"), (16, "-40")].map(|(day, amount)| row(day, amount, "Повернення"));
    write(&desk, &[&out[..], &[to_stranger]].concat());
    let passed = desk.json("payment import bank.csv")["passed_over"].take();
    assert_eq!(passed, serde_json::json!({ "a refund that is recorded": 2, "outgoing": 1 }));
    assert_eq!(held(&desk, "amount"), ["-30.00", "-40.00"]);
    assert_eq!(desk.json("payment import bank.csv")["events"], 0);
    desk.ok("audit verify");
}

#[test]
fn one_refund_stands_for_one_row_whichever_is_recorded_first() {
    let desk = overpaid();
    desk.ok("refund record K-2 10 --on 2024-04-10");
    assert_eq!([10, 11].map(|day| import(&desk, &[row(day, "-10", "Повернення")])), [[0, 0, 0], [0, 0, 1]]);
    assert!(desk.ok("refund record K-2 10 --on 2024-04-12").contains("is this refund"));
    assert_eq!(held(&desk, "id"), [""; 0]);

    desk.ok("payment reverse K-2 2 --reason Wrong");
    assert_eq!(held(&desk, "date"), ["2024-04-10"], "the money has still gone out");
}

#[test]
fn assigned_with_a_reason_it_reverses_the_payment_that_was_sent_back() {
    let desk = invoiced();
    let rows = [2, 3, 8].map(|day| row(day, "700", "дог. K-1"));
    let rows = [&rows[..], &[row(5, "-700", "Повернення помилково сплачених коштів")]].concat();
    assert_eq!(import(&desk, &rows), [3, 0, 1]);
    let assign = format!("payment assign {} K-1", held(&desk, "id")[0]);
    assert!(desk.fails(3, &assign).contains("--reason"));
    desk.ok(&format!("{assign} --reason Returned"));
    assert_eq!(paid(&desk, "K-1"), ["2024-04-02 700.00 payment (2)", "2024-04-08 700.00 payment (8)"]);

    desk.ok("payment reverse K-1 2 --reason Again");
    assert_eq!((import(&desk, &rows), held(&desk, "id").len()), ([0, 4, 0], 0), "neither row is held again");
    desk.ok("audit verify");
}

#[test]
fn a_split_payment_that_was_sent_back_is_taken_back_part_by_part() {
    let desk = invoiced();
    import(&desk, &[row(3, BOTH, "рах. 2024-000001, 2024-000002"), row(4, &format!("-{BOTH}"), "Повернення")]);
    let id = held(&desk, "id").remove(0);
    desk.ok(&format!("payment assign {id} K-1 --amount {MARCH} --reason Returned"));
    assert_eq!(held(&desk, "amount"), [format!("-{MARCH}")]);
    desk.ok(&format!("payment assign {id} K-2 --amount -{MARCH} --reason Returned"));
    assert_eq!((paid(&desk, "K-1").len(), paid(&desk, "K-2").len(), held(&desk, "id").len()), (0, 0, 0));
}

#[test]
fn with_no_such_payment_it_records_a_refund_if_there_is_credit() {
    let desk = overpaid();
    import(&desk, &[row(5, "-600", "Повернення"), row(6, "-400.01", "Повернення"), row(1, "-400", "Повернення")]);
    let assign = |at: usize| format!("payment assign {} K-2 --reason Overpaid --on 2024-04-20", held(&desk, "id")[at]);
    desk.ok(&assign(1));
    assert!(desk.fails(3, &assign(1)).contains("too little credit"));
    // On its own day there was no credit yet.
    desk.ok(&assign(0));
    assert_eq!(paid(&desk, "K-2")[1..], ["2024-04-05 600.00 refund", "2024-04-20 400.00 refund"]);
    assert_eq!((balance(&desk, "K-2"), held(&desk, "amount")), ("0.00 0.00".into(), vec!["-400.01".into()]));
    desk.ok("audit verify");
}
