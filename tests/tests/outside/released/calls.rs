//! Makes one call, on the command line or over HTTP.

use std::cell::RefCell;
use std::fs;
use std::io::Cursor;

use calamine::{Reader, Xlsx};
use dohovir_tests::{Daemon, Desk};
use serde_json::json;
use sha2::{Digest, Sha256};

use super::script::Line;
use super::seen::{Seen, lasting_json};
use crate::unattended::support::{files, finish, spawn};
use crate::web::client::{Answer, Client};

pub const ROLES: [&str; 3] = ["operator", "auditor", "consumer"];
const LASTING_HEADERS: [&str; 6] =
    ["content-type", "content-disposition", "link", "allow", "location", "www-authenticate"];

/// Words such as `DOHOVIR_DATA=…` go into the environment. The folder `out` is read and emptied afterwards.
pub fn by_command(desk: &Desk, line: &Line) -> Seen {
    let mut command = desk.command("");
    for word in &line.words {
        match word.split_once('=').filter(|_| word.starts_with("DOHOVIR_")) {
            Some((name, value)) => command.env(name, value),
            None => command.arg(word),
        };
    }
    command.args((!line.has("--actor")).then_some("--actor=operator"));
    command.args(line.key.as_ref().map(|key| format!("--key=operator:{key}")));
    let out = desk.path("out");
    fs::create_dir_all(&out).unwrap();
    let ran = finish(spawn(command));

    let (mut lasting, mut exact) = (json!({ "exit": ran.code }), format!("exit {}\n{}{}", ran.code, ran.out, ran.err));
    if let Some(answer) = lasting_json(&ran.out) {
        lasting["json"] = answer;
    }
    for name in files(&out) {
        let (bytes, name) = (fs::read(out.join(&name)).unwrap(), name.display().to_string());
        let content = String::from_utf8_lossy(&bytes);
        lasting["files"][&name] = match signature(&content) {
            Some(signature) => signature.into(),
            None => json!({ "header": content.lines().next(), "lines": content.lines().count() }),
        };
        exact += &format!("{name}\n{}\n{}", comparable(&content), cells(&bytes).unwrap_or_default());
    }
    fs::remove_dir_all(out).unwrap();
    finished(line, Seen::new(format!("dohovir {}", line.words.join(" ")), lasting, &exact))
}

fn finished(line: &Line, seen: Seen) -> Seen {
    if line.for_a_peer_only { seen.for_a_peer_only() } else { seen }
}

fn signature(content: &str) -> Option<&'static str> {
    ["%PDF", "PK"].into_iter().find(|signature| content.starts_with(signature))
}

/// A workbook holds the time of its making.
fn comparable(content: &str) -> String {
    match signature(content) {
        Some("PK") => "a workbook".into(),
        Some(_) => format!("a PDF, SHA-256 {}", hex::encode(&Sha256::digest(content)[..8])),
        None => content.into(),
    }
}

/// The values and formulas of a workbook.
fn cells(bytes: &[u8]) -> Option<String> {
    let (mut workbook, mut text) = (Xlsx::new(Cursor::new(bytes)).ok()?, String::new());
    for sheet in workbook.sheet_names() {
        let (values, formulas) =
            (workbook.worksheet_range(&sheet).unwrap(), workbook.worksheet_formula(&sheet).unwrap());
        text.extend(values.rows().map(|row| format!("{sheet}: {row:?}\n")));
        text.extend(formulas.rows().map(|row| format!("{sheet}: {row:?}\n")));
    }
    Some(text)
}

/// Adds a user who is named as the role, and gives its token.
pub fn add_user(desk: &Desk, role: &str, ties: &str) -> String {
    desk.ok(&format!("user add {role} --role {role} {ties} --password-file password"));
    desk.json(&format!("token add {role}"))["token"].as_str().unwrap().into()
}

pub struct Served {
    _daemon: Daemon,
    pub desk: Desk,
    address: String,
    /// In the order of [`ROLES`].
    tokens: Vec<String>,
    /// The method, the path and the answer of each call of [`by_request`].
    pub answered: RefCell<Vec<(String, String, Answer)>>,
}

impl Served {
    pub fn with_token(desk: Desk, operators_token: &str) -> Served {
        let daemon = Daemon::spawn(desk.command("serve --log json --no-tick --listen 127.0.0.1:0"));
        let address = daemon.logged("listening")["address"].as_str().unwrap().to_owned();
        daemon.logged("serving");
        Served { _daemon: daemon, desk, address, tokens: vec![operators_token.into()], answered: RefCell::default() }
    }

    pub fn with_operator(desk: Desk) -> Served {
        let token = add_user(&desk, "operator", "");
        Served::with_token(desk, &token)
    }

    pub fn with_users(desk: Desk) -> Served {
        let mut served = Served::with_operator(desk);
        let others = [("auditor", ""), ("consumer", "--contract K-1 --contract K-3 --contract K-6")];
        served.tokens.extend(others.map(|(role, ties)| add_user(&served.desk, role, ties)));
        served
    }

    /// With no token, unless `user` is a role.
    pub fn program(&self, user: &str) -> Client {
        let (client, place) = (Client::new(&self.address), ROLES.iter().position(|role| *role == user));
        place.map_or(client.clone(), |place| client.with("Authorization", &format!("Bearer {}", self.tokens[place])))
    }

    /// Signed in, if `user` is a role.
    pub fn browser(&self, user: &str) -> Client {
        let browser = Client::new(&self.address).with("Accept-Language", if user == "auditor" { "en" } else { "uk" });
        if ROLES.contains(&user) {
            browser.sign_in(user, fs::read_to_string(self.desk.path("password")).unwrap().trim()).is(303);
        }
        browser
    }
}

/// `USER METHOD PATH`, then any of `json=TEXT`, `body=FILE`, `lines=A|B`, `type=TYPE`, `part=FILE`, `field=NAME=VALUE`, `key=TEXT`.
pub fn by_request(served: &Served, line: &Line) -> Seen {
    let [user, method, path, options @ ..] = &line.words[..] else { panic!("{:?} is no request", line.words) };
    let (mut client, mut media_type, mut body) = (served.program(user), "application/octet-stream", String::new());
    let read = |name: &str| fs::read_to_string(served.desk.path(name)).unwrap();
    let mut parts = String::new();
    let mut part = |about: String, value: &str| {
        parts += &format!("--cut\r\nContent-Disposition: form-data; {about}\r\n\r\n{value}\r\n");
    };
    for option in options {
        match option.split_once('=').unwrap() {
            ("json", text) => (media_type, body) = ("application/json", text.into()),
            ("body", file) => body = read(file),
            ("lines", text) => body = text.replace('|', "\n"),
            ("type", given) => media_type = given,
            ("part", file) => part(format!("name=\"file\"; filename=\"{file}\""), &read(file)),
            ("field", pair) => {
                pair.split_once('=').map(|(name, value)| part(format!("name=\"{name}\""), value)).unwrap()
            }
            ("key", key) => client = client.with("Idempotency-Key", key),
            _ => panic!("`{option}` is no part of a request"),
        }
    }
    if !parts.is_empty() {
        (media_type, body) = ("multipart/form-data; boundary=cut", parts + "--cut--\r\n");
    }
    let answer = client.send(method, path, media_type, &body);

    let mut lasting = json!({ "status": answer.status });
    for (name, value) in LASTING_HEADERS.into_iter().filter_map(|name| Some((name, answer.header(name)?))) {
        lasting[name] = value.into();
    }
    if answer.header("dohovir-note").is_some() {
        lasting["dohovir-note"] = "…".into();
    }
    if let Some(json) = lasting_json(&answer.body) {
        lasting["json"] = json;
    }
    let seen = Seen::new(line.words.join(" "), lasting, &whole(&answer));
    served.answered.borrow_mut().push((method.clone(), path.clone(), answer));
    finished(line, seen)
}

/// The length would differ with that of a time or a hash.
pub fn whole(answer: &Answer) -> String {
    let mut head: Vec<&str> =
        answer.head.lines().filter(|line| !line.starts_with("date:") && !line.starts_with("content-length:")).collect();
    head.sort_by_key(|line| line.split(':').next());
    format!("{}\n{}", head.join("\n"), comparable(&answer.body))
}

/// The names and types of the metrics.
pub fn metrics(served: &Served) -> Seen {
    let answer = served.program("auditor").get("/metrics").is(200);
    let types: Vec<&str> = answer.body.lines().filter_map(|line| line.strip_prefix("# TYPE ")).collect();
    let lasting = json!({ "content-type": answer.header("content-type"), "includes": types });
    Seen::new("auditor GET /metrics".into(), lasting, &types.join("\n"))
}
