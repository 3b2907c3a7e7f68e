//! What a form is.

use dohovir_domain::Text;
use dohovir_office::Inquiry;
use dohovir_office::operation::{Access, Listed, Parameters};

use super::field::Field;
use super::filled::{Filled, Refusal, Submission};
use crate::ask::Ask;
use crate::problem::Problem;

/// What a form is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Office,
    Contract,
    Invoice,
    Unmatched,
}

/// The office's forms that belong to the page of settings, and not to the first page.
pub const SETTINGS_FORMS: [&str; 5] = ["settings", "suspend", "resume", "supplier", "numbering"];

type Fields = Box<dyn Fn(&Ask, &Inquiry) -> Result<Vec<Field>, Problem> + Send + Sync>;
type Submit = Box<dyn Fn(&Filled<'_>) -> Result<Submission, Refusal> + Send + Sync>;

pub struct Form {
    pub scope: Scope,
    /// The end of its address.
    pub name: &'static str,
    pub access: Access,
    pub title: Text,
    pub takes_files: bool,
    pub fields: Fields,
    pub submit: Submit,
}

impl Form {
    /// With nothing to fill in yet. Its subject and its roles are those of the operation's last route, and each of its
    /// fields will give the parameter of that name.
    pub fn of(operation: &Listed, name: &'static str, title: Text) -> Option<Form> {
        let route = operation.routes.last()?;
        let scope = match route.placeholders().next() {
            Some("contract") => Scope::Contract,
            Some("invoice") => Scope::Invoice,
            Some("payment") => Scope::Unmatched,
            _ => Scope::Office,
        };
        let parameters = Parameters::of(operation, route);
        Some(Form {
            scope,
            name,
            access: route.access,
            title,
            takes_files: parameters.takes_files(),
            fields: Box::new(|_, _| Ok(Vec::new())),
            submit: Box::new(move |filled| filled.by_name(&parameters, &filled.ask.path)),
        })
    }

    pub fn with_fields(
        self,
        fields: impl Fn(&Ask, &Inquiry) -> Result<Vec<Field>, Problem> + Send + Sync + 'static,
    ) -> Form {
        Form { fields: Box::new(fields), ..self }
    }

    /// For fields that are not the operation's parameters.
    pub fn submitted_by(self, submit: fn(&Filled<'_>) -> Result<Submission, Refusal>) -> Form {
        Form { submit: Box::new(submit), ..self }
    }

    pub fn path(&self) -> String {
        let subject = match self.scope {
            Scope::Office => "",
            Scope::Contract => "/contracts/{contract}",
            Scope::Invoice => "/invoices/{invoice}",
            Scope::Unmatched => "/payments/{payment}",
        };
        format!("{subject}/do/{}", self.name)
    }
}
