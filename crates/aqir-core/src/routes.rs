//! Which route the core takes. These choices are heuristics: each route has its own proof.
//!
//! V is the number of sign changes among the coefficients, which bounds the roots on a half-line.
//! The cutoffs were measured with aqir_timer, unless they say otherwise.
//!
//! | route | when it applies | what proves its result | falls back on |
//! | --- | --- | --- | --- |
//! | `RationalRoots` | integers, degree ≥ 20, 53 bits have stalled, and many roots modulo three primes | exact division | the routes below, for the quotient |
//! | `Shift` | dense integers, degree ≥ 5, and roots that crowd, or spread off the axis, so that 32 bits cancel at their mean | the shift is exact | the unshifted polynomial |
//! | `Binomial` | a·xᵏ + b with integers and k ≥ 8 | signs at both ends, in 127-bit floats rounded outward | `PowerOfX` |
//! | `PowerOfX` | f(x) = g(xᵏ) | k-th roots rounded outward into root-free room, or signs at the new ends | f itself |
//! | `EndSigns` | V ≤ 1, also counting from a sparser multiple | Descartes' rule on the coefficients | |
//! | `Models` | a fixed-point backend, dense, degree ≥ 25, V ≥ 8, and 20 bits cancel (from degree 256, nearly all 53) | each model's bound on what it leaves out | `Taylor`, `Descartes` |
//! | `SignChanges` | V ≥ 16, no range, and coefficients that suggest only real roots | V sign changes | `Descartes` |
//! | `Taylor` | degree ≥ 100 | a bound on the eighth derivative | `Descartes` |
//! | `Cluster` | three bisections in a row separate nothing | Descartes' rule on both flanks | `Descartes` |
//! | `Descartes` | always | the sign changes of Bernstein coefficients | |
//! | `Formula` | integer binomials and quadratics | a bound on the rest of the binomial series | `Newton` |
//! | `LockStep` | hundreds of roots, and coefficients as long as the accuracy | signs, as in `Aqir` | |
//! | `Mirror` | an even polynomial | symmetry | refining both sides |
//! | `Ladder` | integers, not sparse, up to eight roots at once: from 170 to 2,000 bits for one, and 21,000 for five | a bound on the fixed-point error, the last step's residual, and a bound on f″ | `Newton` |
//! | `UnprovedSteps` | a Newton step of up to 4,000 bits that is not the last | nothing: it moves only the guess | `Newton` |
//! | `Newton` | the strategy `tuned` | a bound on f″, or two signs | `Aqir` |
//! | `Aqir` | always | signs on a grid around the secant's zero | |

use crate::backend::Precision;
use crate::number::{Bits, Dyadic, FIRST_BITS, ceil_log2};
use crate::polynomial::{Polynomial, Term};
use crate::switches::{Route, Routes};

/// The guess at whether many roots are rational is meant for degrees from this on.
const RATIONAL_DEGREE: usize = 20;

/// Below this degree, Descartes' rule separates crowded roots about as fast without a shift. At
/// degree 7, the shift already makes isolation three times as fast.
const SHIFT_DEGREE: usize = 5;

/// With a smaller loss at the mean, enough of the 53 bits are left. 20 does as well.
const SHIFT_LOSS: Bits = 32;

/// From this power on, Newton's method on `a·xᵏ + b` needs several steps to find its footing.
const BINOMIAL_POWER: usize = 8;

/// With a lower degree, fewer possible roots or a smaller loss, the other routes need little extra
/// precision.
const MODEL_DEGREE: usize = 25;
const MODEL_ROOTS: usize = 8;
const MODEL_LOSS: Bits = 20;

/// A model of one octave costs time cubic in the degree. From this degree on, models are used only
/// up to the last octave in which `f64` precision fails outright.
pub(crate) const COSTLY_MODEL_DEGREE: usize = 256;

/// Each octave needs a model, as long as the highest power that matters there. Where these lengths
/// add up to more than so many times the degree, the roots are far apart and sampling is faster.
const MODEL_OCTAVES: Bits = 24;

/// A value with fewer right bits is too noisy for a Taylor form to split at.
pub(crate) const TAYLOR_ACCURACY: Bits = 10;

/// On the classical orthogonal polynomials, Descartes' rule is faster than sampling at 8 roots, and
/// the two are level from 12 to 32.
const SAMPLED_ROOTS: usize = 16;

/// A piece costs Taylor forms O(d), and Descartes' rule O(d²). On random polynomials they take 1.5
/// times as long as the rule at degree 64, and as long near degree 128.
const TAYLOR_DEGREE: usize = 100;

/// So many bisections in a row that leave all roots on one side suggest a cluster. 2 or 5 do as well.
const CLUSTER_STREAK: u32 = 3;

/// Product and remainder trees beat one root at a time only when this many coefficients are about
/// as long as the accuracy, at this accuracy or more. A lower accuracy takes proportionally more
/// coefficients. The `multipoint` command of aqir-bench measures both.
const TREE_TERMS: Bits = 512;
const TREE_BITS: Bits = 60_000;

/// The trees hold some tens of times the degree times the precision. This keeps them near 2 GiB.
const TREE_DEGREE_TIMES_BITS: Bits = 1 << 29;

/// Up to so many places, the ladder takes even a sparse polynomial.
const LADDER_PLACES: usize = 64;

/// Below this accuracy, one step finishes a root.
const LONE_LADDER_BITS: Bits = 170;

/// The ladder's products are quadratic, and cost the same for one busy lane as for all. It is faster
/// than one root at a time up to these precisions: for 1 to 4 and more busy lanes, and without SIMD.
const LADDER_BITS: [Bits; 5] = [2000, 4000, 8000, 14_000, 21_000];
const SCALAR_LADDER_BITS: Bits = 2500;

/// So many needless bits cost the ladder less than it gains at any precision.
const LADDER_EXCESS: Bits = 700;

/// Up to this precision, a proof is a good part of a Newton step's time.
const UNPROVED_BITS: Bits = 4000;

/// A solver of its own takes no route that would surprise its caller. One splits a square-free
/// polynomial into factors, and the others work outside the backend.
pub(crate) const OF_A_PLAIN_SOLVER: Routes =
    Routes::ALL.without(Route::RationalRoots).without(Route::Formula).without(Route::Ladder);

fn is_dense(f: &Polynomial) -> bool {
    2 * f.base().terms().len() > f.degree()
}

impl Routes {
    pub(crate) fn splits_off_rationals(self, degree: usize, has_many: impl Fn() -> bool) -> bool {
        degree > 1 && self.takes(Route::RationalRoots, || degree >= RATIONAL_DEGREE && has_many())
    }

    pub(crate) fn may_shift(self, f: &Polynomial, is_crowded: impl Fn() -> bool) -> bool {
        self.takes(Route::Shift, || f.degree() >= SHIFT_DEGREE && is_dense(f) && is_crowded())
    }

    pub(crate) fn shifts_at(self, loss: Bits) -> bool {
        self.takes(Route::Shift, || loss >= SHIFT_LOSS)
    }

    pub(crate) fn solves_binomial(self, power: usize) -> bool {
        self.takes(Route::Binomial, || power >= BINOMIAL_POWER)
    }

    /// The `k` for which to isolate the roots of g, where `f(x) = g(xᵏ)`.
    pub(crate) fn stride(self, f: &Polynomial) -> usize {
        if self.allows(Route::PowerOfX) { f.stride() } else { 1 }
    }

    /// Whether models suit at most `roots` roots between two positive numbers, if f is noisy there.
    pub(crate) fn may_model(
        self,
        precision: Precision,
        f: &Polynomial,
        roots: usize,
        [low, high]: [&Dyadic; 2],
    ) -> bool {
        let degree = f.degree();
        let largest_term = |x: &Dyadic| {
            let size = |term: &Term| term.size.ceil_log2() + x.top() * term.power as Bits;
            f.base().terms().iter().map(size).max().unwrap_or(0)
        };
        // The interval must have room for many roots, but not for many more octaves.
        let pays = || {
            (roots >= MODEL_ROOTS && degree >= MODEL_DEGREE && is_dense(f))
                && (high - low).top() + ceil_log2(degree / MODEL_ROOTS) >= high.top()
                && high.top() - low.top() <= 2 * degree as Bits
                && largest_term(high) - largest_term(low) <= MODEL_OCTAVES * degree as Bits
        };
        // Models do their own fixed-point arithmetic. Whoever chose a floating-point backend is to
        // get that arithmetic throughout.
        precision == Precision::Absolute && self.takes(Route::Models, pays)
    }

    /// Whether a value that has `accuracy` right bits at `f64` precision calls for models.
    pub(crate) fn models_at(self, degree: usize, accuracy: Bits) -> bool {
        self.takes(Route::Models, || match degree {
            COSTLY_MODEL_DEGREE.. => accuracy < TAYLOR_ACCURACY,
            _ => accuracy < FIRST_BITS - ceil_log2(degree) - MODEL_LOSS,
        })
    }

    pub(crate) fn samples(self, roots: usize, may_find_all: impl Fn() -> bool) -> bool {
        self.takes(Route::SignChanges, || roots >= SAMPLED_ROOTS && may_find_all())
    }

    pub(crate) fn tries_taylor_forms(self, degree: usize) -> bool {
        self.takes(Route::Taylor, || degree >= TAYLOR_DEGREE)
    }

    pub(crate) fn closes_in(self, streak: u32) -> bool {
        self.takes(Route::Cluster, || streak >= CLUSTER_STREAK)
    }

    /// The trees need about d guard bits, so the accuracy must be well above d. They cost the same
    /// for few roots or few terms, so most roots must be wanted, and f must be no polynomial in a
    /// power of x. A coefficient is long if it is inexact, or has nearly as many bits as the accuracy.
    pub(crate) fn refines_in_lock_step(self, f: &Polynomial, roots: usize, bits: Bits) -> bool {
        let degree = f.degree() as Bits;
        let is_large = |terms: Bits| terms * bits.min(TREE_BITS) >= TREE_TERMS * TREE_BITS;
        let is_long = |term: &&Term| {
            !term.value.radius.is_zero() || term.value.mid.length() >= bits - bits / 8
        };
        self.takes(Route::LockStep, || {
            is_large(degree)
                && (8 * degree..=TREE_DEGREE_TIMES_BITS / degree).contains(&bits)
                && 4 * roots >= 3 * f.degree()
                && f.stride() == 1
                && is_large(f.base().terms().iter().filter(is_long).count() as Bits)
        })
    }

    /// The ladder pays for every place between the terms, and is slow to set up for one step of one root.
    pub(crate) fn may_climb(self, f: &Polynomial, roots: usize, bits: Bits) -> bool {
        let places = f.degree() / f.stride();
        let pays = |terms: &[Term]| {
            places <= LADDER_PLACES.max(4 * terms.len()) && (roots > 1 || bits >= LONE_LADDER_BITS)
        };
        f.integer_terms().is_some_and(|terms| {
            places > 0 && self.allows(Route::Newton) && self.takes(Route::Ladder, || pays(terms))
        })
    }

    /// The most bits to which so many roots climb together, on a unit with `width` lanes.
    pub(crate) fn ladder_height(self, roots: usize, width: usize) -> Bits {
        let busy = roots.div_ceil(roots.div_ceil(width));
        let height = match width {
            1 => SCALAR_LADDER_BITS,
            _ => LADDER_BITS[(busy - 1).min(LADDER_BITS.len() - 1)],
        };
        if self.forces(Route::Ladder) { LADDER_BITS[LADDER_BITS.len() - 1] } else { height }
    }

    /// Whether a root climbs to `goal` bits although fixed point needs `excess` more for it.
    pub(crate) fn climbs_despite(self, excess: Bits, goal: Bits) -> bool {
        self.takes(Route::Ladder, || excess <= LADDER_EXCESS.max(goal / 2))
    }

    pub(crate) fn skips_proof(self, bits: Bits) -> bool {
        self.takes(Route::UnprovedSteps, || bits <= UNPROVED_BITS)
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;

    #[test]
    fn the_trees_are_chosen_only_for_many_roots_and_long_coefficients() {
        let are_chosen = |terms, length: usize, roots, bits| {
            let f = Polynomial::from_integers(vec![IBig::ONE << length; terms]).unwrap();
            Routes::ALL.refines_in_lock_step(&f, roots, bits)
        };
        assert!(are_chosen(600, 64_000, 599, 64_100));
        assert!(!are_chosen(600, 64_000, 100, 64_000));
        assert!(!are_chosen(600, 64_000, 599, 16_000));
        assert!(!are_chosen(600, 1000, 599, 64_000));
        assert!(!are_chosen(300, 64_000, 299, 64_000));
    }
}
