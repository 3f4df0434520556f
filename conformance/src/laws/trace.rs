//! Running the solver while recording what it does.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use aqir_core::{
    Accuracy, Bits, Bracket, Coverage, Description, Error, Event, IBig, IntervalBackend, Limits,
    Route, Solver, StepKind, Strategy,
};

use crate::checker::check_ends;
use crate::declared::{Declared, MOST_BITS};
use crate::exact::Exact;
use crate::generate::{Geometry, Tape};
use crate::harness::{Stop, Verdict, ensure};
use crate::show::{Show, excess, field};
use crate::shrink::Case;

/// A solver that reports this many events on the laws' small inputs is not going to end.
const MOST_EVENTS: usize = 50_000;

pub(super) struct Step {
    pub(super) root: usize,
    pub(super) kind: StepKind,
    pub(super) before: Bracket,
    pub(super) after: Bracket,
    pub(super) log_n: Bits,
    pub(super) secant_bits: Option<Bits>,
    pub(super) bits: Bits,
    pub(super) backend: Description,
}

impl Show for Step {
    fn show(&self) -> String {
        let Self { kind, log_n, bits, .. } = self;
        let (before, after) = (self.before.show(), self.after.show());
        format!("{kind:?} with N = 2^{log_n}, at {bits} bits\nbefore: {before}\nafter: {after}")
    }
}

#[derive(Default)]
pub(super) struct Trace {
    pub(super) gamma: Option<Bits>,
    pub(super) normalized: Vec<(usize, Bracket)>,
    pub(super) steps: Vec<Step>,
    /// How many steps came before the last hand-over.
    pub(super) handed_over: Option<usize>,
    pub(super) routes: Vec<&'static str>,
    /// Whether a limited backend ran out before the end.
    pub(super) was_cut_short: bool,
    events: usize,
}

/// `log₂ w`.
pub(super) fn log_width(bracket: &Bracket) -> f64 {
    (&Exact::of(bracket.high()) - &Exact::of(bracket.low())).log2()
}

/// Checks that `after` lies in `before`, has a sign change of `p`, and is as narrow as asked.
pub(super) fn check_narrowed(
    p: &[IBig],
    before: &Bracket,
    after: &Bracket,
    accuracy: Option<Accuracy>,
) -> Verdict {
    ensure(before.low() <= after.low() && after.high() <= before.high(), || {
        excess(
            "the interval has left the one before",
            after.show(),
            format!("at most {}", before.show()),
        )
    })?;
    check_ends(p, after, accuracy).map(drop).map_err(Stop::from)
}

impl Trace {
    /// Runs `work`. Its result is `None` if a limited backend ran out. Any other error is a fault.
    pub(super) fn record<B: IntervalBackend, T>(
        backend: &B,
        work: impl FnOnce(Solver<'_, B>) -> Result<T, Error>,
    ) -> Verdict<(Self, Option<T>)> {
        let (trace, cancel) = (Mutex::new(Self::default()), Arc::new(AtomicBool::new(false)));
        let limits = Limits::default().with_max_bits(MOST_BITS).with_cancel(cancel.clone());
        let observer = |event: &Event<'_>| {
            let mut trace = trace.lock().expect("noting an event does not panic");
            trace.note(event);
            cancel.store(trace.events > MOST_EVENTS, Ordering::Relaxed);
        };
        let result = match work(Solver::new(backend, &limits).with_observer(&observer)) {
            Ok(result) => Some(result),
            Err(Error::Unable) if Declared::of(backend).is_limited() => None,
            Err(Error::Cancelled) => {
                return Err(Stop::Broken(format!("no end after {MOST_EVENTS} steps")));
            }
            Err(error) => {
                return Err(Stop::Broken(format!(
                    "the solver failed{}",
                    field("error", error.to_string())
                )));
            }
        };
        let trace = trace.into_inner().expect("noting an event does not panic");
        Ok((Self { was_cut_short: result.is_none(), ..trace }, result))
    }

    fn note(&mut self, event: &Event<'_>) {
        self.events += 1;
        match *event {
            Event::RootBound { gamma, .. } => self.gamma = Some(gamma),
            Event::Normalized { root, bracket, .. } => {
                self.normalized.push((root, bracket.clone()))
            }
            Event::Step(step) => self.steps.push(Step {
                root: step.root,
                kind: step.kind,
                before: step.before.clone(),
                after: step.after.clone(),
                log_n: step.log_n,
                secant_bits: step.secant_bits,
                bits: step.bits,
                backend: step.backend,
            }),
            Event::HandOver { .. } => self.handed_over = Some(self.steps.len()),
            Event::SquareFreeTest => self.routes.push("square-free test"),
            _ => {}
        }
        self.routes.extend(event.route().map(Route::name));
    }

    /// The algorithm's `Γ`.
    pub(super) fn root_bound(&self) -> Verdict<f64> {
        let missing = || Stop::Broken("the root bound was not reported".into());
        self.gamma.map(|gamma| gamma as f64).ok_or_else(missing)
    }

    /// A case counts only if there was something to check in it.
    pub(super) fn counts_if(&self, has_content: bool) -> Verdict {
        match has_content {
            true => Ok(()),
            false if self.was_cut_short => Err(Stop::Declined),
            false => Err(Stop::OutsidePremise),
        }
    }

    /// The AQIR sequence of one root, without the bisections of normalization.
    pub(super) fn sequence(&self, root: usize) -> impl Iterator<Item = &Step> {
        self.steps
            .iter()
            .filter(move |step| step.root == root && step.kind != StepKind::Normalization)
    }
}

/// Refines one bracket, without normalization.
pub(super) fn refine_one<B: IntervalBackend>(
    backend: &B,
    f: &Geometry,
    start: &Bracket,
    bits: Bits,
    strategy: Strategy,
) -> Verdict<(Trace, Bracket)> {
    let (mut brackets, accuracy) = ([start.clone()], Accuracy::Absolute(bits));
    let (trace, done) = Trace::record(backend, |solver| {
        solver.refine(&f.polynomial(), &mut brackets, Coverage::SomeRoots, accuracy, strategy)
    })?;
    let [bracket] = brackets;
    check_narrowed(&f.coefficients, start, &bracket, done.map(|()| accuracy))?;
    Ok((trace, bracket))
}

/// An input of the paper's algorithm 5: a bracket for each real root, and `L`.
pub(super) struct Refinement {
    pub(super) f: Geometry,
    brackets: Vec<Bracket>,
    bits: Bits,
}

impl Show for Refinement {
    fn show(&self) -> String {
        let starts: String =
            self.brackets.iter().map(|b| format!("\na root {}", b.show())).collect();
        format!("refinement of all roots to {} bits\n{}{starts}", self.bits, self.f.show())
    }
}

impl Case for Refinement {}

impl Refinement {
    pub(super) fn draw(tape: &mut Tape<'_>, declared: &Declared) -> Self {
        let depth = declared.affordable(60);
        let (f, bits) = (Geometry::draw(tape, depth), tape.between(16, 200));
        let brackets =
            (0..f.real_count).map(|index| f.wide_bracket(tape, index, depth, false)).collect();
        Self { f, brackets, bits }
    }

    /// Runs `paper` on it.
    pub(super) fn trace<B: IntervalBackend>(&self, backend: &B) -> Verdict<Trace> {
        self.trace_to(backend, self.bits)
    }

    pub(super) fn trace_to<B: IntervalBackend>(&self, backend: &B, bits: Bits) -> Verdict<Trace> {
        let (mut brackets, accuracy) = (self.brackets.clone(), Accuracy::Absolute(bits));
        let (trace, done) = Trace::record(backend, |solver| {
            solver.refine(
                &self.f.polynomial(),
                &mut brackets,
                Coverage::AllRoots,
                accuracy,
                Strategy::Paper,
            )
        })?;
        for (before, after) in self.brackets.iter().zip(&brackets) {
            check_narrowed(&self.f.coefficients, before, after, done.map(|()| accuracy))?;
        }
        Ok(trace)
    }
}
