//! The bases in which a series may be given.

/// A family of polynomials, in its usual normalisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// The powers of the variable.
    Power,
    /// Chebyshev's polynomials of the first kind.
    ChebyshevT,
    /// Chebyshev's polynomials of the second kind.
    ChebyshevU,
    /// Legendre's polynomials.
    Legendre,
    /// The physicists' Hermite polynomials.
    Hermite,
    /// The probabilists' Hermite polynomials.
    HermiteE,
    /// Laguerre's polynomials.
    Laguerre,
    /// Bernstein's polynomials of one degree: that of the last member in the series.
    Bernstein,
}
