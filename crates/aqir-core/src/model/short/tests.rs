use fastrand::Rng;

use super::*;
use crate::model::expansion::tests::value_and_slope;
use crate::number::Dyadic;

fn exact_value(p: &[i128], t: i128) -> Dyadic {
    let [value, _] = value_and_slope(p, &Dyadic::new(t.into(), -POINT_BITS));
    value
}

#[test]
fn a_product_is_too_small_by_less_than_three() {
    let mut random = Rng::with_seed(1);
    for _ in 0..5000 {
        let mut draw =
            |most: i128| [most, -most, random.i128(-most..most)][random.usize(..9).min(2)];
        let (a, t) = (draw((1 << 126) - 1), draw(ONE));
        let error = exact_value(&[-multiply(a, t), a], t);
        assert!(error.sign().is_ge() && error < 3.into());
    }
}

#[test]
fn a_value_is_within_its_bound() {
    let mut random = Rng::with_seed(2);
    for count in 1..60 {
        let coefficients = (0..count).map(|_| random.i128(..) >> 10).collect();
        let (short, t) = (Short { coefficients, error: 0.0 }, ONE - random.i128(0..ONE >> 20));
        let error = exact_value(&short.coefficients, t) - Dyadic::new(short.value(t).into(), 0);
        assert!(error.abs() <= Dyadic::from_f64(short.value_error()).unwrap());
    }
}

#[test]
fn a_large_error_does_not_swallow_the_rounding() {
    let short = Short { coefficients: vec![0; 5], error: 1e30 };
    assert!(short.value_error() > short.error);
}

#[test]
fn the_reach_is_above_its_quotient() {
    let mut random = Rng::with_seed(4);
    for _ in 0..5000 {
        let (slope, noise) = (random.i128(1 << 123..1 << 126), random.u32(3..) >> random.u32(..30));
        let value = random.i128(..) >> random.u32(6..128);
        let found = reach(value as f64, noise.into(), slope as f64);
        assert!(exact_value(&[-value.abs() - i128::from(noise), slope], found).sign().is_gt());
    }
}

#[test]
fn the_root_of_every_line_within_the_error_is_enclosed() {
    let (mut random, mut absent) = (Rng::with_seed(3), 0);
    for round in 0..20_000 {
        let slope = (random.i128(1..1 << 50) << random.u32(..74)) * [1, -1][round % 2];
        let error = [0, 1 << random.u32(..90)][round / 2 % 2];
        // The root is on an end of the cell, or near one, or anywhere.
        let at_zero = (random.i128(..) >> random.u32(4..128)).clamp(-slope.abs(), slope.abs());
        let short = Short { coefficients: vec![at_zero, slope], error: error as f64 };
        let cell = Monotone {
            ends: [[0.0, 0.5], [-0.5, 0.0]][round / 4 % 2],
            rises: slope > 0,
            least_slope: slope.abs() as f64,
            guess: random.f64() - 0.5,
            // With a bad hint, the steps get nowhere.
            slope: slope as f64 * [1.0, 1e40, -1.0][round % 3],
        };
        let (found, [from, to]) = (short.locate(&cell), cell.ends.map(point));
        for line in [[at_zero - error, slope], [at_zero + error, slope]] {
            let sign = |t| exact_value(&line, t).sign();
            match found {
                Root::Absent { is_positive } => {
                    assert!(sign(from).is_ne() && sign(from) == sign(to));
                    assert_eq!(sign(from).is_gt(), is_positive);
                    absent += 1;
                }
                Root::Between(low, high) if sign(from) != sign(to) => {
                    assert_eq!([sign(low).reverse(), sign(high)], [slope.cmp(&0); 2]);
                }
                Root::Between(..) => {}
            }
        }
    }
    assert!((5000..30_000).contains(&absent), "{absent}");
}
