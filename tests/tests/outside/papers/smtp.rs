//! A mail server on loopback that keeps what it is given, and fails when it is told to.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

#[derive(Clone, Default)]
pub struct Received {
    pub to: Vec<String>,
    pub raw: String,
}

#[derive(Default)]
pub struct State {
    pub received: Vec<Received>,
    /// The start of a command, and the answer that it is to get once. The greeting's command is empty, and `.` ends a
    /// message. An empty answer drops the connection.
    pub faults: VecDeque<(&'static str, &'static str)>,
    pub logins: Vec<String>,
}

pub struct Smtp {
    pub address: String,
    state: Arc<Mutex<State>>,
}

impl Smtp {
    pub fn start() -> Smtp {
        let (listener, state) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::<Mutex<State>>::default());
        let server = Smtp { address: listener.local_addr().unwrap().to_string(), state: state.clone() };
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let state = state.clone();
                std::thread::spawn(move || talk(stream, &state));
            }
        });
        server
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    pub fn flags(&self) -> String {
        format!("--smtp {} --smtp-security none --mail-from billing@supplier.test", self.address)
    }

    /// What has come since the last call.
    pub fn take(&self) -> Vec<Received> {
        std::mem::take(&mut self.state().received)
    }
}

fn talk(mut stream: TcpStream, state: &Mutex<State>) -> io::Result<()> {
    let (mut lines, mut letter, mut command) =
        (BufReader::new(stream.try_clone()?).lines(), Received::default(), String::new());
    loop {
        let mut state = state.lock().unwrap();
        let hit = |(start, _): &mut (&str, &str)| command.starts_with(*start) && command.is_empty() == start.is_empty();
        let answer = match (state.faults.front_mut().is_some_and(hit), command.get(..4).unwrap_or(&command)) {
            (true, _) => state.faults.pop_front().unwrap().1,
            (_, "") => "220 ready",
            (_, "EHLO") => "250-test\r\n250 AUTH PLAIN",
            (_, "AUTH") => {
                state.logins.push(decoded(command.rsplit(' ').next().unwrap()));
                "235 welcome"
            }
            (_, "RCPT") => {
                letter.to.push(command.split(['<', '>']).nth(1).unwrap().into());
                "250 ok"
            }
            (_, "DATA") => "354 go on",
            (_, ".") => {
                state.received.push(std::mem::take(&mut letter));
                "250 queued as 7"
            }
            (_, "MAIL") => "250 ok",
            (_, "QUIT") => "221 bye",
            _ => "502 unknown",
        };
        drop(state);
        if answer.is_empty() {
            return Ok(());
        }
        stream.write_all(format!("{answer}\r\n").as_bytes())?;
        command = lines.next().ok_or(io::ErrorKind::UnexpectedEof)??;
        while answer.starts_with("354") && command != "." {
            letter.raw += &format!("{command}\r\n");
            command = lines.next().ok_or(io::ErrorKind::UnexpectedEof)??;
        }
    }
}

fn decoded(base64: &str) -> String {
    String::from_utf8(STANDARD.decode(base64).unwrap()).unwrap()
}

impl Received {
    /// Unfolded, one a line.
    pub fn headers(&self) -> Vec<String> {
        self.raw.split_once("\r\n\r\n").unwrap().0.replace("\r\n ", " ").lines().map(String::from).collect()
    }

    pub fn header(&self, name: &str) -> String {
        let value = self.headers().iter().find_map(|line| line.strip_prefix(&format!("{name}: ")).map(String::from));
        let words = value.unwrap().replace("?= =?", "?==?").replace("?=", "=?utf-8?b?");
        let piece = |(at, piece): (usize, &str)| if at % 2 == 1 { decoded(piece) } else { piece.into() };
        words.split("=?utf-8?b?").enumerate().map(piece).collect()
    }

    /// The text, and then each attachment.
    pub fn parts(&self) -> Vec<Vec<u8>> {
        let boundary = format!("--{}", self.header("Content-Type").split('"').nth(1).unwrap());
        let parts = self.raw.split(&boundary).skip(1).filter_map(|part| part.split_once("\r\n\r\n"));
        let encoded = parts.filter(|(head, _)| head.contains("base64"));
        encoded.map(|(_, body)| STANDARD.decode(body.replace("\r\n", "")).unwrap()).collect()
    }

    pub fn text(&self) -> String {
        String::from_utf8(self.parts().remove(0)).unwrap().replace('\u{a0}', " ")
    }
}
