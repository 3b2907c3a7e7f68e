use dohovir_tests::Desk;
use serde_json::json;

#[test]
fn a_month_is_billed_paid_and_settled() {
    let desk = Desk::supplier().with_march(1);
    desk.ok("tick --on 2024-04-01");
    let invoice = &desk.json("invoice list")[0];
    assert_eq!((&invoice["number"], &invoice["net"]), (&json!("2024-000001"), &json!("41820.28")));
    assert_eq!(invoice["payable"], json!([{ "due": "2024-04-10", "amount": "50184.34" }]));

    desk.ok("payment record K-1 50184.34 --month 2024-03 --on 2024-04-10");
    let energy = &desk.json("balance K-1 --on 2024-04-11")["energy"];
    assert_eq!((&energy["owed"], &energy["credit"]), (&json!("0.00"), &json!("0.00")));
}
