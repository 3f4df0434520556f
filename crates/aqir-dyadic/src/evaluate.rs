//! A dense polynomial at one point, by rectangular splitting on word slices.
//!
//! The terms are taken in blocks. Within a block each coefficient meets a tabulated power, which
//! is cheap when the coefficient is short. Horner's scheme joins the blocks. With blocks of one
//! term it is all that is left, which is best when the point is shorter than the coefficients.

use aqir_core::{Ball, Bits, Coefficients, Dyadic, Limits, Magnitude, Term, Unable};
use aqir_words::{add_product, add_shifted, negate};

use crate::horner::{horner, is_subtracted, signed, words};
use crate::powers::{Long, Powers};

/// Below this many words of precision, a table saves too little. Timed with aqir_timer at degree 100
/// and 1,000 bits, values from 4 to 12 are within the noise of each other, and 24 is slower.
const TABLE_WORDS: usize = 8;

fn ceil_log2(n: usize) -> Bits {
    n.next_power_of_two().ilog2().into()
}

/// Whether reaching each term by repeated squaring takes fewer long products.
pub(crate) fn is_sparse(f: &Coefficients, bits: Bits) -> bool {
    let (places, terms) = (f.degree() / f.stride() + 1, f.terms().len());
    let dense_cost = if bits < 64 * TABLE_WORDS as Bits { places / 6 } else { 3 * places.isqrt() };
    terms == 0 || 2 * terms < places && terms * (1 + (places / terms).ilog2() as usize) < dense_cost
}

fn block_length(f: &Coefficients, powers: &Powers, has_slope: bool) -> usize {
    let places = f.degree() / f.stride() + 1;
    let typical = f.terms().get(f.terms().len() / 2).map_or(0, |term| words(term).len());
    if powers.length < TABLE_WORDS || 2 * powers.table[0].words.len() <= 3 * typical + 3 {
        return 1;
    }
    // The slope shares the table, so a longer one pays.
    (if has_slope { 3 * places / 2 } else { places }).isqrt()
}

/// `f(x)` and, if asked for, `x·f'(x)`. The point is not zero.
pub(crate) fn evaluate(
    f: &Coefficients,
    x: &Dyadic,
    bits: Bits,
    slope_bits: Option<Bits>,
    limits: &Limits,
) -> Result<(Ball, Option<Ball>), Unable> {
    let most = bits.max(slope_bits.unwrap_or(0));
    let guard = 3 + ceil_log2(f.degree()) + ceil_log2(f.terms().len());
    let mut powers = Powers::new(x, f.stride(), f.degree(), most + guard);
    powers.extend(block_length(f, &powers, slope_bits.is_some()), limits)?;
    let mut sum = Sum {
        powers: &powers,
        stride: f.stride(),
        flips: x.sign().is_lt(),
        limits,
        total: Long::default(),
        spare: Vec::new(),
    };
    let value = sum.of(f, bits)?;
    Ok((value, slope_bits.map(|bits| sum.of(f.weighted(), bits)).transpose()?))
}

struct Sum<'a> {
    powers: &'a Powers,
    stride: usize,
    /// Whether `x` is negative, so that odd terms change sign.
    flips: bool,
    limits: &'a Limits,
    total: Long,
    spare: Vec<u64>,
}

impl Sum<'_> {
    /// `Σ aᵢxⁱ`.
    ///
    /// Let `2^T` bound every term. There are two sources of error besides the coefficients' radii,
    /// each at most `2^(T - bits - 2)`:
    ///
    /// - The table. Each of `n` terms is short by a share of at most `2d·ε`, and `evaluate` chose
    ///   `ε ≤ 2^-(bits + 3) / (d·n)`.
    /// - Cuts. There is one for each term and each block, and it loses under `2·length + 4` units.
    ///   A block's unit is chosen so that, times the power of `|x|` that the block still awaits,
    ///   it is at most `2^floor`. The table never overshoots, so it magnifies no cut further. A
    ///   term below `2^floor` that is left out counts as its cut.
    ///
    /// Exponents are unbounded, so nothing overflows or underflows.
    fn of(&mut self, f: &Coefficients, bits: Bits) -> Result<Ball, Unable> {
        let (powers, mut terms) = (self.powers, f.terms());
        let log_size = |term: &Term| term.size.ceil_log2() + powers.log_bound(term.power);
        let Some(top) = terms.iter().map(log_size).max() else { return Ok(Ball::ZERO) };
        let mut radius = Magnitude::power_of_two(top - bits - 1);
        for term in if f.is_exact() { &[] } else { terms } {
            radius += term.value.radius.scale(powers.log_bound(term.power));
        }
        let places = terms[terms.len() - 1].power / self.stride + 1;
        let floor = top - bits - 2 - ceil_log2(2 * places * (2 * powers.length + 4));
        while let [rest @ .., last] = terms
            && log_size(last) <= floor
        {
            terms = rest;
        }

        let mid = match &powers.table[..] {
            [y] if y.words.len() == 1 => horner::<1>(terms, powers, self.stride, self.flips, floor),
            [y] if y.words.len() == 2 => horner::<2>(terms, powers, self.stride, self.flips, floor),
            [y] if y.words.len() == 3 => horner::<3>(terms, powers, self.stride, self.flips, floor),
            _ => self.by_blocks(terms, floor)?,
        };
        Ok(Ball::new(mid, radius))
    }

    fn by_blocks(&mut self, mut terms: &[Term], floor: Bits) -> Result<Dyadic, Unable> {
        let powers = self.powers;
        let span = powers.table.len() * self.stride;
        self.total.words.clear();
        let mut negative = false;
        for block in (0..=terms[terms.len() - 1].power / span).rev() {
            if powers.length > 64 {
                self.limits.check()?;
            }
            let start = block * span;
            let (rest, members) = terms
                .split_at(terms.iter().rposition(|term| term.power < start).map_or(0, |i| i + 1));
            terms = rest;
            negative ^= self.step(
                members,
                start,
                negative,
                ((floor - powers.log_bound(start)) >> 6) as isize,
            );
        }
        Ok(signed(negative, &self.total.words, self.total.exponent))
    }

    /// `total ← total·y^block + members`, in units of `B^unit` or, where that is exact, larger ones.
    /// The total's sign is kept apart: it is `negative`, and the result tells whether it changed.
    #[inline]
    fn step(&mut self, members: &[Term], start: usize, negative: bool, unit: isize) -> bool {
        let table = &self.powers.table;
        let giant = &table[table.len() - 1];
        // Most strides are 1 or 2, and a division would cost as much as a short product.
        let stride = self.stride;
        let place =
            |offset: usize| if stride <= 2 { offset >> (stride - 1) } else { offset / stride };
        let tabulated =
            |term: &Term| (term.power > start).then(|| &table[place(term.power - start) - 1]);
        // The lowest word of a term's product, and the one above its highest.
        let extent = |term: &Term| {
            let (exponent, length) =
                tabulated(term).map_or((0, 0), |power| (power.exponent, power.words.len()));
            let low = (term.value.mid.exponent() >> 6) as isize + exponent;
            (low, low + (words(term).len() + length) as isize)
        };
        let carried = self.total.exponent + giant.exponent;
        let (mut low, mut high) = match self.total.words.len() {
            0 => (isize::MAX, isize::MIN),
            length => (carried, carried + (length + giant.words.len()) as isize),
        };
        for (term_low, term_high) in members.iter().map(extent) {
            (low, high) = (low.min(term_low), high.max(term_high));
        }
        if high <= unit {
            self.total.words.clear();
            return false;
        }
        let unit = unit.max(low);
        // One more word holds the carries and the sign.
        self.spare.clear();
        self.spare.resize((high - unit) as usize + 1, 0);
        add_product(&mut self.spare, &self.total.words, &giant.words, carried - unit, false);
        for term in members {
            let subtract = negative ^ is_subtracted(term, self.flips);
            let shift = extent(term).0 - unit;
            match tabulated(term) {
                Some(power) => {
                    add_product(&mut self.spare, &power.words, words(term), shift, subtract)
                }
                None => add_shifted(&mut self.spare, words(term), shift, subtract),
            }
        }
        let changed = self.spare[self.spare.len() - 1] >> 63 == 1;
        if changed {
            negate(&mut self.spare);
        }
        std::mem::swap(&mut self.total.words, &mut self.spare);
        self.total.exponent = unit;
        self.total.trim();
        changed
    }
}
