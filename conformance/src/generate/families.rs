//! The kinds of roots that are hard to find.

use aqir_core::{Bits, IBig, RBig, UBig};
use dashu_base::{SquareRoot, UnsignedAbs};

use super::Tape;
use super::tape::integer;

/// A kind of roots that [`KnownRoots`](crate::KnownRoots) can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Small fractions and square roots.
    Plain,
    /// Short binary fractions, powers of two, 0 and ±1, where grids have their points.
    OnGrid,
    /// Roots just beside such points.
    NearGrid,
    /// Two to four fractions that are very close.
    Cluster,
    /// `1/a ± √2/aᵏ`, the close pair of Mignotte's `x^(2k-2) - 2(ax - 1)²` to first order.
    MignottePair,
    /// A complex pair just off the real axis.
    NearAxis,
    /// A root far from zero.
    Huge,
    /// A root close to zero.
    Tiny,
    /// Roots of ordinary size, with long numerators and denominators.
    WideCoefficients,
}

/// The root `center`, or with a `square` that is not zero, the pair `center ± √square`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Factor {
    pub(super) center: RBig,
    pub(super) square: RBig,
}

impl Factor {
    fn root(center: RBig) -> Self {
        Self { center, square: RBig::ZERO }
    }

    /// A pair, as two roots if it is rational. So factors that differ have no root in common.
    fn pair(center: RBig, square: RBig) -> Vec<Self> {
        let offset = RBig::from_parts(
            square.numerator().unsigned_abs().sqrt().into(),
            square.denominator().sqrt(),
        );
        if offset.sqr() == square {
            return vec![Self::root(&center - &offset), Self::root(center + offset)];
        }
        vec![Self { center, square }]
    }

    pub(super) fn degree(&self) -> usize {
        if self.square.is_zero() { 1 } else { 2 }
    }

    pub(super) fn coefficients(&self) -> Vec<IBig> {
        let Self { center, square } = self;
        if square.is_zero() {
            return vec![-center.numerator(), center.denominator().clone().into()];
        }
        let (constant, linear) = (center.sqr() - square, center * RBig::from(-2));
        let ((a, p), (b, q)) = (constant.into_parts(), linear.into_parts());
        crate::exact::polynomial::primitive(vec![a * &q, b * &p, (p * q).into()])
    }
}

fn two_to(exponent: Bits) -> RBig {
    crate::exact::Exact::new(1, exponent).to_rational()
}

fn fraction(tape: &mut Tape<'_>) -> RBig {
    RBig::from_parts(tape.signed(24).into(), UBig::from(tape.pick(&[1u8, 3, 2, 5, 7, 12])))
}

fn grid_point(tape: &mut Tape<'_>) -> RBig {
    match tape.between(0, 2) {
        0 => tape.signed(1).into(),
        1 => two_to(tape.signed(8)) * RBig::from(tape.pick(&[1, -1])),
        _ => RBig::from(tape.signed(32)) * two_to(-tape.between(0, 5)),
    }
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Plain,
        Self::OnGrid,
        Self::NearGrid,
        Self::Cluster,
        Self::MignottePair,
        Self::NearAxis,
        Self::Huge,
        Self::Tiny,
        Self::WideCoefficients,
    ];

    /// Roots whose closeness, size or length is up to about `most_depth` bits.
    pub(super) fn draw(self, tape: &mut Tape<'_>, most_depth: Bits) -> Vec<Factor> {
        let depth = 2 + tape.small(most_depth);
        let center = if tape.one_in(2) { fraction(tape) } else { grid_point(tape) };
        let factor =
            RBig::from_parts(tape.pick(&[1, -1, 2, -5]).into(), tape.pick(&[1u8, 3]).into());
        let tiny = &factor * two_to(-depth);
        match self {
            Self::Plain if tape.one_in(2) => Factor::pair(fraction(tape), fraction(tape)),
            Self::Plain => vec![Factor::root(fraction(tape))],
            Self::OnGrid => vec![Factor::root(grid_point(tape))],
            Self::NearGrid => vec![Factor::root(grid_point(tape) + tiny)],
            Self::Cluster => (0..tape.between(2, 4))
                .map(|i| Factor::root(&center + &tiny * RBig::from(i)))
                .collect(),
            Self::MignottePair => {
                let a = tape.between(3, 20);
                let center = RBig::ONE / RBig::from(a);
                let power =
                    (0..2 + depth / Bits::from(a.ilog2() + 1)).fold(RBig::ONE, |x, _| x * &center);
                Factor::pair(center, power.sqr() * RBig::from(2))
            }
            Self::NearAxis => Factor::pair(center, -tiny.sqr()),
            Self::Huge => vec![Factor::root(factor * two_to(depth) + center)],
            Self::Tiny => vec![Factor::root(tiny)],
            Self::WideCoefficients => {
                let mut noise = tape.noise();
                let [p, q] = [2 * depth + 2, 2 * depth].map(|length| integer(&mut noise, length));
                vec![Factor::root(RBig::from_parts_signed(p, q))]
            }
        }
    }
}
