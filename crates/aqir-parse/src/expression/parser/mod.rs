//! Operator precedence with explicit stacks, so that deep nesting cannot overflow the real one.

mod ambiguity;

use ambiguity::FLOOR_DIVISION;
use aqir_core::IBig;
use aqir_real::Real;

use super::functions::{self, Function};
use super::lexer::{Kind, Lexer, Token};
use super::names::{self, Variable};
use super::{digits, roots, scope};
use crate::ErrorKind::{Ambiguous, Syntax, TooLarge, Unsupported};
use crate::algebra::{Arithmetic, Number, Quotient};
use crate::error::{Result, quote};
use crate::{Context, MAX_NESTING};

/// An operator that waits for its right operand, with its left one.
enum Pending {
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

const EQUATION: u8 = 1;
const SUM: u8 = 2;
const PRODUCT: u8 = 3;
const POWER: u8 = 4;

impl Pending {
    fn binding(&self) -> u8 {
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
    text: &'a str,
    lexer: Lexer<'a>,
    context: &'c mut Context,
    arithmetic: &'c mut Arithmetic,
    pending: Vec<(Pending, &'a str)>,
    variable: Variable<'a>,
    /// For each open bracket, whether it belongs to a call.
    brackets: Vec<bool>,
    has_equals: bool,
    has_power: bool,
    has_root: bool,
    /// The first constant that may have been meant as the variable: `e`, or a name that was set.
    lookalike: Option<&'a str>,
    /// The second `^` of the first `a^b^c`.
    tower: Option<&'a str>,
    /// The first call, such as `pollegendre(5)`, whose variable is not written.
    implied: Option<&'a str>,
    /// The first `//`, and whether there is a `**`, with which it would be Python's.
    double_slash: Option<&'a str>,
    has_double_star: bool,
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
            double_slash: None,
            has_double_star: false,
        }
    }

    /// The value, and whether the text names one number by means of a root object.
    pub(super) fn run(mut self) -> Result<(Quotient, bool)> {
        let first = self.lexer.next()?;
        let (mut value, mut previous) = self.operand(first)?;
        loop {
            let token = self.lexer.next()?;
            let (binding, operator): (_, fn(Quotient) -> Pending) = match token.kind {
                Kind::End => return self.finish(value),
                Kind::Close(bracket) => {
                    (value, previous) = (self.close(value, bracket, token.text)?, token);
                    continue;
                }
                Kind::Superscript(exponent) => {
                    self.note_power(previous, token);
                    let exponent = Number::from(IBig::from(exponent)).into();
                    let power =
                        self.arithmetic.pow((value, exponent), || "", &mut self.context.budget);
                    (value, previous) = (power.map_err(|fault| fault.at(token.text))?, token);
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
                    let value = value.map_err(|fault| fault.at(token.text))?;
                    return Ok((Number::Exact(value).into(), token));
                }
                Kind::Root(object) => {
                    self.has_root = true;
                    return Ok((roots::read(object, self.context)?.into(), token));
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
            self.context.warn("this is read as a series that NumPy printed, to 8 decimals at most");
        }
        member.or(functions::called(name)).or(functions::of_constants(name))
    }

    fn named(&mut self, name: &'a str, declared: bool) -> Result<Quotient> {
        if let Some(constant) = names::constant(name).filter(|_| !declared) {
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
        self.arithmetic.variable(&mut self.context.budget)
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
                Pending::Power(left) => {
                    arithmetic.pow((left, value), || operand_before(self.text, place), budget)
                }
                Pending::Negate => Ok(-value),
                Pending::Radical => Function::Real(Real::sqrt).apply(Vec::new(), value, budget),
                Pending::Bracket(..) => Ok(value),
            };
            value = result.map_err(|fault| fault.at(place))?;
        }
        Ok(value)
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
        if function.implies_variable(before.len() + 1) {
            self.implied.get_or_insert(place);
            let variable = self.arithmetic.variable(&mut self.context.budget)?;
            before.push(std::mem::replace(&mut last, variable));
        }
        function.apply(before, last, &mut self.context.budget).map_err(|fault| fault.at(place))
    }

    fn close(&mut self, value: Quotient, bracket: char, place: &str) -> Result<Quotient> {
        let value = self.reduce(value, EQUATION)?;
        let Some((Pending::Bracket(expected, function), start)) = self.pending.pop() else {
            return Syntax.at(place, format!("this `{bracket}` closes nothing"));
        };
        self.brackets.pop();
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
