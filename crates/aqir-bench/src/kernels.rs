//! Products and evaluations.

use aqir_core::{Coefficients, Dyadic, IntervalBackend, Limits, Solver, Strategy, UBig};

use crate::families::{self, Result};
use crate::measure::{AUTO, Isolated, milliseconds, seconds};

pub(crate) fn multiply() -> Result<()> {
    println!("| words | dashu µs | whole µs | upper half µs |\n|--:|--:|--:|--:|");
    let mut random = fastrand::Rng::with_seed(1);
    for length in [8, 12, 16, 20, 32, 64, 100, 157, 250, 380, 500, 700, 1000, 2000, 15_625, 156_250]
    {
        let mut draw =
            || UBig::from_words(&(0..length).map(|_| random.u64(1..)).collect::<Vec<_>>());
        // The pairs take turns, so that no kernel can reuse its work on a factor.
        let pairs = [(draw(), draw()), (draw(), draw())];
        let mut turns = pairs.iter().cycle();
        let mut time = |work: &mut dyn FnMut(&UBig, &UBig) -> UBig| {
            seconds(|| Ok(turns.next().map(|(a, b)| work(a, b))))
        };
        let mut sum = vec![0; length];
        let times = [
            time(&mut |a, b| a * b)?,
            time(&mut aqir_words::unsigned_product)?,
            time(&mut |a, b| {
                let shift = -(length as isize);
                aqir_words::add_product(&mut sum, a.as_words(), b.as_words(), shift, false);
                sum[0].into()
            })?,
        ];
        println!("| {length} | {} |", times.map(|time| milliseconds(1000.0 * time)).join(" | "));
    }
    Ok(())
}

pub(crate) fn evaluate(cases: &[String]) -> Result<()> {
    println!(
        "| case | backend | ms to refine a root | ms to evaluate | ratio |\n|---|---|--:|--:|--:|"
    );
    for case in cases {
        let (isolated, bits) =
            (Isolated::new(&families::coefficients(case)?)?, families::bits(case)?);
        compare(case, &AUTO, &isolated, bits)?;
        #[cfg(feature = "mpfr")]
        compare(
            case,
            &aqir_core::Fallback(aqir_f64::HardwareFloat, aqir_mpfr::Mpfr),
            &isolated,
            bits,
        )?;
    }
    Ok(())
}

/// The evaluation is at each root, with the precision that places it to `bits` bits. Roots that
/// are only mirrored do not count.
fn compare<B: IntervalBackend>(
    case: &str,
    backend: &B,
    isolated: &Isolated,
    bits: i64,
) -> Result<()> {
    let limits = Limits::default();
    // The default backend also gets the routes that work outside it, as it does in `aqir`.
    let (solver, is_default) =
        (Solver::new(backend, &limits), backend.describe(bits).name == "dyadic");
    let solver = if is_default { solver.with_routes(aqir_core::Routes::ALL) } else { solver };
    let values = isolated.f.to_integers().ok_or("the coefficients are not integers")?;
    let f = Coefficients::new(values.into_iter().map(|value| Dyadic::from(value).into()));
    let mut points = Vec::new();
    for bracket in isolated.refined(&solver, Strategy::Tuned, bits)? {
        if f.stride() % 2 == 1 || bracket.low().sign().is_gt() {
            let x = bracket.low().clone();
            let slope =
                backend.evaluate(&f, &x, bits, Some(bits), &limits)?.slope.ok_or("no slope")?;
            points.push((x, 2 * bits - slope.accuracy()));
        }
    }
    let count = points.len() as f64;
    let refinement = seconds(|| isolated.refined(&solver, Strategy::Tuned, bits))? / count;
    let evaluate_all = || {
        points
            .iter()
            .try_for_each(|(x, bits)| backend.evaluate(&f, x, *bits, None, &limits).map(drop))
    };
    let evaluation = seconds(|| Ok(evaluate_all()?))? / count;
    let [refine_ms, evaluate_ms] = [refinement, evaluation].map(milliseconds);
    println!(
        "| {case} | {} | {refine_ms} | {evaluate_ms} | {:.2} |",
        backend.describe(bits).name,
        refinement / evaluation
    );
    Ok(())
}
