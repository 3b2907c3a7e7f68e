//! What the free text of a payment's purpose says.

use dohovir_domain::{Day, Month};

use super::words::{TWINS, fold, is, month_number, words};

/// Words after which a date or a number is a document's, and not a billing month.
const OF_A_DOCUMENT: &str = "від|от|n|no|номер|дог*|рах*|акт*|сч*|invoice|contract|dated|сума|сумі";

/// The billing months that a purpose names, in order of time.
///
/// A month without a year is the one that lies from nine months before the payment to two months after it.
pub fn months(purpose: &str, paid_on: Day) -> Vec<Month> {
    let pieces = pieces(purpose);
    let mut found: Vec<Month> = Vec::new();
    let mut run = Run::default();
    for (index, piece) in pieces.iter().enumerate() {
        let before = |steps: usize| index.checked_sub(steps).and_then(|at| pieces.get(at)).map_or("", String::as_str);
        let follows = |words: &str| is(&fold(before(1)), words);
        let is_documents = |word: &str| word == "№" || is(&fold(word), OF_A_DOCUMENT);
        let ends_span = before(1) == "-" || follows("по|до");
        if let Some(number) = month_number(&fold(piece)) {
            // `5 березня` is a day.
            if before(1).parse::<u8>().is_err() && !follows("від|от") {
                run.is_led |= follows("за|for|у|в|на|аванс|е|ен|енерг*|електроенерг*");
                run.months.push((number, ends_span));
            }
        } else if !is(&fold(piece), "|і|й|та|и|and|по|міс*") {
            std::mem::take(&mut run).close(year(piece), paid_on, &mut found);
            if !is_documents(before(1)) {
                let named = in_digits(piece, follows("за|for|період"));
                found.extend(named.first().into_iter().flat_map(|last| listed_before(&pieces[..index], *last)));
                found.extend(named);
            }
            if ends_span && !is_documents(before(3)) {
                let span = day(before(2)).zip(day(piece)).map(|(from, until)| from.month().through(until.month()));
                found.extend(span.into_iter().flatten());
            }
        }
    }
    run.close(None, paid_on, &mut found);
    let near = (paid_on.month() - 60).max(Day::FIRST.month())..=(paid_on.month() + 12).min(Day::LAST.month());
    found.retain(|month| near.contains(month));
    found.sort_unstable();
    found.dedup();
    found
}

/// The months whose bare numbers stand between `за` and `last`, as in `за 01, 02.2024`.
fn listed_before(pieces: &[String], last: Month) -> Vec<Month> {
    let mut months = Vec::new();
    for piece in pieces.iter().rev().filter(|piece| !is(&fold(piece), "|і|й|та|и|and")) {
        match piece.parse::<u32>() {
            Ok(number @ 1..=12) => months.push(last - ((last.number() + 12 - number) % 12) as i32),
            _ if is(&fold(piece), "за|for|період") => return months,
            _ => break,
        }
    }
    Vec::new()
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

/// Months named one after another, which share the year after the last.
#[derive(Default)]
struct Run {
    /// Each month's number, and whether a dash leads to it.
    months: Vec<(u32, bool)>,
    /// It follows a word such as `за`. With neither that nor a year, `Березень` may be a firm.
    is_led: bool,
}

impl Run {
    /// Dates the months from the last one backwards, so that `грудень-січень 2024` starts in 2023.
    fn close(self, year: Option<i32>, paid_on: Day, found: &mut Vec<Month>) {
        let mut limit = year.and_then(|year| Month::new(year, 12)).unwrap_or(paid_on.month() + 2);
        let (earlier, mut span_end) = (found.last().copied(), None);
        for (number, ends_span) in self.months.into_iter().rev().filter(|_| self.is_led || year.is_some()) {
            let month = limit - ((limit.number() + 12 - number) % 12) as i32;
            found.extend(month.through(span_end.unwrap_or(month)));
            (limit, span_end) = (month, ends_span.then_some(month));
        }
        found.extend(earlier.zip(span_end).into_iter().flat_map(|(first, last)| first.through(last)));
    }
}

/// The words of a purpose that may be a contract's or an invoice's number, each also in its look-alike spellings.
pub fn tokens(purpose: &str) -> Vec<String> {
    let dashed = purpose.replace(['–', '—', '‑', '−'], "-");
    let mut found: Vec<String> = Vec::new();
    // A dash between spaces may be inside a number, or after it.
    for text in [dashed.replace(" - ", "-"), dashed] {
        let mut lead = Lead::default();
        for whole in numbered_words(&text) {
            let word = without_abbreviations(whole);
            let bare = without_lead(word);
            lead.follow(if is_number(bare) { whole.strip_suffix(bare).unwrap_or_default() } else { whole });
            let counts = |number: &&str| is_number(number) && (lead.is_contracts || !may_be_anything(number));
            for spelling in [word, bare].into_iter().filter(counts).flat_map(spellings) {
                if !found.contains(&spelling) {
                    found.push(spelling);
                }
            }
        }
    }
    found
}

/// `20`, `20/1` or `15-А` is as likely a house, an order or a rate of VAT.
fn may_be_anything(number: &str) -> bool {
    let is_digit = |sign: char| sign.is_ascii_digit();
    number.chars().all(is_digit) || number.starts_with(is_digit) && number.chars().count() <= 5
}

/// Whether the words so far lead to a contract's number, as `згідно з договором про постачання №` does.
#[derive(Default)]
struct Lead {
    is_contracts: bool,
    last: String,
}

impl Lead {
    fn follow(&mut self, text: &str) {
        const BETWEEN: &str =
            "n|no|номер*|про|на|постач*|поставк*|купівлі|продажу|електр*|ел|е|ен|енерг*|споживач*|і|й|та|и|and";
        for word in words(text) {
            // A personal account (особовий рахунок) bears the contract's number.
            let is_account = is(&self.last, "о|ос|особ*") && is(&word, "р|рах*");
            self.is_contracts = is_account
                || is(&word, "дог|догов*|угод*|контракт*|contract*|agreement")
                || self.is_contracts && is(&word, BETWEEN);
            self.last = word;
        }
    }
}

/// The words of a text, less amounts and the days and years beside a month's name.
fn numbered_words(text: &str) -> Vec<&str> {
    let all: Vec<&str> = text.split(|sign: char| !sign.is_alphanumeric() && !"-_./%,".contains(sign)).collect();
    let word = |index: Option<usize>| index.and_then(|index| all.get(index)).map_or(String::new(), |word| fold(word));
    let is_figure = |index: usize, figure: &str| {
        let (before, after) = (word(index.checked_sub(1)), word(Some(index + 1)));
        is_amount(figure)
            || is(&after, "грн|uah|квт*")
            || all.get(index + 1).is_some_and(|after| after.starts_with('%'))
            || month_number(&before).is_some() && figure.get(..4).and_then(year).is_some() && !figure.contains('-')
            || month_number(&after).is_some() && is(&before, "від|от")
    };
    let words = all.iter().enumerate().filter(|(index, word)| !is_figure(*index, word));
    words
        .flat_map(|(_, word)| word.split(','))
        .map(|word| word.trim_matches(|sign: char| !sign.is_alphanumeric()))
        .collect()
}

/// As typed, in capitals, in Latin letters and in Cyrillic ones.
pub fn spellings(number: &str) -> [String; 4] {
    let upper = number.to_uppercase();
    let respelled = |twins: [(char, char); 13]| {
        upper.chars().map(|sign| twins.iter().find(|pair| pair.0 == sign).map_or(sign, |pair| pair.1)).collect()
    };
    [number.to_owned(), upper.clone(), respelled(TWINS), respelled(TWINS.map(|(cyrillic, latin)| (latin, cyrillic)))]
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

/// The number in `зг.дог.K-17`.
fn without_abbreviations(word: &str) -> &str {
    let is_abbreviation = |lead: &str| {
        lead.chars().all(char::is_alphabetic)
            && (is(&fold(lead), OF_A_DOCUMENT) || is(&fold(lead), "зг|згідно|по|ф|енерг*|ел"))
    };
    let mut rest = word;
    while let Some((_, after)) = rest.split_once('.').filter(|(lead, _)| is_abbreviation(lead)) {
        rest = after;
    }
    rest
}

/// The number in `N17` or `рах2024-000017`.
fn without_lead(word: &str) -> &str {
    let digits = word.trim_start_matches(char::is_alphabetic);
    let lead = word.strip_suffix(digits).unwrap_or_default();
    if digits.starts_with(|sign: char| sign.is_ascii_digit()) && is(&fold(lead), OF_A_DOCUMENT) { digits } else { word }
}
