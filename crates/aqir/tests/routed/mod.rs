//! A whole solve as the law about routes wants it. The fuzz target `solve` uses this too.

use aqir::aqir_core::Event;
use aqir::{Options, Polynomial};
use aqir_conformance::laws::routes::{Answer, Task};

pub(crate) fn solve(task: Task) -> Result<Answer, String> {
    let mut options = Options::new().accuracy(task.accuracy).routes(task.routes);
    if let Some(observer) = task.observer {
        options = options.observer(move |event: &Event<'_>| observer.observe(event));
    }
    if task.range != [None, None] {
        let [low, high] = task.range.map(|end| end.map(|end| end.to_string()));
        options = options.range(low.unwrap_or("-inf".into()), high.unwrap_or("inf".into()));
    }
    let roots = task.text.parse::<Polynomial>().and_then(|f| f.roots_with(&options));
    let roots = roots.map_err(|error| error.to_string())?;
    Ok(roots.iter().map(|root| (root.interval().into(), root.multiplicity())).collect())
}
