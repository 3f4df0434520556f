//! The two triangular schemes: the Taylor shift and de Casteljau's subdivision.
//!
//! In both, an output is a sum over the paths through the triangle, each an input times positive
//! weights. If each path is off by a share of at most `g ≤ 2^-10`, from rounding and from the
//! weights' radii, then the output is off by at most the same sum over `g·|mid| + (1 + g)·radius`.
//! So the radii start as `1.01·(g·|mid| + radius)`, which also covers their own rounding, and run
//! through the same loop as the midpoints.
//!
//! Shares whose sum is at most 2^-10 compound to less than 1.001 times that sum.

use aqir_core::{Limits, Unable};
use aqir_words::vectorized;

use crate::ball::{FloatBall, TINY, U};

const MOST_SHARE: f64 = 1.0 / 1024.0;

/// Each midpoint, followed by its radius as described above. `TINY` covers an underflow here.
fn interleave(row: &[FloatBall], share: f64) -> Vec<f64> {
    let mut pairs = Vec::with_capacity(2 * row.len());
    for x in row {
        pairs.extend([x.mid, (x.mid.abs() * share + x.radius) * 1.01 + TINY]);
    }
    pairs
}

/// An overflow anywhere leaves an infinity or NaN in each output that depends on it.
fn gather(pairs: &[f64], underflow: f64) -> Result<Vec<FloatBall>, Unable> {
    let mut row = Vec::with_capacity(pairs.len() / 2);
    for pair in pairs.chunks_exact(2) {
        row.push(FloatBall::finite(pair[0], pair[1] + underflow)?);
    }
    Ok(row)
}

/// A path has fewer than `n` additions, and sums of floats do not underflow.
pub(crate) fn taylor_shift(
    p: &[FloatBall],
    count: usize,
    limits: &Limits,
) -> Result<Vec<FloatBall>, Unable> {
    let share = 1.001 * p.len() as f64 * U;
    let mut pairs = interleave(p, share);
    for start in (0..p.len().saturating_sub(1)).rev() {
        if start % 256 == 255 {
            limits.check()?;
            // There is no use in going on after an overflow.
            gather(&pairs[2 * start..2 * p.len().min(start + count)], 0.0)?;
        }
        let part = &mut pairs[2 * start..2 * p.len().min(start + count + 1)];
        for i in 0..part.len() - 2 {
            part[i] += part[i + 2];
        }
    }
    gather(&pairs[..2 * count], 0.0)
}

/// `None` unless the weights are positive, accurate and sum to about 1 or less.
///
/// A path has fewer than `n` steps, each with two roundings and one weight. The weights magnify an
/// underflow by less than 2, so `n` rows of them stay far below `TINY`.
pub(crate) fn subdivide(
    row: &[FloatBall],
    [u, t]: [&FloatBall; 2],
    limits: &Limits,
) -> Option<Result<[Vec<FloatBall>; 2], Unable>> {
    let n = row.len() as f64;
    let share = 1.001 * n * (2.0 * U + (u.radius / u.mid).max(t.radius / t.mid));
    let (u, t) = (u.mid, t.mid);
    if !(u > 0.0 && t > 0.0 && n * (u + t - 1.0) <= 0.25 && share <= MOST_SHARE) {
        return None;
    }
    let mut right = interleave(row, share);
    let mut left = Vec::with_capacity(right.len());
    let finished = vectorized(
        #[inline(always)]
        || {
            for length in (0..row.len()).rev() {
                if length % 256 == 255 {
                    limits.check()?;
                }
                let part = &mut right[..2 * length + 2];
                left.extend([part[0], part[1]]);
                for i in 0..part.len() - 2 {
                    part[i] = u * part[i] + t * part[i + 2];
                }
            }
            Ok(())
        },
    );
    Some(finished.and_then(|()| Ok([gather(&left, TINY)?, gather(&right, TINY)?])))
}
