//! What a consumer reads in place of an offer's names for its items and series.

use super::Offer;
use crate::ids::Name;
use crate::invoice::items;
use crate::text::Text;

impl Offer {
    /// The file's own title, in both languages, or the usual one.
    pub fn item_title(&self, item: &Name) -> Text {
        self.own_title(item).map_or_else(|| items::title(item), |title| title.to_owned().into())
    }

    pub(super) fn own_title(&self, item: &Name) -> Option<&str> {
        self.items().filter(|(name, _)| *name == item).find_map(|(_, component)| component.title.as_deref())
    }

    /// The English keeps the name, by which an operator imports the values.
    pub fn series_title(&self, series: &Name) -> Text {
        let own = self.series_titles.get(series).cloned().map(|uk| Text { en: series.to_string(), uk });
        own.unwrap_or_else(|| usual_series_title(series))
    }

    /// Items inside a sentence.
    pub(crate) fn quoted_items<'a>(&self, items: impl IntoIterator<Item = &'a Name>) -> Text {
        Text::list(items.into_iter().map(|item| say!("{item}", "«{title:#}»", title = self.item_title(item))))
    }
}

/// In the nominative case.
pub(crate) fn usual_series_title(name: &Name) -> Text {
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
        "vat" => "ставка ПДВ",
        "cpi" => "індекс споживчих цін",
        "nbu-rate" => "облікова ставка НБУ",
        other if other.starts_with("distribution/") => "тариф на розподіл",
        _ => &format!("показник «{}»", name.spaced()),
    };
    Text { en: name.to_string(), uk: uk.into() }
}
