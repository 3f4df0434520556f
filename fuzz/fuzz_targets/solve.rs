//! Adversarial polynomials against the exact counter, on every route of isolation.

#![no_main]

aqir_fuzz::fuzz_laws!(solves_are_exact, strategies_agree_with_eqir, worst_oracle_is_enough);
