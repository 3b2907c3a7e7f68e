//! The words of an operation's plain form. Its fields, its subject and who may open it follow from the route.

use std::collections::BTreeMap;

use dohovir_domain::Text;

#[derive(Clone, Debug)]
pub struct Form {
    /// The end of its address.
    pub name: &'static str,
    pub title: Text,
    /// By parameter. One whose type has a usual label, such as an amount or a month, needs none.
    pub labels: BTreeMap<&'static str, Text>,
    pub hints: BTreeMap<&'static str, Text>,
}

impl Form {
    pub fn new(name: &'static str, title: Text) -> Form {
        Form { name, title, labels: BTreeMap::new(), hints: BTreeMap::new() }
    }

    pub fn label(mut self, parameter: &'static str, label: Text) -> Form {
        self.labels.insert(parameter, label);
        self
    }

    pub fn hint(mut self, parameter: &'static str, hint: Text) -> Form {
        self.hints.insert(parameter, hint);
        self
    }
}
