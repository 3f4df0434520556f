//! Newton's method on one root.
//!
//! The guess and the precisions are heuristic, and come from [`Guess`]. The bracket changes in only
//! two ways: [`Bracket::cut`] with a certified sign, and [`Tangent::certify`].

use super::goal::ordinary_bits;
use super::grid::Effort;
use super::tangent::{Curvature, Tangent};
use crate::backend::kernel::Evaluation;
use crate::backend::{Description, IntervalBackend};
use crate::bracket::{Accuracy, Bracket};
use crate::error::Error;
use crate::guess::{FINAL_SURPLUS, Guess, Loss, Plan};
use crate::number::{Ball, Bits, Dyadic, ceil_log2};
use crate::observer::StepKind;
use crate::polynomial::Polynomial;
use crate::solver::Solver;
use crate::switches::Route;

/// Doubling reaches any precision in 32 steps, so more than this many are a slow crawl.
const MOST_CONVERGING_STEPS: Bits = 48;

/// A guess this many bits better than the target lies well inside an interval of the target's
/// width, and the correction is rounded this much more finely than a step's goal.
const GUARD_BITS: Bits = 3;

/// A slope with fewer right bits gives no useful step.
const LEAST_SLOPE_ACCURACY: Bits = 2;

/// Precision is raised until the slope has this many right bits, and the value's rounding error
/// moves the guess by this many bits less than the guess's own error.
const WANTED_SLOPE_ACCURACY: Bits = 4;
const WANTED_NOISE_MARGIN: Bits = 6;

/// Where the value has this many right bits and the slope none, f is flat. Precision will not help.
const FLAT_VALUE_ACCURACY: Bits = 12;

pub(super) struct Newton<'a, B> {
    solver: &'a Solver<'a, B>,
    f: &'a Polynomial,
    root: usize,
    bracket: &'a mut Bracket,
    wanted: Accuracy,
    pub(super) guess: Guess,
    /// Kept between steps, since it costs as much as an evaluation at `f64` precision.
    curvature: Option<Curvature>,
}

impl<'a, B: IntervalBackend> Newton<'a, B> {
    pub(super) fn new(
        solver: &'a Solver<'a, B>,
        f: &'a Polynomial,
        root: usize,
        bracket: &'a mut Bracket,
        accuracy: Accuracy,
        guess: Option<Guess>,
    ) -> Self {
        let guess = guess.unwrap_or_else(|| Guess::first(f.base(), bracket, accuracy));
        bracket.guess = None;
        Self { solver, f, root, bracket, wanted: accuracy, guess, curvature: None }
    }

    /// Newton's method converges once the interval is about d² times narrower than the gap to the next
    /// root, so at first it may spend this many bisections.
    pub(super) fn first_patience(f: &Polynomial) -> Bits {
        6 + 2 * ceil_log2(f.degree())
    }

    /// Narrows the bracket until it meets the accuracy, or `patience` steps have not converged. It
    /// stops sooner if the guess `is_enough`, and returns whether it did.
    pub(super) fn run(
        &mut self,
        mut patience: Bits,
        is_enough: impl Fn(&Guess) -> bool,
    ) -> Result<bool, Error> {
        for _ in 0..patience + MOST_CONVERGING_STEPS {
            if is_enough(&self.guess) {
                return Ok(true);
            }
            let target = self.wanted.bits_near(&self.guess.x);
            if self.guess.has_reached(target + GUARD_BITS)
                && !self.guess.outlook.can_certify(target)
            {
                return self.check_both_sides(target).map(|()| false);
            }
            patience -= Bits::from(!self.step(target)?);
            // No relative accuracy is ever met by a root at 0. The caller knows when to give up.
            let chases_zero =
                matches!(self.wanted, Accuracy::Relative(_)) && self.guess.may_be_zero();
            // The guess's accuracy is the cheaper test, and is never far behind the bracket's.
            let is_near = self.guess.outlook.accuracy + GUARD_BITS > target;
            if patience == 0 || chases_zero || is_near && self.bracket.meets(self.wanted) {
                break;
            }
        }
        Ok(false)
    }

    /// One evaluation and what follows from it. Returns whether the guess is converging.
    fn step(&mut self, target: Bits) -> Result<bool, Error> {
        let before = self.solver.observer.map(|_| self.bracket.clone());
        let (plan, Evaluation { value, slope: x_slope, origin }) = self.evaluate(target)?;
        let aimed_gain = plan.goal - self.guess.outlook.accuracy;
        self.bracket.cut(&self.guess.x, value.sign());

        // The backend gives x·f'(x), not the slope itself.
        let x_slope = x_slope.filter(|x_slope| x_slope.accuracy() >= LEAST_SLOPE_ACCURACY);
        let tangent = (x_slope.as_ref())
            .and_then(|x_slope| {
                Tangent::new(&self.guess.x, &value, x_slope, plan.goal + GUARD_BITS)
            })
            .filter(|tangent| tangent.slopes_like(self.bracket));
        let (mut kind, mut is_converging) = (StepKind::Guess, false);
        if let Some((x_slope, tangent)) = x_slope.zip(tangent) {
            self.guess.outlook.loss = Some(Loss::measure(&value, &x_slope, &self.guess.x, &plan));
            if self.try_to_certify(&tangent, &plan, target) {
                kind = StepKind::Newton;
            }
            is_converging =
                self.guess.follow(self.bracket, &tangent.next, &tangent.correction, plan.goal);
        } else {
            self.guess.restart_from_middle(self.bracket);
        }
        self.report(kind, before, aimed_gain, plan.bits, origin);
        Ok(is_converging)
    }

    /// Evaluates f and its slope at the guess, with the planned precision or as much more as it
    /// takes to learn something.
    fn evaluate(&mut self, target: Bits) -> Result<(Plan, Evaluation), Error> {
        let mut plan = self.guess.plan(self.bracket, target);
        let (x, right_bits) = (&self.guess.x, self.guess.significant_bits());
        // The bracket remembers what cancellation costs here, for the steps that follow.
        let (planned_bits, mut hint) = (plan.bits, self.bracket.bits);
        loop {
            let result = self.solver.evaluate(self.f, x, plan.bits, Some(plan.slope_bits))?;
            let noise = result.value.radius.ceil_log2();
            let is_useful = |x_slope: &Ball| {
                x_slope.accuracy() >= WANTED_SLOPE_ACCURACY
                    && noise + right_bits + WANTED_NOISE_MARGIN <= x_slope.mid.top()
            };
            let is_flat =
                result.value.accuracy() >= FLAT_VALUE_ACCURACY && plan.slope_bits >= plan.bits;
            if result.slope.as_ref().is_some_and(is_useful) || is_flat {
                self.bracket.bits = hint;
                return Ok((plan, result));
            }
            // Only the part of the precision that is lost to cancellation has to grow: by half,
            // and by enough to get away from `f64` precision.
            let more = plan.slope_bits.min(hint) / 2 + 16;
            let ordinary = || planned_bits + ordinary_bits(self.f, self.bracket, 0);
            let bits =
                self.solver.raise_precision(self.f, plan.bits, plan.bits + more, ordinary)?;
            (plan.bits, plan.slope_bits, hint) = (bits, bits, hint + more);
        }
    }

    /// Narrows the bracket around the tangent's zero, if that is provable and worth the work.
    fn try_to_certify(&mut self, tangent: &Tangent, plan: &Plan, target: Bits) -> bool {
        let known = self.curvature.and_then(|known| tangent.relative_curvature(known));
        let ratio = known.or_else(|| {
            self.curvature = Some(self.bound_curvature(tangent, target)?);
            tangent.relative_curvature(self.curvature?)
        });
        self.guess.outlook.note_provable_curvature(ratio, &self.guess.x);
        // A cheap step that is not the last needs no proof: the next one will have its own.
        if plan.goal <= target && self.solver.routes.skips_proof(plan.bits) {
            self.solver.report_route(Route::UnprovedSteps);
            return false;
        }
        let places = plan.goal.min(target + FINAL_SURPLUS);
        self.curvature.is_some_and(|known| tangent.certify(self.bracket, known, places))
    }

    /// A bound on `|f''|` that will serve the later steps too. `None` while the guess is still far
    /// off, or if the bound could never be of use.
    fn bound_curvature(&self, tangent: &Tangent, target: Bits) -> Option<Curvature> {
        let (x, wanted) = (&self.guess.x, tangent.radius().scale(1));
        // The bound is made to hold out to |x|·(1 + 1/d), so that it covers the later guesses too.
        // That makes it less than three times as large.
        let mut margin = x.abs_upper().scale(-ceil_log2(self.f.degree()));
        // Near a root at 0 the correction is as large as x, so that margin would never be enough.
        if self.bracket.low.sign() != self.bracket.high.sign() {
            margin = margin.max(wanted);
        }
        let is_hopeless = self.guess.outlook.is_too_ill_conditioned(target + x.top());
        (wanted <= margin && !is_hopeless)
            .then(|| Curvature::new(self.f.base(), x.abs_upper() + margin))
    }

    /// Takes the signs at the ends of an interval of width `2^-target` around the guess.
    fn check_both_sides(&mut self, target: Bits) -> Result<(), Error> {
        let before = self.solver.observer.map(|_| self.bracket.clone());
        let bits = self.guess.outlook.bits_for_sign(target + GUARD_BITS);
        // This leaves the guess at least a quarter of the width away from each end.
        let low = (&self.guess.x - &Dyadic::power_of_two(-target - 2)).floor(target + 1);
        let mut origin = self.solver.backend.describe(bits);
        for x in [&low + &Dyadic::power_of_two(-target), low] {
            if self.bracket.low < x && x < self.bracket.high {
                let result = self.solver.evaluate(self.f, &x, bits, None)?;
                self.bracket.cut(&x, result.value.sign());
                origin = result.origin;
            }
        }
        self.report(StepKind::Check, before, 0, bits, origin);
        Ok(())
    }

    fn report(
        &self,
        kind: StepKind,
        before: Option<Bracket>,
        aimed_gain: Bits,
        bits: Bits,
        backend: Description,
    ) {
        if let Some(before) = &before {
            let effort = Effort { log_n: aimed_gain.max(1), secant_bits: None, bits, backend };
            self.solver.report_step(self.root, kind, [before, self.bracket], effort);
        }
    }
}
