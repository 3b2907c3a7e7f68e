//! The sheet of the parts of each site's price, before rounding.

use dohovir_domain::offer::Offer;
use dohovir_domain::{Basis, Days, Eic, Energy, Name, Part, SiteHours};
use rust_decimal::Decimal;
use rust_xlsxwriter::XlsxError;

use super::hours;
use super::sheet::{Look, Sheet};

const NAME: &str = "Складові";
const TITLES: [&str; 8] = [
    "Об’єкт (EIC)",
    "Найменування",
    "Пункт пропозиції",
    "З",
    "По",
    "Обсяг, кВт·год",
    "Ціна, грн/МВт·год",
    "Вартість, грн",
];

/// What a site's item costs, as a formula for another sheet.
pub struct Cost {
    pub site: Eic,
    pub item: Name,
    pub formula: String,
    pub value: Decimal,
}

pub fn sheet() -> Result<Sheet, XlsxError> {
    let mut sheet = Sheet::new(NAME, &[22.0, 38.0, 28.0, 12.0, 12.0, 18.0, 18.0, 20.0])?;
    sheet.header(&TITLES)?;
    Ok(sheet)
}

/// `hourly` is the name of the site's own sheet.
pub fn write(sheet: &mut Sheet, hourly: &str, site: &SiteHours, offer: &Offer) -> Result<Vec<Cost>, XlsxError> {
    let mut costs: Vec<Cost> = Vec::new();
    for part in &site.parts {
        let first = sheet.row();
        let value = rows(sheet, hourly, site, (part, &offer.item_title(&part.item).uk), &costs)?;
        let formula = format!("SUM('{NAME}'!H{first}:H{})", sheet.row() - 1);
        add(&mut costs, Cost { site: site.site, item: part.item.clone(), formula, value });
    }
    Ok(costs)
}

/// A site's item is one line of the invoice, whatever its parts and its stretches of days.
pub fn add(costs: &mut Vec<Cost>, more: Cost) {
    let mut own = costs.iter_mut().rev().take_while(|cost| cost.site == more.site);
    match own.find(|cost| cost.item == more.item) {
        Some(cost) => {
            (cost.formula, cost.value) = (format!("{}+{}", cost.formula, more.formula), cost.value + more.value)
        }
        None => costs.push(more),
    }
}

/// Writes a part's rows, and gives their sum.
fn rows(
    sheet: &mut Sheet,
    hourly: &str,
    site: &SiteHours,
    (part, title): (&Part, &str),
    earlier: &[Cost],
) -> Result<Decimal, XlsxError> {
    let start = |sheet: &mut Sheet, days: Days| {
        sheet.text(site.site.as_str())?.text(title)?.text(&format!("{:#}", part.clause))?;
        sheet.day(days.from)?.day(days.until).map(drop)
    };
    let (sign, minus) = if part.credit { (Decimal::NEGATIVE_ONE, "-") } else { (Decimal::ONE, "") };
    match &part.basis {
        Basis::Hours(column) => {
            let [kwh, _, _, cost] = hours::letters(*column).map(|letter| hours::sum(hourly, site, &letter, site.days));
            let cells = || site.hours.iter().filter_map(|hour| hour.costs.get(*column));
            let value = cells().map(|cell| cell.cost).sum();
            start(sheet, site.days)?;
            sheet.formula(&kwh, cells().map(|cell| cell.kwh).sum(), Look::Volume)?.text("погодинна")?;
            sheet.formula(&cost, value, Look::Exact)?.end_row();
            Ok(value)
        }
        Basis::Prices(runs) => runs.iter().try_fold(Decimal::ZERO, |sum, (days, price)| {
            let (row, (formula, kwh)) = (sheet.row(), volume(hourly, site, *days));
            let value = sign * kwh * price / Decimal::ONE_THOUSAND;
            start(sheet, *days)?;
            sheet.formula(&formula, kwh, Look::Volume)?.number(*price, Look::Plain)?;
            sheet.formula(&format!("{minus}F{row}*G{row}/1000"), value, Look::Exact)?.end_row();
            Ok(sum + value)
        }),
        Basis::Share { share, of } => {
            let (base, fraction) =
                (earlier.iter().filter(|cost| of.contains(&cost.item)), share.value() / Decimal::ONE_HUNDRED);
            let terms: String = base.clone().map(|cost| format!("+{}", cost.formula)).collect();
            let value = sign * fraction * base.map(|cost| cost.value).sum::<Decimal>();
            start(sheet, site.days)?;
            sheet.skip().text(&format!("{share:#}"))?;
            sheet.formula(&format!("{minus}{fraction}*(0{terms})"), value, Look::Exact)?.end_row();
            Ok(value)
        }
        other => Err(XlsxError::ParameterError(format!("the annex has no row for {other:?}"))),
    }
}

/// An hourly meter's own volume on those days, or an even share of a monthly one's.
fn volume(hourly: &str, site: &SiteHours, days: Days) -> (String, Decimal) {
    let metered = site.hours.iter().filter(|hour| days.contains(hour.date)).filter_map(|hour| hour.kwh);
    let (whole, count, all) = (site.spread.0.kwh(), days.count(), site.spread.1);
    match metered.reduce(|sum: Energy, kwh| sum + kwh) {
        Some(kwh) => (hours::sum(hourly, site, "C", days), kwh.kwh()),
        None if count == all => (whole.to_string(), whole),
        None => (format!("{whole}*{count}/{all}"), whole * Decimal::from(count) / Decimal::from(all)),
    }
}
