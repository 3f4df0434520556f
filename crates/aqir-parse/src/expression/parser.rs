//! Operator precedence with explicit stacks, so that deep nesting cannot overflow the real one.

use aqir_algebra::{Arithmetic, Equation, Error, Number, Quotient};
use aqir_core::{IBig, UBig};
use aqir_real::Real;

use super::ambiguity::FLOOR_DIVISION;
use super::functions::{self, Function};
use super::lexer::{Kind, Token};
use super::literal::digits;
use super::state::{EQUATION, POWER, PRODUCT, Parser, Pending, SUM};
use super::variable::Variable;
use super::{roots, scope};
use crate::context::Context;
use crate::error::ErrorKind::{Ambiguous, Syntax, TooLarge, Unsupported};
use crate::error::{At, Fault, Result, quote};

/// The most brackets, signs and operators that may be open at once.
pub const MAX_NESTING: usize = 10_000;

/// Reads an expression, or an equation as the difference of its sides. A root object without a
/// variable beside it gives the equation for that number.
pub(crate) fn equation<'a>(
    text: &'a str,
    variable: Variable<'a>,
    context: &mut Context,
) -> Result<Equation> {
    let allowance = context.budget.clone();
    let read = |arithmetic: &mut Arithmetic| {
        context.budget = allowance.clone();
        let (value, is_number) = Parser::new(text, variable, context, arithmetic).run()?;
        let budget = &mut context.budget;
        Ok(if is_number { arithmetic.variable(budget)?.add(-value, budget)? } else { value })
    };
    Equation::build(read, |fault: &Fault| fault.kind == TooLarge)
}

/// Reads an expression or an equation that does not divide by its variable.
pub(crate) fn polynomial<'a>(
    text: &'a str,
    variable: Variable<'a>,
    context: &mut Context,
) -> Result<Quotient> {
    let mut arithmetic = Arithmetic::default();
    let (value, _) = Parser::new(text, variable, context, &mut arithmetic).run()?;
    if arithmetic.has_divisors() {
        return Unsupported
            .at(text, "this must be a polynomial, with no variable in a denominator");
    }
    Ok(value)
}

/// Reads an expression without a variable.
pub(crate) fn constant(text: &str, context: &mut Context) -> Result<Number> {
    context.budget.step()?;
    let value = polynomial(text, Variable::Forbidden, context)?.into_constant();
    value.ok_or_else(|| Unsupported.fault("expected a number"))
}

impl<'a> Parser<'a, '_> {
    /// The value, and whether the text names one number by means of a root object.
    fn run(mut self) -> Result<(Quotient, bool)> {
        let first = self.lexer.next()?;
        let (mut value, mut previous) = self.operand(first)?;
        loop {
            let token = self.lexer.next()?;
            let (binding, operator): (_, fn(Quotient) -> Pending) = match token.kind {
                Kind::End => return self.finish(value),
                Kind::Close(')') if self.is_called_again() => {
                    self.end_argument(value, previous, token)?;
                    self.lexer.next()?;
                    let next = self.lexer.next()?;
                    (value, previous) = self.operand(next)?;
                    continue;
                }
                Kind::Close(bracket) => {
                    (value, previous) = (self.close(value, bracket, token.text)?, token);
                    continue;
                }
                Kind::Superscript(exponent) => {
                    self.note_power(previous, token);
                    let exponent = Number::from(IBig::from(exponent)).into();
                    let power = self.arithmetic.pow(value, exponent, &mut self.context.budget);
                    (value, previous) = (power.at(token.text)?, token);
                    continue;
                }
                Kind::Factorial => {
                    (value, previous) =
                        (self.call(Function::Factorial, Vec::new(), value, token.text)?, token);
                    continue;
                }
                Kind::Comma => {
                    self.end_argument(value, previous, token)?;
                    let next = self.lexer.next()?;
                    (value, previous) = self.operand(next)?;
                    continue;
                }
                Kind::Equals => (EQUATION, Pending::Equate),
                Kind::Plus => (SUM, Pending::Add),
                Kind::Minus => (SUM, Pending::Subtract),
                Kind::Divide => (PRODUCT, Pending::Divide),
                // Powers group to the right, so a power completes nothing before it.
                Kind::Power => (POWER + 1, Pending::Power),
                _ => (PRODUCT, Pending::Multiply),
            };
            let implicit = binding == PRODUCT && !matches!(token.kind, Kind::Times | Kind::Divide);
            match token.kind {
                Kind::Power => self.note_power(previous, token),
                Kind::Equals => self.check_equals(token)?,
                Kind::Minus => self.check_minus(token)?,
                Kind::Divide if token.text.ends_with("//") => {
                    self.check_rational(previous, token)?
                }
                _ if implicit => self.check_juxtaposition(previous, token)?,
                _ => {}
            }
            let left = self.reduce(value, binding)?;
            self.push(operator(left), token.text)?;
            let next = if implicit { token } else { self.lexer.next()? };
            (value, previous) = self.operand(next)?;
        }
    }

    fn push(&mut self, operator: Pending, place: &'a str) -> Result<()> {
        if self.pending.len() >= MAX_NESTING {
            return TooLarge.at(place, format!("this is nested more than {MAX_NESTING} deep"));
        }
        if let Pending::Bracket(_, call) = &operator {
            self.lexer.in_call = call.is_some();
            self.brackets.push(self.lexer.in_call);
        }
        self.pending.push((operator, place));
        Ok(())
    }

    /// Reads signs and opening brackets up to a number or a name. Returns that, and its token.
    fn operand(&mut self, mut token: Token<'a>) -> Result<(Quotient, Token<'a>)> {
        loop {
            match token.kind {
                Kind::Plus => {}
                Kind::Minus => self.push(Pending::Negate, token.text)?,
                Kind::Radical => self.push(Pending::Radical, token.text)?,
                Kind::Open(close) => self.push(Pending::Bracket(close, None), token.text)?,
                Kind::Number(literal) => {
                    if literal.marked {
                        self.context.warn("precision marks are ignored: numbers count as written");
                    }
                    let value = literal.value(&mut self.context.budget);
                    let value = value.at(token.text)?;
                    return Ok((Number::Exact(value).into(), token));
                }
                Kind::Root(object) => {
                    self.has_root = true;
                    return Ok((roots::read(object, polynomial, self.context)?.into(), token));
                }
                Kind::Name(name) => {
                    let declared = self.variable == Variable::Declared(name);
                    let Some(function) = self.function(name).filter(|_| !declared) else {
                        return Ok((self.named(name, declared)?, token));
                    };
                    let Kind::Open(close) = self.lexer.next()?.kind else {
                        return Syntax.at(name, format!("{name} needs brackets, as in {name}(2)"));
                    };
                    self.push(Pending::Bracket(close, Some((function, Vec::new()))), token.text)?;
                }
                Kind::End => {
                    return Syntax.at(token.text, "the text ends where a term is expected");
                }
                _ => {
                    let message = format!("expected a term, not {}", quote(token.text));
                    return Syntax.at(token.text, message);
                }
            }
            token = self.lexer.next()?;
        }
    }

    /// The function that the name stands for in this place.
    fn function(&mut self, name: &str) -> Option<Function> {
        let is_called = self.lexer.rest.trim_ascii_start().starts_with(['(', '[']);
        if !is_called || self.variable == Variable::Found(name) {
            return functions::of_constants(name);
        }
        // NumPy prints a weight before each member. Without one, `T_3(x)` may be anyone's function.
        let is_weighted =
            matches!(self.pending.last(), Some((Pending::Multiply(left), _)) if left.is_rational());
        let member = functions::printed_member(name).filter(|_| is_weighted);
        if member.is_some() {
            self.context.warn("this is read as a series that NumPy printed, which rounded it to 8 decimals at most");
        }
        member.or(functions::called(name)).or(functions::of_constants(name))
    }

    fn named(&mut self, name: &'a str, declared: bool) -> Result<Quotient> {
        if let Some(constant) = scope::constant(name).filter(|_| !declared) {
            let is_set = scope::is_set(name);
            if is_set && self.lexer.rest.starts_with('[') {
                return Ambiguous.at(name, "this may be an index or a product; write `*`");
            }
            if is_set {
                self.check_index(name)?;
            }
            self.lookalike = self.lookalike.or((is_set || name.len() == 1).then_some(name));
            return Ok(Number::real(constant, 1).into());
        }
        self.variable.accept(name, self.lexer.rest)?;
        self.check_index(name)?;
        Ok(self.arithmetic.variable(&mut self.context.budget)?)
    }

    /// Completes the waiting operators that bind at least as tightly as `binding`.
    fn reduce(&mut self, mut value: Quotient, binding: u8) -> Result<Quotient> {
        while let Some((operator, place)) = self.pending.pop_if(|(top, _)| top.binding() >= binding)
        {
            let (arithmetic, budget) = (&mut *self.arithmetic, &mut self.context.budget);
            let result = match operator {
                Pending::Add(left) => arithmetic.add(left, value, budget),
                Pending::Subtract(left) | Pending::Equate(left) => {
                    arithmetic.add(left, -value, budget)
                }
                Pending::Multiply(left) => left.mul(value, budget),
                Pending::Divide(left) => {
                    arithmetic.inverse(value, budget).and_then(|inverse| left.mul(inverse, budget))
                }
                Pending::Power(left) => match arithmetic.pow(left, value, budget) {
                    Err(Error::FractionalPower(Some(q))) => {
                        return Unsupported
                            .at(place, substitution(operand_before(self.text, place), &q));
                    }
                    power => power,
                },
                Pending::Negate => Ok(-value),
                Pending::Radical => {
                    Ok(Function::Real(Real::sqrt).apply(Vec::new(), value, budget).at(place)?)
                }
                Pending::Bracket(..) => Ok(value),
            };
            value = result.at(place)?;
        }
        Ok(value)
    }

    /// Whether this is the middle of `special.legendre(2)(x)`, which is `legendre(2, x)`.
    fn is_called_again(&self) -> bool {
        let open = || self.pending.iter().rfind(|(top, _)| matches!(top, Pending::Bracket(..)));
        self.lexer.rest.starts_with('(')
            && matches!(open(), Some((Pending::Bracket(')', Some((Function::FamilyInX(_), before))), name))
                if before.is_empty() && name.contains("special."))
    }

    fn end_argument(
        &mut self,
        value: Quotient,
        previous: Token<'a>,
        comma: Token<'a>,
    ) -> Result<()> {
        let value = self.reduce(value, EQUATION)?;
        // The lexer gives a comma only directly inside a call.
        if let Some((Pending::Bracket(_, Some((function, arguments))), name)) =
            self.pending.last_mut()
        {
            if !function.takes_several() {
                let mut message = format!("{} takes one argument", quote(name));
                if name.ends_with("log") || *name == "Log" {
                    message += "; for the logarithm of 8 to the base 2, write log(8)/log(2)";
                }
                if matches!(previous.kind, Kind::Number(_)) && !digits(self.lexer.rest).0.is_empty()
                {
                    message += "; for a decimal comma or a thousands separator, write as in 1234.5";
                    return Ambiguous.at(comma.text, message);
                }
                return Unsupported.at(comma.text, message);
            }
            arguments.push(value);
        }
        Ok(())
    }

    fn call(
        &mut self,
        function: Function,
        mut before: Vec<Quotient>,
        mut last: Quotient,
        place: &'a str,
    ) -> Result<Quotient> {
        let implies_variable = function.implies_variable(before.len() + 1);
        if function.is_family() {
            self.family = Some((place, implies_variable && !place.starts_with("pol")));
        }
        if implies_variable {
            self.implied.get_or_insert(place);
            let variable = self.arithmetic.variable(&mut self.context.budget)?;
            before.push(std::mem::replace(&mut last, variable));
        }
        function.apply(before, last, &mut self.context.budget).at(place)
    }

    fn close(&mut self, value: Quotient, bracket: char, place: &str) -> Result<Quotient> {
        let value = self.reduce(value, EQUATION)?;
        let Some((Pending::Bracket(expected, function), start)) = self.pending.pop() else {
            return Syntax.at(place, format!("this `{bracket}` closes nothing"));
        };
        self.brackets.pop();
        self.closed = start;
        self.lexer.in_call = self.brackets.last() == Some(&true);
        match function {
            _ if bracket != expected => Syntax.at(place, format!("expected `{expected}` here")),
            Some((function, before)) => self.call(function, before, value, start),
            None => Ok(value),
        }
    }

    fn finish(mut self, value: Quotient) -> Result<(Quotient, bool)> {
        let value = self.reduce(value, EQUATION)?;
        if let Some((_, place)) = self.pending.last() {
            return Syntax.at(place, "this bracket is never closed");
        }
        self.variable.check(self.has_power)?;
        if let Some(place) = self.double_slash.filter(|_| self.has_double_star) {
            return Ambiguous.at(place, FLOOR_DIVISION);
        } else if let Some(place) = self.implied
            && !matches!(
                self.variable,
                Variable::Unknown | Variable::Found("x") | Variable::Declared("x")
            )
        {
            return Unsupported.at(place, "this is a polynomial in x; give it an argument too");
        }
        if let Some(place) = self.tower {
            return Ambiguous
                .at(place, "tools differ on a power of a power; write a^(b^c) or (a^b)^c");
        }
        let lacks_variable = self.variable == Variable::Unknown && self.implied.is_none();
        let is_number = lacks_variable && self.has_root && !self.has_equals;
        match self.lookalike.filter(|_| lacks_variable && !is_number) {
            Some(name) => {
                let meaning =
                    if scope::is_set(name) { "set to a constant" } else { "Euler's number" };
                let remedy = if scope::is_set(name) {
                    "give the variable another name"
                } else {
                    "call the variable x"
                };
                Ambiguous
                    .at(name, format!("`{name}` is {meaning}, which leaves no variable; {remedy}"))
            }
            None => Ok((value, is_number)),
        }
    }
}

/// The refusal of a power of `base` with the denominator `q`, and the substitution that would help.
fn substitution(base: &str, q: &UBig) -> String {
    let q = if q.as_words().len() > 1 { "q".into() } else { q.to_string() };
    let base = if base.chars().count() > 30 { "(…)" } else { base };
    let u = if base.contains('u') { 'w' } else { 'u' };
    format!(
        "a fractional power of the variable is not a polynomial; substitute {u} = {base}^(1/{q}), \
         so that {base} = {u}^{q}, and solve for {u} ≥ 0 (for several such powers, take the common \
         denominator of their exponents)"
    )
}

/// The name or the bracket that ends before `operator`, which is a slice of `text`.
fn operand_before<'a>(text: &'a str, operator: &str) -> &'a str {
    let before = text[..operator.as_ptr().addr() - text.as_ptr().addr()].trim_ascii_end();
    let mut depth = 0;
    let rest = before.trim_end_matches(|c: char| {
        depth += i32::from(")]}".contains(c));
        let is_inside = depth > 0;
        depth -= i32::from("([{".contains(c));
        is_inside || c.is_alphanumeric() || c == '_'
    });
    before[rest.len()..].trim_start_matches(|c: char| c.is_ascii_digit())
}
