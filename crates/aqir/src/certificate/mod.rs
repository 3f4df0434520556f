//! Writing an answer down with a proof, in the format of `docs/certificates.md`.
//!
//! The proof is built afterwards, from the roots. Nothing here has to be trusted.

mod cuts;
mod piece;

use std::fmt::Display;

use aqir_real::roots::clear_denominators;
use aqir_words::with_default_floats;

use crate::error::Result;
use crate::{Error, IBig, Options, Polynomial, RBig, Real, Root};

impl Polynomial {
    /// The answer of [`roots_with`](Self::roots_with) and a proof of it, as JSON. The crate
    /// [`aqir-check`](https://docs.rs/aqir-check) checks it, and so does a program proved in Coq.
    ///
    /// ```
    /// use aqir::{Options, Polynomial};
    ///
    /// let polynomial: Polynomial = "(x - 1)^2 * (x^2 - 2)".parse()?;
    /// let certificate = polynomial.certificate(&Options::new().range(0, 2).bits(100))?;
    /// let claim = aqir_check::check(certificate.as_bytes())?;
    /// assert_eq!(claim.roots().next(), Some(("1", "1", 2)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a coefficient or an end of the range is not plainly rational, the variable is in a
    /// denominator, or the proof is too large; and as `roots_with`.
    pub fn certificate(&self, options: &Options) -> Result<String> {
        let prover = Prover::new(self, options)?;
        prover.prove(&self.roots_with(&prover.options)?)
    }
}

/// A question that has a certificate.
#[doc(hidden)]
#[derive(Debug)]
pub struct Prover {
    coefficients: Vec<RBig>,
    range: [Option<RBig>; 2],
    /// A timeout has become a deadline here, so that all steps share it.
    options: Options,
}

fn cannot_certify(cause: impl Display) -> Error {
    Error::invalid(format!(
        "{cause}; only a polynomial with rational coefficients, on a range with rational or \
         infinite ends, can be certified"
    ))
}

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

fn numbers<T: Display>(items: &[T]) -> String {
    list(items.iter().map(|item| format!("\"{item}\"")))
}

/// A list with each item on a line of its own.
fn lines(items: &[String]) -> String {
    if items.is_empty() { "[]".into() } else { format!("[\n  {}]", items.join(",\n  ")) }
}

impl Prover {
    /// Refuses what has no certificate, before any time goes into solving it.
    pub fn new(polynomial: &Polynomial, options: &Options) -> Result<Self> {
        if !polynomial.denominators.is_empty() {
            return Err(cannot_certify("the variable is in a denominator"));
        }
        let run = options.start()?;
        let rational = |value: &Real, name: &dyn Display| {
            let refuse = || cannot_certify(format!("{name} is not plainly rational"));
            value.as_rational().cloned().ok_or_else(refuse)
        };
        let (range, coefficients) =
            with_default_floats(|| Ok::<_, Error>((run.range()?, polynomial.coefficients()?)))?;
        let [low, high] =
            range.map(|end| end.map(|end| rational(&end, &"an end of the range")).transpose());
        let coefficients = (0..)
            .zip(&coefficients)
            .map(|(power, a)| rational(a, &format_args!("the coefficient of x^{power}")));
        Ok(Self {
            coefficients: coefficients.collect::<Result<_>>()?,
            range: [low?, high?],
            options: run.limits.deadline().into_iter().fold(options.clone(), Options::deadline),
        })
    }

    /// Ends the range with this root's interval, to certify that it is the first.
    pub fn end_at(&mut self, root: &Root) {
        self.range[1] = Some(root.interval().1);
    }

    /// The certificate for all the roots in the range, with their intervals as they are now.
    pub fn prove(&self, roots: &[Root]) -> Result<String> {
        with_default_floats(|| self.write(roots))
    }

    /// Square-free factors with their powers. Only x itself, which comes first, is zero at 0.
    fn factors(&self) -> Result<Vec<(Vec<IBig>, usize)>> {
        let zeros = self.coefficients.iter().take_while(|a| a.is_zero()).count();
        let rest: Vec<_> = self.coefficients[zeros..].iter().collect();
        let mut factors = Vec::from_iter((zeros > 0).then(|| (vec![IBig::ZERO, IBig::ONE], zeros)));
        if rest.len() > 1 {
            let too_large = || Error::too_large("the coefficients' common denominator is too long");
            let f = aqir_exact::primitive(&clear_denominators(&rest).ok_or_else(too_large)?.0);
            let repeated = aqir_exact::repeated_factors(&f, &self.options.start()?.limits)?;
            factors.extend(repeated.unwrap_or_else(|| vec![(f, 1)]));
        }
        Ok(factors)
    }

    fn write(&self, roots: &[Root]) -> Result<String> {
        let (factors, run) = (self.factors()?, self.options.start()?);
        let (mut claims, mut owners) = (Vec::new(), Vec::new());
        for root in roots {
            run.limits.check()?;
            let ((low, high), times) = (root.interval(), root.multiplicity());
            let is_zero = self.coefficients[0].is_zero() && low <= RBig::ZERO && RBig::ZERO <= high;
            let owns =
                |(q, power): &(Vec<IBig>, usize)| *power == times && q[0].is_zero() == is_zero;
            owners.push(factors.iter().position(owns).ok_or_else(cuts::contradiction)?);
            claims
                .push(format!(r#"{{"low": "{low}", "high": "{high}", "multiplicity": {times}}}"#));
        }
        let (mut scale, mut parts) =
            (self.coefficients.last().cloned().unwrap_or_default(), vec![]);
        for (i, (q, power)) in factors.iter().enumerate() {
            scale /= RBig::from(q[q.len() - 1].pow(*power));
            // Comparisons may narrow a root, so they get copies.
            let own = roots.iter().zip(&owners).filter(|(_, owner)| **owner == i);
            let own: Vec<_> = own.map(|(root, _)| root.clone()).collect();
            let (cuts, q) = (numbers(&cuts::find(q, &self.range, &own, &run)?), numbers(q));
            parts.push(format!(r#"{{"coefficients": {q}, "power": {power}, "cuts": {cuts}}}"#));
        }
        let end = |end: &Option<RBig>| end.as_ref().map_or("null".into(), |x| format!("\"{x}\""));
        Ok(format!(
            "{{\"version\": 1,\n \"coefficients\": {},\n \"range\": {},\n \"roots\": {},\n \
             \"proof\": {{\"scale\": \"{scale}\", \"owners\": {}, \"factors\": {}}}}}\n",
            numbers(&self.coefficients),
            list(self.range.iter().map(end)),
            lines(&claims),
            list(owners),
            lines(&parts),
        ))
    }
}
