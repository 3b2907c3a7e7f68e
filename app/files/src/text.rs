//! A small text file, read whole.

use crate::encoding::Decoded;
use crate::format::Format;
use crate::{FileError, Input, ReadOptions, limits};

/// The whole of a small text file, with no byte-order mark and with `\n` between its lines.
pub fn text(input: &Input) -> Result<String, FileError> {
    input.at_most(limits::TOML_BYTES)?;
    let encoding = match Format::of(input, &ReadOptions::default())? {
        Format::Text(encoding) | Format::Layout(encoding) | Format::Exchange(encoding) => encoding,
        other => return Err(other.unexpected(input)),
    };
    let mut decoded = Decoded::new(input, encoding);
    let mut whole = String::new();
    while decoded.advance()? {
        let ahead = decoded.ahead();
        whole.push_str(ahead);
        decoded.consume(ahead.len())?;
    }
    Ok(whole)
}
