//! The calculation of late charges (розрахунок пені, 3% річних та інфляційних втрат), row by row.

use dohovir_domain::{Charges, Day, DayRow, DebtCharges, InflationRow, Money, Number, Standing, Step};
use dohovir_projections::LateChargesView;

use super::issued::Issued;
use super::pdf::{Column, Fact, Paper, Row};
use super::words::{figure, in_words, unless_zero};
use super::{Document, parties};
use crate::error::PaperError;
use crate::numbers::printed;

const DAYS: [Column; 6] = [
    Column::text("Період"),
    Column::figure("Днів", 40.0),
    Column::figure("Сума боргу, грн", 92.0),
    Column::figure("Ставка", 76.0),
    Column::figure("Днів у році", 60.0),
    Column::figure("Нараховано, грн", 92.0),
];
const STEPS: [Column; 4] = [
    Column::text("Дата погашення"),
    Column::figure("Сплачено або зараховано, грн", 92.0),
    Column::figure("Зменшено коригуванням, грн", 136.0),
    Column::figure("Залишок боргу, грн", 92.0),
];
const MONTHS: [Column; 4] = [
    Column::text("Місяць"),
    Column::figure("Сума боргу, грн", 92.0),
    Column::figure("Індекс інфляції, %", 136.0),
    Column::figure("Наростаючим підсумком, грн", 92.0),
];

/// All that has accrued through the day, claimed or not.
pub fn late_charges(standing: &Standing<'_>) -> Result<Document, PaperError> {
    let LateChargesView { through, claimed, rows, .. } = LateChargesView::of(standing)?;
    let billed = [("Із них виставлено до сплати, без урахування списань:".into(), claimed)];
    Document::pdf("late-charges", standing, write(standing, None, through, &rows, &billed)?)
}

/// The calculation behind an invoice for late charges, as it stood when that was issued.
pub fn claim(issued: &Issued<'_>, debts: &[DebtCharges]) -> Result<Document, PaperError> {
    let (through, number, total) =
        (issued.claimed_through()?, printed(issued.standing, issued.invoice.number), issued.invoice.total());
    let billed = [
        ("Враховано в попередніх рахунках:".into(), Charges::of(debts).total() - total),
        (format!("За рахунком № {number}:"), total),
    ];
    let invoice = Fact::plain("До рахунка", format!("№ {number} від {:#}", issued.invoice.issued));
    issued.pdf("claim", write(issued.standing, Some(invoice), through, debts, &billed)?)
}

fn write(
    standing: &Standing<'_>,
    invoice: Option<Fact>,
    through: Day,
    debts: &[DebtCharges],
    billed: &[(String, Money)],
) -> Result<Paper, PaperError> {
    let mut rates: Vec<_> = debts.iter().flat_map(|debt| &debt.interest_rows).map(|row| row.rate).collect();
    rates.dedup();
    let interest = if let [rate] = rates.as_slice() { format!("{rate:#}") } else { "процентів".into() };
    let title = format!("Розрахунок пені, {interest} річних та інфляційних втрат");
    let mut paper = Paper::new(title, &format!("по {through:#} включно"));
    let in_force = standing.contract.invoices_in_force().map(|(_, one)| one);
    let charged = in_force.filter(|one| debts.iter().any(|debt| debt.invoice == Some(one.number)));
    let terms = parties::terms(standing, charged.map(|invoice| &invoice.offer))?;
    paper.facts(&parties::facts(standing).into_iter().chain(terms).chain(invoice).collect::<Vec<_>>());
    summary(&mut paper, standing, debts, billed);
    paper.note("Пеня і проценти річні за період: сума боргу × ставка × кількість днів / кількість днів у році; ставка за день на дні року не ділиться. Річна ставка пені — облікова ставка НБУ в ті дні, помножена на передбачений договором коефіцієнт. Інфляційні втрати за місяць: (сума боргу + втрати за попередні місяці) × (індекс / 100 − 1); місяць враховано, якщо борг був прострочений щонайменше 16 його днів, а індекс уже відомий. Проценти річні та інфляційні втрати нараховано за статтею 625 Цивільного кодексу України. Рядки показано з чотирма знаками після коми; кожне нарахування за боргом округлено до копійки один раз.");
    debts.iter().zip(1..).for_each(|(debt, place)| details(&mut paper, standing, debt, place));
    let closing = format!("Усього нараховано по {through:#}: {:#} грн.", Charges::of(debts).total());
    paper.sign(&closing, &[parties::suppliers_signature(standing)]);
    Ok(paper)
}

fn named(standing: &Standing<'_>, debt: &DebtCharges) -> String {
    let invoice = debt
        .invoice
        .map(|number| printed(standing, number))
        .or(debt.document.clone())
        .map(|number| format!(", рахунок № {number}"))
        .unwrap_or_default();
    format!("за {:#} р.{invoice}", debt.month)
}

fn summary(paper: &mut Paper, standing: &Standing<'_>, debts: &[DebtCharges], billed: &[(String, Money)]) {
    let row = |place: String, what: String, of: Charges| {
        let sums = [of.penalty, of.interest, of.inflation, of.total()].map(|sum| format!("{sum:#}"));
        [place, what].into_iter().chain(sums).collect()
    };
    let all = Charges::of(debts);
    let rows =
        debts.iter().zip(1_usize..).map(|(debt, place)| row(place.to_string(), named(standing, debt), debt.charges));
    let columns = [
        Column::centred("№", 28.0),
        Column::text("Борг"),
        Column::figure("Пеня, грн", 70.0),
        Column::figure("Проценти річні, грн", 70.0),
        Column::figure("Інфляційні втрати, грн", 70.0),
        Column::figure("Разом, грн", 80.0),
    ];
    paper.table(&columns, rows.map(Row::Plain).chain([Row::Total(row(String::new(), "Усього".into(), all))]));
    paper.stress(&format!("Усього нараховано: {}, без ПДВ.", in_words(all.total())));
    paper.sums(&billed.iter().map(|(what, sum)| (what.clone(), format!("{sum:#}"))).collect::<Vec<_>>());
}

fn details(paper: &mut Paper, standing: &Standing<'_>, debt: &DebtCharges, place: usize) {
    let DebtCharges { amount, due, clause, charges, .. } = debt;
    paper.heading(&format!("{place}. Борг {}", named(standing, debt)));
    paper.say(&format!(
        "Сума {amount:#} грн, останній день оплати — {due:#}. Підстава нарахування: {}.",
        parties::ground(clause)
    ));
    paper.table(&STEPS, steps(debt));
    let total = |columns: usize, sum: Money| {
        let mut cells = vec![String::new(); columns - 2];
        cells.insert(0, "Разом".into());
        cells.push(format!("{sum:#}"));
        Row::Total(cells)
    };
    let mut rows = Vec::new();
    let daily =
        [("Пеня", &debt.penalty_rows, charges.penalty), ("Проценти річні", &debt.interest_rows, charges.interest)];
    for (name, days, sum) in daily.into_iter().filter(|(_, days, _)| !days.is_empty()) {
        rows.push(Row::Band(name.into()));
        rows.extend(days.iter().map(day_row).chain([total(DAYS.len(), sum)]));
    }
    paper.table(&DAYS, rows);
    if !debt.inflation_rows.is_empty() {
        let rows = [Row::Band("Інфляційні втрати".into())].into_iter().chain(debt.inflation_rows.iter().map(month_row));
        paper.table(&MONTHS, rows.chain([total(MONTHS.len(), charges.inflation)]));
    }
}

/// What leads from the invoice's sum to the sums that are charged on.
fn steps(debt: &DebtCharges) -> Vec<Row> {
    let befores = [debt.amount].into_iter().chain(debt.steps.iter().map(|step| step.open));
    let row = |(Step { day, paid, open, .. }, before): (&Step, Money)| {
        Row::Plain(vec![
            format!("{day:#}"),
            unless_zero(*paid),
            unless_zero(before - *paid - *open),
            format!("{open:#}"),
        ])
    };
    debt.steps.iter().zip(befores).map(row).collect()
}

fn day_row(row: &DayRow) -> Row {
    let (per, year) =
        if row.rate_days == 1 { ("за день", "—".into()) } else { ("річних", row.rate_days.to_string()) };
    Row::Plain(vec![
        format!("з {:#} по {:#}", row.from, row.until),
        row.days.to_string(),
        format!("{:#}", row.principal),
        format!("{:#} {per}", row.rate),
        year,
        figure(row.charge, 4),
    ])
}

fn month_row(row: &InflationRow) -> Row {
    let (month, principal, index) = (row.month, row.principal, Number(row.index));
    Row::Plain(vec![format!("{month:#}"), format!("{principal:#}"), format!("{index:#}"), figure(row.loss, 4)])
}
