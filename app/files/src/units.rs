//! The units that headers, titles and cells name.

use dohovir_domain::{Energy, Invalid, Text, say};
use rust_decimal::{Decimal, RoundingStrategy};

use crate::date;
use crate::options::Unit;
use crate::vocabulary::senses::Sense;
pub use crate::vocabulary::units::Currency;
use crate::vocabulary::units::{self as names, CURRENCIES, ENERGY, MILLION, THOUSAND, VAT};
use crate::words::{fold, is, words};

/// What a text says of units, and the rest of it.
#[derive(Clone, Debug, Default)]
pub struct Units {
    pub energy: Option<Unit>,
    /// It says kW or MW, which in a header is a slip for kWh or MWh, and in a title is a capacity.
    pub is_power: bool,
    pub currency: Option<Currency>,
    /// It says thousands or millions, and not of a unit that is known.
    pub has_odd_scale: bool,
    /// It speaks of VAT, and does not say that VAT is left out.
    pub with_vat: bool,
    pub vat: Option<Sense>,
    /// The other words, folded and joined.
    pub rest: String,
}

/// What a table's figures are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Energy,
    Price,
    Money,
    /// A percentage or a factor.
    Ratio,
}

impl Units {
    pub fn of(text: &str) -> Units {
        let vat = vat_in(text);
        let mut units = Units { with_vat: matches!(vat, Some(Sense::WithVat | Sense::Vat)), vat, ..Units::default() };
        let spelled = text.replace('€', " eur ").replace('$', " usd ").replace('₴', " uah ");
        let spelled = spelled.replace('£', " gbp ").replace('₽', " rub ").replace("10³", " thousand ");
        let spelled = spelled.replace(" '000", " thousand ").replace(" ’000", " thousand ");
        let (mut words, mut scale) = (words(&spelled).peekable(), None);
        while let Some(word) = words.next() {
            if let Some(unit) = energy(&word) {
                let has_hours = words.next_if(|next| is(next, names::HOURS)).is_some();
                units.is_power = !has_hours && is(&word, names::POWER);
                units.energy = match (scale, unit) {
                    (None, unit) => Some(unit),
                    (Some(Currency::ThousandHryvnias), Unit::Kwh) => scale.take().and(Some(Unit::Mwh)),
                    _ => None,
                };
            } else if let Some(named) = currency(&word) {
                words.next_if(|next| is(next, "per|за"));
                let named = if named == Currency::Hryvnia { scale.take().unwrap_or(named) } else { named };
                // `грн. коп.` is hryvnias with their kopecks.
                units.currency = units.currency.filter(|_| named != Currency::Foreign).or(Some(named));
            } else if is(&word, THOUSAND)
                || word == "1000" && words.peek().is_some_and(|next| energy(next).is_some() || currency(next).is_some())
            {
                scale = Some(Currency::ThousandHryvnias);
            } else if is(&word, MILLION) {
                scale = Some(Currency::MillionHryvnias);
            } else if is_clock_word(&word) {
                while words.next_if(|next| next.starts_with(|sign: char| sign.is_ascii_digit())).is_some() {}
            } else if !is(&word, "з|із|с|with|incl|including|без|excl|without|net")
                || words.next_if(|next| is(next, VAT)).is_none()
            {
                units.rest.push_str(&word);
            }
        }
        Units { has_odd_scale: scale.is_some(), ..units }
    }

    /// What a title says of the table's own figures.
    pub fn of_title(text: &str, measure: Measure) -> Units {
        let units = if states_a_figure(text) { Units::default() } else { Units::of(text) };
        let Units { energy, currency, has_odd_scale, .. } = units;
        match measure {
            Measure::Price => Units { energy: currency.and(energy), currency, ..Units::default() },
            Measure::Energy if currency.is_none() && !units.is_power => Units { energy, ..Units::default() },
            Measure::Money if energy.is_none() => Units { currency, has_odd_scale, ..Units::default() },
            _ => Units::default(),
        }
    }

    /// Whether the text is a unit and nothing else.
    pub fn is_bare(&self) -> bool {
        self.rest.is_empty() && (self.energy.is_some() || self.currency.is_some())
    }

    pub fn name(&self, measure: Measure) -> Option<Text> {
        let money = match self.currency.unwrap_or(Currency::Hryvnia) {
            Currency::Hryvnia | Currency::Foreign => say!("UAH", "грн"),
            Currency::Kopeck => say!("kopecks", "коп."),
            Currency::ThousandHryvnias => say!("thousand UAH", "тис. грн"),
            Currency::MillionHryvnias => say!("million UAH", "млн грн"),
        };
        let per = self.energy.unwrap_or(Unit::Mwh).name();
        match measure {
            Measure::Energy => self.energy.map(Unit::name),
            Measure::Price => Some(say!("{money}/{per}", "{money:#}/{per:#}")),
            Measure::Money => Some(money),
            Measure::Ratio => None,
        }
    }
}

pub fn is_unit_word(word: &str) -> bool {
    energy(word).is_some()
        || currency(word).is_some()
        || is_clock_word(word)
        || [names::HOURS, names::KYIV, THOUSAND, MILLION, VAT].iter().any(|list| is(word, list))
}

fn is_clock_word(word: &str) -> bool {
    is(word, names::UTC) || is(word, names::CENTRAL_EUROPE) || is(word, "eet|eest")
}

/// In `Заявлено 850 МВт·год` and `Заявлено, МВт·год: 850` the unit is that figure's.
pub fn states_a_figure(text: &str) -> bool {
    let pieces: Vec<&str> = text.split_whitespace().collect();
    let is_figure = |piece: &str| {
        piece.ends_with(|sign: char| sign.is_ascii_digit())
            && piece.chars().all(|sign| sign.is_ascii_digit() || ",.".contains(sign))
            && date::years_in(piece).is_empty()
            && date::named_in(piece) == Default::default()
    };
    let is_unit = |word: &str| energy(word).is_some() || currency(word).is_some() || is(word, "тис|млн|год");
    // `за 1 кВт·год` is a price's unit, and an account's long number is no figure.
    let counts = |piece: &str| piece != "1" && piece.len() < 14 && is_figure(piece);
    let leads = |pair: &[&str]| counts(pair[0]) && words(pair[1]).next().is_some_and(|word| is_unit(&word));
    let trails = |[unit, last]: &[&str; 2]| counts(last) && words(unit).any(|word| is_unit(&word));
    pieces.windows(2).any(leads) || pieces.last_chunk().is_some_and(trails)
}

/// None if the text does not speak of VAT, or only of who pays it.
fn vat_in(text: &str) -> Option<Sense> {
    let mut words: Vec<String> = words(&text.replace('+', " plus ")).collect();
    let spells_it = |four: &[String]| four.iter().zip(names::VAT_IN_FULL).all(|(word, choices)| is(word, choices));
    if let Some(start) = words.windows(names::VAT_IN_FULL.len()).position(spells_it) {
        words.splice(start..start + names::VAT_IN_FULL.len(), [fold("vat")]);
    }
    let (before, [_, after @ ..]) = words.split_at(words.iter().position(|word| is(word, VAT))?) else { return None };
    let follows = |choices: &str| before.iter().rev().take(3).any(|word| is(word, choices));
    let leads = |choices: &str| after.first().is_some_and(|word| is(word, choices));
    match () {
        () if follows("платник*|плательщик*") => None,
        () if follows(names::BEFORE_VAT_LEFT_OUT) || leads(names::AFTER_VAT_LEFT_OUT) => Some(Sense::WithoutVat),
        () if follows(names::BEFORE_VAT_INCLUDED) || leads("inc*|включ*") => Some(Sense::WithVat),
        () => Some(Sense::Vat),
    }
}

fn energy(word: &str) -> Option<Unit> {
    ENERGY.into_iter().find_map(|(unit, names)| is(word, names).then_some(unit))
}

fn currency(word: &str) -> Option<Currency> {
    CURRENCIES.into_iter().find_map(|(currency, names)| is(word, names).then_some(currency))
}

pub fn in_hryvnias(amount: Decimal, currency: Option<Currency>) -> Result<Decimal, Invalid> {
    let factor = match currency {
        None | Some(Currency::Hryvnia) => return Ok(amount),
        Some(Currency::Kopeck) => Decimal::new(1, 2),
        Some(Currency::ThousandHryvnias) => Decimal::ONE_THOUSAND,
        Some(Currency::MillionHryvnias) => Decimal::from(1_000_000),
        Some(Currency::Foreign) => return Err(Invalid(not_hryvnias())),
    };
    scaled(amount, factor).map(|hryvnias| hryvnias.normalize())
}

pub fn not_hryvnias() -> Text {
    say!(
        "sums and prices must be in hryvnias, and the file names another currency",
        "суми й ціни мають бути в гривнях, а у файлі названо іншу валюту"
    )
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

    pub(crate) fn name(self) -> Text {
        match self {
            Unit::Wh => say!("Wh", "Вт·год"),
            Unit::Kwh => say!("kWh", "кВт·год"),
            Unit::Mwh => say!("MWh", "МВт·год"),
        }
    }
}

/// The one unit that a file and the flags name between them.
pub fn agreed<T: Copy + PartialEq>(named: impl IntoIterator<Item = Option<T>>) -> Result<Option<T>, Invalid> {
    let mut named = named.into_iter().flatten();
    let first = named.next();
    if named.all(|unit| Some(unit) == first) {
        return Ok(first);
    }
    Err(Invalid(say!(
        "two different units are named for these values, in the file or with --unit or --money; keep the right one, or pass over the wrong one with --ignore",
        "для цих значень названо дві різні одиниці, у файлі чи через --unit або --money; залиште правильну або пропустіть хибну через --ignore"
    )))
}

pub fn scaled(value: Decimal, factor: Decimal) -> Result<Decimal, Invalid> {
    value.checked_mul(factor).ok_or_else(|| Invalid(say!("{value} is too large", "число {value} завелике")))
}

/// `may_round` is what `--round` says.
pub fn to_energy(kwh: Decimal, may_round: bool) -> Result<Energy, Invalid> {
    if kwh.scale() <= 3 || kwh.is_sign_negative() {
        return Energy::from_kwh(kwh);
    }
    let rounded = kwh.round_dp_with_strategy(3, RoundingStrategy::MidpointAwayFromZero);
    // Anything nearer is the noise of binary arithmetic, as in 933.1369999999999.
    if (kwh - rounded).abs() >= Decimal::new(1, 9) && !may_round {
        return Err(Invalid(say!(
            "{kwh} kWh is finer than 0.001 kWh; to round each volume to that, add --round",
            "обсяг {kwh} кВт·год точніший за 0,001 кВт·год; щоб округлити кожен обсяг до цієї точності, додайте --round",
            kwh = kwh.normalize()
        )));
    }
    Energy::from_kwh(rounded)
}
