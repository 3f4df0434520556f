//! Multiple roots. No precision isolates one, so it has to be split off exactly.

use crate::divide::divide;
use crate::lanes::Lanes;
use crate::polynomial::Polynomial;
use crate::refine::{Goal, Rounded};

/// Gives a goal the roots of a factor, or says that it cannot.
pub(crate) type Solver<'a> = &'a dyn Fn(&Polynomial<'_>, &mut Rounded<'_>) -> bool;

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
