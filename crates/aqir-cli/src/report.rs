//! Results, as text and as JSON.

use std::fmt;

use aqir::{Dyadic, ErrorKind, Polynomial, Root};
use serde_json::{Value, json};

/// One root, in print.
pub(crate) struct Entry {
    decimal: String,
    ends: Option<(String, String)>,
    multiplicity: usize,
}

impl Entry {
    /// Call this after rounding, which may narrow the interval.
    pub(crate) fn new(root: &Root, decimal: String, with_ends: bool) -> Self {
        let ends = with_ends.then(|| match root.dyadic_interval() {
            Some((low, high)) => (low.to_string(), high.to_string()),
            None => {
                let exact = root.interval().0.to_string();
                (exact.clone(), exact)
            }
        });
        Self { decimal, ends, multiplicity: root.multiplicity() }
    }

    /// With the digits down to `2^-bits`, and at least one.
    pub(crate) fn justified(root: &Root, bits: i64, with_ends: bool) -> Result<Self, aqir::Error> {
        let top = match root.dyadic_interval() {
            Some((low, high)) => low.top().max(high.top()),
            None => {
                let (numerator, denominator) = root.interval().0.into_parts();
                Dyadic::from(numerator).top() - Dyadic::from(aqir::IBig::from(denominator)).top()
                    + 1
            }
        };
        let digits = ((top.saturating_add(bits) - 1) as f64 * std::f64::consts::LOG10_2).max(1.0);
        let decimal = match root.to_decimal(digits as usize) {
            // The root is nearer to 0 than any precision that was tried can tell.
            Err(error) if error.kind() == ErrorKind::Undecided => "0".into(),
            decimal => decimal?,
        };
        Ok(Self::new(root, decimal, with_ends))
    }

    pub(crate) fn to_json(&self) -> Value {
        let (low, high) = self.ends.clone().unzip();
        json!({ "decimal": self.decimal, "low": low, "high": high, "multiplicity": self.multiplicity })
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.multiplicity {
            1 => out.write_str(&self.decimal),
            times => write!(out, "{} (multiplicity {times})", self.decimal),
        }
    }
}

enum Answer {
    Roots(Vec<Entry>),
    Count(usize),
}

/// The answer for one polynomial.
pub(crate) struct Report {
    degree: usize,
    warnings: Vec<String>,
    answer: Answer,
}

impl Report {
    fn new(polynomial: &Polynomial, answer: Answer) -> Self {
        Self { degree: polynomial.degree(), warnings: polynomial.warnings().to_vec(), answer }
    }

    pub(crate) fn roots(polynomial: &Polynomial, entries: Vec<Entry>) -> Self {
        Self::new(polynomial, Answer::Roots(entries))
    }

    pub(crate) fn count(polynomial: &Polynomial, count: usize) -> Self {
        Self::new(polynomial, Answer::Count(count))
    }

    pub(crate) fn has_no_roots(&self) -> bool {
        matches!(&self.answer, Answer::Roots(entries) if entries.is_empty())
    }

    pub(crate) fn to_text(&self) -> String {
        match &self.answer {
            Answer::Roots(entries) => entries.iter().map(|entry| format!("{entry}\n")).collect(),
            Answer::Count(count) => format!("{count}\n"),
        }
    }

    pub(crate) fn to_json(&self) -> Value {
        let mut object = json!({ "degree": self.degree });
        match &self.answer {
            Answer::Roots(entries) => {
                object["roots"] = entries.iter().map(Entry::to_json).collect()
            }
            Answer::Count(count) => object["count"] = json!(count),
        }
        if !self.warnings.is_empty() {
            object["warnings"] = json!(self.warnings);
        }
        object
    }
}
