//! A site's sheet: a row for each hour, and four columns for each part of the price that changes by the hour.

use dohovir_domain::offer::{HourlyVolume, Offer, Rate};
use dohovir_domain::{Days, Energy, SiteHours};
use rust_decimal::Decimal;
use rust_xlsxwriter::{XlsxError, column_number_to_name};

use super::sheet::{Look, Sheet};

const LEADING: [&str; 4] = ["Дата", "Година", "Факт, кВт·год", "План, кВт·год"];
const OF_A_PART: [&str; 4] = ["обсяг, кВт·год", "ціна, грн/МВт·год", "коефіцієнт", "вартість, грн"];
const FIRST_ROW: usize = 2;

/// The letters of a part's volume, price, factor and cost.
pub fn letters(part: usize) -> [String; 4] {
    [0, 1, 2, 3].map(|at| column_number_to_name((LEADING.len() + part * OF_A_PART.len() + at) as u16))
}

/// The sum of a column over some of the site's days.
pub fn sum(name: &str, site: &SiteHours, column: &str, days: Days) -> String {
    let first = FIRST_ROW + site.hours.partition_point(|hour| hour.date < days.from);
    let last = FIRST_ROW + site.hours.partition_point(|hour| hour.date <= days.until) - 1;
    format!("SUM('{name}'!{column}{first}:{column}{last})")
}

pub fn sheet(name: &str, site: &SiteHours, offer: &Offer) -> Result<Sheet, XlsxError> {
    let mut titles = LEADING.map(String::from).to_vec();
    for column in &site.columns {
        titles.extend(OF_A_PART.map(|what| format!("{:#}: {what}", offer.item_title(&column.item))));
    }
    let mut sheet = Sheet::new(name, &vec![16.0; titles.len()])?;
    sheet.header(&titles)?;
    let letters: Vec<_> = (0..site.columns.len()).map(letters).collect();
    for hour in &site.hours {
        let row = sheet.row();
        sheet.day(hour.date)?.number(Decimal::from(hour.hour), Look::Plain)?;
        sheet.number(hour.kwh.map(Energy::kwh), Look::Volume)?.number(hour.plan.map(Energy::kwh), Look::Volume)?;
        for ((cell, column), [kwh, price, factor, _]) in hour.costs.iter().zip(&site.columns).zip(&letters) {
            match priced_volume(&column.component.rate, row) {
                Some(formula) => sheet.formula(&formula, cell.kwh, Look::Volume)?,
                None => sheet.number(cell.kwh, Look::Volume)?,
            };
            sheet.number(cell.price, Look::Money)?.number(cell.factor, Look::Plain)?;
            sheet.formula(&format!("{kwh}{row}*{price}{row}*{factor}{row}/1000"), cell.cost, Look::Exact)?;
        }
        sheet.end_row();
    }
    Ok(sheet)
}

/// From the hour's reading in C and its plan in D. A monthly meter's share of the load shape is given as a figure.
fn priced_volume(rate: &Rate, row: u32) -> Option<String> {
    Some(match rate {
        Rate::Hourly { volume: HourlyVolume::Metered, .. } | Rate::Zones { .. } => format!("C{row}"),
        Rate::Hourly { volume: HourlyVolume::Planned, .. } => format!("D{row}"),
        Rate::Hourly { volume: HourlyVolume::Excess, .. } => format!("MAX(0,C{row}-D{row})"),
        Rate::Hourly { volume: HourlyVolume::Shortfall, .. } => format!("MAX(0,D{row}-C{row})"),
        Rate::Deviation { tolerance, .. } => {
            format!("MAX(0,ABS(C{row}-D{row})-D{row}*{})", tolerance.value() / Decimal::ONE_HUNDRED)
        }
        _ => return None,
    })
}
