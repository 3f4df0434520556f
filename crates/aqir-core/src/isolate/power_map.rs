//! Moving between positive `x` and `y = x^k`, for `f(x) = g(x^k)`.

use super::search::{Found, Range};
use crate::backend::IntervalBackend;
use crate::bracket::Bracket;
use crate::error::Error;
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, FIRST_BITS, ceil_log2};
use crate::polynomial::Polynomial;
use crate::probe::Probe;
use crate::radical::{float_root, kth_root, quick_root};
use crate::solver::Solver;
use crate::switches::Route;

/// A range of `y` that covers the given positive range of `x`.
pub(super) fn range_in_y([low, high]: Range<'_>, k: usize) -> [Option<Dyadic>; 2] {
    let power = |x: &Dyadic| Ball::from(x.clone()).pow(k, x.length() + ceil_log2(k) + 64);
    [low.map(|x| power(x).low()), high.map(|x| power(x).high())]
}

/// Numbers of about `bits` bits, strictly below and above the `k`-th roots of a narrow ball that is
/// positive, or 0 for 0.
fn roots_beside(y: &Ball, k: usize, bits: Bits, limits: &Limits) -> Result<[Dyadic; 2], Error> {
    if y.mid.is_zero() {
        return Ok([Dyadic::ZERO; 2]);
    }
    let root = kth_root([y, &Ball::ONE], k, bits + 2, None, limits)?;
    let places = bits - root.mid.top();
    let unit = Dyadic::power_of_two(-places);
    Ok([&root.low().floor(places) - &unit, &root.high().ceil(places) + &unit])
}

/// About as many significant bits as the ends of an interval need after a `k`-th root is taken.
fn bits_for(low: &Dyadic, high: &Dyadic, k: usize) -> Bits {
    high.top() - (high - low).top() + ceil_log2(k) + 10
}

/// Narrow ends around the one positive root of `a·xᵏ + b`, if f is such and that pays.
fn binomial_root<B: IntervalBackend>(
    solver: &Solver<'_, B>,
    f: &Polynomial,
) -> Option<[Dyadic; 2]> {
    let [constant, lead] = f.integer_terms()? else { return None };
    let k = Some(lead.power).filter(|&k| solver.routes.solves_binomial(k))?;
    let (ends, places) = quick_root([&constant.value.mid; 2], &lead.value.mid, k)?;
    solver.report_route(Route::Binomial);
    Some(ends.map(|end| Dyadic::new(end.into(), -places)))
}

/// The `k`-th roots of a narrow bracket's ends, rounded outward, if their powers stay within `room`.
fn round_outward(
    bracket: &Bracket,
    k: usize,
    room: &[Dyadic; 2],
    limits: &Limits,
) -> Option<[Dyadic; 2]> {
    let y = Some(Ball::between(&bracket.low, &bracket.high)).filter(|y| y.accuracy() >= 16)?;
    let bits = y.accuracy() + ceil_log2(k) + 4;
    let ends = roots_beside(&y, k, bits, limits).ok()?;
    let [low, high] = range_in_y([Some(&ends[0]), Some(&ends[1])], k);
    (low? >= room[0] && high? <= room[1]).then_some(ends)
}

/// The `k`-th roots of a bracket's ends, rounded inward by so little that f has the same signs.
///
/// The new ends lie inside the old bracket, so a sign change between them is its root. The old ends
/// are not roots, so ends near enough to them have their signs.
fn round_inward<B: IntervalBackend>(
    solver: &Solver<'_, B>,
    f: &Polynomial,
    bracket: &Bracket,
) -> Result<[Dyadic; 2], Error> {
    let (k, mut probe) = (f.base().stride(), Probe::new(solver, f));
    let mut end = |y: &Dyadic, is_low: bool| {
        let mut bits = bits_for(&bracket.low, &bracket.high, k);
        let sign = if is_low { bracket.low_sign } else { bracket.low_sign.reverse() };
        let wanted = bracket.bits + if bracket.bits > FIRST_BITS { bits.max(16) } else { 0 };
        probe.bits = solver.limits.max_bits().map_or(wanted, |most| wanted.min(most));
        loop {
            let [below, above] = roots_beside(&y.clone().into(), k, bits, solver.limits)?;
            let x = if is_low { above } else { below };
            if probe.at(&x)?.is_some_and(|point| point.sign == sign) {
                return Ok::<_, Error>(x);
            }
            probe.raise_to(probe.bits + bits)?;
            bits *= 2;
        }
    };
    let (low, high) = (end(&bracket.low, true)?, end(&bracket.high, false)?);
    // Each end is proved to be on its own side; together with this, both are inside.
    if low < high { Ok([low, high]) } else { Err(Error::Unable) }
}

/// Turns what was found for `g` into the same for `f`.
pub(super) fn roots_in_x<B: IntervalBackend>(
    solver: &Solver<'_, B>,
    f: &Polynomial,
    mut found: Found,
) -> Result<Found, Error> {
    let k = f.base().stride();
    // A bracket may grow halfway to its neighbours without meeting a root, if none is undecided.
    let between = |pair: &[Bracket]| pair[0].high.midpoint(&pair[1].low);
    let borders: Vec<_> = found.brackets.windows(2).map(between).collect();
    let borders = if found.undecided.is_empty() { &borders[..] } else { &[] };
    let most_bits = found.brackets.iter().map(|bracket| bracket.bits).max().unwrap_or(0);
    solver.for_each(f, &mut found.brackets, most_bits, |index, bracket| {
        let room = index.checked_sub(1).and_then(|before| borders.get(before..)?.first_chunk());
        solver.limits.check()?;
        solver.report_route(Route::PowerOfX);
        let outward = || round_outward(bracket, k, room?, solver.limits);
        let [low, high] = match binomial_root(solver, f).or_else(outward) {
            Some(ends) => ends,
            None => round_inward(solver, f, bracket)?,
        };
        let guess = bracket.guess.as_ref().map(|y| float_root(y.abs_upper(), k));
        let shared_bits = bracket.shared_bits.map(|bits| bits + ceil_log2(k));
        *bracket = Bracket { low, high, guess, shared_bits, ..*bracket };
        Ok(())
    })?;
    for (low, high) in &mut found.undecided {
        let bits = bits_for(low, high, k);
        let beside = |y: &Dyadic| roots_beside(&y.clone().into(), k, bits, solver.limits);
        let ([below, _], [_, above]) = (beside(low)?, beside(high)?);
        (*low, *high) = (below, above);
    }
    Ok(found)
}

#[cfg(test)]
mod tests;
