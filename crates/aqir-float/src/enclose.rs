//! Isolating enclosures, for coefficients that are too long for an `f64`.

use crate::arithmetic::{U, power_of_two};
use crate::certify::Balls;
use crate::cpu::Instructions;
use crate::dispatch::dispatch;
use crate::lanes::{Job, Lanes};
use crate::list::List;
use crate::mode::floats_are_default;
use crate::polynomial::{CAPACITY, Coefficients, LEAST_UNCERTAINTY, LONG, Polynomial, trim};
use crate::refine::Goal;
use crate::roots::Range;
use crate::routes::{Plan, in_double, in_f64};

/// A simple root is within `radius` of the exact sum `high + low`, and no other root is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Enclosure {
    /// The float nearest to the centre.
    pub high: f64,
    /// The rest of the centre.
    pub low: f64,
    /// Zero if the root is proved to be exactly `high`, and then so is `low`. Otherwise the root is
    /// strictly inside.
    pub radius: f64,
}

/// Disjoint enclosures in ascending order. It derefs to a slice.
pub type Enclosures = List<Enclosure>;

/// Encloses all real roots and proves them simple, or declines. It never allocates.
///
/// The coefficients are pairs `[high, low]`, constant term first, with `|low| <= 2^-53 |high|`. Each
/// true coefficient has to be within `relative_error * |high|` of `high + low`. The enclosures hold
/// for every such polynomial, and only an error of zero lets a root other than 0 be proved exact.
///
/// A radius is below 2^-70 of its root unless the root is too ill-conditioned for that. Only the
/// enclosure of a root at zero holds zero.
pub fn enclose_roots(coefficients: &[[f64; 2]], relative_error: f64) -> Option<Enclosures> {
    let (is_zero_a_root, stored) = check(coefficients, relative_error)?;
    let mut found = enclose(&stored.polynomial(), Range::new(..), Plan::FREE.instructions)?;
    if is_zero_a_root {
        found.insert(found.partition_point(|root| root.high < 0.0), Enclosure::default());
    }
    Some(found)
}

/// The highest degree that [`enclose_exact_roots`] takes.
pub const MAX_EXACT_DEGREE: usize = LONG - 1;

/// As [`enclose_roots`], for exact floats of which the first and the last are not zero. It takes a
/// higher degree, and may allocate.
pub fn enclose_exact_roots(coefficients: &[f64]) -> Option<Enclosures> {
    let is_trimmed = trim(coefficients)?.1.len() == coefficients.len();
    (floats_are_default() && is_trimmed && coefficients.len() > 1).then(|| {
        enclose(&Polynomial::exact(coefficients), Range::new(..), Plan::FREE.instructions)
    })?
}

/// Encloses the roots in `range`, and perhaps others, in the default float mode. The first and last
/// coefficients must not be zero.
#[inline]
pub(crate) fn enclose(
    polynomial: &Polynomial<'_>,
    range: Range,
    most: Instructions,
) -> Option<Enclosures> {
    let mut goal = Enclosed { range, found: List::new(Enclosure::default()) };
    dispatch(Enclose { polynomial, goal: &mut goal }, most).then_some(goal.found)
}

struct Enclose<'a> {
    polynomial: &'a Polynomial<'a>,
    goal: &'a mut Enclosed,
}

impl Job for Enclose<'_> {
    type Output = bool;

    fn run<L: Lanes>(self) -> bool {
        let Self { polynomial, goal } = self;
        (!is_beyond_f64(polynomial.high) && in_f64::<L, _>(polynomial, goal, Plan::FREE).is_ok())
            || polynomial.high.len() <= CAPACITY && in_double::<L, _>(polynomial, goal)
    }
}

/// A guess that the search in `f64` would fail. If the signs alternate, all roots may be positive, and
/// then an evaluation among them loses 2 to 3 bits for each degree.
fn is_beyond_f64(coefficients: &[f64]) -> bool {
    coefficients.len() > 18 && coefficients.windows(2).all(|pair| pair[0] * pair[1] < 0.0)
}

/// Whether zero is a root, and the polynomial without it, if the input is fit for these routes.
fn check(coefficients: &[[f64; 2]], relative_error: f64) -> Option<(bool, Coefficients)> {
    let is_pair = |[high, low]: &[f64; 2]| high.is_finite() && low.abs() / U <= high.abs();
    if !floats_are_default()
        || !coefficients.iter().all(is_pair)
        || !(0.0..1e-3).contains(&relative_error)
    {
        return None;
    }
    let zeros = coefficients.iter().position(|[high, _]| *high != 0.0)?;
    let last = coefficients.iter().rposition(|[high, _]| *high != 0.0)?;
    if zeros > 1 || last >= CAPACITY {
        return None;
    }
    let mut stored = Coefficients::zeros(last + 1 - zeros);
    for (power, &[high, low]) in coefficients[zeros..=last].iter().enumerate() {
        (stored.high[power], stored.low[power]) = (high, low);
    }
    if relative_error > 0.0 {
        stored.uncertainty = relative_error.max(2.0 * LEAST_UNCERTAINTY);
    }
    Some((zeros == 1, stored))
}

struct Enclosed {
    range: Range,
    found: Enclosures,
}

impl Goal for Enclosed {
    const TAKES_ANY_BALL: bool = true;

    #[cfg_attr(optimized, inline(always))]
    fn range(&self) -> &Range {
        &self.range
    }

    #[cfg_attr(optimized, inline(always))]
    fn wants_only_the_first(&self) -> bool {
        false
    }

    #[cfg_attr(optimized, inline(always))]
    fn is_met<L: Lanes>(balls: &Balls<L>) -> L {
        balls.radius.below(balls.value.abs().times(power_of_two(-70)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn push<L: Lanes>(&mut self, balls: &Balls<L>, count: usize) {
        let (high, low, radius) = (balls.value.lanes(), balls.offset.lanes(), balls.radius.lanes());
        for lane in 0..count {
            self.found.push_if(
                true,
                Enclosure { high: high[lane], low: low[lane], radius: radius[lane] },
            );
        }
    }

    fn clear(&mut self) {
        self.found.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::Double;
    use crate::array::Portable as L;
    use crate::converge::Brackets;
    use crate::lanes::Vector;
    use crate::refine::settle;

    #[test]
    fn even_the_last_resort_takes_only_a_proved_ball() {
        let (mut brackets, found) = (Brackets::new(), List::new(Enclosure::default()));
        brackets.push(f64::NEG_INFINITY, f64::INFINITY, 1.1, 1.0);
        let (no_root, goal) =
            (Polynomial::exact(&[1.01, -2.0, 1.0]), &mut Enclosed { range: Range::new(..), found });
        assert!(!settle::<L, Double<L>, _, 3>(&no_root, &brackets, L::splat(1.3), goal));
    }
}
