//! `demo`: where its store goes, and how its year is told.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::Utc;
use clap::Args;
use dohovir_domain::{Day, refuse, say};
use dohovir_office::audit::archive;
use dohovir_office::billing::issued;
use dohovir_office::operation::text;
use dohovir_office::operation::{Answer, Call, Page};
use dohovir_office::{Failure, Occasion, Office, example, row};
use dohovir_store::Address;
use dohovir_store::Opened;
use schemars::JsonSchema;
use serde::Serialize;

use crate::demo::{self, Chapter, DemoUser, Story};

/// Apart from the default store, so that `init` can follow a demo.
const FOLDER: &str = "./dohovir-demo";
/// The built-in transmission tariff starts with 2022, and the demo looks a year back.
const FIRST_YEAR: i32 = 2023;

/// Build and narrate a made-up supplier's year, in ./dohovir-demo unless --data names another new store
#[derive(Args)]
#[command(after_help = example!("demo"))]
pub struct Demo {}

#[derive(Serialize, JsonSchema)]
pub struct Narrated {
    #[serde(flatten)]
    story: Story,
    users: Vec<DemoUser>,
    /// None in a dry run.
    #[serde(skip)]
    made_at: Option<Address>,
}

impl Answer for Narrated {
    fn show(&self, page: &mut Page) {
        tell(page, &self.story);
        let Some(address) = &self.made_at else {
            page.say("Dry run: no store is made.");
            return;
        };
        let papers = papers_folder(address);
        page.say(format!("A paper of each kind, from the invoice to the warning, is in {}.", papers.display()));
        let store = shlex::try_quote(&address.to_string()).map_or(String::new(), Into::into);
        invite(suggest(page, &self.story, &store), &self.users, &store);
    }
}

pub fn run(call: &Call<'_>, named: Option<Address>) -> Result<Narrated, Failure> {
    let address = named.unwrap_or(Address::Folder(FOLDER.into()));
    if call.has_key() {
        return Err(Failure::Usage(say!(
            "`demo` makes its store anew each time, and takes no --key.",
            "`demo` щоразу створює сховище заново й не приймає --key."
        )));
    }
    let (occasion, today) = (call.occasion()?, Day::at(Utc::now()));
    if occasion.day > today || occasion.day.year() < FIRST_YEAR {
        refuse!(
            "future-date",
            "The demo's year ends on a day from {FIRST_YEAR}-01-01 to {today}.",
            "Демонстраційний рік закінчується в день з 01.01.{FIRST_YEAR} по {today:#}."
        );
    }
    let earlier = open(&address, false)?.map(|office| require_demo(office, &address)).transpose()?;
    let year = demo::live(occasion.day, &call.progress())?;
    let office = match (earlier, &address) {
        _ if occasion.dry_run => Office::in_memory(),
        (Some(earlier), Address::Folder(folder)) => {
            drop(earlier);
            dohovir_store::erase(folder)?;
            open(&address, true)?.ok_or_else(|| Failure::fault("the demo's store was not made"))?
        }
        (Some(earlier), _) => earlier,
        (None, _) => open(&address, true)?.ok_or_else(|| Failure::fault("the demo's store was not made"))?,
    };
    // A database keeps the demo that it has.
    if office.store.link().head()?.position == 0 {
        archive::replay(&office, &Occasion { dry_run: false, ..occasion.clone() }, &year, &|_, _| ())?;
    }
    let inquiry = office.inquire(&occasion)?;
    let (story, papers) = (Story::of(&inquiry)?, papers_folder(&address));
    if !occasion.dry_run {
        for paper in demo::papers(&story, &inquiry)? {
            call.terminal.write_document(&papers.join(&paper.file_name), &paper.bytes)?;
        }
    }
    let users = if occasion.dry_run { Vec::new() } else { demo::add_users(&office)? };
    Ok(Narrated { story, users, made_at: (!occasion.dry_run).then_some(address) })
}

/// Beside the store, whose own folder holds nothing else.
fn papers_folder(address: &Address) -> PathBuf {
    let store = if let Address::Folder(folder) = address { folder } else { Path::new(FOLDER) };
    let mut name = store.components().as_path().as_os_str().to_owned();
    name.push("-documents");
    name.into()
}

fn open(address: &Address, create: bool) -> Result<Option<Office>, Failure> {
    match dohovir_store::open(address, create)? {
        Opened::Ready(backend) => Ok(Some(Office::new(backend, Arc::new(Utc::now)))),
        Opened::Absent => Ok(None),
        Opened::Busy => refuse!(
            "store-busy",
            "Another process holds {address}. Stop it, or name another place with --data.",
            "Сховище {address} зайняте іншим процесом. Зупиніть його або вкажіть інше місце в --data."
        ),
    }
}

fn require_demo(office: Office, address: &Address) -> Result<Office, Failure> {
    let books = office.store.read()?;
    if books.position() > 0 && !books.root().demo {
        refuse!(
            "store-exists",
            "The store at {address} is not a demo's, so it stays as it is. Name another place with --data.",
            "Сховище {address} не демонстраційне, тож його не змінено. Укажіть інше місце в --data."
        );
    }
    Ok(office)
}

fn tell(page: &mut Page, story: &Story) {
    page.say(format!(
        "A supplier's year, {} to {}: five contracts and {} invoices.\nAll its names, prices and load are generated. The closed offers are published again for it.",
        story.from, story.until, story.invoices
    ));
    for Chapter { contract, offer, headline, events } in &story.chapters {
        let events = events.iter().map(|told| format!("  {}  {}", told.day, told.text));
        page.lines([format!("{contract} on {offer}: {headline}")].into_iter().chain(events));
    }
    story.invoice.iter().for_each(|view| issued::show(page, view));
    let balances =
        story.balances.iter().map(|one| row![text(&one.contract), &one.name, text(one.status), one.owed, one.overdue]);
    page.table(["Contract", "Consumer", "Status", "Owed", "Overdue"], balances);
}

fn suggest<'a>(page: &'a mut Page, story: &Story, store: &str) -> &'a mut Page {
    let explain = story.invoice.as_ref().map(|view| format!("invoice explain {}", view.number));
    let others = [
        "deadlines",
        "history K-3 --kind warning,payment",
        "late-charges show K-3",
        "offer compare K-5 --term 'margin=120 UAH/MWh' --term 'margin_a=120 UAH/MWh'",
        "audit verify",
    ];
    let commands = explain.into_iter().chain(others.map(String::from));
    let commands = commands.map(|command| format!("  dohovir {command} --data {store}"));
    page.lines(["Try these on that store:".into()].into_iter().chain(commands))
}

fn invite<'a>(page: &'a mut Page, users: &[DemoUser], store: &str) -> &'a mut Page {
    let opens = |user: &DemoUser| match &user.contract {
        Some(contract) => format!("the cabinet of {contract}"),
        None => format!("the {}'s console", user.role),
    };
    page.say(format!(
        "Or run `dohovir serve --listen 127.0.0.1:8080 --data {store}`, and sign in at http://127.0.0.1:8080"
    ))
    .table(["User", "Password", "Opens"], users.iter().map(|user| row![&user.name, &user.password, opens(user)]))
}
