//! A polynomial at one point.

use std::marker::PhantomData;

use super::floating::{Float, Floating};
use crate::backend::{Description, IntervalBackend, Unable};
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic};
use crate::polynomial::Coefficients;

/// From this precision on, powers of x are tabulated, so that most products have a short
/// coefficient as one factor. Timed on mpfr at degree 100, a table is slower than Horner's scheme
/// at 400 bits, as fast at 800 and faster at 2,000.
const RECTANGULAR_BITS: Bits = 768;

/// The result of [`IntervalBackend::evaluate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// `f(x)`.
    pub value: Ball,
    /// `x·f'(x)`, if it was asked for.
    pub slope: Option<Ball>,
    /// The backend that computed the value.
    pub origin: Description,
}

impl Evaluation {
    /// An evaluation with these fields.
    #[inline]
    pub fn new(value: Ball, slope: Option<Ball>, origin: Description) -> Self {
        Self { value, slope, origin }
    }
}

struct Plain<B: IntervalBackend>(Vec<B::Interval>, PhantomData<B>);

/// See [`IntervalBackend::horner`].
pub fn horner<B: IntervalBackend>(
    backend: &B,
    f: &Coefficients,
    x: &Dyadic,
    bits: Bits,
    limits: &Limits,
) -> Result<B::Interval, Unable> {
    let coefficients = f.converted(bits, || {
        let values = f.terms().iter().map(|term| backend.enclose(&term.value, bits));
        Ok::<_, Unable>(Plain::<B>(values.collect::<Result<_, _>>()?, PhantomData))
    })?;
    let mut terms = f.terms().iter().zip(&coefficients.0).rev().peekable();
    let Some((_, lead)) = terms.next() else { return backend.enclose(&Ball::ZERO, bits) };
    let x = backend.enclose(&x.clone().into(), bits)?;
    let mut sum = lead.clone();
    for power in (0..f.degree()).rev() {
        if power % 64 == 63 {
            limits.check()?;
        }
        backend.mul(&mut sum, &x, bits)?;
        if let Some((_, coefficient)) = terms.next_if(|(term, _)| term.power == power) {
            backend.add(&mut sum, coefficient, bits)?;
        }
    }
    Ok(sum)
}

/// Powers of `y = x^stride`: the first few, and the repeated squares of the next one.
struct Powers<I> {
    stride: usize,
    /// `y, y², …`, one fewer than the block length.
    small: Vec<Float<I>>,
    squares: Vec<Float<I>>,
}

impl<I: Clone> Powers<I> {
    fn new<B: IntervalBackend<Interval = I>>(
        floating: &Floating<'_, B>,
        x: &Dyadic,
        stride: usize,
        block: usize,
        limits: &Limits,
    ) -> Result<Self, Unable> {
        let mut y = floating.point(x)?;
        let mut squares = vec![y.clone()];
        floating.mul_power(&mut y, &mut squares, stride - 1)?;
        let mut small = vec![y];
        for power in 2..=block {
            limits.check()?;
            small.push(floating.product(&small[power / 2 - 1], &small[power - power / 2 - 1])?);
        }
        let squares = small.split_off(block - 1);
        Ok(Self { stride, small, squares })
    }

    /// Rectangular splitting: within a block each coefficient meets a tabulated power, and the
    /// blocks are joined by Horner's scheme. With blocks of one term, that is all there is.
    fn sum<B: IntervalBackend<Interval = I>>(
        &mut self,
        floating: &Floating<'_, B>,
        f: &Coefficients,
        limits: &Limits,
    ) -> Result<Ball, Unable> {
        let block = self.small.len() + 1;
        let mut state: Option<(Float<I>, usize)> = None;
        for (term, coefficient) in f.terms().iter().zip(floating.coefficients(f)?.iter()).rev() {
            let index = term.power / self.stride;
            let part = match index % block {
                0 => coefficient.clone(),
                within => floating.product(&self.small[within - 1], coefficient)?,
            };
            let Some((sum, reached)) = &mut state else {
                state = Some((part, index / block));
                continue;
            };
            if block > 1 {
                limits.check()?;
            }
            floating.mul_power(sum, &mut self.squares, *reached - index / block)?;
            floating.add(sum, part)?;
            *reached = index / block;
        }
        let Some((mut sum, reached)) = state else { return Ok(Ball::ZERO) };
        floating.mul_power(&mut sum, &mut self.squares, reached)?;
        Ok(floating.to_ball(&sum))
    }
}

/// See [`IntervalBackend::evaluate`].
pub fn evaluate<B: IntervalBackend>(
    backend: &B,
    f: &Coefficients,
    x: &Dyadic,
    bits: Bits,
    slope_bits: Option<Bits>,
    limits: &Limits,
) -> Result<Evaluation, Unable> {
    let origin = backend.describe(bits);
    if x.is_zero() {
        let constant = f.terms().first().filter(|term| term.power == 0);
        let value = constant.map_or(Ball::ZERO, |term| term.value.clone());
        return Ok(Evaluation::new(value, slope_bits.map(|_| Ball::ZERO), origin));
    }
    let at = |bits: Bits| Floating::new(backend, bits, 0);
    let side = (f.degree() / f.stride()).isqrt() + 1;
    let block = if bits >= RECTANGULAR_BITS && f.terms().len() > 2 * side { side } else { 1 };
    let mut powers =
        Powers::new(&at(bits.max(slope_bits.unwrap_or(2))), x, f.stride(), block, limits)?;
    // Each sum extends the table of squares at its own precision, so the more precise goes first.
    let early = slope_bits.filter(|&slope_bits| slope_bits > bits);
    let mut slope = early.map(|bits| powers.sum(&at(bits), f.weighted(), limits)).transpose()?;
    let value = powers.sum(&at(bits), f, limits)?;
    if let Some(bits) = slope_bits.filter(|_| early.is_none()) {
        slope = Some(powers.sum(&at(bits), f.weighted(), limits)?);
    }
    Ok(Evaluation::new(value, slope, origin))
}
