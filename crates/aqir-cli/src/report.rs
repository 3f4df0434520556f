//! Results, as text and as JSON.

use std::collections::HashSet;
use std::f64::consts::LOG10_2;
use std::fmt;

use aqir::{Dyadic, ErrorKind, IBig, Polynomial, Root};
use serde_json::{Value, json};

/// One root, in print.
pub(crate) struct Entry {
    decimal: String,
    ends: Option<(String, String)>,
    multiplicity: usize,
}

/// The power of ten of the first digit of the interval's larger end, or rarely one more.
fn leading_place(root: &Root) -> i64 {
    let size = match root.dyadic_interval() {
        Some((low, high)) => low.abs_upper().max(high.abs_upper()),
        None => {
            let (above, below) = root.interval().0.into_parts();
            Dyadic::from(above).abs_upper() / Dyadic::from(IBig::from(below)).abs_lower()
        }
    };
    if size.is_zero() { 0 } else { (size.log2() * LOG10_2 + 1e-6).floor() as i64 }
}

/// How far after the point the last digit stands.
fn places_in(decimal: &str) -> i64 {
    let (digits, exponent) = decimal.split_once('e').unwrap_or((decimal, "0"));
    let fraction = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    fraction as i64 - exponent.parse::<i64>().unwrap_or(0)
}

/// The root to this many digits, or to one more where that steps over an undecided tie.
fn rounded(root: &Root, digits: i64) -> Result<String, aqir::Error> {
    match root.to_decimal(digits as usize) {
        Err(error) if matches!(error.kind(), ErrorKind::Undecided | ErrorKind::TooLarge) => {
            match root.dyadic_interval() {
                // The root is nearer to 0 than any precision that was tried can tell.
                Some((low, high)) if low.sign() != high.sign() => Ok("0".into()),
                _ => root.to_decimal(digits as usize + 1),
            }
        }
        decimal => decimal,
    }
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

    /// With the digits down to the first place whose unit is at most `2^-bits`, and at least one.
    pub(crate) fn justified(root: &Root, bits: i64, with_ends: bool) -> Result<Self, aqir::Error> {
        let places = (bits as f64 * LOG10_2).ceil() as i64;
        let digits = (leading_place(root) + 1).saturating_add(places).max(1);
        let mut decimal = rounded(root, digits)?;
        // The interval may have reached beyond a power of ten, or the rounding may have.
        let surplus = places_in(&decimal).saturating_sub(places);
        if decimal != "0" && (surplus < 0 || surplus > 0 && digits > 1) {
            let other = rounded(root, (digits - surplus).max(1))?;
            if places_in(&other) >= places {
                decimal = other;
            }
        }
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

pub(crate) enum Answer {
    Roots(Vec<Entry>),
    Count(usize),
}

/// The answer for one polynomial.
pub(crate) struct Report {
    degree: usize,
    warnings: Vec<String>,
    pub(crate) notes: Vec<String>,
    answer: Answer,
}

impl Report {
    pub(crate) fn new(
        polynomial: &Polynomial,
        answer: Answer,
        notes: impl Iterator<Item = String>,
    ) -> Self {
        // Intervals that overlap meet the same point twice.
        let mut seen = HashSet::new();
        let notes = notes.filter(|note| seen.insert(note.clone())).collect();
        Self {
            degree: polynomial.degree(),
            warnings: polynomial.warnings().to_vec(),
            notes,
            answer,
        }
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
        for (name, remarks) in [("warnings", &self.warnings), ("notes", &self.notes)] {
            if !remarks.is_empty() {
                object[name] = json!(remarks);
            }
        }
        object
    }
}
