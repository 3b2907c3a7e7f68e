//! One payment that names several invoices.

use dohovir_tests::{ENERGY_IBAN, SANCTIONS_IBAN, eic, hourly_rows};

use super::{BOTH, MARCH, balance, held, import, invoiced, paid, row};

const NAMES_BOTH: &str = "Оплата зг. рах. 2024-000001, 2024000002";

#[test]
fn it_is_split_across_the_payers_contracts_once() {
    let desk = invoiced();
    assert_eq!([0, 1].map(|_| import(&desk, &[row(5, BOTH, NAMES_BOTH)])), [[1, 0, 0], [0, 1, 0]]);
    for contract in ["K-1", "K-2"] {
        assert_eq!(paid(&desk, contract), [format!("2024-04-05 {MARCH} payment for 2024-03 (5)")]);
    }
    desk.ok("audit verify");
}

#[test]
fn it_is_held_if_it_differs_by_a_kopeck_or_came_to_the_other_account() {
    let rows = [row(5, "100368.67", NAMES_BOTH), row(6, BOTH, NAMES_BOTH).replace(ENERGY_IBAN, SANCTIONS_IBAN)];
    assert_eq!(import(&invoiced(), &rows), [0, 0, 2]);
}

#[test]
fn what_is_unpaid_is_that_of_its_own_day_with_the_same_files_earlier_rows() {
    let desk = invoiced();
    desk.ok("payment record K-2 300 --on 2024-04-09");
    assert_eq!(import(&desk, &[row(5, "100000.00", NAMES_BOTH), row(3, "368.68", "дог. K-1")]), [2, 0, 0]);
    assert_eq!([balance(&desk, "K-1"), balance(&desk, "K-2")], ["0.00 0.00", "0.00 300.00"]);
}

#[test]
fn on_one_contract_it_pays_the_months_that_it_names_and_not_the_earliest() {
    let desk = invoiced();
    for (month, next) in [("2024-04", "2024-05-01"), ("2024-05", "2024-06-01")] {
        desk.write("dam.csv", format!("date,hour,value\n{}", hourly_rows("", month, |_| 4000)));
        desk.write("kwh.csv", format!("site,date,hour,kwh\n{}", hourly_rows(&format!("{},", eic(1)), month, |_| 10)));
        for command in ["series import dam dam.csv", "meter import kwh.csv", "tick"] {
            desk.ok(&format!("{command} --on {next}"));
        }
    }
    let finals = desk.json("invoice list --contract K-1 --kind final");
    let purpose =
        format!("рах. {} та {}", finals[1]["number"].as_str().unwrap(), finals[2]["number"].as_str().unwrap());
    // 7,200 and 7,440 kWh at 5.62857, with VAT.
    assert_eq!(import(&desk, &[row(3, "98882.71", &purpose).replace(".04.", ".06.")]), [1, 0, 0]);
    let parts = ["2024-06-03 48630.84 payment for 2024-04 (3)", "2024-06-03 50251.87 payment for 2024-05 (3)"];
    assert_eq!(paid(&desk, "K-1"), parts);
}

#[test]
fn reversing_one_part_holds_only_that_part_and_only_once() {
    let desk = invoiced();
    import(&desk, &[row(5, BOTH, NAMES_BOTH)]);
    [0, 1].into_iter().for_each(|_| drop(desk.ok("payment reverse K-2 1 --reason Wrong")));
    assert_eq!((held(&desk, "amount"), balance(&desk, "K-1")), (vec![MARCH.into()], "0.00 0.00".into()));
    desk.ok(&format!("payment assign {} K-2", held(&desk, "id")[0]));
    assert_eq!((held(&desk, "id").len(), balance(&desk, "K-2")), (0, "0.00 0.00".into()));
    desk.ok("audit verify");
}

#[test]
fn it_is_held_if_an_operator_has_entered_it_already() {
    let desk = invoiced();
    for contract in ["K-1", "K-2"] {
        desk.ok(&format!("payment record {contract} {MARCH} --on 2024-04-05"));
    }
    assert_eq!(import(&desk, &[row(5, BOTH, NAMES_BOTH)]), [0, 0, 1]);
}
