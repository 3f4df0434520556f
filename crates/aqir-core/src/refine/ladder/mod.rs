//! The ladder: Newton's method on eight roots at once, one in each lane of a vector unit.
//!
//! It has fixed-point arithmetic of its own. [`climb`] takes the steps, [`evaluate`] has the
//! evaluation and its error bound, and [`Tangent::certify`](super::tangent::Tangent::certify) proves
//! the last step, as it does for one root. Whatever it leaves is refined one root at a time.

mod climb;
mod evaluate;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use aqir_words::bundle::{Bundle, LANES};
use climb::{Climb, Start};
use evaluate::{Layout, Sizes};

use super::grid::Effort;
use super::newton::Newton;
use super::tangent::Curvature;
use crate::backend::{Description, IntervalBackend};
use crate::bracket::{Accuracy, Bracket};
use crate::error::Error;
use crate::guess::{FINAL_SURPLUS, Guess};
use crate::number::{Bits, Magnitude, ceil_log2};
use crate::observer::StepKind;
use crate::polynomial::Polynomial;
use crate::solver::Solver;
use crate::switches::Route;

/// A guess needs this many significant bits. Then its root is far inside [`REACH`].
const LEAST_BITS: Bits = 16;

/// The bounds at a root are made for points up to this factor larger than its guess.
const REACH: f64 = 1.0 + 1.0 / (1 << 12) as f64;

/// A root that is being refined, with the guess that the ladder has left.
pub(super) struct Rung<'a> {
    pub(super) root: usize,
    pub(super) bracket: &'a mut Bracket,
    pub(super) guess: Option<Guess>,
}

impl<B: IntervalBackend> Solver<'_, B> {
    /// Takes the roots as far toward `accuracy` as the ladder pays.
    pub(super) fn climb_ladder(
        &self,
        f: &Polynomial,
        rungs: &mut [Rung<'_>],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        let is_open = |rung: &Rung<'_>| !rung.bracket.meets(accuracy);
        let is_suited =
            self.routes.may_climb(f, rungs.len(), accuracy.bits()) && rungs.iter().any(is_open);
        let Some(layout) = is_suited.then(|| Layout::new(f.base())).flatten() else {
            return Ok(());
        };
        let size = rungs.len().div_ceil(rungs.len().div_ceil(LANES));
        let work = accuracy.bits();
        if rungs.len() <= LANES {
            return self.climb_together(f, &layout, rungs, accuracy);
        }
        let mut groups: Vec<_> = rungs.chunks_mut(size).collect();
        self.for_each(f, &mut groups, work, |_, group| {
            self.climb_together(f, &layout, group, accuracy)
        })
    }

    fn climb_together(
        &self,
        f: &Polynomial,
        layout: &Layout,
        rungs: &mut [Rung<'_>],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        let height = self.routes.ladder_height(rungs.len(), Bundle::width());
        let is_ready =
            |guess: &Guess| guess.is_converging() && guess.significant_bits() >= LEAST_BITS;
        let (mut starts, mut climbers) = (Vec::with_capacity(LANES), Vec::with_capacity(LANES));
        for rung in rungs.iter_mut().filter(|rung| !rung.bracket.meets(accuracy)) {
            let mut newton = Newton::new(self, f, rung.root, rung.bracket, accuracy, None);
            rung.guess =
                newton.run(Newton::<B>::first_patience(f), is_ready)?.then_some(newton.guess);
            if let Some(guess) = &rung.guess
                && let Some((start, curvature)) = self.start(f, guess, accuracy, height)
            {
                starts.push(start);
                climbers.push((rung, curvature));
            }
        }
        if starts.is_empty() {
            return Ok(());
        }
        thread_local!(static CLIMB: RefCell<Option<Box<Climb>>> = const { RefCell::new(None) });
        // It is taken out while in use, since an observer may start another solve on this thread.
        let mut climb = CLIMB.take().unwrap_or_default();
        let mut places = [0; LANES];
        places
            .iter_mut()
            .zip(&starts)
            .for_each(|(places, start)| *places = start.goal - start.x.top());
        climb.run((layout, f.degree()), &mut starts, self.limits, |lane, tangent, bits| {
            let (Rung { root, bracket, guess }, curvature) = &mut climbers[lane];
            let before = self.observer.map(|_| bracket.clone());
            let Some(tangent) = tangent.filter(|t| t.certify(bracket, *curvature, places[lane]))
            else {
                return;
            };
            if let Some(before) = &before {
                let log_n = (before.width().top() - bracket.width().top()).max(1);
                let effort = Effort { log_n, secant_bits: None, bits, backend: Description::NONE };
                self.report_route(Route::Ladder);
                self.report_step(*root, StepKind::Newton, [before, bracket], effort);
            }
            guess
                .iter_mut()
                .zip([tangent.next])
                .for_each(|(guess, x)| guess.jump_to(x, places[lane]));
        });
        CLIMB.set(Some(climb));
        self.limits.check()
    }

    /// How a root starts on a ladder of this `height`, unless fixed point suits it badly.
    fn start(
        &self,
        f: &Polynomial,
        guess: &Guess,
        accuracy: Accuracy,
        height: Bits,
    ) -> Option<(Start, Curvature)> {
        let (x, outlook) = (&guess.x, &guess.outlook);
        let (reach, top) = (x.abs_upper() * Magnitude::from_f64(REACH), x.top());
        let (sizes, curvature) = (Sizes::new(f.base(), reach), Curvature::new(f.base(), reach));
        let own = if top > 0 { sizes.majorant } else { f.base().majorant(reach) }.ceil_log2();
        // The loss is that of a backend, whose own rounding takes a share that grows with the degree.
        let slope = own + top - outlook.value_loss()? + ceil_log2(f.degree()) - 2;
        let provable_constant = (curvature.bound.ceil_log2() + 2 * top - slope + 4).max(0);
        let mut goal = accuracy.bits_near(x) + top + FINAL_SURPLUS;
        while goal > height {
            // From there, whole steps of one root at a time lead to the goal.
            goal = Some((goal + provable_constant) / 2 + 8)
                .filter(|&lower| lower < goal - goal / 4)?;
        }
        let waste = sizes.majorant.ceil_log2() - own + sizes.power.ceil_log2() + top.abs();
        let error_constant = (outlook.log_error_constant + top).max(2);
        let lead = guess.significant_bits() - error_constant;
        let (x, excess) = (x.clone(), waste + (provable_constant - goal).max(0));
        let start = Start { x, reach, sizes, slope, error_constant, lead, provable_constant, goal };
        (lead >= LEAST_BITS - 4 && self.routes.climbs_despite(excess, goal))
            .then_some((start, curvature))
    }
}
