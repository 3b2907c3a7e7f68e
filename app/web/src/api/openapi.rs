//! The OpenAPI document, made from the routes.

use axum::http::Method;
use dohovir_office::operation::Access;
use schemars::SchemaGenerator;
use schemars::generate::SchemaSettings;
use serde_json::Map;
use serde_json::{Value, json};

use super::reply;
use super::reply::ROOT;
use crate::http::JSON;
use crate::route::{Content, Description, Route};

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

const ABOUT: &str = "Contract lifecycle and billing for Ukrainian suppliers of electricity to businesses";

/// A route without its code.
struct Entry {
    method: String,
    path: String,
    access: Access,
    description: Option<Description>,
}

impl Entry {
    fn of(Route { method, path, access, description, .. }: &Route) -> Entry {
        Entry {
            method: method.as_str().to_lowercase(),
            path: path.clone(),
            access: *access,
            description: description.clone(),
        }
    }
}

/// The route of the document that describes the others, and itself.
pub fn route(others: &[Route]) -> Route {
    let (path, access) = (format!("{ROOT}/openapi.json"), Access::Users);
    let any_object = Content::Json(SchemaGenerator::subschema_for::<Map<String, Value>>);
    let description = Description::new("openapi", "This document", any_object);
    let own = Entry { method: "get".into(), path: path.clone(), access, description: Some(description) };
    let entries: Vec<Entry> = others.iter().map(Entry::of).chain([own]).collect();
    Route::new(Method::GET, path, access, move |_| reply::json(&document(&entries)))
}

fn document(entries: &[Entry]) -> Value {
    let settings = SchemaSettings::draft2020_12().for_serialize();
    let mut schemas =
        settings.with(|settings| settings.definitions_path = "/components/schemas".into()).into_generator();
    let (mut paths, mut pages) = (json!({}), json!({}));
    for entry in entries {
        match &entry.description {
            Some(description) => paths[&entry.path][&entry.method] = operation(entry, description, &mut schemas),
            None => pages[&entry.path][&entry.method] = json!({ "x-roles": entry.access.roles() }),
        }
    }
    let content = json!({ JSON: { "schema": { "$ref": "#/components/schemas/Failure" } } });
    let response =
        |(status, meaning): &(&str, &str)| ((*status).into(), json!({ "description": meaning, "content": content }));
    let mut schemas = schemas.definitions().clone();
    schemas.insert("Failure".into(), failure_schema());
    json!({
        "openapi": "3.1.0",
        "info": { "title": "Dohovir", "version": env!("CARGO_PKG_VERSION"), "description": ABOUT },
        "security": [{ "token": [] }],
        "paths": paths,
        "x-pages": pages,
        "components": {
            "securitySchemes": { "token": { "type": "http", "scheme": "bearer" } },
            "responses": FAILURES.iter().map(response).collect::<Map<_, _>>(),
            "schemas": schemas,
        },
    })
}

fn operation(entry: &Entry, description: &Description, schemas: &mut SchemaGenerator) -> Value {
    let Description { id, summary, command, parameters, body, content } = description;
    let content: Map<String, Value> = match content {
        Content::Json(schema) => [(JSON.into(), json!({ "schema": schema(schemas) }))].into_iter().collect(),
        Content::Other(types) => {
            let bytes =
                |kind: &&str| (kind.to_string(), json!({ "schema": { "type": "string", "contentMediaType": kind } }));
            types.iter().map(bytes).collect()
        }
    };
    let done = ("200".into(), json!({ "description": "The answer", "content": content }));
    let failure =
        |(status, _): &(&str, _)| ((*status).into(), json!({ "$ref": format!("#/components/responses/{status}") }));
    let responses: Map<_, _> = [done].into_iter().chain(FAILURES.iter().map(failure)).collect();
    let subject = entry.path.trim_start_matches(ROOT).split('/').nth(1);
    let mut described = json!({
        "operationId": id,
        "summary": summary,
        "tags": [subject],
        "parameters": parameters,
        "responses": responses,
        "x-roles": entry.access.roles(),
    });
    if let Some(command) = command {
        described["description"] = format!("Answers as `dohovir {command} --json` does.").into();
        described["x-command"] = (*command).into();
    }
    if let Some(body) = body {
        described["requestBody"] = body.clone();
    }
    if entry.access.roles().is_none() {
        described["security"] = json!([]);
    }
    described
}

fn failure_schema() -> Value {
    let text = json!({ "type": "string" });
    let (row, column) = (json!({ "type": ["integer", "null"] }), json!({ "type": ["string", "null"] }));
    let mistake = json!({
        "type": "object",
        "required": ["row", "column", "message"],
        "properties": { "row": row, "column": column, "message": text },
    });
    let error = json!({
        "type": "object",
        "required": ["code", "message"],
        "properties": {
            "code": text,
            "message": text,
            "file": text,
            "row": row,
            "column": column,
            "mistakes": { "type": "array", "items": mistake },
        },
    });
    json!({ "type": "object", "required": ["error"], "properties": { "error": error } })
}
