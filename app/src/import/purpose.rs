//! What the free text of a payment's purpose says.

use dohovir_domain::{Day, Month};

use super::words::{TWINS, fold, is, month_number};

/// Words after which a date or a number is a document's, and not a billing month.
const OF_A_DOCUMENT: &str = "від|от|вiд|n|no|номер|дог*|рах*|акт*|сч*|invoice|contract|dated|сума|сумі";

/// The billing months that a purpose names, in order of time.
///
/// A month without a year is the one that lies from nine months before the payment to two months after it.
pub fn months(purpose: &str, paid_on: Day) -> Vec<Month> {
    let pieces = pieces(purpose);
    let mut found: Vec<Month> = Vec::new();
    // Months named one after another, which share the year after the last; true if a dash leads to one.
    let mut run: Vec<(u32, bool)> = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let before = |steps: usize| index.checked_sub(steps).and_then(|at| pieces.get(at)).map_or("", String::as_str);
        let is_documents = |word: &str| word == "№" || is(&fold(word), OF_A_DOCUMENT);
        let is_day = |word: &str| word.len() <= 2 && word.parse::<u8>().is_ok();
        if let Some(number) = month_number(&fold(piece)).filter(|_| piece.chars().all(char::is_alphabetic)) {
            // `від 5 березня` is a day, and `лист` on its own is a letter.
            let has_year = pieces.get(index + 1).is_some_and(|next| year(next).is_some());
            let is_month = has_year || piece.chars().count() > 4 || is(&fold(before(1)), "за|for|-");
            if is_month && !is_day(before(1)) && !is(&fold(before(1)), "від|от") {
                run.push((number, before(1) == "-" || is(&fold(before(1)), "по")));
            }
        } else if !is(&fold(piece), "|і|й|та|и|and|по|міс*") {
            close(&mut run, year(piece), paid_on, &mut found);
            let near = |month: &Month| (paid_on.month() - 60..=paid_on.month() + 12).contains(month);
            if !is_documents(before(1)) {
                found.extend(in_digits(piece, is(&fold(before(1)), "за|for|період")).into_iter().filter(near));
            }
            if is(&fold(before(1)), "по|-|до") && !is_documents(before(3)) {
                let span = day(before(2)).zip(day(piece)).map(|(from, until)| from.month().through(until.month()));
                found.extend(span.into_iter().flatten().filter(near));
            }
        }
    }
    close(&mut run, None, paid_on, &mut found);
    found.sort_unstable();
    found.dedup();
    found
}

/// Words, numbers with the marks inside them, and the signs `№` and `-`.
fn pieces(purpose: &str) -> Vec<String> {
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
    spaced.split_whitespace().flat_map(split_span).filter(|piece| !is(&fold(piece), "р|року|г")).collect()
}

fn year(piece: &str) -> Option<i32> {
    piece.parse().ok().filter(|year| (2000..2100).contains(year))
}

fn day(piece: &str) -> Option<Day> {
    piece.parse().ok().filter(|_| piece.contains('.'))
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

/// Dates a run of months from its last one backwards, so that `грудень-січень 2024` starts in 2023.
fn close(run: &mut Vec<(u32, bool)>, year: Option<i32>, paid_on: Day, found: &mut Vec<Month>) {
    let at_or_before = |limit: Month, number: u32| limit - ((limit.number() + 12 - number) % 12) as i32;
    let mut limit = year.and_then(|year| Month::new(year, 12)).unwrap_or(paid_on.month() + 2);
    let mut span_end = None;
    for (number, ends_span) in run.drain(..).rev() {
        let month = at_or_before(limit, number);
        found.extend(month.through(span_end.unwrap_or(month)));
        (limit, span_end) = (month, ends_span.then_some(month));
    }
}

/// The words of a purpose that may be a contract's or an invoice's number, each also in its look-alike spellings.
pub fn tokens(purpose: &str) -> Vec<String> {
    let dashed = purpose.replace(['–', '—', '‑', '−'], "-").replace(" - ", "-");
    let words = dashed.split(|sign: char| !sign.is_alphanumeric() && !"-_./%,".contains(sign));
    let mut found: Vec<String> = Vec::new();
    for word in words.filter(|word| !is_amount(word)).flat_map(|word| word.split(',')) {
        let word = word.trim_matches(|sign: char| !sign.is_alphanumeric());
        for number in [word, without_lead(word)].into_iter().filter(|number| is_number(number)) {
            let upper = number.to_uppercase();
            let respelled = |swap: fn((char, char)) -> (char, char)| -> String {
                let twin =
                    |sign: char| TWINS.into_iter().map(swap).find(|pair| pair.0 == sign).map_or(sign, |pair| pair.1);
                upper.chars().map(twin).collect()
            };
            for spelling in
                [number.to_owned(), upper.clone(), respelled(|pair| pair), respelled(|(one, other)| (other, one))]
            {
                if !found.contains(&spelling) {
                    found.push(spelling);
                }
            }
        }
    }
    found
}

/// `20%` and `1200,50`.
fn is_amount(word: &str) -> bool {
    let kopecks = word.trim_end_matches(|sign: char| !sign.is_ascii_digit()).split_once(',');
    word.contains('%')
        || kopecks
            .is_some_and(|(whole, part)| whole.parse::<u64>().is_ok() && part.len() == 2 && part.parse::<u8>().is_ok())
}

fn is_number(word: &str) -> bool {
    word.chars().count() <= 40 && word.contains(|sign: char| sign.is_ascii_digit()) && day(word).is_none()
}

/// The number in `дог.K-17`, `N17` or `рах2024-000017`.
fn without_lead(word: &str) -> &str {
    let mut rest = word;
    while let Some((lead, after)) = rest.split_once('.').filter(|(lead, _)| lead.chars().all(char::is_alphabetic)) {
        if !is(&fold(lead), OF_A_DOCUMENT) && !is(&fold(lead), "зг|згідно|по|ф|енерг*|ел") {
            break;
        }
        rest = after;
    }
    let digits = rest.trim_start_matches(char::is_alphabetic);
    let lead = rest.strip_suffix(digits).unwrap_or_default();
    if digits.starts_with(|sign: char| sign.is_ascii_digit()) && is(&fold(lead), OF_A_DOCUMENT) { digits } else { rest }
}
