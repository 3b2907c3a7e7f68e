//! Each command is a new process, so every step here is also a restart.

use std::process::Stdio;

use dohovir_tests::{Daemon, Desk, ENERGY_IBAN, SANCTIONS_IBAN, eic, project};
use serde_json::{Value, json};

use super::smtp::{Received, Smtp};

const PASSWORD: &str = "made-up-Pa55word";

/// March is invoiced on 2024-04-01, and K-N's consumer is at `kN@consumer.test`.
fn invoiced(contracts: u32) -> Desk {
    let desk = Desk::supplier().with_march(contracts);
    (1..=contracts)
        .for_each(|n| drop(desk.ok(&format!("contract amend K-{n} --email k{n}@consumer.test --on 2024-04-01"))));
    desk.ok("tick --on 2024-04-01");
    desk
}

fn send(desk: &Desk, server: &Smtp, flags: &str) -> Vec<Received> {
    desk.ok(&format!("mail send {} {flags}", server.flags()));
    server.take()
}

fn subjects(letters: &[Received]) -> Vec<String> {
    letters.iter().map(|letter| letter.header("Subject")).collect()
}

fn column(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

#[test]
fn an_invoice_goes_once_with_its_papers_and_moves_no_due_date() {
    let (desk, server) = (invoiced(1), Smtp::start());
    assert!(send(&desk, &server, "--since 2024-04-01 --on 2024-04-05 --dry-run").is_empty());
    let letters = send(&desk, &server, "--since 2024-04-01 --on 2024-04-05");
    assert_eq!(subjects(&letters), ["Рахунок № 2024-000001, договір № K-1"]);
    assert_eq!(letters[0].to, ["k1@consumer.test"]);
    assert!(letters[0].text().contains("50 184,34 грн — по 10.04.2024 включно"), "{}", letters[0].text());
    let files = desk.json("document month 2024-03 march")["files"].clone();
    let file = |name: &Value| std::fs::read(desk.path(name.as_str().unwrap())).unwrap();
    assert!(letters[0].parts()[1..] == files.as_array().unwrap().iter().map(file).collect::<Vec<_>>());

    desk.ok("audit rebuild");
    assert!(send(&desk, &server, "--on 2024-04-05 --retry").is_empty());
    let log = desk.json("mail log");
    assert_eq!((column(&log, "fate"), column(&log, "to")), (json!(["sent"]), json!(["k1@consumer.test"])));
    assert!(log[0]["detail"].as_str().unwrap().ends_with("250 queued as 7"));
    assert_eq!(desk.json("invoice show 2024-000001")["delivered"], Value::Null);
    desk.ok("audit verify");
}

#[test]
fn a_reminder_comes_before_the_due_date_and_a_warning_after_it_unless_the_debt_is_paid() {
    let (desk, server) = (invoiced(2), Smtp::start());
    assert_eq!(send(&desk, &server, "--on 2024-04-01").len(), 2);
    desk.ok("payment record K-2 50184.34 --on 2024-04-05");
    desk.ok("payment record K-1 184.34 --on 2024-04-05");
    assert!(send(&desk, &server, "--on 2024-04-06").is_empty());
    let letters = send(&desk, &server, "--on 2024-04-07");
    assert_eq!(subjects(&letters), ["Нагадування про оплату по 10.04.2024, договір № K-1"]);
    assert!(["50 000,00 грн", ENERGY_IBAN, "ПДВ 20% 8333,33 грн"].iter().all(|part| letters[0].text().contains(part)));
    assert!(send(&desk, &server, "--on 2024-04-08").is_empty());

    desk.ok("tick --on 2024-04-11");
    assert_eq!(column(&desk.json("mail outbox --on 2024-04-11"), "letter"), json!([{ "warning": "2024-04-11" }]));
    desk.ok("payment record K-1 50000 --on 2024-04-12");
    assert_eq!(desk.json("mail outbox --on 2024-04-12"), json!([]));
    assert_eq!(
        subjects(&send(&desk, &server, "--on 2024-04-11")),
        ["Попередження про припинення постачання, договір № K-1"]
    );
}

#[test]
fn changed_terms_are_told_with_what_changes() {
    let (desk, server) = (invoiced(1), Smtp::start());
    let offer = std::fs::read_to_string(project().join("domain/offers/dniprostal-vv1.toml")).unwrap();
    desk.write("offer.toml", offer.replace("\"0.5%\"", "\"0.3%\"")).ok("offer publish offer.toml --on 2024-04-02");
    let letters = send(&desk, &server, "--on 2024-04-02");
    assert_eq!(subjects(&letters), ["Зміна умов комерційної пропозиції, договір № K-1"]);
    let text = letters[0].text();
    assert!(
        text.contains("З 01.05.2024 діє редакція 2 комерційної пропозиції «")
            && text.find("0,3%").unwrap() < text.find("0,5%").unwrap()
    );
}

#[test]
fn history_is_not_sent_when_mail_is_set_up_or_an_address_is_given_late() {
    let (desk, server) = (invoiced(2), Smtp::start());
    desk.ok("settings set --reminder-days 0 --on 2024-04-01");
    assert!(send(&desk, &server, "--on 2024-04-02").is_empty());
    desk.ok("contract amend K-2 --email '' --on 2024-04-02");
    assert_eq!(send(&desk, &server, "--since 2024-04-01 --on 2024-04-08").len(), 1);
    desk.ok("contract amend K-2 --email late@consumer.test --on 2024-09-02");
    assert!(send(&desk, &server, "--on 2024-09-02").is_empty());
}

#[test]
fn a_failed_letter_stays_in_the_outbox_until_it_goes() {
    let (desk, server) = (invoiced(4), Smtp::start());
    let outbox = || desk.json("mail outbox --on 2024-04-01");
    server.state().faults.push_back(("", "421 closed for repairs"));
    assert!(desk.fails(1, &format!("mail send {} --on 2024-04-01", server.flags())).contains("closed for repairs"));
    assert_eq!(column(&outbox(), "fate"), json!(["unreached", null, null, null]));

    server.state().faults.extend([("RCPT", "451 try later"), ("RCPT", "550 no such user"), (".", "")]);
    assert_eq!(send(&desk, &server, "--on 2024-04-01")[0].to, ["k4@consumer.test"]);
    assert_eq!(column(&outbox(), "fate"), json!(["deferred", "refused", "deferred"]));
    assert!(send(&desk, &server, "--on 2024-04-01").is_empty(), "a deferred letter pauses, and a refused one is held");

    desk.ok("contract amend K-2 --email mended@consumer.test --on 2024-04-01");
    assert_eq!(send(&desk, &server, "--on 2024-04-01")[0].to, ["mended@consumer.test"]);
    server.state().faults.push_back(("RCPT", "451 try later"));
    assert_eq!(send(&desk, &server, "--on 2024-04-01 --retry")[0].to, ["k3@consumer.test"]);

    let minute = |moment: &Value| moment.as_str().unwrap()[14..16].parse::<i32>().unwrap();
    let log = desk.json("mail log --contract K-1");
    assert_eq!(column(&log, "fate"), json!(["unreached", "deferred", "deferred"]));
    assert_eq!(
        (minute(&outbox()[0]["next_try"]) - minute(&log[2]["recorded"])).rem_euclid(60),
        10,
        "5 minutes, doubled"
    );
    assert_eq!(send(&desk, &server, "--on 2024-04-01 --retry").len(), 1);
    assert_eq!(outbox(), json!([]));
}

#[test]
fn with_no_server_letters_are_files_and_none_counts_as_sent() {
    let (desk, server) = (invoiced(1), Smtp::start());
    let counts = |written| json!({ "sent": 0, "written": written, "deferred": 0, "refused": 0, "left": 1 });
    assert_eq!(desk.json("mail send --on 2024-04-01"), counts(1));
    assert_eq!(desk.json("mail send --on 2024-04-01"), counts(0));
    let raw = std::fs::read_to_string(desk.path("outbox/letter-invoice-2024-000001-K-1.eml")).unwrap();
    let file = Received { raw, to: Vec::new() };
    assert_eq!((file.header("To").as_str(), file.parts().len()), ("k1@consumer.test", 4));
    assert_eq!(send(&desk, &server, "--on 2024-04-02").len(), 1);
}

#[test]
fn a_name_cannot_add_a_header_or_a_recipient() {
    let (desk, server) = (invoiced(2), Smtp::start());
    let name = r#"Світло\" <x@other.test>, \r\nBcc: x@other.test"#;
    let details =
        format!("code = \"99000011\"\nenergy_iban = \"{ENERGY_IBAN}\"\nsanctions_iban = \"{SANCTIONS_IBAN}\"");
    desk.write("supplier.toml", format!("name = \"{name}\"\n{details}"))
        .ok("supplier change supplier.toml --on 2024-04-01");
    desk.ok("contract amend K-1 --name 'Млин Bcc: <x@other.test>' --on 2024-04-01");
    desk.fails(2, "contract amend K-2 --email Bcc:x@other.test --on 2024-04-01");
    let letters = send(&desk, &server, "--on 2024-04-01");
    assert_eq!(
        letters.iter().map(|letter| &letter.to[..]).collect::<Vec<_>>(),
        [["k1@consumer.test"], ["k2@consumer.test"]]
    );
    let mut names: Vec<String> =
        letters[0].headers().iter().map(|line| line.split(':').next().unwrap().into()).collect();
    names.sort();
    assert_eq!(names, ["Content-Type", "Date", "From", "MIME-Version", "Message-ID", "Subject", "To"]);
    assert_eq!(letters[0].header("From").matches('@').count(), 1);
}

#[test]
fn the_password_reaches_the_server_and_nothing_else() {
    let (desk, server) = (invoiced(1), Smtp::start());
    let run = |line: &str| {
        let output =
            desk.command(line).env("DOHOVIR_SMTP_USER", "billing").env("DOHOVIR_SMTP_PASSWORD", PASSWORD).output();
        let output = output.unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let line = format!("mail send {} --on 2024-04-01", server.flags());
    let no_tls = run(&line.replace("none", "starttls"));
    assert_eq!((no_tls.0, server.state().logins.len()), (Some(1), 0), "a server without TLS is told nothing");
    server.state().faults.push_back(("AUTH", "535 made-up-Pa55word is wrong"));
    let refused = run(&line);

    // A daemon holds the store now, and has no mail settings of its own.
    let daemon = Daemon::start(&desk, "--no-tick");
    let sent = run(&line);
    assert_eq!((refused.0, sent.0, server.take().len()), (Some(1), Some(0), 1), "{sent:?}");
    assert_eq!(server.state().logins, [format!("\0billing\0{PASSWORD}")]);
    let seen = [
        no_tls.1,
        refused.1,
        sent.1,
        daemon.stop(),
        run("mail send --help").1,
        run("serve --help").1,
        desk.ok("audit export"),
    ];
    assert!(seen.iter().all(|text| !text.contains(PASSWORD)));
}

#[test]
fn serve_sends_the_outbox_and_a_second_sender_repeats_nothing() {
    let (desk, server) = (invoiced(4), Smtp::start());
    desk.ok("mail send --since 2024-04-01");
    let daemon = Daemon::start(&desk, &format!("--no-tick {}", server.flags()));
    let rival = desk.command(&format!("mail send {}", server.flags())).stdout(Stdio::null()).status();
    assert!(rival.unwrap().success());
    daemon.stop();
    let mut sent: Vec<String> = server.take().into_iter().flat_map(|letter| letter.to).collect();
    sent.sort();
    assert_eq!(sent, [1, 2, 3, 4].map(|n| format!("k{n}@consumer.test")));

    let desk = invoiced(1);
    desk.ok("mail send --since 2024-04-01");
    assert_eq!(Daemon::start(&desk, &format!("--no-tick {}", server.flags())).logged("mail sent")["sent"], 1);
}

#[test]
fn one_dead_address_does_not_keep_a_letter_from_the_others() {
    let (desk, server) = (Desk::supplier().with_march(1), Smtp::start());
    let application = std::fs::read_to_string(desk.path("contracts.csv")).unwrap().replace("K-1", "K-2");
    let row = application.replace(&eic(1), &eic(2)).replace("margin\n", "margin,email\n");
    desk.write("k2.csv", row.replace("MWh\n", "MWh,gone@consumer.test;here@consumer.test\n"));
    desk.write(
        "k2-readings.csv",
        std::fs::read_to_string(desk.path("readings.csv")).unwrap().replace(&eic(1), &eic(2)),
    );
    for line in [
        "contract import k2.csv --on 2024-02-20",
        "meter import k2-readings.csv --on 2024-04-01",
        "tick --on 2024-04-01",
    ] {
        desk.ok(line);
    }
    server.state().faults.extend([("RCPT TO:<gone@", "550 no such user"); 2]);
    let said = desk.ok(&format!("mail send {} --on 2024-04-01", server.flags()));
    assert!(said.contains("gone@consumer.test refused"), "{said}");
    assert_eq!(server.take().iter().map(|letter| letter.to.join(" ")).collect::<Vec<_>>(), ["here@consumer.test"]);
    assert_eq!(column(&desk.json("mail log"), "fate"), json!(["sent"]));
}

#[test]
fn a_command_that_is_passed_to_serve_has_none_of_its_mail_settings() {
    let (desk, daemons, callers) = (invoiced(1), Smtp::start(), Smtp::start());
    let mut serve = desk.command("serve --log json --no-tick");
    serve.envs([
        ("DOHOVIR_SMTP", daemons.address.as_str()),
        ("DOHOVIR_SMTP_SECURITY", "none"),
        ("DOHOVIR_SMTP_USER", "billing"),
        ("DOHOVIR_SMTP_PASSWORD", PASSWORD),
        ("DOHOVIR_MAIL_FROM", "daemon@supplier.test"),
    ]);
    // Its own job finds nothing to send: by the real today the letter is too old.
    desk.ok("mail send --since 2024-04-01 --on 2024-04-01 --folder first");
    let daemon = Daemon::spawn(serve);
    daemon.logged("serving");

    assert_eq!(desk.json("mail send --retry --folder letters --on 2024-04-01")["written"], 1);
    let letter = std::fs::read_to_string(desk.path("letters/letter-invoice-2024-000001-K-1.eml")).unwrap();
    assert!(!letter.contains("daemon@"));
    let mut own = desk.command("mail send --mail-from own@supplier.test --on 2024-04-01 --");
    own.env("DOHOVIR_SMTP", &callers.address).env("DOHOVIR_SMTP_SECURITY", "none");
    assert!(own.output().unwrap().status.success());
    assert_eq!((callers.take().len(), daemons.take().len()), (1, 0));
    assert!(callers.state().logins.is_empty());
}

#[test]
fn a_flag_and_every_file_take_the_same_addresses() {
    let (desk, server) = (invoiced(1), Smtp::start());
    desk.ok("contract amend K-1 --email 'a@consumer.test, b@consumer.test' --on 2024-04-01");
    assert_eq!(send(&desk, &server, "--on 2024-04-01")[0].to, ["a@consumer.test", "b@consumer.test"]);

    let (wrong, read) = ("a@consumer.test; b", |path| std::fs::read_to_string(path).unwrap());
    let table = read(desk.path("contracts.csv")).replace("margin\n", "margin,email\n");
    desk.write("k.csv", table.replace("MWh\n", &format!("MWh,{wrong}\n")));
    desk.write("k.toml", read(project().join("examples/application.toml")).replace("office@consumer.example", wrong));
    desk.write("supplier.toml", format!("{}email = '{wrong}'", read(desk.path("supplier.toml"))));
    for (code, line) in [
        (2, &*format!("contract amend K-1 --email '{wrong}'")),
        (4, "contract import k.csv"),
        (4, "contract accept k.toml"),
        (4, "supplier change supplier.toml"),
    ] {
        assert!(desk.fails(code, line).contains("`b` is not an e-mail address"), "{line}");
    }
}
