//! A column that is not read, and whose cells may say what each row's number is: its unit, currency, status or kind.

use std::cell::{Ref, RefCell};

use dohovir_domain::{Invalid, say};

use super::column::Column;
use super::header::Header;
use crate::clock::Clock;
use crate::sheets::Row;
use crate::units::{self, Currency, Measure, Units};
use crate::vocabulary::banks::SETTLED;
use crate::vocabulary::senses::{CURRENCY, QUALIFIERS, STATUSES, Sense, UNITS};
use crate::vocabulary::units::HRYVNIA;
use crate::wording::Wording;
use crate::words::{fold, is, words};
use crate::{ReadOptions, number};

/// A cell that is longer is a name or a remark, unless its header says otherwise.
const LONGEST_LABEL: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Unit,
    Currency,
    Status,
    Kind,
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
        let beside = |(column, key): (usize, &String)| {
            let role = match () {
                () if is(key, UNITS) => Role::Unit,
                () if is(key, CURRENCY) && !has_currency && measure != Measure::Energy => Role::Currency,
                () if is(key, STATUSES) && wanted.refuses.contains(&Sense::Void) => Role::Status,
                () if is(key, QUALIFIERS) => Role::Kind,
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
            Role::Status => Some("status"),
            Role::Kind => Some("kind"),
            Role::Next | Role::Other => None,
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

    fn read(&self, text: &str) -> Said {
        let is_figure = number::Candidates::of(number::split_unit(text).0).any().is_some() && self.name().is_none();
        if text.is_empty() || is_figure || units::states_a_figure(text) {
            return Said::default();
        }
        let (wording, named) = (Wording::of_heading(text), Units::of(text));
        // Under any other header, only a cell that is understood whole is about the number.
        let is_about_it = self.name().is_some() || wording.unknown.is_empty();
        // A payment for what bears no VAT is still the whole payment.
        let is_tax = |sense: Sense| matches!(sense, Sense::WithVat | Sense::WithoutVat);
        let counts = |(sense, _): &(Sense, &str)| {
            (is_about_it || *sense == Sense::Export)
                && sense.describes_a_row()
                && !(is_tax(*sense) && self.measure == Measure::Money)
        };
        let senses: Vec<_> = wording.stated().filter(counts).map(|(sense, words)| (sense, words.to_owned())).collect();
        let fits = match self.measure {
            Measure::Energy => named.energy.is_some() && named.currency.is_none(),
            Measure::Price => named.energy.is_some() || named.currency.is_some(),
            Measure::Money => named.currency.is_some() && named.energy.is_none(),
            Measure::Ratio => true,
        } && !named.has_odd_scale;
        let not_known = || {
            Invalid(say!(
                "`{text}` is not understood, and it says what the row's number is; if it changes nothing, add --ignore \"{text}\"",
                "«{text}» не розпізнано, а воно вказує, чим є число в цьому рядку; якщо це нічого не змінює, додайте --ignore \"{text}\""
            ))
        };
        let is_settled = || words(text).any(|word| is(&word, SETTLED)) && !words(text).any(|word| is(&word, "не|not"));
        let units = match self.role {
            Role::Currency if is(&fold(text), HRYVNIA) => Ok(Units::default()),
            Role::Currency if !fits => Ok(Units { currency: Some(Currency::Foreign), ..Units::default() }),
            Role::Unit if !fits => Err(not_known()),
            Role::Unit | Role::Currency => Ok(named),
            Role::Status if self.measure == Measure::Money && senses.is_empty() && !is_settled() => Err(not_known()),
            Role::Next | Role::Kind if fits && named.is_bare() => Ok(named),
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
