//! The supplier's settings, IBANs and invoice numbers.

use dohovir_tests::{Desk, ENERGY_IBAN, SANCTIONS_IBAN, project};
use serde_json::json;

use crate::statements::{import, paid, row};

/// Made up, and right by their check digits.
const OTHER_IBANS: [&str; 2] = ["UA583999990000026031000000055", "UA443999990000026001000000066"];

/// The file of `Desk::init`, with more at its end.
fn suppliers_file(more: &str) -> String {
    format!(
        "name = 'ТОВ «Вигадане Світло»'\ncode = '99000011'\nenergy_iban = '{ENERGY_IBAN}'\nsanctions_iban = '{SANCTIONS_IBAN}'\n{more}\n"
    )
}

#[test]
fn a_negative_least_amount_is_refused_with_the_rest_of_its_command() {
    let desk = Desk::supplier();
    desk.ok("settings set --least-warning-amount 200");
    let events = desk.events();
    assert!(desk.fails(3, "settings set --reminder-days 1 --least-warning-amount=-500").contains("0 or more"));
    assert!(desk.ok("settings set --least-warning-amount 200").contains("holds already"));
    assert_eq!(desk.events(), events);
    assert_eq!(desk.json("settings set --least-warning-amount 0")["settings"]["least_warning_amount"], "0.00");
}

#[test]
fn only_a_suspension_that_holds_is_resumed() {
    let desk = Desk::supplier();
    let resumes = |day: &str| !desk.ok(&format!("settings resume --from {day}")).contains("nothing to resume");
    let held = || desk.json("settings show")["suspensions"].clone();
    assert!(!resumes("2023-01-01"));
    desk.fails(3, "settings suspend --from 2022-02-24 --until 2022-02-23");
    desk.ok("settings suspend --from 2022-02-24");
    assert_eq!(["2022-02-23", "2023-01-01", "2023-01-01"].map(resumes), [false, true, false]);
    assert_eq!(held(), json!([{ "from": "2022-02-24", "until": "2022-12-31" }]));
    assert!(resumes("2022-02-24"));
    assert_eq!(held(), json!([]));
}

#[test]
fn the_suppliers_file_takes_each_flag_of_settings_set_as_a_key() {
    let (by_file, by_flags) = (Desk::bare(), Desk::supplier());
    let keys =
        "least_warning_amount = 1_500.5\nleast_warning_delay_days = 5\nsix_month_limit = true\nreminder_days = '0'";
    by_file.write("supplier.toml", suppliers_file(&format!("[settings]\n{keys}"))).ok("init supplier.toml");
    by_flags.ok("settings set --least-warning-amount 1500.50 --least-warning-delay-days 5 --six-month-limit true --reminder-days 0");
    let shown = by_file.json("settings show");
    assert_eq!((&shown["least_warning_amount"], &shown), (&json!("1500.50"), &by_flags.json("settings show")));
}

#[test]
fn a_second_init_keeps_later_settings_and_supplier_change_takes_only_the_files_keys() {
    let desk = Desk::bare();
    desk.write("supplier.toml", suppliers_file("[settings]\nreminder_days = 7")).ok("init supplier.toml");
    desk.ok("settings set --reminder-days 1 --refund-working-days 4");
    let days = || ["reminder_days", "refund_working_days"].map(|key| desk.json("settings show")[key].take());
    assert!(desk.run("init supplier.toml").err.contains("`supplier change` takes the file's"));
    assert_eq!(days(), [1, 4]);
    assert_eq!([0, 1].map(|_| desk.json("supplier change supplier.toml")["events"].take()), [1, 0]);
    assert_eq!(days(), [7, 4]);
}

#[test]
fn a_bad_setting_in_the_file_is_named_with_its_line_and_no_store_is_made() {
    let desk = Desk::bare();
    for (line, cause) in [
        ("least_amount = 5", "the settings are least_warning_amount"),
        ("suspensions = 5", "no such setting"),
        ("least_warning_amount = -5", "0 or more"),
        ("least_warning_delay_days = 0", "1 to 3660"),
        ("reminder_days = 300", "`300` does not fit"),
        ("six_month_limit = 'maybe'", "true or false"),
        ("reminder_days = [1]", "one value"),
    ] {
        let refusal =
            desk.write("supplier.toml", suppliers_file(&format!("[settings]\n{line}"))).fails(4, "init supplier.toml");
        assert!(refusal.contains("line 6") && refusal.contains(cause), "{refusal}");
    }
    assert!(!desk.path("store").exists());
}

#[test]
fn the_example_supplier_has_the_checks_on() {
    let desk = Desk::bare();
    desk.ok(&format!("init {}", project().join("examples/supplier.toml").display()));
    let shown = desk.json("settings show");
    assert_eq!((&shown["least_warning_amount"], &shown["review_change_percent"]), (&json!("100.00"), &json!(50)));
}

#[test]
fn former_and_further_ibans_take_payments_for_their_accounts() {
    let (desk, [new, further]) = (Desk::supplier().with_march(1), OTHER_IBANS);
    let file = suppliers_file(&format!("other_sanctions_ibans = ['{further}']")).replace(ENERGY_IBAN, new);
    assert_eq!([0, 1].map(|_| desk.write("new.toml", &file).json("supplier change new.toml")["events"].take()), [2, 0]);
    let rows =
        [(2, ENERGY_IBAN), (3, new), (4, further)].map(|(day, iban)| row(day, "5", "").replace(ENERGY_IBAN, iban));
    assert_eq!(import(&desk, &rows), [3, 0, 0]);
    let credit = ["energy", "sanctions"].map(|account| desk.json("balance K-1")[account]["credit"].take());
    assert_eq!(credit, ["10.00", "5.00"]);
    let shown = desk.json("supplier show");
    assert_eq!((&shown["energy_iban"], &shown["other_energy_ibans"]), (&json!(new), &json!([ENERGY_IBAN])));

    desk.write("both.toml", suppliers_file(&format!("other_energy_ibans = ['{SANCTIONS_IBAN}']")));
    assert!(desk.fails(4, "supplier change both.toml").contains("both for energy and for sanctions"));
    desk.ok("audit verify");
}

#[test]
fn numbers_go_on_from_the_old_systems_last_and_a_typo_is_mended_until_one_is_issued() {
    let desk = Desk::supplier().with_march(2);
    desk.ok("supplier numbering --last 2024-45110");
    assert_eq!(desk.json("supplier numbering --last 2024-4511 --prefix ЕЕ-")["next_invoice"], "ЕЕ-2024-004512");
    desk.ok("tick --on 2024-04-01");
    let numbers = [0, 1].map(|at| desk.json("invoice list")[at]["number"].take());
    assert_eq!(numbers, ["2024-004512", "2024-004513"]);

    assert_eq!(desk.json("supplier numbering --last 2024-4511 --prefix ЕЕ-")["events"], 0);
    assert!(desk.fails(3, "supplier numbering --last 2024-4512").contains("least allowed is 2024-004513"));
    desk.fails(3, "supplier numbering --last 2024-4294967295");
    desk.fails(2, "supplier numbering --prefix 'Е 1'");
    desk.ok("audit verify");
    let copy = Desk::bare();
    copy.write("log", desk.ok("audit export")).ok("audit replay log");
    assert_eq!(copy.json("supplier show --on 2024-05-01")["next_invoice"], "ЕЕ-2024-004514");
}

#[test]
fn an_invoice_is_paid_by_its_number_with_the_prefix_that_it_was_issued_with() {
    let desk = Desk::supplier().with_march(2);
    desk.ok("supplier numbering --prefix ЕЕ-");
    desk.ok("tick --on 2024-04-01");
    desk.ok("supplier numbering --prefix РФ/");
    let purposes = ["рах. № ЕЕ-2024-000002", "EE2024000002", "рах. 2024-000002", "рах. РФ/2024-000002"];
    let rows = Vec::from_iter((2..).zip(purposes).map(|(day, purpose)| row(day, "5", purpose)));
    assert_eq!(import(&desk, &rows), [3, 0, 1]);
    assert!(paid(&desk, "K-2").iter().all(|one| one.contains("for 2024-03")));
}
