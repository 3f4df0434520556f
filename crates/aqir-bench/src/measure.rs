//! Timing, and refinement by itself.

use std::hint::black_box;
use std::time::Instant;

use aqir_core::{
    Accuracy, Bracket, Coverage, Fallback, IBig, IntervalBackend, Limits, Polynomial, Solver,
    Strategy,
};
use aqir_dyadic::FixedPoint;
use aqir_f64::HardwareFloat;

use crate::families::Result;

/// What `auto` is in the default build.
pub(crate) const AUTO: Fallback<HardwareFloat, FixedPoint> =
    Fallback(HardwareFloat, FixedPoint::new());

const BATCH_SECONDS: f64 = 0.03;
const LONG_SECONDS: f64 = 0.2;

/// Seconds for one call: the best of three batches, or one call if that is long.
pub(crate) fn seconds<T>(mut work: impl FnMut() -> Result<T>) -> Result<f64> {
    let mut best = f64::INFINITY;
    for _ in 0..3 {
        let (start, mut calls) = (Instant::now(), 0);
        while start.elapsed().as_secs_f64() < BATCH_SECONDS {
            black_box(work()?);
            calls += 1;
        }
        best = best.min(start.elapsed().as_secs_f64() / f64::from(calls));
        if best > LONG_SECONDS {
            break;
        }
    }
    Ok(best)
}

/// Milliseconds, to three significant digits.
pub(crate) fn milliseconds(seconds: f64) -> String {
    let value = 1000.0 * seconds;
    format!("{value:.*}", (2.0 - value.log10().floor()).max(0.0) as usize)
}

/// A square-free polynomial with its real roots isolated.
pub(crate) struct Isolated {
    pub(crate) f: Polynomial,
    pub(crate) brackets: Vec<Bracket>,
}

impl Isolated {
    pub(crate) fn new(coefficients: &[IBig]) -> Result<Self> {
        let whole =
            Polynomial::from_integers(coefficients.to_vec()).ok_or("the polynomial is zero")?;
        let mut factors =
            Solver::new(&AUTO, &Limits::default()).isolate(&whole, None, None)?.factors;
        let only = factors
            .pop()
            .filter(|_| factors.is_empty())
            .ok_or("the polynomial has repeated factors")?;
        // Isolation's hints are left out, so that every method starts from the same knowledge.
        let plain = |bracket: &Bracket| {
            Bracket::new(bracket.low().clone(), bracket.high().clone(), bracket.low_sign())
        };
        Ok(Self { f: only.polynomial, brackets: only.brackets.iter().map(plain).collect() })
    }

    pub(crate) fn refined<B: IntervalBackend>(
        &self,
        solver: &Solver<'_, B>,
        strategy: Strategy,
        bits: i64,
    ) -> Result<Vec<Bracket>> {
        let mut brackets = self.brackets.clone();
        solver.refine(
            &self.f,
            &mut brackets,
            Coverage::AllRoots,
            Accuracy::Absolute(bits),
            strategy,
        )?;
        Ok(brackets)
    }

    /// Seconds to refine each root by itself, where `tuned` cannot turn to multipoint evaluation.
    pub(crate) fn seconds_one_by_one(&self, bits: i64) -> Result<f64> {
        let limits = Limits::default();
        let (solver, accuracy) = (Solver::new(&AUTO, &limits), Accuracy::Absolute(bits));
        seconds(|| {
            for one in self.brackets.clone().chunks_mut(1) {
                solver.refine(&self.f, one, Coverage::SomeRoots, accuracy, Strategy::Tuned)?;
            }
            Ok(())
        })
    }

    /// Seconds to refine all roots on the default backend.
    pub(crate) fn seconds(&self, strategy: Strategy, bits: i64) -> Result<f64> {
        seconds(|| self.refined(&Solver::new(&AUTO, &Limits::default()), strategy, bits))
    }
}
