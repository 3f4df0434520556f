//! Expressions as text.

use std::fmt;

use aqir_core::RBig;
use dashu_base::BitTest;

use crate::Real;
use crate::node::{Form, Function, Operator};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

enum Piece<'a> {
    Text(&'static str),
    /// In brackets if it binds less tightly than this.
    Operand(&'a Real, Binding),
    /// A term after the first, with its sign.
    Term(&'a Real),
    Number(RBig),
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

fn pieces(value: &Real) -> Vec<Piece<'_>> {
    use Piece::{Number, Operand, Term, Text};
    let call = |name, argument| vec![Text(name), Operand(argument, Binding::Sum), Text(")")];
    match value.form() {
        _ if is_negative(value) => negated("-", value),
        Form::Rational(value) => vec![Number(value.clone())],
        Form::Pi => vec![Text("pi")],
        Form::Oracle(_) => vec![Text("<oracle>")],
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

impl fmt::Display for Real {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut room = out.precision().filter(|_| out.alternate()).unwrap_or(usize::MAX);
        let mut pending = vec![Piece::Operand(self, Binding::Sum)];
        while let Some(piece) = pending.pop() {
            let (text, parts) = match piece {
                Piece::Text(text) => (text.to_owned(), Vec::new()),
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
}

impl fmt::Debug for Real {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Real({self:#.500})")
    }
}
