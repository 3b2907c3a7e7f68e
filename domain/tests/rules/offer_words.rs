//! An offer given back in plain words, the notes on its likely slips, and what a new version changes.

use dohovir_domain::offer::Offer;

use crate::harness::*;
use crate::offer_files::{built_in, extending};

fn words(offer: &Offer, block: &str) -> Text {
    offer.provisions().into_iter().find(|one| one.block == block).unwrap().text
}

fn doubts(base: &str, changes: &str) -> Vec<String> {
    extending(base, changes).doubts(&Catalog::built_in().unwrap()).into_iter().map(|doubt| doubt.en).collect()
}

fn every_offer() -> Vec<Offer> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/offers")).unwrap();
    let world = World::without_prices();
    let examples =
        files.map(|file| world.parse_offer(&std::fs::read_to_string(file.unwrap().path()).unwrap()).unwrap());
    [KHMELNYTSKYI, VOLYN, MYKOLAIV, DNIPROSTAL, PLATFORMA].map(built_in).into_iter().chain(examples).collect()
}

#[test]
fn every_provision_has_a_clause_and_no_latin_name_in_its_ukrainian() {
    for offer in every_offer() {
        assert!(offer.provisions().len() > 10);
        for one in offer.provisions() {
            let uk = format!("{:#}: {:#}", one.topic, one.text);
            assert!(!one.clause.is_empty() && !uk.contains(|sign: char| sign.is_ascii_alphabetic()), "{uk}");
        }
    }
}

#[test]
fn a_bare_clause_number_gets_its_sign() {
    for (typed, en, uk) in [
        ("7", "§ 7", "п. 7"),
        ("'3.1; ПРРЕЕ, 7.5; 4'", "§ 3.1; ПРРЕЕ, 7.5; § 4", "п. 3.1; ПРРЕЕ, 7.5; п. 4"),
        ("'«Ціна»'", "«Ціна»", "«Ціна»"),
    ] {
        let clause = Text::of(extending(VOLYN, &format!("warnings.clause = {typed}")).warnings.clause);
        assert_eq!((&*clause.en, &*clause.uk), (en, uk));
    }
}

const THIRTY_SEVENTY: &str = "advance.instalments = [{ share = '30%', day = 25, month = 'before' }, { share = '70%', day = 10, month = 'billed' }]";

#[test]
fn each_instalment_is_given_with_its_own_part_and_the_rest_is_named() {
    let said = words(&extending(VOLYN, THIRTY_SEVENTY), "advance").en;
    assert!(
        said.ends_with("40% more by day 10 of the month, making 70%; the other 30% comes with the final invoice"),
        "{said}"
    );
}

#[test]
fn a_price_is_given_in_both_units() {
    let said = words(&extending(VOLYN, "price.margin.rate.fixed = '0,15 грн/кВт·год'"), "price.margin");
    assert_eq!(said.en, "volume × 0.15 UAH/kWh (150 UAH/MWh)");
    assert_eq!(said.uk, "обсяг × 0,15 грн/кВт·год (150 грн/МВт·год)");
}

#[test]
fn the_market_price_of_an_advance_is_an_alternative_to_the_own_price() {
    let said = words(&extending(PLATFORMA, "advance_price.own_price = '105%'"), "advance_price");
    assert!(
        said.en.contains("if it has one; otherwise 100% of dam-average 2 months before the billed one, plus margin,")
    );
    assert!(
        said.uk.contains("за другий місяць перед розрахунковим, плюс «Послуги постачальника», «Послуги з передачі»")
    );
}

#[test]
fn a_reading_that_moves_money_is_stated_whichever_way_it_is_chosen() {
    let base = built_in(PLATFORMA);
    for change in [
        "late_charges.payment_day_counts = true",
        "late_charges.six_month_limit = true",
        "late_charges.inflation = false",
        "late_charges.on_demand = true",
        "late_charges.grace_days = 0",
        "late_charges.charges_from = 'end-of-grace'",
        "late_charges.advances_due = 'with-final'",
        "warnings.advances_due = 'own-date'",
        "final_invoice.when_late = 'due-date-stands'",
        "final_invoice.working_days = 3",
        "final_invoice.deemed_received_day = 5",
        "advance_price.tariffs_on = 'last-day-of-basis-month'",
        "volumes.deemed_months_back = 2",
    ] {
        let changes = extending(PLATFORMA, change).changes_from(&base);
        assert!(changes.len() == 1 && changes[0].summary().en.contains("”, is now “"), "{change}: {changes:#?}");
    }
}

#[test]
fn ukrainian_days_agree_with_their_number() {
    for (days, within, ahead) in [
        (1, "1 дня", "1 робочий день"),
        (3, "3 днів", "3 робочі дні"),
        (11, "11 днів", "11 робочих днів"),
        (21, "21 дня", "21 робочий день"),
    ] {
        let offer = extending(DNIPROSTAL, &format!("late_charges.grace_days = {days}\nwarnings.working_days = {days}"));
        assert!(words(&offer, "late_charges").uk.contains(&format!("якщо борг сплачено протягом {within},")));
        assert_eq!(words(&offer, "warnings").uk, format!("після попередження за {ahead}"));
    }
}

#[test]
fn a_version_differs_by_what_it_adds_alters_and_takes_away() {
    let new = "late_margin = false\nprice.fee = { clause = '7', rate.fixed = '1 UAH/MWh' }\nterm.notice_days = 20\nstart.clause = '9'";
    let changes = extending(PLATFORMA, new).changes_from(&built_in(PLATFORMA));
    let found: Vec<_> = changes.iter().map(|one| (&*one.block, one.before.is_some(), one.after.is_some())).collect();
    assert_eq!(found, [("term", true, true), ("price.fee", false, true), ("late_margin", true, false)]);
}

const PERCENTAGE: &str = "price.fee = { clause = '7', rate.percentage = { share = '10%', of = ['energy'] } }";

#[test]
fn a_part_that_moves_to_another_item_is_a_change_and_so_is_the_percentage_that_it_enters() {
    let old = extending(KHMELNYTSKYI, PERCENTAGE);
    let changes =
        extending(KHMELNYTSKYI, &format!("{PERCENTAGE}\nprice.supplier-costs.item = 'energy'")).changes_from(&old);
    let [moved, grown] = &changes[..] else { panic!("{changes:#?}") };
    assert!(moved.summary().en.ends_with("was “billed as supplier-costs”, is now “billed as energy”"));
    assert!(grown.summary().en.ends_with("is now “taken of the parts energy-a, energy-b, supplier-costs”"));
    assert!(moved.concerns_consumer() && grown.concerns_consumer());
}

#[test]
fn a_part_that_moves_above_a_percentage_makes_a_version() {
    let (mut world, extra) =
        (World::without_prices(), "price.extra = { clause = '8', item = 'energy', rate.fixed = '1 UAH/kWh' }");
    let file = |parts: [&str; 2]| format!("id = 'new'\ntitle = 'Нова'\nextends = '{VOLYN}'\n{}", parts.join("\n"));
    world.publish("2024-01-01", &file([PERCENTAGE, extra]));
    world.publish("2024-01-02", &file([extra, PERCENTAGE]));
    let [old, new] = [1, 2].map(|version| world.facts.catalog().offer_version(&the("new"), version).unwrap());
    assert!(new.changes_from(old).iter().map(|change| &change.block).eq(["price.fee"]));
}

#[test]
fn a_consumer_is_told_of_a_new_term_or_series_though_its_name_is_never_shown() {
    let north = "price.distribution.rate.tariff = 'distribution/north'";
    for (base, old, new, told) in [
        (DNIPROSTAL, "", "price.margin.rate.fixed = 'margin_2024'", "ціну треба узгодити заново"),
        (VOLYN, "", "price.margin.rate.fixed = 'margin'", "ціну треба узгодити заново"),
        (MYKOLAIV, "", "price.margin-b.rate.fixed = 'margin_a'", "діє інша з узгоджених у договорі цін"),
        (DNIPROSTAL, north, &north.replace("north", "south"), "з іншого джерела"),
    ] {
        let changes = extending(base, new).changes_from(&extending(base, old));
        assert!(changes.len() == 1 && changes[0].concerns_consumer(), "{changes:#?}");
        assert!(changes[0].after.as_ref().unwrap().uk.ends_with(told), "{changes:#?}");
    }
}

#[test]
fn a_new_title_is_summed_up_as_just_that() {
    for change in ["price.margin.title = 'Націнка'", "series_titles.transmission = 'передача'"] {
        let changes = extending(VOLYN, change).changes_from(&built_in(VOLYN));
        assert!(changes.len() == 1 && changes[0].summary().en.ends_with(": only a title differs"), "{changes:#?}");
    }
}

#[test]
fn a_credit_in_the_advance_price_is_said_to_be_subtracted() {
    let said = words(&extending(VOLYN, "price.margin.credit = true"), "advance_price");
    assert!(said.en.contains(", plus transmission, less margin;"), "{said}");
    assert!(said.uk.contains(", мінус «Послуги постачальника»;"), "{said:#}");
}

#[test]
fn a_likely_slip_gets_one_note() {
    for (base, change, note) in [
        (
            VOLYN,
            "price.transmission.rate.tariff = 'transmision'\nseries_titles.transmision = 'Передача'",
            "Did you mean transmission?",
        ),
        (VOLYN, "price.energy.rate.fixed = 'dam'", "each contract must fill it in"),
        (VOLYN, THIRTY_SEVENTY, "only 70% is paid ahead"),
        (VOLYN, "advance_price.factor = '1.1%'", "write \"110%\""),
        (VOLYN, "price.margn = { clause = '1', rate.fixed = '1 UAH/kWh' }", "billed as well as margin"),
        (PLATFORMA, "joining.until = 2027-12-31", "ends on 2024-12-31, before the offer closes"),
        (DNIPROSTAL, "joining.until = false", "starts later is refused"),
        (PLATFORMA, "price.energy.rate.hourly.coefficient = 'losses'\nseries_titles.losses = 'Втрати'", "counts as 1"),
        (VOLYN, "price.energy = false", "no item `energy`"),
        (MYKOLAIV, "price.margin-b = false", "Group B may join, and does not pay the item margin"),
        (VOLYN, "final_invoice.issue_day = 15", "`final_invoice.owed_by_day` is day 12"),
        (DNIPROSTAL, "final_invoice.issue_day = 16", "`final_invoice.not_after_day` is day 15"),
        (VOLYN, "advance.issue_day = 26", "due on day 25, before the advance"),
        (DNIPROSTAL, "advance_price = { own_price = '100%', series = false, plus = [] }", "there is no fine until"),
        (VOLYN, "price.energy.rate.indexed = { base = 'base', series = 'cpi', markup = '105%' }", "write \"5%\""),
        (MYKOLAIV, "price.excess = { clause = '1', rate.percentage = { share = '103%', of = ['energy'] } }", "\"3%\""),
        (VOLYN, "over_consumption.tolerance = '110%'", "write \"10%\""),
        (VOLYN, "volume_correction.most_increase = '115%'", "write \"15%\""),
        (VOLYN, "advance.instalments = [{ share = '150%', day = 25, month = 'before' }]", "more than all of it"),
        (VOLYN, "price.energy.rate.fixed = '0 UAH/kWh'", "is zero"),
        (VOLYN, "price.energy.rate.fixed = '-5 UAH/kWh'", "below zero"),
        // 12 × 83334 is 1000008, and Volyn allows 1000000.
        (VOLYN, "joining.least_monthly_kwh = 83334", "Nobody can join"),
        (VOLYN, "price.energy.rate.monthly = 'cpi'", "not a price"),
        (VOLYN, "price.transmission.rate.tariff = 'nbu-rate'", "not a price"),
    ] {
        let found = doubts(base, change);
        assert!(found.len() == 1 && found[0].contains(note), "{change}: {found:#?}");
    }
    assert!(doubts(PLATFORMA, "joining.until = 2027-12-31\nterm.at_least = 'year'").is_empty());
}

#[test]
fn the_offers_that_come_with_the_program_get_no_note_but_for_series_to_import() {
    for offer in every_offer() {
        let found = offer.doubts(&Catalog::built_in().unwrap());
        assert!(found.iter().all(|doubt| doubt.en.contains("`series import balancing-")), "{}: {found:#?}", offer.id);
    }
}
