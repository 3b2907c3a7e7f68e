//! Real answers of every route, against the schemas that OpenAPI gives for them.

use std::collections::BTreeSet;

use boon::{Compiler, Schemas};
use dohovir_tests::Desk;
use serde_json::{Value, json};

use super::calls::{Served, by_command, by_request};
use super::script::{lines_of, script, texts_in};
use super::{routes, with_format_1, with_inputs};

struct OpenApi {
    document: Value,
    compiler: Compiler,
    schemas: Schemas,
}

impl OpenApi {
    fn of(served: &Served) -> OpenApi {
        let (document, mut compiler) = (served.program("operator").get("/api/v1/openapi.json").json(), Compiler::new());
        compiler.enable_format_assertions();
        compiler.add_resource("openapi.json", document.clone()).unwrap();
        OpenApi { document, compiler, schemas: Schemas::new() }
    }

    /// Each one's path, method and description.
    fn operations(&self) -> Vec<(String, String, Value)> {
        let of_path = |(path, methods): (&String, &Value)| {
            let methods = methods.as_object().unwrap().iter();
            Vec::from_iter(methods.map(|(method, one)| (path.clone(), method.to_uppercase(), one.clone())))
        };
        self.document["paths"].as_object().unwrap().iter().flat_map(of_path).collect()
    }

    fn check(&mut self, schema: &str, answer: &Value) -> Result<(), String> {
        let escaped = schema.replace('{', "%7B").replace('}', "%7D");
        let schema = self.compiler.compile(&format!("openapi.json#{escaped}"), &mut self.schemas).unwrap();
        self.schemas.validate(answer, schema).map_err(|mistake| format!("{mistake:#}"))
    }
}

fn schema_of(path: &str, method: &str, status: u16) -> String {
    let response = match status {
        200 => format!("/paths/{}/{}/responses/200", path.replace('/', "~1"), method.to_lowercase()),
        _ => format!("/components/responses/{status}"),
    };
    format!("{response}/content/application~1json/schema")
}

fn fits(template: &str, address: &str) -> bool {
    let (template, path) = (template.split('/'), address.split('?').next().unwrap().split('/'));
    template.clone().count() == path.clone().count()
        && template.zip(path).all(|(wanted, segment)| wanted == segment || wanted.starts_with('{'))
}

#[test]
fn every_operation_has_real_answers_and_they_fit_its_schema() {
    let (binary, story) = (Desk::bare().binary, script("story"));
    let desk = with_inputs(&binary);
    by_command(&desk, &story[0]);
    let (new, old) = (Served::with_operator(desk), Served::with_users(with_format_1(&binary)));
    for (served, line) in
        story[1..].iter().map(|line| (&new, line)).chain(script("fixture").iter().map(|line| (&old, line)))
    {
        if routes::translated(served, line).is_empty() {
            by_command(&served.desk, line);
        }
    }
    script("api").iter().for_each(|line| drop(by_request(&old, line)));
    let mut answered = Vec::from_iter(new.answered.take().into_iter().chain(old.answered.take()));
    // What the release's own scripts do not reach. Each file starts on the store of format 1.
    for calls in texts_in("later_calls") {
        let served = Served::with_users(with_format_1(&binary));
        lines_of(&calls).iter().for_each(|line| drop(by_request(&served, line)));
        answered.extend(served.answered.take());
    }

    let mut api = OpenApi::of(&old);
    let (operations, mut tried, mut mistakes) = (api.operations(), BTreeSet::new(), Vec::new());
    for (method, address, answer) in answered {
        let found = operations.iter().find(|(path, own, _)| *own == method && fits(path, &address));
        let Some((path, _, operation)) = found else { continue };
        let (described, media_type) =
            (&operation["responses"][answer.status.to_string()], answer.header("content-type"));
        assert!(described.is_object(), "{method} {address} gave {}", answer.status);
        if answer.status == 200 {
            let media_type = media_type.unwrap().split(';').next().unwrap();
            assert!(described["content"][media_type].is_object(), "{method} {address} gave {media_type}");
            tried.insert(operation["operationId"].as_str().unwrap());
        }
        if media_type == Some("application/json") {
            let checked =
                api.check(&schema_of(path, &method, answer.status), &serde_json::from_str(&answer.body).unwrap());
            mistakes.extend(checked.err().map(|mistake| format!("{method} {address}: {mistake}")));
        }
    }
    assert!(mistakes.is_empty(), "{}", mistakes.join("\n"));
    let ids: BTreeSet<&str> = operations.iter().map(|(.., one)| one["operationId"].as_str().unwrap()).collect();
    assert_eq!(ids.len(), operations.len(), "two operations have one id");
    assert_eq!(Vec::from_iter(ids.difference(&tried)), [&""; 0], "these need a line in later_calls/");
}

#[test]
fn a_schema_refuses_an_answer_of_another_shape() {
    let served = Served::with_operator(with_format_1(&Desk::bare().binary));
    let (mut api, schema) = (OpenApi::of(&served), schema_of("/api/v1/contracts/{contract}/balance", "GET", 200));
    let answer = served.program("operator").get("/api/v1/contracts/K-1/balance?on=2024-05-20").json();
    assert_eq!(api.check(&schema, &answer), Ok(()));
    for wrong in [json!(12.5), json!("12.5"), json!(null)] {
        let mut changed = answer.clone();
        changed["energy"]["owed"] = wrong;
        assert!(api.check(&schema, &changed).is_err(), "{changed}");
    }
}
