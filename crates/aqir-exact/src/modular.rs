//! Polynomials modulo a prime below 2^30. They have no zero leading coefficient; zero is empty.

use dashu_base::Sign;

use crate::{IBig, Stopped, Watch};

pub type Residues = Vec<u32>;

/// The integers modulo a prime.
#[derive(Clone, Copy, Debug)]
pub struct Field(pub u32);

/// A divisor with under one term in this many places is quicker term by term than by vectors, which
/// hold sixteen residues.
const SPARSE_SHARE: usize = 16;

/// A row of a division or a step of Euclid's algorithm asks the watch if it is longer than this.
const WATCHED_LENGTH: usize = 1000;

/// A long number is reduced in blocks of this many words.
const BLOCK_WORDS: usize = 32;

pub(crate) fn trim(mut f: Residues) -> Residues {
    f.truncate(f.iter().rposition(|&a| a != 0).map_or(0, |top| top + 1));
    f
}

/// `value` modulo `modulus`, from 0 up.
pub fn remainder(value: &IBig, modulus: u64) -> u64 {
    let lowest = |value: &IBig| value.as_sign_words().1.first().copied().unwrap_or(0);
    let size = match value.as_sign_words().1 {
        [] | [_] => lowest(value) % modulus,
        _ => lowest(&(value % IBig::from(modulus))),
    };
    if value.sign() == Sign::Negative && size != 0 { modulus - size } else { size }
}

impl Field {
    #[inline(always)]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        (u64::from(a) * u64::from(b) % u64::from(self.0)) as u32
    }

    #[inline(always)]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.0))
    }

    /// The inverse of a residue that is not zero, by Euclid's algorithm.
    pub fn inverse(self, a: u32) -> u32 {
        let (mut older, mut newer) = ((self.0, 0i64), (a, 1i64));
        while newer.0 > 1 {
            let quotient = older.0 / newer.0;
            (older, newer) = (newer, (older.0 % newer.0, older.1 - i64::from(quotient) * newer.1));
        }
        newer.1.rem_euclid(self.0.into()) as u32
    }

    pub fn residue(self, value: &IBig) -> u32 {
        remainder(value, self.0.into()) as u32
    }

    /// The image of `f`, unless its degree drops.
    pub fn image(self, f: &[IBig]) -> Option<Residues> {
        Some(self.residues(f)).filter(|image| image.last().is_some_and(|&lead| lead != 0))
    }

    /// Each number's residue. They share the powers of `2^64`, so a word costs one product.
    pub(crate) fn residues(self, numbers: &[IBig]) -> Vec<u32> {
        let modulus = u64::from(self.0);
        let longest = numbers.iter().map(|a| a.as_sign_words().1.len()).max().unwrap_or(0);
        if longest <= 1 {
            return numbers.iter().map(|a| self.residue(a)).collect();
        }
        let (base, mut powers) = ((u64::MAX % modulus + 1) % modulus, [1; BLOCK_WORDS + 1]);
        for i in 0..longest.min(BLOCK_WORDS) {
            powers[i + 1] = powers[i] * base % modulus;
        }
        let residue = |number: &IBig| {
            let (sign, words) = number.as_sign_words();
            let size = words.chunks(BLOCK_WORDS).rfold(0, |above, block| {
                let terms = block.iter().zip(&powers).map(|(&a, &b)| u128::from(a) * u128::from(b));
                let sum = terms.sum::<u128>() + u128::from(above * powers[BLOCK_WORDS]);
                ((sum >> 64) as u64 % modulus * base + sum as u64 % modulus) % modulus
            });
            if sign == Sign::Negative { self.sub(0, size as u32) } else { size as u32 }
        };
        numbers.iter().map(residue).collect()
    }

    pub fn derivative(self, f: &[u32]) -> Residues {
        trim(f.iter().enumerate().skip(1).map(|(i, &a)| self.mul(a, i as u32)).collect())
    }

    pub fn monic(self, f: Residues) -> Residues {
        let inverse = f.last().map_or(1, |&lead| self.inverse(lead));
        f.into_iter().map(|a| self.mul(a, inverse)).collect()
    }

    /// Subtracts `factor · g` from `f`, as far as both go.
    #[inline(always)]
    fn subtract_row(self, f: &mut [u32], factor: u32, g: &[u32]) {
        // Shoup's product: the estimated quotient is short by at most 1.
        let scaled = ((u64::from(factor) << 32) / u64::from(self.0)) as u32;
        for (a, &b) in f.iter_mut().zip(g) {
            let quotient = ((u64::from(b) * u64::from(scaled)) >> 32) as u32;
            let product = b.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(self.0));
            *a = self.sub(*a, product.min(product.wrapping_sub(self.0)));
        }
    }

    /// Subtracts `short · g` from `f`, in quadratic time.
    pub(crate) fn subtract_product(self, f: &mut Residues, short: &[u32], g: &[u32]) {
        f.resize(f.len().max(short.len() + g.len()), 0);
        aqir_words::vectorized(
            #[inline(always)]
            || {
                for (power, &factor) in short.iter().enumerate() {
                    self.subtract_row(&mut f[power..], factor, g);
                }
            },
        );
        *f = trim(std::mem::take(f));
    }

    /// Divides by `g`, which is not zero. Leaves the remainder in the first `g.len() - 1` places of
    /// `f`, and the quotient after them. The places below `from` may hold anything.
    pub(crate) fn divide(
        self,
        f: &mut [u32],
        g: &[u32],
        from: usize,
        watch: &dyn Watch,
    ) -> Result<(), Stopped> {
        let (lower, inverse) = (&g[..g.len() - 1], self.inverse(g[g.len() - 1]));
        if f.len() > g.len() + SPARSE_SHARE
            && SPARSE_SHARE * lower.iter().filter(|&&b| b != 0).count() < lower.len()
        {
            return self.divide_sparse(f, lower, inverse, watch);
        }
        aqir_words::vectorized(
            #[inline(always)]
            || {
                for top in (lower.len()..f.len()).rev() {
                    if f[top] == 0 {
                        continue;
                    } else if lower.len() > WATCHED_LENGTH {
                        watch.check()?;
                    }
                    let factor = self.mul(f[top], inverse);
                    f[top] = factor;
                    let start = from.max(top - lower.len());
                    self.subtract_row(
                        &mut f[start..top],
                        factor,
                        &lower[start + lower.len() - top..],
                    );
                }
                Ok(())
            },
        )
    }

    fn divide_sparse(
        self,
        f: &mut [u32],
        lower: &[u32],
        inverse: u32,
        watch: &dyn Watch,
    ) -> Result<(), Stopped> {
        let terms: Vec<_> = lower.iter().enumerate().filter(|(_, b)| **b != 0).collect();
        for top in (lower.len()..f.len()).rev() {
            if terms.len() > WATCHED_LENGTH {
                watch.check()?;
            }
            f[top] = self.mul(f[top], inverse);
            for &(power, &b) in if f[top] == 0 { &[][..] } else { &terms } {
                let place = top - lower.len() + power;
                f[place] = self.sub(f[place], self.mul(b, f[top]));
            }
        }
        Ok(())
    }

    /// `-1/p` modulo 2^32. Newton's iteration doubles its right bits, from three.
    fn montgomery_factor(self) -> u32 {
        let step = |x: u32, _| x.wrapping_mul(2u32.wrapping_sub(x.wrapping_mul(self.0)));
        (0..4).fold(self.0, step).wrapping_neg()
    }

    /// Leaves a multiple of the remainder in the first `g.len() - 1` places of `f`, which is one
    /// longer than `g`. This is the usual step of Euclid's algorithm, and needs no division.
    fn reduce_once(self, f: &mut [u32], g: &[u32], montgomery_factor: u32) {
        aqir_words::vectorized(
            #[inline(always)]
            move || {
                let wide = |a: u32, b: u32| u64::from(a) * u64::from(b);
                // Montgomery's reduction divides by 2^32 modulo p. Each sum is at most 3p², so its
                // quotient is below 2p.
                let reduce = |sum: u64| {
                    let multiple = wide((sum as u32).wrapping_mul(montgomery_factor), self.0);
                    let reduced = ((sum + multiple) >> 32) as u32;
                    reduced.min(reduced.wrapping_sub(self.0))
                };
                // The new f is `own·f + (linear·x + constant)·g`, whose two top terms cancel.
                let n = g.len() - 1;
                let own = reduce(wide(g[n], g[n]));
                let linear = reduce(wide(f[n + 1], self.0 - g[n]));
                let constant = reduce(wide(f[n + 1], g[n - 1]) + wide(f[n], self.0 - g[n]));
                let combine = |a: u32, b: u32, lower: u32| {
                    reduce(wide(own, a) + wide(constant, b) + wide(linear, lower))
                };
                for ((a, &b), &lower) in f[1..n].iter_mut().zip(&g[1..]).zip(g) {
                    *a = combine(*a, b, lower);
                }
                f[0] = combine(f[0], g[0], 0);
            },
        );
    }

    pub(crate) fn quotient(
        self,
        mut f: Residues,
        g: &[u32],
        watch: &dyn Watch,
    ) -> Result<Residues, Stopped> {
        self.divide(&mut f, g, g.len() - 1, watch)?;
        Ok(f.split_off(f.len().min(g.len() - 1)))
    }

    /// False only if `g` does not divide `f` over the integers. It is no longer than `f`.
    pub(crate) fn may_divide(
        self,
        f: &[IBig],
        g: &[IBig],
        watch: &dyn Watch,
    ) -> Result<bool, Stopped> {
        let Some((mut f, g)) = self.image(f).zip(self.image(g)) else { return Ok(true) };
        self.divide(&mut f, &g, 0, watch)?;
        Ok(f[..g.len() - 1].iter().all(|&a| a == 0))
    }

    /// The monic greatest common divisor, in quadratic time.
    pub(crate) fn gcd_by_steps(
        self,
        mut f: Residues,
        mut g: Residues,
        watch: &dyn Watch,
    ) -> Result<Residues, Stopped> {
        let montgomery_factor = self.montgomery_factor();
        while !g.is_empty() {
            if g.len() > WATCHED_LENGTH {
                watch.check()?;
            }
            if f.len() == g.len() + 1 && g.len() > 1 {
                self.reduce_once(&mut f, &g, montgomery_factor);
            } else {
                self.divide(&mut f, &g, 0, watch)?;
            }
            f.truncate(g.len() - 1);
            (f, g) = (g, trim(f));
        }
        Ok(self.monic(f))
    }
}
