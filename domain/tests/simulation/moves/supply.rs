//! Contracts, their sites and their volumes.

use dohovir_domain::*;

use super::{Scene, reason};
use crate::dice::Dice;
use crate::setting::{self, CONSUMERS, DNIPROSTAL, OFFERS, PLATFORMA, SITES, terms, the};
use crate::story::Deed;
use crate::supplier::Supplier;

const MOST_CONTRACTS: usize = 7;

/// Its sites are drawn from the few that there are, so it is often refused, and often follows another contract.
pub fn application(supplier: &Supplier, dice: &mut Dice) -> Deed {
    let (offer, today) = (dice.pick(&OFFERS), supplier.today);
    let mut sites: Vec<Site> = (0..=dice.below(3) / 2).map(|_| setting::site(1 + dice.below(SITES))).collect();
    sites.retain(|site| site.group == Group::A || ![DNIPROSTAL, PLATFORMA].contains(&offer));
    let freed = sites.first().and_then(|site| Holding::all(&supplier.facts, site.eic, today).unwrap().pop());
    let start = match freed.map(|held| held.days.until).filter(|until| (today - 20..today + 200).contains(until)) {
        Some(until) => until + 1,
        None if dice.one_in(2) => (today.month() + 1).first_day(),
        None => today + dice.days(45),
    };
    sites.iter_mut().for_each(|site| site.disconnected = dice.one_in(25));
    // The second letter is Cyrillic.
    let id = match dice.one_in(10) {
        true => format!("{}-{}", dice.pick(&["k", "К"]), supplier.files.len()),
        false => format!("K-{}", supplier.files.len() + 1),
    };
    let mut application = setting::application(&id, offer, start, dice.pick(&CONSUMERS), sites);
    application.distribution_until = dice.one_in(8).then(|| start + dice.days(200));
    Deed::Act(the(&id), Action::Accept(Box::new(application)))
}

/// A contract that has run elsewhere, or that has a term of its own.
pub fn unusual_application(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let Deed::Act(id, Action::Accept(mut application)) = another_application(scene, dice)? else { return None };
    let mut own = Circumstances::default();
    own.term_until = dice.one_in(2).then(|| application.start + dice.days(200));
    if own.term_until.is_none() || dice.one_in(2) {
        application.start = (scene.day.month() + dice.days(3) - 1).first_day();
        own.running_since = Some(application.start - dice.days(150));
    }
    Some(Deed::Act(id, Action::AcceptWith(application, own)))
}

pub fn withdraw(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    use NoticeKind::{DeclineRenewal, Refund, Switch, Termination};
    let notice = dice.pick(&[Termination, Termination, DeclineRenewal, Switch, Refund]);
    scene.act(Action::Withdraw { notice, reason: reason() })
}

pub fn change_particulars(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let consumer = scene.standing.contract.consumer.clone();
    scene.act(match dice.below(3) {
        0 => Action::MendDate { signed: scene.standing.contract.accepted - dice.days(60) },
        1 => Action::MendConsumer { name: consumer.name, code: the(dice.pick(&CONSUMERS)), reason: reason() },
        _ => Action::ChangeConsumer(Box::new(Consumer { protected: dice.one_in(3), ..consumer })),
    })
}

pub fn another_application(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    (scene.supplier.files.len() < MOST_CONTRACTS).then(|| application(scene.supplier, dice))
}

pub fn give_volume(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let standing = &scene.standing;
    let month = scene.day.month() + i32::from(scene.day.day_of_month() >= 10 && !dice.one_in(4));
    let lacks = |site: &Site| match site.group {
        Group::A => !standing.unplanned_days(site.eic, month).unwrap().is_empty(),
        Group::B => standing.contract.declared(month, site.eic).is_none(),
    };
    let (site, days) = dice.any(standing.expected_in(month).into_iter().filter(|(site, _)| lacks(site)))?;
    let (days, kwh) = (if dice.one_in(4) { days } else { month.days() }, dice.volume());
    match site.group {
        Group::A if !dice.one_in(6) => Some(Deed::Plan { site: site.eic, days, kwh }),
        _ => scene.act(Action::DeclareVolume { month, site: Some(site.eic), kwh }),
    }
}

pub fn give_readings(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let month = scene.day.month() - if dice.one_in(5) { 2 } else { 1 };
    let lacks = |(site, _): &(&Site, Days)| scene.standing.facts.site_versions(site.eic, month).unwrap().0 == 0;
    let (site, _) = dice.any(scene.standing.supplied_in(month).into_iter().filter(lacks))?;
    Some(Deed::Meter { site: site.eic, month, kwh: dice.volume() })
}

pub fn meter_again(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    Some(Deed::Meter {
        site: scene.any_site(dice).eic,
        month: scene.day.month() - 1 - dice.days(3),
        kwh: dice.volume(),
    })
}

pub fn plan_again(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let from = scene.day + dice.days(40);
    let days = Days { from, until: (from + dice.days(40)).min(from.month().last_day()) };
    Some(Deed::Plan { site: scene.any_site(dice).eic, days, kwh: dice.volume() })
}

pub fn correct_volume(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let (site, month) = (scene.any_site(dice).eic, (scene.day + dice.days(12)).month());
    let held = scene.standing.contract.declared(month, site).map_or(0, |held| held.kwh.wh());
    let kwh = if dice.one_in(2) { Energy::from_wh(held + held / 100 * dice.below(12) as i64) } else { dice.volume() };
    scene.act(Action::CorrectVolume { month, site: Some(site), kwh })
}

pub fn switch(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let offer = dice.pick(&OFFERS);
    scene.act(Action::Switch { offer: the(offer), terms: terms(offer, 100) })
}

pub fn agree_prices(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let from = scene.day.month() + dice.days(5) - 2;
    let terms = terms(scene.standing.deal_in(from).ok()?.offer.id.as_str(), 100 + 10 * dice.below(3));
    scene.act(match dice.one_in(3) {
        true => Action::CorrectTerms { terms, from, reason: reason() },
        false => Action::AgreeTerms { terms, from },
    })
}

pub fn add_site(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let site = setting::site(1 + dice.below(SITES));
    let freed = Holding::all(scene.standing.facts, site.eic, scene.day).unwrap().pop().map(|held| held.days.until);
    let from = freed.filter(|until| *until < scene.day + 200).map_or(scene.day + dice.days(50) - 10, |until| until + 1);
    scene.act(Action::AddSite { site: Box::new(site), from })
}

pub fn remove_site(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let from = if dice.one_in(2) { (scene.day.month() + 1).first_day() } else { scene.day + dice.days(50) - 10 };
    scene.act(Action::RemoveSite { site: scene.any_site(dice).eic, from })
}

pub fn change_site(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let (mut site, mut from) = (Box::new(scene.any_site(dice).clone()), scene.day + dice.days(90) - 60);
    match dice.below(4) {
        0 => (site.group, from) = (dice.pick(&[Group::A, Group::B]), from.month().first_day()),
        1 => site.grid = dice.pick(&[Grid::Dso, Grid::Tso]),
        _ => site.distribution = Some(the(dice.pick(&["north", "south"]))),
    }
    scene.act(if dice.one_in(4) { Action::ChangeSite(site) } else { Action::ChangeSiteFrom { site, from } })
}

pub fn restore_site(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    scene.act(Action::RestoreSite { site: Some(scene.any_site(dice).eic) })
}

pub fn decline(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    scene.act(Action::DeclineRenewal { by: dice.pick(&[Party::Consumer, Party::Supplier]) })
}

pub fn terminate(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    let by = if dice.one_in(5) { Party::Supplier } else { Party::Consumer };
    scene.act(Action::Terminate { from: scene.day + dice.days(45), by, reason: None })
}

/// Only the newest contract can still be in time for that.
pub fn reject(scene: &Scene<'_>, _: &mut Dice) -> Option<Deed> {
    Some(Deed::Act(scene.supplier.ids().pop()?, Action::Reject { reason: reason() }))
}

pub fn change_distribution_contract(scene: &Scene<'_>, dice: &mut Dice) -> Option<Deed> {
    scene.act(Action::ChangeDistributionContract { until: dice.one_in(2).then(|| scene.day + dice.days(90)) })
}
