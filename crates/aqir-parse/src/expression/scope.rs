//! The names that have a meaning: aqir's own, and the constants that the caller has named.
//!
//! Whether a word is a constant decides the shape of a text, so nearly every reader asks for them.
//! They are therefore in force for the thread during a call, and are not passed from hand to hand.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use aqir_core::Limits;
use aqir_real::Real;

use super::functions::{is_function, of_constants};
use super::words::is_name;
use crate::error::ErrorKind::{Ambiguous, Syntax};
use crate::error::{ParseError, quote};

/// Named constants, and the limits for reading.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    values: Arc<HashMap<String, Real>>,
    /// The deadline and the cancellation reach all of the reading. The precision is that for a
    /// constant such as `root(t^3 - 2, 1)`.
    pub limits: Limits,
}

thread_local! {
    static IN_FORCE: RefCell<Option<Scope>> = const { RefCell::new(None) };
}

impl Scope {
    /// No names, and these limits.
    pub fn within(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// Names a constant.
    ///
    /// # Errors
    ///
    /// If `word` is not a name, or has a meaning already.
    pub fn set(&mut self, word: &str, value: Real) -> Result<(), ParseError> {
        let shown = quote(word);
        if self.values.contains_key(word) {
            return Err(Ambiguous.fault(format!("{shown} is set twice")).without_place());
        } else if is_reserved(word) || is_function(word) || matches!(word, "root" | "π") {
            let message = format!("{shown} has a meaning of its own; choose another name");
            return Err(Ambiguous.fault(message).without_place());
        } else if !is_name(word) {
            let message = format!("{shown} is not a name; write a letter, then letters or digits");
            return Err(Syntax.fault(message).without_place());
        }
        Arc::make_mut(&mut self.values).insert(word.into(), value);
        Ok(())
    }

    /// Runs `work`, for which every text that this thread reads is in this scope.
    pub fn enter<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Scope>);
        impl Drop for Restore {
            fn drop(&mut self) {
                IN_FORCE.set(self.0.take());
            }
        }
        let _outer = Restore(IN_FORCE.replace(Some(self.clone())));
        work()
    }
}

fn value(name: &str) -> Option<Real> {
    IN_FORCE.with_borrow(|scope| scope.as_ref()?.values.get(name).cloned())
}

pub(super) fn is_set(name: &str) -> bool {
    value(name).is_some()
}

pub(super) fn any_name(test: impl Fn(&str) -> bool) -> bool {
    IN_FORCE.with_borrow(|scope| scope.iter().flat_map(|s| s.values.keys()).any(|name| test(name)))
}

pub(crate) fn limits_in_force() -> Limits {
    IN_FORCE
        .with_borrow(|scope| scope.as_ref().map(|scope| scope.limits.clone()).unwrap_or_default())
}

pub(super) fn constant(name: &str) -> Option<Real> {
    match name {
        "pi" | "Pi" | "PI" => Some(Real::pi()),
        "e" | "E" | "ExponentialE" | "ⅇ" => Some(Real::e()),
        _ => value(name),
    }
}

/// Whether the name has a meaning of its own, so that it is not a heading or a label.
pub(crate) fn is_reserved(name: &str) -> bool {
    of_constants(name).is_some()
        || constant(name).is_some()
        || is_not_finite(name)
        || is_imaginary(name)
}

pub(super) fn is_imaginary(name: &str) -> bool {
    matches!(name, "i" | "I" | "j" | "im" | "ImaginaryI")
}

pub(super) fn is_not_finite(name: &str) -> bool {
    ["nan", "inf", "infinity", "oo", "zoo", "indeterminate", "complexinfinity"]
        .iter()
        .any(|word| name.eq_ignore_ascii_case(word))
}
