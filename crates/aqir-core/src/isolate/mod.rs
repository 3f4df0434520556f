//! Finding a bracket for each real root.
//!
//! This file reduces the problem to positive roots of a polynomial with a constant term, and
//! [`half_line`] finds those.

mod center;
mod cluster;
mod descartes;
mod form;
mod half_line;
mod local;
mod piece;
mod power_map;
mod search;
mod sign_changes;
mod taylor;
#[cfg(test)]
mod tests;
mod variations;

use std::cell::Cell;

use dashu_int::IBig;

use search::{Found, Halt, Range, Search};
use variations::{RootBounds, UNBOUNDED, bounds_on_factors};

use crate::backend::IntervalBackend;
use crate::bracket::Bracket;
use crate::error::Error;
use crate::number::Dyadic;
use crate::polynomial::Polynomial;
use crate::solver::Solver;
use crate::switches::Route;

/// The real roots of a polynomial.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Isolation {
    /// How often `x` is known to divide the polynomial, whatever the range.
    pub zero_multiplicity: usize,
    /// The other roots. No two factors share one, but their brackets may overlap. Approximate
    /// coefficients may hide one more root at 0 among them.
    pub factors: Vec<IsolatedFactor>,
    /// Intervals in which approximate coefficients left the roots undecided at the limit on
    /// precision, as around a multiple root. Always empty for integers.
    pub undecided: Vec<(Dyadic, Dyadic)>,
}

/// A factor whose real roots in the range are simple.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IsolatedFactor {
    /// The factor, to refine the brackets with.
    pub polynomial: Polynomial,
    /// How often it divides the whole.
    pub multiplicity: usize,
    /// Its roots, ascending. Neighbours may share an end.
    pub brackets: Vec<Bracket>,
}

impl<B: IntervalBackend> Solver<'_, B> {
    /// Isolates the real roots in the closed range from `low` to `high`, where `None` is infinite.
    /// Roots just outside the range may be among them.
    ///
    /// # Errors
    ///
    /// If a limit is reached, the oracle fails, or `low` is above `high`.
    pub fn isolate(
        &self,
        f: &Polynomial,
        low: Option<&Dyadic>,
        high: Option<&Dyadic>,
    ) -> Result<Isolation, Error> {
        if low.zip(high).is_some_and(|(low, high)| low > high) {
            return Err(Error::Invalid("the range's lower end is above its upper end".into()));
        }
        self.limits.check()?;
        aqir_words::with_default_floats(|| self.isolate_factors(f, [low, high]))
    }

    /// Takes out the root 0, and starts again on the factors if a search finds some.
    fn isolate_factors(&self, f: &Polynomial, range: Range<'_>) -> Result<Isolation, Error> {
        let zeros = f.base().terms()[0].power;
        let f = if zeros == 0 { f.clone() } else { f.map_terms(|power| (power - zeros, false)) };
        let mut isolation = Isolation { zero_multiplicity: zeros, ..Isolation::default() };
        let mut pending = vec![(f, 1, false, UNBOUNDED)];
        while let Some((polynomial, multiplicity, square_free, bounds)) = pending.pop() {
            match self.isolate_simple(&polynomial, range, square_free, bounds) {
                Ok(Found { brackets, undecided }) => {
                    isolation.undecided.extend(undecided);
                    isolation.factors.push(IsolatedFactor { polynomial, multiplicity, brackets });
                }
                Err(Halt::Factored { factors, are_square_free }) => {
                    let stride = self.routes.stride(&polynomial);
                    let inflate = |(factor, count): (Vec<IBig>, usize)| {
                        let factor =
                            Polynomial::from_integers(factor).filter(|f| f.degree() > 0)?;
                        Some((factor.map_terms(|power| (power * stride, false)), count))
                    };
                    let factors: Vec<_> = factors.into_iter().filter_map(inflate).collect();
                    let bounds = bounds_on_factors(&polynomial, &factors);
                    pending.extend(factors.into_iter().zip(bounds).map(
                        |((factor, count), bounds)| {
                            (factor, multiplicity * count, are_square_free, bounds)
                        },
                    ));
                }
                Err(Halt::Error(error)) => return Err(error),
            }
        }
        Ok(isolation)
    }

    fn isolate_simple(
        &self,
        f: &Polynomial,
        range: Range<'_>,
        square_free: bool,
        bounds: RootBounds,
    ) -> Result<Found, Halt> {
        if f.degree() == 0 {
            return Ok(Found::default());
        }
        let square_free = Cell::new(square_free);
        let search = || Search::new(self, f, f, &square_free);
        if f.base().terms()[0].value.abs_lower().is_zero() {
            // 0 may be a root, so the line cannot be split there.
            return search().whole_line(range);
        }
        if self.routes.forces(Route::RationalRoots) && self.routes.stride(f) == 1 {
            search().require_square_free()?;
        }
        let shifted = search()
            .around_center(range, |f, range| self.by_halves(f, range, &square_free, UNBOUNDED))?;
        shifted.map_or_else(|| self.by_halves(f, range, &square_free, bounds), Ok)
    }

    /// With `f(x) = g(x^k)`, isolates the positive roots of `g(y)` and, for odd `k`, of `g(-y)`.
    fn by_halves(
        &self,
        f: &Polynomial,
        [low, high]: Range<'_>,
        square_free: &Cell<bool>,
        bounds: RootBounds,
    ) -> Result<Found, Halt> {
        let stride = self.routes.stride(f);
        let g = if stride == 1 { f.clone() } else { f.map_terms(|power| (power / stride, false)) };
        let side = |reflect: bool, [low, high]: Range<'_>| -> Result<Found, Halt> {
            if high.is_some_and(|high| high.sign().is_le()) {
                return Ok(Found::default());
            }
            let turn = |p: &Polynomial| {
                if reflect { p.map_terms(|power| (power, power % 2 == 1)) } else { p.clone() }
            };
            let [low, high] =
                power_map::range_in_y([low.filter(|low| low.sign().is_gt()), high], stride);
            let found = Search::new(self, &turn(&g), &g, square_free)
                .half_line([low.as_ref(), high.as_ref()], bounds[usize::from(reflect)])?;
            if stride == 1 { Ok(found) } else { Ok(power_map::roots_in_x(self, &turn(f), found)?) }
        };
        let positive = side(false, [low, high])?;
        let mirror = [high.map(|x| -x), low.map(|x| -x)];
        let mirror = [mirror[0].as_ref(), mirror[1].as_ref()];
        let odd = stride % 2 == 1;
        let negative = if odd || mirror != [low, high] { &side(odd, mirror)? } else { &positive };
        let mut all = negative.mirrored();
        all.brackets.extend(positive.brackets);
        all.undecided.extend(positive.undecided);
        Ok(all)
    }
}
