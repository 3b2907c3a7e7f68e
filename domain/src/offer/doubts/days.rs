//! Days that contradict each other.

use crate::offer::{InstalmentMonth, Offer};
use crate::text::Text;

impl Offer {
    pub(super) fn doubts_of_days(&self) -> impl Iterator<Item = Text> {
        self.doubt_of_term().into_iter().chain(self.doubts_of_early_instalments()).chain(self.doubts_of_final_days())
    }

    fn doubt_of_term(&self) -> Option<Text> {
        let (term, closes) = (&self.term, self.joining.until);
        let ends = term.ends.filter(|_| term.at_least.is_none())?;
        closes.map_or(term.prolonged_by.is_none(), |closes| ends < closes).then(|| {
            let later = match term.prolonged_by {
                Some(_) => say!("joins a prolonged term", "приєднається до продовженого строку"),
                None => say!("is refused", "не буде прийнято"),
            };
            say!(
                "The first term ends on {ends}, before the offer closes, so a contract that starts later {later}. If that is not meant, set `term.ends` or `term.at_least`.",
                "Перший строк спливає {ends:#}, раніше за закриття пропозиції, тож договір із пізнішим початком {later:#}. Якщо це не так, змініть «term.ends» або «term.at_least»."
            )
        })
    }

    fn doubts_of_early_instalments(&self) -> impl Iterator<Item = Text> {
        self.advance.iter().flat_map(|advance| {
            let issued = advance.issue_day;
            let early = advance.instalments.iter().filter(move |part| part.month == InstalmentMonth::Before && part.day < issued);
            early.map(move |part| {
                say!(
                    "An instalment is due on day {day}, before the advance is issued on day {issued}. Set an earlier `advance.issue_day`.",
                    "Платіж має надійти до {day}-го числа, а рахунок на аванс виставляється лише {issued}-го. Укажіть раніший «advance.issue_day».",
                    day = part.day
                )
            })
        })
    }

    fn doubts_of_final_days(&self) -> impl Iterator<Item = Text> {
        let (rule, issued) = (&self.final_invoice, self.final_invoice.issue_day);
        let days = [
            ("owed_by_day", rule.owed_by_day),
            ("deemed_received_day", rule.deemed_received_day),
            ("not_after_day", rule.not_after_day),
        ];
        days.into_iter().filter_map(move |(key, day)| {
            let day = day.filter(|day| *day < issued)?;
            Some(say!(
                "`final_invoice.{key}` is day {day}, before the final invoice is issued on day {issued}.",
                "«final_invoice.{key}» — день {day}, а остаточний рахунок виставляється лише {issued}-го."
            ))
        })
    }
}
