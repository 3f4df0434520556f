//! An AQIR step from an arbitrary valid state, and the guarantees for a few steps in a row.

#![no_main]

aqir_fuzz::fuzz_laws!(
    steps_keep_the_root,
    small_intervals_always_succeed,
    quadratic_sequence_fails_at_most_once
);
