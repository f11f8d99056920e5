//! `dimtex edit`: watch mode, and a server on this machine for the page.

mod http;
mod page;
mod save;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use super::arguments::Serving;
use super::report;
use super::stack::STACK;
use crate::build::inputs::Inputs;
use crate::build::measured::Stored;
use crate::build::stamp::Fingerprint;
use crate::build::store::Store;
use crate::build::{Build, root};
use crate::diagnostic::{Diagnostic, Result};
use crate::editor::Editor;
use crate::editor::document::EditedDocument;
use crate::editor::protocol::answer::{self, Answer, SavedFile};
use crate::editor::protocol::question::Question;
use crate::figure::options::Options;
use crate::progress::Progress;
use http::{Gate, HttpRequest, HttpResponse};

/// Each connection has a thread, and those beyond this number are closed at once.
const MOST_CONNECTIONS: usize = 64;
/// At most this many pages wait for a change at once. A browser opens only six connections to one
/// server for all its tabs, and questions need some of them.
const MOST_WAITING: usize = 3;
/// The shortest pause between two checks of anything that the server waits for.
const POLL_INTERVAL: Duration = Duration::from_millis(25);
/// A page that waits for a change is answered after this time even if there was none.
const LONGEST_WAIT: Duration = Duration::from_secs(15);
/// After a source has changed, a build gives the page this time to ask for its figure.
const HEAD_START: Duration = Duration::from_millis(120);
/// The longest time for which a build lets the page's questions go first.
const LONGEST_PRECEDENCE: Duration = Duration::from_secs(2);

pub struct Server {
    file: PathBuf,
    options: Options,
    gate: Gate,
    editor: Editor,
    /// Locked during a save, so that two saves do not overwrite each other.
    saving: Mutex<()>,
    /// Counts the questions that are being answered: each holds a clone.
    questions: Arc<()>,
    /// Counts the pages that wait for a change: each holds a clone.
    waiting: Arc<()>,
}

impl Server {
    /// Starts to serve on other threads, prints the address, and opens it in a browser.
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

    /// Delays a build while the page is being answered. After a save both draw the same figure, and
    /// the user is waiting for the page.
    pub fn let_page_go_first(&self) {
        let end = Instant::now() + LONGEST_PRECEDENCE;
        sleep(HEAD_START);
        while Arc::strong_count(&self.questions) > 1 && Instant::now() < end {
            sleep(POLL_INTERVAL);
        }
    }

    fn listen(self: Arc<Self>, listener: &TcpListener) {
        for stream in listener.incoming() {
            match stream {
                Ok(stream) if Arc::strong_count(&self) <= MOST_CONNECTIONS => {
                    let own = self.clone();
                    let thread = thread::Builder::new().stack_size(STACK);
                    _ = thread
                        .spawn(move || own.gate.serve(stream, |request| own.respond(request)));
                }
                _ => sleep(POLL_INTERVAL),
            }
        }
    }

    fn respond(&self, HttpRequest { method, name, body }: HttpRequest) -> HttpResponse {
        match (method.as_str(), name.as_str()) {
            ("POST", "ask") => {
                let answer = Question::parse(&body).and_then(|question| self.answer(question));
                HttpResponse::of("application/json", answer::to_json(answer))
            }
            ("POST", "wait") => HttpResponse::of("text/plain", self.wait(&body)),
            (_, "ask" | "wait") => HttpResponse::wrong_method("POST"),
            (method, name) => match page::file(name) {
                None => HttpResponse::refusal("404 Not Found", "there is no such page"),
                Some((media_type, text)) if method == "GET" || method == "HEAD" => {
                    HttpResponse::of(media_type, text)
                }
                Some(_) => HttpResponse::wrong_method("GET, HEAD"),
            },
        }
    }

    fn answer(&self, question: Question) -> Result<Answer> {
        let (_asked, progress, inputs) =
            (self.questions.clone(), &Progress::default(), &mut Inputs::default());
        match question {
            Question::Save { figure, lines, drawing } => {
                let _alone = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
                let patch = self.document(inputs)?.patch(&figure, &lines, &drawing)?;
                save::write(&patch)?;
                let file = patch.path.display().to_string();
                Ok(Answer::Save(SavedFile { file, keys: patch.keys }))
            }
            Question::List | Question::Show { .. } | Question::Picture { .. } => {
                self.editor.answer(question, Some(&mut self.document(inputs)?), progress)
            }
            _ => self.editor.answer(question, None, progress),
        }
    }

    fn document<'a>(&'a self, inputs: &'a mut Inputs) -> Result<EditedDocument<'a>> {
        let root = root::find(&self.file, inputs)?;
        let stored = Stored::read(&Store::of(&root.path), inputs);
        Ok(EditedDocument::read(root, inputs, &self.options).with_stored(stored))
    }

    /// Returns a hash of all sources and stored figures as soon as it differs from the `known` one,
    /// or after `LONGEST_WAIT`.
    ///
    /// This does not rely on the watch loop, which may be busy with `--exec` for seconds.
    fn wait(&self, known: &[u8]) -> String {
        let state = || {
            let mut inputs = Inputs::default();
            _ = self.document(&mut inputs);
            (Fingerprint::default().add(format!("{:?}", inputs.found)).hex(), inputs)
        };
        let ((hash, inputs), end) = (state(), Instant::now() + LONGEST_WAIT);
        let waiting = self.waiting.clone();
        let may_wait = Arc::strong_count(&waiting) <= MOST_WAITING + 1;
        while may_wait && hash.as_bytes() == known && Instant::now() < end {
            let looked = Instant::now();
            let has_changed = inputs.have_changed();
            // The pause follows a change too, because a text editor often saves in several steps.
            sleep(POLL_INTERVAL.max(20 * looked.elapsed()));
            if has_changed {
                return state().0;
            }
        }
        hash
    }
}
