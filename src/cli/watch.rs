//! Building again whenever an input changes.
//!
//! Folders are watched rather than files, because editors save by renaming. An event is only a
//! reason to look: a build starts when the bytes of an input differ from what the last build read,
//! when something that it stored is gone, or when LaTeX asks for a figure to be redrawn. So
//! dimtex's own reading and writing can never set it off.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::arguments::BuildFlags;
use super::report;
use crate::build::Build;
use crate::build::inputs::Inputs;
use crate::build::measured::RedrawRequest;
use crate::diagnostic::{Diagnostic, Result};

/// A save is often several steps. They count as over when nothing has happened for this long.
const QUIET: Duration = Duration::from_millis(20);
/// How often the inputs are looked at where the system reports no changes.
const POLL_INTERVAL: Duration = Duration::from_millis(80);
/// How often to look without an event. A folder further up can be replaced, or a link on the way
/// retargeted, without any event in the folders that are watched.
const LOOK_INTERVAL: Duration = Duration::from_millis(400);
/// How long a build or a command may go on after Ctrl-C. Writes are atomic, so nothing is harmed.
const GRACE: Duration = Duration::from_millis(700);

/// Builds the document, and again after each change until Ctrl-C. `on_change` is called before each
/// build but the first.
pub fn watch(mut build: Build, flags: &BuildFlags, on_change: impl Fn()) -> Result<()> {
    // One pending wake-up says all there is to say, so events cannot pile up.
    let (wake, woken) = sync_channel(1);
    let is_stopped = stop_on_interrupt(wake.clone())?;
    let mut folders = if flags.poll { None } else { WatchedFolders::new(wake) };
    report::say(&format!("watching {}; Ctrl-C stops", build.file.display()));
    let (mut is_for_latex, mut found) = (false, BTreeMap::new());
    while !is_stopped.load(SeqCst) {
        let started = Instant::now();
        let outcome = super::build::once(&build, |line| {
            format!("{line} [{} ms]", started.elapsed().as_millis())
        });
        build.force = false;
        // If LaTeX's request changed nothing, running LaTeX would only repeat the request.
        let is_news = !is_for_latex || !outcome.drawn.is_empty() || outcome.inputs.found != found;
        if let Some(command) = flags.exec.as_ref().filter(|_| outcome.errors() == 0 && is_news) {
            run(command);
        }
        found.clone_from(&outcome.inputs.found);
        while !is_stopped.load(SeqCst) {
            // Watching comes before looking, so that no change falls between the two.
            folders = folders.and_then(|folders| folders.follow(&outcome.inputs));
            let looked = Instant::now();
            let has_changed =
                outcome.inputs.have_changed() || outcome.stored.iter().any(|path| !path.exists());
            let is_new = |redraw: &RedrawRequest| !outcome.redraws.contains(redraw);
            is_for_latex =
                !has_changed && outcome.reports.redraws(&mut Vec::new()).iter().any(is_new);
            if has_changed || is_for_latex {
                settle(&woken);
                on_change();
                break;
            }
            // Large inputs are read less often, to keep the processor mostly idle.
            _ = woken.recv_timeout(match folders {
                Some(_) => LOOK_INTERVAL.max(200 * looked.elapsed()),
                None => POLL_INTERVAL.max(20 * looked.elapsed()),
            });
            settle(&woken);
        }
    }
    Ok(())
}

/// Waits for a pause in the events, but not for ever: another program may write all the time.
fn settle(woken: &Receiver<()>) {
    for _ in 0..4 {
        if woken.recv_timeout(QUIET).is_err() {
            break;
        }
    }
}

fn stop_on_interrupt(wake: SyncSender<()>) -> Result<Arc<AtomicBool>> {
    let is_stopped = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&is_stopped);
    let handler = move || {
        flag.store(true, SeqCst);
        _ = wake.try_send(());
        std::thread::sleep(GRACE);
        std::process::exit(0);
    };
    ctrlc::set_handler(handler)
        .map_err(|fault| Diagnostic::error(format!("cannot listen for Ctrl-C: {fault}")))?;
    Ok(is_stopped)
}

fn run(command: &str) {
    // Without input, LaTeX stops at an error instead of waiting for an answer.
    match shell(command).stdin(std::process::Stdio::null()).status() {
        Ok(status) if status.success() => {}
        Ok(status) => report::say(&format!("`{command}` failed: {status}")),
        Err(fault) => report::say(&format!("cannot run `{command}`: {fault}")),
    }
}

#[cfg(not(windows))]
fn shell(command: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", command]);
    shell
}

/// The command for cmd, which does not understand the backslashes that an ordinary argument gets
/// before its quotes.
#[cfg(windows)]
fn shell(command: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut shell = Command::new("cmd");
    shell.args(["/S", "/C"]).raw_arg(format!("\"{command}\""));
    shell
}

/// The folders that are being watched.
struct WatchedFolders {
    watcher: RecommendedWatcher,
    watched: BTreeSet<PathBuf>,
}

impl WatchedFolders {
    fn new(wake: SyncSender<()>) -> Option<Self> {
        let handler = move |event: notify::Result<notify::Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                _ = wake.try_send(());
            }
        };
        let watcher =
            notify::recommended_watcher(handler).map_err(|fault| fall_back(&fault)).ok()?;
        Some(Self { watcher, watched: BTreeSet::new() })
    }

    /// Watches the folders of these inputs and no others. `None` if the system will not.
    fn follow(mut self, inputs: &Inputs) -> Option<Self> {
        // A link's target changes in another folder than the link does.
        let places =
            inputs.found.keys().flat_map(|path| [std::path::absolute(path), path.canonicalize()]);
        let wanted: BTreeSet<PathBuf> =
            places.flatten().filter_map(|path| nearest_folder(&path)).collect();
        self.watched.difference(&wanted).for_each(|folder| _ = self.watcher.unwatch(folder));
        // A folder that was deleted and made again has lost its watch, so all are asked for anew.
        for folder in &wanted {
            match self.watcher.watch(folder, RecursiveMode::NonRecursive) {
                Err(fault) if folder.is_dir() => {
                    fall_back(&fault);
                    return None;
                }
                _ => {}
            }
        }
        self.watched = wanted;
        Some(self)
    }
}

fn nearest_folder(path: &Path) -> Option<PathBuf> {
    path.ancestors().skip(1).find(|folder| folder.is_dir())?.canonicalize().ok()
}

fn fall_back(fault: &notify::Error) {
    report::show(&[Diagnostic::warning(format!(
        "the system does not report changes here ({fault}); polling instead"
    ))]);
}
