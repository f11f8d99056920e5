//! `dimtex edit`: watch mode, and a server on this machine for the page.

mod http;
mod page;
mod save;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::arguments::Serving;
use super::report;
use crate::build::inputs::Inputs;
use crate::build::measured::Stored;
use crate::build::stamp::Fingerprint;
use crate::build::store::Store;
use crate::build::{Build, root};
use crate::diagnostic::{Diagnostic, Result};
use crate::editor::Editor;
use crate::editor::paper::Paper;
use crate::editor::protocol::{self, Question};
use crate::figure::options::Options;
use crate::progress::Progress;
use http::{Gate, Request, Response};

const MOST_CONNECTIONS: usize = 64;
/// A browser opens only six connections to one server for all its tabs, and questions need some.
const MOST_WAITING: usize = 3;
/// How often a waiting page has the sources looked at, and for how long.
const LOOK_INTERVAL: Duration = Duration::from_millis(25);
const LONGEST_WAIT: Duration = Duration::from_secs(15);
/// After a save, the time that the page has to ask for its figure, and that a build then waits at most.
const HEAD_START: Duration = Duration::from_millis(120);
const LONGEST_PRECEDENCE: Duration = Duration::from_secs(2);

pub struct Server {
    file: PathBuf,
    options: Options,
    gate: Gate,
    editor: Editor,
    saving: Mutex<()>,
    /// Each question that is being answered holds a copy.
    questions: Arc<()>,
    /// Each page that waits for a change holds a copy.
    waiting: Arc<()>,
}

impl Server {
    /// Serves on other threads from now on, prints the address and opens it.
    pub fn start(build: &Build, Serving { port, no_open }: Serving) -> Result<Arc<Self>> {
        root::find(&build.file, &mut Inputs::default())?;
        let cannot = |fault: &dyn std::fmt::Display| {
            Diagnostic::error(format!("cannot serve the editor: {fault}"))
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port.unwrap_or(0)))
            .map_err(|fault| cannot(&fault).hint("choose another `--port`, or none"))?;
        let port = listener.local_addr().map_err(|fault| cannot(&fault))?.port();
        let server = Arc::new(Self {
            file: build.file.clone(),
            options: build.options.clone(),
            gate: Gate::new(port).map_err(|fault| cannot(&fault))?,
            editor: Editor::default(),
            saving: Mutex::default(),
            questions: Arc::default(),
            waiting: Arc::default(),
        });
        let own = server.clone();
        thread::spawn(move || own.listen(&listener));
        report::print(format!("{}\n", server.gate.address()).as_bytes())?;
        if !no_open && open::that_detached(server.gate.address_for_one_visit()).is_err() {
            report::say("no browser could be started; open the address yourself");
        }
        Ok(server)
    }

    /// A build and the page draw the same figure after a save, and someone is waiting for the page.
    pub fn let_page_go_first(&self) {
        let end = Instant::now() + LONGEST_PRECEDENCE;
        sleep(HEAD_START);
        while Arc::strong_count(&self.questions) > 1 && Instant::now() < end {
            sleep(LOOK_INTERVAL);
        }
    }

    fn listen(self: Arc<Self>, listener: &TcpListener) {
        for stream in listener.incoming() {
            match stream {
                Ok(stream) if Arc::strong_count(&self) <= MOST_CONNECTIONS => {
                    let own = self.clone();
                    let thread = thread::Builder::new().stack_size(super::STACK);
                    _ = thread
                        .spawn(move || own.gate.serve(stream, |request| own.respond(request)));
                }
                _ => sleep(LOOK_INTERVAL),
            }
        }
    }

    fn respond(&self, Request { method, name, body }: Request) -> Response {
        match (method.as_str(), name.as_str()) {
            ("POST", "ask") => {
                let answer = protocol::parse(&body).and_then(|question| self.answer(question));
                Response::of("application/json", protocol::reply(answer))
            }
            ("POST", "wait") => Response::of("text/plain", self.wait(&body)),
            (_, "ask" | "wait") => Response::only_for("POST"),
            (method, name) => match page::file(name) {
                None => Response::refusal("404 Not Found", "there is no such page"),
                Some((kind, text)) if method == "GET" || method == "HEAD" => {
                    Response::of(kind, text)
                }
                Some(_) => Response::only_for("GET, HEAD"),
            },
        }
    }

    fn answer(&self, question: Question) -> Result<Value> {
        let (_asked, progress, inputs) =
            (self.questions.clone(), &Progress::default(), &mut Inputs::default());
        match question {
            Question::Save { figure, lines, drawing } => {
                let _alone = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
                let patch = self.paper(inputs)?.patch(&figure, &lines, &drawing)?;
                save::write(&patch)?;
                Ok(json!({"file": patch.path.display().to_string(), "keys": patch.keys}))
            }
            Question::List | Question::Show { .. } | Question::Picture { .. } => {
                self.editor.answer(question, Some(&mut self.paper(inputs)?), progress)
            }
            _ => self.editor.answer(question, None, progress),
        }
    }

    fn paper<'a>(&'a self, inputs: &'a mut Inputs) -> Result<Paper<'a>> {
        let root = root::find(&self.file, inputs)?;
        let stored = Stored::read(&Store::of(&root.path), inputs);
        Ok(Paper::read(root, inputs, &self.options).with_stored(stored))
    }

    /// A hash of all sources and stored figures, as soon as it is not the `known` one, or after a while.
    ///
    /// This does not rely on the watch loop, which may be busy with `--exec` for seconds.
    fn wait(&self, known: &[u8]) -> String {
        let state = || {
            let mut inputs = Inputs::default();
            _ = self.paper(&mut inputs);
            (Fingerprint::default().add(format!("{:?}", inputs.found)).hex(), inputs)
        };
        let ((hash, inputs), end) = (state(), Instant::now() + LONGEST_WAIT);
        let waiting = self.waiting.clone();
        let may_wait = Arc::strong_count(&waiting) <= MOST_WAITING + 1;
        while may_wait && hash.as_bytes() == known && Instant::now() < end {
            let looked = Instant::now();
            let has_changed = inputs.have_changed();
            // After a change too, since a save is often several steps.
            sleep(LOOK_INTERVAL.max(20 * looked.elapsed()));
            if has_changed {
                return state().0;
            }
        }
        hash
    }
}
