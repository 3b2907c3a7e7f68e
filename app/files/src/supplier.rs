//! The supplier's own TOML file.

use dohovir_domain::{Account, Iban, Invalid, Supplier, say};

use crate::parties::Document;
use crate::words::{free_text, tax_code};
use crate::{FileError, Input, Place, email, text};

#[derive(Clone, Debug)]
pub struct SupplierFile {
    pub supplier: Supplier,
    /// They take payments too, and papers do not show them.
    pub other_ibans: Vec<(Iban, Account)>,
    /// Each key of `[settings]`, with its value as it is written.
    pub settings: Vec<(String, String, Place)>,
}

pub fn supplier(input: &Input) -> Result<SupplierFile, FileError> {
    let text = text(input)?;
    let mut top = Document { input, text: &text }.parse()?;
    top.allow(
        "name code energy_iban sanctions_iban other_energy_ibans other_sanctions_ibans address email phone vat_number signatory settings",
    )?;
    let supplier = Supplier {
        name: top.need("name", free_text)?,
        code: top.need("code", tax_code)?,
        energy_iban: top.need("energy_iban", str::parse)?,
        sanctions_iban: top.need("sanctions_iban", str::parse)?,
        address: top.get("address", free_text)?,
        email: top.get("email", email::list)?,
        phone: top.get("phone", free_text)?,
        vat_number: top.get("vat_number", free_text)?,
        signatory: top.get("signatory", free_text)?,
    };
    let mut ibans = Vec::from(Account::BOTH.map(|account| (supplier.iban(account).clone(), account)));
    for (key, account) in [("other_energy_ibans", Account::Energy), ("other_sanctions_ibans", Account::Sanctions)] {
        let listed = top.list(key, |text| of_one_account(text.parse()?, account, &ibans))?;
        for named in listed.into_iter().map(|iban| (iban, account)) {
            if !ibans.contains(&named) {
                ibans.push(named);
            }
        }
    }
    let settings = top.section("settings")?.map(|section| section.texts()).transpose()?.unwrap_or_default();
    Ok(SupplierFile { supplier, other_ibans: ibans.split_off(Account::BOTH.len()), settings })
}

/// The IBAN alone says which account a payment is for.
fn of_one_account(iban: Iban, account: Account, named: &[(Iban, Account)]) -> Result<Iban, Invalid> {
    match named.iter().any(|(other, its_account)| *other == iban && *its_account != account) {
        true => Err(Invalid(say!(
            "{iban} is named both for energy and for sanctions",
            "{iban} указано і для електроенергії, і для санкцій"
        ))),
        false => Ok(iban),
    }
}
