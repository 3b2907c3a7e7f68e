//! The invoice (рахунок), of any kind.

use dohovir_domain::{Account, Debt, Invoice, InvoiceKind, Line, Money, Percent, Purpose, Text, items};
use dohovir_projections::{ExplainedLine, InvoiceView, asked_for};

use super::issued::Issued;
use super::lines::{COLUMNS, Lines};
use super::payment::Order;
use super::pdf::{Column, Fact, Paper, Row};
use super::words::{ROUNDED_PRICES, date, figure, in_words};
use super::{Document, parties};
use crate::error::PaperError;
use crate::numbers::printed;

/// With more sites, the first page sums the lines by item, and the sites follow on their own pages.
const MOST_SITES_IN_FRONT: usize = 2;

/// `explained` is empty unless the invoice [shows formulas](Issued::shows_formulas).
pub fn invoice(issued: &Issued<'_>, explained: &[ExplainedLine]) -> Result<Document, PaperError> {
    issued.pdf("invoice", write(issued, &grounds(explained))?)
}

/// Each fine's clause, and its formulas with the numbers put in.
fn grounds(explained: &[ExplainedLine]) -> Vec<String> {
    let lines = explained.iter().filter(|line| !line.clause.is_empty());
    lines
        .map(|line| format!("Розрахунок ({}): {:#}.", parties::ground(&line.clause), Text::join(&line.formulas, "; ")))
        .collect()
}

fn write(issued: &Issued<'_>, grounds: &[String]) -> Result<Paper, PaperError> {
    let Issued { standing, index, invoice, .. } = *issued;
    let name =
        if issued.corrected().is_empty() { "Рахунок" } else { "Коригувальний рахунок" };
    let title = match issued.is_draft() {
        true => format!("ПРОЄКТ. {name} станом на {}", date(invoice.issued)),
        false => format!("{name} № {} від {}", printed(standing, invoice.number), date(invoice.issued)),
    };
    let mut paper = Paper::new(issued.titled(title), &subject(invoice));
    paper.facts(&facts(issued)?);

    let lines = Lines::of(issued)?;
    let summed = lines.sites() > MOST_SITES_IN_FRONT;
    match invoice.kind.account() {
        Account::Sanctions => sanctions(&mut paper, invoice),
        Account::Energy if summed => paper.table(&COLUMNS, lines.by_item()),
        Account::Energy => paper.table(&COLUMNS, lines.by_site()),
    }
    totals(&mut paper, invoice);
    if let Some(share) = advance_share(issued)? {
        paper.say(&format!("Попередня оплата становить {share} вартості заявленого обсягу."));
    }
    mean_prices(&mut paper, invoice);
    estimates(&mut paper, invoice);
    grounds.iter().for_each(|ground| paper.note(ground));
    settlement(&mut paper, issued, &asked_for(standing, index, invoice))?;
    let closing = if summed {
        "Розшифрування за об’єктами наведено на наступних сторінках."
    } else {
        ""
    };
    paper.sign(closing, &[parties::suppliers_signature(standing)]);
    if summed {
        paper.new_page();
        paper.heading(&format!("Розшифрування за об’єктами (усього об’єктів: {})", lines.sites()));
        let total = Row::Total(vec![String::new(), "Разом".into(), String::new(), String::new(), money(invoice.net)]);
        paper.table(&COLUMNS, lines.by_site().into_iter().chain([total]));
    }
    Ok(paper)
}

fn money(amount: Money) -> String {
    format!("{amount:#}")
}

/// What the invoice is for, in a line.
pub fn subject(invoice: &Invoice) -> String {
    invoice.purpose.subject(invoice.month).uk
}

fn facts(issued: &Issued<'_>) -> Result<Vec<Fact>, PaperError> {
    let Issued { standing, invoice, .. } = *issued;
    let mut facts = parties::facts(standing);
    facts.extend(parties::terms(standing, [&invoice.offer].into_iter())?);
    let days = invoice.usage.as_ref().map(|usage| usage.days);
    facts.extend(days.map(|days| Fact::plain("Період", format!("з {:#} по {:#}", days.from, days.until))));
    let named = |other: &Invoice| format!("№ {} від {:#}", printed(standing, other.number), other.issued);
    let corrected: Vec<String> = issued.corrected().into_iter().map(named).collect();
    facts.extend((!corrected.is_empty()).then(|| Fact::plain("Коригує", corrected.join(", "))));
    if let Purpose::Waiver { invoice: other, reason, .. } | Purpose::Cancellation { invoice: other, reason } =
        &invoice.purpose
    {
        facts.push(Fact::plain("До рахунка", named(standing.invoice(*other)?)));
        facts.push(Fact::plain("Підстава", reason));
    }
    Ok(facts)
}

fn sanctions(paper: &mut Paper, invoice: &Invoice) {
    let columns = [Column::centred("№", 28.0), Column::text("Найменування"), Column::figure("Сума, грн", 92.0)];
    let row = |(line, place): (&Line, usize)| {
        Row::Plain(vec![place.to_string(), items::title(&line.item).uk, money(line.amount)])
    };
    paper.table(&columns, invoice.lines.iter().zip(1..).map(row));
}

fn totals(paper: &mut Paper, invoice: &Invoice) {
    let (total, vat) = (invoice.total(), invoice.vat);
    if invoice.kind.account() == Account::Sanctions {
        paper.sums(&[("Усього, без ПДВ:".into(), money(total))]);
        paper.stress(&format!("Усього: {}, без ПДВ.", in_words(total)));
    } else {
        paper.sums(&[
            ("Разом без ПДВ:".into(), money(invoice.net)),
            (format!("ПДВ {:#}:", invoice.vat_rate), money(vat)),
            ("Усього з ПДВ:".into(), money(total)),
        ]);
        paper.stress(&format!("Усього: {}, у тому числі ПДВ {vat:#} грн.", in_words(total)));
    }
}

/// The share of the declared volume that a month's first advance bills, unless it is the whole.
fn advance_share(issued: &Issued<'_>) -> Result<Option<String>, PaperError> {
    let (offer, version) = &issued.invoice.offer;
    let rule = issued.standing.facts.catalog().offer_version(offer, *version)?.advance.as_ref();
    let share = rule.and_then(|rule| rule.instalments.last()).map(|last| last.share);
    let shown = |share: &_| issued.invoice.purpose == Purpose::Advance && *share != Percent::ALL;
    Ok(share.filter(shown).map(|share| format!("{share:#}")))
}

pub(crate) fn estimates(paper: &mut Paper, invoice: &Invoice) {
    let sites = match invoice.estimated.as_slice() {
        [] => return,
        [site] => format!("за об’єктом {site}"),
        many => format!("за об’єктами (кількість — {})", many.len()),
    };
    paper.say(&format!("Обсяг {sites} повністю або частково визначено за розрахунковими показами. Після надходження фактичних показів вартість буде скориговано."));
}

fn mean_prices(paper: &mut Paper, invoice: &Invoice) {
    let groups = invoice.usage.iter().flat_map(|usage| &usage.groups).filter_map(|used| {
        let price = figure(used.mean_price?, 5);
        Some(format!("група {:#} — {:#} кВт·год по {price} грн/кВт·год", used.group, used.kwh))
    });
    let groups = groups.collect::<Vec<_>>().join("; ");
    if !groups.is_empty() {
        paper.note(&format!("Обсяг і середня ціна без ПДВ за місяць: {groups}. {ROUNDED_PRICES}"));
    }
}

/// What is paid already, and what is left, by when and where to.
fn settlement(paper: &mut Paper, issued: &Issued<'_>, debts: &[&Debt]) -> Result<(), PaperError> {
    let Issued { standing, index, invoice, .. } = *issued;
    let (total, left) = (invoice.total(), debts.iter().map(|debt| debt.open).sum::<Money>());
    let InvoiceView { advances, cancels, .. } = InvoiceView::of(standing, index, invoice);
    if let Some(cancelled) = cancels {
        paper.say(&format!("Рахунок № {cancelled} анульовано. Ні за ним, ні за цим рахунком сплачувати не потрібно; уже сплачені кошти буде зараховано в рахунок інших платежів."));
        return Ok(());
    }
    if total >= Money::ZERO {
        paper.heading(&format!("Оплата станом на {:#}", invoice.issued));
        let whole = match advances.is_zero() {
            true => "Усього за рахунком".into(),
            false => format!("Усього за рахунком, у тому числі {advances:#} грн, виставлені як попередня оплата"),
        };
        let own_due = |debt: &Debt| (debt.invoice() == Some(index)).then(|| format!("{:#}", debt.due));
        let single_due = if let [debt] = debts { own_due(debt) } else { None };
        let mut rows = vec![
            Row::Plain(vec![whole, String::new(), money(total)]),
            Row::Plain(vec!["Уже сплачено або зараховано".into(), String::new(), money(total - left)]),
            Row::Total(vec!["До сплати".into(), single_due.clone().unwrap_or_default(), money(left)]),
        ];
        for (debt, place) in debts.iter().zip(1..).filter(|_| single_due.is_none()) {
            let what = match debt.invoice().filter(|other| *other != index) {
                Some(other) => {
                    format!(
                        "— несплачена попередня оплата за рахунком № {}",
                        printed(standing, standing.invoice(other)?.number)
                    )
                }
                None if debt.invoice().is_none() => format!("— несплачений {:#}", standing.contract.debt_words(debt)),
                None if invoice.kind == InvoiceKind::Advance => format!("— платіж {place}"),
                None => "— остаточний платіж".into(),
            };
            rows.push(Row::Plain(vec![what, format!("{:#}", debt.due), money(debt.open)]));
        }
        let columns =
            [Column::text("Розрахунки"), Column::centred("Строк оплати", 84.0), Column::figure("Сума, грн", 92.0)];
        paper.table(&columns, rows);
    }
    match debts {
        _ if issued.is_cancelled => paper.stress("Цей рахунок анульовано. Сплачувати за ним не потрібно."),
        _ if issued.is_draft() => {
            paper.stress("Це проєкт для перевірки. Він не є рахунком і не є підставою для оплати.")
        }
        [] if total < Money::ZERO => {
            paper.say("Сплачувати за цим рахунком не потрібно: його сума зменшує борг, а решта стає переплатою.")
        }
        [] => paper.say("Сплачувати за цим рахунком не потрібно."),
        [first, _, ..] if invoice.kind == InvoiceKind::Advance => {
            Order::of_invoice(standing, invoice, first.open).write(paper, " (платіж 1)")
        }
        _ => Order::of_invoice(standing, invoice, left).write(paper, ""),
    }
    let credit = standing.book(invoice.kind.account()).free_credit();
    if credit.is_positive() {
        paper.say(&format!("Переплата за договором на {:#}: {credit:#} грн.", invoice.issued));
    }
    Ok(())
}
