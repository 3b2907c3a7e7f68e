//! What a header, a title, a name or a cell says of the numbers that it describes.

use std::sync::LazyLock;

use crate::units::{self, Units};
use crate::vocabulary::senses::{ANYWHERE, COMPANIES, IN_HEADINGS, PARTIES, Sense};
use crate::words::{fold, is, month_number};

/// The senses of a text, each with its words as they stand, and the words that the vocabulary lacks.
#[derive(Clone, Debug, Default)]
pub struct Wording {
    senses: Vec<(Sense, String)>,
    pub unknown: Vec<String>,
}

struct Phrase {
    sense: Sense,
    only_in_headings: bool,
    /// Each folded, and whether it may have any ending.
    words: Vec<(String, bool)>,
}

/// The longest first.
static PHRASES: LazyLock<Vec<Phrase>> = LazyLock::new(|| {
    let mut phrases = Vec::new();
    for (rows, only_in_headings) in [(ANYWHERE, false), (IN_HEADINGS, true)] {
        for (sense, list) in rows {
            let words = |phrase: &str| phrase.split(' ').map(|word| (fold(word), word.ends_with('*'))).collect();
            phrases.extend(list.split('|').map(|one| Phrase { sense: *sense, only_in_headings, words: words(one) }));
        }
    }
    phrases.sort_by_key(|phrase| std::cmp::Reverse(phrase.words.len()));
    phrases
});

struct Word<'a> {
    folded: String,
    typed: &'a str,
}

impl Wording {
    /// Of a header or a cell, in which every word counts.
    pub fn of_heading(text: &str) -> Wording {
        let units = Units::of(text);
        let mut wording = Wording::of(text, |_| true);
        wording.senses.extend(units.vat.map(|sense| (sense, text.to_owned())));
        wording.senses.extend(units.currency.map(|_| (Sense::Money, text.to_owned())));
        wording.senses.extend(text.contains('%').then(|| (Sense::Derived, "%".to_owned())));
        wording
    }

    /// Of a title or a name, which is free prose. One that states a figure speaks of that figure.
    pub fn of_title(text: &str) -> Wording {
        if units::states_a_figure(text) {
            return Wording::default();
        }
        let units = Units::of(text);
        let mut senses = Wording::of(text, |phrase| !phrase.only_in_headings).senses;
        // In `Споживач: Завод Прогноз`, the words are a name.
        if let Some((_, named)) = text.split_once(':').filter(|(label, _)| is(&fold(label), PARTIES)) {
            let name = fold(named.split([',', ';', '(']).next().unwrap_or_default());
            senses.retain(|(sense, words)| *sense == Sense::Export || !name.contains(&fold(words)));
        }
        let vat = units.vat.map(|sense| if sense == Sense::Vat { Sense::WithVat } else { sense });
        senses.extend(vat.into_iter().chain(units.currency.map(|_| Sense::Money)).map(|sense| (sense, text.into())));
        // Prose that speaks of money may speak of volumes too, and says of no column which it holds.
        if senses.iter().any(|(sense, _)| *sense == Sense::Money) {
            senses.retain(|(sense, _)| !matches!(sense, Sense::Money | Sense::Quantity));
        }
        // It may speak of what was taken and of what was lost or given, unless it calls the figures A−.
        if senses.iter().any(|(sense, _)| *sense == Sense::Consumption) {
            senses.retain(|(sense, _)| *sense != Sense::Derived);
            senses.retain(|(sense, words)| {
                *sense != Sense::Export || fold(words).starts_with('A') && !words.contains("export")
            });
        }
        Wording { senses, unknown: Vec::new() }
    }

    fn of(text: &str, counts: fn(&Phrase) -> bool) -> Wording {
        let (words, mut wording) = (split(text), Wording::default());
        let mut rest = words.as_slice();
        while let [first, ..] = rest {
            let fits = |(word, (wanted, is_stem)): (&Word, &(String, bool))| match is_stem {
                true => word.folded.starts_with(wanted),
                false => word.folded == *wanted,
            };
            let starts =
                |phrase: &&Phrase| phrase.words.len() <= rest.len() && rest.iter().zip(&phrase.words).all(fits);
            let phrase = PHRASES.iter().filter(|phrase| counts(phrase)).find(starts);
            let (taken, after) = rest.split_at(phrase.map_or(1, |phrase| phrase.words.len()));
            let typed = || taken.iter().map(|word| word.typed).collect::<Vec<_>>().join(" ");
            match phrase {
                Some(Phrase { sense: Sense::Neutral, .. }) => {}
                Some(phrase) => wording.senses.push((phrase.sense, typed())),
                None if is_plain(&first.folded) => {}
                None => wording.unknown.push(typed()),
            }
            rest = after;
        }
        wording
    }

    pub fn has(&self, sense: Sense) -> bool {
        self.senses.iter().any(|(own, _)| *own == sense)
    }

    pub fn has_any(&self, senses: &[Sense]) -> bool {
        senses.iter().any(|sense| self.has(*sense))
    }

    pub fn senses(&self) -> impl Iterator<Item = Sense> {
        self.senses.iter().map(|(sense, _)| *sense)
    }

    /// The senses that nothing in the same text answers, with their words.
    pub fn stated(&self) -> impl Iterator<Item = (Sense, &str)> {
        let unanswered = self.senses.iter().filter(|(sense, _)| !self.has_any(sense.answers()));
        unanswered.map(|(sense, words)| (*sense, words.as_str()))
    }

    pub fn states(&self, senses: &[Sense]) -> Option<(Sense, &str)> {
        self.stated().find(|(sense, _)| senses.contains(sense))
    }

    pub fn add(&mut self, other: Wording) {
        self.senses.extend(other.senses);
        self.unknown.extend(other.unknown);
    }
}

/// A number, a code, a month, a unit, or the name of a grid operator.
fn is_plain(word: &str) -> bool {
    word.starts_with(|sign: char| sign.is_ascii_digit())
        || word.ends_with(&fold("енерго"))
        || month_number(word).is_some()
        || units::is_unit_word(word)
}

/// The words of a text, without any name in quotes.
fn split(text: &str) -> Vec<Word<'_>> {
    let is_letter = |sign: char| sign.is_alphanumeric() || matches!(sign, '\u{300}'..='\u{36f}' | '\'' | '’');
    let (mut words, mut rest): (Vec<Word>, _) = (Vec::new(), text);
    while let Some(start) = rest.find(is_letter) {
        let (gap, from) = rest.split_at(start);
        let is_company = words.last().is_some_and(|word| is(&word.folded, COMPANIES));
        if let Some(end) = from.find(['»', '"', '”']).filter(|_| is_company && gap.contains(['«', '"', '“', '„']))
        {
            words.pop();
            rest = from.split_at(end).1;
            continue;
        }
        let (typed, after) = from.split_at(from.find(|sign| !is_letter(sign)).unwrap_or(from.len()));
        let folded = fold(typed);
        let is_label =
            gap.ends_with('-') || words.last().is_some_and(|word| is(&word.folded, "груп*|корпус*|літ*|блок*"));
        match energy_sign(after).filter(|_| ["A", "R"].contains(&folded.as_str()) && !is_label) {
            Some((sign, left)) => {
                words.push(Word { folded: folded + sign, typed: from.split_at(from.len() - left.len()).0 });
                rest = left;
            }
            None => {
                words.extend((!folded.is_empty()).then_some(Word { folded, typed }));
                rest = after;
            }
        }
    }
    words
}

/// The sign of `A+` or `A−` that a text starts with, and what follows. The hyphen of `А-1` is none, and that of
/// `А-лютий` or `А-2024` is.
fn energy_sign(text: &str) -> Option<(&'static str, &str)> {
    let signed = text.strip_prefix([' ', '(']).unwrap_or(text);
    if let Some(after) = signed.strip_prefix('+') {
        return Some(("PLUS", after));
    }
    let after = signed.strip_prefix(['-', '−', '–', '—', '‐', '‑'])?;
    let spaced = if text.starts_with(' ') { after.trim_start() } else { after };
    let next = fold(spaced.split(|sign: char| !sign.is_alphanumeric()).next().unwrap_or_default());
    let is_period = month_number(&next).is_some() || next.starts_with('0') || next.len() >= 4 && next.starts_with("20");
    (next.is_empty() || is_period || units::is_unit_word(&next) || signed.starts_with('−')).then_some(("MINUS", after))
}
