//! Rows that are solved together, laid out in columns.

use super::batch::Batch;
use crate::arithmetic::two_sum;
use crate::lanes::Wide;
use crate::polynomial::{CAPACITY, MAX_DEGREE, constant_dominates};

pub(crate) const ROWS: usize = 64;

/// A set of a block's rows, with one bit for each.
pub(crate) type RowSet = u64;

/// The rows in a set, in order.
#[inline]
pub(crate) fn members(mut rows: RowSet) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let row = (rows != 0).then_some(rows.trailing_zeros() as usize % ROWS);
        rows &= rows.wrapping_sub(1);
        row
    })
}

/// The part of a set that is in the vector at row `at`, as a mask's bits.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn part<V: Wide>(rows: RowSet, at: usize) -> u32 {
    (rows >> at) as u32 & (u32::MAX >> (32 - V::WIDTH))
}

/// One float for each row.
pub(crate) type Column = [f64; ROWS];

/// The alignment keeps every vector within one line of the cache.
#[repr(C, align(64))]
pub(crate) struct Block {
    /// The coefficients up to `degree`, with the level taken from the constant term.
    pub(crate) terms: [Column; CAPACITY],
    /// What that subtraction lost.
    pub(crate) rest: Column,
    pub(crate) levels: Column,
    pub(crate) lows: Column,
    pub(crate) highs: Column,
    /// In the first `slots` columns, each row's roots and NaNs, in any order. Some may be out of range.
    pub(crate) roots: [Column; MAX_DEGREE],
    pub(crate) slots: usize,
    pub(crate) degree: usize,
}

impl Block {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new() -> Self {
        let zeros = [0.0; ROWS];
        let (terms, roots) = ([zeros; CAPACITY], [zeros; MAX_DEGREE]);
        let (rest, levels, lows, highs) = (zeros, zeros, zeros, zeros);
        Self { terms, rest, levels, lows, highs, roots, slots: 0, degree: 0 }
    }

    /// Takes `count` rows from `start`, and says which are fit for lanes: those with a valid range,
    /// unless the highest degree is 0 or too high. Blocks have to be loaded in order.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn load<V: Wide>(
        &mut self,
        batch: &Batch<'_>,
        start: usize,
        count: usize,
    ) -> RowSet {
        let ends = [(&mut self.lows, batch.lows), (&mut self.highs, batch.highs)];
        for (column, entries) in ends.into_iter().chain([(&mut self.levels, batch.levels)]) {
            match *entries {
                [entry] if start == 0 => column.fill(entry),
                [_] => {}
                _ if count == ROWS => column.copy_from_slice(&entries[start..start + ROWS]),
                _ => column[..count].copy_from_slice(&entries[start..start + count]),
            }
        }
        self.slots = 0;
        if !self.load_terms(batch, start, count) {
            return 0;
        }
        // Without levels, the rests stay zero.
        for at in (0..if batch.levels == [0.0] { 0 } else { ROWS }).step_by(V::WIDTH) {
            let minus_level = V::load(&self.levels[at..]) ^ V::splat(-0.0);
            let (constant, rest) = two_sum(V::load(&self.terms[0][at..]), minus_level);
            // If the sum overflows on the way, the rest is NaN, and this spoils the constant too.
            (constant + rest.times(0.0)).store(&mut self.terms[0][at..]);
            rest.store(&mut self.rest[at..]);
        }
        let mut valid = 0;
        for at in (0..ROWS).step_by(V::WIDTH) {
            let is_valid = V::load(&self.lows[at..]).below(V::load(&self.highs[at..]));
            valid |= RowSet::from(is_valid.bits()) << at;
        }
        valid & RowSet::MAX >> (ROWS - count)
    }

    #[cfg_attr(optimized, inline(always))]
    fn load_terms(&mut self, batch: &Batch<'_>, start: usize, count: usize) -> bool {
        let length = batch.length;
        if batch.is_shared() && start > 0 {
            self.terms[0].fill(batch.coefficients[batch.place(0)]);
            return (1..CAPACITY).contains(&self.degree);
        }
        let rows = &batch.coefficients[start * length..];
        let rows = if batch.is_shared() { rows } else { &rows[..count * length] };
        let is_used =
            |&power: &usize| rows[batch.place(power)..].iter().step_by(length).any(|&a| a != 0.0);
        self.degree = (0..length).rfind(is_used).unwrap_or(0);
        match (rows.len() == ROWS * length, length) {
            _ if !(1..CAPACITY).contains(&self.degree) => return false,
            (true, 3) => self.transpose::<3>(rows, batch.is_descending),
            (true, 4) => self.transpose::<4>(rows, batch.is_descending),
            (true, 5) => self.transpose::<5>(rows, batch.is_descending),
            _ => {
                for (power, column) in self.terms[..=self.degree].iter_mut().enumerate() {
                    let (place, last) = (batch.place(power), rows.len() - length);
                    for (row, term) in column.iter_mut().enumerate() {
                        *term = rows[(row * length).min(last) + place];
                    }
                }
            }
        }
        true
    }

    /// With the length known, the compiler does this by shuffles.
    #[cfg_attr(optimized, inline(always))]
    fn transpose<const N: usize>(&mut self, rows: &[f64], is_descending: bool) {
        let rows = &rows[..ROWS * N];
        if is_descending {
            (0..ROWS).for_each(|row| {
                (0..N).for_each(|i| self.terms[N - 1 - i][row] = rows[row * N + i])
            });
        } else {
            (0..ROWS).for_each(|row| (0..N).for_each(|i| self.terms[i][row] = rows[row * N + i]));
        }
    }

    /// The terms of the vector of rows from `at`, and the constants' low parts.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn polynomials<V: Wide, const N: usize>(&self, at: usize) -> ([V; N], V) {
        let mut terms = [V::splat(0.0); N];
        for (term, column) in terms.iter_mut().zip(&self.terms) {
            *term = V::load(&column[at..]);
        }
        (terms, V::load(&self.rest[at..]))
    }

    /// The rows whose constant term outweighs the others throughout the range, so that no root is there.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn screen<V: Wide>(&self) -> RowSet {
        let mut screened = 0;
        for at in (0..ROWS).step_by(V::WIDTH) {
            let reach = V::load(&self.lows[at..]).abs().max(V::load(&self.highs[at..]).abs());
            screened |= RowSet::from(
                constant_dominates(
                    self.degree,
                    #[cfg_attr(optimized, inline(always))]
                    |power: usize| V::load(&self.terms[power][at..]),
                    reach,
                )
                .bits(),
            ) << at;
        }
        screened
    }

    /// Makes room for this many roots in each row.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn reserve(&mut self, slots: usize) {
        while self.slots < slots {
            self.roots[self.slots].fill(f64::NAN);
            self.slots += 1;
        }
    }

    /// Puts each row's roots in range in ascending order before its NaNs, and says which rows have a
    /// root that rounds to an end. Rounding keeps order, so all others are on the side that they seem.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn arrange<V: Wide>(&mut self) -> RowSet {
        let (mut on_an_end, infinity) = (0, V::splat(f64::INFINITY));
        let roots = &mut self.roots[..self.slots];
        for at in (0..ROWS).step_by(V::WIDTH) {
            let (low, high) = (V::load(&self.lows[at..]), V::load(&self.highs[at..]));
            let mut is_on_an_end = V::splat(0.0);
            for slot in 0..roots.len() {
                let root = V::load(&roots[slot][at..]);
                is_on_an_end = is_on_an_end | root.equals(low) | root.equals(high);
                let mut largest = (low.below(root) & root.below(high)).select(root, infinity);
                for column in &mut roots[..slot] {
                    let other = V::load(&column[at..]);
                    other.min(largest).store(&mut column[at..]);
                    largest = other.max(largest);
                }
                largest.store(&mut roots[slot][at..]);
            }
            for column in roots.iter_mut() {
                let root = V::load(&column[at..]);
                root.below(infinity).select(root, V::splat(f64::NAN)).store(&mut column[at..]);
            }
            on_an_end |= RowSet::from(is_on_an_end.bits()) << at;
        }
        on_an_end
    }

    /// Writes the arranged roots in rows of this width, which is not zero.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn write(&self, out: &mut [f64], width: usize) {
        match (out.len() == ROWS * width && self.slots >= width, width) {
            (true, 1) => self.write_all::<1>(out),
            (true, 2) => self.write_all::<2>(out),
            (true, 3) => self.write_all::<3>(out),
            (true, 4) => self.write_all::<4>(out),
            _ => {
                out.fill(f64::NAN);
                for (slot, column) in self.roots[..self.slots.min(width)].iter().enumerate() {
                    out[slot..].iter_mut().step_by(width).zip(column).for_each(|(to, &x)| *to = x);
                }
            }
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn write_all<const N: usize>(&self, out: &mut [f64]) {
        let out = &mut out[..ROWS * N];
        (0..ROWS)
            .for_each(|row| (0..N).for_each(|slot| out[row * N + slot] = self.roots[slot][row]));
    }
}
