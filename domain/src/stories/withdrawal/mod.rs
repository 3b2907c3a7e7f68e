//! A notice that has not taken effect is taken back, and the contract goes on as if it had not been given.

pub(crate) mod state;

use self::state::NoticeKind;
use super::agree_prices::fold_prices;
use super::cancellation;
use super::change_terms::follow_new_versions;
use super::end::fix_refused_end;
use super::holding::unless_sites_are_taken;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::{require_nothing_rests_on, require_running};
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::invoice::{InvoiceIndex, InvoiceKind, Purpose};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Month};

pub(crate) fn withdraw(deciding: &mut Deciding<'_>, notice: NoticeKind, reason: String) -> Result<(), Halt> {
    let (contract, day) = (&deciding.contract, deciding.day);
    if !deciding.has_notice(notice) {
        if contract.withdrawn.contains(&notice) {
            return Ok(());
        }
        refuse!(
            "no-notice",
            "On {day}, {id} has no {notice} that is still to take effect. `contract show {id}` tells what is coming.",
            "На {day:#} за договором {id} немає чого відкликати: документ «{notice:#}» не надходив або вже набрав чинності.",
            id = contract.id
        );
    }
    let withdrawn = Happened::NoticeWithdrawn { notice, reason: reason.clone() };
    let takes_effect = match notice {
        NoticeKind::Refund => return deciding.record(withdrawn),
        NoticeKind::Switch => contract.coming_switch(day).map(|switch| switch.from),
        NoticeKind::Termination | NoticeKind::DeclineRenewal => deciding.timeline.end.map(|end| end.last_day + 1),
    };
    let takes_effect = takes_effect.unwrap_or(Day::LAST);
    require_running(deciding)?;
    require_nothing_rests_on(deciding, takes_effect)?;
    let brought = match notice {
        NoticeKind::Termination => termination_fines(contract),
        NoticeKind::Switch => advances_of_switch(contract, day),
        NoticeKind::DeclineRenewal | NoticeKind::Refund => Vec::new(),
    };

    if notice == NoticeKind::Switch {
        fix_refused_end(deciding)?;
    }
    unless_sites_are_taken(deciding, |deciding| {
        deciding.record(withdrawn)?;
        follow_new_versions(deciding)
    })?;
    if notice == NoticeKind::Switch {
        require_groups_fit(deciding, takes_effect)?;
    }
    brought.into_iter().rev().try_for_each(|index| cancellation::cancel(deciding, index, reason.clone()))
}

impl Standing<'_> {
    /// Whether there is such a notice to withdraw, if nothing stands in the way.
    fn has_notice(&self, notice: NoticeKind) -> bool {
        let contract = &self.contract;
        match notice {
            NoticeKind::Termination => contract.termination.is_some(),
            NoticeKind::DeclineRenewal => contract.declined.is_some(),
            NoticeKind::Switch => contract.coming_switch(self.day).is_some(),
            NoticeKind::Refund => !contract.refund_requests.is_empty(),
        }
    }
}

/// The fine, and each invoice that changed or waived it, in their order.
fn termination_fines(contract: &Contract) -> Vec<InvoiceIndex> {
    let mut fines = Vec::new();
    for (index, invoice) in contract.invoices_in_force() {
        if invoice.purpose == Purpose::TerminationFine || invoice.purpose.waives().is_some_and(|it| fines.contains(&it))
        {
            fines.push(index);
        }
    }
    fines
}

/// The advances that were issued under the offer to come, and what changed them, in their order.
fn advances_of_switch(contract: &Contract, day: Day) -> Vec<InvoiceIndex> {
    let Some(switch) = contract.coming_switch(day) else { return Vec::new() };
    let is_its_own = |month: Month| {
        month.first_day() >= switch.from
            && contract.advance_of(month).is_some_and(|advance| advance.offer.0 == switch.offer)
    };
    let advances = contract.invoices_in_force().filter(|(_, invoice)| invoice.kind == InvoiceKind::Advance);
    advances.filter(|(_, invoice)| is_its_own(invoice.month)).map(|(index, _)| index).collect()
}

/// A site may have joined, or changed its group, for the offer that was to come.
fn require_groups_fit(standing: &Standing<'_>, from: Day) -> Result<(), Stop> {
    let offer = standing.deal_on(from)?.offer;
    let staying = standing.contract.sites.iter().filter(|listed| listed.listed_days().until >= from);
    staying.flat_map(|listed| listed.details_from(from)).try_for_each(|site| offer.require_group(site))
}

pub(crate) struct NoticeWithdrawn<'e> {
    pub(crate) notice: NoticeKind,
    pub(crate) reason: &'e str,
}

impl StoryEvent for NoticeWithdrawn<'_> {
    fn class(&self) -> Class {
        let theme = if self.notice == NoticeKind::Refund { Theme::Payment } else { Theme::Contract };
        Class { theme, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Withdraw { notice: self.notice, reason: self.reason.into() })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        contract.withdrawn.insert(self.notice);
        match self.notice {
            NoticeKind::Termination => {
                contract.termination = None;
                contract.months.values_mut().for_each(|record| record.at_notice.clear());
            }
            NoticeKind::DeclineRenewal => (contract.declined, contract.refused_after) = (None, None),
            NoticeKind::Switch => drop_coming_switch(contract, day),
            NoticeKind::Refund => contract.refund_requests.clear(),
        }
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { notice, reason } = *self;
        say!("The {notice} is withdrawn: {reason}", "Відкликано: {notice:#}. {reason}")
    }
}

/// The prices that were agreed for the new offer go with it, and those that it had put aside hold again.
fn drop_coming_switch(contract: &mut Contract, day: Day) {
    let coming = contract.engagements.iter().position(|one| one.switch && one.from > day);
    contract.engagements.truncate(coming.unwrap_or(usize::MAX));
    let held = contract.engagements.clone();
    for mut agreed in std::mem::take(&mut contract.displaced) {
        let since = || held.iter().filter(|one| one.from == agreed.from);
        agreed
            .terms
            .retain(|name, _| agreed.own_terms.contains(name) && since().all(|one| !one.own_terms.contains(name)));
        fold_prices(contract, agreed.noticed, agreed.from, &agreed.terms);
    }
}
