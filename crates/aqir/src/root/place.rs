//! Where a root is, and narrowing that down.

use std::slice;
use std::sync::{Arc, OnceLock};

use aqir_core::{Ball, Bits, Bracket};
use aqir_real::roots::Equation;
use dashu_base::BitTest;

use crate::error::Result;
use crate::linear::Linear;
use crate::options::Run;
use crate::{Accuracy, Coverage, Dyadic, Error, ErrorKind, RBig, Real, Strategy, decimal};

/// The bits that the first round of [`Place::deepen`] gains.
const FIRST_GAIN: Bits = 32;

/// Within 1 of `log₂|value|`.
pub(super) fn top(value: &RBig) -> Bits {
    value.numerator().bit_len() as Bits - value.denominator().bit_len() as Bits
}

/// The polynomial that defines some roots: each is its only root in a bracket, and a simple one.
#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) equation: Equation,
    /// How many brackets it was given with, if those were all of its roots in the range.
    brackets: Option<usize>,
    pub(super) may_have_rational_root: OnceLock<bool>,
    /// Where its one root comes from, if that is a linear image of another root.
    pub(super) source: Option<Source>,
}

/// A root, and the map that takes it to the root of a [`Definition`].
#[derive(Debug)]
pub(super) struct Source {
    /// The image of its bracket holds the other root's bracket.
    pub(super) root: Isolated,
    pub(super) map: Linear,
}

impl Definition {
    pub(crate) fn new(equation: Equation, brackets: Option<usize>) -> Arc<Self> {
        Arc::new(Self { equation, brackets, may_have_rational_root: OnceLock::new(), source: None })
    }

    pub(super) fn with_source(equation: Equation, source: Option<Source>) -> Arc<Self> {
        Arc::new(Self { equation, brackets: None, may_have_rational_root: OnceLock::new(), source })
    }

    pub(crate) fn polynomial(&self) -> &aqir_core::Polynomial {
        self.equation.polynomial()
    }

    pub(crate) fn has_integers(&self) -> bool {
        self.polynomial().integer_terms().is_some()
    }

    /// Whether this many brackets still hold all of its roots in the range. A bracket is lost when
    /// its root becomes exact, or turns out to be another factor's root too.
    pub(crate) fn is_whole(&self, brackets: usize) -> bool {
        Some(brackets) == self.brackets
    }

    pub(crate) fn refine(
        &self,
        run: &Run<'_>,
        brackets: &mut [Bracket],
        task: (Coverage, Accuracy, Strategy),
    ) -> Result<()> {
        let limits = self.equation.limits(&run.limits);
        Ok(run.engine.refine(run.controls_with(&limits), self.polynomial(), brackets, task)?)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Isolated {
    pub(crate) definition: Arc<Definition>,
    pub(crate) bracket: Bracket,
    /// Whether the root has been proved irrational.
    pub(crate) is_irrational: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Place {
    Exact(RBig),
    Isolated(Isolated),
}

impl Isolated {
    /// The greatest `w` for which the width is below `2^-w`.
    pub(super) fn width_bits(&self) -> Bits {
        -self.bracket.width().top()
    }

    /// How many bits are known: significant ones, or those after the point if it may be 0.
    fn known_bits(&self) -> Bits {
        let (low, high) = (self.bracket.low(), self.bracket.high());
        self.width_bits() + if low.sign() == high.sign() { low.top().max(high.top()) } else { 0 }
    }

    pub(super) fn to_real(&self) -> Real {
        Real::from_bracket(&self.definition.equation, self.bracket.clone())
    }

    /// Whether the interval keeps away from 0.
    pub(crate) fn has_sign(&self) -> bool {
        self.bracket.low().sign() == self.bracket.high().sign()
    }

    pub(super) fn ball(&self) -> Ball {
        Ball::between(self.bracket.low(), self.bracket.high())
    }
}

impl Place {
    pub(crate) fn isolated(definition: Arc<Definition>, bracket: Bracket) -> Self {
        Self::Isolated(Isolated { definition, bracket, is_irrational: false })
    }

    /// Takes `other`, a copy that may have been refined, unless this has been refined further.
    pub(super) fn keep_better(&mut self, other: Self) {
        match (&*self, &other) {
            (Self::Exact(_), _) => {}
            (Self::Isolated(own), Self::Isolated(new))
                if new.bracket.low() < own.bracket.low()
                    || new.bracket.high() > own.bracket.high() =>
            {
                // Two threads refined it at once. Each result is valid, and each caller was promised
                // the accuracy that it asked for.
                if new.bracket.width() < own.bracket.width() {
                    *self = other;
                }
            }
            _ => *self = other,
        }
    }

    pub(crate) fn meets(&self, accuracy: Accuracy) -> bool {
        match self {
            Self::Exact(_) => true,
            Self::Isolated(root) => root.bracket.meets(accuracy),
        }
    }

    pub(crate) fn refine(
        &mut self,
        run: &Run<'_>,
        accuracy: Accuracy,
        strategy: Strategy,
    ) -> Result<()> {
        if let Self::Isolated(root) = self
            && !root.bracket.meets(accuracy)
        {
            let task = (Coverage::SomeRoots, accuracy, strategy);
            root.definition.refine(run, slice::from_mut(&mut root.bracket), task)?;
            self.detect_rational(run)?;
        }
        Ok(())
    }

    /// Narrows the interval for a `question` that it has left open, by twice as many bits in each
    /// `round`. A question that may have no answer is given up at the limit on precision.
    pub(super) fn deepen(
        &mut self,
        run: &Run<'_>,
        round: &mut u32,
        question: impl FnOnce() -> String,
    ) -> Result<()> {
        let wanted = FIRST_GAIN << (*round).min(40);
        *round += 1;
        let Self::Isolated(root) = self else { return Ok(()) };
        let Some(limit) = root.definition.equation.decision_bits(&run.limits) else {
            return self.gain_bits(run, wanted);
        };
        let affordable = match run.limits.max_bits() {
            // The caller's limit is on the working precision, of which evaluation loses a share.
            Some(_) => wanted.min(limit - limit / 8 - root.known_bits()),
            // The default limit is on the gain, so that a root with many digits gets as many rounds.
            None if wanted > limit / 2 => 0,
            None => wanted,
        };
        if affordable > 0 {
            match self.gain_bits(run, affordable) {
                Err(error) if error.kind() == ErrorKind::PrecisionLimit => {}
                outcome => return outcome,
            }
        }
        Err(Error::undecided(question(), limit))
    }

    fn gain_bits(&mut self, run: &Run<'_>, gain: Bits) -> Result<()> {
        let Self::Isolated(root) = self else { return Ok(()) };
        let accuracy = Accuracy::Absolute(root.width_bits() + gain);
        self.refine(run, accuracy, Strategy::Tuned)
    }

    pub(super) fn to_real(&self) -> Real {
        match self {
            Self::Exact(value) => value.clone().into(),
            Self::Isolated(root) => root.to_real(),
        }
    }

    /// A point at or very near the root.
    pub(crate) fn approximation(&self) -> Dyadic {
        match self {
            Self::Exact(value) => Dyadic::floor_of(value, 96 - top(value)).0,
            Self::Isolated(root) => root.ball().mid,
        }
    }

    /// As [`brief`](Self::brief), once the interval is narrow enough for those digits.
    pub(crate) fn describe(&mut self, run: &Run<'_>) -> Result<String> {
        match self.refine_for_floats(run) {
            // The remark is no reason to fail where the answer itself is within the limits.
            Err(error)
                if error.kind() != ErrorKind::PrecisionLimit && !error.is_open_question() =>
            {
                Err(error)
            }
            _ if matches!(self, Self::Exact(_)) => Ok(self.brief()),
            _ => Ok(format!("about {}", self.brief())),
        }
    }

    /// The root's first digits, for a message.
    pub(crate) fn brief(&self) -> String {
        match self {
            Self::Exact(value) => decimal::brief(value),
            Self::Isolated(root) if !root.has_sign() => "0".into(),
            Self::Isolated(_) => decimal::roughly(&self.approximation()),
        }
    }
}
