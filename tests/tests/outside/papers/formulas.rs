//! Works a workbook's formulas out from its plain figures, as a spreadsheet would, with no look at cached results.

use std::collections::HashMap;
use std::path::Path;

use calamine::{Data, DataType, Range, Reader, Xlsx};

type Place = (u32, u32);

pub struct Book {
    /// Each sheet's values and formulas.
    pub sheets: HashMap<String, (Range<Data>, Range<String>)>,
}

impl Book {
    pub fn open(path: &Path) -> Book {
        let mut file: Xlsx<_> = calamine::open_workbook(path).unwrap();
        let names = file.sheet_names();
        let read = |name: String| {
            (name.clone(), (file.worksheet_range(&name).unwrap(), file.worksheet_formula(&name).unwrap()))
        };
        Book { sheets: names.into_iter().map(read).collect() }
    }

    pub fn formula(&self, sheet: &str, place: Place) -> Option<&str> {
        self.sheets[sheet].1.get_value(place).map(String::as_str).filter(|formula| !formula.is_empty())
    }

    pub fn cached(&self, sheet: &str, place: Place) -> f64 {
        self.sheets[sheet].0.get_value(place).and_then(DataType::as_f64).unwrap_or(0.0)
    }

    pub fn worked_out(&self, sheet: &str, place: Place) -> f64 {
        let Some(rest) = self.formula(sheet, place) else { return self.cached(sheet, place) };
        let mut formula = Formula { book: self, sheet, rest };
        let value = formula.sum();
        assert_eq!(formula.rest, "", "in {rest}");
        value
    }
}

struct Formula<'a> {
    book: &'a Book,
    sheet: &'a str,
    rest: &'a str,
}

impl<'a> Formula<'a> {
    fn eat(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|sign| !fits(sign)).unwrap_or(self.rest.len()));
        taken
    }

    fn sum(&mut self) -> f64 {
        let mut value = self.product();
        while self.rest.starts_with(['+', '-']) {
            self.eat('+');
            value += self.product();
        }
        value
    }

    fn product(&mut self) -> f64 {
        let mut value = self.factor();
        while self.rest.starts_with(['*', '/']) {
            value = if self.eat('*') { value * self.factor() } else { (self.eat('/'), value / self.factor()).1 };
        }
        value
    }

    /// A range gives its sum: the annex has ranges only inside SUM.
    fn factor(&mut self) -> f64 {
        if self.eat('-') {
            return -self.factor();
        }
        let mut sheet = self.sheet;
        if self.eat('\'') {
            sheet = self.take(|sign| sign != '\'');
            assert!(self.eat('\'') && self.eat('!'));
        }
        let word = self.take(|sign| sign.is_ascii_alphanumeric() || sign == '.');
        if self.eat('(') {
            let first = self.sum();
            let second = self.eat(',').then(|| self.sum());
            assert!(self.eat(')'));
            return match (word, second) {
                ("" | "SUM", None) => first,
                ("ABS", None) => first.abs(),
                ("MAX", Some(second)) => first.max(second),
                // A spreadsheet rounds the decimal digits that it shows, not the binary fraction.
                ("ROUND", Some(digits)) => {
                    format!("{first}e{digits}").parse::<f64>().unwrap().round() / 10_f64.powf(digits)
                }
                _ => panic!("unknown function {word}"),
            };
        }
        if word.starts_with(|sign: char| sign.is_ascii_digit()) {
            return word.parse().unwrap();
        }
        let (top, column) = place(word);
        let bottom = if self.eat(':') { place(self.take(|sign| sign.is_ascii_alphanumeric())).0 } else { top };
        (top..=bottom).map(|row| self.book.worked_out(sheet, (row, column))).sum()
    }
}

fn place(name: &str) -> Place {
    let (letters, digits) = name.split_at(name.find(|sign: char| sign.is_ascii_digit()).unwrap());
    let column = letters.bytes().fold(0, |column, letter| column * 26 + u32::from(letter - b'A') + 1);
    (digits.parse::<u32>().unwrap() - 1, column - 1)
}
