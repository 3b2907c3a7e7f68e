//! Both sides agree on prices for the offer's blanks. Each holds until the next month that has its own.

use std::collections::BTreeMap;

use super::change_terms::state::Engagement;
use super::criteria::Applicant;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{later_act, require_running};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Name;
use crate::invoice::InvoiceKind;
use crate::parties::Account;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Days, Month};
use crate::units::Price;

type Prices = BTreeMap<Name, Price>;

/// Only a `correction`, which is its reason, reaches a month that has its final invoice.
pub(crate) fn agree(
    deciding: &mut Deciding<'_>,
    prices: Prices,
    month: Month,
    correction: Option<String>,
) -> Result<(), Halt> {
    let (contract, from) = (&deciding.contract, month.first_day());
    if deciding.timeline.reserved().is_none_or(|days| days.until < from) {
        require_running(deciding)?;
    }
    let deal = deciding.deal_on(from)?;
    Applicant::of(deciding).require_known_terms(deal.offer, &prices)?;
    let changed = differing(&prices, deal.terms);
    let Some(reach) = reach(contract, from, changed.keys()) else {
        // The same price still becomes the month's own, or one agreed later for an earlier month would run over it.
        let is_kept = from <= contract.start || contract.basis(month).is_some() || has_own(contract, from, &prices);
        return if is_kept { Ok(()) } else { deciding.record(Happened::PricesAgreed { prices, from, correction }) };
    };
    if correction.is_none() {
        require_uninvoiced(deciding, reach)?;
    }
    require_nothing_later(deciding, reach)?;
    if correction.is_some() || changed != prices {
        return deciding.record(Happened::PricesAgreed { prices, from, correction });
    }
    let terms = deal.terms.clone().into_iter().chain(prices).collect();
    deciding.record(Happened::TermsAgreed { terms, from })
}

fn differing(prices: &Prices, held: &Prices) -> Prices {
    prices.clone().into_iter().filter(|(name, price)| held.get(name) != Some(price)).collect()
}

fn has_own(contract: &Contract, from: Day, prices: &Prices) -> bool {
    let of_the_month = || contract.engagements.iter().filter(|one| one.from == from);
    prices.keys().all(|name| of_the_month().any(|one| one.own_terms.contains(name)))
}

/// The days on which any of these terms would hold, if agreed from the day. None if there are no terms.
fn reach<'n>(contract: &Contract, from: Day, terms: impl Iterator<Item = &'n Name>) -> Option<Days> {
    let last_day = |term: &Name| {
        let next = contract.engagements.iter().find(|one| one.from > from && !one.inherits(term));
        next.map_or(Day::LAST, |next| next.from - 1)
    };
    terms.map(last_day).max().map(|until| Days { from, until })
}

fn require_uninvoiced(standing: &Standing<'_>, days: Days) -> Result<(), Stop> {
    let invoices = standing.contract.invoices_in_force().map(|(_, invoice)| invoice);
    let finals =
        invoices.filter(|invoice| invoice.kind == InvoiceKind::Final && days.contains(invoice.month.first_day()));
    let Some(last) = finals.max_by_key(|invoice| invoice.month) else { return Ok(()) };
    refuse!(
        "later-act",
        "{month} has its final invoice, {number}. To correct it, add --correct and --reason. Without them, the first day that can still change is {open}.",
        "За {month:#} уже виставлено остаточний рахунок {number}. Щоб скоригувати його, позначте зміну як виправлення помилки та вкажіть причину. Інакше перший день, який ще можна змінити, — {open:#}.",
        month = last.month,
        number = last.number,
        open = last.month.last_day() + 1
    );
}

/// No invoice for those days, and no other agreement or switch that holds on the first, is dated after the request.
fn require_nothing_later(standing: &Standing<'_>, days: Days) -> Result<(), Stop> {
    let invoices = standing.contract.invoices_in_force().map(|(_, invoice)| invoice);
    let priced = invoices.filter(|one| one.kind.account() == Account::Energy && days.contains(one.month.first_day()));
    let notices = standing.contract.engagements.iter().filter(|one| one.from <= days.from).map(|one| one.noticed);
    let later = priced.map(|invoice| invoice.issued).chain(notices).max().filter(|later| *later > standing.day);
    later.map_or(Ok(()), |later| Err(later_act(standing, later)))
}

/// The engagement that holds on a day.
fn held_on(contract: &Contract, day: Day) -> Option<(usize, &Engagement)> {
    contract.engagements.iter().enumerate().rfind(|(_, one)| one.from <= day)
}

pub(super) fn fold_prices(contract: &mut Contract, noticed: Day, from: Day, prices: &Prices) {
    let Some((place, held)) = held_on(contract, from) else { return };
    let own_terms = prices.keys().cloned().collect();
    let mut agreed = Engagement { noticed, from, own_terms, switch: false, ..held.clone() };
    agreed.terms.extend(prices.clone());
    for (name, price) in prices {
        for later in contract.engagements.iter_mut().skip(place + 1).take_while(|later| later.inherits(name)) {
            later.terms.insert(name.clone(), *price);
        }
    }
    contract.engagements.insert(place + 1, agreed);
    if from.month() < noticed.month() {
        // A tick that was dated before this could bill the month at the old price.
        contract.latest_act = contract.latest_act.max(noticed);
    }
}

fn listed(prices: &Prices) -> Text {
    Text::list(prices.iter().map(|(name, price)| say!("{name} = {price}", "{name} = {price:#}")))
}

/// `terms` are all that hold from the day, and those that it changes are the month's own.
pub(crate) struct TermsAgreed<'e> {
    pub(crate) terms: &'e Prices,
    pub(crate) from: Day,
}

impl TermsAgreed<'_> {
    fn changed(&self, before: &Contract) -> Prices {
        held_on(before, self.from).map(|(_, held)| differing(self.terms, &held.terms)).unwrap_or_default()
    }
}

impl StoryEvent for TermsAgreed<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, before: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::AgreeTerms { terms: self.changed(before), from: self.from.month() })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        fold_prices(contract, day, self.from, &self.changed(contract));
    }

    fn words(&self, contract: &Contract) -> Text {
        PricesAgreed { prices: self.terms, from: self.from, correction: &None }.words(contract)
    }
}

pub(crate) struct PricesAgreed<'e> {
    pub(crate) prices: &'e Prices,
    pub(crate) from: Day,
    pub(crate) correction: &'e Option<String>,
}

impl StoryEvent for PricesAgreed<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        let (terms, from) = (self.prices.clone(), self.from.month());
        vec![Cause::Asked(match self.correction.clone() {
            Some(reason) => Action::CorrectTerms { terms, from, reason },
            None => Action::AgreeTerms { terms, from },
        })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { prices, from, correction } = *self;
        if let Some(days) = reach(contract, from, prices.keys()).filter(|_| correction.is_some()) {
            contract.outdate(days);
        }
        fold_prices(contract, day, from, prices);
    }

    fn words(&self, _: &Contract) -> Text {
        let (prices, from) = (listed(self.prices), self.from);
        match self.correction {
            Some(reason) => {
                say!("Corrected from {from}: {prices}. {reason}", "Виправлено з {from:#}: {prices:#}. {reason}")
            }
            None => say!("Agreed from {from}: {prices}.", "Погоджено з {from:#}: {prices:#}."),
        }
    }
}
