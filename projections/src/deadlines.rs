//! The operator's morning list: what must be done on a contract, by whom and by when.

use std::collections::BTreeSet;

use dohovir_domain::{ContractId, Day, Holding, Money, Month, Party, Purpose, Standing, Status, Stop, Text, say};
use schemars::JsonSchema;
use serde::Serialize;

use crate::balance::open_debts;
use crate::contract::{PendingCorrection, WarningView};

/// Use while disconnected, a disconnection with no grounds, and days that went to another contract stay on the list for so long.
const FLAG_DAYS: i32 = 62;

/// Something that one side must do by a day.
///
#[doc = example_on_contract!()]
/// use dohovir_projections::{DeadlineKind, deadlines};
///
/// let standing = Standing::new(contract, &facts, "2025-02-26".parse()?)?;
/// let late = deadlines(&standing, standing.day)?;
/// let debt = late.iter().find(|one| one.kind == DeadlineKind::Overdue).ok_or("nothing is overdue")?;
/// assert_eq!(debt.what.en, "pay 2025-000001 (advance, 2025-03): 1 day(s) overdue");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[schemars(description = "Something that one side must do by a day.")]
#[non_exhaustive]
pub struct Deadline {
    pub date: Day,
    pub contract: ContractId,
    pub who: Party,
    pub kind: DeadlineKind,
    #[serde(rename = "text")]
    pub what: Text,
    pub amount: Option<Money>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DeadlineKind {
    PaymentDue,
    Overdue,
    VolumeMissing,
    /// A final invoice waits for readings, plans or prices.
    InputsMissing,
    InvoiceOwed,
    LastDayForNotice,
    LastDayForCorrection,
    ContractEnds,
    DisconnectionComing,
    DisconnectionAllowed,
    ReconnectionOwed,
    /// A payment that was recorded late shows that the debt had been paid.
    UnfoundedDisconnection,
    UseWhileDisconnected,
    RefundOwed,
    /// Estimates stand in for readings that are still to come.
    ReadingsEstimated,
    /// A warning's notice has run, but something else stands in the way.
    DisconnectionBarred,
    /// Another contract had one of its sites first.
    SiteHeldElsewhere,
}

impl DeadlineKind {
    /// Whether it is one of the open debts, which a balance lists too.
    pub fn is_debt(self) -> bool {
        use DeadlineKind::*;
        match self {
            PaymentDue | Overdue => true,
            VolumeMissing
            | InputsMissing
            | InvoiceOwed
            | LastDayForNotice
            | LastDayForCorrection
            | ContractEnds
            | DisconnectionComing
            | DisconnectionAllowed
            | ReadingsEstimated
            | DisconnectionBarred
            | ReconnectionOwed
            | UnfoundedDisconnection
            | UseWhileDisconnected
            | SiteHeldElsewhere
            | RefundOwed => false,
        }
    }
}

struct DeadlineList<'s, 'f> {
    standing: &'s Standing<'f>,
    last_day: Day,
    deadlines: Vec<Deadline>,
}

/// Everything that is late, or falls by `last_day`; soonest first.
pub fn deadlines(standing: &Standing<'_>, last_day: Day) -> Result<Vec<Deadline>, Stop> {
    let mut list = DeadlineList { standing, last_day, deadlines: Vec::new() };
    list.money();
    list.finals()?;
    list.estimates()?;
    list.disconnection()?;
    if standing.is_running() {
        list.sites();
        list.volumes()?;
        list.notices()?;
    }
    list.deadlines.sort_by_key(|deadline| deadline.date);
    Ok(list.deadlines)
}

impl DeadlineList<'_, '_> {
    fn add(&mut self, date: Day, who: Party, kind: DeadlineKind, amount: Option<Money>, what: impl FnOnce() -> Text) {
        if date <= self.last_day {
            self.deadlines.push(Deadline {
                date,
                contract: self.standing.contract.id.clone(),
                who,
                kind,
                what: what(),
                amount,
            });
        }
    }

    fn money(&mut self) {
        let standing = self.standing;
        for (_, debt) in open_debts(standing) {
            let overdue = debt.is_overdue(standing.day);
            let kind = if overdue { DeadlineKind::Overdue } else { DeadlineKind::PaymentDue };
            self.add(debt.due, Party::Consumer, kind, Some(debt.open), || {
                let of = standing.contract.debt_words(debt);
                match standing.day - debt.due {
                    days if overdue => {
                        say!("pay {of}: {days} day(s) overdue", "сплатити {of:#}: прострочено на {days} дн.")
                    }
                    _ => say!("pay {of}", "сплатити {of:#}"),
                }
            });
        }
        for request in &standing.contract.refund_requests {
            // Later invoices may have used the credit up.
            let owed = request.amount.min(standing.book(request.account).free_credit());
            if owed.is_positive() {
                self.add(request.due, Party::Supplier, DeadlineKind::RefundOwed, Some(owed), || {
                    say!("refund credit, as asked", "повернути переплату за заявою")
                });
            }
        }
    }

    fn finals(&mut self) -> Result<(), Stop> {
        let standing = self.standing;
        for month in standing.past_months().filter(|month| standing.contract.basis(*month).is_none()) {
            let rule = &standing.deal_in(month)?.offer.final_invoice;
            let date = (month + 1).day(rule.owed_by_day.unwrap_or(rule.issue_day));
            match standing.draft(month, &Purpose::Final) {
                Ok(None) => {}
                Ok(Some(invoice)) => {
                    let what = match standing.why_it_waits(&invoice)? {
                        Some(why) => say!(
                            "the final invoice for {month} waits: {why}",
                            "остаточний рахунок за {month:#} чекає: {why:#}"
                        ),
                        None => say!(
                            "issue the final invoice for {month}; a tick will",
                            "виставити остаточний рахунок за {month:#}; дані готові"
                        ),
                    };
                    self.add(date, Party::Supplier, DeadlineKind::InvoiceOwed, Some(invoice.total()), || what)
                }
                Err(Stop::Blocked(gap)) => self.add(date, Party::Supplier, DeadlineKind::InputsMissing, None, || {
                    say!("the final invoice for {month} waits: {gap}", "остаточний рахунок за {month:#} чекає: {gap:#}")
                }),
                Err(other) => return Err(other),
            }
        }
        Ok(())
    }

    fn estimates(&mut self) -> Result<(), Stop> {
        let standing = self.standing;
        for site in BTreeSet::from_iter(standing.contract.sites.iter().map(|listed| listed.site.eic)) {
            for month in standing.facts.estimated_months(site)? {
                if month <= standing.day.month() && standing.supplied_in(month).iter().any(|(one, _)| one.eic == site) {
                    self.add(
                        (month + 1).first_day().min(standing.day),
                        Party::Supplier,
                        DeadlineKind::ReadingsEstimated,
                        None,
                        || {
                            say!(
                                "import the real readings of {site} for {month}; estimates stand in for them",
                                "завантажити фактичні покази об’єкта {site} за {month:#} замість розрахункових"
                            )
                        },
                    );
                }
            }
        }
        Ok(())
    }

    fn disconnection(&mut self) -> Result<(), Stop> {
        let standing = self.standing;
        if let Some(WarningView { issued, allowed_from, open, .. }) = WarningView::open(standing)? {
            let (date, who, kind, what) = match standing.may_disconnect() {
                _ if allowed_from > standing.day => (
                    allowed_from - 1,
                    Party::Consumer,
                    DeadlineKind::DisconnectionComing,
                    say!(
                        "pay, or disconnection is allowed from {allowed_from}",
                        "сплатити борг, інакше з {allowed_from:#} можливе відключення"
                    ),
                ),
                Ok(()) => (
                    allowed_from,
                    Party::Supplier,
                    DeadlineKind::DisconnectionAllowed,
                    say!(
                        "disconnection is allowed, on the warning of {issued}",
                        "відключення дозволено за попередженням від {issued:#}"
                    ),
                ),
                Err(Stop::Refused { message, .. }) => {
                    (allowed_from, Party::Supplier, DeadlineKind::DisconnectionBarred, message)
                }
                Err(other) => return Err(other),
            };
            self.add(date, who, kind, Some(open), || what);
        }
        if standing.is_disconnected() && standing.status() == Status::Active && standing.warnable_debts()?.is_empty() {
            self.add(standing.day, Party::Supplier, DeadlineKind::ReconnectionOwed, None, || {
                say!("reconnect: the debt is paid", "відновити постачання: борг сплачено")
            });
        }
        let is_fresh = |day: &Day| standing.is_disconnected() || standing.day - *day <= FLAG_DAYS;
        if let Some(day) = standing.unfounded_disconnection().filter(is_fresh) {
            self.add(day, Party::Supplier, DeadlineKind::UnfoundedDisconnection, None, || {
                say!(
                    "put right the disconnection of {day}: its debt had been paid before it",
                    "урегулювати відключення від {day:#}: борг було сплачено раніше"
                )
            });
        }
        for (month, record) in standing.contract.months.range((standing.day - FLAG_DAYS).month()..) {
            if let Some(kwh) = record.metered_while_disconnected.filter(|kwh| kwh.is_positive()) {
                self.add(month.last_day() + 1, Party::Supplier, DeadlineKind::UseWhileDisconnected, None, || {
                    say!(
                        "check the sites: {kwh} kWh was metered in {month} while disconnected",
                        "перевірити об’єкти: за {month:#} під час відключення спожито {kwh:#} кВт·год"
                    )
                });
            }
        }
        Ok(())
    }

    fn sites(&mut self) {
        let (standing, id) = (self.standing, &self.standing.contract.id);
        for (site, Holding { contract: other, days, .. }, recorded) in standing.yielded() {
            if standing.day <= days.until || standing.day - recorded <= FLAG_DAYS {
                self.add(recorded, Party::Supplier, DeadlineKind::SiteHeldElsewhere, None, || {
                    say!(
                        "settle who supplies {site}: {other} has it from {from}, so {id} does not. Terminate one of them, or take the site out of one",
                        "врегулювати постачання на об’єкт {site}: з {from:#} він належить договору {other}, а не {id}. Розірвіть один із договорів або вилучіть з нього об’єкт",
                        from = days.from
                    )
                });
            }
        }
    }

    fn volumes(&mut self) -> Result<(), Stop> {
        let (standing, today) = (self.standing, self.standing.day);
        for month in [today.month(), today.month() + 1] {
            self.missing_volumes(month)?;
            let rule = &standing.deal_in(month)?.offer.volume_correction;
            let cut_off = rule.last_day(standing.calendar(), month);
            let advanced = standing.contract.advance_of(month).is_some();
            if advanced && rule.when_paid && cut_off >= today && !standing.expected_in(month).is_empty() {
                self.add(cut_off, Party::Consumer, DeadlineKind::LastDayForCorrection, None, || {
                    say!("last day to correct the volume for {month}", "останній день коригування обсягу на {month:#}")
                });
            }
        }
        for PendingCorrection { month, kwh, to_pay, cut_off, .. } in PendingCorrection::all(standing)? {
            self.add(cut_off, Party::Consumer, DeadlineKind::LastDayForCorrection, Some(to_pay), || {
                say!(
                    "pay for the correction to {kwh} kWh in {month}, or it lapses",
                    "оплатити коригування до {kwh:#} кВт·год на {month:#}, інакше воно не набере чинності"
                )
            });
        }
        let yearly =
            standing.offer()?.volumes.yearly_due_month.and_then(|month| Month::new(today.year(), month.into()));
        if let Some((due, january)) = yearly.zip(Month::new(today.year() + 1, 1))
            && standing.contract.accepted <= due.first_day()
            && january
                .through(january + 11)
                .any(|month| standing.declared_in(month).is_none() && !standing.expected_in(month).is_empty())
        {
            self.add(due.first_day(), Party::Consumer, DeadlineKind::VolumeMissing, None, || {
                say!("declare the volumes for {year}", "заявити обсяги на {year} рік", year = january.year())
            });
        }
        Ok(())
    }

    fn missing_volumes(&mut self, month: Month) -> Result<(), Stop> {
        let standing = self.standing;
        let offer = standing.deal_in(month)?.offer;
        let due = offer.volumes.due(month).max(standing.contract.accepted);
        for (site, _) in standing.expected_in(month) {
            let eic = site.eic;
            let has_none = || -> Result<bool, Stop> {
                let is_absent = standing.facts.site_versions(eic, month)?.1 == 0;
                // The plan of a site that has changed hands may be another contract's.
                Ok(is_absent || standing.facts.may_be_shared(eic)? && !standing.unplanned_days(eic, month)?.is_empty())
            };
            if offer.needs_plan(site) && has_none()? {
                self.add(due, Party::Consumer, DeadlineKind::VolumeMissing, None, || {
                    say!(
                        "send the hourly plan of {eic} for {month}",
                        "надати погодинний план об’єкта {eic} на {month:#}"
                    )
                });
            } else if standing.contract.declared(month, eic).is_none() {
                self.add(due, Party::Consumer, DeadlineKind::VolumeMissing, None, || {
                    say!("declare the volume of {eic} for {month}", "заявити обсяг об’єкта {eic} на {month:#}")
                });
            }
        }
        Ok(())
    }

    fn notices(&mut self) -> Result<(), Stop> {
        let (standing, today) = (self.standing, self.standing.day);
        let (offer, end) = (standing.offer()?, standing.timeline.end);
        let mut notice = |date: Day, who: Party, what: Text| {
            if date >= today {
                self.add(date, who, DeadlineKind::LastDayForNotice, None, || what);
            }
        };
        if let Some(days) =
            offer.joining.rejection_working_days.filter(|_| standing.contract.circumstances.running_since.is_none())
        {
            let date = standing.calendar().working_days_after(standing.contract.accepted, days);
            notice(
                date,
                Party::Supplier,
                say!("last day to reject the application", "останній день для відхилення заяви"),
            );
        }
        let outlives = |day: Day| end.is_none_or(|end| end.last_day > day);
        let term_end = standing.timeline.term_end(today);
        let mut term_ends = [term_end, standing.timeline.term_end(term_end + 1)].into_iter();
        let open = term_ends.find(|term_end| offer.term.last_day_to_decline(*term_end) >= today);
        if let Some(term_end) = open.filter(|term_end| offer.term.prolonged_by.is_some() && outlives(*term_end)) {
            let what = say!(
                "last day to refuse prolongation past {term_end}",
                "останній день для відмови від пролонгації після {term_end:#}"
            );
            notice(offer.term.last_day_to_decline(term_end), Party::Consumer, what);
        }
        let from = offer.switch.takes_effect(standing.calendar(), today);
        if standing.status() == Status::Active && outlives(from - 1) {
            let what = say!(
                "last day for notice of a switch from {from}",
                "останній день для повідомлення про зміну пропозиції з {from:#}"
            );
            notice(standing.calendar().last_notice_day(offer.switch.notice, from), Party::Consumer, what);
        }

        if let Some(end) = end {
            self.add(end.last_day, end.why.party_to_act(), DeadlineKind::ContractEnds, None, || {
                say!(
                    "last day of supply: {why}",
                    "останній день постачання: {why:#}",
                    why = if end.last_day < today { Text::of(end.why) } else { end.why.ahead() }
                )
            });
        }
        Ok(())
    }
}
