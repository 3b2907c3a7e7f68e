use std::collections::BTreeSet;
use std::path::PathBuf;

use clap::Subcommand;
use dohovir_domain::offer::{Offer, Provision};
use dohovir_domain::{Facts, Month, Name, Text, refuse};
use dohovir_projections::{SampleDate, sample_month};
use serde::Serialize;
use serde_json::json;

use super::what_if::Compare;
use crate::cli::reply::{Page, Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::office::{Inquiry, Review, read_offer};

#[derive(Subcommand)]
pub enum OfferCommand {
    /// List the offers, and whether each is open
    #[command(after_help = example!("offer list"))]
    List,
    /// Give an offer's terms in plain words
    #[command(after_help = example!("offer show volyn-loyalna-2"))]
    Show {
        id: Name,
        /// An earlier version [default: the one that holds on the day]
        #[arg(long, value_name = "N")]
        offer_version: Option<u32>,
        /// The month of the sample calendar [default: next month]
        #[arg(long, value_name = "YYYY-MM")]
        month: Option<Month>,
    },
    /// Find the mistakes in an offer's file, or give its terms back in plain words
    #[command(after_help = example!("offer check my-offer.toml"))]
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
    #[command(after_help = example!(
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
            OfferCommand::Show { id, offer_version, month } => {
                let inquiry = session.inquiry_or_built_in()?;
                let catalog = inquiry.books.catalog();
                let latest = catalog.offer_on(id, inquiry.day)?.version;
                let version = offer_version.unwrap_or(latest);
                if !(1..=latest).contains(&version) {
                    refuse!(
                        "unknown-offer",
                        "{id} has versions 1 to {latest}.",
                        "Пропозиція {id} має редакції з 1 по {latest}."
                    );
                }
                let terms = Terms::of(&inquiry, catalog.offer_version(id, version)?, *month);
                session.reply(&Shown { terms: &terms, version }, |page| {
                    terms.write(page.say(format!("{id}: {} (version {version})", terms.title)));
                })
            }
            OfferCommand::Check { file, month } => {
                let (input, inquiry) = (session.input(file)?, session.inquiry_or_built_in()?);
                let offer = read_offer(&input, inquiry.books.catalog())?;
                check(session, &inquiry, &offer, *month)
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
    let json = offers.iter().map(|published| {
        let offer = &published.offer;
        json!({
            "offer": offer.id, "title": offer.title, "offer_version": published.version, "published": published.day,
            "is_open": offer.is_open(day), "open_from": offer.joining.from, "open_until": offer.joining.until,
        })
    });
    session.reply(&json.collect::<Vec<_>>(), |page| {
        let rows = offers.iter().map(|published| {
            let offer = &published.offer;
            row![
                text(&offer.id),
                published.version as usize,
                offer.is_open(day),
                offer.joining.from,
                offer.joining.until,
                &offer.title
            ]
        });
        page.table(["Offer", "Version", "Open", "From", "Until", "Title"], rows).next("offer show ID");
    })
}

fn check(session: &Session<'_>, inquiry: &Inquiry, offer: &Offer, month: Option<Month>) -> Result<Reply, Failure> {
    let (review, terms) = (Review::of(offer, inquiry.books.catalog(), inquiry.day), Terms::of(inquiry, offer, month));
    session.reply(&Checked { terms: &terms, review: &review }, |page| {
        let (id, Review { version, latest_version, binds_from, notes, .. }) = (&offer.id, &review);
        let noted = if notes.is_empty() { "" } else { ", but see the notes at the end" };
        terms.write(page.say(format!("{id}: {} (the file has no mistakes{noted})", offer.title)));
        let verdict = match (latest_version, binds_from) {
            (None, _) => format!("There is no offer {id} yet, so this would be its version 1."),
            (_, None) => format!("This is version {version} of {id}, as it is published."),
            (_, Some(from)) => {
                format!("This would be version {version} of {id}. Published on {}, it would bind running contracts from {from}.", inquiry.day)
            }
        };
        page.lines([verdict.into()].into_iter().chain(review.differences()));
        page.lines(notes.iter().map(|note| format!("Note: {note}")));
        match (latest_version, binds_from) {
            (None, _) => page.next("offer publish FILE"),
            (_, Some(_)) => page.next("offer publish FILE --dry-run"),
            _ => page,
        };
    })
}

#[derive(Serialize)]
struct Checked<'a> {
    #[serde(flatten)]
    terms: &'a Terms<'a>,
    #[serde(flatten)]
    review: &'a Review,
}

#[derive(Serialize)]
struct Shown<'a> {
    #[serde(flatten)]
    terms: &'a Terms<'a>,
    #[serde(rename = "offer_version")]
    version: u32,
}

/// An offer in plain words, with a sample month.
#[derive(Serialize)]
struct Terms<'a> {
    offer: &'a Name,
    title: &'a str,
    provisions: Vec<Provision>,
    series: BTreeSet<Name>,
    blank_terms: BTreeSet<&'a Name>,
    month: Month,
    calendar: Vec<SampleDate>,
    /// In the shape of the file, with every default filled in.
    blocks: &'a Offer,
}

impl<'a> Terms<'a> {
    fn of(inquiry: &Inquiry, offer: &'a Offer, month: Option<Month>) -> Terms<'a> {
        let month = month.unwrap_or(inquiry.day.month() + 1);
        Terms {
            offer: &offer.id,
            title: &offer.title,
            provisions: offer.provisions(),
            series: offer.series(),
            blank_terms: offer.blank_terms().collect(),
            month,
            calendar: sample_month(offer, &inquiry.books.catalog().calendar, month),
            blocks: offer,
        }
    }

    fn write(&self, page: &mut Page) {
        let provision =
            |one: &Provision| format!("{} ({})\n  {}", one.topic, one.clause, one.text.en.replace("; ", ";\n  "));
        page.lines(self.provisions.iter().map(provision));
        let listed = |names: Text| Some(text(&names)).filter(|_| !names.en.is_empty());
        page.facts([
            row!["Series that it reads", listed(Text::list(&self.series))],
            row!["Each contract fills in", listed(Text::list(&self.blank_terms))],
        ]);
        page.table(
            ["Date".into(), format!("The calendar of {}", self.month)],
            self.calendar.iter().map(|one| row![one.date, text(&one.what)]),
        );
    }
}
