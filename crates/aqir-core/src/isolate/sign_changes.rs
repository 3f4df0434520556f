//! The route for polynomials with many real roots: sampling signs until the changes reach
//! Descartes' bound. Each change then holds exactly one root, a simple one, and no other cell holds
//! any. The choice of points is a heuristic.

use super::search::Search;
use super::taylor::log_ratio;
use crate::backend::IntervalBackend;
use crate::bracket::short_middle;
use crate::error::Error;
use crate::number::{Ball, Bits, Dyadic, FIRST_BITS, Magnitude};
use crate::polynomial::Term;
use crate::probe::{Point, Probe};
use crate::switches::Route;

/// Past this many samples for each root, Descartes' rule looks for the missing ones. Allowing 8
/// saves no instructions when all roots are real, and wastes some when they are not.
const SAMPLES_PER_ROOT: usize = 6;

/// A cell lies between two neighbouring samples, and a gap between two neighbouring sign changes.
/// A cell is compared with its own gap, and with this many on each side.
const NEAR_GAPS: usize = 2;

/// A cell is split if it is wider than a nearby gap divided by one of these. Each round in a row
/// that finds no root moves on to the next. Of some forty rules, simulated on the roots of classical
/// polynomials and of random symmetric matrices, this one took the fewest samples: 3.3 a root.
const STRICTNESS: [f64; 4] = [0.9, 1.45, 2.3, 3.7];

pub(super) fn count_changes<'a>(points: impl Iterator<Item = &'a Point> + Clone) -> usize {
    points.clone().zip(points.skip(1)).filter(|(a, b)| a.sign != b.sign).count()
}

/// Newton's inequalities, which hold whenever all roots are real, and rarely otherwise.
pub(super) fn looks_real_rooted(terms: &[Term]) -> bool {
    let degree = terms[terms.len() - 1].power;
    let holds = |[before, term, after]: [&Term; 3]| {
        let (i, rest) = (term.power as f64, (degree - term.power) as f64);
        let factor = Magnitude::from_f64((1.0 + 1.0 / i) * (1.0 + 1.0 / rest) * (1.0 - 1e-9));
        after.power - before.power > 2
            || before.value.mid.sign() != after.value.mid.sign()
            || term.size * term.size >= before.size * after.size * factor
    };
    2 * terms.len() > degree
        && terms.windows(3).all(|three| holds([&three[0], &three[1], &three[2]]))
}

/// The mean of all roots and their standard deviation, from the three leading coefficients.
fn spread(terms: &[Term]) -> Option<(Dyadic, Magnitude)> {
    const BITS: i64 = 256;
    let lead = terms.last()?;
    let count = Ball::from(Dyadic::from(lead.power as i64));
    let share = |drop: usize| {
        let term = terms.iter().rev().take(3).find(|term| term.power + drop == lead.power);
        term.map_or(Some(Ball::ZERO), |term| {
            term.value.divide_relative(&(&lead.value * &count), BITS)
        })
    };
    let mean = -share(1)?;
    let variance = &(&(&mean * &mean) * &(&count - &Ball::ONE)) - &share(2)?.scale(1);
    (variance.sign()?.is_gt()).then(|| (mean.mid, variance.abs_upper().sqrt()))
}

/// Points spread evenly over the bulk of the roots, and over the exponents between the ends.
fn first_grid(terms: &[Term], low: &Dyadic, high: &Dyadic, count: usize) -> Vec<Dyadic> {
    let (from, span) = (low.top() - 1, high.top() - low.top());
    let steps = span.min(count as i64);
    let mut grid: Vec<_> =
        (1..steps).map(|i| Dyadic::power_of_two(from + span * i / steps)).collect();
    if let Some((mean, deviation)) = spread(terms) {
        let step = (deviation / Magnitude::from_count((count / 8).max(1))).ceil_log2();
        let reach = deviation.scale(1 - step).to_f64_up() as i64;
        grid.extend((-reach..=reach).map(|i| &mean.floor(-step) + &Dyadic::from(i).scale(step)));
    }
    grid.retain(|x| low < x && x < high);
    grid.sort_unstable();
    grid.dedup();
    grid
}

/// Marks the cells that are wider, in log x, than the gaps between the changes near them allow.
/// Those may hide roots in pairs, since gaps change gradually.
fn coarse_cells(samples: &[Point], strictness: Magnitude) -> Vec<bool> {
    let widths: Vec<_> = samples.windows(2).map(|pair| log_ratio(&pair[0].x, &pair[1].x)).collect();
    let changes: Vec<_> =
        (0..widths.len()).filter(|&cell| samples[cell].sign != samples[cell + 1].sign).collect();
    let [first, _, .., last] = changes[..] else { return vec![true; widths.len()] };
    let span = |cells: &[Magnitude]| cells.iter().fold(Magnitude::ZERO, |sum, &width| sum + width);
    let gap = |pair: &[usize]| {
        span(&widths[pair[0] + 1..pair[1]]) + (widths[pair[0]] + widths[pair[1]]).scale(-1)
    };
    let gaps: Vec<_> = changes.windows(2).map(gap).collect();
    let is_coarse = |cell: usize, beyond: Magnitude| {
        let own = changes.partition_point(|&change| change <= cell).clamp(1, gaps.len()) - 1;
        let near = &gaps[own.saturating_sub(NEAR_GAPS)..gaps.len().min(own + NEAR_GAPS + 1)];
        near.iter().any(|&gap| widths[cell] * strictness > gap + beyond)
    };
    let mut marked = vec![false; widths.len()];
    (first..=last).for_each(|cell| marked[cell] = is_coarse(cell, Magnitude::ZERO));
    // Outside the changes, cells may grow with their distance from them.
    let mut outward = |from: usize, cells: &mut dyn Iterator<Item = usize>| {
        cells.fold(widths[from].scale(-1), |beyond, cell| {
            marked[cell] = is_coarse(cell, beyond);
            beyond + widths[cell]
        })
    };
    outward(first, &mut (0..first).rev());
    outward(last, &mut (last + 1..widths.len()));
    marked
}

/// Marks the cells around each dip of |f|. If all roots are real, log|f| is concave between two
/// neighbouring ones, so a dip shows that a pair is hidden.
fn mark_dips(samples: &[Point], marked: &mut [bool]) {
    for (cell, three) in samples.windows(3).enumerate() {
        let [left, middle, right] = [&three[0], &three[1], &three[2]];
        if left.sign == middle.sign && middle.sign == right.sign {
            let ratio = (&right.x - &middle.x).abs_upper() / (&middle.x - &left.x).abs_upper();
            let (before, after) = (middle.size / left.size, right.size / middle.size);
            if after.log2() > before.log2() * ratio.to_f64_up() + 0.01 {
                marked[cell..cell + 2].fill(true);
            }
        }
    }
}

/// Ascending points, and the precision that each needed.
#[derive(Default)]
struct Samples {
    points: Vec<Point>,
    bits: Vec<Bits>,
}

impl Samples {
    fn push(&mut self, point: Point, bits: Bits) {
        self.points.push(point);
        self.bits.push(bits);
    }
}

impl<B: IntervalBackend> Search<'_, B> {
    /// Ascending samples from `low` to `high`, with `wanted` sign changes if they can be found.
    pub(super) fn sample_signs(
        &mut self,
        low: Point,
        high: Point,
        wanted: usize,
    ) -> Result<Vec<Point>, Error> {
        let mut grid = first_grid(self.f.base().terms(), &low.x, &high.x, wanted);
        grid.push(high.x.clone());
        let mut samples = Samples::default();
        samples.push(low.clone(), FIRST_BITS);
        for (last, pair) in grid.windows(2).enumerate() {
            let point = self.probe.between(&samples.points[last].x, &pair[0], &pair[1])?;
            samples.push(point, self.probe.enough);
        }
        samples.push(high.clone(), FIRST_BITS);
        let (mut found, mut idle_rounds) = (count_changes(samples.points.iter()), 0);
        while found < wanted && samples.points.len() < SAMPLES_PER_ROOT * wanted {
            // A dip that keeps deepening is a cluster or a complex pair: Descartes' rule is next.
            let Some(&strictness) = STRICTNESS.get(idle_rounds) else { break };
            let bits = samples.bits.iter().copied().fold(FIRST_BITS, Bits::max);
            self.report(Route::SignChanges, &low.x, &high.x, bits);
            let mut marked = coarse_cells(&samples.points, Magnitude::from_f64(strictness));
            mark_dips(&samples.points, &mut marked);
            samples = self.split_cells(samples, &marked, bits)?;
            let before = std::mem::replace(&mut found, count_changes(samples.points.iter()));
            idle_rounds = if found == before { idle_rounds + 1 } else { 0 };
        }
        Ok(samples.points)
    }

    /// Adds a sample to each marked cell. None depends on another, so threads change nothing.
    fn split_cells(&self, old: Samples, marked: &[bool], bits: Bits) -> Result<Samples, Error> {
        let (solver, f) = (self.solver, self.f);
        let mut jobs: Vec<_> =
            (0..marked.len()).filter(|&cell| marked[cell]).map(|cell| (cell, None)).collect();
        solver.for_each(f, &mut jobs, bits, |_, (cell, middle)| {
            let [low, high] = [*cell, *cell + 1].map(|end| &old.points[end].x);
            let mut probe = Probe::new(solver, f);
            probe.bits = old.bits[*cell].max(old.bits[*cell + 1]);
            *middle = Some((probe.between(low, &short_middle(low, high), high)?, probe.enough));
            Ok(())
        })?;
        let (mut middles, mut new) = (jobs.into_iter().peekable(), Samples::default());
        for (cell, (point, bits)) in old.points.into_iter().zip(old.bits).enumerate() {
            new.push(point, bits);
            if let Some((_, Some((point, bits)))) = middles.next_if(|job| job.0 == cell) {
                new.push(point, bits);
            }
        }
        Ok(new)
    }
}
