//! All that stands round a table's rows: its header, its titles, and the names of its sheet and its file.

use dohovir_domain::{Text, say};

use super::column::Column;
use super::header::Header;
use crate::clock::{self, Clock};
use crate::sheets::Sheet;
use crate::vocabulary::senses::Sense;
use crate::vocabulary::units::KYIV;
use crate::wording::Wording;
use crate::words::{fold, is, words};
use crate::{FileError, Input, Place, ReadOptions};

#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub input: &'a Input,
    pub options: &'a ReadOptions,
    pub header: &'a Header,
    pub sheet: &'a Sheet,
}

impl<'a> Setting<'a> {
    pub fn at(self, row: u64, column: usize) -> Place {
        self.input.place().at_row(row).in_column(self.header.title(column))
    }

    pub fn at_header(self, column: usize) -> Place {
        self.at(self.header.row.number, column)
    }

    /// The names of its sheet and its file, the nearest first.
    pub fn names(self) -> impl Iterator<Item = &'a String> {
        self.sheet.name.iter().chain(self.input.names())
    }

    /// What the headings of these columns say, all together.
    pub fn senses_of(self, columns: &[usize]) -> Vec<Sense> {
        let headings = columns.iter().filter_map(|column| self.header.headings.get(*column));
        headings.flat_map(|heading| heading.wording(self.options).senses().collect::<Vec<_>>()).collect()
    }

    /// Refuses columns of numbers that are described as something other than `wanted`.
    pub fn check_senses(self, wanted: &Column, columns: &[usize]) -> Result<(), FileError> {
        let is_across = columns.len() > 1;
        for (column, heading) in columns.iter().filter_map(|column| Some((*column, self.header.headings.get(*column)?)))
        {
            let wording = heading.wording(self.options);
            // Hours across may stand under their zones, and sites across may be called by their feeders.
            let counts =
                |(sense, _): &(Sense, &str)| wanted.refuses.contains(sense) && !(is_across && *sense == Sense::Part);
            if let Some((sense, words)) = wording.stated().find(counts).filter(|_| !self.header.named.contains(&column))
            {
                return Err(self.at_header(column).error(objection(sense, words, wanted)));
            }
            if is_across && heading.is_split && !wording.has_any(wanted.prefers) {
                return Err(self.at_header(column).error(say!(
                    "this heading is merged over several columns, and none is plainly the one to read; keep one column under each",
                    "цей заголовок об’єднує кілька стовпців, і не видно, який із них читати; залиште під кожним один стовпець"
                )));
            }
        }
        if columns.iter().all(|column| self.header.named.contains(column)) {
            return Ok(());
        }
        let known = self.senses_of(columns);
        let corner = self.header.headings.iter().filter(|_| is_across).take(1).map(|heading| &heading.own);
        let titles: Vec<Wording> = self
            .header
            .above
            .iter()
            .chain(corner)
            .map(|title| Wording::of_title(&self.options.heeded(title)))
            .collect();
        let decisive = titles.iter().flat_map(Wording::senses).filter(|sense| sense.is_decisive());
        let in_titles: Vec<Sense> = known.iter().copied().chain(decisive).collect();
        titles.iter().try_for_each(|title| check(title, &in_titles, wanted, self.input))?;
        check_in_turn(self.names(), known, wanted, self.input, self.options)
    }

    /// Refuses a column of numbers whose heading has words that the vocabulary lacks.
    pub fn check_words(self, wanted: &Column, column: usize) -> Result<(), FileError> {
        let Some(heading) = self.header.headings.get(column).filter(|_| !self.header.named.contains(&column)) else {
            return Ok(());
        };
        let is_own = |word: &String| wanted.headers().split(['|', ' ']).any(|own| is(&fold(word), own));
        let mut unknown = heading.wording(self.options).unknown;
        unknown.retain(|word| !is_own(word));
        let odd_scale = self.header.units.get(column).is_some_and(|units| units.has_odd_scale);
        if unknown.is_empty() && !odd_scale {
            return Ok(());
        }
        let words = if unknown.is_empty() { heading.title() } else { unknown.join(" ") };
        let (name, letters) = (wanted.name(), super::heading::letters(column));
        Err(self.at_header(column).error(say!(
            "`{words}` in this header is not understood, and may change what its numbers mean; if the column holds plain `{name}`, add --column {name}={letters}",
            "«{words}» у цьому заголовку не розпізнано, а воно може змінювати зміст чисел; якщо у стовпці звичайні значення «{name}», додайте --column {name}={letters}"
        )))
    }

    /// The clock that the flag names, or else these columns' headings, or else the titles and the names.
    pub fn clock(self, columns: &[usize]) -> Result<Clock, FileError> {
        if let Some(flag) = self.options.time_zone {
            return Ok(flag.into());
        }
        let in_heading = |text: &str| {
            let says_kyiv = words(text).any(|word| is(&word, KYIV)).then_some(Clock::Kyiv);
            Ok(Clock::named_in(text)?.or(says_kyiv))
        };
        let headings = columns.iter().filter_map(|column| self.header.titles.get(*column));
        let around = self.header.above.iter().chain(self.names());
        let one = |texts: Vec<&String>, find: &dyn Fn(&str) -> Result<Option<Clock>, _>| {
            texts.into_iter().try_fold(None, |known, text| match find(&self.options.heeded(text))? {
                Some(named) if known.is_some_and(|known| known != named) => Err(clock::unclear(text)),
                named => Ok(known.or(named)),
            })
        };
        let named = match one(headings.collect(), &in_heading) {
            Ok(None) => one(around.collect(), &Clock::named_in),
            named => named,
        };
        Ok(named.map_err(|invalid| self.input.place().invalid(invalid))?.unwrap_or(Clock::Kyiv))
    }
}

/// Refuses a file whose name says that it holds something other than `wanted`.
pub fn check_names(input: &Input, options: &ReadOptions, wanted: &Column) -> Result<(), FileError> {
    check_in_turn(input.names().iter(), Vec::new(), wanted, input, options)
}

/// Each name outranks those after it.
fn check_in_turn<'a>(
    names: impl Iterator<Item = &'a String>,
    mut known: Vec<Sense>,
    wanted: &Column,
    input: &Input,
    options: &ReadOptions,
) -> Result<(), FileError> {
    for name in names {
        let wording = Wording::of_title(&options.heeded(name));
        check(&wording, &known, wanted, input)?;
        known.extend(wording.senses());
    }
    Ok(())
}

fn check(wording: &Wording, known: &[Sense], wanted: &Column, input: &Input) -> Result<(), FileError> {
    let stands = |(sense, _): &(Sense, &str)| {
        wanted.refuses.contains(sense) && !sense.answers().iter().any(|answer| known.contains(answer))
    };
    wording
        .stated()
        .find(stands)
        .map_or(Ok(()), |(sense, words)| Err(input.place().error(objection(sense, words, wanted))))
}

/// Why numbers that are described by these words are not read.
pub fn objection(sense: Sense, words: &str, wanted: &Column) -> Text {
    let meaning = match sense {
        Sense::Plan => say!(
            "planned or declared figures; for such volumes use `plan import` or `volume import`",
            "планові чи заявлені значення; для таких обсягів є «plan import» і «volume import»"
        ),
        Sense::Export | Sense::Generation => say!(
            "A−, which a site gives to the grid, and the table needs A+ alone",
            "А−, тобто віддану в мережу енергію, а в таблиці потрібна лише А+"
        ),
        Sense::Reactive => {
            say!("reactive energy, and the table needs A+ alone", "реактивну енергію, а в таблиці потрібна лише А+")
        }
        Sense::Register | Sense::Indication => say!(
            "a meter's register or another running figure, and the table needs each period's own",
            "показ лічильника чи іншу наростаючу величину, а потрібне значення за кожен період окремо"
        ),
        Sense::Unscaled => say!(
            "figures that still need the meter's factor",
            "значення, які ще треба помножити на коефіцієнт лічильника"
        ),
        Sense::Imbalance => say!("imbalances or their prices", "небаланси або ціни на них"),
        Sense::Part => say!(
            "one feeder or zone, and the table needs the site's whole volume",
            "окремий ввід чи зону, а потрібен увесь обсяг об’єкта"
        ),
        Sense::OtherMarket => say!(
            "the intraday market or another, and `dam` holds day-ahead prices",
            "внутрішньодобовий чи інший ринок, а «dam» містить ціни РДН"
        ),
        Sense::WithVat | Sense::Vat if wanted.prefers.contains(&Sense::WithoutVat) => {
            say!("figures with VAT, and prices must be without VAT", "значення з ПДВ, а ціни мають бути без ПДВ")
        }
        Sense::WithoutVat | Sense::Vat => {
            say!(
                "a part of the sum, and a debt or a payment is the sum with VAT",
                "частину суми, а борг чи платіж — це сума з ПДВ"
            )
        }
        Sense::Owed | Sense::MoneyOut => say!("other money than what came in", "не ті кошти, що надійшли"),
        Sense::Void => say!("figures that are rejected or not final", "відхилені чи непідтверджені значення"),
        _ => say!("other figures than `{name}`", "інші значення, ніж «{name}»", name = wanted.name()),
    };
    say!(
        "`{words}` means {meaning}. If the numbers are the right ones all the same, add --ignore \"{words}\"",
        "«{words}» означає {meaning:#}. Якщо числа все ж ті, що потрібні, додайте --ignore \"{words}\""
    )
}
