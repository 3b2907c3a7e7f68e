//! The OpenAPI document, made from the table of routes and the commands' own descriptions.

use axum::http::Method;
use clap::ArgAction;
use serde_json::{Map, Value, json};

use super::operation::Parameter;
use super::{JSON, Operation, ROOT};
use crate::web::ask::Ask;
use crate::web::route::{Answer, Handler, Route};

const FAILURES: [(&str, &str); 8] = [
    ("400", "A parameter is wrong or missing"),
    ("401", "There is no valid token"),
    ("403", "The user's role does not allow it"),
    ("404", "There is no such contract, invoice or offer, or it is another consumer's"),
    ("409", "A rule refuses it"),
    ("413", "The body is too large"),
    ("422", "A file is bad; nothing of it is recorded"),
    ("500", "A fault of the store or the system"),
];

pub fn document(ask: &Ask) -> Answer {
    let (mut paths, mut pages) = (json!({}), json!({}));
    for route in &ask.web.routes {
        let (method, roles) = (route.method.as_str().to_lowercase(), json!(route.access.roles()));
        let mut described = match &route.handler {
            Handler::Page(_) | Handler::Form(_) => {
                pages[&route.path][method] = json!({ "x-roles": roles });
                continue;
            }
            Handler::Command(operation) => command(route, operation),
            Handler::Endpoint(summary, _) => json!({ "summary": summary, "parameters": in_path(route) }),
        };
        let failure =
            |(status, _): &(&str, _)| ((*status).into(), json!({ "$ref": format!("#/components/responses/{status}") }));
        described["responses"] = FAILURES.iter().map(failure).collect::<Map<_, _>>().into();
        described["responses"]["200"] = json!({ "description": "The answer" });
        described["tags"] = json!([route.path.trim_start_matches(ROOT).split('/').nth(1)]);
        described["x-roles"] = roles;
        if route.access.roles().is_none() {
            described["security"] = json!([]);
        }
        paths[&route.path][method] = described;
    }
    let text = json!({ "type": "string" });
    let error =
        json!({ "type": "object", "required": ["code", "message"], "properties": { "code": text, "message": text } });
    let content = json!({ JSON: { "schema": { "type": "object", "properties": { "error": error } } } });
    let failure =
        |(status, meaning): &(&str, &str)| ((*status).into(), json!({ "description": meaning, "content": content }));
    super::json(&json!({
        "openapi": "3.1.0",
        "info": { "title": "Dohovir", "version": env!("CARGO_PKG_VERSION"), "description": env!("CARGO_PKG_DESCRIPTION") },
        "security": [{ "token": [] }],
        "paths": paths,
        "x-pages": pages,
        "components": {
            "securitySchemes": { "token": { "type": "http", "scheme": "bearer" } },
            "responses": FAILURES.iter().map(failure).collect::<Map<_, _>>(),
        },
    }))
}

fn in_path(route: &Route) -> Vec<Value> {
    let names = route.path.split('/').filter_map(|segment| segment.strip_prefix('{')?.strip_suffix('}'));
    names.map(|name| json!({ "name": name, "in": "path", "required": true, "schema": { "type": "string" } })).collect()
}

fn command(route: &Route, operation: &Operation) -> Value {
    let (records, mut parameters) = (route.method == Method::POST, in_path(route));
    let mut described = json!({
        "summary": operation.command.get_about().map(ToString::to_string),
        "description": format!("Answers as `dohovir {} --json` does.", operation.name()),
        "x-command": operation.name(),
    });
    let (all, is_required) = (operation.parameters.iter(), |one: &Parameter| one.argument.is_required_set());
    if records && !operation.takes_files {
        let required: Vec<&String> = all.clone().filter(|one| is_required(one)).map(|one| &one.name).collect();
        let properties: Map<_, _> = all.map(|one| (one.name.clone(), schema(one))).collect();
        let body =
            json!({ "type": "object", "required": required, "properties": properties, "additionalProperties": false });
        described["requestBody"] = json!({ "content": { JSON: { "schema": body } } });
    } else {
        parameters.extend(all.map(
            |one| json!({ "name": one.name, "in": "query", "required": is_required(one), "schema": schema(one) }),
        ));
    }
    if operation.takes_files {
        let file = json!({ "type": "string", "format": "binary" });
        let form = json!({ "type": "object", "properties": { "file": { "type": "array", "items": file } } });
        let content =
            json!({ "application/octet-stream": { "schema": file }, "multipart/form-data": { "schema": form } });
        described["requestBody"] = json!({ "required": true, "content": content });
    }
    parameters
        .extend(records.then(|| json!({ "name": "Idempotency-Key", "in": "header", "schema": { "type": "string" } })));
    described["parameters"] = parameters.into();
    described
}

fn schema(Parameter { argument, for_consumers, .. }: &Parameter) -> Value {
    let mut value = json!({ "type": "string" });
    if let Some(choices) = argument.get_value_parser().possible_values() {
        value["enum"] = choices.map(|choice| choice.get_name().to_owned()).collect();
    }
    let mut schema = match argument.get_action() {
        ArgAction::SetTrue => json!({ "type": "boolean" }),
        ArgAction::Append => json!({ "type": "array", "items": value }),
        _ => value,
    };
    let form = argument.get_value_names().and_then(|names| names.first()).filter(|_| schema["type"] != "boolean");
    let words = form.map(ToString::to_string).into_iter().chain(argument.get_help().map(ToString::to_string));
    schema["description"] = words.collect::<Vec<_>>().join(": ").into();
    schema["x-for-consumers"] = (*for_consumers).into();
    schema
}
