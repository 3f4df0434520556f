//! Coefficients that each come with a name, as in `c2 = 1.5`: a table on its side.

use std::collections::{HashMap, HashSet};

use aqir_algebra::Equation;

use super::cells::{fields, is_value, is_word};
use super::declaration::without_type;
use super::decoration::comment;
use super::facts::is_fact;
use super::label;
use super::pieces::{
    inside_brackets, is_among, is_name, is_plain_number, names, says_coefficient, split, unquoted,
};
use super::row::Row;
use super::titles::{self, Column};
use super::{formula, list, units};
use crate::context::Context;
use crate::error::ErrorKind::Ambiguous;
use crate::error::{Result, quote};
use crate::expression::{Variable, digits};
use crate::remedy::Remedy;
use crate::rewrite::Rewrite;

const GAPS: [char; 5] = [':', ',', ';', '\t', ' '];

#[derive(Default)]
pub(super) struct Named<'a> {
    entries: Vec<Column<'a>>,
    headings: Vec<&'a str>,
    /// A line that says what the names mean, as `y = a*x + b` does.
    model: Option<&'a str>,
    /// The first unit or confidence interval after a number.
    remark: Option<&'a str>,
}

fn is_title(text: &str) -> bool {
    let bare = inside_brackets(text).unwrap_or(text);
    text == "1" || (is_word(bare) || is_name(bare)) && !bare.contains(['+', '/', '='])
}

/// The `a` of `ax`.
fn without_x(name: &str) -> &str {
    name.strip_suffix('x').unwrap_or(name)
}

impl<'a> Named<'a> {
    pub(super) fn find(text: &'a str) -> Option<Self> {
        let is_likely = text.starts_with(|c: char| c.is_alphabetic() || "\"{[(#/%!\\".contains(c))
            && (text.contains('\n') || text.matches('=').chain(text.matches(':')).nth(1).is_some());
        if !is_likely {
            return None;
        }
        // JSON and Python put braces around the whole.
        let text = inside_brackets(text).filter(|_| text.starts_with('{')).unwrap_or(text);
        let mut named = Self::default();
        for line in text.lines().map(str::trim_ascii).filter(|line| !line.is_empty()) {
            let defined = line.strip_prefix("#define ");
            let statement = defined.or(line.split_once("::").map(|(_, rest)| rest)).unwrap_or(line);
            if defined.is_none() && comment(line).is_some()
                || named.take(statement.trim_ascii()).is_some()
            {
                continue;
            }
            let is_above = named.entries.iter().all(|(name, _)| is_fact(name));
            let row = Row::new(line);
            if line.contains(['+', '*', '^', '²', '='])
                && !line.ends_with(':')
                && !line.starts_with("sep=")
            {
                // A line that starts with an operator goes on with the one above.
                (named.model.is_none() && !line.starts_with(['+', '-', '*', '/'])).then_some(())?;
                named.model = Some(line.trim_end_matches(';'));
            } else if is_above
                && (row.is_heading(false) || inside_brackets(line).is_some_and(is_word))
            {
                named.headings.push(line);
            } else if !row.is_empty() {
                return None;
            }
        }
        // A name with a spoilt number, as in `a2,TBD`, is no heading.
        if let (Some(line), Some(&(next, _))) = (named.headings.last(), named.entries.first())
            && let (title, value) = line.split_at(line.find(GAPS).unwrap_or(line.len()))
            && (title.ends_with(char::is_numeric) || !value.starts_with(' '))
            && titles::tell_powers(&[title, next]).is_some()
        {
            named.entries.insert(0, (title, value.trim_matches(GAPS)));
        }
        let titles: Vec<_> = named.entries.iter().map(|&(name, _)| name).collect();
        // These are the names that solvers give to roots and to unknowns.
        let is_unknown = |name: &&str| {
            is_among(name.trim_end_matches(|c: char| !c.is_alphabetic()), "x y z r root")
        };
        let is_term_table =
            |line: &&str| titles::term_columns(&Row::new(line).into_words()).is_some();
        let are_coefficients = match (named.model, titles::tell_powers(&titles)) {
            (Some(model), _) => {
                let titles: HashSet<_> = titles.into_iter().collect();
                names(model).any(|name| titles.contains(name) || titles.contains(without_x(name)))
            }
            (_, Some(true)) => !named.headings.last().is_some_and(is_term_table),
            (_, Some(false)) => !titles.iter().take(2).all(is_unknown),
            (_, None) => false,
        };
        are_coefficients.then_some(named)
    }

    /// Takes the entries on the line, if it has nothing else.
    fn take(&mut self, line: &'a str) -> Option<()> {
        let pieces: Vec<_> = if !line.contains([':', '=']) {
            return self.take_row(line);
        } else if line
            .split_once(',')
            .is_some_and(|(_, rest)| !digits(rest).0.is_empty() && !rest.contains(','))
        {
            // This may be a decimal comma, which reading the number will report.
            vec![line]
        } else if fields(line).all(|field| field.trim_matches('=').contains('=')) {
            split(line, b",; \t").collect()
        } else {
            split(line, b",;").collect()
        };
        let entry = |piece: &'a str| {
            let (name, value) = piece.rsplit_once([':', '='])?;
            let name = unquoted(without_type(name.trim_end_matches(':').trim_ascii()));
            // `x^2 = 1` is an equation.
            let is_equation = piece.contains('=')
                && !says_coefficient(name)
                && (name == "x" || name == "1" || name.contains(['^', '*', '²']));
            (!is_equation || is_fact(name)).then_some(())?;
            self.entry(name, unquoted(value.trim_ascii()))
        };
        let entries = pieces
            .into_iter()
            .filter(|piece| !piece.is_empty())
            .map(entry)
            .collect::<Option<Vec<_>>>()?;
        self.entries.extend(entries);
        Some(())
    }

    fn take_row(&mut self, line: &'a str) -> Option<()> {
        let mut cells = Row::new(line).into_words();
        if matches!(cells[..], [value, name] if is_plain_number(value) && is_word(name))
            && line.contains([',', ';', '\t'])
        {
            cells.reverse();
        }
        let [name, value, ref others @ ..] = cells[..] else { return None };
        // A macro of C has brackets around its value.
        let value = inside_brackets(value)
            .filter(|value| is_value(value) && !is_plain_number(value) || value.starts_with('-'))
            .unwrap_or(value);
        // `x^2 -1` is an expression, unless the lines before it were entries.
        let is_sum = self.entries.is_empty()
            && self.headings.is_empty()
            && !line.contains([',', ';', '\t'])
            && !line.contains("  ")
            && value.starts_with(['+', '-'])
            && (name.contains('^') || name == "x");
        // More numbers may follow if the titles say that the first is the value, as after a regression.
        let is_first = |titles: &&str| {
            let titles: Vec<_> = titles.split(GAPS).filter(|title| !title.is_empty()).collect();
            let title = titles.get(usize::from(
                titles.len() == cells.len() && !is_among(titles[0], "estimate coef"),
            ));
            title.is_some_and(|title| is_among(unquoted(title), "value estimate coef coefficient"))
        };
        let has_more = !others.iter().all(|cell| units::is_unit(cell));
        if is_sum
            || has_more && !self.headings.last().is_some_and(is_first)
            || !is_value(value) && self.entries.is_empty()
        {
            return None;
        }
        let entry = self.entry(name, value)?;
        self.remark = self.remark.or(others.first().copied());
        self.entries.push(entry);
        Some(())
    }

    fn entry(&mut self, name: &'a str, value: &'a str) -> Option<Column<'a>> {
        if !is_title(name) || name == "1" && self.entries.is_empty() {
            return None;
        } else if let Some((number, rest)) = value.split_once(' ')
            && let rest = rest.trim_ascii()
            && is_plain_number(number)
            && (units::is_unit(rest) && !rest.starts_with(['/', '%'])
                || inside_brackets(rest).is_some_and(|ends| ends.contains(", ")))
        {
            self.remark.get_or_insert(rest);
            return Some((name, number));
        }
        (is_value(value) || is_fact(name) && !value.contains('+')).then_some((name, value))
    }

    pub(super) fn read(self, context: &mut Context) -> Result<Equation> {
        self.headings.iter().try_for_each(|line| label::check_order(line, context.order))?;
        if let Some(line) = self.headings.last() {
            context.warn(format!("{} is skipped as a heading", quote(line)));
        }
        if let Some(remark) = self.remark {
            context
                .warn(format!("what follows each number, such as {}, is skipped", quote(remark)));
        }
        let Some(model) = self.model else {
            let entries = titles::without_facts(self.entries, context);
            entries.iter().try_for_each(|(_, value)| list::check_cell(value))?;
            return titles::read_row(&entries, "entry", context).map(Equation::from);
        };
        let mut values = HashMap::new();
        for &(name, value) in &self.entries {
            if values.insert(name, (value, is_fact(name))).is_some() {
                return Ambiguous.at(name, format!("{} is given twice", quote(name)));
            }
        }
        let (mut plain, mut done) = (Rewrite::default(), 0);
        for name in names(model) {
            let name = if values.contains_key(name) { name } else { without_x(name) };
            let Some((value, is_used)) = values.get_mut(name) else { continue };
            let start = name.as_ptr().addr() - model.as_ptr().addr();
            plain.keep(&model[done..start]);
            plain.replace(name, "(");
            plain.keep(value);
            plain.replace(name, ")");
            (done, *is_used) = (start + name.len(), true);
        }
        plain.keep(&model[done..]);
        if let Some((name, _)) = self.entries.iter().find(|(name, _)| !values[name].1) {
            let message = "has a value, but is not in the formula";
            return Ambiguous
                .at(name, Remedy::OneAtATime.for_cause(format!("{} {message}", quote(name))));
        }
        let equation = plain.read(|plain| formula::read(plain, Variable::Unknown, context))?;
        if equation.degree() == 0 {
            return Ambiguous
                .at(model, Remedy::OneAtATime.for_cause("the values leave no variable"));
        }
        Ok(equation)
    }
}
