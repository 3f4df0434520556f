//! Holds batches of rows to the exact solver.

use std::ops::Bound::{Included, Unbounded};

use aqir::float::Rows;
use aqir::{Options, Polynomial};
use aqir_float::{Plan, Route, Tally};

use super::{expected, general_solver, note, plans, rational};

/// Ascending terms, a level and a closed range, which need not be valid.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) terms: Vec<f64>,
    pub(crate) level: f64,
    pub(crate) range: [f64; 2],
}

/// The bits of the roots of `polynomial` in a range, with repeats, or nothing if either is not valid.
pub(crate) fn repeated_roots(polynomial: &Polynomial, [low, high]: [f64; 2]) -> Option<Vec<u64>> {
    let end = |x: f64| if x.is_finite() { Included(x) } else { Unbounded };
    let all = polynomial.roots_with(&general_solver()).ok().filter(|_| high - low >= 0.0)?;
    let roots = expected(&all, (end(low), end(high)));
    Some(roots.into_iter().flat_map(|(bits, _, count)| vec![bits; count]).collect())
}

fn right_roots(row: &Row) -> Option<Vec<u64>> {
    row.terms.iter().chain([&row.level]).all(|a| a.is_finite()).then_some(())?;
    let mut terms: Vec<_> = row.terms.iter().map(|&a| rational(a)).collect();
    terms[0] -= rational(row.level);
    repeated_roots(&Polynomial::from_ascending(terms).ok()?, row.range)
}

/// The answer's bits, the rows at fault, and the routes taken. What all rows share is given once.
pub(crate) fn solve(
    rows: &[Row],
    is_descending: bool,
    only_the_first: bool,
    plan: Plan,
) -> (Vec<u64>, Vec<usize>, Tally) {
    let column = |part: &dyn Fn(&Row) -> Vec<f64>, may_share: bool| {
        let bits = |row| part(row).into_iter().map(f64::to_bits);
        let is_shared = may_share && rows.iter().all(|row| bits(row).eq(bits(&rows[0])));
        rows[..if is_shared { 1 } else { rows.len() }].iter().flat_map(part).collect::<Vec<_>>()
    };
    let ordered = |row: &Row| {
        if is_descending { row.terms.iter().rev().copied().collect() } else { row.terms.clone() }
    };
    let (terms, length) = (column(&ordered, true), rows[0].terms.len());
    let levels = column(&|row| vec![row.level], terms.len() > length);
    let [lows, highs] = [0, 1].map(|end| column(&|row| vec![row.range[end]], true));
    let batch = if is_descending {
        Rows::descending(&terms, length)
    } else {
        Rows::ascending(&terms, length)
    };
    let mut out = vec![7.0; rows.len() * if only_the_first { 1 } else { length - 1 }];
    let mut faults = Vec::new();
    let mut on_error = |row, _| {
        faults.push(row);
        Ok(())
    };
    let batch = batch.equals(&levels).range(&lows, &highs);
    let tally = batch.solve_with(&mut out, only_the_first, plan, &Options::new(), &mut on_error);
    (out.into_iter().map(f64::to_bits).collect(), faults, tally.unwrap())
}

/// Checks every plan on rows of one length, and says which routes decide when all may.
pub(crate) fn check_rows(rows: &[Row]) -> Tally {
    let mut known = std::collections::HashMap::new();
    let mut remembered =
        |row| known.entry(format!("{row:?}")).or_insert_with(|| right_roots(row)).clone();
    let right: Vec<_> = rows.iter().map(&mut remembered).collect();
    for (index, plan) in plans().into_iter().enumerate() {
        // A forced route leaves most rows to the exact solver, which would only be slow.
        let is_forced = Route::ALL.iter().filter(|&&route| plan.allows(route)).count() == 1;
        let plan = if is_forced { plan.with(Route::Single).with(Route::Double) } else { plan };
        let (is_descending, only_the_first) = (index % 2 == 1, index % 7 == 3);
        let (found, faults, tally) = solve(rows, is_descending, only_the_first, plan);
        let width = found.len() / rows.len();
        for (index, (row, right)) in rows.iter().zip(&right).enumerate() {
            let padded =
                right.iter().flatten().copied().chain(std::iter::repeat(f64::NAN.to_bits()));
            let found = &found[index * width..][..width];
            assert!(found.iter().copied().eq(padded.take(width)), "{plan:?}: {row:?}: {found:?}");
            assert_eq!(faults.contains(&index), right.is_none(), "{plan:?}: {row:?}");
        }
        for route in Route::ALL.into_iter().filter(|&route| tally[route as usize] > 0) {
            note(route, plan.with(Route::Exact));
        }
    }
    solve(rows, false, false, Plan::FREE).2
}
