//! The annex of a final invoice or a correction: a workbook whose formulas lead from each hour to the total.

mod hours;
mod parts;
mod sheet;

use std::collections::BTreeMap;

use dohovir_domain::{Eic, Invoice, Money, Name, SiteHours, refuse};
use dohovir_projections::Explanation;
use rust_decimal::{Decimal, RoundingStrategy};
use rust_xlsxwriter::{DocProperties, Workbook, XlsxError};

use self::parts::Cost;
pub use self::sheet::excel_date;
use self::sheet::{Look, Sheet};
use super::issued::Issued;
use crate::document::{Document, XLSX};
use crate::error::PaperError;
use crate::numbers::printed;
use crate::parties;

/// `explanation` is the invoice's own, with its hours.
pub fn annex(issued: &Issued<'_>, explanation: &Explanation) -> Result<Document, PaperError> {
    issued.usage()?;
    let number = issued.invoice.number;
    if !explanation.reproduced {
        refuse!(
            "not-reproduced",
            "The invoice {number} was worked out by rules that this release does not have, so no formulas lead to it. The invoice itself stands.",
            "Рахунок {number} розраховано за правилами, яких немає в цій версії програми, тому додаток скласти неможливо. Сам рахунок чинний."
        );
    }
    let bytes = workbook(issued, &explanation.hours)
        .map_err(|cause| PaperError::Unmade(format!("the annex of {number} cannot be made: {cause}")))?;
    Ok(Document { file_name: issued.file_name("annex", "xlsx"), media_type: XLSX, bytes })
}

fn workbook(issued: &Issued<'_>, sites: &[SiteHours]) -> Result<Vec<u8>, XlsxError> {
    let (mut parts, mut hourly, mut costs) = (parts::sheet()?, Vec::new(), Vec::new());
    for (site, place) in sites.iter().zip(1..) {
        // A site is here once for each stretch of days with the same details.
        let name = format!("{place}. {}", site.site);
        if !site.hours.is_empty() {
            hourly.push(hours::sheet(&name, site, issued.offer)?);
        }
        parts::write(&mut parts, &name, site, issued.offer)?.into_iter().for_each(|cost| parts::add(&mut costs, cost));
    }
    let mut workbook = Workbook::new();
    let about = DocProperties::new().set_author(&parties::supplier(issued.standing).name);
    workbook.set_properties(&about.set_creation_datetime(&excel_date(issued.invoice.issued)?));
    [front(issued, &costs)?, parts].into_iter().chain(hourly).for_each(|sheet| workbook.push_worksheet(sheet.done()));
    workbook.save_to_buffer()
}

/// To the kopeck. The inner rounding clears the error of binary fractions, which could tip an exact half.
fn rounded(formula: &str, value: Decimal) -> (String, Decimal) {
    let value = value.round_dp(8).round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero);
    (format!("ROUND(ROUND({formula},8),2)"), value)
}

/// The invoice's lines and totals: the month's cost, less what was billed for it before.
fn front(issued: &Issued<'_>, costs: &[Cost]) -> Result<Sheet, XlsxError> {
    let Invoice { month, vat_rate, vat, .. } = issued.invoice;
    let number = printed(issued.standing, issued.invoice.number);
    let contract = &issued.standing.contract;
    let mut sheet = Sheet::new("Рахунок", &[22.0, 38.0, 20.0, 20.0, 20.0])?;
    sheet.title(&format!("Додаток до рахунка № {number} від {:#} за {month:#} р.", issued.invoice.issued))?;
    sheet.title(&format!("{}, договір {}", contract.consumer.name, parties::number_and_date(issued.standing)))?;
    parties::mended(issued.standing).iter().try_for_each(|words| sheet.title(words))?;
    sheet.header(&["Об’єкт (EIC)", "Найменування", "За місяць, грн", "Виставлено раніше, грн", "За рахунком, грн"])?;

    let mut billed: BTreeMap<(Option<Eic>, &Name), Money> = BTreeMap::new();
    for line in issued.earlier_bills().flat_map(|invoice| &invoice.lines) {
        *billed.entry((line.site, &line.item)).or_default() += line.amount;
    }
    let mut lines = Vec::new();
    for Cost { site, item, formula, value } in costs {
        lines.push((
            Some(*site),
            item,
            rounded(formula, *value),
            billed.remove(&(Some(*site), item)).unwrap_or_default(),
        ));
    }
    lines.extend(billed.into_iter().map(|((site, item), gone)| (site, item, ("0".into(), Decimal::ZERO), gone)));

    let (first, mut net, mut net_before) = (sheet.row(), Decimal::ZERO, Decimal::ZERO);
    for (site, item, (formula, value), before) in lines {
        let (row, before) = (sheet.row(), before.hryvnias());
        sheet.text(&site.map(|site| site.to_string()).unwrap_or_default())?.text(&issued.offer.item_title(item).uk)?;
        sheet.formula(&formula, value, Look::Money)?.number(before, Look::Money)?;
        sheet.formula(&format!("C{row}-D{row}"), value - before, Look::Money)?.end_row();
        (net, net_before) = (net + value, net_before + before);
    }

    let (last, net_row, vat_row) = (sheet.row() - 1, sheet.row(), sheet.row() + 1);
    let nets = [("C", net), ("D", net_before), ("E", net - net_before)];
    sheet.skip().strong("Разом без ПДВ")?;
    for (column, value) in nets {
        sheet.formula(&format!("SUM({column}{first}:{column}{last})"), value, Look::Total)?;
    }
    let vat_before = issued.earlier_bills().map(|invoice| invoice.vat).sum::<Money>().hryvnias();
    let rate = vat_rate.value() / Decimal::ONE_HUNDRED;
    let (formula, month_vat) = rounded(&format!("C{net_row}*{rate}"), net * rate);
    sheet.end_row().skip().strong(&format!("ПДВ {vat_rate:#}"))?.formula(&formula, month_vat, Look::Total)?;
    sheet.number(vat_before, Look::Total)?.formula(&format!("C{vat_row}-D{vat_row}"), vat.hryvnias(), Look::Total)?;
    sheet.end_row().skip().strong("Усього з ПДВ")?;
    for ((column, net), vat) in nets.into_iter().zip([month_vat, vat_before, vat.hryvnias()]) {
        sheet.formula(&format!("{column}{net_row}+{column}{vat_row}"), net + vat, Look::Total)?;
    }
    Ok(sheet)
}
