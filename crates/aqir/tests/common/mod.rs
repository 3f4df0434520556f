#![allow(dead_code, reason = "each test file uses a part")]

use aqir::{Backend, IBig, Polynomial, RBig, Root, Strategy};

pub(crate) const STRATEGIES: [Strategy; 3] =
    [Strategy::Tuned, Strategy::Paper, Strategy::Multipoint];

pub(crate) fn backends() -> impl Iterator<Item = Backend> {
    Backend::ALL.iter().copied().filter(|backend| backend.is_available())
}

pub(crate) fn polynomial(text: &str) -> Polynomial {
    text.parse().unwrap()
}

pub(crate) fn roots(text: &str) -> Vec<Root> {
    polynomial(text).roots().unwrap()
}

pub(crate) fn largest(text: &str) -> Root {
    roots(text).pop().unwrap()
}

pub(crate) fn number(text: &str) -> RBig {
    aqir_parse::parse_number(text).unwrap()
}

pub(crate) fn multiply(p: &[IBig], q: &[IBig]) -> Vec<IBig> {
    let mut product = vec![IBig::ZERO; p.len() + q.len() - 1];
    for (i, a) in p.iter().enumerate() {
        q.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    product
}

/// The exact sign of `p(x)`.
pub(crate) fn sign_at(p: &[IBig], x: &RBig) -> IBig {
    let mut power = IBig::ONE;
    let value = p.iter().rev().fold(IBig::ZERO, |sum, a| {
        let next = sum * x.numerator() + a * &power;
        power *= x.denominator();
        next
    });
    value.signum()
}
