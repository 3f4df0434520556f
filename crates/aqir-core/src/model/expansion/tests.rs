use fastrand::Rng;

use super::*;
use crate::model::{Verdict, short};
use crate::{Ball, IBig};

/// The norm of the difference of two polynomials.
pub(in crate::model) fn distance(p: &[Dyadic], q: &[Dyadic]) -> Dyadic {
    let at = |p: &[Dyadic], power: usize| p.get(power).cloned().unwrap_or(Dyadic::ZERO);
    (0..p.len().max(q.len())).fold(Dyadic::ZERO, |sum, k| sum + (at(p, k) - at(q, k)).abs())
}

/// `p((t ± 1)/2)`.
pub(in crate::model) fn exact_half(p: &[Dyadic], side: Side) -> Vec<Dyadic> {
    let lowest = p.iter().map(Dyadic::exponent).min().unwrap();
    let places = p.len() as Bits - lowest;
    let scaled: Vec<_> = p.iter().zip(0..).map(|(a, power)| a.to_fixed(places - power)).collect();
    let by = IBig::from(if side == Side::Left { -1 } else { 1 });
    let shifted = aqir_exact::shift(&scaled, &by, &aqir_exact::Unwatched).unwrap();
    shifted.into_iter().map(|a| Dyadic::new(a, -places)).collect()
}

/// The value and the slope of a polynomial at `t`.
pub(in crate::model) fn value_and_slope(p: &[i128], t: &Dyadic) -> [Dyadic; 2] {
    p.iter().rfold([Dyadic::ZERO; 2], |[value, slope], &a| {
        [&value * t + Dyadic::new(a.into(), 0), &slope * t + value]
    })
}

/// A model of a random polynomial, and the exact expansion that it stands for.
fn random_model(random: &mut Rng, round: usize) -> (Model, Vec<Dyadic>) {
    let (log_radius, spread) = (random.i64(-3..3), [1, 12, 200][round % 3]);
    let draw = |_| {
        let mid = Dyadic::new(random.i128(..).into(), random.i64(-spread..spread) - 127);
        let radius =
            if round.is_multiple_of(4) { mid.abs_upper().scale(-9) } else { Magnitude::ZERO };
        Ball::new(mid, radius)
    };
    let values: Vec<_> = (0..1 + round % 13).map(draw).collect();
    let exact = values.iter().zip(0..).map(|(a, power)| a.high().scale(log_radius * power));
    let tolerance = Magnitude::power_of_two(random.i64(-100..10));
    (Model::new(&Coefficients::new(values.clone()), log_radius, tolerance), exact.collect())
}

/// Checks the model's bounds, and then takes all slack out of its error, so that the next step has
/// nothing to hide behind.
fn check_and_tighten(model: &mut Model, exact: &[Dyadic]) {
    let error = distance(&model.p.exactly(), exact);
    assert!(error <= model.error.to_dyadic());
    assert!(distance(&model.p.exactly(), &[]) <= model.norm().to_dyadic());
    model.error = error.abs_upper();
}

#[test]
fn each_step_keeps_the_error_within_its_bound() {
    let (mut random, limits) = (Rng::with_seed(1), Limits::default());
    for round in 0..1500 {
        let (mut model, mut exact) = random_model(&mut random, round);
        check_and_tighten(&mut model, &exact);
        for _ in 0..3 {
            if random.bool() {
                (exact, model.error) = (model.p.exactly(), Magnitude::ZERO);
            }
            let side = if random.bool() { Side::Left } else { Side::Right };
            let half = model.half(side, &limits).unwrap();
            assert_eq!(half.end(side), model.end(side));
            (model, exact) = (half, exact_half(&exact, side));
            check_and_tighten(&mut model, &exact);
            model.shorten(Magnitude::power_of_two(random.i64(-100..10)));
            check_and_tighten(&mut model, &exact);
        }
    }
}

#[test]
fn the_short_form_is_within_its_bound() {
    let mut random = Rng::with_seed(2);
    for round in 0..500 {
        let (mut model, exact) = random_model(&mut random, round);
        let exact = if round % 2 == 0 { exact } else { model.p.exactly() };
        check_and_tighten(&mut model, &exact);
        let (short, unit) = model.to_short();
        let rounded: Vec<_> =
            short.coefficients.iter().map(|&a| Dyadic::new(a.into(), unit)).collect();
        assert!(distance(&rounded, &exact) <= Dyadic::from_f64(short.error).unwrap().scale(unit));
        assert!(distance(&rounded, &[]).top() <= unit + 125);
    }
}

#[test]
fn an_enclosure_is_rounded_outward() {
    let mut random = Rng::with_seed(3);
    let (model, _) = random_model(&mut random, 1);
    for length in 1..120 {
        let low = random.i128(-short::ONE..short::ONE);
        let ends = [low, low + random.i128(1..=1 << length)];
        let Verdict::Monotone(from, to) = model.enclosure(ends[0], ends[1]) else { panic!() };
        let [low, high] = ends.map(|t| Dyadic::new(t.into(), model.log_radius - short::POINT_BITS));
        assert!(from <= low && high <= to);
    }
}

#[test]
fn a_sign_is_claimed_only_if_no_error_could_change_it() {
    let (mut random, mut claims) = (Rng::with_seed(4), [0; 2]);
    for _ in 0..20_000 {
        // Just above 2^39, a coefficient's size overstates it the most.
        let mut draw = |_| Dyadic::from(random.i64(-2..8) * random.i64(1 << 36..1 << 38) + 1);
        let p: Vec<_> = (0..4).map(&mut draw).collect();
        let f = Coefficients::new(p.iter().cloned().map(Ball::from));
        let mut model = Model::new(&f, 0, Magnitude::power_of_two(5));
        model.error = Magnitude::power_of_two(random.i64(30..42));
        model.degree += usize::from(random.u8(..4) == 0);
        let error = model.error.to_dyadic();
        for (side, flips) in [(Side::Left, true), (Side::Right, false)] {
            let Some(sign) = model.sign_on(side) else { continue };
            let opposes = |(k, a): &(usize, &Dyadic)| (a.sign() == sign) == (flips && k % 2 == 1);
            let rivals = p.iter().enumerate().filter(opposes).map(|(_, a)| a.abs());
            assert!(p[0].sign() == sign && p[0].abs() > rivals.fold(error.clone(), |a, b| a + b));
            claims[0] += 1;
        }
        if let Some(sign) = model.sign_beyond() {
            assert!(model.degree == 3 && p.iter().all(|a| a.sign() == sign && a.abs() > error));
            claims[1] += 1;
        }
    }
    assert!(claims.iter().all(|&count| count > 500), "{claims:?}");
}
