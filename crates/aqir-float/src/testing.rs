//! Exact arithmetic and random numbers for this crate's tests.

use std::vec::Vec;

use dashu_ratio::Relaxed;
use fastrand::Rng;

use crate::arithmetic::{U, power_of_two};
use crate::array::Array;
use crate::lanes::Lanes;
use crate::polynomial::Coefficients;

pub(crate) type Exact = Relaxed;
pub(crate) type Fused = Array<true>;

pub(crate) fn exact(x: f64) -> Exact {
    Exact::try_from(x).unwrap()
}

pub(crate) fn abs(x: Exact) -> Exact {
    if x < Exact::ZERO { -x } else { x }
}

pub(crate) fn first<L: Lanes>(lanes: L) -> f64 {
    lanes.lanes()[0]
}

pub(crate) fn is_set<L: Lanes>(mask: L) -> bool {
    mask.bits() & 1 == 1
}

pub(crate) fn either_sign(rng: &mut Rng) -> f64 {
    if rng.bool() { 1.0 } else { -1.0 }
}

/// A float of either sign with all its bits random, from `2^exponent` to twice that.
pub(crate) fn float(rng: &mut Rng, exponent: i64) -> f64 {
    let half = exponent / 2;
    either_sign(rng) * (1.0 + rng.f64()) * power_of_two(half) * power_of_two(exponent - half)
}

/// Coefficients of about `2^exponent`, and those of a polynomial that is as far from them as allowed.
pub(crate) fn coefficients(
    rng: &mut Rng,
    degree: usize,
    exponent: i64,
) -> (Coefficients, Vec<Exact>) {
    let (mut stored, has_low_parts) = (Coefficients::zeros(degree + 1), rng.bool());
    let uncertainty = [0.0, 0.0, power_of_two(-80), power_of_two(-40)][rng.usize(..4)];
    stored.uncertainty = stored.uncertainty.max(uncertainty);
    let truth = (0..=degree).map(|power| {
        let high = float(rng, exponent);
        let low = if has_low_parts { float(rng, -1) * U * high } else { 0.0 };
        let low = if low.is_normal() { low } else { 0.0 };
        (stored.high[power], stored.low[power]) = (high, low);
        exact(high) + exact(low) + exact(high) * exact(either_sign(rng) * uncertainty)
    });
    let truth = truth.collect();
    (stored, truth)
}

/// The coefficients of `p(x + by)`.
pub(crate) fn shifted(p: &[Exact], by: &Exact) -> Vec<Exact> {
    let mut terms = p.to_vec();
    for done in 1..terms.len() {
        for power in (done..terms.len()).rev() {
            terms[power - 1] = &terms[power - 1] + &terms[power] * by;
        }
    }
    terms
}

pub(crate) fn value_at(p: &[Exact], x: &Exact) -> Exact {
    p.iter().rev().fold(Exact::ZERO, |sum, a| sum * x + a)
}
