use crate::harness::*;

fn advances_in_force(world: &World, month: &str) -> Vec<String> {
    let advances = world.contract.invoices_of(the(month)).filter(|one| one.kind == Advance);
    advances.map(|one| format!("{} {}", one.issued, one.total())).collect()
}

#[test]
fn a_site_that_leaves_has_its_advance_taken_back_while_the_other_waits_for_power() {
    let mut application = application(KHMELNYTSKYI, "2026-03-01", &[Group::B, Group::B]);
    application.sites[0].disconnected = true;
    let mut world = signed(World::new(), application);
    world.tick("2026-02-20");
    world.does("2026-02-23", remove_site(2, "2026-03-01"));
    world.tick("2026-02-23");
    assert_eq!(advances_in_force(&world, "2026-03"), ["2026-02-20 58800.00", "2026-02-23 -58800.00"]);
}

#[test]
fn a_correction_that_was_taken_back_with_its_month_is_not_taken_back_again_by_a_reversal() {
    let mut world = khmelnytskyi();
    world.tick("2026-02-20");
    world.does("2026-02-20", pay("58800"));
    world.does("2026-02-21", correct("2026-03", "15000"));
    world.does("2026-02-22", pay_for("2026-03", "29400"));
    world.does("2026-02-23", terminate("2026-02-25"));
    world.tick("2026-02-24");
    world.does("2026-02-26", reverse(1));
    assert_eq!(advances_in_force(&world, "2026-03"), ["2026-02-20 58800.00", "2026-02-24 -58800.00"]);
    assert_eq!(world.at("2026-02-26").book(Account::Energy).free_credit(), the("58800"));
}

#[test]
fn the_tick_in_which_credit_pays_the_first_advance_issues_the_termination_fine_too() {
    let mut world = mykolaiv();
    world.does("2022-08-15", pay("56400"));
    world.does("2022-09-01", terminate("2022-09-07"));
    world.tick("2022-09-04");
    // 10 MWh at 4700.
    assert_eq!(world.last(Fine).total(), the("47000"));
}

#[test]
fn the_credit_that_a_leaving_site_frees_does_not_pay_for_its_own_correction() {
    let mut world = contract(VOLYN, "2025-03-01", &[Group::B, Group::B]);
    world.tick("2025-02-20");
    world.does("2025-02-21", pay("54420"));
    world.does("2025-02-24", correct_at(2, "2025-03", "11000"));
    world.does("2025-02-26", remove_site(2, "2025-03-01"));
    world.tick("2025-02-26");
    assert_eq!(advances_in_force(&world, "2025-03"), ["2025-02-20 54420.00", "2025-02-26 -27210.00"]);
}

#[test]
fn an_advance_is_taken_back_once_its_month_has_passed_with_no_site_to_supply() {
    let mut application = application(KHMELNYTSKYI, "2026-03-01", &[Group::B]);
    application.sites[0].disconnected = true;
    let (mut running, mut item) = (Circumstances::default(), OpeningItem::default());
    running.running_since = Some(the("2026-01-15"));
    (item.kind, item.month, item.due) = (OpeningKind::Advance, Some(the("2026-03")), Some(the("2026-03-10")));
    item.amount = the("12000");
    let mut world = World::new();
    world.does("2026-03-02", Action::AcceptWith(Box::new(application), running));
    world.does("2026-03-02", Action::BringIn(Box::new(item)));
    world.tick("2026-04-01");
    assert_eq!(advances_in_force(&world, "2026-03"), ["2026-04-01 -12000.00"]);
}
