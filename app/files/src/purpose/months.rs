//! The months that a purpose names.
//!
//! A *mention* is one day or month. Mentions that are listed or spanned make a *run*, in which each takes what it lacks
//! from the next: `з 1 по 29 лютого`, `грудень-лютий 2024`, `за 01, 02.2024`.

use dohovir_domain::{Day, Month};

use super::pieces::{Kind, Pieces};
use super::vocabulary::Role;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// `березень`.
    Name,
    /// `03.2024`, `03.24` or `2024-03`.
    Digits,
    /// `29.02.24`, `29.02` or `29 лютого`. Alone it is the day of something, and only a span of days is a period.
    Date,
    /// `01`: a day or a month, as the next mention shows.
    Bare,
}

#[derive(Clone, Copy)]
struct Mention {
    form: Form,
    /// The month's number, or the bare figure.
    number: u32,
    day: u32,
    year: Option<i32>,
    /// Its first piece, and the one after its last.
    start: usize,
    end: usize,
    /// A dash or `по` leads to it.
    ends_span: bool,
    /// The words before it say that a time follows.
    is_led: bool,
}

pub(super) fn named(pieces: &Pieces<'_>, paid_on: Day) -> Vec<Month> {
    let (mut found, mut at) = (Found::default(), 0);
    while at < pieces.len() {
        let Some(first) = mention_at(pieces, at) else {
            at += 1;
            continue;
        };
        let run = run_from(pieces, first);
        at = run.last().map_or(first.end, |last| last.end);
        found.take(pieces, &run, paid_on);
    }
    // Beside a month that is sure, a bare name is more likely a second month than a firm.
    let mut months = if found.sure.is_empty() { Vec::new() } else { [found.sure, found.unsure].concat() };
    let near = (paid_on.month() - 60).max(Day::FIRST.month())..=(paid_on.month() + 12).min(Day::LAST.month());
    months.retain(|month| near.contains(month));
    months.sort_unstable();
    months.dedup();
    months
}

fn mention_at(pieces: &Pieces<'_>, start: usize) -> Option<Mention> {
    let new =
        |form, number, end| Mention { form, number, day: 0, year: None, start, end, ends_span: false, is_led: false };
    let with_name = |form, name: usize| {
        let (month, next) = (new(form, pieces[name].meaning.month?, name + 1), pieces.after(name));
        let has_year = pieces[next].kind == Kind::Year;
        Some(if has_year { Mention { year: year(&pieces[next].text), end: next + 1, ..month } } else { month })
    };
    let piece = &pieces[start];
    match piece.kind {
        Kind::Word => return with_name(Form::Name, start),
        Kind::Day => return Some(Mention { day: piece.small()?, ..with_name(Form::Date, pieces.after(start))? }),
        Kind::Figure => {}
        _ => return None,
    }
    let small =
        |text: &str, most: u32| text.parse().ok().filter(|number| text.len() <= 2 && (1..=most).contains(number));
    let after_dash = |at: usize| {
        let is_tied = pieces[at].kind == Kind::Dash && pieces[at].is_close && pieces[at + 1].is_close;
        Some(&*pieces[at + 1].text).filter(|text| is_tied && text.len() == 2)
    };
    let (form, day, month, of_year, end) = match piece.text.split(['.', '/']).collect::<Vec<_>>()[..] {
        [day, month, year] => (Form::Date, day, month, Some(year), start + 1),
        [day, month] if small(month, 12).is_some() => (Form::Date, day, month, None, start + 1),
        [month, year] => (Form::Digits, "1", month, Some(year), start + 1),
        [year] if year.len() == 4 => match (after_dash(start + 1)?, after_dash(start + 3)) {
            (month, Some(day)) => (Form::Date, day, month, Some(year), start + 5),
            (month, None) => (Form::Digits, "1", month, Some(year), start + 3),
        },
        [bare] if !pieces.follows_letters(start) => return Some(new(Form::Bare, small(bare, 31)?, start + 1)),
        _ => return None,
    };
    let year = of_year.map_or(Some(None), |text| year(text).map(Some))?;
    Some(Mention { day: small(day, 31)?, year, ..new(form, small(month, 12)?, end) })
}

fn year(text: &str) -> Option<i32> {
    match (text.len(), text.parse().ok()?) {
        (2, short) => Some(2000 + short),
        (4, whole @ 2000..2100) => Some(whole),
        _ => None,
    }
}

/// `03.24` may as well be an amount.
fn has_short_year(pieces: &Pieces<'_>, mention: &Mention) -> bool {
    mention.form == Form::Digits && mention.end == mention.start + 1 && pieces[mention.start].text.len() <= 5
}

/// Whether it is the date or the number of a paper: `від 01.02.2024`, `№ 03/2024`, `договір постачання 01/2024`.
fn is_a_papers(pieces: &Pieces<'_>, mention: &Mention) -> bool {
    let (before, text) = (pieces.before(mention.start), &pieces[mention.start].text);
    if mention.form == Form::Name {
        return pieces[before].is(Role::Dated)
            || pieces[mention.start].is(Role::Letter) && !pieces[before].is(Role::For);
    }
    let ends_a_date = pieces[before].small().is_some() && pieces[pieces.before(before)].is(Role::Dated);
    let is_title = |at: &usize| pieces[*at].is_any(&[Role::Title, Role::NumberSign]);
    let mut earlier = std::iter::successors(Some(before), |at| Some(pieces.before(*at)));
    pieces[before].is_any(&[Role::Contract, Role::Invoice, Role::OtherPaper, Role::Dated, Role::NumberSign])
        || ends_a_date
        || pieces.continues_a_number(mention.start)
        || text.contains('/') && earlier.find(|at| !is_title(at)).is_some_and(|at| pieces[at].is(Role::Contract))
}

/// It is empty if its first mention is a paper's.
fn run_from(pieces: &Pieces<'_>, first: Mention) -> Vec<Mention> {
    if is_a_papers(pieces, &first) {
        return Vec::new();
    }
    let lead = &pieces[pieces.before(first.start)];
    let is_led = match first.form {
        Form::Name | Form::Date => lead.is_any(&[Role::For, Role::From, Role::BeforeMonth]),
        Form::Digits | Form::Bare => lead.is_any(&[Role::For, Role::From]),
    };
    std::iter::successors(Some(Mention { is_led, ..first }), |last| next_in_run(pieces, last)).collect()
}

fn next_in_run(pieces: &Pieces<'_>, last: &Mention) -> Option<Mention> {
    let links = [Role::And, Role::Until, Role::Year, Role::Filler];
    let start = (last.end..pieces.len()).find(|at| !pieces[*at].is_mark() && !pieces[*at].is_any(&links))?;
    let ends_span = (last.end..start).any(|at| pieces[at].kind == Kind::Dash || pieces[at].is(Role::Until));
    let next = mention_at(pieces, start)?;
    let is_led = match (last.form, next.form) {
        (Form::Name, Form::Name) => last.is_led && (ends_span || last.year.is_none()),
        (Form::Digits, Form::Digits) => last.is_led || !has_short_year(pieces, last),
        (Form::Bare, Form::Bare | Form::Digits) => last.is_led,
        (Form::Bare | Form::Date, Form::Date) if ends_span && !last.ends_span => last.is_led,
        _ => return None,
    };
    Some(Mention { ends_span, is_led, ..next })
}

#[derive(Default)]
struct Found {
    sure: Vec<Month>,
    unsure: Vec<Month>,
}

impl Found {
    /// Dates a run from its end backwards, so that `грудень-січень 2024` starts in 2023.
    fn take(&mut self, pieces: &Pieces<'_>, run: &[Mention], paid_on: Day) {
        let (mut next, mut has_year): (Option<(&Mention, Month)>, bool) = (None, false);
        for mention in run.iter().rev() {
            let Some(month) = month_of(mention, next, paid_on) else { continue };
            has_year |= mention.year.is_some();
            let span_end = next.filter(|(next, _)| next.ends_span);
            let is_sure = match (mention.form, span_end) {
                (Form::Name, _) | (Form::Date, Some(_)) => mention.is_led || has_year,
                (Form::Date, None) => false,
                (Form::Digits, _) => mention.is_led || !has_short_year(pieces, mention),
                (Form::Bare, Some((end, _))) if end.form == Form::Date => {
                    mention.is_led || has_year || pieces[end.start].kind == Kind::Day
                }
                (Form::Bare, _) => mention.is_led,
            };
            let months = month.through(span_end.map_or(month, |(_, last)| last));
            if is_sure {
                self.sure.extend(months);
            } else if mention.form == Form::Name && is_plain_word(&pieces[mention.start].text) {
                self.unsure.extend(months);
            }
            next = Some((mention, month));
            // Any figure before the first day of a period is no part of it.
            if span_end.is_some_and(|(end, _)| end.form == Form::Date) {
                break;
            }
        }
    }
}

fn month_of(mention: &Mention, next: Option<(&Mention, Month)>, paid_on: Day) -> Option<Month> {
    let latest = |number: u32, limit: Month| limit - ((limit.number() + 12 - number) % 12) as i32;
    match (mention.form, mention.year, next) {
        (_, Some(year), _) => Month::new(year, mention.number),
        // `з 25 по 5 березня` starts in February.
        (Form::Bare, _, Some((date, month))) if date.form == Form::Date => {
            Some(month - i32::from(mention.number > date.day))
        }
        (Form::Bare, _, next) => next.filter(|_| mention.number <= 12).map(|(_, month)| latest(mention.number, month)),
        (_, None, next) => Some(latest(mention.number, next.map_or(paid_on.month() + 2, |(_, month)| month))),
    }
}

/// It is neither an abbreviation, nor written as a street's or a firm's name is.
fn is_plain_word(name: &str) -> bool {
    name.chars().count() > 4 && !(name.starts_with(char::is_uppercase) && name.ends_with(char::is_lowercase))
}
