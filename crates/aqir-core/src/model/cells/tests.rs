use fastrand::Rng;

use super::*;
use crate::model::expansion::tests::value_and_slope;
use crate::number::Dyadic;

fn exact(value: f64) -> Dyadic {
    Dyadic::from_f64(value).unwrap()
}

/// Checks the spread against the function `p` at both ends of a cell.
fn check_spread(forms: &Forms, p: &[i128], center: f64, radius: f64) {
    let taylor = expand(forms.coefficients.iter().copied(), [center]).map(|[term]| term);
    let spread = forms.spread(&taylor, radius);
    for offset in [-radius, radius] {
        let truth = value_and_slope(p, &(exact(center) + exact(offset)));
        for order in 0..2 {
            assert!((&truth[order] - &exact(taylor[order])).abs() <= exact(spread[order]), "{p:?}");
        }
    }
}

fn monomial(power: usize, coefficient: i128) -> Vec<i128> {
    [vec![0; power], vec![coefficient]].concat()
}

#[test]
fn the_spread_covers_each_taylor_term_and_the_remainder() {
    let mut random = Rng::with_seed(1);
    for round in 0..600 {
        let p = monomial(round % 12, i128::from(random.i32(..)) << 80);
        // Around 0 the expansion is exact, so only the margin is left to cover the bound's rounding.
        let forms = Forms { noise: [0.0; 2], ..Forms::new(&p, 0.0, 11) };
        check_spread(&forms, &p, 0.0, random.f64());
    }
}

#[test]
fn the_spread_covers_the_rounding_of_the_expansion() {
    let mut random = Rng::with_seed(2);
    for count in 1..200 {
        let p: Vec<_> = (0..count).map(|_| random.i128(..) >> 12).collect();
        let center = f64::from(random.i32(-4096..=4096)) / 4096.0;
        check_spread(&Forms::new(&p, 0.0, count), &p, center, 0.0);
    }
}

#[test]
fn the_spread_covers_the_error_of_the_model() {
    let forms = Forms::new(&[0], 1000.0, 30);
    check_spread(&forms, &monomial(30, 1000), 0.875, 0.125);
}

#[test]
fn the_cells_cover_the_interval_and_hold_at_their_ends() {
    let (mut random, mut seen) = (Rng::with_seed(3), [0; 3]);
    for round in 0..60 {
        // Some of these roots are double.
        let mut p = vec![1_i128 << 40];
        for _ in 0..round % 9 {
            let root = random.i128(-9..=9);
            let terms = [&[0], &p[..]].concat().into_iter().zip(p.iter().chain(&[0]));
            p = terms.map(|(lower, same)| 8 * lower - root * same).collect();
        }
        let mut low = -1.0;
        let forms = Forms::new(&p, 1.0, p.len());
        forms.cover(0.0, 1.0, &mut |cell, high| {
            for [value, slope] in [low, high].map(|t| value_and_slope(&p, &exact(t))) {
                match &cell {
                    Cell::Signed(near) => assert_eq!(value.sign(), exact(*near).sign()),
                    Cell::Monotone(cell) => {
                        assert_eq!((cell.ends, cell.rises), ([low, high], slope.sign().is_gt()));
                        assert!(slope.abs() >= exact(cell.least_slope));
                    }
                    Cell::Unknown => {}
                }
            }
            seen[0] += usize::from(matches!(cell, Cell::Signed(_)));
            seen[1] += usize::from(matches!(cell, Cell::Monotone(_)));
            seen[2] += usize::from(matches!(cell, Cell::Unknown));
            (std::mem::replace(&mut low, high) < high).then_some(())
        });
        assert_eq!(low, 1.0);
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}
