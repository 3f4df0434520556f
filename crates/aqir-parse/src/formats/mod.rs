//! Decides what a text is, and reads it as that.
//!
//! The decision rests on the shape of the text alone. A reader's refusal is final: no other
//! reader gets a try, so a spoilt list is never taken for an expression.

mod cells;
mod comments;
mod declaration;
mod decoration;
mod display;
mod facts;
mod flint;
mod formula;
mod heading;
mod label;
mod latex;
mod list;
mod markdown;
mod mpsolve;
mod msolve;
mod named;
mod numpy;
mod pieces;
mod row;
mod table;
pub(crate) mod titles;
mod trendline;
pub(crate) mod units;
mod wrapper;

pub(crate) use cells::{is_formula, is_missing, is_value};
pub(crate) use decoration::comment;
pub(crate) use markdown::is_fence;
pub(crate) use row::Row;

use aqir_algebra::Equation;

use crate::context::Context;
use crate::error::ErrorKind;
use crate::error::Result;
use crate::rewrite::Rewrite;
use declaration::Preamble;
use named::Named;
use table::Table;

/// Takes out of a text what is no part of the polynomial. `None` leaves it as it is.
type Cleaner = for<'a> fn(&'a str, &mut Context) -> Result<Option<Rewrite<'a>>>;

const CLEANERS: [Cleaner; 5] =
    [markdown::table, comments::strip, strip_facts, units::strip, numpy::raise_exponents];

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Equation> {
    let text = markdown::code(text.trim_ascii(), context)?;
    // These files announce themselves in a header.
    if mpsolve::has_header(text) {
        mpsolve::read(text, context).map(Equation::from)
    } else if let Some(product) = msolve::read(text, context)? {
        Ok(product.into())
    } else if text.contains('\n') {
        clean_and_read(text, &CLEANERS, context)
    } else {
        clean_and_read(text, &[comments::strip], context)
    }
}

/// Among named coefficients, their reader is better placed to tell which names are facts.
fn strip_facts<'a>(text: &'a str, context: &mut Context) -> Result<Option<Rewrite<'a>>> {
    let has_facts = text.contains(':') || text.contains('=');
    if has_facts && Named::find(text).is_none() { facts::strip(text, context) } else { Ok(None) }
}

fn clean_and_read(text: &str, cleaners: &[Cleaner], context: &mut Context) -> Result<Equation> {
    let text = text.trim_ascii();
    let Some((cleaner, later)) = cleaners.split_first() else { return read_clean(text, context) };
    match cleaner(text, context)? {
        Some(plain) => plain.read(|plain| clean_and_read(plain, later, context)),
        None => clean_and_read(text, later, context),
    }
}

fn read_clean(text: &str, context: &mut Context) -> Result<Equation> {
    if text.is_empty() {
        return Err(ErrorKind::Syntax.fault("the input is empty; give a polynomial, as in x^2 - 2"));
    } else if let Some(named) = Named::find(text) {
        return named.read(context);
    }
    let (comment, text) = decoration::strip(text);
    let (preamble, text) = Preamble::split(text)?;
    numpy::check(text, context)?;
    let (label, body) = label::split(text);
    let has_order = context.order.is_some();
    if let Some(call) = wrapper::find(body).or_else(|| wrapper::find(text)) {
        call.read(preamble.variable(), context)
    } else if let Some((head, inside)) = declaration::array(text) {
        declaration::check_size(head, list::entries(inside, context)?.len(), context)?;
        list::read(inside, text, context).map(Equation::from)
    } else if let Some(inside) = list::find(body, label, has_order) {
        label.map_or(Ok(()), |label| label.check(context.order))?;
        list::read(inside, body, context).map(Equation::from)
    } else if display::is_display(body) {
        display::read(body, context).map(Equation::from)
    } else if let Some(product) = flint::read(text, context)? {
        Ok(product.into())
    } else if let Some(table) = Table::find(text, comment, has_order) {
        table.read(context)
    } else if preamble.is_singular {
        let text = text.strip_prefix("poly ").unwrap_or(text);
        let plain = trendline::raise_digits(text, preamble.variable().name());
        plain.read(|plain| formula::read(plain, preamble.variable(), context))
    } else {
        wrapper::check_is_whole(text)?;
        table::check_has_data(text)?;
        formula::read(text, preamble.variable(), context)
    }
}
