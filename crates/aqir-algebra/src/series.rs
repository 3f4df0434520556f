//! The classical families of polynomials, and series in them, with exact coefficients.

use aqir_core::IBig;
use aqir_real::Real;

use crate::basis::Basis;
use crate::budget::{Budget, checked_degree};
use crate::error::{Error, Result};
use crate::fraction::log2;
use crate::number::Number;
use crate::polynomial::Polynomial;

/// A basis on a domain, which is mapped onto the basis's own interval: [0, 1] for Laguerre and
/// Bernstein, and [-1, 1] for the others.
#[derive(Clone, Debug)]
pub struct Series {
    /// The polynomials that the weights belong to.
    pub basis: Basis,
    /// `None` is the basis's own interval.
    pub domain: Option<[Real; 2]>,
}

impl Series {
    pub fn sum(self, weights: Vec<Number>, budget: &mut Budget) -> Result<Polynomial> {
        let window = self.basis.window();
        let domain = self.domain.map(|ends| ends.map(|end| Number::real(end, 1)));
        self.basis.series(weights, [domain.unwrap_or_else(|| window.clone()), window], budget)
    }
}

/// A fraction of two small integers.
type Ratio = (i64, i64);

#[doc(hidden)]
impl Basis {
    /// The interval onto which a series maps its domain, unless it is given another.
    pub fn window(self) -> [Number; 2] {
        let starts_at_zero = matches!(self, Self::Laguerre | Self::Bernstein);
        [if starts_at_zero { Number::ZERO } else { -Number::ONE }, Number::ONE]
    }

    /// A multiple of the denominators in the members up to `last`.
    fn denominator(self, last: usize) -> IBig {
        match self {
            Self::Legendre => IBig::ONE << last,
            Self::Laguerre => crate::number::factorial(last).into(),
            _ => IBig::ONE,
        }
    }

    /// The leading coefficient of member `n + 1` over that of member `n`.
    fn next_lead(self, n: i64, last: i64) -> Ratio {
        match self {
            Self::ChebyshevT if n == 0 => (1, 1),
            Self::ChebyshevT | Self::ChebyshevU | Self::Hermite => (2, 1),
            Self::Power | Self::HermiteE => (1, 1),
            Self::Legendre => (2 * n + 1, n + 1),
            Self::Laguerre => (-1, n + 1),
            Self::Bernstein => (n - last, n + 1),
        }
    }

    /// In member `n`, the term `k + 1` from the top over the term `k`, whose power is `p`.
    fn next_term(self, n: i64, k: i64, p: i64) -> Ratio {
        let falling = -p * (p - 1);
        match self {
            Self::Power => (0, 1),
            Self::ChebyshevT => (falling, 4 * (k + 1) * (n - k - 1).max(1)),
            Self::ChebyshevU => (falling, 4 * (k + 1) * (n - k).max(1)),
            Self::Legendre => (falling, 2 * (k + 1) * (2 * (n - k) - 1)),
            Self::Hermite => (falling, 4 * (k + 1)),
            Self::HermiteE => (falling, 2 * (k + 1)),
            Self::Laguerre => (-p * p, k + 1),
            Self::Bernstein => (n - p, k + 1),
        }
    }

    /// About the bits in a coefficient of the members up to `last`, times their denominator.
    fn height(self, last: usize) -> f64 {
        let (n, log) = (last as f64, (last as f64 + 1.0).log2());
        match self {
            Self::Power => 0.0,
            Self::ChebyshevT | Self::ChebyshevU => 1.3 * n,
            Self::Bernstein => 1.6 * n,
            Self::Legendre => 2.3 * n,
            Self::Hermite | Self::HermiteE => n * log / 2.0,
            Self::Laguerre => n * log,
        }
    }

    /// Member `n`. Only Bernstein's polynomials depend on `last`, which is at least `n`.
    pub fn member(self, n: usize, last: usize, budget: &mut Budget) -> Result<Polynomial> {
        self.sum(&Polynomial([(n, Number::ONE)].into()), last, budget)
    }

    /// The sum of the members up to `last`, each times the coefficient of `weights` at its index.
    pub fn sum(self, weights: &Polynomial, last: usize, budget: &mut Budget) -> Result<Polynomial> {
        if self == Self::Power {
            return Ok(weights.clone());
        }
        checked_degree(last)?;
        let Some((integers, common)) = weights.to_integers(budget)? else {
            return weights.0.iter().try_fold(Polynomial::default(), |sum, (&n, weight)| {
                let member = self.member(n, last, budget)?;
                sum.add(member.mul(&weight.clone().into(), budget)?, budget)
            });
        };
        let longest = integers.iter().map(log2).fold(0.0, f64::max);
        let words = (self.height(last) + longest) as usize / 64 + 1;
        budget.afford(last * words)?;
        // The steps work in place, so they are charged for their time only.
        let steps = weights.0.keys().map(|&n| if self == Self::Bernstein { last - n } else { n });
        budget.spend((last + steps.sum::<usize>()) * (words / 32 + 1) / 2)?;
        let denominator = self.denominator(last);
        let sum = self.integer_sum(&integers, last, denominator.clone(), budget)?;
        let share = Number::from(denominator * common).inverse(budget)?;
        let divided = sum.into_iter().map(|c| Number::from(c).mul(&share, budget));
        Polynomial::from_coefficients(divided.collect::<Result<_>>()?)
    }

    /// The sum times `denominator`. Every quotient here is a coefficient, so it is exact.
    fn integer_sum(
        self,
        weights: &[IBig],
        last: usize,
        denominator: IBig,
        budget: &Budget,
    ) -> Result<Vec<IBig>> {
        let is_bernstein = self == Self::Bernstein;
        let step = if is_bernstein || self == Self::Laguerre { 1 } else { 2 };
        let scaled = |value: IBig, (above, below): Ratio| value * above / below;
        let mut sum = vec![IBig::ZERO; last + 1];
        let mut lead = if is_bernstein && last % 2 == 1 { -denominator } else { denominator };
        for (n, weight) in weights.iter().enumerate() {
            if last > 64 {
                budget.check()?;
            }
            let mut term = weight * &lead;
            let powers = (0..=if is_bernstein { last } else { n }).rev().step_by(step);
            for (k, power) in powers.enumerate() {
                if term.is_zero() {
                    break;
                }
                sum[power] += &term;
                term = scaled(term, self.next_term(n as i64, k as i64, power as i64));
            }
            lead = scaled(lead, self.next_lead(n as i64, last as i64));
        }
        Ok(sum)
    }

    /// The series with these weights, in the variable that maps `domain` linearly onto `window`.
    pub fn series(
        self,
        weights: Vec<Number>,
        [[from, to], [low, high]]: [[Number; 2]; 2],
        budget: &mut Budget,
    ) -> Result<Polynomial> {
        let last = weights.len().saturating_sub(1);
        let sum = self.sum(&Polynomial::from_coefficients(weights)?, last, budget)?;
        let (width, height) = (to.add(&-from.clone(), budget)?, high.add(&-low.clone(), budget)?);
        if width.is_zero() || height.is_zero() {
            return Err(Error::EqualEnds);
        }
        let slope = height.mul(&width.inverse(budget)?, budget)?;
        let offset = low.add(&-slope.mul(&from, budget)?, budget)?;
        sum.compose(&Polynomial::from_coefficients(vec![offset, slope])?, budget)
    }
}
