//! Phrases that many provisions share. The Ukrainian ones agree with their numbers.

use crate::text::{Number, Text};
use crate::time::Notice;
use crate::units::Price;

pub(super) fn day_of_month(day: u8) -> Text {
    if day >= 31 {
        say!("the last day", "останнього дня")
    } else {
        say!("day {day}", "{day}-го числа")
    }
}

pub(super) fn vat(with_vat: bool) -> Text {
    if with_vat { say!("with VAT", "з ПДВ") } else { say!("without VAT", "без ПДВ") }
}

/// In both units, so that it can be read against an offer's text in either.
pub(super) fn price(price: Price) -> Text {
    say!("{per_kwh} UAH/kWh ({price})", "{per_kwh:#} грн/кВт·год ({price:#})", per_kwh = Number(price.per_kwh()))
}

/// `forms` are those that follow 1, 2 and 5.
fn days(notice: Notice, forms: [(&str, &str); 3]) -> Text {
    let (Notice::Days(count) | Notice::WorkingDays(count)) = notice;
    let [one, few, many] = forms;
    let (working, noun) = match (count % 10, count / 10 % 10) {
        (1, tens) if tens != 1 => one,
        (2..=4, tens) if tens != 1 => few,
        _ => many,
    };
    let plural = if count == 1 { "" } else { "s" };
    match notice {
        Notice::Days(_) => say!("{count} day{plural}", "{count} {noun}"),
        Notice::WorkingDays(_) => say!("{count} working day{plural}", "{count} {working} {noun}"),
    }
}

/// The Ukrainian follows «за».
pub(super) fn ahead(notice: Notice) -> Text {
    days(notice, [("робочий", "день"), ("робочі", "дні"), ("робочих", "днів")])
}

pub(super) fn within(period: Notice) -> Text {
    let days = days(period, [("робочого", "дня"), ("робочих", "днів"), ("робочих", "днів")]);
    say!("within {days}", "протягом {days:#}")
}

/// A month, counted back from the billed one.
pub(super) fn month_before(back: u8) -> Text {
    let ordinal = match back {
        0 => return say!("in the billed month", "за розрахунковий місяць"),
        1 => return say!("in the month before the billed one", "за місяць перед розрахунковим"),
        2 => "другий".into(),
        3 => "третій".into(),
        _ => format!("{back}-й"),
    };
    say!("{back} months before the billed one", "за {ordinal} місяць перед розрахунковим")
}
