use dohovir_tests::{CODES, eic};
use serde_json::{Value, json};

use super::{OTHER, Site};

const PAYMENTS: &str = "/api/v1/contracts/K-1/payments";

#[test]
fn a_query_answers_with_the_command_lines_json() {
    let site = Site::start();
    let program = site.program("auditor");
    for (path, line) in [
        ("contracts?search=125", "contract list --search 125"),
        ("contracts/K-1/balance?on=2024-04-11", "balance K-1 --on 2024-04-11"),
        ("contracts/K-2/invoices?month=2024-03", "invoice list --contract K-2 --month 2024-03"),
        ("invoices/2024-000001/explanation?hours=true", "invoice explain 2024-000001 --hours"),
        ("series/distribution%2Fnorth", "series show distribution/north"),
    ] {
        assert_eq!(program.get(&format!("/api/v1/{path}")).json(), site.desk.json(line));
    }
}

#[test]
fn a_key_records_a_payment_once_and_belongs_to_its_user() {
    let site = Site::start();
    site.desk.ok("user add robot --role operator");
    let [first, second] = ["operator", "robot"].map(|user| site.program(user).with("Idempotency-Key", "order 7"));
    let body = json!({ "amount": 1000.10, "on": "2024-04-05" });
    let answer = first.post(PAYMENTS, body.clone()).json();
    assert_eq!(first.post(PAYMENTS, body.clone()).json(), answer);
    first.post(PAYMENTS, json!({ "amount": "5.00", "on": "2024-04-05" })).is(409).says("key-reused");
    second.post(PAYMENTS, body).is(200);

    // 50184.34 less two payments of 1000.10.
    assert_eq!(site.desk.json("balance K-1")["energy"]["owed"], "48184.14");
    let history = site.desk.json("history K-1 --kind payment");
    assert_eq!([&history[0]["actor"], &history[1]["actor"]], ["operator", "robot"]);
}

#[test]
fn each_kind_of_failure_has_its_status() {
    let site = Site::start();
    let (program, events) = (site.program("operator"), site.desk.events());
    program.post(PAYMENTS, json!({})).is(400).says("`amount` is missing");
    program.post(PAYMENTS, json!({ "amount": "much" })).is(400).says("not a number");
    program.send("POST", PAYMENTS, "application/json", "{").is(400);
    program.post(PAYMENTS, json!({ "amount": "1", "on": "2099-01-01" })).is(409).says("future-date");
    program.post(PAYMENTS, json!({ "amount": "1", "dry_run": true })).is(200);
    program.get("/api/v1/contracts/K-9").is(404).says("unknown-contract");
    program.get("/api/v1/nothing").is(404).says("not-found");
    assert_eq!(program.send("DELETE", PAYMENTS, "application/json", "").is(405).header("allow"), Some("GET, POST"));
    let bad = "contract,date,amount\nK-1,2024-04-05,100\nK-1,2024-04-05,much\n";
    program.upload("/api/v1/imports/payments", &[], "bank.csv", bad).is(422).says("bank.csv").says("\"row\": 3");
    assert_eq!(site.desk.events(), events);
}

#[test]
fn a_request_reaches_no_flag_of_the_server_and_none_of_its_files() {
    let site = Site::start();
    let (program, events) = (site.program("operator"), site.desk.events());
    for name in ["data", "actor", "out", "key", "json", "help", "file", "files"] {
        program.post(PAYMENTS, json!({ "amount": "1", name: "x" })).is(400).says("no parameter");
        program.get(&format!("/api/v1/contracts?{name}=x")).is(400).says("no parameter");
    }
    program.post(PAYMENTS, json!({ "amount": "--actor=someone" })).is(400).says("not a number");
    program.get("/api/v1/contracts/--help").is(400);
    let file = site.desk.path("dam.csv").display().to_string();
    program.get(&format!("/api/v1/contracts/K-1/comparison?series=dam={file}")).is(400).says("no parameter");
    program.upload("/api/v1/imports/series/dam", &[], &file, "").is(422);
    assert_eq!(site.desk.events(), events);
}

#[test]
fn every_command_has_an_address_unless_it_is_for_the_servers_own_shell() {
    const SHELL_ONLY: &str = "init demo serve backup restore completions user token document mail-send
        audit-export audit-replay audit-rebuild invoice-check";
    let site = Site::start();
    let document = site.program("operator").get("/api/v1/openapi.json").json();
    let operations =
        document["paths"].as_object().unwrap().values().flat_map(|path| path.as_object().unwrap().values());
    let served: Vec<&str> = operations.filter_map(|operation| operation["x-command"].as_str()).collect();
    let inner = |words: &str| -> Vec<String> {
        let help = site.desk.ok(&format!("{words} --help"));
        let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
        let names = listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
        names.filter(|name| *name != "help").map(|name| format!("{words} {name}").trim().into()).collect()
    };
    let is_barred = |command: &str| SHELL_ONLY.split_whitespace().any(|one| one == command.replace(' ', "-"));
    let groups = inner("").into_iter().filter(|group| !is_barred(group));
    let mut wanted: Vec<String> =
        groups.flat_map(|group| Some(inner(&group)).filter(|all| !all.is_empty()).unwrap_or(vec![group])).collect();
    wanted.retain(|command| !is_barred(command));
    assert_eq!(wanted.iter().filter(|command| !served.contains(&command.as_str())).collect::<Vec<_>>(), [""; 0]);
    assert_eq!(served.iter().filter(|command| !wanted.contains(&(**command).into())).collect::<Vec<_>>(), [&""; 0]);
}

#[test]
fn files_come_as_the_body_as_parts_or_as_json() {
    let site = Site::start();
    let program = site.program("operator");
    let statement = |amount| format!("contract,date,amount\nK-1,2024-04-05,{amount}\n");
    program.send("POST", "/api/v1/imports/payments", "text/csv", &statement("100")).is(200);
    program.upload("/api/v1/imports/payments", &[("on", "2024-04-06")], "bank.csv", &statement("84.34")).is(200);
    assert_eq!(site.desk.json("balance K-1")["energy"]["owed"], "50000.00");

    let application = json!({
        "contract": "K-3", "offer": "dniprostal-vv1", "start": "2024-06-01", "terms": { "margin": "100 UAH/MWh" },
        "consumer": { "name": "ТОВ «Вигадка»", "code": CODES[1] }, "site": [{ "eic": eic(3), "group": "A", "distribution": "north" }],
    });
    assert_eq!(program.post("/api/v1/contracts?on=2024-05-02", application).json()["supply_from"], "2024-06-01");
}

#[test]
fn a_body_over_its_limit_is_refused_whether_or_not_it_tells_its_size() {
    let site = Site::start();
    let (operator, consumer) = (site.program("operator"), site.program("consumer"));
    let claiming = |bytes: usize| format!("Content-Length: {bytes}\r\n\r\n");
    operator.raw("POST", PAYMENTS, &claiming(64 * 1024 + 1)).is(413);
    operator.raw("POST", "/api/v1/imports/plans", &claiming((256 << 20) + 1)).is(413);
    consumer.raw("POST", "/api/v1/contracts/K-1/plans", &claiming((8 << 20) + 1)).is(413);
    site.stranger().raw("POST", "/sign-in", &claiming(64 * 1024 + 1)).is(413);
    let chunk = format!("Transfer-Encoding: chunked\r\n\r\n10001\r\n{}", " ".repeat(0x10001));
    operator.raw("POST", PAYMENTS, &chunk).is(413);
    operator.send("POST", PAYMENTS, "application/json", &format!("{:<65535}}}", "{\"amount\":1")).is(200);
}

#[test]
fn following_the_links_of_a_list_gives_each_row_once() {
    let site = Site::start();
    let (program, mut next, mut found) =
        (site.program("auditor"), Some("/api/v1/contracts?limit=2".to_owned()), Vec::new());
    while let Some(path) = next {
        let page = program.get(&path);
        next = page.header("link").map(|link| link.split(['<', '>']).nth(1).unwrap().into());
        found.push(page.json().as_array().unwrap().iter().map(|row| row["contract"].clone()).collect::<Value>());
    }
    assert_eq!(found, [json!(["K-1", "K-2"]), json!([OTHER])]);
}

#[test]
fn the_feed_gives_the_whole_log_from_any_position() {
    let site = Site::start();
    let (program, mut after, mut events) = (site.program("auditor"), json!(0), Vec::new());
    loop {
        let page = program.get(&format!("/api/v1/events?after={after}&limit=7")).json();
        events.extend(page["events"].as_array().unwrap().clone());
        if std::mem::replace(&mut after, page["after"].clone()) == page["head"] {
            break;
        }
    }
    let exported: Vec<Value> =
        site.desk.ok("audit export").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(events, exported);
}

#[test]
fn the_metrics_show_a_missed_tick() {
    let site = Site::start();
    let program = site.program("auditor");
    let metric = |name: &str| -> i32 {
        let all = program.get("/metrics").is(200).body;
        all.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).unwrap()
    };
    let lag = metric("dohovir_tick_lag_days");
    site.desk.ok("tick --on 2024-04-11");
    assert!(lag > 365 && metric("dohovir_tick_lag_days") == lag - 10);
    program.get("/api/v1/nothing").is(404);
    assert_eq!((metric("dohovir_contracts"), metric("dohovir_http_requests_total{status=\"4xx\"}")), (3, 1));
}

#[test]
fn a_comparison_takes_offers_by_id_and_nothing_that_is_for_files() {
    let site = Site::start();
    let (consumer, path) = (site.program("consumer"), "/api/v1/contracts/K-1/comparison");
    let compared = consumer.get(&format!("{path}?offer=dniprostal-vv1&month=2024-03")).is(200).says("50184.34");
    assert!(!compared.body.contains("volyn"));
    consumer.get(&format!("{path}?offer=lasting.toml")).is(400).says("cannot name a file");
    site.program("operator").get(&format!("{path}?sheet=1")).is(400).says("no parameter `sheet`");
}
