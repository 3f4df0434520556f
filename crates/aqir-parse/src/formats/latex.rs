//! LaTeX, rewritten as a plain expression.

use crate::error::ErrorKind::{Ambiguous, Syntax, Unsupported};
use crate::error::{Result, quote};
use crate::expression::digits;
use crate::rewrite::Rewrite;

const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), ("\\[", "\\]"), ("\\(", "\\)")];

/// Commands without arguments, and what they stand for.
const SYMBOLS: [(&str, &str); 9] = [
    ("cdot times ast", "*"),
    ("div", "/"),
    ("left right big Big bigl bigr Bigl Bigr biggl biggr displaystyle !", ""),
    ("quad qquad , ; :", " "),
    ("{", "{"),
    ("}", "}"),
    ("dots ldots cdots", "…"),
    ("pm mp", "±"),
    ("le leq ge geq ne neq lt gt", "<"),
];

/// The Greek letters from α on, in the order of Unicode.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho ς sigma tau upsilon phi chi psi omega";

fn inside_delimiters(text: &str) -> Option<&str> {
    let environment = || {
        let (name, rest) = text.strip_prefix("\\begin{")?.split_once('}')?;
        let is_equation = matches!(name.trim_end_matches('*'), "equation" | "align" | "gather");
        rest.strip_suffix(&format!("\\end{{{name}}}")).filter(|_| is_equation)
    };
    let text = text.strip_suffix(['.', ',']).unwrap_or(text);
    let mut pairs = DELIMITERS.iter();
    pairs
        .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))
        .or_else(environment)
}

pub(super) fn is_latex(text: &str) -> bool {
    // Mathematica's `\[Pi]` is not a command.
    let is_command =
        |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphabetic() || ",;! ".contains(c));
    inside_delimiters(text).is_some()
        || text.contains("_{")
        || text.split('\\').skip(1).any(is_command)
}

/// Whether the text ends in digits that are no exponent, index or part of a name.
fn ends_in_number(text: &str) -> bool {
    let before = text.trim_end_matches(|c: char| c.is_ascii_digit());
    before.len() < text.len() && !before.ends_with(|c: char| c.is_alphabetic() || "^_".contains(c))
}

/// What a closing brace ends.
#[derive(Clone, Copy)]
enum Group<'a> {
    Numerator,
    /// The argument of a root with this index.
    Radicand(&'a str),
    /// Any other group, and the text that closes it.
    Closed(&'static str),
}

#[derive(Default)]
struct Rewriter<'a> {
    rest: &'a str,
    plain: Rewrite<'a>,
    groups: Vec<Group<'a>>,
}

pub(super) fn rewrite(text: &str) -> Result<Rewrite<'_>> {
    let text = inside_delimiters(text).unwrap_or(text).trim_ascii();
    // A displayed formula ends with the punctuation of its sentence.
    let rest = text.strip_suffix([',', '.']).filter(|rest| !rest.ends_with(['.', '\\']));
    let mut rewriter = Rewriter { rest: rest.unwrap_or(text), ..Rewriter::default() };
    // An empty formula needs a place for its error too.
    rewriter.plain.replace(text, "");
    while let Some(start) = rewriter.rest.find(['\\', '{', '}', '^', '_', '&', '~']) {
        let before = rewriter.take(start);
        rewriter.plain.keep(before);
        rewriter.step()?;
    }
    if !rewriter.groups.is_empty() {
        return Syntax.at(rewriter.rest, "a brace is never closed");
    }
    rewriter.plain.keep(rewriter.rest);
    Ok(rewriter.plain)
}

impl<'a> Rewriter<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn step(&mut self) -> Result<()> {
        let mark = self.take(1);
        match mark {
            "\\" => return self.command(mark),
            "{" if self.rest.starts_with(",}") => {
                let comma = self.take(2);
                self.plain.replace(comma, ",");
            }
            "{" => {
                self.groups.push(Group::Closed(")"));
                self.plain.replace(mark, "(");
            }
            "}" => match self.groups.pop() {
                Some(group) => return self.close(group, mark),
                None => return Syntax.at(mark, "this `}` closes nothing"),
            },
            "^" if digits(self.rest.trim_ascii_start()).0.len() > 1 => {
                return Ambiguous.at(mark, "LaTeX raises only the first digit; write x^{10}");
            }
            "_" if self.rest.starts_with('{') => {
                self.plain.keep(mark);
                return self.argument(Group::Closed(""), mark);
            }
            "&" | "~" => self.plain.replace(mark, " "),
            _ => self.plain.keep(mark),
        }
        Ok(())
    }

    fn command(&mut self, place: &'a str) -> Result<()> {
        let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = self.take(letters.max(self.rest.chars().next().map_or(0, char::len_utf8)));
        let position = |names: &str| names.split(' ').position(|known| known == name);
        let greek = GREEK
            .split(' ')
            .zip('α'..)
            .find(|(own, _)| *own == name || name.strip_prefix("var") == Some(own) && *own != "pi");
        let greek = greek.map(|(_, letter)| letter);
        let symbol = SYMBOLS.iter().find(|(names, _)| position(names).is_some());
        match (name, greek, symbol) {
            ("frac" | "dfrac" | "tfrac" | "cfrac", ..) => return self.fraction(place),
            ("sqrt", ..) => return self.root(place),
            ("mathrm" | "mathit" | "operatorname", ..) => {
                self.plain.replace(place, " ");
                return self.argument(Group::Closed(""), place);
            }
            (" " | "\n", ..) => self.plain.replace(place, " "),
            ("exp" | "ln" | "log" | "sin" | "cos" | "tan" | "arctan", ..) => {
                self.word(place, name);
            }
            (_, Some(letter), _) => self.word(place, &letter.to_string()),
            (.., Some((_, plain))) => self.plain.replace(place, plain),
            _ => {
                let command = quote(&format!("\\{name}"));
                return Unsupported
                    .at(place, format!("the LaTeX command {command} is not supported"));
            }
        }
        Ok(())
    }

    /// Keeps a word apart from a name before it. After a number a space would settle `1/2\pi`.
    fn word(&mut self, place: &'a str, word: &str) {
        if !ends_in_number(self.plain.text()) {
            self.plain.replace(place, " ");
        }
        self.plain.replace(place, word);
    }

    fn fraction(&mut self, place: &'a str) -> Result<()> {
        let before = self.plain.text().trim_ascii_end();
        let follows_number = ends_in_number(before.strip_suffix('(').unwrap_or(before));
        let is_numeral = |c: &u8| c.is_ascii_digit() || b" {}".contains(c);
        let has_numerals = || {
            let closed = self.rest.bytes().take_while(is_numeral).filter(|&c| c == b'}').nth(1);
            closed.is_some() || !digits(self.rest.trim_ascii_start()).0.is_empty()
        };
        // Only a brace is invisible: a bracket makes `2(\frac{1}{3})` a product.
        let is_adjacent = !before.ends_with('(') || self.plain.last_origin() == "{";
        if follows_number && is_adjacent && has_numerals() {
            let message =
                "this may be a mixed number or a product; write `+` or `\\cdot` before it";
            return Ambiguous.at(place, message);
        }
        self.plain.replace(place, "((");
        self.argument(Group::Numerator, place)
    }

    fn root(&mut self, place: &'a str) -> Result<()> {
        let Some((index, rest)) = self.rest.strip_prefix('[').map(digits) else {
            self.word(place, "sqrt(");
            return self.argument(Group::Closed(")"), place);
        };
        let Some(rest) = rest.strip_prefix(']').filter(|_| !index.is_empty()) else {
            return Syntax.at(index, "the index of a root must be a whole number");
        };
        self.rest = rest;
        self.plain.replace(place, "((");
        self.argument(Group::Radicand(index), place)
    }

    /// Starts an argument, which is a group in braces or else one character.
    fn argument(&mut self, group: Group<'a>, place: &'a str) -> Result<()> {
        self.rest = self.rest.trim_ascii_start();
        if let Some(rest) = self.rest.strip_prefix('{') {
            self.rest = rest;
            self.groups.push(group);
            return Ok(());
        } else if !self.rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            return Syntax.at(self.rest, "expected an argument in braces");
        }
        let single = self.take(1);
        self.plain.keep(single);
        self.close(group, place)
    }

    fn close(&mut self, group: Group<'a>, place: &'a str) -> Result<()> {
        match group {
            Group::Numerator => {
                self.plain.replace(place, ")/(");
                return self.argument(Group::Closed("))"), place);
            }
            Group::Radicand(index) => self.plain.replace(place, &format!(")^(1/{index}))")),
            Group::Closed(end) => self.plain.replace(place, end),
        }
        Ok(())
    }
}
