//! Precisions and operands that are hard for an arithmetic.

use aqir_core::{Ball, Bits, Dyadic, Magnitude};

use super::Tape;
use super::tape::integer;

/// The sizes of floats and words, and the precisions at which aqir's kernels change algorithm.
const EDGES: [Bits; 14] = [3, 24, 32, 52, 53, 64, 106, 128, 192, 256, 320, 416, 512, 768];

/// Where products turn to vectors, divisions to Newton's method, and short products to dashu.
const LONG_EDGES: [Bits; 5] = [832, 1088, 1152, 1536, 6400];

/// Where products turn to transforms, the longest that the vector schoolbook takes, and twice that.
const HUGE_EDGES: [Bits; 5] = [16_384, 32_768, 51_200, 65_536, 102_400];

/// A working precision from 2 up. One that a limited backend lacks is rare, but occurs.
pub(crate) fn precision(tape: &mut Tape<'_>, max_bits: Bits) -> Bits {
    let bits = match tape.between(0, 255) {
        0..64 => tape.between(2, 70),
        64..200 => tape.pick(&EDGES) + tape.signed(1),
        200..232 => tape.between(2, 600),
        232..255 => tape.pick(&LONG_EDGES) + tape.signed(65),
        _ => tape.pick(&HUGE_EDGES) + tape.signed(65),
    };
    if bits > max_bits && !tape.one_in(8) { (max_bits - tape.small(max_bits)).max(2) } else { bits }
}

/// A number just below `2^top`, whose length is short, near `bits` or well beyond.
pub(crate) fn number(noise: &mut fastrand::Rng, bits: Bits, top: Bits) -> Dyadic {
    let length = match noise.u8(..6) {
        0 => noise.i64(1..=4),
        1 => noise.i64(1..=bits),
        2 | 3 => (bits + noise.i64(-1..=1)).max(1),
        4 => noise.i64(52..=66),
        _ => 2 * bits + noise.i64(0..400),
    };
    Dyadic::new(integer(noise, length), top - length)
}

/// A ball around `mid`: a point, narrow, wide, with an end at zero, or across zero.
pub(crate) fn around(tape: &mut Tape<'_>, mid: Dyadic, bits: Bits) -> Ball {
    let size = if mid.is_zero() { Magnitude::ONE } else { mid.abs_lower() };
    let uneven = size * Magnitude::from_count(tape.between(64, 127) as usize).scale(-7);
    let radius = match tape.between(0, 11) {
        0..6 => Magnitude::ZERO,
        6 | 7 => uneven.scale(tape.signed(4) - bits),
        8 => uneven.scale(-tape.small(2 * bits)),
        9 => uneven,
        10 => size,
        _ => uneven.scale(tape.between(1, 8)),
    };
    Ball::new(mid, radius)
}

/// An exponent: ordinary, or at the ends of `f64` and of the range that the backend declares.
pub(crate) fn exponent(tape: &mut Tape<'_>, range: Bits) -> Bits {
    match tape.between(0, 15) {
        0..7 => tape.signed(4),
        7..9 => tape.signed(100),
        9 => tape.signed(1200),
        10 => -1048 + tape.signed(32),
        11 => 1012 + tape.signed(16),
        12 => tape.pick(&[512, -512, -537]) + tape.signed(12),
        13 => range + tape.signed(8),
        14 => -range + tape.signed(64),
        _ => tape.pick(&[range / 2, -range / 2]) + tape.signed(8),
    }
}
