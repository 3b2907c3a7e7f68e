//! Reading an offer's file that extends another.

use dohovir_domain::offer::{CutOff, Offer, Rate};

use crate::harness::*;

pub fn extending(base: &str, changes: &str) -> Offer {
    World::without_prices().parse_offer(&format!("id = 'new'\ntitle = 'Нова'\nextends = '{base}'\n{changes}")).unwrap()
}

pub fn built_in(id: &str) -> Offer {
    Catalog::built_in().unwrap().offer_version(&the(id), 1).unwrap().clone()
}

#[test]
fn a_file_that_changes_nothing_is_its_base_under_another_id() {
    for id in [KHMELNYTSKYI, VOLYN, MYKOLAIV, DNIPROSTAL, PLATFORMA] {
        let (mut same, base) = (extending(id, ""), built_in(id));
        (same.id, same.title) = (the(id), base.title.clone());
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
fn a_group_and_a_grid_can_be_typed_in_cyrillic() {
    let typed = extending(VOLYN, "joining.group = 'Б'\nprice.margin = { group = 'А', grid = 'ОСП' }");
    assert_eq!(typed, extending(VOLYN, "joining.group = 'B'\nprice.margin = { group = 'A', grid = 'tso' }"));
    assert_eq!(typed.joining.group, Some(Group::B));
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
