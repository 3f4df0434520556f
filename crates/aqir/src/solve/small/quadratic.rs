//! The roots of a quadratic from its discriminant, however close together they are.

use aqir_core::{Bits, Bracket, Dyadic, IBig, Polynomial, RBig};
use dashu_base::{BitTest, DivEuclid, SquareRootRem, UnsignedAbs};

use crate::root::{Definition, Isolated, Place};
use crate::solve::pipeline::Found;

/// The square root of the discriminant gets this many bits after the point.
const PLACES: usize = 8;

/// All real roots in ascending order, if `f` is a quadratic with three integer terms. `multiplicity`
/// is the power that it has.
pub(super) fn roots(f: &Polynomial, multiplicity: usize) -> Option<Vec<Found>> {
    let [c, b, a] = f.integer_terms()? else { return None };
    let [c, b, a] = [c, b, a].map(|term| term.integer().1);
    let discriminant = b * b - ((a * c) << 2);
    if discriminant < IBig::ZERO {
        return Some(Vec::new());
    }
    let (floor, rest) = (discriminant.unsigned_abs() << (2 * PLACES)).sqrt_rem();
    let (floor, middle) = (IBig::from(floor), (-b * a.sign()) << PLACES);
    let divisor = a.unsigned_abs() << (PLACES + 1);
    let exact = |above| Place::Exact(RBig::from_parts(above, divisor.clone()));
    let found = |place, count: usize| Found { place, multiplicity: count * multiplicity };
    if floor.is_zero() {
        return Some(vec![found(exact(middle), 2)]);
    } else if rest.is_zero() {
        return Some(vec![found(exact(&middle - &floor), 1), found(exact(middle + floor), 1)]);
    }
    // Each root times the divisor lies strictly between `above` and the next integer. The ends move
    // out by less than 1 of those units, and the roots are at least 512 apart. No end has the wrong
    // sign, and one that is 0 is no root.
    let (definition, places) = (Definition::new(f.clone().into(), None), divisor.bit_len());
    let isolated = |above: IBig, low_sign| {
        let floor = |above: &IBig| (above << places).div_euclid(divisor.as_ibig());
        let [low, high] = [floor(&above), -floor(&(-above - 1))];
        let [low, high] = [low, high].map(|end| Dyadic::new(end, -(places as Bits)));
        let bracket = Bracket::new(low, high, low_sign);
        Place::Isolated(Isolated { definition: definition.clone(), bracket, is_irrational: true })
    };
    let outside = a.cmp(&IBig::ZERO);
    let [left, right] = [&middle - &floor - 1, middle + floor];
    Some(vec![found(isolated(left, outside), 1), found(isolated(right, outside.reverse()), 1)])
}
