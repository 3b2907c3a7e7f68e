use clap::{Args, Subcommand};
use dohovir_domain::{Action, ContractId, Day, Eic, Grid, Group, Name, Site};

use crate::cli::global::words;
use crate::cli::reply::Reply;
use crate::cli::session::Session;
use crate::failure::Failure;

#[derive(Subcommand)]
pub enum SiteCommand {
    /// Add a site to a contract
    #[command(after_help = example!("site add K-17 62Z000000000001B --group A --from 2024-06-01 --distribution north-2"))]
    #[command(mut_arg("group", |group| group.required(true)))]
    Add {
        id: ContractId,
        eic: Eic,
        /// Its first day of supply
        #[arg(long, value_name = "DATE")]
        from: Day,
        #[command(flatten)]
        details: Details,
    },
    /// Mend a site's details for all its time since it last joined. The next tick corrects any invoice that they change
    #[command(after_help = example!("site change K-17 62Z000000000001B --distribution north-1"))]
    Change {
        id: ContractId,
        eic: Eic,
        #[command(flatten)]
        details: Details,
        /// Take all its metering points away, which frees them for other sites
        #[arg(long, conflicts_with = "points")]
        no_points: bool,
    },
    /// Take a site out of a contract
    #[command(after_help = example!("site remove K-17 62Z000000000001B --from 2024-09-01"))]
    Remove {
        id: ContractId,
        eic: Eic,
        /// Its first day without supply
        #[arg(long, value_name = "DATE")]
        from: Day,
    },
    /// Record that a site which was cut off when it joined has power again
    #[command(after_help = example!("site restore K-17"))]
    Restore {
        id: ContractId,
        /// Needed only with several sites
        #[arg(long, value_name = "EIC")]
        site: Option<Eic>,
    },
}

#[derive(Args)]
pub struct Details {
    /// A is metered by the hour, B by the month
    #[arg(long)]
    group: Option<Group>,
    /// dso, or tso for a site on the transmission grid
    #[arg(long)]
    grid: Option<Grid>,
    /// Its tariff is the series distribution/NAME
    #[arg(long, value_name = "NAME")]
    distribution: Option<Name>,
    #[arg(long, value_parser = words)]
    address: Option<String>,
    /// The full codes under which layouts 30817 and 30917 report it. They replace those that it had
    #[arg(long, value_parser = words, value_delimiter = ',', value_name = "CODES")]
    points: Vec<String>,
}

impl Details {
    fn over(&self, site: Site) -> Box<Site> {
        Box::new(Site {
            group: self.group.unwrap_or(site.group),
            grid: self.grid.unwrap_or(site.grid),
            distribution: self.distribution.clone().or(site.distribution),
            address: self.address.clone().or(site.address),
            points: if self.points.is_empty() { site.points } else { self.points.clone() },
            ..site
        })
    }
}

impl SiteCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            SiteCommand::Add { id, eic, from, details } => {
                session.act(id, Action::AddSite { site: details.over(Site::new(*eic, Group::A)), from: *from })
            }
            SiteCommand::Change { id, eic, details, no_points } => session.command(|office, request| {
                office.act_on_state(request, id, |standing| {
                    let mut site = details.over(standing.site(Some(*eic))?.site.clone());
                    if *no_points {
                        site.points.clear();
                    }
                    Ok(vec![Action::ChangeSite(site)])
                })
            }),
            SiteCommand::Remove { id, eic, from } => session.act(id, Action::RemoveSite { site: *eic, from: *from }),
            SiteCommand::Restore { id, site } => session.act(id, Action::RestoreSite { site: *site }),
        }
    }
}
