//! What simplifies, what must not, and how it prints.

use aqir_core::{Error, IBig, Limits, RBig};
use aqir_real::Real;

fn n(value: i64) -> Real {
    value.into()
}

fn q(above: i64, below: i64) -> Real {
    n(above) / n(below)
}

#[test]
fn exact_values_stay_exact() {
    let (pi, e, root) = (Real::pi(), Real::e(), n(2).sqrt());
    let big = Real::from(IBig::from(12345).pow(700));
    let cases = [
        (n(4).sqrt(), n(2)),
        (n(0).sqrt(), n(0)),
        (n(8).pow(&q(1, 3)), n(2)),
        (q(8, 27).pow(&q(-2, 3)), q(9, 4)),
        (big.powi(7).pow(&q(1, 7)), big.clone()),
        (n(-2).powi(-3), q(-1, 8)),
        (n(-1).pow(&(&big * n(2))), n(1)),
        (n(0).powi(0), n(1)),
        (n(0).exp(), n(1)),
        (n(1).ln(), n(0)),
        (e.powi(3).ln(), n(3)),
        (n(3).ln().exp(), n(3)),
        (n(0).sin(), n(0)),
        (n(0).cos(), n(1)),
        (n(0).atan(), n(0)),
        (pi.cos(), n(-1)),
        ((&pi * q(-1, 6)).sin(), q(-1, 2)),
        ((&pi * q(3, 4)).tan(), n(-1)),
        (n(1).atan() * n(4) / &pi, n(1)),
        (n(0) * &pi, n(0)),
        (&pi - &pi, n(0)),
        (&pi + n(1) - &pi, n(1)),
        ((&pi + &e) - (&pi + &e), n(0)),
        (&pi * &pi - pi.powi(2), n(0)),
        (root.powi(2), n(2)),
        (&root * &root, n(2)),
        (root.powi(3) - n(2) * &root, n(0)),
        (n(2) / &root - &root, n(0)),
        ((n(3) * pi.sqrt()).powi(2) / &pi, n(9)),
    ];
    for (value, expected) in cases {
        assert_eq!(value.as_rational(), expected.as_rational(), "{value:?} for {expected:?}");
    }
    assert_eq!((big.powi(7) + n(1)).pow(&q(1, 7)).as_rational(), None);
    assert_eq!(n(9).pow(&n(9).powi(9)).as_rational(), None::<&RBig>);
}

#[test]
fn simplifying_hides_no_undefined_part() {
    let negative = n(1) - Real::pi();
    let undefined = [
        q(1, 0),
        n(0).ln(),
        n(-1).ln(),
        n(-1).sqrt(),
        n(-8).pow(&q(1, 3)),
        n(-2).pow(&Real::pi()),
        n(0).pow(&negative),
        negative.sqrt(),
        (Real::pi() / n(2)).tan(),
    ];
    for bad in undefined {
        let uses = [
            bad.clone(),
            n(0) * &bad,
            &bad - &bad,
            &bad / &bad,
            &bad * &bad,
            bad.powi(0),
            bad.powi(2),
            bad.powi(-1).powi(-1),
            n(1).pow(&bad),
            bad.exp().ln(),
            n(1) + &bad - &bad,
        ];
        for value in uses {
            let result = value.enclose(10, &Limits::default());
            assert!(matches!(result, Err(Error::Invalid(_))), "{value:?} gave {result:?}");
        }
    }
}

#[test]
fn display_reads_back_as_the_same_number() {
    let pi = Real::pi();
    let cases = [
        (n(2) * n(2).sqrt() - q(1, 3), "2*sqrt(2) - 1/3"),
        (-(&pi + Real::e()), "-(pi + e)"),
        (n(1) - (&pi - n(3)) * q(1, 2), "1 - 1/2*(pi - 3)"),
        ((n(1) - &pi).powi(2), "(1 - pi)^2"),
        (n(1).sin() / (&pi + n(1)), "sin(1)/(pi + 1)"),
        (q(2, 3).pow(&-&pi), "(2/3)^(-pi)"),
    ];
    for (value, text) in cases {
        assert_eq!(value.to_string(), text);
    }
    assert_eq!(format!("{:#.6}", &pi + n(10).powi(1000)), "pi + …");
}
