use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{Account, Action, Day, Money, OpeningKind, Tally, Text, say};
use dohovir_files::{FigureFlags, OpeningRow, Read};
use dohovir_projections::Told;
use dohovir_store::{Books, Ordinal};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::deciding::many::{Task, decide_all};
use crate::failure::Failure;
use crate::inquiry::CHUNK;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// Take what is open in the old books on the day: contract,kind,month,document,due,amount
///
/// `kind` is debt, advance or credit, and amounts include VAT. The columns paid, account and charged_through are
/// optional. A row is known by its contract, kind, account, document and due date: a changed one replaces it, and an
/// amount of 0 removes it.
#[derive(Args, Deserialize)]
#[command(after_help = example!("opening import opening.xlsx --on 2024-03-01"))]
pub struct ImportOpening {
    pub file: PathBuf,
    #[command(flatten)]
    #[serde(flatten)]
    pub flags: FigureFlags,
}

impl Operation for ImportOpening {
    const NAME: &str = "opening import";
    const ROUTES: &[Route] = &[Route::post("/imports/opening", Access::Operator)];
    type Answer = Receipt<OpeningTally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let Read { value: rows, notes } =
            dohovir_files::opening_items(&call.input(&self.file)?, &call.options(&self.flags)?)?;
        call.record(|books, day| {
            let totals = totals(&rows);
            let (tally, tasks) = changes(books, day, rows)?;
            let (story, _) = decide_all(books, tasks, &call.progress())?;
            let outcome = Outcome::of_import(say!("Opening items", "Початкові залишки"), tally).noting(notes);
            let said = story.lines_naming_contracts().into_iter().chain(totals.iter().map(OpeningTotal::words));
            Ok(outcome
                .saying(said)
                .map(|tally| OpeningTally { tally, totals, happened: story.told })
                .then("report aging"))
        })
    }
}

#[derive(Serialize, JsonSchema)]
pub struct OpeningTally {
    #[serde(flatten)]
    pub tally: Tally,
    /// Of the whole file, to check against the old books.
    pub totals: Vec<OpeningTotal>,
    pub happened: Vec<Told>,
}

#[derive(Default, Serialize, JsonSchema)]
pub struct OpeningTotal {
    pub kind: OpeningKind,
    pub account: Account,
    pub rows: usize,
    pub amount: Money,
    /// `amount` less what was paid.
    pub unpaid: Money,
}

impl OpeningTotal {
    fn words(&self) -> Text {
        let OpeningTotal { kind, account, rows, amount, unpaid } = self;
        let left = (amount != unpaid).then(|| say!(", of which {unpaid} is unpaid", ", з них не сплачено {unpaid:#}"));
        say!(
            "Total {kind} for {account}: {amount} UAH in {rows} row(s){left}.",
            "Разом {kind:#} ({account:#}): {amount:#} грн, рядків — {rows}{left:#}.",
            left = left.unwrap_or_default()
        )
    }
}

fn totals(rows: &[OpeningRow]) -> Vec<OpeningTotal> {
    let mut totals: BTreeMap<(OpeningKind, Account), OpeningTotal> = BTreeMap::new();
    for item in rows.iter().map(|row| &row.item).filter(|item| !item.amount.is_zero()) {
        let (kind, account) = (item.kind, item.account);
        let total = totals.entry((kind, account)).or_insert(OpeningTotal { kind, account, ..OpeningTotal::default() });
        (total.rows, total.amount, total.unpaid) =
            (total.rows + 1, total.amount + item.amount, total.unpaid + item.unpaid());
    }
    totals.into_values().collect()
}

/// Counts the rows, and gives those that the store does not have as they are.
fn changes(books: &Books, day: Day, rows: Vec<OpeningRow>) -> Result<(Tally, Vec<Task>), Failure> {
    let mut by_contract: BTreeMap<Ordinal, Vec<OpeningRow>> = BTreeMap::new();
    for row in rows {
        let ordinal = books.ordinal(&row.contract).map_err(|error| Failure::from(error).in_file(&row.place))?;
        let own = by_contract.entry(ordinal).or_default();
        if let Some(twin) = own.iter().find(|other| other.item.key() == row.item.key()) {
            let cause = say!(
                "row {first} has the same contract, kind, account, document and due date, so one would replace the other. Add them up, or give each its document",
                "у рядку {first} ті самі договір, вид, рахунок, документ і строк оплати, тож один рядок замінив би інший. Підсумуйте їх або вкажіть для кожного свій документ",
                first = twin.place.row.unwrap_or_default()
            );
            return Err(row.place.error(cause).into());
        }
        own.push(row);
    }
    let (mut tally, mut tasks) = (Tally::default(), Vec::new());
    for chunk in Vec::from_iter(by_contract.keys().copied()).chunks(CHUNK) {
        for (&contract, (_, state)) in chunk.iter().zip(books.contracts(chunk)?) {
            for OpeningRow { place, item, .. } in by_contract.remove(&contract).unwrap_or_default() {
                let known = state.opening_items().find(|(_, known)| known.key() == item.key());
                // An import that is dated earlier moves the item to its day.
                let wanted = (known.map_or(day, |(first, _)| first.min(day)), &item);
                let is_news = tally.count(known.or(item.amount.is_zero().then_some(wanted)), wanted);
                tasks.extend(is_news.then(|| Task {
                    contract,
                    day,
                    action: Action::BringIn(Box::new(item)),
                    place: Some(place),
                }));
            }
        }
    }
    Ok((tally, tasks))
}
