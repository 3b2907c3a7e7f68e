//! The supplier's file, applications, and the table of contracts.

use dohovir_domain::{Application, Grid, Group};
use encoding_rs::WINDOWS_1251;

use super::{OTHER_SITE, SITE, assert_refused, encoded, file, flags, utf16};
use crate::{FileError, application, contracts, supplier};

pub fn application_toml() -> String {
    format!(
        r#"contract = "K-17"
offer = "sample"
start = 2024-03-01

[consumer]
name = "ТОВ «Млин»"
code = "00032945"
annual_kwh = 600_000
protected = true

[terms]
margin = "0.12 UAH/kWh"

[[site]]
eic = "{SITE}"
group = "A"
distribution = "north"
points = ["1001", 1002]

[[site]]
eic = "{OTHER_SITE}"
group = "Б"
grid = "tso"
"#
    )
}

pub fn portfolio() -> String {
    format!(
        "contract,offer,start,name,code,eic,group,distribution,annual_kwh,protected,margin,grid,points
K-17,sample,2024-03-01,ТОВ «Млин»,32945,{SITE},A,north,600000,true,120 UAH/MWh,,1001 1002
K-17,sample,,,,{OTHER_SITE},B,,,,,tso,
"
    )
}

fn table(text: String) -> Result<Vec<Application>, FileError> {
    Ok(contracts(&file(text), &flags(""))?.value.into_iter().map(|(_, application, _)| application).collect())
}

#[test]
fn an_application_gives_every_key() {
    let Application { contract, start, consumer, terms, sites, .. } = application(&file(application_toml())).unwrap().0;
    assert_eq!(
        format!("{contract} {start} {} {} {terms:?}", consumer.name, consumer.code),
        "K-17 2024-03-01 ТОВ «Млин» 00032945 {margin: 120 UAH/MWh}"
    );
    assert_eq!((consumer.annual_kwh.unwrap().wh(), consumer.protected, consumer.household), (600_000_000, true, false));
    assert_eq!(
        sites.iter().map(|site| (site.group, site.grid)).collect::<Vec<_>>(),
        [(Group::A, Grid::Dso), (Group::B, Grid::Tso)]
    );
    assert_eq!(sites[0].points, ["1001", "1002"]);
}

#[test]
fn toml_saved_by_windows_gives_the_same() {
    let (plain, windows) = (application(&file(application_toml())).unwrap(), application_toml().replace('\n', "\r\n"));
    let marked = format!("\u{feff}{windows}");
    let quoted_date = windows.replace("2024-03-01", "\"01.03.2024\"");
    for bytes in [encoded(&windows, WINDOWS_1251), utf16(&marked, u16::to_le_bytes), marked.into(), quoted_date.into()]
    {
        assert_eq!(application(&file(bytes)).unwrap(), plain);
    }
}

#[test]
fn a_fault_in_an_application_has_its_line_and_key() {
    for (right, wrong, words) in [
        ("protected", "protectd", "line 9, key `protectd`: there is no such key"),
        ("\"0.12 UAH/kWh\"", "0.12", "line 12, key `margin`: the price `0.12` needs its unit"),
        ("00032945", "00032946", "line 7, key `code`"),
        ("group = \"A\"", "", "line 14: `group` is missing"),
        ("\"sample\"", "“sample”", "line 2, key `offer`: TOML takes only straight quotes"),
        ("offer = ", "offer =\u{a0}", "a no-break space"),
        ("2024-03-01", "2024-02-30", "line 3, key `start`"),
        ("\"north\"", "[1]", "one value is needed"),
    ] {
        assert_refused(application(&file(application_toml().replace(right, wrong))), words);
    }
}

#[test]
fn a_name_comes_out_on_one_line_with_whole_letters() {
    let text = application_toml().replace("ТОВ «Млин»", "Гаи\u{306}\\r\\n Киі\u{308}в");
    assert_eq!(application(&file(text)).unwrap().0.consumer.name, "Гай Київ");
}

#[test]
fn a_supplier_needs_its_two_accounts() {
    let text = "name = 'ТОВ «Приклад»'\ncode = 14360570\nenergy_iban = 'UA61 3999 9900 0002 6031 0000 0000 1'\n";
    assert_refused(supplier(&file(text)), "`sanctions_iban` is missing");
    let read = supplier(&file(format!("{text}sanctions_iban = 'UA263999990000026001000000002'"))).unwrap().supplier;
    assert_eq!((read.code.as_str(), read.energy_iban.as_str()), ("14360570", "UA613999990000026031000000001"));
}

#[test]
fn rows_of_one_contract_make_the_same_application_as_its_toml() {
    let wanted = [application(&file(application_toml())).unwrap().0];
    assert_eq!(table(portfolio()).unwrap(), wanted);
    let ukrainian = format!(
        "№ договору;Комерційна пропозиція;Дата початку;Споживач;ЄДРПОУ;EIC-код;Група;Розподіл;Річний обсяг, МВт·год;Захищений;Маржа, грн/кВт·год;Мережа;Точки;Менеджер
K-17;sample;01.03.2024;ТОВ «Млин»;32945;{SITE};А;north;600;так;0,12;ОСР;1001, 1002;7
K-17;sample;01.03.2024;ТОВ «Млин»;32945;{OTHER_SITE};Б;;600;так;0,12;ОСП;;7"
    );
    assert_eq!(table(ukrainian.clone()).unwrap(), wanted);
    assert!(contracts(&file(ukrainian), &flags("")).unwrap().notes[0].en.ends_with("not read: Менеджер"));
}

#[test]
fn a_contracts_rows_must_agree_and_a_margin_needs_its_unit() {
    assert_refused(
        table(portfolio().replace("sample,,", "sample,2024-04-01,")),
        "row 3, column `start`: this differs from row 2",
    );
    assert_refused(table(portfolio().replace(",,tso", ",130 UAH/MWh,tso")), "row 3, column `margin`: this differs");
    assert_refused(table(portfolio().replace(" UAH/MWh", "")), "needs its unit");
}

#[test]
fn a_contract_with_no_site_and_no_date_is_not_taken_for_a_remark() {
    assert_refused(table(format!("{}ДП/А,sample,,ТОВ «Сад»,32945,,A\n", portfolio())), "row 4, column `start`");
}

#[test]
fn a_row_under_merged_cells_is_a_site_of_the_contract_above_and_a_date_is_no_number() {
    let read = |bytes: Vec<u8>| contracts(&file(bytes), &flags("")).map(|read| read.value);
    assert_eq!(read(portfolio().replace("K-17,sample,,", ",,,").into()), read(portfolio().into()));
    assert_refused(read(portfolio().replace("K-17,sample,,", ",sample,,").into()), "the cell is empty");
    let sheet = portfolio().replace(',', ";").replace("K-17", "@45296");
    assert_refused(read(super::books::xlsx(&[("Договори", &sheet)])), "`2024-01-05` is a date");
}

#[test]
fn a_contracts_own_dates_are_read_from_an_application_and_from_a_table() {
    let keys = "signed = 2023-02-14\nrunning_since = 2023-03-01\nterm_until = 2024-06-30\n";
    let (_, stated) = application(&file(format!("{keys}{}", application_toml()))).unwrap();
    let days = [stated.signed, stated.running_since, stated.term_until].map(|day| day.unwrap().to_string());
    assert_eq!(days, ["2023-02-14", "2023-03-01", "2024-06-30"]);

    let cells = [",signed,running_since,term_until\n", ",2023-02-14,2023-03-01,2024-06-30\n", ",,,\n"];
    let rows: String = portfolio().lines().zip(cells).flat_map(|(row, more)| [row, more]).collect();
    assert_eq!(contracts(&file(rows.clone()), &flags("")).unwrap().value[0].2, stated);
    assert_refused(table(rows.replace(",,,\n", ",,,2024-07-31\n")), "differs from row 2");
}
