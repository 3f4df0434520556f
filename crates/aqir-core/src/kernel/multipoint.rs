//! A polynomial at many points, by a product tree and a remainder tree, after Kobel and Sagraloff,
//! "Fast approximate polynomial multipoint evaluation and applications".
//!
//! The variable is scaled so that `|x| ≤ 1`, where a polynomial is bounded by the sum `‖·‖` of its
//! absolute coefficients. Coefficients are integers in units of `2^-bits`, and products of
//! polynomials are exact before they are rounded.
//!
//! The error bound is found along the way, and rests on one identity. Whatever `Q` the division
//! guesses, `F = Q·P + R + H`, where `R` and `H` are the low and high terms of `F - Q·P`. So at a
//! point `|F(x) - R(x)| ≤ ‖Q‖·|P(x)| + ‖H‖`, and `P` nearly vanishes there.

use crate::integer::multiply;
use crate::number::ceil_log2;
use crate::{Ball, Bits, Coefficients, Dyadic, IBig, Limits, Magnitude, Unable};

/// A monic polynomial that nearly vanishes at some points.
struct Node {
    product: Vec<IBig>,
    /// A bound on its absolute value at each of them.
    residual: Magnitude,
    below: Below,
}

enum Below {
    Point(usize),
    Pair(Box<[Node; 2]>),
}

struct Trees<'a> {
    bits: Bits,
    limits: &'a Limits,
}

impl Trees<'_> {
    fn units(&self, count: usize) -> Magnitude {
        Magnitude::from_count(count).scale(-self.bits)
    }

    fn norm(&self, p: &[IBig]) -> Magnitude {
        p.iter()
            .fold(Magnitude::ZERO, |sum, a| sum + Dyadic::from(a.clone()).upper())
            .scale(-self.bits)
    }

    /// The first `length` terms of `p·q`, each rounded down by less than a unit.
    fn product(&self, p: &[IBig], q: &[IBig], length: usize) -> Result<Vec<IBig>, Unable> {
        self.limits.check()?;
        let whole = multiply(&p[..p.len().min(length)], &q[..q.len().min(length)]);
        Ok(whole.into_iter().take(length).map(|a| a >> self.bits as usize).collect())
    }

    fn build(&self, points: &[Dyadic], indices: &[usize]) -> Result<Node, Unable> {
        if let [index] = *indices {
            let product = vec![-points[index].to_fixed(self.bits), IBig::ONE << self.bits as usize];
            return Ok(Node { product, residual: self.units(1), below: Below::Point(index) });
        }
        // Every other point goes to each side: spread points keep the remainders small.
        let side = |first| indices.iter().copied().skip(first).step_by(2).collect::<Vec<_>>();
        let (left, right) = (self.build(points, &side(0))?, self.build(points, &side(1))?);
        let product = self.product(&left.product, &right.product, indices.len() + 1)?;
        let inherited = (left.residual * self.norm(&right.product))
            .max(right.residual * self.norm(&left.product));
        let residual = inherited + self.units(product.len());
        Ok(Node { product, residual, below: Below::Pair(Box::new([left, right])) })
    }

    /// About the quotient of `f` by the monic `p`, by Newton's iteration on the reversed series.
    fn quotient(&self, f: &[IBig], p: &[IBig]) -> Result<Vec<IBig>, Unable> {
        let length = f.len() + 1 - p.len();
        let top = |p: &[IBig]| p.iter().rev().take(length).cloned().collect::<Vec<_>>();
        let (f, p) = (top(f), top(p));
        let mut inverse = vec![p[0].clone()];
        for halvings in (0..ceil_log2(length)).rev() {
            let (known, goal) = (inverse.len(), length.div_ceil(1 << halvings));
            let mut excess = self.product(&p, &inverse, goal)?;
            excess.resize(goal, IBig::ZERO);
            let correction = self.product(&inverse, &excess[known..], goal - known)?;
            inverse.extend(correction.into_iter().map(|a| -a));
        }
        let mut quotient = self.product(&f, &inverse, length)?;
        quotient.reverse();
        Ok(quotient)
    }

    /// Writes the values at the node's points of anything that is within `error` of `f` there.
    fn descend(
        &self,
        node: &Node,
        f: &[IBig],
        mut error: Magnitude,
        values: &mut [Ball],
    ) -> Result<(), Unable> {
        let count = node.product.len() - 1;
        let mut rest = f.to_vec();
        if f.len() > count {
            let quotient = self.quotient(f, &node.product)?;
            for (a, b) in rest.iter_mut().zip(self.product(&quotient, &node.product, f.len())?) {
                *a -= b;
            }
            error += self.norm(&quotient) * node.residual
                + self.norm(&rest[count..])
                + self.units(f.len());
            rest.truncate(count);
        }
        match &node.below {
            Below::Point(index) => {
                values[*index] = Ball::new(Dyadic::new(rest.remove(0), -self.bits), error)
            }
            Below::Pair(children) => {
                for child in children.iter() {
                    self.descend(child, &rest, error, values)?;
                }
            }
        }
        Ok(())
    }
}

/// See [`IntervalBackend::evaluate_many`](crate::IntervalBackend::evaluate_many).
pub fn evaluate_many(
    f: &Coefficients,
    points: &[Dyadic],
    bits: Bits,
    limits: &Limits,
) -> Result<Vec<Ball>, Unable> {
    let reach = points.iter().fold(Magnitude::ZERO, |reach, x| reach.max(x.upper()));
    if reach.is_zero() || f.degree() == 0 {
        let constant = f.terms().first().filter(|term| term.power == 0);
        return Ok(vec![constant.map_or(Ball::ZERO, |term| term.value.clone()); points.len()]);
    }
    let (degree, stretch) = (f.degree(), reach.ceil_log2());
    let scale = f.majorant(Magnitude::power_of_two(stretch)).ceil_log2();
    let points: Vec<_> = points.iter().map(|x| x.clone().scale(-stretch)).collect();
    let indices: Vec<_> = (0..points.len()).collect();
    let groups = points.len().div_ceil(degree + 1);
    let wanted = bits + scale - f.majorant(reach).ceil_log2();

    let given = f.uncertainty(reach);

    let mut guard = 3 * degree as Bits / 2 + 32;
    loop {
        let trees = Trees { bits: wanted + guard, limits };
        Limits::allow_storage(8 * degree, trees.bits)?;
        let mut fixed = vec![IBig::ZERO; degree + 1];
        for term in f.terms() {
            let shift = stretch * term.power as Bits - scale;
            fixed[term.power] = term.value.mid.to_fixed(trees.bits + shift);
        }
        let mut values = vec![Ball::ZERO; points.len()];
        for group in 0..groups {
            let members: Vec<_> = indices.iter().copied().skip(group).step_by(groups).collect();
            trees.descend(
                &trees.build(&points, &members)?,
                &fixed,
                trees.units(degree + 1),
                &mut values,
            )?;
        }
        let missing =
            values.iter().map(|value| value.radius.ceil_log2() + wanted).max().unwrap_or(0);
        if missing <= 0 {
            return Ok(values
                .into_iter()
                .map(|value| value.round(wanted + 1).scale(scale).widen(given))
                .collect());
        }
        guard += (missing + 16).min(guard);
    }
}
