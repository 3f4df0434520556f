//! From a caller's coefficients to a polynomial whose first and last are not zero.

use crate::ball::sum;
use crate::bernstein::to_powers;
use crate::dispatch::dispatch;
use crate::lanes::{Job, Lanes, apart};
use crate::mode::floats_are_default;
use crate::polynomial::{CAPACITY, LONG, Polynomial, is_dominated_by_constant, trim};
use crate::quadratic::easy_quadratic;
use crate::refine::Rounded;
use crate::roots::{Range, Roots};
use crate::routes::{Plan, Route, round};

/// What a list of coefficients means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// Powers, the constant term first.
    Ascending,
    /// Powers, the constant term last.
    Descending,
    /// The Bernstein polynomials of the interval from 0 to 1.
    Bernstein,
}

/// A question about roots.
#[derive(Clone, Copy, Debug)]
pub struct Query<'a> {
    /// The polynomial.
    pub coefficients: &'a [f64],
    /// What the coefficients multiply.
    pub basis: Basis,
    /// Where to look.
    pub range: Range,
    /// If this is set, only the answer's first root counts, and later ones may be missing.
    pub only_the_first: bool,
}

impl Query<'_> {
    /// Fills `roots`, which is empty, and says which route decided. If none did, `roots` is junk.
    #[inline]
    pub fn solve(&self, roots: &mut Roots) -> Option<Route> {
        self.solve_by(Plan::FREE, roots)
    }

    /// As [`solve`](Self::solve), within a plan.
    #[inline]
    pub fn solve_by(&self, plan: Plan, roots: &mut Roots) -> Option<Route> {
        // A quadratic takes so little time that the way to the general code would be much of it.
        if let (Basis::Ascending, &[c, b, a]) | (Basis::Descending, &[a, b, c]) =
            (self.basis, self.coefficients)
            && plan.allows(Route::Formula)
            && solve_quadratic(c, b, a, &self.range, plan, roots)
        {
            return Some(Route::Formula);
        }
        self.solve_in_general(plan, roots)
    }

    /// As [`solve_by`](Self::solve_by), for the points where the polynomial is exactly `level`. The
    /// coefficients have to be of powers.
    pub fn solve_at(&self, level: f64, plan: Plan, roots: &mut Roots) -> Option<Route> {
        if level.to_bits() << 1 == 0 {
            return self.solve_by(plan, roots);
        }
        let last = self.coefficients.len().checked_sub(1).filter(|_| floats_are_default())?;
        let term = |power: usize| match self.basis {
            Basis::Descending => self.coefficients[last - power],
            _ => self.coefficients[power],
        };
        let degree = (0..=last).rfind(|&power| term(power) != 0.0).unwrap_or(0);
        let (mut short, mut long);
        let high = if degree < CAPACITY {
            short = [0.0; CAPACITY];
            &mut short[..=degree]
        } else {
            long = [0.0; LONG];
            long.get_mut(..=degree)?
        };
        high.iter_mut().enumerate().for_each(|(power, high)| *high = term(power));
        let mut low = [0.0; CAPACITY];
        (high[0], low[0]) = sum(high[0], -level);
        if low[0] == 0.0 {
            return Query { coefficients: high, basis: Basis::Ascending, ..*self }
                .solve_by(plan, roots);
        }
        let polynomial = &Polynomial { low: &low, ..Polynomial::exact(high) };
        solve_polynomial(polynomial, &self.range, self.only_the_first, plan, roots)
    }

    fn solve_in_general(&self, plan: Plan, roots: &mut Roots) -> Option<Route> {
        if !floats_are_default() || !self.range.is_valid() {
            return None;
        }
        dispatch(Solve { query: self, plan, roots }, plan.instructions)
    }
}

/// As [`Query::solve_by`] in the default float mode, for coefficients with low parts. The first and
/// last must not be zero.
pub(crate) fn solve_polynomial(
    polynomial: &Polynomial<'_>,
    range: &Range,
    only_the_first: bool,
    plan: Plan,
    roots: &mut Roots,
) -> Option<Route> {
    struct Round<'a>(&'a Polynomial<'a>, Rounded<'a>, Plan);
    impl Job for Round<'_> {
        type Output = Option<Route>;

        fn run<L: Lanes>(mut self) -> Option<Route> {
            round::<L>(self.0, &mut self.1, self.2)
        }
    }
    let is_finite = polynomial.high.iter().chain(polynomial.low).all(|a| a.is_finite());
    if !is_finite || !range.is_valid() {
        return None;
    }
    dispatch(Round(polynomial, Rounded { range, only_the_first, roots }, plan), plan.instructions)
}

#[inline(never)]
fn solve_quadratic(c: f64, b: f64, a: f64, range: &Range, plan: Plan, roots: &mut Roots) -> bool {
    let job = EasyQuadratic { coefficients: [c, b, a], range, roots };
    floats_are_default() && dispatch(job, plan.instructions)
}

struct EasyQuadratic<'a> {
    coefficients: [f64; 3],
    range: &'a Range,
    roots: &'a mut Roots,
}

impl Job for EasyQuadratic<'_> {
    type Output = bool;

    #[cfg_attr(optimized, inline(always))]
    fn run<L: Lanes>(self) -> bool {
        L::enter(
            #[cfg_attr(optimized, inline(always))]
            move || {
                let goal =
                    &mut Rounded { range: self.range, only_the_first: false, roots: self.roots };
                self.range.is_valid() && easy_quadratic::<L, _>(self.coefficients, goal)
            },
        )
    }
}

struct Solve<'a> {
    query: &'a Query<'a>,
    plan: Plan,
    roots: &'a mut Roots,
}

impl Job for Solve<'_> {
    type Output = Option<Route>;

    #[cfg_attr(optimized, inline(always))]
    fn run<L: Lanes>(self) -> Option<Route> {
        let Query { coefficients, basis, ref range, only_the_first } = *self.query;
        let (goal, plan) = (&mut Rounded { range, only_the_first, roots: self.roots }, self.plan);
        match basis {
            Basis::Ascending => ascending::<L>(coefficients, goal, plan),
            Basis::Descending if coefficients.len() <= CAPACITY => {
                descending::<L, CAPACITY>(coefficients, goal, plan)
            }
            Basis::Descending => apart!(descending::<L, LONG>(coefficients, goal, plan)),
            Basis::Bernstein => apart!(bernstein::<L>(coefficients, goal, plan)),
        }
    }
}

#[cfg_attr(optimized, inline(always))]
fn ascending<L: Lanes>(coefficients: &[f64], goal: &mut Rounded<'_>, plan: Plan) -> Option<Route> {
    // Most queries in collision detection end here.
    if plan.allows(Route::Screen) && is_dominated_by_constant(coefficients, goal.range.reach()) {
        return Some(Route::Screen);
    }
    let (zeros, rest) = trim(coefficients)?;
    let route = round::<L>(&Polynomial::exact(rest), goal, plan)?;
    goal.roots.insert(0.0, zeros, goal.range);
    Some(route)
}

#[cfg_attr(optimized, inline(always))]
fn descending<L: Lanes, const N: usize>(
    coefficients: &[f64],
    goal: &mut Rounded<'_>,
    plan: Plan,
) -> Option<Route> {
    let (mut reversed, mut significant) = ([0.0; N], coefficients);
    // Zeros at either end do not count towards the degree.
    let mut zeros = 0;
    if N > CAPACITY {
        let (leading, rest) = trim(coefficients)?;
        (significant, zeros) = (rest, coefficients.len() - leading - rest.len());
    }
    let reversed = reversed.get_mut(..significant.len())?;
    for (slot, &a) in reversed.iter_mut().zip(significant.iter().rev()) {
        *slot = a;
    }
    let route = ascending::<L>(reversed, goal, plan)?;
    goal.roots.insert(0.0, zeros, goal.range);
    Some(route)
}

#[cfg_attr(optimized, inline(always))]
fn bernstein<L: Lanes>(weights: &[f64], goal: &mut Rounded<'_>, plan: Plan) -> Option<Route> {
    let (zeros, rest) = trim(weights)?;
    // Between 0 and 1, the polynomial is an average of its weights.
    let has_one_sign = rest.iter().all(|&a| a >= 0.0) || rest.iter().all(|&a| a <= 0.0);
    let is_within = goal.range.low >= 0.0 && goal.range.high <= 1.0;
    let route = if plan.allows(Route::Screen) && has_one_sign && is_within {
        Route::Screen
    } else if weights.len() <= CAPACITY {
        let powers = to_powers::<L>(rest, zeros, weights.len() - 1)?;
        round::<L>(&powers.polynomial(), goal, plan)?
    } else {
        return None;
    };
    goal.roots.insert(0.0, zeros, goal.range);
    goal.roots.insert(1.0, weights.len() - zeros - rest.len(), goal.range);
    Some(route)
}
