//! Working days, due dates, and the receipt of an invoice.

use crate::harness::*;

/// The due date of a month's final invoice, if it is issued on that day.
fn final_due(offer: &str, month: &str, issued: &str, delivered: Option<&str>) -> String {
    let catalog = Catalog::built_in().unwrap();
    let rule = &catalog.offer_version(&the(offer), 1).unwrap().final_invoice;
    rule.final_due(&catalog.calendar, the(month), the(issued), delivered.map(the)).to_string()
}

#[test]
fn independence_day_is_worked_in_2023_and_not_in_2021() {
    let calendar = Catalog::built_in().unwrap().calendar;
    assert_eq!(calendar.working_days_after(the("2023-08-22"), 3), the("2023-08-25"));
    // In 2021 Monday the 23rd was off too, and was worked on Saturday the 28th.
    assert_eq!(calendar.working_days_after(the("2021-08-20"), 1), the("2021-08-25"));
    assert_eq!(calendar.working_days_after(the("2021-08-20"), 4), the("2021-08-28"));
}

#[test]
fn an_operators_holiday_moves_a_due_date() {
    let mut world = khmelnytskyi();
    world.facts.apply(&CatalogEvent::CalendarAmended { days: [(the("2026-02-25"), false)].into() });
    world.tick("2026-02-20");
    assert_eq!(payable(world.last(Advance))[0], "2026-02-26 29400.00");
}

#[test]
fn an_instalment_whose_day_has_passed_is_due_on_the_invoices_day_even_a_sunday() {
    let mut world = khmelnytskyi();
    world.tick("2026-03-15");
    let instalments = ["2026-03-15 29400.00", "2026-03-15 5880.00", "2026-03-20 11760.00", "2026-03-30 11760.00"];
    assert_eq!(payable(world.last(Advance)), instalments);
}

#[test]
fn an_advance_due_on_a_sunday_moves_back_under_platforma_and_forward_under_mykolaiv() {
    // 31 July 2022 is a Sunday.
    for (offer, due) in [(PLATFORMA, "2022-07-29"), (MYKOLAIV, "2022-08-01")] {
        let mut world = contract(offer, "2022-08-01", &[Group::A]);
        world.tick("2022-07-20");
        assert_eq!(world.last(Advance).due, the(due));
    }
}

#[test]
fn khmelnytskyis_final_is_received_on_the_5th_or_its_own_later_day() {
    let due = |issued| final_due(KHMELNYTSKYI, "2026-04", issued, None);
    assert_eq!(["2026-05-01", "2026-05-05", "2026-05-06"].map(due), ["2026-05-12", "2026-05-12", "2026-05-13"]);
}

#[test]
fn only_an_earlier_delivery_moves_khmelnytskyis_final() {
    let due = |delivered| final_due(KHMELNYTSKYI, "2026-04", "2026-05-01", Some(delivered));
    assert_eq!(["2026-05-04", "2026-05-06"].map(due), ["2026-05-11", "2026-05-12"]);
}

#[test]
fn volyn_and_mykolaiv_give_five_working_days_that_do_not_count_the_day_of_receipt() {
    for offer in [VOLYN, MYKOLAIV] {
        // A Friday, a Saturday and a Monday.
        let due = ["2025-04-04", "2025-04-05", "2025-04-07"].map(|issued| final_due(offer, "2025-03", issued, None));
        assert_eq!(due, ["2025-04-11", "2025-04-11", "2025-04-14"]);
    }
}

#[test]
fn dniprostal_keeps_five_working_days_between_the_10th_and_the_15th() {
    let due = |day| final_due(DNIPROSTAL, "2023-04", &format!("2023-05-{day}"), None);
    let expected = ["2023-05-10", "2023-05-11", "2023-05-15", "2023-05-15", "2023-05-23"];
    assert_eq!(["01", "04", "09", "15", "16"].map(due), expected);
}

#[test]
fn dniprostals_15th_moves_forward_off_a_saturday() {
    assert_eq!(final_due(DNIPROSTAL, "2023-03", "2023-04-16", None), "2023-04-17");
}

#[test]
fn platformas_15th_moves_back_and_yields_to_a_later_invoice() {
    // 15 April 2023 is a Saturday.
    let due = ["2023-04-01", "2023-04-14", "2023-04-15"].map(|issued| final_due(PLATFORMA, "2023-03", issued, None));
    assert_eq!(due, ["2023-04-14", "2023-04-14", "2023-04-21"]);
}

#[test]
fn a_later_delivery_moves_the_debt_and_its_charges_but_not_the_invoice() {
    let mut world = debtor();
    world.does("2023-04-06", deliver(0));
    assert_eq!(world.debts("2023-04-06"), ["2023-04-13 67200.00"]);
    assert_eq!(payable(world.last(Final)), ["2023-04-10 67200.00"]);
    assert_eq!([world.charges("2023-04-13"), world.charges("2023-04-14")], [SETTLED, ["67.20", "5.52", "0.00"]]);
}

#[test]
fn the_first_delivery_is_the_receipt() {
    let mut world = debtor();
    world.does("2023-04-06", deliver(0));
    world.records_nothing("2023-04-07", deliver(0));
    world.does("2023-04-05", deliver(0));
    assert_eq!(world.debts("2023-04-07"), ["2023-04-12 67200.00"]);
    world.refuses("2023-03-31", deliver(0), "before-issue", "2023-04-01");
}

#[test]
fn delivery_moves_a_sanctions_due_date_and_not_an_advances() {
    let mut world = khmelnytskyi();
    world.run_to("2026-03-01");
    world.does("2026-03-04", deliver(world.place(Advance)));
    world.does("2026-03-04", deliver(world.place(LateCharges)));
    assert_eq!(world.debts("2026-03-04")[0], "2026-02-25 29400.00");
    assert_eq!(world.last(LateCharges).due, the("2026-03-06"));
    assert_eq!(world.contract.due(world.place(LateCharges)), Some(the("2026-03-11")));
}

#[test]
fn opening_an_invoice_is_its_delivery_unless_that_puts_off_a_due_date_that_has_passed() {
    let open = |invoice| Action::RecordOpening { invoice };
    debtor().records_nothing("2023-04-11", open(0));

    // On the due date itself nothing is late yet. The 15th, Dniprostal's limit, is a Saturday.
    let mut world = debtor();
    world.does("2023-04-10", open(0));
    assert_eq!(world.debts("2023-04-10"), ["2023-04-17 67200.00"]);

    // An advance's due dates never move, so it is delivered on any day.
    let mut world = khmelnytskyi();
    world.run_to("2026-03-01");
    let advance = world.place(Advance);
    world.does("2026-04-06", open(advance));
    assert_eq!(world.contract.deliveries[&advance].0, the("2026-04-06"));
}
