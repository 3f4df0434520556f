//! `roots --certificate` and `check`, as a script sees them.

use std::process::Command;

use serde_json::Value;

/// The exit status, and all that was printed.
fn run(arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_aqir")).args(arguments).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

fn scratch(name: &str) -> String {
    let path = format!("{}/{name}.json", env!("CARGO_TARGET_TMPDIR"));
    drop(std::fs::remove_file(&path));
    path
}

#[test]
fn the_certificate_has_the_printed_answer() {
    let path = scratch("printed");
    for extra in [&["--digits", "50"][..], &["--bits", "3"], &["--first", "--range", "0", "9"]] {
        let plain = [&["roots", "(x^2 - 2) * (x - 3)^2", "--json"], extra].concat();
        let printed = run(&[&plain[..], &["--certificate", &path]].concat());
        assert_eq!(printed, run(&plain));
        let roots = |text: &str| {
            let file: Value = serde_json::from_str(text).unwrap();
            let root =
                |root: &Value| ["low", "high", "multiplicity"].map(|name| root[name].clone());
            file["roots"].as_array().unwrap().iter().map(root).collect::<Vec<_>>()
        };
        assert_eq!(roots(&printed.1), roots(&std::fs::read_to_string(&path).unwrap()));
        let (status, words) = run(&["check", &path]);
        assert!(status == 0 && words.contains("x^4 - 6*x^3 + 7*x^2 + 12*x - 18"), "{words}");
    }
}

#[test]
fn each_failure_has_its_status() {
    let path = scratch("failures");
    let assert_fails = |arguments: &[&str], status, cause| {
        let found = run(arguments);
        assert!(found.0 == status && found.1.contains(cause), "{arguments:?}: {found:?}");
    };
    assert_fails(&["roots", "x - pi", "--certificate", &path], 2, "rational coefficients");
    assert_fails(&["roots", "--batch", "--certificate", &path], 2, "cannot be used with");
    assert_fails(&["roots", "x", "--certificate", &format!("{path}/a")], 1, "cannot write");
    assert_fails(&["check", &path], 2, "cannot read");
    assert_eq!(run(&["roots", "x^2 - 2", "--certificate", &path]).0, 0);
    assert_fails(&["check", &path, "--max-steps", "9"], 3, "raise --max-steps");
    let file = std::fs::read_to_string(&path).unwrap();
    std::fs::write(&path, file.replace("\"-2\"", "\"-3\"")).unwrap();
    assert_fails(&["check", &path], 4, "no sign changes across roots[0]");
    std::fs::write(&path, &file[..50]).unwrap();
    assert_fails(&["check", &path], 2, "not a certificate");
}
