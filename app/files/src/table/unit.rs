//! The units that headers, titles and cells name.

use dohovir_domain::{Invalid, say};
use rust_decimal::Decimal;

use super::date;
use crate::options::Unit;
use crate::words::{fold, is, words};

/// What a text says of units, and the rest of it.
#[derive(Clone, Debug, Default)]
pub struct Units {
    pub energy: Option<Unit>,
    /// It says kW or MW, which in a header is a slip for kWh or MWh, and in a title is a capacity.
    pub is_power: bool,
    /// A header marks energy that is not consumption: A−, or reactive energy.
    pub is_other_energy: bool,
    pub currency: Option<Currency>,
    /// It speaks of VAT, and does not say that VAT is left out.
    pub with_vat: bool,
    pub without_vat: bool,
    /// The other words, folded and joined.
    pub rest: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Currency {
    Hryvnia,
    Kopeck,
    Foreign,
}

impl Units {
    pub fn of(text: &str) -> Units {
        let vat = includes_vat(text);
        let mut units = Units { with_vat: vat == Some(true), without_vat: vat == Some(false), ..Units::default() };
        let mut words = words(text).peekable();
        let mut thousands = false;
        while let Some(word) = words.next() {
            if let Some(unit) = energy(&word) {
                let has_hours = words.next_if(|next| is(next, "год|годин|години|г|ч|h")).is_some();
                units.is_power = !has_hours && is(&word, "квт|мвт");
                units.energy = match (std::mem::take(&mut thousands), unit) {
                    (true, Unit::Kwh) => Some(Unit::Mwh),
                    (true, _) => None,
                    (false, unit) => Some(unit),
                };
            } else if let Some(currency) = currency(&word) {
                words.next_if(|next| is(next, "per|за"));
                units.currency = Some(currency);
            } else if is(&word, "тис|тыс|тисяч*|thousand*") {
                thousands = true;
            } else if !is(&word, "з|із|with|incl|including|без|excl|without|net")
                || words.next_if(|next| is(next, VAT)).is_none()
            {
                units.rest.push_str(&word);
            }
        }
        if thousands {
            units.rest.insert_str(0, "1000");
        }
        units
    }

    pub fn of_header(text: &str) -> Units {
        Units { is_other_energy: is_other_energy(text), ..Units::of(text) }
    }

    /// What a title says of the table's own prices or volumes.
    pub fn of_title(text: &str, is_price: bool) -> Units {
        match Units::of(text) {
            _ if states_a_figure(text) => Units::default(),
            units if is_price => Units { energy: units.currency.and(units.energy), ..units },
            Units { energy, currency: None, is_power: false, .. } => Units { energy, ..Units::default() },
            _ => Units::default(),
        }
    }
}

fn marks(text: &str) -> impl Iterator<Item = String> {
    text.split(|sign: char| !sign.is_alphanumeric() && !"+-−–".contains(sign))
        .filter(|piece| !piece.is_empty())
        .map(|piece| piece.replace(['−', '–'], "-").to_lowercase())
}

/// It says A+, in either alphabet, or `активна`.
pub fn names_consumption(text: &str) -> bool {
    marks(text).any(|mark| ["a+", "а+", "active"].contains(&mark.as_str()) || mark.starts_with("активн"))
}

/// It names A− or reactive energy, and not consumption too.
pub fn is_other_energy(text: &str) -> bool {
    let marks: Vec<String> = marks(text).collect();
    let is_other =
        |mark: &String| ["a-", "а-", "r+", "r-", "reactive"].contains(&mark.as_str()) || mark.starts_with("реактивн");
    let is_unit = |mark: &String| is(&fold(mark), "квар|кваргод|кварч|мвар|мваргод|kvar|kvarh|mvar|mvarh");
    // After a number, `квар.` is a quarter, or the unit of that figure alone.
    let is_number = |mark: &String| mark.chars().all(|sign| sign.is_ascii_digit() || "iіv".contains(sign));
    let has_unit = marks.iter().position(is_unit).is_some_and(|at| !marks[..at].last().is_some_and(is_number));
    (has_unit || marks.iter().any(is_other)) && !names_consumption(text)
}

/// In `Заявлено 850 МВт·год` and `Заявлено, МВт·год: 850` the unit is that figure's.
fn states_a_figure(text: &str) -> bool {
    let pieces: Vec<&str> = text.split_whitespace().collect();
    let is_figure = |piece: &str| {
        piece.ends_with(|sign: char| sign.is_ascii_digit())
            && piece.chars().all(|sign| sign.is_ascii_digit() || ",.".contains(sign))
            && date::years_in(piece).is_empty()
            && date::named_in(piece) == Default::default()
    };
    let is_unit = |word: &str| energy(word).is_some() || currency(word).is_some() || is(word, "тис|год");
    let leads = |pair: &[&str]| is_figure(pair[0]) && words(pair[1]).next().is_some_and(|word| is_unit(&word));
    let trails = |[unit, last]: &[&str; 2]| is_figure(last) && words(unit).any(|word| is_unit(&word));
    pieces.windows(2).any(leads) || pieces.last_chunk().is_some_and(trails)
}

const VAT: &str = "пдв|vat|ндс";

/// None if the text does not speak of VAT, or only of who pays it.
fn includes_vat(text: &str) -> Option<bool> {
    let words: Vec<String> = words(&text.replace('+', " plus ")).collect();
    let (before, [_, after @ ..]) = words.split_at(words.iter().position(|word| is(word, VAT))?) else { return None };
    let follows = |choices: &str| before.iter().rev().take(3).any(|word| is(word, choices));
    let is_left_out = follows("без|не|крім|окрім|плюс|plus|excl*|ex|without|net|before")
        || after.first().is_some_and(|word| is(word, "не|not|excl*|окремо|додатково|понад"));
    (!follows("платник*|плательщик*")).then_some(!is_left_out)
}

fn energy(word: &str) -> Option<Unit> {
    [(Unit::Kwh, "kwh|квт|квтг|квтгод|квтч"), (Unit::Mwh, "mwh|мвт|мвтг|мвтгод|мвтч"), (Unit::Wh, "wh|втгод")]
        .into_iter()
        .find_map(|(unit, names)| is(word, names).then_some(unit))
}

fn currency(word: &str) -> Option<Currency> {
    [(Currency::Hryvnia, "uah|грн|гривень"), (Currency::Kopeck, "коп|kop"), (Currency::Foreign, "eur|euro|usd|євро")]
        .into_iter()
        .find_map(|(currency, names)| is(word, names).then_some(currency))
}

impl Unit {
    pub(crate) fn in_kwh(self) -> Decimal {
        match self {
            Unit::Wh => Decimal::new(1, 3),
            Unit::Kwh => Decimal::ONE,
            Unit::Mwh => Decimal::ONE_THOUSAND,
        }
    }

    pub(crate) fn in_mwh(self) -> Decimal {
        self.in_kwh() / Decimal::ONE_THOUSAND
    }

    /// The one unit that a file and the flag name between them.
    pub(crate) fn agreed(named: impl IntoIterator<Item = Option<Unit>>) -> Result<Option<Unit>, Invalid> {
        let mut named = named.into_iter().flatten();
        let first = named.next();
        if named.all(|unit| Some(unit) == first) {
            return Ok(first);
        }
        Err(Invalid(say!(
            "two different units are named for these values, in the file or with --unit; keep the right one",
            "для цих значень названо дві різні одиниці, у файлі чи через --unit; залиште правильну"
        )))
    }
}

pub fn scaled(value: Decimal, factor: Decimal) -> Result<Decimal, Invalid> {
    value.checked_mul(factor).ok_or_else(|| Invalid(say!("{value} is too large", "число {value} завелике")))
}
