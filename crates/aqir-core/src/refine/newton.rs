//! The tuned strategy's Newton steps.
//!
//! The guess moves by heuristics. The bracket changes only through a certified sign, or through
//! the argument at [`Newton::certify`].

use super::estimate::estimate;
use super::plan::{Loss, Outlook, Plan};
use crate::bracket::short_middle;
use crate::kernel::Evaluation;
use crate::number::{FIRST_BITS, ceil_log2};
use crate::{
    Accuracy, Ball, Bits, Bracket, Description, Dyadic, Error, Event, IntervalBackend, Magnitude,
    Polynomial, Solver, Step, StepKind,
};

struct Newton<'a, B> {
    solver: &'a Solver<'a, B>,
    f: &'a Polynomial,
    root: usize,
    bracket: &'a mut Bracket,
    /// The guess: in the closed bracket, and not zero.
    x: Dyadic,
    outlook: Outlook,
    /// The size of the last correction.
    last_size: Option<Magnitude>,
    /// The goal of the last step, if the guess came from one.
    last_goal: Option<Bits>,
    /// A reach, and a bound on `|f''|` from minus that reach to plus it.
    curvature: Option<(Magnitude, Magnitude)>,
}

/// Narrows `bracket` until it meets `accuracy`, or until `patience` steps have not converged.
pub(super) fn run<B: IntervalBackend>(
    solver: &Solver<'_, B>,
    f: &Polynomial,
    root: usize,
    bracket: &mut Bracket,
    accuracy: Accuracy,
    mut patience: Bits,
) -> Result<(), Error> {
    let x = first_guess(bracket);
    bracket.guess = None;
    let known = -bracket.width().top();
    let is_fresh = bracket.bits <= FIRST_BITS && known + x.top() < FIRST_BITS - 8;
    let (x, mut outlook) = is_fresh
        .then(|| estimate(f.base(), bracket, &x))
        .flatten()
        .unwrap_or((x, Outlook { known, bend: known, proved_bend: None, loss: None }));
    // The first step must still have something to add.
    outlook.known = outlook.known.min(accuracy.bits_near(&x).max(outlook.bend + 16));
    let mut newton = Newton {
        solver,
        f,
        root,
        bracket,
        x,
        outlook,
        last_size: None,
        last_goal: None,
        curvature: None,
    };
    // Doubling reaches any precision in 30 steps. The cap ends a slow but steady crawl.
    for _ in 0..patience + 48 {
        let target = accuracy.bits_near(&newton.x);
        let is_close = newton.last_goal.is_some() && newton.outlook.known >= target + 3;
        if is_close && !newton.outlook.ends_by_bound(target) {
            return newton.check_both_sides(target);
        }
        patience -= Bits::from(!newton.step(target)?);
        // No relative accuracy is ever met by a root at 0. The caller knows when to give up.
        let known = newton.outlook.known;
        let hides_zero = matches!(accuracy, Accuracy::Relative(_))
            && known > 4 * FIRST_BITS
            && newton.x.top() < 2 - known;
        if patience == 0 || hides_zero || known >= target - 2 && newton.bracket.meets(accuracy) {
            break;
        }
    }
    Ok(())
}

pub(super) fn first_guess(bracket: &Bracket) -> Dyadic {
    let is_usable = |x: &Dyadic| !x.is_zero() && bracket.low <= *x && *x <= bracket.high;
    bracket.guess.clone().filter(is_usable).unwrap_or_else(|| nonzero_middle(bracket))
}

pub(super) fn nonzero_middle(bracket: &Bracket) -> Dyadic {
    let middle = short_middle(&bracket.low, &bracket.high);
    if middle.is_zero() { bracket.high.clone().scale(-1) } else { middle }
}

impl<B: IntervalBackend> Newton<'_, B> {
    /// One evaluation and what follows from it. Returns whether the guess is converging.
    fn step(&mut self, target: Bits) -> Result<bool, Error> {
        let before = self.solver.observer.map(|_| self.bracket.clone());
        let known = self.outlook.known;
        let (plan, Evaluation { value, slope, origin }) = self.evaluate(target)?;
        self.bracket.cut(&self.x, value.sign());
        // A slope of the wrong sign, or of none, points away from the root.
        let slope = slope.filter(|slope| {
            let rises = slope.mid.sign() == self.x.sign();
            slope.accuracy() >= 2 && rises == self.bracket.low_sign.is_lt()
        });
        let (mut certified, mut converging) = (false, false);
        match slope.and_then(|slope| Some((self.correction(&value, &slope, plan.goal)?, slope))) {
            Some((correction, slope)) => {
                self.outlook.loss = Some(Loss::measure(&value, &slope, &self.x, &plan));
                let next = &self.x - &correction.mid;
                // A cheap step that is not the last needs no proof: the next one will have its own.
                let needs_proof = plan.bits > FIRST_BITS || plan.goal > target;
                let ratio = self.bend_ratio(&correction, &slope, target).filter(|_| needs_proof);
                let grid = plan.goal.min(target + 5);
                certified =
                    ratio.is_some_and(|ratio| self.certify(&next, &correction, ratio, grid));
                converging = self.advance(&next, &correction, plan.goal);
            }
            None => self.bisect(),
        }
        let kind = if certified { StepKind::Newton } else { StepKind::Guess };
        self.report(kind, before, plan.goal - known, plan.bits, origin);
        Ok(converging)
    }

    /// Raises the planned precision until the value or the slope has a sign.
    fn evaluate(&mut self, target: Bits) -> Result<(Plan, Evaluation), Error> {
        let resolution = self.x.top() + self.outlook.known;
        let mut plan = self.outlook.plan(target, self.bracket.bits + (resolution - 24).max(0));
        loop {
            let result = self.solver.evaluate(self.f, &self.x, plan.bits, Some(plan.slope_bits))?;
            let has_slope = result.slope.as_ref().is_some_and(|slope| slope.accuracy() >= 4);
            // Cancellation can make the noise larger than the bracket, and then the step says nothing.
            let resolves =
                |slope: &Ball| result.value.radius.ceil_log2() + resolution + 6 <= slope.mid.top();
            let has_slope = has_slope && result.slope.as_ref().is_some_and(resolves);
            // A clear value beside an unclear slope at the same precision means a flat spot.
            if has_slope || result.value.accuracy() >= 12 && plan.slope_bits >= plan.bits {
                return Ok((plan, result));
            }
            let more = plan.slope_bits.min(self.bracket.bits) / 2 + 16;
            self.bracket.bits += more;
            (plan.bits, plan.slope_bits) = (plan.bits + more, plan.bits + more);
        }
    }

    /// An enclosure of `f(x)/f'(x)`, rounded to a little more than `goal` bits.
    fn correction(&self, value: &Ball, slope: &Ball, goal: Bits) -> Option<Ball> {
        let significant = (goal + 8 + self.x.top() + value.mid.top() - slope.mid.top()).max(64);
        value.multiply_relative(&self.x, significant).divide(slope, goal + 3)
    }

    /// An upper bound on `M/|f'(x)|`, where `|f''| ≤ M` within twice the correction of `x`. `None`
    /// while the guess is still far off, or if the bound could never be of use.
    fn bend_ratio(&mut self, correction: &Ball, slope: &Ball, target: Bits) -> Option<Magnitude> {
        let (size, r) = (self.x.abs_upper(), correction.abs_upper().scale(1));
        if self.curvature.is_none_or(|(reach, _)| size + r > reach) {
            // A reach further out by 1/d changes the bound by a factor under 3.
            let mut margin = size.scale(-ceil_log2(self.f.degree()));
            if self.bracket.low.sign() != self.bracket.high.sign() {
                margin = margin.max(r.scale(1));
            }
            if r.scale(1) > margin || self.outlook.is_too_ill_conditioned(target + self.x.top()) {
                self.outlook.proved_bend = None;
                return None;
            }
            self.curvature = Some((size + margin, self.f.base().curvature(size + margin)));
        }
        let ratio = self.curvature?.1 * size / slope.abs_lower();
        let proved_bend = ratio.ceil_log2().max(-self.x.top().max(0) - 8) + 2;
        self.outlook.proved_bend = Some(proved_bend);
        self.outlook.bend = self.outlook.bend.min(proved_bend);
        Some(ratio)
    }

    /// Narrows the bracket around `next = x - correction.mid`, if `ratio ≥ M/|f'(x)|` allows.
    ///
    /// Let `δ = f(x)/f'(x)`, `r ≥ 2|δ|`, and `|f''| ≤ M` within `r` of `x`. Suppose that
    /// `M·r ≤ |f'(x)|/2`, so that f is monotone there, and put `η = M·r²/|f'(x)| ≤ r/2`. At
    /// `x - δ ± η` the tangent is `±η·f'(x)`, and f differs from it by at most `M·r²/2`, half as
    /// much. So a root lies within `η` of `x - δ`.
    ///
    /// It is the bracket's root. The caller has checked that f' has the direction of the bracket's
    /// sign change, and `x` is in the closed bracket. Were the root beyond an end, that end would
    /// lie between it and `x`, and would have the other end's sign.
    fn certify(&mut self, next: &Dyadic, correction: &Ball, ratio: Magnitude, grid: Bits) -> bool {
        let r = correction.abs_upper().scale(1);
        if ratio * r > Magnitude::power_of_two(-1) {
            return false;
        }
        // The extra unit keeps the root off the new ends.
        let radius = correction.radius + ratio * r * r + Magnitude::power_of_two(-grid);
        let grid = grid.min(3 - radius.ceil_log2());
        let radius = radius.to_dyadic().ceil(grid);
        self.bracket.intersect(&next.floor(grid) - &radius, &next.ceil(grid) + &radius);
        true
    }

    /// Takes `next` as the guess if it is promising. Returns whether the guess is converging.
    fn advance(&mut self, next: &Dyadic, correction: &Ball, goal: Bits) -> bool {
        let (size, is_noise) = (correction.abs_upper(), correction.accuracy() < 2);
        let moved = -size.ceil_log2();
        // A correction as small as the last step could aim for, or as this one can see, is fine.
        let held_back = is_noise || self.last_goal.is_some_and(|last_goal| moved + 3 >= last_goal);
        let last = std::mem::replace(&mut self.last_size, (!is_noise).then_some(size));
        let converging =
            held_back || last.is_none_or(|last| size * Magnitude::from_count(3) <= last);
        // A root very near an end makes the tangent overshoot that end a little every time.
        let is_inside = || {
            let is_slight = |overshoot: Dyadic| overshoot.abs_upper().scale(3) <= size;
            (self.bracket.low < *next || is_slight(&self.bracket.low - next))
                && (*next < self.bracket.high || is_slight(next - &self.bracket.high))
        };
        let stride_fits = || is_inside() && size.scale(3) >= self.bracket.width().abs_upper();
        let may_land = is_noise || self.last_goal.is_some() || is_inside();
        if !(converging && may_land || stride_fits()) {
            self.bisect();
            return false;
        }
        if let Some(last) = last.filter(|_| self.last_goal.is_some()) {
            let bend = -2 * last.ceil_log2() - moved + 1;
            // A step that was held back tells only that the bend is no larger.
            self.outlook.bend = if held_back { bend.min(self.outlook.bend) } else { bend };
        }
        // A radius is a worst case, and the true error is usually some bits below it.
        let reached = goal.min(4 - correction.radius.ceil_log2());
        self.outlook.known = (2 * moved - self.outlook.bend).max(moved).min(reached);
        self.last_goal = Some(reached);
        let grid = reached.min(self.outlook.known + 12) + 2;
        // The slope comes as x·f'(x), so the guess keeps a unit away from 0.
        let x =
            Some(next.floor(grid)).filter(|x| !x.is_zero()).unwrap_or(Dyadic::power_of_two(-grid));
        self.x = if x < self.bracket.low {
            self.bracket.low.clone()
        } else if x > self.bracket.high {
            self.bracket.high.clone()
        } else {
            x
        };
        if self.x.is_zero() {
            self.x = nonzero_middle(self.bracket);
        }
        converging
    }

    fn bisect(&mut self) {
        self.x = nonzero_middle(self.bracket);
        self.outlook.known = -self.bracket.width().top();
        self.outlook.bend = self.outlook.known;
        self.last_goal = None;
    }

    /// Takes the signs at the ends of an interval of width `2^-target` around the guess.
    fn check_both_sides(&mut self, target: Bits) -> Result<(), Error> {
        let before = self.solver.observer.map(|_| self.bracket.clone());
        let bits = self.outlook.sign_bits(target + 3);
        let low = (&self.x - &Dyadic::power_of_two(-target - 2)).floor(target + 1);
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
        log_n: Bits,
        bits: Bits,
        backend: Description,
    ) {
        if let Some(before) = &before {
            let (root, after, log_n) = (self.root, &*self.bracket, log_n.max(1));
            self.solver.report(|| {
                Event::Step(Step {
                    root,
                    kind,
                    before,
                    after,
                    log_n,
                    secant_bits: None,
                    bits,
                    backend,
                })
            });
        }
    }
}
