//! The reconciliation (акт звірки): what was billed and paid in a period, on each account.
//!
//! An accountant books acts and payments, so a final invoice counts in full and advance invoices stand apart.

use dohovir_domain::{Day, Days, Energy, Invoice, InvoiceKind, Money, Standing};
use dohovir_projections::{Entry, Statement};

use super::pdf::{Column, Paper, Row};
use super::words::{capitalized, figure, in_words, unless_zero};
use super::{Document, parties};
use crate::error::PaperError;
use crate::numbers::printed;

const ENTRIES: [Column; 5] = [
    Column::centred("Дата", 52.0),
    Column::text("Документ, операція"),
    Column::figure("Нараховано (дебет), грн", 76.0),
    Column::figure("Сплачено (кредит), грн", 76.0),
    Column::figure("Сальдо, грн", 76.0),
];

/// `standing` is of the statement's last day.
pub fn reconciliation(standing: &Standing<'_>, statement: &Statement) -> Result<Document, PaperError> {
    let from = statement.from;
    let period = format!("за період з {from:#} по {:#}", statement.until);
    let mut paper = Paper::new("Акт звірки взаємних розрахунків".into(), &period);
    paper.facts(&parties::facts(standing));
    paper.say(
        "Акт складено за даними обліку постачальника. Додатне сальдо є боргом споживача, від’ємне — його переплатою.",
    );
    let (whole, period) = (Statement::of(standing, Day::FIRST), Days { from, until: statement.until });
    let energy = postings(standing, &whole.energy.entries);
    let balance = account(&mut paper, "Розрахунки за електричну енергію, з ПДВ", period, &energy);
    advances(&mut paper, standing, period, balance, whole.energy.closing);
    if !statement.sanctions.entries.is_empty() || !statement.sanctions.opening.is_zero() {
        let heading = "Розрахунки за штрафами та нарахуваннями за прострочення";
        account(&mut paper, heading, period, &postings(standing, &whole.sanctions.entries));
    }
    volumes(&mut paper, statement);
    let closing = "Просимо підписати акт і повернути один примірник або повідомити про розбіжності.";
    paper.sign(closing, &parties::both_signatures(standing));
    Document::pdf("reconciliation", standing, paper)
}

struct Posting {
    day: Day,
    what: String,
    billed: Money,
    paid: Money,
}

fn postings(standing: &Standing<'_>, entries: &[Entry]) -> Vec<Posting> {
    let posting = |entry: &Entry| {
        let numbered =
            |number| standing.contract.invoices_in_force().map(|(_, one)| one).find(|one| one.number == number);
        let (what, billed) = match (entry.invoice, entry.invoice.and_then(numbered)) {
            (Some(_), _) if entry.is_advance => return None,
            (_, Some(invoice)) => {
                let paper = if invoice.usage.is_some() { "Акт і рахунок" } else { "Рахунок" };
                (format!("{paper} № {}: {}", printed(standing, invoice.number), subject(invoice)), invoice.total())
            }
            (Some(void), None) => (format!("Рахунок № {void}: {:#}", entry.what), Money::ZERO),
            (None, None) => (capitalized(&entry.what.uk), if entry.is_advance { Money::ZERO } else { entry.billed }),
        };
        Some(Posting { day: entry.date, what, billed, paid: entry.paid })
    };
    entries.iter().filter_map(posting).collect()
}

fn subject(invoice: &Invoice) -> String {
    format!("{:#}, {:#}", invoice.purpose.words(), invoice.month)
}

/// Gives the closing balance.
fn account(paper: &mut Paper, heading: &str, Days { from, until }: Days, postings: &[Posting]) -> Money {
    let total = |day: Day, what: &str, amount: Money| {
        Row::Total(vec![String::new(), format!("{what} {day:#}"), String::new(), String::new(), format!("{amount:#}")])
    };
    let (before, within) = postings.split_at(postings.partition_point(|one| one.day < from));
    let mut balance: Money = before.iter().map(|one| one.billed - one.paid).sum();
    let mut rows = vec![total(from, "Сальдо на початок дня", balance)];
    for Posting { day, what, billed, paid } in within {
        balance += *billed - *paid;
        let sums = [unless_zero(*billed), unless_zero(*paid), format!("{balance:#}")];
        rows.push(Row::Plain([format!("{day:#}"), what.clone()].into_iter().chain(sums).collect()));
    }
    let turnover = |side: fn(&Posting) -> Money| format!("{:#}", within.iter().map(side).sum::<Money>());
    let (billed, paid) = (turnover(|one| one.billed), turnover(|one| one.paid));
    rows.push(Row::Total(vec![String::new(), "Обороти за період".into(), billed, paid]));
    rows.push(total(until, "Сальдо на кінець дня", balance));
    paper.heading(heading);
    paper.table(&ENTRIES, rows);
    let (side, sum) =
        if balance.is_positive() { ("постачальника", balance) } else { ("споживача", -balance) };
    paper.stress(&match sum.is_zero() {
        true => format!("На {until:#} заборгованості немає."),
        false => format!("На {until:#} сальдо на користь {side} становить {sum:#} грн ({}).", in_words(sum)),
    });
    balance
}

/// `with_advances` is the balance that also counts the advances of months that have no act yet.
fn advances(paper: &mut Paper, standing: &Standing<'_>, period: Days, balance: Money, with_advances: Money) {
    let in_force = standing.contract.invoices_in_force().map(|(_, one)| one);
    let issued = in_force.filter(|one| one.kind == InvoiceKind::Advance && period.contains(one.issued));
    let row = |one: &Invoice| {
        let what = format!("№ {}: {}", printed(standing, one.number), subject(one));
        Row::Plain(vec![format!("{:#}", one.issued), what, format!("{:#}", one.total())])
    };
    let rows: Vec<Row> = issued.map(row).collect();
    if !rows.is_empty() {
        paper.heading("Довідково: рахунки на попередню оплату, які до оборотів не входять");
        paper.table(
            &[Column::centred("Дата", 52.0), Column::text("Рахунок"), Column::figure("Сума з ПДВ, грн", 92.0)],
            rows,
        );
    }
    if with_advances != balance {
        paper.say(&format!(
            "За місяці, за які ще немає актів, виставлено рахунки на попередню оплату на {:#} грн. З їх урахуванням сальдо становило б {with_advances:#} грн.",
            with_advances - balance
        ));
    }
}

fn volumes(paper: &mut Paper, Statement { volumes, .. }: &Statement) {
    if volumes.is_empty() {
        return;
    }
    let row = |what: String, kwh: Energy, net: Money| vec![what, figure(kwh.kwh(), 3), format!("{net:#}")];
    let rows = volumes.iter().map(|one| Row::Plain(row(one.title().uk, one.kwh, one.net)));
    let (kwh, net) = (volumes.iter().map(|one| one.kwh).sum(), volumes.iter().map(|one| one.net).sum());
    let columns = [
        Column::text("Місяць"),
        Column::figure("Обсяг, кВт·год", 114.0),
        Column::figure("Вартість без ПДВ, грн", 114.0),
    ];
    paper.heading("Обсяги постачання");
    paper.table(&columns, rows.chain([Row::Total(row("Разом".into(), kwh, net))]));
}
