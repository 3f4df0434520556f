//! The polynomials of the float race.

use std::path::Path;

use crate::families::Result;

const RANDOM_DEGREES: [usize; 7] = [2, 3, 4, 5, 6, 9, 16];
const RANDOM_COUNT: usize = 3000;

pub(super) struct Case {
    /// The constant term is first.
    pub(super) coefficients: Vec<f64>,
    pub(super) range: [f64; 2],
    /// The range with Cauchy's bound for an infinite end, which poly-cool needs.
    pub(super) finite_range: [f64; 2],
}

impl Case {
    fn new(coefficients: Vec<f64>, range: [f64; 2]) -> Self {
        let lead = coefficients.iter().rposition(|&a| a != 0.0).unwrap_or(0);
        let largest = coefficients[..lead].iter().fold(0.0, |largest, a| a.abs().max(largest));
        let bound = 1.0 + largest / coefficients[lead].abs();
        let finite_range = range.map(|end| if end.is_finite() { end } else { bound.copysign(end) });
        Self { coefficients, range, finite_range }
    }
}

pub(super) struct Set {
    pub(super) name: String,
    pub(super) cases: Vec<Case>,
    /// The Bernstein coefficients that the cases were converted from, if they were.
    pub(super) bernstein: Vec<Vec<f64>>,
}

pub(super) fn random() -> Vec<Set> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut sets = Vec::new();
    for degree in RANDOM_DEGREES {
        let lists: Vec<Vec<f64>> = (0..RANDOM_COUNT)
            .map(|_| (0..=degree).map(|_| 2.0 * rng.f64() - 1.0).collect())
            .collect();
        let line = [f64::NEG_INFINITY, f64::INFINITY];
        let cases = lists.iter().map(|list| Case::new(list.clone(), line)).collect();
        sets.push(Set {
            name: format!("degree {degree}, whole line"),
            cases,
            bernstein: Vec::new(),
        });
        let cases =
            lists.iter().map(|list| Case::new(to_powers(list.clone()), [0.0, 1.0])).collect();
        sets.push(Set { name: format!("degree {degree}, [0, 1]"), cases, bernstein: lists });
    }
    sets
}

/// Converts Bernstein coefficients, with rounding.
fn to_powers(mut terms: Vec<f64>) -> Vec<f64> {
    let (count, mut binomial) = (terms.len(), 1.0);
    for k in 0..count {
        for i in (k + 1..count).rev() {
            terms[i] -= terms[i - 1];
        }
        terms[k] *= binomial;
        binomial = binomial * (count - 1 - k) as f64 / (k + 1) as f64;
    }
    terms
}

/// Reads each `.txt` file in `directory`, and checks aqir against the roots that it lists.
pub(super) fn read(directory: &Path) -> Result<Vec<Set>> {
    let about = |path: &Path, cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
    let mut sets = Vec::new();
    for entry in std::fs::read_dir(directory).map_err(|cause| about(directory, &cause))? {
        let path = entry?.path();
        if path.extension().is_none_or(|extension| extension != "txt") {
            continue;
        }
        let text = std::fs::read_to_string(&path).map_err(|cause| about(&path, &cause))?;
        let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        let cases: Vec<Case> = lines
            .map(|(number, line)| {
                read_case(line).map_err(|cause| about(&path, &format!("line {number}: {cause}")))
            })
            .collect::<std::result::Result<_, _>>()?;
        if cases.is_empty() {
            return Err(about(&path, &"it has no polynomials").into());
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        sets.push(Set { name, cases, bernstein: Vec::new() });
    }
    if sets.is_empty() {
        return Err(about(directory, &"it has no .txt files").into());
    }
    sets.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(sets)
}

fn read_case(line: &str) -> Result<Case> {
    let [coefficients, range, listed] = line.split('|').collect::<Vec<_>>()[..] else {
        return Err("expected `coefficients | low high | value*multiplicity ...`".into());
    };
    let numbers = |text: &str| -> Result<Vec<f64>> {
        text.split_whitespace().map(|word| Ok(word.parse()?)).collect()
    };
    let coefficients = numbers(coefficients)?;
    let [low, high] = numbers(range)?[..] else { return Err("a range has two ends".into()) };
    let root = |word: &str| -> Result<(f64, usize)> {
        let (value, multiplicity) = word.split_once('*').ok_or("a root is `value*multiplicity`")?;
        Ok((value.parse()?, multiplicity.parse()?))
    };
    let listed = listed.split_whitespace().map(root).collect::<Result<Vec<_>>>()?;
    let found = aqir::float::roots_ascending(&coefficients, low..=high)?;
    if !found.iter().map(|root| (root.value(), root.multiplicity())).eq(listed) {
        return Err(format!("the roots are not those listed, but {found:?}").into());
    }
    Ok(Case::new(coefficients, [low, high]))
}
