//! Enclosures of a polynomial's root, which the solver refines.

use std::borrow::Cow;
use std::sync::PoisonError;

use aqir_core::{Accuracy, Ball, Bits, Coverage, Error, Limits, Solver, Strategy};
use aqir_dyadic::FixedPoint;

use crate::expression::{Equation, Known, RootOf};

/// Enclosing a root recurses into the roots among its coefficients, and asks a little more of each.
const MAX_TOWER_HEIGHT: usize = 64;

pub(crate) fn with_solver<T>(limits: &Limits, work: impl FnOnce(Solver<'_, FixedPoint>) -> T) -> T {
    work(Solver::new(&FixedPoint::new(), limits))
}

/// The limits, without the low default for questions that may have no answer if these all have one.
pub(crate) fn lifted(limits: &Limits, is_decidable: bool) -> Cow<'_, Limits> {
    if is_decidable && limits.max_bits().is_none() {
        Cow::Owned(limits.clone().with_max_bits(Limits::DEFAULT_MAX_BITS))
    } else {
        Cow::Borrowed(limits)
    }
}

impl Equation {
    /// The limits under which to refine its simple roots. The solver gives up early on coefficients
    /// that it can only approximate, and for algebraic ones it need not.
    pub fn limits<'a>(&self, limits: &'a Limits) -> Cow<'a, Limits> {
        lifted(limits, self.is_algebraic && self.reals.is_some())
    }
}

impl RootOf {
    /// A ball with `precision` significant bits, or as many after the point if the root may be 0.
    pub(crate) fn enclose(&self, precision: Bits, limits: &Limits) -> Result<Ball, Error> {
        if self.tower_height > MAX_TOWER_HEIGHT {
            return Err(Error::Invalid(format!(
                "roots are nested more than {MAX_TOWER_HEIGHT} deep"
            )));
        }
        let mut brackets = [self.bracket()];
        let accuracy = match self.known() {
            Known::Defined => Accuracy::Absolute(precision),
            _ => Accuracy::Relative(precision),
        };
        if !brackets[0].meets(accuracy) {
            let (f, limits) = (self.equation.polynomial(), self.equation.limits(limits));
            // The solver may hold a lock while it asks for this constant, so no thread may help.
            with_solver(&limits.into_owned().with_threads(1), |solver| {
                solver.refine(f, &mut brackets, Coverage::SomeRoots, accuracy, Strategy::Tuned)
            })?;
            let mut held = self.bracket.lock().unwrap_or_else(PoisonError::into_inner);
            if brackets[0].width() < held.width() {
                *held = brackets[0].clone();
            }
        }
        Ok(Ball::between(brackets[0].low(), brackets[0].high()))
    }
}
