//! `aqir::float` against known answers and the exact solver.

mod float_check;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::sync::Arc;
use std::time::Duration;

use aqir::float::{
    Basis, Query, Range, Root, Rows, Spline, exact_roots_with, first_root_ascending,
    first_root_descending, roots_ascending, roots_bernstein, roots_descending,
};
use aqir::{Dyadic, ErrorKind, IBig, Options, Polynomial};
use aqir_float::{Route, enclose_roots};
use fastrand::Rng;
use float_check::rows::{Row, check_rows};
use float_check::{Ends, check_bernstein, check_bytes, check_enclosures, check_powers, with_root};

const LINE: Ends = (Unbounded, Unbounded);
const UNIT: Ends = (Included(0.0), Included(1.0));
const TINY: f64 = f64::from_bits(1);

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller has made the same promises to us.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller has made the same promises to us.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn values(roots: &[Root]) -> Vec<(f64, usize)> {
    roots.iter().map(|root| (root.value(), root.multiplicity())).collect()
}

fn product(roots: impl IntoIterator<Item = f64>) -> Vec<f64> {
    roots.into_iter().fold(vec![1.0], |product, root| with_root(&product, root))
}

fn uniform(rng: &mut Rng, degree: usize) -> Vec<f64> {
    (0..=degree).map(|_| 2.0 * rng.f64() - 1.0).collect()
}

/// Asserts that at least `percent` of the polynomials did not need the exact tier.
fn assert_quick(tiers: impl Iterator<Item = Option<Route>>, percent: usize) {
    let tiers: Vec<_> = tiers.collect();
    let quick = tiers.iter().flatten().count();
    assert!(100 * quick >= percent * tiers.len(), "only {quick} of {}", tiers.len());
}

#[test]
fn every_route_is_reached_and_checked() {
    check_powers(&[9.0, 1.0, 1.0], UNIT);
    check_powers(&product([0.5, 0.5, 3.0]), LINE);
    check_powers(&[-2.0, 0.0, 1.0], LINE);
    for terms in [vec![0.3, 1.0, 0.0, 2.0], vec![0.3, 1.0, 2.0]] {
        let row =
            |k: u8| Row { terms: terms.clone(), level: f64::from(k) / 4.0, range: [0.0, 1.0] };
        check_rows(&(0..128).map(row).collect::<Vec<_>>());
    }
    let far = Row { terms: product([999.1, 999.3, 1000.2, 1000.9]), level: 0.0, range: [0.0, 2e3] };
    check_rows(&vec![far; 16]);
    float_check::curves::check_series(
        aqir::Basis::Legendre,
        &[0.1, 1.0],
        [[0.0, 3.0], [-1.0, 1.0]],
        &[0.0],
        [0.0, 9.0],
    );
    let reached = float_check::REACHED.take();
    for route in Route::ALL {
        assert!(reached.contains(&route), "{route:?} was never reached");
    }
}

#[test]
fn the_small_crate_gives_the_same_answers_or_none() {
    let (p, ends) = ([0.1, -3.0, 0.2, 1.0], -1.0..);
    assert_eq!(aqir_float::roots_ascending(&p, ..).ok(), roots_ascending(&p, ..).ok());
    assert_eq!(aqir_float::roots_descending(&p, ..).ok(), roots_descending(&p, ..).ok());
    assert_eq!(aqir_float::roots_bernstein(&p).ok(), roots_bernstein(&p).ok());
    let firsts = [
        aqir_float::first_root_ascending(&p, ends.clone()),
        aqir_float::first_root_descending(&p, ends.clone()),
    ];
    assert_eq!(
        firsts.map(Result::ok),
        [first_root_ascending(&p, ends.clone()).ok(), first_root_descending(&p, ends).ok()]
    );
    assert!(aqir_float::roots_ascending(&[0.0], ..).is_err());
    aqir_words::in_each_changed_float_mode(|| {
        assert!(aqir_float::roots_ascending(&p, ..).is_err());
        assert!(aqir_float::roots_ascending(&p[1..], ..).is_err());
        assert!(enclose_roots(&[[1.0, 0.0]; 2], 0.0).is_none());
    });
}

#[test]
fn known_roots_come_out_in_every_basis() {
    let root = std::f64::consts::SQRT_2;
    let roots = roots_ascending(&[-2.0, 0.0, 1.0, 0.0, -0.0], ..).unwrap();
    assert_eq!(values(&roots), [(-root, 1), (root, 1)]);
    assert_eq!(roots[1].interval(), (root.next_down(), root));
    assert_eq!(roots_descending(&[0.0, 1.0, 0.0, -2.0], ..).unwrap(), roots);
    assert_eq!(first_root_descending(&[1.0, 0.0, -2.0], 0.0..).unwrap(), Some(roots[1]));
    assert_eq!(first_root_ascending(&[-2.0, 0.0, 1.0], 2.0..).unwrap(), None);
    assert_eq!(roots.clone().into_iter().rev().collect::<Vec<_>>(), [roots[1], roots[0]]);
    assert!(roots_ascending(&[5.0], ..).unwrap().is_empty());
    assert_eq!(
        values(&roots_bernstein(&[0.0, 0.0, 1.0, -1.0, 0.0]).unwrap()),
        [(0.0, 2), (0.6, 1), (1.0, 1)]
    );
}

#[test]
fn the_true_root_has_to_be_in_the_range() {
    let (cubic, root) = (product([0.0, 1.0, 2.0]), std::f64::consts::SQRT_2);
    assert_eq!(values(&roots_ascending(&cubic, 0.0..2.0).unwrap()), [(0.0, 1), (1.0, 1)]);
    assert_eq!(values(&roots_ascending(&cubic, 1.0..=1.0).unwrap()), [(1.0, 1)]);
    assert!(roots_ascending(&cubic, 1.0..1.0).unwrap().is_empty());
    assert!(roots_ascending(&cubic, (Excluded(-0.0), Excluded(1.0))).unwrap().is_empty());
    // The square root of two is rounded up.
    assert!(roots_ascending(&[-2.0, 0.0, 1.0], root..).unwrap().is_empty());
    assert_eq!(values(&roots_ascending(&[-2.0, 0.0, 1.0], 0.0..root).unwrap()), [(root, 1)]);
}

#[test]
fn bad_input_is_refused() {
    let kinds = |coefficients: &[f64], low: f64, high: f64| {
        let kind = roots_ascending(coefficients, low..high).unwrap_err().kind();
        assert_eq!(roots_descending(coefficients, low..=high).unwrap_err().kind(), kind);
        assert_eq!(first_root_ascending(coefficients, low..high).unwrap_err().kind(), kind);
        if (low, high) == (0.0, 1.0) {
            assert_eq!(roots_bernstein(coefficients).unwrap_err().kind(), kind);
        }
        kind
    };
    for zero in [&[][..], &[0.0], &[0.0, -0.0, 0.0]] {
        assert_eq!(kinds(zero, 0.0, 1.0), ErrorKind::ZeroPolynomial);
    }
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for (count, place) in (1..6).flat_map(|count| (0..count).map(move |place| (count, place))) {
            let mut coefficients = vec![1.0; count];
            coefficients[place] = bad;
            assert_eq!(kinds(&coefficients, 0.0, 1.0), ErrorKind::InvalidInput);
        }
        assert_eq!(kinds(&[1.0], bad, bad), ErrorKind::InvalidInput);
    }
    for (low, high) in [(1.0, 0.0), (TINY, 0.0), (f64::NAN, 1.0), (0.0, f64::NAN)] {
        assert_eq!(kinds(&[1.0, 1.0], low, high), ErrorKind::InvalidInput);
    }
}

#[test]
fn the_exact_tier_stops_at_its_limits() {
    let weights = uniform(&mut Rng::with_seed(10), 3000);
    let cancelled = Options::new().cancel_on(Arc::new(true.into()));
    let brief = Options::new().timeout(Duration::from_micros(200));
    for basis in [Basis::Ascending, Basis::Bernstein] {
        let range = Range::new(..);
        let query = Query { coefficients: &weights, basis, range, only_the_first: false };
        let kind = |options| exact_roots_with(&query, options).unwrap_err().kind();
        assert_eq!([kind(&cancelled), kind(&brief)], [ErrorKind::Cancelled, ErrorKind::Timeout]);
    }
    assert_eq!(roots_bernstein(&weights.repeat(40)).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn ties_underflow_and_overflow_are_exact() {
    let only = |coefficients: &[f64]| {
        check_powers(coefficients, LINE);
        let root = roots_ascending(coefficients, ..).unwrap()[0];
        (root.value(), root.interval())
    };
    assert_eq!(only(&[-3.0 * TINY, 2.0]), (2.0 * TINY, (TINY, 2.0 * TINY)));
    assert_eq!(only(&[-5.0 * TINY, 2.0]), (2.0 * TINY, (2.0 * TINY, 3.0 * TINY)));
    assert_eq!(only(&[TINY, f64::MAX]), (0.0, (-TINY, 0.0)));
    assert_eq!(only(&[-f64::MAX, 0.5]), (f64::INFINITY, (f64::MAX, f64::INFINITY)));
    assert_eq!(only(&[f64::MAX, 1.0]), (-f64::MAX, (-f64::MAX, -f64::MAX)));
}

#[test]
fn roots_a_hair_from_a_tie_or_a_float_are_right() {
    // The square root of 1 + k 2^-52 is 1 + k 2^-53 - k^2 2^-107, and so on.
    for k in 1..20 {
        let square = 1.0 + f64::from(k) * f64::EPSILON;
        check_powers(&[-square, 0.0, 1.0], LINE);
        check_powers(&[-square, 0.0, 0.0, 0.0, 1.0], LINE);
    }
    for hair in (40..400).step_by(7).flat_map(|bits| [2f64.powi(-bits), -(2f64.powi(-bits))]) {
        check_powers(&[1.0, -2.0, 0.0, hair], (Included(0.0), Included(0.5)));
        check_bernstein(&[-1.0, hair, 1.0]);
    }
}

#[test]
fn distinct_roots_that_round_alike_are_both_listed() {
    // Mignotte's x^8 - 2 (2^20 x - 1)^2 has two roots within 2^-99 of 2^-20.
    let a = 2f64.powi(20);
    let mignotte = [-2.0, 4.0 * a, -2.0 * a * a, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0];
    assert_eq!(values(&roots_ascending(&mignotte, 0.0..1.0).unwrap()), [(1.0 / a, 1); 2]);
    check_powers(&mignotte, (Excluded(1.0 / a), Unbounded));
}

#[test]
fn random_polynomials_of_any_degree_are_right_and_the_low_ones_quick() {
    let mut rng = Rng::with_seed(1);
    for degree in (0..=26).chain([40, 127, 128]) {
        let tiers = (0..if degree < 50 { 12 } else { 2 }).flat_map(|_| {
            let coefficients = uniform(&mut rng, degree);
            let ends = (Excluded(-2.0 * rng.f64()), Included(4.0 * rng.f64()));
            [
                check_powers(&coefficients, LINE),
                check_powers(&coefficients, ends),
                check_bernstein(&coefficients).or((degree > 24).then_some(Route::Exact)),
            ]
        });
        assert_quick(tiers, if degree <= 127 { 100 } else { 0 });
    }
}

#[test]
fn near_multiple_roots_are_right_and_mostly_quick() {
    let mut rng = Rng::with_seed(2);
    let tiers = (0..600).map(|_| {
        let (centre, gap) = (8.0 * rng.f64() - 4.0, 2f64.powi(-rng.i32(4..50)));
        let mut roots: Vec<f64> = (0..rng.usize(2..5)).map(|_| centre + gap * rng.f64()).collect();
        roots.extend((0..rng.usize(..4)).map(|_| 8.0 * rng.f64() - 4.0));
        check_powers(&product(roots), if rng.bool() { LINE } else { (Included(centre), Unbounded) })
    });
    assert_quick(tiers, 97);
}

#[test]
fn short_roots_are_quick_even_if_repeated_or_on_the_ends() {
    let mut rng = Rng::with_seed(3);
    let tiers = (0..500).map(|_| {
        let roots: Vec<f64> =
            (0..rng.usize(1..7)).map(|_| f64::from(rng.i32(-6..=6)) / 2.0).collect();
        let (a, b) = (roots[0], roots[roots.len() - 1]);
        let [low, high] =
            [a.min(b), a.max(b)].map(|x| [Included(x), Excluded(x), Unbounded][rng.usize(..3)]);
        let factor = if rng.bool() { vec![3.0] } else { vec![-2.0, 0.0, 1.0] };
        check_powers(&roots.iter().fold(factor, |p, &root| with_root(&p, root)), (low, high))
    });
    assert_quick(tiers, 98);
    let tiers = (0..300).filter_map(|_| {
        let weights: Vec<f64> = (0..rng.usize(1..7)).map(|_| f64::from(rng.i32(-2..=2))).collect();
        weights.iter().any(|&weight| weight != 0.0).then(|| check_bernstein(&weights))
    });
    assert_quick(tiers, 97);
}

#[test]
fn multiple_roots_of_short_coefficients_are_quick() {
    let mut rng = Rng::with_seed(11);
    let tiers = (0..200).map(|_| {
        let mut product = vec![[1.0, -0.375, 2f64.powi(-1060)][rng.usize(..3)]];
        for power in [rng.usize(..2), rng.usize(1..3), rng.usize(..2) * 3] {
            let factor: Vec<f64> =
                (0..rng.usize(2..4)).map(|_| f64::from(rng.i8(-9..9) | 1)).collect();
            for _ in 0..power {
                let term = |n: usize| -> f64 {
                    factor
                        .iter()
                        .enumerate()
                        .filter_map(|(i, a)| Some(a * product.get(n.checked_sub(i)?)?))
                        .sum()
                };
                product = (0..product.len() + factor.len() - 1).map(term).collect();
            }
        }
        check_powers(&product, if rng.bool() { LINE } else { (Excluded(-1.0), Included(3.0)) })
    });
    assert_quick(tiers, 100);
}

#[test]
fn all_exponents_are_right() {
    let mut rng = Rng::with_seed(4);
    let scale =
        |x: f64, exponent: i32| Dyadic::from_f64(x).unwrap().scale(exponent.into()).to_f64();
    for exponent in (-1074..1024).step_by(3) {
        let degree = rng.usize(1..6);
        let slope = if rng.bool() {
            0
        } else {
            rng.i32(-1073 - exponent..=1024 - exponent) / degree as i32
        };
        let mut coefficients = uniform(&mut rng, degree);
        coefficients[0] = 1.0;
        for (power, a) in (0..).zip(&mut coefficients) {
            *a = scale(*a, exponent + slope * power);
        }
        let end = scale(rng.f64(), (-slope).min(1023));
        check_powers(
            &coefficients,
            if rng.bool() { LINE } else { (Included(-end), Included(end)) },
        );
        check_bernstein(&coefficients);
    }
}

#[test]
fn ranges_that_end_next_to_a_root_are_right() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..60 {
        let coefficients = product(uniform(&mut rng, 3));
        let (low, high) = roots_ascending(&coefficients, ..).unwrap()[rng.usize(..4)].interval();
        for end in [low, high] {
            check_powers(&coefficients, (Included(end), Unbounded));
            check_powers(&coefficients, (Unbounded, Excluded(end)));
        }
    }
}

#[test]
fn the_fuzz_targets_inputs_are_right() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..1000 {
        check_bytes(&(0..rng.usize(..50)).map(|_| rng.u8(..)).collect::<Vec<_>>());
    }
}

#[test]
fn more_roots_than_fit_inline_are_all_kept() {
    let roots = (-10..=10).map(|k| f64::from(k) / 4.0);
    assert!(check_powers(&product(roots), LINE).is_some());
    assert!(check_powers(&product((-8..=8).map(f64::from)), LINE).is_some());
}

#[test]
fn the_hosts_float_mode_changes_no_answer() {
    let mut rng = Rng::with_seed(7);
    let mut cases: Vec<_> = (1..10).map(|degree| uniform(&mut rng, degree)).collect();
    cases.extend([
        vec![-TINY, 0.0, 1.0],
        vec![-1.0, 0.0, 0.0, TINY],
        vec![-3.0 * TINY, 2.0],
        vec![TINY],
    ]);
    for case in &cases {
        let answers = || {
            let case = black_box(case);
            let lists =
                [roots_ascending(case, ..), roots_descending(case, TINY..), roots_bernstein(case)];
            let is_refused = roots_ascending(case, black_box(TINY..0.0)).is_err();
            (lists.map(Result::unwrap), first_root_ascending(case, TINY..).unwrap(), is_refused)
        };
        let right = answers();
        aqir_words::in_each_changed_float_mode(|| assert!(answers() == right));
    }
}

#[test]
fn the_quick_tiers_do_not_allocate() {
    let mut rng = Rng::with_seed(8);
    let cases: Vec<_> = (0..=24).map(|degree| uniform(&mut rng, degree)).collect();
    let hard =
        [product((1..=16).map(f64::from)), product([1.0, 1.0, 3.0]), product([0.1, 0.1, 0.1])];
    assert!(hard.iter().all(|case| matches!(
        check_powers(case, LINE),
        Some(Route::Double | Route::Factor | Route::Divide)
    )));
    let (many, mut out) = (uniform(&mut rng, 1500), [0.0; 1500]);
    let before = ALLOCATIONS.get();
    for case in &cases {
        black_box((roots_descending(case, UNIT).unwrap(), roots_bernstein(case).unwrap()));
    }
    for case in cases.iter().chain(&hard) {
        black_box(roots_ascending(case, ..).unwrap());
        black_box(first_root_ascending(case, 0.0..).unwrap());
    }
    for length in [3, 5, 10] {
        let out = &mut out[..150 * (length - 1)];
        Rows::ascending(&many[..150 * length], length).roots(out).unwrap();
        Rows::ascending(&many[..length], length).equals(&many[1..151]).roots(out).unwrap();
    }
    Rows::series(aqir::Basis::Legendre, &many[..50], 10, [0.0, 3.0], [-1.0, 1.0])
        .roots(&mut out[..45])
        .unwrap();
    let knots: [f64; 20] = std::array::from_fn(|i| i as f64);
    for spline in [Spline::powers(&knots, &many[..76]), Spline::b_spline(&knots, &many, 3)] {
        assert!(spline.unwrap().roots(&mut out).unwrap() > 0);
    }
    assert_eq!(ALLOCATIONS.get(), before);
    black_box(roots_ascending(&[-TINY, 2.0], ..).unwrap());
    assert!(ALLOCATIONS.get() > before, "the exact tier's allocations were not counted");
}

/// The nearest double-doubles, which are within 2^-105 of the integers.
fn pairs(integers: &[IBig]) -> Vec<[f64; 2]> {
    let pair = |integer: &IBig| {
        let whole = Dyadic::from_rational(&integer.clone().into()).unwrap();
        let high = whole.to_f64();
        [high, (&whole - &Dyadic::from_f64(high).unwrap()).to_f64()]
    };
    integers.iter().map(pair).collect()
}

#[test]
fn wilkinsons_roots_are_enclosed_exactly() {
    let mut integers = vec![IBig::ONE];
    for degree in 1..=22u8 {
        integers.insert(0, IBig::ZERO);
        for power in 0..usize::from(degree) {
            integers[power] = &integers[power] - &integers[power + 1] * degree;
        }
        let found = enclose_roots(&pairs(&integers), 0.0).unwrap();
        let found = found.iter().map(|ball| [ball.high, ball.low, ball.radius]);
        assert!(found.eq((1..=degree).map(|root| [f64::from(root), 0.0, 0.0])), "degree {degree}");
    }
}

#[test]
fn long_integers_get_tight_enclosures() {
    let mut rng = Rng::with_seed(9);
    for degree in (1..=24).cycle().take(100) {
        let integers: Vec<IBig> =
            (0..=degree).map(|_| IBig::from(rng.i128(..)) * rng.u64(..)).collect();
        let roots = Polynomial::from_ascending(integers.clone())
            .unwrap()
            .roots_with(&float_check::general_solver())
            .unwrap();
        let (pairs, error) = (pairs(&integers), 2f64.powi(-105));
        assert!(check_enclosures(&pairs, error, &roots));
        let found = enclose_roots(&pairs, error).unwrap();
        assert!(found.iter().all(|ball| ball.radius < ball.high.abs() * 2f64.powi(-70)));
        let short: Vec<_> = pairs.iter().map(|&[high, _]| [high, 0.0]).collect();
        assert!(check_enclosures(&short, f64::EPSILON, &roots));
    }
    for multiple in [product([0.0, 0.0, 1.0]), product([1.0, 1.0, 2.0])] {
        assert!(
            enclose_roots(&multiple.iter().map(|&a| [a, 0.0]).collect::<Vec<_>>(), 0.0).is_none()
        );
    }
}
