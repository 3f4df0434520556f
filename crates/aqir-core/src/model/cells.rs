//! Cutting a model into cells on which it keeps its sign or is monotone, by Taylor forms in floats.
//!
//! **Rounding.** A Taylor coefficient is a sum over paths, each with at most one conversion, `n`
//! products and `n` sums, for `n` terms. So it is off by at most `(2n + 1)·2^-53` times the same
//! coefficient of the majorant `P(t) = Σ|pₖ|tᵏ`. Summed over a cell within [-1, 1], that is the
//! same share of `P(1)` for a value, and of `P'(1)` for a slope.
//!
//! **Range.** The coefficients are integers below 2^126, and there are fewer than 2^26. So nothing
//! overflows, and underflows add up to far less than `MARGIN` adds to the error, which is at least 1.

use aqir_words::vectorized;

/// A cell is split into this many, which are tested side by side.
const LANES: usize = 8;

/// The Taylor terms that are computed. The rest is bounded through the majorant.
const TERMS: usize = 8;

/// Cells are split down to the radius `2^-CELL_BITS`. Beyond that, halving the model gains more.
/// Callers rely on every end being a multiple of that radius, so the splits must reach it exactly.
pub(super) const CELL_BITS: u32 = 12;
const _: () = assert!(LANES.is_power_of_two() && CELL_BITS.is_multiple_of(LANES.ilog2()));
const LEAST_RADIUS: f64 = 1.0 / (1 << CELL_BITS) as f64;

/// This covers the rounding in sums of positive numbers, and the higher orders of the share above.
const MARGIN: f64 = 1.0 + 1.0 / (1 << 20) as f64;

/// A closed cell on which the function's slope is not zero.
#[derive(Debug)]
pub(super) struct Monotone {
    pub(super) ends: [f64; 2],
    pub(super) rises: bool,
    /// At most the slope's absolute value anywhere in the cell, but for one rounding.
    pub(super) least_slope: f64,
    /// Where a root may be, and about the slope there. Hints only.
    pub(super) guess: f64,
    pub(super) slope: f64,
}

/// What holds on a closed cell.
#[derive(Debug)]
pub(super) enum Cell {
    /// The function has the sign of this value, which it takes near the middle.
    Signed(f64),
    Monotone(Monotone),
    Unknown,
}

/// A function on [-1, 1], as floats show it.
pub(super) struct Forms {
    coefficients: Vec<f64>,
    /// How far a Taylor polynomial can be off, apart from its remainder, and how far its slope.
    noise: [f64; 2],
    /// At least the first Taylor coefficient that is left out, anywhere.
    remainder: f64,
}

/// The first `N` Taylor coefficients at each of the points.
#[inline(always)]
fn expand<const N: usize, const M: usize>(
    coefficients: impl DoubleEndedIterator<Item = f64>,
    points: [f64; M],
) -> [[f64; M]; N] {
    let mut sums = [[0.0; M]; N];
    for coefficient in coefficients.rev() {
        let mut addend = [coefficient; M];
        for sum in &mut sums {
            let old = *sum;
            for lane in 0..M {
                sum[lane] = old[lane] * points[lane] + addend[lane];
            }
            addend = old;
        }
    }
    sums
}

/// A few Newton steps on a Taylor polynomial. Returns where they end, and the slope there.
fn guess_root(taylor: &[f64; TERMS], radius: f64) -> (f64, f64) {
    (0..4).fold((0.0, 0.0), |(s, _), _| {
        let [[value], [slope]] = expand(taylor.iter().copied(), [s]);
        ((s - value / slope).clamp(-radius, radius), slope)
    })
}

impl Forms {
    /// The function differs from `short` by a polynomial of at most this degree, whose coefficients'
    /// absolute values sum to at most `error`. That bounds the slope of the difference too.
    pub(super) fn new(short: &[i128], error: f64, degree: usize) -> Self {
        let coefficients: Vec<f64> = short.iter().map(|&c| c as f64).collect();
        let majorant: [_; TERMS + 1] = expand(coefficients.iter().map(|c| c.abs()), [1.0]);
        let share = (coefficients.len() + 1) as f64 * f64::EPSILON;
        let noise =
            [share * majorant[0][0] + error, share * majorant[1][0] + error * degree as f64];
        Self { coefficients, noise, remainder: majorant[TERMS][0] }
    }

    /// Calls `visit` with cells that cover the interval, from left to right, and with their upper
    /// ends. Stops when that returns `None`.
    pub(super) fn cover(
        &self,
        center: f64,
        radius: f64,
        visit: &mut impl FnMut(Cell, f64) -> Option<()>,
    ) -> Option<()> {
        let radius = radius / LANES as f64;
        // These are short binary fractions, so they are exact.
        let centers: [f64; LANES] =
            std::array::from_fn(|lane| center + radius * ((2 * lane + 1) as f64 - LANES as f64));
        let sums: [_; TERMS] = vectorized(
            #[inline(always)]
            || expand(self.coefficients.iter().copied(), centers),
        );
        for (lane, center) in centers.into_iter().enumerate() {
            match self.test(&std::array::from_fn(|order| sums[order][lane]), center, radius) {
                Some(cell) => visit(cell, center + radius)?,
                None => self.cover(center, radius, visit)?,
            }
        }
        Some(())
    }

    /// Bounds on how far the function and its slope are from the first two Taylor coefficients.
    #[inline]
    fn spread(&self, taylor: &[f64; TERMS], radius: f64) -> [f64; 2] {
        let (mut value, mut slope) = (self.remainder, TERMS as f64 * self.remainder);
        for order in (2..TERMS).rev() {
            value = value * radius + taylor[order].abs();
            slope = slope * radius + order as f64 * taylor[order].abs();
        }
        let value = (value * radius + taylor[1].abs()) * radius;
        [(value + self.noise[0]) * MARGIN, (slope * radius + self.noise[1]) * MARGIN]
    }

    /// `None` if smaller cells may show more.
    #[inline]
    fn test(&self, taylor: &[f64; TERMS], center: f64, radius: f64) -> Option<Cell> {
        let [value_spread, slope_spread] = self.spread(taylor, radius);
        let least_slope = taylor[1].abs() - slope_spread;
        if taylor[0].abs() > value_spread {
            Some(Cell::Signed(taylor[0]))
        } else if least_slope > 0.0 {
            let (offset, slope) = guess_root(taylor, radius);
            Some(Cell::Monotone(Monotone {
                ends: [center - radius, center + radius],
                rises: taylor[1] > 0.0,
                least_slope,
                guess: center + offset,
                slope,
            }))
        } else {
            (radius <= LEAST_RADIUS || value_spread <= 2.0 * self.noise[0]).then_some(Cell::Unknown)
        }
    }
}

#[cfg(test)]
mod tests;
