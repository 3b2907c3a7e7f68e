use clap::Args;
use dohovir_domain::{ContractId, Text};
use dohovir_projections::{ContractView, SiteChange, SiteView};
use serde::Deserialize;

use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// Show a contract as it stands on the day
#[derive(Args, Deserialize)]
#[command(after_help = example!("contract show K-17", "contract show K-17 --on 2024-05-12"))]
pub struct ShowContract {
    pub id: ContractId,
}

impl Operation for ShowContract {
    const NAME: &str = "contract show";
    const ROUTES: &[Route] = &[Route::get("/contracts/{contract}", Access::Users).consumer_gives(&["on"])];
    const IS_LIST: bool = true;
    type Answer = ContractView;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(ContractView::of(&call.inquiry()?.standing(&self.id)?)?)
    }
}

impl Answer for ContractView {
    fn show(&self, page: &mut Page) {
        let ContractView { consumer, offer, offer_version, supply_until, .. } = self;
        let terms = Text::list(self.terms.iter().map(|(name, price)| format!("{name} = {price}"))).en;
        let coming = self.coming_versions.iter();
        let coming =
            Text::list(coming.map(|new| format!("{}, version {} from {}", new.offer, new.offer_version, new.from))).en;
        let from = self.supply_from.map_or("not started".into(), |from| from.to_string());
        let end = self.ending.map_or("then prolonged".into(), |why| match *supply_until < self.on {
            true => format!("the end: {why}"),
            false => format!("then it ends: {}", why.ahead()),
        });
        let warning = self.warning.as_ref().map(|warning| {
            format!(
                "of {}; {} UAH is unpaid; disconnection from {}",
                warning.issued, warning.open, warning.allowed_from
            )
        });
        page.facts([
            row!["Contract", format!("{}, {} on {}", self.contract, self.status, self.on)],
            row![
                "Consumer",
                format!("{} ({}){}", consumer.name, consumer.code, if consumer.protected { ", protected" } else { "" })
            ],
            row!["Address", consumer.address.as_ref()],
            row!["E-mail", consumer.email.as_ref()],
            row!["Signed", Some(self.signed).filter(|signed| *signed != self.accepted)],
            row!["Accepted", self.accepted],
            row!["Offer", format!("{offer}, version {offer_version}")],
            row!["Coming", Some(coming).filter(|coming| !coming.is_empty())],
            row!["Terms", Some(terms).filter(|terms| !terms.is_empty())],
            row![
                "Switches",
                self.coming_switch.as_ref().map(|switch| format!("to {} from {}", switch.offer, switch.from))
            ],
            row!["Supply from", from],
            row!["Billed here from", self.billed_from],
            row!["Own term until", self.term_until],
            row!["Supply until", format!("{supply_until} ({end})")],
            row!["Distribution until", self.distribution_until],
            row!["Held", self.held.as_ref().map(text)],
            row!["Warning", warning],
            row!["Disconnected", self.disconnected.then_some(true)],
        ]);
        let sites = self.sites.iter().map(|one| {
            row![
                text(one.site.eic),
                text(one.site.group),
                one.site.distribution.as_ref().map(text),
                one.from,
                one.until,
                one.site.address.as_ref()
            ]
        });
        page.table(["Site", "Group", "Distribution", "From", "Until", "Address"], sites);
        for SiteView { site, coming_changes, held_elsewhere, .. } in &self.sites {
            page.lines(coming_changes.iter().map(|SiteChange { from, site, .. }| {
                let tariff = site.distribution.as_ref().map(|name| format!(", tariff {name}")).unwrap_or_default();
                format!("From {from}, {} has other details: group {}{tariff}.", site.eic, site.group)
            }));
            page.lines(held_elsewhere.iter().map(|held| {
                format!("{} is supplied under {} from {}, and not here.", site.eic, held.contract, held.days.from)
            }));
        }
        page.table(
            ["Month", "Declared, kWh"],
            self.declared.range(self.on.month() - 2..).map(|(month, kwh)| row![text(month), *kwh]),
        );
        page.lines(self.pending_corrections.iter().map(|one| {
            format!(
                "The correction of {} at {} to {} kWh needs {} UAH more by {}.",
                one.month, one.site, one.kwh, one.to_pay, one.cut_off
            )
        }));
        page.lines(
            self.refund_requests.iter().map(|one| format!("A refund of {} UAH is owed by {}.", one.amount, one.due)),
        );
    }
}
