//! Statements whose codes mean what only their bank says.

use super::units::Currency;

pub struct Bank {
    pub name: &'static str,
    /// Headers that its statement has, all of them.
    pub headers: &'static [&'static str],
    /// What its column of direction holds for money in, and for money out.
    pub incoming: &'static str,
    pub outgoing: &'static str,
    pub amounts_in: Option<Currency>,
}

pub const BANKS: [Bank; 3] = [
    Bank { name: "Ukrgasbank", headers: &["DK", "SUM_PD_NOM"], incoming: "1", outgoing: "2", amounts_in: None },
    Bank { name: "Oschadbank", headers: &["dk", "acccli", "summa"], incoming: "1", outgoing: "0", amounts_in: None },
    Bank {
        name: "iFOBS",
        headers: &["OPERATIONID", "SUMMA", "PLATPURPOSE"],
        incoming: "1",
        outgoing: "0",
        amounts_in: Some(Currency::Kopeck),
    },
];

/// Any bank's words in a column of direction.
pub const INCOMING: &str = "кредит|кт|к|кр|credit|cr|crdt|c|надходження|зарахування|прихід|приход|вхідн*|входящ*|поступление|зачисление|in|incoming";
pub const OUTGOING: &str =
    "дебет|дт|д|debit|dr|dbit|d|списан*|видаток|видатки|витрата|витрати|розхід|расход|вихідн*|исходящ*|out|outgoing";

/// In a column of status, the money has moved.
pub const SETTLED: &str = "проведен*|виконан*|исполнен*|выполнен*|зарахован*|зачислен*|списан*|оплачен*|сплачен*|отриман*|получен*|успіш*|успеш*|завершен*|підтверджен*|подтвержден*|оброблен*|обработан*|рознесен*|booked|book|completed|done|executed|processed|posted|paid|received|settled|success*|confirmed|ok|так|да|yes";

/// A statement with such a header, over its account or its amounts, puts no minus before money out.
pub const UNSIGNED: &str = "наш*|sum pd nom|summa";
