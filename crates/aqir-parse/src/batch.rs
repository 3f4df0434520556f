//! A stream with a polynomial on each line, which may be the rows of a table.

use crate::context::Order;
use crate::error::{ErrorKind, ParseError, Place};
use crate::expression::{is_reserved, names};
use crate::formats::{Row, comment, is_fence, is_formula, is_missing, is_value, titles, units};
use crate::read::parse;
use crate::remedy::{Message, Remedy};
use crate::source::Source;

/// Tells the lines that hold polynomials from headings, comments and empty rows.
///
/// ```
/// let mut batch = aqir_parse::Batch::new(None);
/// let lines = ["# fits", "id,x^2,x,1", ",,,", "7,1,-3,2"].map(|line| batch.push(line.into()));
/// let [None, None, None, Some(line)] = lines else { panic!() };
/// assert_eq!((line.number(), line.text()), (4, "id,x^2,x,1\n7,1,-3,2"));
/// ```
#[derive(Debug)]
pub struct Batch {
    order: Option<Order>,
    count: usize,
    /// The last heading and its line's number.
    heading: Option<(String, usize)>,
    /// The last comment above the data, which may hold titles.
    remark: Option<String>,
    has_data: bool,
}

/// A line that is to be answered.
#[derive(Debug)]
pub struct BatchLine {
    number: usize,
    text: String,
    /// The number of the line whose titles come first in the text.
    titles: Option<usize>,
    refusal: Option<Message>,
}

impl Batch {
    /// `order` is the one with which the lines will be read.
    pub fn new(order: Option<Order>) -> Self {
        Self { order, count: 0, heading: None, remark: None, has_data: false }
    }

    /// Takes the next line, and gives it back unless it is to be skipped.
    pub fn push(&mut self, text: String) -> Option<BatchLine> {
        self.count += 1;
        let source = Source::new(&text);
        let row = Row::new(source.text());
        if comment(source.text()).is_some() {
            self.remark = if self.has_data { self.remark.take() } else { Some(text) };
            return None;
        } else if row.is_empty() || is_fence(&text) {
            return None;
        } else if let Some((titles, number)) = &self.heading
            && (*titles == text
                || number + 1 == self.count && units::are_plain_below(titles, source.text()))
        {
            return None;
        }
        let (above, refusal) = if self.is_heading(&row) {
            let is_titles = row.cells.len() > 1;
            if is_titles || !self.has_data {
                self.heading = Some((text.clone(), self.count));
            }
            // Below the data, a line of words may be a spoilt row, so it gets its error.
            self.has_data.then_some((None, None))?
        } else {
            self.titles_for(&row)
        };
        self.has_data = true;
        Some(match above {
            Some((titles, number)) => {
                let text = format!("{titles}\n{text}");
                BatchLine { number: self.count, text, titles: Some(number), refusal }
            }
            None => BatchLine { number: self.count, text, titles: None, refusal },
        })
    }

    /// The last heading, if nothing came below it: then it was more likely a spoilt polynomial.
    pub fn finish(self) -> Option<BatchLine> {
        let (text, number) = self.heading.filter(|_| !self.has_data)?;
        Some(BatchLine { number, text, titles: None, refusal: None })
    }

    /// A table's heading, unless it is a polynomial or looks like a mistyped one.
    fn is_heading(&self, row: &Row<'_>) -> bool {
        let is_below_titles = self.has_data
            || self.heading.as_ref().is_some_and(|(text, _)| Row::new(text).cells.len() > 1);
        let is_prose = |line: &str| {
            let is_long_word = |word: &str| word.chars().count() > 2 && !is_reserved(word);
            let is_call = |word| line.contains(&format!("{word}("));
            names(line).take(20).any(is_long_word)
                && !line.contains(['+', '*', '^', '=', '[', '\\'])
                && !names(line).take(20).any(is_call)
        };
        row.is_heading(is_below_titles)
            && match row.cells[..] {
                [only] => {
                    is_prose(row.line)
                        || only == "sep="
                        || titles::in_prose(only, row, false).is_some()
                }
                ref cells => !cells.iter().any(|cell| is_formula(cell) || is_missing(cell)),
            }
            && parse(row.line, self.order).is_err_and(|error| error.stopped().is_none())
    }

    /// The line that holds the row's titles, and why the row cannot be answered, if it cannot.
    fn titles_for(&self, row: &Row<'_>) -> (Option<(String, usize)>, Option<Message>) {
        const ONE_TERM: &str = "by its titles this row is one term, and the whole table is one \
            polynomial";
        let width = row.cells.len();
        let remark = self.remark.as_ref().map(|text| (text, self.count));
        let Some((text, number)) = self.heading.as_ref().map(|(t, n)| (t, *n)).or(remark) else {
            return (None, None);
        };
        let heading = Row::new(text);
        let titles = match comment(text) {
            Some(words) => titles::in_prose(words, row, true),
            None if heading.cells.len() > 1 => Some(heading),
            None => titles::in_prose(text, row, false),
        };
        match titles {
            Some(titles) if width > 1 => (
                Some((text.clone(), number)),
                titles::term_columns(&titles.cells).map(|_| Remedy::NoBatch.for_cause(ONE_TERM)),
            ),
            Some(_) if is_value(row.cells[0]) && !row.cells[0].contains(',') => {
                (None, Some("this row has one cell, and its heading has more".into()))
            }
            _ => (None, None),
        }
    }
}

impl BatchLine {
    /// The line's number in the stream, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// What to give to [`parse`]: the line, below its titles if it has any.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Refuses a line that makes sense only together with others.
    ///
    /// # Errors
    ///
    /// If the line is not a whole polynomial.
    pub fn check(&self) -> Result<(), ParseError> {
        self.refusal
            .clone()
            .map_or(Ok(()), |message| Err(ErrorKind::Ambiguous.fault(message).without_place()))
    }

    /// An error from reading [`text`](Self::text), with its place in the stream.
    pub fn locate(&self, mut error: ParseError) -> ParseError {
        if let Some(Place { line, .. }) = &mut error.place {
            *line = self.titles.filter(|_| *line == 1).unwrap_or(self.number);
        }
        error
    }
}
