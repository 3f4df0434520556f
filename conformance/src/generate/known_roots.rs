//! Polynomials built from chosen roots, for proptest, quickcheck and fuzzers.

use std::fmt;

use aqir_core::{Bits, IBig, RBig};
use proptest::strategy::{BoxedStrategy, Strategy};

use super::families::Factor;
use super::tape::TAPE_BYTES;
use super::{Family, Tape, tapes};
use crate::ExactRoots;
use crate::exact::polynomial::expand;

/// The depth of the public generators, in bits.
const DEPTH: Bits = 100;

/// A square-free integer polynomial of degree 2 to 10 whose complex roots are all known.
///
/// It has a real root, and mixes up to three [`Family`]s. It is `Arbitrary` for both proptest and
/// quickcheck, and shrinks under both.
///
/// ```
/// use aqir_conformance::{Family, KnownRoots, Sturm};
///
/// proptest::proptest!(|(f in KnownRoots::strategy(Family::Cluster))| {
///     assert_eq!(Sturm::new(&f.coefficients()).unwrap().count(None, None), f.real_roots());
/// });
/// ```
#[derive(Clone)]
pub struct KnownRoots {
    pub(super) factors: Vec<Factor>,
    /// What it was decoded from, for quickcheck to shrink.
    bytes: Vec<u8>,
}

impl KnownRoots {
    /// The polynomial that `bytes` encode. Any bytes encode one.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self { bytes: bytes.to_vec(), ..Self::draw(&mut Tape::new(bytes), DEPTH) }
    }

    /// Polynomials that have roots of this family, and maybe others.
    pub fn strategy(family: Family) -> impl Strategy<Value = Self> {
        tapes().prop_map(move |bytes| Self::starting_with(family, &mut Tape::new(&bytes), DEPTH))
    }

    pub(crate) fn draw(tape: &mut Tape<'_>, depth: Bits) -> Self {
        Self::starting_with(tape.pick(Family::ALL), tape, depth)
    }

    fn starting_with(family: Family, tape: &mut Tape<'_>, depth: Bits) -> Self {
        let mut known = Self { factors: Vec::new(), bytes: Vec::new() };
        known.add(family.draw(tape, depth));
        for _ in 0..tape.between(0, 2) {
            known.add(tape.pick(Family::ALL).draw(tape, depth));
        }
        if known.degree() < 2 || known.real_roots() == 0 {
            known.add(vec![Factor { center: RBig::ZERO, square: tape.pick(&[2, 3, 7]).into() }]);
        }
        known
    }

    fn add(&mut self, factors: Vec<Factor>) {
        for factor in factors {
            let limit = if self.real_roots() == 0 { 10 } else { 8 };
            if !self.factors.contains(&factor) && self.degree() + factor.degree() <= limit {
                self.factors.push(factor);
            }
        }
    }

    fn degree(&self) -> usize {
        self.factors.iter().map(Factor::degree).sum()
    }

    /// The coefficients, constant term first.
    pub fn coefficients(&self) -> Vec<IBig> {
        expand(&self.product())
    }

    /// How many of its roots are real.
    pub fn real_roots(&self) -> usize {
        self.factors.iter().filter(|factor| factor.square >= RBig::ZERO).map(Factor::degree).sum()
    }

    /// The checker of a solver's answer for this polynomial.
    pub fn exact_roots(&self) -> ExactRoots {
        ExactRoots::new(&self.product()).expect("no factor is zero")
    }

    pub(super) fn product(&self) -> Vec<(Vec<IBig>, usize)> {
        self.factors.iter().map(|factor| (factor.coefficients(), 1)).collect()
    }
}

impl fmt::Debug for KnownRoots {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |Factor { center, square }: &Factor| match square.is_zero() {
            true => center.to_string(),
            false => format!("{center} ± √({square})"),
        };
        write!(out, "roots {{{}}}", self.factors.iter().map(show).collect::<Vec<_>>().join(", "))
    }
}

impl proptest::arbitrary::Arbitrary for KnownRoots {
    type Parameters = ();
    type Strategy = BoxedStrategy<Self>;

    fn arbitrary_with((): ()) -> Self::Strategy {
        tapes().prop_map(|bytes| Self::from_bytes(&bytes)).boxed()
    }
}

impl quickcheck::Arbitrary for KnownRoots {
    fn arbitrary(source: &mut quickcheck::Gen) -> Self {
        Self::from_bytes(
            &[(); TAPE_BYTES].map(|()| <u8 as quickcheck::Arbitrary>::arbitrary(source)),
        )
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let factors = self.factors.clone();
        let smaller = self.bytes.shrink().map(|bytes| Self::from_bytes(&bytes));
        Box::new(smaller.filter(move |known| known.factors != factors))
    }
}
