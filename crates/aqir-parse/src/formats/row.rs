//! One line of a table or of a batch.

use super::cells::{Spacing, fields, is_formula, is_value, is_word, spacing};
use super::decoration::uncommented;
use super::label::{self, Label};
use super::pieces::{has_separator, is_name, split, unquoted};
use crate::expression::name;

#[derive(Clone)]
pub(crate) struct Row<'a> {
    pub(crate) line: &'a str,
    /// A label with a mark, as in `p = 1, 2`. A label in a cell of its own is among the cells.
    pub(crate) label: Option<Label<'a>>,
    /// The cells, without the empty ones at either end.
    pub(crate) cells: Vec<&'a str>,
    /// How many empty cells came first.
    pub(crate) indent: usize,
    /// Whether any empty cells were dropped.
    pub(crate) padded: bool,
    /// How sure it is that the cells are cells, if only spaces are between them.
    pub(crate) spacing: Option<Spacing>,
}

impl<'a> Row<'a> {
    pub(crate) fn new(line: &'a str) -> Self {
        let line = uncommented(line);
        if let (Some(label), body) = label::split(line) {
            let row = Self { line, label: Some(label), ..Self::cut(body) };
            if !label.mark.is_empty() && row.cells.first().is_some_and(|cell| is_value(cell)) {
                return row;
            }
        }
        Self::cut(line)
    }

    fn cut(line: &'a str) -> Self {
        let mut row =
            Self { line, label: None, cells: Vec::new(), indent: 0, padded: false, spacing: None };
        let separator = [b';', b'\t', b','].into_iter().find(|&s| has_separator(line, s));
        row.cells = match separator {
            Some(separator) => split(line, &[separator]).map(unquoted).collect(),
            None => {
                let (word, rest) = name(line);
                let values = if is_word(word) && rest.starts_with(' ') { rest } else { line };
                row.spacing = match spacing(values.trim_ascii()) {
                    Spacing::None => None,
                    spacing if values.len() == line.len() => Some(spacing),
                    Spacing::Product => None,
                    // After a likely variable, signed numbers are also a sum, as in `x -1 -2`.
                    _ if matches!(word, "x" | "y" | "z" | "t") => Some(Spacing::Sum),
                    spacing => Some(spacing),
                };
                if row.spacing.is_some() { fields(line).collect() } else { vec![unquoted(line)] }
            }
        };
        let count = row.cells.len();
        while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
        row.indent = row.cells.iter().take_while(|cell| cell.is_empty()).count();
        row.cells.drain(..row.indent);
        row.padded = row.cells.len() < count;
        row
    }

    /// The cells, or the words of the only one.
    pub(super) fn into_words(self) -> Vec<&'a str> {
        if let [only] = self.cells[..] { fields(only).collect() } else { self.cells }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Whether the row has no data. Titles that could also be data count only as the first titles.
    pub(crate) fn is_heading(&self, is_below_titles: bool) -> bool {
        // Among titles, `e`, `i` and `exp` are words like the others.
        let is_number =
            |cell: &&&str| is_value(cell) && !(is_name(cell) && cell.len() == 1 || **cell == "exp");
        let words = self.cells.iter().filter(|cell| is_word(cell)).count();
        match (self.label, &self.cells[..]) {
            (Some(label), [_]) => !label.names_coefficients() && !self.padded,
            (Some(_), _) => false,
            (None, [only]) => is_word(only),
            (None, ["x", "1"] | ["1", "x"]) => !is_below_titles,
            (None, [_, power]) if is_below_titles && power.contains('^') => false,
            // pandas numbers the columns that have no titles.
            (None, cells) if words == 0 => {
                let mut places = cells.iter().enumerate();
                !is_below_titles
                    && self.indent == 1
                    && places.all(|(k, cell)| cell.parse() == Ok(k))
            }
            (None, cells) => {
                cells.iter().filter(is_number).count() < words.min(2)
                    && !(is_below_titles && cells.iter().any(|cell| is_formula(cell)))
            }
        }
    }
}
