//! A polynomial as an expression.

use std::fmt;

use crate::polynomial::Factor;
use crate::{Polynomial, Real};

impl Factor {
    fn to_text(&self) -> String {
        let coefficients: Vec<Real> = match self {
            Self::Zero => Vec::new(),
            Self::Integer(f) => f.to_integers().into_iter().flatten().map(Real::from).collect(),
            Self::Real(reals, _) => reals.0.to_vec(),
        };
        let mut text = String::new();
        for (power, a) in coefficients.iter().enumerate().rev() {
            let whole = a.as_rational().map_or_else(|| format!("({a})"), ToString::to_string);
            let (sign, size) = whole.strip_prefix('-').map_or(("+", &*whole), |size| ("-", size));
            let variable = if power == 1 { "x".into() } else { format!("x^{power}") };
            let term = match (size, power) {
                ("0", _) => continue,
                (_, 0) => size.into(),
                ("1", _) => variable,
                _ => format!("{size}*{variable}"),
            };
            text += &match (text.is_empty(), sign) {
                (true, "+") => term,
                (true, _) => format!("-{term}"),
                _ => format!(" {sign} {term}"),
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

/// An expression in `x`, as a product of powers if it was given as one. [`Polynomial::parse`] reads
/// it back, unless a coefficient came from [`Real::from_fn`].
impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let constants = self.scale.iter().map(|(base, power)| (base.to_string(), *power));
        let factors =
            self.factors.iter().map(|(factor, power)| (factor.to_text(), *power as isize));
        let parts: Vec<_> = constants.filter(|(base, _)| base != "1").chain(factors).collect();
        let raised = |(base, power): &(String, isize)| {
            let is_atom = base.chars().all(char::is_alphanumeric);
            let base = if is_atom { base.clone() } else { format!("({base})") };
            if *power == 1 { base } else { format!("{base}^{power}") }
        };
        out.write_str(&match &parts[..] {
            [] => "1".into(),
            [(only, 1)] => only.clone(),
            _ => parts.iter().map(raised).collect::<Vec<_>>().join(" * "),
        })
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Polynomial({self})")
    }
}
