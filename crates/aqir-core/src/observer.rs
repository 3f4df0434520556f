//! Watching the algorithms work.

use crate::backend::Description;
use crate::bracket::Bracket;
use crate::number::{Bits, Dyadic};
use crate::switches::Route;

/// Sees each step of a [`Solver`](crate::Solver), possibly from several threads. Watching never
/// changes which steps are taken.
pub trait Observer: Send + Sync {
    /// Called after the event.
    fn observe(&self, event: &Event<'_>);
}

impl<F: Fn(&Event<'_>) + Send + Sync> Observer for F {
    fn observe(&self, event: &Event<'_>) {
        self(event);
    }
}

/// Something that a solver did. Which events a problem causes may change between versions.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Isolation worked on an interval. Its ends are in the variable that isolation uses, which
    /// may be `x` shifted, negated or raised to a power.
    #[non_exhaustive]
    Piece {
        /// The method.
        route: Route,
        /// The lower end.
        low: &'a Dyadic,
        /// The upper end.
        high: &'a Dyadic,
        /// The working precision.
        bits: Bits,
    },
    /// Isolation stalled, and tested an integer polynomial for repeated factors.
    SquareFreeTest,
    /// Normalization is about to start, with the paper's Γ: all complex roots are below `2^gamma`.
    #[non_exhaustive]
    RootBound {
        /// The bound's exponent, at least 1.
        gamma: Bits,
    },
    /// Normalization has produced the interval that AQIR starts from.
    #[non_exhaustive]
    Normalized {
        /// The index of the root among the brackets of this call of `refine`.
        root: usize,
        /// The normal interval.
        bracket: &'a Bracket,
    },
    /// The interval is narrow enough that every AQIR step from here on succeeds (section 7.2).
    #[non_exhaustive]
    HandOver {
        /// The index of the root among the brackets of this call of `refine`.
        root: usize,
        /// The interval.
        bracket: &'a Bracket,
    },
    /// A step of refinement.
    Step(Step<'a>),
    /// A route that has no event of its own was taken.
    #[doc(hidden)]
    Taken(Route),
}

impl Event<'_> {
    /// The route that this shows at work.
    #[doc(hidden)]
    pub fn route(&self) -> Option<Route> {
        use StepKind::{Bisection, Failure, Formula, Newton, Success};
        match *self {
            Self::Piece { route, .. } | Self::Taken(route) => Some(route),
            Self::HandOver { .. } => Some(Route::LockStep),
            Self::Step(Step { kind: Formula, .. }) => Some(Route::Formula),
            Self::Step(Step { kind: Newton, .. }) => Some(Route::Newton),
            Self::Step(Step { kind: Success | Failure | Bisection, .. }) => Some(Route::Aqir),
            _ => None,
        }
    }
}

/// One step of refinement.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The index of the root among the brackets of this call of `refine`.
    pub root: usize,
    /// What was done.
    pub kind: StepKind,
    /// The interval before it.
    pub before: &'a Bracket,
    /// The interval after it.
    pub after: &'a Bracket,
    /// `log₂ N`, where the step aimed to shrink the interval, or its guess's error, `N` times.
    pub log_n: Bits,
    /// The last working precision used to place the secant, in an AQIR step with `N > 2`.
    pub secant_bits: Option<Bits>,
    /// The last working precision used for signs, or for a Newton step's value.
    pub bits: Bits,
    /// The backend, or link of a chain, that answered last.
    pub backend: Description,
}

/// The kinds of [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepKind {
    /// An approximate bisection during normalization.
    Normalization,
    /// An approximate bisection: the AQIR step with `N = 2`.
    Bisection,
    /// An AQIR step that found a sign change.
    Success,
    /// An AQIR step that found none, and kept the interval.
    Failure,
    /// A Newton step whose result was certified by a bound on the second derivative.
    Newton,
    /// A Newton step or bisection that moved the guess, and certified at most one sign.
    Guess,
    /// The signs on both sides of a finished guess.
    Check,
    /// The root of a binomial or a quadratic was computed from its formula, outside the backend.
    Formula,
}
