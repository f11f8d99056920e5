//! Bytes as text, and back.
//!
//! Any decoder of encoding_rs links in the tables of Chinese, Japanese and Korean, which would make
//! the WebAssembly too large. That build uses the decoders in `small` instead.

use std::borrow::Cow;

use encoding_rs::Encoding;

use crate::diagnostic::{Diagnostic, Result};

/// Returns the text, and whether the bytes were malformed. It fails only in the WebAssembly, for an
/// encoding that is left out there.
pub fn decode<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Result<(Cow<'a, str>, bool)> {
    match cfg!(target_family = "wasm") {
        true => small::decode(encoding, bytes).ok_or_else(|| {
            Diagnostic::error(format!("this page cannot read the encoding {}", encoding.name()))
                .hint("the command `dimtex` can; or save the workbook as .xlsx")
        }),
        false => Ok(encoding.decode_without_bom_handling(bytes)),
    }
}

/// Returns the text in Windows-1252, and whether that lacked a character, which is then written as
/// in `&#945;`.
pub fn to_windows_1252(text: &str) -> (Vec<u8>, bool) {
    if cfg!(target_family = "wasm") {
        return small::to_windows_1252(text);
    }
    let (bytes, _, has_lacked) = encoding_rs::WINDOWS_1252.encode(text);
    (bytes.into(), has_lacked)
}

/// Decoders for UTF-8, UTF-16, and the single-byte code pages that `build.rs` writes out.
mod small {
    use std::borrow::Cow;

    use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

    /// A line for each encoding: its name, a space, and the characters of the bytes from 128 on.
    const CODE_PAGES: &str = include_str!(concat!(env!("OUT_DIR"), "/code-pages.txt"));

    fn upper_half(encoding: &'static Encoding) -> Option<Vec<char>> {
        let own = |line: &'static str| line.strip_prefix(encoding.name())?.strip_prefix(' ');
        Some(CODE_PAGES.lines().find_map(own)?.chars().collect())
    }

    pub fn decode<'a>(
        encoding: &'static Encoding,
        bytes: &'a [u8],
    ) -> Option<(Cow<'a, str>, bool)> {
        if encoding == UTF_8 {
            return Some((String::from_utf8_lossy(bytes), str::from_utf8(bytes).is_err()));
        }
        if encoding == UTF_16LE || encoding == UTF_16BE {
            let unit = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
            let (pairs, rest) = bytes.as_chunks();
            let units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).collect();
            let is_malformed = !rest.is_empty() || String::from_utf16(&units).is_err();
            return Some((String::from_utf16_lossy(&units).into(), is_malformed));
        }
        let upper = upper_half(encoding)?;
        let character =
            |&byte: &u8| byte.checked_sub(128).map_or(byte.into(), |at| upper[usize::from(at)]);
        let text: String = bytes.iter().map(character).collect();
        let is_malformed = text.contains(char::REPLACEMENT_CHARACTER);
        Some((text.into(), is_malformed))
    }

    pub fn to_windows_1252(text: &str) -> (Vec<u8>, bool) {
        let upper = upper_half(WINDOWS_1252).unwrap_or_default();
        let (mut bytes, mut has_lacked) = (Vec::new(), false);
        for c in text.chars() {
            let byte = || upper.iter().position(|&own| own == c).map(|at| 128 + at as u8);
            match c.is_ascii().then_some(c as u8).or_else(byte) {
                Some(byte) => bytes.push(byte),
                None => {
                    bytes.extend(format!("&#{};", u32::from(c)).bytes());
                    has_lacked = true;
                }
            }
        }
        (bytes, has_lacked)
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::*;

    use super::{decode, small, to_windows_1252};

    #[test]
    fn the_small_decoders_agree_with_those_of_the_crate() {
        let all = Vec::from_iter(0..=u8::MAX);
        for encoding in [WINDOWS_1252, WINDOWS_1253, ISO_8859_2, MACINTOSH, KOI8_R, UTF_8] {
            assert_eq!(small::decode(encoding, &all), decode(encoding, &all).ok(), "{encoding:?}");
        }
        for encoding in [UTF_16LE, UTF_16BE] {
            for bytes in [&b"a\0\x3d\xd8\x00\xde"[..], b"\xd8\xd8aa"] {
                assert_eq!(
                    small::decode(encoding, bytes),
                    decode(encoding, bytes).ok(),
                    "{encoding:?}"
                );
            }
        }
        assert_eq!(small::decode(SHIFT_JIS, b"a"), None);
        for text in ["5 € für Œuvres", "α"] {
            assert_eq!(small::to_windows_1252(text), to_windows_1252(text));
        }
    }
}
