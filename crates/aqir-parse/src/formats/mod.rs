//! Recognises the format of a text.

use crate::Context;
use crate::algebra::Product;
use crate::error::Result;
use crate::expression::{self, Variable};

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Product> {
    expression::polynomial(text, Variable::Unknown, context)
}
