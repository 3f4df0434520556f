//! The experiments of the paper's section 6: refinement alone, from the same isolating intervals.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use aqir_conformance::Eqir;
use aqir_core::{Event, IBig, IntervalBackend, Limits, Solver, StepKind, Strategy};
use aqir_dyadic::FixedPoint;

use crate::families::{self, Result};
use crate::measure::{AUTO, Isolated};

const INSTANCES: usize = 5;
const BITS: i64 = 10_000;
const QUICK_ROWS: usize = 2;

/// All for one root.
#[derive(Clone, Copy)]
struct Cell {
    seconds: f64,
    normalization: f64,
    bisections: f64,
}

struct Row {
    size: usize,
    bits: i64,
    build: Box<dyn Fn(usize) -> Result<Vec<IBig>>>,
}

type Method = (&'static str, fn(&Isolated, i64) -> Result<Cell>);

/// EQIR treats each root by itself, so one root an instance gives its time per root.
fn eqir(isolated: &Isolated, bits: i64) -> Result<Cell> {
    let (values, bracket) =
        (isolated.f.to_integers().ok_or("not integers")?, &isolated.brackets[0]);
    let start = Instant::now();
    let mut root = Eqir::new(&values, &bracket.low().to_rational(), &bracket.high().to_rational())
        .ok_or("no sign change")?;
    root.refine(bits);
    Ok(Cell {
        seconds: start.elapsed().as_secs_f64(),
        normalization: 0.0,
        bisections: root.bisections() as f64,
    })
}

fn aqir<B: IntervalBackend>(
    backend: &B,
    strategy: Strategy,
    isolated: &Isolated,
    bits: i64,
) -> Result<Cell> {
    let counts =
        [StepKind::Normalization, StepKind::Bisection].map(|kind| (kind, AtomicUsize::new(0)));
    let observer = |event: &Event<'_>| {
        for (_, count) in counts
            .iter()
            .filter(|(kind, _)| matches!(event, Event::Step(step) if step.kind == *kind))
        {
            count.fetch_add(1, Ordering::Relaxed);
        }
    };
    let start = Instant::now();
    isolated.refined(
        &Solver::new(backend, &Limits::default()).with_observer(&observer),
        strategy,
        bits,
    )?;
    let (seconds, roots) = (start.elapsed().as_secs_f64(), isolated.brackets.len() as f64);
    let [normalization, bisections] = counts.map(|(_, count)| count.into_inner() as f64 / roots);
    Ok(Cell { seconds: seconds / roots, normalization, bisections })
}

fn dense(size: usize, [degree, width]: [usize; 2], bits: i64) -> Row {
    Row {
        size,
        bits,
        build: Box::new(move |seed| {
            families::coefficients(&format!("dense {degree} {width} {seed}"))
        }),
    }
}

fn tables() -> [(&'static str, Vec<Row>); 4] {
    let resultant = |degrees: [usize; 2]| Row {
        size: degrees[0] * degrees[1],
        bits: BITS,
        build: Box::new(move |seed| families::resultant(degrees, seed)),
    };
    [
        ("degree", (0..6).map(|k| dense(50 << k, [50 << k, 20], BITS)).collect()),
        (
            "resultants",
            [[10, 5], [10, 10], [20, 10], [20, 20], [40, 20], [40, 40]].map(resultant).into(),
        ),
        ("precision", (0..7).map(|k| dense(2000 << k, [100, 20], 2000 << k)).collect()),
        // The paper's text also reports on 128,000 bits.
        (
            "coefficients",
            (0..8)
                .map(|k| 40 << k)
                .chain([128_000])
                .map(|width| dense(width, [100, width], BITS))
                .collect(),
        ),
    ]
}

/// The first instances that have a real root.
fn instances(row: &Row) -> Result<Vec<Isolated>> {
    let all = (1..).map(|seed| Isolated::new(&(row.build)(seed)?));
    all.filter(|isolated| !isolated.as_ref().is_ok_and(|isolated| isolated.brackets.is_empty()))
        .take(INSTANCES)
        .collect()
}

fn median(cells: &[Cell], field: impl Fn(&Cell) -> f64) -> f64 {
    let mut values: Vec<f64> = cells.iter().map(field).collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub(crate) fn run(quick: bool, cap: f64) -> Result<()> {
    let methods: &[Method] = &[
        ("eqir", eqir),
        ("paper", |isolated, bits| aqir(&FixedPoint::new(), Strategy::Paper, isolated, bits)),
        ("tuned", |isolated, bits| aqir(&AUTO, Strategy::Tuned, isolated, bits)),
        #[cfg(feature = "mpfr")]
        ("paper-mpfr", |isolated, bits| aqir(&aqir_mpfr::Mpfr, Strategy::Paper, isolated, bits)),
    ];
    println!("table,size,method,seconds,normalization,bisections");
    for (table, rows) in tables() {
        let mut last = vec![0.0; methods.len()];
        for row in rows.iter().take(if quick { QUICK_ROWS } else { usize::MAX }) {
            let instances = instances(row)?;
            for ((name, method), last) in methods.iter().zip(&mut last) {
                // Only the table of coefficients compares backends, and it is never capped.
                if *name == "paper-mpfr" && table != "coefficients" {
                    continue;
                } else if *last > cap && table != "coefficients" {
                    println!("{table},{},{name},capped,,", row.size);
                    continue;
                }
                let cells = instances
                    .iter()
                    .map(|isolated| method(isolated, row.bits))
                    .collect::<Result<Vec<_>>>()?;
                *last = median(&cells, |cell| cell.seconds);
                let [normalization, bisections] = [
                    median(&cells, |cell| cell.normalization),
                    median(&cells, |cell| cell.bisections),
                ];
                println!(
                    "{table},{},{name},{last:.3e},{normalization:.1},{bisections:.1}",
                    row.size
                );
            }
        }
    }
    Ok(())
}
