//! Running a law: drawing cases, counting them, and shrinking a counterexample.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use aqir_core::{Magnitude, Unable};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{RngAlgorithm, TestRng, TestRunner};

use crate::generate::{Tape, tapes};
use crate::{Failure, Report};

/// A law fails unless this many cases met its premise and were checked.
const LEAST_CHECKED: usize = 200;

/// A law draws at most this many cases for each that it wants to check.
const DRAWS_PER_CASE: usize = 20;

const SHRINK_STEPS: usize = 1500;

/// Which cases a law runs. The default is a fixed seed and each law's own number of cases.
#[derive(Clone, Debug, Default)]
pub struct Config {
    seed: u64,
    cases: usize,
    single: Option<Vec<u8>>,
}

impl Config {
    /// The same seed gives the same cases.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Raises the number of cases that each law checks to this.
    #[must_use]
    pub fn with_cases(self, cases: usize) -> Self {
        Self { cases, ..self }
    }

    /// Reads the seed from `AQIR_SEED` and the number of cases from `AQIR_CASES`, if they are set.
    ///
    /// # Panics
    ///
    /// If either is not a whole number.
    pub fn from_env() -> Self {
        let read = |name: &str| {
            std::env::var_os(name).map_or(0, |text| {
                let number = text.to_str().and_then(|text| text.parse::<u64>().ok());
                number.unwrap_or_else(|| panic!("{name} must be a whole number, not {text:?}"))
            })
        };
        Self { seed: read("AQIR_SEED"), cases: read("AQIR_CASES") as usize, single: None }
    }

    /// Runs only the case that `bytes` encode, even if it is declined. Any bytes encode one, so
    /// this serves a fuzzer as well as the replay of a [`Failure`]. Which case they encode may
    /// change between versions.
    pub fn single_case(bytes: &[u8]) -> Self {
        Self { single: Some(bytes.to_vec()), ..Self::default() }
    }
}

/// Why a case does not count as checked.
pub(crate) enum Stop {
    OutsidePremise,
    Declined,
    Broken(String),
}

impl From<crate::WrongAnswer> for Stop {
    fn from(fault: crate::WrongAnswer) -> Self {
        Self::Broken(fault.to_string())
    }
}

impl From<Unable> for Stop {
    fn from(_: Unable) -> Self {
        Self::Declined
    }
}

pub(crate) type Verdict<T = ()> = Result<T, Stop>;

/// Breaks the law with a formatted message, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if $condition {
        } else {
            return Err($crate::harness::Stop::Broken(format!($($message)+)));
        }
    };
}
pub(crate) use require;

pub(crate) fn premise(holds: bool) -> Verdict {
    if holds { Ok(()) } else { Err(Stop::OutsidePremise) }
}

/// What one case has measured.
#[derive(Default)]
pub(crate) struct Gauge {
    ratios: Vec<(&'static str, f64)>,
    reached: BTreeSet<&'static str>,
}

impl Gauge {
    pub(crate) fn reach(&mut self, path: &'static str) {
        self.reached.insert(path);
    }

    pub(crate) fn at_most(&mut self, name: &'static str, observed: f64, bound: f64) -> Verdict {
        require!(observed <= bound, "{name}: {observed} exceeds the bound {bound}");
        self.ratios.push((name, observed / bound));
        Ok(())
    }

    /// As `at_most`, for the binary logarithms of the two, which are right to far below `1e-6`.
    pub(crate) fn log_at_most(&mut self, name: &'static str, observed: f64, bound: f64) -> Verdict {
        require!(
            observed <= bound + 1e-6,
            "{name}: 2^{observed:.3} exceeds the bound 2^{bound:.3}"
        );
        self.ratios.push((name, (observed - bound).exp2()));
        Ok(())
    }

    pub(crate) fn size_at_most(
        &mut self,
        name: &'static str,
        observed: Magnitude,
        bound: Magnitude,
    ) -> Verdict {
        if observed.is_zero() {
            Ok(())
        } else {
            self.log_at_most(name, observed.log2(), bound.log2())
        }
    }
}

/// A law's name, how many cases it checks, and the paths that they must reach between them.
pub(crate) struct Law(
    pub(crate) &'static str,
    pub(crate) usize,
    pub(crate) &'static [&'static str],
);

impl Law {
    pub(crate) fn run<C: Debug>(
        &self,
        config: &Config,
        draw: impl Fn(&mut Tape<'_>) -> C,
        check: impl Fn(&C, &mut Gauge) -> Verdict,
    ) -> Result<Report, Failure> {
        let Self(law, cases, paths) = *self;
        let fail = |message, bytes| Failure { law, seed: config.seed, message, bytes };
        let attempt = |bytes: &[u8]| judge(&draw(&mut Tape::new(bytes)), &check);
        let mut report = Report { law, ..Report::default() };
        if let Some(bytes) = &config.single {
            tally(&mut report, attempt(bytes))
                .map_err(|message| fail(message, Some(bytes.clone())))?;
            return Ok(report);
        }
        let (mut runner, wanted) = (self.runner(config.seed), cases.max(config.cases));
        for _ in 0..wanted.saturating_mul(DRAWS_PER_CASE) {
            let tree = tapes().new_tree(&mut runner).expect("no tape is ever rejected");
            if let Err(message) = tally(&mut report, attempt(&tree.current())) {
                let (message, bytes) = shrink(tree, message, attempt);
                return Err(fail(message, Some(bytes)));
            } else if report.checked == wanted {
                break;
            }
        }
        if report.checked < LEAST_CHECKED {
            return Err(fail(
                format!("fewer than {LEAST_CHECKED} cases were checked\n{report}"),
                None,
            ));
        }
        match paths.iter().find(|path| !report.reached.contains_key(*path)) {
            Some(path) => Err(fail(format!("no checked case reached {path}\n{report}"), None)),
            None => Ok(report),
        }
    }

    /// The name is part of the key, so that laws with one generator still see different cases.
    fn runner(&self, seed: u64) -> TestRunner {
        let mut key = [0; 32];
        key.iter_mut()
            .zip(seed.to_le_bytes().into_iter().chain(self.0.bytes()))
            .for_each(|(a, b)| *a = b);
        TestRunner::new_with_rng(Default::default(), TestRng::from_seed(RngAlgorithm::ChaCha, &key))
    }
}

/// A panic breaks the law too, and is shrunk like any other fault.
fn judge<C: Debug>(case: &C, check: impl Fn(&C, &mut Gauge) -> Verdict) -> Verdict<Gauge> {
    let mut gauge = Gauge::default();
    let verdict =
        catch_unwind(AssertUnwindSafe(|| check(case, &mut gauge))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            Err(Stop::Broken(format!(
                "panic: {}",
                text.or(panic.downcast_ref().copied()).unwrap_or("?")
            )))
        });
    match verdict {
        Err(Stop::Broken(message)) => Err(Stop::Broken(format!("{message}\ncase: {case:?}"))),
        verdict => verdict.map(|()| gauge),
    }
}

fn tally(report: &mut Report, verdict: Verdict<Gauge>) -> Result<(), String> {
    match verdict {
        Ok(gauge) => {
            report.checked += 1;
            for (name, ratio) in gauge.ratios {
                report
                    .worst
                    .entry(name)
                    .and_modify(|worst| *worst = worst.max(ratio))
                    .or_insert(ratio);
            }
            gauge
                .reached
                .into_iter()
                .for_each(|path| *report.reached.entry(path).or_default() += 1);
        }
        Err(Stop::OutsidePremise) => {}
        Err(Stop::Declined) => report.declined += 1,
        Err(Stop::Broken(message)) => return Err(message),
    }
    Ok(())
}

/// Keeps the last case that was seen to fail, so a fault that comes and goes is still reported.
fn shrink(
    mut tree: impl ValueTree<Value = Vec<u8>>,
    mut message: String,
    attempt: impl Fn(&[u8]) -> Verdict<Gauge>,
) -> (String, Vec<u8>) {
    let (mut smallest, mut failed) = (tree.current(), true);
    for _ in 0..SHRINK_STEPS {
        if !(!failed && tree.complicate() || tree.simplify()) {
            break;
        }
        let bytes = tree.current();
        failed = false;
        if let Err(Stop::Broken(found)) = attempt(&bytes) {
            (message, smallest, failed) = (found, bytes, true);
        }
    }
    while smallest.pop_if(|byte| *byte == 0).is_some() {}
    (message, smallest)
}
