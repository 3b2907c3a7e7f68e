//! The commands with their arguments and flags, as `--help` gives them.

use std::path::Path;

use dohovir_tests::Desk;
use serde_json::json;

use super::seen::Seen;

/// An entry of a help starts within so many columns, and its further lines start beyond them.
const ENTRY_INDENT: usize = 6;

pub fn of(binary: &Path) -> Vec<Seen> {
    let mut desk = Desk::bare();
    desk.binary = binary.into();
    let (mut seen, mut commands, mut shared) = (Vec::new(), vec![String::new()], Vec::new());
    while let Some(command) = commands.pop() {
        let help = desk.ok(&format!("{command} --help"));
        let (mut facts, mut arguments) = (Vec::new(), 0);
        for (heading, entry) in entries(&help) {
            let name = entry.split(' ').next().unwrap();
            if heading == "Commands:" && name != "help" {
                commands.push(format!("{command} {name}"));
                facts.extend(told_of(&format!("command {name}"), &entry));
            } else if heading == "Arguments:" {
                arguments += 1;
                let argument = format!("argument {arguments}");
                facts.extend(told_of(&argument, &entry));
                facts.extend(name.starts_with('[').then(|| format!("{argument} optional")));
                facts.extend(name.ends_with("...").then(|| format!("{argument} repeats")));
            } else if name.starts_with('-') {
                let form = entry.split("  ").next().unwrap();
                let flag = form.split(" <").next().unwrap();
                facts.extend(told_of(&format!("{flag}{}", if form == flag { "" } else { "=" }), &entry));
            }
        }
        if command.is_empty() {
            shared = facts.iter().filter(|fact| fact.starts_with("--")).cloned().collect();
        } else if shared.iter().all(|fact| facts.contains(fact)) {
            facts.retain(|fact| !shared.contains(fact));
            facts.push("the flags of every command".into());
        }
        let short = super::compare::peer().map(|_| desk.ok(&format!("{command} -h"))).unwrap_or_default();
        seen.push(Seen::new(format!("dohovir{command} --help"), json!({ "includes": facts }), &(help + &short)));
    }
    seen.sort_by(|one, other| one.call.cmp(&other.call));
    seen
}

/// Each entry on one line, with its heading. Two spaces follow the entry's own form.
fn entries(help: &str) -> Vec<(&str, String)> {
    let (mut heading, mut entries) = ("", Vec::<(&str, String)>::new());
    for line in help.lines().filter(|line| !line.trim().is_empty()) {
        match (line.len() - line.trim_start().len(), entries.last_mut()) {
            (0, _) => heading = line,
            (1..=ENTRY_INDENT, _) => entries.push((heading, format!("{} ", line.trim()))),
            (_, Some((_, entry))) => *entry += &format!(" {}", line.trim()),
            (_, None) => {}
        }
    }
    entries
}

/// That the subject is there, and each default, variable, alias and value that its entry names.
fn told_of(subject: &str, entry: &str) -> Vec<String> {
    let entry = entry.split_whitespace().collect::<Vec<_>>().join(" ");
    let bracket = |label: &str| entry.rsplit_once(&format!("[{label}: ")).and_then(|(_, rest)| rest.split(']').next());
    let mut facts = vec![subject.to_owned()];
    for (label, fact) in [
        ("default", "default"),
        ("env", "from"),
        ("alias", "alias"),
        ("aliases", "alias"),
        ("possible values", "takes"),
    ] {
        // A default of several words is a sentence for people.
        let values = bracket(label).filter(|text| label != "default" || !text.contains(' ')).into_iter();
        facts.extend(
            values
                .flat_map(|text| text.split(", "))
                .map(|value| format!("{subject} {fact} {}", value.trim_end_matches('='))),
        );
    }
    let described = entry.split_once("Possible values:").into_iter().flat_map(|(_, list)| list.split(" - ").skip(1));
    facts.extend(described.map(|value| format!("{subject} takes {}", value.split([':', ' ']).next().unwrap())));
    facts
}
