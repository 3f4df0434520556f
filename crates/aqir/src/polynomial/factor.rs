//! The factors that a polynomial is kept in.

use std::sync::{Arc, OnceLock};

use aqir_core::{Bits, Limits, Term};
use aqir_real::roots::Equation;
use aqir_words::with_default_floats;

use crate::error::Result;
use crate::linear::Linear;
use crate::{Error, IBig, Real};

/// The most precision that `degree` spends on a leading coefficient that may be zero.
const DEGREE_BITS: Bits = 1 << 14;

/// Factors, each with its power.
pub(crate) type Powers = Vec<(Factor, usize)>;

#[derive(Clone, Debug)]
pub(crate) enum Factor {
    Zero,
    Integer(aqir_core::Polynomial),
    /// The coefficients, and the solver's view of them once a solve has approximated them.
    Real(Arc<[Real]>, Arc<OnceLock<Equation>>),
    /// A factor whose variable is a linear form of x, as in `(x + 1)^100000 - 2`.
    Composed(Arc<Factor>, Arc<Linear>),
    /// The result of an operator that could not be carried out.
    Failed(Error),
}

impl Factor {
    pub(crate) fn integer(values: impl IntoIterator<Item = IBig>) -> Self {
        Self::sparse(values.into_iter().enumerate())
    }

    /// From ascending powers and their coefficients.
    pub(crate) fn sparse(terms: impl Iterator<Item = (usize, IBig)>) -> Self {
        let polynomial = with_default_floats(|| aqir_core::Polynomial::from_integer_terms(terms));
        polynomial.map_or(Self::Zero, Self::Integer)
    }

    /// The linear form that is its variable, unless that is x itself.
    pub(crate) fn form(&self) -> Option<&Linear> {
        if let Self::Composed(_, form) = self { Some(form) } else { None }
    }

    /// It as a polynomial in its [`form`](Self::form). `None` if it is zero.
    pub(crate) fn prepared(&self, limits: &Limits) -> Result<Option<Equation>> {
        Ok(match self {
            Self::Zero => None,
            Self::Integer(polynomial) => Some(polynomial.clone().into()),
            Self::Real(reals, prepared) => match prepared.get() {
                Some(equation) => Some(equation.clone()),
                None => {
                    Equation::new(reals, limits)?.map(|new| prepared.get_or_init(|| new).clone())
                }
            },
            Self::Composed(outer, _) => outer.prepared(limits)?,
            Self::Failed(error) => return Err(error.clone()),
        })
    }

    /// Its coefficients as a polynomial in its [`form`](Self::form).
    pub(crate) fn coefficients(&self) -> Result<Vec<Real>> {
        Ok(match self {
            Self::Zero => Vec::new(),
            Self::Integer(polynomial) => Equation::from(polynomial.clone()).coefficients().to_vec(),
            Self::Real(reals, _) => reals.to_vec(),
            Self::Composed(outer, _) => outer.coefficients()?,
            Self::Failed(error) => return Err(error.clone()),
        })
    }

    /// Whether both are written alike.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => {
                let [a, b] = [a, b].map(|f| f.integer_terms().unwrap_or_default().iter());
                a.map(Term::integer).eq(b.map(Term::integer))
            }
            (Self::Real(a, _), Self::Real(b, _)) => a == b,
            (Self::Composed(a, f), Self::Composed(b, g)) => f == g && a.is_same(b),
            _ => false,
        }
    }

    pub(crate) fn degree(&self) -> usize {
        match self {
            Self::Zero | Self::Failed(_) => 0,
            Self::Integer(polynomial) => polynomial.degree(),
            Self::Composed(outer, _) => outer.degree(),
            Self::Real(reals, prepared) => {
                let limits = Limits::default().with_max_bits(DEGREE_BITS);
                let may_lead = |a: &Real| !a.is_algebraic() || a.vanishes(&limits) != Ok(true);
                let unprepared = || reals.iter().rposition(may_lead).unwrap_or(0);
                prepared.get().map_or_else(unprepared, |f| f.polynomial().degree())
            }
        }
    }
}
