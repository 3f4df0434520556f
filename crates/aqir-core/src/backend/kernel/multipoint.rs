//! A polynomial at many points, by a product tree and a remainder tree, after Kobel and Sagraloff,
//! "Fast approximate polynomial multipoint evaluation and applications". The remainders are scaled,
//! as in Bernstein's "Scaled remainder trees", so that only the root divides.
//!
//! The variable is scaled so that `|x| ≤ 1`, where a polynomial is bounded by the sum `‖·‖` of its
//! absolute coefficients. Coefficients are integers in units of `2^-bits`, and products of
//! polynomials are exact before they are rounded.
//!
//! Let `R` be the reversal of f, of degree `d`, and let a node's `Q` be `Π(1 - xᵢt)` over its `n`
//! points. Its remainder is the `n` terms of the series `R/Q` up to `tᵈ`. A child's is its parent's
//! times the other child's `Q`, and a leaf's is `f(xᵢ)`.
//!
//! The error bound is found along the way. Whatever series `S` the division guesses, it is exact
//! for the polynomial whose reversal is `S·Q` up to `tᵈ`, and that is within `‖R - S·Q‖` of f.

use aqir_exact::multiply;
use dashu_int::IBig;

use crate::backend::Unable;
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, Magnitude, ceil_log2};
use crate::polynomial::Coefficients;

/// A node of the product tree. It holds `1 + t·tail`, which approximates its `Q`.
struct Node {
    tail: Vec<IBig>,
    /// A bound on the norm of `1 + t·tail`.
    norm: Magnitude,
    /// A bound on the norm of its difference from `Q`.
    error: Magnitude,
    below: Below,
}

enum Below {
    Point(usize),
    Pair(Box<[Node; 2]>),
}

/// Each with the index of its point.
type Values = Vec<(usize, Ball)>;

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
            .fold(Magnitude::ZERO, |sum, a| sum + Dyadic::from(a.clone()).abs_upper())
            .scale(-self.bits)
    }

    /// The terms of `p·q` from the power `start` and below `end`, each rounded down.
    fn product(
        &self,
        p: &[IBig],
        q: &[IBig],
        start: usize,
        end: usize,
    ) -> Result<Vec<IBig>, Unable> {
        self.limits.check()?;
        let mut whole = multiply(&p[..p.len().min(end)], &q[..q.len().min(end)]);
        whole.resize(end, IBig::ZERO);
        Ok(whole.drain(start..).map(|a| a >> self.bits as usize).collect())
    }

    fn node(&self, tail: Vec<IBig>, error: Magnitude, below: Below) -> Node {
        Node { norm: Magnitude::ONE + self.norm(&tail), tail, error, below }
    }

    /// Does both, on two threads if `threads` allows, and gives each its share of them.
    fn both<T: Send>(
        &self,
        threads: usize,
        work: impl Fn(usize, usize) -> Result<T, Unable> + Sync,
    ) -> Result<[T; 2], Unable> {
        #[cfg(feature = "parallel")]
        if threads > 1 {
            // A worker thread may be in any float mode, and the radii must not depend on that.
            let half = |side| aqir_words::with_default_floats(|| work(side, threads / 2));
            let (left, right) = rayon::join(|| half(0), || half(1));
            return Ok([left?, right?]);
        }
        Ok([work(0, threads)?, work(1, threads)?])
    }

    fn build(&self, points: &[Dyadic], indices: &[usize], threads: usize) -> Result<Node, Unable> {
        if let [index] = *indices {
            debug_assert!(points[index].abs() <= Dyadic::ONE);
            let tail = vec![-points[index].to_fixed(self.bits)];
            return Ok(self.node(tail, self.units(1), Below::Point(index)));
        }
        // Every other point goes to each side: spread points keep the norms small.
        let [left, right] = self.both(threads, |side, threads| {
            let share: Vec<_> = indices.iter().copied().skip(side).step_by(2).collect();
            self.build(points, &share, threads)
        })?;
        self.join(left, right)
    }

    /// The node for the points of both children.
    fn join(&self, left: Node, right: Node) -> Result<Node, Unable> {
        let rounded = left.tail.len() + right.tail.len() - 1;
        let mut tail = self.product(&left.tail, &right.tail, 0, rounded)?;
        tail.insert(0, IBig::ZERO);
        for child in [&left, &right] {
            tail.iter_mut().zip(&child.tail).for_each(|(a, b)| *a += b);
        }
        // For the exact L and R and their approximations l and r, L·R - l·r = (L - l)·r + (R - r)·L.
        let error =
            left.error * right.norm + right.error * (left.norm + left.error) + self.units(rounded);
        Ok(self.node(tail, error, Below::Pair(Box::new([left, right]))))
    }

    /// About `r/q` to the length of `r`, by Newton's iteration. The first term of `q` is 1.
    fn quotient(&self, r: &[IBig], q: &[IBig]) -> Result<Vec<IBig>, Unable> {
        let mut inverse = vec![q[0].clone()];
        for halvings in (0..ceil_log2(r.len())).rev() {
            let (known, goal) = (inverse.len(), r.len().div_ceil(1 << halvings));
            let excess = self.product(q, &inverse, known, goal)?;
            let correction = self.product(&inverse, &excess, 0, goal - known)?;
            inverse.extend(correction.into_iter().map(|a| -a));
        }
        self.product(r, &inverse, 0, r.len())
    }

    /// The values at the root's points, of which there are no more than terms in `reversal`.
    /// Those terms are the ones of `R`, rounded down.
    fn evaluate(&self, root: &Node, reversal: &[IBig], threads: usize) -> Result<Values, Unable> {
        let one = IBig::ONE << self.bits as usize;
        let q: Vec<_> = [&one].into_iter().chain(&root.tail).cloned().collect();
        let series = self.quotient(reversal, &q)?;
        let distance = self.distance(reversal, &series, &q, root.error)?;
        let remainder = &series[series.len() - root.tail.len()..];
        self.descend(root, remainder, [Magnitude::ZERO, distance], threads)
    }

    /// A bound on `‖R - S·Q‖` up to `tᵈ`, where `S` is `series` and `q` is within `error` of `Q`.
    fn distance(
        &self,
        reversal: &[IBig],
        series: &[IBig],
        q: &[IBig],
        error: Magnitude,
    ) -> Result<Magnitude, Unable> {
        let mut residual = self.product(series, q, 0, reversal.len())?;
        residual.iter_mut().zip(reversal).for_each(|(a, b)| *a -= b);
        // Both sides were rounded down, so each term of their difference is off by under a unit.
        Ok(self.norm(&residual) + self.units(residual.len()) + self.norm(series) * error)
    }

    /// Each term of `remainder` is within `error` of that for a polynomial within `distance` of f.
    fn descend(
        &self,
        node: &Node,
        remainder: &[IBig],
        [error, distance]: [Magnitude; 2],
        threads: usize,
    ) -> Result<Values, Unable> {
        let children = match &node.below {
            Below::Point(index) => {
                let mid = Dyadic::new(remainder[0].clone(), -self.bits);
                return Ok(vec![(*index, Ball::new(mid, error + distance))]);
            }
            Below::Pair(children) => children,
        };
        // No term of the exact remainder is larger than this.
        let size = self.norm(remainder) + error;
        let [mut left, right] = self.both(threads, |side, threads| {
            let other = &children[1 - side];
            let skipped = other.tail.len();
            let mut next =
                self.product(remainder, &other.tail, skipped - 1, remainder.len() - 1)?;
            next.iter_mut().zip(&remainder[skipped..]).for_each(|(a, b)| *a += b);
            // The parts are the remainder's error, that of the other child's Q, and the rounding.
            let error = error * other.norm + size * other.error + self.units(1);
            self.descend(&children[side], &next, [error, distance], threads)
        })?;
        left.extend(right);
        Ok(left)
    }
}

/// See [`IntervalBackend::evaluate_many`](crate::backend::IntervalBackend::evaluate_many).
pub fn evaluate_many(
    f: &Coefficients,
    points: &[Dyadic],
    bits: Bits,
    limits: &Limits,
) -> Result<Vec<Ball>, Unable> {
    let reach = points.iter().fold(Magnitude::ZERO, |reach, x| reach.max(x.abs_upper()));
    if reach.is_zero() || f.degree() == 0 {
        let constant = f.terms().first().filter(|term| term.power == 0);
        return Ok(vec![constant.map_or(Ball::ZERO, |term| term.value.clone()); points.len()]);
    }
    let (degree, stretch) = (f.degree(), reach.ceil_log2());
    let scale = f.majorant(Magnitude::power_of_two(stretch)).ceil_log2();
    let points: Vec<_> = points.iter().map(|x| x.clone().scale(-stretch)).collect();
    let groups = points.len().div_ceil(degree + 1);
    let wanted = bits + scale - f.majorant(reach).ceil_log2();
    let given = f.uncertainty(reach);

    let threads = limits.threads_for((points.len() as Bits).saturating_mul(wanted) << 5);

    // Points that are spread like Chebyshev's lose about one bit for each degree.
    let mut guard = 5 * degree as Bits / 4 + 32;
    loop {
        let trees = Trees { bits: wanted + guard, limits };
        Limits::allow_storage(8 * degree, trees.bits)?;
        let mut reversal = vec![IBig::ZERO; degree + 1];
        for term in f.terms() {
            let shift = stretch * term.power as Bits - scale;
            reversal[degree - term.power] = term.value.mid.to_fixed(trees.bits + shift);
        }
        let mut values = vec![Ball::ZERO; points.len()];
        for group in 0..groups {
            let members: Vec<_> = (group..points.len()).step_by(groups).collect();
            let root = trees.build(&points, &members, threads)?;
            for (index, value) in trees.evaluate(&root, &reversal, threads)? {
                values[index] = value;
            }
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

#[cfg(test)]
mod tests;
