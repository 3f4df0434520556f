//! Magnitudes, binary fractions and balls against exact fractions.

use aqir_core::{Ball, Dyadic, IBig, Magnitude, RBig, UBig};
use fastrand::Rng;

/// Mantissas on both sides of each word size, often all ones or a single one.
fn dyadic(random: &mut Rng) -> Dyadic {
    let length =
        [0, 1, 2, 52, 53, 54, 63, 64, 65, 125, 126, 127, 128, 129, 300, 2500][random.usize(..16)];
    let words: Vec<u64> = (0..40).map(|_| random.u64(..)).collect();
    let size = match random.u8(..4) {
        0 => UBig::ones(length),
        1 => UBig::ONE << length,
        _ => UBig::from_words(&words) >> (2560 - length),
    };
    let exponent =
        [0, -(length as i64), random.i64(-70..70), random.i64(-1200..1200)][random.usize(..4)];
    Dyadic::new(if random.bool() { -IBig::from(size) } else { size.into() }, exponent)
}

fn exact(x: Magnitude) -> RBig {
    x.to_dyadic().to_rational()
}

fn two_to(exponent: i64) -> RBig {
    Dyadic::power_of_two(exponent).to_rational()
}

#[test]
fn dyadics_are_exact() {
    let mut random = Rng::with_seed(1);
    for _ in 0..5000 {
        let a = dyadic(&mut random);
        let b = if random.u8(..4) == 0 {
            &a + &Dyadic::from(random.i64(-1..2)).scale(a.exponent() - 3)
        } else {
            dyadic(&mut random)
        };
        let (p, q, bits) = (a.to_rational(), b.to_rational(), random.i64(-80..200));
        assert_eq!(
            [&a + &b, &a - &b, &a * &b].map(|x| x.to_rational()),
            [&p + &q, &p - &q, &p * &q]
        );
        assert_eq!((a.cmp(&b), a.cmp_rational(&q)), (p.cmp(&q), p.cmp(&q)));
        let scaled = &p * two_to(bits);
        assert_eq!(
            [a.floor(bits), a.ceil(bits)].map(|x| x.to_fixed(bits)),
            [scaled.floor(), scaled.ceil()]
        );
        assert!((RBig::from(a.round(bits).to_fixed(bits)) - scaled).sqr() <= two_to(-2));
        assert_eq!(a.to_string(), p.to_string());
        let size = a.abs().to_rational();
        assert!(exact(a.abs_lower()) <= size && size <= exact(a.abs_upper()));
        assert!(exact(a.abs_upper()) - exact(a.abs_lower()) <= size * two_to(-52));
    }
}

#[test]
fn floats_round_to_nearest_and_ties_to_even() {
    let mut random = Rng::with_seed(2);
    let edges = [
        0.0,
        f64::from_bits(1),
        f64::MIN_POSITIVE.next_down(),
        f64::MIN_POSITIVE,
        1f64.next_down(),
        f64::MAX,
    ];
    for x in (0..3000).map(|_| f64::from_bits(random.u64(..f64::MAX.to_bits()))).chain(edges) {
        let next = Dyadic::from_f64(x.next_up()).unwrap_or(Dyadic::power_of_two(1024));
        let tie = Dyadic::from_f64(x).unwrap().midpoint(&next);
        let nudge = Dyadic::power_of_two(-2000);
        let even = if x.to_bits() % 2 == 0 { x } else { x.next_up() };
        assert_eq!(
            [&tie - &nudge, tie.clone(), -(&tie + &nudge)].map(|x| x.to_f64()),
            [x, even, -x.next_up()]
        );
    }
}

#[test]
fn magnitudes_round_the_right_way_and_not_far_in_every_float_mode() {
    check_magnitudes();
    aqir_words::in_each_changed_float_mode(check_magnitudes);
}

fn check_magnitudes() {
    let mut random = Rng::with_seed(3);
    for count in std::hint::black_box([0, 1, 3, (1 << 53) - 1, (1 << 53) + 1, usize::MAX - 1]) {
        let excess = Magnitude::from_count(count).to_dyadic() - count.into();
        assert!((Dyadic::ZERO..=(count >> 53 << 2).into()).contains(&excess), "{count}");
    }
    for _ in 0..500 {
        let (a, b) = (dyadic(&mut random).abs_upper(), dyadic(&mut random).abs_lower());
        let (p, q) = (exact(a), exact(b));
        let is_close_above =
            |high: RBig, low: RBig| low <= high && high <= &low + &low * two_to(-49);
        assert!(is_close_above(exact(a + b), &p + &q) && is_close_above(exact(a * b), &p * &q));
        assert!(
            is_close_above(&p * &q, exact(a.mul_down(b)))
                && is_close_above(exact(a.sqrt()).sqr(), p.clone())
        );
        assert!(b.is_zero() || is_close_above(exact(a / b), &p / &q));
        assert!(is_close_above((&p - &q).max(RBig::ZERO), exact(a.sub_down(b))));
        assert!(a.is_zero() || (two_to(a.ceil_log2() - 1) < p && p <= two_to(a.ceil_log2())));
        assert!(exact(a.pow(5)) >= p.pow(5) && a.partial_cmp(&b) == Some(p.cmp(&q)));
        assert!(
            Dyadic::from_f64(a.to_f64_up())
                .map_or(p >= two_to(1024), |float| float >= a.to_dyadic())
        );
    }
}

#[test]
fn balls_enclose() {
    let mut random = Rng::with_seed(4);
    for _ in 0..2000 {
        let mut ball = || {
            let mid = dyadic(&mut random);
            let radius = [
                Magnitude::ZERO,
                mid.abs_upper().scale(-random.i64(0..90)),
                dyadic(&mut random).abs_upper(),
            ];
            let ball = Ball::new(mid, radius[random.usize(..3)]);
            (if random.bool() { ball.low() } else { ball.high() }.to_rational(), ball)
        };
        let ((p, a), (q, b), bits) = (ball(), ball(), random.i64(2..300));
        let holds = |ball: Ball, value: RBig| {
            ball.low().cmp_rational(&value).is_le() && ball.high().cmp_rational(&value).is_ge()
        };
        assert!(holds(&a + &b, &p + &q) && holds(&a - &b, &p - &q) && holds(&a * &b, &p * &q));
        assert!(
            holds(a.rounded(bits), p.clone()) && holds(a.clone().round_relative(bits), p.clone())
        );
        assert!(
            holds(a.pow(3, bits), p.pow(3))
                && holds(Ball::from_rational(&(&p / RBig::from(3)), bits), &p / RBig::from(3))
        );
        assert!(Ball::from_rational(&(&p / RBig::from(3)), bits).radius.ceil_log2() <= -bits);
        for quotient in [a.divide(&b, bits), a.divide_relative(&b, bits)].into_iter().flatten() {
            assert!(holds(quotient, &p / &q));
        }
        assert!(
            a.to_f64()
                .is_none_or(|(mid, radius)| holds(Ball::from_f64(mid, radius).unwrap(), p.clone()))
        );
        assert!(a.sign().is_none_or(|sign| sign == p.cmp(&RBig::ZERO)));
    }
}

#[test]
fn balls_are_as_wide_as_they_say() {
    let mut random = Rng::with_seed(5);
    for _ in 0..500 {
        let (a, b, bits) = (dyadic(&mut random), dyadic(&mut random), random.i64(-50..300));
        let (ball, gap) = (Ball::between(&a, &b), (&a - &b).abs());
        assert!(ball.low() <= a.clone().min(b.clone()) && a.clone().max(b.clone()) <= ball.high());
        assert!(ball.radius.to_dyadic() <= gap);

        let ball = Ball::new(a.clone(), b.abs_lower());
        assert!(ball.abs_upper().to_dyadic() >= a.abs() + ball.radius.to_dyadic());
        assert!(ball.abs_lower().to_dyadic() <= (a.abs() - ball.radius.to_dyadic()).max(0.into()));
        let touching = Ball::new(a.clone(), a.abs_upper());
        assert!(a.is_zero() || (touching.sign().is_none() && touching.abs_lower().is_zero()));

        // The rounding of a quotient seldom comes near its bound.
        if let Some(quotient) = Ball::exact(a.clone()).divide(&b.into(), bits) {
            let unit = if a.is_zero() { Magnitude::ZERO } else { Magnitude::power_of_two(-bits) };
            assert_eq!(quotient.radius, unit);
        }
    }
    let around_five = |radius| Ball::from_f64(5.0, radius).unwrap();
    assert_eq!([0.25, 0.26, 16.0].map(|radius| around_five(radius).accuracy()), [4, 3, -2]);
    let long = Ball::exact(Dyadic::from((1i64 << 60) + 1));
    assert_eq!(long.to_f64(), Some((2f64.powi(60), 256.0)));
    assert_eq!(Ball::new(Dyadic::ZERO, Magnitude::power_of_two(1024)).to_f64(), None);
}

#[test]
fn conversions_ignore_the_float_mode() {
    use num_traits::{FromPrimitive, ToPrimitive};
    use std::hint::black_box;

    aqir_words::in_each_changed_float_mode(|| {
        for units in [1, 3, (1 << 52) - 1, 1 << 52, (1 << 53) - 1] {
            let (float, exact) =
                (f64::from_bits(black_box(units)), Dyadic::from(units).scale(-1074));
            assert_eq!(Magnitude::from_f64(-float).to_dyadic(), exact);
            assert_eq!(Dyadic::from_f64(-float), Some(-&exact));
            assert_eq!((-&exact).to_f64().to_bits(), units | 1 << 63);
            assert!(exact.abs_upper().to_f64_up().to_bits() >= units);
            let ball = Ball::from_f64(float, float).unwrap();
            assert_eq!(ball.high(), exact.scale(1));
            let (mid, radius) = ball.to_f64().unwrap();
            let wider = Ball::from_f64(mid, radius).unwrap();
            assert!(wider.low() <= ball.low() && ball.high() <= wider.high());
        }
        assert_eq!(
            Dyadic::from_f32(f32::from_bits(black_box(3))),
            Some(Dyadic::from(3).scale(-149))
        );
        // The last is just above a tie, by too little for an `f64` to show.
        let one = 1f32.to_bits();
        let cases = [
            (3, -149, 3),
            (1, 200, f32::INFINITY.to_bits()),
            ((1i128 << 80) + (1 << 56) + 1, -80, one + 1),
        ];
        for (mantissa, exponent, bits) in cases {
            assert_eq!(
                Dyadic::from(mantissa).scale(exponent).to_f32().map(f32::to_bits),
                Some(bits)
            );
        }
    });
}
