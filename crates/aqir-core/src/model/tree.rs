//! Covering an interval of the positive axis with models that are small enough to read.
//!
//! Each band of octaves gets its model from f, and models are halved from there. Where to halve,
//! and how many bits to keep, are heuristics: every model carries its own proved error. They go by
//! the amplitude of f, which is about how large `|f|` gets between neighbouring roots.

use super::expansion::Model;
use super::leaf::{Part, Verdict};
use super::rows::Side;
use crate::backend::IntervalBackend;
use crate::error::Error;
use crate::limits::Limits;
use crate::number::{Bits, Dyadic, FIRST_BITS, Magnitude};
use crate::observer::Event;
use crate::polynomial::{Polynomial, Term};
use crate::probe::Probe;
use crate::solver::Solver;
use crate::switches::Route;

/// A model's error is to be this many bits below the amplitude of f. That places a root to some 70
/// bits of its distance from the next, so that everyday accuracy needs no evaluation of f.
const ACCURACY: Bits = 80;

/// One model serves as many octaves as it takes the terms to grow this many bits above the
/// amplitude. Up to there, a coefficient fits one vector.
const BAND_BITS: Bits = 160;

/// A model is read in floats once its norm is at most this many bits above the amplitude. It then
/// has about ten roots.
const LEAF_LOSS: Bits = 27;

/// It is also read if its norm is this near the amplitude at its center. The amplitude that was
/// seen at an end may be far too small, and would then call for halving without end.
const FLAT_LOSS: Bits = 12;

/// If a model's norm is at most this many bits above its error, floats show all that it knows. So it
/// is read now, even if some parts stay unknown.
const WORN_OUT: Bits = 44;

/// If a model's amplitude is at most this many bits above its error, it is computed afresh, provided
/// that it has many terms. Otherwise it has met a
/// cluster, which Descartes' rule closes in on faster.
const WORN: Bits = 64;
const MANY_TERMS: usize = 48;

/// How often the model of one place is computed afresh before it is left to Descartes' rule.
const MOST_RENEWALS: u32 = 3;

/// The first models of all bands are held together, and take about as much room as this many.
const MODELS_AT_ONCE: usize = 32;

/// A model that is still to be read or halved.
struct Node {
    model: Model,
    /// About the amplitude of f at each end.
    ends: [Magnitude; 2],
    lineage: Lineage,
}

/// What the halves of a model inherit.
#[derive(Clone, Copy)]
struct Lineage {
    /// Other models cover everything below two to this power.
    bottom: Option<Bits>,
    renewals: u32,
}

impl Lineage {
    fn bottom(self) -> Dyadic {
        self.bottom.map_or(Dyadic::ZERO, Dyadic::power_of_two)
    }
}

/// What has become of an interval: the parts that are finished, and the models that are not.
#[derive(Default)]
struct Growth {
    parts: Vec<Part>,
    nodes: Vec<Node>,
}

struct Tree<'a, B> {
    solver: &'a Solver<'a, B>,
    f: &'a Polynomial,
    low: &'a Dyadic,
    high: &'a Dyadic,
}

/// About `0.6·2^exponent`. Roots favour round numbers, and probes keep this far from those.
fn irregular(exponent: Bits) -> Dyadic {
    Dyadic::from(0x9e_3779).scale(exponent - 24)
}

/// The error that a model with this norm can afford. Between the points at which the amplitude was
/// seen it may dip further, the more so the more bits the model loses.
fn tolerance(amplitude: Magnitude, norm: Magnitude) -> Magnitude {
    let loss = (norm.ceil_log2() - amplitude.ceil_log2()).max(0);
    amplitude.scale(-ACCURACY - loss / 8)
}

/// Ascending parts, each of which starts where the last ends, that cover two positive points and
/// all between them.
pub(crate) fn cover<B: IntervalBackend>(
    solver: &Solver<'_, B>,
    f: &Polynomial,
    [low, high]: [&Dyadic; 2],
) -> Result<Vec<Part>, Error> {
    let tree = Tree { solver, f, low, high };
    let Growth { mut parts, mut nodes } = tree.bands()?;
    while !nodes.is_empty() {
        let longest = nodes.iter().map(|node| node.model.len()).max().unwrap_or(0);
        let mut jobs: Vec<_> =
            nodes.drain(..).map(|node| (Some(node), Growth::default())).collect();
        solver.for_each(f, &mut jobs, longest as Bits, |_, (node, growth)| {
            node.take().map_or(Ok(()), |node| tree.grow(node, growth))
        })?;
        for (_, growth) in jobs {
            parts.extend(growth.parts);
            nodes.extend(growth.nodes);
        }
    }
    parts.sort_by(|a, b| a.low.cmp(&b.low));
    debug_assert!(parts.windows(2).all(|pair| pair[0].high == pair[1].low));
    Ok(parts)
}

impl<B: IntervalBackend> Tree<'_, B> {
    /// A model for each band of octaves, upward, until one shows that no root lies further on.
    fn bands(&self) -> Result<Growth, Error> {
        let (mut growth, mut probe) = (Growth::default(), Probe::new(self.solver, self.f));
        let mut amplitude_at = |exponent: Bits| {
            let x = &Dyadic::power_of_two(exponent) - &irregular(exponent - 8);
            Ok::<_, Error>(probe.near(&x, exponent - 8)?.size)
        };
        let (mut start, mut bottom) = (self.low.top() - 1, None);
        let mut below = amplitude_at(start)?;
        while Dyadic::power_of_two(start) < *self.high {
            let top = self.band_top(below).clamp(start + 1, self.high.abs_upper().ceil_log2());
            let (center, above) = (Dyadic::power_of_two(top - 1), amplitude_at(top)?);
            let model = self.build(&center, top - 1, below.min(above))?;
            let (lineage, middle) = (Lineage { bottom, renewals: 0 }, model.amplitude());
            self.take_half(&model, Side::Left, [below, middle], lineage, &mut growth)?;
            if let Some(sign) = model.sign_beyond() {
                let (high, verdict) = (self.high.clone(), Verdict::Signed(sign));
                growth.parts.push(Part { low: center, high, verdict, size: middle });
                break;
            }
            self.take_half(&model, Side::Right, [middle, above], lineage, &mut growth)?;
            (start, bottom, below) = (top, Some(top), above);
        }
        Ok(growth)
    }

    fn report(&self, [low, high]: [&Dyadic; 2], bits: Bits) {
        self.solver.report(|| Event::Piece { route: Route::Models, low, high, bits });
    }

    /// The last power of two at which no term is more than `BAND_BITS` above `amplitude`.
    fn band_top(&self, amplitude: Magnitude) -> Bits {
        let most = amplitude.ceil_log2() + BAND_BITS;
        let top = |term: &Term| (most - term.size.ceil_log2()).div_euclid(term.power as Bits);
        self.f.base().terms().iter().filter(|term| term.power > 0).map(top).min().unwrap_or(0)
    }

    /// A model from f itself, for an interval that comes of halving one around 0.
    fn build(&self, center: &Dyadic, log_radius: Bits, least: Magnitude) -> Result<Model, Error> {
        let (limits, top) = (self.solver.limits, center.top());
        let norm = self.f.base().majorant(Magnitude::power_of_two(top));
        let tolerance = tolerance(least, norm);
        let bits = norm.ceil_log2() - tolerance.ceil_log2();
        limits.allow(bits)?;
        Limits::allow_storage(MODELS_AT_ONCE * self.f.degree(), bits)?;
        let mut model = Model::new(&*self.f.coefficients(bits, limits)?, top, tolerance);
        for _ in log_radius..top {
            let side = if center < &model.center { Side::Left } else { Side::Right };
            model = model.half(side, limits)?;
            model.shorten(tolerance);
        }
        self.report([&model.end(Side::Left), &model.end(Side::Right)], bits);
        Ok(model)
    }

    /// Reads a model if it is ready, and halves it otherwise.
    fn grow(&self, node: Node, growth: &mut Growth) -> Result<(), Error> {
        let Node { mut model, ends: [left, right], mut lineage } = node;
        let is_worn = model.amplitude() <= model.error.scale(WORN);
        if is_worn && model.len() > MANY_TERMS && lineage.renewals < MOST_RENEWALS {
            let (center, log_radius) = (&model.center, model.log_radius);
            let nearby = center + &irregular(log_radius - 4);
            let size = Probe::new(self.solver, self.f).near(&nearby, log_radius - 5)?.size;
            model = self.build(center, log_radius, size.min(left).min(right))?;
            lineage.renewals += 1;
        }
        let (middle, norm) = (model.amplitude(), model.norm());
        let least = middle.min(left).min(right);
        model.shorten(tolerance(least, norm).max(model.error.scale(-3)));
        let is_last = norm <= model.error.scale(WORN_OUT);
        let is_ready = norm <= least.scale(LEAF_LOSS).max(middle.scale(FLAT_LOSS));
        if (is_last || is_ready)
            && model.end(Side::Left) >= lineage.bottom()
            && let Some(parts) = model.parts(is_last)
        {
            parts.iter().for_each(|part| self.report([&part.low, &part.high], FIRST_BITS));
            growth.parts.extend(parts);
            return Ok(());
        }
        self.take_half(&model, Side::Left, [left, middle], lineage, growth)?;
        self.take_half(&model, Side::Right, [middle, right], lineage, growth)
    }

    /// Computes the model of a half, unless that is out of range or plainly has no root.
    fn take_half(
        &self,
        model: &Model,
        side: Side,
        ends: [Magnitude; 2],
        lineage: Lineage,
        growth: &mut Growth,
    ) -> Result<(), Error> {
        let (center, end) = (model.center.clone(), model.end(side));
        let (low, high) = if side == Side::Left { (end, center) } else { (center, end) };
        let bottom = lineage.bottom();
        if high <= *self.low || low >= *self.high || high <= bottom {
            return Ok(());
        }
        if let Some(sign) = model.sign_on(side) {
            let low = low.max(bottom);
            let (verdict, size) = (Verdict::Signed(sign), model.amplitude());
            growth.parts.push(Part { low, high, verdict, size });
        } else {
            growth.nodes.push(Node { model: model.half(side, self.solver.limits)?, ends, lineage });
        }
        Ok(())
    }
}
