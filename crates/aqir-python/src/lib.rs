//! The module `aqir._native`. The Python files beside it turn Python's many kinds of numbers and
//! polynomials into the few that it takes, and it hands those to the `aqir` crate.

#![forbid(unsafe_code)]

mod errors;
mod floats;
mod handle;
mod numbers;
mod polynomial;
mod root;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::floats::rows::solve_rows;
    #[pymodule_export]
    use crate::floats::spline::solve_spline;
    #[pymodule_export]
    use crate::floats::tasks::Settings;
    #[pymodule_export]
    use crate::floats::{check_range, float_first_root, float_roots};
    #[pymodule_export]
    use crate::handle::Root;
    #[pymodule_export]
    use crate::polynomial::Polynomial;
    #[pymodule_export]
    use crate::work::wait_for_abandoned_work;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
