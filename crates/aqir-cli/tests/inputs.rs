//! Inputs of the kinds that people bring. PARI/GP computed their roots, to 40 digits.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

fn solve(case: &Value) -> Output {
    let arguments = case["args"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_aqir"));
    command.args(["roots", "--json", "--digits", "40"]).args(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(case["input"].as_str().unwrap().as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

/// Each root's value, from the field `key`, and its multiplicity.
fn roots(object: &Value, key: &str) -> Vec<(aqir::RBig, Option<u64>)> {
    let value = |root: &Value| aqir_parse::parse_number(root[key].as_str().unwrap()).unwrap();
    let roots = object["roots"].as_array().unwrap();
    roots.iter().map(|root| (value(root), root["multiplicity"].as_u64())).collect()
}

#[test]
fn each_input_gives_its_roots_or_is_refused() {
    let all: Vec<Value> = serde_json::from_str(include_str!("data/inputs.json")).unwrap();
    assert!(all.len() > 50);
    for case in &all {
        let (name, output) = (&case["name"], solve(case));
        let errors = String::from_utf8_lossy(&output.stderr);
        if case["refused"] == true || case["may_be_refused"] == true && !output.status.success() {
            assert_eq!(output.status.code(), Some(2), "{name}: {errors}");
            continue;
        }
        assert!(output.status.success(), "{name}: {errors}");
        if case["warned"] == true {
            assert!(errors.starts_with("warning: "), "{name}: {errors}");
            continue;
        }
        let answer = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(roots(&answer, "decimal"), roots(case, "value"), "{name}");
    }
}
