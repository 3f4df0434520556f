//! Series and splines against the exact solver, and the rule for knots.

#[allow(dead_code)]
mod float_check;

use aqir::float::{Rows, Spline};
use aqir::{Basis, ErrorKind};
use fastrand::Rng;
use float_check::curves::{BASES, Form, check_series, check_spline, spline, spline_roots};

const INF: f64 = f64::INFINITY;
const LINE: [f64; 2] = [-INF, INF];

fn uniform(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| 2.0 * rng.f64() - 1.0).collect()
}

#[test]
fn random_series_are_right_and_quick() {
    let mut rng = Rng::with_seed(1);
    let domains = [[-1f64, 1.0], [0.1, 7.0], [1.7e9, 1.7e9 + 60.0], [3e-5, -1e-7]];
    let (mut quick, mut all) = (0, 0);
    for (basis, length) in
        BASES.into_iter().flat_map(|basis| [1, 2, 3, 4, 6, 10, 17].map(|n| (basis, n)))
    {
        for domain @ [a, b] in domains {
            let window = [[-1.0, 1.0], [0.0, 1.0], [0.3, -2.0]][rng.usize(..3)];
            let range = if rng.bool() { LINE } else { [a.min(b), a.max(b)] };
            let levels = [0.0, rng.f64() / 3.0];
            quick +=
                check_series(basis, &uniform(&mut rng, length), [domain, window], &levels, range);
            all += 2;
        }
    }
    assert!(100 * quick > 98 * all, "only {quick} of {all}");
}

#[test]
fn series_with_exact_multiple_and_extreme_roots_are_right() {
    let mut rng = Rng::with_seed(2);
    for basis in BASES.into_iter().cycle().take(300) {
        let scale = [1.0, 1.0, 1e-310, 1e300][rng.usize(..4)];
        let weights: Vec<f64> =
            (0..rng.usize(1..6)).map(|_| scale * f64::from(rng.i8(-1..=1))).collect();
        let domain = [[-1.0, 1.0], [0.0, 4.0], [-1e308, 1e308], [0.0, 1e-310]][rng.usize(..4)];
        let levels = [0.0, scale, -scale, f64::NAN];
        check_series(
            basis,
            &weights,
            [domain, [-1.0, 1.0]],
            &levels,
            if rng.bool() { LINE } else { domain },
        );
    }
    check_series(
        Basis::ChebyshevT,
        &uniform(&mut rng, 30),
        [[0.0, 1.0], [-1.0, 1.0]],
        &[0.1],
        LINE,
    );
    let flat = Rows::series(Basis::Legendre, &[1.0, 1.0], 2, [2.0, 2.0], [-1.0, 1.0]);
    assert!(flat.roots(&mut [0.0]).unwrap_err().to_string().contains("the domain"));
}

fn random_knots(rng: &mut Rng, count: usize) -> Vec<f64> {
    let mut knot = [0.0, -3.0, 1.7e9][rng.usize(..3)];
    let mut next = |_| {
        knot += [0.0, 1.0, rng.f64(), 1e-3 * rng.f64(), 0.1][rng.usize(..5)];
        knot
    };
    (0..count).map(&mut next).collect()
}

#[test]
fn roots_inside_pieces_are_exact() {
    let (mut rng, mut roots) = (Rng::with_seed(3), 0);
    for case in 0..150 {
        let (form, degree) =
            ([Form::Powers, Form::Bernstein, Form::BSpline][case % 3], case / 3 % 6);
        let knots = random_knots(&mut rng, 9 + if form == Form::BSpline { 2 * degree } else { 0 });
        let count = if form == Form::BSpline { 8 + degree } else { 8 * (degree + 1) };
        let range =
            [LINE, [knots[2], knots[6]], [knots[0] - 9.0, knots[4] + 0.01], [knots[8] + 0.5, INF]];
        let (level, range) = (rng.f64() / 5.0, range[rng.usize(..4)]);
        roots +=
            check_spline(form, &knots, &uniform(&mut rng, count), degree, level, range, rng.bool());
    }
    assert!(roots > 100, "only {roots} roots");
    check_spline(Form::Bernstein, &[0.0, 0.3, 1.0], &uniform(&mut rng, 56), 27, 0.01, LINE, false);
}

#[test]
fn many_pieces_in_powers_are_exact() {
    let mut rng = Rng::with_seed(5);
    for (case, (count, degree)) in
        [(600, 3), (70, 1), (70, 2), (70, 4), (300, 7)].into_iter().enumerate()
    {
        let (knots, terms) =
            (random_knots(&mut rng, count + 1), uniform(&mut rng, count * (degree + 1)));
        let range = [LINE, [knots[9] + 0.01, knots[60]]][usize::from(case == 2)];
        assert!(check_spline(Form::Powers, &knots, &terms, degree, 0.1, range, case % 2 == 1) > 0);
    }
    // The first piece's width rounds down, and its root is in what that loses.
    let (knots, terms) = ([-1.0, 1e-16, 1.0], [-1.0, 1.0, 9.0, 0.0]);
    assert_eq!(check_spline(Form::Powers, &knots, &terms, 1, 5e-17, LINE, false), 1);
    // A root that rounds to an end of the range may be outside it.
    let inside = [[1e6, 1e6 + 0.1], [1e6 + 0.1, 2e6]]
        .map(|range| check_spline(Form::Powers, &[1e6, 2e6], &[-0.1, 1.0], 1, 0.0, range, false));
    assert_eq!(inside, [0, 1]);
}

/// Cubics with these values and slopes at the knots, rounded as SciPy's are.
fn hermite(knots: &[f64], values: &[f64], slopes: &[f64]) -> Vec<f64> {
    let piece = |i: usize| {
        let width = knots[i + 1] - knots[i];
        let secant = (values[i + 1] - values[i]) / width;
        let bend = (slopes[i] + slopes[i + 1] - 2.0 * secant) / width;
        [values[i], slopes[i], (secant - slopes[i]) / width - bend, bend / width]
    };
    (0..knots.len() - 1).flat_map(piece).collect()
}

#[test]
fn a_crossing_or_a_touch_at_a_knot_comes_once() {
    let mut rng = Rng::with_seed(4);
    for case in 0..400 {
        let (start, level) = ([0.0, -1.3, 1e6][case % 3], [0.0, 0.7, 1e4, -0.1][case % 4]);
        let knots: Vec<f64> = (0..5).map(|i| start + f64::from(i) + 0.5 * rng.f64()).collect();
        let [up, down, slope] = [0; 3].map(|_| 0.5 + rng.f64());
        let noise = 1e-16 * (rng.f64() - 0.5);
        // The spline starts on the level, crosses it or touches it in the middle, and ends on it.
        for (down, middle) in [(-down, -slope), (down, 0.0), (down, noise)] {
            let values = [0.0, up, 0.0, down, 0.0].map(|value| level + value);
            let last = if case % 2 == 0 { 0.0 } else { -down };
            let coefficients = hermite(&knots, &values, &[slope, 0.0, middle, 0.0, last]);
            let spline = Spline::powers(&knots, &coefficients).unwrap().equals(level);
            assert_eq!(spline_roots(spline), [knots[0], knots[2], knots[4]], "case {case}");
            assert_eq!(spline_roots(spline.range(knots[2], knots[2])), [knots[2]]);
            assert!(
                spline_roots(spline.range(knots[2].next_up(), knots[4].next_down())).is_empty()
            );
        }
    }
}

#[test]
fn a_level_between_two_values_is_met_unless_they_jump() {
    let roots = |gap: f64, slope: f64| {
        spline_roots(Spline::powers(&[0.0, 1.0, 2.0], &[-1.0 - gap, 1.0, gap, slope]).unwrap())
    };
    assert_eq!([roots(1e-14, 1.0), roots(-1e-14, 1.0), roots(1e-14, -1.0)], [[1.0]; 3]);
    assert!(roots(1e-9, 1.0).is_empty());
    assert_eq!(roots(-0.25, 1.0), [0.75, 1.25]);
    let roots = |coefficients: [f64; 4]| {
        spline_roots(Spline::bernstein(&[0.0, 1.0, 2.0], &coefficients).unwrap())
    };
    // At a jump, the knot has the value of the piece that starts there.
    assert!(roots([-1.0, 0.0, 1.0, 2.0]).is_empty());
    assert_eq!(roots([-2.0, -1.0, 0.0, 2.0]), [1.0]);
    // A stored value that misses the level, however narrowly, does not touch it.
    assert!(roots([1.0, 1e-300, 1e-300, 1.0]).is_empty());
    assert_eq!(roots([1.0, -1e-14, -1e-14, 1.0]).len(), 2);
}

#[test]
fn a_b_spline_touches_within_its_noise_and_crosses_exactly() {
    let knots = [0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 2.0, 2.0, 2.0];
    let roots =
        |coefficients: [f64; 5]| spline_roots(Spline::b_spline(&knots, &coefficients, 3).unwrap());
    for miss in [0.0, 1e-15, -1e-15] {
        assert_eq!(roots([3.0, 1.0, -1.0 + miss, 1.0, 3.0]), [1.0]);
    }
    assert!(roots([3.0, 1.0, -1.0 + 1e-12, 1.0, 3.0]).is_empty());
    assert_eq!(
        check_spline(Form::BSpline, &knots, &[-3.0, -1.0, 4e-15, 1.0, 3.0], 3, 0.0, LINE, false),
        1
    );
    assert_ne!(roots([-3.0, -1.0, 4e-15, 1.0, 3.0]), [1.0]);
}

#[test]
fn a_stretch_on_the_level_gives_its_ends() {
    let knots = [0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 5.0];
    let lines =
        spline(Form::BSpline, &knots, &[1.0, 2.0, 2.0, 2.0, 3.0, 2.0], 1).unwrap().equals(2.0);
    assert_eq!(spline_roots(lines), [1.0, 3.0, 5.0]);
    assert_eq!(spline_roots(lines.range(1.5, 2.5)), [1.5, 2.5]);
    assert_eq!(spline_roots(lines.range(2.0, 4.0)), [2.0, 3.0]);
    let steps = Spline::powers(&[0.0, 1.0, 2.0, 3.0], &[-1.0, 1.0, 0.0]).unwrap();
    assert_eq!(spline_roots(steps), [2.0, 3.0]);
    assert_eq!(spline_roots(steps.extrapolate(true)), [2.0, INF]);
    let mut first = [0.0];
    assert_eq!((lines.roots(&mut first).unwrap(), first), (3, [1.0]));
}

#[test]
fn columns_mean_what_rows_do() {
    let knots = [0.0, 1.0, 3.0];
    let powers = Spline::in_columns(false, &knots, &[4.0, -1.0, -1.0, 1.0]).unwrap();
    let bernstein = Spline::in_columns(true, &knots, &[-1.0, 1.0, 3.0, -1.0]).unwrap();
    assert_eq!([spline_roots(powers), spline_roots(bernstein)], [[0.25, 2.0]; 2]);
}

#[test]
fn bad_splines_are_refused() {
    let faults = [
        (Spline::powers(&[], &[1.0]), "0 pieces"),
        (Spline::powers(&[0.0, 1.0, 2.0], &[1.0; 3]), "3 coefficients"),
        (Spline::bernstein(&[0.0, 1.0], &[]), "0 coefficients"),
        (Spline::powers(&[0.0, 2.0, 1.0], &[1.0; 2]), "knot 2 is below"),
        (Spline::powers(&[0.0, INF], &[1.0]), "knot 1 is inf"),
        (Spline::powers(&[0.0, 1.0], &[1.0, f64::NAN]), "coefficient 1 is NaN"),
        (Spline::powers(&[1.0, 1.0], &[1.0]), "width"),
        (Spline::powers(&[0.0, 1.0], &[1.0; 102]), "at most 100"),
        (Spline::b_spline(&[0.0, 1.0, 2.0], &[1.0; 9], 1), "too few"),
        (Spline::b_spline(&[0.0, 1.0, 2.0, 3.0], &[1.0], 1), "too few"),
        (Spline::b_spline(&[0.0, 1.0], &[1.0], usize::MAX), "too few"),
    ];
    for (spline, words) in faults {
        assert!(spline.unwrap_err().to_string().contains(words), "{words}");
    }
    let line = Spline::powers(&[0.0, 1.0], &[1.0, 1.0]).unwrap();
    for bad in
        [line.equals(INF), line.range(1.0, 0.0), line.range(f64::NAN, 1.0), line.range(INF, INF)]
    {
        assert_eq!(bad.roots(&mut []).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}

#[test]
fn extreme_scales_lose_no_root() {
    for (wide, tall) in [(1e-300, 1.0), (1e308, 1.0), (1.0, 1e308), (1.0, 1e-320), (1e-320, 1e308)]
    {
        let (knots, weights) =
            ([-wide, 0.3 * wide, wide], [-1.0, 0.3, 0.7, 0.7, 1.0, -0.9].map(|a| a * tall));
        assert_eq!(check_spline(Form::Bernstein, &knots, &weights, 2, 0.0, LINE, false), 2);
        let knots = [-wide, -wide, 0.3 * wide, wide, wide];
        assert_eq!(
            check_spline(Form::BSpline, &knots, &[-tall, 0.7 * tall, -tall], 1, 0.0, LINE, false),
            2
        );
    }
}
