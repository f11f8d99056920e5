//! The one error type of the public interface.

use std::fmt;

use crate::diagnostic::Diagnostic;

/// Why a context could not be read or drawn. It displays as the command's messages do.
#[derive(Debug, Clone)]
pub struct Error(pub(super) Diagnostic);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}
