//! An integer polynomial at up to eight points at once, in fixed point, with its error bound.
//!
//! The terms are taken in blocks. Within a block each coefficient meets a tabulated power of `|x|`,
//! and Horner's scheme joins the blocks. Let `Y ≥ max(1, |x|)` and `F(Y) = Σ|aᵢ|Yⁱ`. Each sum of
//! products is cut once, by less than `2^-bits`, and a product of positive numbers is never too large.
//!
//! - With the table cut to `p` bits, what stands for `|x|ⁿ` falls short by at most `(n - 1)·2^-p·Yⁿ`.
//!   That holds for `|x|`, which is exact. In a product, each factor's share is multiplied by at most
//!   the other's power of `Y`, and the cut adds at most one share. The same goes for the products of
//!   entries that Horner's scheme implies. So the table costs at most `d·2^-p·F(Y)`.
//! - Each of at most `d + 1` blocks is cut to `q` bits, and is later multiplied by at most `Y^d`.
//!
//! Exponents are unbounded, so nothing overflows or underflows.

use std::ops::Range;

use aqir_words::bundle::{Bundle, DIGIT_BITS, LANES, MOST_ROWS, Product};
use aqir_words::regroup;
use dashu_base::Sign;
use dashu_int::IBig;

use crate::limits::Limits;
use crate::number::{Bits, Magnitude};
use crate::polynomial::Coefficients;

/// A cut is off by less than two to this many of its units.
const CUT_BITS: Bits = (MOST_ROWS + 1).next_power_of_two().ilog2() as Bits;

/// The coefficients of a block take no more rows than this, which leaves the rest to a long product.
const BLOCK_ROWS: usize = 600;

/// Sets `sum` to a sum of products, to within `2^-bits`. `None` if they are too long.
#[inline]
pub(super) fn add_up(
    sum: &mut Bundle,
    products: [&[Product<'_>]; 2],
    bits: Bits,
    lanes: usize,
) -> Option<()> {
    sum.set_to_sum(products, (-bits - CUT_BITS).div_euclid(DIGIT_BITS) as isize, lanes)
}

/// One term of a block.
struct Member {
    /// The index of its power in the table.
    entry: usize,
    digits: Range<usize>,
    /// Whether it is negative, and whether its power is odd. Terms with the same two are neighbours.
    signs: (bool, bool),
}

/// The terms of `f` or of `x·f'(x)`, by blocks from the lowest up.
#[derive(Default)]
struct Blocks {
    members: Vec<Member>,
    /// Where each block's members end.
    ends: Vec<usize>,
}

/// A polynomial, laid out for the lanes.
pub(super) struct Layout {
    digits: Vec<u64>,
    /// Those of `f`, and of `x·f'(x)`.
    blocks: [Blocks; 2],
    block_length: usize,
    stride: usize,
}

/// Which of a layout's polynomials to evaluate.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Value,
    Slope,
}

impl Layout {
    /// `f` has integer coefficients. `None` if they are too long.
    pub(super) fn new(f: &Coefficients) -> Option<Self> {
        let (terms, stride) = (f.terms(), f.stride());
        let places = f.degree() / stride + 1;
        let longest = terms.iter().map(|term| term.value.mid.length()).max()? / DIGIT_BITS + 2;
        // The slope uses the same table, which makes a longer one worth its cost.
        let wanted = if places <= 8 { places } else { (2 * places).isqrt() };
        let block_length = Some(wanted.min(BLOCK_ROWS / longest as usize)).filter(|&n| n > 0)?;
        let mut digits = Vec::with_capacity(2 * terms.len() * longest as usize);
        let blocks = [false, true].map(|is_weighted| {
            let mut members = Vec::with_capacity(terms.len());
            let mut ends = vec![0; places.div_ceil(block_length)];
            for (power, value) in terms.iter().map(|term| term.integer()) {
                let ((sign, words), start) = (value.as_sign_words(), digits.len());
                match *words {
                    [word] if word >> DIGIT_BITS == 0 => digits.push(word),
                    _ => regroup(words, 64, DIGIT_BITS as usize, &mut digits),
                }
                if is_weighted {
                    multiply(&mut digits, start, power);
                }
                let (place, signs) = (power / stride, (sign == Sign::Negative, power % 2 == 1));
                members.push(Member {
                    entry: place % block_length,
                    digits: start..digits.len(),
                    signs,
                });
                ends[place / block_length] = members.len();
            }
            let mut start = 0;
            for end in &mut ends {
                *end = start.max(*end);
                members[start..*end].sort_unstable_by_key(|member| member.signs);
                start = *end;
            }
            Blocks { members, ends }
        });
        Some(Self { digits, blocks, block_length, stride })
    }
}

/// Multiplies the number in the digits from `start` on.
fn multiply(digits: &mut Vec<u64>, start: usize, factor: usize) {
    let mut carry = 0;
    for digit in &mut digits[start..] {
        let product = u128::from(*digit) * factor as u128 + carry;
        (*digit, carry) = (product as u64 & ((1 << DIGIT_BITS) - 1), product >> DIGIT_BITS);
    }
    // A degree has fewer bits than a digit.
    digits.extend((carry > 0).then_some(carry as u64));
}

/// The powers `1, y, y², …` of `y = |x|^stride`, and room to add up their multiples.
#[derive(Default)]
pub(super) struct Table {
    powers: Vec<Bundle>,
    spare: Bundle,
    lanes: usize,
}

impl Table {
    /// Starts on so many points.
    pub(super) fn reset(&mut self, layout: &Layout, lanes: usize) {
        if self.powers.is_empty() {
            self.powers.push(Bundle::default());
            self.powers[0].assign([(&IBig::ONE, 0); LANES].into_iter());
        }
        self.powers.resize_with(self.powers.len().max(layout.block_length + 1), Bundle::default);
        self.lanes = lanes;
    }

    pub(super) fn one(&self) -> &Bundle {
        &self.powers[0]
    }

    /// Tabulates the powers of the positive points `x`, to `bits` bits after the point.
    pub(super) fn fill(&mut self, layout: &Layout, x: &Bundle, bits: Bits) -> Option<()> {
        let Self { powers, spare, lanes } = self;
        let y = &mut powers[1];
        y.copy(x);
        for bit in (0..layout.stride.ilog2()).rev() {
            add_up(spare, [&[y.times(y)], &[]], bits, *lanes)?;
            if layout.stride >> bit & 1 == 1 {
                add_up(y, [&[spare.times(x)], &[]], bits, *lanes)?;
            } else {
                std::mem::swap(y, spare);
            }
        }
        // A single block awaits no power.
        let last = layout.block_length - usize::from(layout.blocks[0].ends.len() == 1);
        for power in 2..=last {
            let (lower, rest) = powers.split_at_mut(power);
            add_up(&mut rest[0], [&[lower[power - 1].times(&lower[1])], &[]], bits, *lanes)?;
        }
        Some(())
    }

    /// Sets `total` to a part's value at the points, each negated if its bit of `flips` is set. Each
    /// block is cut to `bits` bits after the point.
    pub(super) fn evaluate(
        &mut self,
        (layout, part): (&Layout, Part),
        flips: u8,
        bits: Bits,
        total: &mut Bundle,
        limits: &Limits,
    ) -> Option<()> {
        let Self { powers, spare, lanes } = self;
        let Blocks { members, ends } = &layout.blocks[part as usize];
        let product = |Member { entry, digits, signs: (is_negative, is_odd) }: &Member| {
            let term = powers[*entry].times_shared(&layout.digits[digits.clone()]);
            term.negated(u8::from(*is_negative).wrapping_neg() ^ if *is_odd { flips } else { 0 })
        };
        let products: Vec<_> = members.iter().map(product).collect();
        for (block, &end) in ends.iter().enumerate().rev() {
            let terms = &products[block.checked_sub(1).map_or(0, |lower| ends[lower])..end];
            if block + 1 == ends.len() {
                add_up(total, [terms, &[]], bits, *lanes)?;
            } else {
                add_up(spare, [&[total.times(&powers[layout.block_length])], terms], bits, *lanes)?;
                std::mem::swap(total, spare);
            }
            if block % 16 == 15 {
                limits.check().ok()?;
            }
        }
        Some(())
    }
}

/// What the error bound needs to know of one point: bounds on `F(Y)` and on `Y^d`.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub(super) majorant: Magnitude,
    pub(super) power: Magnitude,
}

impl Sizes {
    /// For every point no larger than `reach`.
    pub(super) fn new(f: &Coefficients, reach: Magnitude) -> Self {
        let y = reach.max(Magnitude::ONE);
        Self { majorant: f.majorant(y), power: y.pow(f.degree()) }
    }

    /// A bound on the error of a part, with the table and the blocks cut to so many bits. The slope's
    /// coefficients are at most d times as large.
    pub(super) fn error(self, degree: usize, part: Part, [table, blocks]: [Bits; 2]) -> Magnitude {
        let d = Magnitude::from_count(degree);
        let weight = if matches!(part, Part::Slope) { d } else { Magnitude::ONE };
        (d * weight * self.majorant).scale(-table)
            + (Magnitude::from_count(degree + 1) * self.power).scale(-blocks)
    }
}
