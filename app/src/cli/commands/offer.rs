use std::path::PathBuf;

use clap::Subcommand;
use dohovir_domain::offer::Offer;
use dohovir_domain::{Day, Facts, Month, Name, Text, refuse};
use dohovir_projections::sample_month;
use serde_json::json;

use super::what_if::Compare;
use crate::cli::reply::{Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::office::{Inquiry, read_offer};

#[derive(Subcommand)]
pub enum OfferCommand {
    /// List the offers, and whether each is open
    #[command(after_help = list_example!("offer list"))]
    List,
    /// Give an offer's terms in plain words
    #[command(after_help = list_example!("offer show volyn-loyalna-2"))]
    Show {
        id: Name,
        /// An earlier version [default: the one that holds on the day]
        #[arg(long = "version", value_name = "N")]
        revision: Option<u32>,
        /// The month of the sample calendar [default: next month]
        #[arg(long, value_name = "YYYY-MM")]
        month: Option<Month>,
    },
    /// Find the mistakes in an offer's file, or give its terms back in plain words
    #[command(after_help = list_example!("offer check my-offer.toml"))]
    Check {
        file: PathBuf,
        /// The month of the sample calendar [default: next month]
        #[arg(long, value_name = "YYYY-MM")]
        month: Option<Month>,
    },
    /// Record an offer, or a new version of one. That binds its running contracts after 20 days' notice
    #[command(after_help = example!("offer publish my-offer.toml"))]
    Publish { file: PathBuf },
    /// Show what a contract's load, or a file of readings, would have cost under each offer
    #[command(after_help = list_example!(
        "offer compare K-17 --from 2024-01 --until 2024-06 --term \"margin=120 UAH/MWh\"",
        "offer compare --readings readings.csv --series dam=prices.csv --exact-plan"
    ))]
    Compare(Box<Compare>),
}

impl OfferCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            OfferCommand::Compare(compare) => compare.run(session),
            OfferCommand::List => list(session),
            OfferCommand::Show { id, revision, month } => {
                let inquiry = session.inquiry_or_built_in()?;
                let catalog = inquiry.books.catalog();
                let latest = catalog.offer_on(id, inquiry.day)?.version;
                let version = revision.unwrap_or(latest);
                if !(1..=latest).contains(&version) {
                    refuse!(
                        "unknown-offer",
                        "{id} has versions 1 to {latest}.",
                        "Пропозиція {id} має редакції з 1 по {latest}."
                    );
                }
                show(session, &inquiry, catalog.offer_version(id, version)?, Some(version), *month)
            }
            OfferCommand::Check { file, month } => {
                let (input, inquiry) = (session.input(file)?, session.inquiry_or_built_in()?);
                let offer = read_offer(&input, inquiry.books.catalog())?;
                let publishable = inquiry.books.catalog().publish(offer.clone(), Day::LAST);
                publishable.map_err(|stop| Failure::from(stop).in_file(&input.place()))?;
                show(session, &inquiry, &offer, None, *month)
            }
            OfferCommand::Publish { file } => {
                let input = session.input(file)?;
                session.command(|office, request| office.publish_offer(request, &input))
            }
        }
    }
}

fn list(session: &Session<'_>) -> Result<Reply, Failure> {
    let inquiry = session.inquiry_or_built_in()?;
    let (catalog, day) = (inquiry.books.catalog(), inquiry.day);
    let offers: Vec<_> = catalog.offers.keys().filter_map(|id| catalog.offer_on(id, day).ok()).collect();
    let open = |offer: &Offer| offer.joining.from <= Some(day) && offer.joining.until.is_none_or(|until| day <= until);
    let json = offers.iter().map(|published| {
        let offer = &published.offer;
        json!({
            "id": offer.id, "title": offer.title, "version": published.version, "published": published.day,
            "open": open(offer), "open_from": offer.joining.from, "open_until": offer.joining.until,
        })
    });
    session.reply(&json.collect::<Vec<_>>(), |page| {
        let rows = offers.iter().map(|published| {
            let offer = &published.offer;
            row![
                text(&offer.id),
                published.version as usize,
                open(offer),
                offer.joining.from,
                offer.joining.until,
                &offer.title
            ]
        });
        page.table(["Offer", "Version", "Open", "From", "Until", "Title"], rows).next("offer show ID");
    })
}

/// An offer with no version is a file that is not yet published.
fn show(
    session: &Session<'_>,
    inquiry: &Inquiry,
    offer: &Offer,
    version: Option<u32>,
    month: Option<Month>,
) -> Result<Reply, Failure> {
    let (provisions, month) = (offer.provisions(), month.unwrap_or(inquiry.day.month() + 1));
    let calendar = sample_month(offer, &inquiry.books.catalog().calendar, month);
    let mut series: Vec<Name> = offer.series_read().into_iter().map(|(name, _)| name).collect();
    series.sort();
    series.dedup();
    let blanks: Vec<&Name> = offer.blank_terms().collect();
    let json = json!({
        "id": offer.id, "title": offer.title, "version": version, "terms": provisions, "series": series,
        "blank_terms": blanks, "calendar": calendar, "blocks": offer,
    });
    session.reply(&json, |page| {
        let state = version.map_or("the file has no mistakes".into(), |version| format!("version {version}"));
        page.say(format!("{}: {} ({state})", offer.id, offer.title));
        page.lines(
            provisions
                .iter()
                .map(|one| format!("{} ({})\n  {}", one.topic, one.clause, one.terms.en.replace("; ", ";\n  "))),
        );
        let listed = |names: Text| Some(text(&names)).filter(|_| !names.en.is_empty());
        page.facts([
            row!["Series that it reads", listed(Text::list(&series))],
            row!["Each contract fills in", listed(Text::list(&blanks))],
        ]);
        page.table(
            ["Date".into(), format!("The calendar of {month}")],
            calendar.iter().map(|one| row![one.date, text(&one.what)]),
        );
        if version.is_none() {
            page.next("offer publish FILE");
        }
    })
}
