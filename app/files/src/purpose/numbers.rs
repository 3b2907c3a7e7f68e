//! The numbers of contracts and invoices in a purpose.

use super::{AND, CONTRACT, MEASURE, OF_A_DOCUMENT, OF_A_TITLE, day, is_day_and_month, is_number_sign, year};
use crate::words::{TWINS, fold, is, month_number, words};

/// The words of a purpose that may be a contract's or an invoice's number, each also in its look-alike spellings.
pub fn tokens(purpose: &str) -> Vec<String> {
    let dashed = slashed(purpose).replace(['–', '—', '‑', '−'], "-").replace('№', " N ");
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

/// With `17\1` and `17 / 1` as `17/1`.
fn slashed(purpose: &str) -> String {
    let is_digit = |sign: char| sign.is_ascii_digit();
    let mut parts = purpose.split(['/', '\\']);
    let mut joined = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        // Before a date or a sum, a slash only parts two fields.
        let rest = part.trim_start().trim_start_matches(is_digit);
        let is_whole = !rest.strip_prefix(['.', ',']).is_some_and(|rest| rest.starts_with(is_digit));
        let is_inside = joined.trim_end().ends_with(is_digit) && part.trim_start().starts_with(is_digit) && is_whole;
        if is_inside {
            joined.truncate(joined.trim_end().len());
        }
        joined.extend(["/", if is_inside { part.trim_start() } else { part }]);
    }
    joined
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
    /// Only dates and sums have come since they did, so that another `№` is a contract's too.
    may_resume: bool,
    last: String,
}

impl Lead {
    fn follow(&mut self, text: &str) {
        for word in words(text) {
            // A personal account (особовий рахунок) bears the contract's number, and an addendum its own.
            let is_account = is(&self.last, "о|ос|особ*") && is(&word, "р|рах*");
            let is_contract = is(&word, CONTRACT) && !is(&self.last, "дод|додатков*|доп|дополнит*");
            let is_aside = is(&word, "від|от|р|року|на|суму|сума")
                || [MEASURE, AND].iter().any(|choices| is(&word, choices))
                || month_number(&word).is_some()
                || word.chars().all(|sign| sign.is_ascii_digit());
            self.is_contracts = is_account
                || is_contract
                || self.may_resume && is_number_sign(&word)
                || self.is_contracts && (is(&word, OF_A_TITLE) || is(&word, AND));
            self.may_resume = self.is_contracts || self.may_resume && is_aside;
            self.last = word;
        }
    }
}

/// The words of a text, less amounts and the days and years beside a month's name.
fn numbered_words(text: &str) -> Vec<&str> {
    let all: Vec<&str> = text.split(|sign: char| !sign.is_alphanumeric() && !"-_./%,".contains(sign)).collect();
    let word = |index: Option<usize>| index.and_then(|index| all.get(index)).copied().unwrap_or_default();
    let digits = |word: &str| word.bytes().take_while(u8::is_ascii_digit).count();
    let (mut kept, mut next_is_figure) = (Vec::new(), false);
    for (index, figure) in all.iter().copied().enumerate().rev() {
        let (before, after) = (word(index.checked_sub(1)), word(Some(index + 1)));
        // `№ 17` has an empty word after its sign.
        let lead = if before.is_empty() { word(index.checked_sub(2)) } else { before };
        // The `20` of `20 000,00`.
        let is_group = next_is_figure && digits(after) == 3 && !after.contains('%');
        let is_thousands =
            is_group && (1..=3).contains(&figure.len()) && digits(figure) == figure.len() && !is_number_sign(lead);
        next_is_figure = is_thousands || is_amount(figure) || is(&fold(after), MEASURE) || after.starts_with('%');
        let is_year =
            month_number(&fold(before)).is_some() && figure.get(..4).and_then(year).is_some() && !figure.contains('-');
        if !next_is_figure && !is_year && !is_day_and_month([lead, figure.trim_end_matches("-го"), after]) {
            kept.push(figure);
        }
    }
    let words = kept.into_iter().rev().flat_map(|word| word.split(','));
    words.map(|word| word.trim_matches(|sign: char| !sign.is_alphanumeric())).collect()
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
