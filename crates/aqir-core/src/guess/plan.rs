//! Choosing the goal and the working precision of each Newton step.
//!
//! An accuracy of `e` bits means an error near `2^-e`. A Newton step squares the error and
//! multiplies it by the asymptotic error constant `K = |f''/2f'|`. So it takes the accuracy `e` to
//! `2e - log₂ K`, and converges only if `e` exceeds `log₂ K`. That excess is called its lead.

use crate::bracket::SPARE_BITS;
use crate::number::{Ball, Bits, Dyadic, FIRST_BITS, Magnitude, ceil_log2};
use crate::polynomial::Coefficients;

/// The last step aims this far past the target, to leave room for its proof's error terms.
pub(crate) const FINAL_SURPLUS: Bits = 5;

/// Each earlier step aims this much higher than its successor needs.
const STEP_SURPLUS: Bits = 3;

/// Working precision beyond what the measured loss demands, for a value and for a slope.
const VALUE_GUARD: Bits = 4;
const SLOPE_GUARD: Bits = 6;

/// With a smaller lead than this, convergence has hardly begun and `K` is only a rough guess.
pub(super) const SAFE_LEAD: Bits = 16;

/// How far a step may go beyond what is predicted, while `K` is rough and while the loss is unknown.
const ROUGH_GAIN: Bits = 24;
const UNMEASURED_GAIN: Bits = 40;

/// A step is held to `f64` precision, which is much the fastest, if it then misses its goal by
/// at most this many bits, or still gains this many.
const FIRST_PRECISION_MARGIN: Bits = 8;

/// How many more bits an evaluation needs than it delivers.
#[derive(Clone, Copy)]
pub(crate) struct Loss {
    /// To place the root to an absolute accuracy.
    pub(super) value: Bits,
    /// To give the slope to a relative accuracy.
    pub(super) slope: Bits,
}

impl Loss {
    /// From `f(x)` and `x·f'(x)`, as they came out under `plan`.
    pub(crate) fn measure(value: &Ball, x_slope: &Ball, x: &Dyadic, plan: &Plan) -> Self {
        let slope_loss = (plan.slope_bits - x_slope.accuracy()).max(0);
        let value_loss = plan.bits + value.radius.ceil_log2() - (x_slope.mid.top() - x.top());
        // A value that happened to be exact says nothing about the next one.
        Self { value: value_loss.max(x.top()), slope: slope_loss }
    }
}

/// One evaluation: the accuracy that it is to give the next guess, and its working precisions.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) goal: Bits,
    pub(crate) bits: Bits,
    pub(crate) slope_bits: Bits,
}

/// What is believed about the guess, and about the function near it.
pub(crate) struct Outlook {
    /// The guess is believed to be within `2^-accuracy` of the root, whatever the size of that.
    pub(crate) accuracy: Bits,
    /// `log₂ K`, as the steps so far suggest.
    pub(crate) log_error_constant: Bits,
    /// The bound on `log₂ K` that a certified step has to use. It comes from the coefficients'
    /// sizes, so it can be far larger.
    pub(super) provable_log_error_constant: Option<Bits>,
    pub(crate) loss: Option<Loss>,
}

impl Outlook {
    /// Nothing is known but the accuracy, which is taken to give no lead.
    pub(super) fn unexplored(accuracy: Bits) -> Self {
        Self {
            accuracy,
            log_error_constant: accuracy,
            provable_log_error_constant: None,
            loss: None,
        }
    }

    /// From the hints that isolation left in a narrow bracket around `x`: how many leading bits the
    /// root shares with its neighbour, and the precision that signs needed.
    pub(super) fn from_hints(
        f: &Coefficients,
        x: &Dyadic,
        accuracy: Bits,
        shared_bits: Bits,
        bracket_bits: Bits,
    ) -> Self {
        // Each derivative of the terms' sizes is up to d/x times the one before.
        let (lost, log_degree) = (bracket_bits - SPARE_BITS + 2, ceil_log2(f.degree()));
        Self {
            accuracy,
            log_error_constant: shared_bits - x.top(),
            provable_log_error_constant: Some(lost + 2 * log_degree - x.top()),
            loss: Some(Loss { value: lost + x.top(), slope: lost + log_degree }),
        }
    }

    /// How many more bits an evaluation needs than it places the root to, if that has been seen.
    pub(crate) fn value_loss(&self) -> Option<Bits> {
        self.loss.map(|loss| loss.value)
    }

    pub(super) fn lead(&self) -> Bits {
        self.accuracy - self.log_error_constant
    }

    /// Understates a first guess that is better than the target. It has no proof yet, and the step
    /// that gives one should not work to more bits than were asked for.
    pub(super) fn leave_work_for_a_step(&mut self, target: Bits) {
        self.accuracy = self.accuracy.min(target.max(self.log_error_constant + SAFE_LEAD));
    }

    /// Learns `K` from a step that took the accuracy `before` to `after`. A step that its working
    /// precision held back tells only that `K` is no larger.
    pub(super) fn note_convergence(&mut self, before: Bits, after: Bits, was_held_back: bool) {
        let seen = 2 * before - after + 1;
        self.log_error_constant =
            if was_held_back { seen.min(self.log_error_constant) } else { seen };
    }

    /// Predicts the accuracy after a step from the accuracy `before`, which precision caps.
    pub(super) fn note_step(&mut self, before: Bits, ceiling: Bits) {
        self.accuracy = (2 * before - self.log_error_constant).max(before).min(ceiling);
    }

    /// Learns from a proved bound on `|f''/f'|` near `x`, or from the lack of one.
    pub(crate) fn note_provable_curvature(&mut self, bound: Option<Magnitude>, x: &Dyadic) {
        // The proof's error is the bound times the square of twice the correction: 2 bits more. A
        // linear polynomial's bound is zero, so a floor keeps the plan's numbers in range.
        let floor = -x.top().max(0) - 8;
        self.provable_log_error_constant = bound.map(|bound| bound.ceil_log2().max(floor) + 2);
        if let Some(provable) = self.provable_log_error_constant {
            self.log_error_constant = self.log_error_constant.min(provable);
        }
    }

    /// Whether a Newton step can be certified by the time it reaches `target`. If not, the signs
    /// on both sides of the finished guess are cheaper.
    pub(crate) fn can_certify(&self, target: Bits) -> bool {
        self.provable_log_error_constant.is_some_and(|provable| provable <= target)
    }

    /// Whether [`can_certify`](Self::can_certify) is sure to stay false. The bound on f'' ignores
    /// cancellation, so the provable `K` is about as large as the slope's loss.
    pub(crate) fn is_too_ill_conditioned(&self, significant_bits: Bits) -> bool {
        self.loss.is_some_and(|loss| loss.slope > significant_bits + SAFE_LEAD)
    }

    /// The working precision for a sign at a distance of `2^-distance` from the root.
    pub(crate) fn bits_for_sign(&self, distance: Bits) -> Bits {
        (distance + self.loss.map_or(0, |loss| loss.value) + VALUE_GUARD).max(FIRST_BITS)
    }

    /// The next step toward `target`. `unmeasured_bits` serve until a loss has been measured.
    pub(super) fn plan(&self, target: Bits, unmeasured_bits: Bits) -> Plan {
        let final_goal = (target + FINAL_SURPLUS).max(self.accuracy);
        let goal = self.next_goal(target, final_goal);
        let Some(loss) = self.loss else {
            let goal = goal.max(self.accuracy + UNMEASURED_GAIN);
            return Plan { goal, bits: unmeasured_bits, slope_bits: unmeasured_bits };
        };
        let (goal, bits) =
            self.favour_first_precision(goal, goal + loss.value + VALUE_GUARD, final_goal);
        // The slope needs only as many right bits as the step gains.
        let slope_bits = goal - self.accuracy + loss.slope + SLOPE_GUARD;
        Plan { goal, bits, slope_bits: slope_bits.clamp(FIRST_BITS, bits) }
    }

    /// Lays out the goals backwards from the final one, each what its successor needs to start
    /// from, and returns the highest that is within reach. So no step is longer than it must be.
    fn next_goal(&self, target: Bits, final_goal: Bits) -> Bits {
        let needed_for = |goal: Bits, log_k: Bits| (goal + log_k) / 2 + STEP_SURPLUS;
        let provable = self.provable_log_error_constant.filter(|_| self.can_certify(target));
        let mut goal = final_goal;
        let mut needed = needed_for(goal, provable.unwrap_or(self.log_error_constant));
        while self.accuracy < needed && needed < goal {
            (goal, needed) = (needed, needed_for(needed, self.log_error_constant));
        }
        if self.lead() < SAFE_LEAD { goal.max(self.accuracy + ROUGH_GAIN) } else { goal }
    }

    /// Adjusts a goal and its working precision, so that `f64` precision is used to the full.
    fn favour_first_precision(&self, goal: Bits, bits: Bits, final_goal: Bits) -> (Bits, Bits) {
        let excess = bits - FIRST_BITS;
        let (is_final, gain_left) = (goal >= final_goal, goal - excess - self.accuracy);
        // Toward a root at 0 `f64` precision would always gain bits, but only linearly.
        let still_gains = gain_left >= FIRST_PRECISION_MARGIN && self.lead() < FIRST_BITS;
        if excess <= 0 {
            (goal - excess, FIRST_BITS)
        } else if !is_final && excess <= FIRST_PRECISION_MARGIN {
            // The surpluses and guards cover that much.
            (goal, FIRST_BITS)
        } else if !is_final && still_gains {
            (goal - excess, FIRST_BITS)
        } else {
            (goal, bits)
        }
    }
}
