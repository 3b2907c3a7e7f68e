//! A contract brings its debts, advances and credit from the books that it moves from.

use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::invoice::InvoiceKind;
use crate::ledger::{OpeningItem, OpeningKind};
use crate::parties::Account;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;
use crate::units::Money;

/// A changed item replaces the one with its key from that one's first import on, so the event bears that day.
pub(crate) fn bring_in(deciding: &mut Deciding<'_>, item: Box<OpeningItem>) -> Result<(), Halt> {
    let item = if item.amount.is_zero() { Box::new(OpeningItem { paid: Money::ZERO, ..*item }) } else { item };
    let known = deciding.contract.opening.iter().find(|(_, known)| known.key() == item.key());
    let stands = known.map(|(_, known)| known).filter(|known| known.amount.is_positive());
    if stands.map_or(item.amount.is_zero(), |known| *known == *item) {
        return Ok(());
    }
    if !item.amount.is_zero() {
        require_sound(deciding, &item)?;
    }
    for changed in stands.into_iter().chain(Some(&*item).filter(|item| !item.amount.is_zero())) {
        require_not_invoiced_here(deciding, changed)?;
    }
    deciding.record_on(known.map_or(deciding.day, |(day, _)| *day), Happened::OpeningItemSet { item })
}

fn require_sound(standing: &Standing<'_>, item: &OpeningItem) -> Result<(), Stop> {
    let OpeningItem { kind, amount, paid, .. } = *item;
    if paid < Money::ZERO || paid > amount {
        refuse!(
            "unsound-item",
            "An amount is 0 or more, and what is paid of it is from 0 to that amount. Here they are {amount} and {paid}. An overpayment is a row of the kind `credit`.",
            "Сума не може бути від’ємною, а сплачене має бути в межах від 0 до цієї суми; тут — {amount:#} і {paid:#}. Переплату вносять рядком виду «credit»."
        );
    }
    if kind == OpeningKind::Credit {
        return Ok(());
    }
    let Some((month, _)) = item.month.zip(item.due) else {
        refuse!(
            "unsound-item",
            "An opening {kind} needs its month and its due date.",
            "Для виду «{kind:#}» потрібно вказати місяць і строк оплати."
        );
    };
    let (id, first) = (&standing.contract.id, standing.contract.start.month());
    if kind == OpeningKind::Debt && month >= first {
        refuse!(
            "unsound-item",
            "{id} is billed here from {first}, so {month} would be owed twice. An opening debt is for an earlier month; an instalment for {month} is of the kind `advance`.",
            "Рахунки за договором {id} виставляються тут починаючи з місяця «{first:#}», тож борг за {month:#} було б нараховано двічі. Початковий борг може бути лише за раніші місяці; аванс вносять рядком виду «advance»."
        );
    }
    if kind == OpeningKind::Advance && (month < first || item.account != Account::Energy) {
        refuse!(
            "unsound-item",
            "An opening advance is on the energy account, for {first} or later, when {id} is billed here. What is unpaid of an earlier month is of the kind `debt`.",
            "Початковий аванс за договором {id} може бути лише за енергію і не раніше ніж за {first:#}. Несплачене за раніші місяці вносять рядком виду «debt»."
        );
    }
    Ok(())
}

/// The month's final invoice deducts its advances, and a month has one set of instalments.
fn require_not_invoiced_here(standing: &Standing<'_>, item: &OpeningItem) -> Result<(), Stop> {
    let Some(month) = item.month.filter(|_| item.kind == OpeningKind::Advance) else { return Ok(()) };
    let is_energy = |kind: InvoiceKind| kind.account() == Account::Energy;
    let standing_here = standing.contract.invoices_of(month).rev().filter(|invoice| is_energy(invoice.kind));
    let numbers: Vec<_> = standing_here.map(|invoice| invoice.number).collect();
    if !numbers.is_empty() {
        refuse!(
            "invoiced-here",
            "{id} has been invoiced here for {month}, so its opening advances cannot change. First run `invoice cancel NUMBER --reason TEXT` for {numbers}.",
            "За договором {id} тут уже є рахунки за {month:#}, тож початкові аванси змінити не можна. Спершу анулюйте рахунки: {numbers}.",
            id = standing.contract.id,
            numbers = Text::list(numbers)
        );
    }
    Ok(())
}

pub(crate) struct OpeningItemSet<'e> {
    pub(crate) item: &'e OpeningItem,
}

impl StoryEvent for OpeningItemSet<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Payment, dated: Dated::Freely, moves: Moves::Money, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::BringIn(Box::new(self.item.clone())))]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        if let Some(month) = self.item.month.filter(|_| self.item.kind == OpeningKind::Advance) {
            // A tick looks for advances to take back among the months that have a record.
            contract.month_mut(month);
        }
        match contract.opening.iter_mut().find(|(_, known)| known.key() == self.item.key()) {
            Some((_, known)) => *known = self.item.clone(),
            None => contract.opening.push((day, self.item.clone())),
        }
    }

    fn words(&self, _: &Contract) -> Text {
        let OpeningItem { amount, paid, due, account, .. } = *self.item;
        let what = self.item.words();
        if amount.is_zero() {
            return say!("Removed: {what}.", "Вилучено: {what:#}.");
        }
        let paid = paid.is_positive().then(|| say!(", of which {paid} is paid", ", з них сплачено {paid:#}"));
        let due = due.map(|due| say!(", due by {due}", ", строк оплати — {due:#}"));
        say!(
            "Moved in: {what}, {amount} UAH for {account}{paid}{due}.",
            "Перенесено: {what:#}, {amount:#} грн ({account:#}){paid:#}{due:#}.",
            paid = paid.unwrap_or_default(),
            due = due.unwrap_or_default()
        )
    }
}
