//! Who may join an offer. An application, a switch and a new site are all held to this.

use std::collections::BTreeMap;

use crate::contract::standing::Standing;
use crate::ids::Name;
use crate::inputs::Facts;
use crate::offer::{Lack, Offer};
use crate::parties::{Account, Consumer, Site};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Day;
use crate::units::{Energy, Money, Price};

pub(super) struct Applicant<'a> {
    pub(crate) consumer: &'a Consumer,
    pub(crate) facts: &'a dyn Facts,
    /// The day of the request.
    pub(crate) day: Day,
}

impl<'a> Applicant<'a> {
    /// The consumer of a contract that is there already.
    pub(super) fn of(standing: &'a Standing<'_>) -> Applicant<'a> {
        let Standing { contract, facts, day, .. } = standing;
        Applicant { consumer: &contract.consumer, facts: *facts, day: *day }
    }

    /// All but debts.
    pub(crate) fn require_criteria<'s>(
        &self,
        offer: &Offer,
        terms: &BTreeMap<Name, Price>,
        mut sites: impl Iterator<Item = &'s Site>,
    ) -> Result<(), Stop> {
        require_consumer(offer, self.consumer)?;
        sites.try_for_each(|site| require_site(offer, terms, site))
    }

    /// Catches a misspelt term, which would otherwise be dropped unseen.
    pub(crate) fn require_known_terms(&self, offer: &Offer, terms: &BTreeMap<Name, Price>) -> Result<(), Stop> {
        if let Some(unknown) = terms.keys().find(|name| offer.blank_terms().all(|blank| blank != *name)) {
            let blanks = Text::list(offer.blank_terms());
            refuse!(
                "unknown-term",
                "The offer {id} has no term {unknown} to fill in. Its terms are: {blanks}.",
                "Пропозиція {id} не має умови {unknown}. Її умови: {blanks:#}.",
                id = offer.id,
                blanks = if blanks.en.is_empty() { say!("none", "немає") } else { blanks }
            );
        }
        Ok(())
    }

    pub(super) fn require_no_debts(&self, offer: &Offer) -> Result<(), Stop> {
        let (id, clause, day) = (&offer.id, &offer.joining.clause, self.day);
        if !offer.joining.no_debts {
            return Ok(());
        }
        if self.consumer.has_debts {
            refuse!(
                "has-debts",
                "The offer {id} is for consumers with no debts ({clause}), and this one has declared some.",
                "Пропозиція {id} — для споживачів без заборгованості ({clause:#}), а цей споживач про неї заявив."
            );
        }
        // A rejected contract never came into force.
        for contract in self.facts.contracts_of(&self.consumer.code)?.into_iter().filter(|one| one.rejected.is_none()) {
            let other = Standing::new(contract, self.facts, day)?;
            let overdue: Money = Account::BOTH.iter().map(|account| other.book(*account).balance(day).overdue).sum();
            if overdue.is_positive() {
                refuse!(
                    "has-debts",
                    "The offer {id} is for consumers with no debts ({clause}). On {day}, {overdue} UAH is overdue under {other}; once that is paid, ask again.",
                    "Пропозиція {id} — для споживачів без заборгованості ({clause:#}). На {day:#} за договором {other} прострочено {overdue:#} грн; після сплати зверніться знову.",
                    other = other.contract.id
                );
            }
        }
        Ok(())
    }
}

pub(super) fn require_consumer(offer: &Offer, consumer: &Consumer) -> Result<(), Stop> {
    let (id, rule) = (&offer.id, &offer.joining);
    let clause = &rule.clause;
    if consumer.household {
        refuse!(
            "household",
            "The offer {id} does not take households ({clause}).",
            "Пропозиція {id} не призначена для побутових споживачів ({clause:#})."
        );
    }
    let kwh = |kwh: u32| Energy::from_wh(i64::from(kwh) * 1000);
    let (most, least) = (rule.most_annual_kwh.map(kwh), rule.least_monthly_kwh.map(kwh));
    let Some(annual) = consumer.annual_kwh else {
        if most.or(least).is_some() {
            refuse!(
                "missing-term",
                "The offer {id} has a limit on volume ({clause}): give the consumer's annual_kwh.",
                "Пропозиція {id} обмежує обсяг споживання ({clause:#}): вкажіть річний обсяг споживача, annual_kwh."
            );
        }
        return Ok(());
    };
    if let Some(most) = most.filter(|most| annual > *most) {
        refuse!(
            "too-large",
            "The offer {id} is for at most {most} kWh a year ({clause}), and this consumer takes {annual} kWh.",
            "Пропозиція {id} — для обсягу до {most:#} кВт·год на рік ({clause:#}), а річний обсяг за договором — {annual:#} кВт·год."
        );
    }
    if let Some(least) = least.filter(|least| annual.wh() < least.wh() * 12) {
        refuse!(
            "too-small",
            "The offer {id} is for {least} kWh a month or more ({clause}), and this consumer takes {annual} kWh a year.",
            "Пропозиція {id} — для обсягу від {least:#} кВт·год на місяць ({clause:#}), а річний обсяг за договором — {annual:#} кВт·год."
        );
    }
    Ok(())
}

pub(super) fn require_site(offer: &Offer, terms: &BTreeMap<Name, Price>, site: &Site) -> Result<(), Stop> {
    let (id, clause, eic) = (&offer.id, &offer.joining.clause, site.eic);
    offer.require_group(site)?;
    let unattested = [
        (site.owned_or_used, say!("the consumer to own or use it", "права власності чи користування")),
        (site.distribution_contract, say!("a distribution contract", "договору про розподіл")),
        (site.fit_meter, say!("a fit meter", "справного комерційного обліку")),
    ];
    if let Some((_, what)) = unattested.iter().find(|(attested, _)| offer.joining.attested && !attested) {
        refuse!(
            "not-attested",
            "For the site {eic}, the offer {id} needs {what} ({clause}).",
            "Для об’єкта {eic} пропозиція {id} потребує {what:#} ({clause:#})."
        );
    }
    match offer.lacks(site, terms).next() {
        Some((Lack::Term(term), clause)) => refuse!(
            "missing-term",
            "The offer {id} leaves {term} to each contract ({clause}). Give it with its unit, such as \"120 UAH/MWh\".",
            "Пропозиція {id} залишає {term} на розсуд сторін ({clause:#}). Вкажіть значення з одиницею, як-от «120 грн/МВт·год»."
        ),
        Some((Lack::DistributionTariff, clause)) => refuse!(
            "missing-term",
            "The offer {id} bills distribution ({clause}), so the site {eic} must name its tariff under `distribution`.",
            "Пропозиція {id} включає оплату розподілу ({clause:#}), тож для об’єкта {eic} треба вказати тариф у полі «distribution»."
        ),
        None => Ok(()),
    }
}

impl Offer {
    pub fn is_open(&self, day: Day) -> bool {
        self.require_open(day).is_ok()
    }

    pub(super) fn require_open(&self, day: Day) -> Result<(), Stop> {
        let (id, clause) = (&self.id, &self.joining.clause);
        if let Some(from) = self.joining.from.filter(|from| day < *from) {
            refuse!(
                "offer-not-open",
                "The offer {id} is not yet open on {day} ({clause}). The first day allowed is {from}.",
                "На {day:#} пропозиція {id} ще не діє ({clause:#}). Перший можливий день — {from:#}."
            );
        }
        if let Some(until) = self.joining.until.filter(|until| day > *until) {
            refuse!(
                "offer-closed",
                "The offer {id} is closed on {day} ({clause}). The last day allowed was {until}.",
                "На {day:#} пропозицію {id} уже закрито ({clause:#}). Останній можливий день — {until:#}."
            );
        }
        Ok(())
    }

    pub fn require_group(&self, site: &Site) -> Result<(), Stop> {
        let (id, clause, eic) = (&self.id, &self.joining.clause, site.eic);
        if let Some(group) = self.joining.group.filter(|group| *group != site.group) {
            refuse!(
                "wrong-group",
                "The offer {id} is for group {group} only ({clause}), and the site {eic} is not in it.",
                "Пропозиція {id} — лише для групи {group:#} ({clause}), а об’єкт {eic} до неї не належить."
            );
        }
        Ok(())
    }

    /// Whether the offer is open on the day to such a consumer with such sites, debts aside.
    pub(crate) fn admits(
        &self,
        day: Day,
        (consumer, sites): (&Consumer, &[&Site]),
        terms: &BTreeMap<Name, Price>,
    ) -> Result<(), Stop> {
        self.require_open(day)?;
        require_consumer(self, consumer)?;
        sites.iter().try_for_each(|site| require_site(self, terms, site))
    }

    pub(crate) fn bars_for_debts(&self, facts: &dyn Facts, day: Day, consumer: &Consumer) -> Result<bool, Stop> {
        match (Applicant { consumer, facts, day }).require_no_debts(self) {
            Err(Stop::Refused { .. }) => Ok(true),
            other => other.map(|()| false),
        }
    }
}
