//! Expressions as text.

use std::fmt;
use std::time::{Duration, Instant};

use aqir_core::{Limits, RBig};
use dashu_base::{BitTest, UnsignedAbs};
use num_traits::Zero;

use crate::expression::{Form, Function, Operator, Real, RootOf};

/// A clipped text serves a message, which should not wait long for the index of a root.
const CLIPPED_INDEX_TIME: Duration = Duration::from_millis(100);

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

enum Piece<'a> {
    Text(&'a str),
    /// In brackets if it binds less tightly than this.
    Operand(&'a Real, Binding),
    /// A term after the first, with its sign.
    Term(&'a Real),
    Number(RBig),
    /// Which root of its polynomial this is.
    Index(&'a RootOf),
}

fn is_negative(value: &Real) -> bool {
    *value.split().0 < RBig::ZERO
}

fn binding(value: &Real) -> Binding {
    match value.form() {
        _ if is_negative(value) => Binding::Sum,
        Form::Rational(value) if !value.is_int() => Binding::Product,
        Form::Binary(Operator::Add, _) => Binding::Sum,
        Form::Binary(Operator::Multiply, _) => Binding::Product,
        Form::Binary(Operator::Power, _) if is_square_root(value) => Binding::Atom,
        Form::Binary(Operator::Power, _) => Binding::Power,
        _ => Binding::Atom,
    }
}

fn is_square_root(value: &Real) -> bool {
    *value.as_power().1 == RBig::from_parts(1.into(), 2u8.into())
}

/// `scale * rest`, for a scale that is not negative.
fn scaled(scale: RBig, rest: Option<&Real>) -> Vec<Piece<'_>> {
    match rest {
        None => vec![Piece::Number(scale)],
        Some(rest) if scale.is_one() => vec![Piece::Operand(rest, Binding::Product)],
        Some(rest) => {
            vec![Piece::Number(scale), Piece::Text("*"), Piece::Operand(rest, Binding::Product)]
        }
    }
}

fn negated<'a>(sign: &'static str, value: &'a Real) -> Vec<Piece<'a>> {
    let (scale, rest) = value.split();
    [Piece::Text(sign)].into_iter().chain(scaled(-scale, rest)).collect()
}

/// One term of a polynomial without its sign, in the order of `2*pi*x^3/5`.
fn monomial<'a>(coefficient: &'a Real, variable: &'a str, power: usize) -> Vec<Piece<'a>> {
    use Piece::{Number, Operand, Text};
    let (scale, rest) = coefficient.split();
    let size = scale.numerator().unsigned_abs();
    let mut pieces = Vec::new();
    if !size.is_one() || rest.is_none() && power == 0 {
        pieces.extend([Number(size.into()), Text("*")]);
    }
    pieces.extend(rest.into_iter().flat_map(|rest| [Operand(rest, Binding::Product), Text("*")]));
    match power {
        0 => drop(pieces.pop()),
        1 => pieces.push(Text(variable)),
        _ => pieces.extend([Text(variable), Text("^"), Number(power.into())]),
    }
    if !scale.is_int() {
        pieces.extend([Text("/"), Number(scale.denominator().clone().into())]);
    }
    pieces
}

fn polynomial<'a>(coefficients: &'a [Real], variable: &'a str) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    for (power, coefficient) in coefficients.iter().enumerate().rev().filter(|(_, a)| !a.is_zero())
    {
        let signs = if pieces.is_empty() { ["", "-"] } else { [" + ", " - "] };
        pieces.push(Piece::Text(signs[usize::from(is_negative(coefficient))]));
        pieces.extend(monomial(coefficient, variable, power));
    }
    if pieces.is_empty() { vec![Piece::Text("0")] } else { pieces }
}

/// The index of a root, or else where it lies: transcendental coefficients may hide the count.
fn index(root: &RootOf, is_clipped: bool) -> String {
    let mut limits = Limits::default();
    if is_clipped {
        limits = limits.with_deadline(Instant::now() + CLIPPED_INDEX_TIME);
    }
    root.index(&limits).map_or_else(
        |_| {
            let bracket = root.bracket();
            format!("near {}", crate::decimal::roughly(&bracket.low().midpoint(bracket.high())))
        },
        |index| index.to_string(),
    )
}

fn pieces(value: &Real) -> Vec<Piece<'_>> {
    use Piece::{Number, Operand, Term, Text};
    let call = |name, argument| vec![Text(name), Operand(argument, Binding::Sum), Text(")")];
    match value.form() {
        _ if is_negative(value) => negated("-", value),
        Form::Rational(value) => vec![Number(value.clone())],
        Form::Pi => vec![Text("pi")],
        Form::Oracle(_) => vec![Text("<oracle>")],
        Form::Root(root) => {
            let end = [Text(", "), Piece::Index(root), Text(")")];
            [Text("root(")].into_iter().chain(polynomial(&root.shown, "t")).chain(end).collect()
        }
        Form::Unary(Function::Exp, _) if *value == Real::e() => vec![Text("e")],
        Form::Unary(Function::Exp, [x]) => call("exp(", x),
        Form::Unary(Function::Ln, [x]) => call("log(", x),
        Form::Unary(Function::Sin, [x]) => call("sin(", x),
        Form::Unary(Function::Cos, [x]) => call("cos(", x),
        Form::Unary(Function::Atan, [x]) => call("atan(", x),
        Form::Binary(Operator::Add, [a, b]) => vec![Operand(a, Binding::Sum), Term(b)],
        Form::Binary(Operator::Multiply, [a, b]) => match b.as_power() {
            (divisor, exponent) if *exponent == RBig::NEG_ONE => {
                vec![Operand(a, Binding::Product), Text("/"), Operand(divisor, Binding::Power)]
            }
            _ => vec![Operand(a, Binding::Product), Text("*"), Operand(b, Binding::Product)],
        },
        Form::Binary(Operator::Power, [x, _]) if is_square_root(value) => call("sqrt(", x),
        Form::Binary(Operator::Power, [x, y]) => {
            vec![Operand(x, Binding::Atom), Text("^"), Operand(y, Binding::Atom)]
        }
    }
}

fn write(mut pending: Vec<Piece<'_>>, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let clip = out.precision().filter(|_| out.alternate());
    let mut room = clip.unwrap_or(usize::MAX);
    pending.reverse();
    while let Some(piece) = pending.pop() {
        let (text, parts) = match piece {
            Piece::Text(text) => (text.to_owned(), Vec::new()),
            Piece::Index(root) => (index(root, clip.is_some()), Vec::new()),
            Piece::Number(value) => {
                let bits = value.numerator().bit_len() + value.denominator().bit_len();
                if bits / 4 > room {
                    return out.write_str("…");
                }
                (value.to_string(), Vec::new())
            }
            Piece::Term(value) if is_negative(value) => (String::new(), negated(" - ", value)),
            Piece::Term(value) => (" + ".to_owned(), pieces(value)),
            Piece::Operand(value, needed) if binding(value) < needed => {
                pending.push(Piece::Text(")"));
                ("(".to_owned(), pieces(value))
            }
            Piece::Operand(value, _) => (String::new(), pieces(value)),
        };
        if text.len() > room {
            return out.write_str("…");
        }
        room -= text.len();
        out.write_str(&text)?;
        pending.extend(parts.into_iter().rev());
    }
    Ok(())
}

/// Prints coefficients, constant term first, as a polynomial in the variable with this text.
#[derive(Debug)]
pub struct Terms<'a>(pub &'a [Real], pub &'a str);

impl fmt::Display for Terms<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(polynomial(self.0, self.1), out)
    }
}

impl fmt::Display for Real {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(vec![Piece::Operand(self, Binding::Sum)], out)
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Real({self:#.500})")
    }
}
