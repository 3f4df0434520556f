//! Writing a certificate, and checking one.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use aqir_check::{ErrorKind, MAX_BYTES};

use crate::failure::Failure;

pub(crate) fn write(path: &Path, certificate: &str) -> Result<(), Failure> {
    std::fs::write(path, certificate).map_err(|error| {
        Failure::unwritten(format!("cannot write the certificate {}: {error}", path.display()))
    })
}

/// The claim in words, if the file proves it.
pub(crate) fn check(path: &Path, max_steps: Option<u64>) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    let mut read = |input: &mut dyn Read| input.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
    match path.to_str() {
        Some("-") => read(&mut io::stdin()),
        _ => File::open(path).and_then(|mut file| read(&mut file)),
    }
    .map_err(|error| Failure::reading(&path.display().to_string(), &error))?;
    let verdict = match max_steps {
        Some(steps) => aqir_check::check_within(&bytes, steps),
        None => aqir_check::check(&bytes),
    };
    verdict.map(|claim| format!("The certificate is valid.\n{claim}\n")).map_err(|error| {
        let message = error.to_string();
        match error.kind() {
            ErrorKind::Malformed => Failure::usage(message),
            ErrorKind::Limit if message.ends_with("steps") => {
                Failure::limit(format!("{message}; raise --max-steps"))
            }
            ErrorKind::Limit => Failure::limit(message),
            _ => Failure::unproved(message),
        }
    })
}
