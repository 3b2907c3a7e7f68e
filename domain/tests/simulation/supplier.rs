//! A supplier's contracts and facts. It takes each step as a store would, and has the checks look at it.

use std::collections::{BTreeMap, BTreeSet};

use dohovir_domain::offer::Offer;
use dohovir_domain::*;

use crate::checks::{self, Change, File};
use crate::facts::Known;
use crate::setting::{AVERAGES, first_facts, spread, the};
use crate::story::{Deed, Fault, Step};

pub struct Supplier {
    pub facts: Known,
    /// In the order of acceptance.
    pub files: Vec<File>,
    pub today: Day,
    pub reach: Reach,
    is_checked: bool,
    invoices: u32,
}

/// How far lives got.
#[derive(Debug, Default)]
pub struct Reach {
    pub steps: usize,
    /// By type of event, and by kind of invoice.
    pub kinds: BTreeMap<String, usize>,
    /// Decisions that were also made on a state that left invoices out.
    pub abridged: usize,
    /// Ticks that a store would have passed over.
    pub idle: usize,
}

impl Reach {
    pub fn add(&mut self, other: Reach) {
        (self.steps, self.abridged) = (self.steps + other.steps, self.abridged + other.abridged);
        self.idle += other.idle;
        other.kinds.into_iter().for_each(|(kind, count)| *self.kinds.entry(kind).or_default() += count);
    }

    fn count(&mut self, happened: &Happened) {
        let kind = match happened {
            Happened::InvoiceIssued(invoice) => format!("{:?}", invoice.kind),
            other => other.type_name().into(),
        };
        *self.kinds.entry(kind).or_default() += 1;
    }
}

impl Supplier {
    pub fn checked() -> Supplier {
        Supplier { is_checked: true, ..Supplier::unchecked() }
    }

    pub fn unchecked() -> Supplier {
        let (warnings_recorded, held_payments, plan_on_trial) = Default::default();
        let facts = Known { memory: first_facts(), warnings_recorded, held_payments, plan_on_trial };
        Supplier {
            facts,
            files: Vec::new(),
            today: Day::FIRST,
            reach: Reach::default(),
            is_checked: false,
            invoices: 0,
        }
    }

    pub fn ids(&self) -> Vec<ContractId> {
        self.files.iter().map(|file| file.contract.id.clone()).collect()
    }

    pub fn standing(&self, file: &File) -> Standing<'_> {
        Standing::new(file.contract.clone(), &self.facts, self.today).unwrap()
    }

    pub fn take(&mut self, Step { today, day, deed }: &Step) -> Result<(), Fault> {
        (self.today, self.reach.steps) = (*today, self.reach.steps + 1);
        let day = *day;
        match deed {
            Deed::Act(id, action) => _ = self.act(id, day, action)?,
            Deed::Tick | Deed::LastDay => self.tick(day)?,
            // These take several commands, which `twins` knows.
            Deed::Err(..) | Deed::Mend(..) | Deed::MoveIn => {}
            Deed::Meter { site, month, kwh } => self.meter(*site, *month, *kwh),
            Deed::Plan { site, days, kwh } => self.plan(day, *site, *days, *kwh)?,
            Deed::Price { month, value } => {
                let values = SeriesValues::Monthly([(*month, (*value).into())].into());
                for name in AVERAGES {
                    set_series(&self.facts, &the(name), &values).unwrap().0.into_iter().for_each(|set| self.note(set));
                }
            }
            Deed::Publish(text) => self.publish(day, text)?,
            Deed::Calendar { date, worked } => {
                self.note(CatalogEvent::CalendarAmended { days: [(*date, *worked)].into() })
            }
            Deed::Settings(settings) => self.note(CatalogEvent::SettingsChanged(settings.clone())),
            Deed::HeldPayment { payer, waits: true } => _ = self.facts.held_payments.insert(payer.clone()),
            Deed::HeldPayment { payer, waits: false } => _ = self.facts.held_payments.remove(payer),
            Deed::PaidLongAgo { id, on, amount } => {
                let payment =
                    Action::RecordPayment { amount: *amount, account: Account::Energy, month: None, reference: None };
                self.act(id, *on, &payment)?;
            }
            Deed::Transfer { from, to, amount } => {
                let (amount, reason) = (*amount, String::from("asked for"));
                let is_open = self.files.iter().any(|file| file.contract.id == *to && file.contract.accepted <= day);
                if is_open
                    && self.act(from, day, &Action::TransferOut { amount, to: to.clone(), reason: reason.clone() })?
                {
                    let is_taken = self.act(to, day, &Action::TransferIn { amount, from: from.clone(), reason })?;
                    Fault::unless("a transfer arrives", is_taken.then_some(()).ok_or(to.to_string().into()))?;
                }
            }
        }
        Ok(())
    }

    pub fn note(&mut self, event: CatalogEvent) {
        self.facts.memory.apply(&event);
        self.files.iter_mut().for_each(|file| file.idle = None);
    }

    pub fn tick(&mut self, day: Day) -> Result<(), Fault> {
        for at in 0..self.files.len() {
            let File { contract, last_tick, idle, .. } = &self.files[at];
            let first_of_month = last_tick.is_none_or(|last| last.month() < day.month());
            if contract.latest_act <= day && (self.is_checked || !idle.is_some_and(|idle| idle.contains(day))) {
                self.act(&contract.id.clone(), day, &Action::Tick { first_of_month })?;
                self.files[at].last_tick = self.files[at].last_tick.max(Some(day));
            }
        }
        Ok(())
    }

    fn publish(&mut self, day: Day, text: &str) -> Result<(), Fault> {
        let offer = Offer::parse(text, self.facts.catalog());
        let Ok(Ok(Some(published))) = offer.map(|offer| self.facts.catalog().publish(offer, day)) else {
            return Ok(());
        };
        self.note(CatalogEvent::OfferPublished(published));
        self.ids().iter().try_for_each(|id| self.act(id, day, &Action::FollowNewVersions).map(drop))
    }

    /// Each contract that has the site in the month, from its first day to its last.
    fn holders(&self, site: Eic, month: Month) -> Vec<(ContractId, Days)> {
        let mut holders: Vec<(ContractId, Days)> = Vec::new();
        for held in Holding::all(&self.facts, site, Day::FIRST).unwrap() {
            let Some(days) = held.days.overlap(month.days()) else { continue };
            match holders.iter_mut().find(|(id, _)| *id == held.contract) {
                Some((_, known)) => known.until = days.until,
                None => holders.push((held.contract, days)),
            }
        }
        holders
    }

    fn listing(&self, site: Eic) -> impl DoubleEndedIterator<Item = &Contract> {
        let contracts = self.files.iter().map(|file| &file.contract);
        contracts.filter(move |contract| contract.sites.iter().any(|listed| listed.site.eic == site))
    }

    pub fn meter(&mut self, site: Eic, month: Month, kwh: Energy) {
        let holders = self.holders(site, month);
        let is_hourly = self.listing(site).any(|contract| {
            let held = holders.iter().find(|(id, _)| *id == contract.id);
            held.is_some_and(|(_, days)| contract.listing_on(site, days.from).unwrap().on(days.from).group == Group::A)
        });
        let readings = match is_hourly {
            true => Readings::Hourly(spread(kwh, month.days())),
            false => Readings::Monthly(self.listing(site).map(|contract| (contract.id.clone(), kwh)).collect()),
        };
        self.note_of_site(site, SiteEvent::ReadingsRecorded { month, readings });
    }

    fn note_of_site(&mut self, site: Eic, event: SiteEvent) {
        self.facts.memory.apply_to_site(site, event);
        let lists_it = |file: &&mut File| file.contract.sites.iter().any(|listed| listed.site.eic == site);
        self.files.iter_mut().filter(lists_it).for_each(|file| file.idle = None);
    }

    /// As `plan import` does it.
    pub fn plan(&mut self, day: Day, site: Eic, days: Days, kwh: Energy) -> Result<(), Fault> {
        let (month, mut plan) = (days.from.month(), spread(kwh, days));
        let earlier = self.facts.plan(site, month).unwrap();
        earlier.iter().for_each(|earlier| plan.fill_from(earlier));
        let changed = earlier.as_ref().and_then(|earlier| month.each_hour().nth(plan.first_change_from(earlier)?));
        let (first_changed, whole_month) = (changed.map(|(day, _)| day), plan.missing(0..month.hours()).is_empty());
        let mut holders = self.holders(site, month);
        // A plan for a site that nobody has is for whichever of its contracts comes to have it.
        let givers: BTreeSet<ContractId> = match holders.is_empty() {
            true => self.listing(site).map(|contract| contract.id.clone()).collect(),
            false => holders.iter().map(|(id, _)| id.clone()).collect(),
        };
        if holders.len() < 2 {
            let only = holders.pop().map(|(id, _)| id).or(self.listing(site).next_back().map(|last| last.id.clone()));
            holders.extend(only.map(|id| (id, month.days())));
        }
        let action = |days: Days| Action::Plan {
            month,
            site,
            kwh: plan.total(month.hour_range(days)),
            whole_month,
            first_changed,
        };
        let hours = |plan: &HourlyEnergy, days: Days| plan.wh()[month.hour_range(days)].to_vec();
        let is_touched = |(_, days): &&(ContractId, Days)| match &earlier {
            Some(earlier) => hours(earlier, *days) != hours(&plan, *days),
            None => hours(&plan, *days).iter().any(|wh| *wh >= 0),
        };
        let tasks: Vec<_> = holders.iter().filter(is_touched).map(|(id, days)| (id.clone(), action(*days))).collect();

        self.facts.plan_on_trial = Some((site, month, plan.clone()));
        let takes_it = |(id, action): &(ContractId, Action)| {
            self.listing(site).any(|one| one.id == *id && one.clone().decide(day, action, &self.facts).is_ok())
        };
        let is_taken = !tasks.is_empty() && tasks.iter().all(takes_it);
        self.facts.plan_on_trial = None;
        if is_taken {
            self.note_of_site(site, SiteEvent::PlanRecorded { month, plan });
            let version = self.facts.site_versions(site, month).unwrap().1;
            for file in self.files.iter_mut().filter(|file| givers.contains(&file.contract.id)) {
                file.plans_given.insert(version);
            }
            tasks.iter().try_for_each(|(id, action)| self.act(id, day, action).map(drop))?;
        }
        Ok(())
    }

    /// False if it is refused.
    pub fn act(&mut self, id: &ContractId, day: Day, action: &Action) -> Result<bool, Fault> {
        let at = self.files.iter().position(|file| file.contract.id == *id);
        let mut file = match at {
            Some(at) if names_no_invoice(action, &self.files[at].contract) => return Ok(false),
            Some(at) => self.files.remove(at),
            None if matches!(action, Action::Accept(_) | Action::AcceptWith(..)) => File::default(),
            None => return Ok(false),
        };
        let is_taken = self.decide(&mut file, day, action);
        if !file.log.is_empty() {
            self.files.insert(at.unwrap_or(self.files.len()), file);
        }
        is_taken.map_err(|Fault { rule, what }| Fault { rule, what: format!("{id}, {day}: {what}") })
    }

    fn decide(&mut self, file: &mut File, day: Day, action: &Action) -> Result<bool, Fault> {
        let decided = file.contract.clone().decide(day, action, &self.facts);
        if self.is_checked {
            checks::deciding::hold(file, &self.facts, (day, action), &decided, &mut self.reach.abridged)?;
            checks::supply::hold_refusal(self.files.iter(), &decided)?;
        }
        let Ok(mut decision) = decided else { return Ok(false) };
        decision.number_invoices(|day| {
            self.invoices += 1;
            InvoiceNumber::new(day.year() as u16, self.invoices)
        });
        let Decision { contract, events, blocked, next_work, .. } = decision;
        let is_idle = file.idle.is_some_and(|idle| idle.contains(day)) && matches!(action, Action::Tick { .. });
        self.reach.idle += usize::from(is_idle);
        if next_work.is_some() || !events.is_empty() {
            file.idle = next_work.map(|next| Days { from: day, until: next - 1 });
        }
        if next_work.is_some() {
            file.blocked = blocked;
        }

        let before = std::mem::replace(&mut file.contract, contract);
        for event in &events {
            self.reach.count(&event.happened);
            if let Happened::WarningIssued { .. } = event.happened {
                self.facts.warnings_recorded.insert((file.contract.id.clone(), event.day), self.today);
            }
        }
        file.log.extend_from_slice(&events);
        if !events.is_empty() {
            self.facts.memory.keep(file.contract.clone());
        }
        if self.is_checked && !is_idle {
            Change::hold(file, &self.facts, (day, action), before, &events)?;
        }
        Ok(true)
    }
}

/// A store finds an invoice by its number before it asks the contract.
fn names_no_invoice(action: &Action, contract: &Contract) -> bool {
    use Action::{CancelInvoice, RecordDelivery, RecordOpening, Waive};
    matches!(action, RecordDelivery { invoice } | RecordOpening { invoice } | Waive { invoice, .. } | CancelInvoice { invoice, .. }
        if *invoice >= contract.invoices.len())
}
