//! The polynomial of each piece of a spline, in any arithmetic.

use std::cmp::Ordering;

use crate::float::scalar::{Scalar, bernstein_to_powers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Powers,
    Bernstein,
    BSpline,
}

/// Piece `i` is from knot `i` to knot `i + 1`. Only the pieces that have a width are ever read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pieces<'a> {
    pub(super) form: Form,
    pub(super) degree: usize,
    pub(super) knots: &'a [f64],
    pub(super) coefficients: &'a [f64],
    /// A coefficient's place is the first of these, plus the second for each piece and the third for
    /// each coefficient before it.
    pub(super) layout: [isize; 3],
    /// It is subtracted from every piece.
    pub(super) level: f64,
}

/// One end of a piece, roughly, in plain operations that give the same bits on every processor.
#[derive(Clone, Copy)]
pub(super) struct End {
    /// The piece's value there, less the level.
    pub(super) value: f64,
    /// The sum of the magnitudes of the piece's terms that vary, less the level.
    pub(super) size: f64,
}

impl Pieces<'_> {
    /// The pieces on which the spline is defined.
    pub(super) fn all(&self) -> std::ops::Range<usize> {
        let outer = if self.form == Form::BSpline { self.degree } else { 0 };
        outer..self.knots.len() - 1 - outer
    }

    #[inline]
    pub(super) fn coefficient(&self, piece: usize, index: usize) -> f64 {
        let [first, by_piece, by_index] = self.layout;
        self.coefficients[(first + piece as isize * by_piece + index as isize * by_index) as usize]
    }

    #[inline]
    pub(super) fn coefficients(&self, piece: usize) -> impl DoubleEndedIterator<Item = f64> {
        (0..self.degree + 1).map(move |index| self.coefficient(piece, index))
    }

    /// Whether the piece equals the level throughout.
    pub(super) fn is_flat(&self, piece: usize) -> bool {
        let flat = |index| if index > 0 && self.form == Form::Powers { 0.0 } else { self.level };
        self.coefficients(piece).enumerate().all(|(index, a)| a == flat(index))
    }

    /// Whether the piece is an average of coefficients that are all on one side of the level.
    pub(super) fn is_on_one_side(&self, piece: usize) -> bool {
        self.form != Form::Powers
            && (self.coefficients(piece).all(|a| a > self.level)
                || self.coefficients(piece).all(|a| a < self.level))
    }

    /// How the value at the start or the end compares with the level, if that value is a coefficient.
    pub(super) fn stored_side(&self, piece: usize, at_end: bool) -> Option<Ordering> {
        let index = match (self.form, at_end) {
            (Form::Powers | Form::Bernstein, false) => 0,
            (Form::Bernstein, true) => self.degree,
            _ => return None,
        };
        self.coefficient(piece, index).partial_cmp(&self.level)
    }

    /// The start and the end. `scratch` has room for two pieces' terms.
    #[inline(always)]
    pub(super) fn ends(&self, piece: usize, scratch: &mut [f64]) -> [End; 2] {
        let (width, level) = (self.width::<f64>(piece), self.level);
        let spread = || self.coefficients(piece).map(|a| (a - level).abs()).sum();
        let (start, end, size) = match self.form {
            Form::Powers => {
                let varying =
                    (1..self.degree + 1).rev().map(|power| self.coefficient(piece, power));
                let (sum, size) = varying.fold((0.0, 0.0), |(sum, size), a| {
                    ((sum + a) * width, (size + a.abs()) * width)
                });
                let start = self.coefficient(piece, 0) - level;
                (start, start + sum, size)
            }
            Form::Bernstein => (
                self.coefficient(piece, 0) - level,
                self.coefficient(piece, self.degree) - level,
                spread(),
            ),
            Form::BSpline => {
                let [start, end] = [piece, piece + 1].map(|knot| {
                    let points = &mut scratch[..=self.degree];
                    points
                        .iter_mut()
                        .zip(self.coefficients(piece))
                        .for_each(|(to, a)| *to = a - level);
                    self.de_boor(piece, self.knots[knot], points)
                });
                (start, end, spread())
            }
        };
        [End { value: start, size }, End { value: end, size }]
    }

    pub(super) fn width<N: Scalar>(&self, piece: usize) -> N {
        N::of(self.knots[piece + 1]) - N::of(self.knots[piece])
    }

    /// The change in `x` for a unit of the variable of [`taylor`](Self::taylor).
    #[inline]
    pub(super) fn unit<N: Scalar>(&self, piece: usize) -> N {
        if self.form == Form::Bernstein { self.width(piece) } else { N::of(1.0) }
    }

    /// The coefficients of the piece less the level, in powers of the distance from its start or its
    /// end. `scratch` has room for two pieces' terms, and the answer is in it.
    #[inline]
    pub(super) fn taylor<'s, N: Scalar>(
        &self,
        piece: usize,
        at_end: bool,
        scratch: &'s mut [N],
    ) -> &'s [N] {
        let degree = self.degree;
        let (terms, points) = scratch.split_at_mut(degree + 1);
        for (index, (term, a)) in terms.iter_mut().zip(self.coefficients(piece)).enumerate() {
            let has_level = self.level != 0.0 && (index == 0 || self.form != Form::Powers);
            *term = if has_level { N::of(a) - N::of(self.level) } else { N::of(a) };
        }
        match self.form {
            Form::Powers if at_end => {
                let width: N = self.width(piece);
                for power in (0..degree).rev().flat_map(|first| first..degree) {
                    terms[power] = terms[power].clone() + terms[power + 1].clone() * width.clone();
                }
            }
            Form::Powers => {}
            Form::Bernstein if at_end => {
                terms.reverse();
                bernstein_to_powers(terms);
                terms
                    .iter_mut()
                    .skip(1)
                    .step_by(2)
                    .for_each(|term| *term = N::of(0.0) - term.clone());
            }
            Form::Bernstein => bernstein_to_powers(terms),
            // Each pass takes one derivative over the next whole number, and frees one coefficient.
            Form::BSpline => {
                let x = self.knots[piece + usize::from(at_end)];
                for order in 0..=degree {
                    let (rest, points) = (degree - order, &mut points[..=degree - order]);
                    points.clone_from_slice(&terms[order..]);
                    let factor = N::of(rest as f64) / N::of((order + 1) as f64);
                    for index in (1..=rest).rev() {
                        let span = N::of(self.knots[piece + index])
                            - N::of(self.knots[piece + index - rest]);
                        let difference = points[index].clone() - points[index - 1].clone();
                        terms[order + index] = difference * factor.clone() / span;
                    }
                    terms[order] = self.de_boor(piece, x, points);
                }
            }
        }
        terms
    }

    /// The value at `x` of the B-spline on these knots whose coefficients for this piece are `points`.
    fn de_boor<N: Scalar>(&self, piece: usize, x: f64, points: &mut [N]) -> N {
        let degree = points.len() - 1;
        for pass in 1..=degree {
            for index in (pass..=degree).rev() {
                let (from, to) =
                    (self.knots[piece + index - degree], self.knots[piece + index + 1 - pass]);
                if x == from {
                    points[index] = points[index - 1].clone();
                } else if x != to {
                    let share = (N::of(x) - N::of(from)) / (N::of(to) - N::of(from));
                    let difference = points[index].clone() - points[index - 1].clone();
                    points[index] = points[index - 1].clone() + difference * share;
                }
            }
        }
        points[degree].clone()
    }
}
