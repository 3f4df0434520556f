//! Many questions about polynomials of one length.

use core::ops::Bound::Included;

use crate::roots::Range;

/// Each slice has an entry for each row, or one for all rows. Otherwise its use may panic.
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    /// The number of rows.
    pub count: usize,
    /// The polynomials, in powers, one after another.
    pub coefficients: &'a [f64],
    /// The number of coefficients in each, which is at least 1.
    pub length: usize,
    /// Whether the constant term is last.
    pub is_descending: bool,
    /// The values that the polynomials are to take.
    pub levels: &'a [f64],
    /// The lower ends of the closed ranges.
    pub lows: &'a [f64],
    /// Their upper ends.
    pub highs: &'a [f64],
    /// Whether only the least root of each row is wanted.
    pub only_the_first: bool,
}

impl<'a> Batch<'a> {
    /// The number of floats in the answer for one row.
    pub fn width(&self) -> usize {
        if self.only_the_first { 1 } else { self.length - 1 }
    }

    /// Whether all rows have one polynomial.
    pub fn is_shared(&self) -> bool {
        self.coefficients.len() == self.length
    }

    /// The coefficients, the level and the range of one row.
    #[inline]
    pub fn row(&self, row: usize) -> (&'a [f64], f64, Range) {
        let entry = |entries: &[f64]| entries[row.min(entries.len() - 1)];
        let range = Range::new((Included(entry(self.lows)), Included(entry(self.highs))));
        let start = if self.is_shared() { 0 } else { row * self.length };
        (&self.coefficients[start..start + self.length], entry(self.levels), range)
    }

    /// Where in a row the coefficient of this power is.
    #[inline]
    pub(crate) fn place(&self, power: usize) -> usize {
        if self.is_descending { self.length - 1 - power } else { power }
    }
}
