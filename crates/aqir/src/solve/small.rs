//! Integer polynomials whose real roots can all be enclosed to 70 bits or more in less time than the
//! general solver takes to set up: those of low degree, by the float solver, and the same in a power
//! of x.

mod powers;

use std::sync::Arc;

use aqir_core::{Bits, Bracket, Polynomial, Term};
use aqir_float::{Enclosure, Enclosures, MAX_DEGREE, enclose_roots};
use dashu_base::{BitTest, Sign, UnsignedAbs};

use super::pipeline::Found;
use crate::root::{Definition, Isolated, Place};
use crate::{Dyadic, IBig, RBig};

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
struct Interval {
    low: i128,
    high: i128,
    places: Bits,
}

impl Interval {
    /// A slightly wider interval than the enclosure, with ends no longer than its radius warrants.
    fn around(root: &Enclosure) -> Option<Self> {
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

    fn mirrored(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    fn ends(self) -> [Dyadic; 2] {
        [self.low, self.high].map(|mantissa| Dyadic::new(mantissa.into(), -self.places))
    }

    /// The place of the `rank`-th real root from the right, if all real roots are simple.
    fn to_place(self, definition: &Arc<Definition>, rank: usize) -> Place {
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
fn stay_apart(left: &Enclosure, right: &Enclosure) -> bool {
    let reach = |root: &Enclosure| 2.0 * (root.radius + root.low.abs());
    right.high - left.high > reach(left) + reach(right)
}

/// All real roots of `f` in ascending order, each with this multiplicity, if they are quickly proved
/// simple. Only the root 0 may be multiple, and then counts as often. The caller has set the default
/// float mode.
pub(super) fn roots(f: &Polynomial, multiplicity: usize) -> Option<Vec<Found>> {
    match f.integer_terms()? {
        terms @ [first, _, ..] if first.power > 0 && terms.len() <= MAX_DEGREE + 1 => {
            let lowered =
                terms.iter().map(Term::integer).map(|(n, a)| (n - first.power, a.clone()));
            let mut found = roots(&Polynomial::from_integer_terms(lowered)?, multiplicity)?;
            let zero =
                Found { place: Place::Exact(RBig::ZERO), multiplicity: first.power * multiplicity };
            found.insert(found.partition_point(|root| is_negative(&root.place)), zero);
            Some(found)
        }
        [first, ..] if first.power > 0 => None,
        _ if f.degree() == 1 => {
            Some(vec![Found { place: Place::Exact(linear_root(f)?), multiplicity }])
        }
        // The float solver finds a square root sooner, but no higher root.
        [_, _] if f.degree() > 2 => powers::roots(f, multiplicity),
        [_, _] => from_floats(f, multiplicity).or_else(|| powers::roots(f, multiplicity)),
        _ if f.degree() > MAX_DEGREE => powers::roots(f, multiplicity),
        _ => from_floats(f, multiplicity),
    }
}

/// The root of `a·x + b`, if `f` is such with integers that are not zero.
pub(super) fn linear_root(f: &Polynomial) -> Option<RBig> {
    let [constant, lead] = f.integer_terms()? else { return None };
    let [b, a] = [constant, lead].map(|term| term.integer().1);
    (lead.power == 1).then(|| RBig::from_parts_signed(-b, a.clone()))
}

fn is_negative(place: &Place) -> bool {
    match place {
        Place::Exact(value) => value.sign() == Sign::Negative,
        Place::Isolated(root) => root.bracket.low().sign().is_lt(),
    }
}

/// All real roots of the polynomial that has each term's coefficient at `new_power` of its power, if
/// the float solver proves them simple.
fn enclosures(terms: &[Term], new_power: impl Fn(usize) -> usize) -> Option<Enclosures> {
    let degree = Some(new_power(terms.last()?.power)).filter(|d| (2..=MAX_DEGREE).contains(d))?;
    let (mut pairs, mut error) = ([[0.0; 2]; MAX_DEGREE + 1], 0f64);
    for (power, value) in terms.iter().map(Term::integer) {
        let (pair, own_error) = to_pair(value)?;
        (pairs[new_power(power)], error) = (pair, error.max(own_error));
    }
    enclose_roots(&pairs[..=degree], error)
}

fn from_floats(f: &Polynomial, multiplicity: usize) -> Option<Vec<Found>> {
    let enclosures = enclosures(f.integer_terms()?, |power| power)?;
    if !enclosures.windows(2).all(|pair| stay_apart(&pair[0], &pair[1])) {
        return None;
    }
    let mut definition = None;
    let mut found = Vec::with_capacity(enclosures.len());
    for (index, root) in enclosures.iter().enumerate() {
        let place = if root.radius == 0.0 {
            Place::Exact(Dyadic::from_f64(root.high)?.to_rational())
        } else {
            let new = || Definition::new(f.clone().into(), None);
            Interval::around(root)?
                .to_place(definition.get_or_insert_with(new), enclosures.len() - index)
        };
        found.push(Found { place, multiplicity });
    }
    Some(found)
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
