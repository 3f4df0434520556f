//! Two vectors as one, so that the processor has work while it waits for a result.

use crate::lanes::{Vector, Wide, operators};

#[derive(Clone, Copy)]
pub(crate) struct Pair<V>(V, V);

operators! {
    [V: Wide] Pair<V>, |a, b|
    Add add Self(a.0 + b.0, a.1 + b.1);
    Sub sub Self(a.0 - b.0, a.1 - b.1);
    Mul mul Self(a.0 * b.0, a.1 * b.1);
    Div div Self(a.0 / b.0, a.1 / b.1);
    BitAnd bitand Self(a.0 & b.0, a.1 & b.1);
    BitOr bitor Self(a.0 | b.0, a.1 | b.1);
    BitXor bitxor Self(a.0 ^ b.0, a.1 ^ b.1);
}

pub(crate) type Four<V> = Pair<Pair<V>>;

macro_rules! in_both {
    ($($method:ident($($operand:ident),*);)*) => {$(
        #[cfg_attr(optimized, inline(always))]
        fn $method(self $(, $operand: Self)*) -> Self {
            Self(self.0.$method($($operand.0),*), self.1.$method($($operand.1),*))
        }
    )*};
}

impl<V: Wide> Vector for Pair<V> {
    const WIDTH: usize = 2 * V::WIDTH;

    #[cfg_attr(optimized, inline(always))]
    fn enter<T>(body: impl FnOnce() -> T) -> T {
        V::enter(body)
    }

    #[cfg_attr(optimized, inline(always))]
    fn splat(value: f64) -> Self {
        Self(V::splat(value), V::splat(value))
    }

    #[cfg_attr(optimized, inline(always))]
    fn bits(self) -> u32 {
        self.0.bits() | self.1.bits() << V::WIDTH
    }

    in_both! {
        mul_add(factor, term);
        product_error(factor, product);
        sqrt();
        below(other);
        select(yes, no);
    }
}

impl<V: Wide> Wide for Pair<V> {
    #[cfg_attr(optimized, inline(always))]
    fn load(floats: &[f64]) -> Self {
        let floats = &floats[..Self::WIDTH];
        Self(V::load(floats), V::load(&floats[V::WIDTH..]))
    }

    #[cfg_attr(optimized, inline(always))]
    fn store(self, floats: &mut [f64]) {
        let floats = &mut floats[..Self::WIDTH];
        self.0.store(floats);
        self.1.store(&mut floats[V::WIDTH..]);
    }

    #[cfg_attr(optimized, inline(always))]
    fn pack(self, kept: u32, floats: &mut [f64]) {
        let (floats, first) = (&mut floats[..Self::WIDTH], kept & ((1 << V::WIDTH) - 1));
        self.0.pack(first, floats);
        self.1.pack(kept >> V::WIDTH, &mut floats[(first.count_ones() as usize).min(V::WIDTH)..]);
    }

    in_both! {
        equals(other);
        min(other);
        max(other);
        shift_down();
        shift_up();
    }
}
