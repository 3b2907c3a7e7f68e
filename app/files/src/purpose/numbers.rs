//! The numbers of contracts, invoices and sites in a purpose.

use std::ops::Range;

use dohovir_domain::{Day, Eic, InvoiceNumber};

use super::pieces::{Kind, Piece, Pieces, digits};
use super::vocabulary::{Meaning, Role};
use crate::words::fold;

const LONGEST: usize = 40;
const EIC_LENGTH: usize = 16;

/// Something with a digit in it. Only the store can tell whether it is anything's number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    pub text: String,
    pub of: Of,
}

/// What the words before a number say that it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Of {
    Contract,
    Invoice,
    #[default]
    Unsaid,
}

impl Number {
    /// The contract numbers that it may stand for, the likeliest first. After a word for a contract, `К2` may be `К-2`.
    pub fn contracts(&self) -> Vec<String> {
        let mut spellings = match self.of {
            Of::Contract => vec![self.text.clone(), self.parted_by("-"), self.parted_by(""), self.parted_by("/")],
            Of::Invoice | Of::Unsaid if self.may_be_anything() => Vec::new(),
            Of::Invoice | Of::Unsaid => vec![self.text.clone()],
        };
        spellings.dedup();
        spellings
    }

    /// `2024-000017`, `2024/000017` or `2024000017`, with what stands before it. `2024-03` is a month.
    pub fn invoice(&self) -> Option<(&str, InvoiceNumber)> {
        let (start, serial) = split_digits(&self.text);
        let (prefix, year, serial) = match start.strip_suffix(['-', '/']).map(split_digits) {
            Some((prefix, year)) if year.len() == 4 => (prefix, year, serial),
            _ if self.of == Of::Contract => return None,
            _ => serial.split_at_checked(4).map(|(year, serial)| (start, year, serial))?,
        };
        let number = InvoiceNumber::new(year.parse().ok()?, serial.parse().ok()?);
        (format!("{:06}", number.serial()) == serial).then_some((prefix, number))
    }

    pub fn site(&self) -> Option<Eic> {
        let (start, _) = self.text.char_indices().nth_back(EIC_LENGTH - 1)?;
        self.text[start..].parse().ok()
    }

    /// Whether it names a paper that another system numbered so. After a word for an invoice, the digits are enough.
    pub fn names_paper(&self, paper: &str) -> bool {
        let (serial, own) = (split_digits(paper), split_digits(&self.text));
        let has_one_figure = !serial.0.contains(|sign: char| sign.is_ascii_digit());
        let same_figure = has_one_figure && serial.1.trim_start_matches('0') == own.1.trim_start_matches('0');
        let same_start = fold(serial.0) == fold(own.0);
        match self.of {
            Of::Contract | Of::Unsaid if self.may_be_anything() => false,
            Of::Invoice if same_figure && own.0.is_empty() => true,
            _ => same_figure && same_start || fold(paper) == fold(&self.text),
        }
    }

    /// `20`, `20/1` or `15-А` is as likely a house, an order or a rate of VAT.
    pub fn may_be_anything(&self) -> bool {
        digits(&self.text) == self.text.len() || digits(&self.text) > 0 && self.text.chars().count() <= 5
    }

    /// With `mark` wherever a letter meets a digit. Between two digits a mark tells numbers apart, and stays.
    fn parted_by(&self, mark: &str) -> String {
        let (mut parted, mut marks, mut after_digit) = (String::new(), String::new(), None);
        for sign in self.text.chars() {
            if sign.is_alphanumeric() {
                let is_border =
                    after_digit.replace(sign.is_ascii_digit()).is_some_and(|was| was != sign.is_ascii_digit());
                parted += if is_border { mark } else { &marks };
                parted.push(sign);
                marks.clear();
            } else {
                marks.push(sign);
            }
        }
        parted
    }
}

/// What stands before the last digits, and those digits.
fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(|sign: char| sign.is_ascii_digit()).len())
}

pub(super) fn named(pieces: &Pieces<'_>) -> Vec<Number> {
    let text = |range: Range<usize>| range.map(|at| &*pieces[at].text).collect::<String>();
    let has_figure = |range: &Range<usize>| range.clone().any(|at| pieces[at].kind == Kind::Figure);
    let (mut found, mut lead, mut at) = (Vec::new(), Lead::default(), 0);
    while at < pieces.len() {
        let chain = chain_at(pieces, at);
        if chain.is_empty() {
            lead.follow(&pieces[at]);
            at += 1;
            continue;
        }
        // The words of `зг.дог.K-17` or `N17` may as well be a part of the number, so each start is tried.
        let mut starts = vec![at];
        while let Some(next) = after_abbreviation(pieces, at).filter(|next| *next < chain.end) {
            lead.follow(&pieces[at]);
            starts.push(next);
            at = next;
        }
        let mut add = |text: String| {
            let is_date = text.contains('.') && text.parse::<Day>().is_ok();
            let number = Number { text, of: lead.of };
            if number.text.chars().count() <= LONGEST && !is_date && !found.contains(&number) {
                found.push(number);
            }
        };
        let own = at..chain.end;
        if has_figure(&own) {
            starts.into_iter().rev().for_each(|start| add(text(start..chain.end)));
        }
        // `K - 17`, and `К 17` after a word for a paper.
        let is_dashed = pieces[chain.end].kind == Kind::Dash;
        let is_series = lead.of != Of::Unsaid && own.len() == 1 && is_series(&pieces[at]);
        let rest = chain_at(pieces, chain.end + usize::from(is_dashed));
        if !rest.is_empty() && (is_dashed && has_figure(&own) || (is_dashed || is_series) && has_figure(&rest)) {
            add(format!("{}-{}", text(own.clone()), text(rest)));
        }
        if !has_figure(&own) {
            own.for_each(|at| lead.follow(&pieces[at]));
        }
        at = chain.end;
    }
    // Some banks type `№` as `N`, so `NК-2` is `К-2`.
    let without_sign = |Number { text, of }: &Number| {
        let rest =
            text.strip_prefix("No").or(text.strip_prefix('N')).filter(|rest| rest.starts_with(char::is_alphabetic))?;
        (*of != Of::Unsaid).then(|| Number { text: rest.into(), of: *of })
    };
    found.extend(found.iter().filter_map(without_sign).collect::<Vec<_>>());
    found
}

/// Words and figures that are typed as one, such as `125/24-Е`. It is empty if none starts there.
fn chain_at(pieces: &Pieces<'_>, start: usize) -> Range<usize> {
    let is_part = |piece: &Piece<'_>| match piece.kind {
        Kind::Word => piece.text.starts_with(char::is_alphanumeric),
        kind => kind == Kind::Figure,
    };
    let is_link = |piece: &Piece<'_>| is_part(piece) || matches!(&*piece.text, "-" | "_" | "." | "/");
    if !is_part(&pieces[start]) {
        return start..start;
    }
    let close = (start + 1..pieces.len()).take_while(|at| pieces[*at].is_close && is_link(&pieces[*at]));
    start..close.take(LONGEST).filter(|at| is_part(&pieces[*at])).last().unwrap_or(start) + 1
}

/// Where a chain goes on after a first word such as `дог.` or `рах`.
fn after_abbreviation(pieces: &Pieces<'_>, at: usize) -> Option<usize> {
    let papers = [Role::Contract, Role::Invoice, Role::OtherPaper, Role::Dated, Role::NumberSign];
    match &pieces[at + 1] {
        next if next.text == "." && (pieces[at].is_any(&papers) || pieces[at].is(Role::Abbreviation)) => {
            (!pieces[at + 2].is_mark()).then_some(at + 2)
        }
        next if next.kind == Kind::Figure && pieces[at].is_any(&papers) => Some(at + 1),
        _ => None,
    }
}

/// The letters that a number starts with, when a space follows them.
fn is_series(piece: &Piece<'_>) -> bool {
    let is_short_capitals = piece.text.chars().count() <= 4 && piece.text.chars().all(char::is_uppercase);
    is_short_capitals
        && !piece.is_any(&[Role::Contract, Role::Invoice, Role::Dated, Role::NumberSign, Role::For, Role::And])
}

/// What the words so far lead to, as `згідно з договором про постачання №` leads to a contract's number.
#[derive(Default)]
struct Lead {
    of: Of,
    /// Only dates and sums have come since the words led to this, so another `№` does so too.
    resumed: Of,
    last: Meaning,
}

impl Lead {
    fn follow(&mut self, piece: &Piece<'_>) {
        if piece.kind != Kind::Word {
            return;
        }
        self.of = match piece {
            _ if piece.is(Role::Account) && self.last.is_any(&[Role::Personal]) => Of::Contract,
            _ if piece.is(Role::Contract) && !self.last.is_any(&[Role::Addendum]) => Of::Contract,
            _ if piece.is(Role::Invoice) => Of::Invoice,
            _ if piece.is(Role::NumberSign) => self.resumed,
            _ if piece.is_any(&[Role::Title, Role::And]) => self.of,
            _ => Of::Unsaid,
        };
        let asides = [Role::Aside, Role::Dated, Role::Year, Role::Measure, Role::And];
        if self.of != Of::Unsaid || !piece.is_any(&asides) && piece.meaning.month.is_none() {
            self.resumed = self.of;
        }
        self.last = piece.meaning;
    }
}
