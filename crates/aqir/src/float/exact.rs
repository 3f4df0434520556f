//! The last tier, which also names the fault in any input that is not valid.

use aqir_core::Limits;
use aqir_float::{Basis, Query, Range, Root, Roots};
use aqir_words::with_default_floats;

use crate::error::{Error, Result};
use crate::{Dyadic, IBig, Options, Polynomial};

/// The most bits in all the coefficients of a converted polynomial, which is 1 GiB.
const MAX_BITS: i64 = 1 << 33;

/// Answers `query` with the exact solver alone, and with no limit on time.
#[cold]
pub fn exact_roots(query: &Query<'_>) -> Result<Roots> {
    exact_roots_with(query, &Options::new())
}

/// As [`exact_roots`], within the limits of `options`. A timeout is for the whole call.
#[cold]
pub fn exact_roots_with(query: &Query<'_>, options: &Options) -> Result<Roots> {
    exact_roots_at(query, 0.0, options)
}

/// As [`exact_roots_with`], where the polynomial equals `level`. Only powers may have a level.
#[cold]
pub(super) fn exact_roots_at(query: &Query<'_>, level: f64, options: &Options) -> Result<Roots> {
    solve(
        &|limits| minus(polynomial(query, limits)?, level),
        query.range,
        query.only_the_first,
        options,
    )
}

pub(super) fn check_level(level: f64) -> Result<()> {
    if level.is_finite() {
        return Ok(());
    }
    Err(Error::invalid(format!("the level is {level}, and has to be finite")))
}

/// A polynomial less a level.
pub(super) fn minus(polynomial: Polynomial, level: f64) -> Result<Polynomial> {
    check_level(level)?;
    Ok(if level == 0.0 { polynomial } else { polynomial - level })
}

/// The rounded roots of the polynomial that `build` makes within the limits.
pub(super) fn solve(
    build: &dyn Fn(&Limits) -> Result<Polynomial>,
    range: Range,
    only_the_first: bool,
    options: &Options,
) -> Result<Roots> {
    with_default_floats(|| {
        let limits = options.start()?.limits;
        limits.check()?;
        // The quick tiers have declined, so the solve need not start from them again.
        let mut options = options.clone().without_floats().range(range.low, range.high);
        if let Some(deadline) = limits.deadline() {
            options = options.deadline(deadline);
        }
        let mut roots = Roots::empty();
        for root in build(&limits)?.roots_with(&options)? {
            limits.check()?;
            let value = root.to_f64()?;
            let rounded = Root::new(value, root.compare_to(value)?, root.multiplicity());
            // The exact solver's ranges are closed.
            if range.contains(&rounded) {
                roots.push(rounded);
                if only_the_first {
                    break;
                }
            }
        }
        Ok(roots)
    })
}

fn polynomial(query: &Query<'_>, limits: &Limits) -> Result<Polynomial> {
    let coefficients = query.coefficients.iter().copied();
    match query.basis {
        Basis::Ascending => Polynomial::from_ascending(coefficients),
        Basis::Descending => Polynomial::from_descending(coefficients),
        Basis::Bernstein => {
            // This refuses what is not finite or is too long, before the costly conversion.
            Polynomial::from_ascending(coefficients.clone())?;
            let weights: Vec<_> = coefficients.filter_map(Dyadic::from_f64).collect();
            Polynomial::from_descending(bernstein_to_descending(&weights, limits)?)
        }
    }
}

/// With `s = 1 / x - 1`, the polynomial is `x^n` times the sum of `C(n, i) weights[i] s^(n - i)`.
/// So one Taylor shift gives it in powers of `1 / x`.
fn bernstein_to_descending(weights: &[Dyadic], limits: &Limits) -> Result<Vec<IBig>> {
    let significant = || weights.iter().filter(|weight| !weight.is_zero());
    let lowest = significant().map(Dyadic::exponent).min().unwrap_or(0);
    let highest = significant().map(Dyadic::top).max().unwrap_or(0);
    let count = weights.len();
    if count as i64 * (2 * count as i64 + highest - lowest) > MAX_BITS {
        return Err(Error::too_large(format!(
            "{count} Bernstein coefficients may take over 1 GiB as powers"
        )));
    }
    let (mut terms, mut binomial) = (Vec::with_capacity(count), IBig::ONE);
    for (k, weight) in weights.iter().rev().enumerate() {
        limits.check()?;
        terms.push(weight.to_fixed(-lowest) * &binomial);
        binomial = binomial * (count - 1 - k) / (k + 1);
    }
    Ok(aqir_exact::shift(&terms, &IBig::NEG_ONE, limits)?)
}
