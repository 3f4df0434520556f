//! Approximate bisection and the AQIR step: the paper's algorithms 2 and 3.
//!
//! Both work on a batch of intervals in lock step, so that all points that need one precision
//! reach the policy together. A batch of one is the paper's pseudocode.

use std::cmp::Ordering;

use super::policy::Stepper;
use crate::{
    Bits, Bracket, Dyadic, Error, Event, IBig, IntervalBackend, Magnitude, Step, StepKind,
};

/// The subdivision points around `m*`, in units of `ω/8`.
const EIGHTHS: [i64; 7] = [-8, -7, -4, 0, 4, 7, 8];

/// One root on its way through the AQIR sequence.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub(super) root: usize,
    pub(super) bracket: Bracket,
    /// `log₂ N`.
    pub(super) log_n: Bits,
}

impl State {
    pub(super) fn new(root: usize, bracket: Bracket) -> Self {
        Self { root, bracket, log_n: 2 }
    }
}

/// Ascending points, and the signs that are known at them.
struct Grid {
    points: Vec<Dyadic>,
    signs: Vec<Option<Ordering>>,
    /// The last precision at which each point was evaluated.
    tried: Vec<Bits>,
    secant_bits: Option<Bits>,
    bits: Bits,
}

impl Grid {
    fn new(points: Vec<Dyadic>, secant_bits: Option<Bits>) -> Self {
        let (signs, tried) = (vec![None; points.len()], vec![0; points.len()]);
        Self { points, signs, tried, secant_bits, bits: 0 }
    }

    fn quarters(bracket: &Bracket) -> Self {
        let quarter = bracket.width().scale(-2);
        let mut grid =
            Self::new((0..5).map(|i| &bracket.low + &(&quarter * &i.into())).collect(), None);
        grid.signs[0] = Some(bracket.low_sign);
        grid.signs[4] = Some(bracket.low_sign.reverse());
        grid
    }

    /// The seven points around grid point `index` of `N`, or the four that are inside.
    fn around(state: &State, index: IBig, secant_bits: Bits) -> Self {
        let bracket = &state.bracket;
        let last = IBig::ONE << state.log_n as usize;
        let index = index.clamp(IBig::ZERO, last.clone());
        let (at_low, at_high) = (index.is_zero(), index == last);
        let omega = bracket.width().scale(-state.log_n);
        let middle = &bracket.low + &(&omega * &index.into());
        let offsets = &EIGHTHS[if at_low { 3 } else { 0 }..if at_high { 4 } else { 7 }];
        let point = |&eighths: &i64| (&middle + &(&omega * &eighths.into()).scale(-3)).trimmed();
        let mut grid = Self::new(offsets.iter().map(point).collect(), Some(secant_bits));
        if at_low {
            grid.signs[0] = Some(bracket.low_sign);
        } else if at_high {
            grid.signs[3] = Some(bracket.low_sign.reverse());
        }
        grid
    }

    /// One unknown sign is tolerated, because that point may be the root.
    fn is_open(&self) -> bool {
        self.signs.iter().filter(|sign| sign.is_none()).count() > 1
    }

    /// The points whose signs `bits` may still show, those nearest the middle first.
    fn untried(&self, bits: Bits) -> Vec<usize> {
        let count = self.points.len();
        let middle = match (count, self.signs[0]) {
            (4, Some(_)) => 0,
            (4, None) => 3,
            _ => count / 2,
        };
        let is_due = self.bits == bits || self.is_open();
        let mut places: Vec<_> = (0..count)
            .filter(|&i| is_due && self.signs[i].is_none() && self.tried[i] < bits)
            .collect();
        places.sort_by_key(|&i| i.abs_diff(middle));
        places
    }

    /// With a single root in the interval, a sign also holds from its point out to the end that
    /// shares it. The two points around a sign change have always had signs of their own.
    fn spread(&mut self, place: usize, low_sign: Ordering) {
        if let Some(sign) = self.signs[place] {
            let (below, above) = self.signs.split_at_mut(place);
            if sign == low_sign { below } else { above }.fill(Some(sign));
        }
    }

    /// Neighbours among the known signs that differ.
    fn sign_change(&self) -> Option<(usize, usize)> {
        let known = || (0..self.signs.len()).filter(|&i| self.signs[i].is_some());
        known().zip(known().skip(1)).find(|&(v, w)| self.signs[v] != self.signs[w])
    }
}

impl<B: IntervalBackend> Stepper<'_, B> {
    /// One AQIR step on each state.
    pub(super) fn step(&mut self, states: &mut [&mut State]) -> Result<(), Error> {
        let grids = self.place_grids(states)?;
        self.finish(states, grids, StepKind::Bisection)
    }

    /// One approximate bisection, which leaves `N` at 4.
    pub(super) fn bisect(&mut self, state: &mut State, kind: StepKind) -> Result<(), Error> {
        state.log_n = 1;
        let grid = Grid::quarters(&state.bracket);
        self.finish(&mut [state], vec![grid], kind)
    }

    /// The first loop: locates the secant's zero to a quarter of a cell.
    fn place_grids(&mut self, states: &[&mut State]) -> Result<Vec<Grid>, Error> {
        let bisection =
            |state: &&mut State| (state.log_n == 1).then(|| Grid::quarters(&state.bracket));
        let mut grids: Vec<Option<Grid>> = states.iter().map(bisection).collect();
        let mut bits = self.first_bits(states);
        loop {
            let open: Vec<usize> = (0..states.len()).filter(|&i| grids[i].is_none()).collect();
            let ends = open
                .iter()
                .flat_map(|&i| [states[i].bracket.low.clone(), states[i].bracket.high.clone()]);
            let values = self.values(&ends.collect::<Vec<_>>(), bits)?;
            for (&i, ends) in open.iter().zip(values.chunks_exact(2)) {
                let place = self.secant(&ends[0], &ends[1], states[i].log_n, bits)?;
                if let Some(place) =
                    place.filter(|place| place.radius <= Magnitude::power_of_two(-3))
                {
                    let nearest = (place.mid.to_fixed(1) + IBig::ONE) >> 1;
                    grids[i] = Some(Grid::around(states[i], nearest, bits));
                }
            }
            if grids.iter().all(Option::is_some) {
                return Ok(grids.into_iter().flatten().collect());
            }
            bits = self.next_bits(bits);
        }
    }

    /// The second loop: finds all signs but one on each grid, then keeps a sign change.
    fn finish(
        &mut self,
        states: &mut [&mut State],
        mut grids: Vec<Grid>,
        bisection: StepKind,
    ) -> Result<(), Error> {
        let mut bits = self.first_bits(states);
        let is_thrifty = self.takes_one_sign_at_a_time();
        loop {
            let mut places = Vec::new();
            for (g, grid) in grids.iter_mut().enumerate() {
                for i in grid.untried(bits).into_iter().take(if is_thrifty { 1 } else { 7 }) {
                    (grid.bits, grid.tried[i]) = (bits, bits);
                    places.push((g, i));
                }
            }
            if places.is_empty() {
                if !grids.iter().any(Grid::is_open) {
                    break;
                }
                bits = self.next_bits(bits);
                continue;
            }
            let points: Vec<_> = places.iter().map(|&(g, i)| grids[g].points[i].clone()).collect();
            for ((g, i), value) in places.into_iter().zip(self.values(&points, bits)?) {
                grids[g].signs[i] = value.sign().filter(|sign| sign.is_ne());
                if is_thrifty {
                    grids[g].spread(i, states[g].bracket.low_sign);
                }
            }
        }
        for (state, grid) in states.iter_mut().zip(grids) {
            self.conclude(state, &grid, bisection)?;
        }
        Ok(())
    }

    fn conclude(&self, state: &mut State, grid: &Grid, bisection: StepKind) -> Result<(), Error> {
        let (before, log_n) = (state.bracket.clone(), state.log_n);
        let change = grid.sign_change();
        if let Some((v, w)) = change {
            if grid.signs[v] != Some(before.low_sign) {
                return Err(Error::Invalid(
                    "an interval that was given holds more than one root".into(),
                ));
            }
            state.bracket.intersect(grid.points[v].clone(), grid.points[w].clone());
        }
        let kind;
        (kind, state.log_n) = match change {
            _ if log_n == 1 => (bisection, 2),
            Some(_) => (StepKind::Success, 2 * log_n),
            None => (StepKind::Failure, log_n / 2),
        };
        self.solver.report(|| {
            let (root, after, backend) = (state.root, &state.bracket, self.origin);
            let Grid { secant_bits, bits, .. } = *grid;
            Event::Step(Step {
                root,
                kind,
                before: &before,
                after,
                log_n,
                secant_bits,
                bits,
                backend,
            })
        });
        Ok(())
    }
}
