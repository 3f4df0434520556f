//! Normalization: the paper's algorithm 4.

use super::aqir::State;
use super::policy::Stepper;
use crate::polynomial::root_bound;
use crate::{Dyadic, Error, Event, IntervalBackend, StepKind};

impl<B: IntervalBackend> Stepper<'_, B> {
    /// Turns ascending brackets for **all** real roots into normal ones.
    ///
    /// The brackets grow into the gaps between them, which is safe only because no root is there.
    pub(super) fn normalize(&mut self, states: &mut [State]) -> Result<(), Error> {
        let gamma = root_bound(self.f.base().terms()).max(1);
        self.solver.report(|| Event::RootBound { gamma });
        if let [only] = states {
            only.bracket.high = Dyadic::power_of_two(gamma + 2);
            only.bracket.low = -&only.bracket.high;
        } else if !states.is_empty() {
            for state in states.iter_mut() {
                let bound = Dyadic::power_of_two(gamma + 1);
                state.bracket.intersect(-&bound, bound);
            }
            let gaps = self.separate(states)?;
            for (k, state) in states.iter_mut().enumerate() {
                let quarter = |k: usize| gaps[k.min(gaps.len() - 1)].clone().scale(-2);
                state.bracket.low = &state.bracket.low - &quarter(k.saturating_sub(1));
                state.bracket.high = &state.bracket.high + &quarter(k);
            }
        }
        for state in states {
            self.solver.report(|| Event::Normalized { root: state.root, bracket: &state.bracket });
        }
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
