//! A consumer applies to join an offer, and the supplier may reject it.

use super::change_terms::state::Engagement;
use super::circumstances::{require_sound, tell_of_early_start, tell_of_unknown_tariff};
use super::criteria::Applicant;
use super::holding::require_free;
use super::points::require_points_free;
use super::sites::state::ContractSite;
use crate::contract::action::Action;
use crate::contract::event::{ContractEvent, Happened};
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::{Apply, Deciding};
use crate::decision::guards::require_latest;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent, fold_in};
use crate::inputs::Facts;
use crate::invoice::Purpose;
use crate::offer::StartRule;
use crate::parties::{Application, Circumstances, Consumer};
use crate::text::Text;
use crate::time::Day;

/// The new contract, or the same one again if this application has been accepted already.
pub(crate) fn open<'a>(
    mut contract: Contract,
    (application, circumstances): (&Application, &Circumstances),
    day: Day,
    facts: &'a dyn Facts,
    apply: Apply,
) -> Result<Deciding<'a>, Halt> {
    let Application { contract: id, start, consumer, terms, sites, .. } = application;
    let twins = if contract.exists() { vec![contract.id.clone()] } else { facts.numbers_like(id)? };
    if let Some(twin) = twins.iter().find(|twin| *twin != id && twin.reads_as(id)) {
        refuse!(
            "contract-exists",
            "The number {id} is taken: it differs from {twin} only by case or by look-alike letters. Give this application another.",
            "Номер {id} зайнятий: від {twin} він відрізняється лише регістром або схожими літерами. Дайте заяві інший номер."
        );
    }
    if contract.exists() {
        let differences = differences(&contract, application, circumstances);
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
        return Deciding::new(contract, facts, day, apply);
    }

    let published = facts.catalog().offer_on(&application.offer, day)?;
    let (offer, applicant) = (&*published.offer, Applicant { consumer, facts, day });
    if sites.is_empty() {
        refuse!("no-site", "The application {id} has no site.", "У заяві {id} немає жодного об’єкта.");
    }
    require_sound(application, circumstances, day)?;
    // A contract that runs already has joined its offer before.
    let is_new = circumstances.running_since.is_none();
    if is_new {
        offer.require_open(day)?;
    }
    applicant.require_criteria(offer, terms, sites.iter())?;
    if is_new {
        applicant.require_no_debts(offer)?;
    }
    applicant.require_known_terms(offer, terms)?;
    if is_new && offer.start.rule == StartRule::AfterFirstAdvance && start.month() < day.month() {
        refuse!(
            "start-passed",
            "Supply from {start} needed its first advance paid by {lapse} ({clause}). Give a start from {first} on, or the application's true day.",
            "Для постачання з {start:#} перший аванс треба було сплатити до {lapse:#} ({clause:#}). Вкажіть початок не раніше {first:#} або справжню дату заяви.",
            lapse = start.month().last_day(),
            first = day.month().first_day(),
            clause = offer.start.clause
        );
    }

    // There is nothing to decide on until this first event is folded.
    let version = published.version;
    fold_in(&mut contract, day, &Accepted { application, version, circumstances });
    let mut deciding = Deciding::new(contract, facts, day, apply)?;
    let happened = match (Box::new(application.clone()), circumstances.clone()) {
        (application, usual) if usual == Circumstances::default() => Happened::Accepted { application, version },
        (application, circumstances) => Happened::AcceptedWith { application, version, circumstances },
    };
    deciding.events.push(ContractEvent { day, happened });
    let Some(days) = deciding.timeline.reserved() else {
        let end = deciding.timeline.end.map_or(*start, |end| end.last_day);
        refuse!(
            "no-supply",
            "{id} would end on {end}, before supply starts on {from} ({clause}).",
            "Договір {id} закінчився б {end:#}, раніше за початок постачання {from:#} ({clause:#}).",
            from = deciding.timeline.earliest_start,
            clause = offer.term.clause
        );
    };
    for (index, site) in sites.iter().enumerate() {
        if sites.iter().take(index).any(|earlier| earlier.eic == site.eic) {
            refuse!("site-twice", "The site {eic} is listed twice.", "Об’єкт {eic} наведено двічі.", eic = site.eic);
        }
        require_free(&deciding, site.eic, days)?;
    }
    require_points_free(facts, sites)?;
    tell_of_early_start(facts, application, day);
    sites.iter().for_each(|site| tell_of_unknown_tariff(facts, site));
    Ok(deciding)
}

fn differences(contract: &Contract, application: &Application, stated: &Circumstances) -> Vec<Text> {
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
        (contract.signed() == stated.signed.unwrap_or(contract.accepted), say!("signed", "дата договору")),
        (
            contract.circumstances.running_since == stated.running_since,
            say!("running_since", "дата, з якої триває постачання"),
        ),
        (contract.circumstances.term_until == stated.term_until, say!("term_until", "строк дії")),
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

pub(crate) fn reject(deciding: &mut Deciding<'_>, reason: String) -> Result<(), Halt> {
    if deciding.contract.rejected.is_some() {
        return Ok(());
    }
    let (id, accepted) = (&deciding.contract.id, deciding.contract.accepted);
    if let Some(since) = deciding.contract.circumstances.running_since {
        refuse!(
            "no-rejection",
            "{id} has been in force since {since}, so there is no application to reject. Terminate the contract instead.",
            "Договір {id} чинний з {since:#}, тож відхиляти немає чого. Натомість розірвіть договір."
        );
    }
    let rule = &deciding.deal_on(accepted)?.offer.joining;
    let Some(working_days) = rule.rejection_working_days else {
        refuse!(
            "no-rejection",
            "The offer of {id} does not let the supplier reject an accepted application ({clause}). Terminate the contract instead.",
            "Пропозиція договору {id} не дає постачальникові права відхилити прийняту заяву ({clause:#}). Натомість розірвіть договір.",
            clause = rule.clause
        );
    };
    let last_day = deciding.calendar().working_days_after(accepted, working_days);
    if deciding.day > last_day {
        refuse!(
            "too-late",
            "The application of {accepted} could be rejected for {working_days} working days ({clause}). The last day allowed was {last_day}.",
            "Заяву від {accepted:#} можна було відхилити протягом {working_days} роб. дн. ({clause:#}). Останній можливий день — {last_day:#}.",
            clause = rule.clause
        );
    }
    require_latest(deciding)?;
    if let Some((_, invoice)) = deciding.contract.first_invoice_for(&Purpose::Final) {
        refuse!(
            "later-act",
            "{id} has been billed for supply by the invoice {number}. Terminate the contract instead.",
            "За договором {id} уже виставлено рахунок {number} за спожиту енергію. Натомість розірвіть договір.",
            number = invoice.number
        );
    }
    deciding.record(Happened::Rejected { reason })
}

pub(crate) struct Accepted<'e> {
    pub(crate) application: &'e Application,
    pub(crate) version: u32,
    pub(crate) circumstances: &'e Circumstances,
}

impl StoryEvent for Accepted<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::InTurn, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::AcceptWith(Box::new(self.application.clone()), self.circumstances.clone()))]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        let Self { version, .. } = *self;
        let Application { contract: id, offer, start, distribution_until, consumer, terms, sites } =
            self.application.clone();
        (contract.id, contract.accepted, contract.start) = (id, day, start);
        (contract.distribution_until, contract.consumer) = (distribution_until, consumer);
        contract.sites = sites.into_iter().map(|site| ContractSite::new(site, None)).collect();
        contract.circumstances = self.circumstances.clone();
        let signed = contract.signed().month();
        contract.engagements = vec![Engagement::joining(day, (offer, version), terms, signed)];
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { application, circumstances: Circumstances { signed, running_since, term_until }, .. } = *self;
        let own = [
            signed.map(|day| say!(" It was signed on {day}.", " Дата договору — {day:#}.")),
            running_since.map(|day| {
                say!(
                    " It has run since {day}, and was billed elsewhere until that start.",
                    " Постачання триває з {day:#}; рахунки до вказаного початку виставлено в іншій системі."
                )
            }),
            term_until.map(|day| say!(" Its first term ends on {day}.", " Перший строк дії спливає {day:#}.")),
        ];
        say!(
            "Accepted: {name} joins {offer} with {sites} site(s), to start on {start}.{own}",
            "Укладено договір: {name} приєднується до пропозиції {offer}, об’єктів — {sites}, початок — {start:#}.{own:#}",
            own = Text::join(&own.into_iter().flatten().collect::<Vec<_>>(), ""),
            name = application.consumer.name,
            offer = application.offer,
            sites = application.sites.len(),
            start = application.start
        )
    }
}

pub(crate) struct Rejected<'e> {
    pub(crate) reason: &'e str,
}

impl StoryEvent for Rejected<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Contract, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::Reject { reason: self.reason.into() })]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        contract.rejected = Some(day);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { reason } = *self;
        say!("The application is rejected: {reason}", "Заяву відхилено: {reason}")
    }
}
