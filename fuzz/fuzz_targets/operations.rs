//! A backend's operations and kernels against exact arithmetic.

#![no_main]

aqir_fuzz::fuzz_laws!(
    operations_enclose,
    kernels_enclose,
    operations_are_tight,
    kernels_are_tight,
    horner_is_tight,
    refusals_are_honest
);
