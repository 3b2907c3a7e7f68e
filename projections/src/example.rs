//! The made-up contract on which the documentation's examples run.

/// Opens an example with hidden lines that give `facts` and `contract`.
macro_rules! example_on_contract {
    () => {
        r#"On a made-up contract with one advance: 27,210.00 for March 2025, issued on 20 February and due on the 25th.

```
# use dohovir_domain::*;
# let mut facts = MemoryFacts::new()?;
# let average = SeriesValues::Monthly([("2025-01".parse()?, 4000.into())].into());
# facts.set_series(&"purchase-average".parse()?, &average)?;
# let tariff = SeriesValues::Dated([("2025-01-01".parse()?, 500.into())].into());
# facts.set_series(&"transmission".parse()?, &tariff)?;
# let application = Application {
#     contract: "K-1".parse()?,
#     offer: "volyn-loyalna-2".parse()?,
#     start: "2025-03-01".parse()?,
#     consumer: Consumer { annual_kwh: Some("120000".parse()?), ..Consumer::default() },
#     sites: vec![Site::new(Eic::complete("62Z000000000010").ok_or("no EIC")?, Group::B)],
#     ..Application::default()
# };
# let declare = Action::DeclareVolume { month: "2025-03".parse()?, site: None, kwh: "10000".parse()? };
# let mut contract = Contract::default();
# for action in [Action::Accept(application.into()), declare, Action::Tick { first_of_month: false }] {
#     let mut decision = contract.decide("2025-02-20".parse()?, &action, &facts)?;
#     decision.number_invoices(|_| InvoiceNumber::new(2025, 1));
#     contract = decision.contract;
# }"#
    };
}
