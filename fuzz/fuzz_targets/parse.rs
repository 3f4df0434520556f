//! Any bytes are read or refused without a panic, and what is printed reads back as itself.

#![no_main]

use aqir_conformance::ExactRoots;
use aqir_core::{IBig, RBig, UBig};
use aqir_fuzz::formats;
use aqir_parse::{Factor, Order, Parsed, decode, decode_stream, parse, parse_number};

const MOST_BYTES: usize = 256;

libfuzzer_sys::fuzz_target!(|data: &[u8]| match data {
    [b'P', encoding, rest @ ..] => read_what_is_printed(*encoding, rest),
    [order, rest @ ..] if rest.len() <= MOST_BYTES => read_anything(*order, rest),
    _ => {}
});

/// The expanded product over its leading coefficient, if it is rational, small and not zero.
fn monic(parsed: &Parsed) -> Option<Vec<RBig>> {
    let (mut product, mut words) = (Vec::new(), 0usize);
    for (factor, power) in &parsed.factors {
        let Factor::Integer(p) = factor else { return None };
        assert!(p.last().is_none_or(|lead| !lead.is_zero()), "a leading zero in {p:?}");
        let size: usize = p.iter().map(|a| a.as_sign_words().1.len().max(1)).sum();
        words = words.saturating_add(size.saturating_mul(*power));
        product.push((p.clone(), *power));
    }
    let expanded = (words <= 40).then(|| ExactRoots::new(&product))??;
    let lead = expanded.coefficients().last()?;
    Some(
        expanded
            .coefficients()
            .iter()
            .map(|a| RBig::from_parts_signed(a.clone(), lead.clone()))
            .collect(),
    )
}

fn assert_reads(text: &str, order: Option<Order>, p: &[RBig]) {
    let parsed = parse(text, order).unwrap_or_else(|error| panic!("{text:?} is refused: {error}"));
    let expected = p.iter().map(|a| a / &p[p.len() - 1]).collect();
    assert_eq!(monic(&parsed), Some(expected), "{text:?}");
}

fn read_what_is_printed(encoding: u8, data: &[u8]) {
    let mut bytes = data.iter().copied();
    let coefficient = || {
        let shape = bytes.next()?;
        let size = UBig::from_le_bytes(
            &bytes.by_ref().take([1, 0, 2, 9][usize::from(shape % 4)]).collect::<Vec<_>>(),
        );
        let numerator = if shape & 4 == 0 { IBig::from(size) } else { -IBig::from(size) };
        Some(RBig::from_parts(numerator, [1u16, 2, 25, 1000][usize::from(shape / 8 % 4)].into()))
    };
    let mut p: Vec<RBig> = std::iter::from_fn(coefficient).take(10).collect();
    if p.len() < 3 || p[p.len() - 1].is_zero() {
        p.resize(p.len().clamp(2, 9), RBig::ZERO);
        p.push(RBig::ONE);
    }
    assert_eq!(parse_number(&p[0].to_string()).unwrap(), p[0]);
    for (text, order) in formats::all(&p) {
        let bytes = formats::encode(&text, encoding);
        assert_eq!(decode(&bytes).unwrap(), text);
        let lines: Vec<_> = decode_stream(&bytes[..]).map(Result::unwrap).collect();
        assert_eq!(lines, text.lines().collect::<Vec<_>>());
        assert_reads(&text, order, &p);
    }
}

fn read_anything(order: u8, bytes: &[u8]) {
    for line in decode_stream(bytes).flatten() {
        assert!(!line.contains(['\r', '\n']), "{line:?} is more than a line");
    }
    let Ok(text) = decode(bytes) else { return };
    if let Ok(number) = parse_number(&text)
        && number.numerator().as_sign_words().1.len() + number.denominator().as_words().len() < 40
    {
        assert_eq!(parse_number(&number.to_string()).unwrap(), number);
    }
    let order = [None, Some(Order::Ascending), Some(Order::Descending)][usize::from(order % 3)];
    match parse(&text, order).as_ref().map(monic) {
        Ok(Some(p)) => {
            assert_reads(&formats::expression(&p, |power| format!("*x^{power}")), None, &p)
        }
        Ok(None) => {}
        Err(error) => assert!(!error.to_string().is_empty() && !error.message().is_empty()),
    }
}
