//! A contract with a date, a past or a term of its own, and the mending of its particulars.

use super::*;

fn with(application: Application, state: impl FnOnce(&mut Circumstances)) -> Action {
    let mut circumstances = Circumstances::default();
    state(&mut circumstances);
    Action::AcceptWith(Box::new(application), circumstances)
}

fn running(offer: &str, since: &str, start: &str) -> Action {
    with(application(offer, start, &[Group::A]), |it| it.running_since = Some(the(since)))
}

#[test]
fn a_running_contract_is_active_at_once_on_a_closed_offer_and_is_billed_from_its_start() {
    let mut world = World::new();
    assert_eq!(world.does("2024-01-10", running(MYKOLAIV, "2022-09-15", "2024-02-01")), ["AcceptedWith"]);
    world.records_nothing("2024-01-11", running(MYKOLAIV, "2022-09-15", "2024-02-01"));
    world.refuses("2024-01-11", running(MYKOLAIV, "2022-09-16", "2024-02-01"), "contract-exists", "running_since");
    assert_eq!(
        (world.status("2024-01-10"), world.supply_from("2024-01-10")),
        (Status::Active, Some(the("2022-09-15")))
    );
    assert_eq!(world.supply_until("2024-01-10"), "2024-12-31");
    for month in ["2024-01", "2024-02"] {
        world.meter(month, "10000");
    }
    world.plan("2024-01-11", "2024-02", "10000");
    world.run_to("2024-03-01");
    // The unpaid advance holds nothing up.
    assert_eq!((world.issued(Advance).len(), world.billed_kwh()), (1, vec!["2024-02: 10000".to_owned()]));
    assert_eq!([world.days_of("SupplyStarted"), world.days_of("Prolonged")], [NOTHING; 2]);
}

#[test]
fn debts_do_not_bar_a_running_contract_but_its_group_its_terms_and_its_dates_do() {
    let since = |it: &mut Circumstances| it.running_since = Some(the("2023-06-01"));
    let mut indebted = application(VOLYN, "2024-02-01", &[Group::B]);
    indebted.consumer.has_debts = true;
    World::new().does("2024-01-10", with(indebted, since));

    let mut world = World::new();
    world.refuses(
        "2024-01-10",
        with(application(PLATFORMA, "2024-02-01", &[Group::B]), since),
        "wrong-group",
        "group A",
    );
    let blank = Application { terms: Default::default(), ..application(DNIPROSTAL, "2024-02-01", &[Group::A]) };
    world.refuses("2024-01-10", with(blank, since), "missing-term", "margin");
    world.refuses("2024-01-10", running(VOLYN, "2023-06-01", "2024-02-10"), "not-a-first", "2024-03-01");
    world.refuses("2024-01-10", running(VOLYN, "2024-01-20", "2024-02-01"), "not-running-yet", "2024-01-10");
    let signed_later = with(application(VOLYN, "2024-02-01", &[Group::B]), |it| it.signed = Some(the("2024-01-11")));
    world.refuses("2024-01-10", signed_later, "signed-later", "2024-01-10");
}

#[test]
fn an_own_term_is_prolonged_by_the_offers_period_and_no_version_moves_it() {
    for (offer, after) in [(VOLYN, "2024-06-30"), (DNIPROSTAL, "2023-06-30")] {
        let mut world = World::new();
        let own = with(application(offer, "2023-03-01", &[Group::A]), |it| it.term_until = Some(the("2023-06-30")));
        world.does("2023-02-10", own);
        world.binds("2023-03-01", offer, "term.ends = 2025-12-31");
        assert_eq!([world.supply_until("2023-06-30"), world.supply_until("2023-07-01")], ["2023-06-30", after]);
    }
}

#[test]
fn an_index_counts_from_the_contracts_date_and_follows_it_when_that_is_mended() {
    let mut world = World::new();
    let indexed = "price.energy.rate = { indexed = { base = '3000 UAH/MWh', series = 'dam-average' } }";
    world.publish("2025-01-01", &format!("id = 'indexed'\ntitle = 'Індексна'\nextends = '{VOLYN}'\n{indexed}"));
    world.set_month("dam-average", "2024-11", "2000");
    world.set_month("dam-average", "2024-12", "3000");
    world.does(
        "2025-02-10",
        with(application("indexed", "2025-03-01", &[Group::B]), |it| it.signed = Some(the("2024-11-20"))),
    );
    world.meter("2025-03", "10000");
    world.tick("2025-04-04");
    // 10 MWh at 3000 × 4000/2000, and then at 3000 × 4000/3000.
    assert_eq!(lines(world.last(Final))[0], "energy 60000.00");
    world.does("2025-04-05", Action::MendDate { signed: the("2024-12-20") });
    world.records_nothing("2025-04-05", Action::MendDate { signed: the("2024-12-20") });
    world.tick("2025-04-05");
    assert_eq!(lines(world.last(Correction)), ["energy -20000.00"]);
}

#[test]
fn a_deemed_volume_and_a_fine_that_need_a_month_before_the_start_name_the_command_that_gives_it() {
    let mut world = World::new();
    world.does("2025-02-10", running(VOLYN, "2023-06-01", "2025-03-01"));
    world.tick("2025-02-20");
    world.assert_blocked("`volume declare K-1 KWH --month 2025-03");
    world.does("2025-03-05", terminate("2025-03-10"));
    world.tick("2025-03-05");
    world.assert_blocked("`opening import FILE`");
    let mut bill = OpeningItem::default();
    (bill.kind, bill.month, bill.due) = (OpeningKind::Debt, Some(the("2025-02")), Some(the("2025-03-12")));
    (bill.amount, bill.paid) = (the("48000"), the("48000"));
    world.does("2025-03-06", Action::BringIn(Box::new(bill)));
    world.tick("2025-03-06");
    assert_eq!(world.issued(Fine), ["2025-03-06 for 2025-03: 48000.00"]);

    let mut world = World::new();
    world.does("2023-02-10", running(DNIPROSTAL, "2022-06-01", "2023-03-01"));
    world.does("2023-02-25", terminate("2023-03-10"));
    world.tick("2023-02-25");
    world.assert_blocked("`volume declare K-1 KWH --month 2023-02");
    world.does("2023-02-26", declare("2023-02", "1000"));
    world.tick("2023-02-26");
    assert_eq!(world.issued(Fine), ["2023-02-26 for 2023-02: 5600.00"]);
}

#[test]
fn a_start_months_ago_and_a_tariff_that_no_series_has_get_a_note() {
    let misspelt = Site { distribution: Some(the("nroth")), ..site(1, Group::B) };
    let world =
        World::accepting("2025-05-10", Application { sites: vec![misspelt], ..application(VOLYN, "2025-03-01", &[]) });
    let notes = Text::join(&world.facts.take_notes(), " ").en;
    assert!(
        notes.contains("months before its application") && notes.contains("no series distribution/nroth"),
        "{notes}"
    );

    let world = World::accepting("2025-04-10", application(VOLYN, "2025-03-01", &[Group::B]));
    assert_eq!(world.facts.take_notes(), []);
}

#[test]
fn a_mended_name_reaches_the_papers_that_bore_the_slip_and_not_those_of_an_earlier_name() {
    let mut world = debtor();
    let (first, code) = (world.contract.clone(), world.contract.consumer.code.clone());
    let renamed = Consumer { name: "ТОВ «Елеватр»".into(), ..first.consumer.clone() };
    world.does("2023-04-02", Action::ChangeConsumer(Box::new(renamed)));
    let second = world.contract.clone();
    let mend = || Action::MendConsumer {
        name: "ТОВ «Елеватор»".into(), code: code.clone(), reason: "a typo".into()
    };
    world.does("2023-04-03", mend());
    world.records_nothing("2023-04-03", mend());
    let borne = [first, second].map(|mut issued| {
        issued.take_mends_of(&world.contract);
        (issued.consumer.name, issued.mends.len())
    });
    assert_eq!(borne, [("ТОВ «Вигаданий млин»".into(), 0), ("ТОВ «Елеватор»".into(), 1)]);
}
