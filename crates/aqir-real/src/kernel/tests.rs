//! Each bound where it is made. Guard bits would hide one that is too small from any test of the
//! public interface.

use aqir_core::{Ball, Bits, Dyadic, Error, Limits, Magnitude};

use super::*;

type Function = fn(Kernel<'_>, &Ball) -> Result<Ball, Error>;

#[test]
fn coarse_results_hold_the_values_at_both_ends() {
    let functions: [(&str, Function); 11] = [
        ("exp", |kernel, x| kernel.exp(x)),
        ("exp of minus", |kernel, x| kernel.exp(&-x.clone())),
        ("ln", |kernel, x| kernel.ln(x)),
        ("sin", |kernel, x| Ok(kernel.sin_cos(x)?.0)),
        ("cos", |kernel, x| Ok(kernel.sin_cos(&-x.clone())?.1)),
        ("atan", |kernel, x| kernel.atan(&-x.clone())),
        ("sqrt", |kernel, x| kernel.root(x, 2)),
        ("root", |kernel, x| kernel.root(x, 5)),
        ("power", |kernel, x| kernel.power(x, 7)),
        ("pi", |kernel, _| kernel.pi()),
        ("series", |kernel, x| {
            let sign = if x.mid.exponent() % 2 == 0 { 1 } else { -1 };
            kernel.series(&Dyadic::new(sign.into(), -x.mid.exponent().rem_euclid(5)), |k| k)
        }),
    ];
    let (limits, mut random) = (Limits::default(), fastrand::Rng::with_seed(6));
    for _ in 0..100 {
        let precision = random.i64(16..400);
        let mid = Dyadic::new(random.u64(1 << 30..1 << 40).into(), random.i64(-70..-28));
        let radius = mid.abs_lower().scale(-random.i64(1..40)).min(Magnitude::ONE);
        let x = Ball::new(mid, if random.bool() { radius } else { Magnitude::ZERO });
        for (name, function) in functions {
            let x = if name == "series" { x.mid.clone().into() } else { x.clone() };
            let coarse = function(Kernel::new(precision, &limits), &x).unwrap();
            for end in [x.low(), x.high()] {
                let fine = function(Kernel::new(precision + 300, &limits), &end.into()).unwrap();
                let holds = coarse.low() <= fine.low() && fine.high() <= coarse.high();
                assert!(holds, "{name} of {x:?} at {precision} bits");
            }
        }
    }
}

fn holds(ball: &Ball, value: &Dyadic) -> bool {
    (&ball.mid - value).abs() <= ball.radius.to_dyadic()
}

fn exact(x: f64) -> Dyadic {
    Dyadic::from_f64(x).unwrap()
}

fn power(x: &Dyadic, exponent: usize) -> Dyadic {
    Dyadic::new(x.mantissa().pow(exponent), x.exponent() * exponent as Bits)
}

/// The standard library is right to within a few units of `f64`, and shares no code with these.
#[test]
fn values_agree_with_the_standard_library() {
    let limits = Limits::default();
    let kernel = Kernel::new(200, &limits);
    for x in [1e-9, 0.3, 0.99, 1.0, 1.7, 4.0, 77.7, 600.1] {
        let (ball, minus) = (Ball::exact(exact(x)), Ball::exact(exact(-x)));
        let (sin, cos) = kernel.sin_cos(&minus).unwrap();
        let cases = [
            (kernel.exp(&ball), x.exp()),
            (kernel.exp(&minus), (-x).exp()),
            (kernel.ln(&ball), x.ln()),
            (Ok(sin), -x.sin()),
            (Ok(cos), x.cos()),
            (kernel.atan(&ball), x.atan()),
            (kernel.atan(&minus), -x.atan()),
            (kernel.root(&ball, 2), x.sqrt()),
            (kernel.root(&ball, 3), x.cbrt()),
            (kernel.pi(), std::f64::consts::PI),
        ];
        for (case, (found, expected)) in cases.into_iter().enumerate() {
            let found = found.unwrap();
            assert!(
                (found.mid.to_f64() - expected).abs() <= 1e-14 * expected.abs(),
                "{case} at {x}"
            );
            assert!(found.radius <= found.abs_upper().scale(-190), "{case} at {x}");
        }
    }
}

/// In each ball, the function's slope is as near to its bound as it can be.
#[test]
fn wide_arguments_are_covered() {
    let limits = Limits::default();
    let kernel = Kernel::new(100, &limits);
    let cases: [(Function, f64, f64); 8] = [
        (|kernel, x| kernel.exp(x), 3.0, 1.0),
        (|kernel, x| kernel.ln(x), 1.0, 0.9),
        (|kernel, x| kernel.root(x, 2), 4.0, 3.99),
        (|kernel, x| Ok(kernel.sin_cos(x)?.0), 0.0, 0.01),
        (|kernel, x| Ok(kernel.sin_cos(x)?.1), 1.57, 0.01),
        (|kernel, x| kernel.atan(x), 0.0, 0.01),
        (|kernel, x| kernel.atan(x), 100.0, 50.0),
        (|kernel, x| kernel.atan(x), -100.0, 0.01),
    ];
    for (function, mid, radius) in cases {
        let x = Ball::from_f64(mid, radius).unwrap();
        let wide = function(kernel, &x).unwrap();
        let ends = [x.low(), x.high()].map(|end| function(kernel, &end.into()).unwrap().mid);
        assert!(ends.iter().all(|end| holds(&wide, end)), "{x:?}");
        assert!(wide.radius.to_dyadic() <= (&ends[1] - &ends[0]).abs().scale(2), "{x:?}");
    }
    assert!(kernel.root(&Ball::from_f64(1.0, 1.0).unwrap(), 2).is_err());
}

/// The series with the ratio 1/2 has the largest tail, which is twice its first term.
#[test]
fn the_tail_of_a_series_is_covered() {
    let limits = Limits::default();
    for precision in 0..20 {
        let sum = Kernel::new(precision, &limits).series(&Dyadic::ONE, |_| 2).unwrap();
        assert!(holds(&sum, &2.into()) && sum.radius <= Magnitude::power_of_two(4 - precision));
    }
}

#[test]
fn the_tail_of_the_series_for_pi_is_covered() {
    let limits = Limits::default();
    let kernel = Kernel::new(1000, &limits);
    let whole = kernel.chudnovsky(30).unwrap().mid;
    for end in 1..10 {
        let sum = kernel.chudnovsky(end).unwrap();
        let proved = Dyadic::from(end).scale(30 - 47 * end);
        assert!(holds(&sum, &whole) && sum.radius.to_dyadic() >= proved);
        assert!(sum.radius.to_dyadic() < proved.scale(1));
    }
}

/// At such points the first guess is zero and nothing is rounded, so only the remainder is left.
#[test]
fn the_remainders_of_ln_and_atan_are_covered() {
    let limits = Limits::default();
    let (kernel, t) = (Kernel::new(64, &limits), Dyadic::from(3).scale(-41));
    let ln = kernel.ln(&(&Dyadic::ONE + &t).into()).unwrap();
    assert!(ln.mid == t && ln.radius.to_dyadic() >= power(&t, 2));
    let t = Dyadic::from(3).scale(-26);
    let atan = kernel.atan(&t.clone().into()).unwrap();
    assert!(holds(&atan, &(&t - &power(&t, 3))) && holds(&atan, &(&t + &power(&t, 3))));
}

#[test]
fn square_roots_are_exact_only_for_squares() {
    let limits = Limits::default();
    for (size, excess) in (1..200).flat_map(|size| [0, 1].map(|excess| (size, excess))) {
        let x = Dyadic::from(size) + Dyadic::from(excess).scale(-90);
        let root = Kernel::new(20, &limits).root(&x.clone().into(), 2).unwrap();
        assert!((power(&root.low(), 2)..=power(&root.high(), 2)).contains(&x), "{x}");
        assert_eq!(root.radius.is_zero(), excess == 0 && u32::isqrt(size).pow(2) == size);
    }
}

#[test]
fn a_first_guess_that_is_far_off_is_refused() {
    let limits = Limits::default();
    let kernel = Kernel::new(64, &limits);
    assert!(kernel.ln_from(&Ball::ONE, exact(0.6)).is_ok_and(|ln| holds(&ln, &Dyadic::ZERO)));
    assert!(kernel.ln_from(&Ball::ONE, exact(0.75)).is_err());
    assert!(kernel.atan_from(&Ball::ZERO, exact(0.4)).is_ok_and(|x| holds(&x, &Dyadic::ZERO)));
    // With the last guess, the point lies near the negative x-axis, where its tangent is small too.
    for guess in [0.5, 3.1] {
        assert!(kernel.atan_from(&Ball::ZERO, exact(guess)).is_err());
    }
}

/// The square's last bit is far below the precision of its root, and must not be lost.
#[test]
fn a_large_number_next_to_a_square_has_no_exact_root() {
    let x = Dyadic::power_of_two(200) + Dyadic::power_of_two(100);
    let root = Kernel::new(20, &Limits::default()).root(&x.clone().into(), 2).unwrap();
    assert!(power(&root.high(), 2) >= x);
}

#[test]
fn pi_is_a_zero_of_the_sine() {
    let limits = Limits::default();
    let kernel = Kernel::new(400, &limits);
    let sin = kernel.sin_cos(&kernel.pi().unwrap()).unwrap().0;
    assert!(holds(&sin, &Dyadic::ZERO) && sin.radius <= Magnitude::power_of_two(-390));
}
