//! The race of `aqir::float` against solvers that do not certify.

mod sets;

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use aqir::float::{Roots, first_root_ascending, roots_ascending, roots_bernstein};
use aqir_float::{Basis, Query, Range, Route};
use poly_cool::{Poly, PolyDyn};
use sets::{Case, Set};

use crate::families::Result;

const SECONDS_A_SET: f64 = 0.3;
const POLY_COOL_TOLERANCE: f64 = 1e-12;

pub(crate) fn race(data: Option<&Path>) -> Result<()> {
    let mut sets = sets::random();
    sets.extend(data.map(sets::read).transpose()?.into_iter().flatten());
    println!(
        "| set | poly-cool | aqir | speed-up | first root | Bernstein | f64 | double-double | exact \
         | poly-cool miscounts | roots miscounts |"
    );
    println!("| --- |{}", " --: |".repeat(10));
    for set in &sets {
        let [peer, all, first, bernstein] = nanoseconds(set);
        let bernstein =
            if set.bernstein.is_empty() { String::new() } else { format!("{bernstein:.0}") };
        let [single, double, exact] = shares(set);
        let by_poly_cool =
            miscounts(set, |case| Some(poly_cool(case, |roots| count(case, roots))))?;
        let by_roots = miscounts(set, closed_form)?;
        println!(
            "| {} | {peer:.0} | {all:.0} | {:.2} | {first:.0} | {bernstein} | {single:.2}% | {double:.2}% \
             | {exact:.2}% | {by_poly_cool} | {by_roots} |",
            set.name,
            peer / all
        );
    }
    Ok(())
}

/// The time for one polynomial in each solver's quickest pass over the set. The solvers take turns,
/// so that a change in the processor's speed affects all alike.
fn nanoseconds(set: &Set) -> [f64; 4] {
    let (start, mut best) = (Instant::now(), [f64::INFINITY; 4]);
    while start.elapsed().as_secs_f64() < SECONDS_A_SET {
        let times = [
            pass(&set.cases, |case| poly_cool(case, |roots| keep(&roots))),
            pass(&set.cases, |Case { coefficients, range: [low, high], .. }| {
                keep(&roots_ascending(coefficients, *low..=*high));
            }),
            pass(&set.cases, |Case { coefficients, range: [low, high], .. }| {
                keep(&first_root_ascending(coefficients, *low..=*high));
            }),
            pass(&set.bernstein, |weights| keep(&roots_bernstein(weights))),
        ];
        best = std::array::from_fn(|solver| best[solver].min(times[solver]));
    }
    best
}

fn pass<T>(inputs: &[T], solve: impl Fn(&T)) -> f64 {
    let start = Instant::now();
    inputs.iter().for_each(solve);
    1e9 * start.elapsed().as_secs_f64() / inputs.len() as f64
}

fn keep<T>(answer: &T) {
    black_box(answer);
}

/// The percentages that are decided in `f64`, by the other quick routes, and exactly.
fn shares(set: &Set) -> [f64; 3] {
    let tier = |Case { coefficients, range: [low, high], .. }: &Case| {
        let range = Range::new(*low..=*high);
        Query { coefficients, basis: Basis::Ascending, range, only_the_first: false }
            .solve(&mut Roots::empty())
            .map(|route| matches!(route, Route::Screen | Route::Formula | Route::Single))
    };
    [Some(true), Some(false), None].map(|wanted| {
        let decided = set.cases.iter().filter(|case| tier(case) == wanted).count();
        100.0 * decided as f64 / set.cases.len() as f64
    })
}

/// How often `peer` finds the wrong number of distinct roots, or nothing if it cannot solve the set.
fn miscounts(set: &Set, peer: impl Fn(&Case) -> Option<usize>) -> Result<String> {
    let mut wrong = 0;
    for case in &set.cases {
        let Some(count) = peer(case) else { return Ok(String::new()) };
        let right = roots_ascending(&case.coefficients, case.range[0]..=case.range[1])?.len();
        wrong += usize::from(count != right);
    }
    Ok(wrong.to_string())
}

/// The number of distinct values in the case's range, among ascending `roots`.
fn count(case: &Case, roots: &[f64]) -> usize {
    let distinct = roots.chunk_by(|a, b| a == b).map(|same| same[0]);
    distinct.filter(|root| (case.range[0]..=case.range[1]).contains(root)).count()
}

/// Passes on the roots from poly-cool's quickest entry for the degree.
#[inline(always)]
fn poly_cool<T>(case: &Case, then: impl FnOnce(&[f64]) -> T) -> T {
    let (coefficients, [low, high]) = (&case.coefficients[..], case.finite_range);
    macro_rules! by_length {
        ($($length:literal)*) => {
            match coefficients.len() {
                3 => then(&Poly::<3>::new(std::array::from_fn(|i| coefficients[i])).roots()),
                $($length => {
                    let polynomial = Poly::<$length>::new(std::array::from_fn(|i| coefficients[i]));
                    then(&polynomial.roots_between(low, high, POLY_COOL_TOLERANCE))
                })*
                _ => {
                    let polynomial = PolyDyn::new(coefficients.iter().copied());
                    then(&polynomial.roots_between(low, high, POLY_COOL_TOLERANCE))
                }
            }
        };
    }
    by_length!(4 5 6 7 8 9 10)
}

/// The count from the `roots` crate's formulas, which stop at degree four.
fn closed_form(case: &Case) -> Option<usize> {
    let found = match case.coefficients[..] {
        [c, b, a] => roots::find_roots_quadratic(a, b, c),
        [d, c, b, a] => roots::find_roots_cubic(a, b, c, d),
        [e, d, c, b, a] => roots::find_roots_quartic(a, b, c, d, e),
        _ => return None,
    };
    Some(count(case, found.as_ref()))
}
