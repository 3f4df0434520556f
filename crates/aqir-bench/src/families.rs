//! The polynomials of `scripts/families.py`, so that every benchmark uses the same ones.

use std::process::Command;

use aqir::IBig;

pub(crate) type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !output.status.success() || output.stdout.is_empty() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn script(arguments: &str) -> Result<String> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/families.py");
    output(Command::new("python3").arg(path).args(arguments.split(' ')))
}

fn integers(text: &str) -> Result<Vec<IBig>> {
    Ok(text.split_whitespace().map(str::parse).collect::<std::result::Result<_, _>>()?)
}

/// The coefficients of a case, or of a family with its arguments, such as `dense 100 20 1`.
pub(crate) fn coefficients(name: &str) -> Result<Vec<IBig>> {
    integers(&script(name)?)
}

/// The resultant of two random curves with these total degrees and 10-bit coefficients. It comes
/// from PARI/GP, because the script's method is too slow for the paper's sizes.
pub(crate) fn resultant([first, second]: [usize; 2], seed: usize) -> Result<Vec<IBig>> {
    let program = format!(
        "setrand({seed}); curve = (n -> sum(i = 0, n, sum(j = 0, n - i, (random(1024) - 512) * x^i * y^j))); \
         foreach(Vecrev(polresultant(curve({first}), curve({second}), y)), a, print(a))"
    );
    integers(&output(Command::new("sh").args(["-c", "echo \"$0\" | gp -q -f -s 1G", &program]))?)
}

/// The accuracy `L` of a case.
pub(crate) fn bits(case: &str) -> Result<i64> {
    let list = script("--list")?;
    let bits = list.lines().find_map(|line| line.strip_prefix(case)?.strip_prefix(' '));
    Ok(bits.ok_or(format!("there is no case {case}"))?.parse()?)
}
