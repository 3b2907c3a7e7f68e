//! What an auditor can prove, and what a forger cannot hide.

use std::fs;

use dohovir_tests::Desk;
use serde_json::json;
use sha2::{Digest, Sha256};
use xxhash_rust::xxh3::xxh3_64;

use super::support::*;

/// The rule of `docs/audit.md`: gives each line its hash anew.
fn chained(export: &str) -> String {
    let mut hash = "0".repeat(64);
    let seal = |line: &str| {
        let (hashed, _) = line.rsplit_once(",\"hash\":\"").unwrap();
        hash = hex::encode(Sha256::digest(format!("{hash}{hashed}")));
        format!("{hashed},\"hash\":\"{hash}\"}}\n")
    };
    export.lines().map(seal).collect()
}

/// Two invoices and a payment, and their export.
fn books() -> (Desk, String) {
    let desk = Desk::supplier().with_march(2);
    desk.ok("tick --on 2024-04-01");
    desk.ok("payment record K-1 184.34 --month 2024-03 --on 2024-04-02");
    let export = desk.ok("audit export");
    (desk, export)
}

/// Of the first event that holds the text.
fn position(export: &str, text: &str) -> usize {
    export.lines().position(|line| line.contains(text)).unwrap() + 1
}

fn changed(export: &str, position: usize, changes: &[(&str, &str)]) -> String {
    let mut lines: Vec<String> = export.lines().map(|line| format!("{line}\n")).collect();
    for (from, to) in changes {
        assert!(lines[position - 1].contains(from), "no {from} in {}", lines[position - 1]);
        lines[position - 1] = lines[position - 1].replace(from, to);
    }
    lines.concat()
}

fn with_export(export: &str) -> Desk {
    let desk = Desk::bare();
    desk.write("events.jsonl", export);
    desk
}

/// A store that a forger who knows the hash rule has built.
fn forged(export: &str) -> Desk {
    let desk = with_export(&chained(export));
    desk.ok("audit replay events.jsonl");
    desk
}

/// A hundred hryvnias more for energy, with every sum made to agree.
const DEARER: [(&str, &str); 4] =
    [("29720.00", "29820.00"), ("41820.28", "41920.28"), ("8364.06", "8384.06"), ("50184.34", "50304.34")];

#[test]
fn the_chain_can_be_checked_without_the_program() {
    let (desk, export) = books();
    assert!(chained(&export) == export);
    let (events, report) = (events(&desk), desk.json("audit verify"));
    assert!(events.iter().zip(1..).all(|(event, position)| event["position"] == position));
    assert_eq!(report["head"], events.last().unwrap()["hash"]);
    assert_eq!((&report["events"], &report["invoices"]), (&json!(events.len()), &json!(2)));
}

#[test]
fn a_replay_is_identical_and_goes_on_where_it_was_cut_short() {
    let (original, export) = books();
    let desk = with_export(&export);
    desk.write("start.jsonl", export.split_inclusive('\n').take(20).collect::<String>());
    desk.ok("audit replay start.jsonl");
    assert_eq!(desk.json("audit replay events.jsonl")["events"], export.lines().count() - 20);
    for query in ["audit export", "audit verify", "history K-1", "invoice list --on 2024-05-01"] {
        assert!(desk.ok(query) == original.ok(query), "`{query}`");
    }
}

#[test]
fn an_export_that_was_changed_is_refused_at_the_first_event_at_fault() {
    let (_, export) = books();
    let at = position(&export, "2024-000001");
    let rearranged = |change: fn(&mut Vec<&str>, usize)| {
        let mut lines: Vec<&str> = export.split_inclusive('\n').collect();
        change(&mut lines, at - 1);
        lines.concat()
    };
    let without = rearranged(|lines, at| _ = lines.remove(at));
    let cases = [
        (changed(&export, at, &DEARER), at),
        (rearranged(|lines, at| lines.swap(at, at + 1)), at),
        (rearranged(|lines, at| lines.insert(at, lines[at])), at + 1),
        (export[..export.len() - 9].into(), export.lines().count()),
        (chained(&without), at),
        (without, at),
    ];
    for (tampered, at) in cases {
        let desk = with_export(&tampered);
        let said = desk.fails(4, "audit replay events.jsonl");
        assert!(said.contains(&format!("events.jsonl: event {at} ")), "not event {at}: {said}");
        assert!(desk.fails(1, "invoice list").contains("there is no store"));
    }
}

#[test]
fn a_forged_invoice_under_a_mended_chain_is_named() {
    let (_, export) = books();
    let (first, second) = (position(&export, "2024-000001"), position(&export, "2024-000002"));
    let said = forged(&changed(&changed(&export, second, &DEARER), first, &DEARER)).fails(5, "audit verify");
    assert!(said.contains(&format!("2024-000001 of K-1 (event {first})")), "{said}");
    assert!(said.contains("energy line is 29820.00, and should be 29720.00"), "{said}");

    let later = changed(&export, second, &[("\"due\":\"2024-04-10\"", "\"due\":\"2024-04-30\"")]);
    assert!(forged(&later).fails(5, "audit verify").contains("2024-000002 of K-2"));
}

#[test]
fn a_forged_input_shows_in_the_first_invoice_that_used_it() {
    let (_, export) = books();
    let cheaper = changed(&export, position(&export, "\"name\":\"distribution/north\""), &[("\"1000\"", "\"900\"")]);
    let said = forged(&cheaper).fails(5, "audit verify");
    assert!(
        said.contains("2024-000001") && said.contains("distribution line is 7430.00, and should be 6687.00"),
        "{said}"
    );
}

#[test]
fn an_input_that_changes_later_leaves_the_invoice_proved() {
    let (desk, _) = books();
    desk.ok("series set distribution/north 900 --from 2024-01-01 --on 2024-04-03");
    assert_eq!(desk.json("audit verify")["invoices"], 2);
    desk.ok("tick --on 2024-04-04");
    assert_eq!(desk.json("audit verify")["invoices"], 4);
}

#[test]
fn only_a_head_kept_elsewhere_shows_a_forged_payment_or_a_lost_end() {
    let (desk, export) = books();
    let (head, last) = (desk.json("audit verify")["head"].as_str().unwrap().to_owned(), export.lines().count());
    let against_head = format!("audit verify --head {head}");
    desk.ok("payment record K-2 1 --on 2024-04-03");
    assert_eq!(desk.json(&against_head)["noted_head_position"], last);

    let shorter: String = export.split_inclusive('\n').take(last - 1).collect();
    for forgery in [changed(&export, last, &[("184.34", "984.34")]), shorter] {
        let desk = forged(&forgery);
        desk.ok("audit verify");
        assert!(desk.fails(5, &against_head).contains("is not the start of this one"));
    }
}

#[test]
fn a_revision_of_the_rules_that_never_was_excuses_no_invoice() {
    let (_, export) = books();
    let older = [("\"rules\":2", "\"rules\":0")];
    let second = position(&export, "2024-000002");
    let export = changed(&changed(&export, second, &older), second, &DEARER);
    assert!(forged(&export).fails(5, "audit verify").contains("the invoice 2024-000002 of"));
}

/// A store of nothing but a journal, laid out by `docs/storage.md`, which can hold what `audit replay` would refuse.
fn with_journal(format: u32, export: &str) -> Desk {
    let sealed = |rest: Vec<u8>| [xxh3_64(&rest).to_le_bytes().to_vec(), rest].concat();
    let stamp = sealed([b"Dohovir log\n".as_slice(), &format.to_le_bytes()].concat());
    let payload = zstd::bulk::compress(export.as_bytes(), 1).unwrap();
    let (count, size) = ((export.lines().count() as u16).to_le_bytes(), (payload.len() as u32).to_le_bytes());
    let chunk = sealed([&0_u64.to_le_bytes()[..], &1_u64.to_le_bytes(), &count, &[1, 0], &size, &payload].concat());
    let desk = Desk::bare();
    fs::create_dir(desk.path("store")).unwrap();
    desk.write("store/events.journal", [stamp, chunk].concat());
    desk
}

#[test]
fn one_event_that_cannot_be_read_stops_every_answer() {
    let (_, export) = books();
    assert_eq!(with_journal(1, &export).json("balance K-1 --on 2024-04-03")["energy"]["owed"], "50000.00");
    let at = position(&export, "PaymentReceived");
    let causes = [
        (("PaymentReceived", "PaymentImagined"), "PaymentImagined"),
        (("\"184.34\"", "\"a lot\""), "cannot be read"),
        (("\"version\":1", "\"version\":2"), "needs a newer release"),
    ];
    for (change, cause) in causes {
        let unreadable = chained(&changed(&export, at, &[change]));
        assert!(with_export(&unreadable).fails(4, "audit replay events.jsonl").contains(cause));
        let desk = with_journal(1, &unreadable);
        for (code, line) in [(1, "balance K-1"), (1, "tick"), (5, "audit verify")] {
            let ran = desk.run(line);
            assert_eq!((ran.code, ran.out.as_str()), (code, ""), "`{line}`");
            assert!(ran.err.contains(&format!("event {at} cannot be read")) && ran.err.contains(cause), "{}", ran.err);
        }
    }
}

#[test]
fn a_stored_event_that_was_changed_under_good_checksums_is_named() {
    let (_, export) = books();
    let at = position(&export, "2024-000001");
    let tampered = changed(&export, at, &DEARER);
    let desk = with_journal(1, &tampered);
    assert!(desk.fails(5, "audit verify").contains(&format!("event {at} does not match its hash")));
    assert!(desk.ok("audit export") == tampered, "the evidence can still be taken out");
}

#[test]
fn a_store_of_a_newer_format_is_refused_and_left_as_it_is() {
    let desk = with_journal(2, &Desk::supplier().ok("audit export"));
    let contents = || (files(&desk.path("store")), fs::read(desk.path("store/events.journal")).unwrap());
    let before = contents();
    for line in ["invoice list", "tick", "serve"] {
        assert!(desk.fails(1, line).contains("has format 2, and this release of Dohovir reads formats up to 1"));
    }
    assert!(contents() == before);
}

#[test]
fn two_contracts_that_one_import_revives_do_not_both_get_their_site() {
    let desk = Desk::supplier();
    desk.ok("series set distribution/north 1000 --from 2024-01-01 --on 2024-01-02");
    for (id, before, month, day) in
        [("K-1", "2024-01", "2024-03", "2024-02-20"), ("K-2", "2024-02", "2024-04", "2024-04-02")]
    {
        let row = format!("{id},platforma4-a1,{month}-10,Млин,99000028,{},A,north", dohovir_tests::eic(1));
        desk.write("contracts.csv", format!("contract,offer,start,name,code,eic,group,distribution\n{row}\n"));
        desk.ok(&format!("series set dam-average 4000 --month {before} --on {day}"));
        desk.ok(&format!("contract import contracts.csv --on {day}"));
        desk.ok(&format!("volume declare {id} 1000 --month {month} --on {day}"));
        desk.ok(&format!("tick --on {day}"));
    }
    // Both applications lapse, and then it turns out that both advances were paid in time.
    desk.ok("tick --on 2024-05-02");
    desk.write("payments.csv", "contract,date,amount\nK-1,2024-02-22,9000\nK-2,2024-04-03,9000\n");
    desk.ok("payment import payments.csv --on 2024-05-03");
    let yielded: Vec<_> = of_type(&events(&desk), "SiteYielded").map(|event| event["stream"].clone()).collect();
    assert_eq!(yielded, ["contract/K-2"]);
    assert_eq!(desk.json("audit verify --on 2024-05-03")["unsettled"], json!([]));
}
