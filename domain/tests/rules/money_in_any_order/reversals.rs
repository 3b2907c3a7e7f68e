//! A reversed payment was never made, and neither was the correction that it paid for.

use crate::harness::*;

/// March's 10 MWh are paid for. The second payment, of 11 March, brings 5 MWh more into effect.
fn corrected() -> World {
    let mut world = khmelnytskyi();
    world.tick("2026-02-20");
    world.does("2026-02-23", pay("58800"));
    world.does("2026-03-10", correct("2026-03", "15000"));
    world.does("2026-03-11", pay_for("2026-03", "29400"));
    assert_eq!(world.declared("2026-03-11", "2026-03"), "15000");
    world
}

#[test]
fn the_correction_is_pending_again_from_its_first_day() {
    let mut world = corrected();
    world.does("2026-03-16", reverse(1));
    for day in ["2026-03-12", "2026-03-16"] {
        assert_eq!((world.declared(day, "2026-03"), world.energy(day)), ("10000".into(), SETTLED.map(String::from)));
    }
    world.does("2026-03-25", pay("29400"));
    assert_eq!(world.declared("2026-03-25", "2026-03"), "15000");
    assert_eq!(world.charges("2026-04-30"), SETTLED);
}

#[test]
fn past_the_cut_off_it_has_lapsed_and_the_final_invoice_asks_for_more() {
    let mut world = corrected();
    world.meter("2026-03", "20000");
    world.tick("2026-04-01");
    // 20 MWh at 4604.32 with VAT are 110503.68.
    assert_eq!(world.energy("2026-04-01")[0], "22303.68");
    world.does("2026-04-02", reverse(1));
    assert_eq!(world.days_of("VolumeCorrectionLapsed"), ["2026-03-26"]);
    assert_eq!(world.debts("2026-04-02"), ["2026-04-10 51703.68"]);
}

#[test]
fn other_money_that_came_in_time_moves_it_to_that_day() {
    let mut world = corrected();
    world.does("2026-03-18", pay("29400"));
    world.does("2026-03-27", reverse(1));
    assert_eq!([world.declared("2026-03-17", "2026-03"), world.declared("2026-03-18", "2026-03")], ["10000", "15000"]);
    assert_eq!([world.energy("2026-03-27"), world.charges("2026-03-27")], [SETTLED; 2]);
}

#[test]
fn a_later_correction_is_pending_too_and_the_earlier_one_keeps_money_that_came_before_it() {
    let mut world = corrected();
    world.does("2026-03-12", pay("29400"));
    world.does("2026-03-13", correct("2026-03", "20000"));
    assert_eq!(world.declared("2026-03-13", "2026-03"), "20000");
    world.does("2026-03-16", reverse(1));
    assert_eq!(world.declared("2026-03-16", "2026-03"), "15000");
    assert_eq!(world.energy("2026-03-16"), SETTLED);
    world.does("2026-03-17", pay("29400"));
    assert_eq!(world.declared("2026-03-17", "2026-03"), "20000");
}

#[test]
fn a_reversal_that_leaves_it_paid_for_changes_nothing_else() {
    let mut world = corrected();
    world.does("2026-03-05", pay("100"));
    assert_eq!(world.does("2026-03-16", reverse(2)), ["Reversed"]);
}

#[test]
fn a_refund_that_is_reversed_is_owed_again() {
    let mut world = dniprostal();
    world.does("2023-03-01", pay("100"));
    world.does("2023-03-02", Action::RequestRefund { amount: None, account: Account::Energy });
    let asked = world.contract.refund_requests.clone();
    world.does("2023-03-03", refund("100"));
    assert!(world.contract.refund_requests.is_empty());
    world.does("2023-03-06", reverse(1));
    assert_eq!((asked.len(), &world.contract.refund_requests), (1, &asked));
}
