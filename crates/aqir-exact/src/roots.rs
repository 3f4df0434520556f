//! The rational roots of an integer polynomial, by lifting its roots modulo a prime (Loos).
//!
//! A root `p/q` has `q` dividing the leading coefficient and `p` the constant one. So it is a root
//! modulo each prime that does not divide the former. If it is a simple one there, Newton's iteration
//! lifts it to a power of the prime, and rational reconstruction recovers it. An exact division
//! proves what was found. Roots that coincide modulo the prime wait for the next.

use aqir_words::{product, unsigned_product};
use dashu_base::{BitTest, UnsignedAbs};

use crate::divide::{primitive_part, quotient};
use crate::evaluate::{all_short_values, values};
use crate::long::{Modulus, width};
use crate::modular::Field;
use crate::multiply::{height, product_of_powers, terms};
use crate::{IBig, Stopped, UBig, Watch, convergent, may_have_rational_root, repeated_factors};

/// Every residue is tried, so the prime is small. But few roots should coincide modulo it, and its
/// fourth power should nearly fill a word.
const LEAST_PRIME: usize = 1 << 13;

/// The roots of a monic polynomial are integers, which need fewer bits.
const LEAST_PRIME_IF_MONIC: usize = 1 << 10;

/// While roots coincide, the primes grow by a quarter, and later follow one another. A round tries
/// every residue, so growth without end would soon take gigabytes. It ends here, or at the width of
/// the coefficients, which is beyond the primes in any factorial that they hold.
const LAST_LEAP: usize = 1 << 16;

/// The first prime's roots are lifted to this many bits or more. Most roots modulo a prime are not
/// rational, and it is cheaper to try another prime than to lift those all the way.
const FIRST_BITS: usize = 48;

/// A fraction in lowest terms that is a root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalRoot {
    pub numerator: IBig,
    pub denominator: UBig,
    pub multiplicity: usize,
}

/// The primitive polynomial `q·x - p`.
type Line = Vec<IBig>;

/// Rational roots of `f` in ascending order, and the cofactor `f / Π(q·x - p)^multiplicity`. The
/// leading coefficient is not zero.
///
/// The search for longer roots ends at about `most_bits` bits of `p` and `q` together. With
/// `usize::MAX` the cofactor has no rational root, but proving that can take long: a product of many
/// irreducible factors has many roots modulo every prime.
///
/// The time is quadratic in the degree, so a caller that only hopes to gain should first ask
/// [`has_many_rational_roots`](crate::has_many_rational_roots).
pub fn rational_roots(
    f: &[IBig],
    most_bits: usize,
    watch: &dyn Watch,
) -> Result<(Vec<RationalRoot>, Vec<IBig>), Stopped> {
    let zeros = f.iter().take_while(|a| a.is_zero()).count();
    let f = &f[zeros..];
    let (mut lines, cofactor) = match repeated_factors(f, watch)? {
        None => {
            let (lines, cofactor) = split_off_lines(f.to_vec(), most_bits, watch)?;
            (lines.into_iter().map(|line| (line, 1)).collect(), cofactor)
        }
        Some(factors) => {
            let mut lines = Vec::new();
            for (factor, power) in factors {
                lines.extend(
                    split_off_lines(factor, most_bits, watch)?.0.into_iter().map(|l| (l, power)),
                );
            }
            let cofactor = quotient(f, &product_of_powers(&lines, watch)?, watch)?;
            (lines, cofactor.expect("each line divides its factor, and the factors divide f"))
        }
    };
    lines.extend((zeros > 0).then(|| (vec![IBig::ZERO, IBig::ONE], zeros)));
    lines.sort_by(|(a, _), (b, _)| product(&b[0], &a[1]).cmp(&product(&a[0], &b[1])));
    let root = |(line, multiplicity): (Line, usize)| RationalRoot {
        numerator: -&line[0],
        denominator: (&line[1]).unsigned_abs(),
        multiplicity,
    };
    Ok((lines.into_iter().map(root).collect(), cofactor))
}

/// The linear factors of `f`, which is square-free and does not have the root 0, and their cofactor.
fn split_off_lines(
    mut f: Vec<IBig>,
    most_bits: usize,
    watch: &dyn Watch,
) -> Result<(Vec<Line>, Vec<IBig>), Stopped> {
    let mut least = if width(&f[f.len() - 1]) == 1 { LEAST_PRIME_IF_MONIC } else { LEAST_PRIME };
    let (mut lines, mut bits) = (Vec::new(), FIRST_BITS);
    for witness in Field::large_primes() {
        if f.len() == 1 || !may_have_rational_root(terms(&f)) {
            return Ok((lines, f));
        }
        let mut primes = Field::primes_from(least.max(4 * f.len()));
        let Some(field) = primes.find(|field| field.residue(&f[f.len() - 1]) != 0) else { break };
        least = field.0 as usize + 1;
        let round = match f.len() {
            2 => Round { lines: vec![primitive_part(f.clone(), watch)?], ..Round::default() },
            _ => Round::new(&f, field, witness, bits, watch)?,
        };
        let found: Vec<_> = round.lines.into_iter().map(|line| (line, 1)).collect();
        if found.is_empty() {
            if round.has_unfinished && bits >= most_bits {
                return Ok((lines, f));
            }
            // Whatever stood in the way gets more room.
            bits = if round.has_unfinished { most_bits.min(4 * bits) } else { bits };
            let may_leap = round.has_multiple && least < LAST_LEAP.max(height(&f));
            least += if may_leap { least / 4 } else { 0 };
        } else if let Some(rest) = quotient(&f, &product_of_powers(&found, watch)?, watch)? {
            lines.extend(found.into_iter().map(|(line, _)| line));
            f = rest;
        } else {
            continue;
        }
        if !round.has_unfinished && !round.has_multiple {
            return Ok((lines, f));
        }
    }
    Err(Stopped::OutOfPrimes)
}

/// What one prime shows. Unless a flag is set, every linear factor is among the lines.
#[derive(Default)]
struct Round {
    /// Candidates, which have been tested only modulo a second prime.
    lines: Vec<Line>,
    /// Whether a root modulo the prime is multiple, and so cannot be lifted.
    has_multiple: bool,
    /// Whether a root gave no candidate, and was not lifted far enough to rule one out.
    has_unfinished: bool,
}

impl Round {
    /// Lifts the roots modulo `field` to `bits` bits or more, or until they pass at the `witness`.
    fn new(
        f: &[IBig],
        field: Field,
        witness: Field,
        bits: usize,
        watch: &dyn Watch,
    ) -> Result<Self, Stopped> {
        let (mut lifts, has_multiple) = Lifts::new(f, field, watch)?;
        let (mut round, image) = (Self { has_multiple, ..Self::default() }, witness.residues(f));
        while !lifts.roots.is_empty() {
            let lines = lifts.candidates(watch)?;
            let point = |line: &Line| {
                let [p, q] = [0, 1].map(|i| witness.residue(&line[i]));
                witness.mul(witness.sub(0, p), witness.inverse(q.max(1)))
            };
            let points: Vec<_> = lines.iter().map(point).collect();
            let values = all_short_values(&image, witness.0, &points, watch)?;
            for (index, line) in lines.into_iter().enumerate().rev() {
                // Only the prime can be a common factor. A witness that divides `q` shows nothing.
                let is_plausible = values[index] == 0 || witness.residue(&line[1]) == 0;
                if is_plausible && field.residue(&line[1]) != 0 {
                    round.lines.push(line);
                    lifts.roots.swap_remove(index);
                    lifts.inverse_slopes.swap_remove(index);
                }
            }
            if lifts.roots.is_empty() || lifts.room() >= width(&f[0]) + width(&f[f.len() - 1]) {
                break;
            } else if lifts.modulus.value.bit_len() >= bits {
                return Ok(Self { has_unfinished: true, ..round });
            }
            lifts.double(watch)?;
        }
        Ok(round)
    }
}

/// Simple roots of `f` modulo a power of a prime.
struct Lifts<'a> {
    f: &'a [IBig],
    modulus: Modulus,
    roots: Vec<UBig>,
    /// For each root, the inverse of the derivative there, to at least half the precision.
    inverse_slopes: Vec<UBig>,
}

impl<'a> Lifts<'a> {
    /// The simple roots modulo the prime itself, and whether there are others.
    fn new(f: &'a [IBig], field: Field, watch: &dyn Watch) -> Result<(Self, bool), Stopped> {
        let (image, mut roots) = (field.residues(f), (0..field.0).collect::<Vec<_>>());
        let values = all_short_values(&image, field.0, &roots, watch)?;
        roots.retain(|&x| values[x as usize] == 0);
        let slopes = all_short_values(&field.derivative(&image), field.0, &roots, watch)?;
        let simple = roots.iter().zip(&slopes).filter(|(_, slope)| **slope != 0);
        let (roots, inverse_slopes) =
            simple.map(|(&x, &slope)| (UBig::from(x), UBig::from(field.inverse(slope)))).unzip();
        let modulus = Modulus::new(field.0.into());
        Ok((Self { f, modulus, roots, inverse_slopes }, slopes.contains(&0)))
    }

    /// One step of Newton's iteration, which squares the modulus.
    fn double(&mut self, watch: &dyn Watch) -> Result<(), Stopped> {
        let square = Modulus::new(unsigned_product(&self.modulus.value, &self.modulus.value));
        let f: Vec<_> = self.f.iter().map(|a| square.shorten(a)).collect();
        let derivative: Vec<_> = f.iter().enumerate().skip(1).map(|(i, a)| a * i).collect();
        let slopes = values(&derivative, &self.modulus, &self.roots, watch)?;
        let values = values(&f, &square, &self.roots, watch)?;
        for (i, (root, inverse)) in self.roots.iter_mut().zip(&mut self.inverse_slopes).enumerate()
        {
            let correction = &self.modulus.value + 2u8 - self.modulus.mul(&slopes[i], inverse);
            *inverse = self.modulus.mul(inverse, &correction);
            *root = square.residue(&(root.as_ibig() - square.mul(&values[i], inverse)));
        }
        self.modulus = square;
        Ok(())
    }

    /// A fraction is determined if its numerator and denominator have this many bits between them.
    fn room(&self) -> usize {
        self.modulus.value.bit_len() - 3
    }

    /// The fraction that each root would be, if it fitted the room.
    fn candidates(&self, watch: &dyn Watch) -> Result<Vec<Line>, Stopped> {
        let (room, constant, lead) = (self.room(), &self.f[0], &self.f[self.f.len() - 1]);
        let bits = width(lead).min(room - width(constant).min(room / 2));
        let line = |root: &UBig| {
            let denominator = match bits {
                1 => UBig::ONE,
                _ => convergent(root.as_ibig(), &self.modulus.value, bits, watch)?.1,
            };
            let numerator = self.modulus.balanced(&unsigned_product(root, &denominator));
            Ok(vec![-numerator, denominator.into()])
        };
        self.roots.iter().map(line).collect()
    }
}
