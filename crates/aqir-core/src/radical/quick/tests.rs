use fastrand::Rng;

use super::*;
use crate::IBig;
use crate::testing::power;

fn exact(x: Float) -> Dyadic {
    Dyadic::new(x.mantissa.into(), x.exponent)
}

fn long(random: &mut Rng) -> IBig {
    IBig::from(random.i128(..) >> random.u32(..127) | 1).pow(random.usize(1..5))
}

#[test]
fn sizes_products_and_powers_are_rounded_to_the_side_asked_for() {
    let mut random = Rng::with_seed(1);
    for round in 0..3000 {
        let mut draw = || Float::new(random.u128(1..1 << 127), random.i64(-300..300));
        let extreme = Float::new((1 << 127) - 1, 0);
        let (a, x) = if round == 0 { (extreme, extreme) } else { (draw(), draw()) };
        let (value, k) = (Dyadic::from(long(&mut random)), random.usize(1..12));
        let check = |bound: &dyn Fn(Rounding) -> Float, truth: Dyadic| {
            let [low, high] = [Rounding::Down, Rounding::Up].map(bound).map(exact);
            assert!(low <= truth && truth <= high);
            assert!((high - low).top() < truth.top() - 115);
        };
        check(&|rounding| Float::size_of(&value).unwrap()[rounding as usize], value.abs());
        check(&|rounding| a.times(x, rounding), exact(a) * exact(x));
        check(&|rounding| a.times_power(x, k, rounding), exact(a) * power(&exact(x), k));
        assert_eq!(a < x, exact(a) < exact(x));
    }
}

#[test]
fn an_end_at_the_root_or_beyond_it_is_refused() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3000 {
        let (k, a) = (random.usize(1..4), Dyadic::from(long(&mut random)));
        let root = random.u128(1 << 125..1 << 126);
        let b = &a * &power(&Dyadic::from(IBig::from(root)), k);
        let sizes = [b, a].map(|value| Float::size_of(&value).unwrap());
        let holds = |ends: [u128; 2]| encloses(sizes, k, ends.map(|end| Float::new(end, 0)));
        assert!(holds([root - MARGIN, root + MARGIN]));
        assert!(!holds([root, root + MARGIN]) && !holds([root - MARGIN, root]));
    }
}

#[test]
fn the_ends_must_hold_for_every_coefficient_between_its_bounds() {
    let float = |value: u128| Float::new(value, 0);
    // With a and b from 10 to 11, the root b/a lies anywhere from 0.909 to 1.1.
    let holds = |ends: [u128; 2]| {
        encloses([[10, 11].map(float); 2], 1, ends.map(|end| Float::new(end, -7)))
    };
    assert!(holds([116, 141]) && !holds([117, 141]) && !holds([116, 140]));
}

#[test]
fn the_ends_are_narrow_and_hold_the_roots() {
    let mut random = Rng::with_seed(3);
    for round in 0..600 {
        let k = random.usize(1..[4, 30, 600][round % 3]);
        let [mut b, a] = [(); 2].map(|()| long(&mut random) << (random.usize(..2) * 3000));
        if round % 5 == 0 {
            b = &a * IBig::from(round % 4 + 1).pow(k);
        }
        let (b, a, spread) = (Dyadic::from(b), Dyadic::from(a), random.i64(60..200));
        let near = &b + &b.clone().scale(-spread);
        let between = if random.bool() { [&b, &near] } else { [&near, &b] };
        let (ends, places) = quick_root(between, &a, k).unwrap();
        let [low, high] = ends.map(|end| Dyadic::new(end.into(), -places));
        assert!(a.abs() * power(&low, k) < b.abs() && near.abs() < a.abs() * power(&high, k));
        assert!((&high - &low).top() < high.top() + 3 - spread.min(91));
    }
}

#[test]
fn numbers_that_are_far_apart_get_no_ends() {
    assert_eq!(quick_root([&Dyadic::ONE, &Dyadic::from(2)], &Dyadic::ONE, 3), None);
}
