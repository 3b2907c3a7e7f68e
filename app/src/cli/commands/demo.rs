use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::Utc;
use dohovir_domain::{Day, refuse, say};
use dohovir_store::{Address, Opened};

use super::invoice;
use crate::cli::reply::{Page, Reply, row, text};
use crate::cli::session::Session;
use crate::demo::{self, Chapter, DemoUser, Story};
use crate::failure::Failure;
use crate::office::{Office, Request};

/// Apart from the default store, so that `init` can follow a demo.
const FOLDER: &str = "./dohovir-demo";
/// The built-in transmission tariff starts with 2022, and the demo looks a year back.
const FIRST_YEAR: i32 = 2023;

pub fn run(session: &Session<'_>) -> Result<Reply, Failure> {
    let address = if session.names_store() { session.address()? } else { Address::Folder(FOLDER.into()) };
    if session.global.key.is_some() {
        return Err(Failure::Usage(say!(
            "`demo` makes its store anew each time, and takes no --key.",
            "`demo` щоразу створює сховище заново й не приймає --key."
        )));
    }
    let (request, today) = (session.request()?, Day::at(Utc::now()));
    if request.day > today || request.day.year() < FIRST_YEAR {
        refuse!(
            "future-date",
            "The demo's year ends on a day from {FIRST_YEAR}-01-01 to {today}.",
            "Демонстраційний рік закінчується в день з 01.01.{FIRST_YEAR} по {today:#}."
        );
    }
    let earlier = open(&address, false)?.map(|office| require_demo(office, &address)).transpose()?;
    let year = demo::live(request.day, &session.progress())?;
    let office = match (earlier, &address) {
        _ if request.dry_run => Office::in_memory()?,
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
        office.replay(&Request { dry_run: false, ..request.clone() }, &year, &|_, _| ())?;
    }
    let inquiry = office.inquire(&request)?;
    let (story, papers) = (Story::of(&inquiry)?, papers_folder(&address));
    if !request.dry_run {
        for paper in story.papers(&inquiry)? {
            session.terminal.write_document(&papers.join(&paper.file_name), &paper.bytes)?;
        }
    }
    let users = if request.dry_run { Vec::new() } else { demo::add_users(&office)? };
    let mut json = serde_json::json!(story);
    json["users"] = serde_json::json!(users);
    session.reply(&json, |page| {
        tell(page, &story);
        if request.dry_run {
            page.say("Dry run: no store is made.")
        } else {
            page.say(format!("A paper of each kind, from the invoice to the warning, is in {}.", papers.display()));
            let store = shlex::try_quote(&address.to_string()).map_or(String::new(), Into::into);
            invite(suggest(page, &story, &store), &users, &store)
        };
    })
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
    story.invoice.iter().for_each(|view| invoice::show(page, view));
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
