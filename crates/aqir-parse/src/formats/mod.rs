//! Recognises the format of a text.

mod decoration;
mod flint;
mod heading;
mod list;
mod mpsolve;
mod msolve;
mod pieces;
mod poly1d;
mod table;
mod wrapper;

use crate::algebra::Product;
use crate::error::Result;
use crate::expression::{self, Variable};
use crate::{Context, ErrorKind};

/// Gives `None` for a text that is not in its format.
type Reader = fn(&str, &mut Context) -> Result<Option<Product>>;

fn first_match(readers: &[Reader], text: &str, context: &mut Context) -> Result<Option<Product>> {
    readers.iter().find_map(|reader| reader(text, context).transpose()).transpose()
}

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Product> {
    let text = text.trim_ascii();
    if text.is_empty() {
        return Err(ErrorKind::Syntax.fault("the input is empty; give a polynomial, as in x^2 - 2"));
    }
    if let Some(product) = first_match(&[mpsolve::read, msolve::read], text, context)? {
        return Ok(product);
    }
    let text = decoration::strip(text, context);
    poly1d::check(text)?;
    let lists = [wrapper::read, list::read, flint::read, table::read];
    if let Some(product) = first_match(&lists, text, context)? {
        return Ok(product);
    }
    let product = expression::polynomial(text, Variable::Unknown, context)?;
    // Two letters may be a variable, as in `x1`, unless they are stray bytes such as `ÿþ`.
    let longest_variable = if text.is_ascii() { 2 } else { 1 };
    if product.degree() == 1 && pieces::is_name(text) && text.chars().count() > longest_variable {
        let message = "a lone word is more likely a heading or a file name than a polynomial";
        return ErrorKind::Ambiguous.at(text, format!("{message}; give numbers, or read the file"));
    }
    // With an order, `2 pi -1` was more likely meant as a row than as a constant.
    if context.order.is_some() && product.degree() == 0 && text.contains([' ', '\t', '\n']) {
        let has_variable = pieces::names(text).any(|name| !expression::is_reserved(name));
        if !has_variable {
            let message =
                "this may be one constant or several coefficients; put commas between them";
            return ErrorKind::Ambiguous.at(text, message);
        }
    }
    Ok(product)
}
