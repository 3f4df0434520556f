//! Multiplying out, within limits on size.

use std::borrow::Cow;
use std::ops::Mul;

use aqir_exact::Unwatched;
use dashu_base::BitTest;
use num_traits::{One, Zero};

use super::Factor;
use crate::error::Result;
use crate::{Basis, Error, IBig, Polynomial, Real};

/// The most bits in all coefficients of a product that is multiplied out: 64 MiB.
const MAX_EXPANDED_BITS: usize = 1 << 29;
/// The most products of real coefficients in multiplying out. Each is kept as an expression.
const MAX_REAL_PRODUCTS: usize = 1 << 20;

fn too_large() -> Error {
    Error::too_large("the polynomial is too large to multiply out")
}

fn real_product(a: &[Real], b: &[Real], budget: &mut usize) -> Result<Vec<Real>> {
    let terms = |f: &[Real]| -> Vec<(usize, Real)> {
        f.iter().cloned().enumerate().filter(|(_, a)| !a.is_zero()).collect()
    };
    let (left, right) = (terms(a), terms(b));
    *budget = budget.checked_sub(left.len() * right.len()).ok_or_else(too_large)?;
    let mut product = vec![Real::zero(); a.len() + b.len() - 1];
    for (i, x) in &left {
        right.iter().for_each(|(j, y)| product[i + j] = &product[i + j] + x * y);
    }
    Ok(product)
}

impl Polynomial {
    /// A bound on the length of the constant factor.
    pub(super) fn scale_bits(&self) -> usize {
        let bits = |(base, power): &(IBig, isize)| {
            base.bit_len().max(1).saturating_mul(power.unsigned_abs())
        };
        self.scale.iter().map(bits).fold(0, usize::saturating_add)
    }

    pub(super) fn scale_value(&self) -> Real {
        let power = |(base, power): &(IBig, isize)| Real::from(base.clone()).powi(*power as i64);
        self.scale.iter().map(power).fold(Real::one(), Real::mul)
    }

    /// The product of the integer factors. Its size is bounded before any of it is computed.
    fn integer_part(&self) -> Result<Vec<IBig>> {
        let (mut parts, mut bits, mut terms) = (Vec::new(), self.scale_bits(), 1usize);
        for (factor, power) in &self.factors {
            if let Factor::Integer(f) = factor {
                let f = f.to_integers().unwrap_or_default();
                let norm: crate::UBig = f.iter().map(dashu_base::UnsignedAbs::unsigned_abs).sum();
                bits = bits.saturating_add((norm - 1u8).bit_len().saturating_mul(*power));
                terms += (f.len() - 1) * power;
                parts.push((f, *power));
            }
        }
        let is_given = matches!(parts[..], [(_, 1)]) && self.scale_bits() <= 1 << 10;
        if !is_given && bits.saturating_mul(terms) > MAX_EXPANDED_BITS {
            return Err(too_large());
        }
        aqir_exact::product_of_powers(&parts, &Unwatched)
            .map_err(|stopped| aqir_core::Error::from(stopped).into())
    }

    /// The numerator, with every factor as a polynomial in x.
    pub(crate) fn numerator_in_x(&self) -> Result<Cow<'_, Self>> {
        if self.factors.iter().all(|(factor, _)| factor.form().is_none()) {
            return Ok(Cow::Borrowed(self));
        }
        let mut plain = Self::from_parts(Vec::new(), self.scale.clone());
        for (factor, power) in &self.factors {
            let Some(form) = factor.form() else {
                plain.factors.push((factor.clone(), *power));
                continue;
            };
            // The n-th power of a linear form has n terms, most with about n bits.
            if factor.degree().saturating_mul(factor.degree()) > MAX_EXPANDED_BITS {
                return Err(too_large());
            }
            let [low, high] = [-1, 1].map(|end| form.inverse().at(&end.into()));
            let part = Self::from_series(Basis::Power, factor.coefficients()?, (low, high))?;
            plain.factors.extend(part.factors.into_iter().map(|(f, own)| (f, own * power)));
            plain.scale.extend(part.scale.into_iter().map(|(n, own)| (n, own * *power as isize)));
        }
        Ok(Cow::Owned(plain))
    }

    /// All coefficients of the numerator, of which the last may be a hidden zero.
    pub(crate) fn expanded(&self) -> Result<Vec<Real>> {
        self.numerator_in_x()?.product_of_factors()
    }

    fn product_of_factors(&self) -> Result<Vec<Real>> {
        let integers = self.integer_part()?;
        let scale = self.scale_value();
        let mut product: Vec<Real> = integers.into_iter().map(|a| &scale * a).collect();
        let mut budget = MAX_REAL_PRODUCTS;
        for (factor, power) in self.factors.iter().filter(|(f, _)| !matches!(f, Factor::Integer(_)))
        {
            let f = factor.coefficients()?;
            if f.is_empty() {
                return Ok(f);
            }
            for _ in 0..*power {
                budget = budget.checked_sub(product.len()).ok_or_else(too_large)?;
                product = real_product(&product, &f, &mut budget)?;
            }
        }
        Ok(product)
    }
}
