//! Reading the roots off a model that loses few bits to cancellation.

use std::cmp::Ordering;

use super::cells::{CELL_BITS, Cell, Forms};
use super::expansion::Model;
use super::rows::Side;
use super::short::{NORM_BITS, POINT_BITS, Root, Short};
use crate::number::{Bits, Dyadic, Magnitude};

/// What holds for f on a closed interval.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Verdict {
    /// It has this sign throughout.
    Signed(Ordering),
    /// Its slope is not zero, and if it has a root, that lies strictly between these points.
    Monotone(Dyadic, Dyadic),
    Unknown,
}

/// A closed interval, and what holds on it.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) low: Dyadic,
    pub(crate) high: Dyadic,
    pub(crate) verdict: Verdict,
    /// Roughly `|f|` if it has a sign, and `|f'|` if it is monotone. A hint only.
    pub(crate) size: Magnitude,
}

fn signed(is_positive: bool) -> Verdict {
    Verdict::Signed(if is_positive { Ordering::Greater } else { Ordering::Less })
}

impl Model {
    /// The model in units of `2^unit`, and that exponent.
    pub(super) fn to_short(&self) -> (Short, Bits) {
        let unit = (self.norm() + self.error).ceil_log2() - NORM_BITS;
        let error = self.error.scale(-unit) + Magnitude::from_count(2 * self.len());
        (Short { coefficients: self.p.to_short(unit), error: error.to_f64_up() }, unit)
    }

    /// The point `x` for `t = steps·2^exponent`.
    fn point(&self, steps: i128, exponent: Bits) -> Dyadic {
        &self.center + &Dyadic::new(steps.into(), exponent + self.log_radius)
    }

    /// The verdict for a monotone cell whose root can only lie between two fixed-point values of `t`.
    /// They are rounded outward to short numbers, and mapped to `x`.
    pub(super) fn enclosure(&self, low: i128, high: i128) -> Verdict {
        let cut = (high - low).ilog2().saturating_sub(2);
        let exponent = Bits::from(cut) - POINT_BITS;
        Verdict::Monotone(self.point(low >> cut, exponent), self.point((high >> cut) + 1, exponent))
    }

    /// Parts that cover the interval, from left to right. `None` if one would be unknown, unless
    /// `is_unknown_allowed` is set.
    pub(crate) fn parts(&self, is_unknown_allowed: bool) -> Option<Vec<Part>> {
        let (short, unit) = self.to_short();
        let mut cells = Vec::with_capacity(64);
        Forms::new(&short.coefficients, short.error, self.degree).cover(
            0.0,
            1.0,
            &mut |cell, end| {
                let is_wanted = is_unknown_allowed || !matches!(cell, Cell::Unknown);
                // Closed cells that touch cannot have different signs.
                if matches!((cells.last(), &cell), (Some((Cell::Signed(_), _)), Cell::Signed(_))) {
                    cells.pop();
                }
                is_wanted.then(|| cells.push((cell, end)))
            },
        )?;
        let mut low = self.end(Side::Left);
        let to_part = |(cell, end): (Cell, f64)| {
            let size = |value: f64| Magnitude::from_f64(value).scale(unit);
            let (verdict, size) = match cell {
                Cell::Signed(value) => (signed(value > 0.0), size(value)),
                Cell::Monotone(cell) => match short.locate(&cell) {
                    Root::Absent { is_positive } => (signed(is_positive), size(cell.least_slope)),
                    Root::Between(low, high) => {
                        (self.enclosure(low, high), size(cell.slope).scale(-self.log_radius))
                    }
                },
                Cell::Unknown => (Verdict::Unknown, self.error),
            };
            let high =
                self.point((end * f64::from(1 << CELL_BITS)) as i128, -Bits::from(CELL_BITS));
            Part { low: std::mem::replace(&mut low, high.clone()), high, verdict, size }
        };
        Some(cells.into_iter().map(to_part).collect())
    }
}
