//! From isolating intervals to proved answers, four roots at a time.

use crate::arithmetic::Precision;
use crate::certify::{Balls, newton};
use crate::converge::{Brackets, converge};
use crate::divide::vanishes;
use crate::evaluate::expand;
use crate::lanes::{ALL, Lanes};
use crate::polynomial::Polynomial;
use crate::roots::{Range, Root, Roots};

/// The most Newton steps. One is nearly always enough for a well-conditioned root.
const ROUNDS: u32 = 5;

/// What is wanted of the roots, and where they go.
pub(crate) trait Goal {
    /// Whether any proved ball will do, once the last tier can do no better.
    const TAKES_ANY_BALL: bool;

    fn range(&self) -> &Range;
    fn wants_only_the_first(&self) -> bool;
    /// Where balls that do not hold their own `value` are small enough.
    fn is_met<L: Lanes>(balls: &Balls<L>) -> L;
    /// Takes the roots in the first `count` lanes. The offset and the radius of one that is exactly
    /// its `value` are zero.
    fn push<L: Lanes>(&mut self, balls: &Balls<L>, count: usize);
    /// Forgets all roots.
    fn clear(&mut self);
}

/// The goal of correctly rounded roots.
pub(crate) struct Rounded<'a> {
    pub(crate) range: &'a Range,
    pub(crate) only_the_first: bool,
    pub(crate) roots: &'a mut Roots,
}

impl Goal for Rounded<'_> {
    const TAKES_ANY_BALL: bool = false;

    #[cfg_attr(optimized, inline(always))]
    fn range(&self) -> &Range {
        self.range
    }

    #[cfg_attr(optimized, inline(always))]
    fn wants_only_the_first(&self) -> bool {
        self.only_the_first
    }

    #[cfg_attr(optimized, inline(always))]
    fn is_met<L: Lanes>(balls: &Balls<L>) -> L {
        balls.is_short_of_the_tie()
    }

    #[cfg_attr(optimized, inline(always))]
    fn push<L: Lanes>(&mut self, balls: &Balls<L>, count: usize) {
        let wanted = self.range.holds(balls.value, balls.offset).bits();
        let above = L::splat(0.0).below(balls.offset).bits();
        let below = balls.offset.below(L::splat(0.0)).bits();
        for (lane, &value) in balls.value.lanes().iter().enumerate().take(count) {
            let side = (above >> lane & 1).cmp(&(below >> lane & 1));
            self.roots.0.push_if(wanted >> lane & 1 == 1, Root::new(value, side, 1));
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn clear(&mut self) {
        self.roots.0.clear();
    }
}

/// Gives `goal` the roots in the brackets, or says that it cannot.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn refine<L: Lanes, P: Precision<Lanes = L>, G: Goal, const N: usize>(
    polynomial: &Polynomial<'_>,
    brackets: &Brackets<L>,
    goal: &mut G,
) -> bool {
    let x = converge::<L, P, N>(polynomial, brackets);
    settle::<L, P, G, N>(polynomial, brackets, x, goal)
}

/// As [`refine`], from approximations `x` that are already close.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn settle<L: Lanes, P: Precision<Lanes = L>, G: Goal, const N: usize>(
    polynomial: &Polynomial<'_>,
    brackets: &Brackets<L>,
    mut x: L,
    goal: &mut G,
) -> bool {
    for round in 1..=ROUNDS {
        let expansion = expand::<L, N>(polynomial, x, P::IS_DOUBLED);
        let mut balls = newton(x, &expansion, polynomial.degree::<N>(), polynomial.uncertainty);
        // A root in the bracket is the bracket's one root.
        let is_inside = balls.is_inside(brackets.low, brackets.high);
        let (is_found, has_a_side) = (balls.is_proved & is_inside, balls.has_a_side());
        let mut is_done = is_found & has_a_side & G::is_met(&balls);
        if is_done.bits() != ALL {
            if has_a_side.bits() != ALL && polynomial.is_exact() {
                let is_root = is_inside & vanishes::<L, N>(polynomial, balls.value);
                balls.offset = is_root.select(L::splat(0.0), balls.offset);
                balls.radius = is_root.select(L::splat(0.0), balls.radius);
                is_done = is_done | is_root;
            }
            if G::TAKES_ANY_BALL && P::IS_DOUBLED && round > 1 {
                is_done = is_done | is_found;
            }
        }
        if is_done.bits() == ALL {
            goal.push(&balls, brackets.count);
            return true;
        }
        x = is_done.select(x, balls.value);
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::Single;
    use crate::array::Portable as L;
    use crate::lanes::Vector;

    fn settles(polynomial: &Polynomial<'_>, [low, high, x]: [f64; 3]) -> bool {
        let (mut brackets, range) = (Brackets::new(), &Range::new(..));
        brackets.push(low, high, x, 1.0);
        let goal = &mut Rounded { range, only_the_first: false, roots: &mut Roots::empty() };
        settle::<L, Single<L>, _, 3>(polynomial, &brackets, L::splat(x), goal)
    }

    #[test]
    fn a_root_outside_its_bracket_is_not_taken() {
        for constant in [-2.0, -2.25] {
            let p = [constant, 0.0, 1.0];
            let (p, root) = (Polynomial::exact(&p), f64::sqrt(-constant));
            assert!(settles(&p, [1.0, 2.0, root]));
            assert!(!settles(&p, [1.0, 1.4, root]) && !settles(&p, [1.6, 2.0, root]));
        }
    }

    #[test]
    fn uncertain_coefficients_have_no_exact_root() {
        let p = Polynomial { uncertainty: 1e-30, ..Polynomial::exact(&[-2.25, 0.0, 1.0]) };
        assert!(!settles(&p, [1.0, 2.0, 1.5]));
    }

    #[test]
    fn a_step_that_is_not_proved_is_not_taken() {
        // The tangent misses that there is no root.
        assert!(!settles(&Polynomial::exact(&[1f64.next_up(), -2.0, 1.0]), [0.0, 2.0, 1.0 + 1e-7]));
    }

    #[test]
    fn a_ball_that_holds_a_tie_is_not_taken() {
        let p = Polynomial {
            uncertainty: 1e-25,
            ..Polynomial::exact(&[-1.0 - f64::EPSILON, 0.0, 1.0])
        };
        assert!(!settles(&p, [0.5, 2.0, 1.0]));
    }
}
