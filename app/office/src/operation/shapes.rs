//! The types of value that many requests share: how each is read from text, and how a form or a schema shows it.

use std::any::TypeId;
use std::num::{IntErrorKind, NonZeroUsize, ParseIntError};
use std::str::FromStr;
use std::sync::LazyLock;

use chrono::{DateTime, Utc};
use clap::Arg;
use dohovir_domain::{
    Account, ContractId, Day, Eic, Energy, Grid, Group, Invalid, InvoiceKind, InvoiceNumber, Money, Month, Name, Party,
    Status, Text, say,
};
use serde::Serialize;
use serde_json::{Value, json};

use super::common::moment;
use super::values::{Term, Words, by_name};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Line,
    /// An exact decimal, which JSON holds as a string.
    Decimal,
    Whole,
    Date,
    Month,
    /// `true` or `false`, where leaving it out means neither.
    Truth,
    /// On if it is given.
    Switch,
    /// Each value, with its words.
    Choice(Vec<(String, Text)>),
}

type Reader = Box<dyn Fn(&str) -> Result<Value, Invalid> + Send + Sync>;

pub(super) struct ValueType {
    id: TypeId,
    pub shape: Shape,
    /// On a form, unless the operation gives its own.
    pub label: Option<Text>,
    /// Gives the value as the type's `Deserialize` takes it.
    pub read: Reader,
}

static KNOWN: LazyLock<Vec<ValueType>> = LazyLock::new(|| {
    let accounts = [("energy", Account::Energy), ("sanctions", Account::Sanctions)];
    let accounts = accounts.map(|(name, account)| (name.into(), Text::of(account)));
    let sides = [("consumer", say!("the consumer", "споживач")), ("supplier", say!("the supplier", "постачальник"))];
    let sides = sides.map(|(name, words)| (name.into(), words));
    vec![
        parsed::<Money>(Shape::Decimal).labelled(say!("Amount, UAH", "Сума, грн")),
        parsed::<Energy>(Shape::Decimal).labelled(say!("Volume, kWh", "Обсяг, кВт·год")),
        parsed::<Day>(Shape::Date),
        parsed::<Month>(Shape::Month).labelled(say!("Month", "Місяць")),
        parsed::<ContractId>(Shape::Line).labelled(say!("Contract", "Договір")),
        parsed::<InvoiceNumber>(Shape::Line).labelled(say!("Invoice", "Рахунок")),
        parsed::<Eic>(Shape::Line).labelled(say!("The site's EIC", "EIC об’єкта")),
        parsed::<Name>(Shape::Line),
        parsed::<Group>(Shape::Line),
        parsed::<Grid>(Shape::Line),
        parsed::<Words>(Shape::Line),
        parsed::<Term>(Shape::Line),
        parsed::<Account>(Shape::Choice(accounts.into())).labelled(say!("Account", "Вид рахунку")),
        read_by(Shape::Choice(sides.into()), by_name::<Party>).labelled(say!("Who gives notice", "Хто повідомляє")),
        read_by(Shape::Line, by_name::<Status>),
        read_by(Shape::Line, by_name::<InvoiceKind>),
        read_by::<DateTime<Utc>>(Shape::Line, moment),
        read_by(Shape::Truth, truth),
        whole::<u8>(),
        whole::<u16>(),
        whole::<u32>(),
        whole::<u64>(),
        whole::<usize>(),
        whole::<NonZeroUsize>(),
    ]
});

impl ValueType {
    pub fn of(argument: &Arg) -> Option<&'static ValueType> {
        KNOWN.iter().find(|known| argument.get_value_parser().type_id() == known.id)
    }

    fn labelled(self, label: Text) -> ValueType {
        ValueType { label: Some(label), ..self }
    }
}

fn read_by<T: Serialize + 'static>(shape: Shape, read: fn(&str) -> Result<T, Invalid>) -> ValueType {
    let read: Reader = Box::new(move |text| read(text).map(|value| json!(value)));
    ValueType { id: TypeId::of::<T>(), shape, label: None, read }
}

fn parsed<T: FromStr<Err = Invalid> + Serialize + 'static>(shape: Shape) -> ValueType {
    read_by::<T>(shape, str::parse)
}

fn whole<T: FromStr<Err = ParseIntError> + Serialize + 'static>() -> ValueType {
    read_by::<T>(Shape::Whole, |text| {
        text.parse().map_err(|cause: ParseIntError| {
            Invalid(match cause.kind() {
                IntErrorKind::PosOverflow => say!("`{text}` is too large", "число {text} завелике"),
                IntErrorKind::Zero => say!("it counts from 1", "найменше значення — 1"),
                _ => say!("`{text}` is not a whole number", "«{text}» не є цілим числом"),
            })
        })
    })
}

fn truth(text: &str) -> Result<bool, Invalid> {
    text.parse().map_err(|_| Invalid(say!("it is true or false", "можливі значення — true або false")))
}
