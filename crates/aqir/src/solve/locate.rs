//! The first stage of a solve: an interval for each distinct root in the range.

use std::cmp::Ordering;

use aqir_core::{Limits, Route};
use aqir_real::roots::{Equation, Part, Solution, Zone};

use super::merge::Twins;
use super::pipeline::{Found, Solve};
use super::small;
use crate::error::Result;
use crate::linear::Linear;
use crate::options::Run;
use crate::polynomial::Factor;
use crate::range::{Range, enlarged};
use crate::root::{Definition, Place};
use crate::{Dyadic, Error, ErrorKind, Polynomial, RBig, Real, decimal};

/// What the factors have given so far. Some of it may lie just outside the range.
#[derive(Default)]
struct Candidates {
    roots: Vec<Found>,
    /// The intervals in which the roots of some factor are unknown.
    unknown: Vec<Range>,
    /// Whether two of the roots may be equal, or one may lie in an unknown interval.
    may_coincide: bool,
}

impl Solve<'_> {
    /// The distinct roots in the range, in no particular order.
    pub(super) fn locate(&mut self, polynomial: &Polynomial, range: &Range) -> Result<Vec<Found>> {
        for (denominator, _) in &polynomial.denominators {
            let zero = || Error::invalid("a denominator is zero for every value of the variable");
            denominator.prepared(&self.run.limits)?.ok_or_else(zero)?;
        }
        let keeps_forms = self.run.routes.allows(Route::LinearForm);
        let plain = (!keeps_forms).then(|| polynomial.numerator_in_x()).transpose()?;
        let factors = &plain.as_deref().unwrap_or(polynomial).factors;
        let mut candidates =
            Candidates { may_coincide: factors.len() > 1, ..Candidates::default() };
        for (factor, power) in factors {
            self.add_roots(&mut candidates, factor, *power, range)?;
        }
        let mut found = self.distinct(candidates, range)?;
        if *range != [None, None] {
            found = self.retain(found, |run, place| is_inside(run, place, range))?;
        }
        for (denominator, _) in &polynomial.denominators {
            found = self.retain(found, |run, place| Ok(!is_pole(run, place, denominator)?))?;
        }
        Ok(found)
    }

    /// Isolates the roots of one factor. One in a linear form is solved for that form.
    fn add_roots(
        &mut self,
        candidates: &mut Candidates,
        factor: &Factor,
        power: usize,
        range: &Range,
    ) -> Result<()> {
        if let Factor::Integer(f) = factor
            && let Some((route, found)) = small::roots(self.run.routes, f, power)
        {
            self.run.report(route);
            if candidates.roots.is_empty() {
                candidates.roots = found;
            } else {
                candidates.roots.extend(found);
            }
            return Ok(self.run.limits.check()?);
        }
        let Some(f) = factor.prepared(&self.run.limits)? else {
            let message = "the polynomial is zero, so every number is a root";
            return Err(Error::new(ErrorKind::ZeroPolynomial, message));
        };
        let image = factor.form().map(|form| form.image(range));
        let solution = self.isolate(&f, image.as_ref().unwrap_or(range))?;
        let to_x = factor.form().map(Linear::inverse);
        to_x.iter().for_each(|_| self.run.report(Route::LinearForm));

        let zero = (solution.zero_multiplicity > 0)
            .then_some((Place::Exact(RBig::ZERO), solution.zero_multiplicity));
        // The next transcendental coefficient may be a hidden zero, which would put another root at 0.
        candidates.may_coincide |= zero.is_some() && !f.is_algebraic();
        for (mut place, multiplicity) in
            zero.into_iter().chain(solution.parts.into_iter().flat_map(places))
        {
            if let Some(to_x) = &to_x {
                place = place.mapped(&self.run, to_x)?;
            }
            candidates.roots.push(Found { place, multiplicity: power * multiplicity });
        }
        for zone in solution.undecided {
            let ends = [&zone.low, &zone.high].map(|end| Some(Real::from(end.clone())));
            let ends = to_x.as_ref().map_or(ends.clone(), |to_x| to_x.image(&ends));
            if overlap(&ends, range, &self.run.limits)? {
                let question = open_question(&f, zone, to_x.as_ref(), &self.run.limits)?;
                self.open.get_or_insert(question);
                candidates.unknown.push(ends);
            }
        }
        Ok(())
    }

    fn isolate(&self, f: &Equation, range: &Range) -> Result<Solution> {
        let [low, high] = enlarged(range, &self.run.limits)?;
        let run = &self.run;
        let on_backend = |f: &_, range: [Option<&Dyadic>; 2], limits: &Limits| {
            run.engine.isolate(run.controls_with(limits), f, range)
        };
        Ok(f.solve([low.as_ref(), high.as_ref()], &on_backend, &run.limits)?)
    }

    /// Joins equal roots, and drops those whose multiplicity cannot be known.
    fn distinct(&mut self, candidates: Candidates, range: &Range) -> Result<Vec<Found>> {
        let Candidates { mut roots, unknown, may_coincide } = candidates;
        if !may_coincide {
            return Ok(roots);
        }
        // Roots outside the range are not worth comparing. One that may lie on an end stays, because
        // it may be equal to another and add to its multiplicity.
        roots.retain_mut(|root| !matches!(is_inside(&self.run, &mut root.place, range), Ok(false)));
        // Where the roots of one factor are unknown, it may vanish at a root of another.
        for interval in &unknown {
            roots = self.retain(roots, |run, place| Ok(!is_inside(run, place, interval)?))?;
        }
        self.merge(roots, Twins::AddUp)
    }
}

/// The roots of a part, each with its multiplicity.
fn places(part: Part) -> impl Iterator<Item = (Place, usize)> {
    let linear_root = small::linear_root(part.equation.polynomial());
    let definition =
        Definition::new(part.equation, part.is_complete.then_some(part.brackets.len()));
    part.brackets.into_iter().map(move |bracket| {
        let isolated = || Place::isolated(definition.clone(), bracket);
        (linear_root.clone().map_or_else(isolated, Place::Exact), part.multiplicity)
    })
}

/// Whether the open interval meets the closed range.
fn overlap([low, high]: &Range, [start, end]: &Range, limits: &Limits) -> Result<bool> {
    let is_at_most = |a: &Option<Real>, b: &Option<Real>| match (a, b) {
        (Some(a), Some(b)) => a.compare_within(b, limits).map(Ordering::is_le),
        _ => Ok(false),
    };
    Ok(!is_at_most(high, start)? && !is_at_most(end, low)?)
}

/// The error for a zone in which the roots of `f` stay unknown.
fn open_question(
    f: &Equation,
    zone: Zone,
    to_x: Option<&Linear>,
    limits: &Limits,
) -> Result<Error> {
    let has_sign = zone.low.sign() == zone.high.sign();
    let mut near = if has_sign { zone.low.midpoint(&zone.high) } else { Dyadic::ZERO };
    if let Some(to_x) = to_x {
        near = to_x.at(&near.into()).enclose(64, limits)?.mid;
    }
    let near = decimal::roughly(&near);
    Ok(match zone.cause {
        Some(cause) => Error::from(cause).about(&format!("for the roots near {near}")),
        None => Error::undecided(
            format!("whether a multiple root, close roots or none lie near {near}"),
            f.decision_bits(limits).unwrap_or(Limits::DEFAULT_MAX_BITS),
        ),
    })
}

/// Whether the denominator vanishes at the root.
fn is_pole(run: &Run<'_>, place: &mut Place, denominator: &Factor) -> Result<bool> {
    let order = match denominator.prepared(&run.limits)? {
        // Its one root has a formula, and comparing with that also proves some transcendental ties.
        Some(f) if f.polynomial().degree() == 1 && denominator.form().is_none() => {
            let coefficients = f.coefficients();
            place.compare_to_real(run, &(-&coefficients[0] / &coefficients[1]))
        }
        _ => place.sign_of_factor(run, denominator),
    };
    let is_pole = order.map_err(Error::in_denominator)?.is_eq();
    if let Some(note) = run.options.on_note.as_ref().filter(|_| is_pole) {
        let at = place.describe(run)?;
        note(format!("a divisor is zero at {at}, so that root of the numerator is left out"));
    }
    Ok(is_pole)
}

/// Afterwards the root's interval lies inside the range or outside it, unless the root is an end.
fn is_inside(run: &Run<'_>, place: &mut Place, [low, high]: &Range) -> Result<bool> {
    for (end, outside) in [(low, Ordering::Less), (high, Ordering::Greater)] {
        if let Some(end) = end
            && place.compare_to_real(run, end).map_err(Error::at_range_end)? == outside
        {
            return Ok(false);
        }
    }
    Ok(true)
}
