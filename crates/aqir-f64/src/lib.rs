//! The hardware float backend of [aqir](https://docs.rs/aqir).
//!
//! An interval is a midpoint and a radius in `f64`. The kernels bound their errors in advance,
//! which lets them run as plain SIMD loops. Each method computes in the processor's default float
//! mode, whatever mode its caller is in.
//!
//! All arguments use one fact. A finite result of `+`, `-`, `*` or `/` is off by at most `U = 2^-53`
//! times the exact result or times itself, plus `2^-1075` if it underflows. A *share* is a relative
//! error.

#![forbid(unsafe_code)]

mod ball;
mod plain;
#[cfg(test)]
mod tests;
mod triangle;
mod values;

use std::cmp::Ordering;

use aqir_core::kernel::{self, Evaluation, Moments};
use aqir_core::{
    Ball, Bits, Coefficients, Description, Dyadic, IntervalBackend, Limits, Precision, Unable,
};
use aqir_words::with_default_floats;
pub use ball::FloatBall;
use ball::TINY;

/// Hardware floats with proved error bounds. Its name is `f64`.
///
/// It has 53 bits, so chain it to another backend with [`Fallback`](aqir_core::Fallback).
#[derive(Clone, Copy, Debug, Default)]
pub struct HardwareFloat;

#[inline]
fn offer(bits: Bits) -> Result<(), Unable> {
    if bits <= 53 { Ok(()) } else { Err(Unable) }
}

impl IntervalBackend for HardwareFloat {
    type Interval = FloatBall;

    #[inline]
    fn describe(&self, _: Bits) -> Description {
        Description::new("f64", Precision::Relative).with_max_bits(53).with_max_exponent(1000)
    }

    #[inline]
    fn enclose(&self, value: &Ball, bits: Bits) -> Result<FloatBall, Unable> {
        offer(bits)?;
        value.to_f64().map(|(mid, radius)| FloatBall { mid, radius }).ok_or(Unable)
    }

    #[inline]
    fn to_ball(&self, x: &FloatBall) -> Ball {
        Ball::from_f64(x.mid, x.radius).expect("a FloatBall is only ever built from finite parts")
    }

    #[inline]
    fn add(&self, x: &mut FloatBall, y: &FloatBall, bits: Bits) -> Result<(), Unable> {
        offer(bits)?;
        *x = with_default_floats(|| x.plus(y))?;
        Ok(())
    }

    #[inline]
    fn sub(&self, x: &mut FloatBall, y: &FloatBall, bits: Bits) -> Result<(), Unable> {
        self.add(x, &FloatBall { mid: -y.mid, ..*y }, bits)
    }

    #[inline]
    fn mul(&self, x: &mut FloatBall, y: &FloatBall, bits: Bits) -> Result<(), Unable> {
        offer(bits)?;
        *x = with_default_floats(|| x.times(y))?;
        Ok(())
    }

    fn div(&self, x: &FloatBall, y: &FloatBall, bits: Bits) -> Result<Option<FloatBall>, Unable> {
        offer(bits)?;
        // Division is rare, and dividing by a small number would magnify an underflow.
        let quotient = self.to_ball(x).divide_relative(&self.to_ball(y), 56);
        quotient.map(|quotient| self.enclose(&quotient, bits)).transpose()
    }

    #[inline]
    fn scale(&self, x: &mut FloatBall, exponent: Bits, bits: Bits) -> Result<(), Unable> {
        offer(bits)?;
        *x = if exponent.abs() <= 1022 {
            // Exact but for underflow. Where TINY is too small to change the radius, the step to
            // the next float covers that.
            let factor = f64::from_bits(((exponent + 1023) as u64) << 52);
            with_default_floats(|| {
                FloatBall::finite(x.mid * factor, (x.radius * factor + TINY).next_up())
            })?
        } else {
            self.enclose(&self.to_ball(x).scale(exponent), bits)?
        };
        Ok(())
    }

    #[inline]
    fn sign(&self, x: &FloatBall) -> Option<Ordering> {
        // The bits of non-negative floats are in their order, and no float mode affects them.
        let (size, radius) = (x.mid.abs().to_bits(), x.radius.to_bits());
        let sign = if x.mid.is_sign_negative() { 0.cmp(&size) } else { size.cmp(&0) };
        (size > radius || radius == 0).then_some(sign)
    }

    /// As the provided kernel, but with one look at the float mode rather than one for each step.
    fn horner(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        bits: Bits,
        limits: &Limits,
    ) -> Result<FloatBall, Unable> {
        offer(bits)?;
        let enclose_all = || f.terms().iter().map(|term| self.enclose(&term.value, bits)).collect();
        let row = f.converted::<Vec<FloatBall>, Unable>(53, enclose_all)?;
        let mut terms = f.terms().iter().zip(row.iter()).rev().peekable();
        let Some((_, &lead)) = terms.next() else { return self.enclose(&Ball::ZERO, bits) };
        let x = self.enclose(&x.clone().into(), bits)?;
        with_default_floats(|| {
            (0..f.degree()).rev().try_fold(lead, |sum, power| {
                if power % 64 == 63 {
                    limits.check()?;
                }
                let due = terms.next_if(|(term, _)| term.power == power);
                let product = sum.times(&x)?;
                due.map_or(Ok(product), |(_, coefficient)| product.plus(coefficient))
            })
        })
    }

    fn evaluate(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        bits: Bits,
        slope_bits: Option<Bits>,
        limits: &Limits,
    ) -> Result<Evaluation, Unable> {
        offer(bits.max(slope_bits.unwrap_or(0)))?;
        let wants_slope = slope_bits.is_some();
        let found = with_default_floats(|| {
            plain::evaluate(f, x, wants_slope).or_else(|| values::evaluate(f, x, wants_slope))
        });
        match found {
            Some((value, slope)) => Ok(Evaluation::new(value, slope, self.describe(bits))),
            None => kernel::evaluate(self, f, x, bits, slope_bits, limits),
        }
    }

    fn moments(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Moments, Unable> {
        offer(bits)?;
        with_default_floats(|| values::moments(f, x))
            .map_or_else(|| kernel::moments(self, f, x, bits, limits), Ok)
    }

    fn taylor_shift(
        &self,
        p: &[FloatBall],
        count: usize,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Vec<FloatBall>, Unable> {
        offer(bits)?;
        with_default_floats(|| triangle::taylor_shift(p, count, limits))
    }

    fn bernstein(
        &self,
        f: &Coefficients,
        low: &Dyadic,
        width: &Dyadic,
        order: usize,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Vec<Ball>, Unable> {
        offer(bits)?;
        with_default_floats(|| plain::bernstein(f, low, width, order))
            .map_or_else(|| kernel::bernstein(self, f, low, width, order, bits, limits), Ok)
    }

    fn subdivide(
        &self,
        row: &[FloatBall],
        weights: [&FloatBall; 2],
        bits: Bits,
        limits: &Limits,
    ) -> Result<[Vec<FloatBall>; 2], Unable> {
        offer(bits)?;
        with_default_floats(|| triangle::subdivide(row, weights, limits))
            .unwrap_or_else(|| kernel::subdivide(self, row, weights, bits, limits))
    }
}
