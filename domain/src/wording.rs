//! Names inside sentences. English keeps the name that an operator types; Ukrainian has words that a consumer can read.

use crate::{Name, Text, items};

/// In the nominative case.
pub(crate) fn series(name: &Name) -> Text {
    let uk = match name.as_str() {
        "dam" => "ціна РДН",
        "dam-average" => "середньозважена ціна РДН",
        "dam-purchase-average" => "середньозважена ціна закупівлі на РДН",
        "purchase" => "ціна закупівлі",
        "purchase-average" => "середньозважена ціна закупівлі",
        "balancing-up" => "ціна небалансу за обсяг понад план",
        "balancing-down" => "ціна небалансу за недобір",
        "supplier-costs" => "ставка ринкових зборів і внесків",
        "transmission" => "тариф на передачу",
        "incentive" => "стимулювальний коефіцієнт",
        "profile" => "частка години в графіку навантаження",
        "cpi" => "індекс споживчих цін",
        "nbu-rate" => "облікова ставка НБУ",
        other if other.starts_with("distribution/") => "тариф на розподіл",
        _ => &format!("показник «{}»", spaced(name)),
    };
    Text { en: name.to_string(), uk: uk.into() }
}

pub(crate) fn item(name: &Name) -> Text {
    say!("{name}", "«{title:#}»", title = items::title(name))
}

pub(crate) fn listed(names: &[Name]) -> Text {
    Text::list(names.iter().map(item))
}

/// A name has no spaces, so one in Ukrainian has `_` for them.
pub(crate) fn spaced(name: &Name) -> String {
    if name.as_str().is_ascii() { name.to_string() } else { name.as_str().replace('_', " ") }
}
