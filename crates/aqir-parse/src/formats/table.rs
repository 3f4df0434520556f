//! Coefficients as a spreadsheet saves them: a row, a column, or a row for each term.

use std::iter::once;

use aqir_algebra::Equation;

use super::cells::{Spacing, is_formula, is_value, is_word};
use super::decoration::comment;
use super::label::{self, Label};
use super::pieces::{is_among, is_digits, is_name, is_plain_number, says_coefficient};
use super::row::Row;
use super::{formula, heading, list, titles};
use crate::context::Context;
use crate::error::ErrorKind::{Ambiguous, Syntax, Unsupported};
use crate::error::{Result, THOUSANDS, quote};
use crate::expression::{Variable, digits};
use crate::remedy::Remedy;

const SEVERAL_ROWS: &str = "several rows and columns are not supported, and a list of several lines \
    needs [brackets]";

pub(super) struct Table<'a> {
    /// The last line above the data that has words.
    heading: Option<Row<'a>>,
    /// Whether that line has more of them above it.
    has_preamble: bool,
    /// Whether an empty row is between the heading and the data.
    is_apart: bool,
    titles: Option<Row<'a>>,
    first: Row<'a>,
    rest: std::str::Lines<'a>,
}

fn rows<'a>(lines: &std::str::Lines<'a>) -> impl Iterator<Item = Row<'a>> + use<'a> {
    lines.clone().filter(|line| comment(line).is_none()).map(Row::new)
}

fn is_arithmetic(words: &str) -> bool {
    words.contains(['+', '*', '^']) || is_formula(words)
}

impl<'a> Table<'a> {
    /// The table, if the text has the shape of one. `remark` is the comment above the text.
    pub(super) fn find(
        text: &'a str,
        mut remark: Option<&'a str>,
        has_order: bool,
    ) -> Option<Self> {
        let (mut rest, mut heading) = (text.lines(), None::<Row<'_>>);
        let (mut has_preamble, mut is_apart) = (false, false);
        let first = loop {
            let line = rest.next()?;
            let row = Row::new(line);
            if let Some(words) = comment(line) {
                remark = Some(words);
            } else if row.is_empty() {
                is_apart = true;
            } else if row.is_heading(heading.as_ref().is_some_and(|row| row.cells.len() > 1)) {
                (has_preamble, is_apart) = (heading.replace(row).is_some(), false);
            } else {
                break row;
            }
        };
        // An expression may be broken before or after an operator.
        if let Some(above) = heading.as_ref().filter(|row| is_arithmetic(row.line))
            && (above.line.ends_with(['+', '-', '*'])
                || first.line.starts_with("+ ")
                || first.line.starts_with("- "))
        {
            return None;
        }
        let titles = match &heading {
            _ if first.cells.len() == 1 => None,
            Some(row) if row.cells.len() > 1 => Some(row.clone()),
            Some(row) => titles::in_prose(row.line, &first, false),
            None => remark.and_then(|words| titles::in_prose(words, &first, true)),
        };
        let table = Self { heading, has_preamble, is_apart, titles, first, rest };
        (table.titles.is_some() || table.has_data() && table.wins(has_order)).then_some(table)
    }

    /// Whether the first two cells look like entries of a list.
    fn has_data(&self) -> bool {
        let (label, cells) = self.label_and_cells();
        let below = || rows(&self.rest).find_map(|row| row.cells.last().copied());
        let second = cells.get(1).copied().or_else(below);
        !label.is_some_and(is_arithmetic)
            && is_value(cells[0])
            && second
                .is_some_and(|cell| is_value(cell) || is_name(cell) || matches!(cell, "" | "-"))
    }

    /// Settles a row such as `p = 1 -pi`, which is an expression too.
    fn wins(&self, has_order: bool) -> bool {
        let in_cell = self.label_and_cells().0.map(|words| Label { words, mark: "" });
        let label = self.first.label.or(in_cell);
        let goes_on = self
            .heading
            .as_ref()
            .is_some_and(|row| row.line.contains(['+', '*', '^']) || row.line.ends_with('-'));
        let is_named = label.map_or(self.heading.is_none(), Label::names_coefficients);
        match self.first.spacing {
            None | Some(Spacing::Row) => true,
            _ if goes_on => false,
            Some(Spacing::Sum) => has_order || is_named,
            Some(_) => has_order && label.is_none_or(Label::names_coefficients),
        }
    }

    /// The first row's name, if that has a cell of its own, and the other cells.
    fn label_and_cells(&self) -> (Option<&'a str>, &[&'a str]) {
        match &self.first.cells[..] {
            [label, cells @ ..] if !cells.is_empty() && is_word(label) => (Some(label), cells),
            cells => (None, cells),
        }
    }

    pub(super) fn read(self, context: &mut Context) -> Result<Equation> {
        self.first.label.map_or(Ok(()), |label| label.check(context.order))?;
        let below: Vec<_> = rows(&self.rest).filter(|row| !row.is_empty()).collect();
        if let Some(titles) = &self.titles
            && let Some(places) = titles::term_columns(&titles.cells)
        {
            let terms = once(&self.first).chain(&below).map(|row| term(row, titles, places));
            let terms = terms.collect::<Result<Vec<_>>>()?;
            return titles::read_terms(&terms, titles.cells[places[0]], context)
                .map(Equation::from);
        }
        let cells = match (&self.titles, below.first()) {
            (Some(titles), Some(_)) if is_annotated(titles) => {
                let rows = once(&self.first).chain(&below);
                rows.map(annotated_cell).collect::<Result<_>>()?
            }
            (Some(_), Some(second)) => {
                return Unsupported.at(second.line, Remedy::OneAtATime.for_cause(SEVERAL_ROWS));
            }
            (Some(titles), None) => return self.read_titled(titles, context),
            (None, Some(_)) => self.column(&below, context)?,
            (None, None) => self.row(context)?,
        };
        cells.iter().try_for_each(|cell| list::check_cell(cell))?;
        if let Some(skipped) = self.label_and_cells().0.or(self.heading.map(|row| row.line)) {
            label::check_order(skipped, context.order)?;
            context.warn(format!("{} is skipped as a heading", quote(skipped)));
        }
        if starts_with_size(&cells) {
            context.warn(format!(
                "the first number, {}, is read as a coefficient; if it is the length or the degree of the rest, remove it",
                cells[0]
            ));
        }
        let coefficients = list::numbers(&cells, context)?;
        Ok(list::arrange(coefficients, None, self.first.line, context)?.into())
    }

    fn read_titled(&self, titles: &Row<'a>, context: &mut Context) -> Result<Equation> {
        if titles.cells.iter().any(|title| is_plain_number(title) && !is_digits(title)) {
            return heading::may_be_data(titles.line);
        }
        let columns = titles::columns(titles, &self.first, context)?;
        let cells: Vec<_> = columns.iter().map(|&(_, cell)| cell).collect();
        match cells[..] {
            [cell] if cell.starts_with('[') => {
                match list::find(cell, None, context.order.is_some()) {
                    Some(inside) => list::read(inside, cell, context).map(Equation::from),
                    None => formula::read(cell, Variable::Unknown, context),
                }
            }
            [cell] if !is_value(cell) => formula::read(cell, Variable::Unknown, context),
            [] | [_] => {
                Ambiguous.at(self.first.line, "by its titles, this row is not a polynomial")
            }
            _ => {
                list::check_leading_zeros(&cells)?;
                cells.iter().try_for_each(|cell| list::check_cell(cell))?;
                titles::read_row(&columns, "column", context).map(Equation::from)
            }
        }
    }

    fn row(&self, context: &mut Context) -> Result<Vec<&'a str>> {
        let (row, (label, cells)) = (&self.first, self.label_and_cells());
        list::check_commas(row.line)?;
        list::check_leading_zeros(cells)?;
        if row.label.is_some_and(Label::names_fact) {
            return heading::may_be_data(row.line);
        } else if let Some(words) = label {
            // `Sample 7 1 -3` may begin with the number of the sample.
            let is_named =
                Label { words, mark: "" }.names_coefficients() || words.ends_with(char::is_numeric);
            if row.spacing.is_some() && is_digits(cells[0]) && !is_named {
                return heading::may_be_data(row.line);
            } else if heading::ends_in_value(words) || heading::holds_value(words, false) {
                return heading::may_be_data(words);
            }
        }
        // A number above a row belongs to it only if the line says that a list goes on.
        if let Some(above) = self.heading.as_ref().filter(|_| row.label.is_none())
            && (heading::is_about_coefficients(above.line)
                || !self.is_apart
                    && (above.label.is_some() || above.padded && !above.line.ends_with(",,")))
            && heading::ends_in_value(above.line)
            && !heading::gives_fact(above.line, cells.len())
        {
            return heading::may_be_data(above.line);
        }
        if row.padded {
            context.warn("empty cells at the ends of the row are skipped, not read as zeros");
        }
        Ok(cells.to_vec())
    }

    fn column(&self, below: &[Row<'a>], context: &mut Context) -> Result<Vec<&'a str>> {
        let is_header = |label: Label<'_>| {
            label.names_fact()
                || self.first.cells.len() > 1 && below.len() > 1 && below[0].cells.len() == 1
        };
        let size = self.first.line.parse::<usize>().ok();
        if let Some(row) = below.iter().find(|row| row.label.is_some()) {
            let message = "only the first number of a column may have a label; give one block of \
                numbers, or name every coefficient, as in `c2 = 1.5`";
            return Ambiguous.at(row.line, message);
        } else if self.first.label.is_some_and(is_header) {
            return heading::may_be_data(self.first.line);
        } else if let ([row], Some(size @ 2..)) = (below, size)
            && (size..=size.saturating_add(1)).contains(&row.cells.len())
        {
            let message = "this number may be the length or the degree of the row below, or a \
                coefficient; remove it, or put it in the row";
            return Ambiguous.at(self.first.line, message);
        }
        let cells = once(&self.first).chain(below).map(only_cell).collect::<Result<Vec<_>>>()?;
        let has_gaps = rows(&self.rest).count() > below.len();
        if let Some(above) = self.heading.as_ref().filter(|_| self.first.label.is_none()) {
            if above.cells.iter().take(1).any(|title| titles::is_key(title)) {
                return Ambiguous.at(above.line, "by its title, this column holds no coefficients");
            }
            let is_title = self.is_apart
                && !has_gaps
                && above.label.is_none()
                && !heading::is_about_coefficients(above.line);
            let is_suspect = heading::ends_in_value(above.line) && !is_title
                || heading::holds_value(above.line, self.has_preamble);
            if is_suspect && !heading::gives_fact(above.line, cells.len()) {
                return heading::may_be_data(above.line);
            }
        }
        if has_gaps || self.is_apart {
            context.warn("blank lines are skipped, not read as zeros");
        }
        Ok(cells)
    }
}

/// Whether these are the titles of a column of coefficients and of one of remarks.
fn is_annotated(titles: &Row<'_>) -> bool {
    matches!(titles.cells[..], [first, second] if says_coefficient(first)
        && is_among(second, "note notes comment comments remark remarks description"))
}

fn annotated_cell<'a>(row: &Row<'a>) -> Result<&'a str> {
    match row.cells[..] {
        [cell] if row.indent == 0 => Ok(cell),
        [cell, remark] if row.indent == 0 && !is_value(remark) => Ok(cell),
        _ => Ambiguous.at(
            row.line,
            "this row must hold one coefficient, without a decimal comma, and then words",
        ),
    }
}

/// Refuses titles with no numbers below them, which would be taken for several polynomials.
pub(super) fn check_has_data(text: &str) -> Result<()> {
    let Some(line) = text.lines().next().filter(|line| line.len() < 1000 && line.contains(','))
    else {
        return Ok(());
    };
    let row = Row::new(line);
    if row.cells.len() > 1 && row.cells.iter().all(|cell| is_name(cell)) {
        return Syntax
            .at(line, "these look like the titles of a table, but no row of numbers follows");
    }
    Ok(())
}

/// Whether the first cell may only count the others. Among a few integers, that is mostly chance.
fn starts_with_size(cells: &[&str]) -> bool {
    let size = cells[0].parse::<f64>().unwrap_or(0.0);
    let has_floats = || cells.iter().any(|cell| cell.contains(['.', 'e', 'E']));
    [1.0, 2.0].contains(&(cells.len() as f64 - size)) && (size > 2.0 || size > 1.0 && has_floats())
}

/// The power and the coefficient in a row, from the columns at `places`.
fn term<'a>(row: &Row<'a>, titles: &Row<'_>, places: [usize; 2]) -> Result<titles::Column<'a>> {
    let cell = |place: usize| row.cells.get((place + titles.indent).checked_sub(row.indent)?);
    let fits = row.indent + row.cells.len() <= titles.indent + titles.cells.len();
    match places.map(cell) {
        [Some(power), Some(value)] if fits => list::check_cell(value).map(|()| (*power, *value)),
        _ => Ambiguous.at(
            row.line,
            "this row must hold one power and one coefficient, without a decimal comma",
        ),
    }
}

fn only_cell<'a>(row: &Row<'a>) -> Result<&'a str> {
    let [first, second, ..] = row.cells[..] else { return Ok(row.cells[0]) };
    let may_be_one_number = is_plain_number(first) && !digits(second).0.is_empty();
    match row.line.strip_prefix(first) {
        // In a column, `2 pi` is one coefficient.
        _ if row.spacing == Some(Spacing::Product) && row.label.is_none() => Ok(row.line),
        Some(gap) if may_be_one_number && gap.starts_with(',') => Ambiguous.at(
            gap,
            "this may be a decimal comma or a thousands separator; write numbers as in \
             1234.5, one on each line",
        ),
        Some(gap) if may_be_one_number && gap.starts_with(' ') && digits(second).0.len() == 3 => {
            Ambiguous.at(second, THOUSANDS)
        }
        _ => Unsupported.at(row.line, Remedy::OneAtATime.for_cause(SEVERAL_ROWS)),
    }
}
