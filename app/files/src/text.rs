//! A small text file, read whole.

use crate::encoding::Decoded;
use crate::format::Format;
use crate::words::is_unseen;
use crate::{FileError, Input, ReadOptions, limits};

/// The whole of a small text file, with no unseen signs and with `\n` between its lines.
pub fn text(input: &Input) -> Result<String, FileError> {
    input.at_most(limits::TOML_BYTES)?;
    let encoding = match Format::of(input, &ReadOptions::default())? {
        Format::Text(encoding) | Format::Layout(encoding) | Format::Exchange(encoding) => encoding,
        other => return Err(other.unexpected(input)),
    };
    Ok(Decoded::new(input, encoding).whole()?.replace(is_unseen, ""))
}
