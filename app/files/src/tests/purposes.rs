//! The months and the numbers in a payment's purpose.

use proptest::prelude::*;

use super::joined;
use crate::purpose::{Number, Purpose, may_be_one};

fn named(purpose: &str) -> String {
    joined(Purpose::read(purpose).months("2024-04-05".parse().unwrap()), " ")
}

fn numbers(purpose: &str) -> Vec<Number> {
    Purpose::read(purpose).numbers()
}

/// Every contract number that it may name.
fn tokens(purpose: &str) -> Vec<String> {
    numbers(purpose).iter().flat_map(Number::contracts).collect()
}

#[test]
fn a_month_is_named_in_words_or_in_digits() {
    for purpose in [
        "Оплата за ел.енергію за березень 2024 р. згідно з дог. № 17, ПДВ 20%",
        "ЗА БЕРЕЗЕНЬ 2024Р",
        "спожиту у березнi місяці 2024 року",
        "за бер.2024",
        "за март 2024г.",
        "ел.ен. 03.2024",
        "за 03/2024р.",
        "за 03.24",
        "за 2024-03",
        "за період з 01.03.2024 по 31.03.2024",
        "за 01.03.2024-31.03.2024",
        "за березень",
        "е/е березень-2024",
        "за березень 24р.",
        "дог. K-17 березень 2024",
        "за березень 23 000 грн",
        "Аванс за березень 25%",
        "за березень 25 400 грн",
        "за березень 23,5 МВт*год",
        "за березень 2024, вул. Героїв Травня",
        "за березень 2024, магазин \"Вересень\"",
        "згідно договору на 03.2024",
        "по договору на постачання електроенергії 03.2024",
        "дог. №17 бер. 2024",
        "дог. 17 март 2024",
        "активна електроенергія 03.2024",
        "за 03.24 02.24 грн",
    ] {
        assert_eq!(named(purpose), "2024-03", "{purpose}");
    }
}

#[test]
fn the_dates_and_numbers_of_documents_are_not_months() {
    for purpose in [
        "зг. дог. № 17 від 01.02.2024",
        "рах. 2024-000017 від 5 березня 2024 р.",
        "дог. №03/2024",
        "договір 03/2024",
        "K-03.2024",
        "дог. від 02.2023",
        "у т.ч. ПДВ 12.24 грн",
        "зг. листа, лист 15",
        "ТОВ Березень",
        "зг. угоди 01/2024",
        "контракту 01/2024",
        "договору постачання 01/2024",
        "дог. № Е 01/2024",
        "дог. від 25-го січня 2024 р.",
        "від 25. 01.2024",
        "від 25,01.2024",
        "від 5 березень 2024",
        "зг. лист 2024",
        "у відповідь на лист № 5",
    ] {
        assert_eq!(named(purpose), "", "{purpose}");
    }
    assert_eq!(named("за лютий 2024 зг. рах. № 5 від 01.03.2024"), "2024-02");
}

#[test]
fn several_months_are_all_given() {
    assert_eq!(named("за січень, березень 2024"), "2024-01 2024-03");
    assert_eq!(named("за грудень-лютий 2024"), "2023-12 2024-01 2024-02");
    assert_eq!(named("за грудень 2023 та лютий 2024"), "2023-12 2024-02");
    assert_eq!(named("за грудень 2023 - лютий 2024"), "2023-12 2024-01 2024-02");
    for purpose in ["за 01-02.2024", "за 01,02.2024", "за 01 та 02.2024"] {
        assert_eq!(named(purpose), "2024-01 2024-02", "{purpose}");
    }
    for purpose in [
        "борг лютий, аванс березень 2024",
        "за лютий 2024 та березень",
        "лютий оплата, за березень 2024",
        "за 02.24, 03.24",
        "доплата за 02.24 та аванс 03.24",
    ] {
        assert_eq!(named(purpose), "2024-02 2024-03", "{purpose}");
    }
    assert_eq!(named("кв. 1, 02.2024"), "2024-02");
    assert_eq!(named("за 12.2023-01.2024"), "2023-12 2024-01");
}

#[test]
fn a_month_with_no_year_is_the_one_near_the_payment() {
    assert_eq!(named("аванс за травень"), "2024-05");
    assert_eq!(named("за грудень"), "2023-12");
}

#[test]
fn a_year_may_have_two_digits() {
    for purpose in ["за березень 23р.", "за березень 23 року"] {
        assert_eq!(named(purpose), "2023-03", "{purpose}");
    }
    assert_eq!(named("за березень 21 р."), "2021-03");
}

#[test]
fn a_slash_in_a_number_may_be_spaced_or_reversed() {
    for purpose in ["дог. № 17\\1", "дог. № 17 / 1", "дог. № 17/ 1"] {
        assert_eq!(tokens(purpose), ["17/1"], "{purpose}");
    }
    for (purpose, number) in [("дог. 17 / 02.2024", "17"), ("рах. 2024-000001 / 01.03.2024", "2024-000001")] {
        assert_eq!(tokens(purpose)[0], number, "{purpose}");
    }
}

#[test]
fn numbers_are_found_with_and_without_the_words_typed_close_to_them() {
    let found =
        numbers("зг.дог.№к-17 від 01.02.2024, рах2024-000017; дог.125/24-Е, ПДВ 20% 1200,50 грн, за березень 2024 р.");
    let found = Vec::from_iter(found.iter().map(|number| number.text.as_str()));
    assert_eq!(found, ["к-17", "2024-000017", "рах2024-000017", "125/24-Е", "дог.125/24-Е"]);
}

#[test]
fn a_number_may_be_typed_with_spaces_round_its_dash() {
    assert!(tokens("дог. K – 17").contains(&"K-17".to_owned()));
    assert!(tokens("дог. K-17 - аванс").contains(&"K-17".to_owned()));
}

#[test]
fn a_short_or_bare_number_counts_only_after_a_word_for_a_contract() {
    let names = |purpose: &str| tokens(purpose).iter().any(|token| token.starts_with("20"));
    for purpose in [
        "зг.дог.20",
        "дог20",
        "договір про постачання ел. енергії № 20",
        "угода N20",
        "о/р 20",
        "договори 17 та 20",
        "дог. 17, 20",
        "зг. дог. № 17 від 01.02.2024 та № 20 від 01.02.2024",
        "зг. дог. № 17 від 1 лютого 2024 р., №20",
        "зг. дог. № 17 - 500 грн, № 20 - 700 грн",
        "дод. угода № 3 до договору 20",
        "дог. 20 березень 2024",
        "дог. 20 берез. 2024",
        "дог. № 20 лют. 2024",
        "по договору №20 100% передоплата",
        "дог. № 20 120 000,00 грн",
    ] {
        assert!(names(purpose), "{purpose}");
    }
    for purpose in [
        "у т.ч. ПДВ 20 %",
        "дог. 17 20 %",
        "зг. рах. № 20 від 01.03.2024",
        "вул. Шевченка, 20",
        "вул. 1 Травня 20/1",
        "дог. 17, корпус № 20-А",
        "пл. дор. №20",
        "дог. 17 від 01.02.2024, рах. № 20",
        "зг. дод. угоди № 20",
        "по договору 20 000,00 грн",
        "по договору 20 000 кВт",
        "по договору 20 січня 2024",
    ] {
        assert!(!names(purpose), "{purpose}");
    }
}

#[test]
fn a_period_of_days_names_the_months_that_it_touches() {
    for purpose in [
        "за 01.02.24-29.02.24",
        "Оплата за ел.енергію 01.02.24-29.02.24 зг. дог. K-2",
        "е/е 01.02.24 - 29.02.24р.",
        "за період з 01.02.24р. по 29.02.24р.",
        "з 1 по 29 лютого",
        "за період з 1 по 29 лютого 2024 року",
        "З 01 ПО 29 ЛЮТОГО 2024Р",
        "з 1-го по 29-го лютого",
        "з 1 лютого по 29 лютого",
        "за 1-29 лютого",
        "електроенергія 1–29 лютого",
        "за 01-29.02.2024",
        "з 01.02 по 29.02.2024",
        "за 01.02-29.02",
        "з 2024-02-01 по 2024-02-29",
        "01/02/2024-29/02/2024",
        "с 1 по 29 февраля 2024",
        "дог. 17 від 10.01.24 за 01.02.24-29.02.24, сплатити до 11.03.24",
        "корпус 5, 1-29 лютого 2024",
    ] {
        assert_eq!(named(purpose), "2024-02", "{purpose}");
    }
    assert_eq!(named("за 15.12.23-14.01.24"), "2023-12 2024-01");
    assert_eq!(named("з 25 по 5 березня"), "2024-02 2024-03");
    assert_eq!(named("з 1 грудня по 31 січня 2024"), "2023-12 2024-01");
}

#[test]
fn a_day_alone_and_a_papers_term_are_no_period() {
    for purpose in [
        "оплата 29.02.24",
        "до 29 лютого",
        "дог. від 01.02.24-29.02.24",
        "рах. № 5 - 29.02.24",
        "дог. K-2 - 29 лютого",
        "К2 - 29.02.24",
        "10.05-12.05",
        "за 29.02.24-01.01.24",
        "за 01.13.24-29.13.24",
    ] {
        assert_eq!(named(purpose), "", "{purpose}");
    }
}

#[test]
fn after_a_word_for_a_contract_its_dash_may_be_left_out() {
    for purpose in
        ["дог.№К2", "дог. К2 за лютий", "зг.дог.К2", "договір № К 2", "дог.NК2", "дог. К/2", "дог К2, ПДВ 20%"]
    {
        assert!(tokens(purpose).contains(&"К-2".into()), "{purpose}");
    }
    assert!(tokens("дог. 125/24Е").contains(&"125/24-Е".into()));
    assert!(!tokens("корпус К2").contains(&"К-2".into()));
    assert_eq!(tokens("дог. 17/1"), ["17/1"], "171 is another number");
}

#[test]
fn an_invoices_number_may_lack_its_dash_and_bear_a_prefix() {
    let invoices = |purpose: &str| {
        let told = |number: &Number| number.invoice().map(|(prefix, number)| format!("{prefix}|{number}"));
        numbers(purpose).iter().find_map(told).unwrap_or_default()
    };
    for purpose in
        ["рах. 2024000002", "зг.рах.№2024000002 від 01.03.24", "2024000002", "рах 2024/000002", "2024 - 000002"]
    {
        assert_eq!(invoices(purpose), "|2024-000002", "{purpose}");
    }
    assert_eq!(invoices("рах. № ЕЕ-2024-004512,"), "ЕЕ-|2024-004512");
    assert_eq!(invoices("рах. ЕЕ2024004512"), "ЕЕ|2024-004512");
    for purpose in ["за 2024-03", "дог. 2024000002", "рах. 202400002", "рах. 20240000002", "2024000002 грн"]
    {
        assert_eq!(invoices(purpose), "", "{purpose}");
    }
}

#[test]
fn a_sites_code_is_found_in_either_alphabet() {
    let site = |purpose: &str| joined(numbers(purpose).iter().find_map(Number::site), "");
    for purpose in ["EIC 10Y1001C--00003F, за лютий", "ЕІС-код:10У1001С--00003F.", "за е/е EIC10y1001c--00003f"]
    {
        assert_eq!(site(purpose), "10Y1001C--00003F", "{purpose}");
    }
    assert_eq!(site("EIC 10Y1001C--00003G"), "", "its check character is wrong");
}

#[test]
fn another_systems_number_is_named_whole_or_by_its_digits_after_a_word_for_an_invoice() {
    let names = |purpose: &str| numbers(purpose).iter().any(|number| number.names_paper("ЕЕ-004512"));
    for purpose in ["рах. № ЕЕ-004512", "зг. EE004512", "рах. ЕЕ 004512", "ее-4512", "рахунок-фактура № 4512"]
    {
        assert!(names(purpose), "{purpose}");
    }
    for purpose in ["пл. дор. 4512", "дог. 004512", "рах. АВ-004512", "рах. ЕЕ-004513", "рах. 4512,00 грн"]
    {
        assert!(!names(purpose), "{purpose}");
    }
}

#[test]
fn only_other_digits_or_another_month_show_that_two_purposes_are_two() {
    let whole = "Оплата за ел.енергію за лютий 2023 р. зг. дог. № K-1, у т.ч. ПДВ 20% 7834.97 грн";
    let is_one = |other: &str| may_be_one(whole, other, "2024-04-05".parse().unwrap());
    let cuts = whole.char_indices().map(|(at, _)| whole[..at].to_owned());
    let spellings =
        [("і", "i"), ("і", "?"), ("№", "N"), ("Оплата", "ТОВ Млин; Сплата")].map(|(old, new)| whole.replace(old, new));
    for other in cuts.chain(spellings) {
        assert!(is_one(&other), "{other}");
    }
    assert!(!is_one(&whole.replace("K-1", "K-2")) && !is_one(&whole.replace("лютий", "березень")));
}

proptest! {
    #[test]
    fn no_run_of_a_purposes_own_words_and_figures_gives_a_far_month_or_a_panic(
        text in "((за|з|по|до|від|дог|рах|№|N|К|р|го|та|грн|%|лютого|грудень|лист|2024|24|00|[0-9]{1,12}|[٣½İ]|62Z)[ ./,\\\\–-]{0,2}){0,14}",
        paid_on in prop::sample::select(vec!["2000-01-01", "2024-04-05", "2099-12-31"]),
    ) {
        let (purpose, paid_on) = (Purpose::read(&text), paid_on.parse::<dohovir_domain::Day>().unwrap());
        prop_assert!(purpose.months(paid_on).iter().all(|month| (month.year() - paid_on.year()).abs() <= 5));
        for number in purpose.numbers() {
            prop_assert!(number.contracts().iter().all(|spelling| !spelling.is_empty()));
            prop_assert!(number.invoice().is_none_or(|(prefix, _)| number.text.starts_with(prefix)));
            prop_assert!(number.site().is_none() || number.text.len() >= 16);
            prop_assert!(number.may_be_anything() || number.names_paper(&number.text));
        }
        prop_assert!(may_be_one(&text, &String::from_iter(text.chars().take(9)), paid_on));
    }
}
