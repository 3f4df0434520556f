//! Rounded roots, and the ranges in which they are sought.

use core::cmp::Ordering;
use core::fmt;
use core::ops::{Bound, Deref, RangeBounds};

use crate::lanes::Lanes;
use crate::list::List;

/// A real root, rounded to an `f64`.
#[derive(Clone, Copy)]
pub struct Root {
    value: f64,
    /// Four times the multiplicity, plus 0, 1 or 2 as the true root is below, at or above `value`.
    /// With just two fields, a root is passed in registers.
    tag: usize,
}

impl Root {
    /// `side` is how the true root compares with `value`.
    #[doc(hidden)]
    #[inline]
    pub const fn new(value: f64, side: Ordering, multiplicity: usize) -> Self {
        Self { value, tag: 4 * multiplicity + (side as isize + 1) as usize }
    }

    /// The nearest `f64`, with ties to even; infinite if the root is too large for one.
    #[inline]
    pub const fn value(&self) -> f64 {
        self.value
    }

    /// How many times the root is repeated: 1 for a simple root. The polynomial changes sign there
    /// if this is odd.
    #[inline]
    pub const fn multiplicity(&self) -> usize {
        self.tag / 4
    }

    /// The root rounded down and rounded up. The two are equal if the root is exactly an `f64`.
    /// Otherwise they are neighbours, and one of them is the [`value`](Self::value).
    #[inline]
    pub const fn interval(&self) -> (f64, f64) {
        match self.tag % 4 {
            0 => (self.value.next_down(), self.value),
            1 => (self.value, self.value),
            _ => (self.value, self.value.next_up()),
        }
    }

    /// The same root of a power of the polynomial.
    pub(crate) fn repeated(self, times: usize) -> Self {
        Self { tag: self.tag + 4 * self.multiplicity() * (times - 1), ..self }
    }

    #[cfg_attr(optimized, inline(always))]
    fn is_above(&self, number: f64, or_equal: bool) -> bool {
        (self.value > number)
            | ((self.value == number) & (self.tag % 4 + usize::from(or_equal) > 1))
    }
}

/// Roots are equal if their values, intervals and multiplicities are. Distinct roots can be.
impl PartialEq for Root {
    fn eq(&self, other: &Self) -> bool {
        self.value.to_bits() == other.value.to_bits() && self.tag == other.tag
    }
}

impl Eq for Root {}

impl fmt::Debug for Root {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Root")
            .field("value", &self.value)
            .field("multiplicity", &self.multiplicity())
            .field("interval", &self.interval())
            .finish()
    }
}

/// Distinct real roots in ascending order. It derefs to a slice, and holds up to 24 roots without
/// allocating.
#[derive(Clone)]
pub struct Roots(pub(crate) List<Root>);

impl Roots {
    #[doc(hidden)]
    #[inline]
    pub fn empty() -> Self {
        Self(List::new(Root { value: 0.0, tag: 0 }))
    }

    #[doc(hidden)]
    #[inline]
    pub fn push(&mut self, root: Root) {
        self.0.push_if(true, root);
    }

    /// Adds a root that is exactly `value` in its place, if it is repeated at all and is in range.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn insert(&mut self, value: f64, multiplicity: usize, range: &Range) {
        let root = Root::new(value, Ordering::Equal, multiplicity);
        if multiplicity > 0 && range.contains(&root) {
            self.insert_exact(root);
        }
    }

    fn insert_exact(&mut self, root: Root) {
        self.0.insert(self.partition_point(|other| !other.is_above(root.value, false)), root);
    }
}

impl Deref for Roots {
    type Target = [Root];

    #[inline]
    fn deref(&self) -> &[Root] {
        &self.0
    }
}

impl<'a> IntoIterator for &'a Roots {
    type Item = &'a Root;
    type IntoIter = core::slice::Iter<'a, Root>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for Roots {
    type Item = Root;
    type IntoIter = IntoIter;

    #[inline]
    fn into_iter(self) -> IntoIter {
        IntoIter { places: 0..self.len(), roots: self }
    }
}

impl PartialEq for Roots {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Roots {}

impl fmt::Debug for Roots {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(out)
    }
}

/// The iterator that consumes [`Roots`].
#[derive(Clone, Debug)]
pub struct IntoIter {
    roots: Roots,
    places: core::ops::Range<usize>,
}

impl Iterator for IntoIter {
    type Item = Root;

    #[inline]
    fn next(&mut self) -> Option<Root> {
        self.places.next().map(|place| self.roots[place])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.places.size_hint()
    }
}

impl DoubleEndedIterator for IntoIter {
    fn next_back(&mut self) -> Option<Root> {
        self.places.next_back().map(|place| self.roots[place])
    }
}

impl ExactSizeIterator for IntoIter {}

/// Where roots are sought. An end that is not bounded is infinite.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    /// The lower end.
    pub low: f64,
    /// The upper end.
    pub high: f64,
    includes_low: bool,
    includes_high: bool,
}

impl Range {
    /// Copies the ends, and does not check them.
    #[inline]
    pub fn new(bounds: impl RangeBounds<f64>) -> Self {
        let end = |bound: Bound<&f64>, infinity| match bound {
            Bound::Included(&end) => (end, true),
            Bound::Excluded(&end) => (end, false),
            Bound::Unbounded => (infinity, false),
        };
        let (low, includes_low) = end(bounds.start_bound(), f64::NEG_INFINITY);
        let (high, includes_high) = end(bounds.end_bound(), f64::INFINITY);
        Self { low, high, includes_low, includes_high }
    }

    /// Whether the ends are in order, and are neither NaN nor the same infinity.
    #[cfg_attr(optimized, inline(always))]
    pub fn is_valid(&self) -> bool {
        self.high - self.low >= 0.0
    }

    /// The greatest magnitude in a valid range.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn reach(&self) -> f64 {
        if -self.low > self.high { -self.low } else { self.high }
    }

    /// As [`contains`](Self::contains), for finite roots at about `value + offset`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn holds<L: Lanes>(&self, value: L, offset: L) -> L {
        // An offset is less than the gap to the next float, so it counts only on an end itself.
        // Being above the greatest negative float is being at least zero.
        let floor = |is_included| L::splat(f64::from_bits(u64::from(is_included) * (1 << 63 | 1)));
        floor(self.includes_low).below(value - L::splat(self.low) + offset)
            & floor(self.includes_high).below(L::splat(self.high) - value - offset)
    }

    /// Whether the true root is in the range, whatever it was rounded to.
    #[cfg_attr(optimized, inline(always))]
    pub fn contains(&self, root: &Root) -> bool {
        root.is_above(self.low, self.includes_low) & !root.is_above(self.high, !self.includes_high)
    }
}
