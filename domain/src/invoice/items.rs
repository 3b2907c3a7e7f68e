//! The items that the rules bill by themselves. The rest are named by offers.

use crate::ids::Name;
use crate::text::Text;

pub(crate) const ENERGY: Name = Name::fixed("energy");
pub const ADVANCE: Name = Name::fixed("advance");
pub const LATE_MARGIN: Name = Name::fixed("late-margin");
pub(crate) const OVER_CONSUMPTION: Name = Name::fixed("over-consumption");
pub(crate) const NO_CONSUMPTION: Name = Name::fixed("no-consumption");
pub(crate) const EARLY_TERMINATION: Name = Name::fixed("early-termination");
pub const PENALTY: Name = Name::fixed("penalty");
pub const INTEREST: Name = Name::fixed("interest");
pub const INFLATION: Name = Name::fixed("inflation");

/// What an invoice's sums are called where they stand among its items.
pub const SUMS: [&str; 3] = ["net", "vat", "total"];

/// Whether the name has a meaning of its own on an invoice, so that no part of a price can bear it.
pub(crate) fn is_reserved(item: &Name) -> bool {
    let own = [ADVANCE, LATE_MARGIN, OVER_CONSUMPTION, NO_CONSUMPTION, EARLY_TERMINATION, PENALTY, INTEREST, INFLATION];
    own.contains(item) || SUMS.iter().any(|sum| item.as_str().eq_ignore_ascii_case(sum))
}

/// An item as a consumer reads it.
pub fn title(item: &Name) -> Text {
    let uk = match item.as_str() {
        "advance" => "Попередня оплата за електричну енергію",
        "energy" => "Електрична енергія",
        "deviation" => "Відхилення від погодинного плану",
        "margin" => "Послуги постачальника",
        "supplier-costs" => "Ринкові збори та внески",
        "transmission" => "Послуги з передачі",
        "distribution" => "Послуги з розподілу",
        "late-margin" => "Надбавка за несвоєчасну оплату",
        "excess" => "Обсяг понад план",
        "shortfall" => "Недобір до плану",
        "over-consumption" => "Штраф за перевищення заявленого обсягу",
        "no-consumption" => "Штраф за відсутність споживання",
        "early-termination" => "Штраф за дострокове розірвання договору",
        "penalty" => "Пеня",
        "interest" => "Проценти річні",
        "inflation" => "Інфляційні втрати",
        _ => &item.spaced(),
    };
    Text { en: item.to_string(), uk: uk.into() }
}
