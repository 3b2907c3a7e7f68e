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
/// An import that is dated earlier moves the item to its own day.
pub(crate) fn bring_in(deciding: &mut Deciding<'_>, item: Box<OpeningItem>) -> Result<(), Halt> {
    let item = if item.amount.is_zero() { Box::new(OpeningItem { paid: Money::ZERO, ..*item }) } else { item };
    let known = deciding.contract.opening.iter().find(|(_, known)| known.key() == item.key());
    let stands = known.map(|(_, known)| known).filter(|known| known.amount.is_positive());
    let day = known.map_or(deciding.day, |(first, _)| deciding.day.min(*first));
    let keeps_its_day = known.is_none_or(|(first, _)| *first == day);
    if stands.map_or(item.amount.is_zero(), |known| *known == *item && keeps_its_day) {
        return Ok(());
    }
    if !item.amount.is_zero() {
        require_sound(deciding, &item)?;
    }
    if stands != Some(&*item) {
        for changed in stands.into_iter().chain(Some(&*item).filter(|item| !item.amount.is_zero())) {
            require_not_invoiced_here(deciding, changed)?;
        }
    }
    if known.is_none() {
        tell_of_other_days(deciding);
    }
    deciding.record_on(day, Happened::OpeningItemSet { item })
}

/// The old books were taken on one day, and what is dated otherwise may be counted twice, or too late.
fn tell_of_other_days(standing: &Standing<'_>) {
    let (Contract { id, movements, .. }, day) = (&standing.contract, standing.day);
    match standing.contract.opening_items().map(|(first, _)| first).min() {
        Some(first) if first < day => standing.facts.tell(say!(
            "The other opening items of {id} are of {first}, and a new one counts from {day}. If it was open then too, import it again with --on {first}.",
            "Інші початкові залишки за договором {id} внесено на {first:#}, а новий враховано з {day:#}. Якщо він існував і тоді, завантажте його ще раз тією датою."
        )),
        None if movements.iter().any(|one| one.day < day && one.received(Account::Energy).is_positive()) => standing.facts.tell(say!(
            "{id} has payments from before {day}. If its opening items count them already, find them in `payment list {id}`, and `payment reverse` them.",
            "За договором {id} є платежі, раніші за {day:#}. Якщо початкові залишки їх уже враховують, сторнуйте ці платежі."
        )),
        Some(_) | None => {}
    }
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
        if !paid.is_zero() {
            refuse!(
                "unsound-item",
                "A credit has no `paid`: give what is left of it as its amount.",
                "Для переплати сплачене не вказують: її сумою має бути залишок."
            );
        }
        return Ok(());
    }
    let Some((month, due)) = item.month.zip(item.due) else {
        refuse!(
            "unsound-item",
            "An opening {kind} needs its month and its due date.",
            "Для виду «{kind:#}» потрібно вказати місяць і строк оплати."
        );
    };
    let (id, first) = (&standing.contract.id, standing.contract.start.month());
    if let Some(through) = item.charged_through.filter(|through| *through > standing.day) {
        standing.facts.tell(say!(
            "The {what} of {id} counts as charged through {through}, which has not come. Check that date.",
            "За договором {id} {what:#}: нарахування за прострочення вказано по {through:#}, а цей день ще не настав. Перевірте дату.",
            what = item.words()
        ));
    }
    if due < (month - 2).first_day() {
        standing.facts.tell(say!(
            "The {what} of {id} is due on {due}, long before its month, and bears charges from then. Check that date.",
            "За договором {id} {what:#}: строк оплати {due:#} набагато раніший за сам місяць, і від нього нараховуватиметься пеня. Перевірте дату.",
            what = item.words()
        ));
    }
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
            Some((first, known)) => (*first, *known) = (day.min(*first), self.item.clone()),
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
