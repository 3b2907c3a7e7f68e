//! How to pay an invoice: the account, the purpose, and the National Bank's QR code (format 003).

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dohovir_domain::{Account, Invoice, Money, Standing, Supplier};
use encoding_rs::WINDOWS_1251;
use qrcode::{EcLevel, QrCode};
use rust_decimal::{Decimal, RoundingStrategy};

use super::parties;
use super::pdf::{Fact, Paper};
use crate::numbers::printed;

const QR_ADDRESS: &str = "https://qr.bank.gov.ua/";
const QR_MOST_SIGNS: usize = 475;
const QR_MOST_KOPECKS: i128 = 99_999_999_999;
const QR_LONGEST_PAYEE: usize = 140;

/// A payment order, ready to be typed or scanned.
pub struct Order<'a> {
    pub supplier: &'a Supplier,
    pub account: Account,
    pub amount: Money,
    pub reference: String,
    pub purpose: String,
}

impl<'a> Order<'a> {
    /// The purpose names the invoice, the contract and the month, each of which `payment import` looks for.
    pub fn of_invoice(standing: &Standing<'a>, invoice: &Invoice, amount: Money) -> Order<'a> {
        let Invoice { month, kind, vat_rate, .. } = invoice;
        let number = printed(standing, invoice.number);
        let what = kind.payment_words(*month).uk;
        let share = amount.hryvnias() * vat_rate.value() / (Decimal::ONE_HUNDRED + vat_rate.value());
        let share = share.round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero);
        let vat = if amount == invoice.total() { invoice.vat.hryvnias() } else { share };
        let vat = match kind.account() {
            Account::Energy => format!("у т.ч. ПДВ {vat_rate:#} {} грн", format!("{vat:.2}").replace('.', ",")),
            Account::Sanctions => "без ПДВ".into(),
        };
        let purpose = format!("{what} зг. рах. № {number}, дог. № {}, {vat}", standing.contract.id);
        let supplier = parties::supplier(standing);
        Order { supplier, account: kind.account(), amount, reference: number, purpose }
    }

    /// It names no month, so the money goes to the debts that are due earliest.
    pub(crate) fn of_arrears(standing: &Standing<'a>, amount: Money) -> Order<'a> {
        let purpose = format!("Погашення боргу за електроенергію зг. дог. № {}, з ПДВ", standing.contract.id);
        let supplier = parties::supplier(standing);
        Order { supplier, account: Account::Energy, amount, reference: String::new(), purpose }
    }

    pub(super) fn write(&self, paper: &mut Paper, about_amount: &str) {
        let kind = match self.account {
            Account::Energy => "рахунок зі спеціальним режимом використання",
            Account::Sanctions => "поточний рахунок, не для оплати електроенергії",
        };
        let facts = [
            Fact::plain("Отримувач", &self.supplier.name).and([parties::code(&self.supplier.code)]),
            Fact::strong("IBAN", self.supplier.iban(self.account).as_str()).and([kind.into()]),
            Fact::strong("Сума", format!("{:#} грн{about_amount}", self.amount)),
            Fact::plain("Призначення платежу", &self.purpose),
        ];
        let code = self.link().and_then(|link| QrCode::with_error_correction_level(link, EcLevel::M).ok());
        paper.framed("Реквізити для оплати", &facts, code.as_ref());
    }

    /// None if the format cannot hold the order. The payee's name gives way first: banks go by its code and IBAN.
    fn link(&self) -> Option<String> {
        const SHORTEST_PAYEE: usize = 38;
        if self.amount.kopecks() > QR_MOST_KOPECKS {
            return None;
        }
        let name: Vec<char> = self.supplier.name.replace(char::is_control, " ").replace('ʼ', "’").chars().collect();
        let lengths = SHORTEST_PAYEE.min(name.len())..=QR_LONGEST_PAYEE.min(name.len());
        let mut encoded = lengths.rev().map(|length| self.encoded(&name.iter().take(length).collect::<String>()));
        encoded.find(|data| data.len() <= QR_MOST_SIGNS).map(|data| format!("{QR_ADDRESS}{data}"))
    }

    /// Windows-1251 takes half the room of UTF-8, so it is used whenever it has all the signs.
    fn encoded(&self, payee: &str) -> String {
        let Order { supplier, amount, reference, purpose, .. } = self;
        let (iban, code) = (supplier.iban(self.account), &supplier.code);
        // The five empty fields: display text, lock mask, valid until, created, signature.
        let fields = |encoding: u8| {
            format!(
                "BCD\n003\n{encoding}\nUCT\n\n{payee}\n{iban}\nUAH{amount}\n{code}\nSUPP/SUPP\n{reference}\n{purpose}\n\n\n\n\n"
            )
        };
        match WINDOWS_1251.encode(&fields(2)) {
            (bytes, _, false) => URL_SAFE_NO_PAD.encode(bytes),
            _ => URL_SAFE_NO_PAD.encode(fields(1)),
        }
    }
}
