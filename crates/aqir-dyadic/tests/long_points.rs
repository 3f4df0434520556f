//! Evaluation at long points, whose exact values are too large for the conformance laws' many cases.

use aqir_core::{Ball, Bits, Coefficients, Dyadic, IBig, IntervalBackend, Limits, Magnitude, UBig};
use aqir_dyadic::FixedPoint;
use fastrand::Rng;

fn integer(random: &mut Rng, bits: usize) -> IBig {
    let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| random.u64(..)).collect();
    let size = UBig::from_words(&words) >> (64 * words.len() - bits) | UBig::ONE << (bits - 1);
    IBig::from(size) * if random.bool() { 1 } else { -1 }
}

/// The polynomial at `x / 2^point_bits`, by dashu's products alone.
fn exact(row: &[IBig], x: &IBig, point_bits: usize) -> Dyadic {
    let terms = row.iter().rev().enumerate();
    let sum = terms.fold(IBig::ZERO, |sum, (i, a)| sum * x + (a << (i * point_bits)));
    Dyadic::new(sum, -(((row.len() - 1) * point_bits) as Bits))
}

#[test]
fn values_and_slopes_are_enclosed_tightly_on_both_sides_of_each_cutoff() {
    let mut random = Rng::with_seed(1);
    for bits in [1400, 1600, 2600, 5000, 10_000, 31_000, 33_000, 44_000, 46_000, 70_000] {
        for degree in [3, 8, 17, 30] {
            let bits = bits + random.usize(..100) - 50;
            let (width, point_bits) =
                ([20, 150, bits][random.usize(..3)], random.usize(bits / 3..bits));
            let row: Vec<IBig> = (0..=degree).map(|_| integer(&mut random, width)).collect();
            let weighted: Vec<IBig> = row.iter().zip(0u32..).map(|(a, i)| a * i).collect();
            let x = integer(&mut random, point_bits);

            let f = Coefficients::new(row.iter().map(|a| Ball::exact(Dyadic::new(a.clone(), 0))));
            let point = Dyadic::new(x.clone(), -(point_bits as Bits));
            let (bits, limits) = (bits as Bits, Limits::default());
            let found =
                FixedPoint::new().evaluate(&f, &point, bits, Some(bits / 2), &limits).unwrap();
            for (ball, row, bits) in
                [(found.value, row, bits), (found.slope.unwrap(), weighted, bits / 2)]
            {
                let error = (&ball.mid - &exact(&row, &x, point_bits)).abs();
                assert!(error <= ball.radius.to_dyadic(), "degree {degree}, {bits} bits");
                // The point is under 1 in size, so no term reaches 2^(width + 5).
                assert!(ball.radius <= Magnitude::power_of_two(width as Bits + 8 - bits));
            }
        }
    }
}
