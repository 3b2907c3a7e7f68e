//! Words as people type them: in any case, and with Latin and Cyrillic look-alikes mixed.

use dohovir_domain::{Invalid, TaxCode, say};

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

/// The number of the month that a folded word names, in any case or short form.
pub fn month_number(word: &str) -> Option<u32> {
    const NAMES: [&str; 12] = [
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
    (1..).zip(NAMES).find(|(_, names)| is(word, names)).map(|(number, _)| number)
}

pub fn yes_or_no(text: &str) -> Result<bool, Invalid> {
    match fold(text) {
        word if is(&word, "true|yes|y|1|так|да|істина|истина") => Ok(true),
        word if is(&word, "false|no|n|0|ні|нет|хибність|ложь") => Ok(false),
        _ => Err(Invalid(say!("`{text}` is neither yes nor no", "«{text}» не означає ні «так», ні «ні»"))),
    }
}

/// A ЄДРПОУ or РНОКПП, perhaps without the leading zeros that a spreadsheet drops.
pub fn tax_code(text: &str) -> Result<TaxCode, Invalid> {
    let width = if text.len() <= 8 { 8 } else { 10 };
    let padded = Some(text).filter(|code| code.len() >= 4).and_then(|code| format!("{code:0>width$}").parse().ok());
    padded.map_or_else(|| text.parse(), Ok)
}
