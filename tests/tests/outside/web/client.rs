//! Just enough of a browser: one request a connection, a cookie, and forms. It sends exactly what a test says.

use std::cell::RefCell;
use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::Value;

pub const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Clone)]
pub struct Client {
    address: String,
    headers: String,
    pub cookie: RefCell<String>,
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Client {
    pub fn new(address: &str) -> Client {
        Client { address: address.into(), headers: String::new(), cookie: RefCell::default() }
    }

    pub fn with(&self, name: &str, value: &str) -> Client {
        Client { headers: format!("{}{name}: {value}\r\n", self.headers), ..self.clone() }
    }

    /// `rest` is the last headers, the empty line and the body.
    pub fn raw(&self, method: &str, path: &str, rest: &str) -> Answer {
        let (Client { address, headers, cookie }, mut bytes) = (self, Vec::new());
        let start = format!("{method} {path} HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n");
        let mut stream = TcpStream::connect(address).unwrap();
        // A server that refuses a body may close before it is all sent.
        _ = stream.write_all(format!("{start}Cookie: {}\r\n{headers}{rest}", cookie.borrow()).as_bytes());
        _ = stream.read_to_end(&mut bytes);
        let text = String::from_utf8_lossy(&bytes);
        let (head, body) = text.split_once("\r\n\r\n").unwrap_or_else(|| panic!("{method} {path} got no answer"));
        let answer = Answer { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() };
        if let Some(set) = answer.header("set-cookie").filter(|set| set.starts_with("dohovir_session=")) {
            cookie.replace(set.split(';').next().unwrap().into());
        }
        answer
    }

    pub fn send(&self, method: &str, path: &str, media_type: &str, body: &str) -> Answer {
        self.raw(method, path, &format!("Content-Type: {media_type}\r\nContent-Length: {}\r\n\r\n{body}", body.len()))
    }

    pub fn get(&self, path: &str) -> Answer {
        self.raw("GET", path, "\r\n")
    }

    pub fn post(&self, path: &str, body: Value) -> Answer {
        self.send("POST", path, "application/json", &body.to_string())
    }

    pub fn form(&self, path: &str, fields: &[(&str, &str)]) -> Answer {
        let encode = |text: &str| text.bytes().map(|byte| format!("%{byte:02X}")).collect::<String>();
        let pairs: Vec<String> = fields.iter().map(|(name, value)| format!("{name}={}", encode(value))).collect();
        self.send("POST", path, FORM, &pairs.join("&"))
    }

    pub fn upload(&self, path: &str, fields: &[(&str, &str)], file_name: &str, file: &str) -> Answer {
        let part =
            |about: String, value: &str| format!("--cut\r\nContent-Disposition: form-data; {about}\r\n\r\n{value}\r\n");
        let fields: String = fields.iter().map(|(name, value)| part(format!("name=\"{name}\""), value)).collect();
        let file = part(format!("name=\"file\"; filename=\"{file_name}\""), file);
        self.send("POST", path, "multipart/form-data; boundary=cut", &format!("{fields}{file}--cut--\r\n"))
    }

    /// Sends a page's hidden fields back with these.
    pub fn submit(&self, page: &Answer, path: &str, fields: &[(&str, &str)]) -> Answer {
        let all = [&page.hidden(), fields].concat();
        if page.body.contains("multipart/form-data") { self.upload(path, &all, "", "") } else { self.form(path, &all) }
    }

    /// Opens a form and sends it.
    pub fn fill(&self, path: &str, fields: &[(&str, &str)]) -> Answer {
        self.submit(&self.get(path), path, fields)
    }

    pub fn sign_in(&self, name: &str, password: &str) -> Answer {
        self.fill("/sign-in", &[("name", name), ("password", password)])
    }
}

impl Answer {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    pub fn hidden(&self) -> Vec<(&str, &str)> {
        let fields =
            self.body.split("type=\"hidden\" name=\"").skip(1).map(|rest| rest.split_once("\" value=\"").unwrap());
        fields.map(|(name, rest)| (name, rest.split('"').next().unwrap())).collect()
    }

    #[track_caller]
    pub fn is(self, status: u16) -> Answer {
        assert_eq!(self.status, status, "{}", self.body);
        self
    }

    /// A no-break space counts as a space.
    #[track_caller]
    pub fn says(self, words: &str) -> Answer {
        assert!(self.body.replace('\u{a0}', " ").contains(words), "no `{words}` in: {}", self.body);
        self
    }

    /// Of an answer that must be a success.
    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.is(200).body).unwrap()
    }
}
