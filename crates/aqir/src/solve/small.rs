//! Integer polynomials whose real roots can all be enclosed to 70 bits or more in less time than the
//! general solver takes to set up: those of low degree, by the float solver, and the same in a power
//! of x.

mod enclose;
mod powers;
mod quadratic;

use aqir_core::{Dyadic, Polynomial, RBig, Route, Routes, Term};
use dashu_base::Sign;
use enclose::{Interval, enclosures, stay_apart};

use super::pipeline::Found;
use crate::root::{Definition, Place};
use crate::routes::{EXACT_FLOAT_DEGREE, tries_discriminant, tries_float_powers, tries_floats};

/// All real roots of `f` in ascending order, each with this multiplicity, if that is quickly proved.
/// Only 0 and a quadratic's root may be multiple, and then count as often. The caller has set the default
/// float mode.
pub(super) fn roots(
    routes: Routes,
    f: &Polynomial,
    multiplicity: usize,
) -> Option<(Route, Vec<Found>)> {
    let terms = f
        .integer_terms()
        .filter(|terms| terms.len() > 1 && terms.len() <= EXACT_FLOAT_DEGREE + 1)?;
    let zeros = terms[0].power;
    if zeros == 0 {
        let floats = || Some((Route::Floats, from_floats(f, multiplicity)?));
        let powers = || Some((Route::FloatPowers, from_powers(f, multiplicity)?));
        let found = tries_floats(routes, f).then(floats).flatten();
        let exact = || Some((Route::Discriminant, quadratic::roots(f, multiplicity)?));
        let found = found.or_else(|| tries_float_powers(routes, f).then(powers)?);
        return found.or_else(|| tries_discriminant(routes, f).then(exact)?);
    }
    let lowered = terms.iter().map(Term::integer).map(|(power, a)| (power - zeros, a.clone()));
    let (route, mut found) =
        roots(routes, &Polynomial::from_integer_terms(lowered)?, multiplicity)?;
    let zero = Found { place: Place::Exact(RBig::ZERO), multiplicity: zeros * multiplicity };
    found.insert(found.partition_point(|root| is_negative(&root.place)), zero);
    Some((route, found))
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

fn from_floats(f: &Polynomial, multiplicity: usize) -> Option<Vec<Found>> {
    if f.degree() == 1 {
        return Some(vec![Found { place: Place::Exact(linear_root(f)?), multiplicity }]);
    }
    let enclosures = enclosures(f.integer_terms()?, 1)?;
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

fn from_powers(f: &Polynomial, multiplicity: usize) -> Option<Vec<Found>> {
    let intervals = powers::intervals(f.integer_terms()?, f.stride())?;
    let definition = Definition::new(f.clone().into(), None);
    let found = intervals.iter().enumerate().map(|(index, interval)| Found {
        place: interval.to_place(&definition, intervals.len() - index),
        multiplicity,
    });
    Some(found.collect())
}
