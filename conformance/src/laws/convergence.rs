//! What steps achieve, alone and in sequence.

use aqir_core::{Bits, Bracket, IntervalBackend, StepKind, Strategy};

use super::solves::check_against_eqir;
use super::trace::{Refinement, Trace, check_narrowed, log_width, refine_one};
use crate::declared::Declared;
use crate::exact::Exact;
use crate::generate::{Geometry, Tape};
use crate::harness::{Law, Stop, Verdict, require};
use crate::{Config, Failure, Report};

/// One root in the middle of a refinement.
#[derive(Debug)]
struct State {
    f: Geometry,
    bracket: Bracket,
    log_n: Bits,
    /// `log₂ C_ξ`.
    threshold: f64,
}

#[derive(Clone, Copy)]
enum Width {
    Any,
    BelowThreshold,
    BelowThresholdOverN,
}

impl State {
    fn draw(tape: &mut Tape<'_>, declared: &Declared, width: Width) -> Self {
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
    fn steps<B: IntervalBackend>(&self, backend: &B, count: usize) -> Verdict<Trace> {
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
    fn bits_beyond(&self, more: Bits) -> Bits {
        more - log_width(&self.bracket).floor() as Bits
    }
}

/// From any isolating interval and any `N`, a step keeps the root. A success leaves a width between
/// `w/8N` and `w/N` and squares `N`. A failure keeps the interval and takes the root of `N`. A
/// bisection at least halves the interval.
pub fn steps_keep_the_root<B: IntervalBackend>(
    backend: &B,
    config: &Config,
) -> Result<Report, Failure> {
    let declared = Declared::of(backend);
    Law("steps_keep_the_root", 600, &["success", "failure", "bisection"]).run(
        config,
        |tape| {
            let width = tape.pick(&[Width::Any, Width::Any, Width::BelowThreshold]);
            State::draw(tape, &declared, width)
        },
        |state, gauge| {
            gauge.reach(match state.steps(backend, 1)?.steps[0].kind {
                StepKind::Success => "success",
                StepKind::Failure => "failure",
                _ => "bisection",
            });
            Ok(())
        },
    )
}

/// From an interval no wider than `C_ξ/N`, no step fails.
pub fn small_intervals_always_succeed<B: IntervalBackend>(
    backend: &B,
    config: &Config,
) -> Result<Report, Failure> {
    let declared = Declared::of(backend);
    let draw = |tape: &mut Tape<'_>| State::draw(tape, &declared, Width::BelowThresholdOverN);
    Law("small_intervals_always_succeed", 300, &[]).run(config, draw, |state, _| {
        let trace = state.steps(backend, 3)?;
        let failure = trace.steps.iter().find(|step| step.kind == StepKind::Failure);
        require!(failure.is_none(), "{failure:?}");
        trace.counts_if(trace.steps.iter().any(|step| step.kind == StepKind::Success))
    })
}

/// After the first success from an interval no wider than `C_ξ`, at most one step fails.
pub fn quadratic_sequence_fails_at_most_once<B: IntervalBackend>(
    backend: &B,
    config: &Config,
) -> Result<Report, Failure> {
    let declared = Declared::of(backend);
    // A large N just below the threshold is what makes a step fail, and whole runs rarely have it.
    let draw = |tape: &mut Tape<'_>| State::draw(tape, &declared, Width::BelowThreshold);
    Law("quadratic_sequence_fails_at_most_once", 300, &[]).run(config, draw, |state, gauge| {
        let trace = state.steps(backend, 6 - state.log_n.ilog2() as usize / 3)?;
        let kinds = trace.steps.iter().map(|step| step.kind);
        let quadratic: Vec<_> = kinds.skip_while(|kind| *kind != StepKind::Success).collect();
        let failures = quadratic.iter().filter(|kind| **kind == StepKind::Failure).count();
        gauge.at_most("failures", failures as f64, 1.0)?;
        trace.counts_if(quadratic.len() > 1)
    })
}

/// After `ℓ` steps from an interval of width `δ`, the width is at most `δ·2^(-(ℓ-1)/2)`.
pub fn keeps_half_the_pace_of_bisection<B: IntervalBackend>(
    backend: &B,
    config: &Config,
) -> Result<Report, Failure> {
    let declared = Declared::of(backend);
    let law = Law("keeps_half_the_pace_of_bisection", 200, &[]);
    law.run(
        config,
        |tape| Refinement::draw(tape, &declared),
        |case, gauge| {
            let trace = case.trace(backend)?;
            for (root, start) in &trace.normalized {
                for (earlier, step) in trace.sequence(*root).enumerate() {
                    gauge.log_at_most(
                        "width",
                        log_width(&step.after),
                        log_width(start) - earlier as f64 / 2.0,
                    )?;
                }
            }
            trace.counts_if(trace.sequence(0).count() > 1)
        },
    )
}

/// From the same interval, `paper` and EQIR reach the same root. From one below `C_ξ`, `paper`
/// takes at most six steps more, unless EQIR lands exactly on the root.
pub fn keeps_up_with_eqir<B: IntervalBackend>(
    backend: &B,
    config: &Config,
) -> Result<Report, Failure> {
    let declared = Declared::of(backend);
    let draw = |tape: &mut Tape<'_>| draw_run(tape, &declared, 1200);
    Law("keeps_up_with_eqir", 400, &["steps compared"]).run(config, draw, |(state, bits), gauge| {
        let (trace, bracket) =
            refine_one(backend, &state.f, &state.bracket, *bits, Strategy::Paper)?;
        trace.counts_if(!trace.was_cut_short)?;
        let eqir = check_against_eqir(&state.f.coefficients, &state.bracket, &bracket, *bits)?;
        if log_width(&state.bracket) <= state.threshold && !eqir.is_exact() {
            gauge.reach("steps compared");
            gauge.at_most(
                "steps beyond EQIR's",
                trace.steps.len().saturating_sub(eqir.steps()) as f64,
                6.0,
            )?;
        }
        Ok(())
    })
}

/// To gain `L` bits on an interval below `C_ξ`, `tuned` takes at most `2·log₂ L + 6` steps of any
/// kind. A wider interval may take two more for each bit by which it is wider.
pub fn tuned_converges_quadratically<B: IntervalBackend>(
    backend: &B,
    config: &Config,
) -> Result<Report, Failure> {
    let declared = Declared::of(backend);
    let draw = |tape: &mut Tape<'_>| draw_run(tape, &declared, 4000);
    Law("tuned_converges_quadratically", 400, &[]).run(config, draw, |(state, bits), gauge| {
        let (trace, _) = refine_one(backend, &state.f, &state.bracket, *bits, Strategy::Tuned)?;
        trace.counts_if(!trace.was_cut_short)?;
        let log_w = log_width(&state.bracket);
        let linear = (log_w - state.threshold).max(0.0);
        gauge.at_most(
            "steps",
            trace.steps.len() as f64,
            2.0 * (*bits as f64 + log_w).log2() + 6.0 + 2.0 * linear,
        )
    })
}

/// A start, and an accuracy up to `most` bits beyond it.
fn draw_run(tape: &mut Tape<'_>, declared: &Declared, most: Bits) -> (State, Bits) {
    let (width, more) =
        (tape.pick(&[Width::BelowThreshold, Width::Any]), tape.small(declared.affordable(most)));
    let state = State::draw(tape, declared, width);
    let bits = state.bits_beyond(more + 2);
    (state, bits)
}
