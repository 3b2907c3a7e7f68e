//! Who reaches what. The routes come from the server's own table, and the rules from here.

use dohovir_tests::{CODES, Desk, eic, hourly_rows};
use serde_json::json;

use super::client::{Answer, Client, FORM};
use super::{OTHER, OTHER_IN_PATH, PASSWORD, Site};

const PUBLIC: [&str; 4] = ["/healthz", "/sign-in", "/style.css", "/icon.svg"];
const OWN_ACCOUNT: [&str; 2] = ["/account", "/sign-out"];

/// All that a consumer may read, and may send. `@` is its own contract, and `#` its own invoice.
const CONSUMER_READS: &str = "/ /account @ @/invoices @/payments @/consumption @/compare @/terms @/documents/{document}
    # #/documents/{document} /api/v1/me /api/v1/openapi.json /api/v1/supplier /api/v1/offers /api/v1/offers/{offer}
    /api/v1@ /api/v1@/balance /api/v1@/statement /api/v1@/invoices /api/v1@/payments /api/v1@/deadlines
    /api/v1@/late-charges /api/v1@/comparison /api/v1@/documents/{document}
    /api/v1# /api/v1#/explanation /api/v1#/documents/{document}";
const CONSUMER_SENDS: &str = "/account /sign-out
    @/do/declare @/do/correct @/do/plan @/do/switch @/do/terminate @/do/decline-renewal @/do/request-refund
    /api/v1@/volumes /api/v1@/volume-corrections /api/v1@/plans /api/v1@/switch /api/v1@/termination
    /api/v1@/non-renewal /api/v1@/refund-requests";

#[derive(Debug)]
struct Route {
    method: String,
    path: String,
}

impl Route {
    fn all(program: &Client) -> Vec<Route> {
        let document = program.get("/api/v1/openapi.json").json();
        let paths = ["paths", "x-pages"].into_iter().flat_map(|part| document[part].as_object().unwrap());
        let methods =
            paths.flat_map(|(path, methods)| methods.as_object().unwrap().keys().map(move |method| (method, path)));
        let mut routes: Vec<_> =
            methods.map(|(method, path)| Route { method: method.to_uppercase(), path: path.clone() }).collect();
        routes.sort_by_key(|route| route.path == "/sign-out");
        assert!(routes.len() > 140, "{routes:?}");
        routes
    }

    fn is_for_programs(&self) -> bool {
        self.path.starts_with("/api/") || ["/metrics", "/healthz"].contains(&&*self.path)
    }

    fn allows(&self, role: &str) -> bool {
        let changes = self.method == "POST" || self.path.contains("/do/");
        let short = self.path.replace("/contracts/{contract}", "@").replace("/invoices/{invoice}", "#");
        match role {
            _ if PUBLIC.contains(&&*self.path) => true,
            "operator" => true,
            "auditor" => !changes || OWN_ACCOUNT.contains(&&*self.path),
            "consumer" => {
                if changes { CONSUMER_SENDS } else { CONSUMER_READS }.split_whitespace().any(|one| one == short)
            }
            _ => false,
        }
    }

    /// Records nothing: a command is a dry run, and a form a preview.
    fn call(&self, client: &Client, csrf: &str, contract: &str, invoice: &str) -> Answer {
        let document = if self.path.contains("{invoice}") { "invoice" } else { "reconciliation" };
        let names = [("contract", contract), ("invoice", invoice), ("document", document), ("offer", "dniprostal-vv1")];
        let names =
            names.into_iter().chain([("series", "nbu-rate"), ("payment", "1"), ("site", "62Z"), ("month", "2024-03")]);
        let path = names.fold(self.path.clone(), |path, (name, value)| path.replace(&format!("{{{name}}}"), value));
        match &*self.method {
            "GET" => client.get(&path),
            _ if self.is_for_programs() => client.send("POST", &format!("{path}?dry_run=true"), "application/json", ""),
            _ => client.send("POST", &path, FORM, &format!("csrf={csrf}&new=unlike-its-repeat")),
        }
    }
}

fn csrf(browser: &Client) -> String {
    browser.get("/account").hidden()[0].1.into()
}

#[test]
fn every_route_admits_its_roles_and_no_other() {
    let site = Site::start();
    for role in ["operator", "auditor", "consumer"] {
        let (program, browser) = (site.program(role), site.browser(role));
        let csrf = csrf(&browser);
        for route in Route::all(&program).iter().filter(|route| !PUBLIC.contains(&&*route.path)) {
            let answer =
                route.call(if route.is_for_programs() { &program } else { &browser }, &csrf, "K-1", "2024-000001");
            let fitting: &[u16] = match &*route.path {
                _ if !route.allows(role) => &[403],
                // There is no unmatched payment, and two queries need parameters.
                path if path.starts_with("/payments/") => &[404],
                "/api/v1/late-charges" | "/api/v1/reports/register" => &[400],
                // March is invoiced, so it has no draft.
                path if path.contains("/drafts/") => &[409],
                "/" | "/sign-out" => &[200, 303],
                _ if route.method == "GET" => &[200],
                _ => &[200, 400, 409],
            };
            assert!(fitting.contains(&answer.status), "{role} at {route:?}: {answer:?}");
        }
    }
}

#[test]
fn without_credentials_of_the_right_kind_only_the_public_routes_answer() {
    let site = Site::start();
    let (program, browser) = (site.program("operator"), site.browser("operator"));
    let forged = site.stranger().with("Authorization", &format!("Bearer dohovir_{}_00", hex::encode("operator")));
    for route in Route::all(&program).iter().filter(|route| !route.allows("nobody")) {
        let wrong_kind = if route.is_for_programs() { &browser } else { &program };
        for client in [&site.stranger(), &forged, wrong_kind] {
            let answer = route.call(client, "", "K-1", "2024-000001");
            let to_sign_in = answer.status == 303 && answer.header("location").unwrap().starts_with("/sign-in");
            assert!(if route.is_for_programs() { answer.status == 401 } else { to_sign_in }, "{route:?}: {answer:?}");
        }
    }
    site.stranger().get("/healthz").is(200).says("ok");
}

#[test]
fn to_a_consumer_another_contract_or_invoice_is_one_that_does_not_exist() {
    let site = Site::start();
    let (program, browser, events) = (site.program("consumer"), site.browser("consumer"), site.desk.events());
    let csrf = csrf(&browser);
    let named = |route: &&Route| route.path.contains("{contract}") || route.path.contains("{invoice}");
    for route in Route::all(&program).iter().filter(named) {
        let client = if route.is_for_programs() { &program } else { &browser };
        let absent =
            route.call(client, &csrf, "K-9", "2024-000009").is(if route.allows("consumer") { 404 } else { 403 });
        for contract in ["K-2", "%20K-2", OTHER_IN_PATH] {
            let answer = route.call(client, &csrf, contract, "2024-000002");
            assert_eq!((answer.status, &answer.body), (absent.status, &absent.body), "{route:?}");
        }
    }
    program.get("/api/v1/contracts/K-1/invoices?contract=K-2").is(400);
    let plan = format!("site,date,hour,kwh\n{}", hourly_rows(&format!("{},", eic(2)), "2024-03", |_| 10));
    assert!(!program.send("POST", "/api/v1/contracts/K-1/plans", "text/csv", &plan).is(422).body.contains("K-2"));
    assert_eq!(site.desk.events(), events);
}

#[test]
fn a_refusal_names_no_other_contract_to_a_consumer() {
    let site = Site::start();
    site.desk.ok("payment record K-1 50184.34 --month 2024-03 --on 2024-04-05");
    site.desk.write(
        "clean.toml",
        "extends = \"dniprostal-vv1\"\nid = \"clean\"\ntitle = \"Без боргів\"\njoining.no_debts = true\n\
        price.margin.rate.fixed = \"100 UAH/MWh\"\n",
    );
    site.desk.ok("offer publish clean.toml");
    let switch = |user| {
        site.program(user).post("/api/v1/contracts/K-1/switch", json!({ "offer": "clean" })).is(409).says("has-debts")
    };
    assert!(switch("operator").body.contains("K-2"));
    assert!(!switch("consumer").body.contains("K-2"));
    assert!(!site.browser("consumer").get("/contracts/K-1/compare").is(200).body.contains("K-2"));
}

#[test]
fn a_consumer_tied_to_a_code_has_that_codes_contracts() {
    let site = Site::start();
    site.desk.ok(&format!("user add second --role consumer --code {} --password-file password", CODES[1]));
    let program = site.program("second");
    let own = program.get("/api/v1/me").json()["contracts"].clone();
    assert_eq!((own.as_array().unwrap().len(), &own[0]["contract"]), (1, &json!(OTHER)));
    assert_eq!(program.get(&format!("/api/v1/contracts/{OTHER_IN_PATH}")).json()["contract"], OTHER);
    program.get("/api/v1/contracts/K-1").is(404);
    site.desk.fails(3, "user add third --role consumer");
    site.desk.fails(3, "user add third --role auditor --contract K-1");
}

#[test]
fn a_consumer_chooses_no_day_no_side_and_no_price() {
    let site = Site::start();
    let program = site.program("consumer");
    for (path, body) in [
        ("termination", json!({ "from": "2024-07-01", "on": "2024-04-02" })),
        ("non-renewal", json!({ "by": "supplier" })),
        ("switch", json!({ "offer": "dniprostal-vv1", "term": ["margin=0 UAH/MWh"] })),
    ] {
        program.post(&format!("/api/v1/contracts/K-1/{path}"), body).is(403);
    }
    let (browser, path) = (site.browser("consumer"), "/contracts/K-1/do/decline-renewal");
    let smuggled = [("on", "2024-04-02"), ("by", "supplier")];
    browser
        .submit(&browser.fill(path, &smuggled), path, &[smuggled[0], smuggled[1], ("step", "confirm")])
        .says("Done.");
    let export = site.desk.ok("audit export");
    let event: serde_json::Value =
        serde_json::from_str(export.lines().find(|line| line.contains("RenewalDeclined")).unwrap()).unwrap();
    assert_eq!((&event["data"]["by"], &event["actor"]), (&json!("consumer"), &json!("consumer")));
    assert!(event["day"].as_str().unwrap() > "2025", "{event}");
}

#[test]
fn removing_a_user_ends_its_sessions_and_tokens_though_the_name_returns() {
    removal_ends_access(Desk::supplier());
}

pub fn removal_ends_access(desk: Desk) {
    let site = Site::at(desk);
    let (program, browser) = (site.program("auditor"), site.browser("auditor"));
    program.get("/api/v1/me").is(200);
    site.desk.ok("user remove auditor");
    site.desk.ok("user add auditor --role auditor --password-file password");
    program.get("/api/v1/me").is(401);
    browser.get("/contracts").is(303);

    let program = site.program("auditor");
    site.desk.ok("token remove auditor --dry-run");
    program.get("/api/v1/me").is(200);
    site.desk.ok("token remove auditor");
    program.get("/api/v1/me").is(401);
}

#[test]
fn no_secret_is_in_an_export_a_list_or_the_stores_files() {
    let site = Site::start();
    let (token, made_up) =
        (site.token("operator"), site.desk.json("user add fourth --role auditor")["password"].clone());
    assert_eq!(site.stranger().sign_in("fourth", made_up.as_str().unwrap()).status, 303);
    let told = ["audit export", "user list --json", "token list --json"].map(|line| site.desk.ok(line)).concat();
    let files = std::fs::read_dir(site.desk.path("store"))
        .unwrap()
        .filter_map(|entry| std::fs::read(entry.unwrap().path()).ok());
    let kept = String::from_utf8_lossy(&files.flatten().collect::<Vec<u8>>()).into_owned();
    assert!(kept.contains("$argon2id$") && !told.contains("argon2"));
    for secret in [PASSWORD, made_up.as_str().unwrap(), token.rsplit('_').next().unwrap()] {
        assert!(!told.contains(secret) && !kept.contains(secret));
    }
}
