//! Identifiers, each checked where it enters.

use std::fmt;
use std::str::FromStr;

use smol_str::SmolStr;

use crate::text::Invalid;

macro_rules! text_id {
    (#[doc = $doc:literal] $type:ident) => {
        #[doc = $doc]
        #[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $type(SmolStr);

        serde_as_text!($type, SmolStr);
        schema_as_text!($type, $doc);

        impl $type {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self.0)
            }
        }
    };
}

text_id!(
    /// A contract's number, as the supplier writes it: `K-17`, `125/24-Е`.
    ContractId
);
text_id!(
    /// The name of an offer, a series, a per-contract term or an invoice's item.
    Name
);
text_id!(
    /// A company's ЄДРПОУ or a person's РНОКПП.
    TaxCode
);
text_id!(
    /// A Ukrainian bank account.
    Iban
);

impl FromStr for ContractId {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let id = text.trim();
        let fits = id.chars().count() <= 40
            && id.starts_with(char::is_alphanumeric)
            && id.chars().all(|sign| sign.is_alphanumeric() || "-_./".contains(sign));
        fits.then(|| ContractId(id.into())).ok_or_else(|| {
            Invalid(say!(
                "`{text}` is not a contract number: it has up to 40 letters, digits and - _ . / and starts with a letter or digit",
                "«{text}» не є номером договору: до 40 літер, цифр і знаків - _ . /, перший знак — літера або цифра"
            ))
        })
    }
}

impl ContractId {
    /// The signs that all spellings of this number share: capitals, and Latin ones where a Cyrillic one looks the same.
    pub fn plain_signs(&self) -> impl Iterator<Item = char> {
        self.0.chars().flat_map(char::to_uppercase).map(latin_twin)
    }

    /// Whether the two are one number: they differ at most by case, or by look-alike letters.
    pub fn reads_as(&self, other: &ContractId) -> bool {
        self.plain_signs().eq(other.plain_signs())
    }
}

impl Name {
    pub(crate) const fn fixed(name: &'static str) -> Name {
        Name(SmolStr::new_static(name))
    }

    /// A name has no spaces, so one in Ukrainian has `_` for them.
    pub(crate) fn spaced(&self) -> String {
        if self.0.is_ascii() { self.0.to_string() } else { self.0.replace('_', " ") }
    }
}

impl FromStr for Name {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let name = text.trim();
        let fits = name.chars().count() <= 80
            && name.starts_with(char::is_alphanumeric)
            && name.ends_with(char::is_alphanumeric)
            && name.chars().all(|sign| sign.is_alphanumeric() || "-_./".contains(sign));
        fits.then(|| Name(name.into())).ok_or_else(|| {
            Invalid(say!(
                "`{text}` is not a name: it has up to 80 letters and digits, with - _ . or / between them",
                "«{text}» не є назвою: до 80 літер і цифр, між якими можуть стояти - _ . або /"
            ))
        })
    }
}

fn wrong_check(what: &str, text: &str) -> Invalid {
    Invalid(say!(
        "the {what} {text} fails its check digit; look for a typing mistake",
        "{what} {text} не проходить перевірку контрольного знака; перевірте, чи немає описки"
    ))
}

impl FromStr for TaxCode {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let code = text.trim();
        let digits: Option<Vec<i32>> = code.chars().map(|sign| sign.to_digit(10).map(|digit| digit as i32)).collect();
        let weighted = |digits: &[i32], weights: &[i32], plus: i32| -> i32 {
            digits.iter().zip(weights).map(|(digit, weight)| digit * (weight + plus)).sum::<i32>().rem_euclid(11)
        };
        let (what, valid) = match digits.as_deref() {
            Some(digits @ [first, _, _, _, _, _, _, check]) => {
                let weights = if (3..=5).contains(first) { [7, 1, 2, 3, 4, 5, 6] } else { [1, 2, 3, 4, 5, 6, 7] };
                let sums = [0, 2].map(|plus| weighted(digits, &weights, plus));
                ("ЄДРПОУ", sums.into_iter().find(|sum| *sum < 10).unwrap_or(0) == *check)
            }
            Some(digits @ [_, _, _, _, _, _, _, _, _, check]) => {
                ("РНОКПП", weighted(digits, &[-1, 5, 7, 9, 4, 6, 10, 5, 7], 0) % 10 == *check)
            }
            _ => {
                return Err(Invalid(say!(
                    "`{text}` is neither a ЄДРПОУ (8 digits) nor a РНОКПП (10 digits)",
                    "«{text}» не є ні кодом ЄДРПОУ (8 цифр), ні РНОКПП (10 цифр)"
                )));
            }
        };
        if valid { Ok(TaxCode(code.into())) } else { Err(wrong_check(what, code)) }
    }
}

impl FromStr for Iban {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let iban = text.split_whitespace().collect::<String>().to_uppercase();
        let Some(digits) =
            iban.strip_prefix("UA").filter(|rest| rest.len() == 27 && rest.bytes().all(|b| b.is_ascii_digit()))
        else {
            return Err(Invalid(say!(
                "`{text}` is not a Ukrainian IBAN: UA and 27 digits",
                "«{text}» не є українським IBAN: UA і 27 цифр"
            )));
        };
        // ISO 13616 moves the country, as 30 10, and the check digits to the end.
        let (check, account) = digits.split_at(2);
        let moved = account.bytes().chain(*b"3010").chain(check.bytes());
        let rest = moved.fold(0, |rest, digit| (rest * 10 + u32::from(digit - b'0')) % 97);
        if rest == 1 { Ok(Iban(iban.into())) } else { Err(wrong_check("IBAN", &iban)) }
    }
}

/// A metering site's Energy Identification Code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Eic([u8; 16]);

serde_as_text!(Eic, [u8; 16]);
schema_as_text!(Eic, "A metering site's Energy Identification Code.", pattern = r"^[0-9A-Z-]{16}$");

impl Eic {
    const ALPHABET: &[u8; 37] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-";

    /// The code that starts with these 15 characters, unless they can have no check character.
    pub fn complete(start: &str) -> Option<Eic> {
        let mut code = [0; 16];
        code[..15].copy_from_slice(<&[u8; 15]>::try_from(start.as_bytes()).ok()?);
        code[15] = Eic::check_character(&code).filter(|check| *check != b'-')?;
        Some(Eic(code))
    }

    pub fn as_str(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or_default()
    }

    fn check_character(code: &[u8; 16]) -> Option<u8> {
        let values = code[..15].iter().map(|sign| Eic::ALPHABET.iter().position(|known| known == sign));
        let sum: usize = values.zip((2..=16).rev()).map(|(value, weight)| Some(value? * weight)).sum::<Option<_>>()?;
        Some(Eic::ALPHABET[36 - (sum + 36) % 37])
    }
}

/// The Latin capital that a Cyrillic one looks like.
fn latin_twin(letter: char) -> char {
    if letter.is_ascii() {
        return letter;
    }
    "АВСЕНІКМОРТХУЇЈЅ"
        .chars()
        .zip("ABCEHIKMOPTXYÏJS".chars())
        .find(|(cyrillic, _)| *cyrillic == letter)
        .map_or(letter, |pair| pair.1)
}

impl FromStr for Eic {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let typed = text.trim();
        let as_typed =
            <[u8; 16]>::try_from(typed.as_bytes()).ok().filter(|code| Eic::check_character(code) == Some(code[15]));
        if let Some(code) = as_typed {
            return Ok(Eic(code));
        }
        // `З` is typed for `Z` in the third place, which holds the kind of object.
        let latin =
            |(place, letter): (usize, char)| if (place, letter) == (2, 'З') { 'Z' } else { latin_twin(letter) };
        let latin: String = typed.to_uppercase().chars().enumerate().map(latin).collect();
        let code = <[u8; 16]>::try_from(latin.as_bytes()).ok();
        match code.and_then(|code| Some((code, Eic::check_character(&code)?))) {
            Some((code, check)) if code[15] == check => Ok(Eic(code)),
            Some(_) => Err(wrong_check("EIC", typed)),
            None => Err(Invalid(say!(
                "`{text}` is not an EIC: it has 16 Latin letters, digits and hyphens",
                "«{text}» не є EIC-кодом: він має 16 латинських літер, цифр і дефісів"
            ))),
        }
    }
}

impl fmt::Display for Eic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// An invoice's number, `2024-000017`: its year of issue and its place in that year, with no gaps.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InvoiceNumber((u16, u32));

serde_as_text!(InvoiceNumber, (u16, u32));
schema_as_text!(InvoiceNumber, "An invoice's number: `2024-000017`.", pattern = r"^[0-9]+-[0-9]{6,}$");

impl InvoiceNumber {
    pub fn new(year: u16, serial: u32) -> InvoiceNumber {
        InvoiceNumber((year, serial))
    }

    pub fn year(self) -> u16 {
        self.0.0
    }

    /// From 1. An invoice that is not yet committed has 0.
    pub fn serial(self) -> u32 {
        self.0.1
    }
}

impl fmt::Display for InvoiceNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{:06}", self.year(), self.serial())
    }
}

impl FromStr for InvoiceNumber {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let parts = text.trim().split_once('-');
        parts.and_then(|(year, serial)| Some(InvoiceNumber::new(year.parse().ok()?, serial.parse().ok()?))).ok_or_else(
            || {
                Invalid(say!(
                    "`{text}` is not an invoice number such as 2024-000017",
                    "«{text}» не є номером рахунка на зразок 2024-000017"
                ))
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tax_codes_are_checked() {
        // 1234567899: −1+10+21+36+20+36+70+40+63 = 295, and 295 mod 11 = 9.
        for code in ["14360570", "00032945", "20003749", "1234567899"] {
            assert!(code.parse::<TaxCode>().is_ok(), "{code}");
        }
        for code in ["14360571", "32945", "1234567890", "1436057O"] {
            assert!(code.parse::<TaxCode>().is_err(), "{code}");
        }
    }

    #[test]
    fn an_eic_is_checked_and_may_be_typed_with_cyrillic_twins() {
        let code: Eic = "10Y1001C--00003F".parse().unwrap();
        assert_eq!("10y1001с--00003f".parse(), Ok(code));
        assert_eq!(Eic::complete("10Y1001C--00003"), Some(code));
        for text in ["10Y1001C--00003G", "10Y1001C--0003F", "10Y1001C--00ї03F"] {
            assert!(text.parse::<Eic>().is_err(), "{text}");
        }
    }

    #[test]
    fn an_iban_is_checked_and_may_have_spaces() {
        assert!("UA61 3999 9900 0002 6031 0000 0000 1".parse::<Iban>().is_ok());
        assert!("UA613999990000026031000000002".parse::<Iban>().is_err());
    }
}
