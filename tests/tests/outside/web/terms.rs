//! An offer as its consumer reads it in the cabinet.

use dohovir_domain::Day;
use dohovir_tests::Desk;

use super::Site;

#[test]
fn a_consumer_reads_titles_in_place_of_an_offers_names() {
    let desk = Desk::supplier();
    let fee = "price.own-fee = { clause = '7', title = 'Плата за небаланси', rate.monthly = 'own-index' }";
    let head = "id = 'dniprostal-vv1'\nextends = 'dniprostal-vv1'";
    desk.write("offer.toml", format!("{head}\n{fee}\nseries_titles.own-index = 'ціна небалансів'"));
    desk.ok("offer publish offer.toml --on 2024-01-01");
    desk.ok("series set own-index 50 --month 2024-03 --on 2024-01-01");
    let site = Site::at(desk);
    // The cabinet shows the real today.
    let published =
        site.desk.write("offer.toml", format!("{head}\nprice.own-fee = false")).json("offer publish offer.toml");
    let binds_from: Day = published["binds_from"].as_str().unwrap().parse().unwrap();

    let page = |path: &str| {
        let page = site.browser("consumer").get(&format!("{path}?lang=uk")).is(200).says("Плата за небаланси");
        let words: String = page.body.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect();
        assert!(["own-fee", "own-index", "dam", "margin"].iter().all(|name| !words.contains(name)), "{path}: {words}");
        page
    };
    let terms = page("/contracts/K-1/terms").says("обсяг × ціна небалансів за місяць").says("п. 7");
    terms.says(&format!("Що зміниться з {binds_from:#}")).says("Більше не застосовується");
    page("/invoices/2024-000001");
    let compared = site.browser("consumer").get("/contracts/K-1/compare?from=2024-03&until=2024-03&lang=uk");
    compared.is(200).says("Плата за небаланси");
}
