//! Floating point with an unbounded exponent, on top of any backend.
//!
//! Values are kept near 1 and their scale is kept apart. So fixed point spends no bits on the size
//! of a number, and hardware floats do not overflow. The choice of scales is a heuristic that
//! affects only the width of the results.

use std::marker::PhantomData;
use std::sync::Arc;

use crate::backend::{IntervalBackend, Precision, Unable};
use crate::number::{Ball, Bits, Dyadic, Magnitude};
use crate::polynomial::Coefficients;

/// The interval `value · 2^exponent`.
#[derive(Clone)]
pub(super) struct Float<I> {
    pub(super) value: I,
    pub(super) exponent: Bits,
    /// About how large `value` would be, had nothing cancelled. It stays between 1/4 and 1.
    size: f64,
}

/// A backend at one working precision.
pub(super) struct Floating<'a, B> {
    pub(super) backend: &'a B,
    pub(super) bits: Bits,
}

struct Converted<B: IntervalBackend>(Vec<Float<B::Interval>>, PhantomData<B>);

/// The coefficients of one polynomial, in the order of its terms.
pub(super) struct Row<B: IntervalBackend>(Arc<Converted<B>>);

impl<B: IntervalBackend> std::ops::Deref for Row<B> {
    type Target = [Float<B::Interval>];

    fn deref(&self) -> &Self::Target {
        &self.0.0
    }
}

impl<'a, B: IntervalBackend> Floating<'a, B> {
    /// Fixed point gets `guard` more bits, for values that the caller lets sink below 1, and a few
    /// for those that sink to 1/16 in a product.
    pub(super) fn new(backend: &'a B, bits: Bits, guard: Bits) -> Self {
        let fixed = backend.describe(bits).precision == Precision::Absolute;
        Self { backend, bits: if fixed { bits + guard + 6 } else { bits } }
    }

    #[inline]
    pub(super) fn enclose(
        &self,
        value: &Ball,
        size: Magnitude,
    ) -> Result<Float<B::Interval>, Unable> {
        let (mantissa, exponent) = if size.is_zero() { (1.0, 0) } else { size.parts() };
        let scaled = value.rounded(self.bits + 8 - exponent).scale(-exponent - 1);
        Ok(Float {
            value: self.backend.enclose(&scaled, self.bits)?,
            exponent: exponent + 1,
            size: mantissa / 2.0,
        })
    }

    pub(super) fn point(&self, x: &Dyadic) -> Result<Float<B::Interval>, Unable> {
        self.enclose(&x.clone().into(), x.abs_upper())
    }

    /// Takes an interval at its present scale, however large it is.
    pub(super) fn adopt(value: B::Interval, exponent: Bits) -> Float<B::Interval> {
        Float { value, exponent, size: 1.0 }
    }

    pub(super) fn coefficients(&self, f: &Coefficients) -> Result<Row<B>, Unable> {
        // Whole words let nearby precisions share a conversion.
        let most = self.backend.describe(self.bits).max_bits;
        let finer = Self { bits: ((self.bits + 63) & !63).min(most).max(self.bits), ..*self };
        let convert = || {
            let values = f.terms().iter().map(|term| finer.enclose(&term.value, term.size));
            Ok(Converted(values.collect::<Result<_, _>>()?, PhantomData))
        };
        f.converted(finer.bits, convert).map(Row)
    }

    #[inline]
    pub(super) fn mul(
        &self,
        x: &mut Float<B::Interval>,
        y: &Float<B::Interval>,
    ) -> Result<(), Unable> {
        self.backend.mul(&mut x.value, &y.value, self.bits)?;
        x.exponent += y.exponent;
        x.size *= y.size;
        if x.size < 0.25 {
            self.backend.scale(&mut x.value, 2, self.bits)?;
            x.exponent -= 2;
            x.size *= 4.0;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn product(
        &self,
        x: &Float<B::Interval>,
        y: &Float<B::Interval>,
    ) -> Result<Float<B::Interval>, Unable> {
        let mut result = x.clone();
        self.mul(&mut result, y)?;
        Ok(result)
    }

    pub(super) fn add(
        &self,
        x: &mut Float<B::Interval>,
        mut y: Float<B::Interval>,
    ) -> Result<(), Unable> {
        if x.exponent < y.exponent {
            std::mem::swap(x, &mut y);
        }
        let lag = x.exponent - y.exponent;
        x.size = x.size.max(y.size / f64::from(1 << lag.min(8)));
        self.backend.add(&mut x.value, &self.at_scale(y, x.exponent)?, self.bits)
    }

    /// `x / 2^exponent` as a plain interval.
    #[inline]
    pub(super) fn at_scale(
        &self,
        mut x: Float<B::Interval>,
        exponent: Bits,
    ) -> Result<B::Interval, Unable> {
        if x.exponent != exponent {
            self.backend.scale(&mut x.value, x.exponent - exponent, self.bits)?;
        }
        Ok(x.value)
    }

    pub(super) fn to_ball(&self, x: &Float<B::Interval>) -> Ball {
        self.backend.to_ball(&x.value).scale(x.exponent)
    }

    /// `x ← x · base^exponent`, where `squares` starts with the base and grows as needed.
    #[inline]
    pub(super) fn mul_power(
        &self,
        x: &mut Float<B::Interval>,
        squares: &mut Vec<Float<B::Interval>>,
        exponent: usize,
    ) -> Result<(), Unable> {
        for bit in 0..(usize::BITS - exponent.leading_zeros()) as usize {
            if bit == squares.len() {
                squares.push(self.product(&squares[bit - 1], &squares[bit - 1])?);
            }
            if exponent >> bit & 1 == 1 {
                self.mul(x, &squares[bit])?;
            }
        }
        Ok(())
    }

    /// Calls `visit` with `i` and `mᵢxⁱ` for each term up to the power `last`, where `mᵢ` is the
    /// coefficient's **midpoint**. The caller accounts for the radii.
    pub(super) fn for_each_term(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        last: usize,
        mut visit: impl FnMut(usize, Float<B::Interval>) -> Result<(), Unable>,
    ) -> Result<(), Unable> {
        let (mut power, mut reached) = (self.point(&Dyadic::ONE)?, 0);
        let mut squares = vec![self.point(x)?];
        for term in f.terms().iter().take_while(|term| term.power <= last) {
            self.mul_power(&mut power, &mut squares, term.power - reached)?;
            reached = term.power;
            let mid = &term.value.mid;
            let mut value = match term.value.radius.is_zero() {
                true => self.enclose(&term.value, term.size)?,
                false => self.enclose(&mid.clone().into(), term.size)?,
            };
            self.mul(&mut value, &power)?;
            visit(reached, value)?;
        }
        Ok(())
    }
}
