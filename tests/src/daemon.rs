//! A `dohovir serve` in the background, and its log.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::Value;

use crate::Desk;

/// Only so that a hang ends in a failure.
const PATIENCE: Duration = Duration::from_secs(240);

/// It is killed when dropped.
pub struct Daemon {
    child: Child,
    lines: Receiver<String>,
}

impl Daemon {
    /// Returns once it takes commands.
    pub fn start(desk: &Desk, flags: &str) -> Daemon {
        let daemon = Daemon::spawn(desk.command(&format!("serve --log json {flags}")));
        daemon.logged("serving");
        daemon
    }

    /// It runs in another folder, as a service would, so that a relative path means nothing to it.
    pub fn spawn(mut command: Command) -> Daemon {
        let data = command.get_envs().find(|(name, _)| *name == "DOHOVIR_DATA").and_then(|(_, data)| data).unwrap();
        if !data.to_string_lossy().contains("://") {
            let data = command.get_current_dir().unwrap().join(data);
            command.env("DOHOVIR_DATA", &data).current_dir(data);
        }
        let mut child = command.stdin(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (log, (sender, lines)) = (BufReader::new(child.stderr.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || log.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Daemon { child, lines }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// Waits for the next line that holds the text.
    #[track_caller]
    pub fn line(&self, text: &str) -> String {
        let mut passed = Vec::new();
        while let Ok(line) = self.lines.recv_timeout(PATIENCE) {
            if line.contains(text) {
                return line;
            }
            passed.push(line);
        }
        panic!("the log has no `{text}`: {passed:#?}")
    }

    /// Waits for the next entry of a JSON log that has this message.
    #[track_caller]
    pub fn logged(&self, message: &str) -> Value {
        serde_json::from_str(&self.line(&format!("\"message\":\"{message}\""))).unwrap()
    }

    pub fn signal(&self, name: &str) {
        signal(&self.child, name);
    }

    /// Its exit code, and the rest of its log.
    pub fn wait(mut self) -> (Option<i32>, String) {
        let log = std::iter::from_fn(|| self.lines.recv_timeout(PATIENCE).ok()).map(|line| line + "\n").collect();
        (self.child.wait().unwrap().code(), log)
    }

    /// By SIGTERM. Gives the rest of its log.
    #[track_caller]
    pub fn stop(self) -> String {
        self.signal("TERM");
        let (code, log) = self.wait();
        assert!(code == Some(0) && log.contains("stopped") && !log.contains("panicked"), "{code:?}: {log}");
        log
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub fn signal(child: &Child, name: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap().success());
}
