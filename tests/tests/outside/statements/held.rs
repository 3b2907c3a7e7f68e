//! What an operator does with a held payment.

use serde_json::json;

use super::{MARCH, balance, held, import, invoiced, paid, row, texts};

#[test]
fn it_is_placed_in_parts_under_one_id_and_never_beyond_what_came() {
    let desk = invoiced();
    import(&desk, &[row(5, "1000", "За березень")]);
    let id = held(&desk, "id").remove(0);
    desk.ok(&format!("payment assign {id} K-1 --amount 300"));
    let rest = &desk.json("payment unmatched")[0];
    let parts = json!([{ "contract": "K-1", "amount": "300.00", "account": "energy" }]);
    assert_eq!((rest["id"].to_string(), &rest["amount"], &rest["parts"]), (id.clone(), &json!("700.00"), &parts));

    let events = desk.events();
    for wrong in ["700.01", "0", "-5"] {
        assert!(desk.fails(3, &format!("payment assign {id} K-2 --amount {wrong}")).contains("most allowed is 700.00"));
    }
    assert!(desk.ok(&format!("payment assign {id} K-1 --amount 300")).contains("nothing is recorded"));
    assert_eq!(desk.events(), events);

    desk.ok(&format!("payment assign {id} K-1 --amount 300 --account sanctions"));
    desk.ok(&format!("payment assign {id} K-2"));
    assert_eq!(paid(&desk, "K-1"), ["2024-04-05 300.00 payment for 2024-03 (5)", "2024-04-05 300.00 payment (5)"]);
    assert_eq!(desk.json("balance K-1")["sanctions"]["credit"], "300.00");
    assert_eq!(paid(&desk, "K-2"), ["2024-04-05 400.00 payment for 2024-03 (5)"]);
    assert_eq!(held(&desk, "id"), [""; 0]);
    desk.ok("audit verify");
}

#[test]
fn a_reversed_part_is_held_beside_the_rest_on_the_account_that_it_came_to() {
    let desk = invoiced();
    import(&desk, &[row(5, "1000", "За світло")]);
    let id = held(&desk, "id").remove(0);
    desk.ok(&format!("payment assign {id} K-1 --amount 300"));
    desk.ok(&format!("payment assign {id} K-1 --amount 250 --account sanctions"));
    desk.ok("payment reverse K-1 2 --reason Wrong");
    assert_eq!(texts(&desk.json("payment unmatched"), &["amount", "account"]), ["450.00 energy", "250.00 energy"]);
    assert_eq!(paid(&desk, "K-1"), ["2024-04-05 300.00 payment (5)"]);
}

#[test]
fn a_dismissed_payment_is_restored_and_then_counts_from_its_day_at_the_bank() {
    let desk = invoiced();
    import(&desk, &[row(5, "50284.34", "За світло")]);
    let id = held(&desk, "id").remove(0);
    desk.ok(&format!("payment assign {id} K-2 --amount 100"));
    desk.ok(&format!("payment dismiss {id} --reason Interest"));
    desk.ok("tick --on 2024-04-15");
    assert_eq!(texts(&desk.json("payment dismissed"), &["id", "amount", "reason"]), [format!("{id} {MARCH} Interest")]);
    assert!(desk.fails(3, &format!("payment assign {id} K-1")).contains(&format!("payment restore {id}")));

    assert_eq!([0, 1].map(|_| desk.json(&format!("payment restore {id}"))["events"].take()), [1, 0]);
    assert_eq!((held(&desk, "amount"), desk.json("payment dismissed")), (vec![MARCH.into()], json!([])));
    desk.ok(&format!("payment assign {id} K-1"));
    assert_eq!(balance(&desk, "K-1"), "0.00 0.00");
    assert_eq!(desk.json("late-charges show K-1")["total"], "0.00");
    assert!(desk.fails(3, &format!("payment restore {id}")).contains("payment reverse"));
    assert!(desk.fails(3, "payment restore 1").contains("payment dismissed"));
    desk.ok("audit verify");
}

#[test]
fn the_list_of_an_earlier_moment_shows_what_was_left_then() {
    let desk = invoiced();
    import(&desk, &[row(5, "1000", "За світло")]);
    let id = held(&desk, "id").remove(0);
    desk.ok(&format!("payment assign {id} K-1 --amount 300"));
    let last: serde_json::Value = serde_json::from_str(desk.ok("audit export").lines().last().unwrap()).unwrap();
    desk.ok(&format!("payment assign {id} K-2"));
    let then = desk.json(&format!("payment unmatched --known-at {}", last["recorded"]));
    assert_eq!(texts(&then, &["amount"]), ["700.00"]);
}
