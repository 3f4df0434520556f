//! The arithmetic that the algorithms run on.

mod description;
mod fallback;
pub mod kernel;

use std::cmp::Ordering;
use std::fmt::Debug;

pub use description::{Description, Precision, Unable};
pub use fallback::Fallback;
use kernel::{Evaluation, Moments};

use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic};
use crate::polynomial::Coefficients;

/// Interval arithmetic with one promise: **a result contains the exact result for every choice of
/// values from its operands.**
///
/// Eight methods are required. The kernels are built on them, and a backend may override any for
/// speed. The `aqir-conformance` crate checks the promise and each width that is stated here.
///
/// `bits` is the working precision, at least 2; [`Precision`] says what it means. Operands may
/// come from another precision. An operation that is [`Unable`] leaves its operands as they were.
///
/// For the kernels, `d` is the degree, `F(x) = Σ|aᵢ||x|ⁱ`, and "about" allows a small constant
/// factor. Their bounds are for exact coefficients, whose radii add to them. A kernel that runs
/// long should stop when `limits.check()` fails. The functions of [`kernel`] are the provided
/// ones, for an override to fall back on.
///
/// Later versions may add provided methods. `docs/writing-a-backend.md` in the repository walks
/// through a whole backend.
pub trait IntervalBackend: Send + Sync + Sized + 'static {
    /// A closed, bounded, non-empty interval.
    type Interval: Clone + Debug + Send + Sync + 'static;

    /// Describes the backend. A chain describes the link that it tries first at `bits`.
    fn describe(&self, bits: Bits) -> Description;

    /// An interval that contains `value`.
    fn enclose(&self, value: &Ball, bits: Bits) -> Result<Self::Interval, Unable>;

    /// A ball that contains `x`, and is hardly wider.
    fn to_ball(&self, x: &Self::Interval) -> Ball;

    /// `x ← x + y`.
    fn add(&self, x: &mut Self::Interval, y: &Self::Interval, bits: Bits) -> Result<(), Unable>;

    /// `x ← x - y`.
    fn sub(&self, x: &mut Self::Interval, y: &Self::Interval, bits: Bits) -> Result<(), Unable>;

    /// `x ← x · y`.
    fn mul(&self, x: &mut Self::Interval, y: &Self::Interval, bits: Bits) -> Result<(), Unable>;

    /// `x / y`, or `None` if `y` may be zero.
    fn div(
        &self,
        x: &Self::Interval,
        y: &Self::Interval,
        bits: Bits,
    ) -> Result<Option<Self::Interval>, Unable>;

    /// `x ← x · 2^exponent`.
    fn scale(&self, x: &mut Self::Interval, exponent: Bits, bits: Bits) -> Result<(), Unable>;

    /// The sign that all of `x` shares, if there is one. `Equal` means exactly zero.
    fn sign(&self, x: &Self::Interval) -> Option<Ordering> {
        self.to_ball(x).sign()
    }

    /// Describes the link of a chain that produced `x`.
    fn origin(&self, _x: &Self::Interval) -> Description {
        self.describe(2)
    }

    /// The paper's enclosure of `f(x)`: Horner's scheme with every operand and step at `bits`.
    fn horner(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Self::Interval, Unable> {
        kernel::horner(self, f, x, bits, limits)
    }

    /// `f(x)`, with a radius of about `(d+1)·2^-bits·F(x)` whatever the kind of precision. If
    /// `slope_bits` is given, also `x·f'(x) = Σ i·aᵢxⁱ` in the same way.
    fn evaluate(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        bits: Bits,
        slope_bits: Option<Bits>,
        limits: &Limits,
    ) -> Result<Evaluation, Unable> {
        kernel::evaluate(self, f, x, bits, slope_bits, limits)
    }

    /// `f` at all the points, in time nearly linear in their number and the degree. Each radius is
    /// about `(d+1)·2^-bits·F(x)` for the largest `|x|`.
    fn evaluate_many(
        &self,
        f: &Coefficients,
        points: &[Dyadic],
        bits: Bits,
        limits: &Limits,
    ) -> Result<Vec<Ball>, Unable> {
        kernel::evaluate_many(f, points, bits, limits)
    }

    /// The [`Moments`] of `f` at `x`. That of order `j` has a radius of about
    /// `(d+1)^(j+1)·2^-bits·F(x)`.
    fn moments(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Moments, Unable> {
        kernel::moments(self, f, x, bits, limits)
    }

    /// The first `count` coefficients of `p(t + 1)`, from those of `p(t)`, constant term first.
    /// `count` is between 1 and `p.len()`.
    fn taylor_shift(
        &self,
        p: &[Self::Interval],
        count: usize,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Vec<Self::Interval>, Unable> {
        kernel::taylor_shift(self, p, count, bits, limits)
    }

    /// For the terms `cₖtᵏ` of `f(low + width·t)` up to `k = order ≤ d`, the Bernstein coefficients
    /// `bⱼ` on [0, 1], each times `C(order, j)`. The radius of `bⱼ` is about
    /// `(d+1)²·2^-bits·F(|low| + width)`, unless the backend underflows. `width` is positive.
    fn bernstein(
        &self,
        f: &Coefficients,
        low: &Dyadic,
        width: &Dyadic,
        order: usize,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Vec<Ball>, Unable> {
        kernel::bernstein(self, f, low, width, order, bits, limits)
    }

    /// De Casteljau's scheme on a non-empty row: each next row is `weights[0]·bⱼ + weights[1]·bⱼ₊₁`.
    /// Returns the first entry of each row from the top down, and the last from the bottom up.
    /// With the weights `1 - t` and `t`, these are the Bernstein coefficients left and right of `t`.
    fn subdivide(
        &self,
        row: &[Self::Interval],
        weights: [&Self::Interval; 2],
        bits: Bits,
        limits: &Limits,
    ) -> Result<[Vec<Self::Interval>; 2], Unable> {
        kernel::subdivide(self, row, weights, bits, limits)
    }
}
