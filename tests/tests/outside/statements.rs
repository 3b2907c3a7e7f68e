//! Where the money of a bank's statement goes.

mod held;
mod money_out;
mod moved_in;
mod purposes;
mod splits;

use dohovir_tests::{CODES, Desk, ENERGY_IBAN, eic};
use serde_json::Value;

const HEAD: &str = "ЄДРПОУ;МФО;Рахунок;Валюта;Номер документу;Дата операції;МФО банку;Назва банку;Рахунок кореспондента;ЄДРПОУ кореспондента;Кореспондент;Сума;Призначення платежу;\n";
/// What March costs each contract, and twice that.
const MARCH: &str = "50184.34";
const BOTH: &str = "100368.68";

/// A row of the mill's, on a day of April 2024, to the energy account. Its document's number is its day.
pub fn row(day: u32, amount: &str, purpose: &str) -> String {
    format!("1;2;{ENERGY_IBAN};UAH;{day};{day:02}.04.2024;3;Банк;UA02;{};Млин;{amount};{purpose};\n", CODES[0])
}

/// The mill's K-1 and K-2 owe for March by 2024-000001 and 2024-000002, and the bakery's K-3 starts in April.
fn invoiced() -> Desk {
    let desk = Desk::supplier().with_march(2);
    let row = format!("K-3,dniprostal-vv1,2024-04-01,Пекарня,{},{},A,north,100 UAH/MWh", CODES[1], eic(3));
    desk.write("third.csv", format!("contract,offer,start,name,code,eic,group,distribution,margin\n{row}\n"));
    desk.ok("contract import third.csv --on 2024-03-20");
    desk.ok("tick --on 2024-04-01");
    desk
}

pub fn write(desk: &Desk, rows: &[String]) {
    desk.write("bank.csv", format!("{HEAD}{}", rows.concat()));
}

/// Gives how many rows are new, there already, and held.
pub fn import(desk: &Desk, rows: &[String]) -> [u64; 3] {
    write(desk, rows);
    let answer = desk.json("payment import bank.csv");
    ["new", "unchanged", "unmatched"].map(|count| answer[count].as_u64().unwrap())
}

fn texts(list: &Value, fields: &[&str]) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
    let line = |one: &Value| Vec::from_iter(fields.iter().map(|field| text(&one[field]))).join(" ");
    list.as_array().unwrap().iter().map(line).collect()
}

/// The movements that stand.
pub fn paid(desk: &Desk, contract: &str) -> Vec<String> {
    let mut all = desk.json(&format!("payment list {contract}"));
    all.as_array_mut().unwrap().retain(|one| one["reversed"] == false);
    texts(&all, &["date", "amount", "text"])
}

/// One field of each held payment.
fn held(desk: &Desk, field: &str) -> Vec<String> {
    texts(&desk.json("payment unmatched"), &[field])
}

/// What is owed and the credit, on the energy account at the end of April.
fn balance(desk: &Desk, contract: &str) -> String {
    let energy = desk.json(&format!("balance {contract} --on 2024-04-30"))["energy"].take();
    texts(&Value::from(vec![energy]), &["owed", "credit"]).concat()
}
