//! Laguerre's method, kept inside a bracket. Nothing here has to be right for an answer to be.

use crate::arithmetic::{Precision, power_of_two};
use crate::evaluate::{Taylor, estimate, estimate_by, expand};
use crate::lanes::{Lanes, Vector};
use crate::polynomial::Polynomial;

/// The method is cubic, and so is Halley's. After a step this small and one of Halley's, a Newton
/// step reaches well beyond 53 bits.
const SMALL_STEP: f64 = power_of_two(-4);

/// After this many steps, every other one is a bisection, which cannot stall.
const FREE_STEPS: u32 = 8;

/// Intervals that hold one root each. Spare lanes repeat another.
pub(crate) struct Brackets<L> {
    pub(crate) count: usize,
    pub(crate) low: L,
    pub(crate) high: L,
    pub(crate) guess: L,
    /// Has the sign that the polynomial has above the root.
    pub(crate) at_high: L,
}

impl<L: Lanes> Brackets<L> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new() -> Self {
        let zero = L::splat(0.0);
        Self { count: 0, low: zero, high: zero, guess: zero, at_high: zero }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn push(&mut self, low: f64, high: f64, guess: f64, at_high: f64) {
        let is_taken = L::new([0.0, 1.0, 2.0, 3.0]).below(L::splat(self.count as u8 as f64));
        self.low = is_taken.select(self.low, L::splat(low));
        self.high = is_taken.select(self.high, L::splat(high));
        self.guess = is_taken.select(self.guess, L::splat(guess));
        self.at_high = is_taken.select(self.at_high, L::splat(at_high));
        self.count += 1;
    }
}

/// Approximations to the roots in the brackets.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn converge<L: Lanes, P: Precision<Lanes = L>, const N: usize>(
    polynomial: &Polynomial<'_>,
    brackets: &Brackets<L>,
) -> L {
    laguerre(
        polynomial.degree::<N>(),
        P::IS_DOUBLED,
        brackets,
        #[cfg_attr(optimized, inline(always))]
        |x| {
            if P::IS_DOUBLED {
                with_unit_slope(expand::<L, N>(polynomial, x, true).taylor)
            } else {
                estimate::<L, N>(polynomial, x)
            }
        },
    )
}

/// As [`converge`], with other terms in each lane.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn converge_in_lanes<V: Vector>(terms: &[V], brackets: &Brackets<V>) -> V {
    let degree = terms.len() - 1;
    laguerre(
        degree,
        false,
        brackets,
        #[cfg_attr(optimized, inline(always))]
        |x| {
            estimate_by(
                degree,
                #[cfg_attr(optimized, inline(always))]
                |power| terms[power],
                x,
            )
        },
    )
}

#[cfg_attr(optimized, inline(always))]
fn laguerre<L: Vector>(
    degree: usize,
    is_doubled: bool,
    brackets: &Brackets<L>,
    taylor: impl Fn(L) -> Taylor<L>,
) -> L {
    let Brackets { mut low, mut high, guess: mut x, .. } = *brackets;
    let (n, direction) = (degree as f64, brackets.at_high.sign());
    // Halley's step is in plain floats, which are too coarse for double-doubles.
    let small = if is_doubled { SMALL_STEP * SMALL_STEP * SMALL_STEP } else { SMALL_STEP };
    let mut stride = L::splat(2.0);
    for count in 0..if is_doubled { 100 } else { 20 } {
        let Taylor { value, slope, curve } = taylor(x);
        // Of the method's two steps, this is the one towards the side where the root is.
        let (steepness, bend) = (slope * slope, value * curve);
        let radicand =
            bend.mul_add(L::splat(2.0 * n * (1.0 - n)), steepness.times((n - 1.0) * (n - 1.0)));
        let step = (value ^ direction).times(n) / ((slope ^ direction) + radicand.abs().sqrt());
        let next = x - step;
        let is_close = value.abs().below((x * slope).abs().times(small))
            & bend.abs().below(steepness.times(small))
            & L::splat(0.0).below(slope ^ direction);
        if is_close.all() {
            return if is_doubled { next } else { halley_step(next, taylor(next)) };
        }
        let is_below = (value ^ direction).below(L::splat(0.0));
        (low, high) = (is_below.select(x, low), is_below.select(high, x));
        let may_step = count < FREE_STEPS || count % 2 == 1;
        let is_good =
            if may_step { is_close | (low.below(next) & next.below(high)) } else { is_close };
        if is_good.all() {
            x = next;
        } else {
            x = is_good.select(next, bisect(low, high, x, stride));
            stride = stride + stride;
        }
    }
    x
}

/// One step of Halley's method, which is quicker than Laguerre's close to a root.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn halley<L: Lanes, const N: usize>(polynomial: &Polynomial<'_>, x: L) -> L {
    halley_step(x, estimate::<L, N>(polynomial, x))
}

#[cfg_attr(optimized, inline(always))]
fn halley_step<L: Vector>(x: L, Taylor { value, slope, curve }: Taylor<L>) -> L {
    x - value * slope / (slope * slope - value * curve)
}

/// Scales the polynomial, so that the squares in Laguerre's formula stay in range.
#[cfg_attr(optimized, inline(always))]
fn with_unit_slope<L: Lanes>(Taylor { value, slope, curve }: Taylor<L>) -> Taylor<L> {
    let scale = L::splat(1.0) / slope.abs();
    Taylor { value: value * scale, slope: slope * scale, curve: curve * scale }
}

/// The geometric mean of the ends, of which `x` is one. If the other is zero or infinite, this moves
/// towards it by the factor `stride`. Ends on both sides of zero get their plain mean, if it is finite.
#[cfg_attr(optimized, inline(always))]
fn bisect<L: Vector>(low: L, high: L, x: L, stride: L) -> L {
    let mean = (low * high).sqrt();
    let bounded = mean.below(L::splat(f64::INFINITY)).select(mean ^ x.sign(), x * stride);
    let is_finite = (high - low).below(L::splat(f64::INFINITY));
    let across = is_finite.select((low + high).times(0.5), x * stride.times(-1.0));
    (low * high).below(L::splat(0.0)).select(across, mean.is_zero().select(x / stride, bounded))
}
