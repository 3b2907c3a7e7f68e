//! A notice is taken back before it has taken effect.

use super::*;

fn withdraw(notice: NoticeKind) -> Action {
    Action::Withdraw { notice, reason: "the consumer stays".into() }
}

#[test]
fn a_withdrawn_termination_takes_its_fine_and_the_fines_waiver_with_it() {
    let mut world = dniprostal();
    world.does("2023-03-05", terminate("2023-03-20"));
    world.tick("2023-03-05");
    world.does("2023-03-06", waive(world.place(Fine), Some("6000")));
    world.does("2023-03-07", pay_sanctions("1000"));
    assert_eq!(world.sanctions("2023-03-07")[0], "49000.00");
    world.does("2023-03-19", withdraw(NoticeKind::Termination));
    world.records_nothing("2023-03-19", withdraw(NoticeKind::Termination));
    world.tick("2023-03-20");
    assert_eq!(world.sanctions("2023-03-20"), ["0.00", "0.00", "1000.00"]);
    assert_eq!((world.status("2023-03-20"), &*world.supply_until("2023-03-20")), (Status::Active, "2024-12-31"));
}

#[test]
fn a_notice_stands_once_it_has_taken_effect_or_its_site_is_promised() {
    let mut world = dniprostal();
    world.refuses("2023-03-01", withdraw(NoticeKind::Termination), "no-notice", "has no notice of termination");
    world.does("2023-03-01", terminate("2023-05-01"));
    world.refuses("2023-05-01", withdraw(NoticeKind::Termination), "not-running", "ended");
    let first = world.turn_to(Vec::new());
    world.does("2023-03-02", accept(second(VOLYN, "2023-09-01")));
    world.turn_to(first);
    world.refuses("2023-03-03", withdraw(NoticeKind::Termination), "site-supplied", "K-2");
}

#[test]
fn a_withdrawn_refusal_lets_the_contract_be_prolonged_on_the_versions_that_it_had_missed() {
    let mut world = volyn();
    world.does("2025-03-03", decline());
    assert_eq!(world.binds("2025-12-01", VOLYN, "term.notice_days = 10"), NOTHING);
    world.does("2025-12-31", withdraw(NoticeKind::DeclineRenewal));
    assert_eq!(world.supply_until("2026-01-01"), "2026-12-31");
    assert_eq!(world.at("2026-01-01").deal_in(the("2026-01")).unwrap().version, 2);
}

#[test]
fn a_withdrawn_switch_gives_back_the_prices_that_it_had_put_aside() {
    let mut world = dniprostal();
    world.does(
        "2023-03-01",
        Action::AgreeTerms { terms: [(the("margin"), the("150 UAH/MWh"))].into(), from: the("2023-05") },
    );
    world.does("2023-03-02", switch(PLATFORMA));
    world.does("2023-03-31", withdraw(NoticeKind::Switch));
    world.records_nothing("2023-04-01", withdraw(NoticeKind::Switch));
    world.meter("2023-05", "10000");
    world.tick("2023-06-01");
    assert_eq!((&*world.offer("2023-04-01"), &*lines(world.last(Final))[1]), (DNIPROSTAL, "margin 1500.00"));

    world.does("2023-06-01", switch(PLATFORMA));
    world.refuses("2023-07-01", withdraw(NoticeKind::Switch), "no-notice", "still to take effect");
}

#[test]
fn a_switch_stands_if_a_site_has_joined_that_only_the_new_offer_takes() {
    let mut world = dniprostal();
    world.does("2023-03-02", switch(VOLYN));
    world.does("2023-03-03", add_site(2, Group::B, "2023-04-01"));
    world.refuses("2023-03-04", withdraw(NoticeKind::Switch), "wrong-group", "group A");
}

#[test]
fn a_withdrawn_request_leaves_no_refund_owed_and_the_credit_as_it_was() {
    let mut world = dniprostal();
    world.does("2023-03-01", pay("500"));
    world.does("2023-03-02", Action::RequestRefund { amount: None, account: Account::Energy });
    world.does("2023-03-03", withdraw(NoticeKind::Refund));
    world.records_nothing("2023-03-03", withdraw(NoticeKind::Refund));
    assert_eq!((world.contract.refund_requests.len(), &*world.energy("2023-03-03")[2]), (0, "500.00"));
}

#[test]
fn a_withdrawn_switch_takes_the_other_offers_advance_with_it() {
    let mut world = dniprostal();
    world.does("2023-03-02", switch(VOLYN));
    world.does("2023-03-02", declare("2023-04", "10000"));
    world.tick("2023-03-20");
    assert_eq!(world.energy("2023-03-28")[1], "27210.00");
    world.does("2023-03-28", withdraw(NoticeKind::Switch));
    world.tick("2023-04-20");
    assert_eq!([world.energy("2023-04-20"), world.charges("2023-04-20")], [SETTLED; 2]);
}
