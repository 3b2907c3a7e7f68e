//! Sums, dates and figures as Ukrainian papers write them.

use dohovir_domain::{Day, Money, Number};
use rust_decimal::{Decimal, RoundingStrategy};

/// A price times its volume can miss the printed sum, and an accountant will try.
pub const ROUNDED_PRICES: &str = "Ціни округлено до п’яти знаків, а суми обчислено без цього округлення.";

const UNITS: [&str; 20] = [
    "",
    "один",
    "два",
    "три",
    "чотири",
    "п’ять",
    "шість",
    "сім",
    "вісім",
    "дев’ять",
    "десять",
    "одинадцять",
    "дванадцять",
    "тринадцять",
    "чотирнадцять",
    "п’ятнадцять",
    "шістнадцять",
    "сімнадцять",
    "вісімнадцять",
    "дев’ятнадцять",
];
const TENS: [&str; 10] =
    ["", "", "двадцять", "тридцять", "сорок", "п’ятдесят", "шістдесят", "сімдесят", "вісімдесят", "дев’яносто"];
const HUNDREDS: [&str; 10] =
    ["", "сто", "двісті", "триста", "чотириста", "п’ятсот", "шістсот", "сімсот", "вісімсот", "дев’ятсот"];
const OF_MONTHS: [&str; 12] = [
    "січня",
    "лютого",
    "березня",
    "квітня",
    "травня",
    "червня",
    "липня",
    "серпня",
    "вересня",
    "жовтня",
    "листопада",
    "грудня",
];

/// A noun's forms after one, after two to four, and after five or more.
struct Noun {
    forms: [&'static str; 3],
    feminine: bool,
}

const HRYVNIA: Noun = Noun { forms: ["гривня", "гривні", "гривень"], feminine: true };
const KOPECK: Noun = Noun { forms: ["копійка", "копійки", "копійок"], feminine: true };
const POWERS: [(u128, Noun); 4] = [
    (1_000_000_000_000, Noun { forms: ["трильйон", "трильйони", "трильйонів"], feminine: false }),
    (1_000_000_000, Noun { forms: ["мільярд", "мільярди", "мільярдів"], feminine: false }),
    (1_000_000, Noun { forms: ["мільйон", "мільйони", "мільйонів"], feminine: false }),
    (1_000, Noun { forms: ["тисяча", "тисячі", "тисяч"], feminine: true }),
];

impl Noun {
    fn after(&self, count: u128) -> &'static str {
        match (count % 100, count % 10) {
            (11..=14, _) => self.forms[2],
            (_, 1) => self.forms[0],
            (_, 2..=4) => self.forms[1],
            _ => self.forms[2],
        }
    }

    /// The last three digits of a count in words, and the noun.
    fn counted(&self, count: u128) -> [&'static str; 4] {
        let (hundreds, rest) = ((count % 1000 / 100) as usize, (count % 100) as usize);
        let units = match if rest < 20 { rest } else { rest % 10 } {
            1 if self.feminine => "одна",
            2 if self.feminine => "дві",
            units => UNITS[units],
        };
        [HUNDREDS[hundreds], TENS[rest / 10], units, self.after(count)]
    }
}

/// `дві тисячі одна гривня 05 копійок`
pub fn in_words(amount: Money) -> String {
    let (hryvnias, kopecks) = (amount.kopecks().unsigned_abs() / 100, amount.kopecks().unsigned_abs() % 100);
    let mut words = vec![if amount < Money::ZERO { "мінус" } else { "" }, if hryvnias == 0 { "нуль" } else { "" }];
    let named = POWERS.iter().filter(|(power, _)| !(hryvnias / power).is_multiple_of(1000));
    words.extend(named.flat_map(|(power, noun)| noun.counted(hryvnias / power)));
    words.extend(HRYVNIA.counted(hryvnias));
    words.retain(|word| !word.is_empty());
    format!("{} {kopecks:02}\u{a0}{}", words.join(" "), KOPECK.after(kopecks))
}

/// `1 квітня 2024 р.`
pub fn date(day: Day) -> String {
    format!("{} {} {}\u{a0}р.", day.day_of_month(), OF_MONTHS[day.month().number() as usize - 1], day.year())
}

pub fn capitalized(text: &str) -> String {
    let mut signs = text.chars();
    signs.next().into_iter().flat_map(char::to_uppercase).chain(signs).collect()
}

/// With exactly so many decimals.
pub fn figure(value: Decimal, decimals: u32) -> String {
    let mut value = value.round_dp_with_strategy(decimals, RoundingStrategy::MidpointAwayFromZero);
    value.rescale(decimals);
    format!("{:#}", Number(value))
}

pub fn unless_zero(amount: Money) -> String {
    if amount.is_zero() { String::new() } else { format!("{amount:#}") }
}
