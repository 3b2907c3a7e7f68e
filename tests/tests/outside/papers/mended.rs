//! The contract's date on papers, and slips that are mended after a paper is out.

use dohovir_tests::{CODES, Desk, eic};

use super::pdf::Pdf;

#[test]
fn an_issued_paper_bears_the_mended_name_code_and_date_and_says_so() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    let mend = format!("--name Елеватор --code {} --signed 2024-02-14 --correct --reason Typo", CODES[1]);
    desk.ok(&format!("contract amend K-1 {mend} --on 2024-04-02"));
    for paper in ["invoice 2024-000001", "act 2024-000001"] {
        let code = format!("код ЄДРПОУ {}", CODES[1]);
        let told = ["02.04.2024 виправлено назву споживача", "виправлено код споживача", "виправлено дату договору"];
        Pdf::of(&desk, paper).holds(&["Елеватор", &code, "K-1 від 14.02.2024"]).holds(&told);
    }
    desk.ok("audit verify");
}

#[test]
fn a_contract_that_moves_in_bears_its_own_date() {
    let desk = Desk::supplier();
    let head = "Договір;Пропозиція;Початок;Дата договору;Діє з;Діє до;Споживач;Код;EIC;Група;Річний обсяг, кВт·год";
    let row =
        format!("K-1;volyn-loyalna-2;01.03.2024;14.02.2023;01.03.2023;30.06.2024;Млин;{};{};Б;9000", CODES[0], eic(1));
    desk.write("old.csv", format!("{head}\n{row}\n")).ok("contract import old.csv --on 2024-02-20");
    let shown = desk.json("contract show K-1 --on 2024-02-20");
    let dates = ["supply_from", "billed_from", "supply_until"].map(|key| shown[key].clone());
    assert_eq!(dates, ["2023-03-01", "2024-03-01", "2024-06-30"]);
    Pdf::of(&desk, "reconciliation K-1").holds(&["K-1 від 14.02.2023"]);
    desk.ok("audit verify");
}
