//! Whether two polynomials are equal. With denominators, that takes their roots.

use crate::error::Result;
use crate::polynomial::Powers;
use crate::{Polynomial, Root};

impl Polynomial {
    /// The points at which it has no value.
    fn excluded_points(&self) -> Result<Vec<Root>> {
        let factors = self.denominators.iter().map(|(factor, _)| (factor.clone(), 1));
        Self::from_parts(factors.collect(), Vec::new()).roots()
    }
}

/// Whether all coefficients are proved equal, however the two were written. With denominators, both
/// must have the same values, and lack one at the same points: `x/x` is not 1.
///
/// `==` has no way to say "undecided", so `!=` is also true where equality can be neither proved nor
/// disproved within the limits. The [`sign`](crate::Real::sign)s of the difference's
/// [`coefficients`](Polynomial::coefficients) give an error there.
impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        let are_alike = |a: &Powers, b: &Powers| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.1 == b.1 && a.0.is_same(&b.0))
        };
        let have_same_denominators = are_alike(&self.denominators, &other.denominators);
        let exclude_same_points = || match (self.excluded_points(), other.excluded_points()) {
            (Ok(own), Ok(others)) => own == others,
            _ => false,
        };
        have_same_denominators
            && self.scale == other.scale
            && are_alike(&self.factors, &other.factors)
            || (self - other).numerator().coefficients().is_ok_and(|rest| rest.is_empty())
                && (have_same_denominators || exclude_same_points())
    }
}
