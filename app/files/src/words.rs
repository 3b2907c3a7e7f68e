//! Words as people type them: in any case, and with Latin and Cyrillic look-alikes mixed.

use std::borrow::Cow;

use dohovir_domain::{Invalid, TaxCode, say};
use unicode_normalization::UnicodeNormalization;

/// Cyrillic capitals, and the Latin ones that look the same.
pub const TWINS: [(char, char); 13] = [
    ('А', 'A'),
    ('В', 'B'),
    ('С', 'C'),
    ('Е', 'E'),
    ('Н', 'H'),
    ('І', 'I'),
    ('К', 'K'),
    ('М', 'M'),
    ('О', 'O'),
    ('Р', 'P'),
    ('Т', 'T'),
    ('Х', 'X'),
    ('У', 'Y'),
];

/// The letters and digits of a text, in a form that is the same for all look-alikes. It is only for comparing.
pub fn fold(text: &str) -> String {
    folded(text).collect()
}

fn folded(text: &str) -> impl Iterator<Item = char> {
    let twin = |letter: char| match letter {
        'Ї' | 'Ï' => 'I',
        'Й' => 'И',
        'Ё' => 'E',
        _ => TWINS.iter().find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1),
    };
    text.chars().filter(|sign| sign.is_alphanumeric() && *sign != 'ʼ').flat_map(char::to_uppercase).map(twin)
}

/// The folded words of a text.
pub fn words(text: &str) -> impl Iterator<Item = String> {
    // An accent typed apart from its letter, or an apostrophe, does not end a word.
    let between = |sign: char| !sign.is_alphanumeric() && !matches!(sign, '\u{300}'..='\u{36f}' | '\'' | '’');
    text.split(between).map(fold).filter(|word| !word.is_empty())
}

/// Which of the `|`-separated `choices` a folded text is. A choice that ends with `*` stands for any ending.
pub fn rank(word: &str, choices: &str) -> Option<usize> {
    choices.split('|').position(|choice| {
        let mut letters = word.chars();
        folded(choice).all(|letter| letters.next() == Some(letter))
            && (choice.ends_with('*') || letters.next().is_none())
    })
}

pub fn is(word: &str, choices: &str) -> bool {
    rank(word, choices).is_some()
}

/// Each month's names, in every case and short form.
pub const MONTH_NAMES: [&str; 12] = [
    "січень|січня|січні|січ|январь|января|янв|january|jan",
    "лютий|лютого|лютому|лют|февраль|февраля|фев|february|feb",
    "березень|березня|березні|берез|бер|март|марта|мар|march|mar",
    "квітень|квітня|квітні|квіт|кві|апрель|апреля|апр|april|apr",
    "травень|травня|травні|трав|тра|май|мая|may",
    "червень|червня|червні|черв|чер|июнь|июня|июн|june|jun",
    "липень|липня|липні|лип|июль|июля|июл|july|jul",
    "серпень|серпня|серпні|серп|сер|август|августа|авг|august|aug",
    "вересень|вересня|вересні|верес|вер|сентябрь|сентября|сен|september|sept|sep",
    "жовтень|жовтня|жовтні|жовт|жов|октябрь|октября|окт|october|oct",
    "листопад|листопада|листопаді|листоп|лист|лис|ноябрь|ноября|ноя|november|nov",
    "грудень|грудня|грудні|груд|гру|декабрь|декабря|дек|december|dec",
];

/// The number of the month that a folded word names, in any case or short form.
pub fn month_number(word: &str) -> Option<u32> {
    (1..).zip(MONTH_NAMES).find(|(_, names)| is(word, names)).map(|(number, _)| number)
}

/// Signs that reorder text or are not seen.
pub fn is_unseen(sign: char) -> bool {
    matches!(sign, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}')
}

/// A file's text as it may be shown: with no unseen signs, and with a space for each control code but a line's end.
pub fn clean(text: &str) -> Cow<'_, str> {
    let is_code = |sign: char| sign.is_control() && sign != '\n' || matches!(sign, '\u{2028}' | '\u{2029}');
    // The first bytes of all such signs, in UTF-8.
    let is_suspect = |byte: u8| matches!(byte, 0..0x20 | 0x7f | 0xc2 | 0xd8 | 0xe2 | 0xef);
    if !text.bytes().any(is_suspect) {
        return Cow::Borrowed(text);
    }
    text.chars().filter(|sign| !is_unseen(*sign)).map(|sign| if is_code(sign) { ' ' } else { sign }).collect()
}

/// Clean text with single spaces, and with `й` and `ї` as one character each, which macOS may save as two.
pub fn one_line(text: &str) -> String {
    clean(text).split_whitespace().collect::<Vec<_>>().join(" ").nfc().collect()
}

/// A name or an address, fit for a document and for the header of an e-mail.
pub fn free_text(text: &str) -> Result<String, Invalid> {
    if text.chars().count() <= 500 && !text.contains(|sign: char| sign.is_control() && !sign.is_whitespace()) {
        return Ok(one_line(text));
    }
    Err(Invalid(say!(
        "the text has control characters, or is longer than 500 characters",
        "текст містить керівні символи або довший за 500 знаків"
    )))
}

pub fn yes_or_no(text: &str) -> Result<bool, Invalid> {
    match fold(text) {
        word if is(&word, "true|yes|y|1|так|да|істина|истина") => Ok(true),
        word if is(&word, "false|no|n|0|ні|нет|хибність|ложь") => Ok(false),
        _ => Err(Invalid(say!("`{text}` is neither yes nor no", "«{text}» не означає ні «так», ні «ні»"))),
    }
}

/// A ЄДРПОУ or РНОКПП, perhaps written as a number, without its leading zeros.
pub fn tax_code(text: &str) -> Result<TaxCode, Invalid> {
    let digits: String = text.strip_suffix(".0").unwrap_or(text).split([' ', '\u{a0}', ',', '.']).collect();
    let width = if digits.len() <= 8 { 8 } else { 10 };
    let padded = Some(digits).filter(|code| code.len() >= 4).and_then(|code| format!("{code:0>width$}").parse().ok());
    padded.map_or_else(|| text.parse(), Ok)
}
