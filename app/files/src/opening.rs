//! `contract,kind,month,document,due,amount`: what is open in the books that contracts move from.

use dohovir_domain::{ContractId, Invalid, Money, OpeningItem, OpeningKind, say};

use crate::error::{FileError, Place, Read};
use crate::format::Format;
use crate::input::Input;
use crate::options::ReadOptions;
use crate::table::{Column, Form, Table};
use crate::vocabulary::banks::SETTLED;
use crate::vocabulary::columns::opening::{ACCOUNT, AMOUNT, CHARGED, DOCUMENT, DUE, KIND, PAID};
use crate::vocabulary::columns::{CONTRACT, NAMED_MONTH};
use crate::vocabulary::senses::{DONE, STATUSES, STILL_OPEN, UNDONE};
use crate::words::{fold, free_text, is, yes_or_no};

const FORM: Form = Form {
    columns: &[&CONTRACT, &KIND, &NAMED_MONTH, &DOCUMENT, &DUE, &AMOUNT, &PAID, &ACCOUNT, &CHARGED],
    plain: "`contract,kind,month,document,due,amount`",
    across_from: None,
    sheet: None,
    adds_up: true,
};

const KINDS: [(OpeningKind, &str); 3] = [
    (OpeningKind::Debt, "debt|борг|заборгованість|долг"),
    (OpeningKind::Advance, "advance|аванс|попередня оплата"),
    (OpeningKind::Credit, "credit|переплата"),
];

pub struct OpeningRow {
    pub place: Place,
    pub contract: ContractId,
    pub item: OpeningItem,
}

pub fn opening_items(input: &Input, options: &ReadOptions) -> Result<Read<Vec<OpeningRow>>, FileError> {
    let table = Table::open(input, Format::of(input, options)?, options, FORM)?;
    let (contracts, kinds, amounts) = (table.need(&CONTRACT)?, table.need(&KIND)?, table.need(&AMOUNT)?);
    let mut rows = Vec::new();
    table.each(|record| {
        let given = |column: &Column| record.filled(table.find(column));
        let mut item = OpeningItem::default();
        (item.kind, item.amount) = (record.read(kinds, kind)?, record.money(amounts)?);
        item.paid = given(&PAID).map(|column| record.money(column)).transpose()?.unwrap_or(Money::ZERO);
        item.account = given(&ACCOUNT).map(|column| record.parse(column)).transpose()?.unwrap_or_default();
        item.month = given(&NAMED_MONTH).map(|column| record.month(column)).transpose()?;
        item.document = given(&DOCUMENT).map(|column| record.read(column, free_text)).transpose()?.unwrap_or_default();
        item.due = given(&DUE).map(|column| record.day(column)).transpose()?;
        item.charged_through = given(&CHARGED).map(|column| record.day(column)).transpose()?;
        // An advance has been paid, and so may a debt have been if the row says how much.
        let may_be_paid = item.kind != OpeningKind::Debt || item.paid.is_positive();
        let is_paid = |status: &str| is(status, SETTLED) || is(status, "частково*|partly*|partially*");
        record.check_unread(STATUSES, |status| is(status, STILL_OPEN) || may_be_paid && is_paid(status))?;
        record.check_unread(DONE, |mark| yes_or_no(mark).ok() != Some(false))?;
        record.check_unread(UNDONE, |mark| yes_or_no(mark).is_ok_and(|mark| !mark))?;
        rows.push(OpeningRow { place: record.place(), contract: record.parse(contracts)?, item });
        Ok(())
    })?;
    table.note_unread(|_| false);
    Ok(table.finish(rows))
}

fn kind(text: &str) -> Result<OpeningKind, Invalid> {
    let named = KINDS.iter().find(|(_, words)| is(&fold(text), words)).map(|(kind, _)| *kind);
    named.ok_or_else(|| {
        Invalid(say!("`{text}` is not debt, advance or credit", "«{text}» — не борг, не аванс і не переплата"))
    })
}
