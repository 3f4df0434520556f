//! The three arithmetics in which a basis is changed: rough, bounded and exact.

use std::ops::{Add, Div, Mul, Sub};

use aqir_float::Ball;

use crate::{Dyadic, RBig};

pub(super) trait Scalar:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// The value of a finite float.
    fn of(x: f64) -> Self;
}

impl Scalar for f64 {
    fn of(x: f64) -> Self {
        x
    }
}

impl Scalar for Ball {
    fn of(x: f64) -> Self {
        x.into()
    }
}

impl Scalar for RBig {
    fn of(x: f64) -> Self {
        Dyadic::from_f64(x).map_or(Self::ZERO, |x| x.to_rational())
    }
}

/// The coefficient of `t^k` is `C(n, k)` times the `k`th forward difference of the Bernstein ones.
pub(super) fn bernstein_to_powers<N: Scalar>(terms: &mut [N]) {
    let (count, mut binomial) = (terms.len(), N::of(1.0));
    for k in 0..count {
        for i in (k + 1..count).rev() {
            terms[i] = terms[i].clone() - terms[i - 1].clone();
        }
        terms[k] = terms[k].clone() * binomial.clone();
        binomial = binomial * N::of((count - 1 - k) as f64) / N::of((k + 1) as f64);
    }
}
