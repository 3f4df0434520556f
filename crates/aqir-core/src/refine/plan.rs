//! Choosing the accuracy and working precision of each Newton step. Nothing here affects
//! correctness.
//!
//! An accuracy of `e` bits means an error near `2^-e`. A step takes `e` to `2e - bend`, where the
//! bend is about `log₂|f''/f'|`.

use crate::number::FIRST_BITS;
use crate::{Ball, Bits, Dyadic};

/// How many more bits an evaluation needs than it delivers.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    /// To place the root to an absolute accuracy.
    pub(super) value: Bits,
    /// To give the slope to a relative accuracy.
    pub(super) slope: Bits,
}

impl Loss {
    /// From `f(x)` and `x·f'(x)`, as they came out under `plan`.
    pub(super) fn measure(value: &Ball, slope: &Ball, x: &Dyadic, plan: &Plan) -> Self {
        let slope_loss = (plan.slope_bits - slope.accuracy()).max(0);
        let value_loss = plan.bits + value.radius.ceil_log2() - (slope.mid.top() - x.top());
        // A lucky exact value says nothing about the next one.
        Self { value: value_loss.max(x.top()), slope: slope_loss }
    }
}

/// One evaluation: the accuracy that it is to give the next guess, and its working precisions.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) goal: Bits,
    pub(super) bits: Bits,
    pub(super) slope_bits: Bits,
}

/// What is believed about the guess and the function near it.
pub(super) struct Outlook {
    pub(super) known: Bits,
    pub(super) bend: Bits,
    /// The bend that can be proved from the coefficients' sizes, once the guess is close.
    pub(super) proved_bend: Option<Bits>,
    pub(super) loss: Option<Loss>,
}

impl Outlook {
    /// Whether a step can be certified soon enough to beat two more evaluations for signs.
    pub(super) fn ends_by_bound(&self, target: Bits) -> bool {
        self.proved_bend.is_some_and(|bend| bend <= target)
    }

    /// Whether the proved bend, which exceeds the slope's loss, is sure to be past the target.
    pub(super) fn is_too_ill_conditioned(&self, significant_bits: Bits) -> bool {
        self.loss.is_some_and(|loss| loss.slope > significant_bits + 16)
    }

    /// The working precision for a sign at a distance of `2^-distance` from the root.
    pub(super) fn sign_bits(&self, distance: Bits) -> Bits {
        (distance + self.loss.map_or(0, |loss| loss.value) + 4).max(FIRST_BITS)
    }

    /// The next step of a sequence that is laid out backwards, so that the last lands on `target`
    /// and none is longer than it must be.
    pub(super) fn plan(&self, target: Bits, hint: Bits) -> Plan {
        let before = |goal: Bits, bend: Bits| (goal + bend) / 2 + 3;
        let last = (target + 5).max(self.known);
        let last_bend = if self.ends_by_bound(target) { self.proved_bend } else { None };
        let (mut goal, mut needed) = (last, before(last, last_bend.unwrap_or(self.bend)));
        while needed > self.known && needed < goal {
            (goal, needed) = (needed, before(needed, self.bend));
        }
        // While the bend is still a guess, leave room for a step to do better than expected.
        if self.known - self.bend < 16 {
            goal = goal.max(self.known + 24);
        }
        let Some(loss) = self.loss else {
            return Plan { goal: goal.max(self.known + 40), bits: hint, slope_bits: hint };
        };
        let mut bits = goal + loss.value + 4;
        if goal < last && (1..=8).contains(&(bits - FIRST_BITS)) {
            // That is within the margins.
            bits = FIRST_BITS;
        } else if goal < last
            && self.known - self.bend < FIRST_BITS
            && (1..=goal - self.known - 8).contains(&(bits - FIRST_BITS))
        {
            // The fastest arithmetic still makes headway. Toward a root at 0 it always would, but
            // only linearly.
            (goal, bits) = (goal - (bits - FIRST_BITS), FIRST_BITS);
        } else if bits < FIRST_BITS {
            (goal, bits) = (goal + (FIRST_BITS - bits), FIRST_BITS);
        }
        Plan {
            goal,
            bits,
            slope_bits: (goal - self.known + loss.slope + 6).clamp(FIRST_BITS, bits),
        }
    }
}
