//! Whole solves, and how their time grows.

use aqir::{IBig, Options, Polynomial, Root, Strategy};
use aqir_exact::multiply;

use crate::families::{self, Result};
use crate::measure::{Isolated, milliseconds, seconds};

fn solve(coefficients: &[IBig], bits: i64, threads: usize) -> Result<Vec<Root>> {
    Ok(Polynomial::from_ascending(coefficients)?
        .roots_with(&Options::new().bits(bits).threads(threads))?)
}

pub(crate) fn time(cases: &[String]) -> Result<()> {
    println!(
        "| case | ms on one thread | ms on all | speed-up | ms to print |\n|---|--:|--:|--:|--:|"
    );
    for case in cases {
        let (coefficients, bits) = (families::coefficients(case)?, families::bits(case)?);
        let (alone, together) = (
            seconds(|| solve(&coefficients, bits, 1))?,
            seconds(|| solve(&coefficients, bits, 0))?,
        );
        let (roots, digits) =
            (solve(&coefficients, bits, 0)?, (bits as usize * 3 / 10).saturating_sub(9).max(1));
        let printing =
            seconds(|| Ok(roots.iter().try_for_each(|root| root.to_decimal(digits).map(drop))?))?;
        let [one, all, print] = [alone, together, printing].map(milliseconds);
        println!("| {case} | {one} | {all} | {:.2} | {print} |", alone / together);
    }
    Ok(())
}

pub(crate) fn scaling() -> Result<()> {
    println!("| degree | coefficient bits | ms to refine a root to 10,000 bits |\n|--:|--:|--:|");
    for (degree, width) in [
        (100, 20),
        (400, 20),
        (1600, 20),
        (6400, 20),
        (100, 320),
        (100, 1280),
        (100, 5120),
        (100, 128_000),
    ] {
        let isolated =
            Isolated::new(&families::coefficients(&format!("dense {degree} {width} 1"))?)?;
        let time = isolated.seconds(Strategy::Tuned, 10_000)? / isolated.brackets.len() as f64;
        println!("| {degree} | {width} | {} |", milliseconds(time));
    }
    println!("\n| polynomial | ms to solve to 53 bits |\n|---|--:|");
    let dense =
        |degree: usize, seed: usize| families::coefficients(&format!("dense {degree} 20 {seed}"));
    let (p, q) = (dense(200, 1)?, dense(200, 2)?);
    let repeated = multiply(&multiply(&p, &p), &q);
    let random =
        [("random, degree 5,000", dense(5000, 1)?), ("random, degree 50,000", dense(50_000, 1)?)];
    for (name, f) in random.into_iter().chain([
        ("p, degree 200", p),
        ("q, degree 200", q),
        ("p²q, expanded", repeated),
    ]) {
        println!("| {name} | {} |", milliseconds(seconds(|| solve(&f, 53, 1))?));
    }
    Ok(())
}

/// Chebyshev's polynomial has only real roots. Adding x to four times it keeps
/// them real and spoils the symmetry that `tuned` would use. Wide coefficients come from scaling
/// it up and adding noise far below its extremes.
fn real_rooted(degree: usize, noise_bits: usize) -> Result<Vec<IBig>> {
    let mut f: Vec<_> = families::coefficients(&format!("chebyshev {degree}"))?
        .into_iter()
        .map(|a| a << 2)
        .collect();
    f[1] += 1;
    if noise_bits > 0 {
        let noise = families::coefficients(&format!("dense {degree} {noise_bits} 1"))?;
        f = f.into_iter().zip(noise).map(|(a, noise)| (a << (noise_bits + 16)) + noise).collect();
    }
    Ok(f)
}

pub(crate) fn multipoint(most_roots: usize, bits: usize) -> Result<()> {
    println!(
        "| real roots | coefficients | one at a time, ms | multipoint, ms | ratio |\n|--:|---|--:|--:|--:|"
    );
    for (name, noise_bits) in [("narrow", 0), ("full precision", bits)] {
        for degree in (4..).map(|k| 1 << k).take_while(|&degree| degree <= most_roots) {
            let isolated = Isolated::new(&real_rooted(degree, noise_bits)?)?;
            let (tuned, multipoint) = (
                isolated.seconds_one_by_one(bits as i64)?,
                isolated.seconds(Strategy::Multipoint, bits as i64)?,
            );
            let (roots, ratio) = (isolated.brackets.len(), multipoint / tuned);
            println!(
                "| {roots} | {name} | {} | {} | {ratio:.2} |",
                milliseconds(tuned),
                milliseconds(multipoint)
            );
        }
    }
    Ok(())
}
