//! Powers of a point, as words. `B` stands for 2^64.

use aqir_core::{Bits, Dyadic, Limits, Unable};
use aqir_words::add_product;

/// The non-negative number `words · B^exponent`. Its top word is not zero.
#[derive(Clone, Debug, Default)]
pub(crate) struct Long {
    pub(crate) words: Vec<u64>,
    pub(crate) exponent: isize,
}

impl Long {
    /// `|x|`, cut to at most `length` words.
    fn cut(x: &Dyadic, length: usize) -> Self {
        let exponent = (x.exponent() >> 6).max(((x.top() + 63) >> 6) - length as Bits);
        let words = x.abs().to_fixed(-64 * exponent).as_sign_words().1.to_vec();
        Self { words, exponent: exponent as isize }.without_low_zeros()
    }

    fn without_low_zeros(mut self) -> Self {
        let zeros = self.words.iter().take_while(|&&word| word == 0).count();
        self.words.drain(..zeros);
        self.exponent += zeros as isize;
        self
    }

    #[inline]
    pub(crate) fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }

    /// The product, cut to at most `length` words, of which at least `length - 2` are whole.
    fn times(&self, other: &Self, length: usize) -> Self {
        let whole = self.words.len() + other.words.len();
        let cut = whole.saturating_sub(length);
        let mut words = vec![0; whole - cut];
        add_product(&mut words, &self.words, &other.words, -(cut as isize), false);
        let mut product = Self { words, exponent: self.exponent + other.exponent + cut as isize };
        product.trim();
        product
    }
}

/// `y, y², …, y^block` for `y = |x|^stride`.
///
/// Cutting `x`, and each product, falls short by a share of at most `ε = (2·length + 4)·B^(2 -
/// length)`, and never overshoots. So any product of entries that stands for `|x|ⁱ` falls short by a
/// share of at most `2i·ε`.
pub(crate) struct Powers {
    pub(crate) table: Vec<Long>,
    /// No entry has more words.
    pub(crate) length: usize,
    /// `log₂|x| ≤ log_whole + log_fraction / 2^doublings`.
    log_whole: Bits,
    log_fraction: Bits,
    doublings: u32,
}

impl Powers {
    /// The first power of a table whose `ε` is at most `2^-bits`, for a polynomial of this degree.
    pub(crate) fn new(x: &Dyadic, stride: usize, degree: usize, bits: Bits) -> Self {
        // The length is below bits + 8, so this many more bits cover the factor 2·length + 4.
        let length = (bits + Bits::from((2 * bits + 20).ilog2()) + 64) as usize / 64 + 2;
        let base = Long::cut(x, length);
        let mut y: Option<Long> = None;
        for bit in (0..stride.ilog2()).rev() {
            let root = y.as_ref().unwrap_or(&base);
            let square = root.times(root, length);
            y = Some(if stride >> bit & 1 == 1 { square.times(&base, length) } else { square });
        }
        let doublings = (2 * degree + 1).ilog2();
        let log = (0..doublings).fold(x.upper(), |power, _| power * power).ceil_log2();
        let (log_whole, log_fraction) = (log >> doublings, log & ((1 << doublings) - 1));
        Self { table: vec![y.unwrap_or(base)], length, log_whole, log_fraction, doublings }
    }

    /// Extends the table to `y^block`.
    pub(crate) fn extend(&mut self, block: usize, limits: &Limits) -> Result<(), Unable> {
        for power in self.table.len() + 1..=block {
            limits.check()?;
            // Squares are cheaper than products, and y is often the shortest entry.
            let [left, right] = if power % 2 == 0 { [power / 2; 2] } else { [power - 1, 1] };
            self.table.push(self.table[left - 1].times(&self.table[right - 1], self.length));
        }
        Ok(())
    }

    /// An `e` with `|x|^power ≤ 2^e`, at most 2 above the least.
    #[inline]
    pub(crate) fn log_bound(&self, power: usize) -> Bits {
        power as Bits * self.log_whole + ((power as Bits * self.log_fraction) >> self.doublings) + 1
    }
}
