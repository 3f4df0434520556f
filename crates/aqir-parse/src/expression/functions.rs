//! The functions that an expression may call.

use aqir_algebra::{Basis, Budget, Quotient, checked_degree};
use aqir_real::Real;

use super::words::is_listed;
use crate::error::ErrorKind::{Syntax, Unsupported};
use crate::error::Result;

#[derive(Clone, Copy)]
pub(super) enum Function {
    /// It takes one constant.
    Real(fn(&Real) -> Real),
    Factorial,
    /// SymPy's `Rational` takes a numerator and a denominator.
    Fraction,
    /// It takes a degree and an argument.
    Family(Basis),
    /// It takes a degree and perhaps an argument, as in PARI and SciPy.
    FamilyInX(Basis),
    /// PARI's `polchebyshev` takes a degree, then perhaps the kind and an argument.
    PariChebyshev,
    /// Mathematica's `BernsteinBasis` takes a degree, an index and an argument.
    Bernstein,
    /// It has its degree in its name, as NumPy's `T₃`, and takes an argument.
    Member(Basis, usize),
}
use Function::{Family, FamilyInX};

/// These names mean nothing else.
pub(super) fn of_constants(name: &str) -> Option<Function> {
    Some(Function::Real(match name {
        "sqrt" | "Sqrt" => Real::sqrt,
        "exp" | "Exp" => Real::exp,
        "log" | "ln" | "Log" => Real::ln,
        "sin" | "Sin" => Real::sin,
        "cos" | "Cos" => Real::cos,
        "tan" | "Tan" => Real::tan,
        "atan" | "arctan" | "ArcTan" => Real::atan,
        _ => return None,
    }))
}

/// These names are functions only before a bracket, so they can still be variables or headings.
const CALLED: [(&str, Function); 16] = [
    ("factorial Factorial", Function::Factorial),
    ("Rational Fraction", Function::Fraction),
    ("chebyshevt chebyshevT ChebyshevT chebyshev_t chebyshev_T", Family(Basis::ChebyshevT)),
    ("chebyshevu chebyshevU ChebyshevU chebyshev_u chebyshev_U", Family(Basis::ChebyshevU)),
    ("legendreP LegendreP legendre_p legendre_P", Family(Basis::Legendre)),
    ("hermiteH HermiteH", Family(Basis::Hermite)),
    ("hermite_prob HermiteHe", Family(Basis::HermiteE)),
    ("laguerreL LaguerreL", Family(Basis::Laguerre)),
    ("chebyt", FamilyInX(Basis::ChebyshevT)),
    ("chebyu", FamilyInX(Basis::ChebyshevU)),
    ("legendre pollegendre", FamilyInX(Basis::Legendre)),
    ("hermite polhermite", FamilyInX(Basis::Hermite)),
    ("hermitenorm", FamilyInX(Basis::HermiteE)),
    ("laguerre", FamilyInX(Basis::Laguerre)),
    ("polchebyshev", Function::PariChebyshev),
    ("BernsteinBasis", Function::Bernstein),
];

pub(super) fn called(name: &str) -> Option<Function> {
    // Variables are looked up too, and most are short.
    let row = CALLED.iter().filter(|_| name.len() > 5).find(|(names, _)| is_listed(name, names));
    row.map(|&(_, function)| function)
}

pub(crate) fn is_function(name: &str) -> bool {
    of_constants(name).or(called(name)).is_some()
}

/// A member of a basis as NumPy prints it in a series: `T₃` or `T_3`.
pub(super) fn printed_member(name: &str) -> Option<Function> {
    let (letters, index) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
    let basis = match letters {
        "T" => Basis::ChebyshevT,
        "P" => Basis::Legendre,
        "H" => Basis::Hermite,
        "He" => Basis::HermiteE,
        "L" => Basis::Laguerre,
        _ => return None,
    };
    let lowered = |c| ('0'..='9').zip('₀'..).find(|&(_, low)| low == c).map(|(digit, _)| digit);
    let plain = index.strip_prefix('_').map(str::to_owned);
    let index = plain.or_else(|| index.chars().map(lowered).collect())?;
    Some(Function::Member(basis, index.parse().ok()?))
}

fn whole_number(argument: Quotient) -> Result<usize> {
    const COMPLAINT: &str = "a degree or an index must be a whole number that is not negative";
    match argument.into_constant().and_then(|number| number.to_natural()) {
        Some(number) => Ok(checked_degree(usize::try_from(number).unwrap_or(usize::MAX))?),
        None => Err(Unsupported.fault(COMPLAINT)),
    }
}

impl Function {
    /// Whether a call with this many arguments is a polynomial in an `x` that is not written.
    pub(super) fn implies_variable(self, count: usize) -> bool {
        matches!((self, count), (FamilyInX(_), 1) | (Self::PariChebyshev, 1 | 2))
    }

    pub(super) fn is_family(self) -> bool {
        !matches!(self, Self::Real(_) | Self::Factorial | Self::Fraction)
    }

    /// Whether a comma may follow the first argument.
    pub(super) fn takes_several(self) -> bool {
        !matches!(self, Self::Real(_) | Self::Factorial | Self::Member(..))
    }

    /// The value of a call. `last` is its last argument, and `before` has the others.
    pub(super) fn apply(
        self,
        before: Vec<Quotient>,
        last: Quotient,
        budget: &mut Budget,
    ) -> Result<Quotient> {
        const NOT_CONSTANT: &str = "a root or other function of the variable is not a \
            polynomial; functions take constants (for sqrt(x), substitute x = u^2, and solve for u ≥ 0)";
        let constant =
            |last: Quotient| last.into_constant().ok_or_else(|| Unsupported.fault(NOT_CONSTANT));
        if matches!(self, Self::Fraction) {
            return match <[Quotient; 1]>::try_from(before) {
                Ok([above]) => Ok(above.mul(constant(last)?.inverse(budget)?.into(), budget)?),
                Err(_) => Err(Syntax.fault("give a numerator and a denominator")),
            };
        }
        let numbers = before.into_iter().map(whole_number).collect::<Result<Vec<_>>>()?;
        let (basis, index, degree) = match (self, &numbers[..]) {
            (Self::Real(function), []) => {
                return Ok(constant(last)?.apply(function, budget)?.into());
            }
            (Self::Factorial, []) => {
                return Ok(constant(last)?.factorial(budget)?.into());
            }
            (Self::Member(basis, n), []) | (Family(basis) | FamilyInX(basis), &[n]) => {
                (basis, n, n)
            }
            (Self::PariChebyshev, &[n] | &[n, 1]) => (Basis::ChebyshevT, n, n),
            (Self::PariChebyshev, &[n, 2]) => (Basis::ChebyshevU, n, n),
            (Self::Bernstein, &[degree, index]) if index <= degree => {
                (Basis::Bernstein, index, degree)
            }
            (Self::Bernstein, _) => {
                return Err(Syntax.fault("give the degree, an index up to it, and the variable"));
            }
            _ => return Err(Syntax.fault("give the degree and the variable, as in legendre(5, x)")),
        };
        Ok(last.substitute_in(&basis.member(index, degree, budget)?, budget)?)
    }
}
