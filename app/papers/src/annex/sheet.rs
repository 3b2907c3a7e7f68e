//! A worksheet that is filled cell by cell, from left to right.

use dohovir_domain::Day;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use rust_xlsxwriter::{ExcelDateTime, Format, FormatBorder, Formula, Worksheet, XlsxError};

#[derive(Clone, Copy)]
pub enum Look {
    Plain,
    Volume,
    /// A cost that is not yet rounded.
    Exact,
    Money,
    Total,
}

pub struct Sheet {
    sheet: Worksheet,
    row: u32,
    column: u16,
    looks: [Format; 5],
    date: Format,
}

pub fn excel_date(day: Day) -> Result<ExcelDateTime, XlsxError> {
    ExcelDateTime::from_ymd(day.year() as u16, day.month().number() as u8, day.day_of_month() as u8)
}

impl Sheet {
    pub fn new(name: &str, widths: &[f64]) -> Result<Sheet, XlsxError> {
        let mut sheet = Worksheet::new();
        sheet.set_name(name)?.set_landscape().set_print_fit_to_pages(1, 0);
        for (width, column) in widths.iter().zip(0..) {
            sheet.set_column_width(column, *width)?;
        }
        let shown = |pattern: &str| Format::new().set_num_format(pattern);
        let looks =
            [Format::new(), shown("#,##0.000"), shown("#,##0.0000"), shown("#,##0.00"), shown("#,##0.00").set_bold()];
        Ok(Sheet { sheet, row: 0, column: 0, looks, date: shown("dd.mm.yyyy") })
    }

    /// The row being written, as formulas name it.
    pub fn row(&self) -> u32 {
        self.row + 1
    }

    pub fn title(&mut self, text: &str) -> Result<(), XlsxError> {
        self.strong(text)?.end_row();
        Ok(())
    }

    /// It stays in view.
    pub fn header(&mut self, titles: &[impl AsRef<str>]) -> Result<(), XlsxError> {
        let format =
            Format::new().set_bold().set_text_wrap().set_background_color(0xE6E6E6).set_border(FormatBorder::Thin);
        self.sheet.write_row_with_format(self.row, 0, titles.iter().map(AsRef::as_ref), &format)?;
        self.sheet.set_freeze_panes(self.row + 1, 0)?;
        self.end_row();
        Ok(())
    }

    pub fn text(&mut self, text: &str) -> Result<&mut Sheet, XlsxError> {
        self.sheet.write_string(self.row, self.column, text)?;
        Ok(self.skip())
    }

    pub fn strong(&mut self, text: &str) -> Result<&mut Sheet, XlsxError> {
        self.sheet.write_string_with_format(self.row, self.column, text, &Format::new().set_bold())?;
        Ok(self.skip())
    }

    pub fn day(&mut self, day: Day) -> Result<&mut Sheet, XlsxError> {
        self.sheet.write_datetime_with_format(self.row, self.column, excel_date(day)?, &self.date)?;
        Ok(self.skip())
    }

    /// None leaves the cell empty.
    pub fn number(&mut self, value: impl Into<Option<Decimal>>, look: Look) -> Result<&mut Sheet, XlsxError> {
        if let Some(value) = value.into().and_then(|value| value.to_f64()) {
            self.sheet.write_number_with_format(self.row, self.column, value, &self.looks[look as usize])?;
        }
        Ok(self.skip())
    }

    /// `value` is what a viewer shows that does not calculate.
    pub fn formula(&mut self, formula: &str, value: Decimal, look: Look) -> Result<&mut Sheet, XlsxError> {
        let formula = Formula::new(formula).set_result(value.round_dp(10).normalize().to_string());
        self.sheet.write_formula_with_format(self.row, self.column, formula, &self.looks[look as usize])?;
        Ok(self.skip())
    }

    pub fn skip(&mut self) -> &mut Sheet {
        self.column += 1;
        self
    }

    pub fn end_row(&mut self) -> &mut Sheet {
        (self.row, self.column) = (self.row + 1, 0);
        self
    }

    pub fn done(self) -> Worksheet {
        self.sheet
    }
}
