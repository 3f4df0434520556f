use fastrand::Rng;

use super::*;
use crate::IBig;
use crate::testing::power;

fn long(random: &mut Rng) -> Dyadic {
    let mantissa = IBig::from(random.u128(..) >> random.u32(..128) | 1).pow(random.usize(1..4));
    Dyadic::new(mantissa, random.i64(-300..300))
}

/// Whether the ball holds the `k`-th root of `b/a`, for each `b` and `a` in theirs.
fn holds_root(root: &Ball, [b, a]: [&Ball; 2], k: usize) -> bool {
    a.high() * power(&root.low(), k) <= b.low() && b.high() <= a.low() * power(&root.high(), k)
}

#[test]
fn a_power_is_within_its_radius() {
    let mut random = Rng::with_seed(1);
    for bits in 1..400 {
        let (x, k) = (long(&mut random), random.usize(1..40));
        let (ball, exact) = (power_of(&x, k, bits, &Limits::default()).unwrap(), power(&x, k));
        assert!(ball.low() <= exact && exact <= ball.high() && ball.accuracy() >= bits - 3);
        // It would also hold a power that fell short by all that `leading_power` allows.
        assert!(ball.high() - ball.high().scale(-bits) >= ball.mid);
    }
}

#[test]
fn a_step_encloses_the_root_from_any_start() {
    let (mut random, mut steps) = (Rng::with_seed(2), 0);
    for round in 0..3000 {
        // At a high precision the series' rest dominates, and at a low one the rounding.
        let (k, bits) = (random.usize(1..9), [8, 20, 200][round % 3]);
        let [b, a] = [100..4000, 1000..1050].map(|range| {
            let radius = Magnitude::from_count(random.usize(..3) * (round % 2));
            Ball::new(random.i64(range).into(), radius)
        });
        if let Some(root) = step([&b, &a], k, Dyadic::ONE, Ball::ONE, bits) {
            assert!(holds_root(&root, [&b, &a], k), "{b:?} {a:?} {k}");
            steps += 1;
        }
    }
    assert!((900..1200).contains(&steps), "{steps}");
}

#[test]
fn the_rest_of_the_series_covers_the_radius_too() {
    let b = Ball::from(Dyadic::from(1000));
    for (k, radius) in (1..5).flat_map(|k| [(k, 10), (k, 499), (k, 700)]) {
        let a = b.clone().widen(Magnitude::from_count(radius));
        let root = step([&b, &a], k, Dyadic::ONE, Ball::ONE, 100);
        assert_eq!(root.map(|root| holds_root(&root, [&b, &a], k)), (radius < 500).then_some(true));
    }
}

#[test]
fn roots_are_enclosed_to_the_bits_asked_for() {
    let mut random = Rng::with_seed(3);
    for round in 0..600 {
        let k = [2, 2, random.usize(1..8), random.usize(8..100)][round % 4];
        let bits = random.i64(1..if k == 2 { 2 * INTEGER_ROOT_BITS } else { 700 });
        let b = Ball::from(long(&mut random));
        let a = if random.bool() { Ball::ONE } else { long(&mut random).into() };
        let root_from = |hint| kth_root([&b, &a], k, bits, hint, &Limits::default()).unwrap();
        let first = root_from(None);
        let hint = shortened(&first, random.i64(4..200));
        for root in [root_from(Some(&hint)), first] {
            assert!(holds_root(&root, [&b, &a], k) && root.accuracy() >= bits - 1, "{round}");
        }
    }
}

#[test]
fn the_square_root_of_a_wide_ball_holds_those_of_its_ends() {
    let wide = Ball::new(Dyadic::from(1_000_000), Magnitude::ONE);
    for ratio in [[&wide, &Ball::ONE], [&Ball::ONE, &wide]] {
        assert!(holds_root(&kth_root(ratio, 2, 100, None, &Limits::default()).unwrap(), ratio, 2));
    }
}
