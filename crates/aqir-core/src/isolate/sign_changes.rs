//! The route for polynomials with many real roots: sampling signs until the changes reach
//! Descartes' bound. Each change then holds exactly one root, a simple one, and no other cell holds
//! any. The choice of points is a heuristic.

use super::search::Search;
use crate::bracket::short_middle;
use crate::probe::Point;
use crate::{Ball, Dyadic, Error, IntervalBackend, Magnitude, Route, Term};

/// A budget: past this many samples for each root, Descartes' rule looks for the missing ones.
/// Timed with aqir_timer on the real-rooted families, 5 to 16 tie and 3 is up to 1.3 times slower.
const SAMPLES_PER_ROOT: usize = 8;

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
        let step = (deviation / Magnitude::from_count(count / 8)).ceil_log2();
        let reach = deviation.scale(1 - step).to_f64_up() as i64;
        grid.extend((-reach..=reach).map(|i| &mean.floor(-step) + &Dyadic::from(i).scale(step)));
    }
    grid.retain(|x| low < x && x < high);
    grid.sort_unstable();
    grid.dedup();
    grid
}

/// Marks the cells that may hide roots. With `thorough`, all that are near a known one.
fn suspects(samples: &[Point], thorough: bool) -> Vec<bool> {
    let cells = samples.len() - 1;
    let changes = |cell: usize| samples[cell].sign != samples[cell + 1].sign;
    let widths: Vec<Magnitude> =
        samples.windows(2).map(|pair| (&pair[1].x - &pair[0].x).abs_upper()).collect();
    let heights: Vec<f64> = samples.iter().map(|point| point.size.log2()).collect();
    let mut marked = vec![false; cells];
    for right in 1..cells {
        let left = right - 1;
        // The samples are as far apart as the roots, or further.
        let crowded = changes(left) && changes(right);
        // Between real roots, log|f| is concave if there are no others.
        let ratio = (widths[right] / widths[left]).to_f64_up();
        let dips = !changes(left)
            && !changes(right)
            && heights[right + 1] - heights[right]
                > (heights[right] - heights[left]) * ratio + 0.01;
        if crowded || dips || thorough && (changes(left) || changes(right)) {
            marked[left..=right].fill(true);
        }
        // The gaps between roots change gradually, so the cells should too.
        let relative =
            ratio / (samples[right + 1].x.abs_upper() / samples[right].x.abs_upper()).to_f64_up();
        marked[right] |= relative > 3.0;
        marked[left] |= relative < 1.0 / 3.0;
    }
    marked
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
        let mut samples = vec![low];
        for pair in grid.windows(2) {
            let point = self.probe.between(&samples[samples.len() - 1].x, &pair[0], &pair[1])?;
            samples.push(point);
        }
        samples.push(high);
        let (mut found, mut thorough) = (count_changes(samples.iter()), false);
        while found < wanted && samples.len() < SAMPLES_PER_ROOT * wanted {
            self.report(
                Route::SignChanges,
                &samples[0].x,
                &samples[samples.len() - 1].x,
                self.probe.bits,
            );
            let marked = suspects(&samples, thorough);
            let mut finer: Vec<Point> = Vec::with_capacity(2 * samples.len());
            let (found_before, count_before) = (found, samples.len());
            for (point, split) in samples.into_iter().zip([false].into_iter().chain(marked)) {
                if let Some(last) = finer.last().filter(|_| split && found < wanted) {
                    let middle =
                        self.probe.between(&last.x, &short_middle(&last.x, &point.x), &point.x)?;
                    found += 2 * usize::from(middle.sign != last.sign && middle.sign != point.sign);
                    finer.push(middle);
                }
                finer.push(point);
            }
            samples = finer;
            let added = samples.len() - count_before;
            // A dip that keeps deepening is a cluster or a complex pair: Descartes' rule is next.
            if thorough && found == found_before {
                break;
            }
            thorough = found == found_before && added <= wanted / 8;
        }
        Ok(samples)
    }
}
