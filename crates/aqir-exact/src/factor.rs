//! Square-free decomposition and greatest common divisors, found modulo primes and then proved.
//!
//! If a prime does not divide the leading coefficients, every common or repeated factor over the
//! integers stays one modulo it. So coprime or square-free images prove the same of the originals,
//! and an exact division proves the rest. The time is nearly linear in the coefficients' width.

use aqir_words::product;

use crate::divide::{primitive_part, quotient};
use crate::lift::{Images, Lifting, Part, Recovery, SPARE_BITS};
use crate::long::width;
use crate::modular::{Field, Residues};
use crate::multiply::{height, product_of_powers};
use crate::tree::Tree;
use crate::{IBig, Stopped, Watch};

/// Integer polynomials, each with a power.
pub(crate) type Factors = Vec<(Vec<IBig>, usize)>;

/// What one prime shows.
struct Split {
    /// The degree of the common factor. Only finitely many primes give too high a degree.
    degree: usize,
    /// The factors to lift.
    images: Images,
    /// How many factors, counted with their powers, the polynomial is split into.
    shares: usize,
}

/// How many primes to have tried at the next attempt to recover factors of `f`.
///
/// It aims at the number that factors of equal width would need, and makes a few cheap attempts
/// on the way, in case those that matter are narrow.
fn next_count(f: &[IBig], shares: usize, tried: usize) -> usize {
    let bits = (height(f) + width(&f[f.len() - 1])) / shares + SPARE_BITS + 4;
    let on_the_way = std::iter::successors(Some(bits.div_ceil(30)), |count| Some(count / 8));
    on_the_way.take_while(|&count| count > tried).last().unwrap_or(tried + tried.div_ceil(2))
}

/// Lifts factors of `f` until `prove` makes a result of them. `None` if the common factor is 1.
///
/// `split` gets numbers that are congruent to `numbers`, and gives `None` if the prime does not suit.
fn search<T>(
    f: &[IBig],
    numbers: &[IBig],
    split: impl Fn(Field, &[IBig]) -> Result<Option<Split>, Stopped>,
    prove: impl Fn(&Recovery<'_>, &[Part]) -> Result<Option<T>, Stopped>,
    watch: &dyn Watch,
) -> Result<Option<T>, Stopped> {
    let (mut lifting, mut least, mut shares) = (Lifting::default(), usize::MAX, 1);
    let (mut primes, mut tried, mut wanted) = (Field::large_primes(), 0, 1);
    loop {
        let batch: Vec<_> = primes.by_ref().take(wanted - tried).collect();
        let mut visit = |field, numbers: &[IBig]| {
            watch.check()?;
            let found = if least > 0 { split(field, numbers)? } else { None };
            if let Some(found) = found.filter(|found| found.degree <= least) {
                (least, shares) = (found.degree, found.shares);
                lifting.add(field, &found.images);
            }
            Ok(())
        };
        match batch.len() {
            0 => return Err(Stopped::OutOfPrimes),
            1..=4 => batch.iter().try_for_each(|&field| visit(field, numbers))?,
            _ => Tree::new(&batch, watch)?.for_each_prime(numbers, &mut visit, watch)?,
        }
        if least == 0 {
            return Ok(None);
        }
        if !lifting.primes.is_empty()
            && let Some(result) = prove(&Recovery::new(&lifting.primes, watch)?, &lifting.parts)?
        {
            return Ok(Some(result));
        }
        (tried, wanted) = (wanted, next_count(f, shares, wanted));
    }
}

/// The factors of power 2 and above. The prime is larger than the degree.
///
/// The gcd of `f` and its derivative has each of them to a power that is one lower. It is usually
/// far shorter than `f`, so Musser's algorithm runs on that.
fn decompose(field: Field, f: Residues, watch: &dyn Watch) -> Result<Split, Stopped> {
    let with_derivative = |f: &Residues| field.gcd(f.clone(), field.derivative(f), watch);
    let repeated = with_derivative(&f)?;
    let mut split = Split { degree: repeated.len() - 1, images: Images::new(), shares: 0 };
    if split.degree == 0 {
        return Ok(split);
    }
    // `rest` has each factor of this power or more once, and `excess` has what exceeds the power.
    let mut excess = with_derivative(&repeated)?;
    let mut rest = field.quotient(repeated, &excess, watch)?;
    let has_simple_factor = f.len() > split.degree + rest.len();
    split.shares = has_simple_factor.into();
    for power in 2.. {
        let higher = field.gcd(rest.clone(), excess.clone(), watch)?;
        if higher.len() < rest.len() {
            split.shares += power;
            split.images.push((field.quotient(rest, &higher, watch)?, power));
        }
        if higher.len() == 1 {
            break;
        }
        (excess, rest) = (field.quotient(excess, &higher, watch)?, higher);
    }
    Ok(split)
}

/// A multiple of the factor of this power, if there is one and a formula gives it. Wide quadratics
/// and cubics would otherwise spend their time on the overhead of many primes.
fn repeated_line(f: &[IBig], power: usize) -> Option<Vec<IBig>> {
    let line = match f {
        // The sum of the roots shows the only one.
        [.., b, a] if f.len() == power + 1 => vec![b.clone(), a * power],
        // This is the remainder of `f` by its derivative.
        [d, c, b, a] => {
            vec![product(b, c) - product(a, d) * 9, product(b, b) * 2 - product(a, c) * 6]
        }
        _ => return None,
    };
    (!line[1].is_zero()).then_some(line)
}

/// Coprime square-free factors of `f`, with their powers, or `None` if `f` is square-free.
/// The leading coefficient is not zero.
pub fn repeated_factors(f: &[IBig], watch: &dyn Watch) -> Result<Option<Factors>, Stopped> {
    let split =
        |field: Field, f: &[IBig]| field.image(f).map(|f| decompose(field, f, watch)).transpose();
    // The factor of power 1 is the quotient by the others, so its width costs no primes.
    let prove = |recovery: &Recovery<'_>, parts: &[Part]| {
        let mut factors = Factors::new();
        for part in parts {
            let lead_bits = width(&f[f.len() - 1]).div_ceil(part.power);
            let factor = match repeated_line(f, part.power) {
                Some(line) => Some(primitive_part(line, watch)?),
                None => recovery.polynomial(part, lead_bits)?,
            };
            let Some(factor) = factor else { return Ok(None) };
            factors.push((factor, part.power));
        }
        // By Mignotte's bound, these would be too wide, and their product could fill the memory.
        let least_bits = factors.iter().map(|(p, power)| (height(p) - 1) * power).sum::<usize>();
        if least_bits > height(f) + 2 * f.len() {
            return Ok(None);
        }
        let Some(simple) = quotient(f, &product_of_powers(&factors, watch)?, watch)? else {
            return Ok(None);
        };
        if simple.len() > 1 {
            factors.insert(0, (primitive_part(simple, watch)?, 1));
        }
        Ok(Some(factors))
    };
    search(f, f, split, prove, watch)
}

/// The primitive greatest common divisor. Neither leading coefficient is zero.
pub fn gcd(f: &[IBig], g: &[IBig], watch: &dyn Watch) -> Result<Vec<IBig>, Stopped> {
    let (f, g) = if f.len() <= g.len() { (f, g) } else { (g, f) };
    let split = |field: Field, both: &[IBig]| {
        let (f, g) = both.split_at(f.len());
        let Some((f, g)) = field.image(f).zip(field.image(g)) else { return Ok(None) };
        let common = field.gcd(g, f.clone(), watch)?;
        let degree = common.len() - 1;
        let cofactor = field.monic(field.quotient(f, &common, watch)?);
        Ok(Some(Split { degree, images: vec![(common, 1), (cofactor, 1)], shares: 2 }))
    };
    // Either the common factor or its cofactor will do, whichever is narrower.
    let prove = |recovery: &Recovery<'_>, parts: &[Part]| {
        let [f_bits, g_bits] = [f, g].map(|p| width(&p[p.len() - 1]));
        let mut common = None;
        if let Some(candidate) = recovery.polynomial(&parts[0], f_bits.min(g_bits))? {
            common = quotient(f, &candidate, watch)?.map(|_| candidate);
        } else if let Some(cofactor) = recovery.polynomial(&parts[1], f_bits)? {
            common =
                quotient(f, &cofactor, watch)?.map(|p| primitive_part(p, watch)).transpose()?;
        }
        let Some(common) = common else { return Ok(None) };
        Ok(quotient(g, &common, watch)?.map(|_| common))
    };
    Ok(search(f, &[f, g].concat(), split, prove, watch)?.unwrap_or_else(|| vec![IBig::ONE]))
}
