//! A complete backend: two `f64` ends, each moved outward by one float after every operation.
//!
//! The hardware rounds to nearest, so the exact result lies between the rounded one's neighbours.
//! That holds among the subnormals too.

use aqir_core::{Ball, Bits, Description, Dyadic, IntervalBackend, Precision, Unable};

struct Outward;

/// The interval around these rounded results, unless one has overflowed.
fn hull<const N: usize>(results: [f64; N], bits: Bits) -> Result<[f64; 2], Unable> {
    let low = results.into_iter().fold(f64::INFINITY, f64::min).next_down();
    let high = results.into_iter().fold(f64::NEG_INFINITY, f64::max).next_up();
    if bits <= 53 && low.is_finite() && high.is_finite() { Ok([low, high]) } else { Err(Unable) }
}

impl IntervalBackend for Outward {
    type Interval = [f64; 2];

    fn describe(&self, _: Bits) -> Description {
        Description::new("outward", Precision::Relative).with_max_bits(53).with_max_exponent(1020)
    }

    fn enclose(&self, value: &Ball, bits: Bits) -> Result<[f64; 2], Unable> {
        let (mid, radius) = value.to_f64().ok_or(Unable)?;
        hull([mid - radius, mid + radius], bits)
    }

    fn to_ball(&self, x: &[f64; 2]) -> Ball {
        let [low, high] = x.map(|end| Dyadic::from_f64(end).expect("`hull` gives finite ends"));
        Ball::between(&low, &high)
    }

    fn add(&self, x: &mut [f64; 2], y: &[f64; 2], bits: Bits) -> Result<(), Unable> {
        *x = hull([x[0] + y[0], x[1] + y[1]], bits)?;
        Ok(())
    }

    fn sub(&self, x: &mut [f64; 2], y: &[f64; 2], bits: Bits) -> Result<(), Unable> {
        self.add(x, &[-y[1], -y[0]], bits)
    }

    fn mul(&self, x: &mut [f64; 2], y: &[f64; 2], bits: Bits) -> Result<(), Unable> {
        *x = hull([x[0] * y[0], x[0] * y[1], x[1] * y[0], x[1] * y[1]], bits)?;
        Ok(())
    }

    fn div(&self, x: &[f64; 2], y: &[f64; 2], bits: Bits) -> Result<Option<[f64; 2]>, Unable> {
        if y[0] <= 0.0 && y[1] >= 0.0 {
            return Ok(None);
        }
        hull([x[0] / y[0], x[0] / y[1], x[1] / y[0], x[1] / y[1]], bits).map(Some)
    }

    fn scale(&self, x: &mut [f64; 2], exponent: Bits, bits: Bits) -> Result<(), Unable> {
        // 2^exponent may be no float, but a ball can be scaled by any power.
        *x = self.enclose(&self.to_ball(x).scale(exponent), bits)?;
        Ok(())
    }
}

aqir_conformance::enrol!(outward, Outward);
