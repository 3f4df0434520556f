//! Rows in flat arrays, cut into blocks for the library.

use aqir::float::{Plan, Rows};
use aqir::{Basis, Options};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::tasks::{self, Fault, Settings, is_interruption};
use crate::work;

/// The library has lanes for rows up to this length.
const LANE_LENGTH: usize = 25;

/// A longer row goes to the exact solver, and may keep it from looking at its limits for a while.
const PROMPT_LENGTH: usize = 128;

/// What the numbers in a row mean.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Powers { is_descending: bool },
    Series { basis: Basis, domain: [f64; 2], window: [f64; 2] },
}

impl Form {
    /// The class of numpy.polynomial with this name.
    pub(super) fn series(name: &str, domain: [f64; 2], window: [f64; 2]) -> PyResult<Self> {
        let basis = match name {
            "Polynomial" => Basis::Power,
            "Chebyshev" => Basis::ChebyshevT,
            "Legendre" => Basis::Legendre,
            "Hermite" => Basis::Hermite,
            "HermiteE" => Basis::HermiteE,
            "Laguerre" => Basis::Laguerre,
            _ => return Err(PyValueError::new_err(format!("{name} is no kind of series"))),
        };
        Ok(Self::Series { basis, domain, window })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) form: Form,
    pub(super) length: usize,
    pub(super) only_the_first: bool,
    /// The coefficients, levels, low ends and high ends, each for one row or for all.
    pub(super) numbers: [&'a [f64]; 4],
}

/// The index of a block's first row, its rows, and the place for their roots.
type Block<'a> = (usize, Job<'a>, &'a mut [f64]);

impl<'a> Job<'a> {
    /// The number of floats in the answer for one row.
    pub(super) fn width(&self) -> usize {
        if self.only_the_first { 1 } else { self.length - 1 }
    }

    pub(super) fn solve(
        &self,
        out: &mut [f64],
        options: &Options,
        tolerates_errors: bool,
    ) -> Result<(), Fault> {
        let (length, [coefficients, levels, lows, highs]) = (self.length, self.numbers);
        let rows = match self.form {
            Form::Powers { is_descending: false } => Rows::ascending(coefficients, length),
            Form::Powers { is_descending: true } => Rows::descending(coefficients, length),
            Form::Series { basis, domain, window } => {
                Rows::series(basis, coefficients, length, domain, window)
            }
        };
        let mut row = None;
        let on_error = &mut |index, error| {
            if tolerates_errors && !is_interruption(&error) {
                return Ok(());
            }
            row = Some(index);
            Err(error)
        };
        let rows = rows.equals(levels).range(lows, highs);
        let outcome = rows.solve_with(out, self.only_the_first, Plan::FREE, options, on_error);
        outcome.map(drop).map_err(|error| Fault { row, error })
    }

    /// A block is long enough to repay its setting up, and short enough to be waited for.
    fn block_rows(&self) -> usize {
        let has_lanes = match self.form {
            Form::Powers { .. } => true,
            Form::Series { basis, domain, window } => basis == Basis::Power && domain == window,
        };
        match self.length {
            length if length > PROMPT_LENGTH => 1,
            length if length > LANE_LENGTH => 16,
            _ if !has_lanes => 512,
            length if length == self.numbers[0].len() => 32_768,
            length => (32_768 / length).next_multiple_of(64),
        }
    }

    fn blocks(
        self,
        count: usize,
        mut out: &'a mut [f64],
    ) -> impl ExactSizeIterator<Item = Block<'a>> {
        let (step, sizes) = (self.block_rows(), [self.length, 1, 1, 1]);
        (0..count).step_by(step).map(move |start| {
            let rows = step.min(count - start);
            let numbers = std::array::from_fn(|which| match (self.numbers[which], sizes[which]) {
                (shared, size) if shared.len() == size => shared,
                (all, size) => &all[start * size..][..rows * size],
            });
            let (own, rest) = std::mem::take(&mut out).split_at_mut(rows * self.width());
            out = rest;
            (start, Self { numbers, ..self }, own)
        })
    }
}

/// Fills `out` with the roots of `count` rows, which start at the index `first` of an array of `shape`.
///
/// `form` is an order, or the name of a series, which then has a domain and a window.
#[pyfunction]
#[allow(clippy::too_many_arguments)]
pub(crate) fn solve_rows(
    py: Python<'_>,
    form: (String, Option<[[f64; 2]; 2]>),
    length: usize,
    numbers: [PyReadonlyArray1<'_, f64>; 4],
    only_the_first: bool,
    mut out: PyReadwriteArray1<'_, f64>,
    place: (usize, usize, Vec<usize>),
    settings: &Settings,
) -> PyResult<()> {
    let form = match form {
        (order, None) => Form::Powers { is_descending: order == "descending" },
        (name, Some([domain, window])) => Form::series(&name, domain, window)?,
    };
    let ([a, b, c, d], (first, count, shape)) = (&numbers, place);
    let numbers = [a.as_slice()?, b.as_slice()?, c.as_slice()?, d.as_slice()?];
    let (job, out) = (Job { form, length, only_the_first, numbers }, out.as_slice_mut()?);
    let tolerates_errors = settings.tolerates_errors;
    let solve = move |(start, block, out): &mut Block<'_>, options: &Options| {
        let outcome = block.solve(out, options, tolerates_errors);
        outcome.map_err(|fault| Fault { row: fault.row.map(|row| *start + row), ..fault })
    };
    let outcome = if length <= PROMPT_LENGTH {
        tasks::run(py, settings, job.blocks(count, out), solve)?
    } else {
        // This work may outlast the wait, so it has its own copies.
        let (copies, mut roots) = (numbers.map(<[f64]>::to_vec), out.to_vec());
        let threads = settings.threads().min(count);
        let found = work::in_background(py, settings.deadline, move |stop| {
            let numbers = copies.each_ref().map(Vec::as_slice);
            let blocks = Job { form, length, only_the_first, numbers }.blocks(count, &mut roots);
            tasks::on_threads(threads, blocks, &stop, solve).map(|()| roots)
        })?;
        found.map(|roots| out.copy_from_slice(&roots))
    };
    outcome.map_err(|fault| fault.exception(py, first, &shape))
}
