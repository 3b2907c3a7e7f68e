//! Who may join an offer, and when.

use crate::harness::*;

fn applying(offer: &str, start: &str, change: impl FnOnce(&mut Application)) -> Action {
    let mut application = application(offer, start, &[Group::A]);
    change(&mut application);
    accept(application)
}

fn second(offer: &str, start: &str, site_number: u32) -> Action {
    applying(offer, start, |second| (second.contract, second.sites) = (the("K-2"), vec![site(site_number, Group::A)]))
}

#[test]
fn an_offer_opens_on_its_first_day() {
    for (offer, eve, first) in [(KHMELNYTSKYI, "2025-12-31", "2026-01-01"), (VOLYN, "2022-01-31", "2022-02-01")] {
        let mut world = World::new();
        world.refuses(eve, applying(offer, "2026-03-01", |_| ()), "offer-not-open", first);
        assert_eq!(world.does(first, applying(offer, "2026-03-01", |_| ())), ["Accepted"]);
    }
}

#[test]
fn an_offer_closes_after_its_last_day() {
    for (offer, last, next) in [
        (MYKOLAIV, "2022-12-31", "2023-01-01"),
        (DNIPROSTAL, "2024-12-31", "2025-01-01"),
        (PLATFORMA, "2024-12-31", "2025-01-01"),
    ] {
        let mut world = World::new();
        world.refuses(next, applying(offer, next, |_| ()), "offer-closed", last);
        assert_eq!(world.does(last, applying(offer, last, |_| ()))[0], "Accepted");
    }
}

#[test]
fn an_unknown_offer_is_refused_with_the_known_ones() {
    World::new().refuses("2026-02-10", applying("volyn", "2026-03-01", |_| ()), "unknown-offer", VOLYN);
}

#[test]
fn no_offer_takes_a_household() {
    let days = ["2026-02-01", "2022-09-01", "2022-09-01", "2022-09-01", "2022-09-01"];
    for (offer, day) in [KHMELNYTSKYI, VOLYN, MYKOLAIV, DNIPROSTAL, PLATFORMA].into_iter().zip(days) {
        World::new().refuses(day, applying(offer, day, |it| it.consumer.household = true), "household", offer);
    }
}

#[test]
fn volyn_takes_at_most_a_million_kwh_a_year() {
    let taking = |kwh: Option<&str>| applying(VOLYN, "2025-03-01", |it| it.consumer.annual_kwh = kwh.map(the));
    let mut world = World::new();
    world.refuses("2025-02-10", taking(None), "missing-term", "annual_kwh");
    world.refuses("2025-02-10", taking(Some("1000000.001")), "too-large", "1000000 kWh");
    assert_eq!(world.does("2025-02-10", taking(Some("1000000"))), ["Accepted"]);
}

#[test]
fn dniprostal_and_platforma_take_only_hourly_meters() {
    for offer in [DNIPROSTAL, PLATFORMA] {
        let mixed = accept(application(offer, "2023-03-01", &[Group::A, Group::B]));
        World::new().refuses("2023-02-10", mixed, "wrong-group", eic(2).as_str());
    }
}

#[test]
fn only_khmelnytskyi_and_volyn_need_the_site_attested() {
    let denials: [fn(&mut Site); 3] =
        [|site| site.owned_or_used = false, |site| site.distribution_contract = false, |site| site.fit_meter = false];
    for (deny, what) in denials.into_iter().zip(["own or use", "distribution contract", "fit meter"]) {
        let mut world = World::new();
        for offer in [KHMELNYTSKYI, VOLYN] {
            world.refuses(
                "2026-02-10",
                applying(offer, "2026-03-01", |it| deny(&mut it.sites[0])),
                "not-attested",
                what,
            );
        }
        assert_eq!(
            world.does("2023-02-10", applying(DNIPROSTAL, "2023-03-01", |it| deny(&mut it.sites[0]))),
            ["Accepted"]
        );
    }
}

#[test]
fn a_term_is_needed_only_if_a_site_pays_it() {
    let without = |term: &str| applying(MYKOLAIV, "2022-09-01", |it| it.terms.retain(|name, _| name.as_str() != term));
    let mut world = World::new();
    world.refuses("2022-08-10", without("margin_a"), "missing-term", "margin_a");
    assert_eq!(world.does("2022-08-10", without("margin_b")), ["Accepted"]);
}

#[test]
fn a_misspelt_term_is_refused() {
    let misspelt = applying(DNIPROSTAL, "2023-03-01", |it| it.terms.extend([(the("marzha"), the("1 UAH/MWh"))]));
    World::new().refuses("2023-02-10", misspelt, "unknown-term", "Its terms are: margin");
}

#[test]
fn a_site_names_its_tariff_where_distribution_is_billed() {
    let unnamed = |offer| applying(offer, "2023-03-01", |it| it.sites[0].distribution = None);
    let mut world = World::new();
    world.refuses("2023-02-10", unnamed(PLATFORMA), "missing-term", "distribution");
    assert_eq!(world.does("2023-02-10", unnamed(VOLYN)), ["Accepted"]);
}

#[test]
fn an_application_lists_at_least_one_site_and_each_once() {
    let mut world = World::new();
    world.refuses("2025-02-10", applying(VOLYN, "2025-03-01", |it| it.sites.clear()), "no-site", "K-1");
    let twice = applying(VOLYN, "2025-03-01", |it| it.sites.push(site(1, Group::B)));
    world.refuses("2025-02-10", twice, "site-twice", eic(1).as_str());
}

#[test]
fn declared_debts_bar_only_the_offers_that_ask() {
    let indebted = |offer| applying(offer, "2023-03-01", |it| it.consumer.has_debts = true);
    let mut world = World::new();
    world.refuses("2023-02-10", indebted(VOLYN), "has-debts", "declared");
    world.refuses("2026-02-10", indebted(KHMELNYTSKYI), "has-debts", "declared");
    assert_eq!(world.does("2023-02-10", indebted(DNIPROSTAL)), ["Accepted"]);
}

#[test]
fn a_debt_under_another_contract_bars_joining_once_it_is_overdue() {
    let mut world = debtor();
    world.turn_to_another_contract();
    world.refuses("2023-04-11", second(VOLYN, "2023-05-01", 2), "has-debts", "67200.00");
    assert_eq!(world.does("2023-04-10", second(VOLYN, "2023-05-01", 2)), ["Accepted"]);
}

#[test]
fn overdue_sanctions_bar_joining_too() {
    let mut world = debtor();
    world.does("2023-04-12", pay("67200"));
    // One day: 67.20 of penalty and 5.52 of interest, due on 19 April.
    world.does("2023-04-12", Action::ClaimLateCharges);
    world.turn_to_another_contract();
    world.refuses("2023-04-20", second(VOLYN, "2023-05-01", 2), "has-debts", "72.72");
    assert_eq!(world.does("2023-04-19", second(VOLYN, "2023-05-01", 2)), ["Accepted"]);
}

#[test]
fn a_site_is_free_from_the_first_day_without_supply() {
    let mut world = dniprostal();
    world.does("2023-03-01", terminate("2023-04-15"));
    world.turn_to_another_contract();
    world.refuses("2023-03-20", second(VOLYN, "2023-04-14", 1), "site-supplied", "2023-04-15");
    assert_eq!(world.does("2023-03-20", second(VOLYN, "2023-04-15", 1)), ["Accepted"]);
}

#[test]
fn a_contract_that_prolongs_itself_holds_its_site_past_its_term() {
    let mut world = khmelnytskyi();
    world.turn_to_another_contract();
    world.refuses("2026-02-11", second(VOLYN, "2027-01-01", 1), "site-supplied", "End that contract first");
}

#[test]
fn the_same_application_again_records_nothing_and_another_needs_its_own_number() {
    let mut world = dniprostal();
    world.records_nothing("2023-03-05", applying(DNIPROSTAL, "2023-03-01", |_| ()));
    world.refuses("2023-03-05", applying(DNIPROSTAL, "2023-04-01", |_| ()), "contract-exists", "2023-02-10");
}

#[test]
fn a_contract_that_would_end_before_it_starts_is_refused() {
    World::new().refuses("2024-12-20", applying(DNIPROSTAL, "2025-01-01", |_| ()), "no-supply", "2024-12-31");
}

#[test]
fn khmelnytskyi_can_reject_within_three_working_days() {
    // From Thursday: Friday, Monday, Tuesday.
    let mut world = World::accepting("2026-02-12", application(KHMELNYTSKYI, "2026-03-01", &[Group::B]));
    world.refuses("2026-02-18", reject(), "too-late", "2026-02-17");
    assert_eq!(world.does("2026-02-17", reject()), ["Rejected"]);
    assert_eq!([world.status("2026-02-16"), world.status("2026-03-05")], [Status::Pending, Status::Rejected]);
    world.records_nothing("2026-02-17", reject());
}

#[test]
fn the_other_offers_cannot_reject() {
    volyn().refuses("2025-02-10", reject(), "no-rejection", "Terminate");
}

#[test]
fn a_rejection_takes_the_advance_back_and_frees_the_site() {
    let mut world = World::accepting("2026-02-20", application(KHMELNYTSKYI, "2026-03-01", &[Group::B]));
    world.does("2026-02-20", declare("2026-03", "10000"));
    world.tick("2026-02-20");
    world.does("2026-02-23", reject());
    world.run_to("2026-04-05");
    assert_eq!(world.issued(Advance), ["2026-02-20 for 2026-03: 58800.00", "2026-02-23 for 2026-03: -58800.00"]);
    assert_eq!(world.energy("2026-04-05"), SETTLED);
    assert!(world.blocked.is_empty());
    world.turn_to_another_contract();
    assert_eq!(world.does("2026-02-24", second(VOLYN, "2026-03-01", 1)), ["Accepted"]);
}
