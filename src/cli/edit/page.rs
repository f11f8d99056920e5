//! The files of the page, which are part of the binary.

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../web/page/", $name)))),*] };
}

/// The name and the text of each file that the served page loads. The static page has more.
const FILES: &[(&str, &str)] = &files![
    "index.html",
    "style.css",
    "icon.svg",
    "main.js",
    "dom.js",
    "download.js",
    "figure.js",
    "view.js",
    "stage.js",
    "keys.js",
    "session.js",
    "inspector.js",
    "problems.js",
    "document.js",
    "server.js"
];

/// The media type and the text of the file with this name.
pub fn file(name: &str) -> Option<(&'static str, String)> {
    let name = if name.is_empty() { "index.html" } else { name };
    let (_, text) = FILES.iter().find(|(own, _)| *own == name)?;
    Some(match name.rsplit_once('.')?.1 {
        "html" => ("text/html", text.replace("data-host=\"standalone\"", "data-host=\"document\"")),
        "css" => ("text/css", text.to_string()),
        "svg" => ("image/svg+xml", text.to_string()),
        _ => ("text/javascript", text.to_string()),
    })
}
