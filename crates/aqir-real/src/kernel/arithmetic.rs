//! The four operations on balls, rounded to a relative precision.

use aqir_core::{Ball, Bits, Dyadic, Error, Limits, RBig};

#[derive(Clone, Copy)]
pub(crate) struct Kernel<'a> {
    pub(crate) precision: Bits,
    pub(crate) limits: &'a Limits,
}

/// A ball around `value` with a radius of at most `2^(1 - bits)`, on the grid of `2^-bits`.
pub(crate) fn fraction(value: &RBig, bits: Bits) -> Ball {
    let quotient = match Dyadic::from_rational(value) {
        Some(exact) => Some(exact.into()),
        None => {
            let above = Ball::exact(value.numerator().clone().into());
            above.divide(&Ball::exact(value.denominator().as_ibig().clone().into()), bits + 1)
        }
    };
    quotient.expect("a denominator is positive").round(bits)
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(precision: Bits, limits: &'a Limits) -> Self {
        Self { precision, limits }
    }

    /// The kernel with `bits` more precision.
    pub(super) fn finer(self, bits: Bits) -> Self {
        Self { precision: self.precision + bits, ..self }
    }

    /// The grid that keeps `precision` bits of the ball's largest point.
    fn grid(self, ball: &Ball) -> Bits {
        self.precision - ball.abs_upper().ceil_log2()
    }

    pub(crate) fn round(self, ball: Ball) -> Ball {
        let grid = self.grid(&ball);
        if ball.mid.is_zero() { Ball::new(Dyadic::ZERO, ball.radius) } else { ball.round(grid) }
    }

    pub(crate) fn round_borrowed(self, ball: &Ball) -> Ball {
        ball.rounded(self.grid(ball))
    }

    /// Rounds first, so that terms of very different sizes make no long midpoint.
    pub(crate) fn add(self, a: &Ball, b: &Ball) -> Ball {
        let grid = self.grid(a).min(self.grid(b));
        &a.rounded(grid) + &b.rounded(grid)
    }

    pub(crate) fn sub(self, a: &Ball, b: &Ball) -> Ball {
        self.add(a, &-b.clone())
    }

    pub(crate) fn mul(self, a: &Ball, b: &Ball) -> Ball {
        self.round(a * b)
    }

    /// For divisors that are far from zero at any working precision.
    pub(super) fn div(self, a: &Ball, b: &Ball) -> Result<Ball, Error> {
        let (a, b) = (self.round_borrowed(a), self.round_borrowed(b));
        a.divide_relative(&b, self.precision).ok_or(self.exhausted())
    }

    /// The error for a step that the working precision is too low to justify.
    pub(super) fn exhausted(self) -> Error {
        Error::Precision { limit: self.precision }
    }
}
