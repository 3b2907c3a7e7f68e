//! Turns an HTTP request into an operation's, and the operation's answer into the response.

use std::collections::BTreeMap;

use axum::http::HeaderName;
use axum::http::{Method, StatusCode, header};
use dohovir_domain::{Invalid, say};
use dohovir_office::access::role::Role;
use dohovir_office::operation;
use dohovir_office::operation::{Call, Given, Listed, Parameters, Uploads, Words, Wrong};
use serde_json::value::RawValue;

use super::reply::ROOT;
use super::{describe, reply};
use crate::ask::Ask;
use crate::http::{JSON, content, encoded, with_header};
use crate::problem::Problem;
use crate::route::{Answer, Route};
use crate::uploads::Upload;

const MOST_NOTES: usize = 8;

type Fields = Vec<(String, String)>;

pub fn routes(operation: Listed) -> impl Iterator<Item = Route> {
    operation.routes.iter().map(move |declared| {
        let parameters = Parameters::of(&operation, declared);
        let (takes_files, description) =
            (parameters.takes_files(), describe::operation(&operation, declared, &parameters));
        let method = match declared.method {
            operation::Method::Get => Method::GET,
            operation::Method::Post => Method::POST,
        };
        let route = Route::new(method, format!("{ROOT}{}", declared.path), declared.access, move |ask| {
            answer(&parameters, ask)
        });
        Route { takes_files, ..route.described(description) }
    })
}

fn answer(parameters: &Parameters, ask: &Ask) -> Answer {
    let (mut fields, files) = read(parameters, ask)?;
    let page_rows = parameters.find("limit").map(|_| ask.count("limit").map(reply::limit)).transpose()?;
    if let Some(rows) = page_rows {
        fields.retain(|(name, _)| name != "limit");
        fields.push(("limit".into(), rows.to_string()));
    }
    fields.iter().try_for_each(|(name, _)| require_allowed(parameters, ask, name))?;
    let uploads = Uploads::new(&ask.profile()?.name, files.iter().map(Upload::input));
    let Given { request, flags, repeatable } = parameters.read(&ask.path, &fields, &uploads)?;

    let call = Call::new(ask.office(), &uploads, flags).with_key(idempotency_key(ask)?, repeatable);
    let call = call.for_audience(ask.audience()?);
    let mut json = request.perform(&call)?.json()?;
    json.push(b'\n');
    ask.office().store.link().repairs().iter().for_each(|repair| tracing::warn!(repair, "store repaired"));

    let rows = || serde_json::from_slice::<Vec<&RawValue>>(&json).map_or(0, |rows| rows.len());
    let next_page =
        page_rows.filter(|limit| rows() == *limit).map(|limit| link_to_next(ask, &fields, limit)).transpose()?;
    let mut response = content(JSON, json);
    if let Some(link) = next_page {
        response = with_header(response, header::LINK, &link);
    }
    let notes = within_limit(call.take_notes().into_iter().map(|note| note.en).collect());
    let name = HeaderName::from_static("dohovir-note");
    Ok(notes
        .iter()
        .filter(|_| ask.is_staff())
        .fold(response, |response, note| with_header(response, name.clone(), &ascii(note))))
}

fn read(parameters: &Parameters, ask: &Ask) -> Result<(Fields, Vec<Upload>), Problem> {
    let (mut fields, mut uploads) = (ask.fields.clone(), ask.uploads.clone());
    let not_json = |cause: &dyn std::error::Error| {
        Problem::usage(say!("The body is not a JSON object: {cause}.", "Тіло запиту не є об’єктом JSON: {cause}."))
    };
    match (parameters.takes_files(), ask.media_type()) {
        _ if ask.raw.is_empty() => {}
        // What the command line takes as TOML can be sent as JSON of the same shape.
        (true, JSON) => {
            let table: toml::Table = serde_json::from_slice(&ask.raw).map_err(|cause| not_json(&cause))?;
            uploads.push(Upload { name: "body".into(), bytes: table.to_string().into() });
        }
        (true, _) => uploads.push(Upload { name: "body".into(), bytes: ask.raw.clone() }),
        (false, _) => fields.extend(json_fields(&ask.raw).map_err(|cause| not_json(&cause))?),
    }
    if parameters.takes_files() == uploads.is_empty() {
        return Err(Problem::usage(match parameters.takes_files() {
            true => say!("Send a file, as the body or as multipart/form-data.", "Надішліть файл."),
            false => say!("This address takes no file.", "Ця адреса не приймає файлів."),
        }));
    }
    Ok((fields, uploads))
}

fn require_allowed(parameters: &Parameters, ask: &Ask, name: &str) -> Result<(), Problem> {
    match parameters.find(name) {
        Some(parameter) if parameter.for_consumers || !ask.is(Role::Consumer) => Ok(()),
        Some(_) => {
            let message = say!("Only the supplier can give `{name}`.", "«{name}» може вказати лише постачальник.");
            Err(Problem::new(StatusCode::FORBIDDEN, "forbidden", message))
        }
        None => {
            let known = parameters.named.iter().map(|one| one.name.as_str()).collect::<Vec<_>>().join(", ");
            Err(Problem::usage(say!(
                "There is no parameter `{name}` here. There are: {known}.",
                "Параметра «{name}» тут немає. Можливі: {known}."
            )))
        }
    }
}

fn idempotency_key(ask: &Ask) -> Result<Option<String>, Problem> {
    let Some(key) = ask.header("idempotency-key").filter(|key| !key.is_empty() && !ask.method.is_safe()) else {
        return Ok(None);
    };
    let wrong = |Invalid(cause)| Wrong::Value { name: "Idempotency-Key".into(), cause };
    Ok(Some(ask.own_key(key)?.parse::<Words>().map_err(wrong)?.to_string()))
}

fn link_to_next(ask: &Ask, fields: &Fields, page_rows: usize) -> Result<String, Problem> {
    let next = ask.count("offset")?.unwrap_or(0) + page_rows;
    let kept = fields.iter().filter(|(name, _)| name != "offset");
    let query: String = kept.map(|(name, value)| format!("{name}={}&", encoded(value))).collect();
    Ok(format!("<{}?{query}offset={next}>; rel=\"next\"", ask.uri.path()))
}

/// A number is taken as it is written, never through a float. An array repeats its name.
fn json_fields(body: &[u8]) -> serde_json::Result<Fields> {
    let mut fields = Vec::new();
    for (name, value) in serde_json::from_slice::<BTreeMap<String, &RawValue>>(body)? {
        let values = serde_json::from_str::<Vec<&RawValue>>(value.get()).unwrap_or_else(|_| vec![value]);
        for text in values.into_iter().map(RawValue::get).filter(|text| *text != "null") {
            let value = if text.starts_with(['"', '{', '[']) { serde_json::from_str(text)? } else { text.to_owned() };
            fields.push((name.clone(), value));
        }
    }
    Ok(fields)
}

/// One of those that are left out may itself be a count of others.
fn within_limit(mut notes: Vec<String>) -> Vec<String> {
    if notes.len() > MOST_NOTES {
        let more = notes.drain(MOST_NOTES - 1..).count();
        notes.push(format!("… and at least {more} more."));
    }
    notes
}

fn ascii(note: &str) -> String {
    const ESCAPED: &percent_encoding::AsciiSet = &percent_encoding::CONTROLS.add(b'%');
    percent_encoding::utf8_percent_encode(note, ESCAPED).to_string()
}
