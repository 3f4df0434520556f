//! The positive roots, by one route after another.

use super::search::{Found, Halt, Range, Search};
use super::sign_changes::{count_changes, looks_real_rooted};
use super::variations::Variations;
use crate::backend::IntervalBackend;
use crate::error::Error;
use crate::number::Dyadic;
use crate::polynomial::{Term, positive_root_bounds, root_bound};
use crate::probe::Point;
use crate::switches::Route;

/// A point at or beyond a bound on the roots, where f has the sign of `term`. The size is a guess.
fn dominated(term: &Term, x: Dyadic) -> Point {
    let flips = x.sign().is_lt() && term.power % 2 == 1;
    let sign = if flips { term.value.mid.sign().reverse() } else { term.value.mid.sign() };
    Point { size: (term.size * x.abs_upper().pow(term.power)).scale(-2), x, sign }
}

impl<B: IntervalBackend> Search<'_, B> {
    /// The positive roots in the range. The constant term is not zero, and there are no more than
    /// `most_roots` positive ones, counted with multiplicity.
    pub(super) fn half_line(mut self, range: Range<'_>, most_roots: usize) -> Result<Found, Halt> {
        let terms = self.f.base().terms();
        let Some((least, most)) = positive_root_bounds(terms) else { return Ok(self.into_found()) };
        let most_roots =
            Variations::of(terms.iter().map(|term| term.value.sign())).most.min(most_roots);
        let (first, last) = (&terms[0], &terms[terms.len() - 1]);
        let ends = [
            dominated(first, Dyadic::power_of_two(least)),
            dominated(last, Dyadic::power_of_two(most)),
        ];
        let Some([low, high]) = self.clip(ends.clone(), range)? else {
            return Ok(self.into_found());
        };
        let is_whole = low.x == ends[0].x && high.x == ends[1].x;
        self.lower_end = low.x.clone();
        // From 0, the first Bernstein form needs one Taylor shift instead of two.
        let start =
            |low: Point| if low.x == ends[0].x { dominated(first, Dyadic::ZERO) } else { low };

        let routes = self.solver.routes;
        if most_roots <= 1 && routes.allows(Route::EndSigns) {
            self.solver.report_route(Route::EndSigns);
            self.record_if_sign_change(&low, &high, None, false);
        } else if let Some(reached) = self.try_models(&low, &high, most_roots)? {
            if reached.x < high.x {
                self.taylor_then_descartes(reached, high, most_roots, start)?;
            }
        } else if routes.samples(most_roots, || is_whole && looks_real_rooted(terms)) {
            self.require_square_free()?;
            let samples = self.sample_signs(low.clone(), high.clone(), most_roots)?;
            if count_changes(samples.iter()) == most_roots {
                samples
                    .windows(2)
                    .for_each(|pair| self.record_if_sign_change(&pair[0], &pair[1], None, true));
            } else {
                self.descartes(start(low), high, most_roots, &samples)?;
            }
        } else if routes.tries_taylor_forms(self.f.degree()) {
            self.taylor_then_descartes(low, high, most_roots, start)?;
        } else {
            self.descartes(start(low), high, most_roots, &[])?;
        }
        Ok(self.into_found())
    }

    /// `start` may move a piece's lower end down, past no root.
    fn taylor_then_descartes(
        &mut self,
        low: Point,
        high: Point,
        most_roots: usize,
        start: impl Fn(Point) -> Point,
    ) -> Result<(), Halt> {
        let is_allowed = self.solver.routes.allows(Route::Taylor);
        for [low, high] in if is_allowed { self.taylor(low, high)? } else { vec![[low, high]] } {
            self.require_square_free()?;
            self.descartes(start(low), high, most_roots, &[])?;
        }
        Ok(())
    }

    /// All roots in the range, by Descartes' rule alone.
    pub(super) fn whole_line(mut self, range: Range<'_>) -> Result<Found, Halt> {
        let terms = self.f.base().terms();
        let (lead, bound) =
            (&terms[terms.len() - 1], Dyadic::power_of_two(root_bound(terms).max(0)));
        if let Some([low, high]) =
            self.clip([dominated(lead, -&bound), dominated(lead, bound)], range)?
        {
            self.descartes(low, high, self.f.degree(), &[])?;
        }
        Ok(self.into_found())
    }

    /// Moves the ends in, to points just outside the range. `None` if nothing is left.
    fn clip(
        &mut self,
        [mut low, mut high]: [Point; 2],
        range: Range<'_>,
    ) -> Result<Option<[Point; 2]>, Error> {
        let from = range[0].filter(|from| **from > low.x);
        let to = range[1].filter(|to| **to < high.x);
        if from.is_none() && to.is_none() {
            return Ok(Some([low, high]));
        }
        let (from, to) = (from.unwrap_or(&low.x).clone(), to.unwrap_or(&high.x).clone());
        if from >= high.x || to <= low.x {
            return Ok(None);
        }
        // The ends move by a small share of the range. A range of one point gets 2^-24 of its size.
        let width = if from < to {
            (&to - &from).top()
        } else {
            (&high.x - &low.x).top().min(from.top().max(-64)) - 24
        };
        let slack = |end: &Dyadic| if end.is_zero() { width - 5 } else { width.min(end.top()) - 5 };
        // Each end moves out by two to three times its slack, and the probe by less than once. The
        // new point is taken only if it is seen to lie between the old end and the range.
        let outside = &from.floor(-slack(&from)) - &Dyadic::power_of_two(slack(&from) + 1);
        if outside > low.x {
            let point = self.probe.near(&outside, slack(&from))?;
            low = if low.x < point.x && point.x < from { point } else { low };
        }
        let outside = &to.ceil(-slack(&to)) + &Dyadic::power_of_two(slack(&to) + 1);
        if outside < high.x {
            let point = self.probe.near(&outside, slack(&to))?;
            high = if to < point.x && point.x < high.x { point } else { high };
        }
        Ok(Some([low, high]))
    }
}
