//! Numbers as the tools print them.

use aqir_algebra::{Budget, Error, Fraction};

/// An unsigned number, not yet converted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Literal<'a> {
    pub(crate) whole: &'a str,
    /// The digits after the point, if there is a point.
    pub(crate) fraction: Option<&'a str>,
    pub(crate) exponent: Option<i64>,
    /// Whether it has a mark of its precision, as in Mathematica's ``1.5`20`` or C's `1.5f`.
    pub(crate) marked: bool,
    /// Whether the digits are hexadecimal, and the exponent is one of 2.
    hexadecimal: bool,
}

/// The ASCII digits at the start, and the rest.
pub(crate) fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The signed integer at the start, clamped far beyond any limit, and the rest.
pub(super) fn exponent(text: &str) -> Option<(i64, &str)> {
    let (number, rest) = digits(text.strip_prefix(['+', '-']).unwrap_or(text));
    let size = number.bytes().fold(0, |n, digit| (10 * n + i64::from(digit - b'0')).min(1 << 50));
    (!number.is_empty()).then_some((if text.starts_with('-') { -size } else { size }, rest))
}

impl<'a> Literal<'a> {
    /// The number at the start of `text`, and the rest.
    pub(crate) fn scan(text: &'a str) -> Option<(Self, &'a str)> {
        Self::scan_with(text, &['e', 'E', 'd', 'D'])
    }

    /// A float as C prints it, such as `0x1.8p+1`. Without the `p` it could be a product with `x1`.
    fn scan_hexadecimal(text: &'a str) -> Option<(Self, &'a str)> {
        let digits =
            |text: &'a str| text.split_at(text.bytes().take_while(u8::is_ascii_hexdigit).count());
        let (whole, rest) = digits(text.strip_prefix('0')?.strip_prefix(['x', 'X'])?);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
        let (exponent, rest) = exponent(rest.strip_prefix(['p', 'P'])?)?;
        let literal = Self {
            whole,
            fraction: Some(fraction),
            exponent: Some(exponent),
            marked: false,
            hexadecimal: true,
        };
        (whole.len() + fraction.len() > 0).then_some((literal, rest))
    }

    /// As `scan`, with these letters before an exponent. Fortran's is `d`.
    pub(super) fn scan_with(text: &'a str, letters: &[char]) -> Option<(Self, &'a str)> {
        if let Some(found) = Self::scan_hexadecimal(text) {
            return Some(found);
        }
        let (whole, mut rest) = digits(text);
        let mut literal =
            Self { whole, fraction: None, exponent: None, marked: false, hexadecimal: false };
        if let Some(after) = rest.strip_prefix('.').filter(|after| !after.starts_with('.')) {
            let (fraction, after) = digits(after);
            (literal.fraction, rest) = (Some(fraction), after);
        }
        if whole.is_empty() && literal.fraction.is_none_or(str::is_empty) {
            return None;
        }
        if rest.starts_with('`') {
            rest = digits(rest.trim_start_matches('`')).1;
            rest = rest.strip_prefix('.').map_or(rest, |after| digits(after).1);
            literal.marked = true;
        }
        // PARI puts a space before the E, but only after a point and never with a plus sign.
        let pari = || {
            let after = rest.strip_prefix(" E")?;
            (literal.fraction.is_some() && !after.starts_with('+')).then_some(after)
        };
        let after = rest.strip_prefix(letters).or_else(|| rest.strip_prefix("*^")).or_else(pari);
        if let Some((exponent, after)) = after.and_then(exponent) {
            (literal.exponent, rest) = (Some(exponent), after);
        }
        Some((literal, rest))
    }

    /// The number, if it is all of `text`.
    pub(crate) fn whole_of(text: &'a str) -> Option<Self> {
        Self::scan(text).and_then(|(literal, rest)| rest.is_empty().then_some(literal))
    }

    /// The text after the suffix of a type that `rest` starts with, as in `2.5f` or `2.5_dp`.
    pub(crate) fn after_suffix(self, rest: &'a str) -> Option<&'a str> {
        const KINDS: &str =
            "_4 _8 _16 _sp _dp _qp _wp _rk _real32 _real64 _real128 _f32 _f64 d D f0";
        let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let suffix = &rest[..rest.len() - after.len()];
        let is_kind =
            !self.is_integer() && KINDS.split(' ').any(|kind| kind.eq_ignore_ascii_case(suffix));
        // Julia's `1f-3` is a thousandth, and C's is a difference.
        let is_suffix = (is_kind || matches!(suffix, "f" | "F" | "L" | "f32" | "f64"))
            && !after.starts_with(['+', '-']);
        (is_suffix).then_some(after)
    }

    pub(super) fn is_integer(self) -> bool {
        self.fraction.is_none() && self.exponent.is_none()
    }

    pub(crate) fn value(self, budget: &mut Budget) -> Result<Fraction, Error> {
        let digits = (self.whole, self.fraction.unwrap_or(""));
        let convert = if self.hexadecimal { Fraction::hexadecimal } else { Fraction::decimal };
        convert(digits, self.exponent.unwrap_or(0), budget)
    }
}
