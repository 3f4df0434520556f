//! Any bytes are refused as a certificate, or make a claim that the solver confirms.

#![no_main]

#[path = "../../crates/aqir/tests/certified/mod.rs"]
mod certified;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    match aqir_check::check_within(data, 50_000_000) {
        Ok(claim) => {
            assert!(claim.to_string().starts_with("The polynomial "));
            certified::assert_true(&claim);
        }
        Err(error) => assert!(error.to_string().is_ascii()),
    }
});
