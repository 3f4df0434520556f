//! The one place that chooses among the routes.
//!
//! They are tried from the top. Each proves its whole answer, or passes the polynomial on.
//!
//! | route | when it applies | what proves its result | where it falls back |
//! | --- | --- | --- | --- |
//! | `Levels` | a batch with one polynomial, of degree 3 or more | the values where its slope is zero, and a Newton step with its remainder | `LaneSearch` |
//! | `LaneScreen` | a batch with bounded ranges | as `Screen` | `LaneFormula` |
//! | `LaneFormula` | a batch of degree 4 or less | the invariants with their error bounds, and the same Newton step | `LaneCentre` |
//! | `LaneCentre` | a batch of degree 3 or 4, and roots that are all near their mean | the same, after a shift to the mean in double-doubles | `LaneSearch` |
//! | `LaneSearch` | a batch up to [`MAX_DEGREE`] | Descartes' rule with one error bound, and the same Newton step | `Screen` |
//! | `Screen` | the constant term outweighs the rest on the range, or Bernstein weights have one sign | a sum of magnitudes | `Formula` |
//! | `Formula` | degree 3 or less | the discriminant with its error bound, and a Newton step with its remainder | `Single`, or for degree 2 `Factor` |
//! | `Single` | up to degree 127, or [`MAX_DEGREE`] without `std` | Descartes' rule in `f64` with error bounds, and the same Newton step | `Factor` |
//! | `Factor` | short coefficients and a multiple root, up to [`MAX_DEGREE`] | exact division in integers | `Divide` |
//! | `Divide` | exact coefficients, and a multiple root that is a short float or an end of the range | exact division | `Double` |
//! | `Double` | up to [`MAX_DEGREE`] | as `Single`, in double-doubles | `Exact` |
//! | `Mapped` | in place of all the above, a series or a spline's piece up to [`MAX_DEGREE`] | balls for the changes of basis and variable, and `Screen` to `Double` for simple roots | `Exact` |
//! | `Exact` | always, but only in the crate `aqir` | integers | an error that names the fault |
//!
//! Before `Mapped`, many pieces of a spline in powers go through the routes above it as a batch, in the
//! offset from their knots. A plan without `Mapped` forces that for any number of pieces.

use crate::arithmetic::{Double, Single};
use crate::cpu::Instructions;
use crate::cubic::cubic;
use crate::isolate::{GaveUp, search};
use crate::lanes::{Lanes, Wide, apart};
#[cfg(doc)]
use crate::polynomial::MAX_DEGREE;
use crate::polynomial::{CAPACITY, Coefficients, LONG, Polynomial};
use crate::quadratic::{linear, quadratic};
use crate::refine::{Goal, Rounded};
use crate::repeated::{by_factors, divide_out};
use crate::wide::batch::Batch;
use crate::wide::block::{Block, RowSet};
use crate::wide::formula;
use crate::wide::levels::Stretches;
use crate::wide::pair::Four;
use crate::wide::search::Search;

/// Fewer rows than this do not repay the setting up of a block.
const LANE_ROWS: usize = 16;
/// Fewer levels than this do not repay the finding of stretches.
const SHARED_ROWS: usize = 128;
/// Fewer rows than this in a block are quicker alone than in a search.
const SEARCH_ROWS: u32 = 3;
/// The highest degree that has a formula in lanes.
const FORMULA_DEGREE: usize = 4;

/// A row of the table at the top of this file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Route {
    Levels,
    LaneScreen,
    LaneFormula,
    LaneCentre,
    LaneSearch,
    Screen,
    Formula,
    Single,
    Factor,
    Divide,
    Double,
    Mapped,
    Exact,
}

impl Route {
    /// Every route.
    pub const ALL: [Self; 13] = [
        Self::Levels,
        Self::LaneScreen,
        Self::LaneFormula,
        Self::LaneCentre,
        Self::LaneSearch,
        Self::Screen,
        Self::Formula,
        Self::Single,
        Self::Factor,
        Self::Divide,
        Self::Double,
        Self::Mapped,
        Self::Exact,
    ];
}

/// How many rows each route decided, in the order of [`Route::ALL`].
pub type Tally = [usize; Route::ALL.len()];

/// The routes and instructions that may be used. Only tests and benchmarks restrict them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    routes: u16,
    /// The best instructions to use, if the processor has them.
    pub instructions: Instructions,
}

impl Plan {
    /// Every route, on the best instructions.
    pub const FREE: Self = Self { routes: u16::MAX, instructions: Instructions::Avx512 };

    /// Forces one route. What it splits off may take any other.
    pub const fn only(self, route: Route) -> Self {
        Self { routes: 1 << route as u16, ..self }
    }

    /// Turns one route on.
    pub const fn with(self, route: Route) -> Self {
        Self { routes: self.routes | 1 << route as u16, ..self }
    }

    /// Turns one route off.
    pub const fn without(self, route: Route) -> Self {
        Self { routes: self.routes & !(1 << route as u16), ..self }
    }

    /// Uses no better instructions than these.
    pub const fn on(self, instructions: Instructions) -> Self {
        Self { instructions, ..self }
    }

    /// Whether `route` may be taken.
    #[inline]
    pub const fn allows(self, route: Route) -> bool {
        self.routes >> route as u16 & 1 == 1
    }
}

pub(crate) fn may_use_lanes(batch: &Batch<'_>) -> bool {
    batch.count >= LANE_ROWS && batch.length > 1
}

pub(crate) fn may_share_stretches(batch: &Batch<'_>, plan: Plan) -> bool {
    plan.allows(Route::Levels)
        && batch.is_shared()
        && batch.count >= SHARED_ROWS
        && batch.length > 3
}

/// Solves what it can of a block's `fit` rows, arranges their roots, and says which it did.
pub(crate) fn in_lanes<L: Wide>(
    block: &mut Block,
    fit: RowSet,
    stretches: Option<&Stretches>,
    search: &mut Option<Search>,
    plan: Plan,
    tally: &mut Tally,
) -> RowSet {
    let (mut pending, mut by_route) = (fit, [0; Route::Screen as usize]);
    for (route, solved) in Route::ALL.into_iter().zip(&mut by_route) {
        *solved = match (route, stretches) {
            _ if pending == 0 || !plan.allows(route) => 0,
            (Route::Levels, Some(stretches)) => stretches.solve::<L>(block, pending),
            (Route::LaneScreen, None) if block.highs[0] - block.lows[0] < f64::INFINITY => {
                pending & apart!(block.screen::<Four<L>>())
            }
            (Route::LaneFormula, None) if block.degree <= FORMULA_DEGREE => {
                formula::solve::<L>(block, pending)
            }
            (Route::LaneCentre, None) if (3..=FORMULA_DEGREE).contains(&block.degree) => {
                formula::solve_centred::<L>(block, pending)
            }
            (Route::LaneSearch, _) if pending.count_ones() >= SEARCH_ROWS => {
                search.get_or_insert_with(Search::new).solve::<L>(block, pending)
            }
            _ => 0,
        };
        pending &= !*solved;
    }
    let solved = fit & !pending & !apart!(block.arrange::<Four<L>>());
    tally
        .iter_mut()
        .zip(by_route)
        .for_each(|(count, rows)| *count += (rows & solved).count_ones() as usize);
    solved
}

/// Rounds the roots of one polynomial, and says which route did. Zero must not be a root.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn round<L: Lanes>(
    polynomial: &Polynomial<'_>,
    goal: &mut Rounded<'_>,
    plan: Plan,
) -> Option<Route> {
    match in_f64::<L, _>(polynomial, goal, plan) {
        Ok(route) => Some(route),
        Err(_) if polynomial.high.len() > CAPACITY => None,
        Err(GaveUp { near }) => apart!(round_hard::<L>(polynomial, goal, plan, near)),
    }
}

#[cfg_attr(optimized, inline(always))]
fn round_hard<L: Lanes>(
    polynomial: &Polynomial<'_>,
    goal: &mut Rounded<'_>,
    plan: Plan,
    near: f64,
) -> Option<Route> {
    let factor = |factor: &Polynomial<'_>, goal: &mut Rounded<'_>| {
        round::<L>(factor, goal, Plan::FREE).is_some()
    };
    if plan.allows(Route::Factor) && by_factors(polynomial, goal, &factor).is_some() {
        return Some(Route::Factor);
    }
    if plan.allows(Route::Divide) && divide_out::<L>(polynomial, goal, near, &factor) {
        return Some(Route::Divide);
    }
    (plan.allows(Route::Double) && in_double::<L, _>(polynomial, goal)).then_some(Route::Double)
}

/// The routes `Formula` and `Single`. Zero must not be a root.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn in_f64<L: Lanes, G: Goal>(
    polynomial: &Polynomial<'_>,
    goal: &mut G,
    plan: Plan,
) -> Result<Route, GaveUp> {
    let is_unrolled = L::IS_UNROLLED && !G::TAKES_ANY_BALL;
    let has_formulas = plan.allows(Route::Formula);
    let searched = match polynomial.high.len() {
        1 if has_formulas => return Ok(Route::Formula),
        2 if has_formulas && apart!(linear::<L, G>(polynomial, goal)) => return Ok(Route::Formula),
        3 if has_formulas && apart!(quadratic::<L, G>(polynomial, goal)) => {
            return Ok(Route::Formula);
        }
        4 if has_formulas && apart!(cubic::<L, G>(polynomial, goal)) => return Ok(Route::Formula),
        3 if has_formulas => Err(GaveUp { near: -0.5 * polynomial.high[1] / polynomial.high[2] }),
        _ if !plan.allows(Route::Single) => Err(GaveUp::SOMEWHERE),
        1 => Ok(()),
        4 if is_unrolled => apart!(search::<L, Single<L>, G, 4>(polynomial, goal)),
        5 if is_unrolled => apart!(search::<L, Single<L>, G, 5>(polynomial, goal)),
        6 if is_unrolled => apart!(search::<L, Single<L>, G, 6>(polynomial, goal)),
        ..=CAPACITY => apart!(search::<L, Single<L>, G, CAPACITY>(polynomial, goal)),
        ..=LONG if cfg!(feature = "std") => {
            apart!(search::<L, Single<L>, G, LONG>(polynomial, goal))
        }
        _ => Err(GaveUp::SOMEWHERE),
    };
    searched.map(|()| Route::Single)
}

/// The route `Double`, which starts afresh. Zero must not be a root.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn in_double<L: Lanes, G: Goal>(polynomial: &Polynomial<'_>, goal: &mut G) -> bool {
    goal.clear();
    if polynomial.high.len() == 1 {
        return true;
    }
    let rescaled = polynomial.rescaled();
    let polynomial = &rescaled.as_ref().map_or(*polynomial, Coefficients::polynomial);
    apart!(search::<L, Double<L>, G, CAPACITY>(polynomial, goal)).is_ok()
}
