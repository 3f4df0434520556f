//! Where a root object starts and ends, in the notation of each tool.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tool {
    /// It counts distinct real roots, from 1.
    Aqir,
    /// As `Aqir`, with the polynomial in prefix notation.
    Z3,
    /// It counts with multiplicity from 1, the real roots first.
    Mathematica,
    /// As `Mathematica`, but from 0, and from the end for a negative index.
    SymPy,
    /// It counts by the angle in the complex plane, or picks no root at all.
    Maple,
}

const OPENINGS: [(&str, Tool); 7] = [
    ("root(", Tool::Aqir),
    ("(root-obj", Tool::Z3),
    ("Root[", Tool::Mathematica),
    ("CRootOf(", Tool::SymPy),
    ("ComplexRootOf(", Tool::SymPy),
    ("rootof(", Tool::SymPy),
    ("RootOf(", Tool::Maple),
];

pub(super) fn opening(text: &str) -> Option<(Tool, &str)> {
    // This runs for every token of a text.
    if !text.starts_with(['r', 'R', 'C', '(']) {
        return None;
    }
    OPENINGS.iter().find_map(|&(opening, tool)| Some((tool, text.strip_prefix(opening)?)))
}

/// How a root object of this name starts, if there is one.
pub(crate) fn root_opening(name: &str) -> Option<&'static str> {
    OPENINGS.iter().map(|&(own, _)| own).find(|own| own.strip_suffix(['(', '[']) == Some(name))
}

/// The arguments up to the bracket that ends them, and the text after that if there is one.
pub(super) fn arguments(text: &str) -> (Vec<&str>, Option<&str>) {
    let (mut arguments, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (place, byte) in text.bytes().enumerate() {
        match (byte, depth) {
            (b',' | b')' | b']' | b'}', 0) => {
                arguments.push(text[start..place].trim_ascii());
                start = place + 1;
                if byte != b',' {
                    return (arguments, Some(&text[start..]));
                }
            }
            (b'(' | b'[' | b'{', _) => depth += 1,
            (b')' | b']' | b'}', _) => depth -= 1,
            _ => {}
        }
    }
    (arguments, None)
}

/// The text after the root object at its start, if there is one. One that is never closed takes all.
pub(super) fn skip(text: &str) -> Option<&str> {
    opening(text).map(|(_, inside)| arguments(inside).1.unwrap_or(&text[text.len()..]))
}
