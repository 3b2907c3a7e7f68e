//! A portfolio of applications, one row a site.

use std::collections::{BTreeMap, HashMap};

use dohovir_domain::{Application, Circumstances, Consumer, ContractId, Day, Invalid, Name, Price, Site, say};
use rust_decimal::Decimal;

use super::format::Format;
use super::options::Unit;
use super::table::unit::{Units, in_hryvnias, scaled};
use super::table::{Column, Form, Kind, Record, Table};
use super::words::{fold, free_text, is, tax_code, yes_or_no};
use super::{FileError, Input, Place, Read, ReadOptions, limits};
use crate::email;
use crate::vocabulary::columns::TERM;
use crate::vocabulary::senses::{CURRENCY, ENDED, STATUSES};
use crate::vocabulary::units::HRYVNIA;

pub(super) const CONTRACT: Column =
    Column::new(Kind::Text, "contract|договір|номер договору|договору|contract number|contract no|contract id|договор");
pub(super) const EIC_HEADERS: &str = "site|eic|eic*|код eic*|site eic|site code|site id|еіс*|площадка|код площадки|точка обліку|код точки*|об’єкт|код об’єкта";

const OFFER: Column = Column::new(Kind::Text, "offer|пропозиція|комерційна пропозиція");
const START: Column = Column::new(Kind::Date, "start|start date|початок*|дата початку*");
const UNTIL: Column = Column::new(Kind::Text, "distribution_until|розподіл до|договір розподілу до");
const SIGNED: Column =
    Column::new(Kind::Text, "signed|дата договору|дата укладення*|дата підписання*|укладено|підписано");
const RUNNING_SINCE: Column = Column::new(Kind::Text, "running_since|постачання триває з|діє з");
const TERM_UNTIL: Column = Column::new(Kind::Text, "term_until|строк дії до|строк дії|термін дії|діє до");
const NAME: Column =
    Column::new(Kind::Text, "name|consumer|consumer name|споживач|назва споживача|назва|найменування*");
const CODE: Column = Column::new(Kind::Text, "code|consumer code|код|єдрпоу*|код єдрпоу*|код за єдрпоу|рнокпп|edrpou");
const ANNUAL: Column = Column::new(Kind::Number, "annual|annual volume|річний обсяг*|річне споживання");
const HOUSEHOLD: Column = Column::new(Kind::Text, "household|побутовий*");
const PROTECTED: Column = Column::new(Kind::Text, "protected|захищений*");
const HAS_DEBTS: Column = Column::new(Kind::Text, "has_debts|має борги|борги|є борги");
const EMAIL: Column = Column::new(Kind::Text, "email|електронна пошта|ел. пошта|пошта");
const ADDRESS: Column = Column::new(Kind::Text, "address|адреса|адреса споживача|юридична адреса");
const EIC: Column = Column::new(Kind::Code, EIC_HEADERS);
const GROUP: Column = Column::new(Kind::Text, "group|група*");
const GRID: Column = Column::new(Kind::Text, "grid|мережа");
const DISTRIBUTION: Column = Column::new(Kind::Text, "distribution|розподіл|тариф розподілу|тариф на розподіл");
const SITE_ADDRESS: Column = Column::new(Kind::Text, "site_address|адреса об’єкта|адреса площадки");
const POINTS: Column = Column::new(Kind::Text, "points|точки|коди точок*");
const DISCONNECTED: Column = Column::new(Kind::Text, "disconnected|відключен*");
const OWNED: Column = Column::new(Kind::Text, "owned_or_used|право власності*");
const DISTRIBUTION_CONTRACT: Column = Column::new(Kind::Text, "distribution_contract|договір розподілу");
const FIT_METER: Column = Column::new(Kind::Text, "fit_meter|придатний лічильник");

const FORM: Form = Form {
    columns: &[
        &CONTRACT,
        &OFFER,
        &START,
        &UNTIL,
        &SIGNED,
        &RUNNING_SINCE,
        &TERM_UNTIL,
        &NAME,
        &CODE,
        &ANNUAL,
        &HOUSEHOLD,
        &PROTECTED,
        &HAS_DEBTS,
        &EMAIL,
        &ADDRESS,
        &POINTS,
        &EIC,
        &GROUP,
        &GRID,
        &DISTRIBUTION,
        &SITE_ADDRESS,
        &DISCONNECTED,
        &OWNED,
        &DISTRIBUTION_CONTRACT,
        &FIT_METER,
    ],
    plain: "`contract,offer,start,name,code,eic,group,distribution`",
    across_from: None,
    sheet: None,
    adds_up: true,
};

/// An application, with the place of its first row.
type Listed = (Place, Application, Circumstances);

/// The applications in the order of their first rows.
pub fn contracts(input: &Input, options: &ReadOptions) -> Result<Read<Vec<Listed>>, FileError> {
    input.at_most(limits::LIST_BYTES)?;
    let table = Table::open(input, Format::of(input, options)?, options, FORM)?;
    let numbers = table.need(&CONTRACT)?;
    for column in [&OFFER, &START, &NAME, &CODE, &EIC, &GROUP] {
        table.need(column)?;
    }
    let mut terms = Term::all(&table);
    let has_prices = terms.iter().any(|term| term.is_sure);
    if has_prices {
        table.check_titles(&TERM)?;
    }
    let mut applications: Vec<Listed> = Vec::new();
    let mut indexes: HashMap<ContractId, usize> = HashMap::new();
    let (mut rows, mut above) = (0, None);
    table.each(|record| {
        rows += 1;
        if rows > limits::LIST_ROWS {
            return Err(record.place().error(limits::too_many_rows()));
        }
        record.check_unread(STATUSES, |status| !is(status, ENDED))?;
        record.check_unread(CURRENCY, |currency| !has_prices || is(currency, HRYVNIA))?;
        let contract = number(record, numbers, above.take())?;
        above = Some(contract.clone());
        let index = *indexes.entry(contract.clone()).or_insert(applications.len());
        let earlier = applications.get(index);
        let cells = Cells { record, earlier: earlier.map(|(place, ..)| place) };
        let application = cells.application(contract, earlier.map(|(_, application, _)| application), &mut terms)?;
        let circumstances = cells.circumstances(earlier.map(|(.., circumstances)| circumstances))?;
        let site = cells.site()?;
        match applications.get_mut(index) {
            Some((_, earlier, _)) => earlier.sites.push(site),
            None => {
                applications.push((record.place(), Application { sites: vec![site], ..application }, circumstances))
            }
        }
        Ok(())
    })?;
    table.note_unread(|column| terms.iter().any(|term| term.column == column && term.is_used));
    Ok(table.finish(applications))
}

/// A row with nothing of a contract, as under merged cells, is a further site of the contract `above`.
fn number(record: Record, column: usize, above: Option<ContractId>) -> Result<ContractId, FileError> {
    let (table, text) = (record.table, record.text(column));
    let is_bare = [&CONTRACT, &OFFER, &START, &NAME, &CODE].iter().all(|own| record.filled(table.find(own)).is_none());
    if let Some(contract) = above.filter(|_| is_bare) {
        table.note_once("merged", || {
            record.place().note(say!(
                "this row names no contract and is read as a site of {contract}; any like it, of the contract above",
                "у цьому рядку немає договору, тож об’єкт віднесено до {contract}; у подібних рядках — до договору вище"
            ))
        });
        return Ok(contract);
    }
    if table.sheet().is_some() && text.parse::<Day>().is_ok_and(|day| day.to_string() == text) {
        return Err(record.at(column).error(say!(
            "`{text}` is a date, as Excel makes of a number like 5/1; format the column as text and type the number again",
            "«{text}» — це дата, на яку Excel перетворює номер на зразок 5/1; задайте стовпцю текстовий формат і введіть номер знову"
        )));
    }
    record.parse(column)
}

struct Cells<'a> {
    record: Record<'a>,
    /// The contract's first row, if this is a later one.
    earlier: Option<&'a Place>,
}

impl Cells<'_> {
    /// What the row says of its contract. A later row may leave that blank, but may not change it.
    fn application(
        &self,
        contract: ContractId,
        first: Option<&Application>,
        terms: &mut [Term],
    ) -> Result<Application, FileError> {
        let record = self.record;
        let consumer = first.map(|first| &first.consumer);
        let text = |column| record.read(column, free_text).map(Some);
        let addresses = |column| record.read(column, email::list).map(Some);
        let flag = |column| record.read(column, yes_or_no);
        let annual = |column: usize| {
            let unit = record.table.header.units.get(column).and_then(|units| units.energy);
            record.energy(column, unit.or(record.table.options.unit)).map(Some)
        };
        let mut prices = BTreeMap::new();
        for term in terms {
            if let Some(price) = term.read(record)? {
                self.same(term.column, first.map(|first| first.terms.get(&term.name) == Some(&price)))?;
                prices.insert(term.name.clone(), price);
            }
        }
        Ok(Application {
            contract,
            offer: self.needed(&OFFER, first.map(|first| &first.offer), |column| record.parse(column))?,
            start: self.needed(&START, first.map(|first| &first.start), |column| record.day(column))?,
            distribution_until: self.optional(&UNTIL, first.map(|first| &first.distribution_until), |column| {
                record.day(column).map(Some)
            })?,
            consumer: Consumer {
                name: self.needed(&NAME, consumer.map(|first| &first.name), |column| record.read(column, free_text))?,
                code: self.needed(&CODE, consumer.map(|first| &first.code), |column| record.read(column, tax_code))?,
                annual_kwh: self.optional(&ANNUAL, consumer.map(|first| &first.annual_kwh), annual)?,
                household: self.optional(&HOUSEHOLD, consumer.map(|first| &first.household), flag)?,
                protected: self.optional(&PROTECTED, consumer.map(|first| &first.protected), flag)?,
                has_debts: self.optional(&HAS_DEBTS, consumer.map(|first| &first.has_debts), flag)?,
                email: self.optional(&EMAIL, consumer.map(|first| &first.email), addresses)?,
                address: self.optional(&ADDRESS, consumer.map(|first| &first.address), text)?,
            },
            terms: prices,
            sites: Vec::new(),
        })
    }

    fn circumstances(&self, first: Option<&Circumstances>) -> Result<Circumstances, FileError> {
        let day = |column| self.record.day(column).map(Some);
        let mut stated = Circumstances::default();
        stated.signed = self.optional(&SIGNED, first.map(|first| &first.signed), day)?;
        stated.running_since = self.optional(&RUNNING_SINCE, first.map(|first| &first.running_since), day)?;
        stated.term_until = self.optional(&TERM_UNTIL, first.map(|first| &first.term_until), day)?;
        Ok(stated)
    }

    fn site(&self) -> Result<Site, FileError> {
        let (record, table) = (self.record, self.record.table);
        let usual = Site::new(record.parse(table.need(&EIC)?)?, record.parse(table.need(&GROUP)?)?);
        let points =
            |text: &str| text.split([' ', ',', ';', '\n']).filter(|code| !code.is_empty()).map(free_text).collect();
        Ok(Site {
            grid: self.given(&GRID, str::parse)?.unwrap_or(usual.grid),
            distribution: self.given(&DISTRIBUTION, str::parse)?,
            address: self.given(&SITE_ADDRESS, free_text)?,
            points: self.given(&POINTS, points)?.unwrap_or_default(),
            disconnected: self.given(&DISCONNECTED, yes_or_no)?.unwrap_or(usual.disconnected),
            owned_or_used: self.given(&OWNED, yes_or_no)?.unwrap_or(usual.owned_or_used),
            distribution_contract: self
                .given(&DISTRIBUTION_CONTRACT, yes_or_no)?
                .unwrap_or(usual.distribution_contract),
            fit_meter: self.given(&FIT_METER, yes_or_no)?.unwrap_or(usual.fit_meter),
            ..usual
        })
    }

    fn given<T>(&self, column: &Column, read: impl FnOnce(&str) -> Result<T, Invalid>) -> Result<Option<T>, FileError> {
        self.record.filled(self.record.table.find(column)).map(|column| self.record.read(column, read)).transpose()
    }

    fn needed<T: Default + PartialEq>(
        &self,
        column: &Column,
        first: Option<&T>,
        read: impl FnOnce(usize) -> Result<T, FileError>,
    ) -> Result<T, FileError> {
        if first.is_some() { self.optional(column, first, read) } else { read(self.record.table.need(column)?) }
    }

    fn optional<T: Default + PartialEq>(
        &self,
        column: &Column,
        first: Option<&T>,
        read: impl FnOnce(usize) -> Result<T, FileError>,
    ) -> Result<T, FileError> {
        let Some(column) = self.record.filled(self.record.table.find(column)) else { return Ok(T::default()) };
        let value = read(column)?;
        self.same(column, first.map(|first| *first == value))?;
        Ok(value)
    }

    fn same(&self, column: usize, is_same: Option<bool>) -> Result<(), FileError> {
        let Some(row) = self.earlier.and_then(|place| place.row).filter(|_| is_same == Some(false)) else {
            return Ok(());
        };
        Err(self.record.at(column).error(say!(
            "this differs from row {row}, the contract's first; its other rows must repeat it or leave it empty",
            "це значення відрізняється від рядка {row}, першого для цього договору; в інших рядках його треба повторити або не заповнювати"
        )))
    }
}

/// A column that may hold a price which the offer leaves blank. Offers name their terms freely.
struct Term {
    column: usize,
    name: Name,
    /// Its header shows that it is a price, so a cell that is not one is a fault.
    is_sure: bool,
    is_used: bool,
}

impl Term {
    fn all(table: &Table) -> Vec<Term> {
        let term = |(column, (title, units)): (usize, (&String, &Units))| {
            let name = title.split([',', '(', '[']).next()?.trim().to_lowercase().replace(' ', "_");
            let name = match fold(&name) {
                word if is(&word, "маржа") => "margin",
                word if is(&word, "маржа а") => "margin_a",
                word if is(&word, "маржа б") => "margin_b",
                _ => name.strip_prefix("terms.").unwrap_or(&name),
            };
            let is_sure = name.starts_with("margin") || units.currency.is_some() && units.energy.is_some();
            Some(Term { column, name: name.parse().ok()?, is_sure, is_used: is_sure })
        };
        let columns = table.header.titles.iter().zip(&table.header.units).enumerate();
        columns.filter(|(column, _)| !table.header.is_known(*column)).filter_map(term).collect()
    }

    fn read(&mut self, record: Record) -> Result<Option<Price>, FileError> {
        let Some(column) = record.filled(Some(self.column)) else { return Ok(None) };
        let text = record.text(column);
        self.is_used |= text.parse::<Price>().is_ok();
        if !self.is_sure && !self.is_used {
            return Ok(None);
        }
        let Units { energy, currency, with_vat, .. } =
            record.table.header.units.get(column).cloned().unwrap_or_default();
        if with_vat {
            return Err(record.table.at_header(column).error(say!(
                "these prices are with VAT, and a contract's terms must be without it",
                "ці ціни вказано з ПДВ, а ціни в умовах договору мають бути без ПДВ"
            )));
        }
        match currency.and(energy).filter(|_| !text.contains(char::is_alphabetic)) {
            Some(unit) => {
                let hryvnias = in_hryvnias(record.measure(column)?.0, currency);
                let per_mwh = hryvnias.and_then(|price| scaled(price, Decimal::ONE / Unit::in_mwh(unit)));
                record.checked(column, per_mwh.and_then(|price| format!("{price} UAH/MWh").parse())).map(Some)
            }
            None => record.parse(column).map(Some),
        }
    }
}
