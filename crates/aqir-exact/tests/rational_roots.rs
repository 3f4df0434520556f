//! Finding all rational roots, and guessing whether there are many.

use std::collections::BTreeMap;

use aqir_exact::modular::Field;
use aqir_exact::{RationalRoot, Unwatched, has_many_rational_roots, multiply, rational_roots};
use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use fastrand::Rng;

type Fraction = (IBig, UBig);

fn integers(values: &[i64]) -> Vec<IBig> {
    values.iter().map(|&a| a.into()).collect()
}

fn with_roots(roots: &[Fraction], cofactor: &[IBig]) -> Vec<IBig> {
    roots.iter().fold(cofactor.to_vec(), |f, (p, q)| multiply(&f, &[-p, q.clone().into()]))
}

fn fraction(random: &mut Rng, bits: [usize; 2]) -> Fraction {
    let [p, q] = bits.map(|bits| {
        let words: Vec<_> = (0..=bits / 64).map(|_| random.u64(..)).collect();
        UBig::from_words(&words) & UBig::ones(bits)
    });
    let (p, q): Fraction = (IBig::from(p) * [1, -1][random.usize(..2)], q + 1u8);
    let common = (&p).gcd(&q);
    (p / &common, q / &common)
}

/// The cofactor has no rational root.
fn check(roots: &[Fraction], cofactor: &[IBig]) {
    let mut counts = BTreeMap::new();
    roots.iter().for_each(|root| *counts.entry(root.clone()).or_insert(0) += 1);
    let root = |((numerator, denominator), multiplicity)| RationalRoot {
        numerator,
        denominator,
        multiplicity,
    };
    let mut expected: Vec<_> = counts.into_iter().map(root).collect();
    expected.sort_by(|a, b| (&a.numerator * &b.denominator).cmp(&(&b.numerator * &a.denominator)));
    let found = rational_roots(&with_roots(roots, cofactor), usize::MAX, &Unwatched).unwrap();
    assert_eq!(found, (expected, cofactor.to_vec()));
}

/// It has a root modulo every prime, since one of 2, 17 and 34 is a square.
fn impostor() -> Vec<IBig> {
    [-2, -17, -34].iter().fold(integers(&[1]), |f, &a| multiply(&f, &integers(&[a, 0, 1])))
}

#[test]
fn all_roots_are_found_with_their_multiplicities() {
    let mut random = Rng::with_seed(1);
    let cofactors = [
        integers(&[1]),
        integers(&[-360]),
        impostor(),
        multiply(&impostor(), &impostor()),
        integers(&[2, 0, 4, 6, 3]),
    ];
    let shapes = [[3, 0], [3, 3], [12, 0], [20, 20], [0, 40], [70, 5], [200, 200]];
    for round in 0..140 {
        let count = random.usize(..[4, 25][round % 2]);
        let roots: Vec<_> = (0..count).map(|_| fraction(&mut random, shapes[round % 7])).collect();
        check(&roots, &cofactors[round % 5]);
    }
    check(&[[9000, 7000], [2, 2], [9000, 0]].map(|bits| fraction(&mut random, bits)), &impostor());
    check(&(0..300).map(|_| fraction(&mut random, [16, 4])).collect::<Vec<_>>(), &impostor());
}

#[test]
fn the_longest_possible_root_is_found() {
    // The root is as long as the outer coefficients allow, at each length around those of the moduli.
    for bits in 1..120 {
        let (p, q) = (UBig::ones(bits - bits / 2), UBig::ones(bits / 2 + 1) - 1u8);
        if !q.is_zero() && (&p).gcd(&q).is_one() {
            check(&[(p.into(), q)], &integers(&[1, 0, 1]));
        }
    }
}

#[test]
fn unlucky_primes_do_no_harm() {
    // The first primes that are tried merge two roots, divide a denominator or divide the content.
    let small: UBig =
        (1025..1200).chain(8193..8400u32).filter(|n| n % 2 == 1).map(UBig::from).product();
    let witnesses: UBig = Field::large_primes().take(3).map(|field| UBig::from(field.0)).product();
    for unlucky in [&small * &witnesses, small, witnesses] {
        let (one, far) = ((IBig::ONE, UBig::ONE), (IBig::ONE + &unlucky, UBig::ONE));
        check(&[one.clone(), far], &impostor());
        check(&[one.clone(), (IBig::ONE, unlucky.clone())], &impostor());
        check(&[one], &multiply(&impostor(), &[unlucky.into()]));
    }
}

#[test]
fn roots_that_coincide_modulo_ever_larger_primes_are_found() {
    // These are the primes that would be tried if each were a quarter larger than the last.
    let is_prime = |n: &u32| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    let (mut least, mut distance) = (1024, IBig::ONE);
    while least < 1 << 30 {
        let prime = (least..).find(is_prime).unwrap();
        distance *= prime;
        least = prime + 1 + (prime + 1) / 4;
    }
    check(&[(-&distance, UBig::ONE), (distance, UBig::ONE)], &[IBig::ONE]);
}

#[test]
fn roots_of_unity_in_a_sparse_polynomial_are_not_taken_for_rational() {
    // It has 46 roots modulo 47, and 26 modulo 53.
    let mut f = vec![IBig::ZERO; 599];
    (f[0], f[598]) = (IBig::NEG_ONE, IBig::ONE);
    assert!(!has_many_rational_roots(&f));
    let roots: Vec<_> = (2..42).map(|root| (root.into(), UBig::ONE)).collect();
    assert!(has_many_rational_roots(&with_roots(&roots, &f)));
}

#[test]
fn many_rational_roots_are_noticed() {
    let mut random = Rng::with_seed(2);
    let families: [fn(usize) -> Fraction; 5] = [
        |k| (k.into(), UBig::ONE),
        |k| (IBig::ONE, (k + 1).into()),
        |k| ((k * k).into(), UBig::ONE),
        |k| (IBig::ONE << k, 3u8.into()),
        |k| (k.into(), 53u8.into()),
    ];
    for degree in [20, 33, 64, 150] {
        for family in families {
            let roots: Vec<_> = (0..degree).map(family).collect();
            assert!(has_many_rational_roots(&with_roots(&roots, &[IBig::ONE])));
        }
        let roots: Vec<_> = (0..degree).map(|_| fraction(&mut random, [20, 20])).collect();
        assert!(has_many_rational_roots(&with_roots(&roots, &impostor())));
    }
}

/// The polynomials from degree 2 on, with `next = (a·x + b)·newer - c·older`.
fn recurrence(first: [i64; 2], terms: fn(i64) -> [i64; 3]) -> impl Iterator<Item = Vec<IBig>> {
    (1..).scan((integers(&[1]), integers(&first)), move |(older, newer), k| {
        let [a, b, c] = terms(k);
        let mut next = multiply(newer, &integers(&[b, a]));
        next.iter_mut().zip(&*older).for_each(|(sum, term)| *sum -= term * c);
        *older = std::mem::replace(newer, next.clone());
        Some(next)
    })
}

#[test]
fn other_polynomials_are_dismissed() {
    let mut random = Rng::with_seed(3);
    let dense = (2..).map(|degree| (0..=degree).map(|_| random.i32(..).into()).collect());
    let families: [Box<dyn Iterator<Item = Vec<IBig>>>; 6] = [
        Box::new(dense),
        Box::new(recurrence([0, 1], |_| [2, 0, 1])),
        Box::new(recurrence([0, 2], |_| [2, 0, 1])),
        Box::new(recurrence([0, 1], |k| [2 * k + 1, 0, k * k])),
        Box::new(recurrence([1, -1], |k| [-1, 2 * k + 1, k * k])),
        Box::new(recurrence([0, 2], |k| [2, 0, 2 * k])),
    ];
    for (index, family) in families.into_iter().enumerate() {
        let mistaken = family.skip(18).take(200).filter(|f| has_many_rational_roots(f)).count();
        assert!(mistaken <= 4, "{mistaken} in family {index}");
    }
}

#[test]
fn the_search_ends_at_the_length_asked_for() {
    let long = vec![-(IBig::ONE << 2000) - IBig::ONE, IBig::from(3)];
    let rest = aqir_exact::multiply(&long, &[-2, 0, 1].map(IBig::from));
    let f = aqir_exact::multiply(&rest, &[-5, 7].map(IBig::from));
    let (roots, cofactor) = rational_roots(&f, 100, &Unwatched).unwrap();
    assert_eq!((roots.len(), &roots[0].numerator, cofactor), (1, &IBig::from(5), rest));
    assert_eq!(rational_roots(&f, 2100, &Unwatched).unwrap().0.len(), 2);
}
