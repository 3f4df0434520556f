//! What the strategies vary in an AQIR step: the working precisions, and how values are enclosed.

use super::Strategy;
use super::aqir::State;
use crate::number::FIRST_BITS;
use crate::{
    Accuracy, Ball, Bits, Bracket, Description, Dyadic, Error, IntervalBackend, Limits, Polynomial,
    Solver, Unable,
};

/// Runs AQIR steps on one polynomial under one strategy.
pub(super) struct Stepper<'a, B> {
    pub(super) solver: &'a Solver<'a, B>,
    pub(super) f: &'a Polynomial,
    strategy: Strategy,
    /// How many bits have been needed beyond those of the points: the loss to cancellation.
    loss: Bits,
    /// The link that answered last.
    pub(super) origin: Description,
}

impl<'a, B: IntervalBackend> Stepper<'a, B> {
    pub(super) fn new(solver: &'a Solver<'a, B>, f: &'a Polynomial, strategy: Strategy) -> Self {
        Self { solver, f, strategy, loss: 16, origin: solver.backend.describe(2) }
    }

    pub(super) fn first_bits(&mut self, states: &[&mut State]) -> Bits {
        if self.strategy == Strategy::Paper {
            return 2;
        }
        let mut bits = 0;
        for State { bracket, log_n, .. } in states.iter().map(|state| &**state) {
            bits =
                bits.max(bracket.low.top().max(bracket.high.top()) - bracket.width().top() + log_n);
            self.loss = self.loss.max(bracket.bits - 16);
        }
        (bits + self.loss).max(FIRST_BITS)
    }

    pub(super) fn next_bits(&mut self, bits: Bits) -> Bits {
        if self.strategy == Strategy::Paper {
            return 2 * bits;
        }
        let more = self.loss + 32;
        self.loss += more;
        bits + more
    }

    /// The paper takes all of a grid's signs. Two are usually enough to tell the rest.
    pub(super) fn takes_one_sign_at_a_time(&self) -> bool {
        self.strategy != Strategy::Paper
    }

    /// Enclosures of `f` at the points.
    pub(super) fn values(&mut self, points: &[Dyadic], bits: Bits) -> Result<Vec<Ball>, Error> {
        let Solver { backend, limits, .. } = *self.solver;
        limits.allow(bits)?;
        if self.strategy == Strategy::Multipoint {
            self.origin = backend.describe(bits);
            Limits::allow_storage(8 * self.f.degree(), bits + 2 * self.f.degree() as Bits)?;
            return self.solver.settle(backend.evaluate_many(
                &*self.f.coefficients(bits, limits)?,
                points,
                bits,
                limits,
            ));
        }
        let mut values = Vec::with_capacity(points.len());
        if self.strategy == Strategy::Paper {
            // The paper's oracle is absolute: `bits` bits after the point.
            let largest =
                self.f.base().terms().iter().fold(0, |top, term| term.size.ceil_log2().max(top));
            let coefficients = self.f.coefficients(bits + largest, limits)?;
            for x in points {
                let value = self.solver.settle(backend.horner(&coefficients, x, bits, limits))?;
                self.origin = backend.origin(&value);
                values.push(backend.to_ball(&value));
            }
        } else {
            for x in points {
                let evaluation = self.solver.evaluate(self.f, x, bits, None)?;
                self.origin = evaluation.origin;
                values.push(evaluation.value);
            }
        }
        Ok(values)
    }

    /// An enclosure of `N·f(a) / (f(a) - f(b))`, or `None` while the divisor may be zero.
    pub(super) fn secant(
        &self,
        low: &Ball,
        high: &Ball,
        log_n: Bits,
        bits: Bits,
    ) -> Result<Option<Ball>, Error> {
        if self.strategy != Strategy::Paper {
            return Ok(low.clone().scale(log_n).divide(&(low - high), 6));
        }
        let backend = self.solver.backend;
        let quotient = || -> Result<_, Unable> {
            let numerator = backend.enclose(low, bits)?;
            let mut difference = numerator.clone();
            backend.sub(&mut difference, &backend.enclose(high, bits)?, bits)?;
            // Scaling by N is exact, so it may come last, where it cannot overflow.
            let share = backend.div(&numerator, &difference, bits)?;
            Ok(share.map(|share| backend.to_ball(&share).scale(log_n)))
        };
        self.solver.settle(quotient())
    }

    /// Whether `bracket` is still too wide.
    ///
    /// No relative accuracy is ever met by a root that is zero, which approximate coefficients
    /// can hide.
    pub(super) fn is_unfinished(
        &self,
        bracket: &Bracket,
        accuracy: Accuracy,
    ) -> Result<bool, Error> {
        if matches!(accuracy, Accuracy::Relative(_)) && bracket.low.sign() != bracket.high.sign() {
            let holds_zero = bracket.low.sign().is_lt() && bracket.high.sign().is_gt();
            if holds_zero && self.f.base().terms()[0].power > 0 {
                return Err(Error::Invalid("the root 0 has no relative accuracy".into()));
            }
            let limit = self.f.decision_bits(self.solver.limits);
            if let Some(limit) = limit.filter(|&limit| bracket.width().top() < -limit / 2) {
                return Err(Error::Undecided {
                    question: "whether a root is exactly 0".into(),
                    limit,
                });
            }
        }
        Ok(!bracket.meets(accuracy))
    }

    /// Lowers `N` to what the last step needs. The paper may overshoot by as many bits again.
    pub(super) fn aim(state: &mut State, accuracy: Accuracy) {
        let Bracket { low, high, .. } = &state.bracket;
        if low.sign() == high.sign() {
            let smaller = if low.sign().is_gt() { low } else { high };
            let missing = accuracy.bits_near(smaller) + state.bracket.width().top();
            state.log_n = state.log_n.min(missing.max(2));
        }
    }
}
