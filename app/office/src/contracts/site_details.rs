//! The flags that describe a site.

use clap::Args;
use dohovir_domain::{Grid, Group, Name, Site};
use serde::Deserialize;

use crate::operation::Words;

#[derive(Args, Deserialize)]
pub struct SiteDetails {
    /// A is metered by the hour, B by the month
    #[arg(long)]
    group: Option<Group>,
    /// dso, or tso for a site on the transmission grid
    #[arg(long)]
    grid: Option<Grid>,
    /// Its tariff is the series distribution/NAME
    #[arg(long, value_name = "NAME")]
    distribution: Option<Name>,
    #[arg(long)]
    address: Option<Words>,
    /// The full codes under which layouts 30817 and 30917 report it. They replace those that it had
    #[arg(long, value_delimiter = ',', value_name = "CODES")]
    points: Vec<Words>,
}

impl SiteDetails {
    /// The site with each detail that was given.
    pub(super) fn over(&self, site: Site) -> Box<Site> {
        Box::new(Site {
            group: self.group.unwrap_or(site.group),
            grid: self.grid.unwrap_or(site.grid),
            distribution: self.distribution.clone().or(site.distribution),
            address: self.address.as_ref().map(Words::to_string).or(site.address),
            points: if self.points.is_empty() {
                site.points
            } else {
                self.points.iter().map(Words::to_string).collect()
            },
            ..site
        })
    }
}
