//! The encoding of a source file.

use encoding_rs::WINDOWS_1252;

use crate::encodings;

/// How a source file's bytes became text. Both ways can be undone exactly.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Encoding {
    #[default]
    Utf8,
    /// Each byte is one character, so that this serves for Latin-1 and all its relatives.
    Legacy,
}

impl Encoding {
    pub fn decode(bytes: Vec<u8>) -> (String, Self) {
        match String::from_utf8(bytes) {
            Ok(text) => (text, Self::Utf8),
            Err(fault) => {
                let text = encodings::decode(WINDOWS_1252, fault.as_bytes()).unwrap_or_default().0;
                (text.into(), Self::Legacy)
            }
        }
    }

    pub fn can_write(self, text: &str) -> bool {
        self == Self::Utf8 || !encodings::to_windows_1252(text).1
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Legacy => encodings::to_windows_1252(text).0,
        }
    }
}
