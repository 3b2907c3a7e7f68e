//! What is not TOML at all, in the words of someone who types the file.

use toml::de::{DeTable, Error};

use super::mistake::{Mistake, line_at};
use crate::text::Text;
use crate::time::Day;

const TYPOGRAPHIC_QUOTES: [char; 7] = ['«', '»', '“', '”', '„', '‘', '’'];

/// Reads any TOML file, or gives the first mistake of each line that is not TOML. The list is never empty.
pub fn read_toml(text: &str) -> Result<DeTable<'_>, Vec<Mistake>> {
    let (table, mut errors) = DeTable::parse_recoverable(text);
    let offset = |error: &Error| error.span().map_or(0, |span| span.start);
    errors.sort_by_key(offset);
    let mut mistakes: Vec<Mistake> = Vec::new();
    for error in &errors {
        let number = line_at(text, offset(error));
        if mistakes.last().is_some_and(|last| last.line == Some(number)) {
            continue;
        }
        let line = text.lines().nth(number - 1).unwrap_or_default();
        let (key, value) = line.split_once('=').map_or(("", ""), |(key, value)| (key.trim(), value.trim()));
        let key = if key.starts_with('{') { "" } else { key };
        mistakes.push(Mistake { line: Some(number), key: key.into(), cause: cause(line, value, error.message()) });
        // The lines after an open bracket are read as its items, so their errors are not their own.
        if ["array", "inline table", "key-value pairs"].iter().any(|open| error.message().contains(open)) {
            break;
        }
    }
    if mistakes.is_empty() { Ok(table.into_inner()) } else { Err(mistakes) }
}

/// `message` is the parser's own, in English.
fn cause(line: &str, value: &str, message: &str) -> Text {
    let says = |parts: &[&str]| parts.iter().any(|part| message.contains(part));
    let unquoted: String = line.split('"').step_by(2).collect();
    let code = unquoted.split('#').next().unwrap_or_default();
    let bare = value.split('#').next().unwrap_or_default().trim();
    if says(&["duplicate key", "cannot extend"]) {
        say!(
            "this key or block is given twice; put all of it in one place",
            "цей ключ або блок указано двічі; зберіть його в одному місці"
        )
    } else if code.contains(TYPOGRAPHIC_QUOTES) || line.matches('"').count() % 2 == 1 && line.contains(['»', '”']) {
        say!(
            "TOML takes only straight quotes around a value: \"…\"",
            "у TOML значення беруть лише в прямі лапки: \"…\""
        )
    } else if code.contains('\u{a0}') {
        say!(
            "the line has a no-break space, which TOML does not take for a space; type the line again",
            "у рядку є нерозривний пробіл, якого TOML не вважає пробілом; наберіть рядок заново"
        )
    } else if says(&["unquoted key"]) && !value.is_empty() || line.trim_start().starts_with('[') && !code.is_ascii() {
        say!(
            "a key is written in Latin letters, digits, - and _",
            "ключ записують латинськими літерами, цифрами та знаками - і _"
        )
    } else if says(&["basic string", "literal string", "escape"]) && !says(&["must be quoted"]) {
        say!(
            "the quotes are not closed, or the text has a \\; inside quotes write \\\\ for it",
            "лапки не закрито або в тексті є знак \\; у лапках його записують як \\\\"
        )
    } else if says(&["array", "table", "key-value pairs"]) {
        say!(
            "a bracket or a comma is missing or extra, on this line or just above it",
            "у цьому або попередньому рядку бракує дужки чи коми або є зайва"
        )
    } else if !line.contains('=') || bare.is_empty() {
        say!(
            "a line is `key = value` or `[block]`; start a comment with #",
            "рядок має вигляд «ключ = значення» або «[блок]»; примітку починайте зі знака #"
        )
    } else {
        of_value(bare)
    }
}

fn of_value(bare: &str) -> Text {
    let digits = bare.replace([' ', '\u{202f}'], "");
    let right = match bare.to_lowercase().as_str() {
        "true" | "yes" | "так" => Some(true.to_string()),
        "false" | "no" | "ні" => Some(false.to_string()),
        _ => bare.parse().map(|day: Day| day.to_string()).or(digits.parse().map(|count: u32| count.to_string())).ok(),
    };
    if let Some(right) = right {
        say!("write `{right}`", "запишіть {right}")
    } else if bare.contains(['"', '\'', '{', '[']) {
        say!(
            "each piece of text goes in one pair of straight quotes; inside them use « »",
            "кожен текст беруть в одну пару прямих лапок; усередині них уживайте « »"
        )
    } else if digits.chars().all(|sign| sign.is_ascii_digit() || sign == ',') {
        say!(
            "write it in quotes, with its unit: \"{bare} UAH/kWh\" or \"{bare}%\"",
            "запишіть у лапках, з одиницею: \"{bare} грн/кВт·год\" або \"{bare}%\""
        )
    } else {
        say!("write it in straight quotes: \"{bare}\"", "запишіть у прямих лапках: \"{bare}\"")
    }
}
