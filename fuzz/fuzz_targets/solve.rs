//! Adversarial polynomials against the exact counter. The input picks a route to force or turn off.

#![no_main]

#[path = "../../crates/aqir/tests/routed/mod.rs"]
mod routed;

use aqir_conformance::laws::certificates::answers_are_certified;
use aqir_conformance::laws::routes::routes_are_exact;

aqir_fuzz::fuzz_laws!(
    solves_are_exact, strategies_agree_with_eqir, worst_oracle_is_enough;
    |_, config| routes_are_exact(config, routed::solve);
    |_, config| answers_are_certified(config, routed::certify)
);
