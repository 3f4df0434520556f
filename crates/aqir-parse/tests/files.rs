//! The files of MPSolve and msolve, and the encodings in which files arrive.

mod common;

use std::io::{self, Read};

use aqir_parse::{ErrorKind, decode, decode_stream, parse};
use common::{DOWN, assert_reads, assert_refused, assert_warns, monic, read};

#[test]
fn mpsolve_in_both_forms() {
    let texts = [
        "dri 0 2   -1 0 4",
        "! title\r\ndrq ! type\r\n0\r\n2\r\n-1 4  0 1  1 1",
        "srf 15 2 2   2 1.0  0 -0.25",
        "srq 0 2 2   0 -1 4  2 1 1",
        "dri 0 2   -1 0 4  7 7",
        "dri 0 3   -1 0 4 0",
        "dci 0 2   -1 0  0 0  4 0",
        "drf 0 2   -10e-1600 0 4.0e-1599",
        "! x^2 - 1/4\nDegree=2;\nMonomial;\nReal;\nRational;\nSparse;\n\n2 1\n0 -1/4",
        " degree=   2 ;\nCOMPLEX;\n\nreal; ! the later wins\n-0.25 0 1",
        "Degree=2;\n-0.25 0  0 0  1 0",
        "Degree=2; Monomial; Real; Integer;\n-2/8 0 1",
        "Degree=+2;\nReal; Integer\nInteger; 1 5\n-1 0 4",
        "Degree=2; Real;\nInteger;\nComplex;\n-1 0  0 0  4 0",
        "Degree=2; Sparse;\nReal;\n-1 0 4",
        "Degree=2; Real; -1 0 4",
        "drf 0 2  -1@2 0 4@+2",
        "Chebyshev;\nDegree=2;\nReal;\nRational;\n1/4 0 1/2",
    ];
    for text in texts {
        assert_reads(text, None, &[-1, 0, 4]);
        assert_reads(text, DOWN, &[-1, 0, 4]);
    }
    assert_eq!(read(texts[0], None).warnings, [""; 0]);
    assert_warns(texts[2], None, "inexact");
    assert_warns("Degree=1;\nReal;\nPrecision=20;\n1 2", None, "inexact");
    assert_warns(texts[4], None, "ignored");
    assert_warns(texts[5], None, "leading coefficient");
    assert_warns(texts[11], None, "only the first");
    assert_warns("sri 0 2 3  2 1  0 -2", None, "3 terms");
}

#[test]
fn the_chebyshev_basis_follows_its_recurrence() {
    let (mut previous, mut current) = ("x".to_owned(), "1".to_owned());
    let (mut sum, mut weights) = ("0".to_owned(), String::new());
    for k in 0..12 {
        sum += &format!(" + ({k} - 9/2)*({current})");
        weights += &format!(" {}/2", 2 * k - 9);
        (current, previous) = (format!("2x*({current}) - ({previous})"), current);
    }
    let file = format!("Degree=11;\nChebyshev;\nReal;\nRational;\n{weights}");
    assert_eq!(monic(&read(&file, None)), monic(&read(&sum, None)));
}

#[test]
fn mpsolve_refusals() {
    let cases = [
        ("sci 0 2 2  2 1 0  0 0 1", "complex"),
        ("Degree=1;\nInteger;\n1 2 3 4", "complex"),
        ("Secular;\nReal;\nDegree=1;\n1 2", "secular"),
        ("uri 0 31", "user-defined"),
    ];
    assert_refused(ErrorKind::Unsupported, None, &cases);
    let cases = [
        ("dri 0 2  -1 0", "ends before"),
        ("Degree=2;\n-1 0 4", "Real;"),
        ("sri 0 2 2  2 1  2 1", "twice"),
        ("sri 0 2 2  3 1  0 1", "above"),
        ("dri 0 1  1.5 1", "declared type"),
        ("drq 0 1  1/2 1 1 1", "declared type"),
        ("dri 0 x", "degree"),
        ("dri 0 1  1@2 1", "declared type"),
        ("Degree=2;\nReal;\nInteger; 1 5\n-2", "ends before"),
        ("Real;\n1 2", "Degree"),
        ("Degree=1;\nQuick;\n1 2", "Quick"),
    ];
    assert_refused(ErrorKind::Syntax, None, &cases);
    assert_refused(ErrorKind::Undefined, None, &[("drq 0 1  1 0  1 1", "zero")]);
    let cases = [
        ("Degree=1; Chebyshev; Sparse;\nReal;\n1 2", "one option"),
        ("Degree=1; Real;\n1 0 2 0", "one option"),
        ("drf 0 1  1,5 2", "decimal comma"),
    ];
    assert_refused(ErrorKind::Ambiguous, None, &cases);
}

#[test]
fn msolve() {
    assert_reads("x\n0\n3*x^5-2/3*x^2+x-7", None, &[-21, 3, -2, 0, 0, 9]);
    assert_reads("e\r\n0\r\n\r\n1\r\n2*e^2\r\n-e,\r\n", None, &[0, -1, 12]);
    assert_reads("x\n0\n0.5*x-2", None, &[-4, 1]);
    let cases = [
        ("x,y\n0\nx*y-1", "several variables"),
        ("x\n0\nx*y-1", "several variables"),
        ("x\n65521\nx^2-2", "finite field"),
        ("x\n0\nx^2-1,\nx-1", "common roots"),
    ];
    assert_refused(ErrorKind::Unsupported, None, &cases);
    assert_eq!(parse("x\n0\nx^2\n  +*x", None).unwrap_err().position(), Some((4, 4)));
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut all = vec![text.as_bytes().to_vec(), marked.as_bytes().to_vec()];
    for text in [text, &marked] {
        all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    all
}

fn lines(bytes: &[u8]) -> Vec<String> {
    decode_stream(bytes).collect::<io::Result<_>>().unwrap()
}

#[test]
fn every_encoding_gives_the_same_text() {
    // U+010A has a line feed among its UTF-16 bytes.
    let text = "−Ċ² + 2\r\n\r\nx\ry\n\nz";
    for bytes in encodings(text) {
        assert_eq!(decode(&bytes).unwrap(), text);
        assert_eq!(lines(&bytes), ["−Ċ² + 2", "", "x", "y", "", "z"]);
    }
    for bytes in encodings("\n7\n") {
        assert_eq!(lines(&bytes), ["", "7"]);
    }
    let windows = b"x\xb2\xa0\x96 2\r\n";
    assert_reads(&decode(windows).unwrap(), None, &[-2, 0, 1]);
    assert_eq!(lines(windows), ["x²\u{a0}– 2"]);
    assert_eq!(lines(b""), [""; 0]);
}

#[test]
fn what_is_not_text_is_refused() {
    for bytes in [&b"PK\x03\x04"[..], b"\xff\xfe\0\0x\0\0\0", b"\xff\xfex", b"x\0\0\0"] {
        assert_eq!(decode(bytes).unwrap_err().kind(), ErrorKind::Encoding);
    }
    let mut stream = decode_stream(&b"PK\x03\x04\nx\n"[..]);
    assert_eq!(stream.next().unwrap().unwrap_err().kind(), io::ErrorKind::InvalidData);
    assert!(stream.next().is_none());
    assert!(parse(&lines(b"\xff\xfex\0y")[0], None).is_err());
}

#[test]
fn a_stream_yields_a_line_without_waiting_for_the_next() {
    struct NotYet;
    impl Read for NotYet {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }
    for bytes in encodings("x\n").into_iter().chain(encodings("x\r")) {
        assert_eq!(decode_stream(bytes.chain(NotYet)).next().unwrap().unwrap(), "x");
    }
}
