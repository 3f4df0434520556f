//! Every route in the tables is held to exact arithmetic.

mod routed;

use aqir::observe::Route;
use aqir_conformance::laws::routes::routes_are_exact;
use aqir_conformance::{Config, Failure};

#[test]
fn every_route_is_exact_when_forced_and_needless_when_off() -> Result<(), Failure> {
    routes_are_exact(&Config::from_env(), routed::solve).map(|report| println!("{report}"))
}

#[test]
fn the_law_notices_a_lost_root() {
    let lossy = |task| routed::solve(task).map(|roots| roots.into_iter().skip(1).collect());
    let failure = routes_are_exact(&Config::default(), lossy).unwrap_err();
    assert!(failure.to_string().contains("the number of roots is wrong"), "{failure}");
}

#[test]
fn the_tables_and_the_manual_list_the_same_routes() {
    let read =
        |path: &str| std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR")));
    let rows = |text: &str| -> Vec<String> {
        let lines = text.lines().map(|line| line.trim_start_matches("//! "));
        let is_route = |line: &&str| {
            Route::ALL.iter().any(|route| line.starts_with(&format!("| `{}` |", route.name())))
        };
        let mut rows: Vec<_> = lines.filter(is_route).map(String::from).collect();
        rows.sort();
        rows
    };
    let code = read("src/routes.rs").unwrap() + &read("../aqir-core/src/routes.rs").unwrap();
    assert_eq!(rows(&code).len(), Route::ALL.len());
    assert_eq!(rows(&code), rows(&read("../../docs/architecture.md").unwrap()));
}
