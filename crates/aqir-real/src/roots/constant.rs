//! A real root of a polynomial, as a constant.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use aqir_core::{Bits, Bracket, Error, Limits, Polynomial};
use aqir_words::with_default_floats;
use num_traits::Zero;

use super::equation::cleared_within;
use crate::enclosure::{FIRST_PRECISION, with_solver, within};
use crate::expression::{Equation, Form, Known, Real, RootOf, height_above};

/// How the roots of a polynomial are numbered. The real ones come first, in ascending order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    /// A multiple root has one number.
    Distinct,
    /// A root has as many numbers as its multiplicity.
    WithMultiplicity,
}

/// Why an index picks no real root. Each count is by the [`Counting`] that was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RootError {
    /// The polynomial is zero.
    ZeroPolynomial,
    /// The index is beyond the real roots, but not beyond the complex ones. Those are always
    /// counted with multiplicity.
    NotReal {
        /// How many real roots there are.
        real_roots: usize,
    },
    /// The index is 0, or beyond all roots.
    OutOfRange {
        /// How many real roots there are.
        real_roots: usize,
    },
    /// A coefficient has no value, or the roots could not be found.
    Failed(Error),
}

impl From<Error> for RootError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl fmt::Display for RootError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (picks, count) = match self {
            Self::ZeroPolynomial => return out.write_str("every number is a root of zero"),
            Self::Failed(error) => return error.fmt(out),
            Self::NotReal { real_roots } => ("a complex root", real_roots),
            Self::OutOfRange { real_roots } => ("no root", real_roots),
        };
        let plural = if *count == 1 { "" } else { "s" };
        write!(out, "the index picks {picks}: the polynomial has {count} real root{plural}")
    }
}

impl RootOf {
    /// Its place among the distinct real roots of the polynomial that it is shown with, from 1.
    pub(crate) fn index(&self, limits: &Limits) -> Result<usize, RootError> {
        if let Some(index) = self.index.get() {
            return Ok(*index);
        }
        let roots = with_default_floats(|| {
            // A multiple root is held with a derivative, whose constant term may be a hidden zero.
            let equation = equation_of(&self.shown, limits)?.ok_or(RootError::ZeroPolynomial)?;
            Ok::<_, RootError>(all_roots(&equation, limits)?)
        })?;
        let mut index = 1;
        for (root, _) in roots {
            index +=
                usize::from(root.side_of(&self.given, Bits::MAX, limits)? == Some(Ordering::Less));
        }
        Ok(*self.index.get_or_init(|| index))
    }
}

/// The distinct real roots with their multiplicities, in ascending order.
pub(super) fn all_roots(equation: &Equation, limits: &Limits) -> Result<Vec<(Real, usize)>, Error> {
    let isolate = |f: &Polynomial, [low, high]: [Option<&_>; 2], limits: &Limits| {
        with_solver(limits, |solver| solver.isolate(f, low, high))
    };
    let solution = equation.solve([None, None], &isolate, limits)?;
    if let Some(zone) = solution.undecided.into_iter().next() {
        return Err(zone.cause.unwrap_or_else(|| Error::Undecided {
            question: "how many real roots the polynomial of a root has".into(),
            limit: equation.decision_bits(limits).unwrap_or(Limits::DEFAULT_MAX_BITS),
        }));
    }
    let mut roots = Vec::new();
    for part in solution.parts {
        let root = |bracket| (Real::isolated(&part.equation, bracket), part.multiplicity);
        merge(&mut roots, part.brackets.into_iter().map(root), limits)?;
    }
    let zero = (Real::zero(), solution.zero_multiplicity);
    merge(&mut roots, (zero.1 > 0).then_some(zero).into_iter(), limits)?;
    Ok(roots)
}

/// Inserts ascending roots among others. No two are equal.
fn merge(
    roots: &mut Vec<(Real, usize)>,
    new: impl Iterator<Item = (Real, usize)>,
    limits: &Limits,
) -> Result<(), Error> {
    let mut place = 0;
    for root in new {
        while place < roots.len() && roots[place].0.compare_within(&root.0, limits)?.is_lt() {
            place += 1;
        }
        roots.insert(place, root);
        place += 1;
    }
    Ok(())
}

/// With rational coefficients it has integers, for which the solver is exact by itself.
fn equation_of(coefficients: &[Real], limits: &Limits) -> Result<Option<Equation>, Error> {
    let fractions = coefficients.iter().map(Real::as_rational).collect::<Option<Vec<_>>>();
    match fractions.map_or(Ok(None), |fractions| cleared_within(&fractions, limits))? {
        Some((integers, _)) => Ok(Polynomial::from_integers(integers).map(Equation::from)),
        None => Equation::new(coefficients, limits),
    }
}

impl Real {
    pub(crate) fn isolated(equation: &Equation, bracket: Bracket) -> Self {
        Self::new(Form::Root(Box::new(RootOf::new(equation, bracket))))
    }

    pub(crate) fn as_root(&self) -> Option<&RootOf> {
        if let Form::Root(root) = self.form() { Some(root) } else { None }
    }

    /// Whether the number is below the bracket, strictly inside it (`Equal`) or above it, if an
    /// enclosure to `most` bits after the point shows that.
    #[doc(hidden)]
    pub fn side_of(
        &self,
        bracket: &Bracket,
        most: Bits,
        limits: &Limits,
    ) -> Result<Option<Ordering>, Error> {
        let mut bits = most.min(FIRST_PRECISION / 2);
        loop {
            let ball = self.enclose(bits, limits)?;
            let (low, high) = (ball.low(), ball.high());
            if high < *bracket.low() {
                return Ok(Some(Ordering::Less));
            } else if low > *bracket.high() {
                return Ok(Some(Ordering::Greater));
            } else if *bracket.low() < low && high < *bracket.high() {
                return Ok(Some(Ordering::Equal));
            } else if bits >= most {
                return Ok(None);
            }
            bits = most.min(2 * bits);
        }
    }

    /// The root of `equation` in `bracket`.
    #[doc(hidden)]
    pub fn from_bracket(equation: &Equation, bracket: Bracket) -> Self {
        match equation.polynomial().degree() {
            1 => linear_root(&equation.coefficients()),
            _ => Self::isolated(equation, bracket),
        }
    }

    /// The real root with this `index`, from 1 in ascending order, of the polynomial with these
    /// coefficients, constant term first.
    #[doc(hidden)]
    pub fn nth_root_of(
        coefficients: &[Self],
        index: usize,
        counting: Counting,
        limits: &Limits,
    ) -> Result<Self, RootError> {
        with_default_floats(|| {
            let equation = equation_of(coefficients, limits)?.ok_or(RootError::ZeroPolynomial)?;
            let roots = all_roots(&equation, limits)?;
            let numbers = |times| if counting == Counting::Distinct { 1 } else { times };
            let places: Vec<usize> = (0..roots.len())
                .flat_map(|place| std::iter::repeat_n(place, numbers(roots[place].1)))
                .collect();
            if let Some(&place) = places.get(index.wrapping_sub(1)) {
                return Ok(roots[place].0.shown_as(equation.coefficients(), place + 1, limits)?);
            }
            let real_roots = places.len();
            let complex = equation.polynomial().degree() - roots.iter().map(|r| r.1).sum::<usize>();
            Err(match index {
                1.. if index <= real_roots + complex => RootError::NotReal { real_roots },
                _ => RootError::OutOfRange { real_roots },
            })
        })
    }

    /// The same root, printed as the caller named it, unless it has a plainer form.
    fn shown_as(&self, shown: Arc<[Self]>, index: usize, limits: &Limits) -> Result<Self, Error> {
        let Some(root) = self.as_root() else { return Ok(self.clone()) };
        if root.coefficients.len() == 2 {
            return Ok(linear_root(&root.coefficients));
        }
        if root.known() == Known::Defined {
            // A known sign lets powers of the root simplify.
            root.enclose(within(FIRST_PRECISION, limits) / 2, limits)?;
        }
        // A derivative lacks the lowest coefficients, but the constant keeps them alive, and
        // dropping it recurses into them.
        let tower_height = height_above(&shown);
        let plain = RootOf::new(&root.equation, root.bracket());
        let root = RootOf { shown, index: index.into(), tower_height, ..plain };
        Ok(Self::new(Form::Root(Box::new(root))))
    }
}

fn linear_root(coefficients: &[Real]) -> Real {
    -&coefficients[0] / &coefficients[1]
}
