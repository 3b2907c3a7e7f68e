//! What an e-mail address is, for all that takes one in or sends to it.

use dohovir_domain::{Invalid, Text, say};
use lettre::Address;

const LONGEST_LIST: usize = 500;

/// Without the quoted forms, which may hold spaces and brackets.
pub fn address(text: &str) -> Result<Address, Invalid> {
    let plain = !text.contains(|sign: char| sign.is_whitespace() || sign.is_control() || sign == '"');
    text.parse().ok().filter(|_| plain).ok_or_else(|| not_an_address(text))
}

/// One address or several, with commas, semicolons or line breaks between. A host with no dot is taken for a slip.
pub fn addresses(text: &str) -> Result<Vec<Address>, Invalid> {
    if text.chars().count() > LONGEST_LIST {
        return Err(Invalid(say!(
            "the addresses are longer than {LONGEST_LIST} characters",
            "перелік адрес довший за {LONGEST_LIST} знаків"
        )));
    }
    let public = |text| address(text).ok().filter(|one| one.domain().contains('.')).ok_or_else(|| not_an_address(text));
    let parts = text.split([',', ';', '\n']).map(str::trim).filter(|part| !part.is_empty());
    let all = parts.map(public).collect::<Result<Vec<_>, _>>()?;
    if all.is_empty() { Err(not_an_address(text)) } else { Ok(all) }
}

/// The same, as it is recorded.
pub fn list(text: &str) -> Result<String, Invalid> {
    Ok(addresses(text)?.iter().map(AsRef::as_ref).collect::<Vec<&str>>().join(", "))
}

fn not_an_address(text: &str) -> Invalid {
    let text = Text::from(text.replace(char::is_control, " "));
    Invalid(say!(
        "`{text}` is not an e-mail address, such as office@example.com",
        "«{text}» не є адресою електронної пошти на зразок office@example.com"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_plain_addresses_and_nothing_else() {
        assert_eq!(list(" a@x.test;b@x.test,\r\nc@x.test; ").unwrap(), "a@x.test, b@x.test, c@x.test");
        let long = "a@x.test,".repeat(56);
        for wrong in [
            "",
            ";",
            "office",
            "office@example",
            "a@x.test b@x.test",
            "a@x.test, b",
            "Bcc:x@other.test",
            "a@x.test\r\nBcc: b@x.test",
            "Млин <a@x.test>",
            "\"a b\"@x.test",
            &long,
        ] {
            assert!(list(wrong).is_err(), "{wrong}");
        }
    }
}
