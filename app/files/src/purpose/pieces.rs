//! A purpose as words, figures and signs, with the figures that are sums, days or years told from the rest.

use std::borrow::Cow;

use super::vocabulary::{Meaning, Role};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// Letters, or one of `№`, `#` and `%`.
    Word,
    /// Digits, with any points and slashes between them.
    Figure,
    /// A figure that is a sum, a volume or a rate.
    Amount,
    /// A figure before a month's name that is its day.
    Day,
    /// A figure after a month's name that is its year.
    Year,
    Dash,
    Sign,
    /// What stands beyond either end.
    #[default]
    Nothing,
}

#[derive(Clone, Default)]
pub(super) struct Piece<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
    pub meaning: Meaning,
    /// No space comes before it.
    pub is_close: bool,
}

impl Piece<'_> {
    pub fn is(&self, role: Role) -> bool {
        self.meaning.is_any(&[role])
    }

    pub fn is_any(&self, roles: &[Role]) -> bool {
        self.meaning.is_any(roles)
    }

    pub fn is_mark(&self) -> bool {
        matches!(self.kind, Kind::Dash | Kind::Sign)
    }

    /// Its value, if it is a figure of one or two digits.
    pub fn small(&self) -> Option<u32> {
        self.text.parse().ok().filter(|_| self.text.len() <= 2)
    }
}

pub(super) struct Pieces<'a> {
    all: Vec<Piece<'a>>,
    nothing: Piece<'a>,
}

impl<'a> std::ops::Index<usize> for Pieces<'a> {
    type Output = Piece<'a>;

    fn index(&self, at: usize) -> &Piece<'a> {
        self.all.get(at).unwrap_or(&self.nothing)
    }
}

/// The place of the piece before. Before the first there is nothing, as after the last.
pub(super) fn back(at: usize) -> usize {
    at.wrapping_sub(1)
}

impl<'a> Pieces<'a> {
    pub fn of(text: &'a str) -> Pieces<'a> {
        let mut pieces = Pieces { all: cut(text), nothing: Piece::default() };
        // From the end, since the thousands of a sum are known by what follows them.
        for at in (0..pieces.len()).rev() {
            if pieces[at].kind == Kind::Figure {
                pieces.all[at].kind = pieces.kind_of_figure(at);
            }
        }
        pieces
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// The nearest word or figure before a piece.
    pub fn before(&self, at: usize) -> usize {
        (0..at.min(self.len())).rfind(|at| !self[*at].is_mark()).unwrap_or(usize::MAX)
    }

    /// The next word or figure that adds anything to a date.
    pub fn after(&self, at: usize) -> usize {
        (at + 1..self.len()).find(|at| !self[*at].is_mark() && !self[*at].is(Role::Filler)).unwrap_or(self.len())
    }

    /// The digits of `K-03.2024` belong to a number.
    pub fn continues_a_number(&self, at: usize) -> bool {
        let (mark, word) = (&self[back(at)], &self[back(back(at))]);
        let is_tied = self[at].is_close && mark.is_close && matches!(&*mark.text, "-" | "/");
        is_tied && word.kind == Kind::Word && word.meaning.month.is_none()
    }

    /// The same, or it is typed close to letters that mean nothing, as in `К2`.
    pub fn follows_letters(&self, at: usize) -> bool {
        let word = &self[back(at)];
        self.continues_a_number(at) || self[at].is_close && word.kind == Kind::Word && word.meaning.is_unknown()
    }

    fn kind_of_figure(&self, at: usize) -> Kind {
        match at {
            _ if self.is_amount(at) => Kind::Amount,
            _ if self.is_year(at) => Kind::Year,
            _ if self.is_day(at) => Kind::Day,
            _ => Kind::Figure,
        }
    }

    fn is_amount(&self, at: usize) -> bool {
        let (figure, next) = (&self[at], &self[at + 1]);
        let (whole, fraction) = figure.text.split_once('.').unwrap_or((&figure.text, ""));
        let is_plain = fraction.len() <= 3 && !figure.text.contains('/');
        // The `20` of `20 000,00`.
        let is_group = next.kind == Kind::Amount && digits(&next.text) == 3 && self[at + 2].text != "%";
        let is_thousands = is_group && whole.len() <= 3 && fraction.is_empty() && !figure.is_close;
        figure.text.contains(',')
            || is_plain && (next.is(Role::Measure) || is_thousands && !self[back(at)].is(Role::NumberSign))
    }

    fn is_year(&self, at: usize) -> bool {
        let (text, next) = (&self[at].text, &self[at + 1]);
        let before = self.before(at);
        let name = if self[before].is(Role::Filler) { self.before(before) } else { before };
        let goes_on = next.kind == Kind::Dash && next.is_close && digits(&self[at + 2].text) > 2;
        let is_whole = text.len() == 4 && digits(text) == 4 && text.starts_with("20") && !goes_on;
        self[name].meaning.month.is_some() && (is_whole || text.len() == 2 && next.is(Role::Year))
    }

    /// `договір 5 березня` ends in a date, and `договір 5 бер.` and `№ 5 березня` do not.
    fn is_day(&self, at: usize) -> bool {
        let is_ordinal = self[at + 1].is(Role::Filler) || self[at + 2].is(Role::Filler);
        let (lead, name) = (&self[self.before(at)], &self[if is_ordinal { self.after(at) } else { at + 1 }]);
        if !matches!(self[at].small(), Some(1..=31)) || name.meaning.month.is_none() || self.follows_letters(at) {
            return false;
        }
        let ends = |endings: &[&str]| endings.iter().any(|ending| name.text.to_lowercase().ends_with(ending));
        match lead {
            _ if lead.is(Role::NumberSign) => false,
            _ if lead.is_any(&[Role::Dated, Role::From, Role::Until]) => true,
            _ if lead.is(Role::Contract) => ends(&["ня", "го", "ада", "ря", "ля", "та", "ая"]),
            _ => !ends(&["нь", "ий", "ад", "рь", "ль"]),
        }
    }
}

/// How many digits a text starts with.
pub(super) fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn cut(text: &str) -> Vec<Piece<'_>> {
    let is_letter = |sign: char| sign.is_alphanumeric() && !sign.is_ascii_digit();
    let (mut pieces, mut rest) = (Vec::new(), text);
    loop {
        let start = rest.trim_start();
        let is_close = start.len() == rest.len() && !pieces.is_empty();
        let Some(first) = start.chars().next() else { return pieces };
        let (kind, length) = match first {
            '0'..='9' => (Kind::Figure, figure_length(start)),
            '№' | '#' | '%' => (Kind::Word, first.len_utf8()),
            '-' | '–' | '—' | '‑' | '−' => (Kind::Dash, first.len_utf8()),
            _ if is_letter(first) => (Kind::Word, start.find(|sign| !is_letter(sign)).unwrap_or(start.len())),
            _ => (Kind::Sign, first.len_utf8()),
        };
        let typed;
        (typed, rest) = start.split_at(length);
        let text = match kind {
            Kind::Dash => "-".into(),
            _ if typed.contains([' ', '\\']) => typed.replace(' ', "").replace('\\', "/").into(),
            _ => typed.into(),
        };
        let meaning = if kind == Kind::Word { Meaning::of(typed) } else { Meaning::default() };
        pieces.push(Piece { kind, text, meaning, is_close });
    }
}

/// It takes in `17\1`, `17 / 1` and `1200,50`. Before a date or a sum, a slash after a space only parts two fields.
fn figure_length(text: &str) -> usize {
    let goes_on =
        |text: &str, marks: &[char]| text[digits(text)..].strip_prefix(marks).is_some_and(|rest| digits(rest) > 0);
    let mut rest = &text[digits(text)..];
    loop {
        let close = rest.strip_prefix(['.', '/', '\\']);
        let spaced = || {
            let next = rest.trim_start_matches(' ').strip_prefix(['/', '\\'])?.trim_start_matches(' ');
            (!goes_on(next, &['.', ','])).then_some(next)
        };
        let is_whole = rest.len() + digits(text) == text.len();
        let kopecks =
            || rest.strip_prefix(',').filter(|next| is_whole && digits(next) == 2 && !goes_on(next, &['.', '/']));
        match close.filter(|next| digits(next) > 0).or_else(spaced).or_else(kopecks).filter(|next| digits(next) > 0) {
            Some(next) => rest = &next[digits(next)..],
            None => return text.len() - rest.len(),
        }
    }
}
