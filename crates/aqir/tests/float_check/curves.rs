//! Holds series and splines to the exact solver.

use aqir::float::{Rows, Spline};
use aqir::{Basis, Options, Polynomial, RBig};
use aqir_float::{Instructions, Plan, Route};

use super::rows::repeated_roots;
use super::{note, rational};

pub(crate) const BASES: [Basis; 8] = [
    Basis::Power,
    Basis::ChebyshevT,
    Basis::ChebyshevU,
    Basis::Legendre,
    Basis::Hermite,
    Basis::HermiteE,
    Basis::Laguerre,
    Basis::Bernstein,
];

/// Without `Mapped`, a series is solved exactly, and a spline in powers as a batch of its pieces.
fn plans() -> [Plan; 3] {
    [Plan::FREE.without(Route::Mapped), Plan::FREE.on(Instructions::Portable), Plan::FREE]
}

/// Checks one series on a valid domain and window, and says how many levels were solved quickly.
pub(crate) fn check_series(
    basis: Basis,
    weights: &[f64],
    [domain, window]: [[f64; 2]; 2],
    levels: &[f64],
    range: [f64; 2],
) -> usize {
    let ([a, b], [c, d]) = (domain.map(rational), window.map(rational));
    let own =
        if matches!(basis, Basis::Laguerre | Basis::Bernstein) { [0.0, 1.0] } else { [-1.0, 1.0] };
    let [low, high] = own.map(|t| (&a * (&d - rational(t)) + &b * (rational(t) - &c)) / (&d - &c));
    let series = Polynomial::from_series(basis, weights.iter().copied(), (low, high)).unwrap();
    let right: Vec<_> =
        levels.iter().map(|&level| repeated_roots(&(&series - level), range)).collect();
    let rows = Rows::series(basis, weights, weights.len(), domain, window);
    let rows = rows.equals(levels).range(&range[..1], &range[1..]);
    let mut quick = 0;
    for (plan, only_the_first) in plans().into_iter().flat_map(|plan| [(plan, true), (plan, false)])
    {
        let width = if only_the_first { 1 } else { weights.len() - 1 };
        let (mut out, mut faults) = (vec![7.0; levels.len() * width], Vec::new());
        let mut on_error = |row, _| {
            faults.push(row);
            Ok(())
        };
        let tally = rows
            .solve_with(&mut out, only_the_first, plan, &Options::new(), &mut on_error)
            .unwrap();
        for (row, right) in right.iter().enumerate() {
            let padded =
                right.iter().flatten().copied().chain(std::iter::repeat(f64::NAN.to_bits()));
            let found = out[row * width..][..width].iter().map(|x| x.to_bits());
            assert!(found.eq(padded.take(width)), "{rows:?}: {out:?}");
            assert_eq!(faults.contains(&row), right.is_none(), "{rows:?}");
        }
        if tally[Route::Mapped as usize] > 0 {
            note(Route::Mapped, plan);
        }
        quick = levels.len() - faults.len() - tally[Route::Exact as usize];
    }
    quick
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Powers,
    Bernstein,
    BSpline,
}

pub(crate) fn spline<'a>(
    form: Form,
    knots: &'a [f64],
    coefficients: &'a [f64],
    degree: usize,
) -> Result<Spline<'a>, aqir::Error> {
    match form {
        Form::Powers => Spline::powers(knots, coefficients),
        Form::Bernstein => Spline::bernstein(knots, coefficients),
        Form::BSpline => Spline::b_spline(knots, coefficients, degree),
    }
}

/// The roots, on which all plans have to agree, and so does a solve in two parts.
pub(crate) fn spline_roots(spline: Spline<'_>) -> Vec<f64> {
    let mut whole = vec![0.0; 999];
    let count = spline.roots(&mut whole).unwrap();
    whole.truncate(count);
    assert!(whole.is_sorted_by(|a, b| a < b), "{spline:?}: {whole:?}");
    let exact = Plan::FREE.only(Route::Exact);
    for (plan, cut) in plans().into_iter().chain([exact]).zip([1, 2, 5, 3]) {
        let mut found = Vec::new();
        for part in [0..cut, cut..usize::MAX] {
            spline.solve_with(part, plan, &Options::new(), &mut |x| found.push(x)).unwrap();
        }
        found.dedup();
        assert_eq!(found, whole, "{spline:?}");
    }
    whole
}

/// Checks a spline that is not near the level at any knot, and says how many roots it has.
pub(crate) fn check_spline(
    form: Form,
    knots: &[f64],
    coefficients: &[f64],
    degree: usize,
    level: f64,
    [low, high]: [f64; 2],
    extrapolates: bool,
) -> usize {
    let Ok(spline) = spline(form, knots, coefficients, degree) else { return 0 };
    let outer = if form == Form::BSpline { degree } else { 0 };
    let pieces: Vec<usize> =
        (outer..knots.len() - 1 - outer).filter(|&i| knots[i] < knots[i + 1]).collect();
    let mut right = Vec::new();
    for &i in &pieces {
        let (start, end) = (knots[i], knots[i + 1]);
        let own = || coefficients[i * (degree + 1)..][..=degree].iter().copied();
        let piece = match form {
            Form::Powers => {
                let domain = (rational(start) - RBig::ONE, rational(start) + RBig::ONE);
                Polynomial::from_series(Basis::Power, own(), domain).unwrap()
            }
            Form::Bernstein => {
                Polynomial::from_series(Basis::Bernstein, own(), (start, end)).unwrap()
            }
            Form::BSpline => (i - degree..=i)
                .map(|j| basis_spline(knots, j, degree, i) * coefficients[j])
                .reduce(|a, b| a + b)
                .unwrap(),
        };
        let from = if extrapolates && i == pieces[0] { low } else { start.max(low) };
        let to = if extrapolates && Some(&i) == pieces.last() { high } else { end.min(high) };
        right.extend(
            repeated_roots(&(piece - level), [from, to]).into_iter().flatten().map(f64::from_bits),
        );
    }
    right.dedup();
    let spline = spline.equals(level).range(low, high).extrapolate(extrapolates);
    assert_eq!(spline_roots(spline), right, "{spline:?}");
    right.len()
}

/// B-spline `j` on one piece, by the recursion of Cox and de Boor.
fn basis_spline(knots: &[f64], j: usize, degree: usize, piece: usize) -> Polynomial {
    let mut sum = Polynomial::from_ascending([u8::from(degree == 0 && j == piece)]).unwrap();
    for (j, zero, one) in [(j, j, j + degree), (j + 1, j + degree + 1, j + 1)] {
        if degree > 0 && (j..j + degree).contains(&piece) {
            let slope = RBig::ONE / (rational(knots[one]) - rational(knots[zero]));
            let line =
                Polynomial::from_ascending([-rational(knots[zero]) * &slope, slope]).unwrap();
            sum = sum + line * basis_spline(knots, j, degree - 1, piece);
        }
    }
    sum
}
