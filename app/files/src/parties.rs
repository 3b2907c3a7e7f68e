//! A consumer's application, and the reading of a TOML file key by key.

use std::collections::BTreeMap;
use std::ops::Range;
use std::str::FromStr;

use dohovir_domain::offer::read_toml;
use dohovir_domain::{Application, Circumstances, Consumer, Grid, Invalid, Site, Text, say};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::words::{free_text, tax_code, yes_or_no};
use super::{FileError, Input, Place, text};
use crate::email;

pub fn application(input: &Input) -> Result<(Application, Circumstances), FileError> {
    let text = text(input)?;
    let mut top = Document { input, text: &text }.parse()?;
    top.allow("contract offer start distribution_until signed running_since term_until consumer terms site")?;
    let application = Application {
        contract: top.need("contract", str::parse)?,
        offer: top.need("offer", str::parse)?,
        start: top.need("start", str::parse)?,
        distribution_until: top.get("distribution_until", str::parse)?,
        consumer: consumer(top.section("consumer")?.ok_or_else(|| top.lacks("[consumer]"))?)?,
        terms: top.section("terms")?.map(Section::pairs).transpose()?.unwrap_or_default(),
        sites: top.sections("site")?.into_iter().map(site).collect::<Result<_, _>>()?,
    };
    let mut circumstances = Circumstances::default();
    circumstances.signed = top.get("signed", str::parse)?;
    circumstances.running_since = top.get("running_since", str::parse)?;
    circumstances.term_until = top.get("term_until", str::parse)?;
    if application.sites.is_empty() { Err(top.lacks("[[site]]")) } else { Ok((application, circumstances)) }
}

fn consumer(mut keys: Section) -> Result<Consumer, FileError> {
    keys.allow("name code annual_kwh household protected has_debts email address")?;
    Ok(Consumer {
        name: keys.need("name", free_text)?,
        code: keys.need("code", tax_code)?,
        annual_kwh: keys.get("annual_kwh", str::parse)?,
        household: keys.get("household", yes_or_no)?.unwrap_or(false),
        protected: keys.get("protected", yes_or_no)?.unwrap_or(false),
        has_debts: keys.get("has_debts", yes_or_no)?.unwrap_or(false),
        email: keys.get("email", email::list)?,
        address: keys.get("address", free_text)?,
    })
}

fn site(mut keys: Section) -> Result<Site, FileError> {
    keys.allow(
        "eic group grid distribution address points disconnected owned_or_used distribution_contract fit_meter",
    )?;
    let usual = Site::new(keys.need("eic", str::parse)?, keys.need("group", str::parse)?);
    Ok(Site {
        grid: keys.get("grid", str::parse)?.unwrap_or(Grid::Dso),
        distribution: keys.get("distribution", str::parse)?,
        address: keys.get("address", free_text)?,
        points: keys.list("points", free_text)?,
        disconnected: keys.get("disconnected", yes_or_no)?.unwrap_or(usual.disconnected),
        owned_or_used: keys.get("owned_or_used", yes_or_no)?.unwrap_or(usual.owned_or_used),
        distribution_contract: keys.get("distribution_contract", yes_or_no)?.unwrap_or(usual.distribution_contract),
        fit_meter: keys.get("fit_meter", yes_or_no)?.unwrap_or(usual.fit_meter),
        ..usual
    })
}

#[derive(Clone, Copy)]
pub(crate) struct Document<'a> {
    pub input: &'a Input,
    pub text: &'a str,
}

impl<'a> Document<'a> {
    pub fn parse(self) -> Result<Section<'a>, FileError> {
        let keys = read_toml(self.text).map_err(|mistakes| self.input.place().mistakes(mistakes))?;
        Ok(Section { document: self, span: None, keys })
    }

    fn at(self, span: Option<Range<usize>>) -> Place {
        let lines_before =
            |span: Range<usize>| self.text.bytes().take(span.start).filter(|byte| *byte == b'\n').count();
        Place { row: span.map(|span| lines_before(span) as u64 + 1), keyed: true, ..self.input.place() }
    }
}

/// A table of a document, whose keys are taken one by one.
pub(crate) struct Section<'a> {
    document: Document<'a>,
    span: Option<Range<usize>>,
    keys: DeTable<'a>,
}

impl<'a> Section<'a> {
    pub fn allow(&self, known: &str) -> Result<(), FileError> {
        let unknown = self.keys.keys().find(|key| !known.split(' ').any(|name| name == key.get_ref()));
        let Some(key) = unknown else { return Ok(()) };
        let known = Text::list(known.split(' '));
        Err(self.document.at(Some(key.span())).in_column(key.get_ref().as_ref()).error(say!(
            "there is no such key here; the keys are {known}",
            "такого ключа тут немає; можливі ключі: {known}"
        )))
    }

    fn lacks(&self, key: &str) -> FileError {
        self.document.at(self.span.clone()).error(say!("`{key}` is missing or empty", "«{key}» не вказано"))
    }

    fn error(&self, key: &str, value: &Spanned<DeValue>, cause: Text) -> FileError {
        self.document.at(Some(value.span())).in_column(key).error(cause)
    }

    /// Any single value is read from its text, so a date or a code may be written with or without quotes.
    fn read<T>(
        &self,
        key: &str,
        value: &Spanned<DeValue>,
        read: impl Fn(&str) -> Result<T, Invalid>,
    ) -> Result<T, FileError> {
        let text = match value.get_ref() {
            DeValue::String(text) => text.trim().to_owned(),
            DeValue::Array(_) | DeValue::Table(_) => {
                return Err(self.error(key, value, say!("one value is needed here", "тут потрібне одне значення")));
            }
            _ => self.document.text.get(value.span()).unwrap_or_default().replace('_', ""),
        };
        read(&text).map_err(|invalid| self.error(key, value, invalid.0))
    }

    pub fn get<T>(&mut self, key: &str, read: impl Fn(&str) -> Result<T, Invalid>) -> Result<Option<T>, FileError> {
        let given =
            self.keys.remove(key).filter(|value| value.get_ref().as_str().is_none_or(|text| !text.trim().is_empty()));
        given.map(|value| self.read(key, &value, read)).transpose()
    }

    pub fn need<T>(&mut self, key: &str, read: impl Fn(&str) -> Result<T, Invalid>) -> Result<T, FileError> {
        self.get(key, read)?.ok_or_else(|| self.lacks(key))
    }

    /// The items of an array, or the one value that stands in its place.
    fn items(&mut self, key: &str) -> Vec<Spanned<DeValue<'a>>> {
        let value = self.keys.remove(key);
        match value.as_ref().and_then(|value| value.get_ref().as_array()) {
            Some(items) => items.to_vec(),
            None => value.into_iter().collect(),
        }
    }

    pub fn list<T>(&mut self, key: &str, read: impl Fn(&str) -> Result<T, Invalid>) -> Result<Vec<T>, FileError> {
        self.items(key).iter().map(|item| self.read(key, item, &read)).collect()
    }

    fn inner(&self, key: &str, value: &Spanned<DeValue<'a>>) -> Result<Section<'a>, FileError> {
        let keys = value.get_ref().as_table().ok_or_else(|| {
            self.error(key, value, say!("this must be a section, with keys under it", "тут має бути розділ із ключами"))
        })?;
        Ok(Section { document: self.document, span: Some(value.span()), keys: keys.clone() })
    }

    pub fn section(&mut self, key: &str) -> Result<Option<Section<'a>>, FileError> {
        self.keys.remove(key).map(|value| self.inner(key, &value)).transpose()
    }

    fn sections(&mut self, key: &str) -> Result<Vec<Section<'a>>, FileError> {
        self.items(key).iter().map(|item| self.inner(key, item)).collect()
    }

    /// Each key with its value's text and its place, for a caller that knows the keys.
    pub fn texts(self) -> Result<Vec<(String, String, Place)>, FileError> {
        let text = |key: &str, value: &Spanned<DeValue>| {
            let place = self.document.at(Some(value.span())).in_column(key);
            Ok((key.to_owned(), self.read(key, value, |text| Ok(text.to_owned()))?, place))
        };
        self.keys.iter().map(|(key, value)| text(key.get_ref(), value)).collect()
    }

    fn pairs<K: FromStr<Err = Invalid> + Ord, V: FromStr<Err = Invalid>>(self) -> Result<BTreeMap<K, V>, FileError> {
        let pair = |key: &str, value| self.read(key, value, |text| Ok((key.parse()?, text.parse()?)));
        self.keys.iter().map(|(key, value)| pair(key.get_ref(), value)).collect()
    }
}
