//! Every backend, under every strategy, finds the same roots.

#![no_main]

use aqir_conformance::{ExactRoots, KnownRoots};
use aqir_core::{
    Accuracy, Bracket, Coverage, Error, IntervalBackend, Isolation, Limits, Polynomial, Solver,
    Strategy,
};
use aqir_fuzz::{Task, with_backends};

const MOST_BITS: i64 = 1 << 16;

struct Comparison {
    f: Polynomial,
    roots: ExactRoots,
    accuracy: Accuracy,
    answers: Vec<Vec<Bracket>>,
}

impl Comparison {
    fn solve<B: IntervalBackend>(
        &self,
        backend: &B,
        strategy: Strategy,
    ) -> Result<Isolation, Error> {
        let limits = Limits::default().with_max_bits(MOST_BITS);
        let solver = Solver::new(backend, &limits);
        let mut answer = solver.isolate(&self.f, None, None)?;
        for part in &mut answer.factors {
            solver.refine(
                &part.polynomial,
                &mut part.brackets,
                Coverage::AllRoots,
                self.accuracy,
                strategy,
            )?;
        }
        Ok(answer)
    }
}

impl Task for Comparison {
    fn run<B: IntervalBackend>(&mut self, backend: &B) {
        for strategy in [Strategy::Tuned, Strategy::Paper, Strategy::Multipoint] {
            let answer = match self.solve(backend, strategy) {
                Err(Error::Unable) if backend.describe(MOST_BITS).max_bits < MOST_BITS => continue,
                answer => answer.unwrap(),
            };
            self.roots.check(&answer, [None, None], Some(self.accuracy)).unwrap();
            let brackets: Vec<_> =
                answer.factors.into_iter().flat_map(|part| part.brackets).collect();
            for earlier in &self.answers {
                assert_eq!(earlier.len(), brackets.len());
                for (a, b) in earlier.iter().zip(&brackets) {
                    assert!(a.low() < b.high() && b.low() < a.high(), "{strategy:?}: {a:?}, {b:?}");
                }
            }
            self.answers.push(brackets);
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [goal, rest @ ..] = data else { return };
    let (known, bits) = (KnownRoots::from_bytes(rest), i64::from(goal / 2));
    let mut comparison = Comparison {
        f: Polynomial::from_integers(known.coefficients()).unwrap(),
        roots: known.exact_roots(),
        accuracy: if goal % 2 == 0 {
            Accuracy::Absolute(bits - 8)
        } else {
            Accuracy::Relative(bits)
        },
        answers: Vec::new(),
    };
    with_backends(None, &mut comparison);
});
