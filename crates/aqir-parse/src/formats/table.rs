//! A bare row or column of coefficients, as a spreadsheet saves it, with or without a heading.

use super::decoration::is_comment;
use super::pieces::{
    has_separator, inside_brackets, is_digits, is_plain_number, is_spaced_row, names, split,
    unquoted,
};
use super::{heading, list};
use crate::Context;
use crate::ErrorKind::{Ambiguous, Unsupported};
use crate::algebra::Product;
use crate::error::{Result, THOUSANDS, quote};
use crate::expression::{digits, is_reserved, name};

/// A line, and its cells without the empty ones at either end.
struct Row<'a> {
    line: &'a str,
    cells: Vec<&'a str>,
    /// Whether empty cells were dropped.
    padded: bool,
}

impl<'a> Row<'a> {
    fn new(line: &'a str) -> Self {
        let content = line.trim_ascii();
        let separator = [b';', b'\t', b','].into_iter().find(|&s| has_separator(content, s));
        let mut cells: Vec<_> = match separator {
            Some(separator) => split(content, &[separator]).map(unquoted).collect(),
            None if is_spaced_row(content) => content.split_ascii_whitespace().collect(),
            None => vec![unquoted(content)],
        };
        let count = cells.len();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        cells.drain(..cells.iter().take_while(|cell| cell.is_empty()).count());
        Self { line: content, padded: cells.len() < count, cells }
    }

    /// One word beside numbers is the label of a row of data.
    fn is_heading(&self) -> bool {
        let words = self.cells.iter().filter(|cell| is_word(cell)).count();
        words > 1 || words == 1 && !self.cells.iter().any(|cell| is_numeric(cell))
    }
}

fn is_constant_name(name: &str) -> bool {
    is_reserved(name) || list::is_number_type(name)
}

fn is_word(cell: &str) -> bool {
    !name(cell).0.is_empty() && !names(cell).all(is_constant_name)
}

/// Whether the cell looks like a whole constant, rather than a piece of an expression.
fn is_numeric(cell: &str) -> bool {
    let count = |brackets: [char; 3]| cell.matches(brackets).count();
    is_plain_number(cell)
        || !cell.ends_with(['+', '-', '*', '/', '^', '='])
            && names(cell).all(is_constant_name)
            && count(['(', '[', '{']) == count([')', ']', '}'])
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Option<Product>> {
    if !text.contains(['\n', ',', ';', '\t']) && !is_spaced_row(text) {
        return Ok(None);
    }
    let lines = text.lines().filter(|line| !is_comment(line.trim_ascii_start()));
    let mut rows = lines.map(Row::new).peekable();
    let (mut heading, mut headings, mut gaps) = (None, 0, 0);
    while let Some(row) = rows.next_if(|row| row.cells.is_empty() || row.is_heading()) {
        if row.cells.is_empty() {
            gaps += 1;
        } else {
            (heading, headings, gaps) = (Some(row), headings + 1, 0);
        }
    }
    let Some(mut first) = rows.next() else { return Ok(None) };
    let label = (first.cells.len() > 1 && is_word(first.cells[0])).then(|| first.cells.remove(0));
    let mut rest = rows.inspect(|row| gaps += usize::from(row.cells.is_empty()));
    let mut rest = rest.by_ref().filter(|row| !row.cells.is_empty()).peekable();
    let second = first.cells.get(1).or_else(|| rest.peek()?.cells.last());
    if label.is_some_and(|label| label.contains(['+', '-', '*', '^', '=']))
        || !is_numeric(first.cells[0])
        || !second.is_some_and(|cell| is_numeric(cell))
    {
        return Ok(None);
    }
    let cells = if rest.peek().is_none() {
        check_row(&first, context)?;
        if let Some(heading) = heading.as_ref().filter(|heading| heading.cells.len() > 1) {
            heading::check_titles(&heading.cells, label, &first.cells, context)?;
        }
        first.cells
    } else {
        let cells = [Row::new(first.line)].into_iter().chain(rest).map(|row| only_cell(&row));
        let cells = cells.collect::<Result<Vec<_>>>()?;
        if gaps > 0 {
            context.warn("blank lines are skipped, not read as zeros");
        }
        cells
    };
    cells.iter().try_for_each(|cell| check_cell(cell))?;
    if let Some(skipped) = label.or(heading.map(|row| row.line)) {
        heading::check_not_data(skipped, headings + usize::from(label.is_some()) > 1)?;
        context.warn(format!("{} is skipped as a heading", quote(skipped)));
    }
    let coefficients = list::numbers(&cells, context)?;
    Ok(Some(list::arrange(coefficients, context.order, first.line)?.into()))
}

fn only_cell<'a>(row: &Row<'a>) -> Result<&'a str> {
    const TABLE: &str = "several rows and columns are not supported; give one row or one column \
        of coefficients, or put a long list in [brackets]";
    let [first, second, ..] = row.cells[..] else { return Ok(row.cells[0]) };
    let may_be_one_number = is_plain_number(first) && !digits(second).0.is_empty();
    match row.line.strip_prefix(first) {
        Some(gap) if may_be_one_number && gap.starts_with(',') => Ambiguous.at(
            gap,
            "this may be a decimal comma or a thousands separator; write numbers as in \
             1234.5, one on each line",
        ),
        Some(gap) if may_be_one_number && gap.starts_with(' ') && digits(second).0.len() == 3 => {
            Ambiguous.at(second, THOUSANDS)
        }
        _ => Unsupported.at(row.line, TABLE),
    }
}

fn check_row(row: &Row<'_>, context: &mut Context) -> Result<()> {
    list::check_commas(row.line)?;
    list::check_leading_zeros(&row.cells)?;
    if row.padded {
        context.warn("empty cells at the ends of the row are skipped, not read as zeros");
    }
    Ok(())
}

/// Refuses what a spreadsheet means differently from an expression.
fn check_cell(cell: &str) -> Result<()> {
    let is_date =
        |mark, parts| cell.split(mark).count() >= parts && cell.split(mark).all(is_digits);
    if cell.starts_with('(')
        && inside_brackets(cell)
            .is_some_and(|n| n.starts_with(char::is_numeric) && is_plain_number(n))
    {
        Ambiguous.at(cell, "in accounts, brackets mark a negative number; write a sign instead")
    } else if is_date('-', 2) || is_date('/', 3) {
        Ambiguous.at(cell, "this may be a date or a range; write a single number")
    } else {
        Ok(())
    }
}
