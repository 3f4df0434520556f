//! A first guess at a root, from Newton's method in plain floats.

use super::plan::{Loss, Outlook, SAFE_LEAD};
use crate::bracket::Bracket;
use crate::number::{Bits, Dyadic, Magnitude, ceil_log2};
use crate::polynomial::Coefficients;

/// Above this degree, a certified step on the vector kernel costs no more than one in plain floats.
/// With aqir_timer, starting in plain floats saves a third of a solve at degree 10, and nothing at
/// degrees from 100 to 1,000.
const MOST_DEGREE: usize = 200;

/// Enough to bisect a bracket down to the floats' resolution.
const MOST_STEPS: usize = 64;

fn float(x: &Dyadic, size: Magnitude) -> f64 {
    if x.sign().is_lt() { -size.to_f64_up() } else { size.to_f64_up() }
}

/// The first `N` Taylor coefficients at `x`, each beside the same for the absolute values.
#[inline]
fn expand<const N: usize>(coefficients: &[f64], x: f64) -> [[f64; 2]; N] {
    let mut sums = [[0.0; 2]; N];
    for &a in coefficients.iter().rev() {
        let mut addend = [a, a.abs()];
        for sum in &mut sums {
            let next = [sum[0] * x + addend[0], sum[1] * x.abs() + addend[1]];
            addend = std::mem::replace(sum, next);
        }
    }
    sums
}

/// Newton's method from `x`, with a bisection wherever it is slow or leaves the bracket.
fn iterate(coefficients: &[f64], bracket: &Bracket, mut x: f64) -> f64 {
    let [mut low, mut high] = [&bracket.low, &bracket.high].map(|end| float(end, end.abs_lower()));
    let mut last = high - low;
    for _ in 0..MOST_STEPS {
        let [[value, size], [slope, _]] = expand(coefficients, x);
        if !size.is_finite() || value.abs() <= size * f64::EPSILON {
            break;
        }
        *(if (value < 0.0) == bracket.low_sign.is_lt() { &mut low } else { &mut high }) = x;
        let step = value / slope;
        if (low..=high).contains(&(x - step)) && 2.0 * step.abs() <= last {
            // A step this much smaller than the last converges fast enough to be the final one.
            let is_final = step.abs().powi(3) <= last * last * x.abs() * f64::EPSILON;
            (x, last) = (x - step, step.abs());
            if is_final {
                break;
            }
        } else {
            x = if low * high > 0.0 { (low * high).sqrt().copysign(x) } else { (low + high) / 2.0 };
            last = high - low;
        }
    }
    x
}

/// The coefficients as floats, scaled so that the largest is near 1.
fn to_floats(f: &Coefficients) -> Option<Vec<f64>> {
    if f.degree() > MOST_DEGREE {
        return None;
    }
    let scale = f.terms().iter().map(|term| term.size.ceil_log2()).max()?;
    let mut coefficients = vec![0.0; f.degree() + 1];
    for term in f.terms() {
        coefficients[term.power] = float(&term.value.mid, term.size.scale(-scale));
    }
    Some(coefficients)
}

/// A better guess than `start`, and what it shows of the function. `None` if floats cannot tell.
pub(super) fn estimate(
    f: &Coefficients,
    bracket: &Bracket,
    start: &Dyadic,
) -> Option<(Dyadic, Outlook)> {
    let coefficients = to_floats(f)?;
    let x = iterate(&coefficients, bracket, float(start, start.abs_lower()));
    let (outlook, x) = (outlook_at(&coefficients, x)?, Dyadic::from_f64(x)?);
    (!x.is_zero() && bracket.low < x && x < bracket.high).then_some((x, outlook))
}

/// What floats show of the function near a guess that is more accurate than they are.
pub(super) fn survey(f: &Coefficients, x: &Dyadic, accuracy: Bits) -> Option<Outlook> {
    Some(Outlook { accuracy, ..outlook_at(&to_floats(f)?, float(x, x.abs_lower()))? })
}

/// `None` unless `x` is well within the reach of Newton's method.
fn outlook_at(coefficients: &[f64], x: f64) -> Option<Outlook> {
    let [[value, size], [slope, slope_size], [curve, curve_size]] = expand(coefficients, x);
    let log_share = |part: f64| {
        let share = part / slope;
        share.is_normal().then(|| Magnitude::from_f64(share).ceil_log2())
    };
    let accuracy = -log_share(value.abs() + size * f64::EPSILON)?;
    // At an inflection point f'' vanishes and the next derivative sets the pace, so the error
    // constant is never taken to be below 1/16, relative to x.
    let log_error_constant = log_share(curve.abs() + slope.abs() / (16.0 * x.abs().max(1.0)))? + 2;
    if accuracy - log_error_constant < SAFE_LEAD {
        return None;
    }
    // A certified kernel's radius grows with the degree.
    let rounding = ceil_log2(coefficients.len() - 1) + 2;
    let loss =
        Loss { value: log_share(size)? + rounding, slope: log_share(slope_size)? + rounding };
    // `curve_size` bounds f''/2 at x, so 1 bit is added for f''. The proof loses 2 bits by bounding
    // f'' on a wider range, and 2 by squaring twice the correction. That makes 5.
    let provable_log_error_constant =
        Some(log_share(curve_size).map_or(log_error_constant, |log| log + 5));
    Some(Outlook { accuracy, log_error_constant, provable_log_error_constant, loss: Some(loss) })
}
