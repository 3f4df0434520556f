//! The one checker of a solver's answer.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;

use aqir_core::{Accuracy, Bracket, Dyadic, IBig, IsolatedFactor, Isolation, RBig};

use crate::Sturm;
use crate::exact::Exact;
use crate::exact::polynomial::{derivative, expand, gcd, primitive, quotient, sign_at, trimmed};
use crate::show::{Show, excess, field, mismatch};

/// The real roots of an integer polynomial, with their multiplicities, to check an answer against.
///
/// It keeps a [`Sturm`] chain for each factor, so a product of small factors is cheap at any degree.
#[derive(Clone, Debug)]
pub struct ExactRoots {
    coefficients: Vec<IBig>,
    /// Square-free factors without common roots, with their multiplicities. None has the root 0.
    factors: Vec<(Sturm, usize)>,
    zeros: usize,
}

/// The first fault that [`ExactRoots::check`] found in an answer. `Display` describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrongAnswer(String);

impl fmt::Display for WrongAnswer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for WrongAnswer {}

type Range<'a> = [Option<&'a RBig>; 2];

fn rational(x: &Dyadic) -> RBig {
    Exact::of(x).to_rational()
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), WrongAnswer> {
    if holds { Ok(()) } else { Err(WrongAnswer(fault())) }
}

fn listed<'a>(brackets: impl IntoIterator<Item = &'a Bracket>) -> String {
    let lines: Vec<_> = brackets.into_iter().map(|b| format!("a root {}", b.show())).collect();
    if lines.is_empty() { "no root".into() } else { lines.join("\n") }
}

fn described(multiplicities: &[usize]) -> String {
    match multiplicities {
        [] => "no root".into(),
        [only] => format!("one root of multiplicity {only}"),
        all => format!("{} roots, of the multiplicities {all:?}", all.len()),
    }
}

impl ExactRoots {
    /// From a product of powers, each factor with its constant term first. The factors may have
    /// common or multiple roots. `None` if one is zero.
    pub fn new(product: &[(Vec<IBig>, usize)]) -> Option<Self> {
        let mut pending = Vec::new();
        for (factor, power) in product.iter().filter(|(_, power)| *power > 0) {
            pending.push((Some(trimmed(factor.clone())).filter(|p| !p.is_empty())?, *power));
        }
        let coefficients = expand(&pending);
        let leading_zeros = |p: &[IBig]| p.iter().take_while(|a| a.is_zero()).count();
        for (p, _) in &mut pending {
            p.drain(..leading_zeros(p));
        }
        let chain = |(p, power): (Vec<IBig>, usize)| Some((Sturm::new(&p)?, power));
        let factors = coprime_basis(pending).into_iter().map(chain).collect::<Option<_>>()?;
        Some(Self { zeros: leading_zeros(&coefficients), coefficients, factors })
    }

    /// The expanded product, constant term first.
    pub fn coefficients(&self) -> &[IBig] {
        &self.coefficients
    }

    pub(crate) fn is_square_free(&self) -> bool {
        self.zeros <= 1 && self.factors.iter().all(|(_, power)| *power == 1)
    }

    /// Checks what `Solver::isolate` gave for the closed `range`, where `None` is infinite: the
    /// count, the order, the signs at the ends, the multiplicities, and the factors themselves.
    /// With `accuracy`, also the widths. An oracle must have given a positive multiple of the
    /// polynomial, and nothing may be undecided.
    ///
    /// # Errors
    ///
    /// If it is wrong.
    pub fn check(
        &self,
        answer: &Isolation,
        range: [Option<&Dyadic>; 2],
        accuracy: Option<Accuracy>,
    ) -> Result<(), WrongAnswer> {
        ensure(answer.undecided.is_empty(), || {
            format!("a part is undecided{}", field("computed", format!("{:?}", answer.undecided)))
        })?;
        let removed = answer.zero_multiplicity;
        // Approximate coefficients cannot show that 0 is a root, which then needs a bracket.
        let is_exact = answer.factors.iter().all(|part| part.polynomial.integer_terms().is_some());
        ensure(removed == self.zeros || !is_exact && removed < self.zeros, || {
            mismatch("the multiplicity of 0 is wrong", removed.to_string(), self.zeros.to_string())
        })?;
        let rest = &self.coefficients[removed..];
        let integers = |part: &IsolatedFactor| {
            (part.polynomial.to_integers().unwrap_or_else(|| rest.to_vec()), part.multiplicity)
        };
        let parts: Vec<_> = answer.factors.iter().map(integers).collect();
        let product = primitive(expand(&parts));
        let negated: Vec<_> = product.iter().map(|a| -a).collect();
        ensure([product, negated].contains(&primitive(rest.to_vec())), || {
            mismatch("the factors do not multiply to the polynomial", parts.show(), rest.show())
        })?;

        let range = range.map(|end| end.map(rational));
        let range = [range[0].as_ref(), range[1].as_ref()];
        let mut missing = self.multiplicities(range, removed);
        let mut seen = BTreeSet::new();
        for (part, (p, power)) in answer.factors.iter().zip(&parts) {
            ensure(seen.insert(power), || format!("two factors have the multiplicity {power}"))?;
            for pair in part.brackets.windows(2) {
                ensure(pair[0].high() <= pair[1].low(), || {
                    format!("two intervals are out of order{}", field("computed", listed(pair)))
                })?;
            }
            for bracket in &part.brackets {
                let [low, high] = &check_ends(p, bracket, accuracy)?;
                let mut inside = self.multiplicities([Some(low), Some(high)], removed);
                // A bracket may hold roots of other factors.
                inside.retain(|m| m == power || parts.iter().all(|(_, other)| other != m));
                ensure(inside == [*power], || {
                    let claim = format!("one root of multiplicity {power} {}", bracket.show());
                    mismatch("an interval claims the wrong roots", claim, described(&inside))
                })?;
                let shared =
                    [range[0].max(Some(low)), Some(range[1].map_or(high, |end| end.min(high)))];
                if shared == [Some(low), Some(high)]
                    || self.multiplicities(shared, removed).contains(power)
                {
                    let index = missing.iter().position(|m| m == power);
                    missing.swap_remove(index.ok_or_else(|| {
                        WrongAnswer(format!(
                            "an interval is one too many{}",
                            field("computed", bracket.show())
                        ))
                    })?);
                }
            }
        }
        ensure(missing.is_empty(), || {
            let found = listed(answer.factors.iter().flat_map(|part| &part.brackets));
            mismatch("roots are missing", found, described(&self.multiplicities(range, removed)))
        })
    }

    /// Checks a finished answer: ascending, disjoint closed intervals within the range, one for each
    /// distinct root there, with its multiplicity, and as narrow as `accuracy` asks.
    pub(crate) fn check_finished(
        &self,
        answer: &[([RBig; 2], usize)],
        range: [Option<&Dyadic>; 2],
        accuracy: Accuracy,
    ) -> Result<(), WrongAnswer> {
        let [from, to] = range.map(|end| end.map(rational));
        let expected = self.multiplicities([from.as_ref(), to.as_ref()], 0);
        let show = || format!("{answer:?}");
        ensure(answer.len() == expected.len(), || {
            mismatch("the number of roots is wrong", show(), described(&expected))
        })?;
        let chain = answer.iter().flat_map(|(ends, _)| ends);
        let is_in_order = from.iter().chain(chain).chain(&to).is_sorted()
            && answer.is_sorted_by(|([_, high], _), ([low, _], _)| high < low);
        ensure(is_in_order, || format!("intervals are out of order{}", field("computed", show())))?;
        for ([low, high], multiplicity) in answer {
            let inside = self.multiplicities([Some(low), Some(high)], 0);
            let claim = || format!("one root of multiplicity {multiplicity} from {low} to {high}");
            ensure(inside == [*multiplicity], || {
                mismatch("an interval claims the wrong roots", claim(), described(&inside))
            })?;
            ensure(is_narrow([low, high], accuracy)?, || {
                excess("an interval is wider than was asked", claim(), accuracy.show())
            })?;
        }
        Ok(())
    }

    /// One entry for each root in the closed range, once `x^removed` is divided out.
    fn multiplicities(&self, [low, high]: Range<'_>, removed: usize) -> Vec<usize> {
        let of_factor =
            |(sturm, power): &(Sturm, usize)| std::iter::repeat_n(*power, sturm.count(low, high));
        let holds_zero =
            low.is_none_or(|x| *x <= RBig::ZERO) && high.is_none_or(|x| *x >= RBig::ZERO);
        let zero = (holds_zero && self.zeros > removed).then(|| self.zeros - removed);
        self.factors.iter().flat_map(of_factor).chain(zero).collect()
    }
}

/// Checks a bracket's signs and width, and returns its ends.
pub(crate) fn check_ends(
    p: &[IBig],
    bracket: &Bracket,
    accuracy: Option<Accuracy>,
) -> Result<[RBig; 2], WrongAnswer> {
    let [low, high] = [bracket.low(), bracket.high()].map(Exact::of);
    let (ends, width) = ([low.to_rational(), high.to_rational()], &high - &low);
    let (signs, claimed) = (ends.each_ref().map(|x| sign_at(p, x)), bracket.low_sign());
    ensure(
        width.sign().is_gt() && claimed.is_ne() && signs == [claimed, claimed.reverse()],
        || {
            let name = |sign: Ordering| ["negative", "zero", "positive"][(sign as i8 + 1) as usize];
            let course =
                |[low, high]: [Ordering; 2]| format!("f goes from {} to {}", name(low), name(high));
            mismatch(
                "the signs at an interval's ends are wrong",
                course([claimed, claimed.reverse()]),
                course(signs),
            ) + &field("interval", bracket.show())
        },
    )?;
    if let Some(accuracy) = accuracy {
        ensure(is_narrow(ends.each_ref(), accuracy)?, || {
            excess("an interval is wider than was asked", bracket.show(), accuracy.show())
        })?;
    }
    Ok(ends)
}

fn is_narrow([low, high]: [&RBig; 2], accuracy: Accuracy) -> Result<bool, WrongAnswer> {
    let scaled_width = |bits: i64| (high - low) * Exact::new(1, bits).to_rational();
    match accuracy {
        Accuracy::Absolute(bits) => Ok(scaled_width(bits) <= RBig::ONE),
        Accuracy::Relative(bits) => Ok(scaled_width(bits) <= low.clone().max(-high)),
        other => Err(WrongAnswer(format!("this checker does not know {other:?}"))),
    }
}

/// The same product, in square-free factors of which no two share a root.
fn coprime_basis(mut pending: Vec<(Vec<IBig>, usize)>) -> Vec<(Vec<IBig>, usize)> {
    let mut basis: Vec<(Vec<IBig>, usize)> = Vec::new();
    while let Some((p, power)) = pending.pop() {
        let common_with = |q: &[IBig]| Some(gcd(&p, q)).filter(|common| common.len() > 1);
        if let Some(repeated) = common_with(&derivative(&p)) {
            pending.extend([(quotient(&p, &repeated), power), (repeated, power)]);
        } else if let Some((index, common)) =
            basis.iter().enumerate().find_map(|(i, (q, _))| Some((i, common_with(q)?)))
        {
            let (q, other) = basis.swap_remove(index);
            pending.extend([
                (quotient(&p, &common), power),
                (quotient(&q, &common), other),
                (common, power + other),
            ]);
        } else if p.len() > 1 {
            basis.push((p, power));
        }
    }
    basis
}
