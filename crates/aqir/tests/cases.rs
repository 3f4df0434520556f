//! Polynomials that other solvers got wrong, on every backend of the build and by every strategy.

mod common;

use aqir::{Backend, Options};
use common::{STRATEGIES, number, polynomial};
use serde_json::Value;

fn check_all(backend: Backend) {
    let cases: Vec<Value> = serde_json::from_str(include_str!("data/cases.json")).unwrap();
    assert_eq!(cases.len(), 56);
    for (case, strategy) in
        cases.iter().flat_map(|case| STRATEGIES.map(|strategy| (case, strategy)))
    {
        let mut options = Options::new().digits(40).backend(backend).strategy(strategy);
        if let Some([low, high]) = case["range"].as_array().map(Vec::as_slice) {
            options = options.range(low.as_str().unwrap(), high.as_str().unwrap());
        }
        let polynomial = polynomial(case["input"].as_str().unwrap());
        let roots = polynomial.roots_with(&options).unwrap();
        let found = roots
            .iter()
            .map(|root| (number(&root.to_decimal(40).unwrap()), root.multiplicity() as u64));
        let listed = case["roots"].as_array().unwrap().iter();
        let listed = listed.map(|root| {
            (number(root["value"].as_str().unwrap()), root["multiplicity"].as_u64().unwrap())
        });
        assert_eq!(
            found.collect::<Vec<_>>(),
            listed.collect::<Vec<_>>(),
            "{} by {strategy:?}",
            case["name"]
        );
        assert_eq!(polynomial.count_roots(&options).unwrap(), roots.len(), "{}", case["name"]);
    }
}

#[test]
fn on_auto() {
    check_all(Backend::Auto);
}

#[test]
#[cfg(feature = "f64")]
fn on_f64() {
    check_all(Backend::F64);
}

#[test]
#[cfg(feature = "dyadic")]
fn on_dyadic() {
    check_all(Backend::Dyadic);
}

#[test]
#[cfg(feature = "mpfr")]
fn on_mpfr() {
    check_all(Backend::Mpfr);
}

#[test]
#[cfg(all(
    feature = "inari",
    any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma"))
))]
fn on_inari() {
    check_all(Backend::Inari);
}
