//! Running the library without the GIL, so that Ctrl-C and a timeout always end the wait.
//!
//! Python handles a signal only on its main thread, between calls. So long work goes to a thread of
//! its own, while the caller waits and looks for signals. If the caller stops waiting, the work is
//! cancelled, and ends by itself at the library's next look at that flag.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use aqir::{ErrorKind, Options};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::errors;

/// Starting a thread takes longer than most small problems, so they first get this long without one.
pub(crate) const TRIAL: Duration = Duration::from_millis(5);

const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// Work that goes on this long after it was cancelled is inside one conversion of a huge number,
/// and holds no lock there.
const LONGEST_FAREWELL: Duration = Duration::from_secs(20);

/// The threads whose work was cancelled, and when. Only a holder of the GIL takes this lock.
fn abandoned() -> MutexGuard<'static, Vec<(JoinHandle<bool>, Instant)>> {
    static THREADS: Mutex<Vec<(JoinHandle<bool>, Instant)>> = Mutex::new(Vec::new());
    THREADS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs before a fork. The child has none of these threads, so their locks would stay taken there.
#[pyfunction]
pub(crate) fn wait_for_abandoned_work() {
    for (thread, since) in abandoned().drain(..) {
        while !thread.is_finished() && since.elapsed() < LONGEST_FAREWELL {
            std::thread::sleep(Duration::from_millis(1));
        }
        if thread.is_finished() {
            // What a thread keeps for itself is freed after its work, and before this returns.
            drop(thread.join());
        }
    }
}

/// Seconds from now as a point in time. A timeout too long to represent is none.
pub(crate) fn deadline(timeout: Option<f64>) -> PyResult<Option<Instant>> {
    if timeout.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
        return Err(PyValueError::new_err("timeout must be a number of seconds, 0 or more"));
    }
    let duration = timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    Ok(duration.and_then(|duration| Instant::now().checked_add(duration)))
}

/// Raises if the deadline has passed.
pub(crate) fn check_clock(py: Python<'_>, deadline: Option<Instant>) -> PyResult<()> {
    if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
        return Err(errors::timeout(py));
    }
    Ok(())
}

/// A thread with room for the library's work.
pub(crate) fn thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(STACK_BYTES)
}

/// The result of `work`, run on another thread. Its argument turns true when nobody waits any more.
pub(crate) fn in_background<T: Send + 'static>(
    py: Python<'_>,
    deadline: Option<Instant>,
    work: impl FnOnce(Arc<AtomicBool>) -> T + Send + 'static,
) -> PyResult<T> {
    let (is_abandoned, (sender, receiver)) = (Arc::<AtomicBool>::default(), mpsc::channel());
    let flag = is_abandoned.clone();
    let thread = thread().spawn(move || sender.send(work(flag)).is_ok())?;
    wait(py, deadline, receiver).inspect_err(|_| {
        is_abandoned.store(true, Ordering::Relaxed);
        let mut threads = abandoned();
        threads.retain(|(thread, _)| !thread.is_finished());
        threads.push((thread, Instant::now()));
    })
}

/// As [`in_background`], for work that borrows. It is waited for, so it must end soon once cancelled.
pub(crate) fn alongside<T: Send>(
    py: Python<'_>,
    deadline: Option<Instant>,
    work: impl FnOnce(Arc<AtomicBool>) -> T + Send,
) -> PyResult<T> {
    let (stop, (sender, receiver)) = (Arc::<AtomicBool>::default(), mpsc::channel());
    let flag = stop.clone();
    std::thread::scope(|scope| {
        let thread = thread().spawn_scoped(scope, move || sender.send(work(flag)).is_ok())?;
        let outcome = wait(py, deadline, receiver);
        stop.store(true, Ordering::Relaxed);
        // If the work panicked, the outcome says so.
        py.detach(|| drop(thread.join()));
        outcome
    })
}

/// What is sent, unless a signal or the deadline comes first.
fn wait<T: Send>(
    py: Python<'_>,
    deadline: Option<Instant>,
    mut receiver: mpsc::Receiver<T>,
) -> PyResult<T> {
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(BETWEEN_LOOKS)) {
            Ok(result) => return Ok(result),
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("aqir failed internally; please report this"));
            }
            Err(mpsc::RecvTimeoutError::Timeout) => {}
        }
        py.check_signals()?;
        check_clock(py, deadline)?;
    }
}

/// One call of the library.
pub(crate) struct Call {
    pub(crate) max_bits: Option<i64>,
    pub(crate) timeout: Option<f64>,
    /// Whether its numbers are so short that the library is sure to look at the clock soon.
    pub(crate) is_small: bool,
}

impl Call {
    /// The result of `work`, which gets options with the limits set. It may be started twice.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl Fn(Options) -> Result<T, aqir::Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let deadline = deadline(self.timeout)?;
        let mut options = self.max_bits.into_iter().fold(Options::new(), Options::max_bits);
        let explain = |error| errors::exception(py, &error, "");
        if self.is_small {
            let trial_end = deadline.into_iter().fold(Instant::now() + TRIAL, Instant::min);
            match py.detach(|| options.clone().deadline(trial_end).reading_within(&work)) {
                Err(error) if error.kind() == ErrorKind::Timeout => {}
                outcome => return outcome.map_err(explain),
            }
        }
        options = deadline.into_iter().fold(options, Options::deadline);
        in_background(py, deadline, move |flag| options.cancel_on(flag).reading_within(work))?
            .map_err(explain)
    }
}
