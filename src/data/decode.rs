//! The bytes of a data file as text, whichever program saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::diagnostic::{Diagnostic, Result, Source};
use crate::encodings;

/// Decodes `bytes`, with `\n` for every line end and with accents composed. Returns `None` for a
/// binary file.
pub fn text(name: &str, bytes: &[u8], warnings: &mut Vec<Diagnostic>) -> Result<Option<String>> {
    let (marked, start) = Encoding::for_bom(bytes).unzip();
    let encoding = marked.or_else(|| unmarked_utf16(bytes)).or_else(|| declared(bytes));
    if encoding.is_none() && bytes.contains(&0) {
        return Ok(None);
    }
    let encoding = match encoding {
        Some(encoding) => encoding,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None if has_utf8_letters(bytes) => {
            let valid = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
            let source = Source::new(name, String::from_utf8_lossy(bytes));
            return Err(Diagnostic::error("the file is UTF-8, but this byte is not")
                .at(&source.span(valid..valid + '\u{fffd}'.len_utf8()))
                .hint("type the character again, and save the file as UTF-8"));
        }
        None => {
            warnings.push(
                Diagnostic::warning(format!("{name} is not UTF-8, and is read as Windows-1252"))
                    .hint("if its names print wrongly, save it as UTF-8"),
            );
            WINDOWS_1252
        }
    };
    let (text, malformed) = encodings::decode(encoding, &bytes[start.unwrap_or(0)..])?;
    if text.contains('\0') {
        return Ok(None);
    }
    if malformed {
        return Err(Diagnostic::error(format!("{name} is not valid {}", encoding.name()))
            .hint("save it in the encoding UTF-8"));
    }
    // A Ctrl-Z ends the files of some DOS programs.
    let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n");
    Ok(Some(if is_nfc(&text) { text } else { text.nfc().collect() }))
}

/// Whether more characters outside ASCII are valid UTF-8 than bytes are invalid. Text in a code
/// page hardly ever is, so such a file is UTF-8 with a flaw.
fn has_utf8_letters(bytes: &[u8]) -> bool {
    let balance = |chunk: std::str::Utf8Chunk| {
        chunk.valid().chars().filter(|c| !c.is_ascii()).count() as isize
            - chunk.invalid().len() as isize
    };
    bytes.utf8_chunks().map(balance).sum::<isize>() > 0
}

/// Recognises UTF-16 without a byte order mark. Delimiters and line ends are ASCII, so it shows as
/// zero bytes in every other place.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > 8 * even && odd > head.len() / 8 => Some(UTF_16LE),
        (even, odd) if even > 8 * odd && even > head.len() / 8 => Some(UTF_16BE),
        _ => None,
    }
}

/// The encoding in an XML declaration, unless the file has since been saved as UTF-8.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let (_, rest) = head.strip_prefix("<?xml")?.split_once("encoding=")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.is_single_byte() && std::str::from_utf8(bytes).is_err()).then_some(encoding)
}
