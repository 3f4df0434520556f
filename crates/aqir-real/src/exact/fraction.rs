//! Whether an algebraic constant is a fraction.

use aqir_core::{Bits, Error, Limits, RBig, UBig};
use aqir_words::with_default_floats;

use super::price::Price;
use crate::expression::Real;

/// Denominators of this many bits are tried before the field is priced.
const FIRST_BITS: Bits = 64;
/// Continued fractions take quadratic time: some seconds for denominators of this many bits.
const MAX_DENOMINATOR_BITS: Bits = 1 << 20;

impl Real {
    /// The number as a fraction, or `None` if it is irrational. It must be algebraic.
    #[doc(hidden)]
    pub fn find_rational(&self, limits: &Limits) -> Result<Option<RBig>, Error> {
        with_default_floats(|| {
            if let Some(value) = self.fraction_within(FIRST_BITS, limits)? {
                return Ok(Some(value));
            }
            let price = Price::of(self, limits)?;
            let most = limits.max_bits().unwrap_or(MAX_DENOMINATOR_BITS);
            let gap = price.gap.filter(|&gap| gap <= most);
            let (mut bits, last) = (FIRST_BITS, gap.map_or(most.min(1 << 16) / 4, |gap| gap + 1));
            while bits < last {
                bits = last.min(8 * bits);
                if let Some(value) = self.fraction_within(bits, limits)? {
                    return Ok(Some(value));
                }
            }
            gap.map(|_| None).ok_or_else(|| {
                price.unpaid(format!("whether `{self:#.60}` is rational"), 2 * bits, limits)
            })
        })
    }

    /// The number, if it is a fraction whose denominator is below `2^bits`.
    fn fraction_within(&self, bits: Bits, limits: &Limits) -> Result<Option<RBig>, Error> {
        // Two bits would do to single the fraction out. The others spare most exact tests.
        let places = 2 * bits + 32;
        let ball = self.enclose(places, limits)?;
        let (point, unit) = (ball.mid.to_fixed(places), UBig::ONE << places as usize);
        let (above, below) = aqir_exact::convergent(&point, &unit, bits as usize, limits)?;
        let is_near = (&point * &below - &above * &unit).into_parts().1 <= 2u8 * &below;
        let Some(value) = is_near.then(|| RBig::from_parts(above, below)) else { return Ok(None) };
        Ok((self - Self::from(value.clone())).vanishes(limits)?.then_some(value))
    }
}
