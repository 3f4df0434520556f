//! Four floats in two NEON registers.

use core::arch::aarch64::*;

use crate::lanes::{Lanes, Vector, Wide, operators};

#[derive(Clone, Copy)]
pub(crate) struct Neon([float64x2_t; 2]);

/// Calls intrinsics that need nothing but NEON, and touch no memory.
macro_rules! vector {
    ($call:expr) => {
        // SAFETY: this module is compiled only for targets that have NEON.
        unsafe { $call }
    };
}

/// An expression in the operands' registers, once for each half.
macro_rules! halves {
    (|$($name:ident),*| $call:expr) => {
        Self([0, 1].map(#[cfg_attr(optimized, inline(always))] |half| {
            $(let $name = $name.0[half];)*
            vector!($call)
        }))
    };
}

use {vreinterpretq_f64_u64 as floats, vreinterpretq_u64_f64 as words};

operators! {
    [] Neon, |a, b|
    Add add halves!(|a, b| vaddq_f64(a, b));
    Sub sub halves!(|a, b| vsubq_f64(a, b));
    Mul mul halves!(|a, b| vmulq_f64(a, b));
    Div div halves!(|a, b| vdivq_f64(a, b));
    BitAnd bitand halves!(|a, b| floats(vandq_u64(words(a), words(b))));
    BitOr bitor halves!(|a, b| floats(vorrq_u64(words(a), words(b))));
    BitXor bitxor halves!(|a, b| floats(veorq_u64(words(a), words(b))));
}

/// Methods that are one expression in the registers of `self`, by another name, and the operands.
macro_rules! methods {
    ($($method:ident($first:ident $(, $operand:ident)*) $call:expr;)*) => {$(
        #[cfg_attr(optimized, inline(always))]
        fn $method(self $(, $operand: Self)*) -> Self {
            let $first = self;
            halves!(|$first $(, $operand)*| $call)
        }
    )*};
}

impl Vector for Neon {
    const WIDTH: usize = 4;

    #[inline(never)]
    fn enter<T>(body: impl FnOnce() -> T) -> T {
        body()
    }

    #[cfg_attr(optimized, inline(always))]
    fn splat(value: f64) -> Self {
        Self::new([value; 4])
    }

    #[cfg_attr(optimized, inline(always))]
    fn bits(self) -> u32 {
        let bit = |i: usize| u32::from(self.lanes()[i].is_sign_negative()) << i;
        bit(0) + bit(1) + bit(2) + bit(3)
    }

    methods! {
        mul_add(a, factor, term) vfmaq_f64(term, a, factor);
        product_error(a, factor, product) vfmaq_f64(vnegq_f64(product), a, factor);
        sqrt(a) vsqrtq_f64(a);
        below(a, b) floats(vcltq_f64(a, b));
        select(mask, yes, no) vbslq_f64(words(mask), yes, no);
    }
}

impl Lanes for Neon {
    const IS_UNROLLED: bool = true;

    #[cfg_attr(optimized, inline(always))]
    fn new(lanes: [f64; 4]) -> Self {
        // SAFETY: both types are four floats, for which any bits are valid.
        Self(unsafe { core::mem::transmute::<[f64; 4], [float64x2_t; 2]>(lanes) })
    }

    #[cfg_attr(optimized, inline(always))]
    fn lanes(&self) -> &[f64; 4] {
        // SAFETY: the registers' type is four floats, and is aligned more strictly than they are.
        unsafe { &*(&raw const self.0).cast() }
    }

    #[cfg_attr(optimized, inline(always))]
    fn interleave(self, b: Self, side: usize) -> Self {
        let a = self;
        halves!(|a, b| if side == 0 { vzip1q_f64(a, b) } else { vzip2q_f64(a, b) })
    }

    #[cfg_attr(optimized, inline(always))]
    fn spread(self) -> (Self, Self) {
        (Self([self.0[0]; 2]), Self([self.0[1]; 2]))
    }
}

impl Wide for Neon {
    #[cfg_attr(optimized, inline(always))]
    fn load(floats: &[f64]) -> Self {
        Self::new([floats[0], floats[1], floats[2], floats[3]])
    }

    #[cfg_attr(optimized, inline(always))]
    fn store(self, floats: &mut [f64]) {
        floats[..4].copy_from_slice(self.lanes());
    }

    methods! {
        equals(a, b) floats(vceqq_f64(a, b));
        min(a, b) vminnmq_f64(a, b);
        max(a, b) vmaxnmq_f64(a, b);
        shift_down(a) floats(vshrq_n_u64::<12>(words(a)));
        shift_up(a) floats(vshlq_n_u64::<12>(words(a)));
    }
}
