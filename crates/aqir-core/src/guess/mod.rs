//! The heuristic side of Newton's method: where the root seems to be, and how precisely to work.
//!
//! Nothing in this module changes a bracket, so nothing in it can make an answer wrong.

mod estimate;
mod plan;

use estimate::{estimate, survey};
pub(crate) use plan::{FINAL_SURPLUS, Loss, Plan};
use plan::{Outlook, SAFE_LEAD};

use crate::bracket::{Accuracy, Bracket};
use crate::number::{Ball, Bits, Dyadic, FIRST_BITS, Magnitude};
use crate::polynomial::Coefficients;

/// Plain floats can improve on a bracket that is at least this many bits wider than they resolve.
const LEAST_FLOAT_GAIN: Bits = 8;

/// A guess keeps this many bits beyond those that are believed right, in case more are.
const SPARE_PLACES: Bits = 12;

/// Until an evaluation has measured the loss to cancellation, a bracket's precision is believed to
/// serve points of this many significant bits.
const BITS_OF_A_BRACKET_END: Bits = 24;

/// Where a bracket's root seems to be.
pub(crate) struct Guess {
    /// In the closed bracket. It is not zero, because the slope comes as `x·f'(x)`.
    pub(crate) x: Dyadic,
    pub(crate) outlook: Outlook,
    /// The size of the last correction, unless that was lost in rounding errors.
    last_correction: Option<Magnitude>,
    /// The most accuracy that the last step could give, if `x` came from a Newton step.
    last_ceiling: Option<Bits>,
}

/// The point that isolation suggested, or else the middle.
fn starting_point(bracket: &Bracket) -> Dyadic {
    let suggested = bracket.guess.clone().filter(|x| !x.is_zero() && bracket.touches(x));
    suggested.unwrap_or_else(|| bracket.nonzero_middle())
}

/// The best guess at the bracket's root that plain floats can give.
pub(crate) fn float_guess(f: &Coefficients, bracket: &Bracket) -> Option<Dyadic> {
    let improved = estimate(f, bracket, &starting_point(bracket));
    improved.map(|(x, _)| x).or_else(|| bracket.guess.clone())
}

impl Guess {
    /// The guess to start from, improved in plain floats where those are of use.
    pub(crate) fn first(f: &Coefficients, bracket: &Bracket, wanted: Accuracy) -> Self {
        let (x, accuracy) = (starting_point(bracket), -bracket.width().top());
        let is_easy = bracket.bits <= FIRST_BITS;
        let is_wide = accuracy + x.top() < FIRST_BITS - LEAST_FLOAT_GAIN;
        let improved = (is_easy && is_wide).then(|| estimate(f, bracket, &x)).flatten();
        let (x, mut outlook) = improved.unwrap_or_else(|| {
            let outlook = match bracket.shared_bits {
                Some(shared) => Some(Outlook::from_hints(f, &x, accuracy, shared, bracket.bits)),
                None if is_easy && !is_wide => survey(f, &x, accuracy),
                None => None,
            };
            (x, outlook.unwrap_or(Outlook::unexplored(accuracy)))
        });
        outlook.leave_work_for_a_step(wanted.bits_near(&x));
        Self { x, outlook, last_correction: None, last_ceiling: None }
    }

    /// How many of its leading bits are believed right.
    pub(crate) fn significant_bits(&self) -> Bits {
        self.x.top() + self.outlook.accuracy
    }

    /// Whether Newton's method is believed to double its lead from here, at a known cost.
    pub(crate) fn is_converging(&self) -> bool {
        self.outlook.loss.is_some() && self.outlook.lead() >= SAFE_LEAD
    }

    /// Moves to a point that has `accuracy` right bits after the point.
    pub(crate) fn jump_to(&mut self, x: Dyadic, accuracy: Bits) {
        (self.x, self.outlook.accuracy) = (x, accuracy);
        (self.last_correction, self.last_ceiling) = (None, None);
    }

    /// Whether Newton steps seem to have brought it within `2^-accuracy` of the root.
    pub(crate) fn has_reached(&self, accuracy: Bits) -> bool {
        self.last_ceiling.is_some() && self.outlook.accuracy >= accuracy
    }

    /// Whether it has come very near 0, and still has no significant bits.
    pub(crate) fn may_be_zero(&self) -> bool {
        self.outlook.accuracy > 4 * FIRST_BITS && self.significant_bits() < 2
    }

    /// The goal and the precisions of the next step toward an error of `2^-target`.
    pub(crate) fn plan(&self, bracket: &Bracket, target: Bits) -> Plan {
        let longer = (self.significant_bits() - BITS_OF_A_BRACKET_END).max(0);
        self.outlook.plan(target, bracket.bits + longer)
    }

    /// Gives up on Newton's step for now, and bisects.
    pub(crate) fn restart_from_middle(&mut self, bracket: &Bracket) {
        self.x = bracket.nonzero_middle();
        self.outlook.accuracy = -bracket.width().top();
        self.outlook.log_error_constant = self.outlook.accuracy;
        self.last_ceiling = None;
    }

    /// Moves to `next`, the result of a Newton step that aimed for the accuracy `goal`, or to the
    /// middle if that looks better. Returns whether the guess is converging.
    pub(crate) fn follow(
        &mut self,
        bracket: &Bracket,
        next: &Dyadic,
        correction: &Ball,
        goal: Bits,
    ) -> bool {
        let (size, is_noise) = (correction.abs_upper(), correction.accuracy() < 2);
        // The correction measures the error that `x` had.
        let old_accuracy = -size.ceil_log2();
        // Precision, not convergence, set that error if it is within 3 bits of the ceiling.
        let was_held_back =
            is_noise || self.last_ceiling.is_some_and(|ceiling| old_accuracy + 3 >= ceiling);
        let last = std::mem::replace(&mut self.last_correction, (!is_noise).then_some(size));
        // Near a double root corrections only halve, so convergence has to be faster than that.
        let is_converging =
            was_held_back || last.is_none_or(|last| size * Magnitude::from_count(3) <= last);

        let follows_a_step = self.last_ceiling.is_some();
        // A converging sequence is trusted. Any other step has to land in the bracket.
        let is_trusted = is_converging && (is_noise || follows_a_step);
        let is_useful = || is_converging || is_long(size, bracket);
        let is_promising = is_trusted || (lands_inside(bracket, next, size) && is_useful());
        if !is_promising {
            self.restart_from_middle(bracket);
            return false;
        }
        if let Some(last) = last.filter(|_| follows_a_step) {
            self.outlook.note_convergence(-last.ceil_log2(), old_accuracy, was_held_back);
        }
        // A radius is a worst case, and the true error is usually 4 bits or more below it.
        let ceiling = goal.min(4 - correction.radius.ceil_log2());
        self.outlook.note_step(old_accuracy, ceiling);
        self.last_ceiling = Some(ceiling);
        self.move_to(next, ceiling.min(self.outlook.accuracy + SPARE_PLACES) + 2, bracket);
        is_converging
    }

    /// Moves to `next`, cut to `places` bits after the point, and kept in the bracket and off 0.
    fn move_to(&mut self, next: &Dyadic, places: Bits, bracket: &Bracket) {
        let cut = next.floor(places);
        self.x = if cut.is_zero() { Dyadic::power_of_two(-places) } else { cut };
        if self.x < bracket.low {
            self.x = bracket.low.clone();
        } else if self.x > bracket.high {
            self.x = bracket.high.clone();
        }
        if self.x.is_zero() {
            self.x = bracket.nonzero_middle();
        }
    }
}

/// Whether a step of length `size` to `next` ends in the bracket, or overshoots it by at most an
/// eighth of that length. A root very near an end makes every tangent overshoot a little.
fn lands_inside(bracket: &Bracket, next: &Dyadic, size: Magnitude) -> bool {
    let is_slight = |overshoot: Dyadic| overshoot.abs_upper().scale(3) <= size;
    (bracket.low < *next || is_slight(&bracket.low - next))
        && (*next < bracket.high || is_slight(next - &bracket.high))
}

/// Whether a step crosses an eighth of the bracket, and so does about as well as a bisection.
fn is_long(size: Magnitude, bracket: &Bracket) -> bool {
    size.scale(3) >= bracket.width().abs_upper()
}
