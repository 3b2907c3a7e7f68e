//! The warning of disconnection (попередження про припинення постачання).

use dohovir_domain::{Account, Money, Standing, Warning};

use super::payment::Order;
use super::pdf::{Column, Fact, Paper, Row};
use super::words::{date, in_words};
use super::{Document, parties};
use crate::error::PaperError;
use crate::numbers::printed;

/// A warning must name a time of day, and no offer gives one.
const DISCONNECTION_TIME: &str = "10:00";

/// `standing` is of the warning's day, and holds nothing that was recorded after it.
pub fn warning(standing: &Standing<'_>, warning: &Warning) -> Result<Document, PaperError> {
    Document::pdf("warning", standing, write(standing, warning)?)
}

fn write(standing: &Standing<'_>, warning: &Warning) -> Result<Paper, PaperError> {
    let Warning { issued, disconnect_from, debts, .. } = warning;
    let title = "Попередження про припинення постачання електричної енергії".into();
    let mut paper = Paper::new(title, &format!("від {}", date(*issued)));
    let (mut facts, offer) = (parties::facts(standing), standing.offer()?);
    facts.push(Fact::plain("Умови", &offer.title));
    paper.facts(&facts);
    let total: Money = debts.iter().map(|(_, open)| *open).sum();
    paper.say(&format!(
        "Станом на {issued:#} за договором є прострочена заборгованість за електричну енергію в сумі {total:#} грн ({}) з ПДВ. Вона є підставою для припинення постачання ({}).",
        in_words(total),
        parties::ground(&offer.warnings.clause)
    ));

    let rows = debts.iter().filter_map(|(id, open)| {
        let debt = standing.book(Account::Energy).debts().iter().find(|debt| debt.id == *id)?;
        let named = match debt.invoice().and_then(|index| standing.contract.invoice_at(index)) {
            Some(invoice) => {
                format!("№ {} від {:#}, {:#}", printed(standing, invoice.number), invoice.issued, invoice.kind)
            }
            None => {
                standing.contract.old_number(debt).map_or("без номера".into(), |number| format!("№ {number}"))
            }
        };
        Some(Row::Plain(vec![named, format!("{:#}", debt.month), format!("{:#}", debt.due), format!("{open:#}")]))
    });
    let sum = Row::Total(vec!["Разом".into(), String::new(), String::new(), format!("{total:#}")]);
    let columns = [
        Column::text("Рахунок"),
        Column::centred("Місяць", 84.0),
        Column::centred("Строк оплати", 76.0),
        Column::figure("Борг, грн", 92.0),
    ];
    paper.table(&columns, rows.chain([sum]));
    paper.stress(&format!(
        "Якщо заборгованість не буде погашено повністю, {} з {DISCONNECTION_TIME} постачання електричної енергії на зазначені нижче об’єкти буде припинено.",
        date(*disconnect_from)
    ));
    paper.say("Просимо до цього часу сплатити борг або підготувати електроустановки до безпечного відключення. Постачання відновлюється після погашення простроченої заборгованості.");
    Order::of_arrears(standing, total).write(&mut paper, "");

    paper.heading("Об’єкти, які буде відключено");
    let is_yielded = |eic| standing.yielded().any(|(site, held, _)| site == eic && held.days.until >= *issued);
    let sites = standing.contract.sites.iter();
    let sites = sites.filter(|listed| listed.until.is_none_or(|last| last >= *issued) && !is_yielded(listed.site.eic));
    let rows = sites.zip(1..).map(|(listed, place): (_, usize)| {
        let address = listed.site.address.clone().unwrap_or("—".into());
        Row::Plain(vec![place.to_string(), listed.site.eic.to_string(), address])
    });
    paper.table(&[Column::centred("№", 28.0), Column::centred("EIC-код", 112.0), Column::text("Адреса")], rows);
    paper.sign("Попередження отримано «____» ______________ 20____ р.", &parties::both_signatures(standing));
    Ok(paper)
}
