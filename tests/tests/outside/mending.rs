//! Old debts move in, and mistakes are mended.

use dohovir_domain::Day;
use dohovir_tests::Desk;
use serde_json::{Value, json};

const OPENING: &str = "contract,kind,month,document,due,amount,paid\n";

/// Each contract owes 50184.34 by 10 April.
fn billed(contracts: u32) -> Desk {
    let desk = Desk::supplier().with_march(contracts);
    desk.ok("tick --on 2024-04-01");
    desk
}

fn energy(desk: &Desk, id: &str, day: &str) -> [Value; 2] {
    let balance = desk.json(&format!("balance {id} --on {day}"));
    [balance["energy"]["owed"].clone(), balance["energy"]["credit"].clone()]
}

fn closing(desk: &Desk, day: &str) -> Value {
    desk.json(&format!("statement K-1 --from 2024-01-01 --until {day} --on {day}"))["energy"]["closing"].clone()
}

#[test]
fn a_warning_that_was_dated_back_gives_its_notice_from_the_recording_or_a_delivery() {
    let desk = billed(1);
    desk.ok("tick --on 2024-04-11");
    let (today, warning) = (
        desk.json("contract show K-1")["on"].as_str().unwrap().parse::<Day>().unwrap(),
        desk.json("contract show K-1 --on 2024-04-25")["warning"].clone(),
    );
    assert_eq!([&warning["disconnect_from"], &warning["allowed_from"]], ["2024-04-25"; 2]);
    desk.ok("disconnection execute K-1 --on 2024-04-25 --dry-run");
    desk.ok("disconnection delivered K-1 --on 2024-04-15");
    assert_eq!(desk.json("contract show K-1 --on 2024-04-15")["warning"]["disconnect_from"], "2024-04-29");

    // The offer's term ends with 2024, so a running contract needs another.
    let desk = Desk::supplier();
    let (month, first) = (today.month() - 2, (today.month() - 2).first_day());
    desk.write(
        "k.csv",
        format!(
            "contract,offer,start,name,code,annual_kwh,eic,group\nK-1,volyn-loyalna-2,{first},Млин,99000028,9,{},B\n",
            dohovir_tests::eic(1)
        ),
    );
    desk.ok(&format!("contract import k.csv --on {first}"));
    desk.write("opening.csv", format!("{OPENING}K-1,debt,{},A-1,{first},100.00,\n", month - 1));
    desk.ok(&format!("opening import opening.csv --on {first}"));
    desk.ok(&format!("tick --on {}", first + 1));
    assert!(desk.fails(3, "disconnection execute K-1").contains("when it was recorded"));
    assert!(
        desk.json("contract show K-1")["warning"]["allowed_from"].as_str().unwrap()
            >= (today + 14).to_string().as_str()
    );
    assert!(!desk.ok("deadlines --json").contains("disconnection-allowed"));
    desk.ok(&format!("disconnection delivered K-1 --on {}", first + 2));
    assert!(desk.ok("deadlines --json").contains("disconnection-allowed"));
    desk.ok("disconnection execute K-1");
    desk.ok("audit verify");
}

#[test]
fn opening_items_give_their_totals_and_stand_under_their_old_numbers() {
    let desk = Desk::supplier().with_march(2);
    let rows = "K-1,debt,2024-02,ЕЕ-12,2024-03-11,1000.00,400.00\nK-1,advance,2024-03,АВ-7,2024-02-25,300.00,100.00\nK-2,credit,,,,50.00,\n";
    desk.write("opening.csv", format!("{OPENING}{rows}"));
    let answer = desk.json("opening import opening.csv --on 2024-03-01");
    let totals =
        answer["totals"].as_array().unwrap().iter().map(|one| json!([one["kind"], one["amount"], one["unpaid"]]));
    assert_eq!(
        Value::from_iter(totals),
        json!([["debt", "1000.00", "600.00"], ["advance", "300.00", "200.00"], ["credit", "50.00", "50.00"]])
    );
    assert_eq!(desk.json("opening import opening.csv --on 2024-03-02")["events"], 0);
    desk.ok("tick --on 2024-04-01");
    assert_eq!(
        (energy(&desk, "K-1", "2024-04-01"), closing(&desk, "2024-04-01")),
        (["50684.34".into(), "0.00".into()], "50684.34".into())
    );
    for command in ["balance K-1", "statement K-1 --from 2024-01-01", "late-charges show K-1"] {
        assert!(desk.ok(&format!("{command} --on 2024-04-01")).contains("ЕЕ-12"), "{command}");
    }
    desk.ok("audit verify");
}

#[test]
fn a_bad_file_of_opening_items_records_nothing() {
    let desk = Desk::supplier().with_march(1);
    let (good, before) = ("K-1,debt,2024-02,A-1,2024-03-11,10.00,", desk.events());
    for (bad, cause) in [
        ("K-1,debt,2024-03,A-2,2024-04-10,10.00,", "owed twice"),
        ("K-1,debt,2024-01,A-2,,10.00,", "due date"),
        ("K-1,debt,2024-01,A-2,2024-02-10,10.00,10.01", "10.01"),
        ("K-1,loan,,,,10.00,", "`loan`"),
        ("K-9,credit,,,,10.00,", "K-9"),
        (good, "row 2 has the same"),
    ] {
        desk.write("opening.csv", format!("{OPENING}{good}\n{bad}\n"));
        let error = desk.fails(4, "opening import opening.csv --on 2024-03-01");
        assert!(error.contains("row 3") && error.contains(cause), "{error}");
    }
    assert_eq!(desk.events(), before);
}

#[test]
fn the_statement_and_the_register_agree_with_the_balance_after_a_cancellation_and_a_write_off() {
    let desk = billed(1);
    desk.ok("invoice cancel 2024-000001 --reason Wrong --on 2024-04-03");
    assert_eq!([closing(&desk, "2024-04-02"), closing(&desk, "2024-04-03")], ["0.00"; 2]);
    desk.ok("tick --on 2024-04-03");
    let register = desk.json("invoice register 2024-03");
    assert_eq!(
        Value::from_iter(register.as_array().unwrap().iter().map(|row| row["kwh"].clone())),
        json!(["7430", "-7430", "7430"])
    );
    desk.ok("debt write-off K-1 184.34 --reason Agreed --on 2024-04-20");
    let statement = desk.json("statement K-1 --from 2024-01-01 --on 2024-04-20");
    assert_eq!([&statement["energy"]["paid"], &statement["energy"]["closing"]], ["0.00", "50000.00"]);
    assert_eq!(energy(&desk, "K-1", "2024-04-20"), ["50000.00", "0.00"]);
    for number in 1..=3 {
        desk.ok(&format!("document invoice 2024-00000{number}"));
        assert_eq!(desk.json(&format!("invoice explain 2024-00000{number}"))["reproduced"], true);
    }
    desk.ok("audit verify");
}

#[test]
fn reversing_either_side_of_a_transfer_reverses_both() {
    for side in ["K-1 2", "K-2 1"] {
        let desk = billed(2);
        desk.ok("payment record K-1 60000 --on 2024-04-02");
        for _ in 0..2 {
            desk.ok("payment transfer K-1 K-2 184.34 --reason Asked --on 2024-04-03");
        }
        assert_eq!(
            [energy(&desk, "K-1", "2024-04-03"), energy(&desk, "K-2", "2024-04-03")],
            [["0.00", "9631.32"], ["50000.00", "0.00"]]
        );
        desk.ok(&format!("payment reverse {side} --reason Mistaken --on 2024-04-04"));
        assert_eq!(
            [energy(&desk, "K-1", "2024-04-03"), energy(&desk, "K-2", "2024-04-03")],
            [["0.00", "9815.66"], ["50184.34", "0.00"]]
        );
        desk.ok("audit verify");
    }
}

#[test]
fn a_transfer_still_verifies_after_either_code_is_corrected() {
    let desk = billed(2);
    desk.ok("payment record K-1 60000 --on 2024-04-02");
    desk.ok("payment transfer K-1 K-2 100 --reason Asked --on 2024-04-03");
    for id in ["K-2", "K-1"] {
        desk.ok(&format!("contract amend {id} --code 99000034 --correct --reason Slip --on 2024-04-04"));
        desk.ok("audit verify");
    }
}
