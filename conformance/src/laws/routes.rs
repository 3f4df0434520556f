//! Every route of a whole solve, forced and turned off, against the exact counter.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock, Mutex};

use aqir_core::{Accuracy, Dyadic, Event, Observer, RBig, Route, Routes};

use crate::generate::{Problem, SHAPES, Switch, Tape};
use crate::harness::{Config, Law, Stop, ensure};
use crate::report::{Failure, Report};
use crate::show::{Show, field};
use crate::shrink::{Case, Fails};

/// What to solve. The closed range is infinite where it is `None`.
pub struct Task {
    /// The polynomial, as the reader takes it.
    pub text: String,
    /// Where to look.
    pub range: [Option<Dyadic>; 2],
    /// How narrow the intervals are to be.
    pub accuracy: Accuracy,
    /// The routes that it may take.
    pub routes: Routes,
    /// What is to watch it.
    pub observer: Option<Arc<dyn Observer>>,
}

impl std::fmt::Debug for Task {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.text)
    }
}

/// The closed interval and the multiplicity of each root, ascending.
pub type Answer = Vec<([RBig; 2], usize)>;

#[derive(Clone)]
struct Routed {
    switch: Switch,
    /// Whether the float solver stays out, which leaves more work to the other routes.
    is_general: bool,
    problem: Problem,
    /// How to write it, unless as a plain sum.
    text: Option<String>,
}

impl Show for Routed {
    fn show(&self) -> String {
        let solver = if self.is_general { " without the float solver" } else { "" };
        format!("a solve{solver}{}\n{}", self.switch.show(), self.problem.show())
    }
}

impl Case for Routed {
    fn simplify(&mut self, fails: Fails<'_, Self>) {
        let original = self.clone();
        if self.text.is_none() {
            self.problem.simplify(&mut |p| fails(&Self { problem: p.clone(), ..original.clone() }));
        }
    }
}

impl Routed {
    fn draw(tape: &mut Tape<'_>) -> Self {
        let switch = Switch::draw(tape, |_| true);
        let is_general =
            !matches!(switch.route(), Some(Route::Floats | Route::FloatPowers)) && tape.one_in(2);
        if switch.route() == Some(Route::LinearForm) {
            let (problem, text) = Problem::draw_in_linear_form(tape);
            return Self { switch, is_general, problem, text: Some(text) };
        }
        // Most problems would never come near these routes.
        let shapes: &[_] = match switch.route() {
            Some(Route::Binomial | Route::Formula) => &["binomial", "quadratic", "g(x^k)"],
            Some(Route::Discriminant) => &["quadratic"],
            Some(Route::Mirror | Route::PowerOfX | Route::FloatPowers) => &["g(x^k)", "binomial"],
            _ => &SHAPES,
        };
        Self { switch, is_general, problem: Problem::draw(tape, shapes, 100, 400), text: None }
    }
}

/// `solve` agrees with the exact counter whichever route is forced or turned off, and an observer
/// changes no end of an interval. The cases must reach every route while it is forced, and none that
/// is turned off.
pub fn routes_are_exact(
    config: &Config,
    solve: impl Fn(Task) -> Result<Answer, String>,
) -> Result<Report, Failure> {
    static NAMES: LazyLock<Vec<&str>> =
        LazyLock::new(|| Route::ALL.iter().map(|route| route.name()).collect());
    Law("routes_are_exact", 3000, &NAMES).run(config, Routed::draw, |case, gauge| {
        let (Routed { switch, problem, text, .. }, roots) = (case, case.problem.exact_roots());
        let terms = roots.coefficients().iter().enumerate().map(|(n, a)| format!("({a})*x^{n}"));
        let text = text.clone().unwrap_or_else(|| terms.collect::<Vec<_>>().join(" + "));
        let answer = |observer| {
            let (range, accuracy) = (problem.range.clone(), problem.accuracy);
            let general = Routes::ALL.without(Route::Floats).without(Route::FloatPowers);
            let routes = switch.applied_to(if case.is_general { general } else { Routes::ALL });
            solve(Task { text: text.clone(), range, accuracy, routes, observer })
                .map_err(|error| Stop::Broken(format!("the solve failed{}", field("error", error))))
        };
        let plain = answer(None)?;
        roots.check_finished(
            &plain,
            problem.range.each_ref().map(Option::as_ref),
            problem.accuracy,
        )?;

        let seen = Arc::new(Mutex::new(BTreeSet::new()));
        let shared = seen.clone();
        let observer = move |event: &Event<'_>| {
            shared.lock().expect("nothing panics here").extend(event.route().map(Route::name));
        };
        let watched = answer(Some(Arc::new(observer)))?;
        ensure(watched == plain, || "an observer changed the answer".into())?;
        let seen = seen.lock().expect("nothing panics here");
        match *switch {
            Switch::Force(route) if seen.contains(route.name()) => gauge.reach(route.name()),
            Switch::Off(route) => {
                ensure(!seen.contains(route.name()), || "a route that is off was taken".into())?;
            }
            _ => {}
        }
        Ok(())
    })
}
