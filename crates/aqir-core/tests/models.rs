//! Solves that go through local models, with every option that a solver has.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use aqir_core::{
    Accuracy, Ball, Bits, Bracket, Coverage, Dyadic, Error, Event, Fallback, IBig, Limits, Oracle,
    Polynomial, RBig, Route, Solver, Strategy,
};
use aqir_dyadic::FixedPoint;
use aqir_f64::HardwareFloat;

const BACKEND: Fallback<HardwareFloat, FixedPoint> = Fallback(HardwareFloat, FixedPoint::new());

/// A polynomial with these real roots, times `cofactor`.
fn product(roots: &[RBig], cofactor: Vec<IBig>) -> Vec<IBig> {
    let line = |root: &RBig| [-root.numerator(), root.denominator().clone().into()];
    roots.iter().fold(cofactor, |f, root| aqir_exact::multiply(&f, &line(root)))
}

/// Ascending roots on both sides of 0, whose gaps grow.
fn squares(count: i64) -> Vec<RBig> {
    (1..=count).map(|n| RBig::from_parts((n * n - 90).into(), 77u8.into())).collect()
}

fn polynomial(values: Vec<IBig>) -> Polynomial {
    Polynomial::from_integers(values).unwrap()
}

/// The brackets, and how many pieces went to models.
fn isolate(f: &Polynomial, range: [Option<&Dyadic>; 2], limits: &Limits) -> (Vec<Bracket>, usize) {
    let pieces = AtomicUsize::new(0);
    let count = |event: &Event<'_>| {
        let is_model = matches!(event, Event::Piece { route: Route::Models, .. });
        pieces.fetch_add(is_model.into(), Ordering::Relaxed);
    };
    let solver = Solver::new(&BACKEND, limits).with_observer(&count);
    let mut isolation = solver.isolate(f, range[0], range[1]).unwrap();
    assert!(isolation.factors.len() == 1 && isolation.undecided.is_empty());
    (isolation.factors.remove(0).brackets, pieces.into_inner())
}

fn holds(bracket: &Bracket, root: &RBig) -> bool {
    bracket.low().cmp_rational(root).is_lt() && bracket.high().cmp_rational(root).is_gt()
}

fn check(brackets: &[Bracket], roots: &[RBig]) {
    assert_eq!(brackets.len(), roots.len());
    assert!(brackets.iter().zip(roots).all(|(bracket, root)| holds(bracket, root)));
    assert!(brackets.windows(2).all(|pair| pair[0].high() <= pair[1].low()));
    assert!(brackets.windows(2).all(|pair| pair[0].low_sign() != pair[1].low_sign()));
}

#[test]
fn the_brackets_are_narrow_and_can_be_refined() {
    let (roots, limits) = (squares(80), Limits::default());
    let f = polynomial(product(&roots, vec![IBig::ONE]));
    let (brackets, pieces) = isolate(&f, [None; 2], &limits);
    assert!(pieces > 0 && brackets[9..].iter().all(|b| b.meets(Accuracy::Relative(60))));
    for (strategy, bits) in [(Strategy::Tuned, 90), (Strategy::Tuned, 900), (Strategy::Paper, 90)] {
        let (mut brackets, accuracy) = (brackets.clone(), Accuracy::Absolute(bits));
        let solver = Solver::new(&BACKEND, &limits);
        solver.refine(&f, &mut brackets, Coverage::AllRoots, accuracy, strategy).unwrap();
        check(&brackets, &roots);
        assert!(brackets.iter().all(|bracket| bracket.meets(accuracy)));
    }
}

#[test]
fn roots_above_the_last_model_and_in_clusters_are_found() {
    let mut roots = squares(50);
    let tiny = RBig::from_parts(IBig::ONE, aqir_core::UBig::ONE << 100);
    roots.extend([&roots[30] + &tiny, RBig::from(1 << 20)]);
    roots.sort();
    // The sum of 301 powers has no real root.
    let f = polynomial(product(&roots, vec![IBig::ONE; 301]));
    let (brackets, pieces) = isolate(&f, [None; 2], &Limits::default());
    check(&brackets, &roots);
    assert!(pieces > 0);
}

#[test]
fn a_polynomial_in_a_power_of_x_keeps_its_roots() {
    for stride in [2, 3] {
        let mut roots: Vec<_> = (1..=60).map(|n| RBig::from_parts(n.into(), 7u8.into())).collect();
        let powers: Vec<_> = roots.iter().map(|root| root.pow(stride as _)).collect();
        let spread = |a: IBig| [vec![a], vec![IBig::ZERO; stride - 1]].concat();
        let f =
            polynomial(product(&powers, vec![IBig::ONE]).into_iter().flat_map(spread).collect());
        if stride == 2 {
            roots = roots.iter().rev().map(|root| -root).chain(roots.clone()).collect();
        }
        let (brackets, pieces) = isolate(&f, [None; 2], &Limits::default());
        check(&brackets, &roots);
        assert!(pieces > 0);
    }
}

#[test]
fn a_range_keeps_the_roots_on_its_ends() {
    let roots: Vec<_> = (1..=90).map(RBig::from).collect();
    let f = polynomial(product(&roots, vec![IBig::ONE]));
    for (low, high) in [(1, 90), (33, 63), (16, 32), (50, 200)] {
        let range = [low, high].map(Dyadic::from);
        let (brackets, pieces) = isolate(&f, range.each_ref().map(Some), &Limits::default());
        let has_bracket = |n: i64| brackets.iter().any(|bracket| holds(bracket, &n.into()));
        assert!(pieces > 0 && (low..=high.min(90)).all(has_bracket));
        let first = roots.iter().position(|root| holds(&brackets[0], root)).unwrap();
        check(&brackets, &roots[first..][..brackets.len()]);
    }
}

struct Thirds(Vec<IBig>);

impl Oracle for Thirds {
    fn degree(&self) -> usize {
        self.0.len() - 1
    }

    fn approximate(&self, power: usize, bits: Bits, _: &Limits) -> Result<Ball, Error> {
        Ok(Ball::from_rational(&RBig::from_parts(self.0[power].clone(), 3u8.into()), bits))
    }
}

#[test]
fn an_oracle_leaves_only_its_double_root_undecided() {
    let (mut roots, limits) = (squares(40), Limits::default().with_max_bits(2000));
    let double = roots.remove(25);
    let values = product(&roots, product(&[double.clone(), double.clone()], vec![IBig::ONE]));
    let f = Polynomial::from_oracle(Thirds(values), &limits).unwrap().unwrap();
    let isolation = Solver::new(&BACKEND, &limits).isolate(&f, None, None).unwrap();
    let brackets = &isolation.factors[0].brackets;
    assert!(brackets.len() == 39 && brackets[20].meets(Accuracy::Relative(60)));
    check(&brackets[..25], &roots[..25]);
    check(&brackets[25..], &roots[25..]);
    let is_around = |(low, high): &(Dyadic, Dyadic)| {
        low.cmp_rational(&double).is_lt() && high.cmp_rational(&double).is_gt()
    };
    assert!(isolation.undecided.iter().any(is_around));
}

#[test]
fn a_limit_that_only_models_would_pass_is_no_failure() {
    let roots: Vec<_> = (1..=30).map(RBig::from).collect();
    let f = polynomial(product(&roots, vec![IBig::ONE]));
    let (brackets, _) = isolate(&f, [None; 2], &Limits::default().with_max_bits(130));
    check(&brackets, &roots);
    assert!(!brackets[20].meets(Accuracy::Relative(60)));
}

#[test]
fn cancelling_stops_the_models() {
    let flag = Arc::new(AtomicBool::new(false));
    let limits = Limits::default().with_cancel(flag.clone());
    let cancel = |event: &Event<'_>| {
        flag.store(matches!(event, Event::Piece { route: Route::Models, .. }), Ordering::Relaxed);
    };
    let f = polynomial(product(&squares(80), vec![IBig::ONE]));
    let outcome = Solver::new(&BACKEND, &limits).with_observer(&cancel).isolate(&f, None, None);
    assert_eq!(outcome.unwrap_err(), Error::Cancelled);
}

#[test]
#[cfg(feature = "parallel")]
fn threads_do_not_change_the_brackets() {
    let f = polynomial(product(&squares(600), vec![IBig::ONE]));
    let ends = |threads| {
        let (brackets, _) = isolate(&f, [None; 2], &Limits::default().with_threads(threads));
        brackets.iter().map(|b| (b.low().clone(), b.high().clone())).collect::<Vec<_>>()
    };
    assert!(ends(1).len() == 600 && ends(0) == ends(1));
}

#[test]
fn many_rational_roots_become_factors_only_on_request() {
    let (mut roots, limits) = (squares(30), Limits::default());
    roots.push(roots[4].clone());
    // (x² - 2)² stays behind.
    let f = polynomial(product(&roots, [4, 0, -4, 0, 1].map(IBig::from).to_vec()));
    let shapes = |solver: Solver<'_, _>| {
        let factors = solver.isolate(&f, None, None).unwrap().factors.into_iter();
        let mut shapes: Vec<_> = (factors.filter(|factor| !factor.brackets.is_empty()))
            .map(|factor| (factor.polynomial.degree(), factor.brackets.len(), factor.multiplicity))
            .collect();
        shapes.sort_unstable();
        shapes
    };
    assert_eq!(shapes(Solver::new(&BACKEND, &limits)), [(3, 3, 2), (29, 29, 1)]);
    let split = [vec![(1, 1, 1); 29], vec![(1, 1, 2), (2, 2, 2)]].concat();
    assert_eq!(shapes(Solver::new(&BACKEND, &limits).with_routes(aqir_core::Routes::ALL)), split);
}
