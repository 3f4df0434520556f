//! Liouville's inequality, with the heights that it needs.
//!
//! A number x ≠ 0 in a field K has `|x| ≥ 2^-([K:Q]·h(x))`, where h is the absolute logarithmic
//! Weil height. Adding the heights of operands would count a generator once for each use. So a
//! [`Size`] bounds x at each place v of K instead, by powers of `Aⱼ(v) = max(1, |aⱼ|ᵥ)` for a few
//! numbers aⱼ, the atoms. Summing over the places then counts each atom once, at its highest power.
//!
//! An atom a that is a root of a polynomial P of degree n has some unknown degree d ≤ n over the
//! field before it. Its d conjugates are roots of P and share its height, so by Landau's inequality
//! `d·h(a)` is at most the height of P in the 1-norm. We record `h(P)/n`, which may be less than
//! h(a), but only by the factor n/d by which the degree of the field is then overstated. By
//! induction over the generators, `[K:Q]·h(a)` is at most the recorded degree times the recorded
//! height, and that product is all that the inequality uses.
//!
//! All logarithms are to base 2. None is negative, so rounding is covered by raising each result.

use std::collections::BTreeSet;

use aqir_core::{RBig, UBig};
use dashu_base::{BitTest, UnsignedAbs};

use super::degree::{self, lcm};

/// A longer denominator becomes an atom, because least common multiples take quadratic time.
const MAX_DENOMINATOR_BITS: usize = 1 << 16;

/// Far more than the error of a few float operations, relative and absolute.
const SLACK: f64 = 1e-12;

/// Logarithms stop here, so that none is infinite. A gap that one of them enters is of no use.
const HUGE: f64 = 1e100;

fn raised(value: f64) -> f64 {
    (value * (1.0 + SLACK) + SLACK).min(HUGE)
}

/// `log₂ max(1, value)`, to within the slack.
fn log2(value: &UBig) -> f64 {
    let cut = value.bit_len().saturating_sub(64);
    (value >> cut).to_f64().value().max(1.0).log2() + cut as f64
}

fn merged(a: &[f64], b: &[f64], merge: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    let at = |exponents: &[f64], atom| exponents.get(atom).copied().unwrap_or(0.0);
    (0..a.len().max(b.len())).map(|atom| merge(at(a, atom), at(b, atom))).collect()
}

/// Bounds on a number x at all places. With `A = ∏ Aⱼ(v)^exponents[j]`, `|x|ᵥ ≤ 2^house · A` at the
/// infinite ones, and `|denominator·x|ᵥ ≤ A` at the finite ones.
#[derive(Clone, Debug)]
pub(super) struct Size {
    house: f64,
    denominator: UBig,
    exponents: Vec<f64>,
}

impl Size {
    /// About how many words of memory it takes.
    pub(super) fn words(&self) -> usize {
        self.exponents.len() + self.denominator.bit_len() / 64
    }
}

/// A number field, as far as its degree and the heights of its atoms go.
#[derive(Debug, Default)]
pub(super) struct Field {
    heights: Vec<f64>,
    /// Positive fractions, each with the index of a root of it.
    radicals: Vec<(RBig, UBig)>,
    /// The `n` of each `cos(2πk/n)`.
    cosines: BTreeSet<UBig>,
    /// A bound on the degree of each other generator over those before it.
    extensions: Vec<f64>,
}

impl Field {
    /// A bound on the degree over the rationals. It may be infinite.
    pub(super) fn degree(&self) -> f64 {
        degree::of_radicals(&self.radicals)
            * degree::of_cosines(self.cosines.iter())
            * self.extensions.iter().product::<f64>()
    }

    /// A `g` such that a number of this size is zero or at least `2^-g` in absolute value. If the
    /// number is a fraction, its denominator is also at most `2^g`.
    pub(super) fn gap(&self, size: &Size) -> f64 {
        // The long sums and products here have far fewer than 10^9 terms.
        self.degree() * self.height(size) * (1.0 + 1e-6) + 1.0
    }

    fn height(&self, size: &Size) -> f64 {
        let atoms = size.exponents.iter().zip(&self.heights);
        let own = raised(size.house + log2(&size.denominator));
        atoms.fold(own, |sum, (exponent, height)| raised(sum + exponent * height))
    }

    fn atom(&mut self, height: f64) -> Size {
        let mut exponents = vec![0.0; self.heights.len()];
        exponents.push(1.0);
        self.heights.push(raised(height));
        Size { house: 0.0, denominator: UBig::ONE, exponents }
    }

    /// The same bounds, with the reciprocal of the denominator as an atom.
    fn without_denominator(&mut self, size: &Size) -> Size {
        let atom = self.atom(log2(&size.denominator));
        let exponents = merged(&size.exponents, &atom.exponents, f64::max);
        Size { house: size.house, denominator: UBig::ONE, exponents }
    }

    fn shortened(&mut self, size: Size) -> Size {
        let is_long = size.denominator.bit_len() > MAX_DENOMINATOR_BITS;
        if is_long { self.without_denominator(&size) } else { size }
    }

    /// The size of a fraction.
    pub(super) fn rational(&mut self, value: &RBig) -> Size {
        let [above, below] = [&value.numerator().unsigned_abs(), value.denominator()].map(log2);
        let house = (raised(above) - below).max(0.0);
        let denominator = value.denominator().clone();
        self.shortened(Size { house, denominator, exponents: Vec::new() })
    }

    /// The size of `cos(2π·turns)`: half of an algebraic integer, with all conjugates in [-1, 1].
    pub(super) fn cosine(&mut self, turns: &RBig) -> Size {
        self.cosines.insert(turns.denominator().clone());
        Size { house: 0.0, denominator: 2u8.into(), exponents: Vec::new() }
    }

    /// The size of a sum, by the triangle inequality and the ultrametric one.
    pub(super) fn sum(&mut self, a: &Size, b: &Size) -> Size {
        let (least, most) = (a.house.min(b.house), a.house.max(b.house));
        self.shortened(Size {
            house: raised(most + (1.0 + (least - most).exp2()).log2()),
            denominator: lcm(&a.denominator, &b.denominator),
            exponents: merged(&a.exponents, &b.exponents, f64::max),
        })
    }

    /// The size of a product.
    pub(super) fn product(&mut self, a: &Size, b: &Size) -> Size {
        self.shortened(Size {
            house: raised(a.house + b.house),
            denominator: &a.denominator * &b.denominator,
            exponents: merged(&a.exponents, &b.exponents, |a, b| raised(a + b)),
        })
    }

    /// The size of a reciprocal, which has the same height.
    pub(super) fn reciprocal(&mut self, size: &Size) -> Size {
        self.atom(self.height(size))
    }

    /// The size of a power with an exponent that is not negative. If that is no integer, the
    /// caller also has to [adjoin](Self::adjoin_radical) the root.
    pub(super) fn power(&mut self, base: &Size, exponent: &RBig) -> Size {
        let whole = usize::try_from(exponent.ceil()).ok().filter(|whole| {
            whole.saturating_mul(base.denominator.bit_len()) <= MAX_DENOMINATOR_BITS
        });
        let base = if whole.is_some() { base } else { &self.without_denominator(base) };
        let factor = raised(exponent.to_f64().value());
        Size {
            house: raised(base.house * factor),
            denominator: base.denominator.pow(whole.unwrap_or(1)),
            exponents: base.exponents.iter().map(|exponent| raised(exponent * factor)).collect(),
        }
    }

    /// Adjoins the roots with these indices of one positive number, which is `fraction` if that is
    /// known. Their least common multiple is the index of a root that generates them all.
    pub(super) fn adjoin_radical(&mut self, fraction: Option<&RBig>, indices: &[UBig]) {
        let index = indices.iter().fold(UBig::ONE, |common, index| lcm(&common, index));
        match fraction {
            Some(fraction) => self.radicals.push((fraction.clone(), index)),
            None => self.extensions.push(index.to_f64().value()),
        }
    }

    /// Adjoins a root of a polynomial that is not zero, and returns its size. `coefficients` is the
    /// size of their sum, and `degree` bounds the degree of the root over the field so far.
    pub(super) fn adjoin_root(&mut self, coefficients: &Size, degree: usize) -> Size {
        self.extensions.push(degree as f64);
        let height = self.height(coefficients);
        self.atom(if height < HUGE { height / degree as f64 } else { HUGE })
    }
}
