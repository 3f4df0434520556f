//! Isolation that also resolves multiple roots, for algebraic coefficients.
//!
//! The solver runs first, at a modest precision. Where it stalls, some derivative has only simple
//! roots that it can isolate. From there we climb back by Rolle's theorem: a polynomial is monotone
//! between the roots of its derivative, so its exact signs at those tell all of its own roots. A
//! root of multiplicity m is kept as a simple root of derivative m - 1, and no gcd is ever needed.

use std::cmp::Ordering;

use aqir_core::{Bits, Bracket, Dyadic, Error, Isolation, Limits, Magnitude, Polynomial};

use crate::enclosure::{FIRST_PRECISION, with_solver, within};
use crate::expression::{Equation, Real};

/// The solver's `isolate`, on a backend of the caller's choice.
type Isolator<'a> =
    &'a dyn Fn(&Polynomial, [Option<&Dyadic>; 2], &Limits) -> Result<Isolation, Error>;

/// The distinct real roots of a polynomial.
#[derive(Debug, Default)]
pub struct Solution {
    /// How often 0 is known to be a root.
    pub zero_multiplicity: usize,
    /// The other roots. Brackets of different parts may overlap, but hold different roots.
    pub parts: Vec<Part>,
    /// Where the roots stay unknown.
    pub undecided: Vec<Zone>,
}

/// Roots of one multiplicity.
#[derive(Debug)]
pub struct Part {
    /// A polynomial of which they are simple roots.
    pub equation: Equation,
    /// How often each is a root of the whole.
    pub multiplicity: usize,
    /// The roots, ascending.
    pub brackets: Vec<Bracket>,
    /// Whether `equation` has no other real roots in the range.
    pub is_complete: bool,
}

/// An open interval in which the roots are unknown.
#[derive(Clone, Debug)]
pub struct Zone {
    /// The lower end.
    pub low: Dyadic,
    /// The upper end.
    pub high: Dyadic,
    /// Why exact algebra failed there, if it was tried.
    pub cause: Option<Error>,
}

/// A root of one derivative, with its multiplicity there.
type Point = (Real, usize);

/// Where approximation counts as stalled. Evaluation loses a few bits for each term, even between
/// roots that are well apart.
fn stall_bits(f: &Equation) -> Bits {
    256 + 12 * f.term_count() as Bits
}

fn stall_limits(f: &Equation, limits: &Limits) -> Limits {
    limits.clone().with_max_bits(within(stall_bits(f), limits))
}

fn is_stall(error: &Error) -> bool {
    matches!(error, Error::Undecided { .. } | Error::Precision { .. })
}

impl Equation {
    /// The roots in the closed range, where `None` is infinite, and maybe some just outside it.
    pub fn solve(
        &self,
        range: [Option<&Dyadic>; 2],
        isolate: Isolator<'_>,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        let f = self.polynomial();
        if !self.is_algebraic() || f.integer_terms().is_some() {
            let mut solution = self.solution(isolate(f, range, limits)?);
            if !solution.undecided.is_empty() {
                // Where this stalls too, the zones simply stay.
                let outcome = solution.resolve_mixed(self, limits);
                outcome.or_else(|error| if is_stall(&error) { Ok(()) } else { Err(error) })?;
            }
            return Ok(solution);
        }
        let mut solution = match isolate(f, range, &stall_limits(self, limits)) {
            Err(error) if is_stall(&error) => self.unsolved(range, limits)?,
            isolation => self.solution(isolation?),
        };
        if !solution.undecided.is_empty() {
            solution.resolve(isolate, limits)?;
        }
        Ok(solution)
    }

    fn solution(&self, isolation: Isolation) -> Solution {
        let is_complete = isolation.undecided.is_empty();
        let parts = isolation.factors.into_iter().map(|factor| Part {
            equation: self.with_factor(factor.polynomial),
            multiplicity: factor.multiplicity,
            brackets: factor.brackets,
            is_complete,
        });
        let zones = isolation.undecided.into_iter();
        Solution {
            zero_multiplicity: isolation.zero_multiplicity,
            parts: parts.collect(),
            undecided: zones.map(|(low, high)| Zone { low, high, cause: None }).collect(),
        }
    }

    /// The solution that knows only the roots at 0, and has one zone around the whole range.
    fn unsolved(&self, range: [Option<&Dyadic>; 2], limits: &Limits) -> Result<Solution, Error> {
        let coefficients = self.coefficients();
        let zeros = coefficients.iter().take_while(|a| num_traits::Zero::is_zero(*a)).count();
        let equation = Self::new(&coefficients[zeros..], limits)?.expect("it has a lead");
        let bound = root_bound(coefficients.iter().rev(), limits)?;
        let margin = |end: &Dyadic| end.abs().scale(-32) + Dyadic::power_of_two(-32);
        let low = range[0].map_or(-&bound, |low| (low - &margin(low)).max(-&bound));
        let high = range[1].map_or(bound.clone(), |high| (high + &margin(high)).min(bound));
        Ok(Solution {
            zero_multiplicity: zeros,
            parts: vec![Part { equation, multiplicity: 1, brackets: vec![], is_complete: false }],
            undecided: vec![Zone { low, high, cause: None }],
        })
    }
}

/// A power of two above the size of every root, by Cauchy's bound. The first coefficient leads.
fn root_bound<'a>(
    mut coefficients: impl Iterator<Item = &'a Real>,
    limits: &Limits,
) -> Result<Dyadic, Error> {
    let size = |value: &Real| {
        Ok::<_, Error>(value.estimate(within(FIRST_PRECISION, limits), limits)?.ball.abs_upper())
    };
    let scale = coefficients.next().map_or(Ok(Magnitude::ONE), |lead| size(&lead.powi(-1)))?;
    let sum = coefficients.try_fold(Magnitude::ONE, |sum, a| size(a).map(|a| sum + a * scale))?;
    Ok(Dyadic::power_of_two(sum.ceil_log2() + 1))
}

impl Solution {
    /// Replaces the zones by the roots in them. There is one part, whose constant term is not zero.
    fn resolve(&mut self, isolate: Isolator<'_>, limits: &Limits) -> Result<(), Error> {
        let zones = self.take_disjoint_zones();
        let f = self.parts[0].equation.clone();
        // The derivatives may vanish at 0, so the zones keep away from it.
        let least = Dyadic::power_of_two(1 - root_bound(f.coefficients().iter(), limits)?.top());
        let sides = zones.into_iter().flat_map(|Zone { low, high, .. }| {
            [(low.clone(), high.clone().min(-&least)), (low.max(least.clone()), high)]
        });
        let mut climb = Climb { derivatives: vec![f], isolate, limits };
        for (low, high) in sides.filter(|(low, high)| low < high) {
            match climb.roots_between(&low, &high) {
                Ok(roots) => roots.iter().for_each(|root| self.add(root)),
                Err(error) if is_stall(&error) => {
                    let cause = matches!(error, Error::Undecided { .. }).then_some(error);
                    self.undecided.push(Zone { low, high, cause });
                }
                Err(error) => return Err(error),
            }
        }
        self.parts[0].brackets.sort_by(|a, b| a.low().cmp(b.low()));
        Ok(())
    }

    /// Widens the zones over the brackets that they overlap, and joins those that meet.
    fn take_disjoint_zones(&mut self) -> Vec<Zone> {
        let mut zones = std::mem::take(&mut self.undecided);
        self.parts[0].brackets.retain(|bracket| {
            let (low, high) = (bracket.low().clone(), bracket.high().clone());
            let is_apart = zones.iter().all(|zone| zone.high <= low || high <= zone.low);
            zones.extend((!is_apart).then_some(Zone { low, high, cause: None }));
            is_apart
        });
        zones.sort_by(|a, b| a.low.cmp(&b.low));
        zones.dedup_by(|next, kept| {
            let meets = next.low <= kept.high;
            if meets && next.high > kept.high {
                kept.high = next.high.clone();
            }
            meets
        });
        zones
    }

    fn add(&mut self, (root, multiplicity): &Point) {
        let root = root.as_root().expect("each point was made as a root");
        match self.parts.iter_mut().find(|part| part.multiplicity == *multiplicity) {
            Some(part) => part.brackets.push(root.given.clone()),
            None => self.parts.push(Part {
                equation: root.equation.clone(),
                multiplicity: *multiplicity,
                brackets: vec![root.given.clone()],
                is_complete: false,
            }),
        }
    }
}

struct Climb<'a> {
    /// The polynomial, and as many derivatives as have been needed.
    derivatives: Vec<Equation>,
    isolate: Isolator<'a>,
    limits: &'a Limits,
}

impl Climb<'_> {
    /// The roots in an open interval that keeps away from 0, ascending.
    fn roots_between(&mut self, low: &Dyadic, high: &Dyadic) -> Result<Vec<Point>, Error> {
        match self.climb(low, high) {
            // Algebra is too dear, but with all its patience the solver may still part close roots.
            Err(error) if is_stall(&error) => {
                self.simple_roots(&self.derivatives[0], low, high, self.limits)?.ok_or(error)
            }
            roots => roots,
        }
    }

    fn climb(&mut self, low: &Dyadic, high: &Dyadic) -> Result<Vec<Point>, Error> {
        let mut order = 1;
        let mut roots = loop {
            if order == self.derivatives.len() {
                let Some(next) = self.derivatives[order - 1].derivative(self.limits)? else {
                    break Vec::new();
                };
                self.derivatives.push(next);
            }
            let f = &self.derivatives[order];
            match self.simple_roots(f, low, high, &stall_limits(f, self.limits))? {
                Some(roots) => break roots,
                None => order += 1,
            }
        };
        for f in self.derivatives[..order].iter().rev() {
            roots = self.roots_from_critical_points(f, roots, low, high)?;
        }
        Ok(roots)
    }

    /// The roots in the open interval, unless the solver stalls there.
    fn simple_roots(
        &self,
        f: &Equation,
        low: &Dyadic,
        high: &Dyadic,
        limits: &Limits,
    ) -> Result<Option<Vec<Point>>, Error> {
        let isolation = match (self.isolate)(f.polynomial(), [Some(low), Some(high)], limits) {
            Ok(isolation) if isolation.undecided.is_empty() => isolation,
            Err(error) if !is_stall(&error) => return Err(error),
            _ => return Ok(None),
        };
        let mut roots = Vec::new();
        for bracket in isolation.factors.iter().flat_map(|factor| &factor.brackets) {
            let (from, to) = (bracket.low().max(low), bracket.high().min(high));
            if from < to {
                let first = self.sign_at(f, from)?;
                if first.is_ne() && first == self.sign_at(f, to)?.reverse() {
                    let bracket = Bracket::new(from.clone(), to.clone(), first);
                    roots.push((Real::isolated(f, bracket), 1));
                }
            }
        }
        Ok(Some(roots))
    }

    /// The solver's evaluation comes first, because exact powers of a long point are far longer.
    fn sign_at(&self, f: &Equation, x: &Dyadic) -> Result<Ordering, Error> {
        let most = within(4 * (stall_bits(f) + x.length()), self.limits);
        let sign = with_solver(self.limits, |solver| solver.nonzero_sign(f.polynomial(), x, most))?;
        sign.map_or_else(|| f.at(&x.clone().into()).sign_within(self.limits), Ok)
    }

    /// The roots of `f` strictly between the ends, from those of its derivative.
    fn roots_from_critical_points(
        &self,
        f: &Equation,
        critical: Vec<Point>,
        low: &Dyadic,
        high: &Dyadic,
    ) -> Result<Vec<Point>, Error> {
        let mut roots = Vec::new();
        let (mut left, mut left_sign) = (Real::from(low.clone()), self.sign_at(f, low)?);
        for (x, multiplicity) in critical {
            let sign = f.at(&x).sign_within(self.limits)?;
            if sign.is_eq() {
                roots.push((x.clone(), multiplicity + 1));
            } else if sign == left_sign.reverse() {
                roots.push((self.root_between(f, &left, &x, left_sign)?, 1));
            }
            (left, left_sign) = (x, sign);
        }
        if left_sign.is_ne() && self.sign_at(f, high)? == left_sign.reverse() {
            roots.push((self.root_between(f, &left, &high.clone().into(), left_sign)?, 1));
        }
        Ok(roots)
    }

    /// The root between two points at which `f` has opposite signs, and between which it is monotone.
    fn root_between(
        &self,
        f: &Equation,
        left: &Real,
        right: &Real,
        left_sign: Ordering,
    ) -> Result<Real, Error> {
        let mut precision = within(FIRST_PRECISION, self.limits);
        loop {
            let low = left.estimate(precision, self.limits)?.short_ball(precision).high();
            let high = right.estimate(precision, self.limits)?.short_ball(precision).low();
            let most = within(4 * precision, self.limits);
            let sign = |x| with_solver(self.limits, |s| s.nonzero_sign(f.polynomial(), x, most));
            if low < high
                && sign(&low)? == Some(left_sign)
                && sign(&high)? == Some(left_sign.reverse())
            {
                return Ok(Real::isolated(f, Bracket::new(low, high, left_sign)));
            }
            precision *= 2;
        }
    }
}
