use std::cmp::Ordering;

use fastrand::Rng;

use super::*;
use crate::testing::{BALLS, polynomial, power, sign_at};
use crate::{IBig, Magnitude};

#[test]
fn powers_and_roots_are_rounded_to_the_side_asked_for() {
    let (mut random, limits) = (Rng::with_seed(1), Limits::default());
    for _ in 0..200 {
        let (k, bits) = (random.usize(2..12), random.i64(4..300));
        let x = Dyadic::from(random.u64(1..) >> random.u32(..60) | 1).scale(random.i64(-200..200));
        let [low, high] = range_in_y([Some(&x); 2], k).map(Option::unwrap);
        assert!(low <= power(&x, k) && power(&x, k) <= high);
        for y in [power(&x, k), x] {
            let [below, above] = roots_beside(&y.clone().into(), k, bits, &limits).unwrap();
            assert!(power(&below, k) < y && y < power(&above, k));
            assert!((&above - &below).top() <= above.top() - bits + 4);

            // The radius is far more than the unit by which the ends move out.
            let wide = Ball::new(y.clone(), y.abs_upper().scale(-20));
            let [below, above] = roots_beside(&wide, k, bits + 40, &limits).unwrap();
            assert!(power(&below, k) < wide.low() && wide.high() < power(&above, k));
        }
    }
}

#[test]
fn a_deadline_stops_the_roots_of_the_ends() {
    let limits = Limits::default().with_deadline(std::time::Instant::now());
    let y = Ball::new(3.into(), Magnitude::ZERO);
    assert_eq!(roots_beside(&y, 7, 100_000, &limits), Err(Error::Timeout));
}

#[test]
fn a_bracket_is_not_widened_beyond_its_room() {
    let beside_two = |bits: Bits| {
        let step = Dyadic::power_of_two(-bits);
        [&Dyadic::from(2) - &step, &Dyadic::from(2) + &step]
    };
    let ([low, high], [far_below, far_above]) = (beside_two(60), beside_two(58));
    let bracket = Bracket::new(low.clone(), high.clone(), Ordering::Less);
    let within = |room| round_outward(&bracket, 3, &room, &Limits::default());
    let [from, to] = within(beside_two(58)).unwrap();
    assert!(power(&from, 3) < low && high < power(&to, 3));
    assert_eq!(within([low, far_above]), None);
    assert_eq!(within([far_below, high]), None);
}

#[test]
fn no_bracket_is_widened_beside_an_undecided_piece() {
    // The third root of g is undecided, and lies just above the second one's bracket.
    let y = |n: i64, more: i64| Dyadic::from(n) + Dyadic::from(more).scale(-90);
    let line = |y: Dyadic| vec![-y.to_fixed(90), IBig::ZERO, IBig::ONE << 90];
    let lines = [y(1, 0), y(2, 0), y(2, (1 << 30) + 1), y(3, 0)].map(line);
    let f = polynomial(lines.into_iter().reduce(|f, g| aqir_exact::multiply(&f, &g)).unwrap());
    let around = |(n, sign)| Bracket::new(y(n, -1 << 30), y(n, 1 << 30), sign);
    let found = Found {
        brackets: [(1, Ordering::Greater), (2, Ordering::Less), (3, Ordering::Less)]
            .map(around)
            .into(),
        undecided: vec![(y(2, 1 << 30), y(2, 1 << 31))],
    };
    let found = roots_in_x(&Solver::new(&BALLS, &Limits::default()), &f, found).unwrap();
    assert!(found.brackets.iter().all(|b| sign_at(&f, &b.high) == b.low_sign.reverse()));
}

#[test]
fn a_binomial_needs_no_refinement() {
    let limits = Limits::default();
    for (constant, lead, k, count) in [(-3, 1, 100, 2), (5, 7, 9, 1), (-256, 1, 8, 2), (1, 1, 8, 0)]
    {
        let mut values = vec![IBig::ZERO; k + 1];
        (values[0], values[k]) = (IBig::from(constant), IBig::from(lead));
        let f = polynomial(values);
        let isolation = Solver::new(&BALLS, &limits).isolate(&f, None, None).unwrap();
        assert_eq!(isolation.factors[0].brackets.len(), count);
        for bracket in &isolation.factors[0].brackets {
            let signs = [sign_at(&f, &bracket.low), sign_at(&f, &bracket.high).reverse()];
            assert!(signs == [bracket.low_sign; 2] && bracket.width().top() < -64);
        }
    }
}
