//! Units, currencies and clocks.

use crate::options::Unit;

/// What one unit of a sum or a price is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Currency {
    Hryvnia,
    Kopeck,
    ThousandHryvnias,
    MillionHryvnias,
    Foreign,
}

pub const ENERGY: [(Unit, &str); 3] = [
    (Unit::Kwh, "kwh|квт|квтг|квтгод|квтч|квтгодин*|kw|кіловат*"),
    (Unit::Mwh, "mwh|мвт|мвтг|мвтгод|мвтч|мвтгодин*|mw|мегават*"),
    (Unit::Wh, "wh|вт|втгод|втч"),
];
/// Without a word of [`HOURS`] after them, these are units of power.
pub const POWER: &str = "квт|мвт|вт|kw|mw";
pub const HOURS: &str = "год|годин|години|година|г|ч|час|h";

pub const CURRENCIES: [(Currency, &str); 5] = [
    (Currency::Hryvnia, "uah|грн|гривень|гривня|гривні|гривнях|гривен|гривнах|hryvnia*"),
    (Currency::Kopeck, "коп|kop|копійк*|копійок|копейк*|копеек|kopeck*|kopiyk*"),
    (Currency::ThousandHryvnias, "тисгрн|тысгрн|kuah"),
    (Currency::MillionHryvnias, "млнгрн"),
    (
        Currency::Foreign,
        "eur|euro|euros|usd|євро|евро|дол|долар*|доллар*|dollar*|pln|gbp|chf|rub|руб|czk|huf|ron|злотий|злотих|злоті|злотых|zloty*|фунтах|рублях|рублів|рублей",
    ),
];
/// A column of currencies may give the number of ISO 4217.
pub const HRYVNIA: &str = "uah|980|грн|гривня|гривна|980 uah|uah 980|українська гривня";
pub const THOUSAND: &str = "тис|тыс|тисяч*|тысяч*|thousand*|thsd|ths";
pub const MILLION: &str = "млн|мільйон*|миллион*|million*|mln";

pub const VAT: &str = "пдв|vat|ндс";
pub const VAT_IN_FULL: [&str; 4] = ["подат*|налог*", "на", "додану|добавленную", "вартість|стоимость"];
pub const BEFORE_VAT_LEFT_OUT: &str = "без|не|крім|окрім|плюс|plus|excl*|ex|without|net|before";
pub const AFTER_VAT_LEFT_OUT: &str = "не|not|excl*|окремо|додатково|понад";
pub const BEFORE_VAT_INCLUDED: &str = "з|із|зі|с|урахуванням|врахуванням|учетом|включ*|with|inc*";

pub const UTC: &str = "utc|gmt|гринвіч*|грінвіч*|гринвич*|всесвітн*";
pub const CENTRAL_EUROPE: &str = "cet|cest|центральноєвропейськ*|центральноевропейск*|середньоєвропейськ*";
pub const KYIV: &str = "eet|eest|kyiv|kiev|київ|киев|київським|киевскому|місцев*|local";
/// A title with such a word tells when the file was made, and its clock is only that moment's.
pub const MADE: &str = "сформ*|складен*|надрук*|друк*|створен*|вивантаж*|згенерован*|станом|создан*|выгру*|generated|printed|created|exported";
/// Clocks that are named, and not converted.
pub const OTHER_CLOCKS: &str = "msk|мск|bst|wet|edt|pst|pdt";
/// What follows names a clock.
pub const ZONE_LABELS: &str = "часовий пояс|часовим поясом|часова зона|часовой пояс|time zone|timezone";
/// After one of [`ZONE_LABELS`], these too are Kyiv's clock.
pub const HOME: &str = "київськ*|киевск*|україн*|украин*|ukrain*|східноєвропейськ*";
pub const TIME: &str = "час|часом|часу|время|времени|time";
/// Beside a word of [`TIME`], these name a clock that is not converted.
pub const ABROAD: &str = "московськ*|московск*|moscow|берлінськ*|берлинск*|berlin|варшавськ*|варшавск*|warsaw|польськ*|лондонськ*|london|брюссельськ*|brussels|європейськ*|европейск*|західноєвропейськ*";
pub const HALF_HOURS: &str = "півгодин*|получас*|halfhour*";
pub const MINUTES: &str = "хв|хвилин*|мин|минут*|min|mins|minute*";
