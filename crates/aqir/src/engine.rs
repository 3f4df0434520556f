//! The core's algorithms, on a backend that is chosen at run time.

use std::cmp::Ordering;

use aqir_core::{
    Accuracy, Ball, Bits, Bracket, Coverage, Dyadic, Error, IntervalBackend, Isolation, Limits,
    Observer, Polynomial, Routes, Solver, Strategy,
};

/// What a solver needs beside its backend.
pub(crate) struct Controls<'a> {
    pub(crate) limits: &'a Limits,
    pub(crate) routes: Routes,
    pub(crate) observer: Option<&'a dyn Observer>,
}

impl<'a> Controls<'a> {
    fn solver<B: IntervalBackend>(self, backend: &'a B) -> Solver<'a, B> {
        let solver = Solver::new(backend, self.limits).with_routes(self.routes);
        match self.observer {
            Some(observer) => solver.with_observer(observer),
            None => solver,
        }
    }
}

/// The methods of [`Solver`], with the backend's type erased.
pub(crate) trait Engine: Send + Sync {
    fn isolate(
        &self,
        controls: Controls<'_>,
        f: &Polynomial,
        range: [Option<&Dyadic>; 2],
    ) -> Result<Isolation, Error>;

    fn refine(
        &self,
        controls: Controls<'_>,
        f: &Polynomial,
        brackets: &mut [Bracket],
        task: (Coverage, Accuracy, Strategy),
    ) -> Result<(), Error>;

    fn nonzero_sign(
        &self,
        controls: Controls<'_>,
        f: &Polynomial,
        x: &Dyadic,
        most: Bits,
    ) -> Result<Option<Ordering>, Error>;

    fn enclose_value(
        &self,
        controls: Controls<'_>,
        f: &Polynomial,
        x: &Ball,
        bits: Bits,
    ) -> Result<Ball, Error>;
}

impl<B: IntervalBackend> Engine for B {
    fn isolate(
        &self,
        controls: Controls<'_>,
        f: &Polynomial,
        [low, high]: [Option<&Dyadic>; 2],
    ) -> Result<Isolation, Error> {
        controls.solver(self).isolate(f, low, high)
    }

    fn refine(
        &self,
        controls: Controls<'_>,
        f: &Polynomial,
        brackets: &mut [Bracket],
        (coverage, accuracy, strategy): (Coverage, Accuracy, Strategy),
    ) -> Result<(), Error> {
        controls.solver(self).refine(f, brackets, coverage, accuracy, strategy)
    }

    fn nonzero_sign(
        &self,
        controls: Controls<'_>,
        f: &Polynomial,
        x: &Dyadic,
        most: Bits,
    ) -> Result<Option<Ordering>, Error> {
        controls.solver(self).nonzero_sign(f, x, most)
    }

    fn enclose_value(
        &self,
        controls: Controls<'_>,
        f: &Polynomial,
        x: &Ball,
        bits: Bits,
    ) -> Result<Ball, Error> {
        controls.solver(self).enclose(f, x, bits)
    }
}
