//! States of the AQIR sequence, built directly.

use aqir_core::{Bits, Bracket, IntervalBackend, StepKind};

use super::trace::{Trace, check_narrowed, log_width};
use crate::declared::Declared;
use crate::exact::Exact;
use crate::generate::{Geometry, Tape};
use crate::harness::{Stop, Verdict, require};

/// One root in the middle of a refinement.
#[derive(Debug)]
pub(super) struct State {
    pub(super) f: Geometry,
    pub(super) bracket: Bracket,
    pub(super) log_n: Bits,
    /// `log₂ C_ξ`.
    pub(super) threshold: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Width {
    Any,
    BelowThreshold,
    BelowThresholdOverN,
}

impl State {
    pub(super) fn draw(tape: &mut Tape<'_>, declared: &Declared, width: Width) -> Self {
        let depth = declared.affordable(100);
        let f = Geometry::draw(tape, depth);
        let root = tape.between(0, f.real_count as i64 - 1) as usize;
        let log_n = 1 << tape.between(0, declared.affordable(128).ilog2().into());
        let threshold = f.threshold(root);
        let bracket = match width {
            Width::Any => f.wide_bracket(tape, root, depth, true),
            Width::BelowThreshold => f.narrow_bracket(tape, root, threshold, depth),
            Width::BelowThresholdOverN => {
                f.narrow_bracket(tape, root, threshold - log_n as f64, depth)
            }
        };
        Self { f, bracket, log_n, threshold }
    }

    /// Takes up to `count` AQIR steps, and checks each against its specification.
    pub(super) fn steps<B: IntervalBackend>(&self, backend: &B, count: usize) -> Verdict<Trace> {
        let (f, mut bracket, mut log_ns) =
            (self.f.polynomial(), self.bracket.clone(), vec![self.log_n]);
        let (trace, _) = Trace::record(backend, |solver| {
            (0..count).try_for_each(|i| {
                solver.aqir_step(&f, &mut bracket, log_ns[i]).map(|next| log_ns.push(next))
            })
        })?;
        require!(
            trace.steps.len() + 1 == log_ns.len(),
            "{} steps were reported",
            trace.steps.len()
        );
        let last = trace.steps.last().map_or(&self.bracket, |step| &step.after);
        require!(
            last.low() == bracket.low() && last.high() == bracket.high(),
            "{bracket:?} was not reported"
        );
        for (step, log_n) in trace.steps.iter().zip(log_ns.windows(2)) {
            check_narrowed(&self.f.coefficients, &step.before, &step.after, None)?;
            let [before, after] =
                [&step.before, &step.after].map(|b| &Exact::of(b.high()) - &Exact::of(b.low()));
            let (next, least, most) = match (step.kind, log_n[0]) {
                (StepKind::Bisection, 1) => (2, 1, 2),
                (StepKind::Success, n @ 2..) => (2 * n, n, n + 3),
                (StepKind::Failure, n @ 2..) => (n / 2, 0, 0),
                _ => return Err(Stop::Broken(format!("{step:?} is of the wrong kind"))),
            };
            require!(log_n[1] == next, "log N became {} after {step:?}", log_n[1]);
            let is_right =
                after.scale(least).is_within(&before) && before.is_within(&after.scale(most));
            require!(is_right, "{step:?} must gain {least} to {most} bits");
        }
        trace.counts_if(!trace.steps.is_empty()).map(|()| trace)
    }

    /// An accuracy that lies `more` bits beyond the bracket's.
    pub(super) fn bits_beyond(&self, more: Bits) -> Bits {
        more - log_width(&self.bracket).floor() as Bits
    }
}
