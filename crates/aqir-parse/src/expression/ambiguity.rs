//! Refusals of what tools or people read in more than one way.

use super::lexer::{Kind, Token};
use super::literal::{Literal, digits};
use super::state::{Parser, Pending};
use super::variable::Variable;
use super::words::name;
use crate::error::ErrorKind::{Ambiguous, Syntax};
use crate::error::{Result, quote};
use crate::remedy::Remedy;

pub(super) const FLOOR_DIVISION: &str =
    "`//` is a fraction in Julia, but rounds down in Python; write `/`";

const SECOND_LINE: &str = "this line may continue the polynomial or start another, as a line goes \
    on only after an operator";

impl<'a> Parser<'a, '_> {
    /// The waiting operators from the top down, without signs.
    fn waiting(&self) -> impl Iterator<Item = &Pending> {
        let operators = self.pending.iter().rev().map(|(operator, _)| operator);
        operators.filter(|operator| !matches!(operator, Pending::Negate))
    }

    pub(super) fn note_power(&mut self, previous: Token<'a>, token: Token<'a>) {
        self.has_power = true;
        self.has_double_star |= token.text == "**";
        // Every language with `**` groups it to the right.
        let stacked =
            token.text != "**" && matches!(self.waiting().next(), Some(Pending::Power(_)));
        if stacked || matches!(previous.kind, Kind::Superscript(_)) {
            self.tower.get_or_insert(token.text);
        }
    }

    /// Allows Julia's `1//2` only where it is a plain fraction of two integers.
    pub(super) fn check_rational(&mut self, previous: Token<'a>, token: Token<'a>) -> Result<()> {
        self.double_slash.get_or_insert(token.text);
        let below = Literal::scan(self.lexer.rest.trim_ascii_start());
        let is_fraction = matches!(previous.kind, Kind::Number(above) if above.is_integer())
            && below.is_some_and(|(below, _)| below.is_integer())
            && !matches!(self.waiting().next(), Some(Pending::Divide(_) | Pending::Power(_)));
        if is_fraction { Ok(()) } else { Ambiguous.at(token.text, FLOOR_DIVISION) }
    }

    pub(super) fn check_equals(&mut self, token: Token<'a>) -> Result<()> {
        if self.has_equals || !self.brackets.is_empty() || self.variable == Variable::Forbidden {
            return Syntax.at(token.text, "`=` belongs once between the sides of an equation");
        }
        self.has_equals = true;
        Ok(())
    }

    /// Refuses MATLAB's `x(1)`. Mathematica's `#` never has such an index.
    pub(super) fn check_index(&self, name: &str) -> Result<()> {
        let inside = self.lexer.rest.strip_prefix('(').unwrap_or_default();
        let (index, rest) = digits(inside.trim_ascii_start());
        if index.is_empty() || name == "#" || !rest.trim_ascii_start().starts_with(')') {
            return Ok(());
        }
        let (shown, product) = (quote(name), quote(&format!("{name}*({index})")));
        let message = format!("this may be an index or a factor of {shown}; write {product}");
        Ambiguous.at(self.lexer.rest, format!("{message}, or a plain name without the index"))
    }

    /// Whether a new polynomial could start at the token.
    fn starts_line(&self, token: Token<'a>) -> bool {
        self.brackets.is_empty()
            && token.gap.contains('\n')
            && !matches!(self.variable, Variable::Declared(_))
    }

    pub(super) fn check_minus(&self, token: Token<'a>) -> Result<()> {
        if self.starts_line(token) && !self.lexer.rest.starts_with(' ') {
            return Ambiguous.at(token.text, Remedy::OneAtATime.for_cause(SECOND_LINE));
        }
        Ok(())
    }

    /// Whether a bracket after another may evaluate the polynomial in that one, as in SciPy's
    /// `legendre(2)(x + 1)` and Sage's `legendre_P(2, x)(0.5)`.
    fn may_be_call(&self, previous: Token<'a>, token: Token<'a>) -> bool {
        let (Some((place, is_function)), Kind::Close(')'), Kind::Open(_)) =
            (self.family, previous.kind, token.kind)
        else {
            return false;
        };
        let inside = self.lexer.rest.trim_start_matches([' ', '-']);
        let after = Literal::scan(inside).map_or(name(inside).1, |(_, after)| after);
        let is_bare =
            place.as_ptr() == self.closed.as_ptr() && after.trim_ascii_start().starts_with(')');
        is_bare || is_function && self.closed.as_ptr() <= place.as_ptr()
    }

    /// Refuses two operands side by side, unless a product is the only reading.
    pub(super) fn check_juxtaposition(&self, previous: Token<'a>, token: Token<'a>) -> Result<()> {
        let after_number = matches!(previous.kind, Kind::Number(_));
        let divided = match self.waiting().find(|top| !matches!(top, Pending::Power(_))) {
            // Mathematica prints 1/2 x for a half of x.
            Some(Pending::Divide(left)) => {
                let is_raised_variable = matches!(self.waiting().next(), Some(Pending::Power(base)) if !base.is_constant());
                !(left.is_rational() && after_number && !token.gap.is_empty()) || is_raised_variable
            }
            _ => false,
        };
        let under_radical = matches!(self.waiting().next(), Some(Pending::Radical))
            && !matches!(previous.kind, Kind::Close(_))
            && token.gap.is_empty();
        let after_digits = self.lexer.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let has_bracketed_digits = after_number
            && previous.text.contains('.')
            && (token.text, token.gap) == ("(", "")
            && after_digits.len() < self.lexer.rest.len()
            && after_digits.starts_with(')');
        if self.starts_line(token) {
            Ambiguous.at(token.text, Remedy::OneAtATime.for_cause(SECOND_LINE))
        } else if self.may_be_call(previous, token) {
            let message = "this bracket may be a factor, or the point at which the polynomial \
                before it is evaluated; write `*`, or put the point inside, as in legendre(2, x)";
            Ambiguous.at(token.text, message)
        } else if has_bracketed_digits {
            let message = "these digits may be an uncertainty, a repeating decimal or a factor; \
                leave them out, or write a fraction or `*`";
            Ambiguous.at(token.text, message)
        } else if matches!(token.kind, Kind::Number(_)) {
            Syntax.at(token.text, "an operator such as `*` or `^` is missing before this number")
        } else if divided {
            Ambiguous
                .at(token.text, "this may be above or below the line; write (a/b)*c or a/(b*c)")
        } else if under_radical {
            Ambiguous.at(token.text, "this may be under the root or not; write sqrt(2)*x")
        } else {
            Ok(())
        }
    }
}
