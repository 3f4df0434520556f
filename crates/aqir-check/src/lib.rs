//! Checks a certificate for the real roots of a polynomial, as [aqir](https://docs.rs/aqir) writes.
//!
//! It shares no code with aqir, computes only with exact integers, and trusts nothing in the file.
//! `docs/certificates.md` in the source specifies the format, and `proof/` proves the check in Coq.
//!
//! ```
//! let file = br#"{"version": 1, "coefficients": ["-2", "0", "1"], "range": ["0", null],
//!   "roots": [{"low": "1", "high": "3/2", "multiplicity": 1}],
//!   "proof": {"scale": "1", "owners": [0],
//!             "factors": [{"coefficients": ["-2", "0", "1"], "power": 1, "cuts": ["0"]}]}}"#;
//!
//! // A valid certificate may be about another question, so look at what it claims.
//! let claim = aqir_check::check(file)?;
//! assert!(claim.coefficients().eq(["-2", "0", "1"]));
//! assert_eq!(claim.range(), (Some("0"), None));
//! assert!(claim.roots().eq([("1", "3/2", 1)]));
//! # Ok::<(), aqir_check::Error>(())
//! ```

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

mod budget;
mod claim;
mod descartes;
mod error;
mod file;
mod fraction;
mod rules;
mod sign;

pub use claim::Claim;
pub use error::{Error, ErrorKind};

/// The length of the longest file that is checked. A later version may allow more.
pub const MAX_BYTES: usize = 1 << 27;

/// What the certificate claims, if it proves that. This gives up after 20 billion steps, which
/// take 5 to 15 seconds.
///
/// # Errors
///
/// If the file is no certificate, does not prove its claim, or is beyond a limit.
pub fn check(file: &[u8]) -> Result<Claim, Error> {
    check_within(file, 20_000_000_000)
}

/// As [`check`], with another limit on the work. A step is about one product of 64-bit words.
///
/// # Errors
///
/// As [`check`].
pub fn check_within(file: &[u8], steps: u64) -> Result<Claim, Error> {
    if file.len() > MAX_BYTES {
        return Err(Error::limit(format!("it is longer than {} MiB", MAX_BYTES >> 20)));
    }
    // A short entry takes far more memory than its text.
    if file.iter().filter(|&&byte| byte == b',').count() > 4_000_000 {
        return Err(Error::limit("it has more than 4 million entries".into()));
    }
    let file = file::read(file)?;
    rules::check(&file, &budget::Budget::new(steps))?;
    Ok(Claim::new(file))
}
