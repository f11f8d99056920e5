//! What the user sees: messages and a progress bar on stderr, results on stdout.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::build::{Build, Goal, Outcome};
use crate::diagnostic::{Diagnostic, Result, counted};
use crate::progress::Progress;

/// The most warnings, and the most errors, that are shown. More would only bury the first.
const MOST_SHOWN: usize = 200;

/// Writes a line on stderr. If that is closed, there is nobody to tell.
pub fn say(line: &str) {
    // The older consoles of Windows need colours translated.
    _ = writeln!(anstream::AutoStream::always(io::stderr()), "{line}");
}

/// Shows the warnings, then the errors, each once and in the order of the source.
pub fn show(diagnostics: &[Diagnostic]) {
    let colour = io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    for is_error in [false, true] {
        let mut sorted: Vec<&Diagnostic> =
            diagnostics.iter().filter(|found| found.is_error == is_error).collect();
        let place = |found: &Diagnostic| {
            found.span.as_ref().map(|span| (span.source.name.clone(), span.range.start))
        };
        sorted.sort_by_cached_key(|found| place(found));
        sorted.dedup_by(|a, b| a.message == b.message && place(a) == place(b));
        for diagnostic in sorted.iter().take(MOST_SHOWN) {
            say(&format!("{}\n", diagnostic.render(colour).trim_end()));
        }
        if let Some(more @ 1..) = sorted.len().checked_sub(MOST_SHOWN) {
            say(&format!("and {more} more\n"));
        }
    }
}

/// One line on what a run did.
pub fn summary(build: &Build, outcome: &Outcome) -> String {
    let mut parts = Vec::new();
    match outcome.drawn.len() {
        0 => {}
        count @ 1..=3 => {
            parts.push(format!("{} drawn ({})", counted(count, "figure"), outcome.drawn.join(", ")))
        }
        count => parts.push(format!("{} drawn", counted(count, "figure"))),
    }
    match (outcome.unchanged, parts.is_empty()) {
        (0, true) if outcome.errors() == 0 => parts.push("no `context` blocks".into()),
        (0, _) => {}
        (count, true) => parts.push(format!("{} up to date", counted(count, "figure"))),
        (count, false) => parts.push(format!("{count} up to date")),
    }
    parts.extend((outcome.removed > 0).then(|| format!("{} removed", outcome.removed)));
    match (outcome.errors(), &build.goal) {
        (0, Goal::Copy(Some(path))) => parts.push(format!("wrote {}", path.display())),
        (0, _) => {}
        (errors, _) => parts.push(counted(errors, "error")),
    }
    // Make hides that a recipe for an included file failed, and reports only the missing file.
    let unwritten = build.depfile.as_ref().filter(|_| outcome.errors() > 0);
    parts.extend(unwritten.map(|path| format!("so {} was not made", path.display())));
    format!("{}: {}", build.file.display(), parts.join(", "))
}

pub fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        // A reader such as `head` has all that it wants.
        Err(fault) if fault.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::error(format!("cannot write the output: {fault}")))
        }
        _ => Ok(()),
    }
}

/// Runs `work`, with a bar on a terminal once it has taken half a second.
pub fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !io::stderr().is_terminal() {
        return work(progress);
    }
    let (running, stopped) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let is_running = |milliseconds| {
                stopped.recv_timeout(Duration::from_millis(milliseconds))
                    == Err(RecvTimeoutError::Timeout)
            };
            if !is_running(400) {
                return;
            }
            let style = ProgressStyle::with_template("{spinner} drawing {bar:30} {percent}%");
            let bar = ProgressBar::new(1)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            while is_running(100) {
                let (done, total) = progress.position();
                bar.set_length(total.max(1));
                bar.set_position(done);
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let _running = running;
        work(progress)
    })
}
