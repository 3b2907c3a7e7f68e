//! A consumer applies to join an offer, and the supplier may reject it.

use super::Desk;
use super::criteria::Applicant;
use super::points::require_points_free;
use crate::offer::StartRule;
use crate::{Application, Consumer, Contract, ContractEvent, Day, Facts, Happened, Purpose, Stop, Text};

/// The new contract, or the same one again if this application has been accepted already.
pub(super) fn open<'a>(
    mut contract: Contract,
    application: &Application,
    day: Day,
    facts: &'a dyn Facts,
) -> Result<(Desk<'a>, bool), Stop> {
    let Application { contract: id, start, consumer, terms, sites, .. } = application;
    if contract.exists() {
        let differences = differences(&contract, application);
        if !differences.is_empty() && contract.consumer.code == consumer.code {
            refuse!(
                "contract-exists",
                "{id} is this consumer's contract already, accepted on {accepted}, and the application differs in: {what}. Change a contract with `contract amend`, `contract switch` or `site`; a new one needs another number.",
                "Договір {id} із цим споживачем уже укладено {accepted:#}, а заява відрізняється від нього: {what:#}. Внесіть зміни до договору або дайте новій заяві інший номер.",
                accepted = contract.accepted,
                what = Text::list(differences)
            );
        }
        if !differences.is_empty() {
            refuse!(
                "contract-exists",
                "The number {id} is taken: it is the contract of {name}, accepted on {accepted}. Give this application another.",
                "Номер {id} зайнятий: це договір із {name}, укладений {accepted:#}. Дайте заяві інший номер.",
                name = contract.consumer.name,
                accepted = contract.accepted
            );
        }
        let day = day.max(contract.accepted);
        return Ok((Desk::new(contract, facts, day)?, false));
    }

    let published = facts.catalog().offer_on(&application.offer, day)?;
    let (offer, applicant) = (&*published.offer, Applicant { id, consumer, facts, day });
    if sites.is_empty() {
        refuse!("no-site", "The application {id} has no site.", "У заяві {id} немає жодного об’єкта.");
    }
    offer.require_open(day)?;
    applicant.require_criteria(offer, terms, sites.iter())?;
    applicant.require_known_terms(offer, terms)?;
    if offer.start.rule == StartRule::AfterFirstAdvance && start.month() < day.month() {
        refuse!(
            "start-passed",
            "Supply from {start} needed its first advance paid by {lapse} ({clause}). Give a start from {first} on, or the application's true day.",
            "Для постачання з {start:#} перший аванс треба було сплатити до {lapse:#} ({clause:#}). Вкажіть початок не раніше {first:#} або справжню дату заяви.",
            lapse = start.month().last_day(),
            first = day.month().first_day(),
            clause = offer.start.clause
        );
    }

    let happened = Happened::Accepted { application: Box::new(application.clone()), version: published.version };
    let event = ContractEvent { day, happened };
    contract.evolve(event.clone());
    let desk = Desk { events: vec![event], ..Desk::new(contract, facts, day)? };
    let Some(days) = desk.timeline.reserved() else {
        let end = desk.timeline.end.map_or(*start, |end| end.last_day);
        refuse!(
            "no-supply",
            "{id} would end on {end}, before supply starts on {from} ({clause}).",
            "Договір {id} закінчився б {end:#}, раніше за початок постачання {from:#} ({clause:#}).",
            from = desk.timeline.earliest_start,
            clause = offer.term.clause
        );
    };
    for (index, site) in sites.iter().enumerate() {
        if sites.iter().take(index).any(|earlier| earlier.eic == site.eic) {
            refuse!("site-twice", "The site {eic} is listed twice.", "Об’єкт {eic} наведено двічі.", eic = site.eic);
        }
        applicant.require_site_free(site.eic, days)?;
    }
    require_points_free(facts, sites)?;
    Ok((desk, true))
}

fn differences(contract: &Contract, application: &Application) -> Vec<Text> {
    let applied_sites = contract.sites.iter().filter(|listed| listed.from.is_none()).map(|listed| &listed.site);
    let (first, held, given) = (contract.engagements.first(), &contract.consumer, &application.consumer);
    let (name, email, address) = (held.name.clone(), held.email.clone(), held.address.clone());
    let parts = [
        (first.is_some_and(|first| first.offer == application.offer), say!("offer", "пропозиція")),
        (first.is_some_and(|first| first.terms == application.terms), say!("terms", "ціни")),
        (contract.start == application.start, say!("start", "початок постачання")),
        (
            contract.distribution_until == application.distribution_until,
            say!("distribution_until", "строк договору про розподіл"),
        ),
        (name == given.name, say!("name", "назва")),
        (email == given.email, say!("email", "електронна пошта")),
        (address == given.address, say!("address", "адреса")),
        (
            *held == Consumer { name, email, address, ..given.clone() },
            say!("the consumer's other details", "інші дані споживача"),
        ),
        (applied_sites.eq(&application.sites), say!("sites", "об’єкти")),
    ];
    parts.into_iter().filter(|(is_same, _)| !is_same).map(|(_, part)| part).collect()
}

impl Desk<'_> {
    pub(super) fn reject(&mut self, reason: String) -> Result<(), Stop> {
        if self.contract.rejected.is_some() {
            return Ok(());
        }
        let (id, accepted) = (&self.contract.id, self.contract.accepted);
        let rule = &self.deal_on(accepted)?.offer.joining;
        let Some(working_days) = rule.rejection_working_days else {
            refuse!(
                "no-rejection",
                "The offer of {id} does not let the supplier reject an accepted application ({clause}). Terminate the contract instead.",
                "Пропозиція договору {id} не дає постачальникові права відхилити прийняту заяву ({clause:#}). Натомість розірвіть договір.",
                clause = rule.clause
            );
        };
        let last_day = self.calendar().working_days_after(accepted, working_days);
        if self.day > last_day {
            refuse!(
                "too-late",
                "The application of {accepted} could be rejected for {working_days} working days ({clause}). The last day allowed was {last_day}.",
                "Заяву від {accepted:#} можна було відхилити протягом {working_days} роб. дн. ({clause:#}). Останній можливий день — {last_day:#}.",
                clause = rule.clause
            );
        }
        self.require_latest()?;
        if let Some((_, invoice)) = self.contract.first_invoice_for(&Purpose::Final) {
            refuse!(
                "later-act",
                "{id} has been billed for supply by the invoice {number}. Terminate the contract instead.",
                "За договором {id} уже виставлено рахунок {number} за спожиту енергію. Натомість розірвіть договір.",
                number = invoice.number
            );
        }
        self.record(Happened::Rejected { reason })
    }
}
