//! Integer powers and roots.

use aqir_core::radical::kth_root;
use aqir_core::{Ball, Dyadic, Error, Magnitude};
use dashu_base::SquareRootRem;
use dashu_base::UnsignedAbs;

use super::arithmetic::Kernel;

/// Larger exponents and degrees go through the logarithm.
pub(crate) const MAX_DIRECT_POWER: usize = 1 << 20;

impl Kernel<'_> {
    /// `x^count`, for a count from 1 to [`MAX_DIRECT_POWER`].
    pub(crate) fn power(self, x: &Ball, count: usize) -> Result<Ball, Error> {
        let mut value = x.clone();
        for bit in (0..count.ilog2()).rev() {
            self.limits.check()?;
            value = self.mul(&value, &value);
            if count >> bit & 1 == 1 {
                value = self.mul(&value, x);
            }
        }
        Ok(value)
    }

    /// The `degree`th root of a positive ball, for a degree from 2 to [`MAX_DIRECT_POWER`].
    pub(crate) fn root(self, x: &Ball, degree: usize) -> Result<Ball, Error> {
        if x.abs_lower().is_zero() {
            return Err(self.exhausted());
        }
        let value = if degree == 2 {
            self.sqrt(&x.mid)
        } else {
            let ratio = [&x.mid.clone().into(), &Ball::ONE];
            self.round(kth_root(ratio, degree, self.precision + 8, None, self.limits)?)
        };
        // For u > 0, u^(1/n) lies between 1 and u. So the root has no more relative error than x.
        let spread = value.abs_upper() * (x.radius / x.mid.abs_lower());
        Ok(value.widen(spread))
    }

    fn sqrt(self, x: &Dyadic) -> Ball {
        let bits = self.precision - x.top() / 2;
        let (root, remainder) = x.to_fixed(2 * bits).unsigned_abs().sqrt_rem();
        // ⌊√⌊y⌋⌋ = ⌊√y⌋, which is within 1 of √y.
        let exact = remainder.is_zero() && x.fits(2 * bits);
        let radius = if exact { Magnitude::ZERO } else { Magnitude::power_of_two(-bits) };
        Ball::new(Dyadic::new(root.into(), -bits).trimmed(), radius)
    }
}
