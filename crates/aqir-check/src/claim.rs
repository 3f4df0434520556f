//! What a valid certificate says.

use std::fmt;

use crate::file::{File, Number, Object, Root, is_zero};

/// A claim that has been proved. `Display` puts it in words.
///
/// The polynomial is not zero. The closed intervals ascend, are disjoint, and lie in the range.
/// Each holds exactly one distinct real root, with that multiplicity, and the range holds no other.
/// Numbers are integers or fractions such as `-3/2`, as the file has them.
#[derive(Clone, Debug)]
pub struct Claim {
    coefficients: Vec<Number>,
    range: [Option<Number>; 2],
    roots: Vec<Object<Root>>,
}

impl Claim {
    pub(crate) fn new(File { coefficients, range, roots, .. }: File) -> Self {
        Self { coefficients, range, roots }
    }

    /// The polynomial's coefficients, constant term first.
    pub fn coefficients(&self) -> impl ExactSizeIterator<Item = &str> {
        self.coefficients.iter().map(|number| &*number.0)
    }

    /// The ends of the closed range, where `None` is infinite.
    pub fn range(&self) -> (Option<&str>, Option<&str>) {
        self.range.each_ref().map(|end| end.as_ref().map(|number| &*number.0)).into()
    }

    /// The lower end, upper end and multiplicity of each root.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = (&str, &str, usize)> {
        self.roots
            .iter()
            .map(|root| (&*root.low.0, &*root.high.0, root.multiplicity.get() as usize))
    }

    fn write_polynomial(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients.iter().enumerate().filter(|(_, c)| !is_zero(c.parts().1));
        for (place, (power, c)) in terms.rev().enumerate() {
            let signs = if place == 0 { ["", "-"] } else { [" + ", " - "] };
            out.write_str(signs[usize::from(c.parts().0)])?;
            match (c.0.trim_start_matches('-'), power) {
                (size, 0) => out.write_str(size)?,
                ("1", _) => out.write_str("x")?,
                (size, _) => write!(out, "{size}*x")?,
            }
            if power > 1 {
                write!(out, "^{power}")?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("The polynomial ")?;
        self.write_polynomial(out)?;
        match self.roots.len() {
            0 => write!(out, "\nhas no real root")?,
            1 => write!(out, "\nhas exactly 1 distinct real root")?,
            count => write!(out, "\nhas exactly {count} distinct real roots")?,
        }
        match self.range() {
            (None, None) => {}
            (Some(low), None) => write!(out, " with x >= {low}")?,
            (None, Some(high)) => write!(out, " with x <= {high}")?,
            (Some(low), Some(high)) => write!(out, " with {low} <= x <= {high}")?,
        }
        out.write_str(match (self.roots.len(), self.range()) {
            (0, (None, None)) => ", so it keeps its sign.",
            (0, _) => ", so it keeps its sign there.",
            _ => ":",
        })?;
        self.roots().try_for_each(|(low, high, times)| {
            write!(out, "\n  one of multiplicity {times} in [{low}, {high}]")
        })
    }
}
