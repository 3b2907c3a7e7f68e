//! All that a table says of a column of numbers. It exists only if all of that is understood.

use dohovir_domain::{Text, say};

use super::beside::Beside;
use super::column::Column;
use super::setting::{Setting, objection};
use crate::FileError;
use crate::clock::{self, Clock};
use crate::options::{MoneyUnit, Unit};
use crate::sheets::Row;
use crate::units::{self, Currency, Measure, Units, agreed};
use crate::vocabulary::senses::{CURRENCY, Sense};
use crate::wording::Wording;

pub struct Description {
    pub wanted: &'static Column,
    /// One column, or all those across.
    pub columns: Vec<usize>,
    pub measure: Measure,
    pub units: Units,
    pub beside: Vec<Beside>,
    /// Where the unit is from, if not from the header or a flag.
    pub note: Option<Text>,
    /// What the headings say, which outranks a cell beside them.
    known: Vec<Sense>,
}

/// What one number is in.
#[derive(Clone, Copy)]
pub struct Scale {
    pub energy: Option<Unit>,
    pub currency: Option<Currency>,
}

impl Description {
    /// `implied` is what the file's format has its sums in.
    pub fn of(
        setting: Setting,
        wanted: &'static Column,
        columns: Vec<usize>,
        measure: Measure,
        implied: Option<Currency>,
    ) -> Result<Description, FileError> {
        setting.check_senses(wanted, &columns)?;
        if let [only] = columns[..]
            && setting.header.across(only).is_none()
        {
            setting.check_words(wanted, only)?;
        }
        let (units, note) = units_of(setting, &columns, measure, implied)?;
        let beside = Beside::all(setting.header, wanted, &columns, measure);
        let known = setting.senses_of(&columns).into_iter().filter(|sense| *sense == Sense::Intake).collect();
        Ok(Description { wanted, columns, measure, units, beside, note, known })
    }

    /// A cell of the row that says one of these things, with its words.
    pub fn finding(&self, setting: Setting, row: &Row, senses: &[Sense]) -> Option<(usize, Sense, String)> {
        let stands = |(sense, _): &&(Sense, String)| {
            senses.contains(sense) && !sense.answers().iter().any(|answer| self.known.contains(answer))
        };
        self.beside.iter().find_map(|beside| {
            let (sense, words) = beside.said(row, setting.options)?.senses.iter().find(stands)?.clone();
            Some((beside.column, sense, words))
        })
    }

    /// What a row's number is in. `clock` is the one that the table's hours are read by, if it has hours.
    pub fn of_row(&self, setting: Setting, row: &Row, clock: Option<Clock>) -> Result<Scale, FileError> {
        let mut scale = Scale { energy: self.units.energy, currency: self.units.currency };
        let mut has_senses = false;
        for beside in &self.beside {
            let Some(said) = beside.said(row, setting.options) else { continue };
            has_senses |= !said.senses.is_empty();
            let is_other =
                |named: &Clock| clock.is_some_and(|own| own != *named) && setting.options.time_zone.is_none();
            let fault =
                said.fault.clone().or(said.clock.filter(is_other).map(|_| clock::unclear(row.cell(beside.column))));
            let own = Scale { energy: said.units.energy, currency: said.units.currency };
            let fault = fault.filter(|_| self.finding(setting, row, self.wanted.refuses).is_none());
            scale = fault
                .map_or_else(|| scale.and(own), Err)
                .map_err(|why| setting.at(row.number, beside.column).invalid(why))?;
        }
        // Whoever reads payments passes over a rejected row, and tells a refund from money in.
        let is_refused =
            |sense: &&Sense| self.measure != Measure::Money || !matches!(sense, Sense::Void | Sense::MoneyOut);
        let refused = || self.wanted.refuses.iter().filter(is_refused).copied().collect::<Vec<_>>();
        match has_senses.then(|| self.finding(setting, row, &refused())).flatten() {
            Some((column, sense, words)) => {
                Err(setting.at(row.number, column).error(objection(sense, &words, self.wanted)))
            }
            None => Ok(scale),
        }
    }
}

impl Scale {
    /// With what a cell says besides. The two may not differ.
    pub fn and(self, other: Scale) -> Result<Scale, dohovir_domain::Invalid> {
        if other.currency == Some(Currency::Foreign) {
            return Err(dohovir_domain::Invalid(units::not_hryvnias()));
        }
        Ok(Scale { energy: agreed([self.energy, other.energy])?, currency: agreed([self.currency, other.currency])? })
    }
}

/// The units in the headings and the flags, else those in the titles and the names.
fn units_of(
    setting: Setting,
    columns: &[usize],
    measure: Measure,
    implied: Option<Currency>,
) -> Result<(Units, Option<Text>), FileError> {
    let Setting { header, options, .. } = setting;
    if measure == Measure::Ratio {
        return Ok((Units::default(), None));
    }
    let place = || setting.at_header(columns.first().copied().unwrap_or(0));
    let own = || columns.iter().filter_map(|column| header.units.get(*column));
    // Above values across, the unit often stands in the corner.
    let corners = header.titles.iter().filter(|_| columns.len() > 1);
    let texts = header.above.iter().chain(corners).chain(setting.names());
    let mut around: Vec<(&String, Units)> =
        texts.map(|text| (text, Units::of_title(&options.heeded(text), measure))).collect();
    if header.found.iter().any(|(known, _)| known.headers() == CURRENCY) {
        around.retain(|(_, units)| units.currency != Some(Currency::Foreign));
    }
    let flagged = options.money.map(|unit| match unit {
        MoneyUnit::Hryvnias => Currency::Hryvnia,
        MoneyUnit::Kopecks => Currency::Kopeck,
        MoneyUnit::Thousands => Currency::ThousandHryvnias,
    });
    let near = || {
        let energy = agreed(own().map(|units| units.energy).chain([options.unit]))?;
        Ok((energy, agreed(own().map(|units| units.currency).chain([flagged, implied]))?))
    };
    let (energy, currency) = near().map_err(|invalid| place().invalid(invalid))?;
    // Titles may speak of other things too, so the header and the flags overrule them. Not so for sums, where
    // `грн` in a header and `тис. грн` in a title are both usual.
    let is_open = currency.is_none() || measure == Measure::Money && flagged.is_none();
    let scaled = around.iter().map(|(_, units)| units.currency).filter(|named| *named != Some(Currency::Hryvnia));
    let far = || {
        let energy = if energy.is_some() { energy } else { agreed(around.iter().map(|(_, units)| units.energy))? };
        Ok((energy, if is_open { agreed(scaled.clone().chain([currency]))? } else { currency }))
    };
    let (far_energy, far_currency) = far().map_err(|invalid| place().invalid(invalid))?;
    let gives = |units: &Units| {
        far_energy != energy && units.energy.is_some() || far_currency != currency && units.currency == far_currency
    };
    let source = around.iter().find(|(_, units)| gives(units)).map(|(text, _)| *text);
    if far_currency == Some(Currency::Foreign) {
        let (words, cause) = (
            source.cloned().unwrap_or_else(|| header.title(columns.first().copied().unwrap_or(0))),
            units::not_hryvnias(),
        );
        return Err(place().error(say!("{cause}: `{words}`", "{cause:#}: «{words}»")));
    }
    if let Some((text, _)) = around.iter().find(|(_, units)| units.has_odd_scale && is_open) {
        return Err(place().error(say!(
            "`{text}` speaks of thousands or millions, and not of what; say what the sums are in with --money",
            "у «{text}» ідеться про тисячі чи мільйони, але не сказано чого; вкажіть одиницю сум через --money"
        )));
    }
    if measure == Measure::Energy && options.unit.is_none() {
        check_titles_agree(setting, far_energy).map_err(|why| place().error(why))?;
    }
    let note = source.filter(|text| !header.titles.contains(text)).map(|text| {
        let flag = if measure == Measure::Money { "--money" } else { "--unit" };
        setting.input.place().note(say!(
            "the unit is taken from the title `{text}`; {flag} says otherwise",
            "одиницю взято з напису «{text}»; змінити її можна через {flag}"
        ))
    });
    let is_power = own().any(|units| units.is_power);
    Ok((Units { energy: far_energy, currency: far_currency, is_power, ..Units::default() }, note))
}

/// A title that speaks only of the volumes may not give them another unit than they are read in.
fn check_titles_agree(setting: Setting, read: Option<Unit>) -> Result<(), Text> {
    let (Setting { header, options, .. }, Some(read)) = (setting, read) else { return Ok(()) };
    let differs = |title: &&String| {
        let text = options.heeded(title);
        let named = Units::of(&text);
        let is_other = |unit: Unit| unit != read && !header.units.iter().any(|units| units.energy == Some(unit));
        let is_of_volumes = || {
            let wording = Wording::of_heading(&text);
            wording.unknown.is_empty() && !wording.has_any(&[Sense::Derived, Sense::Plan, Sense::Money, Sense::Total])
        };
        (named.energy.is_some_and(is_other) && !named.is_power || named.has_odd_scale && read != Unit::Mwh)
            && !units::states_a_figure(&text)
            && is_of_volumes()
    };
    header.above.iter().find(differs).map_or(Ok(()), |title| {
        Err(say!(
            "`{title}` names another unit than this header does; if the header is right, confirm it with --unit",
            "«{title}» називає іншу одиницю, ніж цей заголовок; якщо правильний заголовок, підтвердьте це через --unit"
        ))
    })
}
