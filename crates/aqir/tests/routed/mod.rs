//! A whole solve as the laws about routes and certificates want it. The fuzz target `solve` uses this too.

use aqir::aqir_core::Event;
use aqir::{Options, Polynomial};
use aqir_conformance::laws::routes::{Answer, Task};

/// The polynomial, and the options.
fn question(task: Task) -> Result<(Polynomial, Options), aqir::Error> {
    let mut options = Options::new().accuracy(task.accuracy).routes(task.routes);
    if let Some(observer) = task.observer {
        options = options.observer(move |event: &Event<'_>| observer.observe(event));
    }
    if task.range != [None, None] {
        let [low, high] = task.range.map(|end| end.map(|end| end.to_string()));
        options = options.range(low.unwrap_or("-inf".into()), high.unwrap_or("inf".into()));
    }
    Ok((task.text.parse()?, options))
}

#[allow(dead_code, reason = "not every test that has this module makes certificates")]
pub(crate) fn certify(task: Task) -> Result<String, String> {
    question(task).and_then(|(f, options)| f.certificate(&options)).map_err(|e| e.to_string())
}

pub(crate) fn solve(task: Task) -> Result<Answer, String> {
    let roots = question(task).and_then(|(f, options)| f.roots_with(&options));
    let roots = roots.map_err(|error| error.to_string())?;
    Ok(roots.iter().map(|root| (root.interval().into(), root.multiplicity())).collect())
}
