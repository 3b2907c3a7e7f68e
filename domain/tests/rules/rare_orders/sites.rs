use crate::harness::*;

#[test]
fn a_revived_contract_is_not_billed_on_the_plan_of_an_application_that_has_lapsed() {
    let mut world = contract(PLATFORMA, "2023-03-01", &[Group::A]);
    world.tick("2023-02-20");
    let first = world.contract.clone();
    world.turn_to_another_contract();
    let next = Application { contract: the("K-2"), ..application(PLATFORMA, "2023-04-10", &[Group::A]) };
    world.does("2023-04-02", accept(next));
    world.plan("2023-04-02", "2023-04", "10000");

    // The first advance turns out to have been paid, and the second application lapses with April.
    world.turn_to_another_contract();
    world.contract = first;
    world.does("2023-02-22", pay("72000"));
    world.meter("2023-04", "10000");
    world.tick("2023-05-02");
    assert!(world.contract.invoice_for(the("2023-04"), &Purpose::Final).is_none());
    let april = world.blocked.iter().find(|blocked| blocked.month == Some(the("2023-04"))).unwrap();
    assert!(april.reason.en.contains("has no hourly plan for 2023-04"), "{}", april.reason);
}
