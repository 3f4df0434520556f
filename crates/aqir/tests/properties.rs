//! Seeded polynomials with known roots, checked in exact arithmetic.

mod common;

use std::collections::BTreeMap;

use aqir::{Accuracy, IBig, Options, Polynomial, RBig, Root, UBig};
use common::{STRATEGIES, backends, multiply, number, polynomial, sign_at};
use fastrand::Rng;

/// A product of powers of distinct irreducible factors of degree 1 and 2.
struct Known {
    /// Each factor, with its number of real roots and its power.
    factors: BTreeMap<Vec<IBig>, (usize, usize)>,
}

impl Known {
    fn new(random: &mut Rng, count: usize) -> Self {
        let mut factors = BTreeMap::new();
        for _ in 0..count {
            let q = IBig::from([1, 1 << random.u32(..8), random.u32(1..1000)][random.usize(..3)]);
            let center = RBig::from_parts_signed(random.i32(-40..40).into(), q);
            let (p, q) = (center.numerator().clone(), IBig::from(center.denominator().clone()));
            let line = vec![-p, q];
            let (factor, real) = match random.u8(..3) {
                0 => (line, 1),
                // 4^k·(qx - p)² ∓ 3 has two close roots, real or not, and never rational ones.
                kind => {
                    let closeness = 2 * [0, 4, 60][random.usize(..3)];
                    let mut square: Vec<_> =
                        multiply(&line, &line).into_iter().map(|a| a << closeness).collect();
                    square[0] += if kind == 1 { -3 } else { 3 };
                    (square, if kind == 1 { 2 } else { 0 })
                }
            };
            // Factors are told apart by their roots, not by their constant multiples.
            let is_multiple = |other: &Vec<IBig>| {
                multiply(other, &factor[factor.len() - 1..])
                    == multiply(&factor, &other[other.len() - 1..])
            };
            if !factors.keys().any(is_multiple) {
                factors.insert(factor, (real, [1, 1, 1, 2, 3][random.usize(..5)]));
            }
        }
        Self { factors }
    }

    fn expanded(&self) -> Polynomial {
        let all = self
            .factors
            .iter()
            .flat_map(|(factor, (_, power))| std::iter::repeat_n(factor, *power));
        Polynomial::from_ascending(
            all.fold(vec![IBig::ONE], |product, factor| multiply(&product, factor)),
        )
        .unwrap()
    }

    fn typed(&self) -> Polynomial {
        let terms = |factor: &[IBig]| {
            factor.iter().enumerate().map(|(i, a)| format!("({a})*x^{i}")).collect::<Vec<_>>()
        };
        let powers = self
            .factors
            .iter()
            .map(|(factor, (_, power))| format!("({})^{power}", terms(factor).join(" + ")));
        polynomial(&powers.collect::<Vec<_>>().join(" * "))
    }

    fn check(&self, roots: &[Root], width: &RBig) {
        assert_eq!(roots.len(), self.factors.values().map(|(real, _)| real).sum::<usize>());
        let intervals: Vec<_> = roots.iter().map(Root::interval).collect();
        assert!(intervals.windows(2).all(|pair| pair[0].1 < pair[1].0));
        for (root, (low, high)) in roots.iter().zip(&intervals) {
            assert!(low <= high && high - low <= *width);
            let mut owners = self
                .factors
                .iter()
                .filter(|(f, _)| sign_at(f, low) * sign_at(f, high) <= IBig::ZERO);
            let (factor, (_, power)) = owners.next().unwrap();
            assert!(owners.next().is_none());
            assert_eq!(root.multiplicity(), *power);
            assert_eq!(low == high, factor.len() == 2, "rational roots are exact");
        }
    }
}

#[test]
fn known_roots_are_found_on_every_backend_by_every_strategy() {
    let mut random = Rng::with_seed(1);
    for round in 0..60 {
        let known = Known::new(&mut random, 1 + round % 7);
        let bits = [24, 53, 64, 200, 700][round % 5];
        let width = RBig::from_parts(IBig::ONE, UBig::ONE << bits);
        for (backend, strategy) in
            backends().flat_map(|backend| STRATEGIES.map(|strategy| (backend, strategy)))
        {
            let options = Options::new().bits(bits as i64).backend(backend).strategy(strategy);
            let polynomial = if random.bool() { known.expanded() } else { known.typed() };
            known.check(&polynomial.roots_with(&options).unwrap(), &width);
        }
    }
}

#[test]
fn a_range_gives_exactly_the_roots_that_lie_in_it() {
    let mut random = Rng::with_seed(2);
    for round in 0..150 {
        let polynomial = Known::new(&mut random, 1 + round % 20).expanded();
        let all = polynomial.roots().unwrap();
        // Ends on roots, beside them, and anywhere.
        let mut end = || match all.get(random.usize(..all.len() + 2)) {
            Some(root) => root.interval().0,
            None => RBig::from_parts(random.i32(-50..50).into(), random.u32(1..9).into()),
        };
        let mut ends = [end(), end()];
        ends.sort();
        let [low, high] = &ends;
        let inside = |root: &&Root| {
            root.compare_to(low).unwrap().is_ge() && root.compare_to(high).unwrap().is_le()
        };
        let found = polynomial.roots_with(&Options::new().range(low, high)).unwrap();
        assert_eq!(found.len(), all.iter().filter(inside).count());
        for (root, expected) in found.iter().zip(all.iter().filter(inside)) {
            assert!(*low <= root.interval().0 && root.interval().1 <= *high);
            assert!(
                root.compare(expected).unwrap().is_eq()
                    && root.multiplicity() == expected.multiplicity()
            );
        }
    }
}

#[test]
fn digits_and_floats_are_the_nearest() {
    let mut random = Rng::with_seed(3);
    for round in 0..300 {
        let exponent = [0, 5, -7, 300, -310, -320, 20][round % 7];
        let text = format!(
            "x^{} - {}e{}",
            1 + round % 3,
            random.u32(1..2000),
            exponent * (1 + round as i32 % 3)
        );
        let root = polynomial(&text).roots().unwrap().pop().unwrap();
        let digits = random.usize(1..60);
        let (decimal, float) = (number(&root.to_decimal(digits).unwrap()), root.to_f64().unwrap());
        let mut unit = RBig::ONE;
        while unit > root.interval().0 {
            unit /= RBig::from(10);
        }
        while &unit * RBig::from(10) <= root.interval().0 {
            unit *= RBig::from(10);
        }
        let half = unit / RBig::from(UBig::from(10u8).pow(digits - 1) * 2u8);
        assert!(
            &decimal - &half <= root.interval().0 && root.interval().1 <= &decimal + &half,
            "{text} to {digits}"
        );
        let between = |other: f64| {
            (RBig::try_from(float).unwrap() + RBig::try_from(other).unwrap()) / RBig::from(2)
        };
        assert!(
            between(float.next_down()) <= root.interval().0
                && root.interval().1 <= between(float.next_up()),
            "{text}"
        );
    }
}

#[test]
fn a_million_bits_of_the_square_root_of_two() {
    let root = polynomial("x^2 - 2").roots().unwrap().pop().unwrap();
    root.refine(Accuracy::Absolute(1_000_000)).unwrap();
    let (low, high) = root.dyadic_interval().unwrap();
    assert!(&high - &low <= aqir::Dyadic::power_of_two(-1_000_000));
    // dashu's own product, so that ours is not its own witness.
    let square =
        |x: &aqir::Dyadic| aqir::Dyadic::new(x.mantissa() * x.mantissa(), 2 * x.exponent());
    assert!(square(&low) < 2.into() && square(&high) > 2.into());
}

fn chebyshev(degree: usize) -> Polynomial {
    polynomial(&format!("Chebyshev([{}1])", "0, ".repeat(degree)))
}

#[test]
fn sampling_alone_isolates_evenly_spread_roots() {
    use aqir::aqir_core::{Event, Route};
    let options = Options::new().observer(|event: &Event<'_>| {
        assert!(!matches!(event, Event::Piece { route: Route::Descartes, .. }));
    });
    for degree in (40..320).step_by(31) {
        assert_eq!(chebyshev(degree).count_roots(&options).unwrap(), degree);
    }
}

#[test]
#[cfg(feature = "parallel")]
fn threads_do_not_change_the_result() {
    // The second is large enough for its isolation to use threads.
    let known = Known::new(&mut Rng::with_seed(4), 25).expanded();
    for (polynomial, bits) in [(known, 20_000), (chebyshev(400), 20)] {
        let ends = |threads| {
            let roots = polynomial.roots_with(&Options::new().bits(bits).threads(threads)).unwrap();
            roots.iter().map(Root::dyadic_interval).collect::<Vec<_>>()
        };
        let alone = ends(1);
        assert!(alone.iter().flatten().count() > 4 && ends(0) == alone && ends(3) == alone);
    }
}
