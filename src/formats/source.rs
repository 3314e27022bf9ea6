//! Files and their text, for the languages that have their own parsers outside this module.

use std::borrow::Cow;
use std::fs::File;
use std::io;
use std::path::Path;

use super::{decode, scope};
use crate::{Budget, Error, ErrorKind, Location, Result, Warning};

fn unreadable(name: &str, cause: &io::Error) -> Error {
    let message = match cause.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "this is a directory, not a file".into(),
        _ => format!("cannot read the file: {cause}"),
    };
    Error::new(ErrorKind::Io, message).at(Location::in_file(name))
}

/// The bytes of a file that is within the limit on size.
pub(crate) fn read(path: &Path, budget: &Budget) -> Result<Vec<u8>> {
    let name = path.display().to_string();
    let file = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    let file = file.map_err(|cause| unreadable(&name, &cause))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > decode::MAX_BYTES {
        return Err(decode::too_large(&name));
    }
    read_stream(&name, file, size, budget)
}

/// The bytes of a stream of about `size`. Past the limit it stops, and decoding refuses the result.
pub(crate) fn read_stream(name: &str, reader: impl io::Read, size: u64, budget: &Budget) -> Result<Vec<u8>> {
    decode::read_up_to(reader, size, decode::MAX_BYTES, budget)?.map_err(|cause| unreadable(name, &cause))
}

/// Hands `parse` the text of `bytes`: decompressed, decoded, with LF line ends and in NFC.
pub(crate) fn with_text<T>(
    name: &str,
    bytes: &[u8],
    budget: &Budget,
    warnings: &mut Vec<Warning>,
    parse: impl FnOnce(&str) -> Result<T>,
) -> Result<T> {
    let bytes = decode::decompressed(bytes.into(), name, budget)?;
    parse(&decode::text(&bytes, name, warnings)?)
}

/// With LF line ends, and in NFC.
pub(crate) fn normalised(text: &str) -> Cow<'_, str> {
    decode::normalised(text.into())
}

/// The character that was typed before a word processor replaced it with `c`.
pub(crate) fn typed(c: char) -> char {
    decode::typed(c).unwrap_or(c)
}

/// The content of a quotation, without its escapes.
pub(crate) fn unescaped(text: &str) -> Cow<'_, str> {
    scope::unescaped(text, true)
}
