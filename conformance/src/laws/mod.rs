//! The laws. Each returns what it has seen, or a shrunk counterexample.
//!
//! A case in which the backend is unable counts as declined. A law fails if fewer than 200 cases
//! met its premise and were checked, so a backend cannot pass by declining. One with a limit on its
//! precision gets milder polynomials and is asked for fewer bits, and the laws about steps judge
//! those that it took before it ran out.
//!
//! `ρ` is the working precision, `d` the degree, `w` an interval's width and `F(x) = Σ|aᵢ||x|ⁱ`.
//! The other symbols are the paper's.

#[doc(hidden)]
pub mod certificates;
mod convergence;
mod horner;
mod kernel_case;
mod kernels;
mod normalization;
mod operation_case;
mod operations;
mod precision;
mod refusal;
#[doc(hidden)]
pub mod routes;
mod solves;
mod state;
mod trace;

use aqir_core::IntervalBackend;

pub use convergence::{
    hand_over_ensures_success, keeps_half_the_pace_of_bisection, keeps_up_with_eqir,
    quadratic_sequence_fails_at_most_once, small_intervals_always_succeed, steps_keep_the_root,
    tuned_converges_quadratically,
};
pub use horner::horner_is_tight;
pub use kernels::{kernels_are_tight, kernels_enclose};
pub use normalization::{intervals_stay_normal, root_bound_is_close};
pub use operations::{operations_are_tight, operations_enclose};
pub use precision::precision_is_bounded;
pub use refusal::refusals_are_honest;
pub use solves::{solves_are_exact, strategies_agree_with_eqir, worst_oracle_is_enough};

use crate::{Config, Failure, Report};

/// Calls a macro with its arguments and the name of every law, so that there is only one list.
#[doc(hidden)]
#[macro_export]
macro_rules! with_laws {
    ($($callback:ident)::+, $($argument:tt)*) => {
        $($callback)::+! {
            $($argument)*;
            operations_enclose kernels_enclose operations_are_tight kernels_are_tight
            horner_is_tight precision_is_bounded root_bound_is_close intervals_stay_normal
            steps_keep_the_root small_intervals_always_succeed
            quadratic_sequence_fails_at_most_once keeps_half_the_pace_of_bisection
            keeps_up_with_eqir tuned_converges_quadratically solves_are_exact
            strategies_agree_with_eqir worst_oracle_is_enough refusals_are_honest
            hand_over_ensures_success
        }
    };
}

/// `enrol!(name, backend)` makes a module `name` with one test for each law.
///
/// The tests take their [`Config`](crate::Config) from the environment, and print their
/// [`Report`](crate::Report) under `--nocapture`.
#[macro_export]
macro_rules! enrol {
    ($name:ident, $backend:expr $(,)?) => {
        $crate::with_laws!($crate::enrol, @tests $name, $backend);
    };
    (@tests $name:ident, $backend:expr; $($law:ident)*) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;
            $(
                #[test]
                fn $law() -> ::std::result::Result<(), $crate::Failure> {
                    let report = $crate::laws::$law(&$backend, &$crate::Config::from_env())?;
                    ::std::println!("{report}");
                    ::std::result::Result::Ok(())
                }
            )*
        }
    };
}

/// Runs every law.
pub fn all<B: IntervalBackend>(backend: &B, config: &Config) -> Vec<Result<Report, Failure>> {
    macro_rules! run {
        (; $($law:ident)*) => { vec![$($law(backend, config)),*] };
    }
    with_laws!(run,)
}
