use fastrand::Rng;

use super::*;
use crate::solver::Solver;
use crate::testing::{BALLS, polynomial, sign_at};

fn brackets_of(f: &Polynomial) -> Vec<Bracket> {
    let isolation = Solver::new(&BALLS, &Limits::default()).isolate(f, None, None).unwrap();
    let simple = isolation.factors.into_iter().filter(|factor| factor.multiplicity == 1);
    simple.flat_map(|factor| factor.brackets).collect()
}

#[test]
fn brackets_keep_their_roots_and_meet_the_accuracy() {
    let (mut random, mut narrowed) = (Rng::with_seed(1), 0);
    for round in 0..900 {
        let k = random.usize(2..12);
        let powers = [vec![0, 1, 2], vec![0, k], vec![2, 2 + k]][round % 3].clone();
        let mut values = vec![IBig::ZERO; powers[powers.len() - 1] + 1];
        for power in powers {
            let shift = [127, 120, random.u32(..128)][random.usize(..3)];
            values[power] = IBig::from(random.i128(..) >> shift | 1) << random.usize(..2);
        }
        let f = polynomial(values);
        let bits = random.i64(-20..400);
        let accuracy = [Accuracy::Absolute(bits), Accuracy::Relative(bits)][round % 2];
        // Brackets are of f without its roots at 0, which has the same signs if their number is even.
        let before = brackets_of(&f);
        let mut after = before.clone();
        let is_done = narrow(&f, &mut after, accuracy, &Limits::default()).unwrap();
        for (old, new) in before.iter().zip(&after) {
            assert!(old.low <= new.low && new.high <= old.high);
            assert_eq!(
                [sign_at(&f, &new.low), sign_at(&f, &new.high).reverse()],
                [old.low_sign; 2]
            );
            assert!(!is_done || new.meets(accuracy));
            narrowed += usize::from(is_done);
        }
    }
    assert!(narrowed > 700, "{narrowed}");
}

#[test]
fn a_relative_accuracy_costs_no_more_for_a_huge_root() {
    let f = polynomial([IBig::from(-3) << 90_000, IBig::ZERO, IBig::ZERO, IBig::ONE]);
    let (mut brackets, limits) = (brackets_of(&f), Limits::default().with_max_bits(400));
    assert!(narrow(&f, &mut brackets, Accuracy::Relative(200), &limits).unwrap());
}

#[test]
fn the_ends_are_strictly_outside_the_ball() {
    for (sixteenths, radius) in (-40..40).flat_map(|n| (0..40).map(move |radius| (n, radius))) {
        let ball = Ball::new(Dyadic::from(sixteenths), Magnitude::from_count(radius)).scale(-4);
        match ends(&ball, -2) {
            Some([low, high]) => {
                assert!(low < ball.low() && ball.high() < high && high - low == Dyadic::from(4));
            }
            None => assert!(radius > 16),
        }
    }
}

#[test]
fn ends_that_leave_the_bracket_are_not_taken() {
    for (low, high, is_taken) in [(2, 5, true), (1, 4, false), (3, 6, false)] {
        let mut bracket = Bracket::new(2.into(), 5.into(), Ordering::Less);
        assert_eq!(adopt(&mut bracket, [low, high].map(Dyadic::from)), is_taken);
        assert!(bracket.low == 2.into() && bracket.high == 5.into());
    }
}

#[test]
fn other_polynomials_and_limits_are_left_to_the_solver() {
    let is_done = |values: &[i32], limits: Limits| {
        let f = polynomial(values.iter().copied());
        narrow(&f, &mut brackets_of(&f), Accuracy::Absolute(200), &limits).unwrap()
    };
    assert!(is_done(&[-2, 0, 0, 1], Limits::default()));
    assert!(!is_done(&[-2, 0, 0, 1], Limits::default().with_max_bits(150)));
    assert!(!is_done(&[-2, 1, 0, 3], Limits::default()));
}
