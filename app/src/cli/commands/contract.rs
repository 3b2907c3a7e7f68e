use std::path::PathBuf;

use clap::{Args, Subcommand};
use dohovir_domain::{Action, ContractId, Day, Energy, Invalid, Month, Name, Party, Price, Standing, Status, Text};
use dohovir_files::email;
use dohovir_files::{FileFlags, UnitFlags, VolumeFlags};
use dohovir_projections::ContractView;

use super::{choice, term};
use crate::cli::global::words;
use crate::cli::reply::{Page, Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::office::Paging;

#[derive(Subcommand)]
pub enum ContractCommand {
    /// Accept a consumer's application
    #[command(after_help = example!("contract accept application.toml"))]
    Accept { file: PathBuf },
    /// Accept a whole portfolio from a table, one row a site
    #[command(after_help = example!("contract import portfolio.xlsx"))]
    Import {
        file: PathBuf,
        #[command(flatten)]
        flags: VolumeFlags<UnitFlags>,
    },
    /// Reject an application, where the offer allows that
    #[command(after_help = example!("contract reject K-17 --reason \"The meter is not fit\""))]
    Reject {
        id: ContractId,
        #[arg(long, value_parser = words, value_name = "TEXT")]
        reason: String,
    },
    /// Give notice of a move to another offer. It holds from the first 1st for which it is in time
    #[command(after_help = example!("contract switch K-17 --offer dniprostal-vv1 --term \"margin=120 UAH/MWh\""))]
    Switch {
        id: ContractId,
        #[arg(long)]
        offer: Name,
        /// A price that the new offer leaves blank
        #[arg(long, value_parser = term, value_name = "NAME=VALUE")]
        term: Vec<(Name, Price)>,
    },
    /// Refuse to prolong. The contract ends with the first term for which this is in time
    #[command(after_help = example!("contract decline-renewal K-17"))]
    DeclineRenewal {
        id: ContractId,
        /// Who refuses: consumer or supplier
        #[arg(long, default_value = "consumer", value_parser = choice::<Party>, value_name = "SIDE")]
        by: Party,
    },
    /// Give notice of termination. A consumer's short notice may cost a fine
    #[command(after_help = example!("contract terminate K-17 --from 2024-07-01"))]
    Terminate {
        id: ContractId,
        /// The first day without supply
        #[arg(long, value_name = "DATE")]
        from: Day,
        /// Who terminates: consumer or supplier
        #[arg(long, default_value = "consumer", value_parser = choice::<Party>, value_name = "SIDE")]
        by: Party,
        #[arg(long, value_parser = words, value_name = "TEXT")]
        reason: Option<String>,
    },
    /// Change the consumer's details, the end of the distribution contract, or agreed prices
    #[command(after_help = example!("contract amend K-17 --email office@example.com", "contract amend K-17 --term \"margin=90 UAH/MWh\" --from 2024-07"))]
    Amend {
        id: ContractId,
        #[command(flatten)]
        changes: Changes,
    },
    /// Show a contract as it stands on the day
    #[command(after_help = example!("contract show K-17", "contract show K-17 --on 2024-05-12"))]
    Show { id: ContractId },
    /// List contracts, in the order of acceptance
    #[command(after_help = example!("contract list", "contract list --search млин --status active"))]
    List {
        /// Part of a number, name, code or EIC
        #[arg(long, value_name = "TEXT")]
        search: Option<String>,
        /// pending, active, ended, rejected or lapsed
        #[arg(long, value_parser = choice::<Status>)]
        status: Option<Status>,
        #[command(flatten)]
        paging: Paging,
    },
}

#[derive(Args)]
#[group(required = true, multiple = true)]
pub struct Changes {
    #[arg(long, value_parser = words)]
    name: Option<String>,
    /// One address, or several with commas between. An empty one removes it
    #[arg(long, value_parser = email_or_none)]
    email: Option<String>,
    #[arg(long, value_parser = words)]
    address: Option<String>,
    #[arg(long, value_name = "KWH")]
    annual_kwh: Option<Energy>,
    /// A protected consumer is neither warned nor disconnected for debt
    #[arg(long, value_name = "true|false", hide_possible_values = true)]
    protected: Option<bool>,
    /// Whether the consumer declares debts, which bars a switch to some offers
    #[arg(long, value_name = "true|false", hide_possible_values = true)]
    has_debts: Option<bool>,
    /// The last day of the consumer's distribution contract
    #[arg(long, value_name = "DATE")]
    distribution_until: Option<Day>,
    /// The distribution contract has no end
    #[arg(long, conflicts_with = "distribution_until")]
    distribution_unlimited: bool,
    /// A new price for one of the offer's blanks
    #[arg(long, value_parser = term, value_name = "NAME=VALUE", requires = "from")]
    term: Vec<(Name, Price)>,
    /// The first month of the new prices
    #[arg(long, value_name = "YYYY-MM", requires = "term")]
    from: Option<Month>,
}

fn email_or_none(text: &str) -> Result<String, Invalid> {
    if text.is_empty() { Ok(String::new()) } else { email::list(text) }
}

impl Changes {
    fn actions(&self, standing: &Standing<'_>) -> Vec<Action> {
        let mut consumer = standing.contract.consumer.clone();
        consumer.name = self.name.clone().unwrap_or(consumer.name);
        consumer.email = self.email.clone().or(consumer.email).filter(|email| !email.is_empty());
        consumer.address = self.address.clone().or(consumer.address);
        consumer.annual_kwh = self.annual_kwh.or(consumer.annual_kwh);
        consumer.protected = self.protected.unwrap_or(consumer.protected);
        consumer.has_debts = self.has_debts.unwrap_or(consumer.has_debts);
        let mut actions = vec![Action::ChangeConsumer(Box::new(consumer))];
        if self.distribution_unlimited || self.distribution_until.is_some() {
            actions.push(Action::ChangeDistributionContract { until: self.distribution_until });
        }
        actions.extend(self.from.map(|from| Action::AgreeTerms { terms: self.term.iter().cloned().collect(), from }));
        actions
    }
}

impl ContractCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            ContractCommand::Accept { file } => {
                let application = dohovir_files::application(&session.input(file)?)?;
                session.command(|office, request| office.accept(request, application))
            }
            ContractCommand::Import { file, flags } => {
                let input = session.input(file)?;
                session.command(|office, request| {
                    office.import_contracts(request, &input, &flags.options(), &session.progress())
                })
            }
            ContractCommand::Reject { id, reason } => session.act(id, Action::Reject { reason: reason.clone() }),
            ContractCommand::Switch { id, offer, term } => {
                session.act(id, Action::Switch { offer: offer.clone(), terms: term.iter().cloned().collect() })
            }
            ContractCommand::DeclineRenewal { id, by } => session.act(id, Action::DeclineRenewal { by: *by }),
            ContractCommand::Terminate { id, from, by, reason } => {
                session.act(id, Action::Terminate { from: *from, by: *by, reason: reason.clone() })
            }
            ContractCommand::Amend { id, changes } => session
                .command(|office, request| office.act_on_state(request, id, |standing| Ok(changes.actions(standing)))),
            ContractCommand::Show { id } => {
                let view = ContractView::of(&session.inquiry()?.standing(id)?)?;
                session.reply(&view, |page| show(page, &view))
            }
            ContractCommand::List { search, status, paging } => {
                let all = session.inquiry()?.contracts(search.as_deref().unwrap_or_default(), *status, *paging)?;
                session.reply(&all, |page| {
                    let rows = all.iter().map(|one| {
                        row![
                            text(&one.contract),
                            &one.name,
                            text(&one.code),
                            text(&one.offer),
                            text(one.status),
                            one.sites,
                            one.owed,
                            one.overdue
                        ]
                    });
                    page.table(["Contract", "Consumer", "Code", "Offer", "Status", "Sites", "Owed", "Overdue"], rows)
                        .or_say("No contracts.");
                })
            }
        }
    }
}

fn show(page: &mut Page, view: &ContractView) {
    let ContractView { consumer, offer, offer_version, supply_until, .. } = view;
    let terms = Text::list(view.terms.iter().map(|(name, price)| format!("{name} = {price}"))).en;
    let coming = view.coming_versions.iter();
    let coming =
        Text::list(coming.map(|new| format!("{}, version {} from {}", new.offer, new.offer_version, new.from))).en;
    let from = view.supply_from.map_or("not started".into(), |from| from.to_string());
    let end = view.ending.map_or("then prolonged".into(), |why| match *supply_until < view.on {
        true => format!("the end: {why}"),
        false => format!("then it ends: {}", why.ahead()),
    });
    let warning = view.warning.as_ref().map(|warning| {
        format!("of {}; {} UAH is unpaid; disconnection from {}", warning.issued, warning.open, warning.disconnect_from)
    });
    page.facts([
        row!["Contract", format!("{}, {} on {}", view.contract, view.status, view.on)],
        row![
            "Consumer",
            format!("{} ({}){}", consumer.name, consumer.code, if consumer.protected { ", protected" } else { "" })
        ],
        row!["Address", consumer.address.as_ref()],
        row!["E-mail", consumer.email.as_ref()],
        row!["Accepted", view.accepted],
        row!["Offer", format!("{offer}, version {offer_version}")],
        row!["Coming", Some(coming).filter(|coming| !coming.is_empty())],
        row!["Terms", Some(terms).filter(|terms| !terms.is_empty())],
        row!["Switches", view.coming_switch.as_ref().map(|switch| format!("to {} from {}", switch.offer, switch.from))],
        row!["Supply from", from],
        row!["Supply until", format!("{supply_until} ({end})")],
        row!["Distribution until", view.distribution_until],
        row!["Warning", warning],
        row!["Disconnected", view.disconnected.then_some(true)],
    ]);
    let sites = view.sites.iter().map(|one| {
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
    page.table(
        ["Month", "Declared, kWh"],
        view.declared.range(view.on.month() - 2..).map(|(month, kwh)| row![text(month), *kwh]),
    );
    page.lines(view.pending_corrections.iter().map(|one| {
        format!(
            "The correction of {} at {} to {} kWh needs {} UAH more by {}.",
            one.month, one.site, one.kwh, one.to_pay, one.cut_off
        )
    }));
    page.lines(
        view.refund_requests.iter().map(|one| format!("A refund of {} UAH is owed by {}.", one.amount, one.due)),
    );
}
