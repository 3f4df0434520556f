//! What a caller tells the readers, and what they tell it beside the polynomial.

use aqir_algebra::{Budget, Series};
use aqir_core::Limits;

/// The order of a list of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The constant term comes first.
    Ascending,
    /// The leading coefficient comes first.
    Descending,
}

impl Order {
    pub(crate) fn reversed(self) -> Self {
        if self == Self::Ascending { Self::Descending } else { Self::Ascending }
    }
}

/// What the readers of one text share.
pub(crate) struct Context {
    pub(crate) order: Option<Order>,
    /// What a bare list stands for, until one has been read.
    pub(crate) series: Option<Series>,
    /// How many root objects are open.
    pub(crate) root_depth: usize,
    /// Whether the text had a `·`, before its typography was made plain.
    pub(crate) has_raised_dot: bool,
    pub(crate) budget: Budget,
    pub(crate) warnings: Vec<String>,
}

impl Context {
    pub(crate) fn new(text: &str, order: Option<Order>, limits: Limits) -> Self {
        let budget = Budget::for_input(text.len(), limits);
        Self {
            order,
            series: None,
            root_depth: 0,
            has_raised_dot: false,
            budget,
            warnings: Vec::new(),
        }
    }

    pub(crate) fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
