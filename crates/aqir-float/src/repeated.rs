//! Multiple roots. No precision isolates one, so it has to be split off exactly.

use crate::divide::divide;
use crate::lanes::Lanes;
use crate::polynomial::Polynomial;
use crate::refine::{Goal, Rounded};
use crate::roots::Roots;
use crate::square_free::Integers;

/// Gives a goal the roots of a factor, or says that it cannot.
pub(crate) type Solver<'a> = &'a dyn Fn(&Polynomial<'_>, &mut Rounded<'_>) -> bool;

/// Gives `goal` the roots if the coefficients are short, and some factor is repeated.
#[inline(never)]
pub(crate) fn by_factors(
    polynomial: &Polynomial<'_>,
    goal: &mut Rounded<'_>,
    solve: Solver<'_>,
) -> Option<()> {
    let whole = Integers::new(polynomial)?;
    let mut rest = Some(whole.repeated_part()).filter(|part| !part.is_constant())?;
    let (mut base, mut power) = (whole.over(&rest)?, 1);
    goal.clear();
    // What has not been solved is always `base^power * rest`.
    while !(base.is_constant() && rest.is_constant()) {
        let next_rest = rest.repeated_part();
        let next_base = rest.over(&next_rest)?;
        let (factor, mut roots) = (base.over(&next_base)?, Roots::empty());
        if !factor.is_constant() {
            let goal = &mut Rounded {
                range: goal.range,
                only_the_first: goal.only_the_first,
                roots: &mut roots,
            };
            solve(&factor.to_floats()?.polynomial(), goal).then_some(())?;
        }
        for root in &roots {
            // Roots that round alike may be the same, or in either order.
            let place = goal.roots.binary_search_by(|other| other.value().total_cmp(&root.value()));
            goal.roots.0.insert(place.err()?, root.repeated(power));
        }
        (base, rest, power) = (next_base, next_rest, power + 1);
    }
    Some(())
}

/// Gives `goal` the roots if one is an end of the range, or a short float `near` a point.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn divide_out<L: Lanes>(
    polynomial: &Polynomial<'_>,
    goal: &mut Rounded<'_>,
    near: f64,
    solve: Solver<'_>,
) -> bool {
    let candidates =
        [shorten(near, 18), shorten(near, 9), shorten(near, 4), goal.range.low, goal.range.high];
    for root in candidates {
        if !root.is_normal() {
            continue;
        }
        let Some(mut quotient) = divide::<L>(polynomial, root) else { continue };
        let mut multiplicity = 1;
        while let Some(next) = divide::<L>(&quotient.polynomial(), root) {
            (quotient, multiplicity) = (next, multiplicity + 1);
        }
        // The quotient may still have this root, if a division was too long for double-doubles.
        goal.clear();
        if !solve(&quotient.polynomial(), goal)
            || goal.roots.iter().any(|other| other.interval() == (root, root))
        {
            return false;
        }
        goal.roots.insert(root, multiplicity, goal.range);
        return true;
    }
    false
}

/// Rounds to this many bits after the first.
#[cfg_attr(optimized, inline(always))]
fn shorten(x: f64, bits: u32) -> f64 {
    let unit = 1u64 << (52 - bits);
    f64::from_bits(x.to_bits().wrapping_add(unit / 2) & !(unit - 1))
}

#[cfg(test)]
mod tests {
    use core::cmp::Ordering;

    use super::*;
    use crate::array::Portable;
    use crate::roots::{Range, Root};

    #[test]
    fn a_root_that_two_factors_seem_to_share_is_not_listed_twice() {
        // This is (x - 2)² (x - 3), but the solver says that 2 is a root of every factor.
        let p = Polynomial::exact(&[-12.0, 16.0, -7.0, 1.0]);
        let solve = |_: &Polynomial<'_>, goal: &mut Rounded<'_>| {
            goal.roots.push(Root::new(2.0, Ordering::Equal, 1));
            true
        };
        let goal = &mut Rounded {
            range: &Range::new(..),
            only_the_first: false,
            roots: &mut Roots::empty(),
        };
        assert!(
            by_factors(&p, goal, &solve).is_none()
                && !divide_out::<Portable>(&p, goal, 2.0, &solve)
        );
        assert!(
            by_factors(&p, goal, &|_, _| true).is_some()
                && divide_out::<Portable>(&p, goal, 2.0, &|_, _| true)
        );
    }
}
