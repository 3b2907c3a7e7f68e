//! The API: the command line's commands and queries at addresses, with the same JSON.

mod openapi;
mod operation;
mod table;

use axum::http::{StatusCode, header};
use axum::response::Response;
use dohovir_projections::ContractSummary;
use serde::Serialize;
use serde_json::json;

pub use self::operation::Operation;
pub use self::table::routes;
use super::ask::Ask;
use super::problem::Problem;
use super::route::Answer;
use super::{content, with_header};
use crate::failure::Failure;

const ROOT: &str = "/api/v1";
const JSON: &str = "application/json";

/// The rows of a list, unless `limit` says otherwise, and the most that it may say.
const USUAL_ROWS: usize = 100;
const MOST_ROWS: usize = 10_000;
const FEED_BYTES: usize = 1 << 20;

pub fn refusal(Problem { status, code, message, bad_file }: &Problem) -> Response {
    let mut error = json!({ "code": code, "message": message });
    if let Some(bad) = bad_file {
        bad.add_to(&mut error);
    }
    let mut response = content(JSON, format!("{:#}\n", json!({ "error": error })));
    *response.status_mut() = *status;
    match *status {
        StatusCode::UNAUTHORIZED => with_header(response, header::WWW_AUTHENTICATE, "Bearer"),
        _ => response,
    }
}

fn json(value: &impl Serialize) -> Answer {
    Ok(content(JSON, serde_json::to_vec_pretty(value).map_err(Failure::fault)?))
}

fn limit(asked: Option<usize>) -> usize {
    asked.unwrap_or(USUAL_ROWS).clamp(1, MOST_ROWS)
}

fn me(ask: &Ask) -> Answer {
    let (user, inquiry) = (ask.profile()?, ask.inquiry()?);
    let contracts = inquiry.each(&user.own(&inquiry.books)?, ContractSummary::of)?;
    json(&json!({ "user": user.name, "role": user.role, "contracts": contracts }))
}

/// The events are passed on byte for byte, so that a reader can check their hashes.
fn feed(ask: &Ask) -> Answer {
    let (after, link) = (ask.count("after")?.unwrap_or(0) as u64, ask.office().store.link());
    let mut events = link.lines_within(after + 1, FEED_BYTES)?;
    events.truncate(limit(ask.count("limit")?));
    let (last, head) = (after + events.len() as u64, link.head()?.position);
    let start = format!("{{\"after\":{last},\"head\":{head},\"events\":[\n");
    Ok(content(JSON, [start.as_bytes(), &events.join(&b",\n"[..]), b"\n]}\n"].concat()))
}
