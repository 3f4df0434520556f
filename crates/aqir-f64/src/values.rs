//! Sums over the terms `tᵢ = aᵢxⁱ`, sixteen at a time, for any size of `x` and of the coefficients.
//!
//! Mantissas and exponents are multiplied and added apart. The terms are then divided by `2^scale`,
//! the largest of their exponents, so the largest is at least 1 and none is above 2^18.
//!
//! **Error of a term.** The coefficient is off by a share of at most `4U`. Cutting `x` to 53 bits
//! costs `2U` for each power of it. The powers cost under `1.2U` each: one rounding within a block,
//! and `15U + 3U` for each block of 16. Three products join the parts. An exponent below -900 is
//! raised to that, which changes the term by under 2^-880.
//!
//! **Error of a sum.** A weight of order `j ≤ 8` costs `j` products, and summing costs one addition
//! for each block and four across lanes. In all a term is off by a share under `(3.3d + 24)·U`, and
//! `share` is 2% above that, which also covers its use on computed sums in place of exact ones.
//! With `d < 2^30`, the raised exponents add less than `2^(30 + 240 - 880) < RAISED` to any sum.

use std::convert::Infallible;

use aqir_core::kernel::Moments;
use aqir_core::{Ball, Coefficients, Dyadic, Magnitude, Term};
use aqir_words::vectorized;

use crate::ball::U;

const LANES: usize = 16;
type Lanes = [f64; LANES];

/// About 2^-598: a bound on what raising the least exponents adds to any sum.
const RAISED: f64 = 1e-180;

/// The coefficients of sixteen consecutive powers. Exponents are integers, stored as floats.
struct Block {
    index: usize,
    mantissas: Lanes,
    exponents: Lanes,
}

/// The blocks that have a term. Empty if these kernels do not suit the polynomial.
struct Image(Vec<Block>);

impl Image {
    fn new(f: &Coefficients) -> Self {
        let mut blocks: Vec<Block> = Vec::with_capacity(f.terms().len().div_ceil(LANES));
        for term in f.terms() {
            let (mantissa, exponent) = term.value.mid.abs_lower().parts();
            if !is_suitable(term) {
                return Self(Vec::new());
            }
            let (index, lane) = (term.power / LANES, term.power % LANES);
            if blocks.last().is_none_or(|block| block.index != index) {
                blocks.push(Block { index, mantissas: [0.0; LANES], exponents: [f64::MIN; LANES] });
            }
            let last = blocks.len() - 1;
            blocks[last].mantissas[lane] =
                if term.value.mid.sign().is_lt() { -mantissa } else { mantissa };
            blocks[last].exponents[lane] = exponent as f64;
        }
        Self(blocks)
    }
}

#[inline(always)]
fn lanes(value: impl Fn(usize) -> f64) -> Lanes {
    // `array::from_fn` is not always inlined, and would then miss the vector instructions.
    let mut lanes = [0.0; LANES];
    for (lane, place) in lanes.iter_mut().enumerate() {
        *place = value(lane);
    }
    lanes
}

#[inline(always)]
fn fold(mut values: Lanes, join: impl Fn(f64, f64) -> f64) -> f64 {
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            values[lane] = join(values[lane], values[lane + half]);
        }
    }
    values[0]
}

#[inline(always)]
fn total(values: Lanes) -> f64 {
    fold(values, |a, b| a + b)
}

#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The share of a sum of absolute values by which the signed sum may be off.
#[inline(always)]
fn share(degree: usize) -> f64 {
    1.02 * (3.3 * degree as f64 + 24.0) * U
}

/// Whether the argument above holds for this term, and its exponent is exact as a float.
fn is_suitable(term: &Term) -> bool {
    term.value.accuracy() >= 52 && term.value.mid.top().abs() <= 1 << 50 && term.power < 1 << 30
}

/// Whether the exponents of the powers of `x` are exact as floats. Zero has no exponent.
#[inline(always)]
fn has_short_exponents(x: &Dyadic, degree: usize) -> bool {
    !x.is_zero() && (x.top().abs() + 1).saturating_mul((degree + LANES) as i64) <= 1 << 50
}

/// The terms of one polynomial at one point.
struct Terms<'a> {
    blocks: &'a [Block],
    /// The mantissas and exponents of `x⁰` to `x¹⁵`.
    mantissas: Lanes,
    exponents: Lanes,
    /// `x¹⁶`.
    step: Magnitude,
    scale: f64,
    share: f64,
}

impl<'a> Terms<'a> {
    /// `None` for zero, and where exponents might not be exact as floats.
    #[inline(always)]
    fn new(image: &'a Image, degree: usize, x: &Dyadic) -> Option<Self> {
        let (size, exponent) = x.abs_lower().parts();
        if image.0.is_empty() || !has_short_exponents(x, degree) {
            return None;
        }
        let mut mantissas = [1.0; LANES];
        let mut power = if x.sign().is_lt() { -size } else { size };
        for known in [1, 2, 4, 8] {
            for lane in 0..known {
                mantissas[known + lane] = mantissas[lane] * power;
            }
            power *= power;
        }
        let mut terms = Self {
            blocks: &image.0,
            mantissas,
            exponents: lanes(|lane| lane as f64 * exponent as f64),
            step: Magnitude::from_f64(power).scale(16 * exponent),
            scale: 0.0,
            share: share(degree),
        };
        let mut tops = [f64::MIN; LANES];
        terms.for_each_block(
            #[inline(always)]
            |_, _, exponents| tops = lanes(|lane| larger(tops[lane], exponents[lane])),
        );
        terms.scale = fold(tops, larger);
        Some(terms)
    }

    /// Calls `visit` with each block, the mantissa of its first power, and its terms' exponents.
    #[inline(always)]
    fn for_each_block(&self, mut visit: impl FnMut(&Block, f64, Lanes)) {
        let (mut base, mut reached) = (Magnitude::ONE, 0);
        for block in self.blocks {
            match block.index - reached {
                0 => {}
                1 => base = base * self.step,
                gap => base = base * self.step.pow(gap),
            }
            reached = block.index;
            let (mantissa, exponent) = base.parts();
            let offset = exponent as f64 - self.scale;
            visit(
                block,
                mantissa,
                lanes(|lane| block.exponents[lane] + self.exponents[lane] + offset),
            );
        }
    }

    /// Calls `visit` with each block's powers and its terms over `2^scale`.
    #[inline(always)]
    fn for_each(&self, mut visit: impl FnMut(Lanes, Lanes)) {
        // Adding 2^52 moves an integer into the low bits of a float, and the shift then makes it an
        // exponent.
        const BIAS: f64 = (1u64 << 52) as f64 + 1023.0;
        self.for_each_block(
            #[inline(always)]
            |block, base, exponents| {
                let terms = lanes(|lane| {
                    let two_to =
                        f64::from_bits((larger(exponents[lane], -900.0) + BIAS).to_bits() << 52);
                    block.mantissas[lane] * self.mantissas[lane] * base * two_to
                });
                let first = (block.index * LANES) as i64 as f64;
                visit(lanes(|lane| first + lane as f64), terms);
            },
        );
    }

    /// `Σtᵢ`, `Σ|tᵢ|`, `Σi·tᵢ` and `Σi·|tᵢ|`.
    #[inline(always)]
    fn first_sums(&self) -> [f64; 4] {
        let mut sums = [[0.0; LANES]; 4];
        self.for_each(
            #[inline(always)]
            |powers, terms| {
                let weighted = lanes(|lane| powers[lane] * terms[lane]);
                sums[0] = lanes(|lane| sums[0][lane] + terms[lane]);
                sums[1] = lanes(|lane| sums[1][lane] + terms[lane].abs());
                sums[2] = lanes(|lane| sums[2][lane] + weighted[lane]);
                sums[3] = lanes(|lane| sums[3][lane] + weighted[lane].abs());
            },
        );
        [total(sums[0]), total(sums[1]), total(sums[2]), total(sums[3])]
    }

    /// A sum, where `size` is the same sum of absolute values.
    #[inline(always)]
    fn ball(&self, sum: f64, size: f64) -> Option<Ball> {
        Some(Ball::from_f64(sum, size * self.share + RAISED)?.scale(self.scale as i64))
    }

    /// An upper bound from a sum of absolute values, still over `2^scale`.
    #[inline(always)]
    fn raise(&self, size: f64) -> f64 {
        size * (1.0 + 2.0 * self.share) + RAISED
    }
}

#[inline(always)]
fn with_terms<T>(
    f: &Coefficients,
    x: &Dyadic,
    body: impl FnOnce(&Terms<'_>) -> Option<T>,
) -> Option<T> {
    let Ok(image) = f.converted(53, || Ok::<_, Infallible>(Image::new(f)));
    vectorized(
        #[inline(always)]
        || body(&Terms::new(&image, f.degree(), x)?),
    )
}

/// `f(x)` and, if wanted, `x·f'(x)`. `None` leaves them to the provided kernel.
pub(crate) fn evaluate(
    f: &Coefficients,
    x: &Dyadic,
    wants_slope: bool,
) -> Option<(Ball, Option<Ball>)> {
    with_terms(
        f,
        x,
        #[inline(always)]
        |terms| {
            let [value, size, slope, slope_size] = terms.first_sums();
            let value = terms.ball(value, size)?;
            if !wants_slope {
                return Some((value, None));
            }
            // Beside a far larger constant term, the slope would drown in `RAISED`.
            (slope_size * U > RAISED).then_some((value, Some(terms.ball(slope, slope_size)?)))
        },
    )
}

/// Enough above the eighth root of `x` to cover the rounding of `x`, and of each product by it.
#[inline(always)]
fn eighth_root(x: f64) -> f64 {
    // Each root halves the error before it, so those two roundings and the four here lose under 4U.
    x.sqrt().sqrt().sqrt() * (1.0 + 6.0 * U)
}

/// The moments at `x`. `None` leaves them to the provided kernel.
pub(crate) fn moments(f: &Coefficients, x: &Dyadic) -> Option<Moments> {
    with_terms(
        f,
        x,
        #[inline(always)]
        |terms| {
            let [_, size, _, slope_size] = terms.first_sums();
            let center = ((slope_size / size + 0.5) as usize).min(f.degree());
            let mut sums = [[0.0; LANES]; 9];
            terms.for_each(
                #[inline(always)]
                |powers, mut terms| {
                    for sum in &mut sums[..8] {
                        *sum = lanes(|lane| sum[lane] + terms[lane]);
                        terms = lanes(|lane| terms[lane] * (powers[lane] - center as f64));
                    }
                    sums[8] = lanes(|lane| sums[8][lane] + terms[lane].abs());
                },
            );
            let (size, eighth) = (terms.raise(size), terms.raise(total(sums[8])));
            // By Hölder's inequality, Σ|tᵢ||i - center|ʲ ≤ size·spreadʲ.
            let spread = eighth_root(eighth / size);
            let mut signed: [Ball; 8] = Default::default();
            let mut bound = size;
            for (moment, sum) in signed.iter_mut().zip(sums) {
                *moment = terms.ball(total(sum), bound)?;
                bound *= spread;
            }
            let magnitude = |sum: f64| Magnitude::from_f64(sum).scale(terms.scale as i64);
            Some(Moments::new(center, signed, magnitude(size), magnitude(eighth)))
        },
    )
}

#[cfg(test)]
mod tests;
