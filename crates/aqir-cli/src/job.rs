//! One question, to be asked of one polynomial or many.

use std::io::{self, IsTerminal};
use std::sync::mpsc;
use std::time::Instant;

use aqir::{Options, Polynomial, Prover, Root};
use rayon::prelude::*;

use crate::arguments::Problem;
use crate::certificate;
use crate::failure::Failure;
use crate::reader::Reader;
use crate::report::{Answer, Entry, Report};
use crate::watch::{self, Progress};

/// Below this many digits or bits times the degree, starting threads takes longer than the solve.
const THREADED_WORK: u64 = 4000;

pub(crate) enum Question {
    Roots,
    First,
    Count,
    /// The ends of the intervals, in pairs.
    Refine(Vec<String>),
}

pub(crate) struct Job {
    pub(crate) problem: Problem,
    pub(crate) reader: Reader,
    question: Question,
    options: Options,
    is_threaded: bool,
}

impl Job {
    pub(crate) fn new(problem: Problem, question: Question) -> Result<Self, Failure> {
        let reader = Reader::new(&problem)?;
        let mut options =
            Options::new().backend(problem.backend).strategy(problem.strategy).threads(1);
        options = match problem.bits {
            Some(bits) => options.bits(bits),
            None => options.digits(problem.digits as usize),
        };
        if let Some([low, high]) = problem.range.as_deref() {
            options = reader.with_names(|| options.range(low, high));
        }
        if let Some(bits) = problem.max_bits {
            options = options.max_bits(bits);
        }
        if problem.trace {
            options = options.observer(watch::trace);
        }
        options.validate()?;
        Ok(Self { problem, reader, question, options, is_threaded: false })
    }

    pub(crate) fn threads(&self) -> usize {
        self.problem.threads.map_or_else(
            || std::thread::available_parallelism().map_or(1, usize::from),
            usize::from,
        )
    }

    /// Spreads this polynomial's roots over threads, if there is enough to do. A trace keeps to
    /// one, so that its lines come in order.
    pub(crate) fn use_threads(&mut self, polynomial: &Polynomial) {
        let length = self.problem.bits.map_or(self.problem.digits, |bits| bits.unsigned_abs() / 3);
        if length.saturating_mul(polynomial.degree() as u64) >= THREADED_WORK
            && !self.problem.trace
            && self.threads() > 1
        {
            self.is_threaded =
                rayon::ThreadPoolBuilder::new().num_threads(self.threads()).build_global().is_ok();
            self.options = self.options.clone().threads(usize::from(!self.is_threaded));
        }
    }

    /// On a terminal, shows progress until the result is dropped.
    pub(crate) fn show_progress(&mut self) -> Option<Progress> {
        if self.problem.trace || !io::stderr().is_terminal() {
            return None;
        }
        let progress = Progress::start();
        self.options = self.options.clone().observer(progress.observer());
        Some(progress)
    }

    /// As `answer`, but gives up on a step that runs past the deadline, such as printing ten
    /// million digits. That step is left running, so the process must end after this.
    pub(crate) fn answer_in_time(self, polynomial: Polynomial) -> Result<Report, Failure> {
        let Some(timeout) = self.problem.timeout else { return self.answer(&polynomial) };
        let (sender, answer) = mpsc::channel();
        let worker = std::thread::spawn(move || drop(sender.send(self.answer(&polynomial))));
        answer.recv_timeout(timeout).unwrap_or_else(|cause| {
            if cause == mpsc::RecvTimeoutError::Disconnected
                && let Err(panic) = worker.join()
            {
                std::panic::resume_unwind(panic);
            }
            Err(aqir::Error::from(aqir::aqir_core::Error::Timeout).into())
        })
    }

    pub(crate) fn answer(&self, polynomial: &Polynomial) -> Result<Report, Failure> {
        let (sender, notes) = mpsc::channel();
        let mut options = self.options.clone().on_note(move |note| drop(sender.send(note)));
        if let Some(deadline) =
            self.problem.timeout.and_then(|timeout| Instant::now().checked_add(timeout))
        {
            options = options.deadline(deadline);
        }
        let explain = |error: aqir::Error| {
            let certified =
                error.certified_roots().iter().filter_map(|root| self.entry(root).ok()).collect();
            let mut failure = Failure::from(error);
            failure.certified = certified;
            failure
        };
        let path = self.problem.certificate.as_deref();
        let prover = path.map(|_| Prover::new(polynomial, &options)).transpose()?;
        let roots = match &self.question {
            Question::Count => {
                let count = polynomial.count_roots(&options).map_err(explain)?;
                return Ok(Report::new(polynomial, Answer::Count(count), notes.try_iter()));
            }
            Question::Roots => polynomial.roots_with(&options),
            Question::First => polynomial.first_root(&options).map(Vec::from_iter),
            Question::Refine(ends) => {
                let intervals = ends.chunks_exact(2).map(|pair| (&pair[0], &pair[1]));
                self.reader.with_names(|| polynomial.refine(intervals, &options))
            }
        };
        let roots = roots.map_err(explain)?;
        let entries: Result<Vec<_>, _> = if self.is_threaded {
            roots.par_iter().map(|root| self.entry(root)).collect()
        } else {
            roots.iter().map(|root| self.entry(root)).collect()
        };
        let entries = entries?;
        if let Some((path, mut prover)) = path.zip(prover) {
            if let (Question::First, [first]) = (&self.question, &roots[..]) {
                prover.end_at(first);
            }
            certificate::write(path, &prover.prove(&roots)?)?;
        }
        Ok(Report::new(polynomial, Answer::Roots(entries), notes.try_iter()))
    }

    fn entry(&self, root: &Root) -> Result<Entry, aqir::Error> {
        let with_ends = self.problem.json || self.problem.batch;
        match self.problem.bits {
            Some(bits) => Entry::justified(root, bits, with_ends),
            None => Ok(Entry::new(root, root.to_decimal(self.problem.digits as usize)?, with_ends)),
        }
    }
}
