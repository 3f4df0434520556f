//! One polynomial, printed in each format that aqir reads.

use aqir_core::{IBig, RBig};
use aqir_parse::Order;

/// A text, and the order that its reader must be told.
pub type Text = (String, Option<Order>);

fn joined(cells: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    cells.into_iter().map(|cell| cell.to_string()).collect::<Vec<_>>().join(separator)
}

/// The sum of the terms, highest first, where `monomial` prints what follows a coefficient.
pub fn expression(p: &[RBig], monomial: impl Fn(usize) -> String) -> String {
    let term = |(power, a): (usize, &RBig)| match power {
        0 => a.to_string(),
        _ => format!("{a}{}", monomial(power)),
    };
    joined(p.iter().enumerate().rev().filter(|(_, a)| !a.is_zero()).map(term), " + ")
        .replace("+ -", "- ")
}

/// `p`, constant term first, in every format. Its degree is from 2 to 9, and its denominators
/// divide 1000.
pub fn all(p: &[RBig]) -> Vec<Text> {
    let integers: Vec<IBig> = p.iter().map(|a| (a * RBig::from(1000)).trunc()).collect();
    let told = [expressions(p), files(p, &integers), wrappers(p, &integers)].concat();
    told.into_iter().map(|text| (text, None)).chain(lists(p, &integers)).collect()
}

fn expressions(p: &[RBig]) -> Vec<String> {
    let plain = expression(p, |power| format!("*x^{power}"));
    let raised = |power: usize| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(power).expect("the degree is one digit");
    let (constant, rest) = (&p[0], [&[RBig::ZERO], &p[1..]].concat());
    vec![
        format!("%1 = {plain};"),
        format!("Poly({}, x)", expression(p, |power| format!("*x**{power}"))),
        format!("Out[1]= {}", expression(p, |power| format!(" t^{power}"))),
        expression(p, |power| format!("·y{}", raised(power))),
        format!("{} == {}", expression(&rest, |power| format!("*x^{power}")), -constant),
        format!("${} = 0$", expression(p, |power| format!(" \\cdot x^{{{power}}}"))),
        format!("f = @(x) {};", expression(p, |power| format!(".*x.^{power}"))),
        format!("Solve[{plain} == 0, x]"),
        format!("({plain})/(x^10 + 1) + 1/3 = 1/3 + 0/(x^10 + 1)"),
        format!("{plain} + (x + 1)^200 = (1 + x)^200"),
        format!("root(2*t - 1, 1)*({plain})"),
        format!("```magma\nR<x> := PolynomialRing(Rationals()); // a ring\nf := {plain};\n```"),
        format!("ring r = 0,x,dp;\npoly f = {};", expression(p, |power| format!("*x{power}"))),
        p.iter().rfold("0".to_owned(), |sum, a| format!("({sum})*x + ({a})")),
        plain,
    ]
}

/// MPSolve's two headers, dense and sparse, then msolve and FLINT.
fn files(p: &[RBig], integers: &[IBig]) -> Vec<String> {
    let degree = p.len() - 1;
    let terms = || p.iter().enumerate().filter(|(_, a)| !a.is_zero());
    let pair = |a: &RBig| format!("{} {}", a.numerator(), a.denominator());
    let sparse = |print: &dyn Fn(&RBig) -> String| {
        joined(terms().map(|(i, a)| format!("{i} {}", print(a))), "\n")
    };
    let header = format!("! a comment\nDegree={degree};\nMonomial;\n");
    vec![
        format!("dri\n0\n{degree}\n{}", joined(integers, "\n")),
        format!("drq 0 {degree}\n{}", joined(p.iter().map(pair), "\n")),
        format!("drf 0 {degree}\n{}e-3", joined(integers, "e-3\n")),
        format!("dci 0 {degree}\n{} 0", joined(integers, " 0\n")),
        format!("srq 0 {degree} {}\n{}", terms().count(), sparse(&pair)),
        format!("{header}Real;\nInteger;\n\n{}", joined(integers, "\n")),
        format!("{header}Rational;\n\n{} 0", joined(p, " 0\n")),
        format!("{header}Real;\nRational;\nSparse;\n\n{}", sparse(&RBig::to_string)),
        format!("x\n0\n{}", expression(p, |power| format!("*x^{power}")).replace(' ', "")),
        format!("{}  {}", p.len(), joined(integers, " ")),
        format!("{}  {}", p.len(), joined(p, " ")),
    ]
}

fn wrappers(p: &[RBig], integers: &[IBig]) -> Vec<String> {
    vec![
        format!("poly1d([{}.])", joined(integers.iter().rev(), "., ")),
        format!("Pol([{}])", joined(p.iter().rev(), ", ")),
        format!("Polrev([{}])", joined(p, ", ")),
        format!("Polynomial([{}])", joined(integers, ", ")),
        format!("fmpq_poly([{}], 1000)", joined(integers, ", ")),
    ]
}

/// Lists in brackets, and rows and columns as a spreadsheet saves them.
fn lists(p: &[RBig], integers: &[IBig]) -> Vec<Text> {
    let fraction = |a: &RBig| format!("Fraction({}, {})", a.numerator(), a.denominator());
    let (up, down) = (Some(Order::Ascending), Some(Order::Descending));
    let indexed = |print: fn(usize, &RBig) -> String, separator| {
        joined(p.iter().enumerate().map(|(power, a)| print(power, a)), separator)
    };
    let titles = indexed(|power, _| format!("x^{power}_coeff"), ",");
    let units = indexed(|power, _| format!("V/K^{power}"), ",");
    vec![
        (indexed(|power, a| format!("c{power} = {a}"), "\n"), up),
        (format!("max,{titles}\nK,{units}\n9,{}", joined(p, ",")), None),
        (format!("type: B\nrange: 0, 9\n{}", joined(p, "\n")), up),
        (format!("float c[] = {{\n{}.0f\n}};", joined(integers, ".0f, // next\n")), up),
        (format!("[{}]", joined(p, ", ")), up),
        (format!("{{{}}}", joined(p.iter().rev(), ", ")), down),
        (format!("[{}]", joined(p.iter().map(fraction), ", ")), up),
        (format!("array([{}e-3])", joined(integers, "e-3, ")), up),
        (format!("p = [{}];", joined(integers.iter().rev(), " ")), down),
        (format!("Coefficients: {}", joined(p, ", ")), up),
        (joined(integers, ";"), up),
        (joined(integers.iter().rev(), "\t"), down),
        (format!("\"{}\"\r\n", joined(integers, "\",\"")), up),
        (format!("coefficient\r\n{}\r\n", joined(integers.iter().rev(), "\r\n")), down),
    ]
}

/// `text` in one of the encodings.
pub fn encode(text: &str, choice: u8) -> Vec<u8> {
    let marked = format!("{}{text}", if choice % 2 == 1 { "\u{feff}" } else { "" });
    // Windows-1252 agrees with Latin-1 on the characters that the printers use.
    let latin = text.chars().map(u8::try_from).collect::<Result<Vec<u8>, _>>();
    match (choice / 2 % 4, latin) {
        (1, _) => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        (2, _) => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        (3, Ok(latin)) => latin,
        _ => marked.into_bytes(),
    }
}
