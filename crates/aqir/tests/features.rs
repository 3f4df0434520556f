//! The optional integrations.

mod common;

#[cfg(feature = "serde")]
mod stored {
    use aqir::{Accuracy, Polynomial, Root};

    use crate::common::{largest, number, polynomial};

    #[test]
    fn version_1_opens() {
        let root = r#"{"version":1,"coefficients":["-2","0","1"],"low":"5/4","high":"3/2","multiplicity":2}"#;
        let root: Root = serde_json::from_str(root).unwrap();
        assert_eq!((root.to_f64().unwrap(), root.multiplicity()), (std::f64::consts::SQRT_2, 2));
        let f = r#"{"version":1,"factors":[[["-3","0","1"],3]],"scale":[["-2",-1]]}"#;
        let (low, high) =
            root.value_of(&serde_json::from_str(f).unwrap(), Accuracy::Absolute(9)).unwrap();
        assert!(low <= number("1/2") && number("1/2") <= high);
    }

    #[test]
    fn a_round_trip_keeps_value_and_refinement() {
        for text in ["(x^3 - 2)^2", "3*x - 1", "x"] {
            let root = largest(text);
            root.refine(Accuracy::Absolute(1000)).unwrap();
            let back: Root = serde_json::from_str(&serde_json::to_string(&root).unwrap()).unwrap();
            assert!(
                root.interval().0 <= back.interval().0 && back.interval().1 <= root.interval().1
            );
            assert_eq!(back.multiplicity(), root.multiplicity());
        }
        for text in ["-(x/2 - 1)^3*(x^2 + 1)/7", "0", "5"] {
            let stored = serde_json::to_string(&polynomial(text)).unwrap();
            let back: Polynomial = serde_json::from_str(&stored).unwrap();
            let value = |f| largest("x^2 - 2").value_of(f, Accuracy::Absolute(50)).unwrap();
            assert_eq!(value(&back), value(&polynomial(text)));
        }
    }

    #[test]
    fn what_is_not_a_root_is_refused() {
        for (version, low, word) in [(1, "-2", "2 roots"), (1, "1/0", "damaged"), (2, "1", "newer")]
        {
            let text = format!(
                r#"{{"version":{version},"coefficients":["-2","0","1"],"low":"{low}","high":"2","multiplicity":1}}"#
            );
            assert!(serde_json::from_str::<Root>(&text).unwrap_err().to_string().contains(word));
        }
        assert!(
            serde_json::to_string(&largest("x - pi")).unwrap_err().to_string().contains("rational")
        );
    }
}

#[test]
#[cfg(feature = "rug")]
fn rug_numbers_go_in_and_come_out() {
    use rug::{Float, Integer, Rational};
    let big = -(Integer::from(3) << 200u32) - 1u8;
    let root = aqir::Polynomial::from_ascending([big.clone(), Integer::from(-7)])
        .unwrap()
        .roots()
        .unwrap()
        .remove(0);
    let exact = Rational::from((big, 7));
    assert_eq!(root.interval_as::<Rational>().0, exact);
    assert!(root.compare_to(exact).unwrap().is_eq());
    assert!(common::largest("8*x + 3").compare_to(Float::with_val(90, -0.375)).unwrap().is_eq());
    assert!(root.compare_to(Float::with_val(9, f64::NAN)).is_err());
}

#[test]
#[cfg(feature = "num-bigint")]
fn num_bigint_numbers_go_in_and_come_out() {
    use num_bigint::{BigInt, BigUint};
    let big: BigInt = -(BigInt::from(3) << 200u32) - 1;
    let root = aqir::Polynomial::from_ascending([big.clone(), (-128).into()])
        .unwrap()
        .roots()
        .unwrap()
        .remove(0);
    assert_eq!(root.interval_as::<(BigInt, BigInt)>().0, (big, 128.into()));
    assert!(common::largest("x - 255").compare_to(BigUint::from(255u8)).unwrap().is_eq());
}

#[test]
#[cfg(feature = "num-rational")]
fn num_rational_numbers_go_in_and_come_out() {
    use num_rational::BigRational;
    let value = BigRational::new((-22).into(), 7.into());
    let root =
        aqir::Polynomial::from_ascending([-value.clone(), BigRational::from_integer(1.into())])
            .unwrap();
    assert_eq!(root.roots().unwrap()[0].interval_as::<BigRational>().1, value);
}

#[test]
fn a_missing_backend_says_how_to_build_it() {
    for &backend in aqir::Backend::ALL {
        match common::polynomial("x").roots_with(&aqir::Options::new().backend(backend)) {
            Ok(roots) => assert!(backend.is_available() && roots.len() == 1),
            Err(error) => assert!(error.to_string().contains(&format!("--features {backend}"))),
        }
    }
}
