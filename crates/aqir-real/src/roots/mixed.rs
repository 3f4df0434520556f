//! Algebraic multiple roots of a polynomial with transcendental coefficients, such as `(x - 1)²(x - π)`
//! multiplied out.
//!
//! Sorted by its transcendental parts, the polynomial is a sum of algebraic ones. Such a root is a
//! root of each of those, so any one of them gives the candidates.

use std::cmp::Ordering;

use aqir_core::{Ball, Bits, Bracket, Error, Limits};

use super::clusters::{Part, Solution, Zone};
use super::constant::all_roots;
use crate::enclosure::{with_solver, within};
use crate::exact::algebraic_component;
use crate::expression::{Equation, Real};

/// The precision at which a derivative must be seen to keep its sign across a zone.
const SIGN_BITS: Bits = 4096;

impl Solution {
    /// Replaces each zone that holds one algebraic multiple root, and nothing else, by that root.
    pub(super) fn resolve_mixed(&mut self, f: &Equation, limits: &Limits) -> Result<(), Error> {
        let Some(component) = algebraic_component(&f.coefficients()) else { return Ok(()) };
        // If its constant term is too dear to decide, solving it would only lead back here.
        let component = Equation::new(&component, limits)?.filter(Equation::is_algebraic);
        let Some(component) = component else { return Ok(()) };
        for (x, times) in all_roots(&component, limits)? {
            let Some(root) = x.as_root().filter(|_| times > 1) else { continue };
            for place in 0..self.undecided.len() {
                if let Some(multiplicity) = sole_root(f, &x, &self.undecided[place], limits)? {
                    let (equation, brackets) = (root.equation.clone(), vec![root.given.clone()]);
                    self.parts.push(Part { equation, multiplicity, brackets, is_complete: false });
                    self.undecided.remove(place);
                    break;
                }
            }
        }
        Ok(())
    }
}

/// The multiplicity of `x`, if it is a multiple root of `f` and the only root in the zone. By Rolle's
/// theorem there are at most m roots, with multiplicity, where derivative m has none.
fn sole_root(f: &Equation, x: &Real, zone: &Zone, limits: &Limits) -> Result<Option<usize>, Error> {
    let ends = Bracket::new(zone.low.clone(), zone.high.clone(), Ordering::Less);
    if x.side_of(&ends, 64 - ends.width().top(), limits)? != Some(Ordering::Equal) {
        return Ok(None);
    }
    let (mut derivative, mut order) = (f.clone(), 0);
    while derivative.at(x).vanishes(limits)? {
        let Some(next) = derivative.derivative(limits)? else { return Ok(None) };
        (derivative, order) = (next, order + 1);
    }
    let (whole, bits) = (Ball::between(&zone.low, &zone.high), within(SIGN_BITS, limits) / 2);
    let values =
        with_solver(limits, |solver| solver.enclose(derivative.polynomial(), &whole, bits))?;
    Ok((order > 1 && !values.abs_lower().is_zero()).then_some(order))
}
