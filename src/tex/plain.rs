//! A piece of TeX as plain text, for comparing it with a name from a data file.

use super::cursor::Cursor;

/// What a piece of TeX says, without its maths, groups and fonts.
pub fn undressed(tex: &str) -> String {
    let (mut text, mut cursor) = (String::new(), Cursor::new(tex));
    while let Some(token) = cursor.next() {
        let after = cursor.rest();
        let command = token.strip_prefix('\\').unwrap_or_default();
        let is_font = ["text", "math"].iter().any(|start| command.starts_with(start))
            || ["emph", "ensuremath", "mbox", "num", "underline", "bm"].contains(&command);
        text += match command {
            "" if matches!(token, "$" | "{" | "}") => "",
            "" if token == "~" => " ",
            "," | ";" | " " => " ",
            "le" | "leq" | "leqslant" => "≤",
            "ge" | "geq" | "geqslant" => "≥",
            "textless" => "<",
            "textgreater" => ">",
            "(" | ")" | "!" | "bf" | "it" | "bfseries" | "itshape" => "",
            "%" | "&" | "$" | "#" | "_" => command,
            _ if is_font && after.starts_with('{') && !after.starts_with("{}") => "",
            _ => token,
        };
    }
    text.trim().into()
}

/// The text that a piece of TeX prints, if it needs no TeX for that.
pub fn as_text(tex: &str) -> Option<String> {
    let mut text = String::new();
    for token in Cursor::new(tex) {
        text += match token {
            "\\%" | "\\&" | "\\$" | "\\#" | "\\_" => &token[1..],
            _ if token.contains(|c: char| "\\${}~^_&#\"'`|".contains(c)) => return None,
            _ if token.contains(|c: char| c >= '\u{180}' && !"≤≥€".contains(c)) => {
                return None;
            }
            _ => token,
        };
    }
    (!text.contains("--")).then_some(text)
}
