//! Payments on contracts that brought debts from other books.

use dohovir_tests::{CODES, Desk, ENERGY_IBAN, SANCTIONS_IBAN};

use super::{BOTH, balance, held, import, invoiced, paid, row};

/// On 2 April K-1 brings 100.00 for December and 400.00 for January, and K-2 brings 50.00 for January and a penalty.
fn moved_in() -> Desk {
    let desk = invoiced();
    let items = "contract,kind,month,document,due,amount,account
K-1,debt,2023-12,ЕЕ-004400,2024-01-10,100,energy
K-1,debt,2024-01,ЕЕ-004512,2024-02-12,400,energy
K-2,debt,2024-01,ЕЕ-004513,2024-02-12,50,energy
K-2,debt,2024-02,П-7,2024-03-07,9,sanctions
";
    desk.write("opening.csv", items).ok("opening import opening.csv --on 2024-04-02");
    desk
}

#[test]
fn an_old_number_picks_the_contract_and_the_month() {
    let desk = moved_in();
    let purposes = ["Оплата зг. рах. № ЕЕ-004512", "EE004512", "рахунок 4512"];
    assert_eq!(
        import(&desk, &Vec::from_iter((2..).zip(purposes).map(|(day, purpose)| row(day, "10", purpose)))),
        [3, 0, 0]
    );
    assert_eq!(paid(&desk, "K-1"), [2, 3, 4].map(|day| format!("2024-04-0{day} 10.00 payment for 2024-01 ({day})")));
}

#[test]
fn another_consumers_old_number_is_held_unless_it_is_mere_digits() {
    let desk = moved_in();
    let of_bakery = |day, purpose| row(day, "10", purpose).replace(CODES[0], CODES[1]);
    assert_eq!(import(&desk, &[of_bakery(3, "рах. ЕЕ-004512"), of_bakery(4, "рах. № 4512")]), [1, 0, 1]);
    assert_eq!(held(&desk, "date"), ["2024-04-03"]);
}

#[test]
fn a_month_before_the_start_pays_its_opening_debts_and_is_held_if_it_has_none() {
    let desk = moved_in();
    let penalty = row(5, "9", "Пеня за грудень, дог. K-2").replace(ENERGY_IBAN, SANCTIONS_IBAN);
    let rows = [row(3, "430", "дог. K-1 за січень"), row(4, "5", "дог. K-2 за лютий"), penalty];
    assert_eq!(import(&desk, &rows), [2, 0, 1]);
    assert_eq!(held(&desk, "amount"), ["5.00"], "February has only a debt of sanctions");
    // The 30.00 that January does not take is credit, which pays December.
    assert_eq!(desk.json("balance K-1 --on 2024-04-05")["energy"]["overdue"], "70.00");
    assert_eq!(desk.json("balance K-2 --on 2024-04-05")["sanctions"]["owed"], "0.00");
}

#[test]
fn a_row_from_before_the_opening_items_is_held_unless_they_were_removed() {
    let desk = moved_in();
    assert_eq!(import(&desk, &[row(1, "10", "дог. K-1"), row(2, "10", "дог. K-1")]), [1, 0, 1]);
    assert!(held(&desk, "reason")[0].contains("before 2024-04-02"));
    let removed =
        std::fs::read_to_string(desk.path("opening.csv")).unwrap().replace(",50,", ",0,").replace(",9,", ",0,");
    desk.write("opening.csv", removed).ok("opening import opening.csv --on 2024-04-03");
    assert_eq!(import(&desk, &[row(1, "11", "дог. K-2")]), [1, 0, 0]);
}

#[test]
fn one_payment_for_old_and_new_invoices_is_split_among_them() {
    let desk = moved_in();
    assert_eq!(import(&desk, &[row(5, "50634.34", "рах. ЕЕ-004512, ЕЕ-004513 та 2024-000002")]), [1, 0, 0]);
    assert_eq!([balance(&desk, "K-1"), balance(&desk, "K-2")], ["50284.34 0.00", "0.00 0.00"]);
    desk.ok("audit verify");
}

#[test]
fn a_final_may_be_paid_with_the_unpaid_advance_that_its_paper_asks_for() {
    let desk = Desk::supplier().with_march(2);
    desk.write("opening.csv", "contract,kind,month,document,due,amount\nK-1,advance,2024-03,АВ-77,2024-02-25,20000\n");
    desk.ok("opening import opening.csv --on 2024-03-01");
    desk.ok("tick --on 2024-04-01");
    let finals = desk.json("invoice list --kind final");
    let purpose = format!("рах. {}, {}", finals[0]["number"].as_str().unwrap(), finals[1]["number"].as_str().unwrap());
    assert_eq!(import(&desk, &[row(5, BOTH, &purpose)]), [1, 0, 0]);
    assert_eq!([balance(&desk, "K-1"), balance(&desk, "K-2")], ["0.00 0.00"; 2]);
}
