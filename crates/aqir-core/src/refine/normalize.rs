//! Normalization: the paper's algorithm 4.

use super::aqir::State;
use super::policy::Stepper;
use crate::polynomial::root_bound;
use crate::probe::Probe;
use crate::{Bits, Bracket, Dyadic, Error, Event, IntervalBackend, StepKind};

pub(super) fn roots_left_out() -> Error {
    Error::Invalid("the intervals were said to hold all real roots, but there are others".into())
}

impl<B: IntervalBackend> Stepper<'_, B> {
    /// Turns ascending brackets for **all** real roots into normal ones.
    ///
    /// The brackets grow into the gaps between them, which is safe only because no root is there.
    pub(super) fn normalize(&mut self, states: &mut [State]) -> Result<(), Error> {
        let gamma = root_bound(self.f.base().terms()).max(1);
        self.solver.report(|| Event::RootBound { gamma });
        let mut room = gamma;
        if let [only] = states {
            only.bracket.high = Dyadic::power_of_two(gamma + 2);
            only.bracket.low = -&only.bracket.high;
        } else if !states.is_empty() {
            for state in states.iter_mut() {
                let bound = Dyadic::power_of_two(gamma + 1);
                state.bracket.intersect(-&bound, bound);
            }
            let gaps = self.separate(states)?;
            room = gaps.iter().map(Dyadic::top).fold(room, Bits::min);
            for (k, state) in states.iter_mut().enumerate() {
                let quarter = |k: usize| gaps[k.min(gaps.len() - 1)].clone().scale(-2);
                state.bracket.low = &state.bracket.low - &quarter(k.saturating_sub(1));
                state.bracket.high = &state.bracket.high + &quarter(k);
            }
        }
        for state in states {
            self.confirm_ends(&mut state.bracket, room - 32)?;
            self.solver.report(|| Event::Normalized { root: state.root, bracket: &state.bracket });
        }
        Ok(())
    }

    /// The new ends have their signs only if no root was left out, and that is the caller's word.
    /// An end may even be such a root, so it may move by up to `2^slack`.
    fn confirm_ends(&self, bracket: &mut Bracket, slack: Bits) -> Result<(), Error> {
        let mut probe = Probe::new(self.solver, self.f);
        let (low, high) = (probe.near(&bracket.low, slack)?, probe.near(&bracket.high, slack)?);
        if low.sign != bracket.low_sign || high.sign == low.sign {
            return Err(roots_left_out());
        }
        (bracket.low, bracket.high) = (low.x, high.x);
        Ok(())
    }

    /// Bisects until each gap is three times as wide as its neighbours, and returns the gaps.
    fn separate(&mut self, states: &mut [State]) -> Result<Vec<Dyadic>, Error> {
        let mut gaps = Vec::with_capacity(states.len());
        for k in 1..states.len() {
            gaps.push(loop {
                let (left, right) = (&states[k - 1].bracket, &states[k].bracket);
                let (gap, wider) =
                    (&right.low - &left.high, if left.width() > right.width() { k - 1 } else { k });
                if gap.sign().is_lt() {
                    return Err(Error::Invalid(
                        "the intervals that were given overlap or are out of order".into(),
                    ));
                } else if gap >= states[wider].bracket.width() * 3.into() {
                    break gap;
                }
                self.bisect(&mut states[wider], StepKind::Normalization)?;
            });
        }
        Ok(gaps)
    }
}
