//! The events of a volume correction that must be paid for.

use super::state::{Corrected, Request};
use crate::contract::action::Action;
use crate::contract::settled::Reach;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::ids::Eic;
use crate::invoice::{Invoice, Purpose};
use crate::stories::volumes::state::{Declared, VolumeSource};
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Energy;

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
        let is_its_own =
            |invoice: &Invoice| invoice.month == month && invoice.purpose == Purpose::VolumeCorrection { site, kwh };
        let invoice =
            contract.issued_invoices().next_back().filter(|(_, last)| is_its_own(last)).map(|(index, _)| index);
        let record = contract.month_mut(month);
        let of_site = record.requests.iter().copied().filter(|request| request.site == site);
        let mut from_it_on = of_site.skip_while(|request| request.kwh != kwh);
        let (request, later) = (from_it_on.next(), from_it_on.collect::<Vec<_>>());
        record.declare(day, Declared { site, kwh, source: VolumeSource::Figure });
        record.requests.extend(later);
        record.corrected.extend(request.map(|request| Corrected { request, day, invoice, in_doubt: false }));
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, site, kwh } = *self;
        say!(
            "The volume for {month} at {site} is now {kwh} kWh.",
            "Обсяг на {month:#} для об’єкта {site} тепер становить {kwh:#} кВт·год."
        )
    }
}

pub(crate) struct VolumeCorrectionUndone {
    pub(crate) month: Month,
    pub(crate) site: Eic,
}

impl StoryEvent for VolumeCorrectionUndone {
    fn class(&self) -> Class {
        Class { theme: Theme::Volume, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::FollowsOn]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let (record, site) = (contract.month_mut(self.month), self.site);
        let Some(place) = record.corrected.iter().rposition(|one| one.request.site == site) else { return };
        let request = record.corrected.remove(place).request;
        record.undeclare(site, request.kwh);
        // A later request of the site replaced it, so only money that came before that one can pay for it.
        let replaced = record.requests.iter().find(|later| later.site == site).map(|later| later.day);
        let cut_off = replaced.map_or(request.cut_off, |day| day.min(request.cut_off));
        record.requests.insert(0, Request { cut_off, lapsed: replaced.is_some(), ..request });
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, site } = *self;
        say!(
            "The correction of {month} at {site} is undone, and the volume before it stands.",
            "Коригування обсягу на {month:#} для об’єкта {site} скасовано; чинним залишається попередній обсяг."
        )
    }
}
