//! The words of a purpose that tell what the figures beside them are.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::words::{MONTH_NAMES, fold};

#[derive(Clone, Copy)]
pub(super) enum Role {
    Contract,
    Invoice,
    /// A figure after it is a sum, or another paper's number.
    OtherPaper,
    /// A date after it is a paper's.
    Dated,
    NumberSign,
    /// It may stand between the word for a paper and its number.
    Title,
    /// It may be typed close to a number, as in `зг.дог.K-17`.
    Abbreviation,
    /// It may stand between the numbers of two papers of one kind.
    Aside,
    /// A personal account (особовий рахунок) bears the contract's number.
    Personal,
    Account,
    /// An addendum has a number of its own.
    Addendum,
    And,
    Measure,
    /// After it, `03.24` is a month and not an amount.
    For,
    /// After it, `Березень` is a month and not a firm.
    BeforeMonth,
    From,
    Until,
    Year,
    /// It adds nothing to a date: `25-го`, `березень місяць`.
    Filler,
    /// `лист` is a letter as well as November.
    Letter,
}

/// A word that ends with `*` stands for any ending.
const WORDS: &[(Role, &str)] = &[
    (Role::Contract, "дог|догов*|угод*|контракт*|contract*|agreement"),
    (Role::Invoice, "рах*|сч*|invoice*"),
    (Role::OtherPaper, "акт|акта|акту|актом|акти|актів|сума|сумі"),
    (Role::Dated, "від|от|dated"),
    (Role::NumberSign, "n|no|номер*"),
    (Role::Title, "про|на|постач*|поставк*|купівлі|продажу|електр*|ел|е|ен|енерг*|споживач*|ф|фактур*|оплату"),
    (Role::Abbreviation, "зг|згідно|по|за|ф|енерг*|ел|ен"),
    (Role::Aside, "на|суму|сума"),
    (Role::Personal, "о|ос|особ*"),
    (Role::Account, "р|рах*"),
    (Role::Addendum, "дод|додатков*|доп|дополнит*"),
    (Role::And, "і|й|та|и|and"),
    (Role::Measure, "грн|uah|квт*"),
    (Role::For, "за|for|період*|период*|period|аванс|передоплат*|доплат*"),
    (Role::BeforeMonth, "у|в|на|борг*|заборг*|е|ен|енерг*|електроенерг*"),
    (Role::From, "з|із|зі|с|from"),
    (Role::Until, "по|до|to"),
    (Role::Year, "р|рік|року|г|года"),
    (Role::Filler, "го|міс*"),
    (Role::Letter, "лист"),
];

/// All that a word can mean.
#[derive(Clone, Copy, Default)]
pub(super) struct Meaning {
    roles: u32,
    pub month: Option<u32>,
}

#[derive(Default)]
struct Vocabulary {
    whole: HashMap<String, Meaning>,
    stems: Vec<(String, Role)>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut all = Vocabulary::default();
    for (role, word) in WORDS.iter().flat_map(|(role, words)| words.split('|').map(move |word| (*role, word))) {
        match word.strip_suffix('*') {
            Some(stem) => all.stems.push((fold(stem), role)),
            None => all.whole.entry(fold(word)).or_default().add(role),
        }
    }
    for (number, names) in (1..).zip(MONTH_NAMES) {
        names.split('|').for_each(|name| all.whole.entry(fold(name)).or_default().month = Some(number));
    }
    all
});

impl Meaning {
    pub fn of(word: &str) -> Meaning {
        let mut meaning = Meaning::default();
        match word {
            "№" | "#" => meaning.add(Role::NumberSign),
            "%" => meaning.add(Role::Measure),
            _ => {
                let word = fold(word);
                meaning = VOCABULARY.whole.get(&word).copied().unwrap_or_default();
                let stems = VOCABULARY.stems.iter().filter(|(stem, _)| word.starts_with(stem.as_str()));
                stems.for_each(|(_, role)| meaning.add(*role));
            }
        }
        meaning
    }

    fn add(&mut self, role: Role) {
        self.roles |= 1 << role as u32;
    }

    pub fn is_any(self, roles: &[Role]) -> bool {
        roles.iter().any(|role| self.roles & (1 << *role as u32) != 0)
    }

    pub fn is_unknown(self) -> bool {
        self.roles == 0 && self.month.is_none()
    }
}
