//! The route of the float solver that the input draws gives the exact solver's answer, or declines.

#![no_main]

#[path = "../../crates/aqir/tests/float_check/mod.rs"]
mod float_check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| float_check::check_bytes(data));
