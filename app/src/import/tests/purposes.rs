//! The months and the numbers in a payment's purpose.

use super::joined;
use crate::import::purpose::{months, tokens};

fn named(purpose: &str) -> String {
    joined(months(purpose, "2024-04-05".parse().unwrap()), " ")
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
    assert_eq!(named("кв. 1, 02.2024"), "2024-02");
    assert_eq!(named("за 12.2023-01.2024"), "2023-12 2024-01");
}

#[test]
fn a_month_with_no_year_is_the_one_near_the_payment() {
    assert_eq!(named("аванс за травень"), "2024-05");
    assert_eq!(named("за грудень"), "2023-12");
}

#[test]
fn numbers_are_found_in_both_alphabets() {
    let found =
        tokens("зг.дог.№к-17 від 01.02.2024, рах2024-000017; дог.125/24-Е, ПДВ 20% 1200,50 грн, за березень 2024 р.");
    assert_eq!(
        found,
        [
            "к-17",
            "К-17",
            "K-17",
            "рах2024-000017",
            "РАХ2024-000017",
            "PAX2024-000017",
            "2024-000017",
            "125/24-Е",
            "125/24-E"
        ]
    );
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
    ] {
        assert!(!names(purpose), "{purpose}");
    }
}
