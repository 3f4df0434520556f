//! Holds every route of `aqir::float` to the exact solver. The fuzz target shares this file.

#[allow(dead_code)]
pub(crate) mod curves;
pub(crate) mod rows;

use std::cell::{Cell, RefCell};
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use aqir::float::{self, Root};
use aqir::{Polynomial, RBig};
use aqir_float::{Basis, Instructions, Plan, Query, Range, Route, enclose_roots};

pub(crate) type Ends = (Bound<f64>, Bound<f64>);

thread_local! {
    /// The one plan that a fuzz input has drawn, in place of all.
    static DRAWN: Cell<Option<Plan>> = const { Cell::new(None) };
    /// The routes whose answers were checked.
    pub(crate) static REACHED: RefCell<Vec<Route>> = const { RefCell::new(Vec::new()) };
}

/// Each route forced and each turned off, on each set of instructions.
fn plans() -> Vec<Plan> {
    let restricted = |route| [Plan::FREE.only(route), Plan::FREE.without(route)];
    let plans = Route::ALL.into_iter().flat_map(restricted).chain([Plan::FREE]);
    let all = plans.flat_map(|plan| Instructions::ALL.map(|instructions| plan.on(instructions)));
    DRAWN.get().map_or_else(|| all.collect(), |plan| vec![plan])
}

fn note(route: Route, plan: Plan) {
    assert!(plan.allows(route), "{plan:?} took {route:?}");
    REACHED.with_borrow_mut(|reached| {
        if !reached.contains(&route) {
            reached.push(route);
        }
    });
}

/// The bits of a root's value, its interval and its multiplicity.
type Summary = (u64, (f64, f64), usize);

fn summarize(roots: &[Root]) -> Vec<Summary> {
    roots
        .iter()
        .map(|root| (root.value().to_bits(), root.interval(), root.multiplicity()))
        .collect()
}

fn rational(x: f64) -> RBig {
    aqir::Dyadic::from_f64(x).unwrap().to_rational()
}

/// The answer, from all the roots of `polynomial` and exact comparisons.
fn expected(all: &[aqir::Root], ends: Ends) -> Vec<Summary> {
    let is_inside = |root: &&aqir::Root| {
        let beyond = |end: Bound<&f64>, side| match end {
            Included(&end) => root.compare_to(end).unwrap() == side,
            Excluded(&end) => root.compare_to(end).unwrap() != std::cmp::Ordering::reverse(side),
            Unbounded => false,
        };
        !beyond(ends.start_bound(), std::cmp::Ordering::Less)
            && !beyond(ends.end_bound(), std::cmp::Ordering::Greater)
    };
    let summary = |root: &aqir::Root| {
        let value = root.to_f64().unwrap();
        let side = root.compare_to(value).unwrap();
        let low = if side.is_lt() { value.next_down() } else { value };
        let high = if side.is_gt() { value.next_up() } else { value };
        (value.to_bits(), (low, high), root.multiplicity())
    };
    all.iter().filter(is_inside).map(summary).collect()
}

/// Checks every plan, and says which quick route decides when all may.
fn check_routes(
    coefficients: &[f64],
    basis: Basis,
    ends: Ends,
    right: &[Summary],
) -> Option<Route> {
    let whole = Query { coefficients, basis, range: Range::new(ends), only_the_first: false };
    for query in [whole, Query { only_the_first: true, ..whole }] {
        let count = if query.only_the_first { 1 } else { usize::MAX };
        let agree = |roots: &[Root], how: &dyn std::fmt::Debug| {
            let found = summarize(&roots[..count.min(roots.len())]);
            assert_eq!(found, right[..count.min(right.len())], "{how:?}: {query:?}");
        };
        agree(&float::exact_roots(&query).unwrap(), &"exact");
        note(Route::Exact, Plan::FREE);
        for plan in plans() {
            let mut roots = float::Roots::empty();
            if let Some(route) = query.solve_by(plan, &mut roots) {
                agree(&roots, &plan);
                note(route, plan);
            }
        }
    }
    whole.solve(&mut float::Roots::empty())
}

/// Checks finite coefficients, not all zero, on a valid range.
pub(crate) fn check_powers(ascending: &[f64], ends: Ends) -> Option<Route> {
    let all = Polynomial::from_ascending(ascending.iter().copied())
        .unwrap()
        .roots_with(&general_solver())
        .unwrap();
    let right = expected(&all, ends);
    let descending: Vec<f64> = ascending.iter().rev().copied().collect();
    for roots in
        [float::roots_ascending(ascending, ends), float::roots_descending(&descending, ends)]
    {
        assert_eq!(summarize(&roots.unwrap()), right, "{ascending:?} on {ends:?}");
    }
    for first in [
        float::first_root_ascending(ascending, ends),
        float::first_root_descending(&descending, ends),
    ] {
        assert_eq!(summarize(first.unwrap().as_slice()).first(), right.first(), "{ascending:?}");
    }
    check_enclosures(&ascending.iter().map(|&a| [a, 0.0]).collect::<Vec<_>>(), 0.0, &all);
    check_routes(ascending, Basis::Ascending, ends, &right)
}

/// Checks finite Bernstein coefficients, not all zero.
pub(crate) fn check_bernstein(weights: &[f64]) -> Option<Route> {
    // The sum is built by multiplying by 1 - x, which is not how the exact tier converts it.
    let (mut sum, mut binomial) = (Vec::new(), RBig::ONE);
    for (i, &weight) in weights.iter().enumerate() {
        sum.push(rational(weight) * &binomial);
        for power in (1..=i).rev() {
            sum[power] = &sum[power] - &sum[power - 1];
        }
        binomial = binomial * RBig::from(weights.len() - 1 - i) / RBig::from(i + 1);
    }
    let ends = (Included(0.0), Included(1.0));
    let right = expected(
        &Polynomial::from_ascending(sum).unwrap().roots_with(&general_solver()).unwrap(),
        ends,
    );
    assert_eq!(summarize(&float::roots_bernstein(weights).unwrap()), right, "{weights:?}");
    check_routes(weights, Basis::Bernstein, ends, &right)
}

/// Checks the enclosures against all the `roots`, and says whether there were any to check.
pub(crate) fn check_enclosures(pairs: &[[f64; 2]], error: f64, roots: &[aqir::Root]) -> bool {
    let Some(found) = enclose_roots(pairs, error) else { return false };
    assert_eq!(found.len(), roots.len(), "{pairs:?}");
    let mut previous = None;
    for (ball, root) in found.iter().zip(roots) {
        let (centre, radius) = (rational(ball.high) + rational(ball.low), rational(ball.radius));
        let (low, high) = (&centre - &radius, centre + radius);
        let sides = [&low, &high].map(|end| root.compare_to(end.clone()).unwrap() as i8);
        assert_eq!(sides, if ball.radius == 0.0 { [0, 0] } else { [1, -1] }, "{pairs:?}: {ball:?}");
        assert_eq!(root.multiplicity(), 1, "{pairs:?}");
        assert!(previous.replace(high) < Some(low), "{pairs:?}");
    }
    true
}

/// Multiplies by `x - root` in floats, so the product's roots are only close to those given.
pub(crate) fn with_root(coefficients: &[f64], root: f64) -> Vec<f64> {
    let at = |power: usize| coefficients.get(power).copied().unwrap_or(0.0);
    (0..=coefficients.len()).map(|power| at(power.wrapping_sub(1)) - root * at(power)).collect()
}

/// Reads any bytes as a plan, a polynomial and a range, and checks them if they are valid.
pub(crate) fn check_bytes(data: &[u8]) {
    let [plan, rest @ ..] = data else { return };
    let plans = plans();
    DRAWN.set(Some(plans[usize::from(*plan) % plans.len()]));
    check_polynomial_bytes(rest);
    DRAWN.set(None);
}

fn check_polynomial_bytes(data: &[u8]) {
    let [shape, kinds, rest @ ..] = data else { return };
    let mut numbers = read_numbers(rest);
    let (Some(a), Some(b)) = (numbers.next(), numbers.next()) else { return };
    let end = |kind: u8, x| [Unbounded, Included(x), Excluded(x), Unbounded][usize::from(kind % 4)];
    let ends = (end(*kinds, a.min(b)), end(kinds / 4, a.max(b)));
    let coefficients: Vec<f64> = match shape % 4 {
        0 | 1 => numbers.take(1 + usize::from(shape / 4 % 26)).collect(),
        2 => numbers.take(8).fold(vec![1.0], |product, root| with_root(&product, root)),
        _ => {
            numbers.take(4).chain([a, b]).fold(vec![1.0], |product, root| with_root(&product, root))
        }
    };
    if kinds / 16 % 4 == 3 && !coefficients.is_empty() {
        // One polynomial with a few levels, or a few multiples of it with one level.
        let range =
            if kinds % 2 == 0 { [f64::NEG_INFINITY, a.max(b)] } else { [a.min(b), a.max(b)] };
        let row = |index: usize| {
            let [level, factor] = [[0.0, 1.0], [a, -3.0], [b * 1e-9, 0.1]][index % 3];
            let (level, factor) = if kinds / 64 == 0 { (level, 1.0) } else { (a * 1e-18, factor) };
            rows::Row {
                terms: coefficients.iter().map(|term| term * factor).collect(),
                level,
                range,
            }
        };
        rows::check_rows(&(0..if kinds / 64 == 0 { 128 } else { 16 }).map(row).collect::<Vec<_>>());
    } else if coefficients.iter().all(|&a| a == 0.0) || coefficients.iter().any(|a| !a.is_finite())
    {
        assert!(float::roots_ascending(&coefficients, ends).is_err());
        assert!(float::roots_bernstein(&coefficients).is_err());
    } else if kinds / 16 % 4 == 2 && a != b && coefficients.len() < 9 {
        let basis = curves::BASES[usize::from(shape / 4 % 8)];
        let range =
            if kinds % 2 == 0 { [f64::NEG_INFINITY, f64::INFINITY] } else { [a.min(b), a.max(b)] };
        curves::check_series(basis, &coefficients, [[a, b], [-1.0, 1.0]], &[0.0, b], range);
        // The rule for knots has no oracle, but every route has to give the same answer.
        let (knots, pieces) = ([a.min(b), 0.5 * a + 0.5 * b, a.max(b)], coefficients.repeat(2));
        for spline in
            [float::Spline::powers(&knots, &pieces), float::Spline::bernstein(&knots, &pieces)]
        {
            spline
                .into_iter()
                .for_each(|spline| drop(curves::spline_roots(spline.extrapolate(kinds / 64 == 0))));
        }
    } else if shape % 4 == 0 {
        check_bernstein(&coefficients);
    } else {
        check_powers(&coefficients, ends);
    }
}

/// Finite floats, most of them short or close to the one before.
fn read_numbers(data: &[u8]) -> impl Iterator<Item = f64> {
    let (mut bytes, mut last) = (data.iter().copied(), 1.0f64);
    std::iter::from_fn(move || {
        let (kind, byte) = (bytes.next()?, bytes.next()?);
        let (small, scale) = (f64::from(byte as i8), i32::from(kind / 8));
        let mut word =
            || bytes.by_ref().take(7).fold(u64::from(byte), |w, b| w << 8 | u64::from(b));
        let next = match kind % 8 {
            0 => f64::from(byte as i8 / 16),
            1 => small * 2f64.powi(-scale),
            2 => last,
            3 => last * (1.0 + small * 2f64.powi(-2 * scale)),
            4 => last * 2f64.powi(scale * i32::from(byte as i8) / 4),
            5 => f64::from_bits(word()),
            _ => word() as i64 as f64 * 2f64.powi(-62),
        };
        last = if next.is_finite() { next } else { f64::MAX };
        Some(last)
    })
}

/// With the default options, `Polynomial::roots` would itself start from the float solver.
pub(crate) fn general_solver() -> aqir::Options {
    let named = aqir::Backend::ALL[1..].iter().find(|backend| backend.is_available());
    aqir::Options::new().backend(*named.unwrap())
}
