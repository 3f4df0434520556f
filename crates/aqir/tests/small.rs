//! Small polynomials, also in a power of x, have shortcuts. A backend that is chosen by name takes none.

use aqir::{Backend, IBig, Options, Polynomial, RBig, Root};
use fastrand::Rng;

/// A product of short factors, some of them nearly equal, with one coefficient maybe off by 1.
fn random_polynomial(random: &mut Rng) -> Vec<IBig> {
    let mut f = vec![IBig::ONE];
    for _ in 0..random.usize(1..6) {
        let bits = [2, 4, 12, 40][random.usize(..4)];
        let draw = |_| IBig::from(random.i64(-1 << bits..1 << bits));
        let mut factor: Vec<_> = (0..[1, 1, 2, 3][f.len() % 4]).map(draw).collect();
        factor.push(random.i64(1..1 << bits).into());
        for _ in 0..1 + usize::from(random.u8(..6) == 0) {
            f = aqir_exact::multiply(&f, &factor);
        }
    }
    f[0] += random.i8(-2..=2) / 2;
    let sign = if random.bool() { -1 } else { 1 };
    f.iter().map(|a| a * sign).collect()
}

/// Of any signs and parity, and often with a rational root.
fn random_binomial(random: &mut Rng) -> Vec<IBig> {
    let degree = [1, 2, 3, random.usize(4..60)][random.usize(..4)];
    let power = [1, 3, degree][random.usize(..3)];
    let mut f = vec![IBig::ZERO; degree + 1];
    for place in [0, degree] {
        let size = IBig::from(random.u64(1..) >> random.u32(..64) | 1).pow(power);
        f[place] = if random.bool() { -size } else { size };
    }
    f
}

/// `xᵐ·g(xᵏ)`.
fn spread_out(g: Vec<IBig>, m: usize, k: usize) -> Polynomial {
    let mut f = vec![IBig::ZERO; m + k * g.len()];
    g.into_iter().enumerate().for_each(|(power, a)| f[m + k * power] = a);
    Polynomial::from_ascending(f).unwrap()
}

fn summary(root: &Root) -> (Option<RBig>, usize, String) {
    (root.to_rational().unwrap(), root.multiplicity(), root.to_decimal(60).unwrap())
}

#[test]
fn a_power_of_x_is_no_part_of_the_other_roots() {
    let line = vec![-(IBig::ONE << 317) - IBig::ONE, IBig::from(3).pow(200)];
    let (low, high) = spread_out(line, 2, 1).roots().unwrap()[1].interval();
    assert_eq!(low, high);
    let roots = spread_out(vec![(-2).into(), IBig::ONE], 4000, 2).roots().unwrap();
    assert_eq!((roots[1].multiplicity(), roots[2].defining_polynomial().degree()), (4000, 2));
}

#[test]
fn the_roots_are_those_of_the_general_solver() {
    let mut random = Rng::with_seed(1);
    let general = *Backend::ALL[1..].iter().find(|backend| backend.is_available()).unwrap();
    for round in 0..2100 {
        let g = if round % 7 < 5 { random_polynomial } else { random_binomial }(&mut random);
        let m = [0, 1, 2, random.usize(..30)][random.usize(..4)];
        let f =
            if round < 1500 { spread_out(g, 0, 1) } else { spread_out(g, m, random.usize(1..16)) };
        let options = match round % 4 {
            0 => Options::new().bits(53),
            1 => Options::new().digits(50).range(-1, 2),
            _ => Options::new(),
        };
        let roots = f.roots_with(&options).unwrap();
        let intervals: Vec<_> = roots.iter().map(Root::interval).collect();
        assert!(intervals.windows(2).all(|pair| pair[0].1 < pair[1].0), "{f}");

        let expected = f.roots_with(&options.backend(general)).unwrap();
        assert!(roots.iter().map(summary).eq(expected.iter().map(summary)), "{f}");
        for (root, (low, high)) in expected.iter().zip(intervals) {
            let is_short = |value: RBig| *value.denominator() < (1u32 << 25).into();
            assert!(*root >= low && *root <= high, "{f}");
            assert!(low == high || !root.to_rational().unwrap().is_some_and(is_short), "{f}");
        }
    }
}
