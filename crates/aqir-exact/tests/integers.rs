//! Exact algebra on integer polynomials.

use std::cell::Cell;

use aqir_exact::modular::Field;
use aqir_exact::{
    Stopped, Unwatched, Watch, convergent, gcd, is_root, may_have_rational_root, multiply,
    primitive, repeated_factors,
};
use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use fastrand::Rng;

/// Irreducible by Eisenstein's criterion at 2, and primitive.
fn irreducible(random: &mut Rng, degree: usize, bits: usize) -> Vec<IBig> {
    let mut draw = || (IBig::from(random.i64(..)) << bits >> 64usize) + random.i8(..);
    let mut f: Vec<IBig> = (0..degree).map(|_| draw() * 2).collect();
    f[0] = IBig::from(-2);
    f.push(draw().pow(2) * 2 + 1);
    f
}

fn terms(f: &[IBig]) -> impl DoubleEndedIterator<Item = (usize, &IBig)> + Clone {
    f.iter().enumerate().filter(|(_, a)| !a.is_zero())
}

fn schoolbook(p: &[IBig], q: &[IBig]) -> Vec<IBig> {
    let pairs = |k: usize| {
        p.iter().enumerate().filter_map(move |(i, a)| Some(a * q.get(k.checked_sub(i)?)?))
    };
    (0..p.len() + q.len() - 1).map(|k| pairs(k).sum()).collect()
}

#[test]
fn products_match_the_definition() {
    let mut random = Rng::with_seed(1);
    for bits in [1, 29, 30, 31, 62, 63, 64, 200, 3000] {
        let extreme = vec![-IBig::from(UBig::ones(bits)); 16];
        for (p, q) in [
            (irreducible(&mut random, 30, bits), irreducible(&mut random, 9, 5)),
            (extreme.clone(), extreme),
        ] {
            assert_eq!(multiply(&p, &q), schoolbook(&p, &q));
        }
    }
}

#[test]
fn repeated_and_common_factors_are_recovered() {
    let (mut random, watch) = (Rng::with_seed(2), Unwatched);
    for round in 0..60 {
        let [p, q, r] =
            [1, 2, 3].map(|k| irreducible(&mut random, k + round % 20, [3, 40, 500][round % 3]));
        let (pq, pr) = (multiply(&p, &q), multiply(&p, &r));
        assert_eq!(gcd(&multiply(&pq, &[(-6).into()]), &pr, &watch).unwrap(), p);
        assert_eq!(gcd(&q, &r, &watch).unwrap(), [IBig::ONE]);
        assert_eq!(repeated_factors(&pq, &watch).unwrap(), None);
        let f = multiply(&multiply(&pq, &pq), &multiply(&pr, &p));
        assert_eq!(repeated_factors(&f, &watch).unwrap(), Some(vec![(r, 1), (q, 2), (p, 4)]));
    }
}

fn long(random: &mut Rng, words: usize) -> IBig {
    UBig::from_words(&(0..words).map(|_| random.u64(1..)).collect::<Vec<_>>()).into()
}

/// Irreducible and primitive as above. The leading coefficient and the others have these lengths.
fn wide(random: &mut Rng, degree: usize, [lead, others]: [usize; 2]) -> Vec<IBig> {
    let mut f: Vec<_> =
        (0..degree).map(|_| long(random, others) * [4, -4][random.usize(..2)]).collect();
    f[0] += 2;
    f.push(long(random, lead) * 2 + 1);
    let content = f.iter().fold(UBig::ZERO, |content, a| (&content).gcd(a));
    f.iter().map(|a| a / &content).collect()
}

#[test]
fn wide_factors_of_every_shape_are_recovered() {
    let mut random = Rng::with_seed(5);
    let shapes = [[0, 1], [0, 130], [130, 1], [70, 70]];
    for (round, (first, second)) in shapes.iter().flat_map(|&a| shapes.map(|b| (a, b))).enumerate()
    {
        let degree = [1, 2, 10][round % 3];
        let [p, q, r] = [first, second, second].map(|shape| wide(&mut random, degree, shape));
        let content = [-long(&mut random, 1 + round % 2 * 50)];
        let (pq, pr) = (multiply(&multiply(&p, &q), &content), multiply(&p, &r));
        assert_eq!(gcd(&pq, &pr, &Unwatched).unwrap(), p);
        assert_eq!(gcd(&pq, &multiply(&p, &content), &Unwatched).unwrap(), p);
        let found = |f: &[IBig]| repeated_factors(f, &Unwatched).unwrap().unwrap();
        assert_eq!(found(&multiply(&pq, &p)), [(q.clone(), 1), (p.clone(), 2)]);
        assert_eq!(found(&multiply(&multiply(&pq, &pq), &p)), [(q, 2), (p, 3)]);
    }
}

#[test]
fn powers_of_one_line_are_recovered() {
    let p = wide(&mut Rng::with_seed(8), 1, [20, 60]);
    let mut f = multiply(&p, &[(-12).into()]);
    for power in 2..6 {
        f = multiply(&f, &p);
        assert_eq!(repeated_factors(&f, &Unwatched).unwrap().unwrap(), [(p.clone(), power)]);
    }
}

#[test]
fn long_contents_are_removed() {
    let mut random = Rng::with_seed(6);
    for (words, common) in [(1200, 1), (1500, 1500), (3, 2000)] {
        let (f, content) = (wide(&mut random, 1, [words; 2]), -long(&mut random, common));
        assert!(primitive(&multiply(&f, &[content])) == f);
    }
}

/// Cancels once it has been asked this many times.
struct Patience(Cell<usize>);

impl Watch for Patience {
    fn check(&self) -> Result<(), Stopped> {
        self.0.get().checked_sub(1).map(|left| self.0.set(left)).ok_or(Stopped::Cancelled)
    }
}

#[test]
fn long_work_can_be_cancelled_at_any_stage() {
    let mut random = Rng::with_seed(7);
    let [p, q] = [6, 2].map(|degree| wide(&mut random, degree, [40, 40]));
    let f = multiply(&multiply(&p, &p), &q);
    let counter = Patience(Cell::new(usize::MAX));
    repeated_factors(&f, &counter).unwrap();
    let asked = usize::MAX - counter.0.get();
    assert!(asked > 100);
    for patience in (0..asked).rev().step_by(asked / 20) {
        assert_eq!(repeated_factors(&f, &Patience(patience.into())), Err(Stopped::Cancelled));
    }
}

#[test]
fn sparse_factors_and_high_powers_are_recovered() {
    let sparse = |terms: &[(usize, i32)]| {
        let mut f = vec![IBig::ZERO; terms[0].0 + 1];
        terms.iter().for_each(|&(power, a)| f[power] = a.into());
        f
    };
    let (p, q) = (sparse(&[(3000, 1), (1, -1), (0, -1)]), sparse(&[(700, 3), (50, 2), (0, -2)]));
    let f = multiply(&multiply(&p, &p), &q);
    assert_eq!(repeated_factors(&f, &Unwatched).unwrap(), Some(vec![(q, 1), (p, 2)]));

    let (p, q) = (sparse(&[(1, 2), (0, 1)]), sparse(&[(2, 1), (0, -3)]));
    let f = (0..200).fold(multiply(&q, &q), |f, _| multiply(&f, &p));
    assert_eq!(repeated_factors(&f, &Unwatched).unwrap(), Some(vec![(q, 2), (p, 200)]));
}

#[test]
fn one_wide_coefficient_does_not_widen_the_others() {
    // Packed at its widest coefficient, each of these polynomials would take 125 GB.
    let p = [-3, 1, 1, 1, 1].map(IBig::from).to_vec();
    let mut q = vec![IBig::ZERO; 100_001];
    q[0] = IBig::ONE << 10_000_000;
    q[90_000..].fill(IBig::ONE);
    let f = multiply(&multiply(&p, &p), &q);
    assert!(f[1] == &q[0] * -6 && f[95_000].is_one());
    let mut sparse = f;
    sparse[90_000..].fill(IBig::ZERO);
    sparse[100_000..].clone_from_slice(&multiply(&p, &p));
    q[90_000..100_000].fill(IBig::ZERO);
    assert!(repeated_factors(&sparse, &Unwatched).unwrap() == Some(vec![(q, 1), (p, 2)]));
}

#[test]
fn a_long_modular_division_can_be_cancelled() {
    // The gcd takes a single division, of 2,000 rows.
    let mut random = Rng::with_seed(9);
    let [p, q] = [2000; 2].map(|degree| irreducible(&mut random, degree, 3));
    let patience = Patience(Cell::new(1000));
    assert_eq!(gcd(&multiply(&p, &q), &p, &patience), Err(Stopped::Cancelled));
}

#[test]
fn unlucky_primes_do_no_harm() {
    // The first primes that are tried divide the leading coefficient, or merge two roots.
    let unlucky: IBig = Field::large_primes().take(70).map(|field| IBig::from(field.0)).product();
    let line = |a: IBig, b: IBig| vec![a, b];
    for other in [line(unlucky.clone() + 1, IBig::ONE), line(IBig::ONE, unlucky)] {
        let one = line(IBig::ONE, IBig::ONE);
        let f = multiply(&one, &other);
        assert_eq!(repeated_factors(&f, &Unwatched).unwrap(), None);
        assert_eq!(gcd(&f, &multiply(&one, &one), &Unwatched).unwrap(), one);
        assert_eq!(
            repeated_factors(&multiply(&f, &one), &Unwatched).unwrap(),
            Some(vec![(other, 1), (one, 2)])
        );
    }
}

#[test]
fn rational_roots_are_found_and_proved() {
    let mut random = Rng::with_seed(3);
    let mut excluded = 0;
    for round in 0..200 {
        let (p, q) = (IBig::from(random.i32(..)), UBig::from(random.u32(1..)));
        let common = (&p).gcd(&q);
        let (p, q) = (p / &common, q / &common);
        let mut cofactor = irreducible(&mut random, 2 + round % 9, 20);
        excluded += usize::from(!may_have_rational_root(terms(&cofactor)));
        cofactor.splice(1..1, vec![IBig::ZERO; round % 4]);
        let f = multiply(&cofactor, &[-&p, q.clone().into()]);
        assert!(
            is_root(terms(&f), &p, &q)
                && !is_root(terms(&f), &(&p + &q), &q)
                && may_have_rational_root(terms(&f))
        );
        let near = (&p << 66usize) / &q;
        assert_eq!(convergent(&near, &(UBig::ONE << 66), 32, &Unwatched).unwrap(), (p, q));
    }
    assert!(excluded > 180);
}

#[test]
fn long_convergents_match_the_recurrence() {
    let mut random = Rng::with_seed(4);
    for round in 0..600 {
        // Partial quotients that are all 1, small, or longer than a word.
        let (mut older, mut newer) = ((UBig::ZERO, UBig::ONE), (UBig::ONE, UBig::ZERO));
        let mut all = Vec::new();
        let count = if round < 60 { 1500 } else { random.usize(1..40) };
        for left in (0..count).rev() {
            let shift = [127, random.u32(120..128), random.u32(..128)][round % 3];
            let least = if left == 0 { 2 } else { 1 };
            let mut quotient = UBig::from((random.u128(..) >> shift).max(least));
            quotient <<= if random.u32(..500) == 0 { 4000 } else { 0 };
            let next = (older.0 + &quotient * &newer.0, older.1 + quotient * &newer.1);
            all.push(next.clone());
            (older, newer) = (newer, next);
        }
        let bits = all[random.usize(..count)].1.bit_len() + random.usize(..2);
        let (p, q) = all.iter().rfind(|(_, q)| q.bit_len() <= bits).unwrap().clone();
        let scale = UBig::from(random.u64(1..) >> (round % 2 * 63) | 1);
        let found =
            convergent(&-IBig::from(newer.0 * &scale), &(newer.1 * scale), bits, &Unwatched);
        assert_eq!(found.unwrap(), (-IBig::from(p), q));
    }
}
