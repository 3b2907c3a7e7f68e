//! An operation's route, as OpenAPI describes it.

use dohovir_office::operation;
use dohovir_office::operation::{Listed, Parameter, Parameters, Shape};
use serde_json::Map;
use serde_json::{Value, json};

use crate::http::JSON;
use crate::route::{Content, Description};

pub fn operation(operation: &Listed, route: &operation::Route, parameters: &Parameters) -> Description {
    let mut description =
        Description::new(&id(operation, route), &parameters.summary(), Content::Json(operation.answer_schema));
    description.command = Some(operation.name);
    description = parameters.in_path.iter().fold(description, |all, one| all.in_path(&one.name, schema(one)));

    let records = route.method == operation::Method::Post;
    if records && !parameters.takes_files() {
        description.body = Some(json_body(&parameters.named));
    } else {
        let in_query = |one: &Parameter| json!({ "name": one.name, "in": "query", "required": one.is_required(), "schema": schema(one) });
        description.parameters.extend(parameters.named.iter().map(in_query));
        description.body = parameters.takes_files().then(|| file_body(route));
    }
    let key = json!({ "name": "Idempotency-Key", "in": "header", "schema": { "type": "string" } });
    description.parameters.extend(records.then_some(key));
    description
}

/// Such as `paymentRecord`. An operation's later route also names what it is narrowed to: `invoiceListOfContract`.
fn id(operation: &Listed, route: &operation::Route) -> String {
    let is_first = operation.routes.first().is_some_and(|first| first.path == route.path);
    let narrowed = route.placeholders().filter(|_| !is_first).flat_map(|name| ["of", name]);
    let mut words = operation.name.split([' ', '-']).chain(narrowed);
    let capital = |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect();
    words.next().map(String::from).into_iter().chain(words.map(capital)).collect()
}

fn json_body(all: &[Parameter]) -> Value {
    let required: Vec<&String> = all.iter().filter(|one| one.is_required()).map(|one| &one.name).collect();
    let properties: Map<_, _> = all.iter().map(|one| (one.name.clone(), schema(one))).collect();
    let body =
        json!({ "type": "object", "required": required, "properties": properties, "additionalProperties": false });
    json!({ "required": !required.is_empty(), "content": { JSON: { "schema": body } } })
}

fn file_body(route: &operation::Route) -> Value {
    let file = json!({ "type": "string", "format": "binary" });
    let form = json!({ "type": "object", "properties": { "file": { "type": "array", "items": file } } });
    let mut content =
        json!({ "application/octet-stream": { "schema": file }, "multipart/form-data": { "schema": form } });
    if route.takes_toml {
        content[JSON] = json!({ "schema": { "type": "object", "description": "The keys of the TOML file" } });
    }
    json!({ "required": true, "content": content })
}

/// A value is described as the text that the command line takes. A JSON number or truth is read as that text.
fn schema(parameter: &Parameter) -> Value {
    let value = match &parameter.shape {
        Shape::Line | Shape::Decimal | Shape::Month | Shape::Whole => json!({ "type": "string" }),
        Shape::Date => json!({ "type": "string", "format": "date" }),
        Shape::Truth => json!({ "type": "string", "enum": ["true", "false"] }),
        Shape::Switch => json!({ "type": "boolean" }),
        Shape::Choice(all) => json!({ "type": "string", "enum": Vec::from_iter(all.iter().map(|(name, _)| name)) }),
    };
    let mut schema = if parameter.is_repeated() { json!({ "type": "array", "items": value }) } else { value };
    if let Some(default) = parameter.default() {
        schema["default"] = default.into();
    }
    schema["description"] = parameter.help().into();
    schema["x-for-consumers"] = parameter.for_consumers.into();
    schema
}
