use std::str::FromStr;

use clap::Args;
use dohovir_domain::{InvoiceNumber, Text};
use dohovir_store::{Books, Ordinal, stated_hash};
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::findings::{BrokenRule, DueInvoice, Unsettled};
use super::proof::prove;
use super::rebuilt::Rebuilt;
use crate::failure::Failure;
use crate::inquiry::{BATCH, CHUNK};
use crate::office::{Occasion, Office, Progress};
use crate::operation::{Access, Answer, Call, Operation, Page, Parsed, Route, text};

/// Check the hash chain, every view and cached state, and decide every event again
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
    /// The position from which this release's rules hold. None if an earlier release recorded every event.
    pub rules_since: Option<u64>,
    /// Events before that position which these rules could not have decided.
    pub before_these_rules: Vec<BrokenRule>,
    /// What such events have left wrong to this day.
    pub unsettled: Vec<Unsettled>,
    /// What a tick on the day would issue, and what waits.
    pub due_invoices: Vec<DueInvoice>,
}

/// An answer in words lists so many of each finding. Its JSON has them all.
const MOST_LISTED: usize = 30;

impl Answer for AuditReport {
    fn show(&self, page: &mut Page) {
        let but = if self.before_these_rules.is_empty() { "" } else { ", but for those listed below" };
        page.say(format!(
            "The chain is whole, the views follow from the events, and each event follows from those before it{but}."
        ));
        let older = self.under_older_rules.first().map(|_| text(Text::list(&self.under_older_rules)));
        let since = self.rules_since.map_or("none: an earlier release recorded them all".into(), |at| at.to_string());
        page.facts([
            row!["Events", self.events],
            row!["Contracts", text(self.contracts)],
            row!["Invoices", self.invoices],
            row!["These rules hold from event", text(since)],
            row!["Worked out under older rules", older],
            row!["The noted head is event", self.noted_head_position],
            row!["Head hash", &self.head],
        ]);
        let broken = self.before_these_rules.iter().map(|broken| broken.message.clone());
        list(page, "Recorded by an earlier release, and against these rules", broken);
        let unsettled = self.unsettled.iter().map(|one| format!("{}: {}", one.contract, one.message));
        list(page, "Still wrong, and to be settled", unsettled);
        let due = self.due_invoices.iter().map(|DueInvoice { contract, month, invoice, total, waits_for }| {
            let month = month.map(|month| format!(", {month}")).unwrap_or_default();
            let state =
                total.map(|total| format!("{total} UAH")).or(waits_for.as_ref().map(|reason| reason.en.clone()));
            format!("{contract}, {invoice}{month}: {}", state.unwrap_or_default())
        });
        list(page, "Invoices that are due and not issued", due);
        page.say(
            "Keep the head hash somewhere else: only against it can `audit verify --head` show a rewritten history.",
        );
    }
}

fn list(page: &mut Page, title: &str, findings: impl ExactSizeIterator<Item = String>) {
    let count = findings.len();
    if count > 0 {
        page.say(format!("{title} ({count}):")).lines(findings.take(MOST_LISTED).map(|one| format!("  {one}")));
    }
    if count > MOST_LISTED {
        page.say(format!("  … and {} more; --json lists all.", count - MOST_LISTED));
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
    let mut rebuilt = Rebuilt::new(Books::blank(link));
    let mut report = AuditReport::default();
    let mut follow = |rebuilt: &mut Rebuilt| -> Result<(), Failure> {
        let head = link.head()?.position;
        link.each_stretch(rebuilt.books.position(), head, |lines| {
            let start = rebuilt.books.position() + 1;
            rebuilt.follow(lines)?;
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
    // What is due, and what is cached, goes by the rules that the next tick will follow.
    rebuilt.books = rebuilt.books.under_todays_rules();
    let root = rebuilt.books.root().clone();
    let mut found = rebuilt.take_findings()?;
    for (chunk, done) in ordinals.chunks(CHUNK).zip(1..) {
        let check = |ordinal: &Ordinal| prove(&rebuilt, &stored, *ordinal, occasion.day);
        for proved in chunk.par_iter().with_min_len(BATCH).map(check).collect::<Vec<_>>() {
            match proved {
                Ok(findings) => found.add(findings),
                // A forged input can be one that no calculation gets past.
                Err(_) if found.difference.is_some() => {}
                Err(failure) => return Err(failure),
            }
        }
        stored.forget_contracts();
        let all = ordinals.len().div_ceil(CHUNK) as u64;
        progress(all + done, 2 * all);
    }
    if let Some(first) = found.difference {
        return Err(Failure::Difference(first.message));
    }
    found.before_these_rules.sort();
    Ok(AuditReport {
        events: root.position,
        contracts: root.contracts,
        invoices: found.invoices,
        head: root.hash,
        under_older_rules: found.under_older_rules,
        rules_since: rebuilt.rules_since,
        before_these_rules: found.before_these_rules,
        unsettled: found.unsettled,
        due_invoices: found.due,
        ..report
    })
}
