//! Floating-point balls of any precision, with at most one fault.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use aqir_core::{
    Ball, Bits, Description, IntervalBackend, Limits, Magnitude, Precision, Unable, kernel,
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fault {
    None,
    RoundsToNearest,
    DropsProductOfRadii,
    WrongForNegativeOperands,
    WrongAbove64Bits,
    FlushesUnderflowToZero,
    WrongInOverriddenKernel,
    LooseInOverriddenKernel,
    OneUlpShortOnceInAThousand,
    DividesByIntervalsAroundZero,
    TakesTheMidpointsSign,
    UsesHalfItsPrecision,
    ReturnsEverything,
    DeclinesEverything,
    DeclinesOneWordSize,
    DeclaresThatItCanDoNothing,
    SpoilsItsOperandWhenUnable,
    PanicsOnZero,
}

pub(crate) struct Faulty {
    fault: Fault,
    calls: AtomicUsize,
}

impl Faulty {
    pub(crate) fn new(fault: Fault) -> Self {
        Self { fault, calls: AtomicUsize::new(0) }
    }

    fn round(&self, exact: Ball, bits: Bits) -> Result<Ball, Unable> {
        let mut rounded = exact.clone().round_relative(bits);
        let is_thousandth = self.calls.fetch_add(1, Relaxed) % 1000 == 999;
        match self.fault {
            Fault::RoundsToNearest if !exact.mid.is_zero() => {
                let finer = exact.mid.floor(bits + 1 - exact.mid.top());
                rounded = Ball::new(finer.ceil(bits - exact.mid.top()), exact.radius);
            }
            Fault::WrongAbove64Bits if bits > 64 => rounded.mid = exact.round_relative(64).mid,
            Fault::FlushesUnderflowToZero if exact.abs_upper().ceil_log2() < -1022 => {
                rounded = Ball::ZERO
            }
            Fault::OneUlpShortOnceInAThousand if is_thousandth => rounded.radius = exact.radius,
            Fault::UsesHalfItsPrecision => rounded = exact.round_relative(bits / 2),
            Fault::ReturnsEverything => rounded = rounded.widen(Magnitude::power_of_two(100_000)),
            Fault::DeclinesEverything | Fault::DeclaresThatItCanDoNothing => return Err(Unable),
            Fault::DeclinesOneWordSize if bits == 128 => return Err(Unable),
            Fault::SpoilsItsOperandWhenUnable if exact.abs_upper().ceil_log2() > 1000 => {
                return Err(Unable);
            }
            _ => {}
        }
        Ok(rounded)
    }

    /// `x + y`, without aligning a midpoint that is far below the other's last bit.
    fn sum(x: &Ball, y: &Ball, bits: Bits) -> Ball {
        let grid = bits + 8 - x.abs_upper().max(y.abs_upper()).ceil_log2();
        &x.rounded(grid) + &y.rounded(grid)
    }
}

impl IntervalBackend for Faulty {
    type Interval = Ball;

    fn describe(&self, _: Bits) -> Description {
        let unlimited = Description::new("faulty", Precision::Relative);
        match self.fault {
            Fault::DeclaresThatItCanDoNothing => unlimited.with_max_bits(1),
            Fault::SpoilsItsOperandWhenUnable | Fault::FlushesUnderflowToZero => {
                unlimited.with_max_exponent(1000)
            }
            _ => unlimited.with_max_exponent(1 << 17),
        }
    }

    fn enclose(&self, value: &Ball, bits: Bits) -> Result<Ball, Unable> {
        self.round(value.clone(), bits)
    }

    fn to_ball(&self, x: &Ball) -> Ball {
        x.clone()
    }

    fn add(&self, x: &mut Ball, y: &Ball, bits: Bits) -> Result<(), Unable> {
        self.round(Self::sum(x, y, bits), bits).map(|sum| *x = sum)
    }

    fn sub(&self, x: &mut Ball, y: &Ball, bits: Bits) -> Result<(), Unable> {
        self.add(x, &-y.clone(), bits)
    }

    fn mul(&self, x: &mut Ball, y: &Ball, bits: Bits) -> Result<(), Unable> {
        let mut product = &*x * y;
        match self.fault {
            Fault::DropsProductOfRadii => {
                product.radius = x.mid.abs_upper() * y.radius + y.mid.abs_upper() * x.radius
            }
            // As if the absolute value had been forgotten.
            Fault::WrongForNegativeOperands if x.mid.sign().is_lt() => {
                product.radius = x.radius * y.abs_upper()
            }
            Fault::SpoilsItsOperandWhenUnable => *x = product.clone(),
            Fault::PanicsOnZero => assert!(!y.mid.is_zero(), "a zero factor"),
            _ => {}
        }
        self.round(product, bits).map(|product| *x = product)
    }

    fn div(&self, x: &Ball, y: &Ball, bits: Bits) -> Result<Option<Ball>, Unable> {
        let mut quotient = x.divide_relative(y, bits + 2);
        if self.fault == Fault::DividesByIntervalsAroundZero {
            quotient = quotient.or_else(|| x.divide_relative(&y.mid.clone().into(), bits + 2));
        }
        quotient.map(|quotient| self.round(quotient, bits)).transpose()
    }

    fn scale(&self, x: &mut Ball, exponent: Bits, bits: Bits) -> Result<(), Unable> {
        self.round(x.clone().scale(exponent), bits).map(|scaled| *x = scaled)
    }

    fn sign(&self, x: &Ball) -> Option<Ordering> {
        if self.fault == Fault::TakesTheMidpointsSign { Some(x.mid.sign()) } else { x.sign() }
    }

    fn taylor_shift(
        &self,
        p: &[Ball],
        count: usize,
        bits: Bits,
        limits: &Limits,
    ) -> Result<Vec<Ball>, Unable> {
        let bits = if self.fault == Fault::LooseInOverriddenKernel { bits.min(300) } else { bits };
        let mut row = kernel::taylor_shift(self, p, count, bits, limits)?;
        // As if the lanes after the first sixteen had no error.
        if self.fault == Fault::WrongInOverriddenKernel {
            row.iter_mut().skip(16).for_each(|x| x.radius = Magnitude::ZERO);
        }
        Ok(row)
    }
}
