//! Certificates as a judge of whole solves.

use aqir_core::{Dyadic, RBig, Routes};

use super::routes::Task;
use crate::generate::{Problem, SHAPES, Tape};
use crate::harness::{Config, Law, Stop, ensure};
use crate::report::{Failure, Report};
use crate::show::field;

/// `certify` writes a valid certificate for the question that it was asked, and the exact counter
/// agrees with its claim. The cases must have every shape.
pub fn answers_are_certified(
    config: &Config,
    certify: impl Fn(Task) -> Result<String, String>,
) -> Result<Report, Failure> {
    let draw = |tape: &mut Tape<'_>| Problem::draw(tape, &SHAPES, 100, 400);
    Law("answers_are_certified", 1500, &SHAPES).run(config, draw, |problem, gauge| {
        let (Problem { range, accuracy, shape, .. }, exact) = (problem, problem.exact_roots());
        let terms = exact.coefficients().iter().enumerate().map(|(n, a)| format!("({a})*x^{n}"));
        let text = terms.collect::<Vec<_>>().join(" + ");
        let (accuracy, routes) = (*accuracy, Routes::ALL);
        let broken = |what: &str, error| Stop::Broken(format!("{what}{}", field("error", error)));
        let file = certify(Task { text, range: range.clone(), accuracy, routes, observer: None })
            .map_err(|error| broken("there is no certificate", error))?;
        let claim = aqir_check::check(file.as_bytes())
            .map_err(|error| broken("the certificate is refused", error.to_string()))?;

        let read = |text: &str| text.parse::<RBig>().expect("the checker has read it");
        let coefficients = exact.coefficients().iter().cloned().map(RBig::from);
        let ends = range.each_ref().map(Option::as_ref);
        let is_same = claim.coefficients().map(read).eq(coefficients)
            && <[_; 2]>::from(claim.range()).map(|end| end.map(read))
                == ends.map(|end| end.map(Dyadic::to_rational));
        ensure(is_same, || "the certificate is about another question".into())?;
        let roots = claim.roots().map(|(low, high, times)| ([read(low), read(high)], times));
        exact.check_finished(&roots.collect::<Vec<_>>(), ends, accuracy)?;
        gauge.reach(shape);
        Ok(())
    })
}
