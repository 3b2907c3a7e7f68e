//! No invoice waits for ever: a price can be agreed for any month, and a reason names what frees it.

use super::*;

fn prices(term: &str, per_mwh: u32) -> std::collections::BTreeMap<Name, Price> {
    [(the(term), the(&format!("{per_mwh} UAH/MWh")))].into()
}

fn agree(per_mwh: u32, from: &str) -> Action {
    Action::AgreeTerms { terms: prices("margin", per_mwh), from: the(from) }
}

fn held(world: &World, term: &str, months: [&str; 4]) -> [String; 4] {
    let standing = world.at("2024-01-01");
    months.map(|month| standing.deal_in(the(month)).unwrap().terms[&the(term)].per_mwh().normalize().to_string())
}

#[test]
fn a_price_holds_until_the_next_month_with_its_own_even_if_that_one_changed_nothing() {
    for may in [150, 100] {
        let mut world = dniprostal();
        world.does("2023-03-02", agree(may, "2023-05"));
        world.records_nothing("2023-03-02", agree(may, "2023-05"));
        world.does("2023-03-03", agree(70, "2023-04"));
        let may = may.to_string();
        assert_eq!(held(&world, "margin", ["2023-03", "2023-04", "2023-05", "2023-06"]), ["100", "70", &may, &may]);
    }
}

#[test]
fn a_price_goes_on_through_a_month_that_agreed_only_another_term() {
    let mut world = mykolaiv();
    world.does("2022-08-11", Action::AgreeTerms { terms: prices("margin_a", 110), from: the("2022-11") });
    world.does("2022-08-12", Action::AgreeTerms { terms: prices("margin_b", 250), from: the("2022-10") });
    let months = ["2022-09", "2022-10", "2022-11", "2022-12"];
    assert_eq!(held(&world, "margin_a", months), ["100", "100", "110", "110"]);
    assert_eq!(held(&world, "margin_b", months), ["200", "250", "250", "250"]);
}

#[test]
fn a_price_can_be_agreed_before_a_coming_switch_which_it_does_not_reach() {
    let mut world = dniprostal();
    world.does("2023-03-20", switch(PLATFORMA));
    world.does("2023-03-21", agree(150, "2023-04"));
    assert_eq!([world.offer("2023-04-01"), world.offer("2023-05-01")], [DNIPROSTAL, PLATFORMA]);
    world.meter("2023-04", "10000");
    world.tick("2023-05-01");
    assert_eq!(lines(world.last(Final))[1], "margin 1500.00");
}

#[test]
fn an_ended_contract_takes_the_price_that_its_reason_asks_for() {
    let mut world = contract(VOLYN, "2025-04-01", &[Group::B]);
    world.binds("2025-03-10", VOLYN, "price.margin.rate.fixed = 'margin'");
    world.does("2025-03-11", terminate("2025-05-01"));
    world.meter("2025-04", "10000");
    world.tick("2025-05-06");
    world.assert_blocked("`contract amend K-1 --term margin=PRICE --from 2025-04`");
    world.refuses("2025-05-07", agree(50, "2025-05"), "not-running", "ended");
    world.does("2025-05-07", agree(50, "2025-04"));
    world.tick("2025-05-07");
    assert_eq!(lines(world.last(Final))[1], "margin 500.00");
}

#[test]
fn a_correction_reaches_invoiced_months_up_to_the_next_agreed_price() {
    let mut world = dniprostal();
    world.does("2023-03-02", agree(150, "2023-05"));
    for month in ["2023-03", "2023-04", "2023-05"] {
        world.meter(month, "10000");
    }
    world.tick("2023-06-01");
    world.refuses("2023-06-02", agree(70, "2023-03"), "later-act", "--correct");
    let correct =
        || Action::CorrectTerms { terms: prices("margin", 70), from: the("2023-03"), reason: "a typo".into() };
    world.does("2023-06-02", correct());
    world.records_nothing("2023-06-02", correct());
    world.tick("2023-06-02");
    // 10 MWh at 30 less, with VAT.
    assert_eq!(world.issued(Correction), ["2023-06-02 for 2023-03: -360.00", "2023-06-02 for 2023-04: -360.00"]);
}

#[test]
fn a_month_that_waits_needs_no_correction_when_only_months_with_their_own_price_are_invoiced() {
    let mut world = dniprostal();
    world.does("2023-03-02", agree(150, "2023-04"));
    world.meter("2023-04", "10000");
    world.tick("2023-05-01");
    assert_eq!(world.does("2023-05-02", agree(70, "2023-03")), ["TermsAgreed"]);
}

#[test]
fn a_month_that_a_version_left_with_no_price_takes_the_next_version_that_has_one() {
    let mut world = contract(VOLYN, "2025-04-01", &[Group::B]);
    world.binds("2025-03-10", VOLYN, "joining.group = 'A'\nprice.energy.group = 'A'");
    world.does("2025-03-11", terminate("2025-05-01"));
    world.meter("2025-04", "10000");
    world.tick("2025-05-06");
    world.assert_blocked("`offer publish`");
    let both = include_str!("../../../offers/volyn-loyalna-2.toml");
    world.publish("2025-05-07", both);
    world.does("2025-05-07", Action::FollowNewVersions);
    world.tick("2025-05-07");
    assert_eq!(world.issued(Final), ["2025-05-07 for 2025-04: 54420.00"]);
}

#[test]
fn a_site_takes_a_missing_tariff_while_a_term_is_missing_too() {
    let untariffed = Application { sites: vec![Site::new(eic(1), Group::B)], ..application(VOLYN, "2025-04-01", &[]) };
    let mut world = signed(World::new(), untariffed);
    let changes = "price.margin.rate.fixed = 'margin'\nprice.distribution = { clause = '§ 1', rate = 'distribution' }";
    world.binds("2025-03-10", VOLYN, changes);
    world.meter("2025-04", "10000");
    world.tick("2025-05-06");
    world.assert_blocked("--distribution NAME --from 2025-04-01`");
    world.does("2025-05-07", Action::ChangeSiteFrom { site: Box::new(site(1, Group::B)), from: the("2025-04-01") });
    world.does("2025-05-07", agree(50, "2025-04"));
    world.tick("2025-05-07");
    assert!(lines(world.last(Final)).contains(&"distribution 10000.00".into()));
}

#[test]
fn no_tick_is_dated_before_a_price_that_was_agreed_for_a_month_that_had_ended() {
    let mut world = dniprostal();
    world.meter("2023-03", "10000");
    world.does("2023-04-10", agree(70, "2023-03"));
    assert_eq!(world.tick("2023-04-02"), NOTHING);
    world.tick("2023-04-10");
    assert_eq!(lines(world.last(Final))[1], "margin 700.00");
}
