//! The routes that put one polynomial, or one root, in each lane of a vector.
//!
//! They give only the nearest floats to simple roots. A row with a root at zero, or with one that
//! rounds to an end of its range, is left to the other routes.

pub(crate) mod batch;
pub(crate) mod block;
mod centre;
mod certify;
mod count;
pub(crate) mod formula;
pub(crate) mod levels;
pub(crate) mod pair;
pub(crate) mod search;
