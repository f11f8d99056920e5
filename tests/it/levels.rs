//! Drawings on levels, and the command `\level`.

use crate::support::*;

const PENTAGON: &str = "\\order{o < a < b < i}\n\\order{o < c < i}\n";

fn paper(options: &str, body: &str) -> Folder {
    Folder::with("paper.tex", document(&block(&format!("name=x, {options}"), body)))
}

#[test]
fn a_level_that_cannot_hold_is_an_error_at_its_name() {
    let cases = [
        ("", r"\level{1}{a, b}", "`b` cannot stand on level 1: it is above `a`"),
        ("", r"\level{1}{i}\level{2}{o}", "`o` cannot stand on level 2: it is below `i`"),
        ("", r"\level{1}{c}\level{2}{c}", "it is on level 1 already"),
        ("", r"\level{1}{a, 3}", "unknown element `3`"),
        ("", r"\level{1.5}{a}", "`1.5` is not the number of a level"),
        ("", r"\level{1}{ , }", "this level has no element"),
        ("layout=fdp", r"\level{1}{a}", "`\\level` needs `layout=levels`"),
        ("layout=levels", r"\pin{obj=a}{1}{1}", "has no vectors to pin"),
    ];
    for (options, command, message) in cases {
        let folder = paper(options, &format!("{PENTAGON}{command}\n"));
        let line = folder.read("paper.tex").lines().position(|own| own.contains(command)).unwrap();
        folder.dimtex("paper.tex").exits(1).says(message).says(&format!("paper.tex:{}:", line + 1));
    }
}
