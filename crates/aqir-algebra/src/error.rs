//! Why a step has no result.

use std::fmt;

use aqir_core::UBig;
use aqir_exact::Stopped;
use aqir_real::Real;

#[derive(Debug)]
pub enum Error {
    OverBudget,
    /// The degree is above this limit.
    Degree(usize),
    LongPower,
    LongFactorial,
    DivisionByZero,
    NoFactorial,
    EqualEnds,
    /// A constant has no value, as this sentence explains.
    Undefined(String),
    /// A constant is complex, as this sentence explains.
    NotReal(String),
    NegativeBase,
    NotRational(Real),
    VariableExponent,
    /// The variable has an exponent with this denominator, or else an irrational one.
    FractionalPower(Option<UBig>),
    Stopped(Stopped),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Whether a limit on size was reached, so that another form of the same value may do.
    pub fn is_size(&self) -> bool {
        matches!(self, Self::OverBudget | Self::Degree(_) | Self::LongPower | Self::LongFactorial)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONG: &str = "is too large: the limit is about ten million digits (2^25 bits)";
        match self {
            Self::OverBudget => out.write_str(
                "this is too large to multiply out: it would take more than 64 MB of \
                 coefficients; use smaller powers or denominators",
            ),
            Self::Degree(limit) => write!(out, "the degree is above the limit of {limit}"),
            Self::LongPower => write!(out, "this power {LONG}"),
            Self::LongFactorial => write!(out, "this factorial {LONG}"),
            Self::DivisionByZero => out.write_str("division by zero"),
            Self::NoFactorial => out.write_str("only 0, 1, 2 and so on have a factorial"),
            Self::EqualEnds => out.write_str("the ends of a domain or a window must differ"),
            Self::Undefined(why) => out.write_str(why),
            Self::NotReal(why) => write!(out, "{why}, and complex coefficients are not supported"),
            Self::NegativeBase => out.write_str(
                "a fractional power of a negative number is complex in most tools, and complex \
                 coefficients are not supported; for a real odd root write -(8^(1/3))",
            ),
            Self::NotRational(value) => write!(
                out,
                "`{value:#.40}` is not known to be rational; write a fraction or a decimal"
            ),
            Self::VariableExponent => {
                out.write_str("the variable is in an exponent, so this is not a polynomial")
            }
            Self::FractionalPower(denominator) => {
                let kind = if denominator.is_some() { "a fractional" } else { "an irrational" };
                write!(out, "{kind} power of the variable is not a polynomial")
            }
            Self::Stopped(reason) => aqir_core::Error::from(*reason).fmt(out),
        }
    }
}
