//! The months that a purpose names.

use dohovir_domain::{Day, Month};

use super::{AND, CONTRACT, MEASURE, OF_A_DOCUMENT, OF_A_TITLE, day, is_day_and_month, year};
use crate::words::{fold, is, month_number};

/// Words after which `03.24` is a month, and not an amount.
const FOR: &str = "за|for|період|аванс|передоплат*|доплат*";
/// More words, after which `березень` is a month, and not a firm.
const LEADS: &str = "у|в|на|борг*|заборг*|е|ен|енерг*|електроенерг*";

/// The billing months that a purpose names, in order of time.
///
/// A month without a year is the one that lies from nine months before the payment to two months after it.
pub fn months(purpose: &str, paid_on: Day) -> Vec<Month> {
    let pieces = pieces(purpose);
    let piece_at = |index: Option<usize>| index.and_then(|at| pieces.get(at)).map_or("", String::as_str);
    let (mut found, mut unsure) = (Vec::new(), Vec::new());
    let (mut run, mut follows_digits, mut in_title) = (Run::default(), false, false);
    // The last piece closes a run of names.
    for (index, piece) in pieces.iter().map(String::as_str).chain(["end"]).enumerate() {
        let (before, next) = (|steps: usize| piece_at(index.checked_sub(steps)), piece_at(Some(index + 1)));
        let follows = |words: &str| is(&fold(before(1)), words);
        let is_documents = |word: &str| word == "№" || is(&fold(word), OF_A_DOCUMENT);
        let (word, ends_span) = (fold(piece), before(1) == "-" || follows("по|до"));
        let is_measured = is(&fold(next), MEASURE);
        if let Some(number) = month_number(&word) {
            let is_led = follows(FOR) || follows(LEADS);
            // `лист` is also a letter.
            let is_other = is(&word, "лист") && !follows(FOR) && run.months.is_empty();
            if !is_other && !is_day_and_month([before(2), before(1), piece]) && !follows("від|от") {
                run.is_led |= is_led;
                let is_capitalized = piece.starts_with(char::is_uppercase) && piece.ends_with(char::is_lowercase);
                run.is_plain_word |= word.chars().count() > 4 && !is_capitalized;
                run.months.push((number, ends_span));
            }
        } else if !word.is_empty() && !is(&word, AND) && !is(&word, "по|міс*") {
            let (run, year) = (std::mem::take(&mut run), year(piece));
            if run.is_led || year.is_some() {
                run.close(year, paid_on, &mut found);
            } else if run.is_plain_word {
                run.close(None, paid_on, &mut unsure);
            }
            let ends_date = is(&fold(before(2)), "від|от") && before(1).parse::<u8>().is_ok();
            let named = match in_title && piece.contains('/') || ends_date || is_documents(before(1)) {
                true => Vec::new(),
                false => in_digits(piece, follows(FOR) || follows_digits && !is_measured),
            };
            follows_digits = !named.is_empty();
            found.extend(named.first().into_iter().flat_map(|last| listed_before(&pieces[..index], *last)));
            found.extend(named);
            if ends_span && !is_documents(before(3)) {
                let span = day(before(2)).zip(day(piece)).map(|(from, until)| from.month().through(until.month()));
                found.extend(span.into_iter().flatten());
            }
        }
        in_title = is(&word, CONTRACT) || in_title && (piece == "№" || is(&word, OF_A_TITLE));
    }
    // Beside a month that is sure, a bare name is more likely a second month than a firm.
    if !found.is_empty() {
        found.extend(unsure);
    }
    let near = (paid_on.month() - 60).max(Day::FIRST.month())..=(paid_on.month() + 12).min(Day::LAST.month());
    found.retain(|month| near.contains(month));
    found.sort_unstable();
    found.dedup();
    found
}

/// The months whose bare numbers stand between `за` and `last`, as in `за 01, 02.2024`.
fn listed_before(pieces: &[String], last: Month) -> Vec<Month> {
    let mut months = Vec::new();
    for piece in pieces.iter().rev().filter(|piece| *piece != "-" && *piece != "№" && !is(&fold(piece), AND)) {
        match piece.parse::<u32>() {
            Ok(number @ 1..=12) => months.push(last - ((last.number() + 12 - number) % 12) as i32),
            _ if is(&fold(piece), FOR) => return months,
            _ => break,
        }
    }
    Vec::new()
}

/// Words, numbers with the marks inside them, and the signs `№` and `-`.
fn pieces(purpose: &str) -> Vec<String> {
    const YEAR: &str = "р|рік|року|г|года";
    let signs: Vec<char> = purpose.chars().map(|sign| if "–—".contains(sign) { '-' } else { sign }).collect();
    let mut spaced = String::new();
    for (index, sign) in signs.iter().enumerate() {
        let before = index.checked_sub(1).and_then(|at| signs.get(at)).copied().unwrap_or(' ');
        let after = signs.get(index + 1).copied().unwrap_or(' ');
        match sign {
            '.' | '/' | '-' if before.is_ascii_digit() && after.is_ascii_digit() => spaced.push(*sign),
            // The digits of `K-03.2024` are part of a number.
            '/' | '-' if before.is_alphabetic() && after.is_ascii_digit() => spaced.push_str(" № "),
            '№' | '#' => spaced.push_str(" № "),
            '-' => spaced.push_str(" - "),
            _ if !sign.is_alphanumeric() => spaced.push(' '),
            _ if sign.is_ascii_digit() != before.is_ascii_digit() && before.is_alphanumeric() => {
                spaced.extend([' ', *sign])
            }
            _ => spaced.push(*sign),
        }
    }
    let split_span =
        |piece: &str| match piece.split_once('-').filter(|(from, until)| day(from).and(day(until)).is_some()) {
            Some((from, until)) => vec![from.to_owned(), "-".to_owned(), until.to_owned()],
            None => vec![piece.to_owned()],
        };
    let mut pieces: Vec<String> = Vec::new();
    for piece in spaced.split_whitespace().flat_map(split_span) {
        match (fold(&piece), pieces.as_mut_slice()) {
            // `березень 23 р.`
            (word, [.., month, last]) if is(&word, YEAR) && last.len() == 2 && month_number(&fold(month)).is_some() => {
                last.insert_str(0, "20")
            }
            // `25-го січня`
            (word, [.., dash]) if is(&word, "го") && dash == "-" => drop(pieces.pop()),
            (word, _) if is(&word, YEAR) || is(&word, "го") => {}
            _ => pieces.push(piece),
        }
    }
    pieces
}

/// `03.2024`, `03/2024` or `2024-03`. After `за` also `03.24`, which elsewhere may be an amount, and `01-03.2024`.
fn in_digits(piece: &str, after_for: bool) -> Vec<Month> {
    let month =
        |year: &str, number: &str| Month::new(year.parse().ok()?, number.parse().ok().filter(|_| number.len() <= 2)?);
    let span = match piece.split(['.', '/', '-']).collect::<Vec<_>>().as_slice() {
        [year, number] if year.len() == 4 && number.len() == 2 && piece.contains('-') => {
            month(year, number).map(|one| (one, one))
        }
        [number, year] if year.len() == 4 => month(year, number).map(|one| (one, one)),
        [number, year] if after_for && year.len() == 2 && !piece.contains('-') => {
            month(&format!("20{year}"), number).map(|one| (one, one))
        }
        [first, last, year] if after_for && piece.starts_with(&format!("{first}-{last}.")) => {
            month(year, first).zip(month(year, last))
        }
        [first, first_year, last, last_year] if piece.contains(&format!("{first_year}-")) => {
            month(first_year, first).zip(month(last_year, last))
        }
        _ => None,
    };
    span.into_iter().flat_map(|(first, last)| first.through(last)).collect()
}

/// Months named one after another, which share the year after the last.
#[derive(Default)]
struct Run {
    /// Each month's number, and whether a dash leads to it.
    months: Vec<(u32, bool)>,
    /// It follows a word such as `за`. With neither that nor a year, `Березень` may be a firm.
    is_led: bool,
    /// One of the names is neither an abbreviation nor written as a street's or a firm's is.
    is_plain_word: bool,
}

impl Run {
    /// Dates the months from the last one backwards, so that `грудень-січень 2024` starts in 2023.
    fn close(self, year: Option<i32>, paid_on: Day, found: &mut Vec<Month>) {
        let mut limit = year.and_then(|year| Month::new(year, 12)).unwrap_or(paid_on.month() + 2);
        let (earlier, mut span_end) = (found.last().copied(), None);
        for (number, ends_span) in self.months.into_iter().rev() {
            let month = limit - ((limit.number() + 12 - number) % 12) as i32;
            found.extend(month.through(span_end.unwrap_or(month)));
            (limit, span_end) = (month, ends_span.then_some(month));
        }
        found.extend(earlier.zip(span_end).into_iter().flat_map(|(first, last)| first.through(last)));
    }
}
