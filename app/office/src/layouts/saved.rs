//! The layouts that the log holds.

use std::collections::BTreeMap;

use dohovir_domain::{Name, Text, refuse};
use dohovir_files::LayoutFlags;
use dohovir_store::{Books, Event, OfficeEvent, StoreError};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::failure::Failure;

/// Flags by their names, as the API spells them.
pub type Flags = Map<String, Value>;

pub fn all(books: &Books) -> Result<BTreeMap<Name, Flags>, StoreError> {
    let positions: Vec<u64> = books.root().layout_events.iter().copied().filter(|at| *at <= books.position()).collect();
    let mut layouts = BTreeMap::new();
    for record in books.records(&positions)? {
        match record.event {
            Event::Office(OfficeEvent::LayoutSaved { name, flags }) => _ = layouts.insert(name, flags),
            Event::Office(OfficeEvent::LayoutRemoved { name }) => _ = layouts.remove(&name),
            _ => {}
        }
    }
    Ok(layouts)
}

pub fn find(books: &Books, name: &Name) -> Result<LayoutFlags, Failure> {
    let layouts = all(books)?;
    let Some(flags) = layouts.get(name) else {
        refuse!(
            "no-layout",
            "There is no layout {name}. Saved layouts: {names}. `layout save` adds one.",
            "Шаблону читання {name} немає. Збережені шаблони: {names:#}.",
            names = if layouts.is_empty() {
                dohovir_domain::say!("none", "немає")
            } else {
                Text::list(layouts.keys())
            }
        );
    };
    LayoutFlags::deserialize(flags).map_err(Failure::fault)
}

pub fn are_known(flags: &Flags) -> bool {
    LayoutFlags::deserialize(flags).is_ok()
}

/// As they would be typed.
pub fn typed(flags: &Flags) -> String {
    let words = |(name, value): (&String, &Value)| {
        let flag = format!("--{}", name.replace('_', "-"));
        let with = |value: &Value| match value.as_str() {
            Some(text) if text.contains(|sign: char| !sign.is_alphanumeric() && !"=-_.".contains(sign)) => {
                format!("{flag} {value}")
            }
            Some(text) => format!("{flag} {text}"),
            None => flag.clone(),
        };
        value.as_array().map_or_else(|| vec![with(value)], |values| values.iter().map(with).collect())
    };
    flags.iter().flat_map(words).collect::<Vec<_>>().join(" ")
}
