//! The program that `peers.py race` times: `aqir_timer L MIN_SECONDS < coefficients`.
//!
//! It reads integers, lowest degree first, and repeats the whole solve on one thread, with nothing
//! kept between solves. It prints the seconds per solve, then `low high` for each root.

use std::error::Error;
use std::io::Write;
use std::time::Instant;

use aqir::{IBig, Options, Polynomial};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [bits, seconds] = &arguments[..] else {
        return Err("usage: aqir_timer L MIN_SECONDS < coefficients".into());
    };
    let (bits, seconds): (i64, f64) = (bits.parse()?, seconds.parse()?);
    let text = std::io::read_to_string(std::io::stdin())?;
    let coefficients = text.split_whitespace().map(str::parse).collect::<Result<Vec<IBig>, _>>()?;

    let (start, mut solves) = (Instant::now(), 0);
    let (roots, elapsed) = loop {
        let roots = Polynomial::from_ascending(&coefficients)?
            .roots_with(&Options::new().bits(bits).threads(1))?;
        solves += 1;
        let elapsed = start.elapsed().as_secs_f64();
        if elapsed >= seconds {
            break (roots, elapsed);
        }
    };
    let mut out = std::io::stdout().lock();
    writeln!(out, "{:.10}", elapsed / f64::from(solves))?;
    for root in roots {
        match root.dyadic_interval() {
            Some((low, high)) => writeln!(out, "{low} {high}")?,
            None => writeln!(out, "{0} {0}", root.interval().0)?,
        }
    }
    Ok(())
}
