//! Decides what a text is, and reads it as that.
//!
//! The decision rests on the shape of the text alone. A reader's refusal is final: no other
//! reader gets a try, so a spoilt list is never taken for an expression.

mod cells;
mod decoration;
mod display;
mod flint;
mod formula;
mod heading;
mod label;
mod latex;
mod list;
mod mpsolve;
mod msolve;
mod pieces;
mod poly1d;
mod row;
mod table;
pub(crate) mod titles;
mod trendline;
mod wrapper;

pub(crate) use cells::{is_formula, is_missing, is_value};
pub(crate) use decoration::comment;
pub(crate) use row::Row;

use aqir_algebra::Equation;

use crate::context::Context;
use crate::error::ErrorKind;
use crate::error::Result;
use table::Table;

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Equation> {
    let text = text.trim_ascii();
    if text.is_empty() {
        return Err(ErrorKind::Syntax.fault("the input is empty; give a polynomial, as in x^2 - 2"));
    }
    // These files announce themselves in a header.
    if mpsolve::has_header(text) {
        return mpsolve::read(text, context).map(Equation::from);
    } else if let Some(product) = msolve::read(text, context)? {
        return Ok(product.into());
    }
    let (comment, text) = decoration::strip(text);
    poly1d::check(text)?;
    let (label, body) = label::split(text);
    let has_order = context.order.is_some();
    if let Some(call) = wrapper::find(body).or_else(|| wrapper::find(text)) {
        call.read(context)
    } else if let Some(inside) = list::find(body, label, has_order) {
        label.map_or(Ok(()), |label| label.check(context.order))?;
        list::read(inside, body, context).map(Equation::from)
    } else if display::is_display(body) {
        display::read(body, context).map(Equation::from)
    } else if let Some(product) = flint::read(text, context)? {
        Ok(product.into())
    } else if let Some(table) = Table::find(text, comment, has_order) {
        table.read(context)
    } else {
        formula::read(text, context)
    }
}
