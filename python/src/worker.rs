//! Long work on other threads, while Python's own threads run and its signals are handled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;

use crate::Error;

/// The readers recurse as deep as braces nest. This is the stack that the command gives them.
const STACK: usize = 8 << 20;
/// The longest that Ctrl-C waits to be noticed.
const PATIENCE: Duration = Duration::from_millis(20);

/// Runs `work` without the GIL. If a signal handler raises an exception, as that of Ctrl-C does,
/// this returns it at once, and sets the flag that `work` was given.
///
/// Each call has its own pool of threads. A shared pool would have none in a forked process, as
/// `multiprocessing` makes them, and work that was given up would hold back the next call.
pub fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Arc<AtomicBool>) -> T + Send + 'static,
) -> PyResult<T> {
    // Without a handler, rayon would answer a panic by aborting the interpreter.
    let pool = ThreadPoolBuilder::new().stack_size(STACK).panic_handler(drop).build();
    let pool = pool.map_err(|fault| Error::new_err(format!("cannot start a thread: {fault}")))?;
    let (stop, (sender, receiver)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
    let flag = Arc::clone(&stop);
    pool.spawn(move || _ = sender.send(work(flag)));
    let outcome = py.detach(move || {
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => check_signals()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::new_err("dimtex has a bug, and has named it on stderr"));
                }
            }
        }
    });
    stop.store(true, Relaxed);
    outcome
}

/// While the interpreter shuts down under a daemon thread, there are no signals to handle.
fn check_signals() -> PyResult<()> {
    Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))
}
