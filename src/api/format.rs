//! Choosing a [`Format`] by its name or by the ending of a file.

use std::path::Path;
use std::str::FromStr;

use crate::render::Format;

use super::error::Error;

impl FromStr for Format {
    type Err = Error;

    /// Reads a name that `--format` takes, such as `pdf` or `md`.
    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name).map_err(Error)
    }
}

impl Format {
    /// The format that the command writes to a file of this name. `.tex` gets [`Format::Fca`].
    ///
    /// # Errors
    /// If the ending is that of a format which dimtex does not write, such as `.jpg`.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::promised_by(path.as_ref(), false).map_err(Error)?.unwrap_or(Self::Fca))
    }
}
