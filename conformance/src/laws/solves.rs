//! Isolation and refinement from end to end.

use aqir_core::{
    Accuracy, Ball, Bits, Bracket, Coverage, Dyadic, Error, IBig, IntervalBackend, Isolation,
    Limits, Magnitude, Oracle, Polynomial, Precision, Route, Routes, Strategy,
};

use super::trace::{Trace, check_narrowed, log_width};
use crate::declared::Declared;
use crate::exact::Exact;
use crate::generate::{Problem, SHAPES, Switch, Tape};
use crate::harness::{Gauge, Law, Stop, Verdict, ensure, premise};
use crate::show::{Show, field, mismatch};
use crate::shrink::{Case, Fails};
use crate::{Config, Eqir, ExactRoots, Failure, Report};

const STRATEGIES: [(Strategy, &str); 3] =
    [(Strategy::Tuned, "tuned"), (Strategy::Paper, "paper"), (Strategy::Multipoint, "multipoint")];

const STRATEGY_NAMES: [&str; 3] = [STRATEGIES[0].1, STRATEGIES[1].1, STRATEGIES[2].1];

/// The last four need more precision than a limited backend may have, and the very last fixed point.
const PATHS: [&str; 12] = [
    "Descartes",
    "Taylor",
    "range",
    "sparse",
    "g(x^k)",
    "repeated roots",
    "square-free test",
    "Mignotte",
    "Shift",
    "SignChanges",
    "Cluster",
    "Models",
];

/// The routes of isolation that run on the backend, and that the cases therefore also force.
const FORCED: [Route; 6] = [
    Route::Shift,
    Route::Models,
    Route::SignChanges,
    Route::Taylor,
    Route::Cluster,
    Route::Descartes,
];

/// Above this degree, the slow strategies refine only one root of a factor.
const LOW_DEGREE: usize = 12;

struct Solve {
    strategy: (Strategy, &'static str),
    problem: Problem,
    /// The seed and the scale of a [`WorstOracle`], in the law that has one.
    oracle: Option<(u64, Bits)>,
    switch: Switch,
}

impl Show for Solve {
    fn show(&self) -> String {
        let oracle = self.oracle.map_or(String::new(), |(seed, scale)| {
            let side =
                ["above", "below", "above and below in turn", "on any side"][seed as usize % 4];
            format!("\nan oracle gives 2^{scale} * f, with its errors {side}")
        });
        let (strategy, switch) = (self.strategy.1, self.switch.show());
        format!("a solve with the strategy {strategy}{switch}\n{}{oracle}", self.problem.show())
    }
}

impl Case for Solve {
    fn simplify(&mut self, fails: Fails<'_, Self>) {
        let Self { strategy, oracle, switch, .. } = *self;
        self.problem
            .simplify(&mut |p| fails(&Self { strategy, problem: p.clone(), oracle, switch }));
    }
}

/// Isolation, and refinement after it, agree with the exact counter in count, order, signs, widths
/// and multiplicities. The cases must reach every [`Route`], and some force one or turn one off. Only
/// a backend that has fixed point beyond 53 bits can reach `Models`. One with a limit on its precision
/// need not reach that, `Shift`, `SignChanges` and `Cluster`.
pub fn solves_are_exact<B: IntervalBackend>(
    backend: &B,
    config: &Config,
) -> Result<Report, Failure> {
    let declared = Declared::of(backend);
    let is_fixed = backend.describe(106).precision == Precision::Absolute;
    let exempt = if declared.is_limited() { 4 } else { usize::from(!is_fixed) };
    let paths = &PATHS[..PATHS.len() - exempt];
    let draw = |tape: &mut Tape<'_>| {
        let strategy = if tape.one_in(6) { tape.pick(&STRATEGIES) } else { STRATEGIES[0] };
        let case = Solve::draw(tape, &declared, strategy, &SHAPES);
        let switch = tape.one_in(3).then(|| Switch::draw(tape, |route| FORCED.contains(route)));
        Solve { switch: switch.unwrap_or(Switch::None), ..case }
    };
    Law("solves_are_exact", 400, paths)
        .run(config, draw, |case, gauge| case.on_integers(backend, gauge).map(drop))
}

/// Under every strategy, a whole solve agrees with the exact counter, and each of its intervals
/// meets the one that EQIR reaches from the same start.
pub fn strategies_agree_with_eqir<B: IntervalBackend>(
    backend: &B,
    config: &Config,
) -> Result<Report, Failure> {
    let declared = Declared::of(backend);
    let draw = |tape: &mut Tape<'_>| {
        let strategy = tape.pick(&STRATEGIES);
        Solve::draw(tape, &declared, strategy, &SHAPES[..3])
    };
    Law("strategies_agree_with_eqir", 240, &STRATEGY_NAMES).run(config, draw, |case, gauge| {
        let (roots, answers) = case.on_integers(backend, gauge)?;
        compare_with_eqir(&roots, &answers)
    })
}

/// The same holds when the oracle is as bad as it may be: each radius is the largest allowed, the
/// true coefficient lies at an end of the ball, and no zero is ever admitted.
pub fn worst_oracle_is_enough<B: IntervalBackend>(
    backend: &B,
    config: &Config,
) -> Result<Report, Failure> {
    let declared = Declared::of(backend);
    let draw = |tape: &mut Tape<'_>| {
        let (strategy, seed, scale) =
            (tape.pick(&STRATEGIES), tape.between(0, 255), tape.signed(40));
        let shapes = if tape.one_in(6) { &SHAPES[..] } else { &SHAPES[..2] };
        Solve {
            oracle: Some((seed as u64, scale)),
            ..Solve::draw(tape, &declared, strategy, shapes)
        }
    };
    Law("worst_oracle_is_enough", 240, &STRATEGY_NAMES).run(config, draw, |case, gauge| {
        let (seed, scale) = case.oracle.unwrap_or_default();
        let roots = case.problem.exact_roots();
        // Neither a multiple root nor the relative accuracy of 0 can be decided from an oracle.
        let is_relative = matches!(case.problem.accuracy, Accuracy::Relative(_));
        premise(roots.is_square_free() && !(is_relative && roots.coefficients()[0].is_zero()))?;
        let oracle = WorstOracle { values: roots.coefficients().to_vec(), scale, seed };
        let Ok(Some(f)) = Polynomial::from_oracle(oracle, &Limits::default()) else {
            return Err(Stop::Broken("the oracle was refused".into()));
        };
        compare_with_eqir(&roots, &case.check(backend, &f, &roots, gauge)?)
    })
}

impl Solve {
    fn draw(
        tape: &mut Tape<'_>,
        declared: &Declared,
        strategy: (Strategy, &'static str),
        shapes: &[&'static str],
    ) -> Self {
        let [depth, bits] = if strategy.0 == Strategy::Tuned { [100, 400] } else { [40, 120] };
        Self {
            strategy,
            oracle: None,
            switch: Switch::None,
            problem: Problem::draw(
                tape,
                shapes,
                declared.affordable(depth),
                declared.affordable(bits),
            ),
        }
    }

    fn on_integers<B: IntervalBackend>(
        &self,
        backend: &B,
        gauge: &mut Gauge,
    ) -> Verdict<(ExactRoots, [Isolation; 2])> {
        let roots = self.problem.exact_roots();
        let f =
            Polynomial::from_integers(roots.coefficients().to_vec()).expect("no factor is zero");
        self.check(backend, &f, &roots, gauge).map(|answers| (roots, answers))
    }

    /// Returns the answer before refinement and after it.
    fn check<B: IntervalBackend>(
        &self,
        backend: &B,
        f: &Polynomial,
        roots: &ExactRoots,
        gauge: &mut Gauge,
    ) -> Verdict<[Isolation; 2]> {
        let (Problem { shape, accuracy, .. }, (strategy, name)) = (&self.problem, self.strategy);
        let range = self.problem.range.each_ref().map(Option::as_ref);
        let routes = self.switch.applied_to(Routes::ALL.without(Route::RationalRoots));
        let (trace, isolated) = Trace::record(backend, |solver| {
            solver.with_routes(routes).isolate(f, range[0], range[1])
        })?;
        let isolated = isolated.ok_or(Stop::Declined)?;
        roots.check(&isolated, range, None)?;

        let (mut refined, is_whole) = (isolated.clone(), range == [None, None]);
        let is_brief = strategy != Strategy::Tuned && f.degree() > LOW_DEGREE;
        let coverage = if is_whole && !is_brief { Coverage::AllRoots } else { Coverage::SomeRoots };
        for part in &mut refined.factors {
            let starts = part.brackets.clone();
            let chosen =
                &mut part.brackets[..if is_brief { starts.len().min(1) } else { starts.len() }];
            let (_, done) = Trace::record(backend, |solver| {
                solver.refine(&part.polynomial, chosen, coverage, *accuracy, strategy)
            })?;
            let p = integers(&part.polynomial, roots);
            for (before, after) in starts.iter().zip(chosen) {
                check_narrowed(&p, before, after, done.map(|()| *accuracy))?;
            }
            done.ok_or(Stop::Declined)?;
        }
        let paths = [*shape, name].into_iter().chain((!is_whole).then_some("range"));
        paths.chain(trace.routes).for_each(|path| gauge.reach(path));
        Ok([isolated, refined])
    }
}

/// The exact coefficients of a factor. Under the worst oracle, the only factor is the whole.
fn integers(factor: &Polynomial, roots: &ExactRoots) -> Vec<IBig> {
    factor.to_integers().unwrap_or_else(|| roots.coefficients().to_vec())
}

fn compare_with_eqir(roots: &ExactRoots, [isolated, refined]: &[Isolation; 2]) -> Verdict {
    for (before, after) in isolated.factors.iter().zip(&refined.factors) {
        let p = integers(&before.polynomial, roots);
        let count = if p.len() > LOW_DEGREE { 1 } else { p.len() };
        for (start, end) in before.brackets.iter().zip(&after.brackets).take(count) {
            check_against_eqir(&p, start, end, -log_width(end) as Bits)?;
        }
    }
    premise(isolated.factors.iter().any(|part| !part.brackets.is_empty()))
}

/// Runs EQIR from `start` to `bits`, and checks that it ends in touch with `end`.
pub(super) fn check_against_eqir(
    p: &[IBig],
    start: &Bracket,
    end: &Bracket,
    bits: Bits,
) -> Verdict<Eqir> {
    let [[a, b], [low, high]] =
        [start, end].map(|x| [x.low(), x.high()].map(|x| Exact::of(x).to_rational()));
    let mut eqir = Eqir::new(p, &a, &b).ok_or_else(|| {
        Stop::Broken(format!("f has no sign change{}", field("interval", start.show())))
    })?;
    eqir.refine(bits);
    ensure(eqir.low() < high && low < eqir.high(), || {
        let exact = format!("a root from {} to {}", eqir.low(), eqir.high());
        mismatch("the interval is apart from EQIR's", end.show(), exact)
    })?;
    Ok(eqir)
}

/// Integers times `2^scale`.
struct WorstOracle {
    values: Vec<IBig>,
    scale: Bits,
    seed: u64,
}

impl Oracle for WorstOracle {
    fn degree(&self) -> usize {
        self.values.len() - 1
    }

    fn approximate(&self, power: usize, bits: Bits, _: &Limits) -> Result<Ball, Error> {
        // The errors all push one way, or alternate as the powers of a negative number do, or vary.
        let is_above = match self.seed % 4 {
            0 => true,
            1 => false,
            2 => power.is_multiple_of(2),
            _ => fastrand::Rng::with_seed(self.seed ^ (bits as u64) << 8 ^ (power as u64) << 40)
                .bool(),
        };
        let error = Dyadic::new(if is_above { IBig::ONE } else { IBig::NEG_ONE }, -bits);
        Ok(Ball::new(
            Dyadic::new(self.values[power].clone(), self.scale) + error,
            Magnitude::power_of_two(-bits),
        ))
    }
}
