//! What the free text of a payment's purpose says.

mod months;
mod numbers;

use dohovir_domain::Day;

pub use self::months::months;
pub use self::numbers::{spellings, tokens};
use super::words::{fold, is, month_number};

/// Words after which a date or a number is a document's, and not a billing month.
const OF_A_DOCUMENT: &str = "від|от|n|no|номер|дог*|угод*|контракт*|рах*|акт*|сч*|invoice|contract|dated|сума|сумі";
const CONTRACT: &str = "дог|догов*|угод*|контракт*|contract*|agreement";
/// Words that may stand between one for a contract and its number.
const OF_A_TITLE: &str = "n|no|номер*|про|на|постач*|поставк*|купівлі|продажу|електр*|ел|е|ен|енерг*|споживач*";
const AND: &str = "і|й|та|и|and";
const MEASURE: &str = "грн|uah|квт*";

fn year(piece: &str) -> Option<i32> {
    piece.parse().ok().filter(|year| (2000..2100).contains(year))
}

fn day(piece: &str) -> Option<Day> {
    piece.parse().ok().filter(|_| piece.contains('.'))
}

/// Whether three words in a row end in a date, as `договір 5 березня` does, and `договір 5 бер.` and `№ 5 березня` do not.
fn is_day_and_month([lead, number, month]: [&str; 3]) -> bool {
    if !number.parse().is_ok_and(|day: u8| (1..=31).contains(&day)) || month_number(&fold(month)).is_none() {
        return false;
    }
    let ends = |endings: &[&str]| endings.iter().any(|ending| month.to_lowercase().ends_with(ending));
    match fold(lead) {
        _ if is_number_sign(lead) => false,
        lead if is(&lead, "від|от") => true,
        lead if is(&lead, CONTRACT) => ends(&["ня", "го", "ада", "ря", "ля", "та", "ая"]),
        _ => !ends(&["нь", "ий", "ад", "рь", "ль"]),
    }
}

fn is_number_sign(word: &str) -> bool {
    word == "№" || is(&fold(word), "n|no|номер")
}
