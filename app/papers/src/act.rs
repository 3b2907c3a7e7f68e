//! The act of sale (акт купівлі-продажу електричної енергії) of a final invoice or a correction.

use dohovir_domain::{Account, GroupUse, Invoice, Money, Usage};

use super::issued::Issued;
use super::pdf::{Column, Fact, Paper, Row};
use super::words::{ROUNDED_PRICES, date, figure, in_words};
use super::{Document, parties};
use crate::error::PaperError;
use crate::numbers::printed;

const COLUMNS: [Column; 4] = [
    Column::text("Товар"),
    Column::figure("Обсяг, кВт·год", 92.0),
    Column::figure("Ціна без ПДВ, грн/кВт·год", 76.0),
    Column::figure("Вартість без ПДВ, грн", 92.0),
];

pub fn act(issued: &Issued<'_>) -> Result<Document, PaperError> {
    issued.pdf("act", write(issued, issued.usage()?))
}

fn write(issued: &Issued<'_>, usage: &Usage) -> Paper {
    let Issued { standing, invoice, .. } = *issued;
    let Invoice { month, vat_rate, vat, .. } = invoice;
    let number = printed(standing, invoice.number);
    let corrected = issued.earlier_bills().next_back().and_then(|last| Some((last, last.usage.as_ref()?)));
    let name = if corrected.is_some() { "Коригувальний акт" } else { "Акт" };
    let title = format!("{name} купівлі-продажу електричної енергії № {number}");
    let mut paper = Paper::new(issued.titled(title), &format!("за {month:#} р., складений {}", date(invoice.issued)));
    let (mut facts, supplier) = (parties::facts(standing), parties::supplier(standing));
    facts.push(Fact::plain("Оплата", format!("на рахунок постачальника {}", supplier.iban(Account::Energy))));
    facts.extend(supplier.address.as_ref().map(|address| Fact::plain("Складено", format!("за адресою: {address}"))));
    facts.extend(corrected.map(|(last, _)| {
        Fact::plain("Коригує", format!("акт № {} від {:#}", printed(standing, last.number), last.issued))
    }));
    paper.facts(&facts);
    paper.say(&format!(
        "Сторони підтверджують, що з {:#} по {:#} постачальник передав, а споживач прийняв електричну енергію в обсязі {:#} кВт·год.",
        usage.days.from, usage.days.until, usage.kwh
    ));

    let mut rows = Vec::new();
    if let Some((_, before)) = corrected {
        rows.push(Row::Band("До коригування".into()));
        rows.extend(before.groups.iter().map(group));
        rows.push(Row::Band("Після коригування".into()));
    }
    rows.extend(usage.groups.iter().map(group));
    let (sum, kwh) = corrected.map_or(("Разом", usage.kwh), |(_, before)| ("Різниця", usage.kwh - before.kwh));
    rows.push(Row::Total(vec![sum.into(), figure(kwh.kwh(), 3), String::new(), format!("{:#}", invoice.net)]));
    paper.table(&COLUMNS, rows);
    let total = invoice.total();
    let with_vat =
        if corrected.is_some() { "Сума коригування з ПДВ" } else { "Вартість з ПДВ" };
    paper.sums(&[(format!("ПДВ {vat_rate:#}:"), format!("{vat:#}")), (format!("{with_vat}:"), format!("{total:#}"))]);
    paper.stress(&format!("{with_vat}: {}, у тому числі ПДВ {vat:#} грн.", in_words(total)));
    if corrected.is_some() {
        let whole = issued.earlier_bills().map(Invoice::total).sum::<Money>() + total;
        paper.say(&format!("Вартість за місяць після коригування становить {whole:#} грн з ПДВ."));
    }
    paper.note(&format!(
        "Ціна є середньою за місяць. Її складові за кожним об’єктом наведено в рахунку № {number}. {ROUNDED_PRICES}"
    ));
    paper.sign("Акт складено у двох примірниках, по одному для кожної сторони.", &parties::both_signatures(standing));
    paper
}

fn group(used: &GroupUse) -> Row {
    Row::Plain(vec![
        format!("Електрична енергія, площадки вимірювання групи «{:#}»", used.group),
        figure(used.kwh.kwh(), 3),
        used.mean_price.map_or("—".into(), |price| figure(price, 5)),
        format!("{:#}", used.net),
    ])
}
