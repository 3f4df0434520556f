//! Times the crates poly-cool and roots for `float_race.py`, which describes the input and output.

use std::hint::black_box;
use std::io::Read;
use std::time::{Duration, Instant};

use poly_cool::Poly;

const TOLERANCE: f64 = 1e-12;

/// `solve` gets a row's `N` coefficients and its finite range.
fn report<const N: usize, R: AsRef<[f64]>>(
    name: &str,
    rows: &[f64],
    solve: impl Fn([f64; N], f64, f64) -> R,
) {
    let rows = rows.chunks_exact(N + 5);
    let solve = |row: &[f64]| solve(std::array::from_fn(|i| row[i]), row[N + 2], row[N + 3]);
    let (first, mut best) = (Instant::now(), Duration::MAX);
    while first.elapsed() < Duration::from_millis(100) {
        let start = Instant::now();
        for row in rows.clone() {
            black_box(&solve(row));
        }
        best = best.min(start.elapsed());
    }
    let is_miscounted = |row: &&[f64]| {
        let roots = solve(row);
        let distinct = roots.as_ref().chunk_by(|a, b| a == b);
        distinct.filter(|same| (row[N]..=row[N + 1]).contains(&same[0])).count() as f64
            != row[N + 4]
    };
    let nanoseconds = 1e9 * best.as_secs_f64() / rows.len() as f64;
    println!("{name}\t{nanoseconds}\t{}", rows.filter(is_miscounted).count());
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let degree: usize =
        std::env::args().nth(1).ok_or("usage: float_peers DEGREE < ROWS")?.parse()?;
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    let rows: &Vec<_> = &bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    macro_rules! by_length {
        ($($length:literal)*) => {
            match degree + 1 {
                3 => report("poly-cool", rows, |c, _, _| Poly::<3>::new(c).roots()),
                $($length => report("poly-cool", rows, |c, low, high| {
                    Poly::<$length>::new(c).roots_between(low, high, TOLERANCE)
                }),)*
                _ => return Err("the degree must be from 2 to 9".into()),
            }
        };
    }
    by_length!(4 5 6 7 8 9 10);
    match degree {
        2 => report("roots", rows, |[c, b, a], _, _| roots::find_roots_quadratic(a, b, c)),
        3 => report("roots", rows, |[d, c, b, a], _, _| roots::find_roots_cubic(a, b, c, d)),
        4 => {
            report("roots", rows, |[e, d, c, b, a], _, _| roots::find_roots_quartic(a, b, c, d, e))
        }
        _ => {}
    }
    Ok(())
}
