//! Narrowing isolating intervals. This file chooses among the strategies.
//!
//! | file | what it holds |
//! | --- | --- |
//! | `paper.rs` | the paper's algorithms 2 to 5, line by line. Start here |
//! | `grid.rs` | the pieces of an AQIR step: placing the points, and keeping a sign change |
//! | `goal.rs` | whether an interval is narrow enough, and how much precision is ordinary for it |
//! | `batch.rs` | the same step on many intervals at once, with as few signs as possible |
//! | `lock_step.rs`, `hand_over.rs` | the multipoint strategy, which drives such batches |
//! | `tuned.rs`, `newton.rs` | the default strategy: Newton steps, with AQIR steps behind them |
//! | `ladder/` | Newton steps on eight roots at once |
//! | `tangent.rs` | the proof that a Newton step's interval holds the root |

mod batch;
mod goal;
mod grid;
mod hand_over;
mod ladder;
mod lock_step;
mod newton;
mod paper;
mod tangent;
mod tuned;

use std::str::FromStr;

use aqir_words::with_default_floats;
use grid::AqirState;
use paper::Paper;

use crate::backend::IntervalBackend;
use crate::bracket::{Accuracy, Bracket};
use crate::error::Error;
use crate::limits::Limits;
use crate::number::Bits;
use crate::polynomial::Polynomial;
use crate::solver::Solver;

/// How refinement chooses its points and precisions. Each gives certified results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Newton steps at planned precisions, with AQIR steps wherever they falter. The fastest: it
    /// turns into `Multipoint` where that wins.
    #[default]
    Tuned,
    /// The paper's pseudocode. Its bounds apply if all real roots are refined together.
    Paper,
    /// AQIR steps on all roots in lock step, over fast multipoint evaluation (section 7.1), from
    /// the width at which they are sure to succeed (section 7.2).
    Multipoint,
}

/// From `tuned`, `paper` or `multipoint`, in any case.
impl FromStr for Strategy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.to_ascii_lowercase().as_str() {
            "tuned" => Ok(Self::Tuned),
            "paper" => Ok(Self::Paper),
            "multipoint" => Ok(Self::Multipoint),
            _ => Err(Error::Invalid(format!(
                "`{name}` is no strategy; there are tuned, paper and multipoint"
            ))),
        }
    }
}

/// Whether a list of brackets accounts for every real root. Only then can they be normalized.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coverage {
    /// One bracket for each real root, in ascending order.
    AllRoots,
    /// Any brackets.
    SomeRoots,
}

impl<B: IntervalBackend> Solver<'_, B> {
    /// Narrows each bracket of `f` until it meets `accuracy`. Each result lies inside its original.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the oracle fails. The brackets are still valid then.
    pub fn refine(
        &self,
        f: &Polynomial,
        brackets: &mut [Bracket],
        coverage: Coverage,
        accuracy: Accuracy,
        strategy: Strategy,
    ) -> Result<(), Error> {
        if brackets.is_empty() {
            return Ok(());
        }
        if accuracy.bits() < -Limits::DEFAULT_MAX_BITS {
            return Err(Error::Invalid(format!("{} bits is no usable accuracy", accuracy.bits())));
        }
        self.limits.allow(accuracy.bits())?;
        with_default_floats(|| match strategy {
            Strategy::Tuned => self.refine_tuned(f, brackets, accuracy),
            Strategy::Paper => {
                let has_all_roots = coverage == Coverage::AllRoots;
                Paper::new(self, f).root_refinement(brackets, has_all_roots, accuracy)
            }
            Strategy::Multipoint => self.refine_in_lock_step(f, brackets, accuracy),
        })
    }

    /// One AQIR step of the paper with `N = 2^log_n`. Returns the next `log₂ N`, which a
    /// failure rounds down if `log_n` is odd.
    ///
    /// # Errors
    ///
    /// If `log_n` is not positive, a limit is reached, or the oracle fails.
    pub fn aqir_step(
        &self,
        f: &Polynomial,
        bracket: &mut Bracket,
        log_n: Bits,
    ) -> Result<Bits, Error> {
        if log_n < 1 {
            return Err(Error::Invalid("an AQIR step needs N of at least 2".into()));
        }
        self.limits.allow(log_n)?;
        let mut state = AqirState { root: 0, interval: bracket.clone(), log_n };
        with_default_floats(|| Paper::new(self, f).aqir(&mut state))?;
        *bracket = state.interval;
        Ok(state.log_n)
    }
}
