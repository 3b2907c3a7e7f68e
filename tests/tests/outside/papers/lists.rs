use calamine::Data;
use dohovir_tests::{Desk, eic};

use super::formulas::Book;

fn read(desk: &Desk, name: &str) -> String {
    std::fs::read_to_string(desk.path(name)).unwrap()
}

#[test]
fn the_register_opens_in_ukrainian_excel() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    desk.write("more.csv", format!("site,date,hour,kwh\n{},2024-03-05,1,110\n", eic(1)));
    desk.ok("meter import more.csv --on 2024-04-02");
    desk.ok("tick --on 2024-04-02");
    assert_eq!(desk.ok("invoice register 2024-03 --out books/march.csv"), "Wrote 2 row(s) to books/march.csv.\n");
    // 100 kWh more: 400.00 + 10.00 + 52.85 + 100.00, and VAT of 8476.63 less the 8364.06 billed.
    let header = "\u{feff}Number;Issued;Month;Kind;Contract;Consumer;Code;kWh;Net;VAT;Total;Advances in it\r\n";
    let rows = "2024-000001;01.04.2024;2024-03;final;K-1;ТОВ «Вигаданий Млин»;99000028;7430;41820,28;8364,06;50184,34;\r\n\
                2024-000002;02.04.2024;2024-03;correction;K-1;ТОВ «Вигаданий Млин»;99000028;100;562,85;112,57;675,42;\r\n";
    assert_eq!(read(&desk, "books/march.csv"), format!("{header}{rows}"));

    desk.ok("invoice register 2024-03 --by-issue --out none.csv");
    assert_eq!(read(&desk, "none.csv"), header);
}

#[test]
fn text_stays_text_and_a_code_keeps_its_zeros() {
    let desk = Desk::supplier();
    let names = ["=1+1", "+7", "-A1", "@SUM(A1)"];
    let row = |(name, n)| format!("K-{n},dniprostal-vv1,2024-03-01,{name},00032945,{},A,north,100 UAH/MWh\n", eic(n));
    let rows: String = names.into_iter().zip(1..).map(row).collect();
    desk.write("contracts.csv", format!("contract,offer,start,name,code,eic,group,distribution,margin\n{rows}"));
    desk.ok("contract import contracts.csv --on 2024-02-20");
    desk.ok("contract list --out list.csv");
    desk.ok("contract list --out list.XLSX");

    let (csv, book) = (read(&desk, "list.csv"), Book::open(&desk.path("list.XLSX")));
    let (values, formulas) = &book.sheets["Sheet1"];
    assert_eq!(formulas.used_cells().count(), 0);
    for (name, row) in names.into_iter().zip(1..) {
        assert!(csv.contains(&format!("K-{row};'{name};00032945;")), "{csv}");
        assert_eq!(values[row][1..3], [Data::String(name.into()), Data::String("00032945".into())]);
        assert_eq!(values[row][5], Data::Float(1.0));
    }
}

#[test]
fn a_page_of_several_tables_loses_none() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    desk.ok("payment record K-1 60000 --on 2024-04-05");
    desk.ok("statement K-1 --on 2024-04-30 --out statement.csv");
    let csv = read(&desk, "statement.csv");
    for part in
        ["Account;Date;Invoice;", ";50184,34;60000,00;-9815,66\r\n", "Month;kWh;Without VAT\r\n2024-03;7430;41820,28"]
    {
        assert!(csv.contains(part), "{part} is not in {csv}");
    }
}

#[test]
fn a_command_that_is_no_list_is_refused_before_it_records() {
    let desk = Desk::supplier().with_march(1);
    let events = desk.events();
    assert!(desk.fails(2, "tick --on 2024-04-01 --out tick.csv").contains("`tick` is not one"));
    assert!(desk.fails(2, "payment record K-1 5 --out paid.xlsx").contains("`payment record` is not one"));
    assert!(desk.fails(2, "invoice list --out list.pdf").contains(".csv or .xlsx"));
    desk.fails(2, "invoice list --out tick.csv --json");
    desk.ok("invoice list --out tick.csv --dry-run");
    assert_eq!((desk.events(), desk.path("tick.csv").exists()), (events, false));
}

#[test]
fn a_commands_help_says_whether_it_saves_tables() {
    let desk = Desk::bare();
    let says = |command: &str| desk.ok(&format!("{command} --help")).contains("saves this command's tables");
    assert_eq!(["payment unmatched", "balance", "payment assign", "tick"].map(says), [true, true, false, false]);
}
