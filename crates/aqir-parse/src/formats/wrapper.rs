//! A polynomial inside a call, as in `poly1d([1, 0, -2])` or `Poly(x**2 - 2, x)`.

use aqir_algebra::{Basis, Equation, Number};

use super::pieces::{call, inside_brackets, is_name, is_plain_number, split, unquoted};
use super::{formula, list};
use crate::context::{Context, Order};
use crate::error::ErrorKind::{Syntax, Unsupported};
use crate::error::{At, FINITE_FIELD, Result, quote};
use crate::expression::{Variable, digits};
use crate::rewrite::Rewrite;

/// What a function does with its arguments.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// It takes a list of coefficients, in this order if it has one.
    List(Option<Order>),
    /// R's `c` takes the coefficients themselves.
    Vector,
    /// It takes an expression or a list, and then the variable.
    Poly,
    /// It takes the weights of a series, then a domain and a window.
    Series(Basis),
    /// It takes the two sides of an equation.
    Equation,
    /// It takes a polynomial or an equation, and then the variable.
    Solver,
    FiniteField,
}

const FUNCTIONS: [(&str, Kind); 14] = [
    ("poly1d Pol", Kind::List(Some(Order::Descending))),
    ("Polrev fmpz_poly fmpq_poly arb_poly polyroot", Kind::List(Some(Order::Ascending))),
    // numpy keeps coefficients in arrays both ways round, and its `polyroots` reverses mpmath's.
    ("array tensor Vec Col vector polyroots", Kind::List(None)),
    ("c", Kind::Vector),
    ("Poly PurePoly", Kind::Poly),
    ("Polynomial ImmutablePolynomial SparsePolynomial", Kind::Series(Basis::Power)),
    ("Chebyshev", Kind::Series(Basis::ChebyshevT)),
    ("Legendre", Kind::Series(Basis::Legendre)),
    ("Hermite", Kind::Series(Basis::Hermite)),
    ("HermiteE", Kind::Series(Basis::HermiteE)),
    ("Laguerre", Kind::Series(Basis::Laguerre)),
    ("Eq", Kind::Equation),
    (
        "Solve NSolve Reduce Roots NRoots solve solveset fsolve vpasolve roots nroots real_roots \
         realroots allroots polroots polrootsreal",
        Kind::Solver,
    ),
    ("nmod_poly fmpz_mod_poly fq_default_poly", Kind::FiniteField),
];

/// How the names of Mathematica's and SymPy's domains end, as in `PositiveIntegers`.
const DOMAINS: &str = "Integers Naturals Naturals0 Primes Rationals Algebraics Reals Complexes";

pub(super) struct Call<'a> {
    text: &'a str,
    name: &'a str,
    kind: Kind,
    arguments: Vec<&'a str>,
}

/// The call, if the whole text is one that holds a polynomial.
pub(super) fn find(text: &str) -> Option<Call<'_>> {
    let (name, arguments) = call(text)?;
    let &(_, kind) = FUNCTIONS.iter().find(|(names, _)| names.split(' ').any(|own| own == name))?;
    // `c(c + 1)` is a product.
    (kind != Kind::Vector || arguments.len() > 1).then_some(Call { text, name, kind, arguments })
}

impl<'a> Call<'a> {
    pub(super) fn read(&self, context: &mut Context) -> Result<Equation> {
        let (name, first, options) = (self.name, self.arguments[0], &self.arguments[1..]);
        let is_list = first.starts_with('[');
        match self.kind {
            Kind::List(order) => {
                options.iter().try_for_each(|option| check_harmless(name, option))?;
                self.list(first, order, context)
            }
            Kind::Vector => self.list(self.text, None, context),
            Kind::Poly if is_list && options.iter().all(|option| option.starts_with(':')) => {
                // SymPy insists on a plain variable. Julia, which ascends, writes `:x` or nothing.
                self.list(first, options.first().and(Some(Order::Ascending)), context)
            }
            Kind::Poly => match variable(options, false)? {
                variable if !is_list => formula::expression(first, variable, context),
                Variable::Unknown => self.list(first, None, context),
                _ => self.list(first, Some(Order::Descending), context),
            },
            // Julia prints an expression in the place of the list.
            Kind::Series(Basis::Power) if options.is_empty() && entries(first).is_none() => {
                self.inner(Variable::Unknown, context)
            }
            Kind::Series(basis) => {
                let ranges = ranges(basis, options, context)?;
                let weights = self.numbers(first, Some(Order::Ascending), context)?;
                let series = basis.series(weights, ranges, &mut context.budget);
                Ok(series.at(self.text)?.into())
            }
            Kind::Equation => self.equation(Variable::Unknown, context),
            Kind::Solver if name == "roots" && options.is_empty() && entries(first).is_some() => {
                // numpy and MATLAB descend. A list with commas may also be Julia's, which ascends.
                let descends = ["np.roots", "numpy.roots"].iter().any(|f| self.text.starts_with(f))
                    || !first.contains(',');
                self.list(first, descends.then_some(Order::Descending), context)
            }
            Kind::Solver => self.inner(variable(options, true)?, context),
            Kind::FiniteField => Unsupported.at(name, FINITE_FIELD),
        }
    }

    /// The polynomial or the equation in the first argument.
    fn inner(&self, variable: Variable<'a>, context: &mut Context) -> Result<Equation> {
        let first = self.arguments[0];
        // A system of one equation is that equation.
        let first = inside_brackets(first).filter(|inside| inside.contains('=')).unwrap_or(first);
        match find(first).filter(|call| self.kind == Kind::Solver && call.kind != Kind::Solver) {
            Some(call) if call.kind == Kind::Equation => call.equation(variable, context),
            Some(call) => call.read(context),
            None if is_name(first) && first != "x" && variable != Variable::Declared(first) => {
                Syntax.at(first, format!("give the polynomial itself in place of {}", quote(first)))
            }
            None => formula::expression(first, variable, context),
        }
    }

    fn equation(&self, variable: Variable<'a>, context: &mut Context) -> Result<Equation> {
        let [left, right] = self.arguments[..] else {
            return Syntax.at(self.name, "give the two sides of the equation");
        };
        let mut plain = Rewrite::default();
        plain.keep(left);
        plain.replace(self.name, " = ");
        plain.keep(right);
        plain.read(|plain| formula::expression(plain, variable, context))
    }

    /// The numbers in a list. `told` is the function's own order.
    fn numbers(
        &self,
        list: &str,
        told: Option<Order>,
        context: &mut Context,
    ) -> Result<Vec<Number>> {
        if told.is_some() && context.order.is_some() && told != context.order {
            context.warn(format!("the order given is ignored, because {} has its own", self.name));
        }
        if self.name == "tensor" && list.split('.').skip(1).any(|rest| digits(rest).0.len() == 4) {
            context.warn("PyTorch prints tensors to 4 decimals; `.tolist()` prints all digits");
        }
        numbers(
            list,
            matches!(self.name, "array" | "poly1d") || matches!(self.kind, Kind::Series(_)),
            context,
        )
    }

    fn list(&self, list: &str, told: Option<Order>, context: &mut Context) -> Result<Equation> {
        let coefficients = self.numbers(list, told, context)?;
        Ok(list::arrange(coefficients, told, self.text, context)?.into())
    }
}

/// What is inside a list, which may be in `array(…)` or R's `c(…)`.
fn entries(argument: &str) -> Option<&str> {
    match call(argument) {
        Some(("array", arguments)) if arguments.len() == 1 => inside_brackets(arguments[0]),
        Some(("c", _)) => inside_brackets(argument.strip_prefix('c')?),
        _ => inside_brackets(argument),
    }
}

fn numbers(argument: &str, is_from_numpy: bool, context: &mut Context) -> Result<Vec<Number>> {
    let Some(inside) = entries(argument) else {
        return Syntax.at(argument, "expected a list of numbers in brackets");
    };
    let entries = list::entries(inside, context)?;
    if is_from_numpy {
        list::note_numpy_rounding(&entries, context);
    }
    list::numbers(&entries, context)
}

/// The key, which is empty for a positional argument, and the value.
fn keyword(option: &str) -> (&str, &str) {
    let (key, value) = option.split_once('=').unwrap_or(("", option));
    (key.trim_ascii(), value.trim_ascii())
}

fn unknown<T>(option: &str) -> Result<T> {
    Unsupported.at(option, format!("the argument {} is not supported; leave it out", quote(option)))
}

/// Allows only arguments that leave the roots alone. `poly1d(…, True)` takes a list of roots.
fn check_harmless(name: &str, option: &str) -> Result<()> {
    let is_denominator =
        |value: &str| is_plain_number(value) && !value.starts_with(['0', '-', '.']);
    match (name, keyword(option)) {
        (_, ("variable" | "shape" | "dtype", _)) => Ok(()),
        ("tensor", ("device" | "requires_grad" | "grad_fn", _)) => Ok(()),
        ("fmpq_poly", ("", value)) if is_denominator(value) => Ok(()),
        ("Pol" | "Polrev", ("", value)) if is_name(value.trim_start_matches('\'')) => Ok(()),
        _ => unknown(option),
    }
}

/// The variable that the arguments after a polynomial name.
fn variable<'a>(options: &[&'a str], is_solver: bool) -> Result<Variable<'a>> {
    let mut variable = Variable::Unknown;
    for option in options {
        match keyword(option) {
            ("modulus", _) => return Unsupported.at(option, FINITE_FIELD),
            ("domain", value) if ["GF(", "FF("].iter().any(|f| unquoted(value).starts_with(f)) => {
                return Unsupported.at(option, FINITE_FIELD);
            }
            ("domain", "Reals" | "S.Reals") | ("", "Reals" | "S.Reals") => {}
            // For a solver, the domain limits the solutions.
            ("domain" | "extension", _) if !is_solver => {}
            ("" | "domain", set) if DOMAINS.split(' ').any(|end| set.ends_with(end)) => {
                let message = "this argument sets a domain other than the real numbers; leave it \
                    out to get all real roots";
                return Unsupported.at(option, message);
            }
            ("", list) => match inside_brackets(list).unwrap_or(list) {
                name if is_name(name) && variable == Variable::Unknown => {
                    variable = Variable::Declared(name);
                }
                names if split(names, b",").all(is_name) => {
                    return Unsupported
                        .at(option, "several variables are not supported; name only one");
                }
                _ => return unknown(option),
            },
            _ => return unknown(option),
        }
    }
    Ok(variable)
}

/// The domain of a series, and the window onto which numpy maps it.
fn ranges(basis: Basis, options: &[&str], context: &mut Context) -> Result<[[Number; 2]; 2]> {
    let mut ranges = [basis.window(), basis.window()];
    for (place, option) in options.iter().enumerate() {
        let (index, value) = match (keyword(option), place) {
            (("symbol", _), _) => continue,
            (("", symbol), 0) if symbol.starts_with(':') => continue,
            (("domain", value), _) | (("", value), 0) => (0, value),
            (("window", value), _) | (("", value), 1) => (1, value),
            _ => return unknown(option),
        };
        let Ok(ends) = numbers(value, true, context)?.try_into() else {
            return Syntax.at(value, "a domain or a window has two ends");
        };
        ranges[index] = ends;
    }
    Ok(ranges)
}
