//! What all the API's answers share.

use axum::http::{StatusCode, header};
use axum::response::Response;
use dohovir_office::Failure;
use serde::Serialize;
use serde_json::json;

use crate::http::{JSON, content, with_header};
use crate::problem::Problem;
use crate::route::Answer;

pub const ROOT: &str = "/api/v1";

/// The rows of a list, unless `limit` says otherwise, and the most that it may say.
const USUAL_ROWS: usize = 100;
const MOST_ROWS: usize = 10_000;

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

pub fn json(value: &impl Serialize) -> Answer {
    Ok(content(JSON, serde_json::to_vec_pretty(value).map_err(Failure::fault)?))
}

pub fn limit(asked: Option<usize>) -> usize {
    asked.unwrap_or(USUAL_ROWS).clamp(1, MOST_ROWS)
}
