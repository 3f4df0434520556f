//! What it costs to prove an algebraic constant zero, worked out before any of it is spent.

#![allow(clippy::mutable_key_type, reason = "a constant's cache is no part of its hash")]

use std::collections::HashMap;
use std::rc::Rc;

use aqir_core::{Bits, Error, Limits, RBig, UBig};
use dashu_base::{Abs, BitTest};
use num_traits::Zero;

use super::height::{Field, Size};
use crate::expression::{Form, Operator, Real};

/// By default a proof may take this many bits of precision,
const MAX_BITS: f64 = (1 << 24) as f64;
/// and this many bits in all its products together, which is some seconds of work.
const MAX_WORK: f64 = (1u64 << 34) as f64;
/// The most memory for the sizes of an expression's parts, in words.
const MAX_WORDS: usize = 1 << 25;

/// About how many products a radical, a cosine, and each term of a root's polynomial cost.
const RADICAL_COST: usize = 32;
const COSINE_COST: usize = 512;
const TERM_COST: usize = 4;

/// Why a question about algebraic constants, which always has a proof, was left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unproved {
    /// The proof is beyond the default price.
    TooLarge,
    /// It is beyond the caller's limit on precision.
    OverLimit,
}

impl Unproved {
    /// The reason, if the error is about such a question.
    ///
    /// Programs rely on getting [`Error::Undecided`] for it, and that can gain no field. So the
    /// reason travels inside the question, where only this type writes it and reads it back.
    pub fn of(error: &Error) -> Option<Self> {
        let Error::Undecided { question, .. } = error else { return None };
        [Self::TooLarge, Self::OverLimit].into_iter().find(|own| question.contains(own.words()))
    }

    fn words(self) -> &'static str {
        match self {
            Self::TooLarge => ": an exact proof is too large. ",
            Self::OverLimit => ": an exact proof needs more. ",
        }
    }
}

pub(super) struct Price {
    /// The number is zero or at least `2^-gap` in size. `None` if that precision is too dear.
    pub(super) gap: Option<Bits>,
    bits: f64,
    degree: f64,
}

impl Price {
    /// For an algebraic constant that has a value.
    pub(super) fn of(number: &Real, limits: &Limits) -> Result<Self, Error> {
        let mut survey = Survey::default();
        let size = survey.measure(number, limits)?;
        for (base, indices) in &survey.radicals {
            survey.field.adjoin_radical(base.as_rational(), indices);
        }
        let bits = size.map_or(f64::INFINITY, |size| survey.field.gap(&size));
        let default = MAX_BITS.min(MAX_WORK / survey.products.max(1) as f64);
        let is_affordable = bits <= limits.max_bits().map_or(default, |most| most as f64);
        let gap = is_affordable.then_some(bits.ceil() as Bits);
        Ok(Self { gap, bits, degree: survey.field.degree() })
    }

    /// The error for a question that is still open at `limit`, because this price was not paid.
    pub(super) fn unpaid(&self, question: String, limit: Bits, limits: &Limits) -> Error {
        let figure = |value: f64| match value {
            ..1e12 => format!("{value:.0}"),
            _ => "10^12 or more".into(),
        };
        let (degree, bits) = (figure(self.degree), figure(self.bits));
        let cause = limits.max_bits().map_or(Unproved::TooLarge, |_| Unproved::OverLimit).words();
        let question = format!(
            "{question}{cause}In a number field of degree up to {degree}, it may take {bits} bits"
        );
        Error::Undecided { question, limit }
    }
}

/// A walk over an expression. Equal parts count once, so each generator enters the field once.
#[derive(Default)]
struct Survey<'a> {
    field: Field,
    sizes: HashMap<&'a Real, Rc<Size>>,
    reciprocals: HashMap<&'a Real, Size>,
    /// The indices of the roots that are taken of each base.
    radicals: HashMap<&'a Real, Vec<UBig>>,
    /// How many roots of each polynomial are in the field.
    siblings: HashMap<&'a [Real], usize>,
    products: usize,
}

impl<'a> Survey<'a> {
    /// `None` if the bookkeeping alone is too much.
    fn measure(&mut self, number: &'a Real, limits: &Limits) -> Result<Option<Rc<Size>>, Error> {
        let parts = |node: &'a Real| match node.form() {
            Form::Root(root) => &root.coefficients[..],
            Form::Binary(Operator::Power, operands) => &operands[..1],
            Form::Binary(_, operands) => operands,
            _ => &[],
        };
        let mut words = 0;
        for node in number.in_post_order(parts) {
            limits.check()?;
            let size = self.size_of(node);
            words += size.words();
            if words > MAX_WORDS {
                return Ok(None);
            }
            self.sizes.insert(node, Rc::new(size));
        }
        Ok(self.sizes.remove(number))
    }

    fn size_of(&mut self, node: &'a Real) -> Size {
        let (field, sizes) = (&mut self.field, &self.sizes);
        match node.form() {
            Form::Rational(value) => field.rational(value),
            Form::Binary(Operator::Add, [a, b]) => field.sum(&sizes[a], &sizes[b]),
            Form::Binary(Operator::Multiply, [a, b]) => {
                self.products += usize::from(a.as_rational().is_none());
                field.product(&sizes[a], &sizes[b])
            }
            Form::Binary(Operator::Power, _) => self.size_of_power(node.as_power()),
            Form::Root(root) => {
                let coefficients = &root.coefficients[..];
                let zero = field.rational(&RBig::ZERO);
                let terms = coefficients.iter().filter(|a| !a.is_zero());
                let sum = terms.fold(zero, |sum, next| field.sum(&sum, &sizes[next]));
                self.products += TERM_COST * root.equation.term_count();
                // Other roots that are in the field already can be divided out of the polynomial.
                let found = self.siblings.entry(coefficients).or_default();
                *found += 1;
                field.adjoin_root(&sum, coefficients.len() - *found)
            }
            form => {
                self.products += COSINE_COST;
                field.cosine(&form.as_cosine().expect("no other constant counts as algebraic"))
            }
        }
    }

    fn size_of_power(&mut self, (base, exponent): (&'a Real, &RBig)) -> Size {
        self.products += exponent.numerator().bit_len();
        if !exponent.is_int() {
            self.products += RADICAL_COST;
            self.radicals.entry(base).or_default().push(exponent.denominator().clone());
        }
        let mut size = &*self.sizes[base];
        if *exponent < RBig::ZERO {
            size = self.reciprocals.entry(base).or_insert_with(|| self.field.reciprocal(size));
        }
        self.field.power(size, &exponent.clone().abs())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unpaid_price_tells_its_reason() {
        let price = Price { gap: None, bits: 1e9, degree: 1e6 };
        let reason = |limits| Unproved::of(&price.unpaid("it".into(), 64, &limits));
        assert_eq!(reason(Limits::default()), Some(Unproved::TooLarge));
        assert_eq!(reason(Limits::default().with_max_bits(64)), Some(Unproved::OverLimit));
        let hidden: Real = "log(6) - log(2) - log(3)".parse().unwrap();
        let error = hidden.sign_within(&Limits::default().with_max_bits(500)).unwrap_err();
        assert!(matches!(error, Error::Undecided { .. }) && Unproved::of(&error).is_none());
    }

    /// Each number is nearly as small as its gap allows, and owes that to another part of the bound.
    #[test]
    fn no_gap_is_narrower_than_the_truth() {
        let pell = "(1572584048032918633353217 - 1111984844349868137938112*sqrt(2))";
        for text in [
            pell,
            "(sqrt(2) - 1)^300",
            "(2^(1/3) - 1)^300",
            "(sqrt(2) - 1)^100 * (1 - sqrt(2))^99",
            "sqrt(2)/10^100",
            "sqrt(2)/10^100 * (sqrt(3)/7^100 + sqrt(3)/11^100 - sqrt(12)/7^100)",
            "sqrt(2)/10^30000",
            "(1/10^100 + sqrt(2)/10^100)^9",
            "(sqrt(2)/10^100 + 1/10^100) * (sqrt(2)/10^100 + 2/10^100) * (sqrt(2)/10^100 + 3/10^100)",
            "(sqrt(2) - 1)^200 * (3 - 2*sqrt(2))^100 * (5*sqrt(2) - 7)^67",
            "sqrt(2)/(9^99 + 1) - 3/2*sqrt(8)/(9^99 + 2) + 3/8*sqrt(128)/(9^99 + 3) - sqrt(32)/4/(9^99 + 4)",
            "root(t^2 - 9^99*t + 1, 1)^9 * (root(t^2 - 9^99*t + 1, 1)^9 + root(t^2 - 9^99*t + 1, 1)^10)",
            "(sqrt(2)/10^100 + sqrt(8)/10^100)^1000",
            "1/(sqrt(2) + 10^100)",
            "1/(sqrt(2) + 10^100)^7",
            "sqrt(10^200 + 1) - 10^100",
            "sqrt(sqrt(10^400 + 1) + 1) - 10^100",
            "(10^300 + 1)^(1/3) - 10^100",
            "cos(2*pi/5)^300",
            "(2*cos(2*pi/7) - 1)^300",
            "sin(pi/1000)^50",
            "root(t^2 - 10^100*t + 1, 1)",
            "root(t^2 - 10^100*t + 1, 1)^9",
            "root(t^2 - 10^100*t + 1, 1) * root(t^2 - 10^100*t + 2, 1)",
            "root((t^4 + 1)*(10^100*t - 1), 1)",
            "root(t^7 - 2*(10^20*t - 1)^2, 2) - root(t^7 - 2*(10^20*t - 1)^2, 1)",
            "root(t^2 - root(t^2 - 10^100*t + 1, 2)*t + 1, 1)^3",
        ] {
            let (number, limits) = (text.parse::<Real>().unwrap(), Limits::default());
            let size = number.estimate(4000, &limits).unwrap().ball.abs_lower();
            let gap = Price::of(&number, &limits).unwrap().bits;
            assert!(!size.is_zero() && gap >= -size.log2(), "{text}: {gap} for {size:?}");
        }
    }
}
