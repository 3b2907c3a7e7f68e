//! The calls, as the scripts of the recording write them.

use super::recorded;

#[derive(Clone)]
pub struct Line {
    pub words: Vec<String>,
    /// The operator's idempotency key, as the API takes it.
    pub key: Option<String>,
    /// Its answer may change with the date or the release, so it is not recorded. A script marks it with `~`.
    pub for_a_peer_only: bool,
}

pub fn script(name: &str) -> Vec<Line> {
    lines_of(&std::fs::read_to_string(recorded(&format!("{name}.txt"))).unwrap())
}

/// The files of a folder beside this one.
pub fn texts_in(folder: &str) -> Vec<String> {
    let files = std::fs::read_dir(dohovir_tests::project().join("tests/tests/outside/released").join(folder)).unwrap();
    files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect()
}

pub fn lines_of(text: &str) -> Vec<Line> {
    let line = |text: &str| Line {
        words: shlex::split(text.trim_start_matches('~')).unwrap(),
        key: None,
        for_a_peer_only: text.starts_with('~'),
    };
    let lines = text.lines().filter(|text| !text.is_empty() && !text.starts_with('#')).map(line);
    lines.filter(|line| !line.for_a_peer_only || super::compare::peer().is_some()).collect()
}

impl Line {
    pub fn of(words: impl IntoIterator<Item = impl Into<String>>) -> Line {
        Line { words: words.into_iter().map(Into::into).collect(), key: None, for_a_peer_only: false }
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    /// `--out` is itself for programs, and takes no `--json`.
    pub fn in_json(&self) -> Line {
        let mut line = self.clone();
        line.words.extend((!self.has("--out")).then(|| "--json".into()));
        line
    }

    pub fn on_another_day(&self) -> Line {
        let moved = |word: &String| if word.starts_with("--on=") { "--on=2026-02-10".into() } else { word.clone() };
        Line { words: self.words.iter().map(moved).collect(), ..self.clone() }
    }
}
