//! The whole crate on polynomials whose roots are known fractions. aqir's own tests hold it to the
//! exact solver.

use std::cmp::Ordering;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::vec::Vec;

use fastrand::Rng;

use crate::cpu::Instructions;
use crate::enclose::enclose_roots;
use crate::query::{Basis, Query};
use crate::roots::{Range, Root, Roots};
use crate::routes::{Plan, Route};
use crate::rows::{solve_rows, write_roots};
use crate::testing::{abs, exact};
use crate::wide::batch::Batch;

/// A numerator and a denominator.
type Fraction = (f64, f64);

fn times(p: &[f64], factor: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; p.len() + factor.len() - 1];
    for (i, a) in p.iter().enumerate() {
        factor.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    product
}

/// Exact coefficients, and the real roots in ascending order, with repeats.
fn known(rng: &mut Rng) -> (Vec<f64>, Vec<Fraction>) {
    let fraction =
        |rng: &mut Rng| (f64::from(rng.i8(-9..10)), [1.0, 2.0, 3.0, 7.0][rng.usize(..4)]);
    let mut roots: Vec<Fraction> = (0..rng.usize(..7)).map(|_| fraction(rng)).collect();
    roots.sort_by(|a, b| (a.0 * b.1).total_cmp(&(b.0 * a.1)));
    let rest = if rng.bool() { vec![-1.0] } else { vec![5.0, f64::from(rng.i8(-4..5)), 1.0] };
    (roots.iter().fold(rest, |p, &(above, below)| times(&p, &[-above, below])), roots)
}

fn rounded(roots: &[Fraction], ends: [Bound<f64>; 2]) -> Vec<Root> {
    let compare = |(above, below): Fraction, x: f64| exact(above).cmp(&(exact(below) * exact(x)));
    let is_within = |root, end, inside: Ordering| match end {
        Included(end) => compare(root, end) != inside.reverse(),
        Excluded(end) => compare(root, end) == inside,
        Unbounded => true,
    };
    roots
        .chunk_by(|a, b| a.0 * b.1 == b.0 * a.1)
        .filter(|same| {
            is_within(same[0], ends[0], Ordering::Greater)
                && is_within(same[0], ends[1], Ordering::Less)
        })
        .map(|same| {
            let value = same[0].0 / same[0].1;
            Root::new(value, compare(same[0], value), same.len())
        })
        .collect()
}

/// Checks that each route is right or declines, and that together they decide if `is_easy`.
fn check(whole: Query<'_>, right: &[Root], is_easy: bool) {
    let portable = Plan::FREE.on(Instructions::Portable);
    for (only_the_first, free) in [(false, Plan::FREE), (true, Plan::FREE), (false, portable)] {
        let (query, count) =
            (Query { only_the_first, ..whole }, if only_the_first { 1 } else { 99 });
        for plan in Route::ALL.map(|route| free.only(route)).into_iter().chain([free]) {
            let mut found = Roots::empty();
            if query.solve_by(plan, &mut found).is_some() {
                assert!(found.iter().take(count).eq(right.iter().take(count)), "{query:?}");
            } else {
                assert!(!is_easy || plan != free, "{query:?}");
            }
        }
    }
}

#[test]
fn known_roots_are_rounded_in_any_range() {
    let mut rng = Rng::with_seed(12);
    for case in 0..250 {
        let (mut p, roots) = known(&mut rng);
        let mut ends = [0; 2].map(|_| rng.choice(&roots).map_or(0.5, |root| root.0 / root.1));
        ends.sort_by(f64::total_cmp);
        let ends = ends.map(|end| [Included(end), Excluded(end), Unbounded][rng.usize(..3)]);
        let basis = [Basis::Ascending, Basis::Descending][case % 2];
        p.resize(p.len() + case % 3 / 2, 0.0);
        if basis == Basis::Descending {
            p.reverse();
        }
        let all = rounded(&roots, [Unbounded; 2]);
        let is_easy = all
            .iter()
            .all(|root| root.multiplicity() == 1 || root.interval().0 == root.interval().1);
        let range = Range::new((ends[0], ends[1]));
        check(
            Query { coefficients: &p, basis, range, only_the_first: false },
            &rounded(&roots, ends),
            is_easy,
        );
    }
}

#[test]
fn bernstein_roots_include_those_on_the_ends() {
    let cases: [(&[f64], &[Fraction]); 4] = [
        (&[0.0, 0.0, 1.0, -1.0, 0.0], &[(0.0, 1.0), (0.0, 1.0), (3.0, 5.0), (1.0, 1.0)]),
        (&[0.0, 1.0, 2.0, 0.0, 0.0], &[(0.0, 1.0), (1.0, 1.0), (1.0, 1.0)]),
        (&[-1.0, 2.0], &[(1.0, 3.0)]),
        (&[-1.0, -2.0], &[]),
    ];
    for (coefficients, roots) in cases {
        let (basis, range) = (Basis::Bernstein, Range::new(0.0..=1.0));
        check(
            Query { coefficients, basis, range, only_the_first: false },
            &rounded(roots, [Unbounded; 2]),
            true,
        );
    }
}

#[test]
fn known_simple_roots_are_enclosed() {
    let mut rng = Rng::with_seed(13);
    for case in 0..150 {
        let ((p, roots), error) = (known(&mut rng), [0.0, 1e-30, 1e-15][case % 3]);
        let found = enclose_roots(&p.iter().map(|&a| [a, 0.0]).collect::<Vec<_>>(), error);
        assert_eq!(found.is_some(), rounded(&roots, [Unbounded; 2]).len() == roots.len(), "{p:?}");
        let Some(found) = found else { continue };
        assert_eq!(found.len(), roots.len());
        for (ball, &(above, below)) in found.iter().zip(&roots) {
            let miss = abs(exact(ball.high) + exact(ball.low) - exact(above) / exact(below));
            assert!(miss <= exact(ball.radius) && ball.radius >= ball.high.abs() * error / 8.0);
            assert!(ball.radius <= ball.high.abs() * (1e-21 + 1e7 * error));
        }
    }
    for (pair, error) in [([1.0, 0.5], 0.0), ([f64::INFINITY, 0.0], 0.0), ([1.0, 0.0], f64::NAN)] {
        assert!(enclose_roots(&[pair], error).is_none());
    }
    assert!(enclose_roots(&[[1.0, 0.0]; 26], 0.0).is_none());
    assert!(enclose_roots(&[[0.0; 2], [0.0; 2], [1.0, 0.0]], 0.0).is_none());
    assert!(enclose_roots(&[[-3.0, 0.0], [2.0, 0.0]], 1e-200).unwrap()[0].radius > 0.0);
}

#[test]
fn an_uncertain_discriminant_is_not_trusted() {
    // Within the error, the roots near 1 may be real or complex.
    for p in [vec![1.0 + 1e-9, -2.0, 1.0], times(&[1.0 + 1e-9, -2.0, 1.0], &[1.0, 1.0])] {
        let pairs: Vec<_> = p.iter().map(|&a| [a, 0.0]).collect();
        assert!(enclose_roots(&pairs, 1e-8).is_none() && enclose_roots(&pairs, 1e-12).is_some());
    }
}

#[test]
fn extreme_scales_do_not_need_the_exact_solver() {
    let roots = rounded(&[(-1.0, 3.0), (5.0, 7.0), (900.0, 1.0)], [Unbounded; 2]);
    for scale in [f64::from_bits(1), 2f64.powi(-900), 2f64.powi(1008)] {
        let p = times(&times(&[1.0, 3.0], &[-5.0, 7.0]), &[-900.0 * scale, scale]);
        let (basis, range) = (Basis::Ascending, Range::new(..));
        check(Query { coefficients: &p, basis, range, only_the_first: false }, &roots, true);
    }
}

#[test]
fn zeros_at_either_end_do_not_count_towards_the_degree() {
    let mut p = [0.0; 400];
    p[200..203].copy_from_slice(&[3.0, -1.0, 0.0]);
    let found =
        |roots: Roots| roots.iter().map(|r| (r.value(), r.multiplicity())).collect::<Vec<_>>();
    assert_eq!(found(crate::solve::roots_ascending(&p, ..).unwrap()), [(0.0, 200), (3.0, 1)]);
    assert_eq!(
        found(crate::solve::roots_descending(&p, ..).unwrap()),
        [(0.0, 198), (1.0 / 3.0, 1)]
    );
}

#[test]
fn weights_of_one_sign_say_nothing_outside_their_interval() {
    for (coefficients, range, root) in
        [([1.0, 2.0], -5.0..=1.0, -1.0), ([2.0, 1.0], 0.0..=5.0, 2.0)]
    {
        let (coefficients, basis, range) = (&coefficients, Basis::Bernstein, Range::new(range));
        let right = rounded(&[(root, 1.0)], [Unbounded; 2]);
        check(Query { coefficients, basis, range, only_the_first: false }, &right, true);
    }
}

/// aqir's own tests do not run on every processor, but this one does.
#[test]
fn lanes_give_the_answers_of_one_row() {
    let mut rng = Rng::with_seed(16);
    for (length, is_shared) in [(3, false), (4, false), (5, false), (8, false), (6, true)] {
        let mut random = |count| (0..count).map(|_| rng.f64() - 0.5).collect::<Vec<f64>>();
        let (coefficients, levels) =
            (&random(length * if is_shared { 1 } else { 130 }), &random(130));
        let (lows, highs, is_descending, only_the_first) = (&[-2.0], &[0.7], false, false);
        let batch = Batch {
            count: 130,
            coefficients,
            length,
            is_descending,
            levels,
            lows,
            highs,
            only_the_first,
        };
        for instructions in Instructions::ALL {
            let (mut out, mut alone) = (vec![0.0; 130 * (length - 1)], vec![0.0; length - 1]);
            let tally = solve_rows(&batch, Plan::FREE.on(instructions), &mut out, &mut |row, _| {
                panic!("row {row}")
            });
            assert!(tally[..Route::Screen as usize].iter().sum::<usize>() > 120, "{tally:?}");
            for (row, found) in out.chunks(length - 1).enumerate() {
                let ((coefficients, level, range), mut roots) = (batch.row(row), Roots::empty());
                let query = Query { coefficients, basis: Basis::Ascending, range, only_the_first };
                query.solve_at(level, Plan::FREE, &mut roots).unwrap();
                write_roots(&roots, &mut alone);
                assert!(
                    found.iter().zip(&alone).all(|(a, b)| a.to_bits() == b.to_bits()),
                    "{query:?}"
                );
            }
        }
    }
}
