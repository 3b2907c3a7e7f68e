//! A route. None can be made without saying who is admitted to it.

use axum::http::Method;
use axum::response::Response;
use dohovir_office::operation::Access;
use schemars::{Schema, SchemaGenerator};
use serde_json::{Value, json};

use crate::ask::Ask;
use crate::problem::Problem;

pub type Answer = Result<Response, Problem>;

pub struct Route {
    pub method: Method,
    pub path: String,
    pub access: Access,
    /// Raises the limit on the body.
    pub takes_files: bool,
    /// None for a page.
    pub description: Option<Description>,
    pub answer: Box<dyn Fn(&Ask) -> Answer + Send + Sync>,
}

/// What OpenAPI tells a program of a route.
#[derive(Clone)]
pub struct Description {
    pub id: String,
    pub summary: String,
    /// The command that gives the same answer.
    pub command: Option<&'static str>,
    /// These two are as OpenAPI writes them.
    pub parameters: Vec<Value>,
    pub body: Option<Value>,
    pub content: Content,
}

#[derive(Clone, Copy)]
pub enum Content {
    Json(fn(&mut SchemaGenerator) -> Schema),
    /// Text or a file, of one of these media types.
    Other(&'static [&'static str]),
}

impl Route {
    pub fn new(
        method: Method,
        path: impl Into<String>,
        access: Access,
        answer: impl Fn(&Ask) -> Answer + Send + Sync + 'static,
    ) -> Route {
        Route { method, path: path.into(), access, takes_files: false, description: None, answer: Box::new(answer) }
    }

    /// One that only reads, and so is asked again if the store repairs itself under it.
    pub fn get(path: impl Into<String>, access: Access, answer: fn(&Ask) -> Answer) -> Route {
        Route::new(Method::GET, path, access, move |ask| ask.retrying(|| answer(ask)))
    }

    pub fn described(self, description: Description) -> Route {
        Route { description: Some(description), ..self }
    }
}

impl Description {
    /// Of a route that no operation stands behind.
    pub fn new(id: &str, summary: &str, content: Content) -> Description {
        let (id, summary) = (id.into(), summary.into());
        Description { id, summary, command: None, parameters: Vec::new(), body: None, content }
    }

    pub fn in_path(mut self, name: &str, schema: Value) -> Description {
        self.parameters.push(json!({ "name": name, "in": "path", "required": true, "schema": schema }));
        self
    }

    /// A parameter of the query that can be left out.
    pub fn in_query(mut self, name: &str, schema: Value) -> Description {
        self.parameters.push(json!({ "name": name, "in": "query", "required": false, "schema": schema }));
        self
    }
}
