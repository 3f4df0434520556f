//! Which route this crate takes before it hands a factor to the core, which has a table of its own.
//!
//! | route | when it applies | what proves its result | falls back on |
//! | --- | --- | --- | --- |
//! | `LinearForm` | a text's sum holds a power of u = ax + b from the 128th on | each x is the root of ax + b − u, with u exact | multiplying out |
//! | `Floats` | integers of degree ≤ 24, or ≤ 127 if they fit 53 bits, times a power of x | the float solver's error bounds | `FloatPowers`, the core |
//! | `FloatPowers` | the same in xᵏ: a binomial, or a degree above 24 | the same, then signs in 127-bit floats rounded outward | the core |
//! | `Discriminant` | an integer quadratic that floats leave open | an integer square root | the core |
//! | `EarlyRationals` | roots times bits ≥ 400, and half the bits decide which are rational | exact division | refining to the end |
//!
//! The middle three, and the core's `Formula` and `Ladder`, work outside the backend. So they are off
//! if the caller names a backend or another strategy than `tuned`, or allows fewer than 128 bits.

use aqir_core::{Bits, Polynomial, Route, Routes, Term};

/// The routes outside the backend use up to this much precision, whatever was asked for.
const SHORTCUT_BITS: Bits = 128;

/// The float solver's highest degree, and that for coefficients which are floats exactly.
pub(crate) const FLOAT_DEGREE: usize = aqir_float::MAX_DEGREE;
pub(crate) const EXACT_FLOAT_DEGREE: usize = aqir_float::MAX_EXACT_DEGREE;

/// With longer coefficients, an exact square root takes longer than the few bits that are wanted.
const DISCRIMINANT_BITS: Bits = 4000;

/// A root that is found to be rational needs no more refinement. Once the number of roots times the
/// bits reaches this, looking for such roots first takes under a twentieth of the refinement's time.
const EARLY_RATIONAL_WORK: Bits = 400;

/// `routes`, less those that would ignore what the caller has chosen.
pub(crate) fn honouring(routes: Routes, has_chosen: bool, max_bits: Option<Bits>) -> Routes {
    if has_chosen || max_bits.is_some_and(|bits| bits < SHORTCUT_BITS) {
        without_floats(routes)
            .without(Route::Discriminant)
            .without(Route::Formula)
            .without(Route::Ladder)
    } else {
        routes
    }
}

pub(crate) fn without_floats(routes: Routes) -> Routes {
    routes.without(Route::Floats).without(Route::FloatPowers)
}

/// The float solver finds a square root sooner than `FloatPowers` does, but no higher root.
pub(crate) fn tries_floats(routes: Routes, f: &Polynomial) -> bool {
    let is_plain = || !is_binomial(f) && (f.degree() <= FLOAT_DEGREE || f.stride() == 1);
    f.degree() <= EXACT_FLOAT_DEGREE
        && routes.takes(Route::Floats, || f.degree() <= 2 || is_plain())
}

pub(crate) fn tries_float_powers(routes: Routes, f: &Polynomial) -> bool {
    routes
        .takes(Route::FloatPowers, || is_binomial(f) || f.degree() > FLOAT_DEGREE && f.stride() > 1)
}

pub(crate) fn tries_discriminant(routes: Routes, f: &Polynomial) -> bool {
    let is_short = |term: &Term| term.value.mid.length() <= DISCRIMINANT_BITS;
    let pays = || f.integer_terms().is_some_and(|terms| terms.iter().all(is_short));
    f.degree() == 2 && routes.takes(Route::Discriminant, pays)
}

fn is_binomial(f: &Polynomial) -> bool {
    matches!(f.integer_terms(), Some([_, _]))
}

/// The accuracy at which to look for rational ones among so many `roots`, on the way to `bits`.
/// `deciding_bits` gives the accuracy that settles that question, if it is open.
pub(crate) fn early_rational_bits(
    routes: Routes,
    roots: usize,
    bits: Bits,
    deciding_bits: impl FnOnce() -> Option<Bits>,
) -> Option<Bits> {
    let takes = |pays: bool| routes.takes(Route::EarlyRationals, || pays);
    let is_long = bits.saturating_mul(roots as Bits) >= EARLY_RATIONAL_WORK;
    takes(is_long).then(deciding_bits)?.filter(|enough| takes(2 * enough < bits))
}
