//! The derivatives of a polynomial in the logarithm of its variable.

use super::floating::Floating;
use crate::backend::{IntervalBackend, Unable};
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, Magnitude, ceil_log2};
use crate::polynomial::{Coefficients, Term};

/// The result of [`IntervalBackend::moments`]: sums over the terms `tᵢ = aᵢxⁱ`, for a positive `x`.
///
/// They are the derivatives of `f(x·eˢ) / e^(center·s)` at `s = 0`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Moments {
    /// Any power up to the degree. The mean of `i`, weighted by `|tᵢ|`, serves best.
    pub center: usize,
    /// `Σ tᵢ·(i - center)ʲ` for `j` from 0 to 7.
    pub signed: [Ball; 8],
    /// An upper bound on `Σ|tᵢ|`.
    pub total: Magnitude,
    /// An upper bound on `Σ|tᵢ|·(i - center)⁸`.
    pub eighth: Magnitude,
}

impl Moments {
    /// Moments with these fields.
    #[inline]
    pub fn new(center: usize, signed: [Ball; 8], total: Magnitude, eighth: Magnitude) -> Self {
        Self { center, signed, total, eighth }
    }
}

/// See [`IntervalBackend::moments`].
pub fn moments<B: IntervalBackend>(
    backend: &B,
    f: &Coefficients,
    x: &Dyadic,
    bits: Bits,
    limits: &Limits,
) -> Result<Moments, Unable> {
    let size = |term: &Term| term.size * x.abs_upper().pow(term.power);
    let sizes: Vec<Magnitude> = f.terms().iter().map(size).collect();
    let weigh = |weight: &dyn Fn(usize) -> Magnitude| {
        f.terms()
            .iter()
            .zip(&sizes)
            .fold(Magnitude::ZERO, |sum, (term, &size)| sum + size * weight(term.power))
    };
    let total = weigh(&|_| Magnitude::ONE);
    if total.is_zero() {
        return Ok(Moments::new(0, Default::default(), total, total));
    }
    let center =
        ((weigh(&Magnitude::from_count) / total).to_f64_up().round() as usize).min(f.degree());
    let eighth = weigh(&|power| Magnitude::from_count(power.abs_diff(center)).pow(8));

    let floating = Floating::new(backend, bits, 7 * ceil_log2(f.degree()));
    let (bits, scale) = (floating.bits, total.ceil_log2());
    let mut sums = vec![backend.enclose(&Ball::ZERO, bits)?; 8];
    floating.for_each_term(f, x, f.degree(), |power, term| {
        if power % 64 == 63 {
            limits.check()?;
        }
        let weight = backend.enclose(&Dyadic::from(power as i64 - center as i64).into(), bits)?;
        let mut term = floating.at_scale(term, scale)?;
        for sum in &mut sums {
            backend.add(sum, &term, bits)?;
            backend.mul(&mut term, &weight, bits)?;
        }
        Ok(())
    })?;
    let mut signed: [Ball; 8] = std::array::from_fn(|j| backend.to_ball(&sums[j]).scale(scale));
    // The sums are of the coefficients' midpoints. Each radius is weighted as its term was.
    for term in f.terms().iter().filter(|term| !term.value.radius.is_zero()) {
        let mut error = term.value.radius * x.abs_upper().pow(term.power);
        for moment in &mut signed {
            moment.radius += error;
            error = error * Magnitude::from_count(term.power.abs_diff(center));
        }
    }
    Ok(Moments::new(center, signed, total, eighth))
}
