//! Reading an offer's file: each mistake at its line, and `extends`.

use dohovir_domain::offer::{CutOff, Offer, Rate};

use crate::harness::*;

const WHOLE: &str = include_str!("../../offers/platforma4-a1.toml");

fn extending(base: &str, changes: &str) -> Offer {
    World::without_prices().parse_offer(&format!("id = 'new'\nextends = '{base}'\n{changes}")).unwrap()
}

fn built_in(id: &str) -> Offer {
    Catalog::built_in().unwrap().offer_version(&the(id), 1).unwrap().clone()
}

/// The lines of the mistakes in a file.
fn lines_of_mistakes(text: &str) -> Vec<usize> {
    World::without_prices().parse_offer(text).unwrap_err().iter().map(|mistake| mistake.line).collect()
}

/// Each change, as line 3 of a file that extends `base`, is one mistake on that line.
#[track_caller]
fn assert_mistakes(base: &str, cases: &[(&str, &str, &str)]) {
    let world = World::without_prices();
    for (change, key, cause) in cases {
        let found = world.parse_offer(&format!("id = 'new'\nextends = '{base}'\n{change}\n")).expect_err(change);
        let named = |one: &offer::Mistake| one.line == 3 && one.key == *key && one.cause.en.contains(cause);
        assert!(found.len() == 1 && named(&found[0]), "{change}: {found:#?}");
    }
}

#[test]
fn a_value_of_the_wrong_form_is_named_with_its_key_and_line() {
    assert_mistakes(
        PLATFORMA,
        &[
            ("title = 'unclosed", "", "string"),
            ("advance.isue_day = 15", "advance.isue_day", "issue_day"),
            ("advanse.issue_day = 15", "advanse", "unknown key"),
            ("advance.issue_day = 300", "advance.issue_day", "whole number"),
            ("start.rule = 'at-once'", "start.rule", "on-start"),
            ("joining.from = 1999-01-01", "joining.from", "not a date"),
            ("joining.no_debts = 'yes'", "joining.no_debts", "boolean"),
            ("late_margin.price = '0.30'", "late_margin.price", "needs its unit"),
            ("late_margin.price = 300", "late_margin.price", "with its unit"),
            ("no_consumption.share = 0.1", "no_consumption.share", "10%"),
            ("price.margin.rate.fixed = '500'", "price.margin.rate.fixed", "needs its unit"),
            ("price.margin.rate.flat = '500 UAH/MWh'", "price.margin.rate", "fixed"),
            ("price.extra.rate = 'distribution'", "price.extra", "clause"),
            ("switch.notice = { days = 3, working_days = 3 }", "switch.notice", "exactly one form"),
            ("switch.notice = { weeks = 3 }", "switch.notice", "working_days"),
            ("advance.instalments = [{ share = '100%', day = 5 }]", "advance.instalments.0", "month"),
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
            ("price.energy.rate.monthly = 'dam'", "price", "two kinds"),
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
        ("warnings = false", "missing key `warnings`"),
    ] {
        let found = world.parse_offer(&format!("id = 'new'\nextends = '{DNIPROSTAL}'\n{change}")).unwrap_err();
        assert!(found[0].cause.en.contains(cause), "{found:?}");
    }
}

#[test]
fn a_group_that_may_join_must_have_a_price() {
    let only_a = "price = { energy.group = 'A', margin.group = 'A', transmission.group = 'A' }";
    assert_mistakes(VOLYN, &[(only_a, "price", "group B may join")]);
}

#[test]
fn several_mistakes_are_found_in_one_run_in_the_order_of_their_lines() {
    let line_of = |part: &str| WHOLE.lines().position(|line| line.contains(part)).unwrap() + 1;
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
    let text = "id = 'new'\nextends = 'volyn-loyalna-2'\nwarnings = false\nswitch = false\nadvance.issue_day = 'first'";
    let found = World::without_prices().parse_offer(text).unwrap_err();
    let causes: String = found.iter().map(|mistake| mistake.cause.en.clone()).collect();
    assert!(found.len() == 3 && causes.contains("`warnings`") && causes.contains("`switch`"), "{found:#?}");
    assert_eq!(lines_of_mistakes(text), [3, 4, 5]);
    // An id, a title, a price and ten other blocks.
    assert_eq!(lines_of_mistakes("").len(), 13);
}

#[test]
fn a_file_extends_a_known_offer_and_has_an_id_of_its_own() {
    assert_eq!(lines_of_mistakes("id = 'new'\n\nextends = 'nobody'"), [3]);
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
fn a_file_that_changes_nothing_is_its_base_under_another_id() {
    for id in [KHMELNYTSKYI, VOLYN, MYKOLAIV, DNIPROSTAL, PLATFORMA] {
        let (mut same, base) = (extending(id, ""), built_in(id));
        same.id = the(id);
        assert_eq!(same, base);
        assert!(same.price.keys().eq(base.price.keys()));
    }
}

#[test]
fn a_key_changes_alone_and_the_rest_of_its_block_stays() {
    let offer = extending(PLATFORMA, "late_charges.grace_days = 10\nprice.deviation.rate.deviation.share = '30%'");
    let mut charges = built_in(PLATFORMA).late_charges;
    charges.grace_days = 10;
    assert_eq!(offer.late_charges, charges);
    let deviation = Rate::Deviation { series: the("dam"), tolerance: the("10%"), share: the("30%") };
    assert_eq!(offer.price[&the::<Name>("deviation")].rate, deviation);
}

#[test]
fn another_form_of_a_rate_notice_or_cut_off_and_any_list_replace_the_old_whole() {
    let changes = "price.energy.rate.fixed = 'price'\nswitch.notice.days = 10\nvolume_correction.cut_off.day = 20\n\
        advance_price.plus = ['margin']";
    let offer = extending(VOLYN, changes);
    assert!(offer.blank_terms().eq([&the("price")]));
    assert_eq!((offer.switch.notice, offer.volume_correction.cut_off), (Notice::Days(10), Some(CutOff::Day(20))));
    assert_eq!(offer.advance_price.unwrap().plus, [the("margin")]);

    let offer = extending(VOLYN, "volume_correction.cut_off.before_next_month.days = 7");
    assert_eq!(offer.volume_correction.cut_off, Some(CutOff::BeforeNextMonth(Notice::Days(7))));
}

#[test]
fn false_takes_a_block_away_and_a_new_part_of_the_price_comes_last() {
    let changes = "late_margin = false\nno_consumption = false\ntermination.set_off = false\n\
        price.deviation = false\nprice.fee = { clause = '7', rate.fixed = '1 UAH/MWh' }";
    let offer = extending(PLATFORMA, changes);
    assert!(offer.late_margin.is_none() && offer.no_consumption.is_none() && !offer.termination.set_off);
    assert!(offer.price.keys().map(Name::as_str).eq(["energy", "margin", "transmission", "distribution", "fee"]));
}

#[test]
fn a_part_of_the_price_cannot_take_the_late_margins_name() {
    let late_margin = "price.late-margin = { clause = '7', rate.fixed = '1 UAH/MWh' }";
    assert_mistakes(PLATFORMA, &[(late_margin, "price.late-margin", "another name")]);
}

#[test]
fn an_offer_cannot_read_a_known_series_as_another_kind() {
    let offer = extending(VOLYN, "price.energy.rate.monthly = 'vat'");
    let refused = Catalog::built_in().unwrap().publish(offer, the("2025-01-01"));
    assert!(matches!(refused, Err(Stop::Refused { code: "series-kind", .. })), "{refused:?}");
}

#[test]
fn every_offer_is_put_in_words_with_a_clause_for_each_provision() {
    for id in [KHMELNYTSKYI, VOLYN, MYKOLAIV, DNIPROSTAL, PLATFORMA] {
        let provisions = built_in(id).provisions();
        assert!(provisions.len() > 10);
        assert!(provisions.iter().all(|one| !one.clause.is_empty() && one.terms.en != one.terms.uk), "{provisions:#?}");
    }
}

#[test]
fn the_manual_names_every_key_and_its_example_is_the_tested_one() {
    let read = |path: &str| std::fs::read_to_string(format!("{}/../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let manual = read("docs/writing-an-offer.md");
    for id in [KHMELNYTSKYI, PLATFORMA] {
        let offer = serde_json::to_value(built_in(id)).unwrap();
        for (block, keys) in offer.as_object().unwrap().iter().filter(|(_, keys)| keys.is_object()) {
            let keys = if block == "price" { &keys["margin"] } else { keys };
            let section = manual.split("\n### ").find(|section| section.starts_with(&format!("`[{block}"))).unwrap();
            for key in keys.as_object().unwrap().keys().filter(|key| *key != "clause") {
                assert!(section.contains(&format!("`{key}`")), "{block}.{key}");
            }
        }
    }
    assert!(manual.contains(read("examples/offers/reopened-2027.toml").split_once("\n\n").unwrap().1));
}
