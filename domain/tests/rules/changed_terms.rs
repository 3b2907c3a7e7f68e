//! New versions of an offer, and newly agreed prices.

use crate::harness::*;

const DEARER_VOLYN: &str = r#"
id = "volyn-loyalna-2"
extends = "volyn-loyalna-2"
price.margin.rate.fixed = "135 UAH/MWh"
"#;

fn agree(margin: &str, from: &str) -> Action {
    Action::AgreeTerms { terms: [(the("margin"), the(margin))].into(), from: the(from) }
}

#[test]
fn a_new_version_binds_from_the_first_month_that_starts_20_days_or_more_after_it() {
    for (published, april) in [("2025-03-12", "margin 1350.00"), ("2025-03-13", "margin 350.00")] {
        let mut world = volyn();
        world.publish(published, DEARER_VOLYN);
        assert!(world.does(published, Action::FollowNewVersions).contains(&"TermsChanged"));
        world.records_nothing(published, Action::FollowNewVersions);
        for month in ["2025-03", "2025-04", "2025-05"] {
            world.meter(month, "10000");
        }
        world.tick("2025-06-04");
        let finals = world.contract.invoices.iter().filter(|invoice| invoice.kind == Final);
        let margins: Vec<_> = finals.map(|invoice| lines(invoice).remove(1)).collect();
        assert_eq!(margins, ["margin 350.00", april, "margin 1350.00"]);
    }
}

#[test]
fn a_back_dated_version_leaves_invoiced_months_alone_even_when_they_are_corrected() {
    let mut world = volyn();
    world.meter("2025-03", "10000");
    world.tick("2025-04-04");
    world.publish("2025-02-01", DEARER_VOLYN);
    world.does("2025-04-05", Action::FollowNewVersions);
    world.meter("2025-03", "11000");
    world.tick("2025-04-06");
    assert_eq!(lines(world.last(Correction))[1], "margin 35.00");
    assert_eq!(world.at("2025-04-06").deal_in(the("2025-04")).unwrap().version, 2);
}

#[test]
fn an_application_signs_the_version_of_its_day() {
    for (applied, version) in [("2025-02-09", 1), ("2025-02-10", 2)] {
        let mut world = World::new();
        world.publish("2025-02-10", DEARER_VOLYN);
        world.does(applied, accept(application(VOLYN, "2025-02-15", &[Group::B])));
        let standing = world.at("2025-04-01");
        assert_eq!(["2025-02", "2025-04"].map(|month| standing.deal_in(the(month)).unwrap().version), [version, 2]);
    }
}

#[test]
fn a_contract_that_ends_first_is_not_bound() {
    let mut world = volyn();
    world.does("2025-03-01", terminate("2025-04-01"));
    world.publish("2025-03-05", DEARER_VOLYN);
    world.records_nothing("2025-03-05", Action::FollowNewVersions);
}

#[test]
fn a_new_version_can_lengthen_the_term() {
    let mut world = dniprostal();
    world.publish("2024-10-01", "id = 'dniprostal-vv1'\nextends = 'dniprostal-vv1'\nterm.ends = 2025-12-31");
    world.does("2024-10-01", Action::FollowNewVersions);
    assert_eq!([world.status("2025-12-31"), world.status("2026-01-01")], [Status::Active, Status::Ended]);
}

#[test]
fn publishing_the_same_terms_again_makes_no_version_and_versions_go_in_order_of_date() {
    let mut world = World::new();
    world.publish("2025-03-05", DEARER_VOLYN);
    let publish = |text: &str, day| world.facts.catalog().publish(world.parse_offer(text).unwrap(), the(day));
    assert_eq!(publish(DEARER_VOLYN, "2025-03-06"), Ok(None));
    let other = DEARER_VOLYN.replace("135", "136");
    assert!(matches!(publish(&other, "2025-03-04"), Err(Stop::Refused { code: "later-act", .. })));
    assert_eq!(publish(&other, "2025-03-05").unwrap().unwrap().version, 3);
}

#[test]
fn an_agreed_margin_holds_from_its_month() {
    let mut world = dniprostal();
    world.does("2023-03-15", agree("150 UAH/MWh", "2023-04"));
    world.records_nothing("2023-03-16", agree("0.15 UAH/kWh", "2023-04"));
    world.meter("2023-03", "10000");
    world.meter("2023-04", "10000");
    world.tick("2023-05-01");
    assert_eq!(world.issued(Final), ["2023-05-01 for 2023-03: 67200.00", "2023-05-01 for 2023-04: 67800.00"]);
}

#[test]
fn terms_are_agreed_only_for_the_offers_blanks_and_for_months_not_yet_invoiced() {
    let mut world = debtor();
    world.refuses("2023-04-02", agree("150 UAH/MWh", "2023-03"), "later-act", "2023-04-01");
    assert_eq!(world.does("2023-04-02", agree("150 UAH/MWh", "2023-04")), ["TermsAgreed"]);
    volyn().refuses("2025-03-02", agree("150 UAH/MWh", "2025-04"), "unknown-term", "none");
}

#[test]
fn terms_agreed_under_a_switch_that_is_replaced_go_with_it() {
    let mut world = contract(VOLYN, "2023-03-01", &[Group::A]);
    world.does("2023-03-01", switch(DNIPROSTAL));
    world.does("2023-03-02", agree("150 UAH/MWh", "2023-04"));
    world.does("2023-03-30", switch(PLATFORMA));
    assert_eq!([world.offer("2023-04-01"), world.offer("2023-05-01")], [VOLYN, PLATFORMA]);
}
