//! A volume correction takes effect on the first day when it is paid for, and lapses if that day never comes.

pub(crate) mod state;

use self::state::Request;
use super::invoicing;
use super::volumes::state::{Declared, VolumeSource};
use crate::billing;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Eic;
use crate::invoice::{InvoiceKind, Purpose};
use crate::parties::Account;
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::{Energy, Money};

pub(crate) fn settle_corrections(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    let today = deciding.day;
    while let Some((day, month, request)) = first_paid_for(deciding)? {
        deciding.standing.move_to(day)?;
        invoicing::issue(deciding, month, &Purpose::VolumeCorrection { site: request.site, kwh: request.kwh })?;
        deciding.record(Happened::VolumeCorrected { month, site: request.site, kwh: request.kwh })?;
        deciding.standing.move_to(today)?;
    }
    for (month, request) in open_requests(deciding) {
        if !request.lapsed && request.cut_off < today {
            deciding.record_on(request.cut_off + 1, Happened::VolumeCorrectionLapsed { month, site: request.site })?;
        }
    }
    Ok(())
}

fn open_requests(standing: &Standing<'_>) -> Vec<(Month, Request)> {
    let months = standing.contract.months.iter();
    months.flat_map(|(month, record)| record.requests.iter().map(|request| (*month, *request))).collect()
}

/// Of the requests that are paid for by their cut-off, the one that was so first.
fn first_paid_for(deciding: &Deciding<'_>) -> Result<Option<(Day, Month, Request)>, Halt> {
    let mut paid_for = Vec::new();
    for (month, request) in open_requests(deciding) {
        // Only money dated by the cut-off can revive a lapsed request.
        let in_reach = !request.lapsed || deciding.events.iter().any(|event| event.day <= request.cut_off);
        if !in_reach || deciding.timeline.no_supply_from(month).is_some() {
            continue;
        }

        let money_days = (deciding.contract.movements.iter().map(|movement| movement.day))
            .chain(deciding.contract.invoices_in_force().map(|(_, invoice)| invoice.issued));
        let mut days: Vec<Day> = money_days.filter(|day| *day > request.day).chain([request.day]).collect();
        days.retain(|day| *day <= request.cut_off.min(deciding.day));
        days.sort_unstable();
        days.dedup();
        for day in days {
            let needed = corrected_advance(deciding, month, &request, day)?;
            if deciding.ledger_through(day)?.book(Account::Energy).money_for(month) >= needed {
                paid_for.push((day, month, request));
                break;
            }
        }
    }
    Ok(paid_for.into_iter().min_by_key(|(day, _, request)| (*day, request.day)))
}

/// What the month's money must reach on a day for a requested correction to take effect.
fn corrected_advance(standing: &Standing<'_>, month: Month, request: &Request, day: Day) -> Result<Money, Stop> {
    let change = billing::draft(standing, month, &Purpose::VolumeCorrection { site: request.site, kwh: request.kwh })?;
    let advances = standing
        .contract
        .invoices_of(month)
        .filter(|invoice| invoice.kind == InvoiceKind::Advance && invoice.issued <= day);
    Ok(advances.chain(&change).map(|invoice| invoice.total()).sum())
}

impl Standing<'_> {
    /// What is still to be paid for a requested correction to take effect.
    pub fn correction_shortfall(&self, month: Month, request: &Request) -> Result<Money, Stop> {
        Ok(corrected_advance(self, month, request, self.day)? - self.book(Account::Energy).money_for(month))
    }
}

pub(crate) struct VolumeCorrectionRequested {
    pub(crate) month: Month,
    pub(crate) site: Eic,
    pub(crate) kwh: Energy,
    pub(crate) cut_off: Day,
}

impl StoryEvent for VolumeCorrectionRequested {
    fn class(&self) -> Class {
        Class { theme: Theme::Volume, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Month(self.month) }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::CorrectVolume { month: self.month, site: Some(self.site), kwh: self.kwh })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { month, site, kwh, cut_off } = *self;
        let record = contract.month_mut(month);
        record.drop_request(site);
        record.requests.push(Request { site, kwh, day, cut_off, lapsed: false });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, site, kwh, cut_off } = *self;
        say!(
            "Asked to correct {month} at {site} to {kwh} kWh. It holds once paid for, by {cut_off}.",
            "Подано коригування обсягу на {month:#} для об’єкта {site} до {kwh:#} кВт·год. Воно набере чинності після оплати, не пізніше {cut_off:#}."
        )
    }
}

pub(crate) struct VolumeCorrectionWithdrawn {
    pub(crate) month: Month,
    pub(crate) site: Eic,
}

impl StoryEvent for VolumeCorrectionWithdrawn {
    fn class(&self) -> Class {
        Class { theme: Theme::Volume, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Month(self.month) }
    }

    fn causes(&self, before: &Contract) -> Vec<Cause> {
        let Self { month, site } = *self;
        let kwh = before.declared(month, site).map(|held| held.kwh).unwrap_or_default();
        vec![Cause::Asked(Action::CorrectVolume { month, site: Some(site), kwh })]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        contract.month_mut(self.month).drop_request(self.site);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, site } = *self;
        say!(
            "The correction of {month} at {site} is withdrawn.",
            "Коригування обсягу на {month:#} для об’єкта {site} відкликано."
        )
    }
}

pub(crate) struct VolumeCorrectionLapsed {
    pub(crate) month: Month,
    pub(crate) site: Eic,
}

impl StoryEvent for VolumeCorrectionLapsed {
    fn class(&self) -> Class {
        Class { theme: Theme::Volume, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Month(self.month) }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let Self { month, site } = *self;
        contract.month_mut(month).requests.iter_mut().for_each(|request| request.lapsed |= request.site == site);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, site } = *self;
        say!(
            "The correction of {month} at {site} lapses unpaid.",
            "Коригування обсягу на {month:#} для об’єкта {site} не оплачено, тож воно не набрало чинності."
        )
    }
}

pub(crate) struct VolumeCorrected {
    pub(crate) month: Month,
    pub(crate) site: Eic,
    pub(crate) kwh: Energy,
}

impl StoryEvent for VolumeCorrected {
    fn class(&self) -> Class {
        Class { theme: Theme::Volume, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Month(self.month) }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { month, site, kwh } = *self;
        contract.month_mut(month).declare(day, Declared { site, kwh, source: VolumeSource::Figure });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, site, kwh } = *self;
        say!(
            "The volume for {month} at {site} is now {kwh} kWh.",
            "Обсяг на {month:#} для об’єкта {site} тепер становить {kwh:#} кВт·год."
        )
    }
}
