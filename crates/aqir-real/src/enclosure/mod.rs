//! Balls around constants, to any accuracy.

mod pass;
mod root;
mod search;

pub(crate) use root::{lifted, with_solver};
pub(crate) use search::{
    FIRST_PRECISION, GUARD_BITS, MAX_EXTRA_BITS, STALL_PRECISION, decision_limit, within,
};
