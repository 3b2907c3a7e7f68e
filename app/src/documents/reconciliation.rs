//! The reconciliation (акт звірки): what was billed and paid in a period, on each account.

use dohovir_domain::{ContractId, Day, Energy, Money};
use dohovir_projections::{AccountStatement, Entry, Statement};

use super::pdf::{Column, Paper, Row};
use super::words::{capitalized, figure, in_words};
use super::{Document, parties};
use crate::failure::Failure;
use crate::office::Inquiry;

const ENTRIES: [Column; 5] = [
    Column::centred("Дата", 52.0),
    Column::text("Документ, операція"),
    Column::figure("Нараховано (дебет), грн", 76.0),
    Column::figure("Сплачено (кредит), грн", 76.0),
    Column::figure("Сальдо, грн", 76.0),
];

/// The period ends on the inquiry's day.
pub fn reconciliation(inquiry: &Inquiry, id: &ContractId, from: Option<Day>) -> Result<Document, Failure> {
    let (statement, standing) = (inquiry.statement(id, from)?, inquiry.standing(id)?);
    let from = statement.from;
    let period = format!("за період з {from:#} по {:#}", statement.until);
    let mut paper = Paper::new("Акт звірки взаємних розрахунків".into(), &period);
    paper.facts(&parties::facts(&standing));
    paper.say(
        "Акт складено за даними обліку постачальника. Додатне сальдо є боргом споживача, від’ємне — його переплатою.",
    );
    account(&mut paper, "Розрахунки за електричну енергію, з ПДВ", &statement, &statement.energy);
    if statement.sanctions != AccountStatement::default() {
        account(
            &mut paper,
            "Розрахунки за штрафами та нарахуваннями за прострочення",
            &statement,
            &statement.sanctions,
        );
    }
    volumes(&mut paper, &statement);
    let closing = "Просимо підписати акт і повернути один примірник або повідомити про розбіжності.";
    paper.sign(closing, &parties::both_signatures(&standing));
    Document::pdf("reconciliation", &standing, paper)
}

fn account(paper: &mut Paper, heading: &str, Statement { from, until, .. }: &Statement, part: &AccountStatement) {
    let shown = |amount: Money| if amount.is_zero() { String::new() } else { format!("{amount:#}") };
    let balance = |day: &Day, what: &str, amount: Money| {
        Row::Total(vec![String::new(), format!("{what} {day:#}"), String::new(), String::new(), format!("{amount:#}")])
    };
    let entry = |Entry { date, invoice, what, billed, paid, balance, .. }: &Entry| {
        let what = invoice.map_or_else(|| capitalized(&what.uk), |number| format!("Рахунок № {number}: {what:#}"));
        Row::Plain(vec![format!("{date:#}"), what, shown(*billed), shown(*paid), format!("{balance:#}")])
    };
    let mut rows = vec![balance(from, "Сальдо на початок дня", part.opening)];
    rows.extend(part.entries.iter().map(entry));
    let (billed, paid) = (format!("{:#}", part.billed), format!("{:#}", part.paid));
    rows.push(Row::Total(vec![String::new(), "Обороти за період".into(), billed, paid]));
    rows.push(balance(until, "Сальдо на кінець дня", part.closing));
    paper.heading(heading);
    paper.table(&ENTRIES, rows);
    let (side, sum) = if part.closing.is_positive() {
        ("постачальника", part.closing)
    } else {
        ("споживача", -part.closing)
    };
    paper.stress(&match sum.is_zero() {
        true => format!("На {until:#} заборгованості немає."),
        false => format!("На {until:#} сальдо на користь {side} становить {sum:#} грн ({}).", in_words(sum)),
    });
}

fn volumes(paper: &mut Paper, Statement { volumes, .. }: &Statement) {
    if volumes.is_empty() {
        return;
    }
    let row = |what: String, kwh: Energy, net: Money| vec![what, figure(kwh.kwh(), 3), format!("{net:#}")];
    let rows = volumes.iter().map(|one| Row::Plain(row(format!("{:#}", one.month), one.kwh, one.net)));
    let (kwh, net) = (volumes.iter().map(|one| one.kwh).sum(), volumes.iter().map(|one| one.net).sum());
    let columns = [
        Column::text("Місяць"),
        Column::figure("Обсяг, кВт·год", 114.0),
        Column::figure("Вартість без ПДВ, грн", 114.0),
    ];
    paper.heading("Обсяги постачання");
    paper.table(&columns, rows.chain([Row::Total(row("Разом".into(), kwh, net))]));
}
