//! Recognising rational roots. In lowest terms, such a root's denominator divides the leading
//! coefficient. A candidate counts only after an exact test.

use aqir_core::{Bits, Term};
use dashu_base::UnsignedAbs;

use super::{Definition, Isolated, Place};
use crate::error::Result;
use crate::options::Run;
use crate::{Accuracy, Coverage, Dyadic, Error, ErrorKind, IBig, RBig, Real, Strategy, UBig};

/// Where the coefficients give no bound, denominators are tried that have this many bits more than
/// it takes to write a coefficient down.
const GUESS_BITS: Bits = 64;

/// Whether `x` is a root of the integer polynomial with these terms.
pub(super) fn is_root(terms: &[Term], x: &RBig) -> bool {
    aqir_exact::is_root(terms.iter().map(Term::integer), x.numerator(), x.denominator())
}

impl Definition {
    pub(crate) fn lead(&self) -> Option<&Dyadic> {
        Some(&self.polynomial().integer_terms()?.last()?.value.mid)
    }

    /// The absolute accuracy that settles whether a root is rational, unless none can be.
    pub(crate) fn deciding_bits(&self) -> Option<Bits> {
        let terms = self.polynomial().integer_terms()?;
        let may = *self
            .may_have_rational_root
            .get_or_init(|| aqir_exact::may_have_rational_root(terms.iter().map(Term::integer)));
        self.lead().filter(|_| may).map(|lead| lead.length() + 4)
    }
}

impl Isolated {
    pub(super) fn holds(&self, value: &RBig) -> bool {
        self.bracket.low().cmp_rational(value).is_lt()
            && self.bracket.high().cmp_rational(value).is_gt()
    }

    /// Whether the root is `value`. `false` may only mean that transcendental constants hide it.
    pub(super) fn is_exactly(&self, run: &Run<'_>, value: &RBig) -> Result<bool> {
        if !self.holds(value) {
            return Ok(false);
        } else if let Some(source) = &self.definition.source {
            return source.maps_to(run, &value.clone().into());
        }
        Ok(match self.definition.polynomial().integer_terms() {
            Some(terms) => is_root(terms, value),
            None => self.definition.equation.at(&value.clone().into()).vanishes(&run.limits)?,
        })
    }

    /// The nearest fraction whose denominator has at most `bits` bits, if twice as many are known.
    fn convergent(&self, run: &Run<'_>, bits: Bits) -> Result<(IBig, UBig)> {
        let middle = self.ball().mid;
        let places = (-middle.exponent()).max(0);
        let (above, below) = (middle.to_fixed(places), UBig::ONE << places as usize);
        Ok(aqir_exact::convergent(&above, &below, bits as usize, &run.limits)?)
    }

    /// With transcendental coefficients a short fraction may still be seen to be a root, but no root
    /// can be proved irrational.
    fn guess_rational(&mut self, run: &Run<'_>) -> Result<RBig> {
        let equation = &self.definition.equation;
        let most = equation.decision_bits(&run.limits).unwrap_or(0) / 4;
        let characters = (most as usize / 4).min(u16::MAX.into());
        let written = |a: &Real| format!("{a:#.characters$}").len() as Bits;
        let longest = equation.coefficients().iter().map(written).max().unwrap_or(0);
        let bits = GUESS_BITS + (4 * longest).min(most - GUESS_BITS).max(0);
        let task = (Coverage::SomeRoots, Accuracy::Absolute(3 * bits), Strategy::Tuned);
        self.definition.refine(run, std::slice::from_mut(&mut self.bracket), task)?;
        let (above, below) = self.convergent(run, bits)?;
        let guess = RBig::from_parts(above, below);
        let message = "no precision can show whether this root is rational: its polynomial has \
                       transcendental coefficients";
        let is_root = self.is_exactly(run, &guess)?;
        is_root.then_some(guess).ok_or_else(|| Error::new(ErrorKind::Undecided, message))
    }

    /// The only fraction that can be the root, among those whose denominators are short enough for
    /// the interval to tell apart. If no longer denominator is possible, this sets `is_irrational`,
    /// which holds unless the caller finds that the fraction is the root.
    fn candidate(&mut self, run: &Run<'_>) -> Result<Option<RBig>> {
        let (Some(lead), width_bits) = (self.definition.lead(), self.width_bits()) else {
            return Ok(None);
        };
        if width_bits >= lead.length() + 2 {
            // Times the leading coefficient the root is an integer, and these ends are under 1 apart.
            self.is_irrational = true;
            let (lead, grid) = (lead.abs(), width_bits.min(lead.length() + 32) + 1);
            let integer = (&self.bracket.high().ceil(grid) * &lead).floor(0);
            let is_inside = integer >= &self.bracket.low().floor(grid) * &lead;
            return Ok(
                is_inside.then(|| RBig::from_parts_signed(integer.to_fixed(0), lead.to_fixed(0)))
            );
        }
        self.is_irrational = self.definition.deciding_bits().is_none();
        if self.is_irrational || width_bits < 2 {
            return Ok(None);
        }
        let (p, q) = self.convergent(run, width_bits / 2)?;
        Ok((lead.mantissa().unsigned_abs() % &q).is_zero().then(|| RBig::from_parts(p, q)))
    }
}

impl Place {
    /// Becomes exact if the root is a fraction whose denominator has at most half the known bits.
    pub(crate) fn detect_rational(&mut self, run: &Run<'_>) -> Result<()> {
        if let Self::Isolated(root) = self
            && root.definition.source.is_some()
        {
            let bits = root.width_bits();
            return self.detect_rational_image(run, bits);
        }
        if let Self::Isolated(root) = self
            && !root.is_irrational
            && let Some(value) = root.candidate(run)?
            && root.is_exactly(run, &value)?
        {
            *self = Self::Exact(value);
        }
        Ok(())
    }

    /// As `detect_rational`, for denominators of under `bits / 2` bits, however large the root is.
    pub(crate) fn detect_rational_within(&mut self, run: &Run<'_>, bits: Bits) -> Result<()> {
        self.detect_rational(run)?;
        self.detect_rational_image(run, bits)?;
        if let Self::Isolated(root) = self
            && !root.is_irrational
            && let Some(deciding) = root.definition.deciding_bits()
        {
            self.refine(run, Accuracy::Absolute(deciding.min(bits)), Strategy::Tuned)?;
        }
        Ok(())
    }

    pub(super) fn find_rational(&mut self, run: &Run<'_>) -> Result<Option<RBig>> {
        self.detect_rational_within(run, Bits::MAX)?;
        if let Self::Isolated(root) = self
            && !root.definition.has_integers()
            && !root.is_irrational
        {
            let found = if root.definition.equation.is_algebraic() {
                root.to_real().find_rational(&run.limits)?
            } else {
                Some(root.guess_rational(run)?)
            };
            root.is_irrational = found.is_none();
            if let Some(value) = found {
                *self = Self::Exact(value);
            }
        }
        Ok(if let Self::Exact(value) = self { Some(value.clone()) } else { None })
    }
}
