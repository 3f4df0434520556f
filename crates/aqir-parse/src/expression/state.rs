//! What the parser has seen so far.

use aqir_algebra::{Arithmetic, Quotient};

use super::functions::Function;
use super::lexer::Lexer;
use super::variable::Variable;
use crate::context::Context;

/// An operator that waits for its right operand, with its left one.
pub(super) enum Pending {
    /// It holds the bracket that closes it, and a call's function and arguments so far.
    Bracket(char, Option<(Function, Vec<Quotient>)>),
    Equate(Quotient),
    Add(Quotient),
    Subtract(Quotient),
    Multiply(Quotient),
    Divide(Quotient),
    Negate,
    Power(Quotient),
    Radical,
}

pub(super) const EQUATION: u8 = 1;
pub(super) const SUM: u8 = 2;
pub(super) const PRODUCT: u8 = 3;
pub(super) const POWER: u8 = 4;

impl Pending {
    pub(super) fn binding(&self) -> u8 {
        match self {
            Self::Bracket(..) => 0,
            Self::Equate(_) => EQUATION,
            Self::Add(_) | Self::Subtract(_) => SUM,
            Self::Multiply(_) | Self::Divide(_) | Self::Negate => PRODUCT,
            Self::Power(_) | Self::Radical => POWER,
        }
    }
}

pub(super) struct Parser<'a, 'c> {
    pub(super) text: &'a str,
    pub(super) lexer: Lexer<'a>,
    pub(super) context: &'c mut Context,
    pub(super) arithmetic: &'c mut Arithmetic,
    pub(super) pending: Vec<(Pending, &'a str)>,
    pub(super) variable: Variable<'a>,
    /// For each open bracket, whether it belongs to a call.
    pub(super) brackets: Vec<bool>,
    pub(super) has_equals: bool,
    pub(super) has_power: bool,
    pub(super) has_root: bool,
    /// The first constant that may have been meant as the variable: `e`, or a name that was set.
    pub(super) lookalike: Option<&'a str>,
    /// The second `^` of the first `a^b^c`.
    pub(super) tower: Option<&'a str>,
    /// The first call, such as `pollegendre(5)`, whose variable is not written.
    pub(super) implied: Option<&'a str>,
    /// The last call of a family, and whether it is one of SciPy's, which returns a function.
    pub(super) family: Option<(&'a str, bool)>,
    /// Where the bracket or the call that was closed last starts.
    pub(super) closed: &'a str,
    /// The first `//`, and whether there is a `**`, with which it would be Python's.
    pub(super) double_slash: Option<&'a str>,
    pub(super) has_double_star: bool,
}

impl<'a, 'c> Parser<'a, 'c> {
    pub(super) fn new(
        text: &'a str,
        variable: Variable<'a>,
        context: &'c mut Context,
        arithmetic: &'c mut Arithmetic,
    ) -> Self {
        Self {
            text,
            lexer: Lexer::new(text, variable),
            context,
            arithmetic,
            pending: Vec::new(),
            variable,
            brackets: Vec::new(),
            has_equals: false,
            has_power: false,
            has_root: false,
            lookalike: None,
            tower: None,
            implied: None,
            family: None,
            closed: "",
            double_slash: None,
            has_double_star: false,
        }
    }
}
