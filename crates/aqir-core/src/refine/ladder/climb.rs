//! Newton's method on up to eight roots at once, without a division or a new allocation in a step.
//!
//! With `S = x·f'(x)`, a step takes `x` to `x·(1 - q)`, where `q = f(x)/S`. The quotient comes from a
//! reciprocal of `S`, which each step also improves by Newton's method. All of that is heuristic. Only
//! the last step counts, and its residual `f(x) - q·S` shows how good its `q` is.

use aqir_words::bundle::Bundle;
use dashu_base::Sign;
use dashu_int::IBig;

use super::evaluate::{Layout, Part, Sizes, Table, add_up};
use crate::limits::Limits;
use crate::number::{Ball, Bits, Dyadic, Magnitude, ceil_log2};
use crate::refine::tangent::Tangent;

/// Each step aims this much higher than its successor needs, and works to this many bits more.
const GUARD_BITS: Bits = 4;

/// The right bits of a reciprocal from floats.
const FLOAT_BITS: Bits = 48;

/// One root at the start. Accuracies count significant bits here, and sizes are binary logarithms.
pub(super) struct Start {
    pub(super) x: Dyadic,
    /// The error bound holds up to this size of `x`.
    pub(super) reach: Magnitude,
    pub(super) sizes: Sizes,
    /// About `|S|`.
    pub(super) slope: Bits,
    /// A step takes the accuracy `e` to `2e - error_constant`, and so doubles the `lead`.
    pub(super) error_constant: Bits,
    pub(super) lead: Bits,
    /// What the proof has to use in place of the error constant.
    pub(super) provable_constant: Bits,
    pub(super) goal: Bits,
}

/// The numbers of a climb. They keep their memory for the next one.
#[derive(Default)]
pub(super) struct Climb {
    table: Table,
    /// `|x|`.
    x: Bundle,
    value: Bundle,
    slope: Bundle,
    reciprocal: Bundle,
    quotient: Bundle,
    spares: [Bundle; 2],
}

/// The bits after the point to which one evaluation was cut.
#[derive(Clone, Copy)]
pub(super) struct Cuts {
    pub(super) table: Bits,
    value: Bits,
    slope: Bits,
}

/// A lower and an upper bound on the size of one lane.
fn size(bundle: &Bundle, lane: usize) -> [Magnitude; 2] {
    let (digits, exponent) = bundle.leading(lane);
    let [low, high] = [digits, digits + 1].map(|bound| Dyadic::new(bound.into(), exponent));
    [low.abs_lower(), high.abs_upper()]
}

fn most(starts: &[Start], of: impl Fn(&Start) -> Bits) -> Bits {
    starts.iter().map(of).fold(Bits::MIN, Bits::max)
}

fn least(starts: &[Start], of: impl Fn(&Start) -> Bits) -> Bits {
    -most(starts, |start| -of(start))
}

impl Climb {
    /// Steps until the next one reaches every goal, and gives `take` the tangent of that one for each
    /// lane, with the precision. `None` if a limit is reached, or the numbers go astray.
    pub(super) fn run(
        &mut self,
        (layout, degree): (&Layout, usize),
        starts: &mut [Start],
        limits: &Limits,
        mut take: impl FnMut(usize, Option<Tangent>, Bits),
    ) -> Option<()> {
        let lanes = starts.len();
        let sizes = starts.iter().map(|start| start.x.abs()).collect::<Vec<_>>();
        self.x.assign(sizes.iter().map(|x| (x.mantissa(), x.exponent())));
        self.table.reset(layout, lanes);
        let provable = most(starts, |start| start.provable_constant);
        // The proof's own error term must end up below the goal.
        let goal = most(starts, |start| start.goal).max(provable + 2 * GUARD_BITS);
        let last_start = (goal + provable) / 2 + GUARD_BITS;
        let last_lead = last_start - least(starts, |start| start.error_constant);
        let (mut lead, mut right_bits) = (least(starts, |start| start.lead), None);
        while lead < last_lead {
            let mut next = last_lead;
            while next / 2 + GUARD_BITS > lead {
                next = next / 2 + GUARD_BITS;
            }
            let bits = next + most(starts, |start| start.error_constant);
            self.step((layout, degree), starts, [bits, next - lead], &mut right_bits, limits)?;
            // A quotient of 1 or more would let the numbers grow without bound.
            (0..lanes).all(|lane| size(&self.quotient, lane)[1] < Magnitude::ONE).then_some(())?;
            let [x, change] = [self.x.times_shared(&[1]), self.x.times(&self.quotient)];
            let places = bits + GUARD_BITS - least(starts, |start| start.x.top());
            add_up(&mut self.spares[0], [&[x, change.negated(!0)], &[]], places, lanes)?;
            std::mem::swap(&mut self.x, &mut self.spares[0]);
            (right_bits, lead) = (right_bits.map(|bits: Bits| bits.min(lead - 1)), next);
        }
        let gain = goal - last_start + GUARD_BITS;
        let cuts = self.step((layout, degree), starts, [goal, gain], &mut right_bits, limits)?;
        let cuts_after = self.check_quotient(starts, goal)?;
        for (lane, start) in starts.iter().enumerate() {
            take(lane, self.tangent(lane, start, degree, cuts, cuts_after), cuts.table);
        }
        Some(())
    }

    /// Evaluates, and finds `q` to `bits` bits after the point, of which `gain` are significant.
    /// `right_bits` are those of the reciprocal, once there is one.
    fn step(
        &mut self,
        (layout, degree): (&Layout, usize),
        starts: &mut [Start],
        [bits, gain]: [Bits; 2],
        right_bits: &mut Option<Bits>,
        limits: &Limits,
    ) -> Option<Cuts> {
        let ([bits, gain], lanes) = ([bits, gain].map(|bits| bits + GUARD_BITS), starts.len());
        let log_degree = ceil_log2(degree + 1);
        let loss = most(starts, |start| start.sizes.majorant.ceil_log2() - start.slope);
        let blocks = most(starts, |start| start.sizes.power.ceil_log2() - start.slope);
        let cuts = Cuts {
            table: bits.max(gain + log_degree) + loss + log_degree,
            value: bits + blocks + log_degree,
            slope: gain + blocks + log_degree,
        };
        limits.allow(cuts.table).ok()?;
        let flips =
            starts.iter().rfold(0, |flips, start| flips << 1 | u8::from(start.x.sign().is_lt()));
        let Self { table, x, value, slope, reciprocal, quotient, spares: [miss, next] } = self;
        table.fill(layout, x, cuts.table)?;
        table.evaluate((layout, Part::Value), flips, cuts.value, value, limits)?;
        table.evaluate((layout, Part::Slope), flips, cuts.slope, slope, limits)?;

        if right_bits.is_none_or(|bits| bits < FLOAT_BITS) {
            let mut inverses = [const { (IBig::ZERO, 0) }; aqir_words::bundle::LANES];
            for (lane, start) in starts.iter_mut().enumerate() {
                let [low, _] = size(slope, lane);
                let (mantissa, exponent) = (!low.is_zero()).then(|| low.parts())?;
                let inverse =
                    IBig::from(((1u64 << 53) as f64 / mantissa) as u64) * slope.sign(lane);
                (inverses[lane], start.slope) = ((inverse, -53 - exponent), exponent);
            }
            reciprocal.assign(inverses[..lanes].iter().map(|(inverse, shift)| (inverse, *shift)));
            *right_bits = Some(FLOAT_BITS);
        }
        while let Some(right) = right_bits.filter(|&right| right + GUARD_BITS < gain) {
            let (one, wanted) = (table.one().times_shared(&[1]), gain.min(2 * right));
            add_up(miss, [&[one, slope.times(reciprocal).negated(!0)], &[]], wanted + 2, lanes)?;
            let terms = [reciprocal.times_shared(&[1]), reciprocal.times(miss)];
            add_up(next, [&terms, &[]], wanted + 2 + most(starts, |start| start.slope), lanes)?;
            std::mem::swap(reciprocal, next);
            *right_bits = Some(wanted);
        }
        add_up(quotient, [&[value.times(reciprocal)], &[]], bits, lanes).map(|()| cuts)
    }

    /// Puts the residual and `|x|·q` in the spares. Returns the bits to which each was cut.
    fn check_quotient(&mut self, starts: &[Start], goal: Bits) -> Option<[Bits; 2]> {
        let Self { x, value, slope, quotient, spares: [residual, correction], .. } = self;
        let scales = [least(starts, |start| start.slope), least(starts, |start| start.x.top())];
        let cuts = scales.map(|scale| goal + GUARD_BITS - scale);
        let terms = [value.times_shared(&[1]), slope.times(quotient).negated(!0)];
        add_up(residual, [&terms, &[]], cuts[0], starts.len())?;
        add_up(correction, [&[x.times(quotient)], &[]], cuts[1], starts.len()).map(|()| cuts)
    }

    /// The tangent at one lane's last point, unless that has left its reach or the slope may be zero.
    /// The point must also have kept its sign, or the table was not one of positive powers.
    fn tangent(
        &self,
        lane: usize,
        start: &Start,
        degree: usize,
        cuts: Cuts,
        [residual_cut, correction_cut]: [Bits; 2],
    ) -> Option<Tangent> {
        let number = |bundle: &Bundle| {
            let (mantissa, exponent) = bundle.value(lane);
            Dyadic::new(if start.x.sign().is_lt() { -mantissa } else { mantissa }, exponent)
        };
        let (x, [residual, correction]) = (number(&self.x), &self.spares);
        let errors = Errors {
            value: start.sizes.error(degree, Part::Value, [cuts.table, cuts.value]),
            slope: start.sizes.error(degree, Part::Slope, [cuts.table, cuts.slope]),
            residual: size(residual, lane)[1] + Magnitude::power_of_two(-residual_cut),
        };
        let (least_slope, miss) =
            errors.miss(size(&self.slope, lane)[0], size(&self.quotient, lane)[1])?;
        let radius = x.abs_upper() * miss + Magnitude::power_of_two(-correction_cut);
        let rises = (self.slope.sign(lane) == Sign::Positive) == x.sign().is_gt();
        (x.sign() == start.x.sign() && x.abs_upper() <= start.reach).then(|| {
            Tangent::from_parts(x, rises, least_slope, Ball::new(number(correction), radius))
        })
    }
}

/// Bounds on the errors of the computed `f(x)` and `S`, and on the size of their `f(x) - q·S`.
pub(super) struct Errors {
    pub(super) value: Magnitude,
    pub(super) slope: Magnitude,
    pub(super) residual: Magnitude,
}

impl Errors {
    /// A lower bound on the true `|S|`, and an upper one on the distance from `q` to the true `f(x)/S`.
    /// `slope` is at most the computed `|S|`, and `quotient` at least `|q|`.
    ///
    /// The true `f(x) - q·S` differs from the residual by the value's error and `q` times the slope's.
    pub(super) fn miss(
        &self,
        slope: Magnitude,
        quotient: Magnitude,
    ) -> Option<(Magnitude, Magnitude)> {
        let least = Some(slope.sub_down(self.slope)).filter(|least| !least.is_zero())?;
        Some((least, (self.residual + self.value + quotient * self.slope) / least))
    }
}
