//! The server of `dimtex edit`: whom it answers, and what it writes. `web/tests/` drives the page.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::support::*;

struct Server {
    child: Child,
    host: String,
    token: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Server {
    fn of(folder: &Folder) -> Self {
        Self::run_by(folder.command(DIMTEX, &["edit", "paper.tex", "--no-open"]))
    }

    fn run_by(mut command: Command) -> Self {
        let (mut child, mut address) =
            (command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap(), String::new());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let parts: Vec<&str> = address.split('/').collect();
        Self { child, host: parts[2].into(), token: parts[3].into() }
    }

    fn send(&self, request: &str) -> String {
        let (mut stream, mut response) = (TcpStream::connect(&self.host).unwrap(), String::new());
        stream
            .write_all(request.replace("HOST", &self.host).replace("TOKEN", &self.token).as_bytes())
            .unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    fn ask(&self, question: Value) -> Value {
        let body = question.to_string();
        let response = self.send(&format!(
            "POST /TOKEN/ask HTTP/1.1\r\nHost: HOST\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        ));
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    /// The question that would save a figure mirrored, with its first label to the left, and the figure.
    fn edited(&self, at: usize) -> (Value, String) {
        let figure = &self.ask(json!({"ask": "list"}))["figures"][at]["key"];
        let edits = [json!({"do": "mirror"}), json!({"do": "place", "label": 0, "side": [-1, 0]})];
        let shown = edits.iter().fold(json!({}), |shown, edit| {
            self.ask(
                json!({"ask": "show", "figure": figure, "lines": shown["lines"], "edit": edit}),
            )
        });
        let save = json!({"ask": "save", "figure": figure, "lines": shown["lines"], "drawing": shown["drawing"]["id"]});
        let picture =
            json!({"ask": "picture", "figure": figure, "lines": shown["lines"], "format": "svg"});
        let bytes = serde_json::from_value(self.ask(picture)["bytes"].take()).unwrap();
        (save, String::from_utf8(bytes).unwrap())
    }

    /// Saves the first figure so, which is named `p`, and compares it with what the command draws.
    #[track_caller]
    fn assert_saves(&self, folder: &Folder) {
        let (save, svg) = self.edited(0);
        assert_eq!(self.ask(save)["failure"], Value::Null);
        let drawn = folder.dimtex("draw paper.tex --block p --format svg").exits(0);
        assert_eq!((drawn.out, drawn.err), (svg, String::new()));
    }
}

fn without_touch_ups(bytes: &[u8]) -> Vec<u8> {
    let is_touch_up = |line: &&[u8]| {
        [&b"\\pin{"[..], b"\\place{"].iter().any(|own| line.trim_ascii().starts_with(own))
    };
    bytes
        .split_inclusive(|&byte| byte == b'\n')
        .filter(|line| !is_touch_up(line))
        .flatten()
        .copied()
        .collect()
}

fn planets() -> String {
    document(&block("name=p", PLANETS))
}

#[test]
fn only_the_page_itself_is_answered() {
    let folder = Folder::with("paper.tex", planets());
    let server = Server::of(&folder);
    assert!(server.host.starts_with("127.0.0.1:") && server.token.len() == 32);
    assert_ne!(server.token, Server::of(&folder).token);
    for (status, start, headers) in [
        (200, "GET /TOKEN/", "Host: HOST\r\nOrigin: http://HOST"),
        (403, "GET /", "Host: HOST"),
        (403, "GET /main.js", "Host: HOST"),
        (403, &format!("POST /{}/ask", "0".repeat(32)), "Host: HOST"),
        (403, "GET /TOKEN/", "Host: example.org"),
        (400, "GET /TOKEN/", "Host: HOST\r\nHost: example.org"),
        (400, "GET /TOKEN/", "Accept: */*"),
        (403, "POST /TOKEN/ask", "Host: HOST\r\nOrigin: http://example.org"),
        (403, "POST /TOKEN/ask", "Host: HOST\r\nOrigin: null"),
        (404, "GET /TOKEN/paper.tex", "Host: HOST"),
        (404, "GET /TOKEN/../paper.tex", "Host: HOST"),
        (405, "GET /TOKEN/ask", "Host: HOST"),
        (405, "DELETE /TOKEN/main.js", "Host: HOST"),
        (200, "GET /TOKEN/main.js?v=2/3", "Host: HOST"),
        (200, "GET http://HOST/TOKEN/?from=mail", "Host: HOST"),
        (403, "GET http://example.org/TOKEN/", "Host: HOST"),
        (403, "GET /?/TOKEN/", "Host: HOST"),
        (303, "GET /TOKEN", "Host: HOST"),
        (400, "POST /TOKEN/ask", "Host: HOST\r\nContent-Length: +1"),
        (413, "POST /TOKEN/ask", "Host: HOST\r\nContent-Length: 1048577"),
        (413, "POST /TOKEN/ask", "Host: HOST\r\nContent-Length: 99999999999999999999999"),
        (413, "GET /TOKEN/", &format!("Host: HOST\r\nCookie: {}", "x".repeat(200_000))),
        (411, "POST /TOKEN/ask", "Host: HOST\r\nTransfer-Encoding: chunked"),
    ] {
        let response = server.send(&format!("{start} HTTP/1.1\r\n{headers}\r\n\r\n"));
        assert!(
            response.starts_with(&format!("HTTP/1.1 {status} ")),
            "{start} {headers:.60}: {response:.200}"
        );
        assert!(response.contains("default-src 'self'"));
    }
    assert!(server.ask(json!({"ask": "nothing"}))["failure"].is_object());
}

#[test]
fn head_gives_the_fields_of_get_and_a_client_that_asks_is_told_to_continue() {
    let folder = Folder::with("paper.tex", planets());
    let server = Server::of(&folder);
    for path in ["/TOKEN/", "/TOKEN/none", "/"] {
        let [got, head] = ["GET", "HEAD"].map(|method| {
            let response = server.send(&format!("{method} {path} HTTP/1.1\r\nHost: HOST\r\n\r\n"));
            let (before, date) = response.split_once("Date: ").unwrap();
            before.to_string() + date.split_once(" GMT\r\n").unwrap().1
        });
        assert_eq!(head, got.split_inclusive("\r\n\r\n").next().unwrap());
        assert!(got.len() > head.len());
    }
    let fields = "Host: HOST\r\nExpect: 100-continue\r\nContent-Length: 1";
    let response = server.send(&format!("POST /TOKEN/wait HTTP/1.1\r\n{fields}\r\n\r\n0"));
    assert!(response.starts_with("HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 "), "{response}");
    let response = server.send("PUT /TOKEN/ HTTP/1.1\r\nHost: HOST\r\n\r\n");
    assert!(response.contains("\r\nAllow: GET, HEAD\r\n"), "{response}");
}

#[test]
fn only_three_pages_wait_for_a_change_so_that_a_browser_has_connections_left() {
    let folder = Folder::with("paper.tex", planets());
    let server = Server::of(&folder);
    let wait = |known: &str| {
        let fields = format!("Host: HOST\r\nContent-Length: {}", known.len());
        let response =
            server.send(&format!("POST /TOKEN/wait HTTP/1.1\r\n{fields}\r\n\r\n{known}"));
        response.split_once("\r\n\r\n").unwrap().1.to_string()
    };
    // The state is at rest once the first build has stored its figure.
    while !folder.path("dimtex-figures/paper/p.tex").exists() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    let (known, (sender, answers)) = (wait(""), std::sync::mpsc::channel());
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| sender.send(wait(&known)));
        }
        assert!(answers.iter().take(3).all(|state| state == known));
        folder.edit("paper.tex", "Ceres", "Vesta");
        assert!(answers.iter().take(3).all(|state| state != known));
    });
}

#[test]
#[cfg(target_os = "linux")]
fn the_browser_is_started_with_an_address_that_works_once() {
    let folder = Folder::with("paper.tex", planets());
    folder.write("bin/xdg-open", "#!/bin/sh\necho \"$1\" > opened\n");
    folder.run("chmod", &["+x", "bin/xdg-open"]).exits(0);
    folder.run("mkfifo", &["opened"]).exits(0);
    let mut command = folder.command(DIMTEX, &["edit", "paper.tex"]);
    command.env("PATH", folder.path("bin"));
    let server = Server::run_by(command);
    let opened = folder.run("timeout", &["60", "cat", "opened"]).exits(0).out;
    assert!(!opened.contains(&server.token), "{opened}");
    let path = opened.trim().strip_prefix(&format!("http://{}", server.host)).unwrap();
    let visit = |host: &str| server.send(&format!("GET {path} HTTP/1.1\r\nHost: {host}\r\n\r\n"));
    assert!(visit("example.org").starts_with("HTTP/1.1 403 "));
    let (first, second) = (visit("HOST"), visit("HOST"));
    assert!(first.starts_with("HTTP/1.1 303 "), "{first}");
    assert!(first.contains(&format!("\r\nLocation: /{}/\r\n", server.token)), "{first}");
    assert!(second.starts_with("HTTP/1.1 403 ") && !second.contains(&server.token), "{second}");
}

#[test]
fn a_missing_document_or_a_port_in_use_ends_the_command() {
    let folder = Folder::with("paper.tex", planets());
    folder.dimtex("edit other.tex --no-open").exits(1).says("cannot find other.tex");
    let server = Server::of(&folder);
    let port = server.host.split_once(':').unwrap().1;
    folder
        .dimtex(&format!("edit paper.tex --no-open --port {port}"))
        .exits(1)
        .says("another `--port`");
}

#[test]
fn a_latin_1_source_with_crlf_keeps_both() {
    let text = planets()
        .replace("Ceres", "Cérès")
        .replace("Atmosphere", "Atmosphäre")
        .replace('\n', "\r\n");
    let bytes: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let folder = Folder::with("paper.tex", &bytes);
    Server::of(&folder).assert_saves(&folder);
    let saved = fs::read(folder.path("paper.tex")).unwrap();
    assert_eq!(without_touch_ups(&saved), bytes);
    let text: String = saved.iter().map(|&byte| char::from(byte)).collect();
    assert!(text.contains("\\pin{att=Atmosphäre}") && !text.replace("\r\n", "").contains('\n'));
}

#[test]
fn a_block_in_an_included_file_with_a_data_file_is_saved_there() {
    let main =
        document_with("\\usepackage[latin1]{inputenc}\\usepackage{dimtex}", "\\input{parts/one}\n");
    let folder = Folder::with("paper.tex", &main);
    folder.write("parts/one.tex", block("name=p, file=d.csv", "\n"));
    folder.write("d.csv", ",Größe,50% & {more,c\ng_1,x,,\n\"h, i\",x,x,\n#3,,x,x\n");
    Server::of(&folder).assert_saves(&folder);
    let saved = fs::read(folder.path("parts/one.tex")).unwrap();
    assert!(saved.contains(&0xdf) && folder.read("paper.tex") == main);
    assert_eq!(without_touch_ups(&saved), block("name=p, file=d.csv", "\n").as_bytes());
}

#[test]
#[ignore = "needs TeX"]
fn saved_lines_with_awkward_names_typeset() {
    let folder = Folder::with("paper.tex", document(&block("name=p, file=d.csv", "")));
    folder.write("d.csv", ",Größe,50% & {more,a^b~\ng_1,,x,x\n\"h, $i\",x,,x\n#3,x,x,\n");
    Server::of(&folder).assert_saves(&folder);
    folder.build();
    let text = folder.typeset();
    assert!(
        text.contains("#3")
            && !text.contains("run dimtex")
            && !folder.read("paper.log").contains("dimtex Warning")
    );
}

#[test]
fn an_edit_elsewhere_is_kept_and_one_of_the_figure_stops_the_save() {
    let source = document(&block("name=p, file=d.csv", "\n"));
    let folder = Folder::with("paper.tex", &source);
    folder.write("d.csv", ",a,b\ng,x,\nh,,x\n");
    let server = Server::of(&folder);
    let (save, _) = server.edited(0);
    let twin = block("name=p, file=d.csv", "\n") + "\\end{document}";
    for (file, old, new) in [
        ("paper.tex", "d.csv]", "d.csv]% new"),
        ("paper.tex", "\\end{document}", &twin),
        ("d.csv", "h,,x", "h,x,x"),
    ] {
        folder.edit(file, old, new);
        let before = folder.read("paper.tex");
        assert!(
            server.ask(save.clone())["failure"]["message"]
                .as_str()
                .unwrap()
                .contains("changed on disk")
        );
        assert_eq!(folder.read("paper.tex"), before);
        folder.edit(file, new, old);
    }
    folder.write("paper.tex", format!("% new\n{source}"));
    assert_eq!(server.ask(save)["failure"], Value::Null);
    assert!(
        folder.read("paper.tex").starts_with("% new\n")
            && folder.read("paper.tex").contains("\\pin")
    );
}

#[cfg(unix)]
#[test]
fn a_link_and_the_permissions_of_its_file_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with("real/text.tex", planets());
    fs::set_permissions(folder.path("real/text.tex"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real/text.tex", folder.path("paper.tex")).unwrap();
    Server::of(&folder).assert_saves(&folder);
    assert!(
        folder.path("paper.tex").is_symlink() && folder.read("real/text.tex").contains("\\pin")
    );
    assert_eq!(
        folder.path("real/text.tex").metadata().unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert_eq!(files_in(&folder.path("real")).len(), 1);
}
