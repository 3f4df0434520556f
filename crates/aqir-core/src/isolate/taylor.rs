//! The route for well-conditioned polynomials of any degree: Taylor forms at `f64` precision.
//!
//! Around a point `c`, put `g(s) = f(c·eˢ) / e^(k·s) = Σ aᵢcⁱ·e^((i-k)s)`. It has the roots of f,
//! and its derivatives at 0 are the [`Moments`]. With `k` near the power that dominates at `c`, it
//! varies slowly at every scale: that covers `|x| > 1`, sparse polynomials and huge coefficients
//! without special cases.

use super::search::{Halt, Search};
use crate::backend::IntervalBackend;
use crate::backend::kernel::Moments;
use crate::bracket::short_middle;
use crate::error::Error;
use crate::number::{Bits, Dyadic, FIRST_BITS, Magnitude};
use crate::probe::{Point, jitter, slack_between};
use crate::routes::TAYLOR_ACCURACY;
use crate::switches::Route;

/// What a piece needs to know of its ends.
#[derive(Clone)]
struct End {
    point: Point,
    /// The power around which this end's sums are taken.
    center: usize,
    /// Upper bounds on `Σ|aᵢ|xⁱ` and on `Σ|aᵢ|xⁱ(i - center)⁸`.
    total: Magnitude,
    eighth: Magnitude,
}

impl End {
    fn new(point: Point, moments: &Moments) -> Self {
        Self { point, center: moments.center, total: moments.total, eighth: moments.eighth }
    }

    /// An upper bound on `H(s) = Σ|aᵢ|cⁱ(i-k)⁸·e^((i-k)s)` where `c·eˢ` is this end, `x`.
    ///
    /// That is `(c/x)^k · Σ|aᵢ|xⁱ(i-k)⁸`, and Minkowski's inequality moves the sum's center to `k`.
    fn eighth_derivative(&self, c: &Dyadic, k: usize) -> Magnitude {
        let root = |sum: Magnitude| sum.sqrt().sqrt().sqrt();
        let norm =
            root(self.eighth) + Magnitude::from_count(k.abs_diff(self.center)) * root(self.total);
        norm.pow(8) * (c.abs_upper() / self.point.x.abs_lower()).pow(k)
    }
}

/// An upper bound on `ln(high/low)`, by `ln q ≤ (q - 1)/√q` and `ln q ≤ 0.7·log₂ q`.
pub(super) fn log_ratio(low: &Dyadic, high: &Dyadic) -> Magnitude {
    let gap = (high - low).abs_upper();
    let close = (gap * gap / low.abs_lower().mul_down(high.abs_lower())).sqrt();
    close.min(
        Magnitude::from_count((high.top() - low.top() + 1) as usize) * Magnitude::from_f64(0.7),
    )
}

/// The Taylor form of `g` over a piece.
struct TaylorForm {
    moments: Moments,
    /// The piece lies within `|s| ≤ radius`.
    radius: Magnitude,
    /// A bound on `|g⁽⁸⁾|` over the piece, and so on Taylor's remainder.
    eighth: Magnitude,
}

impl TaylorForm {
    /// From the moments at a point `c` between the ends. `H` bounds `|g⁽⁸⁾|` and is convex, so its
    /// largest value is at an end.
    fn new([low, high]: [&End; 2], c: &Dyadic, moments: Moments) -> Self {
        let [below, above] = [low, high].map(|end| end.eighth_derivative(c, moments.center));
        let radius = log_ratio(&low.point.x, c).max(log_ratio(c, &high.point.x));
        Self { moments, radius, eighth: below.max(above) }
    }

    /// Whether `g` or `g'` keeps away from zero. Either way the piece has at most one root, and that
    /// root is simple.
    fn has_at_most_one_root(&self) -> bool {
        (0..2).any(|order| keeps_its_sign(&self.moments, order, self.eighth, self.radius))
    }
}

/// Whether the derivative of this order is larger at 0 than the rest of its Taylor series can be
/// for `|s| ≤ radius`, where `eighth` bounds the eighth derivative.
fn keeps_its_sign(moments: &Moments, order: usize, eighth: Magnitude, radius: Magnitude) -> bool {
    let mut change = eighth;
    for j in (order..8).rev() {
        change = change * radius / Magnitude::from_count(j + 1 - order);
        if j > order {
            change += moments.signed[j].abs_upper();
        }
    }
    moments.signed[order].abs_lower() > change
}

/// Where the Taylor polynomial of `g` vanishes, by a few Newton steps. A heuristic.
fn guess_root(moments: &Moments, c: &Dyadic) -> Option<Dyadic> {
    let scale = -moments.total.ceil_log2();
    let derivatives = moments
        .signed
        .each_ref()
        .map(|m| m.clone().scale(scale).to_f64().map_or(0.0, |(mid, _)| mid));
    let series = |s: f64, derivatives: &[f64]| {
        derivatives
            .iter()
            .enumerate()
            .rev()
            .fold(0.0, |sum, (j, derivative)| sum * s / (j + 1) as f64 + derivative)
    };
    let s = (0..4).fold(0.0, |s, _| s - series(s, &derivatives) / series(s, &derivatives[1..]));
    let guess = &Dyadic::from_f64(s.exp())? * c;
    (!guess.is_zero()).then(|| guess.floor(50 - guess.top()))
}

impl<B: IntervalBackend> Search<'_, B> {
    /// Keeps the roots between two positive points, and returns the pieces that it cannot decide.
    pub(super) fn taylor(&mut self, low: Point, high: Point) -> Result<Vec<[Point; 2]>, Halt> {
        let end = |point: Point| Ok::<_, Error>(End::new(point.clone(), &self.moments(&point.x)?));
        let (mut low, mut ahead) = (end(low)?, vec![end(high)?]);
        let mut undecided: Vec<[Point; 2]> = Vec::new();
        // Past this many pieces, Descartes' rule would have been cheaper.
        let mut budget = 256 + 16 * self.f.degree();
        while let Some(high) = ahead.pop() {
            self.report(Route::Taylor, &low.point.x, &high.point.x, FIRST_BITS);
            budget = budget.saturating_sub(1);
            match if budget > 0 { self.examine(&low, &high)? } else { Verdict::Undecided } {
                Verdict::Split(middle) => {
                    ahead.extend([high, middle]);
                    continue;
                }
                Verdict::Decided(guess) => {
                    self.record_if_sign_change(&low.point, &high.point, guess, false)
                }
                Verdict::Undecided => match undecided.last_mut() {
                    Some([_, reached]) if reached.x == low.point.x => *reached = high.point.clone(),
                    _ => undecided.push([low.point, high.point.clone()]),
                },
            }
            low = high;
        }
        Ok(undecided)
    }

    fn moments(&self, x: &Dyadic) -> Result<Moments, Error> {
        self.solver.limits.allow(FIRST_BITS)?;
        self.solver.explain_refusal(self.solver.backend.moments(
            self.f.base(),
            x,
            FIRST_BITS,
            self.solver.limits,
        ))
    }

    fn examine(&self, low: &End, high: &End) -> Result<Verdict, Halt> {
        let (a, b) = (&low.point.x, &high.point.x);
        let middle = short_middle(a, b);
        // The middle may be a root by chance. If there is noise around it, the outer parts may
        // still be clear, and Descartes' rule gains from each one that is trimmed off.
        for attempt in 0..6 {
            let c = match attempt {
                0 => middle.clone(),
                1 => &middle + &jitter(1).scale(slack_between(a, &middle, b)),
                2 => short_middle(a, &middle),
                3 => short_middle(&middle, b),
                4 => short_middle(a, &short_middle(a, &middle)),
                _ => short_middle(&short_middle(&middle, b), b),
            };
            let form = TaylorForm::new([low, high], &c, self.moments(&c)?);
            let TaylorForm { moments, radius, eighth } = &form;
            if form.has_at_most_one_root() {
                let has_root = low.point.sign != high.point.sign;
                return Ok(Verdict::Decided(has_root.then(|| guess_root(moments, &c)).flatten()));
            }
            // If the remainder is tiny and the piece still undecided, it holds a cluster, which may
            // be a multiple root. The test for that costs d² where a piece costs d, so higher
            // degrees put it off for longer.
            if (*eighth * radius.pow(8) / moments.total).ceil_log2()
                < -8 * (4 + self.f.degree() as Bits / 512)
            {
                self.require_square_free()?;
            }
            let value = &moments.signed[0];
            if let Some(point) =
                Point::certified(&c, value).filter(|_| value.accuracy() >= TAYLOR_ACCURACY)
            {
                return Ok(Verdict::Split(End::new(point, moments)));
            }
        }
        Ok(Verdict::Undecided)
    }
}

enum Verdict {
    /// At most one root, and a guess at it.
    Decided(Option<Dyadic>),
    Split(End),
    Undecided,
}

#[cfg(test)]
mod tests;
