use aqir_words::bundle::Bundle;
use fastrand::Rng;

use super::climb::{Climb, Errors, Start};
use super::evaluate::{Layout, Part, Sizes, Table};
use crate::testing::polynomial;
use crate::{Ball, Bits, Dyadic, IBig, Limits, Magnitude, Polynomial};

/// `f(x)` and `x·f'(x)`, exactly.
fn exact(f: &Polynomial, x: &Dyadic) -> [Dyadic; 2] {
    let terms = f.to_integers().unwrap().into_iter().enumerate();
    terms.rfold([Dyadic::ZERO; 2], |[value, slope], (power, a)| {
        [&(&value * x) + &a.clone().into(), &(&slope * x) + &(a * power).into()]
    })
}

fn random_polynomial(random: &mut Rng) -> Polynomial {
    let (stride, shift) = ([1, 1, 2, 3, 7][random.usize(..5)], random.usize(..300));
    let coefficient = |power: usize| match power % stride {
        0 if random.u8(..5) > 0 => IBig::from(random.i64(..) | 1) << random.usize(..=shift),
        _ => IBig::ZERO,
    };
    let count = stride * [1, 3, 8, 9, 30][shift % 5];
    polynomial((0..count).map(coefficient).chain([IBig::from(3)]))
}

fn random_point(random: &mut Rng) -> Dyadic {
    let size = Dyadic::new((random.u128(..) | 1 << 127).into(), random.i64(-131..-124));
    if random.bool() { -size } else { size }
}

/// Checks both parts at each point against their bounds.
fn check_evaluation(f: &Polynomial, points: &[Dyadic], cuts: [Bits; 2], expected: &[[Ball; 2]]) {
    let (layout, mut table) = (Layout::new(f.base()).unwrap(), Table::default());
    let (mut x, mut total) = (Bundle::default(), Bundle::default());
    let sizes: Vec<_> = points.iter().map(Dyadic::abs).collect();
    x.assign(sizes.iter().map(|x| (x.mantissa(), x.exponent())));
    let flips = points.iter().rfold(0, |flips, x| flips << 1 | u8::from(x.sign().is_lt()));
    table.reset(&layout, points.len());
    table.fill(&layout, &x, cuts[0]).unwrap();
    for part in [Part::Value, Part::Slope] {
        table.evaluate((&layout, part), flips, cuts[1], &mut total, &Limits::default()).unwrap();
        for (lane, x) in points.iter().enumerate() {
            let (mantissa, exponent) = total.value(lane);
            let miss =
                &Ball::from(Dyadic::new(mantissa, exponent)) - &expected[lane][part as usize];
            let bound = Sizes::new(f.base(), x.abs_upper()).error(f.degree(), part, cuts);
            assert!(miss.abs_upper() <= bound, "{f:?} at {x:?}");
        }
    }
}

#[test]
fn an_evaluation_is_within_its_bound_whichever_cut_is_the_coarser() {
    let mut random = Rng::with_seed(1);
    for _ in 0..300 {
        let f = random_polynomial(&mut random);
        let points: Vec<_> = (0..random.usize(1..=8)).map(|_| random_point(&mut random)).collect();
        // These cuts fall just at a digit's end, so that none is finer than it has to be.
        let cuts = [(); 2].map(|()| 52 * random.i64(1..14) - 10);
        let expected: Vec<_> = points.iter().map(|x| exact(&f, x).map(Ball::from)).collect();
        check_evaluation(&f, &points, cuts, &expected);
    }
}

#[test]
fn the_error_of_the_table_grows_with_the_degree() {
    // Near 1, every term of 1 + x + … + xⁿ inherits the same shortfall from each factor.
    let degree = 40_000;
    let f = polynomial(vec![1; degree + 1]);
    let x = Dyadic::ONE - Dyadic::new(IBig::from(3).pow(70), -140);
    let (point, mut sums) = (Ball::from(x.clone()), [Ball::ZERO, Ball::ZERO]);
    for power in (0..=degree).rev() {
        for (sum, a) in sums.iter_mut().zip([1, power]) {
            *sum = (&(&*sum * &point) + &Dyadic::from(a).into()).round(400);
        }
    }
    check_evaluation(&f, &[x], [52 * 4 - 10, 1000], &[sums]);
}

#[test]
fn the_miss_allows_for_each_error_at_its_worst() {
    let size = Magnitude::from_count;
    for [value, slope, residual] in [[90, 0, 0], [0, 30, 0], [0, 0, 70], [9, 99, 9]] {
        let errors = Errors { value: size(value), slope: size(slope), residual: size(residual) };
        let (least, miss) = errors.miss(size(100), size(7)).unwrap();
        // The true value may be 700 + residual + value, and the true slope 100 - slope.
        let (true_value, true_slope) = (700 + residual + value, 100 - slope);
        assert!(least <= size(true_slope));
        assert!((miss + size(7)) * size(true_slope) >= size(true_value));
    }
    let errors = Errors { value: size(0), slope: size(100), residual: size(0) };
    assert!(errors.miss(size(100), size(0)).is_none());
}

/// Any point will do, and no forecast has to be right. Wrong ones make each error term matter.
#[test]
fn the_last_tangent_encloses_the_correction_whatever_was_forecast() {
    let (mut random, mut climb, mut tangents) = (Rng::with_seed(2), Climb::default(), 0);
    for _ in 0..600 {
        let f = random_polynomial(&mut random);
        let start = |_| {
            let x = random_point(&mut random);
            let reach = x.abs_upper().scale(random.i64(-1..8).min(0));
            let slope = exact(&f, &x)[1].top() + [0, 0, 60, 200][random.usize(..4)];
            let (sizes, goal) = (Sizes::new(f.base(), reach), random.i64(20..400));
            let provable_constant = random.i64(0..goal);
            Start { x, reach, sizes, slope, error_constant: 0, lead: 999, provable_constant, goal }
        };
        let mut starts: Vec<_> = (0..1 + f.degree() % 2).map(start).collect();
        let layout = Layout::new(f.base()).unwrap();
        let reaches: Vec<_> = starts.iter().map(|start| start.reach).collect();
        climb.run((&layout, f.degree()), &mut starts, &Limits::default(), |lane, tangent, _| {
            let Some(tangent) = tangent else { return };
            let (x, correction) = (&tangent.next + &tangent.correction.mid, &tangent.correction);
            let [value, slope] = exact(&f, &x);
            let miss = &(&x * &value) - &(&correction.mid * &slope);
            assert!(miss.abs() <= &correction.radius.to_dyadic() * &slope.abs(), "{f:?} at {x:?}");
            let rising = crate::Bracket::new(Dyadic::ZERO, Dyadic::ONE, std::cmp::Ordering::Less);
            assert_eq!(tangent.slopes_like(&rising), slope.sign() == x.sign());
            assert!(x.abs_upper() <= reaches[lane]);
            tangents += 1;
        });
    }
    assert!(tangents > 400, "{tangents}");
}
