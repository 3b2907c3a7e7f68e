//! What an invoice asks for, on its page and on the command line.

use dohovir_tests::{CODES, Desk, eic};

use super::Site;

#[test]
fn a_final_invoice_shows_the_sum_that_it_asks_for_with_the_unpaid_advance() {
    let desk = Desk::supplier();
    let row = format!("K-5,volyn-loyalna-2,2024-03-01,Пекарня,{},{},B,12000", CODES[1], eic(5));
    desk.write("k.csv", format!("contract,offer,start,name,code,eic,group,annual_kwh\n{row}\n"));
    desk.write("prices.csv", "month,value\n2024-01,4000\n2024-03,4000\n");
    desk.write("used.csv", format!("site,month,kwh\n{},2024-03,1000\n", eic(5)));
    desk.ok("contract import k.csv --on 2024-02-10");
    desk.ok("series import purchase-average prices.csv");
    desk.ok("volume declare K-5 200 --month 2024-03 --on 2024-02-10");
    desk.ok("tick --on 2024-02-20");
    let site = Site::at(desk);
    let desk = &site.desk;
    desk.ok("meter import used.csv --on 2024-04-04");
    desk.ok("tick --on 2024-04-04");
    desk.ok("payment record K-5 100 --month 2024-03 --on 2024-04-05");

    // At 4563.57 UAH/MWh and with VAT, the advance on half of 200 kWh is 547.63, and 1000 kWh cost 5476.28.
    // So the final invoice adds 4928.65, and with 100 paid it asks for 5376.28, a sixth of which is VAT.
    let listed = desk.json("invoice list --contract K-5 --kind final")[0].clone();
    assert_eq!([&listed["unpaid"], &listed["to_pay"]], ["4928.65", "5376.28"]);
    let number = listed["number"].as_str().unwrap();
    let shown = || desk.ok(&format!("invoice show {number}"));
    let page = || site.browser("operator").get(&format!("/invoices/{number}?lang=uk")).is(200);
    assert!(shown().contains("4928.65 UAH is unpaid. With the unpaid advance, 5376.28 UAH is to pay."));
    page().says("разом із несплаченим авансом").says("5 376,28 грн").says("ПДВ 20% 896,05 грн");

    desk.ok("payment record K-5 447.63 --month 2024-03 --on 2024-04-05");
    assert!(shown().contains("4928.65 UAH is unpaid. The energy account"));
    assert!(!page().body.contains("несплаченим авансом"));
}
