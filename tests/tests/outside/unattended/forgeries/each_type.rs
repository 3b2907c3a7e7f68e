//! One forgery for each type of event. The simulation doubles the few that take a rare order of events.

use std::collections::BTreeSet;

use dohovir_tests::{Desk, eic, hourly_rows};
use serde_json::{Value, json};

use super::{STORY, assert_caught_at, first, store_of, through};
use crate::unattended::support::*;

/// A supplier that moves a contract in, reviews, and mends.
fn story_of_mends() -> Vec<Value> {
    let desk = Desk::supplier().with_march(2);
    let columns = "contract,offer,start,running_since,signed,name,code,eic,group,distribution,margin";
    let row =
        format!("K-3,dniprostal-vv1,2024-04-01,2023-05-01,2023-04-20,Млин,99000034,{},A,north,100 UAH/MWh", eic(3));
    desk.write("running.csv", format!("{columns}\n{row}\n"));
    desk.write("opening.csv", "contract,kind,month,document,due,amount\nK-3,debt,2024-02,77,2024-03-10,5000\n");
    desk.write("april.csv", format!("site,date,hour,kwh\n{}", hourly_rows(&format!("{},", eic(1)), "2024-04", |_| 10)));
    desk.ok("tick --on 2024-04-01");
    let commands = [
        "contract import running.csv",
        "opening import opening.csv",
        "tick",
        "disconnection delivered K-1",
        "debt write-off K-1 0.34 --reason Rounding",
        "payment record K-2 60000",
        "payment transfer K-2 K-1 100 --reason Asked",
        "contract hold K-2 --reason Checking",
        "contract release K-2",
        "settings set --review-corrections true",
        "contract amend K-2 --term \"margin=90 UAH/MWh\" --from 2024-03 --correct --reason Mistyped",
        "invoice approve --month 2024-03",
        "contract amend K-2 --name Млин --correct --reason Mistyped",
        "contract amend K-2 --signed 2024-02-15",
        "contract terminate K-2 --from 2024-07-01",
        "contract withdraw K-2 termination --reason Stays",
        &format!("site change K-2 {} --grid tso --from 2024-05-10", eic(2)),
        "meter import april.csv --estimated",
        "layout save north --unit mwh",
        "layout remove north",
    ];
    commands.iter().for_each(|command| _ = desk.ok(&format!("{command} --on 2024-04-15")));
    let honest = events(&desk);
    store_of(&honest).ok("audit verify");
    honest
}

enum Forgery {
    /// A JSON pointer into the event, and its new value.
    Set(&'static str, Value),
    Twice,
}

fn forgeries() -> Vec<(&'static str, Forgery)> {
    use Forgery::{Set, Twice};
    let stranger = || json!(eic(999));
    vec![
        ("RulesBegan", Set("/data/revision", json!(99))),
        ("SupplierDescribed", Set("/day", json!("2099-01-01"))),
        ("SettingsChanged", Set("/data/least_warning_amount", json!("-1.00"))),
        ("CalendarAmended", Set("/data/days", json!({}))),
        ("SeriesSet", Set("/data/values", json!({ "2024-01-01": "1.3" }))),
        ("HourlySeriesSet", Set("/data/month", json!("2024-02"))),
        ("KnownThrough", Set("/data/name", json!("unheard-of"))),
        ("OfferPublished", Set("/data/version", json!(3))),
        ("ReadingsRecorded", Set("/stream", json!(format!("site/{}", eic(999))))),
        ("PlanRecorded", Set("/data/month", json!("2024-02"))),
        ("TickRan", Set("/data/passed_over", json!(["K-99"]))),
        ("CommandAnswered", Twice),
        ("PaymentImported", Set("/data/payment/amount", json!("-5.00"))),
        ("PaymentAssigned", Set("/data/payment", json!(2))),
        ("PaymentDismissed", Twice),
        ("PaymentRestored", Twice),
        ("IbanAdded", Twice),
        ("NumbersSkipped", Set("/data/after", json!("2026-004000"))),
        ("NumbersPrefixed", Twice),
        ("PaymentReturned", Set("/data/row", json!(2))),
        ("MailStarted", Set("/day", json!("2099-01-01"))),
        ("LetterPosted", Set("/data/letter", json!({ "invoice": "2024-000999" }))),
        ("Accepted", Set("/data/application/consumer/household", json!(true))),
        ("Rejected", Set("/day", json!("2026-02-20"))),
        ("SupplyStarted", Set("/day", json!("2024-03-02"))),
        ("Lapsed", Twice),
        ("Prolonged", Set("/data/until", json!("2030-12-31"))),
        ("RenewalDeclined", Twice),
        ("TerminationNoticed", Set("/data/from", json!("2024-04-01"))),
        ("Ended", Set("/data/last_day", json!("2024-04-20"))),
        ("SwitchNoticed", Set("/data/from", json!("2024-05-01"))),
        ("OfferSwitched", Set("/data/offer", json!("volyn-loyalna-2"))),
        ("TermsChanged", Set("/data/from", json!("2024-06-01"))),
        ("TermsAgreed", Set("/data/terms", json!({ "discount": "1 UAH/MWh" }))),
        ("ConsumerChanged", Set("/data/consumer/code", json!("99000011"))),
        ("DistributionContractChanged", Set("/data/until", json!("2024-03-10"))),
        ("SiteAdded", Set("/data/site/group", json!("B"))),
        ("SiteChanged", Set("/data/site/eic", stranger())),
        ("SiteRemoved", Set("/data/site", stranger())),
        ("SiteRestored", Twice),
        ("VolumeDeclared", Set("/data/kwh", json!("7000"))),
        ("VolumeCorrectionRequested", Set("/data/cut_off", json!("2024-03-31"))),
        ("VolumeCorrectionWithdrawn", Twice),
        ("VolumeCorrectionLapsed", Set("/day", json!("2024-03-12"))),
        ("VolumeCorrected", Set("/data/kwh", json!("5000"))),
        ("InvoiceIssued", Set("/data/number", json!("2023-000001"))),
        ("InvoiceDelivered", Set("/data/due", json!("2024-12-31"))),
        ("MonthRechecked", Twice),
        ("MeteredWhileDisconnected", Set("/data/kwh", json!("1"))),
        ("FineImposed", Set("/data/month", json!("2024-04"))),
        ("ChargesDemanded", Set("/data/on_demand/penalty", json!("999.00"))),
        ("PaymentReceived", Set("/data/amount", json!("0.00"))),
        ("CompensationGranted", Set("/data/amount", json!("-400.00"))),
        ("RefundRequested", Set("/data/due", json!("2024-12-31"))),
        ("Refunded", Set("/data/amount", json!("900000.00"))),
        ("SetOff", Set("/data/fine", json!(0))),
        ("Reversed", Set("/data/movement", json!(99))),
        ("WarningIssued", Set("/data/disconnect_from", json!("2024-03-06"))),
        ("WarningClosed", Twice),
        ("Disconnected", Twice),
        ("Reconnected", Twice),
        ("AcceptedWith", Set("/data/circumstances/signed", json!("2025-01-01"))),
        ("OpeningItemSet", Set("/data/item/month", json!("2024-05"))),
        ("WarningDelivered", Twice),
        ("DebtWrittenOff", Set("/data/amount", json!("900000.00"))),
        ("CreditTransferredOut", Set("/data/to", json!("K-99"))),
        ("CreditTransferredIn", Twice),
        ("ContractHeld", Twice),
        ("ContractReleased", Twice),
        ("InvoiceApproved", Set("/data/total", json!("1.00"))),
        ("ConsumerMended", Twice),
        ("DateMended", Set("/data/signed", json!("2025-01-01"))),
        ("NoticeWithdrawn", Set("/data/notice", json!("switch"))),
        ("PricesAgreed", Set("/data/correction", Value::Null)),
        ("SiteChangedFrom", Set("/data/site/group", json!("B"))),
        ("ReadingsEstimated", Set("/data/month", json!("2024-02"))),
        ("LayoutSaved", Set("/data/flags", json!({ "unit": "furlong" }))),
        ("LayoutRemoved", Twice),
    ]
}

#[test]
fn each_type_of_event_is_caught_when_it_is_forged() {
    let mended = story_of_mends();
    let tried: BTreeSet<&str> = forgeries().iter().map(|(name, _)| *name).collect();
    let recorded: BTreeSet<&str> = STORY.iter().chain(&mended).map(|event| event["type"].as_str().unwrap()).collect();
    assert_eq!(tried, recorded);
    for (name, forgery) in forgeries() {
        let story = if STORY.iter().any(|event| event["type"] == name) { &*STORY } else { &mended };
        let mut at = first(story, name);
        let mut events = through(story, at);
        match forgery {
            Forgery::Set(pointer, value) => *events[at].pointer_mut(pointer).expect(name) = value,
            Forgery::Twice => {
                events.insert(at, events[at].clone());
                at += 1;
            }
        }
        if name == "InvoiceIssued" {
            events.drain(at + 1..events.len() - 1);
        }
        assert_caught_at(&events, at);
    }
}
