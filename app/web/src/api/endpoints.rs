//! The API's addresses that no command has.

use dohovir_office::access::role::Role;
use dohovir_office::operation::Access;
use dohovir_projections::ContractSummary;
use schemars::JsonSchema;
use schemars::SchemaGenerator;
use serde::Serialize;
use serde_json::Value;
use serde_json::json;

use super::reply;
use super::reply::ROOT;
use crate::ask::Ask;
use crate::downloads;
use crate::http::{JSON, content};
use crate::route::{Answer, Content, Description, Route};

const FEED_BYTES: usize = 1 << 20;

const PDF: &str = "application/pdf";
const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

pub fn routes() -> Vec<Route> {
    let described = |kind: &str, description: &str| json!({ "type": kind, "description": description });
    let date = |description: &str| json!({ "type": "string", "format": "date", "description": description });
    let one_of = |names: &[&str]| json!({ "type": "string", "enum": names });

    let of_me = Description::new(
        "me",
        "The token's user, and a consumer's contracts",
        Content::Json(SchemaGenerator::subschema_for::<Me>),
    );
    let summary = "The log's events that follow the position `after`, up to `limit` of them";
    let of_feed = Description::new("events", summary, Content::Json(SchemaGenerator::subschema_for::<Feed>))
        .in_query("after", described("integer", "A position in the log [default: 0]"))
        .in_query("limit", described("integer", "At most so many events [default: 100]"));
    let of_invoice =
        Description::new("invoiceDocument", "A file: invoice, act, annex or claim", Content::Other(&[PDF, XLSX]))
            .in_path("invoice", described("string", "The invoice's number"))
            .in_path("document", one_of(&["invoice", "act", "annex", "claim"]));
    let summary =
        "A PDF: warning (of the day `issued`), late-charges, or reconciliation (`from` a day `until` another)";
    let of_contract = Description::new("contractDocument", summary, Content::Other(&[PDF]))
        .in_path("contract", described("string", "The contract's number"))
        .in_path("document", one_of(&["warning", "late-charges", "reconciliation"]))
        .in_query("on", date("The day as of which it is made; for staff only [default: today]"))
        .in_query("issued", date("The day of the warning [default: the latest]"))
        .in_query("from", date("The reconciliation's first day [default: the contract's first]"))
        .in_query("until", date("The reconciliation's last day [default: `on`]"));

    let of_draft = Description::new(
        "draftDocument",
        "A PDF of an invoice of `invoice preview`, marked as a draft",
        Content::Other(&[PDF]),
    )
    .in_path("contract", described("string", "The contract's number"))
    .in_path("month", described("string", "The month that it bills"))
    .in_query("on", date("The day of the tick [default: today]"))
    .in_query("kind", one_of(&["advance", "final", "correction", "fine", "late-charges"]));

    let route = |path: &str, access, answer| Route::get(format!("{ROOT}{path}"), access, answer);
    vec![
        route("/me", Access::Users, me).described(of_me),
        route("/events", Access::Staff, feed).described(of_feed),
        route("/invoices/{invoice}/documents/{document}", Access::Users, downloads::of_invoice).described(of_invoice),
        route("/contracts/{contract}/documents/{document}", Access::Users, downloads::of_contract)
            .described(of_contract),
        route("/contracts/{contract}/drafts/{month}", Access::Staff, downloads::draft).described(of_draft),
    ]
}

#[derive(Serialize, JsonSchema)]
struct Me {
    user: String,
    role: Role,
    contracts: Vec<ContractSummary>,
}

fn me(ask: &Ask) -> Answer {
    let (user, inquiry) = (ask.profile()?, ask.inquiry()?);
    let contracts = inquiry.each(&user.own(&inquiry.books)?, ContractSummary::of)?;
    reply::json(&Me { user: user.name.clone(), role: user.role, contracts })
}

/// A stretch of the log. Ask again with its `after`, until that equals `head`.
#[derive(JsonSchema)]
struct Feed {
    after: u64,
    head: u64,
    /// Each as `audit export` writes it.
    #[schemars(with = "Vec<serde_json::Map<String, Value>>")]
    events: Vec<Vec<u8>>,
}

impl Feed {
    /// The events are passed on byte for byte, so that a reader can check their hashes.
    fn to_json(&self) -> Vec<u8> {
        let Feed { after, head, events } = self;
        let start = format!("{{\"after\":{after},\"head\":{head},\"events\":[\n");
        [start.as_bytes(), &events.join(&b",\n"[..]), b"\n]}\n"].concat()
    }
}

fn feed(ask: &Ask) -> Answer {
    let (after, link) = (ask.count("after")?.unwrap_or(0) as u64, ask.office().store.link());
    let mut events = link.lines_within(after + 1, FEED_BYTES)?;
    events.truncate(reply::limit(ask.count("limit")?));
    Ok(content(JSON, Feed { after: after + events.len() as u64, head: link.head()?.position, events }.to_json()))
}
