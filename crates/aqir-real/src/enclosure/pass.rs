//! One pass of ball arithmetic over an expression, at a fixed relative precision.

use std::cmp::Ordering;

use aqir_core::{Ball, Bits, Dyadic, Error, Limits, Magnitude};
use dashu_base::{BitTest, UnsignedAbs};

use crate::expression::{Form, Function, Operator, Real};
use crate::kernel::{Kernel, MAX_DIRECT_POWER, fraction};

/// Values stay within `2^±MAX_EXPONENT`, so that no exponent overflows in a direct power.
pub(crate) const MAX_EXPONENT: Bits = 1 << 36;
/// The most bits before the point of an angle, by default. Each costs a bit of π.
const MAX_ANGLE_BITS: Bits = 1 << 17;
/// A longer square root is the square of a fourth root, because that comes from Newton's iteration
/// on fast products, and heeds the deadline.
const MAX_SQUARE_ROOT_BITS: Bits = 1 << 18;
/// About how many products a transcendental function costs.
const FUNCTION_COST: Bits = 64;

/// Why a pass has no result.
pub(crate) enum Stop {
    /// More precision may settle this question. So may knowing whether this number is zero.
    Unsure(String, Option<Real>),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

fn invalid<T>(message: String) -> Result<T, Stop> {
    Err(Error::Invalid(message).into())
}

fn too_large<T>(node: &Real) -> Result<T, Stop> {
    invalid(format!("`{node:#.60}` is too large: constants must stay below 2^(2^36)"))
}

fn too_wide<T>(node: &Real) -> Result<T, Stop> {
    Err(Stop::Unsure(format!("the size of `{node:#.60}`"), None))
}

pub(crate) struct Pass<'a> {
    kernel: Kernel<'a>,
    /// The work so far, in products.
    pub(crate) cost: Bits,
}

impl<'a> Pass<'a> {
    pub(crate) fn new(precision: Bits, limits: &'a Limits) -> Self {
        Self { kernel: Kernel::new(precision, limits), cost: 0 }
    }

    pub(crate) fn run(&mut self, root: &Real) -> Result<Ball, Stop> {
        let precision = self.kernel.precision;
        let mut pending = vec![(root, false)];
        let mut values: Vec<Ball> = Vec::new();
        while let Some((node, operands_ready)) = pending.pop() {
            let operands = node.form().operands();
            // With the deeper operand first, a long chain holds few values at a time.
            let swapped = matches!(operands, [left, right] if right.depth() > left.depth());
            if !operands_ready {
                if let Some((ball, _)) = node.cached().filter(|(_, held)| *held >= precision) {
                    values.push(self.kernel.round_borrowed(&ball));
                    continue;
                }
                pending.push((node, true));
                let start = pending.len();
                pending.extend(operands.iter().map(|operand| (operand, false)));
                if !swapped {
                    pending[start..].reverse();
                }
                continue;
            }
            self.kernel.limits.check()?;
            let start = values.len() - operands.len();
            if swapped {
                values[start..].reverse();
            }
            let ball = in_range(node, self.apply(node, &values[start..])?)?;
            values.truncate(start);
            // The partial sums of a long sum are cheap to repeat and dear to keep.
            let cheap = matches!(
                node.form(),
                Form::Rational(_) | Form::Binary(Operator::Add | Operator::Multiply, _)
            );
            if !cheap || pending.is_empty() || node.is_shared() && node.depth() > 0 {
                node.remember(&ball, precision);
            }
            values.push(ball);
        }
        Ok(values.swap_remove(0))
    }

    fn apply(&mut self, node: &Real, balls: &[Ball]) -> Result<Ball, Stop> {
        let kernel = self.kernel;
        self.cost += 1;
        Ok(match node.form() {
            Form::Rational(value) => {
                let top =
                    value.numerator().bit_len() as Bits - value.denominator().bit_len() as Bits;
                kernel.round(fraction(value, kernel.precision - top))
            }
            Form::Pi => kernel.pi()?,
            Form::Oracle(oracle) => self.consult(node, oracle(kernel.precision))?,
            Form::Root(root) => {
                self.cost += root.equation.term_count() as Bits;
                kernel.round(root.enclose(kernel.precision, kernel.limits)?)
            }
            Form::Binary(Operator::Add, _) => kernel.add(&balls[0], &balls[1]),
            Form::Binary(Operator::Multiply, _) => kernel.mul(&balls[0], &balls[1]),
            Form::Binary(Operator::Power, [base, exponent]) => {
                self.power(node, (base, &balls[0]), (exponent, &balls[1]))?
            }
            Form::Unary(function, [argument]) => {
                self.cost += FUNCTION_COST;
                let x = &balls[0];
                let is_zero = x.abs_upper().is_zero();
                match function {
                    Function::Exp | Function::Cos if is_zero => Ball::ONE,
                    Function::Sin | Function::Atan if is_zero => Ball::ZERO,
                    Function::Exp => self.exp(node, x)?,
                    Function::Ln => kernel.ln(positive(node, argument, x)?)?,
                    Function::Sin => self.sin_cos(argument, x)?.0,
                    Function::Cos => self.sin_cos(argument, x)?.1,
                    Function::Atan => kernel.atan(x)?,
                }
            }
        })
    }

    fn consult(&self, node: &Real, answer: Dyadic) -> Result<Ball, Stop> {
        if !answer.is_zero() && answer.exponent() > MAX_EXPONENT {
            return too_large(node);
        }
        let bits = self.kernel.precision;
        let ball = self.kernel.round(Ball::new(answer, Magnitude::power_of_two(-bits)).round(bits));
        if let Some((earlier, _)) = node.cached()
            && !self.kernel.sub(&ball, &earlier).abs_lower().is_zero()
        {
            return invalid(format!("an oracle's answer for {bits} bits contradicts another"));
        }
        Ok(ball)
    }

    fn exp(&self, node: &Real, x: &Ball) -> Result<Ball, Stop> {
        let beyond_range = x.abs_lower() > Magnitude::from_f64(MAX_EXPONENT as f64);
        match x.mid.sign() {
            Ordering::Greater if beyond_range => too_large(node),
            // e^x < 2^x for negative x.
            Ordering::Less if beyond_range => Ok(negligible()),
            _ if x.radius > Magnitude::ONE => too_wide(node),
            _ => Ok(self.kernel.exp(x)?),
        }
    }

    fn sin_cos(&self, angle: &Real, x: &Ball) -> Result<(Ball, Ball), Stop> {
        let limit = self.kernel.limits.max_bits().unwrap_or(MAX_ANGLE_BITS);
        if x.abs_lower().ceil_log2() > limit {
            return Err(Error::Precision { limit }.into());
        }
        if x.radius > Magnitude::ONE || x.mid.top() > self.kernel.precision {
            return too_wide(angle);
        }
        Ok(self.kernel.sin_cos_with(x, |Kernel { precision, limits }| {
            Real::pi().enclose(precision, &limits.clone().with_max_bits(precision + 1024))
        })?)
    }

    fn power(
        &mut self,
        node: &Real,
        (base, x): (&Real, &Ball),
        (exponent, y): (&Real, &Ball),
    ) -> Result<Ball, Stop> {
        let kernel = self.kernel;
        let divides = y.sign() == Some(Ordering::Less);
        match x.sign() {
            Some(Ordering::Equal) if divides => {
                return invalid(format!("division by zero: the divisor is `{base:#.60}`"));
            }
            Some(Ordering::Equal) if y.sign() == Some(Ordering::Greater) => return Ok(Ball::ZERO),
            Some(Ordering::Equal) if y.sign().is_none() => {
                let question = format!("the sign of the exponent in `{node:#.60}`");
                return Err(Stop::Unsure(question, Some(exponent.clone())));
            }
            _ if y.sign() == Some(Ordering::Equal) => return Ok(Ball::ONE),
            _ => {}
        }
        let unsure = || {
            Stop::Unsure(format!("whether the divisor `{base:#.60}` is zero"), Some(base.clone()))
        };
        let exponent = exponent.as_rational();
        let direct = |n| usize::try_from(n).ok().filter(|&n| n <= MAX_DIRECT_POWER);
        if let Some(exponent) = exponent
            && let Some(count) = direct(exponent.numerator().unsigned_abs())
            && let Some(degree) = direct(exponent.denominator().clone())
        {
            self.cost += Bits::from(count.ilog2() + 4 * degree.ilog2()) + 2;
            let root = match degree {
                1 => x,
                2 if kernel.precision > MAX_SQUARE_ROOT_BITS => {
                    &kernel.power(&kernel.root(positive(node, base, x)?, 4)?, 2)?
                }
                _ => &kernel.root(positive(node, base, x)?, degree)?,
            };
            if !divides {
                return Ok(kernel.power(root, count)?);
            }
            let inverse = Ball::ONE.divide_relative(root, kernel.precision).ok_or_else(unsure)?;
            return Ok(kernel.power(&inverse, count)?);
        }
        self.cost += 2 * FUNCTION_COST;
        let integer = exponent.filter(|exponent| exponent.is_int() && x.mid.sign().is_lt());
        let size = if integer.is_some() { &-x.clone() } else { x };
        let power = self.exp(node, &kernel.mul(y, &kernel.ln(positive(node, base, size)?)?))?;
        Ok(if integer.is_some_and(|n| n.numerator().bit(0)) { -power } else { power })
    }
}

/// The enclosure of an argument that must be positive.
fn positive<'a>(node: &Real, argument: &Real, x: &'a Ball) -> Result<&'a Ball, Stop> {
    match x.sign() {
        Some(Ordering::Greater) if !x.abs_lower().is_zero() => Ok(x),
        Some(Ordering::Equal) => {
            invalid(format!("`{node:#.60}` has no value: its argument is zero"))
        }
        Some(Ordering::Less) => {
            invalid(format!("`{node:#.60}` is not real: `{argument:#.60}` is negative"))
        }
        _ => Err(Stop::Unsure(
            format!("whether `{argument:#.60}` is positive in `{node:#.60}`"),
            Some(argument.clone()),
        )),
    }
}

/// Holds every number that is too small to represent.
fn negligible() -> Ball {
    Ball::new(Dyadic::ZERO, Magnitude::power_of_two(-MAX_EXPONENT))
}

fn in_range(node: &Real, ball: Ball) -> Result<Ball, Stop> {
    let size = ball.abs_upper();
    if ball.abs_lower().ceil_log2() > MAX_EXPONENT {
        too_large(node)
    } else if size.ceil_log2() > MAX_EXPONENT {
        too_wide(node)
    } else if size.is_zero() {
        Ok(Ball::ZERO)
    } else if size.ceil_log2() < -MAX_EXPONENT {
        Ok(negligible())
    } else {
        Ok(ball)
    }
}
