//! Polynomials modulo a prime below 2^31. They have no zero leading coefficient; zero is empty.

use dashu_base::Sign;

use crate::{Error, IBig, Limits};

pub(super) type Residues = Vec<u32>;

/// The integers modulo a prime.
#[derive(Clone, Copy)]
pub(super) struct Field(pub(super) u32);

fn trim(mut f: Residues) -> Residues {
    f.truncate(f.iter().rposition(|&a| a != 0).map_or(0, |top| top + 1));
    f
}

impl Field {
    /// The primes between 2^30 and 2^31, largest first.
    pub(super) fn large_primes() -> impl Iterator<Item = Self> {
        const LARGEST: u32 = (1 << 31) - 1;
        (1 << 30..=LARGEST).rev().step_by(2).map(Self).filter(|n| n.0 == LARGEST || n.is_prime())
    }

    /// The Miller-Rabin test, which these three bases make exact below 2^32 (Jaeschke).
    fn is_prime(self) -> bool {
        let twos = (self.0 - 1).trailing_zeros();
        [3, 5, 7, 11, 13].iter().all(|&small| !self.0.is_multiple_of(small))
            && [2, 7, 61].into_iter().all(|base| {
                let start = self.pow(base, (self.0 - 1) >> twos);
                let mut squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x)))
                    .take(twos as usize);
                start == 1 || squares.any(|x| x == self.0 - 1)
            })
    }

    #[inline(always)]
    pub(super) fn mul(self, a: u32, b: u32) -> u32 {
        (u64::from(a) * u64::from(b) % u64::from(self.0)) as u32
    }

    #[inline(always)]
    pub(super) fn sub(self, a: u32, b: u32) -> u32 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.0))
    }

    fn pow(self, base: u32, exponent: u32) -> u32 {
        (0..32).rev().fold(1, |x, bit| {
            self.mul(self.mul(x, x), if exponent >> bit & 1 == 1 { base } else { 1 })
        })
    }

    /// The inverse of a residue that is not zero, by Euclid's algorithm.
    pub(super) fn inverse(self, a: u32) -> u32 {
        let (mut older, mut newer) = ((self.0, 0i64), (a, 1i64));
        while newer.0 > 1 {
            let quotient = older.0 / newer.0;
            (older, newer) = (newer, (older.0 % newer.0, older.1 - i64::from(quotient) * newer.1));
        }
        newer.1.rem_euclid(self.0.into()) as u32
    }

    pub(super) fn residue(self, value: &IBig) -> u32 {
        let (sign, words) = value.as_sign_words();
        let append = |rest: u64, half: u64| (rest << 32 | half & 0xffff_ffff) % u64::from(self.0);
        let size = words.iter().rev().fold(0, |rest, &word| append(append(rest, word >> 32), word));
        if sign == Sign::Negative { self.sub(0, size as u32) } else { size as u32 }
    }

    /// The image of `f`, unless its degree drops.
    pub(super) fn image(self, f: &[IBig]) -> Option<Residues> {
        (self.residue(f.last()?) != 0).then(|| f.iter().map(|a| self.residue(a)).collect())
    }

    pub(super) fn derivative(self, f: &[u32]) -> Residues {
        trim(f.iter().enumerate().skip(1).map(|(i, &a)| self.mul(a, i as u32)).collect())
    }

    pub(super) fn difference(self, f: &[u32], g: &[u32]) -> Residues {
        let at = |p: &[u32], i: usize| p.get(i).copied().unwrap_or(0);
        trim((0..f.len().max(g.len())).map(|i| self.sub(at(f, i), at(g, i))).collect())
    }

    pub(super) fn monic(self, f: Residues) -> Residues {
        let inverse = f.last().map_or(1, |&lead| self.inverse(lead));
        f.into_iter().map(|a| self.mul(a, inverse)).collect()
    }

    /// Divides by `g`, which is not zero. Leaves the remainder in the first `g.len() - 1` places of
    /// `f`, and the quotient after them. The places below `from` are left as they were.
    fn divide(self, f: &mut [u32], g: &[u32], from: usize) {
        let (lower, inverse) = (&g[..g.len() - 1], self.inverse(g[g.len() - 1]));
        aqir_words::vectorized(
            #[inline(always)]
            || {
                for top in (lower.len()..f.len()).rev() {
                    if f[top] == 0 {
                        continue;
                    }
                    let factor = self.mul(f[top], inverse);
                    f[top] = factor;
                    // Shoup's product: the estimated quotient is short by at most 1.
                    let scaled = ((u64::from(factor) << 32) / u64::from(self.0)) as u32;
                    let start = from.max(top - lower.len());
                    for (a, &b) in f[start..top].iter_mut().zip(&lower[start + lower.len() - top..])
                    {
                        let quotient = ((u64::from(b) * u64::from(scaled)) >> 32) as u32;
                        let product =
                            b.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(self.0));
                        *a = self.sub(*a, product.min(product.wrapping_sub(self.0)));
                    }
                }
            },
        );
    }

    pub(super) fn quotient(self, mut f: Residues, g: &[u32]) -> Residues {
        self.divide(&mut f, g, g.len() - 1);
        f.split_off(f.len().min(g.len() - 1))
    }

    /// The monic greatest common divisor.
    pub(super) fn gcd(
        self,
        mut f: Residues,
        mut g: Residues,
        limits: &Limits,
    ) -> Result<Residues, Error> {
        while !g.is_empty() {
            if g.len() > 1000 {
                limits.check()?;
            }
            self.divide(&mut f, &g, 0);
            f.truncate(g.len() - 1);
            (f, g) = (g, trim(f));
        }
        Ok(self.monic(f))
    }
}
