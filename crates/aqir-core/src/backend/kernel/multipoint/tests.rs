//! Each error bound of the trees, against exact arithmetic.

use super::*;

/// Without guard bits, which would hide a bound that is too small.
#[test]
fn the_trees_bound_their_own_error() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..400 {
        let trees = Trees { bits: random.i64(8..120), limits: &Limits::default() };
        let mut draw = |low: i64| Dyadic::new(random.i64(low..).into(), -63);
        let f: Vec<_> = (0..1 + round % 24).map(|_| draw(i64::MIN)).collect();
        // Points on one side, or crowded near 1, make the norms large.
        let low = [i64::MIN, 0, i64::MAX - (1 << 50)][round / 24 % 3];
        let points: Vec<_> = (0..f.len().div_ceil(1 + round % 5)).map(|_| draw(low)).collect();
        let reversal: Vec<_> = f.iter().rev().map(|a| a.to_fixed(trees.bits)).collect();
        let root = trees.build(&points, &Vec::from_iter(0..points.len()), 1).unwrap();
        let values = trees.evaluate(&root, &reversal, 1).unwrap();
        assert_eq!(values.len(), points.len());
        for (index, value) in values {
            let exact = f.iter().rfold(Dyadic::ZERO, |sum, a| &(&sum * &points[index]) + a);
            assert!((value.low()..=value.high()).contains(&exact), "round {round}");
        }
    }
}

const BITS: Bits = 20;

fn exact(x: f64) -> Dyadic {
    Dyadic::from_f64(x).unwrap()
}

fn fixed<const N: usize>(terms: [f64; N]) -> Vec<IBig> {
    terms.map(|term| exact(term).to_fixed(BITS)).into()
}

const UNIT: f64 = 1.0 / (1 << BITS) as f64;

/// Checks that `bound` is at least `error`, and that little of it is to spare.
#[track_caller]
fn check_reached(bound: Magnitude, error: Dyadic) {
    assert!(error <= bound.to_dyadic(), "{} is below {}", bound.to_f64_up(), error.to_f64());
    assert!(bound.to_dyadic() <= error * exact(1.001), "{} is slack", bound.to_f64_up());
}

/// The leaf `1 + tail·t`, which stands for `1 + (tail + error)·t`.
fn leaf(trees: &Trees<'_>, index: usize, [tail, error]: [f64; 2]) -> Node {
    trees.node(fixed([tail]), Magnitude::from_f64(error), Below::Point(index))
}

#[test]
fn a_leaf_covers_the_rounding_of_its_point() {
    let trees = Trees { bits: BITS, limits: &Limits::default() };
    let x = exact(0.5 + 0.9999 * UNIT);
    let node = trees.build(std::slice::from_ref(&x), &[0], 1).unwrap();
    check_reached(node.error, x + Dyadic::new(node.tail[0].clone(), -BITS));
    check_reached(node.norm, exact(1.5));
    let long = (1i64 << 60) + 1;
    check_reached(trees.norm(&[IBig::from(-long)]), Dyadic::from(long).scale(-BITS));
}

/// All terms and errors are positive, so they add up. The first pair loses almost a unit in rounding.
#[test]
fn a_product_covers_both_errors_and_its_rounding() {
    let trees = Trees { bits: BITS, limits: &Limits::default() };
    for [l, r] in [[[UNIT, 0.0], [1.0 - UNIT, 0.0]], [[0.5, 0.25], [0.75, 0.125]]] {
        let node = trees.join(leaf(&trees, 0, l), leaf(&trees, 1, r)).unwrap();
        let [l, r] = [l, r].map(|[tail, error]| exact(tail) + exact(error));
        let found = Dyadic::new(&node.tail[0] + &node.tail[1], -BITS);
        check_reached(node.error, &l + &r + l * r - found);
    }
}

#[test]
fn the_distance_covers_the_residual_its_rounding_and_the_error_of_the_product() {
    let trees = Trees { bits: BITS, limits: &Limits::default() };
    let q = fixed([1.0, 0.5]);
    let distance =
        |r, s, error| trees.distance(&fixed(r), &fixed(s), &q, Magnitude::from_f64(error)).unwrap();
    // Each term of R may be almost a unit above the one that is stored.
    check_reached(distance([0.0; 3], [0.0; 3], 0.0), exact(3.0 * UNIT));
    // S·q = 2 + t.
    check_reached(distance([3.0, -1.0, 0.0], [2.0, 0.0, 0.0], 0.0), exact(3.0));
    check_reached(distance([2.0, 1.0, 0.0], [2.0, 0.0, 0.0], 0.25), exact(0.5));

    // The polynomial x, at a point that may be 1/4 away from 0.
    let values = trees.evaluate(&leaf(&trees, 0, [0.0, 0.25]), &fixed([1.0, 0.0]), 1).unwrap();
    check_reached(values[0].1.radius, exact(0.25));
}

/// With the remainder `r + 0·t`, a leaf's value is `r` times the other leaf's tail.
#[test]
fn a_descent_covers_the_errors_of_the_remainder_and_of_the_other_child() {
    let trees = Trees { bits: BITS, limits: &Limits::default() };
    let cases = [
        ([UNIT, 0.0], [1.0 - UNIT, 0.0], 0.0),
        ([3.0, 0.5], [0.75, 0.125], 0.0),
        ([3.0, 0.0], [0.75, 0.0], 0.5),
    ];
    for ([r, error], other, distance) in cases {
        let node = trees.join(leaf(&trees, 0, [0.0; 2]), leaf(&trees, 1, other)).unwrap();
        let errors = [error, distance].map(Magnitude::from_f64);
        let (_, value) = trees.descend(&node, &fixed([r, 0.0]), errors, 1).unwrap().remove(0);
        let furthest = error + (r + error) * (other[0] + other[1]) + distance;
        check_reached(value.radius, exact(furthest) - value.mid);
    }
}
