//! The release's routes: how OpenAPI describes them, whom they admit, and which of them answer for a command line.

use std::path::Path;
use std::sync::LazyLock;

use serde_json::{Map, Value, json};

use super::calls::{ROLES, Served, by_request, whole};
use super::compare::{read_recording, recording_from};
use super::script::Line;
use super::seen::Seen;
use super::with_format_1;
use crate::web::client::{Client, FORM};

/// Each `METHOD PATH` of the release, with what [`described`] gave for it.
static ROUTES: LazyLock<Vec<(String, Value)>> = LazyLock::new(|| match recording_from() {
    Some(release) => described(&release).into_iter().map(|seen| (seen.call, seen.lasting)).collect(),
    None => read_recording("routes"),
});

fn each(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

/// The rest of the document may grow and be reworded, so a peer is held to no more than this.
pub fn described(binary: &Path) -> Vec<Seen> {
    let document = Served::with_operator(with_format_1(binary)).program("operator").get("/api/v1/openapi.json").json();
    let mut seen = Vec::new();
    for (kind, paths) in [("api", &document["paths"]), ("page", &document["x-pages"])] {
        for (path, method, operation) in
            each(paths).flat_map(|(path, methods)| each(methods).map(move |(method, one)| (path, method, one)))
        {
            let mut route = json!({ "kind": kind, "roles": operation["x-roles"] });
            if let Some(command) = operation.get("x-command") {
                route["command"] = command.clone();
                route["takes_files"] = operation["requestBody"]["content"]["multipart/form-data"].is_object().into();
                route["parameters"] = parameters(&document, operation).into();
            }
            let exact = route.to_string();
            seen.push(Seen::new(format!("{} {path}", method.to_uppercase()), route, &exact));
        }
    }
    seen
}

fn parameters(document: &Value, operation: &Value) -> Map<String, Value> {
    fn resolved<'a>(document: &'a Value, value: &'a Value) -> &'a Value {
        value["$ref"].as_str().map_or(value, |target| document.pointer(&target[1..]).unwrap())
    }
    let parameter = |place: &str, is_required: bool, schema: &Value| {
        let mut facts = vec![format!("in {place}")];
        facts.extend((!is_required).then(|| "optional".into()));
        facts.extend(["array", "boolean"].into_iter().filter(|kind| schema["type"] == *kind).map(Into::into));
        facts.extend((schema["x-for-consumers"] == true).then(|| "for consumers".into()));
        let values = resolved(document, schema)["enum"].as_array().into_iter().flatten();
        facts.extend(values.filter_map(Value::as_str).map(|value| format!("takes {value}")));
        json!({ "includes": facts })
    };
    let listed = operation["parameters"].as_array().unwrap().iter().map(|one| resolved(document, one)).map(|one| {
        let described = parameter(one["in"].as_str().unwrap(), one["required"] == true, &one["schema"]);
        (one["name"].as_str().unwrap().to_owned(), described)
    });
    let body = resolved(document, &operation["requestBody"]["content"]["application/json"]["schema"]);
    let is_required = |name: &str| body["required"].as_array().is_some_and(|all| all.contains(&name.into()));
    let in_body =
        each(&body["properties"]).map(|(name, one)| (name.clone(), parameter("body", is_required(name), one)));
    listed.chain(in_body).collect()
}

fn is(parameter: &Value, fact: &str) -> bool {
    parameter["includes"].as_array().is_some_and(|facts| facts.contains(&fact.into()))
}

/// The names that a query or a body may give. Those of a command's positional arguments come first.
fn names(route: &Value) -> impl Iterator<Item = &String> {
    each(&route["parameters"]).filter(|(_, one)| is(one, "in query") || is(one, "in body")).map(|(name, _)| name)
}

/// What each role gets at each route and page, and which parameters a consumer is forbidden.
pub fn admissions(served: &Served) -> Vec<Seen> {
    let users = || ROLES.into_iter().chain(["stranger"]);
    let clients: Vec<_> = users().map(|user| (user, served.program(user), served.browser(user))).collect();
    let admission = |(call, route): &(String, Value)| {
        let ((method, path), is_page) = (call.split_once(' ').unwrap(), route["kind"] == "page");
        let (mut lasting, mut exact) = (json!({}), String::new());
        // No command has such a parameter, so none runs.
        let query = if is_page { "on=2024-05-20" } else { "nonsense=1" };
        for (user, program, browser) in &clients {
            let client = if is_page { browser } else { program };
            let body = if method == "POST" && path.contains("/do/") { preview(browser) } else { String::new() };
            let answer = client.send(method, &format!("{}?{query}", filled(path, "K-1", "2024-000005")), FORM, &body);
            lasting[user] = verdict(answer.status);
            if !["/metrics", "/api/v1/openapi.json"].contains(&path) {
                exact += &format!("{user}\n{}\n", whole(&answer).replace("><", ">\n<"));
            }
            if *user != "consumer" || lasting[user] != "admitted" {
                continue;
            }
            if path.contains("{contract}") || path.contains("{invoice}") {
                let anothers = format!("{}?{query}", filled(path, "K-2", "2024-000006"));
                lasting["another consumer"] = verdict(client.send(method, &anothers, FORM, "").status);
            }
            let (own, file) = (filled(path, "K-1", "2024-000005"), if route["takes_files"] == true { "?" } else { "" });
            let dry_run = if method == "POST" { "&dry_run=true" } else { "" };
            for name in names(route) {
                let answer = client.send(method, &format!("{own}?{name}=1{dry_run}"), "text/csv", file);
                lasting["consumer gives"][name] = verdict(answer.status);
            }
        }
        let exact = format!("{lasting}\n{exact}");
        Seen::new(call.clone(), lasting, &exact)
    };
    ROUTES.iter().map(admission).collect()
}

/// Fills in any form, and does not confirm it.
fn preview(browser: &Client) -> String {
    let page = browser.get("/account");
    let token = page.hidden().into_iter().find(|(name, _)| *name == "csrf").map_or("", |(_, token)| token);
    let fields = "amount=1.50&account=energy&reason=None&month=2024-06&kwh=10&from=2024-08-01&by=consumer&contract=K-3";
    format!("csrf={token}&{fields}")
}

/// Whether a rule then refuses may depend on today's date.
fn verdict(status: u16) -> Value {
    if [200, 400, 409, 422].contains(&status) { "admitted".into() } else { status.into() }
}

fn filled(path: &str, contract: &str, invoice: &str) -> String {
    let segment = |segment| match segment {
        "{contract}" => contract,
        "{invoice}" => invoice,
        "{document}" if path.contains("{invoice}") => "invoice",
        "{document}" => "warning",
        "{offer}" => "platforma4-a1",
        "{series}" => "nbu-rate",
        "{site}" => "62Z000000000010A",
        "{payment}" if path.contains("{contract}") => "1",
        "{payment}" => "130",
        plain => plain,
    };
    path.split('/').map(segment).collect::<Vec<_>>().join("/")
}

/// A command line, as one of its routes takes it.
struct Request {
    method: &'static str,
    route: &'static Value,
    path: String,
    fields: Vec<(String, String)>,
    files: Vec<String>,
}

/// The line must write each flag's value after `=`.
fn requests(line: &Line) -> impl Iterator<Item = Request> {
    ROUTES.iter().filter_map(|(call, route)| {
        let command: Vec<&str> = route["command"].as_str()?.split(' ').collect();
        line.words.iter().take(command.len()).eq(&command).then_some(())?;
        let (mut fields, mut files, mut positionals) = (Vec::new(), Vec::new(), Vec::new());
        for word in &line.words[command.len()..] {
            match word.strip_prefix("--").map(|flag| flag.split_once('=').unwrap_or((flag, "true"))) {
                Some((name, value)) => fields.push((name.replace('-', "_"), value.to_owned())),
                None if [".csv", ".toml", ".txt"].iter().any(|end| word.ends_with(end)) => files.push(word.clone()),
                None => positionals.push(word.clone()),
            }
        }
        let ((method, path), mut positionals) = (call.split_once(' ')?, positionals.into_iter());
        let segment = |segment: &str| match segment.strip_prefix('{').map(|name| name.trim_end_matches('}')) {
            None => Some(segment.to_owned()),
            Some(name) => match fields.iter().position(|(flag, _)| flag == name) {
                Some(place) => Some(encoded(&fields.remove(place).1)),
                None => positionals.next().map(|value| encoded(&value)),
            },
        };
        let path = path.split('/').map(segment).collect::<Option<Vec<_>>>()?.join("/");
        let fields = names(route).cloned().zip(positionals).chain(fields).collect();
        Some(Request { method, route, path, fields, files })
    })
}

fn encoded(text: &str) -> String {
    let sign = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    text.bytes().map(sign).collect()
}

impl Request {
    /// With its parameters in the query, and a lone file as the body.
    fn in_query(&self, more: Option<&str>) -> Line {
        let pairs = self.fields.iter().map(|(name, value)| format!("{name}={}", encoded(value)));
        let query = pairs.chain(more.map(Into::into)).collect::<Vec<_>>().join("&");
        let form = if self.files.len() == 1 { "body" } else { "part" };
        let start = ["operator".into(), self.method.into(), format!("{}?{query}", self.path)];
        Line::of(start.into_iter().chain(self.files.iter().map(|file| format!("{form}={file}"))))
    }

    /// As multipart if it has files, and else as JSON with arrays, numbers and booleans.
    fn in_body(&self, key: Option<&String>) -> Line {
        let mut line = Line::of(["operator", self.method, &self.path]);
        if self.files.is_empty() {
            line.words.push(format!("json={}", self.json()));
        } else {
            line.words.extend(self.fields.iter().map(|(name, value)| format!("field={name}={value}")));
            line.words.extend(self.files.iter().map(|file| format!("part={file}")));
        }
        line.words.extend(key.map(|key| format!("key={key}")));
        line
    }

    /// Written by hand, so that a number keeps its digits.
    fn json(&self) -> String {
        let literal = |text: &String| match serde_json::from_str(text) {
            Ok(Value::Number(_) | Value::Bool(_)) => text.clone(),
            _ => json!(text).to_string(),
        };
        let member = |name: &String| {
            let given = self.fields.iter().filter(|(own, _)| own == name).map(|(_, value)| literal(value));
            let values = given.reduce(|all, next| format!("{all},{next}"))?;
            let is_array = is(&self.route["parameters"][name], "array");
            Some(if is_array { format!("\"{name}\":[{values}]") } else { format!("\"{name}\":{values}") })
        };
        format!("{{{}}}", names(self.route).filter_map(member).collect::<Vec<_>>().join(","))
    }
}

pub fn records(line: &Line) -> bool {
    !line.has("--dry-run") && requests(line).any(|request| request.method == "POST" && !request.path.contains("checks"))
}

/// Sends a command line to each of its routes. What records goes first as a dry run, so that both forms are tried.
pub fn translated(served: &Served, line: &Line) -> Vec<Seen> {
    let mut seen = Vec::new();
    for request in requests(line) {
        if request.method == "GET" {
            seen.push(by_request(served, &Line { words: request.in_query(None).words, ..line.clone() }));
            continue;
        }
        if !line.has("--dry-run") {
            let mut dry = by_request(served, &request.in_query(Some("dry_run=true")));
            // The real answer that follows has the rest.
            let kept = ["error", "events", "dry_run"];
            dry.lasting["json"].as_object_mut().unwrap().retain(|name, _| kept.contains(&name.as_str()));
            seen.push(dry);
        }
        seen.push(by_request(served, &request.in_body(line.key.as_ref())));
    }
    seen
}

/// Sends a command line to each of its routes, under its key.
pub fn repeated(served: &Served, line: &Line) -> Vec<Seen> {
    requests(line).map(|request| by_request(served, &request.in_body(line.key.as_ref()))).collect()
}
