//! What each letter says, and which papers go with it.

use dohovir_domain::offer::Change;
use dohovir_domain::{Account, Day, InvoiceNumber, Name, Standing};
use dohovir_papers::Order;
use dohovir_papers::{printed, subject};
use dohovir_projections::asked_for;
use dohovir_store::Letter;

use crate::failure::Failure;
use crate::papers::gather::Issue;

pub struct Wording {
    /// It holds numbers and dates, and no free text.
    pub subject: String,
    pub paragraphs: Vec<String>,
    pub papers: Vec<Issue>,
}

impl Wording {
    pub fn of(letter: &Letter, standing: &Standing<'_>) -> Result<Wording, Failure> {
        let mut wording = match letter {
            Letter::Invoice(number) => invoice(standing, *number)?,
            Letter::Warning(day) => warning(standing, *day),
            Letter::Terms(offer, version) => terms(standing, offer, *version)?,
            Letter::Reminder(due) => reminder(standing, *due)?,
        };
        let (contract, supplier) = (&standing.contract, &standing.facts.catalog().supplier);
        wording.subject += &format!(", договір № {}", contract.id);
        let greeting = format!("Добрий день!\n\nСпоживач: {}\nДоговір № {}", contract.consumer.name, contract.id);
        wording.paragraphs.insert(0, greeting);
        let signed = [Some(&supplier.name), supplier.phone.as_ref(), supplier.email.as_ref()].into_iter().flatten();
        wording.paragraphs.push(signed.fold("З повагою".into(), |text: String, line| format!("{text}\n{line}")));
        Ok(wording)
    }
}

fn invoice(standing: &Standing<'_>, number: InvoiceNumber) -> Result<Wording, Failure> {
    let found = standing.invoices().find(|(_, invoice)| invoice.number == number);
    let (index, invoice) =
        found.ok_or_else(|| Failure::Fault(format!("the invoice {number} is not its contract's")))?;
    let number = printed(standing, number);
    let about = format!(
        "Надсилаємо рахунок № {number} від {:#} на суму {:#} грн.\n{}",
        invoice.issued,
        invoice.total(),
        subject(invoice)
    );
    let debts = asked_for(standing, index, invoice);
    let due: String = debts.iter().map(|debt| format!("\n{:#} грн — по {:#} включно", debt.open, debt.due)).collect();
    let pay = match debts.is_empty() {
        true => "Сплачувати за ним не потрібно.".into(),
        false => format!("До сплати станом на {:#}:{due}\n\nРеквізити та QR-код є в рахунку.", standing.day),
    };
    Ok(Wording {
        subject: format!("Рахунок № {number}"), paragraphs: vec![about, pay], papers: Issue::of(invoice)
    })
}

fn warning(standing: &Standing<'_>, issued: Day) -> Wording {
    let mut paragraphs = vec![format!("Надсилаємо попередження від {issued:#} про припинення постачання.")];
    paragraphs.extend(standing.open_warning().map(|warning| {
        format!(
            "Якщо прострочену заборгованість не буде погашено, {:#} постачання електричної енергії буде припинено. Суму боргу, об’єкти та реквізити вказано в попередженні.",
            warning.disconnect_from
        )
    }));
    let papers = vec![Issue::Warning(standing.contract.id.clone(), issued)];
    Wording {
        subject: "Попередження про припинення постачання".into(), paragraphs, papers
    }
}

fn terms(standing: &Standing<'_>, offer: &Name, version: u32) -> Result<Wording, Failure> {
    let catalog = standing.facts.catalog();
    let (new, old) = (catalog.offer_version(offer, version)?, catalog.offer_version(offer, version.saturating_sub(1))?);
    let binding = standing.contract.new_versions.iter().filter(|one| one.offer == *offer && one.version == version);
    let title = &new.title;
    let mut paragraphs: Vec<String> = binding
        .map(|one| format!("З {:#} діє редакція {version} комерційної пропозиції «{title}».", one.from))
        .collect();
    let changes: Vec<Change> = new.changes_from(old).into_iter().filter(Change::concerns_consumer).collect();
    for (heading, is_new) in [("Нові положення:", true), ("Положення, що втрачають чинність:", false)]
    {
        let line = |Change { topic, clause, before, after, .. }: &Change| {
            let text = if is_new { after } else { before };
            text.as_ref().map(|text| format!("\n— {topic:#} ({clause:#}): {text:#}"))
        };
        let lines: String = changes.iter().filter_map(line).collect();
        paragraphs.extend((!lines.is_empty()).then(|| format!("{heading}{lines}")));
    }
    paragraphs.push("Якщо ви не погоджуєтеся з новими умовами, повідомте нас до цієї дати.".into());
    Ok(Wording {
        subject: "Зміна умов комерційної пропозиції".into(), paragraphs, papers: Vec::new()
    })
}

fn reminder(standing: &Standing<'_>, due: Day) -> Result<Wording, Failure> {
    let (mut paragraphs, mut papers) = (vec![format!("Нагадуємо, що {due:#} — останній день оплати.")], Vec::new());
    let open = Account::BOTH.into_iter().flat_map(|account| standing.book(account).open_debts());
    for (debt, index) in open.filter(|debt| debt.due == due).filter_map(|debt| Some((debt, debt.invoice()?))) {
        let invoice = standing.invoice(index)?;
        let Order { supplier, account, amount, purpose, .. } = Order::of_invoice(standing, invoice, debt.open);
        paragraphs.push(format!(
            "Рахунок № {}: {amount:#} грн\nОтримувач: {}, код {}\nIBAN: {}\nПризначення платежу: {purpose}",
            printed(standing, invoice.number),
            supplier.name,
            supplier.code,
            supplier.iban(account)
        ));
        papers.push(Issue::Invoice(invoice.number));
    }
    papers.dedup();
    paragraphs.push("Якщо ви вже сплатили, не зважайте на цей лист.".into());
    Ok(Wording { subject: format!("Нагадування про оплату по {due:#}"), paragraphs, papers })
}
