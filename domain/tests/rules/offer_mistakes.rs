//! Each mistake in an offer's file is named at its line, in both languages, with what to write instead.

use crate::harness::*;

const WHOLE: &str = include_str!("../../offers/platforma4-a1.toml");

/// The lines of the mistakes in a file.
fn lines_of_mistakes(text: &str) -> Vec<Option<usize>> {
    World::without_prices().parse_offer(text).unwrap_err().iter().map(|mistake| mistake.line).collect()
}

/// Each change, as line 4 of a file that extends `base`, is one mistake on that line.
#[track_caller]
fn assert_mistakes(base: &str, cases: &[(&str, &str, &str)]) {
    let world = World::without_prices();
    for (change, key, cause) in cases {
        let found = world
            .parse_offer(&format!("id = 'new'\ntitle = 'Нова'\nextends = '{base}'\n{change}\n"))
            .expect_err(change);
        let named = |one: &offer::Mistake| one.line == Some(4) && one.key == *key && one.cause.en.contains(cause);
        assert!(found.len() == 1 && named(&found[0]), "{change}: {found:#?}");
        let Text { en, uk } = &found[0].cause;
        assert!(en != uk && !uk.contains(" the ") && !en.contains("expected"), "{change}: {en} / {uk}");
    }
}

#[test]
fn a_value_of_the_wrong_form_is_named_with_its_key_and_line() {
    assert_mistakes(
        PLATFORMA,
        &[
            ("advance.isue_day = 15", "advance.isue_day", "did you mean `issue_day`"),
            ("advanse.issue_day = 15", "advanse", "unknown key"),
            ("advance.issue_day = 300", "advance.issue_day", "whole number"),
            ("start.rule = 'at-once'", "start.rule", "on-start"),
            ("joining.from = 1999-01-01", "joining.from", "not a date"),
            ("joining.no_debts = 'yes'", "joining.no_debts", "`true` or `false`"),
            ("late_margin.price = '0.30'", "late_margin.price", "needs its unit"),
            ("late_margin.price = 300", "late_margin.price", "needs its unit"),
            ("no_consumption.share = 0.1", "no_consumption.share", "10%"),
            ("price.margin.rate.fixed = '500'", "price.margin.rate.fixed", "needs its unit"),
            ("price.margin.rate.flat = '500 UAH/MWh'", "price.margin.rate.flat", "fixed"),
            ("price.extra.rate = 'distribution'", "price.extra", "clause"),
            ("switch.notice = { days = 3, working_days = 3 }", "switch.notice", "exactly one form"),
            ("switch.notice = { weeks = 3 }", "switch.notice.weeks", "working_days"),
            ("advance.instalments = [{ share = '100%', day = 5 }]", "advance.instalments.1", "month"),
        ],
    );
}

#[test]
fn terms_that_do_not_fit_together_are_named_at_their_line() {
    assert_mistakes(
        PLATFORMA,
        &[
            ("joining = { from = 2024-06-01, until = 2024-05-31 }", "joining.until", "closes before it opens"),
            ("term.ends = false", "term", "`ends` or `at_least`"),
            ("volumes.due_day = 0", "volumes.due_day", "1 to 31"),
            ("volumes.yearly_due_month = 13", "volumes.yearly_due_month", "1 to 12"),
            ("volume_correction.cut_off.day = 32", "volume_correction.cut_off", "1 to 31"),
            ("advance.issue_day = 32", "advance.issue_day", "1 to 31"),
            ("advance.instalments = []", "advance.instalments", "cumulative"),
            (
                "advance.instalments = [{ share = '50%', day = 5, month = 'billed' }, { share = '50%', day = 9, month = 'billed' }]",
                "advance.instalments",
                "cumulative",
            ),
            ("advance_price.plus = ['energy']", "advance_price.plus", "one rate for every kWh"),
            ("advance_price = { series = false, plus = [] }", "advance_price", "`series` or `plus`"),
            ("final_invoice.not_after_day = 14", "final_invoice.not_after_day", "not_before_day"),
            ("no_consumption.replaces = ['imbalance']", "no_consumption.replaces", "no item imbalance"),
            ("price.deviation.rate.deviation.tolerance = '101%'", "price.deviation.rate", "at most 100%"),
            ("price.energy.rate.percentage = { share = '3%', of = ['margin'] }", "price.energy.rate", "stand above"),
            (
                "price.energy.rate.zones.zones = [{ from = 0, until = 24, coefficient = '1%' }]",
                "price.energy.rate",
                "either",
            ),
            (
                "price.energy.rate.zones = { price = 'base', zones = [{ from = 7, until = 23, coefficient = '1%' }] }",
                "price.energy.rate",
                "exactly once",
            ),
        ],
    );
    assert_mistakes(VOLYN, &[("price.energy.rate.hourly.series = 'dam'", "price.energy.rate", "hourly readings")]);
    assert_mistakes(
        DNIPROSTAL,
        &[
            ("start.rule = 'after-first-advance'", "start.rule", "[advance]"),
            ("volume_correction.when_paid = true", "volume_correction", "[advance]"),
        ],
    );
}

#[test]
fn a_mistake_that_a_change_causes_in_the_base_is_still_reported() {
    let world = World::without_prices();
    for (change, cause) in [
        ("advance_price = false", "[advance_price]"),
        ("joining = { from = 2027-01-01, until = false }", "ends before the offer opens"),
        ("warnings = false", "the block `[warnings]` is missing"),
    ] {
        let found =
            world.parse_offer(&format!("id = 'new'\ntitle = 'Нова'\nextends = '{DNIPROSTAL}'\n{change}")).unwrap_err();
        assert!(found[0].cause.en.contains(cause), "{found:?}");
    }
}

#[test]
fn a_group_that_may_join_must_have_a_price() {
    let only_a = "price = { energy.group = 'A', margin.group = 'A', transmission.group = 'A' }";
    assert_mistakes(
        VOLYN,
        &[
            (only_a, "price", "group B may join"),
            ("price.energy.group = 'A'", "price", "group B may join"),
            ("price.energy.grid = 'dso'", "price", "grid \"tso\" may join"),
            ("price.energy.credit = true", "price", "the energy itself"),
            ("price = { energy = false, margin = false }\nadvance_price.plus = []", "price", "the energy itself"),
        ],
    );
    assert_mistakes(MYKOLAIV, &[("price.energy-b = false", "price", "group B may join")]);
}

#[test]
fn a_number_is_no_name_for_a_series() {
    let (rate, key, remedy) = ("price.energy.rate", "price.energy.rate.hourly.coefficient", "`rate.percentage = ");
    assert_mistakes(
        PLATFORMA,
        &[
            ("price.energy.rate.hourly.coefficient = '1.05'", rate, remedy),
            ("price.energy.rate.hourly.coefficient = 1.05", rate, remedy),
            ("price.energy.rate.hourly.coefficient = '1,05'", key, remedy),
            ("price.energy.rate.hourly.coefficient = '105%'", key, remedy),
            ("price.energy.rate.monthly = 4000", rate, "`rate.fixed = "),
            ("price.transmission.rate.tariff = '528.57'", "price.transmission.rate", "`rate.fixed = "),
            ("advance_price.series = '1.1'", "advance_price.series", "`factor = "),
            ("no_consumption.series = '4000'", "no_consumption.series", "is a number"),
            ("price.margin.rate.fixed = '1.05'", "price.margin.rate.fixed", "needs its unit"),
        ],
    );
}

#[test]
fn a_price_with_vat_is_told_that_prices_have_none() {
    let key = "price.margin.rate.fixed";
    assert_mistakes(VOLYN, &[("price.margin.rate.fixed = '0.12 UAH/kWh з ПДВ'", key, "without VAT")]);
}

#[test]
fn a_value_of_the_wrong_form_hides_no_mistake_in_another_block_and_causes_none() {
    let start = "id = 'new'\ntitle = 'Нова'\nextends = 'volyn-loyalna-2'\n";
    let four = "price.margin.rate.fixed = '0.12'\nadvance.instalments = []\nfinal_invoice.issue_day = 45\n\
        price.energy.rate.monthly = 'dam'";
    assert_eq!(lines_of_mistakes(&format!("{start}{four}")), [4, 5, 6, 7].map(Some));
    for one in ["advance = 5", "advance_price = 5", "price.energy = 5", "advance.instalments = 5"] {
        assert_eq!(lines_of_mistakes(&format!("{start}{one}")), [Some(4)], "{one}");
    }
}

#[test]
fn several_mistakes_are_found_in_one_run_in_the_order_of_their_lines() {
    let line_of = |part: &str| WHOLE.lines().position(|line| line.contains(part)).map(|index| index + 1);
    let spoil = |changes: &[(&str, &str)]| {
        let text = changes.iter().fold(WHOLE.to_owned(), |text, (right, wrong)| text.replacen(right, wrong, 1));
        let mut expected: Vec<_> = changes.iter().map(|(right, _)| line_of(right)).collect();
        expected.sort_unstable();
        assert_eq!(lines_of_mistakes(&text), expected, "{changes:?}");
    };
    spoil(&[("grace_days", "grace"), ("0.50 UAH/kWh", "0.50"), ("\"back\"", "\"backward\""), ("\"0.5%\"", "0.5")]);
    spoil(&[("issue_day = 20", "issue_day = 40"), ("not_after_day = 15", "not_after_day = 1")]);
    // A misspelt optional key hides no mistake of sense.
    spoil(&[("grace_days", "grace"), ("issue_day = 20", "issue_day = 40")]);
}

#[test]
fn each_missing_block_is_named_even_beside_another_mistake() {
    let text = "id = 'new'\nextends = 'volyn-loyalna-2'\nwarnings = false\nswitch = false\nadvance.issue_day = 'first'\ntitle = 'Нова'";
    let found = World::without_prices().parse_offer(text).unwrap_err();
    let causes: String = found.iter().map(|mistake| mistake.cause.en.clone()).collect();
    assert!(found.len() == 3 && causes.contains("`[warnings]`") && causes.contains("`[switch]`"), "{found:#?}");
    assert_eq!(lines_of_mistakes(text), [3, 4, 5].map(Some));
    // An id, a title, a price and ten other blocks.
    assert_eq!(lines_of_mistakes(""), [None; 13]);
    let found = World::without_prices().parse_offer("").unwrap_err();
    assert!(found.iter().any(|one| one.cause.en == "the block `[start]` is missing; it needs only `clause = \"…\"`"));
}

#[test]
fn a_file_extends_a_known_offer_and_has_an_id_of_its_own() {
    assert_eq!(lines_of_mistakes("id = 'new'\n\nextends = 'nobody'"), [Some(3)]);
    let found = World::without_prices().parse_offer("id = 'new'\nextends = 'offers/base.toml'").unwrap_err();
    assert!(
        found[0].cause.en.contains("an id from `offer list`") && found[0].cause.en.contains("publish the base first")
    );
    let found = World::without_prices().parse_offer("extends = 'volyn-loyalna-2'").unwrap_err();
    assert!(found[0].cause.en.contains("`id`"), "{found:?}");
}

#[test]
fn no_part_of_a_file_makes_the_reader_panic() {
    let world = World::without_prices();
    let lines: Vec<_> = WHOLE.lines().collect();
    let read = |kept: Vec<&str>| world.parse_offer(&kept.join("\n")).is_ok();
    let whole = (0..lines.len())
        .filter(|cut| read([&lines[..*cut], &lines[cut + 1..]].concat()) | read(lines[..*cut].to_vec()));
    assert!((1..lines.len()).contains(&whole.count()));
}

#[test]
fn a_part_of_the_price_cannot_take_the_name_of_a_sum_or_another_charge() {
    let late_margin = "price.late-margin = { clause = '7', rate.fixed = '1 UAH/MWh' }";
    assert_mistakes(PLATFORMA, &[(late_margin, "price.late-margin", "another name")]);
    for item in ["vat", "net", "total", "advance", "penalty"] {
        let part = format!("price.fee = {{ clause = '7', item = '{item}', rate.fixed = '1 UAH/MWh' }}");
        assert_mistakes(PLATFORMA, &[(&part, "price.fee", "another name")]);
    }
}

#[test]
fn a_rate_in_the_wrong_shape_is_answered_with_the_right_line() {
    assert_mistakes(
        PLATFORMA,
        &[
            ("price.energy.rate.hourly = 'dam'", "price.energy.rate.hourly", r#"rate.hourly = { series = "dam" }`"#),
            ("price.margin = '0.37 UAH/kWh'", "price.margin", r#"`price.margin.rate.fixed = "0.37 UAH/kWh"`"#),
            (
                "price.margin.rate = '0.37 UAH/kWh'",
                "price.margin.rate",
                r#"`price.margin.rate.fixed = "0.37 UAH/kWh"`"#,
            ),
            ("price.margin.rate = 0.37", "price.margin.rate", "`price.margin.rate.fixed = "),
            (
                "price.energy.rate = 'dam-average'",
                "price.energy.rate",
                r#"`price.energy.rate.monthly = "dam-average"`"#,
            ),
            ("price.energy.rate = 'tariff'", "price.energy.rate", "`price.energy.rate.tariff = "),
            (
                "price.energy.rate.monthly = { series = 'x' }",
                "price.energy.rate.monthly",
                r#"monthly = "purchase-average""#,
            ),
            ("price.energy.rate.distribution = true", "price.energy.rate.distribution", r#"`rate = "distribution"`"#),
            ("price.margn.rate.fixed = '1 UAH/kWh'", "price.margn", "its parts are energy, deviation, margin, tr"),
            ("price.margn = false", "price.margn", "Did you mean `margin`?"),
            ("price.'Плата за план'.rate = 'distribution'", "price.Плата за план", "under `title`"),
            ("switch.notice = 21", "switch.notice", "`switch.notice = { days = 21 }`"),
            ("advance_price.plus = 'margin'", "advance_price.plus", r#"= ["margin"]`"#),
            ("late_charges.inflation = 'так'", "late_charges.inflation", "`true` or `false`"),
            ("start.rule = 'оn-start'", "start.rule", "Cyrillic letters: write `on-start`"),
            ("joining.group = 'C'", "joining.group", "is not a group"),
        ],
    );
}

#[test]
fn what_is_not_toml_is_told_without_the_parsers_words() {
    let key = "price.margin.rate.fixed";
    assert_mistakes(
        PLATFORMA,
        &[
            ("price.margin.rate.fixed = «0.42 UAH/kWh»", key, "straight quotes"),
            ("price.margin.rate.fixed = “0.42 UAH/kWh”", key, "straight quotes"),
            ("price.margin.rate.fixed = 6,50", key, r#""6,50 UAH/kWh""#),
            ("price.margin.rate.fixed = 0.42 UAH/kWh", key, r#""0.42 UAH/kWh""#),
            ("price.margin.rate.fixed = \"0.42 UAH/kWh", key, "not closed"),
            ("joining.clause = \"розділ \"Ціна\"\"", "joining.clause", "one pair"),
            ("joining.until = 31.12.2027", "joining.until", "`2027-12-31`"),
            ("joining.most_annual_kwh = 1 000 000", "joining.most_annual_kwh", "`1000000`"),
            ("late_charges.inflation = ні", "late_charges.inflation", "`false`"),
            ("ціна = 5", "ціна", "Latin letters"),
            ("id = 'again'", "id", "twice"),
            ("advance_price.plus = ['margin'", "advance_price.plus", "bracket"),
            ("a note", "", "start a comment with #"),
        ],
    );
    assert_eq!(lines_of_mistakes("id = «a»\ntitle = 'b'\n[start]\nclause = “1”"), [Some(1), Some(4)]);
}

#[test]
fn a_series_of_another_kind_is_named_once_where_it_is_misread() {
    let hourly = "has a value for each month, and this needs one with a value for each hour";
    assert_mistakes(
        PLATFORMA,
        &[
            ("price.energy.rate.hourly.series = 'dam-average'", "price.energy.rate", hourly),
            ("price.energy.rate.monthly = 'vat'", "price.energy.rate", "`vat` has a value from a date"),
            ("advance_price.series = 'dam'", "advance_price.series", "`dam` has a value for each hour"),
            (
                "price = { energy.rate.monthly = 'own', deviation.rate.deviation.series = 'own' }",
                "price.deviation.rate",
                hourly,
            ),
        ],
    );
}

#[test]
fn a_value_that_the_file_does_not_have_is_said_to_be_inherited() {
    let inherited = "`joining.until` is 2024-12-31, inherited from platforma4-a1";
    assert_mistakes(PLATFORMA, &[("joining.from = 2027-01-01", "joining.until", inherited)]);
}

#[test]
fn an_item_has_one_title_of_one_line() {
    let two = "price = { margin.title = 'Перша', transmission = { item = 'margin', title = 'Друга' } }\nadvance_price.plus = []";
    assert_mistakes(
        VOLYN,
        &[("price.margin.title = ' '", "price.margin.title", "one line"), (two, "price.transmission.title", "Перша")],
    );
}

#[test]
fn a_copy_takes_neither_the_title_of_its_base_nor_the_id_of_another_offer() {
    let mut world = World::without_prices();
    let keys = |text: &str| world.parse_offer(text).unwrap_err().into_iter().map(|one| one.key).collect::<Vec<_>>();
    assert_eq!(keys("id = 'new'\nextends = 'platforma4-a1'"), ["title"]);
    assert_eq!(keys("id = 'volyn-loyalna-2'\nextends = 'platforma4-a1'"), ["title"]);
    assert_eq!(keys("id = 'volyn-loyalna-2'\nextends = 'platforma4-a1'\ntitle = 'Нова'"), ["id"]);

    // The file that made an offer can be edited and published again.
    let own = "id = 'new'\nextends = 'platforma4-a1'\ntitle = 'Нова'\n";
    world.publish("2024-01-01", own);
    assert!(world.parse_offer(&format!("{own}term.notice_days = 10")).is_ok());
    assert!(world.parse_offer("id = 'new'\nextends = 'new'\ntitle = 'Новіша'").is_ok());
}
