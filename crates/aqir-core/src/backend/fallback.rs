//! Two backends in a chain.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::{Description, IntervalBackend, Unable};
use crate::backend::kernel::{Evaluation, Moments};
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic};
use crate::polynomial::Coefficients;

/// A backend that works in `A`, and moves to `B` for each operation that `A` is unable to do.
///
/// Operands are carried over, so nothing that was computed is lost.
///
/// ```
/// use aqir_core::{Fallback, IntervalBackend};
///
/// let chain = Fallback(aqir_f64::HardwareFloat, aqir_dyadic::FixedPoint::new());
/// assert_eq!([53, 54].map(|bits| chain.describe(bits).name), ["f64", "dyadic"]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Fallback<A, B>(pub A, pub B);

/// An interval of a [`Fallback`]. It has no public name, so that its form can change.
#[derive(Clone, Debug)]
pub enum Link<A, B> {
    /// Held by the first backend.
    First(A),
    /// Held by the second.
    Second(B),
}

type Chained<A, B> = Link<<A as IntervalBackend>::Interval, <B as IntervalBackend>::Interval>;

impl<A: IntervalBackend, B: IntervalBackend> Fallback<A, B> {
    /// Runs `attempt` unless `A` is known to lack the bits.
    #[inline]
    fn try_first<T>(
        &self,
        bits: Bits,
        attempt: impl FnOnce(&A) -> Result<T, Unable>,
    ) -> Result<T, Unable> {
        if bits <= self.0.describe(bits).max_bits { attempt(&self.0) } else { Err(Unable) }
    }

    fn second<'a>(&self, x: &'a Chained<A, B>, bits: Bits) -> Result<Cow<'a, B::Interval>, Unable> {
        Ok(match x {
            Link::First(x) => Cow::Owned(self.1.enclose(&self.0.to_ball(x), bits)?),
            Link::Second(x) => Cow::Borrowed(x),
        })
    }

    fn all_second(&self, row: &[Chained<A, B>], bits: Bits) -> Result<Vec<B::Interval>, Unable> {
        row.iter().map(|x| Ok(self.second(x, bits)?.into_owned())).collect()
    }

    #[inline]
    fn update(
        &self,
        x: &mut Chained<A, B>,
        bits: Bits,
        in_first: impl FnOnce(&A, &mut A::Interval) -> Result<(), Unable>,
        in_second: impl FnOnce(&B, &mut B::Interval) -> Result<(), Unable>,
    ) -> Result<(), Unable> {
        match x {
            Link::Second(x) => in_second(&self.1, x),
            Link::First(own) => self.try_first(bits, |a| in_first(a, own)).or_else(|Unable| {
                let mut moved = self.second(x, bits)?.into_owned();
                in_second(&self.1, &mut moved)?;
                *x = Link::Second(moved);
                Ok(())
            }),
        }
    }
}

#[inline]
fn first<A, B>(x: &Link<A, B>) -> Result<&A, Unable> {
    if let Link::First(x) = x { Ok(x) } else { Err(Unable) }
}

fn all_first<A: Clone, B>(row: &[Link<A, B>]) -> Result<Vec<A>, Unable> {
    let mut plain = Vec::with_capacity(row.len());
    for x in row {
        plain.push(first(x)?.clone());
    }
    Ok(plain)
}

fn wrap<T, U>(row: Vec<T>, link: impl Fn(T) -> U) -> Vec<U> {
    row.into_iter().map(link).collect()
}

macro_rules! binary {
    ($($name:ident),*) => {$(
        #[inline]
        fn $name(&self, x: &mut Self::Interval, y: &Self::Interval, bits: Bits) -> Result<(), Unable> {
            self.update(x, bits, |a, x| a.$name(x, first(y)?, bits), |b, x| b.$name(x, &*self.second(y, bits)?, bits))
        }
    )*};
}

macro_rules! by_holder {
    ($($name:ident -> $output:ty),*) => {$(
        #[inline]
        fn $name(&self, x: &Self::Interval) -> $output {
            match x {
                Link::First(x) => self.0.$name(x),
                Link::Second(x) => self.1.$name(x),
            }
        }
    )*};
}

impl<A: IntervalBackend, B: IntervalBackend> IntervalBackend for Fallback<A, B> {
    type Interval = Chained<A, B>;

    binary!(add, sub, mul);
    by_holder!(to_ball -> Ball, sign -> Option<Ordering>, origin -> Description);

    #[inline]
    fn describe(&self, bits: Bits) -> Description {
        self.try_first(bits, |a| Ok(a.describe(bits)))
            .unwrap_or_else(|Unable| self.1.describe(bits))
    }

    #[inline]
    fn enclose(&self, value: &Ball, bits: Bits) -> Result<Self::Interval, Unable> {
        self.try_first(bits, |a| a.enclose(value, bits).map(Link::First))
            .or_else(|Unable| self.1.enclose(value, bits).map(Link::Second))
    }

    fn div(
        &self,
        x: &Self::Interval,
        y: &Self::Interval,
        bits: Bits,
    ) -> Result<Option<Self::Interval>, Unable> {
        self.try_first(bits, |a| Ok(a.div(first(x)?, first(y)?, bits)?.map(Link::First))).or_else(
            |Unable| {
                Ok(self
                    .1
                    .div(&*self.second(x, bits)?, &*self.second(y, bits)?, bits)?
                    .map(Link::Second))
            },
        )
    }

    fn scale(&self, x: &mut Self::Interval, exponent: Bits, bits: Bits) -> Result<(), Unable> {
        self.update(x, bits, |a, x| a.scale(x, exponent, bits), |b, x| b.scale(x, exponent, bits))
    }

    fn horner(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Self::Interval, Unable> {
        self.try_first(bits, |a| a.horner(f, x, bits, limits).map(Link::First))
            .or_else(|Unable| self.1.horner(f, x, bits, limits).map(Link::Second))
    }

    fn evaluate(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        bits: Bits,
        slope_bits: Option<Bits>,
        limits: &Limits,
    ) -> Result<Evaluation, Unable> {
        let in_first = |bits: Bits| {
            self.try_first(bits.max(slope_bits.unwrap_or(2)), |a| {
                a.evaluate(f, x, bits, slope_bits, limits)
            })
        };
        in_first(bits).or_else(|Unable| {
            match slope_bits.filter(|&fewer| fewer < bits).map(in_first) {
                // The slope needs fewer bits than the value, so the first link may still supply it.
                Some(Ok(rough)) => Ok(Evaluation {
                    slope: rough.slope,
                    ..self.1.evaluate(f, x, bits, None, limits)?
                }),
                _ => self.1.evaluate(f, x, bits, slope_bits, limits),
            }
        })
    }

    fn evaluate_many(
        &self,
        f: &Coefficients,
        points: &[Dyadic],
        bits: Bits,
        limits: &Limits,
    ) -> Result<Vec<Ball>, Unable> {
        self.try_first(bits, |a| a.evaluate_many(f, points, bits, limits))
            .or_else(|Unable| self.1.evaluate_many(f, points, bits, limits))
    }

    fn moments(
        &self,
        f: &Coefficients,
        x: &Dyadic,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Moments, Unable> {
        self.try_first(bits, |a| a.moments(f, x, bits, limits))
            .or_else(|Unable| self.1.moments(f, x, bits, limits))
    }

    fn taylor_shift(
        &self,
        p: &[Self::Interval],
        count: usize,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Vec<Self::Interval>, Unable> {
        self.try_first(bits, |a| {
            Ok(wrap(a.taylor_shift(&all_first(p)?, count, bits, limits)?, Link::First))
        })
        .or_else(|Unable| {
            Ok(wrap(
                self.1.taylor_shift(&self.all_second(p, bits)?, count, bits, limits)?,
                Link::Second,
            ))
        })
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
        self.try_first(bits, |a| a.bernstein(f, low, width, order, bits, limits))
            .or_else(|Unable| self.1.bernstein(f, low, width, order, bits, limits))
    }

    fn subdivide(
        &self,
        row: &[Self::Interval],
        [u, t]: [&Self::Interval; 2],
        bits: Bits,
        limits: &Limits,
    ) -> Result<[Vec<Self::Interval>; 2], Unable> {
        if let Ok(halves) = self.try_first(bits, |a| {
            a.subdivide(&all_first(row)?, [first(u)?, first(t)?], bits, limits)
        }) {
            return Ok(halves.map(|half| wrap(half, Link::First)));
        }
        let weights = [&*self.second(u, bits)?, &*self.second(t, bits)?];
        Ok(self
            .1
            .subdivide(&self.all_second(row, bits)?, weights, bits, limits)?
            .map(|half| wrap(half, Link::Second)))
    }
}
