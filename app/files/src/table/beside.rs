//! A column that is not read, and whose cells may say what each row's number is: its unit, currency, status or kind.

use std::cell::{Ref, RefCell};

use dohovir_domain::{Invalid, say};

use super::column::Column;
use super::header::Header;
use crate::clock::Clock;
use crate::sheets::Row;
use crate::units::{self, Currency, Measure, Units};
use crate::vocabulary::banks::{INCOMING, OUTGOING, SETTLED};
use crate::vocabulary::senses::{
    COMPANIES, CURRENCY, DONE, OBIS, PARTIES, QUALIFIERS, REMARKS, SIDES, STATUSES, Sense, UNDONE, UNITS,
};
use crate::vocabulary::units::HRYVNIA;
use crate::wording::Wording;
use crate::words::{fold, is, words, yes_or_no};
use crate::{ReadOptions, number};

/// A cell that is longer is a name or a remark, unless its header says otherwise.
const LONGEST_LABEL: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Unit,
    Currency,
    Status,
    Kind,
    /// A yes or a no. The row stands if it is this one.
    Mark {
        stands: bool,
    },
    /// Debit or credit.
    Side,
    /// A meter's code for what it measures, such as `1-0:2.8.0`.
    Obis,
    /// A purpose, a name, an address or a comment.
    FreeText,
    /// It follows the numbers, where a unit often stands under no header.
    Next,
    Other,
}

pub struct Beside {
    pub column: usize,
    pub role: Role,
    measure: Measure,
    /// Texts repeat, so the last one is kept with what it says.
    last: RefCell<(String, Said)>,
}

#[derive(Default)]
pub struct Said {
    pub senses: Vec<(Sense, String)>,
    pub units: Units,
    pub clock: Option<Clock>,
    /// It is a unit, a currency or a status, and none that is known.
    pub fault: Option<Invalid>,
}

impl Beside {
    /// All such columns, for the numbers in `columns`.
    pub fn all(header: &Header, wanted: &Column, columns: &[usize], measure: Measure) -> Vec<Beside> {
        // A reader that takes the currency itself answers for it.
        let has_currency = header.found.iter().any(|(known, _)| known.headers() == CURRENCY);
        let is_payment = measure == Measure::Money && wanted.refuses.contains(&Sense::Void);
        let beside = |(column, key): (usize, &String)| {
            let role = match () {
                () if is(key, UNITS) => Role::Unit,
                () if is(key, CURRENCY) && !has_currency && measure != Measure::Energy => Role::Currency,
                () if is(key, STATUSES) && wanted.refuses.contains(&Sense::Void) => Role::Status,
                () if is(key, DONE) && is_payment => Role::Mark { stands: true },
                () if is(key, UNDONE) && is_payment => Role::Mark { stands: false },
                () if is(key, SIDES) && is_payment => Role::Side,
                () if is(key, OBIS) && measure == Measure::Energy => Role::Obis,
                () if is(key, QUALIFIERS) => Role::Kind,
                () if is(key, PARTIES) || is(key, REMARKS) => Role::FreeText,
                () if columns.iter().any(|values| values + 1 == column) => Role::Next,
                () => Role::Other,
            };
            Beside { column, role, measure, last: RefCell::default() }
        };
        let unheaded = String::new();
        let keys = header.keys.iter().chain([&unheaded]).enumerate();
        keys.filter(|(column, _)| !header.is_known(*column) && header.across(*column).is_none()).map(beside).collect()
    }

    pub fn name(&self) -> Option<&'static str> {
        match self.role {
            Role::Unit => Some("unit"),
            Role::Currency => Some("currency"),
            Role::Status | Role::Mark { .. } => Some("status"),
            Role::Kind | Role::Obis => Some("kind"),
            Role::Side => Some("direction"),
            Role::FreeText | Role::Next | Role::Other => None,
        }
    }

    /// None if the cell has nothing to say.
    pub fn said(&self, row: &Row, options: &ReadOptions) -> Option<Ref<'_, Said>> {
        let cell = row.cell(self.column);
        let is_label =
            || cell.len() <= LONGEST_LABEL && cell.contains(|sign: char| sign.is_alphabetic() || "€$".contains(sign));
        if matches!(cell, "" | "-" | "–" | "—") || self.name().is_none() && !is_label() {
            return None;
        }
        if self.last.borrow().0 != cell {
            self.last.replace((cell.to_owned(), self.read(options.heeded(cell).trim())));
        }
        Some(Ref::map(self.last.borrow(), |(_, said)| said))
    }

    /// What a yes, a no or a side of the account says of a payment, and a meter's code of a volume.
    fn read_code(&self, text: &str) -> Option<Said> {
        let says = |sense| Said { senses: vec![(sense, text.to_owned())], ..Said::default() };
        let unknown = || Said { fault: Some(not_known(text)), ..Said::default() };
        match self.role {
            Role::Mark { stands } => match yes_or_no(text) {
                Ok(mark) => Some(if mark == stands { Said::default() } else { says(Sense::Void) }),
                // Such a column may hold the day on which it happened.
                Err(_) if text.contains(char::is_alphabetic) && !is(&fold(text), SETTLED) => {
                    Wording::of_heading(text).states(&[Sense::Void]).is_none().then(unknown)
                }
                Err(_) => (!stands && text.contains(|sign| ('1'..='9').contains(&sign))).then(unknown),
            },
            Role::Side | Role::Kind if self.measure == Measure::Money && is(&fold(text), OUTGOING) => {
                Some(says(Sense::MoneyOut))
            }
            Role::Obis => match text.rsplit(':').next()?.split('.').collect::<Vec<_>>()[..] {
                ["1", _, _] | [_, _, "1", _, _, _] => Some(Said::default()),
                ["2", _, _] | [_, _, "2", _, _, _] => Some(says(Sense::Export)),
                _ => Some(unknown()),
            },
            Role::Side => Some(if is(&fold(text), INCOMING) { Said::default() } else { unknown() }),
            _ => None,
        }
    }

    /// Free text is never about a sum, and is about another number only if it is one term alone, such as `А−`.
    fn is_free(&self, text: &str, wording: &Wording) -> bool {
        let is_one_term = wording.stated().any(|(_, words)| fold(words) == fold(text));
        let is_company = self.name().is_none() && words(text).next().is_some_and(|word| is(&word, COMPANIES));
        is_company
            || self.role == Role::FreeText
                && (self.measure == Measure::Money || !is_one_term && !Units::of(text).is_bare())
    }

    fn read(&self, text: &str) -> Said {
        let is_figure = number::Candidates::of(number::split_unit(text).0).any().is_some() && self.name().is_none();
        if text.is_empty() || is_figure || units::states_a_figure(text) {
            return Said::default();
        }
        if let Some(said) = self.read_code(text) {
            return said;
        }
        let (wording, named) = (Wording::of_heading(text), Units::of(text));
        if self.is_free(text, &wording) {
            return Said::default();
        }
        // Under any other header, only a cell that is understood whole is about the number.
        let is_about_it = self.name().is_some() || wording.unknown.is_empty();
        // A payment for what bears no VAT is still the whole payment.
        let is_tax = |sense: Sense| matches!(sense, Sense::WithVat | Sense::WithoutVat);
        let counts = |(sense, _): &(Sense, &str)| {
            (is_about_it || *sense == Sense::Export && Wording::of_title(text).has(Sense::Export))
                && sense.describes_a_row()
                && !(is_tax(*sense) && self.measure == Measure::Money)
        };
        let senses: Vec<_> = wording.stated().filter(counts).map(|(sense, words)| (sense, words.to_owned())).collect();
        // A sentence under an unknown header may be a purpose, and is too little to drop a payment for.
        let drops = senses.iter().any(|(sense, _)| matches!(sense, Sense::Void | Sense::MoneyOut));
        if drops && self.measure == Measure::Money && self.name().is_none() && words(text).count() > 2 {
            return Said { fault: Some(not_known(text)), ..Said::default() };
        }
        let fits = match self.measure {
            Measure::Energy => named.energy.is_some() && named.currency.is_none(),
            Measure::Price => named.energy.is_some() || named.currency.is_some(),
            Measure::Money => named.currency.is_some() && named.energy.is_none(),
            Measure::Ratio => true,
        } && !named.has_odd_scale;
        let is_settled = || words(text).any(|word| is(&word, SETTLED)) && !words(text).any(|word| is(&word, "не|not"));
        let units = match self.role {
            Role::Currency if is(&fold(text), HRYVNIA) => Ok(Units::default()),
            Role::Currency if !fits => Ok(Units { currency: Some(Currency::Foreign), ..Units::default() }),
            Role::Unit if !fits => Err(not_known(text)),
            Role::Unit | Role::Currency => Ok(named),
            Role::Status if self.measure == Measure::Money && senses.is_empty() && !is_settled() => {
                Err(not_known(text))
            }
            Role::Next | Role::Kind | Role::FreeText if fits && named.is_bare() => Ok(named),
            Role::Other
                if named.is_bare() && named.currency == Some(Currency::Foreign) && self.measure == Measure::Price =>
            {
                Ok(named)
            }
            _ => Ok(Units::default()),
        };
        let clock = Clock::named_in(text).ok().flatten().filter(|_| is_about_it);
        Said { senses, clock, fault: units.clone().err(), units: units.unwrap_or_default() }
    }
}

pub fn not_known(text: &str) -> Invalid {
    Invalid(say!(
        "`{text}` is not understood, and it says what the row's number is; if it changes nothing, add --ignore \"{text}\"",
        "«{text}» не розпізнано, а воно вказує, чим є число в цьому рядку; якщо це нічого не змінює, додайте --ignore \"{text}\""
    ))
}
