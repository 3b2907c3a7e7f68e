use std::str::FromStr;

use clap::Args;
use dohovir_domain::{InvoiceNumber, Text};
use dohovir_store::{Books, Ordinal, stated_hash};
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::proof::Rebuilt;
use crate::failure::Failure;
use crate::inquiry::{BATCH, CHUNK};
use crate::office::{Occasion, Office, Progress};
use crate::operation::{Access, Answer, Call, Operation, Page, Parsed, Route, text};

/// Check the hash chain, every view and cached state, and work every invoice out again
#[derive(Args, Deserialize)]
#[command(after_help = example!("audit verify"))]
pub struct Verify {
    /// A head hash noted earlier: prove that its history is still the start of this one
    #[arg(long, value_name = "HASH")]
    pub head: Option<Parsed<NotedHash>>,
}

impl Operation for Verify {
    const NAME: &str = "audit verify";
    const ROUTES: &[Route] = &[Route::get("/audit", Access::Staff)];
    type Answer = AuditReport;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let noted_head = self.head.as_ref().map(|Parsed(NotedHash(hash))| hash.as_str());
        verify(call.office()?, &call.occasion()?, noted_head, &call.progress())
    }
}

#[derive(Clone)]
pub struct NotedHash(String);

impl FromStr for NotedHash {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<NotedHash, Self::Err> {
        let fits = text.len() == 64 && text.bytes().all(|digit| digit.is_ascii_hexdigit());
        if fits { Ok(NotedHash(text.into())) } else { Err("a hash has 64 hexadecimal digits") }
    }
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct AuditReport {
    pub events: u64,
    pub contracts: u32,
    pub invoices: usize,
    pub head: String,
    /// The position of the event that has the hash given with `--head`.
    pub noted_head_position: Option<u64>,
    /// Invoices of an earlier revision of the rules, which today's would work out otherwise.
    pub under_older_rules: Vec<InvoiceNumber>,
}

impl Answer for AuditReport {
    fn show(&self, page: &mut Page) {
        let but = if self.under_older_rules.is_empty() { "" } else { ", but for those under older rules" };
        page.say(format!(
            "The chain is whole, the views follow from the events, and the invoices follow from their inputs{but}."
        ));
        let older = self.under_older_rules.first().map(|_| text(Text::list(&self.under_older_rules)));
        page.facts([
            row!["Events", self.events],
            row!["Contracts", text(self.contracts)],
            row!["Invoices", self.invoices],
            row!["Worked out under older rules", older],
            row!["The noted head is event", self.noted_head_position],
            row!["Head hash", &self.head],
        ]);
        page.say(
            "Keep the head hash somewhere else: only against it can `audit verify --head` show a rewritten history.",
        );
    }
}

fn verify(
    office: &Office,
    occasion: &Occasion,
    noted_head: Option<&str>,
    progress: Progress<'_>,
) -> Result<AuditReport, Failure> {
    let link = office.store.link();
    link.scrub()?;
    let mut rebuilt = Rebuilt { books: Books::blank(link), catalogs: Vec::new() };
    let mut report = AuditReport::default();
    let mut follow = |rebuilt: &mut Rebuilt| -> Result<(), Failure> {
        let head = link.head()?.position;
        link.each_stretch(rebuilt.books.position(), head, |lines| {
            let start = rebuilt.books.position() + 1;
            rebuilt
                .catalogs
                .extend(rebuilt.books.follow(lines).map_err(|error| Failure::Difference(error.to_string()))?);
            let noted = |line: &Vec<u8>| {
                noted_head
                    .zip(stated_hash(line))
                    .is_some_and(|(noted, hash)| noted.as_bytes().eq_ignore_ascii_case(&hash))
            };
            report.noted_head_position =
                report.noted_head_position.or(lines.iter().position(noted).map(|at| start + at as u64));
            progress(rebuilt.books.position(), 2 * head);
            Ok(())
        })
    };
    follow(&mut rebuilt)?;

    // The views are compared under the lock, so that both sides stand at one event.
    let writing = office.lock(occasion, None)?;
    follow(&mut rebuilt)?;
    let (stored, ordinals) = (writing.books.frozen(), rebuilt.books.ordinals());
    if let Some(view) = rebuilt.books.first_difference_from(&stored)? {
        return Err(Failure::Difference(format!(
            "the stored view of {view} is not what the events give. `dohovir audit rebuild` mends it"
        )));
    }
    stored.views().agenda.load(&ordinals)?;
    drop(writing);

    if let Some(noted) = noted_head.filter(|_| report.noted_head_position.is_none()) {
        return Err(Failure::Difference(format!(
            "no event has the hash {noted}: the history noted then is not the start of this one"
        )));
    }
    let root = rebuilt.books.root().clone();
    let mut faults: Vec<(u64, String)> = Vec::new();
    for (chunk, done) in ordinals.chunks(CHUNK).zip(1..) {
        let check = |ordinal: &Ordinal| rebuilt.check_contract(&stored, *ordinal);
        for checked in chunk.par_iter().with_min_len(BATCH).map(check).collect::<Result<Vec<_>, _>>()? {
            report.invoices += checked.invoices;
            report.under_older_rules.extend(checked.under_older_rules);
            faults.extend(checked.fault);
        }
        stored.forget_contracts();
        let all = ordinals.len().div_ceil(CHUNK) as u64;
        progress(all + done, 2 * all);
    }
    match faults.into_iter().min() {
        Some((_, fault)) => Err(Failure::Difference(fault)),
        None => Ok(AuditReport { events: root.position, contracts: root.contracts, head: root.hash, ..report }),
    }
}
