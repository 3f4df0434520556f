//! Between integers and the float solver: coefficients go in, and short intervals come out.

use std::sync::Arc;

use aqir_core::{Bits, Bracket, Dyadic, IBig, Term};
use aqir_float::{Enclosure, Enclosures, enclose_exact_roots, enclose_roots};
use dashu_base::{BitTest, Sign, UnsignedAbs};

use crate::root::{Definition, Isolated, Place};
use crate::routes::{EXACT_FLOAT_DEGREE, FLOAT_DEGREE};

/// The bits that a pair of floats holds.
const PAIR_BITS: usize = 106;

/// Coefficients and exponents stay this far inside the floats' range, so scaling them is exact.
const MOST_BITS: usize = 900;

/// An end has at most this many significant bits, so that it fits an `i128`.
const END_BITS: Bits = 110;

fn power_of_two(exponent: Bits) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The exponent of a float's leading bit, or -1023 if it is zero or subnormal.
fn exponent(x: f64) -> Bits {
    (x.abs().to_bits() >> 52) as Bits - 1023
}

/// A pair of floats that sums to `value`, and a bound on its error relative to the first.
fn to_pair(value: &IBig) -> Option<([f64; 2], f64)> {
    if let Ok(short) = i32::try_from(value) {
        return Some(([short.into(), 0.0], 0.0));
    }
    let size = value.unsigned_abs();
    let cut = Some(size.bit_len()).filter(|&bits| bits <= MOST_BITS)?.saturating_sub(PAIR_BITS);
    let leading = i128::try_from(size >> cut).ok()?;
    // Rounding to 53 bits leaves a rest of at most 2^52, which is a float.
    let high = leading as f64;
    let low = (leading - high as i128) as f64;
    let scale = power_of_two(cut as Bits) * if value.sign() == Sign::Negative { -1.0 } else { 1.0 };
    // What was cut is below 1, and `high` is then at least 2^105.
    let error = if cut > 0 { power_of_two(1 - PAIR_BITS as Bits) } else { 0.0 };
    Some(([high * scale, low * scale], error))
}

/// The interval from `low / 2^places` to `high / 2^places`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    pub(super) low: i128,
    pub(super) high: i128,
    pub(super) places: Bits,
}

impl Interval {
    /// A slightly wider interval than the enclosure, with ends no longer than its radius warrants.
    pub(super) fn around(root: &Enclosure) -> Option<Self> {
        let places = (3 - exponent(root.radius)).min(END_BITS - 1 - exponent(root.high));
        // Each of the three is below 2^110 after scaling. That is exact, or else underflows to
        // less than 1, and cutting to an integer loses less than 1 either way.
        let scale = (places.unsigned_abs() <= MOST_BITS as u64).then(|| power_of_two(places))?;
        let [high, low, radius] = [root.high, root.low, root.radius].map(|x| (x * scale) as i128);
        let (center, radius) = (high + low, radius + 3);
        Some(Self { low: center - radius, high: center + radius, places })
    }

    /// Whether it is sure to hold no fraction with this denominator: no integer lies between its
    /// ends times the denominator.
    fn avoids_fractions_over(&self, denominator: &IBig) -> bool {
        let denominator = i64::try_from(denominator).ok().map(|d| u128::from(d.unsigned_abs()));
        denominator.filter(|_| (1..128).contains(&self.places)).is_some_and(|denominator| {
            // Wrapping changes only the integer part.
            let fraction = (self.high as u128).wrapping_mul(denominator) & ((1 << self.places) - 1);
            fraction > denominator.saturating_mul(self.high.abs_diff(self.low))
        })
    }

    pub(super) fn mirrored(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    pub(super) fn ends(self) -> [Dyadic; 2] {
        [self.low, self.high].map(|mantissa| Dyadic::new(mantissa.into(), -self.places))
    }

    /// The place of the `rank`-th real root from the right, if all real roots are simple.
    pub(super) fn to_place(self, definition: &Arc<Definition>, rank: usize) -> Place {
        let lead = definition.lead().expect("the polynomial has integers");
        // f has its leading coefficient's sign above all roots, and changes sign at each.
        let low_sign = if rank.is_multiple_of(2) { lead.sign() } else { lead.sign().reverse() };
        // A rational root's denominator divides the leading coefficient.
        let is_irrational = self.avoids_fractions_over(lead.mantissa());
        let [low, high] = self.ends();
        let bracket = Bracket::new(low, high, low_sign);
        Place::Isolated(Isolated { definition: definition.clone(), bracket, is_irrational })
    }
}

/// Whether the intervals around two neighbouring enclosures are sure to stay apart. Each reaches
/// at most 5 of its units beyond its enclosure, and a unit is at most an eighth of the radius or
/// 2^-109 of the root. The factor 2 covers the eighths, and leaves a sixth of the gap for the rest and
/// for rounding. A gap between two floats is at least 2^-54 of each, so that is plenty.
pub(super) fn stay_apart(left: &Enclosure, right: &Enclosure) -> bool {
    let reach = |root: &Enclosure| 2.0 * (root.radius + root.low.abs());
    right.high - left.high > reach(left) + reach(right)
}

/// Writes the coefficients of g, where these are the terms of `g(xᵏ)`. Returns a bound on each one's error.
fn to_pairs(terms: &[Term], k: usize, pairs: &mut [[f64; 2]]) -> Option<f64> {
    let mut error = 0f64;
    for (power, value) in terms.iter().map(Term::integer) {
        let (pair, own_error) = to_pair(value)?;
        (pairs[power / k], error) = (pair, error.max(own_error));
    }
    Some(error)
}

/// All real roots of g, where these are the terms of `g(xᵏ)`, if the float solver proves them simple.
pub(super) fn enclosures(terms: &[Term], k: usize) -> Option<Enclosures> {
    match terms.last()?.power / k {
        degree @ 2..=FLOAT_DEGREE => {
            let pairs = &mut [[0.0; 2]; FLOAT_DEGREE + 1][..=degree];
            let error = to_pairs(terms, k, pairs)?;
            enclose_roots(pairs, error)
        }
        degree @ 2..=EXACT_FLOAT_DEGREE => {
            let floats = &mut [0.0; EXACT_FLOAT_DEGREE + 1][..=degree];
            for (power, value) in terms.iter().map(Term::integer) {
                let short = i64::try_from(value).ok().filter(|a| a.unsigned_abs() <= 1 << 53)?;
                floats[power / k] = short as f64;
            }
            enclose_exact_roots(floats)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exact(x: f64) -> Dyadic {
        Dyadic::from_f64(x).unwrap()
    }

    #[test]
    fn a_pair_is_within_its_error_of_the_integer() {
        let mut random = fastrand::Rng::with_seed(1);
        for shift in (0..260).chain([1000]) {
            // All ones below the leading bits lose the most.
            let worst = (((IBig::ONE << 105) + IBig::ONE) << shift) - IBig::ONE;
            for value in [IBig::from(random.i128(..)) << shift >> 120, -&worst, worst] {
                let Some(([high, low], error)) = to_pair(&value) else {
                    assert_eq!(shift, 1000);
                    continue;
                };
                let missing = Dyadic::from(value) - exact(high) - exact(low);
                assert!(missing.abs() <= exact(high.abs() * error));
                assert!(low.abs() <= high.abs() * power_of_two(-53));
            }
        }
    }

    #[test]
    fn the_error_of_the_pairs_covers_a_long_coefficient_in_any_place() {
        let long = (((IBig::ONE << 105) + IBig::ONE) << 40) - IBig::ONE;
        for place in 0..4 {
            let values = (0..4).map(|power| if power == place { long.clone() } else { IBig::ONE });
            let f = aqir_core::Polynomial::from_integers(values).unwrap();
            let mut pairs = [[0.0; 2]; 4];
            let error = to_pairs(f.integer_terms().unwrap(), 1, &mut pairs).unwrap();
            let [high, low] = pairs[place];
            assert!(Dyadic::from(long.clone()) - exact(high) - exact(low) <= exact(high * error));
        }
    }

    #[test]
    fn a_long_polynomial_is_declined_unless_its_coefficients_are_floats() {
        for (constant, is_taken) in [(1 << 53, true), ((1 << 53) + 1, false)] {
            let values = [-constant, 1].into_iter().chain([0; 29]).chain([1i64]).map(IBig::from);
            let f = aqir_core::Polynomial::from_integers(values).unwrap();
            assert_eq!(enclosures(f.integer_terms().unwrap(), 1).is_some(), is_taken);
        }
    }

    #[test]
    fn an_interval_holds_its_enclosure_and_stays_off_its_neighbours() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let mut draw = |range| (2.0 * random.f64() - 1.0) * power_of_two(random.i64(range));
            let high = draw(-200..200);
            let (low, radius) = (high * draw(-70..-53), (high * draw(-130..-10)).abs());
            let root = Enclosure { high, low, radius };
            let [from, to] = Interval::around(&root).unwrap().ends();
            let center = exact(high) + exact(low);
            assert!(from <= &center - &exact(radius) && center + exact(radius) <= to);

            let next = Enclosure {
                high: high + radius * draw(0..5).abs() + (high * draw(-54..-48)).abs(),
                low: -low,
                radius,
            };
            if stay_apart(&root, &next) {
                assert!(to < Interval::around(&next).unwrap().ends()[0]);
            }
        }
    }

    #[test]
    fn neighbouring_floats_may_stand_for_one_number() {
        for high in [1.5, -1.5f64] {
            let left = Enclosure { high, low: power_of_two(-53), radius: 0.0 };
            let right = Enclosure { high: high.next_up(), low: -left.low, ..left };
            assert!(!stay_apart(&left, &right));
            assert!(stay_apart(&Enclosure { low: 0.0, ..left }, &Enclosure { low: 0.0, ..right }));
        }
    }

    #[test]
    fn fractions_are_ruled_out_exactly_when_none_is_inside() {
        for (low, width, denominator) in
            (-70..70).flat_map(|low| [(low, 1, 3), (low, 4, -7), (low, 2, 1)])
        {
            let interval = Interval { low, high: low + width, places: 5 };
            let size = i128::abs(denominator);
            let holds = (-99..99).any(|p| (low * size..=(low + width) * size).contains(&(p * 32)));
            assert_eq!(interval.avoids_fractions_over(&denominator.into()), !holds, "{interval:?}");
        }
    }
}
