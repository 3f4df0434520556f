//! Sharing the parts of one call among threads, within its limits.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

use aqir::{ErrorKind, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::{errors, work};

/// The options that every float solve has, checked. The clock starts when they are made.
#[pyclass(frozen, module = "aqir._native")]
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    #[pyo3(get)]
    pub(super) tolerates_errors: bool,
    most_threads: Option<usize>,
    pub(super) deadline: Option<Instant>,
}

#[pymethods]
impl Settings {
    #[new]
    pub(super) fn new(
        on_error: &str,
        threads: Option<i64>,
        timeout: Option<f64>,
    ) -> PyResult<Self> {
        if threads.is_some_and(|threads| threads < 1) {
            return Err(PyValueError::new_err("threads must be 1 or more"));
        }
        Ok(Self {
            tolerates_errors: is_second_of("on_error", ["raise", "nan"], on_error)?,
            most_threads: threads.map(|threads| threads.try_into().unwrap_or(usize::MAX)),
            deadline: work::deadline(timeout)?,
        })
    }

    #[getter]
    pub(super) fn threads(&self) -> usize {
        // Counting the cores reads several files.
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        self.most_threads.unwrap_or_else(|| *CORES.get_or_init(cores))
    }

    /// Raises if the time has run out. It is for the gaps between calls that are each too short to look.
    fn check_clock(&self, py: Python<'_>) -> PyResult<()> {
        work::check_clock(py, self.deadline)
    }
}

pub(super) fn is_second_of(name: &str, choices: [&str; 2], value: &str) -> PyResult<bool> {
    let [first, second] = choices;
    let fault =
        || PyValueError::new_err(format!("{name} must be {first:?} or {second:?}, not {value:?}"));
    choices.contains(&value).then(|| value == second).ok_or_else(fault)
}

/// What is wrong, and with which row, if it is one row's fault.
pub(super) struct Fault {
    pub(super) row: Option<usize>,
    pub(super) error: aqir::Error,
}

impl Fault {
    /// The exception, for rows that start at the index `first`, in C order, of an array of this shape.
    pub(super) fn exception(&self, py: Python<'_>, first: usize, shape: &[usize]) -> PyErr {
        let name = self.row.map(|row| row_name(first + row, shape));
        errors::exception(py, &self.error, &name.unwrap_or_default())
    }
}

/// "row 7: " or "row (2, 3): " for the row with this index in C order; nothing for a single row.
fn row_name(mut index: usize, shape: &[usize]) -> String {
    let mut places = Vec::new();
    for &extent in shape.iter().rev() {
        places.insert(0, (index % extent).to_string());
        index /= extent;
    }
    match &places[..] {
        [] => String::new(),
        [only] => format!("row {only}: "),
        _ => format!("row ({}): ", places.join(", ")),
    }
}

/// Whether the work was ended from outside, so that the error says nothing about the input.
pub(super) fn is_interruption(error: &aqir::Error) -> bool {
    matches!(error.kind(), ErrorKind::Timeout | ErrorKind::Cancelled)
}

/// Solves the tasks without the GIL, until one is at fault. A task may be started twice, and must soon
/// end by itself or look at the limits in its options.
pub(super) fn run<T: Send>(
    py: Python<'_>,
    settings: &Settings,
    tasks: impl ExactSizeIterator<Item = T> + Send,
    solve: impl Fn(&mut T, &Options) -> Result<(), Fault> + Sync,
) -> PyResult<Result<(), Fault>> {
    // A thread takes about as long to start as a quick task does.
    let (threads, mut tasks) = (settings.threads().min(tasks.len() / 2).max(1), tasks.peekable());
    if threads == 1 {
        let end = Instant::now() + work::TRIAL;
        let options = Options::new().deadline(end);
        let outcome = py.detach(|| {
            while let Some(task) = tasks.peek_mut().filter(|_| Instant::now() < end) {
                match solve(task, &options) {
                    Err(fault) if is_interruption(&fault.error) => break,
                    outcome => outcome?,
                }
                tasks.next();
            }
            Ok(())
        });
        if outcome.is_err() || tasks.peek().is_none() {
            return Ok(outcome);
        }
    }
    work::alongside(py, settings.deadline, |stop| on_threads(threads, tasks, &stop, &solve))
}

/// Tasks are taken in order and finished unless all stop, so the fault is the first, however the
/// threads ran.
pub(super) fn on_threads<T: Send>(
    threads: usize,
    tasks: impl Iterator<Item = T> + Send,
    stop: &Arc<AtomicBool>,
    solve: impl Fn(&mut T, &Options) -> Result<(), Fault> + Sync,
) -> Result<(), Fault> {
    let options = Options::new().cancel_on(stop.clone());
    let (queue, faults) = (Mutex::new(tasks.enumerate()), Mutex::new(Vec::new()));
    let next = || {
        let goes_on = !stop.load(Ordering::Relaxed) && faults.lock().ok()?.is_empty();
        goes_on.then(|| queue.lock().ok()?.next())?
    };
    let take_tasks = || {
        while let Some((index, mut task)) = next() {
            if let (Err(fault), Ok(mut faults)) = (solve(&mut task, &options), faults.lock()) {
                faults.push((index, fault));
            }
        }
    };
    std::thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        (1..threads).for_each(|_| drop(work::thread().spawn_scoped(scope, take_tasks)));
        take_tasks();
    });
    let faults = faults.into_inner().unwrap_or_default();
    faults.into_iter().min_by_key(|(index, _)| *index).map_or(Ok(()), |(_, fault)| Err(fault))
}
