//! `aqir::float::Rows` against the exact solver and the one-row solver.

#[allow(dead_code)]
mod float_check;

use aqir::ErrorKind;
use aqir::float::Rows;
use aqir_float::{Instructions, Plan, Route};
use fastrand::Rng;
use float_check::rows::{Row, check_rows, solve};
use float_check::with_root;

const INF: f64 = f64::INFINITY;

fn uniform(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| 2.0 * rng.f64() - 1.0).collect()
}

fn random_range(rng: &mut Rng) -> [f64; 2] {
    let (a, b) = (4.0 * rng.f64() - 2.0, 4.0 * rng.f64() - 2.0);
    [[-INF, INF], [a.min(b), a.max(b)], [0.0, 1.0], [a, INF], [-INF, 0.0], [-1e30, 1e300]]
        [rng.usize(..6)]
}

fn share(tally: &[usize], routes: &[Route]) -> usize {
    100 * routes.iter().map(|&route| tally[route as usize]).sum::<usize>()
        / tally.iter().sum::<usize>()
}

#[test]
fn random_rows_are_right_and_stay_in_lanes() {
    let mut rng = Rng::with_seed(1);
    for degree in (1..=10).chain([17, 24]) {
        let row = |_| Row {
            terms: uniform(&mut rng, degree + 1),
            level: if rng.bool() { 0.0 } else { rng.f64() / 3.0 },
            range: random_range(&mut rng),
        };
        let tally = check_rows(&(0..128 + degree % 2).map(row).collect::<Vec<_>>());
        let in_lanes = share(&tally, &[Route::LaneScreen, Route::LaneFormula, Route::LaneSearch]);
        assert!(in_lanes >= if degree < 11 { 95 } else { 70 }, "degree {degree}: {tally:?}");
    }
}

/// Close, multiple, short and tiny roots, zeros at either end, and all scales, side by side.
fn hard_terms(rng: &mut Rng, degree: usize) -> (Vec<f64>, f64) {
    let (centre, gap) = (8.0 * rng.f64() - 4.0, 2f64.powi(-rng.i32(0..40)));
    let (kind, mut root) = (rng.usize(..5), 0.0);
    let mut terms = vec![[1.0, 0.1, -2f64.powi(rng.i32(-1074..900))][rng.usize(..3)]];
    for index in 0..degree - usize::from(rng.usize(..9) == 0) {
        root = match kind {
            0 => f64::from(rng.i32(-4..=4)) / 2.0,
            1 => centre * 2f64.powi(rng.i32(-60..9)),
            2 => centre + gap * rng.f64(),
            _ if index < 2 => centre + gap * rng.f64(),
            _ => 8.0 * rng.f64() - 4.0,
        };
        terms = with_root(&terms, root);
    }
    terms.resize(degree + 1, 0.0);
    (terms, root)
}

#[test]
fn hard_rows_are_right_whatever_their_neighbours() {
    let mut rng = Rng::with_seed(2);
    for degree in [1, 2, 3, 4, 4, 5, 7] {
        let row = |_| {
            let (terms, root) = hard_terms(&mut rng, degree);
            let range =
                [random_range(&mut rng), [root, INF], [-9.0, root], [root, root], [-INF, INF]];
            let level = [0.0, 0.0, terms[0], terms[0] * 1e-17][rng.usize(..4)];
            Row { terms, level, range: range[rng.usize(..5)] }
        };
        check_rows(&(0..150).map(row).collect::<Vec<_>>());
    }
}

#[test]
fn roots_far_from_the_origin_stay_in_lanes() {
    let mut rng = Rng::with_seed(8);
    for degree in [3, 4] {
        let row = |_| {
            let centre = 2f64.powi(rng.i32(7..14)) * if rng.bool() { 1.1 } else { -1.3 };
            let terms =
                uniform(&mut rng, degree).iter().fold(vec![0.3], |p, x| with_root(&p, centre + x));
            Row { terms, level: 0.01 * rng.f64(), range: [-INF, [centre, INF][rng.usize(..2)]] }
        };
        let tally = check_rows(&(0..192).map(row).collect::<Vec<_>>());
        assert!(share(&tally, &[Route::LaneFormula, Route::LaneCentre]) > 80, "{tally:?}");
    }
}

#[test]
fn one_polynomial_meets_many_levels() {
    let mut rng = Rng::with_seed(3);
    let mut curves = vec![
        vec![0.0, 1.0, 0.0, -0.1, 0.0, 0.05, 0.0, 0.0],
        vec![0.0, 0.0, 0.0, 1.0],
        vec![1.0, 0.0, -2.0, 0.0, 1.0],
        vec![0.5, -3.0, 0.0, 1.0],
        vec![0.25, 0.0, 1.0, 0.0],
    ];
    curves.extend([4, 5, 6, 10].map(|length| uniform(&mut rng, length)));
    for (index, terms) in curves.iter().enumerate() {
        let value = |x: f64| terms.iter().rfold(0.0, |sum, a| sum * x + a);
        let slope: Vec<f64> = (1..terms.len()).map(|power| power as f64 * terms[power]).collect();
        let (range, mut levels) = (random_range(&mut rng), uniform(&mut rng, 150));
        // The levels at the turns and the ends, and those beside them, are the hard ones.
        let turns = aqir::float::roots_ascending(&slope, ..).unwrap();
        for level in turns.iter().map(|turn| turn.value()).chain(range).map(value) {
            levels.extend([level, level.next_up(), level.next_down(), level + 1e-13]);
        }
        levels.extend([f64::NAN, INF, 1e300, -1e20, 1e-300]);
        let row = |&level| {
            let range = if index % 3 == 2 { random_range(&mut rng) } else { range };
            Row { terms: terms.clone(), level, range }
        };
        let tally = check_rows(&levels.iter().map(row).collect::<Vec<_>>());
        assert!(share(&tally, &[Route::Levels]) > 75 || range[1] == 1e300, "{terms:?}: {tally:?}");
    }
}

#[test]
fn the_level_is_not_rounded_into_the_constant() {
    let (level, mut roots) = (0.1, [0.0; 200]);
    Rows::ascending(&[0.7, -1.0, 0.3], 3).equals(&[level; 100]).roots(&mut roots).unwrap();
    let rounded = aqir::float::roots_ascending(&[0.7 - level, -1.0, 0.3], ..).unwrap();
    assert_ne!(roots[..2], [rounded[0].value(), rounded[1].value()]);
    check_rows(&vec![Row { terms: vec![0.7, -1.0, 0.3], level, range: [-INF, INF] }; 20]);
}

#[test]
fn many_rows_are_those_of_the_one_row_solver() {
    let mut rng = Rng::with_seed(4);
    for degree in [2, 3, 4, 5, 6, 9] {
        let row = |index| Row {
            terms: if index % 4 == 0 {
                hard_terms(&mut rng, degree).0
            } else {
                uniform(&mut rng, degree + 1)
            },
            level: 0.0,
            range: random_range(&mut rng),
        };
        let rows: Vec<Row> = (0..2000).map(row).collect();
        let alone = |row: &Row| {
            let mut out = vec![f64::NAN; degree];
            if let Ok(roots) = aqir::float::roots_ascending(&row.terms, row.range[0]..=row.range[1])
            {
                aqir_float::write_roots(&roots, &mut out);
            }
            out.into_iter().map(f64::to_bits)
        };
        let right: Vec<u64> = rows.iter().flat_map(alone).collect();
        for instructions in Instructions::ALL {
            assert!(
                solve(&rows, false, false, Plan::FREE.on(instructions)).0 == right,
                "degree {degree}"
            );
        }
    }
}

#[test]
fn bad_rows_get_nans_and_the_first_is_named() {
    let mut rng = Rng::with_seed(5);
    for length in [1, 2, 3, 4, 5, 6, 27] {
        let mut rows = Vec::new();
        for bad in [f64::NAN, INF, -INF, 0.0] {
            for place in 0..length.min(6) + 3 {
                for range in [[-INF, INF], [0.0, 1e-9], [0.0, 0.0]] {
                    let mut row = Row { terms: uniform(&mut rng, length), level: 0.0, range };
                    match place {
                        0 => row.level = bad,
                        1 | 2 => row.range[place - 1] = bad,
                        _ => row.terms[place - 3] = bad,
                    }
                    rows.push(row);
                }
            }
        }
        rows.push(Row { terms: vec![0.0; length], level: 0.0, range: [0.0, 1.0] });
        rows.push(Row { terms: vec![1.0; length], level: 0.0, range: [1e-9, 0.0] });
        check_rows(&rows);
    }
    let mut roots = [0.0; 4];
    let rows = Rows::ascending(&[-1.0, 1.0, 0.0, 0.0, INF, 1.0, -2.0, 1.0], 2);
    let error = rows.roots(&mut roots).unwrap_err();
    assert!(error.kind() == ErrorKind::ZeroPolynomial && error.to_string().starts_with("row 1: "));
    assert_eq!(format!("{roots:?}"), "[1.0, NaN, NaN, 2.0]");
}

#[test]
fn lengths_that_do_not_fit_are_refused() {
    let message = |rows: Rows<'_>, room| rows.roots(&mut vec![0.0; room]).unwrap_err().to_string();
    let two = Rows::ascending(&[1.0; 6], 3);
    assert!(message(Rows::ascending(&[], 0), 0).contains("rows of 0"));
    assert!(message(Rows::ascending(&[1.0; 5], 3), 2).contains("5 coefficients"));
    assert!(message(two.equals(&[1.0; 3]), 4).contains("2 polynomials but 3 levels"));
    assert!(message(two.range(&[0.0], &[]), 4).contains("0 high ends"));
    assert!(message(two, 3).contains("the buffer has 3"));
    assert!(Rows::ascending(&[1.0; 3], 3).equals(&[]).roots(&mut []).is_ok());
}

#[test]
fn padding_does_not_count_towards_the_degree() {
    let mut rng = Rng::with_seed(6);
    let row = |_| {
        let terms = [uniform(&mut rng, 4), vec![0.0; 40]].concat();
        Row { terms, level: 0.1, range: [-INF, INF] }
    };
    assert!(share(&check_rows(&(0..64).map(row).collect::<Vec<_>>()), &[Route::LaneFormula]) > 95);
}

#[test]
fn the_hosts_float_mode_changes_no_row() {
    let mut rng = Rng::with_seed(7);
    let row = |_| Row { terms: hard_terms(&mut rng, 3).0, level: 1e-310, range: [1e-320, INF] };
    let rows: Vec<Row> = (0..100).map(row).collect();
    let right = solve(&rows, false, false, Plan::FREE);
    aqir_words::in_each_changed_float_mode(|| {
        assert!(solve(&rows, false, false, Plan::FREE) == right)
    });
}
