mod formats;
mod orders;
mod other_tools;
mod raw;
mod saved;
mod untidy;
mod workbooks;

use super::*;
use crate::context::Context;
use crate::testing::content;

fn read(text: impl AsRef<[u8]>) -> Result<Context> {
    Ok(super::read("data", text.as_ref(), Selection::default(), &mut Vec::new())?.context)
}

fn error(text: impl AsRef<[u8]>) -> String {
    read(text).unwrap_err().to_string()
}

/// The content or the error, and the warnings. After the name, `#sheet` or `?cross` may follow.
fn outcome(name: &str, bytes: impl AsRef<[u8]>) -> (String, Vec<String>) {
    let (name, cross) = name.split_once('?').unwrap_or((name, ""));
    let (name, sheet) = name.split_once('#').unwrap_or((name, ""));
    let cross: Vec<String> = cross.split_terminator(',').map(String::from).collect();
    let sheet = (!sheet.is_empty()).then(|| Source::new("option", sheet).whole());
    let (selection, mut warnings) =
        (Selection { sheet: sheet.as_ref(), cross: &cross, ..Selection::default() }, Vec::new());
    let data = super::read(name, bytes.as_ref(), selection, &mut warnings);
    let warnings = warnings.into_iter().map(|warning| warning.message).collect();
    (data.map_or_else(|error| error.to_string(), |data| content(&data.context)), warnings)
}

/// The file has this content, and just so many warnings, with these words.
#[track_caller]
fn assert_read(name: &str, bytes: impl AsRef<[u8]>, wanted: &str, words: &[&str]) {
    let (found, warnings) = outcome(name, &bytes);
    let is_told = |words: &&str| warnings.iter().any(|warning| warning.contains(words));
    let shown = str::from_utf8(bytes.as_ref()).unwrap_or(name);
    assert!(
        found == wanted && warnings.len() == words.len() && words.iter().all(is_told),
        "{shown}\n{found}\n{warnings:#?}"
    );
}

#[track_caller]
fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, words: &[&str]) {
    let (found, _) = outcome(name, &bytes);
    let shown = str::from_utf8(bytes.as_ref()).unwrap_or(name);
    assert!(
        found.starts_with("error") && words.iter().all(|words| found.contains(words)),
        "{shown}\n{found}"
    );
}

const BIRDS: &str = "flies,swims,sings | duck:xx. lark:x.x penguin:.x. kiwi:...";
