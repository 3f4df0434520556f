//! A polynomial inside a call, as in `poly1d([1, 0, -2])` or `Poly(x**2 - 2, x)`.

use aqir_algebra::{Basis, Equation, Number};

use super::pieces::{
    call, inside_brackets, is_among, is_name, is_plain_number, names, split, unquoted,
};
use super::{declaration, formula, list, numpy};
use crate::context::{Context, Order};
use crate::error::ErrorKind::{Syntax, Unsupported};
use crate::error::{At, FINITE_FIELD, Result, quote};
use crate::expression::{Variable, digits, is_listed, is_reserved, unqualified};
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

fn kind(name: &str) -> Option<Kind> {
    FUNCTIONS.iter().find(|(names, _)| is_listed(name, names)).map(|row| row.1)
}

/// The call, if the whole text is one that holds a polynomial.
pub(super) fn find(text: &str) -> Option<Call<'_>> {
    let (name, arguments) = call(text)?;
    let kind = kind(name)?;
    // `c(c + 1)` is a product.
    (kind != Kind::Vector || arguments.len() > 1).then_some(Call { text, name, kind, arguments })
}

/// Refuses a call such as `poly1d([1, 2])` inside a longer text, where it may be evaluated.
pub(super) fn check_is_whole(text: &str) -> Result<()> {
    let Some(end) = text.contains('[').then(|| text.find("([")).flatten() else { return Ok(()) };
    let name = text[..end].rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
    if name.len() > 1 && kind(name).is_some() {
        let message = "must be the whole text, and cannot be called or be part of an expression; give it alone, or write out its terms";
        return Unsupported.at(name, format!("`{name}(…)` {message}"));
    }
    Ok(())
}

impl<'a> Call<'a> {
    /// `outer` is the variable that a solver around the call or a ring before it has named.
    pub(super) fn read(&self, outer: Variable<'a>, context: &mut Context) -> Result<Equation> {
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
            Kind::Poly => match self.variable(outer)? {
                variable if !is_list => formula::expression(first, variable, context),
                _ if self.variable(Variable::Unknown)? == Variable::Unknown => {
                    self.list(first, None, context)
                }
                _ => self.list(first, Some(Order::Descending), context),
            },
            // Julia prints an expression in the place of the list.
            Kind::Series(Basis::Power) if options.is_empty() && entries(first).is_none() => {
                self.inner(outer, context)
            }
            Kind::Series(basis) => {
                let ranges = ranges(basis, options, context)?;
                let weights = self.numbers(first, Some(Order::Ascending), context)?;
                let series = basis.series(weights, ranges, &mut context.budget);
                Ok(series.at(self.text)?.into())
            }
            Kind::Equation => self.equation(outer, context),
            Kind::Solver if name == "roots" && options.is_empty() && entries(first).is_some() => {
                // numpy and MATLAB descend. A list with commas may also be Julia's, which ascends.
                let descends = ["np.roots", "numpy.roots"].iter().any(|f| self.text.starts_with(f))
                    || !first.contains(',');
                self.list(first, descends.then_some(Order::Descending), context)
            }
            Kind::Solver => self.inner(self.variable(outer)?, context),
            Kind::FiniteField => Unsupported.at(name, FINITE_FIELD),
        }
    }

    /// The variable that the arguments after a polynomial name, or else the outer one.
    fn variable(&self, outer: Variable<'a>) -> Result<Variable<'a>> {
        match variable(self.arguments[0], &self.arguments[1..], self.kind == Kind::Solver)? {
            Variable::Unknown => Ok(outer),
            own if outer == Variable::Unknown || own.name() == outer.name() => Ok(own),
            own => Unsupported.at(own.name(), "several variables are not supported; name only one"),
        }
    }

    /// The polynomial or the equation in the first argument.
    fn inner(&self, variable: Variable<'a>, context: &mut Context) -> Result<Equation> {
        let first = self.arguments[0];
        // A system of one equation is that equation.
        let first = inside_brackets(first).filter(|inside| inside.contains('=')).unwrap_or(first);
        match find(first).filter(|call| self.kind == Kind::Solver && call.kind != Kind::Solver) {
            Some(call) => call.read(variable, context),
            None if is_name(first) && first != "x" && variable.name() != first => {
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
        // NumPy prints a series with its window, and a `poly1d` without its module.
        let options = || self.arguments[1..].iter().map(|option| keyword(option));
        let is_printed =
            self.text.starts_with("poly1d") || options().any(|(key, _)| key == "window");
        let is_rounded = is_printed && self.text.contains('.');
        if is_rounded {
            context.warn(numpy::ROUNDED);
        }
        let is_from_numpy =
            matches!(self.name, "array" | "poly1d") || matches!(self.kind, Kind::Series(_));
        let numbers = numbers(list, is_from_numpy && !is_rounded, context)?;
        if let Some((_, value)) = options().find(|&(key, _)| key == "dtype") {
            let kind = names(value).last().unwrap_or(value);
            let stems = "float double half single complex int long object fraction decimal";
            let has_stem = |stem| kind.to_ascii_lowercase().contains(stem);
            if !stems.split(' ').any(has_stem) && !is_among(kind, "f d f4 f8") {
                return unknown(value);
            }
            numbers.iter().try_for_each(|number| list::check_type(number, kind, value))?;
        }
        Ok(numbers)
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

/// Refuses a domain of SymPy's coefficients unless it leaves those of `polynomial` as they are.
fn check_domain(domain: &str, polynomial: &str) -> Result<()> {
    const EXACT: &str = "EX EXRAW ZZ_I QQ_I algebraic_field frac_field poly_ring S Reals";
    // Brackets adjoin constants or symbols, and the polynomial itself shows whether it has any.
    let domain = unquoted(domain);
    let base = domain.split(['[', '<']).next().unwrap_or(domain);
    let adjoins =
        |head: &&str| head.ends_with("_field") || matches!(unqualified(head), "ZZ" | "QQ");
    let base = base.split('(').next().filter(adjoins).unwrap_or(base);
    let words = declaration::check_ring(base, &[])?;
    let is_rounded = names(base).any(|word| is_among(word, "RR CC RealField ComplexField"));
    if !words.iter().all(|word| is_among(word, EXACT)) || domain.contains("]/") {
        unknown(domain)
    } else if is_rounded
        && (polynomial.contains('/')
            || names(polynomial).any(|word| word.len() > 1 && is_reserved(word)))
    {
        Unsupported.at(domain, "this domain would round the coefficients to floats; leave it out")
    } else {
        Ok(())
    }
}

fn variable<'a>(polynomial: &str, options: &[&'a str], is_solver: bool) -> Result<Variable<'a>> {
    let mut variable = Variable::Unknown;
    for option in options {
        match keyword(option) {
            ("modulus", _) => return Unsupported.at(option, FINITE_FIELD),
            (_, value) if value.contains("GF(") => return Unsupported.at(option, FINITE_FIELD),
            ("domain", "Reals" | "S.Reals") | ("", "Reals" | "S.Reals") => {}
            // For a solver, the domain limits the solutions.
            ("domain", value) if !is_solver => check_domain(value, polynomial)?,
            ("extension", _) if !is_solver => {}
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
            (("symbol" | "dtype", _), _) => continue,
            (("", symbol), 0) if symbol.starts_with(':') => continue,
            (("domain", value), _) | (("", value), 0) => (0, value),
            (("window", value), _) | (("", value), 1) => (1, value),
            _ => return unknown(option),
        };
        let Ok(ends) = numbers(value, false, context)?.try_into() else {
            return Syntax.at(value, "a domain or a window has two ends");
        };
        ranges[index] = ends;
    }
    Ok(ranges)
}
