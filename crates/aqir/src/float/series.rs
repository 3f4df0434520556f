//! Series in a basis of polynomials, on a domain.

use aqir_float::{Ball, MAX_DEGREE};

use super::scalar::{Scalar, bernstein_to_powers};
use crate::error::{Error, Result};
use crate::{Basis, Polynomial, RBig};

/// Room for the coefficients of any degree that the quick routes take.
pub(super) type Terms = [Ball; MAX_DEGREE + 1];

/// What a row of weights means. The variable is mapped from the domain onto the window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Series {
    pub(super) basis: Basis,
    pub(super) domain: [f64; 2],
    pub(super) window: [f64; 2],
}

impl Series {
    pub(super) fn check(&self) -> Result<()> {
        for (name, [start, end]) in [("domain", self.domain), ("window", self.window)] {
            if !(start.is_finite() && end.is_finite()) || start == end {
                return Err(Error::invalid(format!(
                    "the {name} is from {start} to {end}, and needs two different finite ends"
                )));
            }
        }
        Ok(())
    }

    /// Whether the weights are plain coefficients.
    pub(super) fn is_plain(&self) -> bool {
        self.basis == Basis::Power && self.domain == self.window
    }

    /// The origin and the slope of the map from the window back to the domain.
    pub(super) fn map(&self) -> (Ball, Ball) {
        let ([start, end], [from, to]) = (self.domain.map(Ball::from), self.window.map(Ball::from));
        let slope = (end - start) / (to - from);
        (start - slope * from, slope)
    }

    /// The coefficients of the powers of the window's variable, unless there are too many.
    pub(super) fn powers(&self, weights: &[f64]) -> Option<Terms> {
        let zero = Ball::from(0.0);
        let (mut sum, mut before) = ([zero; MAX_DEGREE + 1], [zero; MAX_DEGREE + 1]);
        if self.basis == Basis::Bernstein {
            let terms = sum.get_mut(..weights.len())?;
            terms.iter_mut().zip(weights).for_each(|(term, &weight)| *term = weight.into());
            bernstein_to_powers(terms);
            return Some(sum);
        }
        let count = weights.iter().rposition(|&weight| weight != 0.0).map_or(0, |last| last + 1);
        sum.get(..count)?;
        // This is Clenshaw's recurrence, on polynomials.
        for (n, &weight) in weights[..count].iter().enumerate().rev() {
            let ([slope, constant, _, below], [_, _, back, next_below]) =
                (recurrence(self.basis, n as f64)?, recurrence(self.basis, n as f64 + 1.0)?);
            let quotient = |above: f64, below: f64| Ball::from(above) / Ball::from(below);
            let (slope, constant, back) =
                (quotient(slope, below), quotient(constant, below), quotient(-back, next_below));
            for power in 0..count - n {
                let raised = if power == 0 { weight.into() } else { slope * sum[power - 1] };
                before[power] = raised + constant * sum[power] + back * before[power];
            }
            std::mem::swap(&mut sum, &mut before);
        }
        Some(sum)
    }

    /// The series as an exact polynomial. The domain and the window have been checked.
    pub(super) fn polynomial(&self, weights: &[f64]) -> Result<Polynomial> {
        let ([start, end], [from, to]) = (self.domain.map(RBig::of), self.window.map(RBig::of));
        let slope = (end - &start) / (to - &from);
        // The exact solver has each basis's own window.
        let own_start =
            if matches!(self.basis, Basis::Laguerre | Basis::Bernstein) { 0 } else { -1 };
        let [low, high] = [own_start, 1].map(|t| &start + &slope * (RBig::from(t) - &from));
        Polynomial::from_series(self.basis, weights.iter().copied(), (low, high))
    }
}

/// `[a, b, c, d]` such that `d` times member `n + 1` is `at + b` times member `n`, less `c` times
/// member `n - 1`. Member 0 is always 1.
fn recurrence(basis: Basis, n: f64) -> Option<[f64; 4]> {
    Some(match basis {
        Basis::Power => [1.0, 0.0, 0.0, 1.0],
        Basis::ChebyshevT if n == 0.0 => [1.0, 0.0, 0.0, 1.0],
        Basis::ChebyshevT | Basis::ChebyshevU => [2.0, 0.0, 1.0, 1.0],
        Basis::Legendre => [2.0 * n + 1.0, 0.0, n, n + 1.0],
        Basis::Hermite => [2.0, 0.0, 2.0 * n, 1.0],
        Basis::HermiteE => [1.0, 0.0, n, 1.0],
        Basis::Laguerre => [-1.0, 2.0 * n + 1.0, n, n + 1.0],
        _ => return None,
    })
}
