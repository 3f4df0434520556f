//! k-th roots to any precision. Each step triples the right bits, and divides only by `k·b`, which
//! is usually short.

use aqir_words::leading_power;
use dashu_base::{SquareRoot, UnsignedAbs};

use super::quick::float_root;
use crate::error::Error;
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, Magnitude, ceil_log2};

/// The right bits that [`float_root`] is taken to have.
const FLOAT_BITS: Bits = 46;

/// No step works to fewer bits, with which its guess could be too rough for a high power.
const LEAST_BITS: Bits = 64;

/// A step works to this many bits more than it is to deliver.
const GUARD_BITS: Bits = 7;

/// Up to this many bits, dashu's integer square root is faster than steps on long products.
const INTEGER_ROOT_BITS: Bits = 3000;

/// A ball with about `bits` significant bits, without a copy of the others.
fn shortened(value: &Ball, bits: Bits) -> Ball {
    value.rounded(bits - value.mid.top())
}

/// A ball around the `k`-th power of a positive number, with about `bits` significant bits.
fn power_of(x: &Dyadic, k: usize, bits: Bits, limits: &Limits) -> Result<Ball, Error> {
    let words = x.mantissa().as_sign_words().1;
    let (leading, below) = leading_power(words, k, bits as usize, || limits.check())?;
    let power = Dyadic::new(leading.into(), x.exponent() * k as Bits + 64 * below as Bits);
    // A share of the exact power is at most twice that share of what is kept.
    let radius = power.abs_upper().scale(1 - bits);
    Ok(Ball::new(power, radius))
}

/// An enclosure of `(b/a)^(1/k)` from a positive guess `x` and a ball around `xᵏ`, unless the guess
/// is far off.
///
/// With `a·xᵏ = b·(1 - δ)`, the root is `x·(1 - δ)^(-1/k)`. In `s = δ/k`, the series of that factor
/// starts with `1 + s + (k + 1)·s²/2`. No later coefficient of a power of δ exceeds `1/k`, so for
/// `|δ| ≤ 1/2` the rest is at most `2|δ|³/k`, which is `2δ²·|s|`.
fn step([b, a]: [&Ball; 2], k: usize, x: Dyadic, power: Ball, bits: Bits) -> Option<Ball> {
    let b = shortened(b, bits);
    let left = if *a == Ball::ONE { power } else { &power * &shortened(a, bits) };
    let share = (&b - &left).divide(&(&b * &Dyadic::from(k as i64).into()), bits)?;
    let delta = share.abs_upper() * Magnitude::from_count(k);
    if delta > Magnitude::power_of_two(-1) {
        return None;
    }
    // Only its leading bits matter in its square.
    let rough = share.rounded(bits + ceil_log2(k) + share.mid.top().max(-bits / 2) + 2);
    let second = (&(&rough * &rough) * &Dyadic::from(k as i64 + 1).into()).scale(-1).round(bits);
    let series = (&share + &second).widen((delta * delta * share.abs_upper()).scale(1));
    let change = series.multiply_relative(&x, bits + series.mid.top().max(-bits));
    Some(&Ball::from(x) + &change)
}

/// A ball around `√(b/a)`, for positive numbers, with at least `bits` significant bits.
fn integer_square_root([b, a]: [&Dyadic; 2], bits: Bits) -> Ball {
    let places = bits + 2 - (b.top() - a.top()).div_euclid(2);
    let square = b.to_fixed(2 * places - a.exponent());
    let square = if a.mantissa().is_one() { square } else { square / a.mantissa() };
    // The next integer's square exceeds that quotient's floor, and so the quotient.
    let floor = square.unsigned_abs().sqrt();
    Ball::new(Dyadic::new(floor.into(), -places), Magnitude::power_of_two(-places))
}

/// A ball around `(b/a)^(1/k)`, for narrow positive balls. It has about `bits` significant bits,
/// unless they have fewer. `hint` is a ball that holds the root, to start from if it is narrow.
///
/// # Errors
///
/// If the work is cancelled or times out, or the balls are too wide.
pub fn kth_root(
    [b, a]: [&Ball; 2],
    k: usize,
    bits: Bits,
    hint: Option<&Ball>,
    limits: &Limits,
) -> Result<Ball, Error> {
    if k == 2 && bits <= INTEGER_ROOT_BITS && b.radius.is_zero() && a.radius.is_zero() {
        return Ok(integer_square_root([&b.mid, &a.mid], bits));
    }
    let bits = bits.max(LEAST_BITS);
    // A step takes the relative error ε to at most 2k²·ε³.
    let needed = ((bits + 2 * ceil_log2(k)) / 3 + 3).min(bits - 1);
    let guess = match hint {
        Some(hint) if hint.accuracy() >= needed => hint.mid.floor(needed + 2 - hint.mid.top()),
        _ if needed <= FLOAT_BITS || bits == LEAST_BITS => {
            float_root(b.abs_upper() / a.abs_upper(), k)
        }
        _ => shortened(&kth_root([b, a], k, needed, hint, limits)?, needed + 2).mid,
    };
    let power = power_of(&guess, k, bits + GUARD_BITS, limits)?;
    step([b, a], k, guess, power, bits + GUARD_BITS).ok_or(Error::Unable)
}

#[cfg(test)]
mod tests;
